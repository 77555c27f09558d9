# The hypocentre and plane are those of the rupture file; the magnitude and size are the paper's.
# The box holds the City of Zagreb, and the bands meet at the paper's 1 Hz.
format_version: 1
title: Zagreb 2020 in the city, Mw 5.3
model: idealised-basin
source:
  rupture: ../../data/scenarios/inputs/events/20200322_M5.1_Zagreb/earthquake_rupture_model_Heraketal2021.xml
  mw: 5.3
  length_km: 4.6
  width_km: 3.7
  time: 2020-03-22T05:24:03.8
box: [45.61, 45.97, 15.77, 16.24]
max_frequency_hz: 1
duration_s: 40
map_spacing_km: 0.75
stations:
  - ../../data/scenarios/inputs/events/20200322_M5.1_Zagreb/Stations_USGS.csv
  - ../../data/scenarios/inputs/events/20200322_M5.1_Zagreb/Stations_CSS.csv

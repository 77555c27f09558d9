format_version: 1

package:
  name: potres
  title: A unified earthquake catalogue in Mw, with revised magnitudes
  authors: [The potres contributors]
  # Sources to put in releases although their recorded terms do not allow it, or are not known.
  cleared: []

magnitudes:
  # The radius relations: printed (as published) or refit (York's regression on Table 3).
  relation: printed

core:
  # A rulebook under data/rules, and null for that rulebook's own minimum.
  rules: europe
  min_mw: null

europe:
  rules: europe
  min_mw: null

# The parts of the Europe edition that are judged on their own, each with its polygons.
regions:
  Iceland and the North Atlantic: [AOI]
  The Azores and the mid-Atlantic: [ATL]
  Fennoscandia: [FEN]
  Britain and Ireland: [UK]
  France and the Low Countries: [F, BL, NL]
  Central Europe: [D, CZ, PL, SK, H]
  Switzerland and Austria: [CH, A]
  Iberia: [IB]
  Italy: [I]
  Western Balkans: [SLO, CRO, BIH, YU]
  Southern Balkans: [AL, MK, BG]
  Greece: [GR]
  Romania and eastern Europe: [RO, MD, UA, BY, RUS]
  Turkey: [TR]
  The Caucasus: [CAU]
  Iraq and western Iran: [IRQ]
  The Levant and north-east Africa: [LEV, NAF]
  The Maghreb: [MAG]

completeness:
  # The first year of each period. From 1900, they are years in which a source starts or changes.
  start_years: [1000, 1300, 1500, 1700, 1800, 1900, 1930, 1964, 1985, 2007, 2009, 2015, 2021, 2023]

# Boxes are south, north, west, east. A circle is a latitude, a longitude and a radius in km.
mechanisms:
  # From Žumberak, along Medvednica, to Koprivnica.
  profile: [45.7, 15.3, 46.25, 17.0]
  profile_width_km: 60

seismicity:
  catalogue_box: [30, 75, -35, 50]
  # The study area of Herak et al. (2009), and the circle of their Figs. 4 and 5.
  map_box: [45.35, 46.55, 15.25, 17.70]
  zagreb_circle: [45.81, 15.98, 55]
  bin_width: 0.1

hazard:
  zagreb_site: [45.81, 15.98]
  # The countries whose records are compared with the equations.
  record_countries: [AL, BA, HR, ME, MK, RS, SI, XK]

rate_model:
  box: [30, 75, -35, 50]
  spacing_km: 25
  reference_magnitude: 4.5
  # A kernel is as wide as the distance to this neighbour.
  neighbours: 3

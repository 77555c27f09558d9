# The release gate of the Europe edition. The counts are lower bounds, so that a project can add
# sources; the count of entries is that of the registered files and the papers' tables.
format_version: 1
tables:
  catalogue:
    - expect_table_row_count_to_be_between: {min_value: 60000}
    - expect_column_median_to_be_between: {column: mw, min_value: 0.5, max_value: 5}
    - expect_column_max_to_be_between: {column: mw, min_value: 7.5, max_value: 9}
    - expect_column_min_to_be_between: {column: year, max_value: 1010}
    - expect_column_max_to_be_between: {column: year, min_value: 2025, max_value: 2100}
    - expect_column_unique_value_count_to_be_between: {column: polygon, min_value: 34}
    - expect_column_distinct_values_to_contain_set:
        column: source
        value_set: [SHARE, EPICA, CPTI15, ISIDe, SED, SI-Hex, BGS, KOERI, NOA, Makropoulos,
                    ROMPLUS, ComCat, ISC-GEM, HHZ21]
    - expect_column_values_to_not_be_null: {column: mw_sigma}
    - expect_column_values_to_be_in_set: {column: is_extrapolated, value_set: [false], mostly: 0.8}
  entries:
    - expect_table_row_count_to_be_between: {min_value: 745491}
  harmonisation:
    - expect_column_values_to_be_in_set: {column: meets_target, value_set: [true]}

# Every decade has an event. The regions are those of params.yaml.
decades:
  anywhere: [1000, 2025]
  each_region: [1920, 2025]

# Each is there once: on that date, within 150 km of that place, and at least that large.
landmarks:
  Verona 1117: ["1117-01-03", 45.4, 11.0, 6.0]
  Crete 1303: ["1303-08-08", 35.3, 26.5, 7.0]
  Friuli 1348: ["1348-01-25", 46.5, 13.5, 6.2]
  Basel 1356: ["1356-10-18", 47.5, 7.6, 6.2]
  Catalonia 1428: ["1428-02-02", 42.3, 2.3, 6.0]
  Istanbul 1509: ["1509-09-10", 41.0, 28.9, 6.7]
  Idrija 1511: ["1511-03-26", 46.1, 13.7, 6.0]
  Dover Strait 1580: ["1580-04-06", 51.0, 1.5, 5.0]
  Dubrovnik 1667: ["1667-04-06", 42.6, 18.1, 6.2]
  Verviers 1692: ["1692-09-18", 50.6, 5.9, 5.5]
  Sicily 1693: ["1693-01-11", 37.2, 15.0, 7.0]
  Lisbon 1755: ["1755-11-01", 36.8, -9.8, 8.0]
  Komárom 1763: ["1763-06-28", 47.8, 18.1, 5.3]
  South Iceland 1784: ["1784-08-14", 64.0, -20.5, 6.5]
  Vrancea 1802: ["1802-10-26", 45.7, 26.6, 7.5]
  Lurøy 1819: ["1819-08-31", 66.4, 13.5, 5.3]
  Aleppo 1822: ["1822-08-13", 36.5, 36.6, 6.8]
  Zagreb 1880: ["1880-11-09", 45.9, 16.1, 5.8]
  Andalusia 1884: ["1884-12-25", 37.0, -4.0, 6.0]
  Ljubljana 1895: ["1895-04-14", 46.1, 14.5, 5.7]
  Kresna 1904: ["1904-04-04", 41.8, 23.1, 7.0]
  Messina 1908: ["1908-12-28", 38.2, 15.6, 6.8]
  Kupa Valley 1909: ["1909-10-08", 45.4, 16.1, 5.6]
  Albstadt 1911: ["1911-11-16", 48.2, 9.0, 5.4]
  Jericho 1927: ["1927-07-11", 31.8, 35.4, 5.9]
  Dogger Bank 1931: ["1931-06-07", 54.1, 1.5, 5.3]
  Erzincan 1939: ["1939-12-26", 39.8, 39.5, 7.5]
  Amorgos 1956: ["1956-07-09", 36.7, 25.9, 7.1]
  Agadir 1960: ["1960-02-29", 30.4, -9.6, 5.5]
  Skopje 1963: ["1963-07-26", 42.0, 21.4, 5.8]
  Montenegro 1979: ["1979-04-15", 42.0, 19.1, 6.7]
  Terceira 1980: ["1980-01-01", 38.8, -27.8, 6.6]
  El Asnam 1980: ["1980-10-10", 36.2, 1.4, 6.9]
  Spitak 1988: ["1988-12-07", 40.9, 44.2, 6.5]
  Roermond 1992: ["1992-04-13", 51.2, 5.9, 5.1]
  İzmit 1999: ["1999-08-17", 40.7, 29.9, 7.4]
  Van 2011: ["2011-10-23", 38.7, 43.4, 7.0]
  Sarpol-e Zahab 2017: ["2017-11-12", 34.9, 45.9, 7.1]
  Petrinja 2020: ["2020-12-29", 45.4, 16.3, 6.2]
  Kahramanmaraş 2023: ["2023-02-06", 37.2, 37.0, 7.75]
  Al Haouz 2023: ["2023-09-08", 31.1, -8.4, 6.6]

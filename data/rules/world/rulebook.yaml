format_version: 1
description: >-
  The rules of europe without its limits of area and period, and with global relations for mb and MS.
extends: europe
revision: 1
start_year: null
admit_outside_polygons: true

# The Europe edition, which needs downloads. `potres build --edition europe` switches it on, by
# writing params.yaml beside this file. Until then it has no stages, so that `dvc status` in a
# fresh clone speaks of the core edition alone.
vars:
  - enabled: {}

stages:
  fetch:
    foreach: ${enabled}
    do:
      desc: Getting the public files
      wdir: ../..
      cmd: potres stage fetch --edition europe
      deps:
        - src/potres/calendars.py
        - src/potres/database.py
        - src/potres/downloads/http.py
        - src/potres/downloads/pins.py
        - src/potres/downloads/registered.py
        - src/potres/errors.py
        - src/potres/files.py
        - src/potres/formats/options.py
        - src/potres/formats/snapshots.py
        - src/potres/formats/vocabulary.py
        - src/potres/pipeline/fetch.py
        - src/potres/project/layout.py
        - src/potres/project/references.py
        - src/potres/project/services.py
        - src/potres/project/sources.py
        - src/potres/resources.py
        - src/potres/tables
        - src/potres/version.py
        - data/references.csv
        - data/rules/event_types.csv
        - data/rules/strength_types.csv
        - pipelines/sql/macros.sql
        - schemas
        # Its own inputs:
        - data/registry.csv
      outs:
        - data/downloads/catalogues: {persist: true}
        - data/downloads/events: {persist: true}
        - data/downloads/intensities: {persist: true}
        - data/downloads/ground-motion: {persist: true}
        - data/downloads/hazard: {persist: true}

  catalogue:
    foreach: ${enabled}
    do:
      desc: Unifying the Europe catalogue
      wdir: ../..
      cmd: potres stage catalogue --edition europe
      deps:
        - src/potres/calendars.py
        - src/potres/catalogue
        - src/potres/database.py
        - src/potres/downloads/pins.py
        - src/potres/errors.py
        - src/potres/files.py
        - src/potres/formats
        - src/potres/geodesy.py
        - src/potres/memory.py
        - src/potres/pipeline/catalogue.py
        - src/potres/pipeline/own_sources.py
        - src/potres/project
        - src/potres/resources.py
        - src/potres/tables
        - src/potres/version.py
        - data/references.csv
        - pipelines/sql/account
        - pipelines/sql/choose
        - pipelines/sql/convert
        - pipelines/sql/correct
        - pipelines/sql/edition
        - pipelines/sql/macros.sql
        - pipelines/sql/match
        - pipelines/sql/notes
        - pipelines/sql/pairs
        - pipelines/sql/publish
        - pipelines/sql/read
        - pipelines/sql/views
        - schemas
        # Its own inputs:
        - data/sources
        - data/rules
        - data/registry.csv
        - data/services.csv
        - data/updates
        - data/derived/revised_entries.csv
        - data/downloads/catalogues
      params: [europe]
      outs:
        - data/europe/catalogue.csv
        - data/europe/catalogue.parquet
        - data/europe/entries.csv
        - data/europe/entries.parquet
        - data/europe/strengths.csv
        - data/europe/strengths.parquet
        - data/europe/doubtful_pairs.csv
        - data/europe/doubtful_pairs.parquet
        - data/europe/coverage.csv
        - data/europe/coverage.parquet
        - data/europe/harmonisation.csv
        - data/europe/harmonisation.parquet
        - data/europe/steps.csv
        - data/europe/steps.parquet

  intensity:
    foreach: ${enabled}
    do:
      desc: Deriving Mw and epicentres from intensity points
      wdir: ../..
      cmd: potres stage intensity --edition europe
      deps:
        - src/potres/calendars.py
        - src/potres/catalogue/outputs.py
        - src/potres/database.py
        - src/potres/downloads/pins.py
        - src/potres/errors.py
        - src/potres/figures.py
        - src/potres/files.py
        - src/potres/formats
        - src/potres/geodesy.py
        - src/potres/intensity
        - src/potres/intensity/by_equation
        - src/potres/intensity/by_radii
        - src/potres/magnitudes
        - src/potres/outliers.py
        - src/potres/pipeline/analysis_tables.py
        - src/potres/pipeline/intensity.py
        - src/potres/project/descriptor.py
        - src/potres/project/layout.py
        - src/potres/project/metadata.py
        - src/potres/project/references.py
        - src/potres/project/services.py
        - src/potres/project/sources.py
        - src/potres/project/terms.py
        - src/potres/resources.py
        - src/potres/tables
        - src/potres/version.py
        - data/borders.geojson
        - data/references.csv
        - data/sources/herak2021/calibration_events.csv
        - pipelines/sql/intensity
        - pipelines/sql/macros.sql
        - pipelines/sql/magnitudes
        - pipelines/sql/read
        - pipelines/sql/views
        - schemas
        # Its own inputs:
        - data/downloads/events
        - data/downloads/intensities
        - data/rules
        - data/europe/catalogue.parquet
      outs:
        - data/europe/intensity

  seismicity:
    foreach: ${enabled}
    do:
      desc: Finding main shocks, complete periods and rates
      wdir: ../..
      cmd: potres stage seismicity --edition europe
      deps:
        - src/potres/calendars.py
        - src/potres/catalogue/convert.py
        - src/potres/catalogue/outputs.py
        - src/potres/catalogue/polygons.py
        - src/potres/catalogue/rule_checks.py
        - src/potres/catalogue/rule_inputs.py
        - src/potres/catalogue/rulebook.py
        - src/potres/catalogue_map.py
        - src/potres/database.py
        - src/potres/downloads/pins.py
        - src/potres/errors.py
        - src/potres/figures.py
        - src/potres/files.py
        - src/potres/formats
        - src/potres/geodesy.py
        - src/potres/pipeline/analysis_tables.py
        - src/potres/pipeline/seismicity.py
        - src/potres/project/descriptor.py
        - src/potres/project/layout.py
        - src/potres/project/metadata.py
        - src/potres/project/references.py
        - src/potres/project/services.py
        - src/potres/project/sources.py
        - src/potres/project/terms.py
        - src/potres/resources.py
        - src/potres/seismicity
        - src/potres/tables
        - src/potres/version.py
        - data/borders.geojson
        - data/references.csv
        - data/rules
        - pipelines/sql/convert
        - pipelines/sql/macros.sql
        - pipelines/sql/read
        - pipelines/sql/views
        - schemas
        # Its own inputs:
        - data/europe/catalogue.parquet
      params: [regions, completeness, seismicity, rate_model]
      outs:
        - data/europe/seismicity

  hazard:
    foreach: ${enabled}
    do:
      desc: Computing the hazard of Osijek and Zagreb
      wdir: ../..
      cmd: potres stage hazard --edition europe
      deps:
        - src/potres/calendars.py
        - src/potres/catalogue/outputs.py
        - src/potres/database.py
        - src/potres/downloads/pins.py
        - src/potres/errors.py
        - src/potres/figures.py
        - src/potres/files.py
        - src/potres/formats
        - src/potres/geodesy.py
        - src/potres/hazard
        - src/potres/hazard/equations
        - src/potres/hazard/faults
        - src/potres/outliers.py
        - src/potres/pipeline/analysis_tables.py
        - src/potres/pipeline/hazard.py
        - src/potres/project/descriptor.py
        - src/potres/project/layout.py
        - src/potres/project/metadata.py
        - src/potres/project/references.py
        - src/potres/project/services.py
        - src/potres/project/sources.py
        - src/potres/project/terms.py
        - src/potres/resources.py
        - src/potres/tables
        - src/potres/version.py
        - data/borders.geojson
        - data/references.csv
        - data/rules/event_types.csv
        - data/rules/strength_types.csv
        - pipelines/sql/macros.sql
        - pipelines/sql/read
        - pipelines/sql/views
        - schemas
        # Its own inputs:
        - data/sources/bulajic2022
        - data/rules/akkar2014.csv
        - data/rules/ground_motion
        - data/downloads/events
        - data/downloads/ground-motion
        - data/downloads/hazard
        - data/europe/seismicity
      params: [hazard]
      outs:
        - data/europe/hazard

  publish:
    foreach: ${enabled}
    do:
      desc: Checking the Europe edition, and writing its database
      wdir: ../..
      cmd: potres stage publish --edition europe
      deps:
        - src/potres/calendars.py
        - src/potres/catalogue
        - src/potres/database.py
        - src/potres/downloads/pins.py
        - src/potres/errors.py
        - src/potres/files.py
        - src/potres/formats
        - src/potres/geodesy.py
        - src/potres/hazard/ground_motion.py
        - src/potres/location/geometry.py
        - src/potres/magnitudes
        - src/potres/memory.py
        - src/potres/outliers.py
        - src/potres/pipeline/events.py
        - src/potres/pipeline/publish.py
        - src/potres/places
        - src/potres/progress.py
        - src/potres/project
        - src/potres/resources.py
        - src/potres/seismicity
        - src/potres/simulation/geology.py
        - src/potres/simulation/horizon_checks.py
        - src/potres/simulation/model.py
        - src/potres/simulation/source.py
        - src/potres/tables
        - src/potres/validation
        - src/potres/version.py
        - data/places/countries.parquet
        - data/places/towns.parquet
        - data/references.csv
        - pipelines/sql/account
        - pipelines/sql/choose
        - pipelines/sql/convert
        - pipelines/sql/correct
        - pipelines/sql/events
        - pipelines/sql/macros.sql
        - pipelines/sql/magnitudes
        - pipelines/sql/match
        - pipelines/sql/notes
        - pipelines/sql/publish
        - pipelines/sql/read
        - pipelines/sql/views
        - schemas
        # Its own inputs:
        - data/sources
        - data/rules
        - data/published
        - data/registry.csv
        - data/services.csv
        - data/updates
        - data/expectations/europe.yaml
        - data/derived/radius_relations.csv
        - data/derived/radius_leave_one_out.csv
        - data/derived/component_magnitudes.csv
        - data/derived/station_magnitudes.csv
        - data/derived/revised_magnitudes.csv
        - data/derived/revised_entries.csv
        - data/derived/mechanisms.csv
        - data/downloads/catalogues
        - data/europe/catalogue.csv
        - data/europe/catalogue.parquet
        - data/europe/entries.csv
        - data/europe/entries.parquet
        - data/europe/strengths.csv
        - data/europe/strengths.parquet
        - data/europe/doubtful_pairs.csv
        - data/europe/doubtful_pairs.parquet
        - data/europe/coverage.csv
        - data/europe/coverage.parquet
        - data/europe/harmonisation.csv
        - data/europe/harmonisation.parquet
        - data/europe/steps.csv
        - data/europe/steps.parquet
        - data/europe/intensity
        - data/europe/seismicity
        - data/europe/hazard
      params: [regions, package]
      outs:
        - data/europe/events.csv
        - data/europe/events.parquet
        - data/europe/citations.csv
        - data/europe/citations.parquet
        - data/europe/published_checks.csv
        - data/europe/published_checks.parquet
        - data/europe/potres.duckdb
        - data/europe/datapackage.json

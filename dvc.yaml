# The core edition. Its outputs are small and committed, so that `dvc get` needs no remote.
stages:
  calibration:
    desc: Fitting ML to isoseismal radii
    cmd: potres stage calibration
    deps:
      - src/potres/calendars.py
      - src/potres/catalogue/outputs.py
      - src/potres/database.py
      - src/potres/downloads/pins.py
      - src/potres/errors.py
      - src/potres/files.py
      - src/potres/formats
      - src/potres/geodesy.py
      - src/potres/magnitudes
      - src/potres/outliers.py
      - src/potres/pipeline/calibration.py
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
      - data/references.csv
      - data/rules/event_types.csv
      - data/rules/strength_types.csv
      - pipelines/sql/macros.sql
      - pipelines/sql/magnitudes
      - pipelines/sql/read
      - pipelines/sql/views
      - schemas
      # Its own inputs:
      - data/sources/herak2021/calibration_events.csv
      - data/rules/radius_relations.csv
    outs:
      - data/derived/radius_relations.csv: {cache: false}
      - data/derived/radius_relations.parquet: {cache: false}
      - data/derived/radius_leave_one_out.csv: {cache: false}
      - data/derived/radius_leave_one_out.parquet: {cache: false}

  magnitudes:
    desc: Revising the magnitudes of the Zagreb earthquakes
    cmd: potres stage magnitudes
    deps:
      - src/potres/calendars.py
      - src/potres/catalogue/outputs.py
      - src/potres/database.py
      - src/potres/downloads/pins.py
      - src/potres/errors.py
      - src/potres/files.py
      - src/potres/formats
      - src/potres/geodesy.py
      - src/potres/magnitudes
      - src/potres/outliers.py
      - src/potres/pipeline/magnitudes.py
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
      - data/references.csv
      - data/rules/event_types.csv
      - data/rules/radius_relations.csv
      - data/rules/strength_types.csv
      - data/sources/herak2021/calibration_events.csv
      - pipelines/sql/macros.sql
      - pipelines/sql/magnitudes
      - pipelines/sql/read
      - pipelines/sql/study
      - pipelines/sql/views
      - schemas
      # Its own inputs:
      - data/sources/herak2021/studied_events.csv
      - data/sources/herak2021/instruments.csv
      - data/sources/herak2021/amplitude_readings.csv
      - data/sources/herak2021/network_magnitudes.csv
      - data/derived/radius_relations.csv
    params: [magnitudes]
    outs:
      - data/derived/component_magnitudes.csv: {cache: false}
      - data/derived/component_magnitudes.parquet: {cache: false}
      - data/derived/station_magnitudes.csv: {cache: false}
      - data/derived/station_magnitudes.parquet: {cache: false}
      - data/derived/revised_magnitudes.csv: {cache: false}
      - data/derived/revised_magnitudes.parquet: {cache: false}
      - data/derived/revised_entries.csv: {cache: false}

  mechanisms:
    desc: Completing the fault-plane solutions
    cmd: potres stage mechanisms
    deps:
      - src/potres/calendars.py
      - src/potres/database.py
      - src/potres/errors.py
      - src/potres/figures.py
      - src/potres/files.py
      - src/potres/formats
      - src/potres/geodesy.py
      - src/potres/location
      - src/potres/pipeline/mechanisms.py
      - src/potres/project/layout.py
      - src/potres/resources.py
      - src/potres/tables
      - data/borders.geojson
      - data/rules/event_types.csv
      - data/rules/strength_types.csv
      - data/sources/latecki2021/balkan_model.csv
      - pipelines/sql/macros.sql
      - pipelines/sql/read
      - pipelines/sql/views
      - schemas
      # Its own inputs:
      - data/sources/herak2009/fault_planes.csv
    params: [mechanisms]
    outs:
      - data/derived/mechanisms.csv: {cache: false}
      - data/derived/mechanisms.parquet: {cache: false}
      - data/derived/mechanisms.png: {cache: false}
      - data/derived/section.png: {cache: false}

  catalogue:
    desc: Unifying the core catalogue
    cmd: potres stage catalogue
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
      - data/services.csv
      - data/updates/core
      - data/derived/revised_entries.csv
    params: [core]
    outs:
      - data/derived/catalogue.csv: {cache: false}
      - data/derived/catalogue.parquet: {cache: false}
      - data/derived/entries.csv: {cache: false}
      - data/derived/entries.parquet: {cache: false}
      - data/derived/strengths.csv: {cache: false}
      - data/derived/strengths.parquet: {cache: false}
      - data/derived/doubtful_pairs.csv: {cache: false}
      - data/derived/doubtful_pairs.parquet: {cache: false}

  publish:
    desc: Checking the core edition, and writing its database
    cmd: potres stage publish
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
      - data/updates/core
      - data/expectations/core.yaml
      - data/derived/radius_relations.csv
      - data/derived/radius_relations.parquet
      - data/derived/radius_leave_one_out.csv
      - data/derived/radius_leave_one_out.parquet
      - data/derived/component_magnitudes.csv
      - data/derived/component_magnitudes.parquet
      - data/derived/station_magnitudes.csv
      - data/derived/station_magnitudes.parquet
      - data/derived/revised_magnitudes.csv
      - data/derived/revised_magnitudes.parquet
      - data/derived/revised_entries.csv
      - data/derived/mechanisms.csv
      - data/derived/mechanisms.parquet
      - data/derived/catalogue.csv
      - data/derived/catalogue.parquet
      - data/derived/entries.csv
      - data/derived/entries.parquet
      - data/derived/strengths.csv
      - data/derived/strengths.parquet
      - data/derived/doubtful_pairs.csv
      - data/derived/doubtful_pairs.parquet
    params: [package]
    outs:
      - data/derived/events.csv: {cache: false}
      - data/derived/events.parquet: {cache: false}
      - data/derived/citations.csv: {cache: false}
      - data/derived/citations.parquet: {cache: false}
      - data/derived/published_checks.csv: {cache: false}
      - data/derived/published_checks.parquet: {cache: false}
      - data/derived/potres.duckdb: {cache: false}
      - CITATION.cff: {cache: false}
      - .zenodo.json: {cache: false}
      - datapackage.json: {cache: false}

# The Zagreb scenarios, which need downloads and the extra `simulate`. `potres simulate zagreb`
# switches them on, by writing params.yaml beside this file.
vars:
  - enabled: {}

stages:
  fetch:
    foreach: ${enabled}
    do:
      desc: The rupture, stations and record of 2020, by hash
      wdir: ../..
      cmd: >-
        potres fetch events/20200322_M5.1_Zagreb ground-motion/zagreb2020 -o data/scenarios/inputs
      deps:
        - data/registry.csv
      outs:
        - data/scenarios/inputs: {persist: true}

  zagreb2020:
    foreach: ${enabled}
    do:
      desc: The earthquake of 2020
      wdir: ../..
      cmd: potres simulate run pipelines/scenarios/zagreb2020.yaml -o data/scenarios/zagreb2020
      deps:
        - src/potres/calendars.py
        - src/potres/catalogue/polygons.py
        - src/potres/catalogue/rule_checks.py
        - src/potres/catalogue/rulebook.py
        - src/potres/cli/common.py
        - src/potres/cli/help.py
        - src/potres/cli/printing.py
        - src/potres/cli/simulation.py
        - src/potres/database.py
        - src/potres/downloads/pins.py
        - src/potres/errors.py
        - src/potres/figures.py
        - src/potres/files.py
        - src/potres/formats
        - src/potres/geodesy.py
        - src/potres/hazard/ground_motion.py
        - src/potres/intensity/dates.py
        - src/potres/intensity/flags.py
        - src/potres/intensity/known.py
        - src/potres/intensity/read.py
        - src/potres/intensity/station_lists.py
        - src/potres/location/geometry.py
        - src/potres/outliers.py
        - src/potres/pipeline/build.py
        - src/potres/pipeline/dvc.py
        - src/potres/pipeline/remarks.py
        - src/potres/progress.py
        - src/potres/project/layout.py
        - src/potres/project/references.py
        - src/potres/project/scaffold.py
        - src/potres/project/services.py
        - src/potres/project/shipped.py
        - src/potres/project/sources.py
        - src/potres/project/upgrade.py
        - src/potres/resources.py
        - src/potres/simulation
        - src/potres/tables
        - src/potres/version.py
        - data/borders.geojson
        - data/references.csv
        - data/rules
        - pipelines/sql/macros.sql
        - pipelines/sql/read
        - pipelines/sql/views
        - schemas
        # Its own inputs:
        - data/sources/latecki2021
        - pipelines/scenarios/zagreb2020.yaml
        - data/scenarios/inputs
      outs:
        - data/scenarios/zagreb2020

  kasina1880:
    foreach: ${enabled}
    do:
      desc: 1880 on the Kašina fault
      wdir: ../..
      cmd: potres simulate run pipelines/scenarios/kasina1880.yaml -o data/scenarios/kasina1880
      deps:
        - src/potres/calendars.py
        - src/potres/catalogue/polygons.py
        - src/potres/catalogue/rule_checks.py
        - src/potres/catalogue/rulebook.py
        - src/potres/cli/common.py
        - src/potres/cli/help.py
        - src/potres/cli/printing.py
        - src/potres/cli/simulation.py
        - src/potres/database.py
        - src/potres/downloads/pins.py
        - src/potres/errors.py
        - src/potres/figures.py
        - src/potres/files.py
        - src/potres/formats
        - src/potres/geodesy.py
        - src/potres/hazard/ground_motion.py
        - src/potres/intensity/dates.py
        - src/potres/intensity/flags.py
        - src/potres/intensity/known.py
        - src/potres/intensity/read.py
        - src/potres/intensity/station_lists.py
        - src/potres/location/geometry.py
        - src/potres/outliers.py
        - src/potres/pipeline/build.py
        - src/potres/pipeline/dvc.py
        - src/potres/pipeline/remarks.py
        - src/potres/progress.py
        - src/potres/project/layout.py
        - src/potres/project/references.py
        - src/potres/project/scaffold.py
        - src/potres/project/services.py
        - src/potres/project/shipped.py
        - src/potres/project/sources.py
        - src/potres/project/upgrade.py
        - src/potres/resources.py
        - src/potres/simulation
        - src/potres/tables
        - src/potres/version.py
        - data/borders.geojson
        - data/references.csv
        - data/rules
        - pipelines/sql/macros.sql
        - pipelines/sql/read
        - pipelines/sql/views
        - schemas
        # Its own inputs:
        - data/sources/latecki2021
        - pipelines/scenarios/kasina1880.yaml
      outs:
        - data/scenarios/kasina1880

  medvednica1880:
    foreach: ${enabled}
    do:
      desc: 1880 on the North Medvednica fault
      wdir: ../..
      cmd: potres simulate run pipelines/scenarios/medvednica1880.yaml -o data/scenarios/medvednica1880
      deps:
        - src/potres/calendars.py
        - src/potres/catalogue/polygons.py
        - src/potres/catalogue/rule_checks.py
        - src/potres/catalogue/rulebook.py
        - src/potres/cli/common.py
        - src/potres/cli/help.py
        - src/potres/cli/printing.py
        - src/potres/cli/simulation.py
        - src/potres/database.py
        - src/potres/downloads/pins.py
        - src/potres/errors.py
        - src/potres/figures.py
        - src/potres/files.py
        - src/potres/formats
        - src/potres/geodesy.py
        - src/potres/hazard/ground_motion.py
        - src/potres/intensity/dates.py
        - src/potres/intensity/flags.py
        - src/potres/intensity/known.py
        - src/potres/intensity/read.py
        - src/potres/intensity/station_lists.py
        - src/potres/location/geometry.py
        - src/potres/outliers.py
        - src/potres/pipeline/build.py
        - src/potres/pipeline/dvc.py
        - src/potres/pipeline/remarks.py
        - src/potres/progress.py
        - src/potres/project/layout.py
        - src/potres/project/references.py
        - src/potres/project/scaffold.py
        - src/potres/project/services.py
        - src/potres/project/shipped.py
        - src/potres/project/sources.py
        - src/potres/project/upgrade.py
        - src/potres/resources.py
        - src/potres/simulation
        - src/potres/tables
        - src/potres/version.py
        - data/borders.geojson
        - data/references.csv
        - data/rules
        - pipelines/sql/macros.sql
        - pipelines/sql/read
        - pipelines/sql/views
        - schemas
        # Its own inputs:
        - data/sources/latecki2021
        - pipelines/scenarios/medvednica1880.yaml
        - data/scenarios/inputs
      outs:
        - data/scenarios/medvednica1880

  score:
    foreach: ${enabled}
    do:
      desc: The simulation of 2020 against the KOGS record and the web reports
      wdir: ../..
      cmd:
        - >-
          potres simulate score data/scenarios/zagreb2020 data/scenarios/inputs/ground-motion/zagreb2020/*.mseed
          --inventory data/scenarios/inputs/ground-motion/zagreb2020/SL.KOGS.xml -o data/scenarios/kogs_scores.csv
        - >-
          potres simulate correlate data/scenarios/zagreb2020 data/scenarios/inputs/events/20200322_M5.1_Zagreb/stationlist.json
          -o data/scenarios/correlation2020.csv
      deps:
        - src/potres/calendars.py
        - src/potres/catalogue/polygons.py
        - src/potres/catalogue/rule_checks.py
        - src/potres/catalogue/rulebook.py
        - src/potres/cli/common.py
        - src/potres/cli/help.py
        - src/potres/cli/printing.py
        - src/potres/cli/simulation.py
        - src/potres/database.py
        - src/potres/downloads/pins.py
        - src/potres/errors.py
        - src/potres/figures.py
        - src/potres/files.py
        - src/potres/formats
        - src/potres/geodesy.py
        - src/potres/hazard/ground_motion.py
        - src/potres/intensity/dates.py
        - src/potres/intensity/flags.py
        - src/potres/intensity/known.py
        - src/potres/intensity/read.py
        - src/potres/intensity/station_lists.py
        - src/potres/location/geometry.py
        - src/potres/outliers.py
        - src/potres/pipeline/build.py
        - src/potres/pipeline/dvc.py
        - src/potres/pipeline/remarks.py
        - src/potres/progress.py
        - src/potres/project/layout.py
        - src/potres/project/references.py
        - src/potres/project/scaffold.py
        - src/potres/project/services.py
        - src/potres/project/shipped.py
        - src/potres/project/sources.py
        - src/potres/project/upgrade.py
        - src/potres/resources.py
        - src/potres/simulation
        - src/potres/tables
        - src/potres/version.py
        - data/borders.geojson
        - data/references.csv
        - data/rules
        - data/sources/latecki2021
        - pipelines/sql/macros.sql
        - pipelines/sql/read
        - pipelines/sql/views
        - schemas
        # Its own inputs:
        - data/scenarios/inputs
        - data/scenarios/zagreb2020
      outs:
        - data/scenarios/kogs_scores.csv
        - data/scenarios/correlation2020.csv

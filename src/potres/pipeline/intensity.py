"""The stage that sizes earthquakes from their intensity points."""

import pandas as pd

from potres.intensity.read import read_events, read_intensities
from potres.intensity.study import analyse_intensities
from potres.pipeline.analysis_tables import relative, write_analysis
from potres.project.layout import Edition


def run(edition: Edition) -> str:
    events, french = (edition.data / "downloads" / n for n in ("events", "intensities/calipe"))
    lists = [*events.glob("*/stationlist.json"), *events.glob("*Roermond/Stations_USGS.csv")]
    reports = read_intensities(sorted(lists))
    study = analyse_intensities(reports, sorted(events.glob("*/earthquake_information.csv")))
    for event_id in study.events["event_id"]:
        if event_id.startswith("2020"):
            study.plot(edition.outputs / "intensity" / f"{event_id}.png", event_id)

    known = french / "FRinstru01.txt"
    surveys = read_intensities(french / "Obs_FRextended.txt")
    surveys = surveys[surveys["event_id"].isin(read_events(known)["event_id"])]
    france = analyse_intensities(surveys, known).calibrated("Mw")
    points = relative(edition, pd.concat([reports, surveys]))
    tables = {
        "intensity_points": points,
        "intensity_events": pd.concat([study.events, france.events], ignore_index=True),
        "french_radius_relations": france.relations,
    }
    write_analysis(edition, "intensity", tables)
    return f"Analysed {len(points)} intensity points of {len(tables['intensity_events'])} events."

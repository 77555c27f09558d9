"""The stage that sizes earthquakes from their intensity points, and derives the equations."""

from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import pandas as pd
from threadpoolctl import threadpool_limits

from potres.database import connect, register, run_folder
from potres.intensity.by_equation.calibration import Known, fit_equations, known_events
from potres.intensity.by_equation.mw import load_equations
from potres.intensity.earthquakes import earthquakes_in
from potres.intensity.known import read_events, with_carried
from potres.intensity.read import read_intensities
from potres.intensity.study import analyse_intensities
from potres.pipeline.analysis_tables import relative, write_analysis
from potres.project.layout import Edition
from potres.tables.remarks import collecting

COLLECTIONS = ("intensities/ahead-ingv", "intensities/emsc-felt")
# EMSC's reports of this earthquake are in the calibration already.
_TWICE = "20201229_M6.3_Petrijna"


def _impact_lists(downloads: Path) -> tuple[list[Path], list[Path]]:
    events = downloads / "events"
    lists = [*events.glob("*/stationlist.json"), *events.glob("*Roermond/Stations_USGS.csv")]
    return sorted(lists), sorted(events.glob("*/earthquake_information.csv"))


def _french(downloads: Path) -> tuple[pd.DataFrame, Path]:
    known = downloads / "intensities/calipe/FRinstru01.txt"
    surveys = read_intensities(known.with_name("Obs_FRextended.txt"))
    return surveys[surveys["event_id"].isin(read_events(known)["event_id"])], known


def read_all(downloads: Path) -> tuple[pd.DataFrame, pd.DataFrame, list[Path]]:
    """The points of all but France, those of France, and the files of their known events."""
    lists, facts = _impact_lists(downloads)
    # A project that keeps the registry of release 0.1.0 lacks the collections.
    folders = [downloads / name for name in COLLECTIONS if (downloads / name).is_dir()]
    surveys, known = _french(downloads)
    return read_intensities([*lists, *folders]), surveys, [*facts, known]


def calibration_events(points: pd.DataFrame, facts: Iterable[Path]) -> list[Known]:
    known = with_carried(read_events(facts), points)
    # No point is screened out: the screening uses the very equation that is fitted here.
    earthquakes = earthquakes_in(points, known, load_equations(None), keep_all=True)
    # EPICA's and CalIPE's magnitudes are Mw, and EMSC's are the best there is of its events.
    return known_events(earthquakes, known[known["event_id"] != _TWICE], untyped="Mw")


def linked(points: pd.DataFrame, events: pd.DataFrame, catalogue: pd.DataFrame) -> pd.DataFrame:
    """The points of those earthquakes that the catalogue holds, under its ids."""
    with connect(threads=1) as connection:
        register(connection, {"datasets": events, "catalogue": catalogue})
        run_folder(connection, "intensity")
        links = connection.sql("from dataset_events").to_arrow_table().to_pandas()
    return points.rename(columns={"event_id": "dataset_id"}).merge(links, on="dataset_id")


def _calibrations(
    everywhere: pd.DataFrame, surveys: pd.DataFrame, facts: list[Path]
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """The equations for Mw, and France's events with their own radius relations."""
    with threadpool_limits(1), collecting():
        equations = fit_equations(calibration_events(everywhere, facts))
        france = analyse_intensities(surveys, facts[-1]).calibrated("Mw")
    return equations, france.events, france.relations


def run(edition: Edition) -> str:
    # A user cannot mend these public files, so the doubts on an event go only into its `note`.
    with collecting():
        return _run(edition)


def _run(edition: Edition) -> str:
    reports, surveys, facts = read_all(edition.data / "downloads")
    everywhere = pd.concat([reports, surveys])
    # Both halves spend most of their time under Python's lock, so threads would not help.
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        calibrations = pool.submit(_calibrations, everywhere, surveys, facts)
        study = analyse_intensities(reports, facts[:-1])
        for event_id in study.events["event_id"]:
            if event_id.startswith("2020") and "_M" in event_id:
                study.plot(edition.outputs / "intensity" / f"{event_id}.png", event_id)
        equations, french_events, french_relations = calibrations.result()
    events = pd.concat([study.events, french_events], ignore_index=True)
    points = relative(edition, everywhere)
    catalogue = pd.read_parquet(edition.outputs / "catalogue.parquet")
    tables = {
        "intensity_points": points,
        "intensity_events": events,
        "french_radius_relations": french_relations,
        "intensity_equations": equations,
        "macroseismic_points": linked(points, events, catalogue),
    }
    write_analysis(edition, "intensity", tables)
    return (
        f"Analysed {len(points)} intensity points of {len(events)} events; "
        f"{tables['macroseismic_points']['dataset_id'].nunique()} are in the catalogue."
    )

"""The Europe edition's stages that apply the papers' methods to downloaded data."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from potres.formats.write import write_frames
from potres.project.descriptor import ANALYSIS_TABLES
from potres.project.layout import Edition
from potres.tables.frames import conform, validate

_SHARE = "hazard/share/ASModelVer6.1.zip"
EMEC_EXPORT = "catalogues/emec2012/west/EMEC.csv"
# What these stages read, as patterns of the registry.
DOWNLOADS = (
    "events/*/stationlist.json",
    "events/*/earthquake_information.csv",
    "events/*Roermond/Stations_USGS.csv",
    "events/2020*/Stations_*.csv",
    "ground-motion/esm/*flatfile*",
    _SHARE,
    "intensities/calipe/*FR*",
)
_AREA = (30, 75, -35, 50)
# The study area of Herak et al. (2009), and the circle of their Figs. 4 and 5.
_NW_CROATIA = (45.35, 46.55, 15.25, 17.70)
_ZAGREB_CIRCLE = (45.81, 15.98, 55)
_BALKANS = ("AL", "BA", "HR", "ME", "MK", "RS", "SI", "XK")


def _write(edition: Edition, stage: str, frames: Mapping[str, pd.DataFrame]) -> None:
    write_frames(
        {
            edition.outputs / stage / f"{name}.csv": validate(schema, conform(schema, frames[name]))
            for name, schema in ANALYSIS_TABLES[stage].items()
        }
    )


def _relative(edition: Edition, table: pd.DataFrame) -> pd.DataFrame:
    files = {f: Path(f).relative_to(edition.root).as_posix() for f in table["file"].unique()}
    return table.assign(file=table["file"].map(files)).reset_index(drop=True)


def intensity(edition: Edition) -> str:
    from potres.intensity.read import read_events, read_intensities
    from potres.intensity.study import analyse_intensities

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
    points = _relative(edition, pd.concat([reports, surveys]))
    tables = {
        "intensity_points": points,
        "intensity_events": pd.concat([study.events, france.events], ignore_index=True),
        "french_radius_relations": france.relations,
    }
    _write(edition, "intensity", tables)
    return f"Analysed {len(points)} intensity points of {len(tables['intensity_events'])} events."


def _regional_completeness(edition: Edition, catalogue: pd.DataFrame) -> pd.DataFrame:
    from potres.seismicity.events import events_of
    from potres.seismicity.periods import complete_magnitudes

    starts = edition.params("completeness")["start_years"]
    # The last sources end within days of the new year, which is too short to be a period.
    end_year, least = round(events_of(catalogue).end_year, 1), float(catalogue["mw"].min())
    return pd.concat(
        complete_magnitudes(events_of(rows, end_year), starts, least).assign(
            region=name, polygons=" ".join(codes)
        )
        for name, codes in edition.params("regions").items()
        if len(rows := catalogue[catalogue["polygon"].isin(codes)])
    ).reset_index(drop=True)


def seismicity(edition: Edition) -> str:
    from potres.seismicity import plot
    from potres.seismicity.completeness import completeness_of
    from potres.seismicity.decluster import decluster
    from potres.seismicity.events import events_of
    from potres.seismicity.maps import map_seismicity
    from potres.seismicity.poisson import poisson_tests
    from potres.seismicity.recurrence import recurrence_of

    folder = edition.outputs / "seismicity"
    catalogue = decluster(pd.read_parquet(edition.outputs / "catalogue.parquet"), mw_to_ml=True)
    low = float(catalogue["mw"].min())
    zagreb = events_of(catalogue, circle=_ZAGREB_CIRCLE)
    completeness = completeness_of(zagreb, "cumulative-rate", 0.1, low, None)
    recurrence, bins = recurrence_of(zagreb, completeness, "weichert", 0.1, None, None, None)
    nodes = map_seismicity(catalogue, _NW_CROATIA, min_magnitude=low)
    plot.plot_completeness(zagreb, completeness, folder / "zagreb_completeness.png")
    plot.plot_recurrence(bins, recurrence.iloc[0], folder / "zagreb_recurrence.png")
    plot.plot_catalogue(catalogue, _AREA, folder / "catalogue.png")
    plot.plot_map(nodes, folder / "nw_croatia.png")
    write_frames({folder / "nw_croatia.geojson": nodes})
    tables = {
        "clusters": catalogue.dropna(subset="cluster_id"),
        "regional_completeness": _regional_completeness(edition, catalogue),
        "poisson_tests": poisson_tests(catalogue),
        "zagreb_completeness": completeness,
        "zagreb_recurrence": recurrence,
        "nw_croatia": nodes,
    }
    _write(edition, "seismicity", tables)
    return (
        f"{catalogue['is_mainshock'].sum()} main shocks; "
        f"{nodes['b_value'].count()} of {len(nodes)} nodes in NW Croatia have enough events."
    )


def hazard(edition: Edition) -> str:
    from potres.hazard.compute import compute_hazard
    from potres.hazard.osijek import study_osijek
    from potres.hazard.records import read_records
    from potres.hazard.regression import ground_motion_residuals

    downloads = edition.data / "downloads"
    tables = study_osijek(downloads / _SHARE, edition.data, edition.outputs / "hazard")
    rates = edition.outputs / "seismicity" / "nw_croatia.csv"
    tables["zagreb_hazard"] = compute_hazard(rates, _ZAGREB_CIRCLE[:2], disaggregation=True).values

    esm = read_records(sorted(downloads.glob("ground-motion/esm/*flatfile*")))
    records = [esm[esm["country"].isin(_BALKANS)]]
    for folder in sorted(downloads.glob("events/2020*")):
        facts = pd.read_csv(folder / "earthquake_information.csv", index_col=0).iloc[:, 0]
        event = [
            float(facts.filter(regex=f"^{name}").iloc[0]) for name in ("Lat", "Lon", "Depth", "Mw")
        ]
        stations = read_records(
            [folder / f"Stations_{name}.csv" for name in ("ESM", "USGS")], event=event
        )
        records.append(stations.drop_duplicates("station"))
    tables["residuals"] = ground_motion_residuals(_relative(edition, pd.concat(records)))
    _write(edition, "hazard", tables)
    return "Computed the hazard of Osijek and Zagreb: research results, not design values."

"""The numbers of the 2021 Zagreb paper, recomputed from its inputs."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd
import shapely

from potres.database import connect
from potres.magnitudes.isoseismals import ISOSEISMALS, log_radius_sigma
from potres.magnitudes.revise import run_revision
from potres.project.layout import Edition
from potres.tables.contracted import read_table
from potres.tables.frames import fetch

Values = Iterator[tuple[str, float]]
_LINE = ("slope", "slope_sigma", "intercept", "intercept_sigma", "r_squared", "scatter")
_POINT_COUNTS = (0, 20, 50)
_STATION_TOWNS = {"GTT": "Göttingen", "JEN": "Jena", "HOH": "Stuttgart"}


def _regressions(relations: pd.DataFrame, events: pd.DataFrame) -> Values:
    for fit in relations[relations["variant"] == "refit"].itertuples():
        for name in _LINE:
            yield f"eq{fit.isoseismal - 2}.{name}", getattr(fit, name)
    yield "calibration_count", len(events)
    possible = [log_radius_sigma(5, *case) for case in product(_POINT_COUNTS, (6, 8), (1900, 2000))]
    for name, sigma in (("min", np.min(possible)), ("max", np.max(possible))):
        yield f"eqA3.{name}", sigma
    # The numbers of points are not printed, so the nearest of the three possible values is taken.
    for (_, event), degree in product(events.iterrows(), ISOSEISMALS):
        assigned = event[f"log_r{degree}_sigma"]
        if pd.notna(assigned):
            sigmas = log_radius_sigma(degree, _POINT_COUNTS, event["max_intensity"], event["year"])
            yield f"table3.{event['id']}.sigma{degree}", sigmas[np.abs(sigmas - assigned).argmin()]
    yield "eqA3.min_percent", 100 * (10 ** np.min(possible) - 1)
    yield "eqA3.table_max_percent", 100 * (10 ** events["log_r5_sigma"].max() - 1)


def _readings(components: pd.DataFrame, stations: pd.DataFrame, readings: pd.DataFrame) -> Values:
    for row in components.itertuples():
        short = "-17t" if "17000" in str(row.instrument) else ""
        name = f"table6.{row.year}.{row.station}{short}.{row.component}"
        yield f"{name}.amplitude", row.ground_amplitude_um
        yield f"{name}.m_lh", row.m_lh
    # A network's magnitudes are inputs, with no amplitude behind them.
    for row in stations.dropna(subset="ground_amplitude_um").itertuples():
        yield f"table6.{row.year}.{row.station}.amplitude", row.ground_amplitude_um
        yield f"table6.{row.year}.{row.station}.ml_cr", row.ml_cr
        yield f"table6.{row.year}.{row.station}.m_lh", row.m_lh
    long_period = readings[readings["instrument"].str.contains("1200", na=False)]
    yield "table6.1906.GTT.trace", long_period["trace_amplitude_mm"].mean()
    vertical = components[components["component"] == "Z"].set_index("year")
    velocity = vertical["ground_amplitude_um"] / vertical["period_s"]
    yield "vertical_ratio", velocity[1906] / velocity[1905]
    yield "vertical_difference", np.log10(velocity[1906] / velocity[1905])


def _results(revised: pd.DataFrame, rivals: pd.DataFrame) -> Values:
    for year, event in revised.iterrows():
        for name in ("m_m5", "m_m6", "m_mr", "m_mr_sigma", "ml_cr", "ml_cec", "m_lh"):
            yield f"{year}.{name}", event[name]
    for name in ("m_mr", "ml_cr", "m_lh"):
        yield f"2020_minus_1906.{name}", revised.loc[2020, name] - revised.loc[1906, name]
    for row in rivals[rivals["source"] == "HHM"].itertuples():
        yield f"cec_excess.{row.year}", row.magnitude - revised.loc[row.year, "ml_cec"]
    yield "eq3_eq4.mean_scatter", revised["m_mr_sigma"].max()


def _geometry(events: pd.DataFrame, towns: pd.DataFrame) -> Values:
    with connect() as connection:

        def distance(one: pd.Series, other: pd.Series) -> float:
            points = [float(p[name]) for p in (one, other) for name in ("latitude", "longitude")]
            return connection.execute("select distance_km(?, ?, ?, ?)", points).fetchall()[0][0]

        for station, town in _STATION_TOWNS.items():
            yield f"distance.{station}", distance(events.loc[1906], towns.loc[town])
            yield f"text_distance.{station}", distance(events.loc[1906], towns.loc[town])
        km_per_degree = connection.sql("select km_per_degree()").fetchall()[0][0]
    east = events["longitude"] * np.cos(np.radians(events["latitude"].mean()))
    plane = shapely.multipoints(np.column_stack([east, events["latitude"]]) * km_per_degree)
    yield "epicentre_circle", 2 * shapely.minimum_bounding_radius(plane)
    dates = pd.to_datetime(events.reset_index()[["year", "month", "day"]]).set_axis(events.index)
    yield "days_1905_to_1906", (dates[1906] - dates[1905]).days
    yield "years_1880_to_2020", dates[2020].year - dates[1880].year
    yield "table7.1880.longitude_sigma", events.loc[1880, "longitude_sigma_km"]


def recompute(edition: Edition) -> dict[str, float]:
    """With the printed relations, whichever the edition uses, since the paper's tables do."""
    folder = edition.data / "sources" / "herak2021"
    names = ("studied_events", "instruments", "amplitude_readings", "network_magnitudes")
    relations = read_table(edition.derived / "radius_relations.csv", "radius_relations")
    events = read_table(folder / "studied_events.csv", "studied_events")
    years = events.set_index("event_id")["year"]
    with run_revision([folder / f"{n}.csv" for n in names], relations, "printed", []) as connection:
        components, stations, revised = (
            fetch(connection, name).assign(year=lambda table: table["event_id"].map(years))
            for name in ("component_magnitudes", "station_magnitudes", "revised_magnitudes")
        )
    towns = read_table(edition.data / "sources" / "geonames" / "towns.csv", "towns")
    values = [
        *_regressions(
            relations, read_table(folder / "calibration_events.csv", "calibration_events")
        ),
        *_readings(
            components,
            stations,
            read_table(folder / "amplitude_readings.csv", "amplitude_readings"),
        ),
        *_results(revised.set_index("year"), read_table(folder / "events.csv", "paper_events")),
        *_geometry(events.set_index("year"), towns.set_index("town")),
    ]
    return {f"zagreb.{name}": float(value) for name, value in values}

"""What was observed at or near the place, by earthquake."""

from typing import Any

import numpy as np
import pandas as pd

from potres.geodesy import distance_km
from potres.resources import DATA
from potres.study.site.estimates import estimated
from potres.study.site.place import Place
from potres.study.site.points import NEAR_KM
from potres.tables.contracted import read_table
from potres.tables.frames import conform

AHEAD = "AHEAD"
# By how a registered file's name begins.
COLLECTIONS = {
    "intensities/ahead-ingv/": AHEAD,
    "intensities/emsc-felt/": "EMSC",
    "intensities/calipe/": "CalIPE",
    "events/": "ShakeMap",
}
_PAPER_REACH_KM = 150


def _collection(file: str) -> str:
    return next((name for start, name in COLLECTIONS.items() if file.startswith(start)), file)


def paper_points(place: Place, events: pd.DataFrame) -> pd.DataFrame:
    """The few intensities in towns that the papers print. Their id is the earthquake's day."""
    found = []
    for path in sorted(DATA.glob("sources/*/site_intensities.csv")):
        # A paper's own value stands before those that it quotes.
        table = read_table(path, "site_intensities").drop_duplicates(["id", "site"])
        for row in table[place.distances_km(table) <= NEAR_KM].to_dict("records"):
            day = events[events["date"].str.startswith(row["id"])]
            away = distance_km(day["latitude"], day["longitude"], row["latitude"], row["longitude"])
            if len(day := day[away <= _PAPER_REACH_KM]):
                event_id = day.loc[day["mw"].idxmax(), "event_id"]
                fixed = {"report": "degree", "kind": "survey", "file": path.parent.name}
                found.append(row | fixed | {"event_id": event_id})
    return pd.DataFrame(found)


def _summary(points: pd.DataFrame) -> dict[str, Any]:
    """One earthquake's row. A degree is preferred to "felt", and a survey to web reports."""
    order = points.assign(is_bare=points["report"] != "degree", is_web=points["kind"] == "web")
    best = order.sort_values(["is_bare", "is_web", "point_distance_km"], kind="stable").iloc[0]
    alike = points[(points["report"] == best["report"]) & (points["kind"] == best["kind"])]
    degrees = alike["intensity"].where(alike["report"] == "degree").dropna()
    # One cell of web reports is unreliable, so their median is taken. A surveyed point is kept.
    value = degrees.median() if best["kind"] == "web" and len(degrees) else best["intensity"]
    return {
        **best[["event_id", "report", "kind", "point_distance_km"]],
        "observed_intensity": round(value, 1) if len(degrees) else np.nan,
        "min_intensity": degrees.min(),
        "max_intensity": degrees.max(),
        "point_count": len(alike),
        "collection": _collection(best["file"]),
    }


def felt_at(place: Place, points: pd.DataFrame, events: pd.DataFrame) -> pd.DataFrame:
    """One row for each earthquake that has a point (schema `felt_intensities`), strongest first."""
    if points.empty:
        return conform("felt_intensities", [])
    points = points.assign(point_distance_km=place.distances_km(points).round(1))
    rows = pd.DataFrame([_summary(each) for _, each in points.groupby("event_id")])
    rows = rows.merge(events, on="event_id")
    rows["distance_km"] = place.distances_km(rows).round(1)
    rows = rows.join(estimated(rows)).sort_values(
        ["observed_intensity", "time_s"], ascending=[False, True], ignore_index=True
    )
    return conform("felt_intensities", rows)

"""The earthquakes in a table of points, each with the points that belong to it."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from potres.geodesy import distance_km
from potres.intensity.by_equation.mw import DEEP_KM, KINDS, decay_of, kind_of
from potres.intensity.screening import Screened, screen
from potres.tables.notes import Note
from potres.tables.remarks import report

_OBSERVATION = ["event_id", "latitude", "longitude", "intensity", "report"]
# Neighbouring places may share rounded coordinates, so a few equal rows are no repeats.
_LEAST_REPEATS, _LEAST_REPEAT_SHARE = 2, 0.2


def _without_repeats(points: pd.DataFrame) -> pd.DataFrame:
    """Web reports of one town are often equal, so a survey's rows alone are judged."""
    is_repeat = points.duplicated(_OBSERVATION) & (points["kind"] != "web")
    by_event = is_repeat.groupby(points["event_id"])
    is_repeat &= by_event.transform("sum") >= _LEAST_REPEATS
    is_repeat &= by_event.transform("mean") >= _LEAST_REPEAT_SHARE
    what = "point that repeats another left out"
    report(
        Note(what, "left_out", file, int(rows["line"].min()), len(rows))
        for file, rows in points[is_repeat].groupby("file")
    )
    return points[~is_repeat]


def _strongest_km(part: Screened, latitude: float, longitude: float) -> float:
    top = part.points.iloc[:4]
    return float(np.median(distance_km(top["latitude"], top["longitude"], latitude, longitude)))


def earthquakes_in(
    points: pd.DataFrame, known: pd.DataFrame, equations: pd.DataFrame, *, keep_all: bool = False
) -> dict[str, Screened]:
    """By event id. Further earthquakes under one id take that id with #2, #3 and so on."""
    if keep_all:
        return {str(name): Screened(rows, rows[:0]) for name, rows in points.groupby("event_id")}
    decays = {kind: decay_of(equations, kind) for kind in KINDS}
    places = known.set_index("event_id")[["latitude", "longitude", "depth_km"]].to_dict("index")
    found = {}
    for event_id, rows in _without_repeats(points.reset_index(drop=True)).groupby("event_id"):
        kind = kind_of(rows)
        latitude, longitude, depth_km = (
            places[event_id].values() if event_id in places else [np.nan] * 3
        )
        parts = screen(rows, decays[kind], kind, depth_km if depth_km >= DEEP_KM else 0)
        if len(parts) > 1 and np.isfinite([latitude, longitude]).all():
            parts.sort(key=partial(_strongest_km, latitude=latitude, longitude=longitude))
        for number, part in enumerate(parts, 1):
            name = f"{event_id}#{number}" if number > 1 else str(event_id)
            found[name] = replace(part, is_split=len(parts) > 1)
    return found

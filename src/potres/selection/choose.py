"""The rows of `events` that meet the criteria, and what a user should know about them."""

import math

import numpy as np
import pandas as pd

from potres.errors import PotresError, did_you_mean
from potres.geodesy import KM_PER_DEGREE, distance_km
from potres.places.countries import countries
from potres.selection.criteria import Criteria
from potres.tables.notes import Note, warning

# A period may end this long after the last event before the catalogue is taken not to cover it.
_SLACK_DAYS = 31


def _days(events: pd.DataFrame, is_end: bool) -> np.ndarray:
    """The first or the last day on which each event may have been, as a number like 19500101."""
    rest = events["date"].str.removeprefix("-")
    month, day = (
        rest.str.slice(at, at + 2).replace("", blank).astype("int64[pyarrow]").to_numpy()
        for at, blank in ((5, "12" if is_end else "01"), (8, "31" if is_end else "01"))
    )
    return events["year"].to_numpy(int) * 10_000 + month * 100 + day


def _matching(events: pd.DataFrame, wanted: Criteria) -> np.ndarray:
    keep = np.ones(len(events), bool)
    latitude, longitude, mw = (events[n].to_numpy() for n in ("latitude", "longitude", "mw"))
    if wanted.countries:
        keep &= events["country"].isin(wanted.countries).to_numpy()
    if wanted.circle:
        keep &= distance_km(latitude, longitude, *wanted.circle[:2]) <= wanted.circle[2]
    if wanted.box:
        south, north, west, east = wanted.box
        width = east - west if east >= west else east - west + 360
        keep &= (south <= latitude) & (latitude <= north) & ((longitude - west) % 360 <= width)
    if wanted.first_day is not None:
        keep &= _days(events, is_end=True) >= wanted.first_day
    if wanted.last_day is not None:
        keep &= _days(events, is_end=False) <= wanted.last_day
    # Round the limits, since 4.4 + 0.2 is slightly above 4.6 and would miss an Mw of 4.60.
    if wanted.min_mw is not None:
        keep &= mw >= round(wanted.min_mw, 6)
    if wanted.max_mw is not None:
        keep &= mw <= round(wanted.max_mw, 6)
    if wanted.sources:
        known = sorted(events["source"].unique())
        for name in sorted(set(wanted.sources) - set(known)):
            hint = did_you_mean(name, known) or f" The sources are: {', '.join(known)}."
            raise PotresError(f"No event has the source {name!r}.{hint}")
        keep &= events["source"].isin(wanted.sources).to_numpy()
    return keep


def area_of(events: pd.DataFrame) -> tuple[int, int, int, int]:
    """The box of all epicentres, in whole degrees: south, north, west and east."""
    north, east = events["latitude"], events["longitude"]
    return (
        math.floor(north.min()),
        math.ceil(north.max()),
        math.floor(east.min()),
        math.ceil(east.max()),
    )


def _boxes(wanted: Criteria) -> dict[str, tuple[float, ...]]:
    """South, north, west and east of what is asked. A circle or a box narrows a country."""
    if wanted.circle:
        latitude, longitude, radius_km = wanted.circle
        longitude, up = (longitude + 180) % 360 - 180, radius_km / KM_PER_DEGREE
        across = up / max(math.cos(math.radians(latitude)), 0.01)
        return {
            "The circle": (latitude - up, latitude + up, longitude - across, longitude + across)
        }
    if wanted.box:
        return {"The box": wanted.box}
    rows = countries().loc[list(wanted.countries)].itertuples()
    return {row.name: (row.south, row.north, row.west, row.east) for row in rows}


def _gaps(events: pd.DataFrame, wanted: Criteria) -> list[str]:
    """Warnings for a place, period or Mw that the catalogue does not cover."""
    gaps = []
    south, north, west, east = area_of(events)
    for name, (s, n, w, e) in _boxes(wanted).items():
        if s < south or n > north or w < west or e > east or w > e:
            how = "lies outside" if n < south or s > north or w > east else "reaches beyond"
            gaps.append(
                f"{name} {how} the area of the catalogue, which has latitudes {south} to {north} "
                f"and longitudes {west} to {east}. Earthquakes outside it are missing."
            )
    latest = events.loc[[events["time_s"].idxmax()]]
    asked = wanted.last_day if wanted.last_day is not None else wanted.first_day
    if asked is not None and _day_count(asked) > _day_count(_days(latest, True)[0]) + _SLACK_DAYS:
        last = latest["date"].item().partition("T")[0]
        gaps.append(f"The catalogue's last event is of {last}. Later earthquakes are missing.")
    if wanted.min_mw is not None and round(wanted.min_mw, 6) < (least := events["mw"].min()):
        gaps.append(f"The catalogue begins at Mw {least:g}. Smaller earthquakes are missing.")
    return gaps


def _day_count(day: int) -> float:
    """A rough count of days, which is good enough to compare two dates."""
    return day // 10_000 * 365.25 + day // 100 % 100 * 30.4 + day % 100


def _remarks(rows: pd.DataFrame) -> list[Note]:
    counts = {
        "may not have happened as listed; the column doubt says why": rows["doubt"].count(),
        "are smaller than the Mw from which their region and period are complete, so a plain "
        "count gives too low a rate; see the column is_complete": (~rows["is_complete"]).sum(),
    }
    return [Note(f"{n:,} of them {text}.", row_count=int(n)) for text, n in counts.items() if n]


def chosen(events: pd.DataFrame, wanted: Criteria, notes: list[str]) -> pd.DataFrame:
    rows = events[_matching(events, wanted)]
    if wanted.mainshocks:
        if count := int(rows["is_unconfirmed"].sum()):
            cause = f"{count} unconfirmed event(s) are not counted as main shocks."
            notes.append(Note(cause, "left_out", row_count=count))
        rows = rows[rows["is_mainshock"].fillna(False)]
    notes += _remarks(rows)
    gaps = _gaps(events, wanted)
    notes += map(warning, gaps or (["No event meets all of the criteria."] if rows.empty else []))
    return rows.reset_index(drop=True)

"""A catalogue in any of its forms, as the arrays that the statistics need."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd

from potres.calendars import decimal_year_from_seconds
from potres.errors import PotresError
from potres.files import PathLike
from potres.formats.entries import Entries
from potres.formats.read import read
from potres.geodesy import Numbers, check_position, distance_km
from potres.tables.findings import Findings
from potres.tables.grid import read_grid

Catalogue: TypeAlias = pd.DataFrame | Entries | PathLike | Iterable[PathLike]
# A magnitude of 4.3 is in the bin from 4.3, whatever its binary form.
ROUNDING = 1e-6
_FLAG = "is_mainshock"


def _mainshock_flags(entries: Entries, frame: pd.DataFrame) -> pd.Series:
    """The readers pass over this column, so it is read again, by line."""
    flags = pd.Series(True, frame.index)
    for name in frame["file"].unique():
        if any(note.startswith(f"{name}:") and _FLAG in note for note in entries.notes):
            grid = read_grid(Path(name), [_FLAG], Findings(Path(name)))
            cells = grid.columns[grid.headers.index(_FLAG)].to_pandas().str.lower()
            dependent = grid.lines[cells.isin(["false", "0", "no"])]
            flags[(frame["file"] == name) & frame["line"].isin(dependent)] = False
    return flags


def as_frame(catalogue: Catalogue) -> pd.DataFrame:
    if isinstance(catalogue, pd.DataFrame):
        return catalogue
    entries = catalogue if isinstance(catalogue, Entries) else read(catalogue)
    frame = entries.to_frame()
    flags = _mainshock_flags(entries, frame)
    return frame if flags.all() else frame.assign(is_mainshock=flags)


def column(frame: pd.DataFrame, *names: str) -> Numbers:
    for name in names:
        if name in frame:
            try:
                return frame[name].to_numpy(float, na_value=np.nan)
            except (TypeError, ValueError):
                raise PotresError(f"The column {name} must hold numbers.") from None
    raise PotresError(f"The catalogue needs a column {' or '.join(names)}. See potres.read.")


def times_s(frame: pd.DataFrame) -> Numbers:
    if "time_s" in frame or "time" not in frame:
        return column(frame, "time_s", "time")
    moments = pd.to_datetime(frame["time"], utc=True, format="ISO8601").dt.as_unit("us")
    return np.where(moments.isna(), np.nan, moments.array.asi8 / 1e6)


def remarks(frame: pd.DataFrame) -> list[str]:
    if "magnitude_type" in frame and len(types := frame["magnitude_type"].dropna().unique()) > 1:
        return [f"{len(types)} magnitude types are taken as one. `potres unify` converts them."]
    return []


@dataclass(frozen=True)
class Events:
    """Main shocks in time order. `end_year` is when the observation ends."""

    year: Numbers
    magnitude: Numbers
    latitude: Numbers
    longitude: Numbers
    end_year: float
    notes: list[str]


def events_of(
    catalogue: Catalogue, end_year: float | None = None, circle: Sequence[float] | None = None
) -> Events:
    frame = as_frame(catalogue)
    notes = remarks(frame)
    time_s, magnitude = times_s(frame), column(frame, "magnitude", "mw")
    latitude, longitude = (
        column(frame, name) if name in frame else np.full(len(frame), np.nan)
        for name in ("latitude", "longitude")
    )
    keep = np.isfinite(time_s + magnitude)
    if not keep.any():
        raise PotresError("The catalogue has no event with a time and a magnitude.")
    if not keep.all():
        notes.append(f"{np.sum(~keep)} event(s) without a time or a magnitude left out")
    year = decimal_year_from_seconds(np.where(keep, time_s, 0))
    if end_year is None:
        last = int(np.argmax(np.where(keep, year, -np.inf)))
        only_year = "time_precision" in frame and frame["time_precision"].iloc[last] == "year"
        end_year = float(np.ceil(year[last]) if only_year else year[last])
    keep &= year <= end_year
    if _FLAG in frame:
        dependent = ~frame[_FLAG].astype("boolean").to_numpy(bool, na_value=True)
        notes.append(f"{dependent.sum()} foreshocks and aftershocks left out")
        keep &= ~dependent
    if circle is not None:
        if len(circle) != 3 or not circle[2] > 0:
            raise PotresError("A circle is a latitude, a longitude and a radius in km.")
        check_position(circle[0], circle[1])
        keep &= distance_km(latitude, longitude, circle[0], circle[1]) <= circle[2]
    if not keep.any():
        raise PotresError("not estimable: no event lies in the area and before the end year.")
    rows = np.flatnonzero(keep)
    rows = rows[np.lexsort((magnitude[rows], year[rows]))]
    return Events(year[rows], magnitude[rows], latitude[rows], longitude[rows], end_year, notes)


def check_bin_width(width: float) -> None:
    if not 0.001 <= width <= 2:
        raise PotresError(f"A magnitude bin is 0.001 to 2 wide, not {width:g}.")


def magnitude_steps(low: float, high: float, width: float) -> Numbers:
    check_bin_width(width)
    if not (-5 <= low <= 10 and high <= 10):
        raise PotresError("Magnitudes lie between -5 and 10.")
    return np.round(low + width * np.arange(max(0, (high - low) / width + ROUNDING) // 1 + 1), 6)

"""A catalogue in any of its forms, as one frame of earthquakes."""

from collections.abc import Iterable
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd

from potres.errors import PotresError
from potres.files import PathLike
from potres.formats.entries import Entries
from potres.formats.read import read
from potres.geodesy import Numbers
from potres.tables.findings import Findings
from potres.tables.grid import read_grid

Catalogue: TypeAlias = pd.DataFrame | Entries | PathLike | Iterable[PathLike]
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

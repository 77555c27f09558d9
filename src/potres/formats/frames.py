"""A catalogue in any of its forms, as one frame of earthquakes."""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np
import pandas as pd

from potres.errors import PotresError
from potres.files import PathLike
from potres.formats.entries import Entries
from potres.formats.read import read
from potres.geodesy import Numbers

Catalogue: TypeAlias = pd.DataFrame | Entries | PathLike | Iterable[PathLike]


def as_frame(catalogue: Catalogue) -> pd.DataFrame:
    if isinstance(catalogue, pd.DataFrame):
        return catalogue
    return (catalogue if isinstance(catalogue, Entries) else read(catalogue)).to_frame()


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

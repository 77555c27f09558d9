"""Wrapping a frame, an ObsPy object or one of our results, so that it is read like a file."""

import io
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd
import pyarrow as pa

from potres.errors import InputError, PotresError
from potres.tables.archives import File, HeldFile, HeldTable

# A path, a DataFrame, an ObsPy Catalog or Inventory, a result with `to_frame`, or a list of them.
Input: TypeAlias = Any
_OBSPY_FORMATS = {"Catalog": "QUAKEML", "Event": "QUAKEML", "Inventory": "STATIONXML"}


def _texts(column: pd.Series) -> pa.Array:
    if pd.api.types.is_datetime64_dtype(column):
        # If every time is midnight, these are dates without a time of day, as in a saved file.
        if (column.dt.normalize() == column)[column.notna()].all():
            return pa.array(column).cast(pa.date32()).cast(pa.string())
    elif pd.api.types.is_timedelta64_dtype(column):
        column = (pd.Timestamp(0) + column).dt.time
    try:
        cells = pa.array(column, from_pandas=True)
        cells = cells.combine_chunks() if isinstance(cells, pa.ChunkedArray) else cells
        if not isinstance(cells.type, pa.BaseExtensionType):
            return cells.cast(pa.string())
    except (pa.ArrowException, OverflowError):
        pass
    blank = column.isna()
    return pa.array([None if no else str(cell) for cell, no in zip(column, blank, strict=True)])


def _held_table(frame: pd.DataFrame, name: str) -> HeldTable:
    index = frame.index
    if isinstance(index, pd.DatetimeIndex) and index.name is None:
        has_time = {"time", "date", "year"} & {str(header).lower() for header in frame}
        index = index if has_time else index.rename("time")
    named = [level for level in index.names if level is not None and level not in frame]
    columns = [(level, index.get_level_values(level).to_series()) for level in named]
    columns += frame.items()
    if not columns:
        raise InputError(f"<{name}>", "the frame has no columns.")
    headers = [str(header) for header, _ in columns]
    cells = [_texts(column).cast(pa.string()) for _, column in columns]
    return HeldTable(Path(), name, ",".join(headers).encode(), headers, cells)


def _obspy_format(given: Any) -> str | None:
    kinds = (kind for kind in type(given).__mro__ if kind.__module__.startswith("obspy."))
    return next(filter(None, (_OBSPY_FORMATS.get(kind.__name__) for kind in kinds)), None)


def _has_columns(item: dict[Any, Any]) -> bool:
    return any(pd.api.types.is_list_like(value) for value in item.values())


def _is_one(given: Input) -> bool:
    if isinstance(given, dict):
        return _has_columns(given)
    is_listed = isinstance(given, Iterable) and not hasattr(given, "to_frame")
    return not is_listed or bool(isinstance(given, str | pd.DataFrame) or _obspy_format(given))


def as_file(given: Input, name: str) -> File:
    """One input as a file. `name` stands for it in messages, if it has no path."""
    if isinstance(given, File):
        return given
    if isinstance(given, str | os.PathLike):
        return Path(given)
    if kind := _obspy_format(given):
        given.write(stream := io.BytesIO(), format=kind)
        return HeldFile(Path(), name, stream.getvalue())
    if isinstance(given, dict):
        try:
            given = pd.DataFrame(given)
        except ValueError as error:
            raise InputError(f"<{name}>", f"not a table: {error}.") from error
    elif not isinstance(given, pd.DataFrame) and hasattr(given, "to_frame"):
        given = given.to_frame()
    if isinstance(given, pd.DataFrame):
        return _held_table(given, name)
    raise PotresError(f"Give the {name} as a path or a DataFrame, not {type(given).__name__}.")


def as_files(given: Input, name: str) -> list[File]:
    """One input or several, as files."""
    items = [given] if _is_one(given) else list(given)
    if items and all(isinstance(item, dict) and not _has_columns(item) for item in items):
        items = [pd.DataFrame(items)]
    if len(items) == 1:
        return [as_file(items[0], name)]
    return [as_file(item, f"{name} {number}") for number, item in enumerate(items, 1)]

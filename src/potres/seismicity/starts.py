"""A user's table of completeness: its layouts, and whether the catalogue covers its periods."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa

from potres.errors import InputError
from potres.formats.options import CatalogueOptions
from potres.seismicity.events import Events
from potres.seismicity.rounding import ROUNDING
from potres.tables.archives import File, HeldTable
from potres.tables.columns import Columns, name_columns, open_table
from potres.tables.contracted import typed_table
from potres.tables.findings import Findings
from potres.tables.grid import Grid
from potres.tables.inputs import Input, as_file
from potres.tables.notes import warning
from potres.tables.options import TableOptions, for_side_table
from potres.tables.remarks import report

# A table in any form, or start years by magnitude.
Completeness: TypeAlias = Input
_NAMES = ("magnitude", "start_year")
# If this many events should lie before the first one, the catalogue does not cover that time.
_MISSING = 5
_ISO_DATE = r"^\s*(\d{4}-\d\d-\d\d)"


def _numbers(cells: list[str | None]) -> pd.Series:
    texts = pd.Series(cells, dtype="str").dropna()
    return pd.to_numeric(texts.str.replace(",", "."), errors="coerce")


def _with_first_row(grid: Grid, file: File) -> Grid:
    """A header of numbers is the first row of a table that has none."""
    values = _numbers(list(grid.headers))
    is_numbered = isinstance(file, HeldTable) and values.tolist() == list(range(len(values)))
    if values.hasnans or is_numbered:
        return grid
    columns = [
        pa.array([header, *cells.to_pylist()], pa.string())
        for header, cells in zip(grid.headers, grid.columns, strict=True)
    ]
    lines = np.append(grid.header_line or 1, grid.lines + (grid.header_line is None))
    return Grid([""] * len(columns), columns, lines)


def _with_years(grid: Grid) -> Grid:
    """A column of ISO dates as decimal years."""
    columns = list(grid.columns)
    for position, cells in enumerate(columns):
        days = pd.Series(cells.to_pylist(), dtype="str").str.extract(_ISO_DATE, expand=False)
        dates = pd.to_datetime(days, format="%Y-%m-%d", errors="coerce")
        if len(dates) and dates.notna().all():
            years = dates.dt.year + (dates.dt.day_of_year - 1) / (365 + dates.dt.is_leap_year)
            columns[position] = pa.array([f"{year:.4f}" for year in years], pa.string())
    return replace(grid, columns=columns)


def _name_by_values(table: Columns) -> None:
    """Years and magnitudes cannot be mistaken for each other, in any order or language."""
    for name in _NAMES:
        if name in table:
            continue
        likely = []
        for position, cells in table.unused.items():
            values = _numbers(cells.to_pylist())
            fits = values.between(-5, 10) if name == "magnitude" else values.abs().between(11, 5000)
            if len(values) and not values.hasnans and fits.mean() > 0.5:
                likely.append(position)
        if len(likely) == 1:
            table.use(likely[0], name)
            table.findings.note(
                f"by its values, column {likely[0] + 1} is read as {name}", "repair"
            )
        else:
            what = "several columns may be" if likely else "no column for"
            hint = table.options.hint("--map", f"COLUMN={name}")
            cause = f"{what} {name}. Name it by its header or position: {hint}"
            raise InputError(table.findings.path, cause, table.grid.header_line)


def read_completeness(completeness: Completeness, options: CatalogueOptions = None) -> pd.DataFrame:
    """As a frame of the schema `completeness`. Its options are those of the side table."""
    if isinstance(completeness, pd.Series) and completeness.index.name is None:
        completeness = completeness.to_dict()
    if isinstance(completeness, Mapping) and all(map(np.isscalar, completeness.values())):
        is_by_year = all(isinstance(key, int | float) and key > 10 for key in completeness)
        names = _NAMES[::-1] if is_by_year else _NAMES
        completeness = pd.DataFrame(completeness.items(), columns=list(names))
    elif isinstance(completeness, list | tuple | np.ndarray):
        completeness = pd.DataFrame(completeness)
    findings = Findings(file := as_file(completeness, "completeness"))
    main = options if options is None or isinstance(options, TableOptions) else options[0]
    own = for_side_table(main, "completeness", file)
    grid = _with_years(_with_first_row(open_table(findings, "completeness", own), file))
    columns = name_columns(grid, "completeness", findings, own)
    _name_by_values(columns)
    table = typed_table(columns)
    report(findings.notes)
    return table


def start_years(table: pd.DataFrame, min_magnitude: float | None) -> pd.Series:
    return from_magnitude(
        table.set_index("magnitude")["start_year"].dropna().sort_index(), min_magnitude
    )


def from_magnitude(starts: pd.Series, low: float | None) -> pd.Series:
    if low is None or not starts.index.min() < low:
        return starts
    starts = starts.copy()
    starts.loc[low] = starts.loc[:low].iloc[-1]
    return starts.sort_index().loc[low:]


def covered_years(events: Events, starts: pd.Series, notes: list[str]) -> pd.Series:
    """The starts, but none before the catalogue begins if many events are missing there."""
    first = events.year[0] - np.broadcast_to(events.span_yr, len(events.year))[0] / 2
    if not starts.min() < first < events.year[-1]:
        return starts
    missing = 0.0
    for low, high, start in zip(starts.index, [*starts.index[1:], np.inf], starts, strict=True):
        sizes = events.magnitude + ROUNDING
        count = np.sum((sizes >= low) & (sizes < high))
        missing += count * max(first - start, 0) / (events.end_year - first)
    if missing < max(_MISSING, len(events.year) / 100):
        return starts
    cause = (
        f"completeness starts in {starts.min():g}, but the catalogue only in {first:.2f}, so no "
        "period begins before that. Check that the table belongs to this catalogue."
    )
    notes.append(warning(cause))
    return starts.clip(lower=first)

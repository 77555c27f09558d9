"""The one reader: any table as columns of text under a schema's names."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from potres.errors import InputError, UnknownFormatError
from potres.tables import coordinates, headers, values
from potres.tables.findings import Findings
from potres.tables.grid import (
    Grid,
    header_key,
    is_data_row,
    read_grid,
    with_header_as_row,
)
from potres.tables.json_tables import grid_of_records, is_json, json_records, load_json
from potres.tables.missing import missing_cause
from potres.tables.options import TableOptions
from potres.tables.own_outputs import own_headers
from potres.tables.schemas import fields
from potres.tables.text import head_text
from potres.tables.time_columns import clock_header, settle_time
from potres.tables.times import parse_times

TIME_FIELDS = {"time", "date", "year", "epoch_ms"}
_MOST_LISTED = 60


@dataclass(frozen=True)
class Columns:
    """A table whose columns have our names. `unused` are the others, by position."""

    cells: dict[str, pa.Array]
    positions: dict[str, int]
    unused: dict[int, pa.Array]
    grid: Grid
    schema: str
    findings: Findings
    options: TableOptions

    def __contains__(self, name: str) -> bool:
        return name in self.cells

    def header(self, name: str) -> str:
        return self.grid.headers[self.positions[name]]

    def is_mapped(self, name: str) -> bool:
        return name in self.options.column_map.values()

    def use(self, position: int, name: str) -> None:
        self.cells[name], self.positions[name] = self.unused.pop(position), position

    def release(self, name: str) -> None:
        """Put a field's column, if it has one, among the unused."""
        if name in self:
            self.unused[self.positions.pop(name)] = self.cells.pop(name)

    def rename(self, old: str, new: str) -> None:
        self.cells[new], self.positions[new] = self.cells.pop(old), self.positions.pop(old)

    def only(self, rows: NDArray[np.bool_]) -> "Columns":
        cells = {name: column.filter(rows) for name, column in self.cells.items()}
        return replace(self, cells=cells, findings=self.findings.for_rows(np.flatnonzero(rows)))

    def text(self, name: str) -> pa.Array:
        return self.cells.get(name, pa.nulls(len(self.findings.lines), pa.string()))

    def numbers(self, name: str) -> values.Numbers:
        if name == "latitude":
            return values.parse_latitudes(self.text(name), self.findings)
        if name == "longitude":
            return values.parse_longitudes(self.text(name), self.findings)
        return values.parse_numbers(self.text(name), name, self.findings)

    def times(self) -> dict[str, pa.Array]:
        zone = None if self.is_in_utc() else self.options.timezone
        return parse_times(self.cells, self.options.date_order, self.findings, zone=zone)

    def is_in_utc(self) -> bool:
        """Whether the header of the time says so."""
        return headers.is_utc(clock_header(self))

    def map_text(self, positions: Mapping[str, int]) -> str:
        names = self.grid.headers
        labels = {
            n: names[n] if names.count(names[n]) == 1 and names[n] else n + 1
            for n in positions.values()
        }
        ordered = sorted(positions.items(), key=lambda item: item[1])
        return " ".join(self.options.hint("--map", f"{labels[n]}={name}") for name, n in ordered)

    def missing(self, names: Sequence[str], also: Sequence[str] = ()) -> InputError:
        """The error for missing columns, with a map for them and for those `also` wanted."""
        cause = missing_cause(self, names, also)
        return UnknownFormatError(self.findings.path, cause, self.grid.header_line)

    def require(self, *names: str, also: Sequence[str] = ()) -> None:
        """These columns must be there, and the table must have rows. `time` is any form of it."""
        present = {*self.cells, *(["time"] if TIME_FIELDS & self.cells.keys() else [])}
        if absent := [name for name in names if name not in present]:
            raise self.missing(absent, also)
        if not len(self.grid.lines) and not self.findings.bad_lines:
            raise InputError(self.findings.path, "the file has a header but no rows.")

    def require_filled(self, *names: str) -> None:
        self.require(*names)
        for name in names:
            self.findings.reject(values.marks(self.cells[name].is_null()), f"{name} is blank")

    def unused_headers(self) -> list[str]:
        return [self.grid.headers[n][:40] for n in self.unused if header_key(self.grid.headers[n])]

    def note_unused(self, expected: Iterable[str] = ()) -> None:
        """List the unused columns, but for those `expected`. One without a header has a number."""
        quiet, names = set(map(header_key, expected)), self.grid.plain_headers
        foreign = [
            self.grid.headers[n][:40] or f"column {n + 1}"
            for n, cells in self.unused.items()
            if header_key(names[n]) not in quiet
            and names[n] != "_"
            and (names[n] or cells.null_count < len(cells))
        ]
        if foreign:
            shown = ", ".join(foreign[:_MOST_LISTED])
            if len(foreign) > _MOST_LISTED:
                shown += f" and {len(foreign) - _MOST_LISTED} more"
            option = self.options.hint("--map", "COLUMN=NAME")
            self.findings.note(f"columns not used: {shown}. See {option}.", "unused_columns")

    def finish(self, frame: Any) -> Any:
        """The frame without its bad rows, which stop the reading unless they are set aside."""
        return frame[self.findings.good_rows(self.options.skip_bad_rows)]


def open_table(
    findings: Findings, schema: str, options: TableOptions, known: Iterable[str] = (), **more: Any
) -> Grid:
    """A text table, workbook, Parquet file or JSON list. `more` goes to `read_grid`."""
    findings.hint = options.hint
    if is_json(head_text(findings.path)):
        return grid_of_records(
            json_records(load_json(findings, options.encoding), findings), findings
        )
    settings: dict[str, Any] = {"names": options.columns, "numeric": True} | more
    names = [*headers.usual_names(schema), *known, *options.column_map]
    return read_grid(
        findings.path, names, findings, encoding=options.encoding, sheet=options.sheet, **settings
    )


def _merged(grid: Grid, positions: list[int], name: str, findings: Findings) -> pa.Array:
    """Merge the columns that share a header, if they agree wherever both are filled."""
    columns = [grid.columns[position] for position in positions]
    if len(columns) == 1:
        return columns[0]
    merged, header = reduce(pc.coalesce, columns), grid.headers[positions[0]]
    if any(values.marks(pc.not_equal(merged, column)).any() for column in columns):
        choices = " or ".join(findings.hint("--map", f"{n + 1}={name}") for n in positions)
        cause = f"two columns are named {header!r}, and differ. Choose by position: {choices}."
        raise InputError(findings.path, cause, grid.header_line)
    findings.note(f"the columns named {header!r} agree, and are read as one.", "repair")
    return merged


def _mend_positions(
    table: Columns, parts: Mapping[str, coordinates.Parts], is_format: bool
) -> None:
    grid, findings = table.grid, table.findings
    mended = {
        name: coordinates.whole_coordinates(grid, name, table.positions, each, findings)
        for name, each in parts.items()
    }
    is_trusted = is_format or bool(own_headers(grid.headers))
    for name in filter(table.__contains__, ("depth_km", "depth_m")):
        cells = table.cells[name]
        mended[name] = coordinates.downward_depths(cells, name, findings, is_trusted=is_trusted)
    table.cells.update({name: cells for name, cells in mended.items() if cells is not None})


def name_columns(
    grid: Grid,
    schema: str,
    findings: Findings,
    options: TableOptions,
    own_names: Mapping[str, str] | None = None,
    *,
    closed: bool = False,
) -> Columns:
    """`own_names` are a format's headers. If they are `closed`, the usual names are not tried."""
    findings.hint = options.hint
    is_by_position = all(re.fullmatch(r"#?\d\d?", key) for key in options.column_map)
    if options.column_map and is_by_position and grid.header_line and is_data_row(grid.headers):
        grid = with_header_as_row(grid)
    mapped = headers.mapped_positions(grid.headers, options.column_map, schema, findings)
    findings.lines = grid.lines
    own = {header_key(header): name for header, name in (own_names or {}).items()}
    usual = {} if closed else headers.usual_names(schema)
    found = headers.assign(grid.headers, mapped, own, usual)
    parts = {} if closed else coordinates.coordinate_parts(grid, found, mapped)
    if used := {n: headers.IGNORE for each in parts.values() for n in each.used()}:
        found = headers.assign(grid.headers, mapped | used, own, usual)
    headers.note_idle_maps(grid.headers, options.column_map, found, findings)
    taken = {position for some in found.values() for position in some}
    found.pop(headers.IGNORE, None)
    table = Columns(
        {name: _merged(grid, some, name, findings) for name, some in found.items()},
        {name: some[0] for name, some in found.items()},
        {n: column for n, column in enumerate(grid.columns) if n not in taken},
        grid,
        schema,
        findings,
        options,
    )
    if not closed:
        _mend_positions(table, parts, bool(own_names))
        if "time" in fields(schema):
            settle_time(table)
    return table


def read_columns(findings: Findings, schema: str, options: TableOptions) -> Columns:
    return name_columns(open_table(findings, schema, options), schema, findings, options)

"""Which columns give the time, where headers do not settle it or a file has it twice."""

from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from potres.errors import InputError
from potres.tables import guesses, headers, zones
from potres.tables.grid import header_key
from potres.tables.time_text import PARTS
from potres.tables.values import all_numbers, marks

if TYPE_CHECKING:
    from potres.tables.columns import Columns

_WITH_DATE = r"^[^:]*\d[^:]*[-/. T]|^\d{4}"
_HOUR = r"^(?P<hour>\d\d?):\d\d"


def _all_match(cells: pa.Array, pattern: str) -> bool:
    some = guesses.sample(cells)
    return len(some) > 0 and bool(marks(pc.match_substring_regex(some, pattern)).all())


def _mend_hours(table: "Columns") -> None:
    """In several languages one word means both the hour and the time of day."""
    if "time" not in table and _all_match(table.text("hour"), r"\d:\d"):
        table.rename("hour", "time")
    clock = guesses.sample(table.text("time"))
    hours = all_numbers(clock) if len(clock) else None
    if "day" in table and "hour" not in table and hours is not None and np.nanmax(hours) <= 24:
        table.rename("time", "hour")


def _place_mm(table: "Columns") -> None:
    """MM is the month after the year, and the minute after the hour."""
    for before, name in (("year", "month"), ("hour", "minute")):
        position = table.positions.get(before, -2) + 1
        is_free = position in table.unused and name not in table
        if is_free and header_key(table.grid.plain_headers[position]) == "mm":
            table.use(position, name)


def _prefer_utc(table: "Columns") -> None:
    """Where a file has two times, use the one whose header says UTC."""
    names = headers.usual_names(table.schema)
    for position, cells in list(table.unused.items()):
        header = table.grid.headers[position]
        key = headers.plain_key(header)
        if not headers.is_utc(header) or (key and names.get(key) not in ("time", "date", "hour")):
            continue
        has_clock = _all_match(cells, r"\d:\d")
        name = "time" if has_clock else names.get(key)
        if name not in ("time", "date") or table.is_mapped(name):
            continue
        if name not in table or not headers.is_utc(table.header(name)):
            table.release(name)
            table.use(position, name)
    is_whole = "time" in table and _all_match(table.text("time"), rf"(?:{_WITH_DATE}).*\d:\d")
    if is_whole and headers.is_utc(table.header("time")):
        for name in ("date", *PARTS):
            if not table.is_mapped(name):
                table.release(name)


def _prefer_own_date(table: "Columns") -> None:
    """In our table `events`, only `date` shows how well the time is known."""
    is_own = {"date", "time", "time_s", "calendar"} <= set(table.grid.headers)
    if is_own and "date" in table and not table.is_mapped("time"):
        table.release("time")


def _find_by_values(table: "Columns") -> None:
    has_date = marks(pc.match_substring_regex(guesses.sample(table.text("time")), _WITH_DATE)).any()
    if has_date or {"year", "epoch_ms", "hour", "hhmmss"} & table.cells.keys():
        return
    found = guesses.time_columns(table.unused, [n for n in ("date", "time") if n not in table])
    if found:
        table.findings.note(f"by their values, read as {table.map_text(found)}", "repair")
    for name, position in found.items():
        table.use(position, name)


def _hours(cells: pa.Array) -> np.ndarray:
    hours = pc.extract_regex(cells, _HOUR).flatten()[0]
    return hours.cast(pa.float64()).to_numpy(zero_copy_only=False)


def _check_date_of_clock(table: "Columns") -> None:
    """Warn of rows whose local and UTC times may fall on different days but share one date."""
    if "date" not in table or headers.is_utc(table.header("date")):
        return
    if not _all_match(table.text("time"), _HOUR):
        return
    doubtful = np.full(len(table.findings.lines), headers.is_local_time(table.header("date")))
    names = headers.usual_names(table.schema)
    for position, cells in table.unused.items():
        key = headers.plain_key(table.grid.headers[position], zones.HEADER_WORDS)
        if (not key or names.get(key) in ("time", "hour")) and _all_match(cells, _HOUR):
            doubtful = np.abs(_hours(cells) - _hours(table.text("time"))) >= 12
    table.findings.count(
        doubtful,
        f"the date is read as that of {table.header('time')!r}, and may be a day off. If it is "
        f"the local date, name the local clock with {table.options.hint('--map', 'COLUMN=time')} "
        f"and its zone with {table.options.hint('--timezone', 'ZONE')}",
        "caution",
        "warning",
    )


def clock_header(table: "Columns") -> str:
    """The header that tells the zone of the times."""
    name = next((name for name in ("time", "hour", "date") if name in table.positions), None)
    return "" if name is None else table.header(name)


def settle_time(table: "Columns") -> None:
    """Choose the columns of the time, and refuse a local time of no stated zone."""
    _mend_hours(table)
    _place_mm(table)
    _prefer_utc(table)
    _prefer_own_date(table)
    _find_by_values(table)
    header, zone = clock_header(table), table.options.timezone
    if headers.is_utc(header):
        _check_date_of_clock(table)
        if zone and zone.upper() != "UTC":
            table.findings.note(f"{header!r} is in UTC, so the zone {zone} is not applied.")
    elif zone is None and headers.is_local_time(header):
        cause = f"the header {header!r} names a local time. {zones.advice(table.options.hint)}"
        raise InputError(table.findings.path, cause, table.grid.header_line)

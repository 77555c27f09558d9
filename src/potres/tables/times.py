"""The time of each entry, from whatever columns the file has, as the project's time columns."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from potres import calendars
from potres.calendars import REFORM_DAY, SECONDS_PER_DAY
from potres.errors import InputError
from potres.tables import zones
from potres.tables.findings import Findings
from potres.tables.time_text import (
    FULL_YEARS,
    PARTS,
    join_date_and_clock,
    month_number,
    split_times,
)
from potres.tables.values import (
    Numbers,
    all_numbers,
    convert_each,
    marks,
    number,
    parse_numbers,
    refuse,
)

Parts = dict[str, Numbers]
Split = Callable[[pa.Array], Parts]
YEAR, MONTH, DAY, HOUR, MINUTE, SECOND = range(6)
_CALENDARS = ("gregorian", "julian")
_COMPACT = r"^(1\d|20)\d\d(0\d|1[012])[0-3]\d([0-2]\d[0-6]\d([0-6]\d([.,]\d+)?)?)?$"
_SHORT_COMPACT = r"^\d\d?(0[1-9]|1[012])([0-2]\d|3[01])([01]\d|2[0-3])[0-5]\d([0-5]\d)?([.,]\d+)?$"
# Leap seconds and rounded clock corrections give 24:00, 04:60 and 61.33 s. More is an error.
_LIMITS = {"month": 12, "day": 31, "hour": 24, "minute": 60, "second": 69.999}


def _whole(values: Numbers, blank: int = 0) -> NDArray[np.int64]:
    return np.nan_to_num(values, nan=blank).astype(np.int64)


def parts_of_instant(time_s: Numbers, julian: NDArray[np.bool_] | None = None) -> Parts:
    """Split seconds since 1970, to the millisecond. Dates before 1582-10-15 are Julian."""
    days, milliseconds = np.divmod(_whole(np.round(time_s * 1000)), SECONDS_PER_DAY * 1000)
    date = calendars.date_from_days(days, days < REFORM_DAY if julian is None else julian)
    clock = (milliseconds // 3_600_000, milliseconds // 60_000 % 60, milliseconds % 60_000 / 1000)
    return {
        part: np.where(np.isnan(time_s), np.nan, values)
        for part, values in zip(PARTS, (*date, *clock), strict=True)
    }


def _from_decimal_years(values: Numbers, cells: pa.Array, findings: Findings) -> Parts:
    values = refuse(values, np.abs(values) > 9999, "year", "is out of range", findings)
    time_s = calendars.seconds_from_decimal_year(np.nan_to_num(values))
    parts = parts_of_instant(np.where(np.isnan(values), np.nan, time_s))
    # The column's digits say how much is known: the fourth decimal of a year is about an hour.
    digits = pc.max(pc.utf8_length(pc.replace_substring_regex(cells, r"^[^.,]*[.,]?", ""))).as_py()
    precision = (YEAR, MONTH, MONTH, DAY, HOUR, HOUR, MINUTE, SECOND)[min(digits, 7)]
    return parts | {"precision": np.full(len(values), float(precision))}


def _from_one_column(cells: pa.Array, split: Split, findings: Findings) -> Parts:
    values = all_numbers(cells)
    if values is not None and not np.isnan(values).all():
        largest = np.nanmax(np.abs(values))
        compact = marks(pc.match_substring_regex(cells, _COMPACT)) | np.isnan(values)
        if largest < 10_000 and (values % 1 > 0).any():
            return _from_decimal_years(values, cells, findings)
        if 1e8 < largest < 1e14 and not compact.all():
            # As milliseconds, less than 1e10 would put a whole file within four months of 1970.
            unit, name = (1, "seconds") if largest < 1e10 else (1000, "milliseconds")
            findings.note(f"times are read as {name} since 1970.")
            given = cells.drop_null()
            if marks(pc.match_substring_regex(given, _SHORT_COMPACT)).all():
                findings.warn(
                    f"times are read as {name} since 1970, but could all be dates with a year "
                    "of two digits. If they are, write the years in full."
                )
            return parts_of_instant(values / unit) | {"converted": values}
    return split(cells)


def _with_seconds(parts: Parts, fields: Mapping[str, pa.Array], findings: Findings) -> Parts:
    """A clock may end at the minute, and have its seconds in a column of their own."""
    lacking = np.isnan(parts["second"]) & ~np.isnan(parts["minute"])
    if "second" not in fields or not lacking.any():
        return parts
    seconds = parse_numbers(pc.if_else(lacking, fields["second"], None), "second", findings)
    return parts | {"second": np.where(lacking, seconds, parts["second"])}


def _from_part_columns(fields: Mapping[str, pa.Array], split: Split, findings: Findings) -> Parts:
    blank = np.full(len(fields["year"]), np.nan)
    parts = {
        part: parse_numbers(
            fields[part], part, findings, month_number if part == "month" else number
        )
        if part in fields
        else blank
        for part in PARTS
    }
    fraction = parts["year"] % 1
    if (fraction > 0).any():
        if "month" not in fields:
            return _from_decimal_years(parts["year"], fields["year"], findings)
        # ZMAP gives a decimal year beside the month; late on 31 December it may be rounded up.
        parts["year"] = np.floor(parts["year"]) - ((parts["month"] == 12) & (fraction < 0.01))
    if "time" in fields and "hour" not in fields:
        text = join_date_and_clock(pa.repeat("2000-01-01", len(blank)), fields["time"])
        clock = split(text)
        clock = _with_seconds(clock, fields, findings)
        parts |= {key: values for key, values in clock.items() if key not in PARTS[:3]}
    return parts


def _reported_parts(
    fields: Mapping[str, pa.Array], split: Split, findings: Findings
) -> tuple[Parts, list[pa.Array]]:
    """The parts as written, and the columns that they were written in."""
    if "epoch_ms" in fields:
        values = parse_numbers(fields["epoch_ms"], "time", findings)
        values = refuse(values, np.abs(values) > 2e14, "time", "is out of range", findings)
        return parts_of_instant(values / 1000) | {"converted": values}, [fields["epoch_ms"]]
    if "year" in fields and ("day" in fields or not {"time", "date"} & fields.keys()):
        return _from_part_columns(fields, split, findings), [
            fields[p] for p in PARTS if p in fields
        ]
    if "date" in fields and "time" in fields:
        text = join_date_and_clock(fields["date"], fields["time"])
        return _with_seconds(split(text), fields, findings), [text]
    text = fields["time"] if "time" in fields else fields["date"]
    parts = _from_one_column(text, split, findings)
    if "time" not in fields:
        parts |= {p: parse_numbers(fields[p], p, findings) for p in PARTS[3:] if p in fields}
    return _with_seconds(parts, fields, findings) if "time" in fields else parts, [text]


def _checked(parts: Parts, findings: Findings) -> Parts:
    year = parts["year"]
    findings.reject(np.isnan(year), lambda _: "the time is missing")
    checked = {"year": refuse(year, np.abs(year) > 9999, "year", "is out of range", findings)}
    decimal_minute = (parts["minute"] % 1 > 0) & np.isnan(parts["second"])
    parts = parts | {
        "second": np.where(decimal_minute, np.round(parts["minute"] % 1 * 60, 3), parts["second"]),
        "minute": np.where(decimal_minute, np.floor(parts["minute"]), parts["minute"]),
    }
    for part, limit in _LIMITS.items():
        values = parts[part]
        bad = (values < 0) | (values > limit) | ((values % 1 > 0) & (part != "second"))
        checked[part] = refuse(values, bad, part, "is impossible", findings)
    for part in ("month", "day"):
        checked[part] = np.where(checked[part] == 0, np.nan, checked[part])
    undated = np.isnan(checked["month"] + checked["day"])
    for part in PARTS[3:]:
        checked[part] = np.where(undated & (checked[part] == 0), np.nan, checked[part])
    return checked


def _check_centuries(parts: Parts, written: pa.Array, findings: Findings) -> None:
    """Refuse or warn of years below 100, which may be modern years written with two digits.

    Such a year passes as ancient only if the file has other years before 1800, and its time has no
    seconds.
    """
    year = parts["year"]
    short = (year >= 0) & (year < 100)
    if not short.any():
        return
    short &= ~marks(pc.match_substring_regex(written, r"(^|[-/. ])0\d\d\d?($|\D)"))
    cause = "has two digits, so its century is not known"
    if short.any() and short.sum() == np.isfinite(year).sum():
        row = int(np.argmax(short))
        message = f"the year {year[row]:02.0f} {cause}. {FULL_YEARS}."
        raise InputError(findings.path, message, int(findings.lines[row]))
    is_timed = (parts["second"] > 0) & ("precision" not in parts)
    findings.reject(
        short & is_timed, lambda row: f"the year {year[row]:02.0f} {cause}. {FULL_YEARS}"
    )
    if not (~short & (year < 1800)).any():
        what = f"a year of two digits among modern ones is read as ancient. {FULL_YEARS}"
        findings.count(short & ~is_timed, what, "caution", "warning")


def _position_in(words: tuple[str, ...], cells: pa.Array, name: str, findings: Findings) -> Numbers:
    def position(text: str) -> float:
        if text.lower() not in words:
            raise ValueError(f"is not one of {', '.join(words)}")
        return words.index(text.lower())

    return convert_each(cells, position, name, findings)


def _calendar(parts: Parts, stated: Numbers, findings: Findings) -> NDArray[np.bool_]:
    """Whether each date is Julian: if stated, before the reform, or on a Julian-only leap day."""
    year, month, day = _whole(parts["year"]), _whole(parts["month"], 1), _whole(parts["day"], 1)
    early = year * 10_000 + month * 100 + day < 15821015
    leap_day = (month == 2) & (day == 29) & np.isin(year, (1700, 1800, 1900))
    julian = np.where(np.isnan(stated), early | leap_day, stated == 1)
    findings.count(leap_day & np.isnan(stated), "29 February of a century year is taken as Julian")
    days = calendars.days_from_date(year, month, day, julian)
    findings.reject(
        calendars.date_from_days(days, julian)[2] != day,
        lambda row: f"the date {year[row]}-{month[row]:02}-{day[row]:02} does not exist",
    )
    return julian


def _drop_padding(parts: Parts, precision: Numbers) -> None:
    """Blank the 1 January and 00:00 that a format needed beyond the stated precision."""
    padded = ~np.isnan(precision)
    for position in range(SECOND, YEAR, -1):
        values, filler = parts[PARTS[position]], int(position <= DAY)
        padded &= (precision < position) & (np.isnan(values) | (values == filler))
        parts[PARTS[position]] = np.where(padded, np.nan, values)


def _padded_precision(parts: Parts) -> Numbers:
    """For a format that writes 1 January 00:00:00 for what is not known: how much is known."""
    precision = np.full(len(parts["year"]), np.nan)
    padded = np.ones(len(precision), bool)
    for position in range(SECOND, YEAR, -1):
        padded &= parts[PARTS[position]] == int(position <= DAY)
        precision[padded] = position - 1
    # From 1900 on, these catalogues have no excess of events on the 1st, so that day is real.
    precision = np.where(parts["year"] >= 1900, np.maximum(precision, DAY), precision)
    # From 1964 on, minute 0 is real too: one instrumental time in sixty has it by chance.
    return np.where((precision == HOUR) & (parts["year"] >= 1964), MINUTE, precision)


def _span_s(parts: Parts, known: NDArray[np.int64], julian: NDArray[np.bool_]) -> Parts:
    """The start and the length of the unit of time that the known parts name."""
    year = _whole(parts["year"])
    month = np.where(known >= MONTH, _whole(parts["month"], 1), 1)
    day = np.where(known >= DAY, _whole(parts["day"], 1), 1)
    first = calendars.days_from_date(year, month, day, julian)
    after = calendars.days_from_date(year + (known == YEAR), month + (known == MONTH), day, julian)
    start = first * float(SECONDS_PER_DAY)
    for position, seconds in ((HOUR, 3600), (MINUTE, 60), (SECOND, 1)):
        start += np.where(known >= position, parts[PARTS[position]] * seconds, 0)
    fixed = np.array([0, 0, SECONDS_PER_DAY, 3600, 60, 0])[known]
    return {"start": start, "length": (after - first) * float(SECONDS_PER_DAY) + fixed}


def parse_times(
    fields: Mapping[str, pa.Array],
    date_order: str | None,
    findings: Findings,
    pads: bool = False,
    zone: str | None = None,
) -> dict[str, pa.Array]:
    """The time columns in UTC, with `reported_time` wherever that changed what was written."""
    split = partial(split_times, date_order=date_order, findings=findings, has_zone=bool(zone))
    reported, written = _reported_parts(fields, split, findings)
    if not fields.keys() & {"calendar", "time_precision"}:
        _check_centuries(reported, written[0], findings)
    parts = _checked(reported, findings)
    blank = np.full(len(parts["year"]), np.nan)
    stated = {
        name: _position_in(words, fields[name], name, findings) if name in fields else blank
        for name, words in (("calendar", _CALENDARS), ("time_precision", PARTS))
    }
    if pads:
        stated["time_precision"] = _padded_precision(parts)
        padded = stated["time_precision"] < DAY
        findings.count(padded, "the 1st at 00:00 is this format's padding, and the day is blank")
    _drop_padding(parts, stated["time_precision"])
    julian = _calendar(parts, stated["calendar"], findings)
    known = np.cumprod([~np.isnan(parts[part]) for part in PARTS[1:]], axis=0).sum(axis=0)
    span = _span_s(parts, known, julian)

    offset_s = np.nan_to_num(reported.get("offset", blank)) * 60
    if zone and "converted" not in reported:
        is_local = np.isnan(reported.get("offset", blank)) & (known >= HOUR)
        first, second = zones.local_offsets_s(zone, np.nan_to_num(span["start"])).T
        offset_s = np.where(is_local, first, offset_s)
        twice = is_local & (first != second)
        what = "the clocks changed in this hour; the earlier offset is taken"
        findings.count(twice, f"{what}. Write its offset after the time", "caution", "warning")
    overflows = (known >= HOUR) & (
        (parts["hour"] >= 24) | (parts["minute"] >= 60) | (parts["second"] >= 60)
    )
    findings.count(overflows, "hour 24, minute 60 or second 60 carried into the next unit")
    findings.count(offset_s != 0, "time with an offset converted to UTC")
    moved = overflows | (offset_s != 0)
    start = span["start"] - offset_s
    if moved.any():
        carried = parts_of_instant(start, julian) | {
            "second": np.round((parts["second"] - offset_s) % 60, 6)
        }
        for position, part in enumerate(PARTS):
            parts[part] = np.where(moved & (known >= position), carried[part], parts[part])
    for part in PARTS[3:]:
        # An hour without a day is kept as written, unless it is out of range.
        parts[part] = np.where(parts[part] >= (24 if part == "hour" else 60), np.nan, parts[part])

    precision = np.fmin(np.fmin(known, reported.get("precision", blank)), stated["time_precision"])
    changed = moved | ("converted" in reported) | ("precision" in reported)
    changed |= pads & (stated["time_precision"] < MINUTE)
    as_written = fields.get("reported_time", pa.nulls(len(blank), pa.string()))
    if changed.any():
        text = pc.binary_join_element_wise(*(cells.fill_null("") for cells in written), " ")
        as_written = pc.if_else(changed, pc.utf8_trim_whitespace(text), as_written)
    return {
        **{p: pa.array(_whole(parts[p]), mask=np.isnan(parts[p])) for p in PARTS[:SECOND]},
        "second": pa.array(parts["second"], from_pandas=True),
        "time_precision": pa.array(PARTS).take(_whole(precision)),
        "calendar": pa.array(_CALENDARS).take(julian.astype(np.int8)),
        "time_s": pa.array(np.round(start + span["length"] / 2, 3)),
        "reported_time": as_written,
    }

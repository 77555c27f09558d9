"""Dates and times written as text, split into their parts."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from potres.errors import InputError
from potres.tables import zones
from potres.tables.findings import Findings
from potres.tables.values import BLANK_WORDS, Numbers, all_numbers, convert_each, marks, number

PARTS = ("year", "month", "day", "hour", "minute", "second")

_USUAL = r"^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d+)?Z?$"
_ANY = (
    r"(?i)^(?P<year>-\d{1,4}|\d{3,4})(?:[-/.](?P<month>\d{1,2})(?:[-/.](?P<day>\d{1,2})\.?)?)?"
    r"(?:(?:T|_|,?\s+)(?P<hour>\d{1,2})"
    r"(?::\s?(?P<minute>\d{1,2}(?:[.,]\d+)?)(?::\s?(?P<second>\d{1,2}(?:[.,]\d*)?))?)?"
    r"\s*(?P<half>[AP]M)?\s*(?:Z|UTC|GMT)?\s*(?P<offset>[-+]\d{1,2}(?::?\d\d)?)?|\s*(?:Z|UTC))?$"
)
_YEAR_LAST = r"^(?P<first>\d{1,2})[-/.] ?(?P<second>\d{1,2})[-/.] ?(?P<year>\d{3,4})\.?"
_REWRITES = (
    (r"^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)", r"\1-\2-\3 \4\5"),
    (r"^(\d{4})(\d\d)(\d\d)($|[T _])", r"\1-\2-\3\4"),
    (r"([T _])(\d\d?)(\d\d)(\d\d)($|[.,Z+ ])", r"\1\2:\3:\4\5"),
    (r"(-\d\d[T _])(\d\d)(\d\d)($|Z)", r"\1\2:\3\4"),
    (r"([T _]\d\d?)\.(\d\d)\.(\d\d)", r"\1:\2:\3"),
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def month_number(text: str) -> float:
    name = text[:3].lower()
    return _MONTHS.index(name) + 1 if name in _MONTHS else number(text)


def _without_month_names(cells: pa.Array) -> pa.Array:
    if not marks(pc.match_substring_regex(cells, "(?i)" + "|".join(_MONTHS))).any():
        return cells
    cells = pc.replace_substring_regex(cells, r"(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +", "")
    for month, name in enumerate(_MONTHS, 1):
        word, day = rf"{name}[a-z]*\.?", r"(\d{1,2})(?:st|nd|rd|th|\.)?"
        for pattern, replacement in (
            (rf"{day}[- /]?{word},?[- /]?(\d{{3,4}})", rf"\2-{month}-\1"),
            (rf"{word} {day},? (\d{{3,4}})", rf"\2-{month}-\1"),
            (rf"(\d{{3,4}})[- /]{word}[- /]{day}", rf"\1-{month}-\2"),
            (rf"{word} (\d{{4}})$", rf"\1-{month}"),
        ):
            cells = pc.replace_substring_regex(cells, f"(?i)^{pattern}", replacement)
    return cells


def _year_first(cells: pa.Array, date_order: str | None, findings: Findings) -> pa.Array:
    """Reorder 17/12/1905 and 12/17/1905, if the option or the file shows which it is."""
    found = pc.extract_regex(cells, _YEAR_LAST)
    if found.null_count == len(found):
        return cells
    first, second, _ = (
        part.cast(pa.float64()).to_numpy(zero_copy_only=False) for part in found.flatten()
    )
    if date_order is None:
        day_first, month_first = (first > 12).any(), (second > 12).any()
        unclear = np.abs(first - second) > 0
        if day_first == month_first and (unclear.any() or day_first):
            row = int(np.argmax(second > 12 if day_first else unclear))
            problem = "mixes both orders" if day_first else "does not show the order"
            cause = (
                f"the date {cells[row].as_py()!r} may have the day or the month first, and the "
                f"file {problem}. Give --date-order dmy or --date-order mdy."
            )
            raise InputError(findings.path, cause, int(findings.lines[row]))
        date_order = "mdy" if month_first else "dmy"
    replacement = r"\3-\2-\1" if date_order == "dmy" else r"\3-\1-\2"
    return pc.replace_substring_regex(cells, _YEAR_LAST, replacement)


def _filled(cells: pa.Array) -> pa.Array:
    return pc.if_else(pc.equal(cells, ""), pa.scalar(None, pa.string()), cells)


def _numbers(cells: pa.Array) -> Numbers:
    values = all_numbers(_filled(cells))
    assert values is not None, "the pattern admits only numbers"
    return values


def join_date_and_clock(date: pa.Array, clock: pa.Array) -> pa.Array:
    """One column of text from a date column and a time-of-day column."""
    no_clock = pc.is_in(pc.utf8_lower(clock), pa.array(sorted(BLANK_WORDS)))
    clock = pc.if_else(no_clock, pa.scalar(None, pa.string()), clock)
    # Spreadsheets give a date the time 00:00, and a time the date of their day zero.
    day = pc.replace_substring_regex(date, r"[T ]00:00(:00(\.0+)?)?Z?$", "")
    clock = pc.replace_substring_regex(clock, r"^(1899-12-3[01]|1900-01-01)[T ]", "")
    whole = pc.match_substring_regex(clock, r"^-?\d+[-/.]\d+[-/.]\d+[T ]")
    joined = pc.if_else(whole, clock, pc.binary_join_element_wise(day, clock, " "))
    return pc.coalesce(joined, day)


def _without_zone_names(cells: pa.Array, has_zone: bool, findings: Findings) -> pa.Array:
    """A name that has one meaning becomes its offset. Any other needs the user's zone."""
    found = pc.extract_regex(
        cells, r"\d:[\d:.,]+(?: ?[AP]M)? ?\(?(?P<name>[A-Z]{2,5})\)?$"
    ).flatten()[0]
    for name in set(found.drop_null().unique().to_pylist()) - {"AM", "PM", "UTC", "GMT"}:
        minutes = round(60 * zones.OFFSETS_H.get(name, 0))
        offset = f"{'-' if minutes < 0 else '+'}{abs(minutes) // 60:02}:{abs(minutes) % 60:02}"
        if name not in zones.OFFSETS_H and not has_zone:
            line = int(findings.lines[marks(pc.equal(found, name))][0])
            cause = f"the time zone {name} is not known, or has several meanings. {zones.ADVICE}"
            raise InputError(findings.path, cause, line)
        known = offset if name in zones.OFFSETS_H else ""
        cells = pc.replace_substring_regex(cells, rf"([\dM]) ?\(?{name}\)?$", rf"\1{known}")
    return cells


def split_times(
    cells: pa.Array, date_order: str | None, findings: Findings, has_zone: bool = False
) -> dict[str, Numbers]:
    """The six parts of each time, and its `offset` from UTC in minutes. Missing parts are NaN."""
    if marks(pc.match_substring_regex(cells, _USUAL)).all():
        # Slicing is several times as quick as the general pattern.
        spans = ((0, 4), (5, 7), (8, 10), (11, 13), (14, 16), (17, 64))
        bare = pc.ascii_rtrim(cells, "Z").cast(pa.binary())
        slices = (pc.binary_slice(bare, *span).cast(pa.string()) for span in spans)
        offset = np.where(marks(pc.ends_with(cells, "Z")), 0, np.nan)
        return dict(zip(PARTS, map(_numbers, slices), strict=True)) | {"offset": offset}
    text = pc.replace_substring_regex(cells, r"[\x{a0}\x{202f}]", " ")
    text = _without_zone_names(text, has_zone, findings)
    text = _year_first(_without_month_names(text), date_order, findings)
    for pattern, replacement in _REWRITES:
        text = pc.replace_substring_regex(text, pattern, replacement)
    found = pc.extract_regex(text, _ANY)
    findings.reject(
        marks(pc.and_(found.is_null(), cells.is_valid())),
        lambda row: f"the time {cells[row].as_py()[:60]!r} is not like 1905-12-17 22:16:37",
    )
    groups = dict(zip(found.type.names, found.flatten(), strict=True))
    parts = {part: _numbers(groups[part]) for part in PARTS}
    half = pc.ascii_upper(groups["half"])
    afternoon, morning = marks(pc.equal(half, "PM")), marks(pc.equal(half, "AM"))
    parts["hour"] = np.where(
        afternoon | morning, parts["hour"] % 12 + 12 * afternoon, parts["hour"]
    )
    parts["offset"] = convert_each(
        _filled(groups["offset"]), zones.offset_minutes, "time", findings
    )
    in_utc = marks(pc.match_substring_regex(text, "(?i)(Z|UTC|GMT)$"))
    return parts | {"offset": np.where(in_utc, 0, parts["offset"])}

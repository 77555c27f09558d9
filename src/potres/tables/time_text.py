"""Dates and times written as text, split into their parts."""

import re
from collections.abc import Iterable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from potres.errors import InputError
from potres.tables import zones
from potres.tables.findings import Findings
from potres.tables.values import (
    BLANK_WORDS,
    Numbers,
    all_numbers,
    convert_each,
    holds_any,
    marks,
    number,
)

PARTS = ("year", "month", "day", "hour", "minute", "second")

_USUAL = r"^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d+)?Z?$"
_ANY = (
    r"(?i)^(?P<year>-\d{1,4}|\d{3,4})(?:[-/.](?P<month>\d{1,2})(?:[-/.](?P<day>\d{1,2})\.?)?)?"
    r"(?:(?:T|_|,?\s+)(?P<hour>\d{1,2})"
    r"(?::\s?(?P<minute>\d{1,2}(?:[.,]\d+)?)(?::\s?(?P<second>\d{1,2}(?:[.,]\d*)?))?)?"
    r"\s*(?P<half>[AP]M)?\s*(?:Z|UTC|GMT)?\s*(?P<offset>[-+]\d{1,2}(?::?\d\d)?)?|\s*(?:Z|UTC))?$"
)
_YEAR_LAST = r"^(?P<first>\d{1,2})[-/.] ?(?P<second>\d{1,2})[-/.] ?(?P<year>\d{3,4})\.?"
# A date with separators and a clock with colons, which need no rewriting.
_PLAIN = r"^\d{1,4}[-/.]\d\d?[-/.]\d{1,4}([T ]\d\d?:\d\d(:\d\d?(\.\d+)?)?Z?)?$"
_DATE = r"^(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d{8})"
_REWRITES = (
    (r"^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)", r"\1-\2-\3 \4\5"),
    (r"^(\d{4})(\d\d)(\d\d)($|[T _])", r"\1-\2-\3\4"),
    (r"([T _])(\d\d?)(\d\d)(\d\d)($|[.,Z+ ])", r"\1\2:\3:\4\5"),
    (r"(-\d\d[T _])(\d\d)(\d\d)($|Z)", r"\1\2:\3\4"),
    (r"([T _]\d\d?)\.(\d\d)\.(\d\d)", r"\1:\2:\3"),
)
# Times whose parts are separated by blanks, dashes or letters. They are rare, so the rewrites run
# only if this pattern finds one.
_LOOSE = r"^\d+[ :_]+\d+[ :_]+\d+(?:$|[^\d.])|\d[-_ T]\d\d?(?: +|[-_.]| ?h ?)\d|^(\d+\.){5}"
_LOOSE_REWRITES = (
    (r"^(\d{4})[ :_]+(\d\d?)[ :_]+(\d\d?)($|\D)", r"\1-\2-\3\4"),
    (r"^(\d\d?) +(\d\d?) +(\d{4})($|\D)", r"\1/\2/\3\4"),
    (rf"{_DATE}[-_.: T]+(\d\d?)(?: +|[-_.])(\d\d?)(?: +|[-_.])(\d\d?)($|[.,Z ])", r"\1 \2:\3:\4\5"),
    (rf"{_DATE}[ T]+(\d\d?) +(\d\d?)$", r"\1 \2:\3"),
    (r"(\d) ?h ?(\d\d?) ?(?:min|mn|m) ?([\d.,]+) ?s?", r"\1:\2:\3"),
    (r"(\d) ?h ?(\d\d?) ?(?:min|mn|m)?", r"\1:\2"),
)
_BARE_CLOCK = (
    r"^(?P<date>\d{3,4}[-/.]\d\d?[-/.]\d\d?\.?|\d{8})[T _]+"
    r"(?P<digits>\d{1,9})(?P<fraction>[.,]\d*)?$"
)
_SHORT_YEAR = r"\d\d?[-/. ]+(\d\d?|[A-Za-z]{3,9})[-/. ]+\d\d?($|\D)|\d{6}($|[ T_])"
FULL_YEARS = "Write the years in full, as 1998, or as 0098 for the first century"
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
                f"file {problem}. Which is it? Give {findings.hint('--date-order', 'dmy')} or "
                f"{findings.hint('--date-order', 'mdy')}."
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
    clock = pc.if_else(pc.equal(day, clock).fill_null(False), pa.scalar(None, pa.string()), clock)
    bare = pc.replace_substring_regex(clock, r"^(1899-12-3[01]|1900-01-01)[T ]", "")
    # If the date has its own time of day, 1899-12-30 or 1900-01-01 is a real date, and is kept.
    clock = pc.if_else(pc.match_substring(day, ":").fill_null(False), clock, bare)
    whole = pc.match_substring_regex(clock, r"^-?\d+[-/.]\d+[-/.]\d+[T ]")
    joined = pc.if_else(whole, clock, pc.binary_join_element_wise(day, clock, " "))
    return pc.coalesce(joined, day)


def _without_zone_names(cells: pa.Array, has_zone: bool, findings: Findings) -> pa.Array:
    """Replace zone names such as CEST by offsets. An unknown or ambiguous one needs --timezone."""
    found = pc.extract_regex(
        cells, r"\d:[\d:.,]+(?: ?[AP]M)? ?\(?(?P<name>[A-Z]{2,5})\)?$"
    ).flatten()[0]
    for name in set(found.drop_null().unique().to_pylist()) - {"AM", "PM", "UTC", "GMT"}:
        minutes = round(60 * zones.OFFSETS_H.get(name, 0))
        offset = f"{'-' if minutes < 0 else '+'}{abs(minutes) // 60:02}:{abs(minutes) % 60:02}"
        if name not in zones.OFFSETS_H and not has_zone:
            line = int(findings.lines[marks(pc.equal(found, name))][0])
            advice = zones.advice(findings.hint)
            cause = f"the time zone {name} is not known, or has several meanings. {advice}"
            raise InputError(findings.path, cause, line)
        known = offset if name in zones.OFFSETS_H else ""
        cells = pc.replace_substring_regex(cells, rf"([\dM]) ?\(?{name}\)?$", rf"\1{known}")
    return cells


def _with_leading_zeros(cells: pa.Array, findings: Findings) -> pa.Array:
    """Restore the leading zeros of times of day that were stored as numbers.

    The longest value in the column sets the form: hhmm, hhmmss, or hhmmss with hundredths or
    thousandths.
    """
    if not marks(pc.match_substring_regex(cells, r"[T _]\d{3,9}([.,]\d*)?$")).any():
        return cells
    date, digits, fraction = pc.extract_regex(cells, _BARE_CLOCK).flatten()
    lengths = pc.utf8_length(digits).fill_null(0).to_numpy()
    has_fraction = marks(pc.not_equal(fraction, ""))
    width = (0, 0, 0, 4, 4, 6, 6, 8, 8, 9)[lengths.max()]
    if not width or (width != 6 and has_fraction.any()):
        return cells
    is_bare = lengths > 0
    if (marks(pc.starts_with(digits, "0")) & (lengths == 4)).any() and width > 4:
        # No zeros were lost, so the shorter clocks lack their seconds.
        is_bare &= lengths > 4
    findings.count(is_bare & (lengths < width), "a clock had lost its leading zeros")
    early = is_bare & (lengths <= width - 2)
    if early.sum() > max(5, is_bare.sum() / 3):
        cause = "many clocks are read as in the first hour of the day. If they are not, add colons"
        findings.count(early, cause, "caution", "warning")
    clock = pc.utf8_lpad(digits, width, "0")
    clock = pc.replace_substring_regex(clock, r"^(\d\d)(\d\d)(\d\d)(\d*)$", r"\1:\2:\3.\4")
    clock = pc.replace_substring_regex(pc.utf8_rtrim(clock, "."), r"^(\d\d)(\d\d)$", r"\1:\2")
    joined = pc.binary_join_element_wise(date, " ", clock, fraction, "")
    return pc.if_else(is_bare, joined, cells)


def _rewritten(cells: pa.Array, rewrites: Iterable[tuple[str, str]]) -> pa.Array:
    for pattern, replacement in rewrites:
        cells = pc.replace_substring_regex(cells, pattern, replacement)
    return cells


def _unreadable(text: str) -> str:
    cause = f"the time {text[:60]!r} is not like 1905-12-17 22:16:37"
    if re.match(_SHORT_YEAR, text):
        return (
            f"{cause}. A year of two digits shows neither its century nor its place. {FULL_YEARS}"
        )
    return cause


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
    text = cells
    if holds_any(cells, b"\xa0\xaf"):
        text = pc.replace_substring_regex(cells, r"[\x{a0}\x{202f}]", " ")
    text = _without_zone_names(text, has_zone, findings)
    text = _without_month_names(text)
    is_plain = marks(pc.match_substring_regex(text, _PLAIN)).sum() == len(text) - text.null_count
    if not is_plain and marks(pc.match_substring_regex(text, _LOOSE)).any():
        text = _rewritten(text, _LOOSE_REWRITES)
    text = _year_first(text, date_order, findings)
    if not is_plain:
        text = _rewritten(_with_leading_zeros(text, findings), _REWRITES)
    found = pc.extract_regex(text, _ANY)
    findings.reject(
        marks(pc.and_(found.is_null(), cells.is_valid())),
        lambda row: _unreadable(cells[row].as_py()),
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

"""Telling the earthquakes of one table of points apart by its dates."""

from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from potres.errors import InputError
from potres.formats.event_rows import time_text
from potres.tables.columns import Columns
from potres.tables.findings import Findings
from potres.tables.headers import is_local_time
from potres.tables.time_text import PARTS
from potres.tables.times import parse_times

_FIELDS = ("date", "time", *PARTS)
# Reports and field visits may follow an earthquake by this much.
_APART_S = 30 * 86400
_LEAST_POINTS, _LEAST_SHARE = 3, 0.1
_LEAST_REPORT_TIMES, _BETWEEN_REPORTS_S = 5, 900


def _parsed(
    cells: dict[str, pa.Array], columns: Columns, findings: Findings
) -> list[dict[str, Any]]:
    options = columns.options
    rows = pa.table(parse_times(cells, options.date_order, findings, zone=options.timezone))
    if options.timezone is None and any(is_local_time(columns.header(name)) for name in cells):
        findings.note("the times are local, so only their dates are kept. See --timezone.")
        return [row | {"hour": None} for row in rows.to_pylist()]
    return rows.to_pylist()


def _moments(columns: Columns) -> pd.DataFrame:
    """Each row's `date` and `time_s`, and a `label`, which even an unreadable date has."""
    cells = {name: columns.cells[name] for name in _FIELDS if name in columns}
    written = pc.binary_join_element_wise(*(each.fill_null("") for each in cells.values()), " ")
    texts, first, rows = np.unique(written.to_pandas(), return_index=True, return_inverse=True)
    # Points can do without a date, so none of them is refused for it.
    with columns.findings.for_rows(first).optional() as findings:
        try:
            parsed = _parsed({n: each.take(first) for n, each in cells.items()}, columns, findings)
        except InputError as error:
            findings.note(f"the dates only tell earthquakes apart: {error.cause}")
            parsed = [{"year": None}] * len(first)
    moments: list[tuple[str | None, str | None, float]] = []
    for text, line, row in zip(texts, findings.lines, parsed, strict=True):
        if row["year"] is None or line in findings.bad_lines:
            is_like_date = sum(map(str.isdigit, text)) >= 3
            moments.append((text.strip() if is_like_date else None, None, np.nan))
        else:
            moments.append((time_text(row), time_text(row), row["time_s"]))
    return pd.DataFrame(moments, columns=["label", "date", "time_s"]).take(rows)


def _are_report_times(moments: pd.DataFrame) -> bool:
    """An earthquake's time is shared by its points; reports each have their own."""
    counts = moments["label"].value_counts()
    if len(counts) < _LEAST_REPORT_TIMES:
        return False
    gaps = np.diff(np.sort(moments["time_s"].unique()))
    is_crowded = len(gaps) > 0 and np.median(gaps) <= _BETWEEN_REPORTS_S
    return bool(is_crowded or counts[counts >= _LEAST_POINTS].sum() < len(moments) / 2)


def _spells(moments: pd.DataFrame) -> list[pd.DataFrame]:
    """The rows with a label, in runs without a long pause."""
    moments = moments.dropna(subset="label").sort_values(["time_s", "label"])
    runs = (moments["time_s"].diff() > _APART_S).cumsum().where(moments["time_s"].notna(), -1)
    return [rows for _, rows in moments.groupby(runs)]


def _is_slip(small: pd.DataFrame, large: pd.DataFrame) -> bool:
    """Whether a few rows have the month and day of many, in another year."""
    one, other = (str(rows["date"].iloc[0]) for rows in (small, large))
    is_same_day = len(one) >= 10 and one[4:] == other[4:]
    return is_same_day and len(small) < _LEAST_SHARE * len(large)


def _mark(findings: Findings, parts: list[pd.DataFrame], what: str, **how: Any) -> None:
    rows = np.isin(np.arange(len(findings.lines)), [n for part in parts for n in part.index])
    findings.count(rows, what, **how)


def _without_id(moments: pd.DataFrame, columns: Columns) -> list[pd.DataFrame]:
    findings, parts, close = columns.findings, [], []
    for spell in _spells(moments):
        if _are_report_times(spell):
            days = spell["date"].dropna().str.partition("T")
            day = days.iloc[0, 0] if len(days) else None
            parts.append(spell.assign(date=day, label=day or spell["label"].iloc[0]))
            findings.note("the times are taken as those of the reports, not of the earthquakes.")
        else:
            own = [rows for _, rows in spell.groupby("label")]
            parts += own
            close += own[1:] if spell["time_s"].notna().all() else []
    largest = max(parts, key=len)
    slips = [part for part in parts if _is_slip(part, largest)]
    what = f"point with the day of {largest['label'].iloc[0]} in another year left out. Mend it."
    _mark(findings, slips, what, kind="left_out", level="warning")
    header = next(columns.header(name) for name in _FIELDS if name in columns)
    what = (
        "dates within a month are taken as those of different earthquakes. If they are those of "
        f"the reports, give {columns.options.hint('--map', f'{header}=ignore')}."
    )
    _mark(findings, close, what, kind="caution", level="warning")
    return [part for part in parts if not _is_slip(part, largest)]


def _under_one_id(moments: pd.DataFrame, findings: Findings) -> list[pd.DataFrame]:
    """An id is one earthquake, unless many of its points are dated over a month from the rest."""
    least = max(_LEAST_POINTS, _LEAST_SHARE * len(moments))
    first, *others = sorted(_spells(moments), key=len, reverse=True)
    apart = [spell for spell in others if len(spell) >= least]
    what = "one event id has dates far apart, which are taken as different earthquakes. Check them."
    _mark(findings, apart, what, kind="caution", level="warning")
    counts = first["label"].value_counts()
    if not _are_report_times(first):
        rivals = first[first["label"].isin(counts.index[1:][counts.iloc[1:] >= least])]
        what = "one event id has several dates. If they are of several shocks, give each its id."
        _mark(findings, [rivals], what, kind="caution", level="warning")
    rest = moments.drop([n for spell in apart for n in spell.index])
    _mark(
        findings,
        [spell for spell in others if len(spell) < least],
        "point with another date than the rest of its event id kept",
    )
    parts = []
    for rows, spell in [(rest, first), *zip(apart, apart, strict=True)]:
        usual = spell[spell["label"] == spell["label"].value_counts().index[0]].iloc[0]
        if _are_report_times(spell) and pd.notna(usual["date"]):
            usual = pd.Series(spell["date"].iloc[0].partition("T")[0], ["label", "date"])
        parts.append(rows.assign(label=usual["label"], date=usual["date"]))
    return parts


def _filled_down(moments: pd.DataFrame, findings: Findings) -> pd.DataFrame:
    """A sheet may give a date once, at the head of its points."""
    given = moments["label"].notna()
    if given.iloc[0] and given.mean() <= 0.5 and moments["label"].dropna().is_unique:
        findings.count(~given.to_numpy(), "blank date taken from the row above")
        return moments.take(np.flatnonzero(given)[given.cumsum() - 1]).reset_index(drop=True)
    return moments


def dated(
    columns: Columns, ids: pd.Series, *, has_ids: bool
) -> tuple[pd.Series, pd.Series | None, dict[str, set[str]]]:
    """Each row's event id and date, and the events that each remark on the dates concerns.

    The id is blank where a row is of no known earthquake. Without ids of its own, a table of
    several dates has them as its ids.
    """
    concerned: dict[str, set[str]] = {}
    if not ({"date", "time", "year"} & columns.cells.keys() and len(ids)):
        return ids, None, concerned
    findings, moments = columns.findings, _moments(columns).reset_index(drop=True)
    moments = moments if has_ids else _filled_down(moments, findings)
    by_id = moments.groupby(ids)
    result = pd.DataFrame({"event_id": ids, "date": by_id["date"].transform("first").astype("str")})
    for event_id in by_id["label"].nunique().loc[lambda counts: counts > 1].index:
        own, earlier = by_id.get_group(event_id), len(findings.notes)
        parts = _under_one_id(own, findings) if has_ids else _without_id(own, columns)
        undated = own.index[own["label"].isna()]
        if not has_ids:
            result.loc[own.index, "event_id"] = None
            if len(parts) == 1:
                result.loc[undated, ["event_id", "date"]] = [event_id, parts[0]["date"].iloc[0]]
            else:
                findings.note(f"its dates tell {len(parts)} earthquakes apart.", "repair")
                what = "point without a date, among several earthquakes, left out. Give it one."
                _mark(findings, [own.loc[undated]], what, kind="left_out", level="warning")
        for number, part in enumerate(parts):
            name = part["label"].iloc[0]
            if len(parts) == 1 or (has_ids and number == 0):
                name = event_id
            elif has_ids:
                name = f"{event_id}/{name}"
            result.loc[part.index, ["event_id", "date"]] = [name, part["date"].iloc[0]]
        names = set(result.loc[own.index, "event_id"].dropna())
        concerned |= dict.fromkeys(findings.notes[earlier:], names)
    return result["event_id"], result["date"], concerned

"""What a failed expectation of the release gate means: which rows fail, and what to do."""

import os
from dataclasses import dataclass
from pathlib import Path
from textwrap import indent
from typing import Any

import pandas as pd

from potres.database import identifier, literal
from potres.validation.presence import FOUND

_MEASURES = {
    "table_row_count": "the number of rows",
    "column_median": "the median of {column}",
    "column_mean": "the mean of {column}",
    "column_max": "the largest {column}",
    "column_min": "the smallest {column}",
    "column_unique_value_count": "the number of different values of {column}",
    "column_proportion_of_non_null_values": "the share of rows with a value of {column}",
}
# By table, and by column where the expectation has one.
_REMEDIES = {
    ("catalogue", "is_extrapolated"): (
        "These events take their Mw from a relation beyond the magnitudes that it was fitted to. "
        "Leave them out by raising min_mw in params.yaml, or fit the relation to smaller events."
    ),
    ("catalogue", "mw"): "Look for a source whose magnitudes are misread or wrongly converted.",
    ("catalogue", "year"): "Look for a misread date, or a period that the rulebook leaves out.",
    ("catalogue", "mw_sigma"): "Give the relation that converts them a sigma in relations.csv.",
    ("catalogue", None): "The reasons in the table entries say where the events went.",
    ("harmonisation", "meets_target"): (
        "The Mw converted from these strengths is more than 0.1 from that of moment tensors, on "
        "average. Fit a relation for each with `potres calibrate SOURCE --from TYPE`."
    ),
    ("landmarks", "finding"): "`potres explain DATE` shows the entries of each, and which one won.",
    ("decades", "finding"): "The reasons in the table entries say where the events went.",
}
_ROW_NAMES = ("event_id", "entry_id", "check_id")
_MOST_NAMED = 5


@dataclass(frozen=True)
class Failure:
    """`outcome` is Great Expectations' result, as JSON."""

    table: str
    rows: pd.DataFrame
    outcome: dict[str, Any]

    @property
    def rule(self) -> str:
        return str(self.outcome["expectation_config"]["type"])

    @property
    def wanted(self) -> dict[str, Any]:
        given = self.outcome["expectation_config"]["kwargs"]
        return {key: value for key, value in given.items() if key != "batch_id"}


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:,.6g}" if isinstance(value, float) else str(value)


def _listed(values: Any) -> str:
    names = list(map(_text, values))
    more = f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + more


def _range(wanted: dict[str, Any]) -> str:
    low, high = wanted.get("min_value"), wanted.get("max_value")
    if high is None:
        return f"{'more than' if wanted.get('strict_min') else 'at least'} {_text(low)}"
    return f"at most {_text(high)}" if low is None else f"from {_text(low)} to {_text(high)}"


def _row_rule(failure: Failure) -> tuple[str, "pd.Series[bool]", str] | None:
    """For a rule on each row: what it asks, the rows that break it, and their SQL condition."""
    wanted = failure.wanted
    if (column := wanted.get("column", "")) not in failure.rows:
        return None
    values, name, allowed = failure.rows[column], identifier(column), wanted.get("value_set", [])
    words = " or ".join(map(_text, allowed))
    listed = ", ".join(literal(v) if isinstance(v, str) else _text(v) for v in allowed)
    match failure.rule.removeprefix("expect_column_values_"):
        case "to_be_in_set":
            return (
                f"be {words}",
                values.notna() & ~values.isin(allowed),
                f"{name} not in ({listed})",
            )
        case "to_not_be_in_set":
            return f"not be {words}", values.isin(allowed), f"{name} in ({listed})"
        case "to_not_be_null":
            return "be given", values.isna(), f"{name} is null"
    return None


def _which(rows: pd.DataFrame) -> str:
    if {"source", "strength_type", "bias"} <= set(rows):
        return _listed(f"{r.source}'s {r.strength_type} ({r.bias:+.2f})" for r in rows.itertuples())
    name = next((name for name in _ROW_NAMES if name in rows), rows.columns[0])
    if "mw_entry_id" not in rows:
        return _listed(rows[name])
    by_source = rows.groupby(rows["mw_entry_id"].str.partition(":")[0])["mw"]
    spans = by_source.agg(["size", "min", "max"]).sort_values(
        "size", ascending=False, kind="stable"
    )
    return _listed(
        f"{size:,} from {source} (Mw {least:.2f}{f' to {most:.2f}' if most > least else ''})"
        for source, size, least, most in spans.itertuples()
    )


def _finding(failure: Failure, edition: str) -> list[str]:
    wanted, result, table = failure.wanted, failure.outcome["result"], failure.table
    if wanted.get("column") == "finding":
        findings = failure.rows["finding"]
        return [f"Of the {table} that the catalogue must hold:", *findings[findings != FOUND][:10]]
    if row_rule := _row_rule(failure):
        asked, is_broken, condition = row_rule
        rows, share = failure.rows[is_broken], wanted.get("mostly", 1)
        extent = "every row" if share == 1 else f"at least {share:.0%} of the rows"
        query = f"from {table} where {condition}".replace('"', "")
        return [
            f"In the table {table}, {wanted['column']} should {asked} in {extent}, but "
            f"{len(rows):,} of {len(failure.rows):,} rows fail: {_which(rows)}.",
            f'To see them: potres sql --edition {edition} "{query}"',
        ]
    found = result.get("observed_value")
    kind = failure.rule.removeprefix("expect_").removesuffix("_to_be_between")
    if kind in _MEASURES:
        measure = _MEASURES[kind].format(**wanted)
        return [
            f"In the table {table}, {measure} should be {_range(wanted)}, but is {_text(found)}."
        ]
    if "distinct_values" in kind and wanted["column"] in failure.rows:
        present, expected = set(failure.rows[wanted["column"]].dropna()), set(wanted["value_set"])
        if absent := sorted(expected - present):
            return [f"In the table {table}, no row has the {wanted['column']} {_listed(absent)}."]
    # An expectation that the user added.
    if examples := result.get("partial_unexpected_list"):
        found = f"{result['unexpected_count']:,} rows fail, with {_listed(examples)}"
    else:
        found = f"it finds {_listed(found) if isinstance(found, list) else _text(found)}"
    settings = ", ".join(f"{key}: {_text(value)}" for key, value in wanted.items())
    return [f"In the table {table}, {failure.rule} ({settings}) does not hold: {found}."]


def in_words(failures: list[Failure], suite_file: Path, docs: Path) -> str:
    edition = suite_file.stem
    lines = [f"The {edition} edition fails the release gate, its checks of plausibility."]
    for failure in failures:
        first, *rest = _finding(failure, edition)
        rest += filter(None, [_REMEDIES.get((failure.table, failure.wanted.get("column")))])
        lines += [f"- {first}", *(indent(line, "  ") for line in rest)]
    lines += [
        "If the data are as you want them, change that expectation in "
        f"{os.path.relpath(suite_file)}, and build again.",
        "Until then, potres sql, explain, diff and report show the tables with a warning, and no "
        f"release is made. All expectations are in {os.path.relpath(docs / 'index.html')}.",
    ]
    return "\n".join(lines)

"""Comparing the numbers that the papers print with those computed here."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from potres.errors import ValidationError
from potres.project.layout import Edition
from potres.tables.contracted import read_table
from potres.tables.frames import conform
from potres.tables.remarks import collecting
from potres.validation import bulajic2022, grunthal2009, herak2009, herak2021, latecki2021

# Each takes an edition and gives the computed values by check_id.
RECOMPUTERS = (
    grunthal2009.recompute,
    herak2009.recompute,
    herak2021.recompute,
    bulajic2022.recompute,
    latecki2021.recompute,
)
# Pinned values have four decimals.
_PIN_TOLERANCE = 1e-4
# The Europe edition's values come from searches and fits, whose last digits vary with the machine.
_FITTED_DRIFT = 0.1
_OUTCOMES = {
    "reproduced": "Reproduced",
    "circular": "Circular",
    "differs": "Differ",
    "not_checkable": "No data",
}


def _problem(row: Any, computed: float | None, drift: float) -> str | None:
    if row.status != "reproduced" and pd.isna(row.explanation):
        return "needs an explanation"
    if row.status == "not_checkable":
        return None if computed is None else "is computed, but listed as not checkable"
    if computed is None or pd.isna(computed):
        return "has no computed value"
    agrees = abs(computed - row.published) <= row.tolerance + 1e-9
    if row.status == "reproduced":
        return None if agrees else f"is {computed:.4f}, but the paper prints {row.published:g}"
    if agrees:
        return f"is listed as differing, but {computed:.4f} now agrees with the paper"
    if not abs(computed - row.pinned) <= _PIN_TOLERANCE + drift * abs(computed - row.published):
        return f"drifted from its pinned value {row.pinned:g} to {computed:.4f}"
    return None


def compare(
    published: pd.DataFrame, computed: Mapping[str, float], drift: float = 0
) -> pd.DataFrame:
    """The table `published_checks`, if every value has the outcome that is listed for it.

    A difference from the paper may drift from its pin by the share `drift` of itself.
    """
    if "kind" in published and published["kind"].isna().all():
        # A list of release 0.1.0, which could check fewer values.
        unchecked = set(published.loc[published["status"] == "not_checkable", "check_id"])
        computed = {name: value for name, value in computed.items() if name not in unchecked}
    problems = [
        f"{row.check_id} {problem}"
        for row in published.itertuples()
        if (problem := _problem(row, computed.get(row.check_id), drift))
    ]
    if problems:
        advice = "If an input was changed on purpose, record the new outcome in data/published."
        raise ValidationError(
            "\n  ".join(["Published values fail their checks:", *problems]) + f"\n{advice}"
        )
    values = published["check_id"].map(computed).astype(float).round(4)
    return conform("published_checks", published.assign(computed=values))


def _listed(folder: Path) -> pd.DataFrame:
    tables = [read_table(path, "published_values") for path in sorted(folder.glob("*.csv"))]
    return pd.concat(tables, ignore_index=True)


def compare_published(edition: Edition) -> pd.DataFrame:
    folder = edition.data / "published"
    # Remarks on the papers' own inputs are left out, since the user cannot act on them.
    with collecting():
        computed = {key: value for each in RECOMPUTERS for key, value in each(edition).items()}
        checks = compare(_listed(folder), computed)
        if edition.name == "core":
            return checks
        # Late, since the statistics that it imports would slow a core build.
        from potres.validation import europe

        refitted = europe.recompute(edition)
    own = compare(_listed(folder / edition.name), refitted, _FITTED_DRIFT)
    return pd.concat([checks, own], ignore_index=True)


def of_core(edition: Edition, checks: pd.DataFrame) -> pd.DataFrame:
    """Those of an edition's checks that need no downloaded file."""
    return checks[checks["check_id"].isin(_listed(edition.data / "published")["check_id"])]


def by_method(checks: pd.DataFrame) -> pd.DataFrame:
    """How many values of each method have each outcome."""
    is_circular = (checks["kind"] == "circular").fillna(False)
    outcome = checks["status"].mask(is_circular, "circular").map(_OUTCOMES)
    counts = pd.crosstab(checks["method"].fillna("Not stated"), outcome)
    counts = counts.reindex(columns=list(_OUTCOMES.values()), fill_value=0)
    counts = counts.sort_index(key=lambda names: names.str.startswith("No"), kind="stable")
    return counts.rename_axis(index="Method", columns=None).reset_index()


def headline(checks: pd.DataFrame) -> str:
    unexplained = (checks["kind"] == "unexplained").sum()
    return (
        f"Published values: each of the {len(checks)} has the outcome that is recorded for it. One "
        "that differs from its paper is no failure: the table published_checks gives the reason, "
        f"or says that none was found ({unexplained} values). A circular one could hardly differ."
    )


def summarise(checks: pd.DataFrame) -> str:
    table = by_method(checks)
    width = table["Method"].str.len().max()
    rows = [list(table), *table.to_numpy().tolist()]
    lines = (
        f"  {name:<{width}}"
        + "".join(f"{n:>{len(h) + 2}}" for n, h in zip(counts, rows[0][1:], strict=True))
        for name, *counts in rows
    )
    return "\n".join([headline(checks), *lines])

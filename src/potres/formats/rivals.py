"""Choosing among several agencies' magnitudes of one type on one origin."""

import numpy as np
import pandas as pd
import pyarrow as pa

from potres.tables.findings import Findings

_WIDE_SPREAD = 1.0


def best_first(
    strengths: pa.Table, agencies: pa.Array, has_preferred: np.ndarray, findings: Findings
) -> pa.Table:
    """Put first, of each type: the preferred one, a tensor's, the origin's author's, or the median.

    The best value swaps places with the first of its type. In an entry that has a preferred
    magnitude, that is the first of all its strengths.
    """
    rows = strengths.to_pandas()
    rows["is_preferred"] = ~rows["entry_no"].duplicated() & has_preferred[rows["entry_no"]]
    keys = ["entry_no", "strength_type"]
    rows = rows[rows.duplicated(keys, keep=False) & (rows["strength_type"] != "M0")]
    if rows.empty:
        return strengths
    values = rows.groupby(keys)["strength"]
    rows = rows.assign(
        is_authors=rows["agency"] == agencies.to_pandas().iloc[rows["entry_no"]].to_numpy(),
        nearness=-(rows["strength"] - values.transform("median")).abs().round(6),
        position=rows.index,
    )
    order = ["is_preferred", "is_moment_tensor", "is_authors", "nearness"]
    ranked = rows.sort_values(order, ascending=False, kind="stable")
    best, first = (each.groupby(keys)["position"].first().to_numpy() for each in (ranked, rows))
    taken = np.arange(len(strengths))
    taken[first], taken[best] = best, first
    spread = values.max() - values.min()
    wide = pd.RangeIndex(len(findings.lines)).isin(
        spread[spread > _WIDE_SPREAD].reset_index()["entry_no"]
    )
    findings.count(wide, f"magnitudes of one type differ by over {_WIDE_SPREAD:g}", "caution")
    return strengths.take(taken)

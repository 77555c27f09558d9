"""Many independent cases in one unification, which costs no more than one of them."""

from dataclasses import dataclass

import pandas as pd
from helpers import ZAGREB, unify_rows


@dataclass
class Case:
    catalogue: pd.DataFrame
    entries: pd.DataFrame
    doubtful_pairs: pd.DataFrame


def unify_cases(cases, rules="europe", **options):
    """Each case's part of the result. A case is a list of rows, far from those of the others."""
    rows = [row | {"id": f"{n}/{row['id']}"} for n, case in enumerate(cases) for row in case]
    result = unify_rows(rows, rules, **options)
    tables = result.catalogue, result.entries, result.doubtful_pairs

    def case_of(ids):
        return ids.str.extract(r":(\d+)/", expand=False).astype(int)

    catalogue, entries, pairs = tables
    assert case_of(entries["event_id"]).equals(case_of(entries["entry_id"])), "cases were joined"
    numbers = [case_of(catalogue["event_id"]), *(case_of(t["entry_id"]) for t in (entries, pairs))]
    return [
        Case(*(table[number == n] for table, number in zip(tables, numbers, strict=True)))
        for n in range(len(cases))
    ]


def spread(cases):
    """Up to 40 cases near Zagreb, each moved to a place and given sources of its own.

    No two places share a latitude or a longitude, which would make their entries twins.
    """
    assert len(cases) <= 40
    return [
        [
            row
            | {"source": f"{row['source']}{n}"}
            | {"latitude": round(row["latitude"] - ZAGREB["latitude"] + 32 + 1.05 * n, 6)}
            | {"longitude": row["longitude"] - ZAGREB["longitude"] - 30 + 2 * (7 * n % 40)}
            for row in case
        ]
        for n, case in enumerate(cases)
    ]

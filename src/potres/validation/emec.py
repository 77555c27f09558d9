"""CENEC's rules against the Mw that its authors gave in EMEC, from the same original values."""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from potres.catalogue.rulebook import Rulebook
from potres.catalogue.unify import unify
from potres.formats.read import read

# EMEC prints one decimal.
AGREEMENT = 0.1


def differences(export: Path, rulebook: Rulebook) -> pd.DataFrame:
    """Our Mw less EMEC's, for each row that EMEC converted from a source that we know."""
    given = read(export)
    first = given.strengths["strength_no"] == 0
    printed = given.strengths[first].set_index("entry_no")["strength"]
    originals = given.strengths[~first]
    entries = given.entries.assign(source=given.entries["agency"])
    as_given = originals.loc[originals["strength_type"] == "Mw", "entry_no"]
    known = entries["source"].isin(rulebook.tables["sources"]["source"])
    entries = entries[known & ~entries["entry_no"].isin(as_given)]
    originals = originals[originals["entry_no"].isin(entries["entry_no"])]
    ours = unify(replace(given, entries=entries, strengths=originals), rulebook).entries
    theirs = entries.assign(printed=entries["entry_no"].map(printed))[["line", "printed"]]
    both = ours.merge(theirs, on="line").dropna(subset="mw")
    return both.assign(difference=(both["mw"] - both["printed"]).round(2))


def recompute(export: Path, rulebook: Rulebook) -> dict[str, float]:
    table = differences(export, rulebook)
    size = table["difference"].abs()
    return {
        "cenec.emec.agreeing": float((size <= AGREEMENT).sum()),
        "cenec.emec.mean_difference": table["difference"].mean(),
        **{
            f"cenec.emec.{source}": largest
            for source, largest in size.groupby(table["source"]).max().items()
        },
    }

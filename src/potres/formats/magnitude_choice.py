"""Which of an entry's magnitudes a method uses: its Mw, or else the first that it lists."""

import numpy as np
import pandas as pd

from potres.formats.vocabulary import INTENSITY_TYPES, MOMENT_TYPE
from potres.tables.notes import Note

_MACROSEISMIC = "Mm"


def _first_types(strengths: pd.DataFrame) -> pd.Series:
    """For each strength, the type of its entry's first magnitude."""
    magnitudes = strengths["strength_type"].mask(strengths["strength_type"].isin(INTENSITY_TYPES))
    return magnitudes.groupby(strengths["entry_no"]).transform("first")


def mw_first(
    strengths: pd.DataFrame, notes: list[str], *, keeps_instrumental: bool = False
) -> pd.DataFrame:
    """Renumber the strengths so that an entry's Mw or moment is first, preferably a tensor's.

    With `keeps_instrumental`, the Mw moves up only if the first magnitude is macroseismic. An
    instrumental magnitude that the agency prefers then stays first.
    """
    is_mw = strengths["strength_type"].isin(["Mw", MOMENT_TYPE]).to_numpy()
    if not (is_mw & (strengths["strength_no"] > 0)).any():
        return strengths
    first = _first_types(strengths)
    gives_way = first == _MACROSEISMIC if keeps_instrumental else ~first.isin(["Mw", MOMENT_TYPE])
    rises = is_mw & gives_way.to_numpy(bool)
    if not rises.any():
        return strengths
    is_tensor = strengths["is_moment_tensor"].fillna(False).to_numpy(bool)
    entry_no = strengths["entry_no"].to_numpy(np.int64)
    order = np.lexsort((strengths["strength_no"], ~(rises & is_tensor), ~rises, entry_no))
    within = np.arange(len(order)) - np.searchsorted(entry_no[order], entry_no[order])
    count = len(np.unique(entry_no[rises]))
    cause = f"{count:,} event(s) have an Mw beside another magnitude, and the Mw is taken"
    notes.append(Note(cause, "repair", row_count=count))
    return strengths.iloc[order].assign(strength_no=pd.array(within, "Int64"))

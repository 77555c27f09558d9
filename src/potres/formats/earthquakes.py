"""Leaving out the rows marked as blasts, second origins, unconfirmed events or aftershocks."""

import numpy as np
import pandas as pd

from potres.formats.vocabulary import event_class, is_induced
from potres.tables.notes import Note

OPTIONAL_MARKS = ("is_unconfirmed", "is_mainshock")
# Columns that mark a row as something other than a separate, confirmed earthquake.
FALSE_MARKS = ("event_type", "origin_of", "is_unconfirmed")
MARKS = (*FALSE_MARKS, "is_mainshock")


def own_earthquakes(
    frame: pd.DataFrame, notes: list[str], marks: tuple[str, ...] = MARKS
) -> np.ndarray:
    """A mask of the rows that none of the columns `marks` flags. `notes` counts the others."""
    keep = np.ones(len(frame), bool)
    for name in filter(frame.columns.__contains__, marks):
        cells = frame[name]
        if name == "event_type":
            others = [
                t for t in cells.dropna().unique() if event_class(str(t)) not in ("tectonic", None)
            ]
            marked = cells.isin(others)
            what = f"event(s) that are not earthquakes left out: {', '.join(others[:8])}"
            if any(is_induced(str(label)) for label in others):
                what += "; --keep-induced keeps the induced ones."
        elif name == "origin_of":
            marked, what = cells.notna(), "rival origin(s) of other rows' earthquakes left out"
        elif name == "is_unconfirmed":
            marked, what = cells.astype("boolean").fillna(False), "unconfirmed event(s) left out"
        else:
            marked, what = (
                ~cells.astype("boolean").fillna(True),
                "foreshocks and aftershocks left out",
            )
        if count := int((marked.to_numpy(bool) & keep).sum()):
            notes.append(Note(f"{count} {what}", "left_out", row_count=count))
            keep &= ~marked.to_numpy(bool)
    return keep

"""Revised magnitudes whose inputs do not agree with each other."""

import pandas as pd

from potres.tables.notes import Note, warning

_SHOWN = 3


def _named(texts: list[str]) -> str:
    return "; ".join(texts[:_SHOWN]) + ("; and others" if texts[_SHOWN:] else "")


def remarks(events: pd.DataFrame, components: pd.DataFrame) -> list[str]:
    """A note for each reason why readings gave no magnitude, and a warning of doubtful events."""
    notes: list[str] = [
        Note(f"{len(rows)} reading(s): {cause}", "left_out", row_count=len(rows))
        for cause, rows in components.groupby("note")
    ]
    doubted = [f"{row.event_id}: {row.note}" for row in events.dropna(subset="note").itertuples()]
    if doubted:
        cause = f"{len(doubted)} event(s) have a doubtful magnitude: {_named(doubted)}"
        notes.append(warning(f"{cause}. Check the inputs and their units.", row_count=len(doubted)))
    return notes

"""Snapshots: files with all of a source's events of a period, which show what it has deleted."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from potres.tables.notes import Note

# An older row is not marked as deleted if a row with a new id lies this close in time. That may be
# its revision, which the matching of entries decides.
_REVISION_S = 20


@dataclass(frozen=True)
class Snapshot:
    """What was asked for, and when. `box` is south, north, west and east."""

    retrieved_s: float
    start_s: float
    end_s: float
    box: Sequence[float] = (-90, 90, -180, 180)
    min_magnitude: float = -np.inf


def as_snapshot(entries: pa.Table, snapshot: Snapshot) -> pa.Table:
    """Date the rows by their retrieval, and shorten their ids to those of the source's tables."""
    ids = entries["source_id"]
    for address in (r"(?i)^.*[?&]eventid=([^&]+).*$", r"^(?:smi|quakeml):.*/(.+?)(?:\.quakeml)?$"):
        ids = pc.replace_substring_regex(ids, address, r"\1")
    changed = {"source_id": ids, "updated_s": pa.repeat(snapshot.retrieved_s, len(entries))}
    for name, column in changed.items():
        entries = entries.set_column(entries.schema.get_field_index(name), name, column)
    return entries


def mark_withdrawn(
    entries: pa.Table, magnitude: np.ndarray, snapshots: dict[int, Snapshot], notes: list[str]
) -> pa.Table:
    """Mark as deleted the rows that a later snapshot should hold, but does not.

    The keys of `snapshots` are `file_no`, which is higher for a newer file.
    """
    names = ["source", "source_id", "repeat_of", "file_no", "time_s", "latitude", "longitude"]
    rows = entries.select(names).to_pandas()
    gone = np.zeros(len(rows), bool)
    for file_no, snapshot in snapshots.items():
        own = rows[rows["file_no"] == file_no]
        is_older = rows["source"].isin(own["source"].unique()) & (rows["file_no"] < file_no)
        lacking = rows[
            is_older
            & rows["repeat_of"].isna()
            & rows["time_s"].between(snapshot.start_s, snapshot.end_s)
            & rows["latitude"].between(*snapshot.box[:2])
            & rows["longitude"].between(*snapshot.box[2:])
            & (np.nan_to_num(magnitude, nan=-99) >= snapshot.min_magnitude)
        ]
        known = rows.loc[is_older, "repeat_of"].dropna()
        new_times = np.sort(own.loc[~own["source_id"].isin(known), "time_s"])
        before, after = (
            np.searchsorted(new_times, lacking["time_s"] + reach)
            for reach in (-_REVISION_S, _REVISION_S)
        )
        gone[lacking.index[before == after]] = True
    if count := int(gone.sum()):
        cause = f"{count} entries that their service no longer lists are taken as deleted"
        notes.append(Note(cause, "repair", row_count=count))
    classes = pc.if_else(gone, "deleted", entries["event_class"].cast(pa.string()))
    return entries.set_column(entries.schema.get_field_index("event_class"), "event_class", classes)

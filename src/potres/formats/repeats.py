"""Rows of one source that share an id: revisions of one earthquake, or different earthquakes."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from potres.geodesy import distance_km
from potres.tables.notes import Note

# How far apart two rows of one id may be in time and still be revisions of one earthquake: five
# minutes, or the unit to which the coarser time is known.
_REACH_S = {"hour": 3600, "day": 86400, "month": 31 * 86400, "year": 366 * 86400}
_LEAST_REACH_S = 300
# Where the time is too coarse to tell two earthquakes apart, the place must agree too.
_REACH_KM = 100
_COLUMNS = ["source_id", "file", "line", "time_s", "time_precision", "latitude", "longitude"]


def _earthquake_numbers(rows: pd.DataFrame) -> pd.Series:
    """For rows in order of id and time: which of the id's earthquakes each is, from 1."""
    before = rows.groupby("code").shift()
    reaches = (part["time_precision"].map(_REACH_S).astype(float) for part in (rows, before))
    reach_s = np.fmax(*reaches)
    away_km = distance_km(rows.latitude, rows.longitude, before.latitude, before.longitude)
    later = rows["time_s"] - before["time_s"] > reach_s.fillna(_LEAST_REACH_S)
    return (later | (reach_s.notna() & (away_km > _REACH_KM))).groupby(rows["code"]).cumsum() + 1


def _numbered(ids: pd.Series, mark: str, numbers: pd.Series) -> pd.Series:
    return ids.where(numbers == 1, ids + mark + numbers.astype(str))


def _note(rows: pd.DataFrame, what: str) -> list[str]:
    if rows.empty:
        return []
    first = rows.sort_index().iloc[0]
    cause = f"{what}; the first is {first['source_id']!r}"
    return [Note(cause, "repair", first["file"], int(first["line"]), len(rows))]


def mark_repeats(entries: pa.Table, notes: list[str]) -> pa.Table:
    """Give every row an id of its own, and point each older revision to the latest.

    The earliest earthquake keeps a shared id, and the next is `ID~2`. Older revisions are `ID#2`
    and so on. The latest revision is the last updated, else the last in the newest file.
    """
    # Two small dictionaries are much quicker to build than one of the joined text.
    sources, names = (
        entries[name].combine_chunks().dictionary_encode() for name in ("source", "source_id")
    )
    codes = pd.factorize(
        names.indices.to_numpy().astype(np.int64) * len(sources.dictionary)
        + sources.indices.to_numpy()
    )[0]
    is_shared = np.bincount(codes)[codes] > 1
    repeat_of = pa.nulls(len(entries), pa.string())
    if not is_shared.any():
        return entries.append_column("repeat_of", repeat_of)
    rows = entries.select([*_COLUMNS, "file_no", "updated_s"]).filter(is_shared).to_pandas()
    rows = rows.assign(code=codes[is_shared], position=np.arange(len(rows)))
    rows = rows.sort_values(["code", "time_s", "latitude", "longitude"])
    rows["earthquake"] = _earthquake_numbers(rows)
    rows = rows.sort_values(["updated_s", "file_no", "position"], ascending=False)
    revision = rows.groupby(["code", "earthquake"]).cumcount() + 1
    ids = _numbered(rows["source_id"], "~", rows["earthquake"])
    notes += _note(rows[revision > 1], "repeated id(s), each counted once")
    others = rows[(revision == 1) & (rows["earthquake"] > 1)]
    notes += _note(others, "id(s) that also stand on another earthquake, and get a suffix")

    def put(column: pa.Array, values: pd.Series) -> pa.Array:
        return pc.replace_with_mask(column, is_shared, pa.array(values.sort_index(), pa.string()))

    own_ids = put(entries["source_id"].combine_chunks(), _numbered(ids, "#", revision))
    entries = entries.set_column(entries.schema.get_field_index("source_id"), "source_id", own_ids)
    return entries.append_column("repeat_of", put(repeat_of, ids.where(revision > 1)))

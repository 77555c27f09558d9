"""Reading a catalogue for the statistics, and remarks on its doubtful rows."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from potres.calendars import SECONDS_PER_DAY
from potres.formats.entries import Entries
from potres.formats.frames import Catalogue, as_entries, column
from potres.formats.options import CatalogueOptions
from potres.seismicity.strays import mirrored_positions
from potres.tables.notes import Kind, Level, Note, in_cell
from potres.tables.remarks import report

# A smaller share of events with another scale, or no position, hardly moves b or the rate.
_HARMLESS_SHARE = 0.05
_NAMED_ROWS = 5
_LEAST_PADDED = 10
_DEEPEST_KM = 1000


def _without_timeless_rows(catalogue: Catalogue) -> Catalogue:
    """A frame's rows without a time are emptied, so that the others keep their numbers."""
    if not isinstance(catalogue, pd.DataFrame):
        return catalogue
    times = catalogue.filter(["time_s", "time", "date", "year"])
    is_timeless = times.isna().all(axis=1).to_numpy()
    if is_timeless.all() or not is_timeless.any():
        return catalogue
    first, count = int(is_timeless.argmax()) + 1, int(is_timeless.sum())
    cause = f"{count} event(s) without a time left out, the first on row {first}"
    report([Note(cause, "left_out", row_count=count)])
    catalogue = catalogue.reset_index(drop=not any(catalogue.index.names), allow_duplicates=True)
    return catalogue[~is_timeless].reindex(catalogue.index)


def _without_depths_in_metres(catalogue: Catalogue) -> Catalogue:
    """Drop depths that are in metres, as ObsPy's are, so that the reader keeps their rows."""
    if not isinstance(catalogue, pd.DataFrame):
        return catalogue
    is_named = [str(name).lower() in ("depth", "depth_km") for name in catalogue.columns]
    depths = catalogue.loc[:, is_named].select_dtypes("number")
    if not (depths > _DEEPEST_KM).any(axis=None):
        return catalogue
    report([Note(f"depths are not used, so those beyond {_DEEPEST_KM} km do no harm")])
    return catalogue.drop(columns=depths.columns)


def _has_placeholder_times(entries: pd.DataFrame) -> bool:
    """Whether most rows share their time with a different row, and no position tells them apart."""
    if entries["repeat_of"].isna().all() or entries["latitude"].notna().any():
        return False
    return entries.loc[entries["repeat_of"].isna(), "time_s"].duplicated(keep=False).mean() > 0.5


def read_entries(
    catalogue: Catalogue, options: CatalogueOptions, *, needs_positions: bool
) -> Entries:
    catalogue = _without_timeless_rows(catalogue)
    if options is None:
        catalogue = _without_depths_in_metres(catalogue)
    entries = as_entries(catalogue, options, needs_positions=needs_positions)
    if not _has_placeholder_times(entries.entries):
        return entries
    report([Note("the times do not tell events apart, so like rows are all counted after all")])
    blank = pd.Series(index=entries.entries.index, dtype="str")
    return replace(entries, entries=entries.entries.assign(repeat_of=blank))


def without_padding(frame: pd.DataFrame) -> pd.DataFrame:
    """If most dates are 1 January, or the 1st of a month, take only the year or month as known.

    A date type fills in an unknown month or day with 1.
    """
    time_s = column(frame, "time_s")
    is_midnight = (frame["time_precision"] == "day").to_numpy() | (time_s % SECONDS_PER_DAY == 0)
    is_first = is_midnight & (column(frame, "day") == 1)
    for unit, days, is_padded in (
        ("year", 365, is_first & (column(frame, "month") == 1)),
        ("month", 30, is_first),
    ):
        if is_padded.mean() > 0.5 and len(np.unique(time_s[is_padded])) >= _LEAST_PADDED:
            report([Note(f"most dates are the first of their {unit}, and stand for all of it")])
            middle_s = (time_s // SECONDS_PER_DAY + days / 2) * SECONDS_PER_DAY
            return frame.assign(
                time_s=np.where(is_padded, middle_s, time_s),
                time_precision=frame["time_precision"].mask(is_padded, unit),
            )
    return frame


def note_on(
    rows: pd.DataFrame, cause: str, kind: Kind = "caution", level: Level = "warning"
) -> Note:
    """One remark on some rows of a catalogue as read, which names the first few."""
    file = rows["file"].iloc[0]
    lines = np.sort(rows.loc[rows["file"] == file, "line"].to_numpy(int))[:_NAMED_ROWS]
    # A table in memory has a name in angle brackets, and rows instead of lines.
    unit = ("row" if file.startswith("<") else "line") + ("s" if len(lines) > 1 else "")
    more = " and others" if len(rows) > len(lines) else ""
    what, stop, remedy = cause.partition(". ")
    text = f"{len(rows)} {what} ({unit} {', '.join(map(str, lines))}{more}){stop}{remedy}"
    return Note(text, kind, file, row_count=len(rows), level=level)


def mixed_scales(frame: pd.DataFrame, level: Level = "warning") -> list[str]:
    counts = frame["magnitude_type"].value_counts()
    if len(counts) < 2:
        return []
    shown = ", ".join(f"{name} {count:,}" for name, count in counts.iloc[:4].items())
    cause = (
        f"{len(counts)} magnitude types are taken as one ({shown}). `potres unify` converts them."
    )
    is_harmless = counts.iloc[1:].sum() < _HARMLESS_SHARE * counts.sum()
    return [Note(cause, level="note" if is_harmless else level)]


def misplaced(frame: pd.DataFrame) -> list[str]:
    latitude, longitude = column(frame, "latitude"), column(frame, "longitude")
    notes: list[str] = []
    if (is_mirrored := mirrored_positions(latitude, longitude)).any():
        cause = "event(s) lie far off, as if their coordinates were swapped or had lost a sign"
        notes.append(note_on(frame[is_mirrored], f"{cause}. Check them."))
    if (is_blank := np.isnan(latitude + longitude)).any():
        level: Level = "warning" if is_blank.mean() > _HARMLESS_SHARE else "note"
        notes.append(note_on(frame[is_blank], "event(s) have no position", level=level))
    return notes


def note_text(notes: Iterable[str]) -> str | None:
    """Remarks as a cell of a `note` column, without the names of files."""
    return "; ".join(dict.fromkeys(map(in_cell, notes))) or None

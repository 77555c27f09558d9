"""From a reader's text columns to typed entries, and from several files to one set."""

import hashlib
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from potres.formats.agencies import without_logins
from potres.formats.details import parse_details
from potres.formats.earthquakes import OPTIONAL_MARKS
from potres.formats.magnitude_choice import mw_first
from potres.formats.options import ReadOptions, SnapshotOptions
from potres.formats.raw import RawEntries
from potres.formats.repeats import mark_repeats
from potres.formats.rivals import best_first
from potres.formats.snapshots import Snapshot, as_snapshot, mark_withdrawn
from potres.formats.strengths import parse_strengths
from potres.formats.vocabulary import KEPT_INDUCED, event_class, is_induced
from potres.tables import values
from potres.tables.findings import Findings
from potres.tables.frames import from_arrow
from potres.tables.notes import kind_of, tally
from potres.tables.remarks import report
from potres.tables.schemas import fields as declared_fields
from potres.tables.times import parse_times

_ORDER = ("time_s", "source", "source_id")
_LOCATION_BASES = declared_fields("reported_entries")["location_basis"]["constraints"]["enum"]


@dataclass(frozen=True)
class FileEntries:
    entries: pa.Table
    strengths: pa.Table
    findings: Findings
    format_name: str
    snapshot: Snapshot | None = None


@dataclass(frozen=True)
class Entries:
    """Catalogue files as read, in time order.

    entries: one row for each readable input row (schema `reported_entries`).
    strengths: their magnitudes, moments and intensities (schema `reported_strengths`).
    notes: repairs and warnings, each with its file, count and first line.
    bad_rows: the file, line and cause of each row that was set aside.
    """

    entries: pd.DataFrame
    strengths: pd.DataFrame
    notes: list[str]
    bad_rows: pd.DataFrame

    def to_frame(self) -> pd.DataFrame:
        """One row for each entry, with the plain input columns (schema `plain_entries`)."""
        from potres.formats.plain import plain_entries

        return plain_entries(self.entries, mw_first(self.strengths, [], keeps_instrumental=True))

    def __repr__(self) -> str:
        years, sources = self.entries["year"], self.entries["source"].nunique()
        period = f", {years.min()} to {years.max()}" if years.count() else ""
        return f"<Entries: {len(years):,} of {sources} source(s){period}; {tally(self.notes)}>"


def _with_induced_kept(labels: pa.Array) -> pa.Array:
    induced = pa.array(filter(is_induced, labels.unique().to_pylist()), labels.type)
    return pc.if_else(pc.is_in(labels, induced), KEPT_INDUCED, labels)


def _event_classes(labels: pa.Array, findings: Findings) -> pa.Array:
    encoded = labels.fill_null("earthquake").dictionary_encode()
    names, codes = encoded.dictionary.to_pylist(), encoded.indices.to_numpy()
    classes = [event_class(name) for name in names]
    unknown = [code for code, known in enumerate(classes) if known is None]
    for code in unknown[:10]:
        what = (
            f"unknown event type {names[code]!r}, kept as an earthquake. "
            "If it is none, write a type such as explosion"
        )
        findings.count(codes == code, what, "caution", "warning")
    findings.count(
        np.isin(codes, unknown[10:]), "further unknown event types", "caution", "warning"
    )
    return pa.array([known or "tectonic" for known in classes], pa.string()).take(codes)


def _flags(cells: pa.Array) -> pa.Array:
    if cells.null_count == len(cells):
        return pa.nulls(len(cells), pa.bool_())
    is_false = pc.is_in(pc.utf8_lower(cells), pa.array(values.FALSE_WORDS))
    return pc.if_else(cells.is_valid(), pc.invert(is_false), None)


def _update_times(cells: pa.Array) -> pa.Array:
    """When each row was last revised, from ISO times or epoch milliseconds; else blank."""
    if (milliseconds := values.all_numbers(cells)) is None:
        try:
            instants = pc.ascii_rtrim(cells, "Z").cast(pa.timestamp("us"))
        except pa.ArrowInvalid:
            return pa.nulls(len(cells), pa.float64())
        return pc.divide(instants.cast(pa.int64()).cast(pa.float64(), safe=False), 1e6)
    return pa.array(milliseconds / 1000, from_pandas=True)


def _made_up_ids(columns: dict[str, pa.Array], strengths: pa.Table) -> pa.Array:
    """Ids for rows that have none. They follow from the content, so sorting a file keeps them."""
    size = np.zeros(len(columns["time_s"]))
    size[strengths["entry_no"].to_numpy()[::-1]] = strengths["strength"].to_numpy()[::-1]
    keys = [columns[name].fill_null(0).to_numpy() for name in ("time_s", "latitude", "longitude")]
    content = np.column_stack([*keys, size]).astype("<f8").view("V32").ravel().tolist()
    digests = pa.array([hashlib.blake2s(row, digest_size=4).hexdigest() for row in content])
    date = [
        pc.utf8_lpad(columns[part].fill_null(0).cast(pa.string()), width, "0")
        for part, width in (("year", 1), ("month", 2), ("day", 2))
    ]
    ids = pc.binary_join_element_wise(pc.binary_join_element_wise(*date, ""), digests, "-")
    # Identical rows share an id only if their time is known to the second. With a coarser time they
    # may be different earthquakes, and are numbered.
    coarse = values.marks(pc.not_equal(columns["time_precision"], "second"))
    series = ids.to_pandas()
    earlier = series.groupby(series).cumcount().to_numpy() * coarse
    numbered = pc.binary_join_element_wise(ids, pa.array(earlier + 1).cast(pa.string()), "-")
    return pc.if_else(earlier > 0, numbered, ids)


def typed_entries(
    raw: RawEntries, default_source: str, findings: Findings, options: ReadOptions
) -> FileEntries:
    findings.lines = raw.lines
    raw = without_logins(raw)
    count, fields = len(raw.lines), raw.fields
    blank = pa.nulls(count, pa.string())

    def text(name: str) -> pa.Array:
        return fields.get(name, blank)

    latitude = values.parse_latitudes(text("latitude"), findings)
    longitude = values.parse_longitudes(text("longitude"), findings)
    depth = np.fmin(
        values.parse_depths(text("depth_km"), findings),
        values.parse_depths(text("depth_m"), findings, km_per_unit=0.001),
    )
    event_type = text("event_type").fill_null(pa.scalar(options.event_type, pa.string()))
    if options.keep_induced:
        event_type = _with_induced_kept(event_type)
    basis = text("location_basis")
    columns = {
        "source": text("source").fill_null(options.source or raw.source or default_source),
        "file": pa.repeat(findings.path.as_posix(), count),
        "line": pa.array(raw.lines),
        **parse_times(
            fields,
            options.date_order or raw.date_order,
            findings,
            raw.pads_times,
            options.timezone if raw.may_be_local else None,
        ),
        "latitude": pa.array(latitude, from_pandas=True),
        "longitude": pa.array(longitude, from_pandas=True),
        "location_basis": pc.if_else(pc.is_in(basis, pa.array(_LOCATION_BASES)), basis, blank),
        "depth_km": pa.array(depth, from_pandas=True),
        **parse_details(fields, findings),
        "event_class": _event_classes(event_type, findings),
        "event_type": event_type,
        **{name: text(name) for name in ("place", "agency", "origin_of", "duplicate_of", "doubt")},
        **{name: _flags(text(name)) for name in ("is_extrapolated", *OPTIONAL_MARKS)},
        "updated_s": _update_times(text("updated")),
    }
    strengths = parse_strengths(raw.strengths, options, findings)
    if raw.is_bulletin:
        has_preferred = values.marks(text("preferred_magnitude").is_valid())
        strengths = best_first(strengths, columns["agency"], has_preferred, findings)
    ids = text("id")
    columns["source_id"] = (
        pc.coalesce(ids, _made_up_ids(columns, strengths)) if ids.null_count else ids
    )
    entries = pa.table(columns)
    if findings.bad_lines:
        good = findings.good_rows(options.skip_bad_rows)
        owner = strengths["entry_no"].to_numpy()
        strengths = _renumbered(strengths, np.cumsum(good) - 1).filter(good[owner])
        entries = entries.filter(good)
    if isinstance(options, SnapshotOptions):
        entries = as_snapshot(entries, options.snapshot)
        return FileEntries(entries, strengths, findings, raw.format_name, options.snapshot)
    return FileEntries(entries, strengths, findings, raw.format_name)


def _renumbered(strengths: pa.Table, numbers: np.ndarray) -> pa.Table:
    position = strengths.schema.get_field_index("entry_no")
    return strengths.set_column(position, "entry_no", [numbers[strengths["entry_no"].to_numpy()]])


def _in_order_of_age(files: Sequence[FileEntries]) -> list[FileEntries]:
    """The newest file last: that with the latest update, else with the latest earthquake."""

    def age(file: FileEntries) -> list[float]:
        latest = (pc.max(file.entries[name]).as_py() for name in ("updated_s", "time_s"))
        return [-np.inf if value is None else value for value in latest]

    return sorted(files, key=age)


def _first_strengths(file: FileEntries) -> np.ndarray:
    first = np.full(len(file.entries), np.nan)
    owner, strength = (file.strengths[name].to_numpy() for name in ("entry_no", "strength"))
    rows = np.unique(owner, return_index=True)[1]
    first[owner[rows]] = strength[rows]
    return first


def _time_order(entries: pa.Table) -> np.ndarray:
    """The order by time. Source and id are compared only where times tie, which is quicker."""
    time_s = entries["time_s"].to_numpy()
    order = np.argsort(time_s)
    same = np.diff(time_s[order]) == 0
    tied = np.flatnonzero(np.append(same, False) | np.append(False, same))[: len(order)]
    rows = entries.select(_ORDER).take(order[tied])
    order[tied] = order[tied][pc.sort_indices(rows, [(key, "ascending") for key in _ORDER])]
    return order


def _taken(table: pa.Table, rows: Any) -> pa.Table:
    """`table.take` with a thread for each column, and with text as pandas' large strings."""

    def take(column: pa.ChunkedArray) -> pa.Array:
        kind = pa.large_string() if column.type == pa.string() else column.type
        if column.null_count == len(column):
            return pa.nulls(len(column), kind)
        return column.cast(kind).combine_chunks().take(rows)

    with ThreadPoolExecutor(min(4, pa.cpu_count())) as pool:
        return pa.table(list(pool.map(take, table.columns)), table.column_names)


def combine(files: Sequence[FileEntries]) -> Entries:
    """Number the entries in an order that does not depend on that of the files or their rows."""
    notes = [note for file in files for note in file.findings.notes if kind_of(note) != "bad_row"]
    files = _in_order_of_age(files)
    entries = pa.concat_tables(file.entries for file in files)
    file_numbers = np.repeat(np.arange(len(files)), [len(file.entries) for file in files])
    entries = mark_repeats(entries.append_column("file_no", [file_numbers]), notes)
    if snapshots := {n: file.snapshot for n, file in enumerate(files) if file.snapshot}:
        magnitudes = np.concatenate([_first_strengths(file) for file in files])
        entries = mark_withdrawn(entries, magnitudes, snapshots, notes)
    entries = entries.drop_columns("updated_s")
    order = _time_order(entries)
    number = np.empty(len(entries), np.int64)
    number[order] = np.arange(len(entries))
    entries = _taken(entries, order).append_column("entry_no", [np.arange(len(entries))])

    starts = np.cumsum([0, *(len(file.entries) for file in files)])
    strengths = pa.concat_tables(
        _renumbered(file.strengths, number[start:])
        for file, start in zip(files, starts, strict=False)
    )
    strengths = _taken(strengths, np.argsort(strengths["entry_no"].to_numpy(), kind="stable"))
    owner = strengths["entry_no"].to_numpy()
    within = np.arange(len(owner)) - np.searchsorted(owner, owner)
    strengths = strengths.append_column("strength_no", [within])

    bad_rows = [
        (file.findings.path.as_posix(), line, cause)
        for file in files
        for line, cause in sorted(file.findings.bad_lines.items())
    ]
    report(note for file in files for note in file.findings.notes if kind_of(note) == "bad_row")
    return Entries(
        from_arrow(entries.select(list(declared_fields("reported_entries")))),
        from_arrow(strengths.select(list(declared_fields("reported_strengths")))),
        notes,
        pd.DataFrame(bad_rows, columns=["file", "line", "cause"]),
    )

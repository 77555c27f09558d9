"""Running the unification SQL on a set of entries."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from potres.catalogue.corrections import apply_corrections
from potres.catalogue.notes import notes_on
from potres.catalogue.outputs import TABLES, output_paths
from potres.catalogue.polygons import locate, offshore
from potres.catalogue.rule_inputs import register_rules
from potres.catalogue.rulebook import DEFAULT_RULEBOOK, Rulebook, load_rulebook
from potres.database import Connection, connect, register, run_folder
from potres.files import PathLike
from potres.formats.frames import Catalogue, as_entries
from potres.formats.options import CatalogueOptions
from potres.formats.vocabulary import is_induced
from potres.formats.write import write_database, write_queries
from potres.memory import release_memory
from potres.tables.frames import completed, fetch, validate
from potres.tables.inputs import Input, as_files
from potres.tables.notes import tally
from potres.tables.remarks import reporting
from potres.tables.schemas import select_contracted


@dataclass(frozen=True)
class Unified:
    """The result of `unify`. Each table follows the schema of its name.

    notes: the remarks of the reading and of the unification.
    """

    _connection: Connection = field(repr=False)
    notes: list[str]

    @property
    def catalogue(self) -> pd.DataFrame:
        """One row for each earthquake."""
        return fetch(self._connection, "catalogue")

    @property
    def entries(self) -> pd.DataFrame:
        """One row for each input row: chosen, outranked by a named entry, or excluded."""
        return fetch(self._connection, "entries")

    @property
    def strengths(self) -> pd.DataFrame:
        """Every magnitude, moment and intensity, with its steps to Mw."""
        return fetch(self._connection, "strengths")

    @property
    def doubtful_pairs(self) -> pd.DataFrame:
        """Entries that may be one earthquake, and were kept apart."""
        return fetch(self._connection, "doubtful_pairs")

    def __repr__(self) -> str:
        return f"<Unified: {self.summary().splitlines()[0]}; {tally(self.notes)}>"

    def to_frame(self) -> pd.DataFrame:
        """The catalogue, which is what any method takes from this result."""
        return self.catalogue

    def write(self, path: PathLike) -> list[Path]:
        """Write the catalogue in the format of the extension, and return the files written.

        Beside it go NAME.entries and NAME.doubtful, which account for every input row.
        A .duckdb file holds all four tables instead.
        """
        targets = output_paths(Path(path))
        if "database" in targets:
            write_database(self._connection, {n: (n, n) for n in TABLES}, targets["database"])
        else:
            selects = {path: select_contracted(name) for name, path in targets.items()}
            self.notes.extend(write_queries(self._connection, selects))
        return list(targets.values())

    def explain(self, event: str) -> str:
        """All entries of an event, why one won, and each step to Mw."""
        from potres.catalogue.explain import explain_in

        return explain_in(self._connection, event, Path())

    def summary(self) -> str:
        """How many entries were chosen, outranked and excluded, with the reasons."""
        rows = self._connection.sql("""
            select fate, if(fate = 'excluded', reason, null), count(*)
            from entries group by all order by count(*) desc, 2
        """).fetchall()
        total = {
            fate: sum(count for other, _, count in rows if other == fate)
            for fate in ("chosen", "outranked", "excluded")
        }
        shares = ", ".join(f"{count:,} {fate}" for fate, count in total.items())
        lines = [f"{total['chosen']:,} events from {sum(total.values()):,} entries: {shares}"]
        lines += [f"  {count:>9,}  {reason}" for _, reason, count in rows if reason]
        return "\n".join(lines)


def event_count(unified: Unified) -> int:
    return unified._connection.sql("select count(*) from kept_events").fetchall()[0][0]


def connection_of(unified: Unified) -> Connection:
    """The database behind a result, for running further SQL on its tables."""
    return unified._connection


def _register_locations(connection: Connection, rulebook: Rulebook) -> None:
    """The one step that DuckDB cannot do without an extension."""
    points = connection.sql("""
        select entry_no, latitude, longitude, entry_no in (
            select entry_no from reported_strengths
            where is_intensity(strength_type)
                or strength_type in (select strength_type from hierarchies where onshore_only)
        )
        from corrected_entries
    """).to_arrow_table()
    number, latitude, longitude, coast_matters = (column.to_numpy() for column in points.columns)
    is_offshore = np.zeros(len(number), bool)
    is_offshore[coast_matters] = offshore(latitude[coast_matters], longitude[coast_matters])
    polygon_no = locate(rulebook.polygons, latitude, longitude)
    locations = {"entry_no": number, "polygon_no": polygon_no, "is_offshore": is_offshore}
    connection.register("locations", pa.table(locations))


def _register_induced_types(connection: Connection) -> None:
    labels = connection.sql("select distinct event_type from corrected_entries").fetchall()
    induced = pa.array([label for (label,) in labels if is_induced(label)], pa.string())
    connection.from_arrow(pa.table({"event_type": induced})).create("induced_types")


def _account(connection: Connection, reported: pd.DataFrame) -> None:
    """Make `entries`. Both halves are in order, so putting them side by side spares a wide sort."""
    if not reported["entry_no"].is_monotonic_increasing:
        reported = reported.sort_values("entry_no")
    table = pa.Table.from_pandas(reported, preserve_index=False)
    outcomes = connection.sql("from outcomes").to_arrow_table(1 << 16)
    both = pa.table(table.columns + outcomes.columns, table.column_names + outcomes.column_names)
    # The writer holds a batch of rows for each thread, as text.
    batched = pa.Table.from_batches(both.to_batches(1 << 14))
    # Unlike a registered table, a view is there for other threads' cursors too.
    connection.from_arrow(batched).create_view("entries_with_outcomes")
    run_folder(connection, "account")
    release_memory()


@reporting
def unify(
    entries: Catalogue,
    rules: Rulebook | PathLike = DEFAULT_RULEBOOK,
    *,
    min_mw: float | None = None,
    corrections: Input = (),
    options: CatalogueOptions = None,
    keep_induced: bool = False,
) -> Unified:
    """Join duplicates, choose an entry for each earthquake, and convert its strength to Mw.

    Args:
        entries: The result of `read`, or anything that it takes.
        rules: The name or the folder of a rulebook.
        min_mw: The least Mw to keep, in place of the rulebook's.
        corrections: Tables of corrections, to apply beside the rulebook's.
        options: For reading the catalogues: one set, or one for each.
        keep_induced: Keep the events that a source calls induced, and those in the rulebook's
            areas of induced earthquakes. They are marked `is_induced`.
    """
    rulebook = rules if isinstance(rules, Rulebook) else load_rulebook(rules)
    if keep_induced:
        rulebook = replace(rulebook, settings=rulebook.settings | {"keep_induced": True})
    entries = as_entries(entries, options)
    connection = connect()
    inputs = {"reported_entries": entries.entries, "reported_strengths": entries.strengths}
    release_memory()
    frames = {name: validate(name, completed(name, frame)) for name, frame in inputs.items()}
    register(connection, frames)
    register_rules(connection, rulebook, min_mw)
    apply_corrections(connection, as_files(corrections, "corrections"))
    _register_locations(connection, rulebook)
    _register_induced_types(connection)
    release_memory()
    run_folder(connection, "convert")
    run_folder(connection, "match")
    run_folder(connection, "choose")
    run_folder(connection, "publish")
    _account(connection, frames["reported_entries"])
    return Unified(connection, entries.notes + notes_on(connection, rulebook))

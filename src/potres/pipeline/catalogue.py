"""The stage that unifies an edition's sources."""

from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd

from potres.catalogue.unify import Unified, connection_of, unify
from potres.database import Connection, one_thread, run_folder
from potres.downloads.pins import check_pin
from potres.formats.options import ReadOptions
from potres.formats.read import read
from potres.formats.write import write_contracted
from potres.pipeline import own_sources
from potres.project import descriptor
from potres.project.layout import Edition
from potres.project.own_rules import rules_name
from potres.project.shipped import SHIPPED
from potres.project.sources import Study, edition_studies
from potres.tables.contracted import read_table
from potres.tables.hints import for_command
from potres.tables.inputs import Input
from potres.tables.notes import Note, as_note
from potres.tables.remarks import collecting, report

_REVISED = "revised_entries.csv"


def _write_tables(connection: Connection, edition: Edition, folder: Path) -> None:
    # These two views are costly, and are read three times or more.
    for view in ("catalogue", "strengths"):
        connection.execute(f"""
            create table kept as from {view}; drop view {view}; alter table kept rename to {view}
        """)
    # Parquet must be written by one thread, so the largest table gets one of its own.
    with one_thread(connection), ThreadPoolExecutor(1) as pool, connection.cursor() as cursor:
        entries = pool.submit(write_contracted, cursor, ["entries"], folder)
        try:
            others = [name for name in descriptor.CATALOGUE_TABLES if name != "entries"]
            write_contracted(connection, others, folder)
            if edition.name != "core":
                connection.execute("set variable within_area = true")
                run_folder(connection, "pairs")
                run_folder(connection, "edition")
                write_contracted(connection, descriptor.SUMMARY_TABLES, folder)
        finally:
            entries.result()


def corrections_without(edition: Edition, left_out: Iterable[Path]) -> pd.DataFrame:
    """The corrections, less those that name an entry of the files that are left out."""
    entries = pd.read_parquet(edition.outputs / "entries.parquet", columns=["entry_id", "file"])
    files = tuple(path.as_posix() for path in left_out)
    theirs = [file for file in entries["file"].unique() if file.startswith(files)]
    gone = entries.loc[entries["file"].isin(theirs), "entry_id"]
    table = pd.concat(read_table(path, "corrections") for path in edition.corrections)
    names_one = (table["source"] + ":" + table["source_id"]).isin(gone) | table["value"].isin(gone)
    return table[~names_one]


def unify_sources(edition: Edition, sources: list[Study], corrections: Input) -> Unified:
    """With the revised entries, and by the edition's rules."""
    # A project that was never built has none of its own yet.
    revised = edition.derived if (edition.derived / _REVISED).is_file() else SHIPPED.derived
    files = {revised / _REVISED: ReadOptions()}
    for study in sources:
        files |= study.catalogues
    for path in files:
        check_pin(path)
    params = edition.params(edition.name)
    # The remarks stay in the result, for the caller to sift.
    with collecting():
        return unify(
            read(files, list(files.values())),
            edition.rules(rules_name(edition)),
            min_mw=params.get("min_mw"),
            corrections=corrections,
            keep_induced=params.get("keep_induced", False),
        )


def _for_the_user(edition: Edition, sources: list[Study], notes: list[str]) -> Iterator[Note]:
    """A remark on a public catalogue's file is no warning, since the user cannot mend it."""
    # The project's own tables have columns that no reader knows, and several sources each.
    tables = {str(path) for each in sources for path in each.tables}
    tables.add(str(edition.derived / _REVISED))
    downloads = edition.data / "downloads"
    for note in map(as_note, notes):
        # Worldwide sources have entries outside any edition's area.
        if note.file in tables or (note.file is None and note.kind == "left_out"):
            continue
        if note.file and Path(note.file).is_relative_to(downloads):
            without_hints = for_command(note.cause, ())
            yield Note(without_hints, note.kind, note.file, note.line, note.row_count)
        else:
            yield note


def write_catalogue(
    edition: Edition, sources: list[Study], corrections: Input, folder: Path
) -> str:
    """Unify the sources, and write the edition's own tables."""
    result = unify_sources(edition, sources, corrections)
    _write_tables(connection_of(result), edition, folder)
    report(_for_the_user(edition, sources, result.notes))
    if not (files := own_sources.own_files(edition, sources)):
        return result.summary()
    report(own_sources.advice(connection_of(result), files))
    return "\n".join([result.summary(), *own_sources.fates(connection_of(result), files)])


def run(edition: Edition) -> str:
    return write_catalogue(edition, edition_studies(edition), edition.corrections, edition.outputs)

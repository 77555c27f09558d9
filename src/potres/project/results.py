"""The tables of any result, under one set of names: a project, a release, or `unify`'s output."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd

from potres.catalogue.outputs import TABLES, output_paths
from potres.catalogue.unify import Unified, connection_of
from potres.database import Connection, connect, identifier, literal, register
from potres.errors import InputError
from potres.project.query import database_file
from potres.tables.archives import File, Member
from potres.tables.contracted import read_table
from potres.tables.findings import Findings
from potres.tables.frames import conform
from potres.tables.grid import read_grid
from potres.tables.inputs import Input, as_file
from potres.tables.schemas import SQL_TYPES, fields

_TABLE_SUFFIXES = (".csv", ".parquet", ".xlsx", ".tsv")


def is_database(given: Any) -> bool:
    """Whether this has all tables of a unification: `unify`'s result, a build or a release."""
    if isinstance(given, str | os.PathLike):
        return Path(given).is_dir() or Path(given).suffix in (".duckdb", ".zip")
    return isinstance(given, Unified)


def is_result(given: Any) -> bool:
    """Whether this is a build, a release or a unified catalogue, and not a source."""
    if isinstance(given, pd.DataFrame):
        return "mw_entry_id" in given
    is_path = isinstance(given, str | os.PathLike)
    if is_path and (path := Path(given)).suffix in _TABLE_SUFFIXES and path.is_file():
        try:
            return "mw_entry_id" in read_grid(path, fields("catalogue"), Findings(path)).headers
        except InputError:
            return False
    return is_database(given)


def _beside(path: File) -> list[Path]:
    """Where the entries of a catalogue may be."""
    if not isinstance(path, Path):
        return []
    in_edition = [path.with_stem("entries")] if path.stem == "catalogue" else []
    return [output_paths(path)["entries"], *in_edition]


def _register_files(connection: Connection, path: File, prefix: str) -> None:
    catalogue = read_table(path, "catalogue", strict=False)
    ledger = next((each for each in _beside(path) if each.is_file()), None)
    # Without its entries, a catalogue knows only those that were chosen.
    chosen = catalogue.assign(entry_id=catalogue["event_id"], fate="chosen")
    entries = read_table(ledger, "entries", strict=False) if ledger else conform("entries", chosen)
    tables = {"catalogue": catalogue, "entries": entries, "strengths": conform("strengths", [])}
    register(connection, {prefix + name: table for name, table in tables.items()})


def _added_since(table: str, present: list[str]) -> str:
    """Blanks for the columns that a database of an earlier release lacks."""
    declared = fields(table) if table in (*TABLES, "harmonisation", "events") else {}
    return "".join(
        f", null::{SQL_TYPES[field['type']]} as {identifier(column)}"
        for column, field in declared.items()
        if column not in present
    )


@contextmanager
def result_tables(
    connection: Connection, result: Input, edition: str | None, prefix: str = ""
) -> Iterator[None]:
    """Within the block, the result's tables are views of the connection, named with the prefix."""
    if isinstance(result, Unified):
        names = ("catalogue", "entries", "strengths")
        register(connection, {prefix + name: getattr(result, name) for name in names})
        yield
        return
    path = None if result is None else as_file(result, "catalogue")
    if isinstance(path, Member) or (path is not None and path.suffix in _TABLE_SUFFIXES):
        _register_files(connection, path, prefix)
        yield
        return
    with ExitStack() as stack:
        database, _ = stack.enter_context(database_file(path, edition))
        try:
            # One file may be both sides of a comparison, and cannot be attached twice.
            name = str(abs(hash(database.resolve())))
            connection.execute(
                f"attach if not exists {literal(database)} as {identifier(name)} (read_only)"
            )
            stack.callback(connection.execute, f"detach database if exists {identifier(name)}")
        except duckdb.Error as error:
            raise InputError(database, "not a catalogue, release or database of potres.") from error
        tables = [
            table
            for (table,) in connection.execute(
                "select table_name from duckdb_tables() where database_name = ?", [name]
            ).fetchall()
        ]
        if not {"catalogue", "entries", "strengths"} <= set(tables):
            raise InputError(database, "not a database that potres wrote.")
        for table in tables:
            stored = f"{identifier(name)}.{identifier(table)}"
            added = _added_since(table, connection.sql(f"from {stored}").columns)
            connection.execute(
                f"create view {identifier(prefix + table)} as select *{added} from {stored}"
            )
        yield


@contextmanager
def open_result(result: Input, edition: str | None = None) -> Iterator[Connection]:
    """A connection with the tables of `unify`'s result, of a file, or of the current project."""
    if isinstance(result, Unified):
        yield connection_of(result)
        return
    with connect() as connection, result_tables(connection, result, edition):
        yield connection

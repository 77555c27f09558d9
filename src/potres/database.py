"""DuckDB connections, and the running of the SQL under pipelines/sql."""

import re
from collections.abc import Container, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa

from potres.resources import SQL

Connection = duckdb.DuckDBPyConnection
_LIFETIME = re.compile(r"^-- Dropped after (\S+)\.$", re.M)
# For each query, the tables to drop once it has run. A table is added when it is created.
_SPENT: dict[Path, set[str]] = {}


def connect(path: Path | None = None, **config: Any) -> Connection:
    """An in-memory database, or a file opened read-only. Neither fetches extensions."""
    config = {"autoinstall_known_extensions": False, **config}
    if path is not None:
        return duckdb.connect(str(path), read_only=True, config=config)
    connection = duckdb.connect(config=config)
    connection.execute("""
        set enable_progress_bar = false;
        set allocator_flush_threshold = '16MB';
        set allocator_bulk_deallocation_flush_threshold = '16MB'
    """)
    connection.execute((SQL / "macros.sql").read_text(encoding="utf-8"))
    return connection


def register(connection: Connection, frames: Mapping[str, Any]) -> None:
    """Make data frames visible to SQL. Arrow lets DuckDB scan their text without a copy."""
    for name, frame in frames.items():
        connection.register(name, pa.Table.from_pandas(frame, preserve_index=False))


@cache
def _queries() -> dict[str, Path]:
    """Each `folder/NNN_name.sql` as `folder/name`, in the order in which they run."""
    return {
        f"{path.parent.name}/{path.name[4:].partition('.')[0]}": path
        for path in sorted(SQL.glob("*/[0-9][0-9][0-9]_*.sql"))
    }


def _path_of(query: str) -> Path:
    if query not in _queries():
        raise LookupError(f"{SQL} has no query {query}.")
    return _queries()[query]


def run_query(connection: Connection, query: str) -> None:
    """Run `folder/NNN_name.sql`, given as "folder/name", as table `name`. `.view.sql` is a view.

    A line "-- Dropped after folder/name." in the file has the table dropped once that query has
    run, which saves memory.
    """
    path, name = _path_of(query), query.partition("/")[2]
    kind = "view" if path.name.endswith(".view.sql") else "table"
    select = path.read_text(encoding="utf-8")
    connection.execute(f"create or replace {kind} {name} as {select}")
    if lifetime := _LIFETIME.search(select):
        _SPENT.setdefault(_path_of(lifetime[1]), set()).add(name)
    for table in sorted(_SPENT.get(path, ())):
        connection.execute(f"drop table if exists {table}")


def run_folder(connection: Connection, folder: str, *, skipping: Container[str] = ()) -> None:
    """Run a folder's queries in the order of their numbers, but for the tables in `skipping`."""
    if not (queries := [name for name in _queries() if name.startswith(f"{folder}/")]):
        raise LookupError(f"{SQL} has no queries in a folder {folder}.")
    for query in queries:
        if query.partition("/")[2] not in skipping:
            run_query(connection, query)


@contextmanager
def one_thread(connection: Connection) -> Iterator[None]:
    """Within the block, each query of the database runs on the thread that asks it."""
    if connection.sql("select current_setting('threads')").fetchall() == [(1,)]:
        yield
        return
    connection.execute("set threads = 1")
    try:
        yield
    finally:
        connection.execute("reset threads")


def literal(text: object) -> str:
    return "'" + str(text).replace("'", "''") + "'"


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'

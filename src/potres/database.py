"""DuckDB connections, and the running of the SQL under pipelines/sql."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa

from potres.resources import SQL

Connection = duckdb.DuckDBPyConnection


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


def _run_file(connection: Connection, path: Path) -> str:
    name, *kind = path.stem.partition("_")[2].split(".")
    select = path.read_text(encoding="utf-8")
    connection.execute(f"create or replace {kind[0] if kind else 'table'} {name} as {select}")
    return name


def run_folder(
    connection: Connection, folder: str, only: str = "*", drops: Mapping[str, str] | None = None
) -> None:
    """Run each `NN_name.sql` in order, as table `name`; `NN_name.view.sql` gives a view.

    `drops` names, for a table, those that are spent once it is made. Dropping them saves memory.
    """
    for path in sorted((SQL / folder).glob(f"[0-9][0-9][0-9]_{only}.sql")):
        for spent in (drops or {}).get(_run_file(connection, path), "").split():
            connection.execute(f"drop table {spent}")


def literal(text: object) -> str:
    return "'" + str(text).replace("'", "''") + "'"


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'

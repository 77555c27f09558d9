"""Writing tables in the format of the extension. Nothing is replaced until all is written."""

from collections.abc import Callable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from potres.database import Connection, connect, identifier, literal, register, run_folder
from potres.errors import PotresError
from potres.files import PathLike, replacing
from potres.formats import table_writers
from potres.formats.quakeml_writer import write_quakeml
from potres.tables.schemas import fields, schema, select_contracted

Writer = Callable[[Connection, str, Path], None]


def _copy(options: str) -> Writer:
    def copy(connection: Connection, select: str, path: Path) -> None:
        connection.execute(f"copy ({select}) to {literal(path)} ({options})")

    return copy


WRITERS: dict[str, Writer] = {
    ".csv": _copy("format csv, header"),
    ".tsv": _copy("format csv, header, delimiter '\t'"),
    ".json": _copy("format json, array"),
    ".parquet": _copy("format parquet, compression zstd"),
    ".xlsx": table_writers.write_xlsx,
    ".geojson": table_writers.write_geojson,
    **dict.fromkeys((".xml", ".qml", ".quakeml"), write_quakeml),
    **dict.fromkeys((".hmtk.csv", ".hmtk"), table_writers.write_hmtk),
    **dict.fromkeys((".txt", ".fdsn"), table_writers.write_fdsn_text),
    **dict.fromkeys((".zmap", ".dat"), table_writers.write_zmap),
}


def writer_for(path: Path) -> Writer:
    name = path.name.lower()
    for suffix in sorted(WRITERS, key=len, reverse=True):
        if name.endswith(suffix):
            return WRITERS[suffix]
    raise PotresError(f"Cannot tell the format of {path}. End its name in {', '.join(WRITERS)}.")


def write_queries(connection: Connection, selects: Mapping[Path, str]) -> None:
    with ExitStack() as stack:
        for path, select in selects.items():
            writer_for(path)(connection, select, stack.enter_context(replacing(path)))


def write_frames(frames: Mapping[Path, Any]) -> None:
    with connect() as connection:
        register(connection, {f"t{n}": frame for n, frame in enumerate(frames.values())})
        write_queries(connection, {path: f"from t{n}" for n, path in enumerate(frames)})


def write(table: Any, path: PathLike) -> None:
    """Write a data frame in the format of the extension."""
    write_frames({Path(path): table})


def write_contracted(
    connection: Connection, names: list[str] | tuple[str, ...], folder: Path
) -> None:
    """Write each table as CSV and Parquet, the same byte for byte every time."""
    write_queries(connection, {folder / f"{n}.csv": select_contracted(n) for n in names})
    # Parquet's row groups follow the threads.
    connection.execute("set threads = 1")
    write_queries(connection, {folder / f"{n}.parquet": select_contracted(n) for n in names})
    connection.execute("reset threads")


def write_database(
    connection: Connection, tables: Mapping[str, tuple[str, str]], path: Path
) -> None:
    """Write a DuckDB file with comments and views. `tables` has each name's schema and relation."""
    # One thread, and no FSST (which samples at random), make the bytes repeatable.
    connection.execute("set threads = 1; set disabled_compression_methods = 'fsst'")
    with replacing(path) as draft:
        connection.execute(
            f"attach {literal(draft)} as written (storage_version 'v1.0.0', block_size 16384)"
        )
        try:
            for name, (schema_name, relation) in tables.items():
                table = f"written.{identifier(name)}"
                statements = [
                    f"create table {table} as {select_contracted(schema_name, relation)}",
                    f"comment on table {table} is {literal(schema(schema_name)['description'])}",
                ]
                statements += [
                    f"comment on column {table}.{identifier(column)} "
                    f"is {literal(field['description'])}"
                    for column, field in fields(schema_name).items()
                ]
                connection.execute(";".join(statements))
            connection.execute("use written")
            run_folder(connection, "views")
        finally:
            connection.execute("use memory; detach written")

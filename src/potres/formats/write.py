"""Writing tables in the format of the extension. Nothing is replaced until all is written."""

import mmap
import re
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from potres.database import (
    Connection,
    connect,
    identifier,
    literal,
    one_thread,
    register,
    run_folder,
)
from potres.errors import PotresError
from potres.files import PathLike, replacing
from potres.formats import table_writers
from potres.formats.earthquakes import MARKS, OPTIONAL_MARKS, own_earthquakes
from potres.formats.quakeml_writer import write_quakeml
from potres.tables.notes import Note
from potres.tables.remarks import report, reporting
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
# The columns that each format has no place for.
_UNMARKED: dict[Writer, tuple[str, ...]] = {
    write_quakeml: ("origin_of", "is_mainshock"),
    table_writers.write_fdsn_text: ("origin_of", *OPTIONAL_MARKS),
    **dict.fromkeys((table_writers.write_hmtk, table_writers.write_zmap), MARKS),
}
_FORMULA = re.compile(rb'[,\t\n]"?=')


def writer_for(path: Path) -> Writer:
    name = path.name.lower()
    for suffix in sorted(WRITERS, key=len, reverse=True):
        if name.endswith(suffix):
            return WRITERS[suffix]
    raise PotresError(f"Cannot tell the format of {path}. End its name in {', '.join(WRITERS)}.")


def holds_all_columns(path: Path) -> bool:
    return writer_for(path) not in _UNMARKED


def _aftershock_note(connection: Connection, select: str) -> list[str]:
    [(count,)] = connection.sql(
        f"select count(*) from ({select}) where not is_mainshock"
    ).fetchall()
    cause = f"this format cannot mark the {count:,} foreshocks and aftershocks that are written"
    return [Note(cause, row_count=count)] if count else []


def _own_earthquakes(
    connection: Connection, select: str, marks: tuple[str, ...], notes: list[str]
) -> str:
    """The query without the rows that this format cannot flag, such as blasts or aftershocks."""
    columns = connection.sql(select).columns
    if "is_mainshock" in marks and set(fields("events")) <= set(columns):
        # A selection of `events` keeps its aftershocks, since the user chose those rows. Only a
        # declustered catalogue, whose purpose is the flag, loses them.
        marks = tuple(name for name in marks if name != "is_mainshock")
        notes += _aftershock_note(connection, select)
    if not (present := [name for name in marks if name in columns]):
        return select
    table = connection.sql(select).to_arrow_table()
    keep = own_earthquakes(table.select(present).to_pandas(), notes, marks)
    if len(keep) and not keep.any():
        raise PotresError(f"Nothing is left to write in this format: {notes[-1]}.")
    connection.register("own_earthquakes", table.filter(keep))
    return "from own_earthquakes"


def _formula_note(path: Path, target: Path) -> list[str]:
    with path.open("rb") as stream, mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ) as text:
        # The search for one byte is many times as quick, and usually settles it.
        starts = text.find(b"=") >= 0 and _FORMULA.search(text) is not None
    cause = "some text begins with =, which a spreadsheet runs as a formula. Write .xlsx for one."
    return [Note(cause, "caution", target)] if starts else []


def write_queries(connection: Connection, selects: Mapping[Path, str]) -> list[str]:
    """Write each query to its path. Returns notes on rows left out, and on text like a formula."""
    notes: list[str] = []
    with ExitStack() as stack:
        for path, select in selects.items():
            writer, draft = writer_for(path), stack.enter_context(replacing(path))
            writer(
                connection,
                _own_earthquakes(connection, select, _UNMARKED.get(writer, ()), notes),
                draft,
            )
            notes += _formula_note(draft, path) if path.suffix in (".csv", ".tsv") else []
    return notes


def write_frames(frames: Mapping[Path, Any]) -> list[str]:
    with connect() as connection:
        register(connection, {f"t{n}": frame for n, frame in enumerate(frames.values())})
        return write_queries(connection, {path: f"from t{n}" for n, path in enumerate(frames)})


def _writable(table: Any, path: Path) -> Any:
    """A frame as it is, unless an event format needs the times and names that the reader gives."""
    from potres.formats.frames import as_entries

    if not hasattr(table, "columns") and hasattr(table, "to_frame"):
        table = table.to_frame()
    if hasattr(table, "columns"):
        has_own_times = "time_s" in table and {"year", "latitude", "longitude"} <= set(table)
        if has_own_times or holds_all_columns(path):
            return table
    return as_entries(table).to_frame()


@reporting
def write(table: Any, path: PathLike) -> list[str]:
    """Write a table in the format of the extension, and return notes.

    QuakeML, FDSN text, hmtk and ZMAP cannot mark aftershocks or rival origins, so those rows are
    left out. So are unconfirmed events from the last three, and blasts from the last two. A
    selection of `events` keeps the aftershocks that it has.

    Args:
        table: A DataFrame, one of our results, or any catalogue that `read` takes.
        path: The file to write.
    """
    notes = write_frames({Path(path): _writable(table, Path(path))})
    report(notes)
    return notes


def write_contracted(
    connection: Connection, names: list[str] | tuple[str, ...], folder: Path
) -> None:
    """Write each table as CSV and Parquet, the same byte for byte every time."""
    write_queries(connection, {folder / f"{n}.csv": select_contracted(n) for n in names})
    # Parquet's row groups depend on the number of threads, and would change the bytes.
    with one_thread(connection):
        write_queries(connection, {folder / f"{n}.parquet": select_contracted(n) for n in names})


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
            run_folder(connection, "views", skipping=tables)
        finally:
            connection.execute("use memory; detach written")

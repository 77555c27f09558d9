"""Reading results: SQL, tables and explanations."""

import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import duckdb

from potres import resources
from potres.catalogue.explain import explain_in
from potres.database import Connection, connect, identifier
from potres.errors import InputError, PotresError, did_you_mean
from potres.files import PathLike
from potres.project.layout import Edition, asked_edition, find_edition, find_root
from potres.tables.notes import warning
from potres.tables.remarks import report

if TYPE_CHECKING:
    import pandas as pd

_DATABASE = "potres.duckdb"


def _unpacked(archive: Path, stack: ExitStack) -> Path:
    from potres.tables.archives import MAX_STREAM_BYTES, check_size

    try:
        with zipfile.ZipFile(archive) as release:
            member = next((m for m in release.infolist() if m.filename.endswith(_DATABASE)), None)
            if member is None:
                cause = f"it holds no {_DATABASE}. For a small release, use `potres events`."
                raise InputError(archive, cause)
            check_size(archive, member.file_size, MAX_STREAM_BYTES)
            return Path(release.extract(member, stack.enter_context(tempfile.TemporaryDirectory())))
    except zipfile.BadZipFile as error:
        raise InputError(archive, f"a damaged archive: {error}.") from error


@contextmanager
def database_file(where: PathLike | None, edition: str | None) -> Iterator[tuple[Path, Path]]:
    """A database, and the folder that its source files are relative to.

    `where` is a project, a release (packed or not) or a .duckdb file. None is the project around
    the current folder or, outside any, the core edition that came with the software.
    Without an `edition`, a project gives its core edition with a warning.
    """
    path = Path("." if where is None else where)
    with ExitStack() as stack:
        if not path.exists():
            raise InputError(path, "there is no such file or folder.")
        if path.is_file():
            yield _unpacked(path, stack) if path.suffix == ".zip" else path, Path()
        elif (path / _DATABASE).is_file() and where is not None:
            yield path / _DATABASE, path
        elif where is None and edition in (None, "core") and find_root() is None:
            yield Edition(resources.ROOT, asked_edition(edition)).database, resources.ROOT
        elif (built := find_edition(edition, path)).has_failed_gate:
            cause = (
                f"the {built.name} edition failed its release gate, so these tables are for finding"
                f" the cause, and not for use. `{built.build_command}` says what fails."
            )
            report([warning(cause)])
            yield built.unvalidated_database, built.root
        else:
            built.require_validated()
            yield built.database, built.root


@contextmanager
def open_database(where: PathLike | None, edition: str | None) -> Iterator[tuple[Connection, Path]]:
    """A read-only connection to a `database_file`. DuckDB's errors become the user's."""
    with database_file(where, edition) as (path, root):
        try:
            with connect(path) as connection:
                yield connection, root
        except duckdb.Error as error:
            raise PotresError(str(error)) from error


def relation_of(connection: Connection, query: str) -> Any:
    relation = connection.sql(query) if query.strip(" ;\n") else None
    if relation is None:
        raise PotresError("The query gives no table. Try: show tables")
    return relation


def sql(
    query: str, project: PathLike | None = None, *, edition: str | None = None
) -> "pd.DataFrame":
    """The result of a query.

    Args:
        query: A SELECT in the SQL of DuckDB.
        project: A project, a release or a .duckdb file. By default it is the current project.
        edition: "core", which is the default, or "europe".
    """
    from potres.tables.frames import from_arrow

    with open_database(project, edition) as (connection, _):
        return from_arrow(relation_of(connection, query).to_arrow_table())


def load(
    table: str, project: PathLike | None = None, *, edition: str | None = None
) -> "pd.DataFrame":
    """A whole table or view. Outside a project, it is that of the shipped core edition.

    Args:
        table: Its name, such as "catalogue".
        project: A project, a release or a .duckdb file. By default it is the current project.
        edition: "core", which is the default, or "europe".
    """
    from potres.tables.frames import from_arrow

    with open_database(project, edition) as (connection, _):
        names = [name for (name,) in connection.sql("show tables").fetchall()]
        if table not in names:
            hint = did_you_mean(table, names) or f" There are: {', '.join(names)}."
            raise PotresError(f"No table {table!r}.{hint}")
        return from_arrow(connection.sql(f"from {identifier(table)}").to_arrow_table())


def explain(event: str, project: PathLike | None = None, *, edition: str | None = None) -> str:
    """All entries of an event, why one won, and each step to Mw.

    Args:
        event: An event id, an entry id or a date.
        project: A project, a release or a .duckdb file. By default it is the current project.
        edition: "core", which is the default, or "europe".
    """
    with open_database(project, edition) as (connection, root):
        return explain_in(connection, event, root)

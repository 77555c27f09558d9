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
from potres.project.layout import Edition, find_edition, find_root

if TYPE_CHECKING:
    import pandas as pd

_DATABASE = "potres.duckdb"


def _unpacked(archive: Path, stack: ExitStack) -> Path:
    from potres.tables.archives import MAX_STREAM_BYTES, check_size

    try:
        with zipfile.ZipFile(archive) as release:
            member = next((m for m in release.infolist() if m.filename.endswith(_DATABASE)), None)
            if member is None:
                raise InputError(archive, f"not a release: it holds no {_DATABASE}.")
            check_size(archive, member.file_size, MAX_STREAM_BYTES)
            return Path(release.extract(member, stack.enter_context(tempfile.TemporaryDirectory())))
    except zipfile.BadZipFile as error:
        raise InputError(archive, f"a damaged archive: {error}.") from error


@contextmanager
def database_file(where: PathLike | None, edition: str) -> Iterator[tuple[Path, Path]]:
    """A database, and the folder that its source files are relative to.

    `where` is a project, a release (packed or not) or a .duckdb file. None is the project around
    the current folder or, outside any, the core edition that came with the software.
    """
    path = Path("." if where is None else where)
    with ExitStack() as stack:
        if not path.exists():
            raise InputError(path, "there is no such file or folder.")
        if path.is_file():
            yield _unpacked(path, stack) if path.suffix == ".zip" else path, Path()
        elif (path / _DATABASE).is_file() and where is not None:
            yield path / _DATABASE, path
        elif where is None and edition == "core" and find_root() is None:
            yield Edition(resources.ROOT).database, resources.ROOT
        else:
            built = find_edition(edition, path)
            built.require_validated()
            yield built.database, built.root


@contextmanager
def open_database(where: PathLike | None, edition: str) -> Iterator[tuple[Connection, Path]]:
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


def sql(query: str, project: PathLike | None = None, *, edition: str = "core") -> "pd.DataFrame":
    """The result of a query. `project` is a project, a release or a .duckdb file."""
    from potres.tables.frames import from_arrow

    with open_database(project, edition) as (connection, _):
        return from_arrow(relation_of(connection, query).to_arrow_table())


def load(table: str, project: PathLike | None = None, *, edition: str = "core") -> "pd.DataFrame":
    """A table or view, such as "catalogue". Outside a project, that of the shipped core edition."""
    names = sql("show tables", project, edition=edition)["name"].tolist()
    if table not in names:
        hint = did_you_mean(table, names) or f" There are: {', '.join(names)}."
        raise PotresError(f"No table {table!r}.{hint}")
    return sql(f"from {identifier(table)}", project, edition=edition)


def explain(event: str, project: PathLike | None = None, *, edition: str = "core") -> str:
    """All entries of an event, why one won, and each step to Mw.

    `event` is an event id, an entry id or a date. `project` is as for `sql`.
    """
    with open_database(project, edition) as (connection, root):
        return explain_in(connection, event, root)

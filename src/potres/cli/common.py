"""Options and output that the commands share."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from potres.errors import PotresError
from potres.formats.options import ReadOptions
from potres.project.layout import EDITIONS, Edition, find_root
from potres.tables.notes import Note, as_note, kind_of
from potres.tables.options import TableOptions
from potres.tables.remarks import collecting, report

if TYPE_CHECKING:
    from potres.catalogue.rulebook import Rulebook
    from potres.formats.entries import Entries

Command = TypeVar("Command", bound=Callable[..., Any])
SideTables = Mapping[str, Sequence[Path]]
PATH = click.Path(path_type=Path)

files_argument = click.argument("files", metavar="FILE...", nargs=-1, required=True, type=PATH)
output_option = click.option(
    "-o",
    "--output",
    type=PATH,
    required=True,
    help="The file to write. Its extension sets the format, such as .csv, .xlsx or .parquet.",
)
edition_option = click.option(
    "--edition",
    type=click.Choice(EDITIONS),
    help="Which build of the project's catalogue to use: core has the papers' tables and "
    "your own sources, and europe adds the public catalogues.  [default: core]",
)
rules_option = click.option(
    "--rules",
    default="europe",
    show_default=True,
    metavar="europe|world|cenec2009|PATH",
    help="The rulebook: the tables that say which source wins where, and how magnitudes "
    "become Mw. Inside a project, a name means the project's own copy.",
)
plot_option = click.option(
    "--plot", type=PATH, help="Also draw the result in this file: .png, .svg or .pdf."
)
# Each may be given again for a side table, such as the stations, as stations::VALUE.
_TABLE_OPTIONS = (
    click.option(
        "--map",
        "maps",
        multiple=True,
        metavar="COLUMN=NAME",
        help="Say what a column holds, as in Breite=latitude. COLUMN is its header or its "
        "position from 1, and NAME is the name in potres, or 'ignore'. May be repeated. "
        "To apply this or one of the next five options to another table of the "
        "command, put that table's name first, as in stations::Lat=latitude.",
    ),
    *(
        click.option(flag, multiple=True, metavar=metavar, help=text)
        for flag, metavar, text in (
            ("--columns", "NAME,NAME,...", "Name the columns of a file that has no header."),
            (
                "--date-order",
                "dmy|mdy",
                "Whether day or month comes first in dates like 05/04/1990.",
            ),
            (
                "--timezone",
                "NAME|+HH:MM",
                "The time zone of a table's times, such as Europe/Zagreb.  [default: UTC]",
            ),
            ("--encoding", "NAME", "The file's text encoding, if not Unicode or Windows-1250."),
            ("--sheet", "NAME", "The sheet to read from an Excel workbook."),
        )
    ),
    click.option(
        "--bad-rows",
        type=PATH,
        help="List the rows that cannot be read in this file and go on, instead of stopping "
        "at the first.",
    ),
)
_CATALOGUE_OPTIONS = (
    click.option(
        "--source",
        "sources",
        multiple=True,
        metavar="NAME",
        help="The name of the catalogue or agency, for rows that name none. Give it once for "
        "all files, or once for each.  [default: told from the format, or the file's "
        "name]",
    ),
    click.option(
        "--magnitude-type",
        "magnitude_types",
        multiple=True,
        metavar="TYPE|LABEL=TYPE",
        help="The type of the magnitudes that state none, such as ML; or what an unknown "
        "label stands for, as in Mj=ML. May be repeated.",
    ),
    click.option(
        "--event-type",
        metavar="TYPE",
        help="The type of the events that state none, such as induced.  [default: earthquake]",
    ),
    click.option(
        "--keep-induced",
        is_flag=True,
        help="Keep earthquakes that were induced by mining, reservoirs or fluids. They are left "
        "out by default.",
    ),
)


def table_options(command: Command) -> Command:
    """The options of every table. `reading` takes their values."""
    for option in reversed(_TABLE_OPTIONS):
        command = option(command)
    return command


def read_options(command: Command) -> Command:
    """The options of catalogues. `read_files` takes their values."""
    command = table_options(command)
    for option in reversed(_CATALOGUE_OPTIONS):
        command = option(command)
    return command


def _column_map(maps: Sequence[str]) -> dict[str, str]:
    for item in maps:
        if "=" not in item:
            raise PotresError(f"--map takes COLUMN=NAME, not {item!r}.")
    return {header: name.strip() for header, _, name in (item.rpartition("=") for item in maps)}


def _settings(maps: Sequence[str], columns: Sequence[str], **others: Sequence[str]) -> Any:
    last = {name: values[-1] if values else None for name, values in others.items()}
    names = columns[-1].split(",") if columns and columns[-1] else None
    return last | {"column_map": _column_map(maps), "columns": names}


def _table_settings(
    files: Sequence[Path], side_tables: SideTables, bad_rows: Path | None, **given: Any
) -> dict[str, Any]:
    """A value that begins with TABLE:: is for that side table alone."""
    check_outputs([bad_rows], [*files, *(path for paths in side_tables.values() for path in paths)])
    known = [name for name, paths in side_tables.items() if paths]
    known += [text for paths in side_tables.values() for p in paths for text in (str(p), p.name)]
    by_table: dict[str, dict[str, list[str]]] = defaultdict(lambda: {name: [] for name in given})
    for name, values in given.items():
        for value in values:
            table, rest = value.split("::", 1) if "::" in value else ("", value)
            if table and table not in known:
                choices = f"They are: {', '.join(dict.fromkeys(known))}." if known else ""
                raise PotresError(f"{value!r}: this run has no side table {table!r}. {choices}")
            by_table[table][name].append(rest)
    own = _settings(**by_table[""])
    tables = {name: TableOptions(**_settings(**each)) for name, each in by_table.items() if name}
    return own | {"skip_bad_rows": bool(bad_rows), "tables": tables}


def _paths(side_tables: Mapping[str, Any]) -> SideTables:
    def listed(given: Any) -> list[Path]:
        return [Path(given)] if isinstance(given, str | Path) else list(map(Path, given or ()))

    return {name: listed(given) for name, given in side_tables.items()}


@contextmanager
def _setting_aside(given: Mapping[str, Any], encoding: str | None) -> Iterator[list[str]]:
    """The bad rows among the block's remarks are written to the file that was named for them."""
    notes: list[Any] = []
    try:
        with collecting() as notes:
            yield notes
    finally:
        report(notes)
    if path := given["bad_rows"]:
        from potres.formats.bad_rows import write_bad_rows

        bad = (as_note(note) for note in dict.fromkeys(notes) if kind_of(note) == "bad_row")
        rows = [(note.file, note.line, note.cause) for note in bad]
        write_bad_rows(rows, path, encoding)
        click.echo(f"{len(rows)} bad rows set aside in {path}")


@contextmanager
def reading(
    files: Sequence[Path], given: Mapping[str, Any], **side_tables: Any
) -> Iterator[tuple[TableOptions, list[str]]]:
    """The values of `table_options` for the readers in the block, and a list for their notes.

    `side_tables` are the paths of the command's other tables, such as `stations=`.
    """
    options = TableOptions(**_table_settings(files, _paths(side_tables), **given))
    with _setting_aside(given, options.encoding) as notes:
        yield options, notes


def _as_described(file: Path, given: ReadOptions) -> ReadOptions:
    """A source.yaml beside the file supplies what the command's options leave open."""
    from potres.project.sources import described_options

    if not (described := described_options(file)):
        return given
    report([Note("it is read as the source.yaml beside it says.", file=file)])
    stated = {name: value for name, value in vars(given).items() if value}
    stated["column_map"] = {**described.column_map, **given.column_map}
    return ReadOptions(**vars(described) | stated)


@contextmanager
def reading_catalogues(
    files: Sequence[Path], given: Mapping[str, Any], **side_tables: Any
) -> Iterator[list[ReadOptions]]:
    """As `reading`, with the values of `read_options` and one set of options for each file."""
    given = dict(given)
    sources, types = given.pop("sources"), given.pop("magnitude_types")
    if len(sources) not in (0, 1, len(files)):
        raise PotresError(f"Give --source once, or once for each of the {len(files)} files.")
    labels = {label: kind for label, _, kind in (each.rpartition("=") for each in types)}
    settings: dict[str, Any] = {
        "event_type": given.pop("event_type"),
        "keep_induced": given.pop("keep_induced"),
        "magnitude_type": labels.pop("", None),
        "magnitude_labels": labels,
    }
    settings |= _table_settings(files, _paths(side_tables), **given)
    with _setting_aside(given, settings["encoding"]):
        each = [ReadOptions(source=name, **settings) for name in sources or [None]]
        each = each if len(each) == len(files) else each * len(files)
        yield list(map(_as_described, files, each))


def read_files(files: Sequence[Path], **given: Any) -> "Entries":
    """Read catalogues with the values of `read_options`."""
    from potres.formats.read import read

    with reading_catalogues(files, given) as options:
        return read(files, options)


def project_rules(name: str) -> "Rulebook":
    from potres.catalogue.rulebook import load_rulebook
    from potres.project.upgrade import older_rulebook_notes

    root = find_root()
    show_notes(older_rulebook_notes(root) if root else [])
    return load_rulebook(Edition(root).rules(name) if root else name)


def check_output(output: Path, inputs: Iterable[Path], *also_allowed: str) -> None:
    """Fail before the work, and never write over an input."""
    from potres.formats.write import writer_for

    if output.suffix not in also_allowed:
        writer_for(output)
    for path in inputs:
        if path.resolve() == output.resolve():
            raise PotresError(f"{output} is an input, and would be overwritten. Name another file.")


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[Path | None]) -> None:
    """`check_output` for the outputs that were asked for."""
    given = list(filter(None, inputs))
    for output in filter(None, outputs):
        check_output(output, given)


def show_notes(notes: Iterable[str]) -> None:
    """Keep the notes, to be printed when the command ends."""
    report(notes)


def numbers(text: str, option: str, count: int | None = None) -> list[float]:
    try:
        values = [float(item) for item in text.split(",")]
    except ValueError:
        values = []
    if not values or count not in (None, len(values)) or not all(map(math.isfinite, values)):
        how_many = f"{count} " if count else ""
        raise PotresError(f"{option} takes {how_many}numbers with commas between, not {text!r}.")
    return values

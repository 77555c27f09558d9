"""Options and output that the commands share."""

import math
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from potres.errors import PotresError
from potres.formats.options import DATE_ORDERS, ReadOptions
from potres.project.layout import EDITIONS, Edition, find_root

if TYPE_CHECKING:
    from potres.catalogue.rulebook import Rulebook
    from potres.formats.entries import Entries

Command = TypeVar("Command", bound=Callable[..., Any])
PATH = click.Path(path_type=Path)

files_argument = click.argument("files", metavar="FILE...", nargs=-1, required=True, type=PATH)
output_option = click.option(
    "-o",
    "--output",
    type=PATH,
    required=True,
    help="The file to write; its extension sets the format.",
)
edition_option = click.option(
    "--edition", type=click.Choice(EDITIONS), default="core", show_default=True
)
rules_option = click.option(
    "--rules",
    default="europe",
    show_default=True,
    metavar="europe|cenec2009|PATH",
    help="The rulebook. Inside a project, a name means the project's copy.",
)
plot_option = click.option("--plot", type=PATH, help="A figure to write: .png, .svg or .pdf.")
map_option = click.option(
    "--map",
    "maps",
    multiple=True,
    metavar="COLUMN=NAME",
    help="The file's header, and our name for it.",
)
date_order_option = click.option(
    "--date-order", type=click.Choice(DATE_ORDERS), help="For dates like 05/04/1990."
)
_READ_OPTIONS = (
    click.option(
        "--source",
        "sources",
        multiple=True,
        metavar="NAME",
        help="The source of rows that name none: once, or once for each file.",
    ),
    map_option,
    click.option(
        "--columns", metavar="NAME,NAME,...", help="The columns of a file without a header."
    ),
    date_order_option,
    click.option("--magnitude-type", metavar="TYPE", help="The type of magnitudes that have none."),
    click.option("--event-type", metavar="TYPE", help="The type of events that have none."),
    click.option(
        "--encoding", metavar="NAME", help="The code page, if not Unicode or Windows-1250."
    ),
    click.option("--sheet", metavar="NAME", help="The sheet of a workbook."),
    click.option(
        "--bad-rows", type=PATH, help="Set unreadable rows aside in this file, and go on."
    ),
)


def read_options(command: Command) -> Command:
    for option in reversed(_READ_OPTIONS):
        command = option(command)
    return command


def column_map(maps: Sequence[str]) -> dict[str, str]:
    for item in maps:
        if "=" not in item:
            raise PotresError(f"--map takes COLUMN=NAME, not {item!r}.")
    return {header: name.strip() for header, _, name in (item.rpartition("=") for item in maps)}


def read_files(
    files: Sequence[Path],
    *,
    sources: Sequence[str],
    maps: Sequence[str],
    columns: str | None,
    bad_rows: Path | None,
    **others: Any,
) -> "Entries":
    """Read catalogues with the values of `read_options`."""
    from potres.formats.bad_rows import write_bad_rows
    from potres.formats.read import read

    if len(sources) not in (0, 1, len(files)):
        raise PotresError(f"Give --source once, or once for each of the {len(files)} files.")
    if bad_rows:
        check_output(bad_rows, files)
    names = sources if len(sources) > 1 else [sources[0] if sources else None] * len(files)
    options = [
        ReadOptions(
            source=name,
            column_map=column_map(maps),
            columns=columns.split(",") if columns else None,
            skip_bad_rows=bad_rows is not None,
            **others,
        )
        for name in names
    ]
    entries = read(files, options)
    if bad_rows:
        write_bad_rows(entries.bad_rows, bad_rows, others["encoding"])
        click.echo(f"{len(entries.bad_rows)} bad rows set aside in {bad_rows}")
    return entries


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


def show_notes(notes: Iterable[str]) -> None:
    for note in notes:
        click.echo(f"note: {note}", err=True)


def numbers(text: str, option: str, count: int | None = None) -> list[float]:
    try:
        values = [float(item) for item in text.split(",")]
    except ValueError:
        values = []
    if not values or count not in (None, len(values)) or not all(map(math.isfinite, values)):
        how_many = f"{count} " if count else ""
        raise PotresError(f"{option} takes {how_many}numbers with commas between, not {text!r}.")
    return values

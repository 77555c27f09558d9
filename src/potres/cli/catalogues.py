"""Commands on catalogue files."""

from pathlib import Path
from typing import Any

import click

from potres.cli import common
from potres.errors import PotresError
from potres.tables.notes import Note


@click.command()
@common.files_argument
@common.read_options
@common.output_option
def read(files: list[Path], output: Path, **options: Any) -> None:
    """Read catalogues of any known format, and write them as one table.

    Each row is an entry: what one source says of one earthquake. Nothing is joined or converted.
    """
    from potres.formats.write import write

    common.check_output(output, files)
    entries = common.read_files(files, **options)
    table = entries.to_frame()
    notes = write(table, output)
    common.show_notes([*entries.notes, *notes])
    years = f", {table['year'].min()} to {table['year'].max()}" if len(table) else ""
    count = len(table) - sum(note.row_count or 0 for note in notes if isinstance(note, Note))
    click.echo(f"{count:,} entries{years}, written to {output}")


@click.command()
@common.files_argument
@common.rules_option
@click.option(
    "--min-mw",
    type=float,
    help="Leave out the events below this Mw.  [default: the rulebook's, 3.5]",
)
@click.option(
    "--corrections",
    type=common.PATH,
    multiple=True,
    help="A table of changes to single entries, each with its reason. May be given again.",
)
@common.read_options
@common.output_option
def unify(
    files: list[Path],
    rules: str,
    min_mw: float | None,
    corrections: list[Path],
    output: Path,
    **options: Any,
) -> None:
    """Join catalogues into one, with each earthquake once and in Mw.

    Beside the catalogue go NAME.entries.csv, which says what became of every input row, and
    NAME.doubtful.csv, which lists the pairs that may be one earthquake and were kept apart. An
    output that ends in .duckdb holds all of it, for `potres explain --database`.
    """
    from potres.catalogue.outputs import output_paths
    from potres.catalogue.unify import event_count, unify

    for path in output_paths(output).values():
        common.check_output(path, [*files, *corrections], ".duckdb")
    rulebook = common.project_rules(rules)
    entries = common.read_files(files, **options)
    result = unify(
        entries,
        rulebook,
        min_mw=min_mw,
        corrections=corrections,
        keep_induced=options["keep_induced"],
    )
    if not event_count(result):
        common.show_notes(result.notes)
        hint = "\n--min-mw keeps smaller ones." if "minimum Mw" in result.summary() else ""
        raise PotresError(f"No event is left, so nothing is written.\n{result.summary()}{hint}")
    written = result.write(output)
    common.show_notes(result.notes)
    click.echo(f"{result.summary()}\nWritten to {', '.join(map(str, written))}")


COMMANDS = (read, unify)

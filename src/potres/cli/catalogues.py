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
    """Read catalogues and write one row for each entry."""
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
@click.option("--min-mw", type=float, help="Leave out smaller events.  [default: the rulebook's]")
@click.option("--corrections", type=common.PATH, multiple=True, help="A table of corrections.")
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
    """Join catalogues into one, in Mw.

    Beside the catalogue go NAME.entries.csv, with the fate of every input row, and
    NAME.doubtful.csv. A .duckdb output holds all of it, for `potres explain --database`.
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
        raise PotresError(f"No event is left, so nothing is written.\n{result.summary()}")
    written = result.write(output)
    common.show_notes(result.notes)
    click.echo(f"{result.summary()}\nWritten to {', '.join(map(str, written))}")


COMMANDS = (read, unify)

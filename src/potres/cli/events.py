"""The commands that give the catalogue, and say what to cite for it."""

from pathlib import Path
from typing import Any

import click

from potres.cli import common
from potres.project.layout import EDITIONS
from potres.tables.notes import is_warning
from potres.tables.remarks import collecting

_SHOWN = 20
_COLUMNS = ["date", "mw", "mw_sigma", "latitude", "longitude", "depth_km", "country"]
_COLUMNS += ["nearest_town", "event_id"]
_CRITERIA = (
    click.option(
        "--country",
        multiple=True,
        metavar="CODE|NAME",
        help="Only earthquakes in this country, such as AL or Albania, or at sea within 200 "
        "km of it and nearer to it than to any other. May be repeated.",
    ),
    click.option(
        "--near",
        metavar="LAT,LON|TOWN",
        help="Only earthquakes within --radius of this point or town. Add the country if "
        'towns share a name, as in "Tripoli, GR".',
    ),
    click.option(
        "--radius",
        "radius_km",
        type=float,
        metavar="KM",
        help="The greatest distance from --near, in km.",
    ),
    click.option(
        "--box",
        metavar="S,N,W,E",
        help="Only earthquakes in this box: south, north, west and east, in degrees.",
    ),
    click.option(
        "--start", metavar="DATE", help="The first year, month or day, such as 1950 or 1950-06-30."
    ),
    click.option(
        "--end", metavar="DATE", help="The last year, month or day, which is included whole."
    ),
    click.option("--min-mw", type=float, help="The smallest Mw to include."),
    click.option("--max-mw", type=float, help="The largest Mw to include."),
    click.option(
        "--source",
        multiple=True,
        metavar="NAME",
        help="Only earthquakes that are taken from this catalogue, such as CPTI15. May be "
        "repeated.",
    ),
    click.option(
        "--mainshocks",
        is_flag=True,
        help="Leave out foreshocks, aftershocks and unconfirmed events.",
    ),
)
_ORIGIN = (
    click.option(
        "--release",
        metavar="PATH|URL",
        help="Take the earthquakes from this release, a .zip archive that `potres release` "
        "made. Its files are checked against their hashes.",
    ),
    click.option(
        "--edition",
        type=click.Choice(EDITIONS),
        help="Which catalogue to use: core has only the papers' tables and a project's own "
        "sources, and europe adds the public catalogues.  [default: europe]",
    ),
)


def _selection_options(command: common.Command) -> common.Command:
    for option in reversed((*_CRITERIA, *_ORIGIN)):
        command = option(command)
    return command


def _selected(box: str | None, **options: Any) -> Any:
    from potres.selection.events import events

    edges = None if box is None else common.numbers(box, "--box", 4)
    return events(**options, box=edges)


def _show(rows: Any) -> None:
    from potres.cli.printing import print_frame

    doubts = ["doubt"] if rows.nlargest(_SHOWN, "mw")["doubt"].count() else []
    print_frame(rows.nlargest(_SHOWN, "mw").sort_index()[_COLUMNS + doubts])
    if len(rows) > _SHOWN:
        click.echo(f"These are the {_SHOWN} largest. -o writes them all, with every column.")


@click.command()
@_selection_options
@click.option(
    "-o",
    "--output",
    type=common.PATH,
    help="Write all rows and columns to this file, instead of showing the 20 largest. Its "
    "extension sets the format, such as .csv, .xlsx or .geojson.",
)
def events(output: Path | None, **options: Any) -> None:
    """Select earthquakes of Europe, in Mw, by place, period and size.

    One row is one earthquake. Inside a project whose Europe edition is built, they come from that
    edition, with your own sources. Elsewhere, the first call downloads the public catalogues and
    builds the table in your cache folder, and later calls reuse it.
    """
    from potres.selection.events import TITLE

    common.check_outputs([output], [])
    rows = _selected(**options)
    counted = f"{len(rows):,} earthquake{'' if len(rows) == 1 else 's'}"
    if output:
        from potres.formats.write import write

        common.show_notes(write(rows, output))
        counted += f" written to {output}"
    elif len(rows):
        _show(rows)
    click.echo(f"{counted}, from: {rows.attrs[TITLE]}.")


@click.command()
@click.argument("file", required=False, type=common.PATH)
@_selection_options
@click.option("--bibtex", is_flag=True, help="Give BibTeX entries instead of a list to read.")
@click.option(
    "-o",
    "--output",
    type=common.PATH,
    help="Write the references to this file. A name that ends in .bib gives BibTeX.",
)
def cite(file: Path | None, bibtex: bool, output: Path | None, **options: Any) -> None:
    """List the works to cite for the catalogue, or for a selection of it.

    FILE is a selection that `potres events` wrote. You can also select with the same options as
    that command. With neither, the list is for the whole catalogue.
    """
    from potres.errors import PotresError
    from potres.files import write_text
    from potres.selection.cite import cite

    origin = {name: options.pop(name) for name in ("release", "edition")}
    bibtex = bibtex or (output is not None and output.suffix == ".bib")
    if output and file and output.resolve() == file.resolve():
        raise PotresError(f"{output} is an input, and would be overwritten. Name another file.")
    if all(value is None or value is False or value == () for value in options.values()):
        text = cite(file, bibtex=bibtex, **origin)
    elif file:
        raise PotresError("Give a file of events or options that select them, not both.")
    else:
        with collecting() as notes:
            text = cite(_selected(**options, **origin), bibtex=bibtex)
        # Notes on the events say nothing of what to cite.
        common.show_notes(filter(is_warning, notes))
    if output:
        write_text(output, f"{text}\n")
    click.echo(f"The references are written to {output}" if output else text)


COMMANDS = (events, cite)

"""The command that gets files."""

from pathlib import Path

import click

from potres.cli import common
from potres.errors import PotresError
from potres.project.layout import find_root


@click.command()
@click.argument("names", nargs=-1)
@click.option(
    "--list",
    "listing",
    is_flag=True,
    help="List the registered files with their publishers and licences, and get nothing.",
)
@click.option(
    "--service",
    metavar="URL",
    help="Ask this FDSN event service for events, instead of getting registered files. It needs "
    "--start, --end and -o.",
)
@click.option(
    "--start",
    metavar="TIME",
    help="With --service: the start of the period, in UTC, such as 2020 or 2020-03-22.",
)
@click.option(
    "--end",
    metavar="TIME",
    help="With --service: the end of the period, in UTC. A year or a day means its first moment.",
)
@click.option(
    "--box",
    metavar="S,N,W,E",
    help="With --service: the region, as south, north, west and east, in degrees.",
)
@click.option(
    "--min-magnitude", type=float, help="With --service: the smallest magnitude to ask for."
)
@click.option(
    "--all-magnitudes",
    is_flag=True,
    help="With --service: ask for every magnitude of an event, and not only the preferred one.",
)
@click.option(
    "--arrivals", is_flag=True, help="With --service: ask for the picks and arrivals too."
)
@click.option(
    "--page-size",
    type=int,
    default=10_000,
    show_default=True,
    help="With --service: the most events to ask for in one request.",
)
@click.option(
    "-o",
    "--output",
    type=common.PATH,
    help="The folder for the files; or with --service, the .xml (QuakeML) or .txt (FDSN text) "
    "file to write.  [default: data/downloads]",
)
def fetch(
    names: list[str],
    listing: bool,
    service: str | None,
    start: str | None,
    end: str | None,
    box: str | None,
    min_magnitude: float | None,
    all_magnitudes: bool,
    arrivals: bool,
    page_size: int,
    output: Path | None,
) -> None:
    """Download the public files that potres knows, or events from an FDSN service.

    potres has a registry of public files with their addresses and hashes, which --list shows. NAMES
    are files, folders or patterns of that list, or names of sources such as CPTI15. Without NAMES,
    all files are downloaded. A file is refused if its hash is not the registered one.

    If the environment variable POTRES_MIRROR names a folder that has a file, it is copied from
    there. If POTRES_OFFLINE is set, nothing is downloaded from other machines.
    """
    if service:
        from potres.downloads.fdsn import fetch_events

        if names or not (start and end and output):
            raise PotresError("--service needs --start, --end and -o, and takes no NAMES.")
        region = common.numbers(box, "--box") if box else None
        notes: list[str] = []
        count = fetch_events(
            service,
            output,
            start=start,
            end=end,
            box=region,
            min_magnitude=min_magnitude,
            page_size=page_size,
            all_magnitudes=all_magnitudes,
            arrivals=arrivals,
            notes=notes,
        )
        common.show_notes(notes)
        click.echo(f"{count:,} events written to {output}, and pinned")
        return
    if start or end or box or min_magnitude is not None or all_magnitudes or arrivals:
        raise PotresError("A period, a box, magnitudes and arrivals need --service.")
    from potres.downloads import registered
    from potres.tables.contracted import read_table

    root = find_root()
    registry = root / "data" / "registry.csv" if root else registered.REGISTRY
    if listing:
        for row in (
            read_table(registry, "registry").fillna({"licence": "terms not known"}).itertuples()
        ):
            click.echo(f"{row.file}  ({row.publisher}; {row.licence})")
        return
    folder = output or (root or Path()) / "data" / "downloads"
    click.echo(f"{len(registered.fetch(names, folder, registry=registry))} files are in {folder}")


COMMANDS = (fetch,)

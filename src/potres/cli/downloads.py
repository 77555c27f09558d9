"""The command that gets files."""

from pathlib import Path

import click

from potres.cli import common
from potres.errors import PotresError
from potres.project.layout import find_root


@click.command()
@click.argument("names", nargs=-1)
@click.option("--list", "listing", is_flag=True, help="List the registered files.")
@click.option("--service", metavar="URL", help="Query this FDSN event service instead.")
@click.option("--start", metavar="TIME", help="Start of the period, for --service.")
@click.option("--end", metavar="TIME", help="End of the period, for --service.")
@click.option("--box", metavar="S,N,W,E", help="The region in degrees, for --service.")
@click.option("--min-magnitude", type=float, help="The smallest magnitude, for --service.")
@click.option("--all-magnitudes", is_flag=True, help="Every magnitude, for --service.")
@click.option("--arrivals", is_flag=True, help="Picks and arrivals too, for --service.")
@click.option(
    "--page-size", type=int, default=10_000, show_default=True, help="Events to a request."
)
@click.option(
    "-o",
    "--output",
    type=common.PATH,
    help="The folder [default: data/downloads]; for --service, a .xml or .txt file.",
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
    """Get registered public files by hash, or events from an FDSN service.

    NAMES are files, folders or patterns of the registry, or sources; none means all. Files come
    from the folder POTRES_MIRROR if it has them. POTRES_OFFLINE forbids outside addresses.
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

"""The command that studies one place."""

from pathlib import Path
from typing import Any

import click

from potres.cli import common


def _summary(study: Any) -> None:
    from potres.cli.printing import print_rows
    from potres.hazard.plot import measure_name
    from potres.study.site.shaking import MAIN_PERIODS_S, MODEL, RETURN_PERIODS
    from potres.study.site.wording import figures

    place = study.place
    values = study.hazard.set_index(["sources", "return_period_yr", "period_s"])["sa_g"]
    name = "".join(filter(str.isprintable, place.name))
    click.echo(f"{name} ({place.whereabouts}), on ground with a Vs30 of {place.vs30:g} m/s")
    print_rows(
        ["years", *(f"{measure_name(period)}, g" for period in MAIN_PERIODS_S)],
        [
            [years, *(figures(values[MODEL, years, period]) for period in MAIN_PERIODS_S)]
            for years in RETURN_PERIODS
        ],
    )
    click.echo(
        f"Earthquakes within {place.radius_km:g} km: {len(study.earthquakes):,}. "
        f"With an intensity observed at or near the place: {len(study.intensities):,}."
    )


# A place such as -6.25,53.33 is no option, and deserves the hint that it is swapped.
@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("place", metavar="LAT,LON|TOWN")
@click.option(
    "--vs30",
    type=float,
    help="The mean shear-wave speed of the top 30 m of the ground, in m/s.  [default: 800, which "
    "is rock]",
)
@click.option(
    "--radius",
    "radius_km",
    default=200.0,
    show_default=True,
    metavar="KM",
    help="List and count the earthquakes within this distance, in km. The hazard does not depend "
    "on it.",
)
@click.option("--name", help="The name of the place as the page should show it.")
@click.option(
    "--release",
    metavar="PATH|URL",
    help="Take the earthquakes from this release, a .zip archive that `potres release` made. Its "
    "files are checked against their hashes.",
)
@click.option(
    "-o",
    "--output",
    type=common.PATH,
    help="The .html file to write.  [default: named after the place]",
)
def site(place: str, output: Path | None, **options: Any) -> None:
    """Write a page on the earthquakes and the seismic hazard of one place.

    The place is a latitude and a longitude in degrees, or the name of a town. The page is one HTML
    file that works offline and prints on A4, and its numbers go to CSV files beside it. The hazard
    is a research result, not a design value.
    """
    from potres.study.site.result import check_page_name
    from potres.study.site.study import study_site

    if output:
        check_page_name(output)
    study = study_site(place, **options)
    page, *tables = study.write(output)
    _summary(study)
    click.echo(f"The page is {page}, with {len(tables)} tables beside it as {page.stem}_*.csv")


COMMANDS = (site,)

"""The command on intensity points."""

import re
from functools import partial
from pathlib import Path
from typing import Any

import click

from potres.cli import common
from potres.errors import PotresError

_SHOWN = 20
_COLUMNS = [
    "event_id",
    "latitude",
    "longitude",
    "depth_km",
    "mw",
    "mw_sigma",
    "r5_km",
    "r6_km",
    "m_mr",
]


@click.command()
@common.files_argument
@click.option(
    "--events",
    type=common.PATH,
    multiple=True,
    help="A table that gives the dates of the earthquakes, and any known magnitudes and "
    "hypocentres, by event_id. May be repeated.",
)
@click.option("--year", type=int, help="The year of the earthquakes that have no date.")
@click.option(
    "--relation",
    default="printed",
    show_default=True,
    metavar="printed|refit|FILE",
    help="The relations that turn isoseismal radii into a magnitude: as Herak et al. (2021) "
    "print them, as refitted to their data, or a file from --calibrate.",
)
@click.option(
    "--calibrate",
    type=common.PATH,
    help="Fit the relations for isoseismal radii to the known magnitudes, use them, and write "
    "them to this file.",
)
@click.option(
    "--magnitude-type",
    metavar="TYPE",
    help="The type of the known magnitudes that state none, such as Mw.",
)
@click.option(
    "--kind",
    type=click.Choice(["survey", "web"]),
    help="Whether the points come from a survey or from web questionnaires, which have different "
    "equations.  [default: told from the values]",
)
@click.option(
    "--equations",
    type=common.PATH,
    help="Compute Mw with the intensity equations in this file, which --calibrate-mw wrote.",
)
@click.option(
    "--calibrate-mw",
    type=common.PATH,
    help="Fit the intensity equations for Mw to the known Mw, use them, and write them to this "
    "file.",
)
@click.option(
    "--keep-all",
    is_flag=True,
    help="Do not screen the points: keep those that look misplaced, and never split an event_id "
    "into two earthquakes.",
)
@click.option(
    "--plot",
    type=common.PATH,
    help="Draw maps of the points. Give a .png, .svg or .pdf file for one earthquake, or a "
    "folder for a map of each.",
)
@click.option(
    "--bootstraps",
    default=2000,
    show_default=True,
    help="The number of random resamplings of the points, from which the method of isoseismal "
    "radii gets its errors.",
)
@click.option(
    "--seed",
    default=1,
    show_default=True,
    help="The seed of those resamplings. The same seed gives the same result.",
)
@common.table_options
@common.output_option
def intensity(
    files: list[Path],
    events: list[Path],
    year: int | None,
    relation: str,
    calibrate: Path | None,
    magnitude_type: str | None,
    kind: str | None,
    equations: Path | None,
    calibrate_mw: Path | None,
    keep_all: bool,
    plot: Path | None,
    bootstraps: int,
    seed: int,
    output: Path,
    **given: Any,
) -> None:
    """Estimate Mw, epicentre, depth and isoseismal radii from macroseismic intensities.

    FILE is a table of intensity points, with the columns latitude, longitude and intensity, and an
    event_id if it holds several earthquakes. It may also be a ShakeMap station list, or a folder of
    ShakeMap events. The output has one row for each earthquake.
    """
    from potres.cli.printing import print_frame
    from potres.formats.write import write_frames
    from potres.intensity.study import analyse_intensities
    from potres.tables.remarks import collecting

    common.check_outputs([output, calibrate, calibrate_mw], [*files, *events, equations])
    settings: dict[str, Any] = {"relation": relation, "year": year, "seed": seed, "kind": kind}
    settings |= {"bootstraps": bootstraps, "keep_all": keep_all}
    tables = {}
    sides = {"events": events, "equations": equations, "relation": relation}
    with common.reading(files, given, **sides) as (options, _):
        analyse = partial(analyse_intensities, files, events, options=options, **settings)
        if calibrate_mw:
            # The remarks that still hold come again with the fitted equations.
            with collecting():
                first = analyse(equations=equations)
            fitted, judged = first.fit_equations(magnitude_type)
        study = analyse(equations=fitted if calibrate_mw else equations)
    if calibrate_mw:
        tables = {
            calibrate_mw: fitted,
            calibrate_mw.with_stem(f"{calibrate_mw.stem}.validation"): judged,
        }
        for name, missed in (judged["mw"] - judged["known_mw"]).groupby(judged["kind"]):
            click.echo(
                f"{len(missed)} {name} events, each left out of its fit: "
                f"bias {missed.mean():+.2f}, scatter {missed.std():.2f}"
            )
    located = study.events.dropna(subset="latitude")
    if located.empty:
        raise PotresError(f"{files[0]}: {study.events['note'].iloc[0]}.")
    if calibrate:
        study = study.calibrated(magnitude_type)
        tables |= {
            calibrate: study.relations,
            calibrate.with_stem(f"{calibrate.stem}.leave_one_out"): study.leave_one_out,
        }
        print_frame(
            study.relations[
                ["isoseismal", "event_count", "slope", "intercept", "leave_one_out_scatter"]
            ].round(3)
        )
    if plot and plot.suffix:
        if len(located) > 1:
            raise PotresError("There are several events, so --plot takes a folder.")
        study.plot(plot)
    elif plot:
        for event_id in located["event_id"]:
            study.plot(plot / (re.sub(r"[^\w.-]", "_", event_id) + ".png"), event_id)
    write_frames(tables | {output: study.events})
    print_frame(study.events.head(_SHOWN)[_COLUMNS])
    click.echo(f"{len(study.events)} event(s) written to {output}")


COMMANDS = (intensity,)

"""The command on intensity points."""

import re
from pathlib import Path
from typing import Any

import click

from potres.cli import common
from potres.errors import PotresError

_SHOWN = 20


@click.command()
@common.files_argument
@click.option(
    "--events", type=common.PATH, multiple=True, help="Times and known magnitudes, by event id."
)
@click.option("--year", type=int, help="The year of events that have none.")
@click.option(
    "--relation",
    default="printed",
    show_default=True,
    metavar="printed|refit|FILE",
    help="The radius relations.",
)
@click.option(
    "--calibrate",
    type=common.PATH,
    help="Fit relations to the known magnitudes, and write them here.",
)
@click.option("--magnitude-type", metavar="TYPE", help="The type of the known magnitudes.")
@click.option("--plot", type=common.PATH, help="A figure file for one event, or a folder for all.")
@click.option("--bootstraps", default=2000, show_default=True)
@click.option("--seed", default=1, show_default=True)
@common.table_options
@common.output_option
def intensity(
    files: list[Path],
    events: list[Path],
    year: int | None,
    relation: str,
    calibrate: Path | None,
    magnitude_type: str | None,
    plot: Path | None,
    bootstraps: int,
    seed: int,
    output: Path,
    **given: Any,
) -> None:
    """Epicentre, depth, isoseismal radii and magnitude from intensity points."""
    from potres.cli.printing import print_frame
    from potres.formats.write import write_frames
    from potres.intensity.read import read_intensities
    from potres.intensity.study import analyse_intensities

    common.check_outputs([output, calibrate], [*files, *events])
    with common.reading(files, given) as (options, notes):
        points = read_intensities(files, notes=notes, options=options)
    study = analyse_intensities(
        points, events, relation=relation, year=year, bootstraps=bootstraps, seed=seed
    )
    located = study.events.dropna(subset="latitude")
    if located.empty:
        raise PotresError(f"{files[0]}: {study.events['note'].iloc[0]}.")
    tables = {}
    if calibrate:
        study = study.calibrated(magnitude_type)
        tables = {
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
    shown = study.events.head(_SHOWN)
    common.show_notes(study.notes)
    common.show_notes(
        f"{row.event_id}: {row.note}" for row in shown.dropna(subset="note").itertuples()
    )
    print_frame(shown[["event_id", "latitude", "longitude", "depth_km", "r5_km", "r6_km", "m_mr"]])
    click.echo(f"{len(study.events)} event(s) written to {output}")


COMMANDS = (intensity,)

"""The command that gives magnitudes from radii and amplitudes."""

from pathlib import Path
from typing import Any

import click

from potres.cli import common


@click.command()
@common.files_argument
@click.option(
    "--relation",
    type=click.Choice(["printed", "refit"]),
    default="printed",
    show_default=True,
    help="The relations between radius and magnitude: as Herak et al. (2021) print them, or "
    "as refitted here to their data.",
)
@click.option(
    "--stations", type=common.PATH, help="Also write each station's magnitudes to this file."
)
@common.table_options
@common.output_option
def magnitude(
    files: list[Path], relation: str, stations: Path | None, output: Path, **given: Any
) -> None:
    """Compute magnitudes from isoseismal radii and from amplitude readings.

    The relations are those of Herak et al. (2021) for Croatia. R5 and R6 are the mean distances at
    which intensity falls to V and to VI.

    \b
    Each FILE is one of these tables:
      radii        event_id, r5_km, r6_km
      readings     event_id, station, component (NS, EW, Z), period_s,
                   distance_km, and one of ground_amplitude_um,
                   peak_to_peak_um, or trace_amplitude_mm with instrument
      instruments  instrument, free_period_s, magnification, damping_ratio
    """
    from potres.cli.printing import print_frame
    from potres.formats.write import write_frames
    from potres.magnitudes.revise import revise_magnitudes

    common.check_outputs([output, stations], files)
    with common.reading(files, given, table=files) as (options, _):
        result = revise_magnitudes(files, relation=relation, options=options)
    write_frames({output: result.events} | ({stations: result.stations} if stations else {}))
    print_frame(result.events[["event_id", "m_mr", "ml_cr", "ml_cec", "m_lh"]].head(20).round(2))
    click.echo(f"{len(result.events)} events written to {output}")


COMMANDS = (magnitude,)

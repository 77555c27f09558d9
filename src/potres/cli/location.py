"""The commands on hypocentres and fault-plane solutions."""

from pathlib import Path
from typing import Any

import click

from potres.cli import common
from potres.errors import PotresError

_SHOWN = 20
_stations = click.option(
    "--stations",
    type=common.PATH,
    multiple=True,
    help="The positions of the stations: StationXML, hypoDD's station.dat, or a table of "
    "station, latitude and longitude. May be repeated.  [default: derived from the "
    "bulletin's own distances and azimuths]",
)
_model = click.option(
    "--model",
    type=common.PATH,
    help="The velocity model: a table of layers with top_km, vp_km_s and vs_km_s.  [default: "
    "the Balkan model of BCIS 1972]",
)


@click.command()
@common.files_argument
@_stations
@_model
@click.option(
    "--corrections",
    type=common.PATH,
    help="Apply the station corrections in this table of station, phase and correction_s.",
)
@click.option(
    "--refine-model",
    type=common.PATH,
    help="First adjust the layers' depths and speeds to the picks, and write the new model to "
    "this file.",
)
@click.option(
    "--fit-corrections",
    type=common.PATH,
    help="Fit a correction for each station and phase with over 10 picks, and write them to this "
    "file.",
)
@click.option(
    "--residuals", type=common.PATH, help="Also write each pick with its residual to this file."
)
@common.table_options
@common.output_option
def locate(
    files: list[Path],
    stations: list[Path],
    model: Path | None,
    corrections: Path | None,
    refine_model: Path | None,
    fit_corrections: Path | None,
    residuals: Path | None,
    output: Path,
    **given: Any,
) -> None:
    """Locate earthquakes from the arrival times of P and S waves.

    FILE is a bulletin with picks, such as QuakeML, ISF or Nordic, or a table with the columns
    event_id, station, phase and time. The output is a catalogue of hypocentres with their errors.
    """
    from potres.formats.write import write_frames
    from potres.location.relocate import locate

    outputs = {
        output: "events",
        refine_model: "model",
        fit_corrections: "corrections",
        residuals: "arrivals",
    }
    common.check_outputs(outputs, [*files, *stations, model, corrections])
    sides = {"stations": stations, "model": model, "corrections": corrections}
    with common.reading(files, given, **sides) as (options, _):
        result = locate(
            files,
            stations or None,
            model=model,
            corrections=corrections,
            refine_model=bool(refine_model),
            fit_corrections=bool(fit_corrections),
            options=options,
        )
    tables = {path: getattr(result, name) for path, name in outputs.items() if path}
    common.show_notes(write_frames(tables))
    click.echo(f"{result.summary()}, and written to {output}")


@click.command()
@click.argument("file", required=False, type=common.PATH)
@click.option(
    "--plane",
    metavar="STRIKE,DIP,RAKE",
    help="Describe this one nodal plane, in degrees, instead of reading a file.",
)
@_stations
@_model
@click.option(
    "--takeoff-from",
    type=click.Choice(["down", "up"]),
    default="down",
    show_default=True,
    help="Whether a table's take-off angles are measured from straight down or from straight up.",
)
@common.plot_option
@common.table_options
@common.output_option
def mechanism(
    file: Path | None,
    plane: str | None,
    stations: list[Path],
    model: Path | None,
    takeoff_from: str,
    plot: Path | None,
    output: Path,
    **given: Any,
) -> None:
    """Find fault-plane solutions from first motions, or complete given ones.

    FILE holds picks with polarities, which are located first; or a table of azimuth_deg,
    takeoff_deg and polarity; or a table of strike, dip and rake. For each earthquake, the output
    has both nodal planes, the P and T axes, the moment tensor and the style of faulting.
    """
    from potres.cli.printing import print_frame
    from potres.formats.write import write
    from potres.location.geometry import describe_mechanisms
    from potres.location.mechanisms import mechanisms_of

    common.check_outputs([output], [file, *stations, model])
    if file and not plane:
        with common.reading([file], given, stations=stations, model=model) as (options, _):
            table = mechanisms_of(file, stations, model, options, takeoff_from)
    elif plane and not file:
        table = describe_mechanisms(*common.numbers(plane, "--plane", 3))
    else:
        raise PotresError("Give either a file or --plane.")
    if plot:
        from potres.location.beachballs import plot_mechanisms

        plot_mechanisms(table, plot)
    common.show_notes(write(table, output))
    shown = table.filter(regex="event_id|[12]_deg|style|spread|note").head(_SHOWN)
    print_frame(shown.dropna(axis=1, how="all"))


@click.command()
@common.files_argument
@click.option(
    "--profile",
    required=True,
    metavar="LAT,LON,LAT,LON",
    help="The start and the end of the profile, in degrees.",
)
@click.option(
    "--width",
    default=20.0,
    show_default=True,
    help="The width of the strip along the profile, in km, with half on each side.",
)
@common.plot_option
@common.read_options
@common.output_option
def section(
    files: list[Path], profile: str, width: float, plot: Path | None, output: Path, **given: Any
) -> None:
    """Project the hypocentres of a catalogue onto a vertical section.

    FILE is any catalogue with depths. The output has the earthquakes of a strip along the profile,
    with their distances along it and across it.
    """
    from potres.formats.write import write
    from potres.location.section import depth_section

    common.check_output(output, files)
    ends = common.numbers(profile, "--profile", 4)
    with common.reading_catalogues(files, given) as options:
        table = depth_section(files, ends, width, options=options)
    if plot:
        from potres.location.plot import plot_section

        plot_section(table, ends, plot)
    common.show_notes(write(table, output))
    click.echo(f"{len(table)} events with a depth written to {output}")


COMMANDS = (locate, mechanism, section)

"""The commands on declustering, completeness and recurrence."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from potres.cli import common
from potres.errors import PotresError

if TYPE_CHECKING:
    import pandas as pd

_circle = click.option(
    "--circle",
    metavar="LAT,LON,KM",
    help="Use only the events in this circle: its centre in degrees, and its radius in km.",
)
_end_year = click.option(
    "--end-year",
    type=float,
    help="The decimal year in which observation ends: 2020 is the start of 2020.  [default: "
    "the time of the last event]",
)
_bin_width = click.option(
    "--bin-width",
    default=0.1,
    show_default=True,
    help="The step between the magnitudes of the result.",
)
_min_magnitude = click.option(
    "--min-magnitude",
    type=float,
    help="The smallest magnitude to use.  [default: the smallest that appears to be complete]",
)
_ignore_errors = click.option(
    "--ignore-magnitude-errors",
    is_flag=True,
    help="Do not correct the rate for the errors of the magnitudes, which make it look too high.",
)
_nrml = click.option(
    "--nrml",
    type=common.PATH,
    help="Also write the map to this file as a source model for OpenQuake, in its format NRML.",
)


def _write_sources(nodes: "pd.DataFrame", path: Path | None) -> None:
    if path:
        from potres.hazard.nrml import write_nrml

        write_nrml(nodes, path)


@click.command()
@common.files_argument
@click.option(
    "--windows",
    default="herak2009",
    show_default=True,
    metavar="herak2009|gardner-knopoff|gruenthal|uhrhammer",
    help="Whose windows of distance and time to use. herak2009 is Herak et al. (2009).",
)
@click.option(
    "--foreshock-share",
    type=float,
    help="The length of the window before a main shock, as a share of that after it.  [default: "
    "0.2 for herak2009, and otherwise 1]",
)
@click.option(
    "--mw-to-ml",
    is_flag=True,
    help="The magnitudes are Mw: convert them to ML before sizing the windows, since those of "
    "herak2009 are given for ML.",
)
@click.option(
    "--mainshocks-only",
    is_flag=True,
    help="Write only the main shocks, instead of every event with its mark.",
)
@click.option(
    "--test-magnitude",
    type=float,
    help="The smallest magnitude that the tests for a Poisson process use.  [default: estimated]",
)
@click.option(
    "--test-year",
    type=float,
    help="The first year that the tests for a Poisson process use.  [default: estimated]",
)
@common.read_options
@common.output_option
def decluster(
    files: list[Path],
    windows: str,
    foreshock_share: float | None,
    mw_to_ml: bool,
    mainshocks_only: bool,
    test_magnitude: float | None,
    test_year: float | None,
    output: Path,
    **options: Any,
) -> None:
    """Tell the main shocks of a catalogue from their foreshocks and aftershocks.

    FILE is any catalogue that `potres read` takes. The output is that catalogue with the columns
    cluster_id and is_mainshock. The command also tests whether the main shocks occur as a Poisson
    process; a p-value below 0.05 speaks against that.
    """
    from potres.cli.printing import print_frame
    from potres.formats.write import holds_all_columns, write
    from potres.seismicity.decluster import decluster
    from potres.seismicity.events import events_in
    from potres.seismicity.poisson import poisson_tests_of

    common.check_output(output, files)
    with common.reading_catalogues(files, options) as reading:
        table = decluster(
            files, windows, foreshock_share=foreshock_share, mw_to_ml=mw_to_ml, options=reading
        )
    is_mainshock = table["is_mainshock"].fillna(False).to_numpy(bool)
    tests = poisson_tests_of(events_in(table[is_mainshock]), test_magnitude, test_year)
    # A format without the flag would pass off any other row as a main shock.
    only_mainshocks = mainshocks_only or not holds_all_columns(output)
    common.show_notes(write(table[is_mainshock] if only_mainshocks else table, output))
    print_frame(tests.round(4).dropna(axis=1, how="all"))
    count = table["cluster_id"].count()
    what = "alone are written" if only_mainshocks else "written, with the others marked,"
    click.echo(f"{is_mainshock.sum()} main shocks of {count} events {what} to {output}")


@click.command()
@common.files_argument
@click.option(
    "--method",
    default="cumulative-rate",
    show_default=True,
    metavar="cumulative-rate|herak2009|stepp|max-curvature|change-point|safe",
    help="The method that gives the column start_year. For a b-value use safe, which gives later "
    "years than the best guesses of the others.",
)
@_bin_width
@_min_magnitude
@click.option(
    "--year",
    "years",
    multiple=True,
    metavar="MAGNITUDE,YEAR",
    help="Your own start year for a magnitude that has too few events for an estimate, as in "
    "6,1700. May be repeated.",
)
@_end_year
@_circle
@common.plot_option
@common.read_options
@common.output_option
def completeness(
    files: list[Path],
    method: str,
    bin_width: float,
    min_magnitude: float | None,
    years: list[str],
    end_year: float | None,
    circle: str | None,
    plot: Path | None,
    output: Path,
    **options: Any,
) -> None:
    """Estimate, for each magnitude, the year since which a catalogue is complete.

    FILE is a catalogue, which should be declustered first. The output is a table of magnitude and
    start_year, which `potres recurrence` and `potres smooth` take as --completeness.
    """
    from potres.cli.printing import print_frame
    from potres.formats.write import write
    from potres.seismicity.completeness import estimate_completeness

    given = {pair[0]: pair[1] for pair in (common.numbers(text, "--year", 2) for text in years)}
    common.check_output(output, files)
    with common.reading_catalogues(files, options) as reading:
        table = estimate_completeness(
            files,
            method,
            bin_width=bin_width,
            min_magnitude=min_magnitude,
            years=given,
            end_year=end_year,
            circle=common.numbers(circle, "--circle", 3) if circle else None,
            options=reading,
        )
    if plot:
        from potres.seismicity.plot import plot_completeness

        plot_completeness(table, plot)
    write(table, output)
    print_frame(table.drop_duplicates("start_year").iloc[:, :4])


@click.command()
@common.files_argument
@click.option(
    "--completeness",
    type=common.PATH,
    help="A table of magnitude and start_year, which says since when each magnitude is complete.  "
    "[default: estimated]",
)
@click.option(
    "--method",
    default="weichert",
    show_default=True,
    metavar="weichert|aki-utsu|kijko-smit|b-positive",
    help="The estimator of the b-value. A map always uses weichert.",
)
@click.option(
    "--bin-width",
    default=0.1,
    show_default=True,
    help="The width of the magnitude bins, or 0 for magnitudes that are not rounded.",
)
@_ignore_errors
@click.option(
    "--max-magnitude",
    type=float,
    help="The largest possible magnitude.  [default: 0.5 above the largest event]",
)
@click.option(
    "--reference-magnitude",
    type=float,
    help="Give the yearly rate of earthquakes from this magnitude up.  [default: the smallest "
    "magnitude used, or 3.5 for a map]",
)
@_end_year
@_circle
@click.option(
    "--grid",
    metavar="S,N,W,E",
    help="Make a map of this box, from a circle around each node: south, north, west and east, "
    "in degrees.",
)
@click.option(
    "--spacing",
    default=11.0,
    show_default=True,
    help="With --grid: the distance between the nodes, in km.",
)
@click.option(
    "--radii",
    default="30,70",
    show_default=True,
    metavar="KM,KM",
    help="With --grid: the first and the largest radius of a node's circle, which grows until it "
    "holds enough events.",
)
@click.option(
    "--least-events",
    default=50,
    show_default=True,
    help="With --grid: how many events a circle must hold in its complete periods. A node with "
    "fewer stays blank.",
)
@click.option(
    "--reference-year",
    default=1950.0,
    show_default=True,
    help="With --grid: also map the smallest magnitude that is complete since this year.",
)
@click.option(
    "--completeness-method",
    default="cumulative-rate",
    show_default=True,
    metavar="cumulative-rate|herak2009",
    help="With --grid: how the complete periods of each circle are estimated.",
)
@_nrml
@_min_magnitude
@common.plot_option
@common.read_options
@common.output_option
def recurrence(
    files: list[Path],
    completeness: Path | None,
    method: str,
    bin_width: float,
    max_magnitude: float | None,
    reference_magnitude: float | None,
    end_year: float | None,
    circle: str | None,
    grid: str | None,
    spacing: float,
    radii: str,
    least_events: int,
    reference_year: float,
    completeness_method: str,
    ignore_magnitude_errors: bool,
    nrml: Path | None,
    min_magnitude: float | None,
    plot: Path | None,
    output: Path,
    **options: Any,
) -> None:
    """Estimate the Gutenberg-Richter b-value and yearly rate, for a catalogue or on a map.

    FILE is a declustered catalogue. Each magnitude is counted only over the years in which it is
    complete. The output is one row with b, a, the rate and their errors; or with --grid, one row
    for each node of the map.
    """
    from potres.cli.printing import print_frame
    from potres.formats.write import write
    from potres.seismicity.maps import map_seismicity
    from potres.seismicity.recurrence import estimate_recurrence

    if grid and (circle or method != "weichert"):
        raise PotresError("A map takes no --circle, and its method is weichert.")
    if nrml and not grid:
        raise PotresError("--nrml writes a map: give --grid.")
    common.check_outputs([output, nrml], [*files, completeness])
    with common.reading_catalogues(files, options, completeness=completeness) as reading:
        settings: dict[str, Any] = {
            "bin_width": bin_width,
            "min_magnitude": min_magnitude,
            "max_magnitude": max_magnitude,
            "reference_magnitude": reference_magnitude,
            "end_year": end_year,
            "magnitude_errors": not ignore_magnitude_errors,
            "options": reading,
        }
        if grid:
            table = map_seismicity(
                files,
                common.numbers(grid, "--grid", 4),
                completeness,
                spacing_km=spacing,
                radii_km=common.numbers(radii, "--radii", 2),
                least_events=least_events,
                reference_year=reference_year,
                completeness_method=completeness_method,
                **settings,
            )
        else:
            area = common.numbers(circle, "--circle", 3) if circle else None
            table = estimate_recurrence(files, completeness, method, circle=area, **settings)
    _write_sources(table, nrml)
    if plot:
        from potres.seismicity.plot import plot_map, plot_recurrence

        (plot_map if grid else plot_recurrence)(table, plot)
    write(table, output)
    if grid:
        click.echo(f"{table['b_value'].count()} of {len(table)} nodes have enough events.")
    else:
        hidden = ["min_magnitude", "bin_width", "end_year", "completeness", "note"]
        print_frame(table.drop(columns=hidden).round(3).dropna(axis=1))


@click.command()
@common.files_argument
@click.option(
    "--grid",
    required=True,
    metavar="S,N,W,E",
    help="The box of the map: south, north, west and east, in degrees.",
)
@click.option(
    "--spacing",
    "spacing_km",
    default=11.0,
    show_default=True,
    help="The distance between the nodes, in km.",
)
@click.option(
    "--kernel",
    default="adaptive",
    show_default=True,
    metavar="adaptive|fixed",
    help="How each event is spread: by a power law that is wider where events are sparse "
    "(adaptive), or by a Gaussian of one width (fixed).",
)
@click.option(
    "--neighbours",
    default=3,
    show_default=True,
    help="The adaptive kernel is as wide as the distance to an event's nth nearest neighbour, "
    "where n is this number.",
)
@click.option(
    "--bandwidth",
    "bandwidth_km",
    default=50.0,
    show_default=True,
    help="The width of the fixed kernel, in km.",
)
@click.option(
    "--completeness",
    type=common.PATH,
    help="A table of magnitude and start_year, which says since when each magnitude is complete.  "
    "[default: estimated]",
)
@click.option(
    "--max-magnitude",
    type=float,
    help="The largest possible magnitude.  [default: 0.5 above the largest event]",
)
@click.option(
    "--reference-magnitude",
    default=4.5,
    show_default=True,
    help="Give the yearly rate of earthquakes from this magnitude up.",
)
@_min_magnitude
@_ignore_errors
@_end_year
@_nrml
@common.plot_option
@common.read_options
@common.output_option
def smooth(
    files: list[Path], grid: str, nrml: Path | None, plot: Path | None, output: Path, **options: Any
) -> None:
    """Map the yearly rate of earthquakes by smoothing a catalogue's epicentres.

    FILE is a declustered catalogue. One Gutenberg-Richter relation is fitted to all of it, and its
    rate is spread around the epicentres. Every node of the map gets a rate, so `potres hazard` can
    use the output as a source model.
    """
    from potres.formats.write import write
    from potres.seismicity.smoothing import smooth_seismicity

    names = "spacing_km kernel neighbours bandwidth_km completeness end_year"
    own = [*names.split(), *(f"{kind}_magnitude" for kind in ("min", "max", "reference"))]
    settings = {name: options.pop(name) for name in own}
    common.check_outputs([output, nrml], [*files, settings["completeness"]])
    settings["magnitude_errors"] = not options.pop("ignore_magnitude_errors")
    with common.reading_catalogues(
        files, options, completeness=settings["completeness"]
    ) as reading:
        nodes = smooth_seismicity(
            files, common.numbers(grid, "--grid", 4), options=reading, **settings
        )
    if plot:
        from potres.seismicity.plot import plot_rates

        plot_rates(nodes, plot)
    _write_sources(nodes, nrml)
    write(nodes, output)
    click.echo(f"{len(nodes):,} nodes with b = {nodes['b_value'][0]:.2f} written to {output}")


COMMANDS = (decluster, completeness, recurrence, smooth)

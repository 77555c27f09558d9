"""The commands on hazard and on ground-motion equations."""

from pathlib import Path
from typing import Any

import click

from potres.cli import common
from potres.errors import PotresError

_SHOWN = 24
_READING = ("maps", "columns", "date_order", "timezone", "encoding", "sheet", "bad_rows")


def _site(text: str) -> Any:
    from potres.study.named import town_site

    return common.numbers(text, "--site", 2) if any(map(str.isdigit, text)) else town_site(text)


def _print_values(values: Any) -> None:
    """What all rows share is said once, above them."""
    from potres.cli.printing import print_frame

    first = values.iloc[0]
    click.echo(f"Sources: {first['sources']}. Model: {first['model']}.")
    is_pga = not values["period_s"].any()
    hidden = ["period_s", "sa_g"] if is_pga else ["pga_g"]
    hidden += ["note", "sources", "model", "sa_p05_g", "sa_p50_g", "sa_p95_g"]
    order = ["name", "latitude", "longitude", "soil", "geology", "vs30", "period_s"]
    order += ["return_period_yr", "pga_g", "sa_g", "sa_p16_g", "sa_p84_g"]
    table = values[order + [name for name in values if name not in order]].drop(columns=hidden)
    print_frame(table.dropna(axis=1, how="all"))


@click.command()
@click.argument("sources", metavar="europe|eshm20|FILE...", nargs=-1, required=True)
@click.option(
    "--site",
    multiple=True,
    metavar="LAT,LON|TOWN",
    help="A site at which to compute the hazard: a point or a town. May be repeated.",
)
@click.option(
    "--sites",
    "site_file",
    type=common.PATH,
    help="A table of sites, with the columns latitude and longitude, and optionally name, vs30, "
    "soil and geology.",
)
@click.option(
    "--grid",
    metavar="S,N,W,E",
    help="Compute a map of this box instead of sites: south, north, west and east, in degrees.",
)
@click.option(
    "--spacing",
    "spacing_km",
    default=5.0,
    show_default=True,
    help="The distance between the nodes of the map, in km.",
)
@click.option(
    "--model",
    metavar="NAME|FILE",
    help="The ground-motion equations: eq3 to eq6 (Bulajić et al. 2022), akkar2014, sadigh1997, "
    "eshm20, a file from `potres ground-motion --fit`, or an OpenQuake logic tree.  "
    "[default: eshm20 for the models europe and eshm20, and eq3 for your own sources]",
)
@click.option(
    "--soil",
    default="rock",
    show_default=True,
    metavar="rock|stiff|deep",
    help="The local soil, for sites that do not state their own.",
)
@click.option(
    "--geology",
    default="rock",
    show_default=True,
    metavar="rock|intermediate|sediments",
    help="The deep geology beneath the soil, for sites that do not state their own. The "
    "equations of Bulajić et al. (2022) use it.",
)
@click.option(
    "--vs30",
    type=float,
    help="The mean shear-wave speed of the top 30 m, in m/s, for sites that do not state their "
    "own.  [default: 800, 550 or 270, as --soil is rock, stiff or deep]",
)
@click.option(
    "--return-periods",
    default="95,475,975,2475",
    show_default=True,
    metavar="YEARS,...",
    help="The return periods for which to give the motion, in years.",
)
@click.option(
    "--periods",
    default="0",
    show_default=True,
    metavar="S,S,...",
    help="The periods of the spectral accelerations, in seconds. 0 is the peak ground "
    "acceleration.",
)
@click.option(
    "--quantiles/--no-quantiles",
    default=None,
    help="Whether to give the quantiles over the branches of a logic tree, beside the mean.  "
    "[default: yes for up to 20 sites]",
)
@click.option(
    "--release",
    metavar="PATH|URL",
    help="For the model europe: take its earthquake rates from the catalogue of this release.",
)
@click.option(
    "--min-magnitude",
    type=float,
    help="Leave out earthquakes below this magnitude.  [default: each source's own minimum, or "
    "else 4]",
)
@click.option(
    "--max-distance",
    "max_distance_km",
    type=float,
    help="Leave out earthquakes farther than this from a site, in km.  [default: 300; europe and "
    "eshm20 have their own limits]",
)
@click.option(
    "--truncation",
    type=float,
    help="Cut off the scatter of the ground motion at this many standard deviations.  [default: "
    "3 for europe and eshm20, and otherwise no limit]",
)
@click.option(
    "--depth",
    "depth_km",
    default=10.0,
    show_default=True,
    help="The depth of the sources that state none, in km.",
)
@click.option(
    "--skip-unsupported",
    is_flag=True,
    help="Leave out the sources that potres cannot compute, instead of stopping.",
)
@click.option("--curves", type=common.PATH, help="Also write the hazard curves to this file.")
@click.option(
    "--levels", metavar="G,G,...", help="The accelerations at which the curves are given, in g."
)
@click.option(
    "--disaggregation",
    type=common.PATH,
    help="Also write to this file how the hazard divides among magnitudes and distances.",
)
@click.option("--scheduler", metavar="ADDRESS", help="Compute on the Dask cluster at this address.")
@common.table_options
@common.plot_option
@common.output_option
def hazard(
    sources: list[str],
    site: list[str],
    site_file: Path | None,
    grid: str | None,
    return_periods: str,
    periods: str,
    release: str | None,
    curves: Path | None,
    levels: str | None,
    disaggregation: Path | None,
    plot: Path | None,
    output: Path,
    **settings: Any,
) -> None:
    """Compute how hard the ground shakes at given return periods, at sites or on a map.

    The result is the peak ground acceleration (PGA) or the spectral acceleration, in g. It is a
    research result, not a design value. Say where with --site, --sites or --grid.

    The argument says where earthquakes happen and how often. `europe` is the model of potres, and
    `eshm20` the area sources of the European Seismic Hazard Model of 2020. FILE is your own source
    model: a shapefile, GeoJSON, OpenQuake's NRML, or a map of rates from `potres smooth`.
    """
    from potres.formats.write import write_frames
    from potres.hazard.compute import compute_hazard
    from potres.hazard.models import is_named
    from potres.study.named import hazard_model, name_among

    model = (
        Path(settings["model"]) if settings["model"] and not is_named(settings["model"]) else None
    )
    named = name_among(sources)
    files = [] if named else list(map(Path, sources))
    if release and named in (None, "eshm20"):
        raise PotresError("--release is for the model europe, whose rates follow a catalogue.")
    common.check_outputs([output, curves, disaggregation], [*files, site_file, model])
    sites = [*map(_site, site), *([site_file] if site_file else [])]
    given = {name: settings.pop(name) for name in _READING}
    with common.reading(files, given, sites=site_file, model=model) as (options, _):
        result = compute_hazard(
            hazard_model(named, release=release) if named else files,
            sites or None,
            box=common.numbers(grid, "--grid", 4) if grid else None,
            return_periods=common.numbers(return_periods, "--return-periods"),
            periods=common.numbers(periods, "--periods"),
            levels_g=common.numbers(levels, "--levels") if levels else None,
            disaggregation=True if disaggregation else None,
            options=options,
            **settings,
        )
    if plot:
        result.plot(plot)
    tables = {output: result.values} | ({curves: result.curves} if curves else {})
    write_frames(tables | ({disaggregation: result.disaggregation} if disaggregation else {}))
    if len(result.values) <= _SHOWN:
        _print_values(result.values)
    click.echo(f"{len(result.values)} values written to {output}")


@click.command("ground-motion")
@common.files_argument
@click.option(
    "--event",
    metavar="LAT,LON,DEPTH,M",
    help="The latitude, longitude, depth in km and magnitude of the earthquake, if FILE only "
    "lists stations and their PGA.",
)
@click.option(
    "--geology",
    default="intermediate",
    show_default=True,
    metavar="rock|intermediate|sediments",
    help="The deep geology, for records that state none.",
)
@click.option(
    "--fit",
    type=common.PATH,
    help="Also fit an equation to the records, and write it to this file. `potres hazard "
    "--model` can use it.",
)
@click.option(
    "--distance",
    default="epicentral",
    show_default=True,
    metavar="epicentral|hypocentral",
    help="With --fit: the kind of distance that the equation uses.",
)
@click.option(
    "--max-distance",
    type=float,
    help="With --fit: use only the records within this epicentral distance, in km.",
)
@common.table_options
@common.output_option
def ground_motion(
    files: list[Path],
    event: str | None,
    geology: str,
    fit: Path | None,
    distance: str,
    max_distance: float | None,
    output: Path,
    **given: Any,
) -> None:
    """Compare recorded peak accelerations with ground-motion equations, or fit a new one.

    FILE is a flatfile: a table with a row for each record, which gives its horizontal peak ground
    acceleration (PGA), magnitude, distance and ground. The output has the residual of each record
    from each equation, as log10 of recorded over predicted. Their means and scatters are printed.
    """
    from potres.cli.printing import print_frame
    from potres.formats.write import write_frames
    from potres.hazard.records import read_records
    from potres.hazard.regression import fit_ground_motion
    from potres.hazard.residuals import ground_motion_residuals

    common.check_outputs([output, fit], files)
    origin = common.numbers(event, "--event", 4) if event else None
    with common.reading(files, given) as (options, notes):
        records = read_records(files, event=origin, geology=geology, notes=notes, options=options)
    equation = fit_ground_motion(records, distance, max_distance) if fit else None
    residuals = ground_motion_residuals(records, equation)
    write_frames({output: residuals} | ({fit: equation} if fit else {}))
    in_range = residuals[residuals["is_in_range"]].groupby("equation")["residual"]
    print_frame(in_range.agg(["count", "mean", "std"]).round(3).reset_index())


COMMANDS = (hazard, ground_motion)

"""The commands on shaking scenarios."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from potres.cli import common
from potres.cli.help import CommandsByTask

if TYPE_CHECKING:
    from potres.simulation.scenario import Scenario

_scenario = click.argument("scenario", type=common.PATH)
_folder = click.option(
    "-o", "--output", type=common.PATH, required=True, help="The folder to write the results to."
)
_inventory = click.option(
    "--inventory",
    type=common.PATH,
    help="A StationXML file with the instruments' responses, for records that are in counts.",
)


def _read_scenario(path: Path, max_frequency: float | None, given: dict[str, Any]) -> "Scenario":
    from potres.simulation.scenario import read_scenario

    # The scenario holds the paths of the stations and the model, so its own path stands for both.
    with common.reading([path], given, stations=path, model=path) as (options, notes):
        scenario = read_scenario(path, max_frequency, options)
        notes += scenario.notes
    return scenario


@click.group(cls=CommandsByTask)
def simulate() -> None:
    """Simulate the shaking of one earthquake, and compare it with observations.

    The method follows Latečki et al. (2021): low frequencies come from a 3D wave simulation, and
    high ones from a stochastic method. A run needs a C compiler, and `pip install
    'potres[simulate]'`.
    """


@simulate.command()
@_scenario
@click.option(
    "--max-frequency",
    type=float,
    help="The highest frequency of the 3D wave simulation, in Hz.  [default: the scenario's]",
)
@click.option(
    "--ranks", default=1, show_default=True, help="The number of MPI processes to run on."
)
@click.option(
    "--memory",
    type=float,
    help="The memory that all processes have together, in GB. A run that needs more is refused.  "
    "[default: this machine's]",
)
@click.option(
    "--max-hours",
    default=24.0,
    show_default=True,
    help="Refuse a run that is estimated to take more hours than this.",
)
@click.option(
    "--dry-run", is_flag=True, help="Only estimate the time and the memory that the run needs."
)
@common.table_options
@_folder
def run(
    scenario: Path,
    max_frequency: float | None,
    ranks: int,
    memory: float | None,
    max_hours: float,
    dry_run: bool,
    output: Path,
    **given: Any,
) -> None:
    """Simulate a scenario, and write its shake map and the waveforms at its stations.

    SCENARIO is a YAML file that gives the earthquake, the velocity model, the box of the map and
    the stations. The manual's page on scenarios shows one.
    """
    from potres.simulation.run import estimate, shaking_of

    read = _read_scenario(scenario, max_frequency, given)
    click.echo(f"{read.label}\n{estimate(read, ranks, memory, max_hours)}")
    if not dry_run:
        output.mkdir(parents=True, exist_ok=True)
        shaking = shaking_of(read, ranks, output)
        shaking.write(output)
        common.show_notes(shaking.notes)
        click.echo(f"Written to {output}")


@simulate.command()
@click.argument("horizons", metavar="HORIZONS|balkan|idealised-basin")
@click.option(
    "--rules",
    type=common.PATH,
    help="A table of the P-wave speeds at the top and the base of each layer.  [default: those "
    "of Latečki et al. 2021]",
)
@click.option(
    "--spacing",
    default=0.5,
    show_default=True,
    help="The distance between the nodes of a model that is built from a table, in km.",
)
@click.option(
    "-o",
    "--output",
    type=common.PATH,
    required=True,
    help="The NetCDF file to write, whose name ends in .nc.",
)
@common.table_options
def model(horizons: str, rules: Path | None, spacing: float, output: Path, **given: Any) -> None:
    """Build a 3D velocity model from the depths of geological horizons.

    HORIZONS is a table of latitude, longitude and the depth of the base of each layer, such as
    miocene_km. The names `balkan` and `idealised-basin` give the two models that come with potres
    instead.
    """
    from potres.simulation.geology import build_model, load_earth_model

    if output.suffix != ".nc":
        raise click.BadParameter("end the name of the model in .nc")
    if horizons in ("balkan", "idealised-basin"):
        built = load_earth_model(horizons)
    else:
        title = f"3D model from {Path(horizons).name}"
        with common.reading([Path(horizons)], given, rules=rules) as (options, _):
            built = build_model(horizons, title, rules=rules, spacing_km=spacing, options=options)
    built.write(output)
    click.echo(f"Written to {output}: {built.title}")


@simulate.command()
@_scenario
@click.option(
    "--spacing",
    default=0.5,
    show_default=True,
    help="The horizontal distance between the nodes of the written model, in km. The vertical "
    "one is a fifth of it.",
)
@common.table_options
@_folder
def specfem(scenario: Path, spacing: float, output: Path, **given: Any) -> None:
    """Write a scenario's model, source and stations as input for SPECFEM3D Cartesian.

    SCENARIO is a YAML file, as for `potres simulate run`. The mesh and the Par_file are not
    written. At the default spacing, the model can fill gigabytes and take minutes to write.
    """
    from potres.simulation.specfem import write_specfem

    write_specfem(_read_scenario(scenario, None, given), output, spacing)
    click.echo(f"Written to {output}")


@simulate.command()
@common.files_argument
@_inventory
@click.option(
    "--spectra",
    type=common.PATH,
    help="Also write the response spectra, for 5% damping, to this file.",
)
@click.option(
    "--periods",
    metavar="S,S,...",
    help="The periods of those spectra, in seconds.  [default: 11 periods from 0.02 to 10]",
)
@common.output_option
def measure(
    files: list[Path],
    inventory: Path | None,
    spectra: Path | None,
    periods: str | None,
    output: Path,
) -> None:
    """Measure the peak motion, Arias intensity, duration and spectra of waveforms.

    FILE holds accelerations in m/s², or counts if you give --inventory. It may be miniSEED, SAC,
    GSE2 or a file of the Engineering Strong Motion database (ESM). The output has one row for each
    component.
    """
    from potres.cli.printing import print_frame
    from potres.formats.write import write_frames
    from potres.simulation.measures import PERIODS_S, measure_motion, response_spectra
    from potres.simulation.waveforms import read_waveforms

    common.check_outputs([output, spectra], [*files, inventory])
    stream = read_waveforms(files, inventory)
    tables = {output: measure_motion(stream)}
    if spectra:
        tables[spectra] = response_spectra(
            stream, common.numbers(periods, "--periods") if periods else PERIODS_S
        )
    write_frames(tables)
    print_frame(tables[output].drop(columns="note").round(5))


@simulate.command()
@click.argument("result", type=common.PATH)
@common.files_argument
@_inventory
@common.output_option
def score(result: Path, files: list[Path], inventory: Path | None, output: Path) -> None:
    """Score how well the waveforms of a simulation fit recorded ones.

    RESULT is the folder that `potres simulate run` wrote, and FILE holds the recorded waveforms, as
    for `potres simulate measure`. The score is the goodness of fit of Olsen and Mayhew, from 0 to
    100; below 45 is poor.
    """
    from potres.cli.printing import print_frame
    from potres.formats.write import write
    from potres.simulation.scores import score_waveforms
    from potres.simulation.waveforms import read_waveforms
    from potres.tables.contracted import read_table

    common.check_output(output, filter(None, [*files, inventory]))
    label = read_table(result / "shake_map.csv", "shake_map")["label"].iloc[0]
    table = score_waveforms(
        read_waveforms(result / "waveforms.mseed"), read_waveforms(files, inventory)
    )
    write(table.assign(label=label), output)
    click.echo(label)
    print_frame(table.drop(columns=["label", "note"]).round(5))


@simulate.command()
@click.argument("result", type=common.PATH)
@common.files_argument
@common.table_options
@common.output_option
def correlate(result: Path, files: list[Path], output: Path, **given: Any) -> None:
    """Correlate the shake map of a simulation with observed intensities.

    RESULT is the folder that `potres simulate run` wrote, and FILE is a table of latitude,
    longitude and intensity. The output has Spearman's rank correlation for each measure of the map.
    """
    from potres.cli.printing import print_frame
    from potres.formats.write import write
    from potres.simulation.correlation import correlate_intensities

    common.check_output(output, files)
    with common.reading(files, given, shake_map=result) as (options, _):
        table = correlate_intensities(result, files, options=options)
    write(table, output)
    print_frame(table.drop(columns="note").round(3))


@simulate.command()
def zagreb() -> None:
    """Run the scenarios of the Zagreb earthquakes of 2020 and 1880.

    Run it inside a project. It downloads the records of 2020, and writes to data/scenarios.
    """
    from potres.pipeline.build import build_scenarios

    build_scenarios()
    click.echo("The results are in data/scenarios, and the log is in build/logs/scenarios.log.")


COMMANDS = (simulate,)

"""The command that fits a relation to Mw, in a project or on files."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from potres.cli import common
from potres.errors import PotresError
from potres.project.layout import EDITIONS, find_root

if TYPE_CHECKING:
    from potres.catalogue.calibrate import Calibration


def _source_of_project(inputs: list[str], given: str | None) -> str | None:
    """The name, folder or file of a source, if that is what the user gave inside a project."""
    if not (root := find_root()) or len(inputs) > 1:
        return None
    named = (given or "").rpartition(":")[0]
    if not inputs:
        return named or None
    path = Path(inputs[0])
    if not path.exists():
        return None if path.suffix or path.parent != Path() else inputs[0]
    if not path.resolve().is_relative_to(root / "data" / "sources"):
        return None
    return named if named not in ("", "*") else inputs[0]


def _on_files(
    files: list[Path], given: str, rules: str, reading: dict[str, Any], fitting: dict[str, Any]
) -> "Calibration":
    from potres.project.calibrate import calibrate, unify_to_compare

    if len(files) == 1 and files[0].suffix == ".duckdb":
        return calibrate(files[0], given, **fitting)
    with common.reading_catalogues(files, reading) as options:
        unified = unify_to_compare(
            files, given, fitting["wanted"], options, common.project_rules(rules)
        )
    return calibrate(unified, given, **fitting)


@click.command()
@click.argument("inputs", metavar="SOURCE | FILE...", nargs=-1)
@click.option(
    "--from",
    "given",
    metavar="[SOURCE:]TYPE",
    help="The magnitudes or intensities to convert, such as ML or ComCat:ML. A project's source "
    "that has only one type needs none. The source * is any source.",
)
@click.option(
    "--to",
    "wanted",
    metavar="SOURCE[:TYPE]",
    help="Fit to this source's Mw, or to its magnitudes of another type.  [default: the Mw of "
    "moment tensors]",
)
@click.option(
    "--edition",
    type=click.Choice(EDITIONS),
    help="Compare a project's source with the sources of this edition.  [default: europe if the "
    "project has its files, else core]",
)
@click.option(
    "--form",
    type=click.Choice(["linear", "quadratic", "offset", "intensity"]),
    help="The form of the relation. An offset is a line of slope 1, and the form intensity has a "
    "term for depth.  [default: linear, or intensity for I0 and Imax]",
)
@click.option(
    "--polygon",
    "polygons",
    multiple=True,
    metavar="CODE",
    help="Use only the events in this region of the rulebook, such as CRO. May be given again.",
)
@click.option("--years", metavar="FIRST,LAST", help="Use only the events of these years.")
@click.option(
    "--error-ratio",
    type=float,
    help="The error of the values to convert, divided by that of the values to fit to.  "
    "[default: 1, or 5/3 for intensities]",
)
@click.option(
    "--hold-out", is_flag=True, help="Fit half of the events, and judge the fit on the others."
)
@click.option("--keep-outliers", is_flag=True, help="Fit also the pairs far from the relation.")
@click.option("--name", help="The relation's name.  [default: made of the source and the type]")
@click.option("--plot", type=common.PATH, help="Draw the fit in this .png, .svg or .pdf file.")
@common.rules_option
@common.read_options
@click.option(
    "-o",
    "--output",
    type=common.PATH,
    help="Write the relation to this file, as a row of relations.csv, and leave the project's "
    "rulebook as it is.",
)
def calibrate(
    inputs: list[str],
    given: str | None,
    edition: str | None,
    years: str | None,
    plot: Path | None,
    rules: str,
    output: Path | None,
    **options: Any,
) -> None:
    """Fit a relation that converts a source's magnitudes to Mw.

    The relation is fitted to the earthquakes that also have a moment tensor. In a project, name
    one of its SOURCEs: the relation goes into the project's rulebook, and the next build uses it.
    Anywhere, give catalogue FILEs instead, with --from and -o. One of them may be a .duckdb file
    that `potres build` or `potres unify` wrote.
    """
    from potres.figures import check_figure_path
    from potres.formats.write import write

    names = ("wanted", "form", "polygons", "error_ratio", "hold_out", "keep_outliers", "name")
    fitting = {name: options.pop(name) for name in names}
    if years:
        fitting["years"] = [int(year) for year in common.numbers(years, "--years", 2)]
    files = list(map(Path, inputs))
    common.check_outputs([output], files)
    check_figure_path(plot)
    has_own_settings = any(options.values()) or rules != "europe"
    # With such options, a file of data/sources is taken as any other file.
    is_plain_file = has_own_settings and output and any(map(Path.is_file, files))
    if not is_plain_file and (source := _source_of_project(inputs, given)):
        from potres.pipeline.own_relation import calibrate_source

        if has_own_settings:
            raise PotresError(
                "A project's source is read as its source.yaml says, by the rulebook that "
                "params.yaml names. Put the settings there, and leave out those options."
            )
        kind = given and given.rpartition(":")[2]
        result = calibrate_source(source, kind, edition=edition, adopt=not output, **fitting)
    elif files and given and output:
        result = _on_files(files, given, rules, options, fitting)
    else:
        raise click.UsageError(
            "Name a source of the project that you are in, or give files with --from and -o."
        )
    if plot:
        result.plot(plot)
    click.echo(result.summary())
    if output:
        write(result.relation, output)
        click.echo(
            f"Written to {output}. A rulebook uses it once it is in its relations.csv, and a row "
            "of its hierarchies.csv names it."
        )
    else:
        click.echo(
            f"Put into the rulebook {os.path.relpath(result.rulebook or '.')}, which params.yaml "
            f"names.\nNext: potres build --edition {result.edition}"
        )


COMMANDS = (calibrate,)

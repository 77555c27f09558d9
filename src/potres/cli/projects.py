"""Commands on a project."""

import os
import sys
from importlib import import_module
from pathlib import Path

import click

from potres.cli import common
from potres.errors import PotresError
from potres.pipeline import STAGES

database_option = click.option(
    "--database",
    type=common.PATH,
    help="Look into this release or .duckdb file, instead of the project.",
)


def _program() -> str:
    """As the user would type it. `make` runs .venv/bin/potres, which is not on their PATH."""
    path = Path(sys.argv[0])
    return str(path) if path.name == "potres" and not path.is_absolute() else "potres"


@click.command()
@common.edition_option
@click.option(
    "--force", is_flag=True, help="Run every stage, also those whose inputs are unchanged."
)
@click.pass_context
def build(context: click.Context, edition: str | None, force: bool) -> None:
    """Build a project's catalogue from its sources and rules, and check it.

    Only the stages whose inputs have changed are run, by `dvc repro`. The core edition is made of
    the papers' tables and your sources, offline. The Europe edition adds the public catalogues,
    which it downloads the first time. All that the stages print goes to a log in build/logs.
    """
    from potres.pipeline.build import build, summary, worth_showing
    from potres.project.layout import find_edition
    from potres.tables.remarks import collecting

    built = find_edition(edition or "core")
    try:
        with collecting() as notes:
            build(edition=built.name, force=force)
    except PotresError as error:
        raise PotresError(f"{error}\nThe log is in {os.path.relpath(built.log)}.") from None
    finally:
        common.show_notes(notes if context.meta.get("verbose") else worth_showing(notes))
    click.echo(summary(built, _program()))


@click.command()
@common.edition_option
def check(edition: str | None) -> None:
    """Check a built edition again, row by row, and count the papers' values by method.

    The checks are the contracts (the types, ranges and keys of each table), the release gate
    (whether the catalogue is plausible as a whole), and the numbers that the papers print.
    """
    from potres.validation.layers import check

    click.echo("\n".join(check(edition=edition)))


@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("event")
@common.edition_option
@database_option
def explain(event: str, edition: str | None, database: Path | None) -> None:
    """Show what each source says of an earthquake, which one won, and each step to its Mw.

    EVENT is an event_id, an entry_id, or a date such as 1906-01-02.
    """
    from potres.project.query import explain

    click.echo(explain(event, database, edition=edition))


@click.command()
@click.argument("query")
@common.edition_option
@database_option
@click.option(
    "--format",
    "style",
    type=click.Choice(["table", "csv", "json"]),
    default="table",
    show_default=True,
    help="How to print the rows.",
)
@click.option(
    "-o",
    "--output",
    type=common.PATH,
    help="Write the rows to this file, in the format of its extension.",
)
def sql(
    query: str, edition: str | None, database: Path | None, style: str, output: Path | None
) -> None:
    """Query the built tables with SQL.

    QUERY is a SELECT in the SQL of DuckDB, and cannot change anything. The query `show tables`
    lists the tables.
    """
    from potres.cli.printing import print_rows
    from potres.project.query import open_database, relation_of

    with open_database(database, edition) as (connection, _):
        relation = relation_of(connection, query)
        if output is None:
            print_rows(relation.columns, relation.fetchall(), style)
            return
        from potres.formats.write import write_queries

        table = relation.to_arrow_table()
        connection.register("result", table)
        common.show_notes(write_queries(connection, {output: "from result"}))
    click.echo(f"{len(table):,} rows written to {output}")


@click.command()
@click.argument("folder", metavar="DIR", type=common.PATH)
def init(folder: Path) -> None:
    """Make a project, to which you can add your own catalogues.

    DIR is a new or empty folder. It gets the papers' tables, the rulebooks and the checks.
    """
    from potres.project.scaffold import init

    init(folder)
    click.echo(
        f"Made {folder}. Put your catalogues in its data/sources. In that folder, `potres "
        "calibrate` fits their magnitudes to Mw, and `potres build` makes the catalogue."
    )


@click.command(hidden=True)
@click.argument("name")
@common.edition_option
def stage(name: str, edition: str | None) -> None:
    """Run one stage. DVC calls this from the project's root."""
    from potres.pipeline.remarks import tell_result, to_build
    from potres.project.layout import Edition

    if name not in STAGES:
        raise click.BadParameter(f"the stages are {', '.join(STAGES)}")
    here = Edition(Path(), edition or "core")
    here.unseal()
    with to_build():
        tell_result(import_module(f"potres.pipeline.{name}").run(here))


COMMANDS = (build, check, explain, init, sql, stage)

"""Commands that hand results to others."""

from pathlib import Path
from typing import Any

import click

from potres.cli import common
from potres.project.layout import EDITIONS

_SHOWN = 10


def _show_changes(changes: Any, output: Path | None) -> None:
    from potres.cli.printing import print_frame
    from potres.formats.write import write
    from potres.release.diff import in_brief

    if output:
        write(changes, output)
    click.echo("\n".join(in_brief(changes)))
    if len(changes):
        # The largest changes of Mw come first, and then the largest earthquakes.
        sizes = changes.assign(
            by=changes["mw_change"].abs(), mw=changes["new_mw"].fillna(changes["old_mw"])
        )
        largest = sizes.sort_values(["by", "mw"], ascending=False, kind="stable").head(_SHOWN)
        print_frame(largest[["change", "event_id", "old_mw", "new_mw", "reason"]])
    if len(changes) > _SHOWN:
        click.echo(
            f"and {len(changes) - _SHOWN:,} more"
            + (f", in {output}" if output else "; -o writes them all")
        )


@click.command()
@common.edition_option
@click.option(
    "--clear",
    "cleared",
    multiple=True,
    metavar="SOURCE",
    help="Include this source, although its licence is unknown or does not allow it, because "
    "you have the right to pass it on. May be given again.",
)
@click.option(
    "-o",
    "--output",
    type=common.PATH,
    help="The .zip file to write, or its folder.  [default: dist]",
)
def release(edition: str | None, cleared: list[str], output: Path | None) -> None:
    """Pack a built edition into an archive that others can open and cite.

    The edition must have passed its checks and, if the project is in git, be committed. Sources
    whose licence does not allow passing them on are left out, and the rest are unified again.
    """
    from potres.release.archive import make_release

    made = make_release(".", output, edition=edition, cleared=cleared)
    by_licence: dict[str, list[str]] = {}
    for name, licence in made.left_out.items():
        by_licence.setdefault(licence, []).append(name)
    for licence, names in by_licence.items():
        click.echo(f"Left out (licence: {licence}): {', '.join(names)}.")
    if made.left_out:
        click.echo("If you may pass one of them on, add --clear with its name.")
    click.echo(f"The table of events alone is in {made.events_path}")
    click.echo(f"{made.sha256}  {made.path}")


@click.command()
@click.argument("old", type=common.PATH, required=False)
@click.argument("new", type=common.PATH, default=".")
@common.edition_option
@click.option(
    "--without",
    multiple=True,
    metavar="SOURCE",
    help="Compare the project with itself without this source. May be given again.",
)
@click.option("-o", "--output", type=common.PATH, help="Write every change to this file.")
def diff(
    old: Path | None, new: Path, edition: str | None, without: list[str], output: Path | None
) -> None:
    """Show which earthquakes were added, removed or changed, by how much, and why.

    OLD and NEW are releases, projects, .duckdb files or unified catalogues. NEW is this project
    if it is not given. Without OLD, the project is compared with its build before the last one
    or, if there was none, with itself without the sources that you added.
    """
    from potres.project.layout import find_edition
    from potres.release.diff import baseline, diff

    common.check_outputs([output], [old, new])
    if old:
        changes = diff(old, new, edition=edition, without=without)
    else:
        built = find_edition(edition)
        earlier, words = baseline(built, without)
        changes = diff(earlier, edition=built.name)
        click.echo(f"Compared with {words}:")
    _show_changes(changes, output)


@click.command()
@click.option(
    "--edition",
    type=click.Choice(EDITIONS),
    help="The edition to extend.  [default: core if it has a service, else europe]",
)
@click.option(
    "--source",
    "sources",
    multiple=True,
    metavar="NAME",
    help="Ask only the service of this source. May be given again.",
)
@click.option(
    "--end", metavar="TIME", help="Ask for the events up to this date or time.  [default: now]"
)
@click.option(
    "--overlap-days",
    default=30.0,
    show_default=True,
    help="How many days before the last update to ask for again, since agencies revise and "
    "delete events.",
)
@click.option(
    "--accept-empty",
    multiple=True,
    metavar="NAME",
    help="Accept that this service has no events for a period, although some are known or "
    "likely. By default that counts as a failure of the service.",
)
@click.option("-o", "--output", type=common.PATH, help="Write every change to this file.")
def update(output: Path | None, **options: Any) -> None:
    """Bring an edition up to today from the agencies' web services, and show what changed.

    The FDSN event services to ask are listed in data/services.csv. A service that fails is left
    out with a warning, and is asked again the next time. The project changes only if at least one
    service answers and the new build succeeds.
    """
    from potres.release.update import update

    common.check_outputs([output], [])
    _show_changes(update(**options), output)


@click.command()
@click.argument("files", metavar="[FILE]...", nargs=-1, type=common.PATH)
@common.edition_option
@common.rules_option
@common.read_options
@click.option(
    "-o",
    "--output",
    type=common.PATH,
    default="report.html",
    show_default=True,
    help="The page to write.",
)
def report(
    files: list[Path], edition: str | None, rules: str, output: Path, **options: Any
) -> None:
    """Write a web page, which works offline, with a map and every earthquake's sources.

    Without FILE it shows an edition of this project. FILE is a release, a .duckdb file or a
    unified catalogue; or any catalogues, which are unified without limits of area, period or Mw.
    """
    from potres.project.results import is_result
    from potres.report.page import unify_all, write_report

    if not files or (len(files) == 1 and is_result(files[0])):
        count = write_report(output, files[0] if files else None, edition=edition)
    else:
        unified = unify_all(common.read_files(files, **options), common.project_rules(rules))
        common.show_notes(unified.notes)
        count = write_report(output, unified, title=", ".join(path.name for path in files))
    click.echo(f"{count:,} events written to {output}")


COMMANDS = (diff, release, report, update)

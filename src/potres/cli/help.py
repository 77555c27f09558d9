"""What `--help` shows beyond each command's own text: the commands by task, and their examples."""

import inspect
import shlex
from collections.abc import Iterator, Sequence

import click

# The commands of `potres`, and those of `potres simulate`, in the order in which they are listed.
TASKS: dict[str, dict[str, tuple[str, ...]]] = {
    "potres": {
        "Get the catalogue of Europe": ("events", "cite", "site"),
        "Work with your own catalogues": ("read", "unify", "fetch"),
        "Build a project and release it": (
            "init",
            "calibrate",
            "build",
            "check",
            "update",
            "diff",
            "release",
        ),
        "Look into a catalogue": ("explain", "sql", "report"),
        "Magnitudes and intensities": ("magnitude", "intensity"),
        "Seismicity": ("decluster", "completeness", "recurrence", "smooth"),
        "Hazard and shaking": ("hazard", "ground-motion", "simulate"),
        "Locations and mechanisms": ("locate", "mechanism", "section"),
    },
    "potres simulate": {
        "Prepare and run a scenario": ("model", "run", "zagreb", "specfem"),
        "Compare with observations": ("measure", "score", "correlate"),
    },
}

# A command's own help shows all of its examples, and the list of commands shows the first.
EXAMPLES = (
    "potres events --country AL --start 1950 --min-mw 4.5 -o albania.csv",
    "potres events --near Dubrovnik --radius 100 --min-mw 6",
    "potres cite albania.csv",
    "potres cite --country AL --start 1950 --bibtex",
    "potres site Dubrovnik",
    "potres site 45.555,18.695 --vs30 270 --name 'Osijek, the bridge' -o bridge.html",
    "potres read bulletin.xml -o entries.csv",
    "potres read agency.csv --magnitude-type ML --timezone Europe/Zagreb -o entries.csv",
    "potres unify agency.csv comcat.csv -o catalogue.csv",
    "potres unify agency.csv comcat.csv --min-mw 3 -o catalogue.duckdb",
    "potres fetch hazard/share",
    "potres fetch --list",
    "potres fetch --service https://HOST --start 2020 --end 2021 --box 42,47,13,20 -o 2020.xml",
    "potres init my-catalogue",
    "potres calibrate AGENCY --from ML --edition europe",
    "potres calibrate agency.csv gcmt.ndk --source AGENCY --from ML -o relation.csv",
    "potres build --edition europe",
    "potres check",
    "potres update",
    "potres update --source ComCat --overlap-days 365 -o changes.csv",
    "potres diff --edition europe",
    "potres diff --edition europe --without AGENCY -o changes.csv",
    "potres diff dist/agency-1.0.0.zip",
    "potres release --edition europe",
    "potres explain 1906-01-02",
    "potres sql 'select date, mw from events' --edition europe -o mw.csv",
    "potres sql 'show tables'",
    "potres report --edition europe -o report.html",
    "potres report agency.csv -o agency.html",
    "potres magnitude radii.csv -o magnitudes.csv",
    "potres intensity points.csv --year 1906 -o event.csv",
    "potres intensity points.csv --events known.csv --plot maps -o events.csv",
    "potres decluster catalogue.csv -o declustered.csv",
    "potres decluster catalogue.csv --windows gardner-knopoff --mainshocks-only -o mainshocks.csv",
    "potres completeness declustered.csv -o completeness.csv",
    "potres completeness declustered.csv --method safe --plot years.png -o completeness.csv",
    "potres recurrence declustered.csv --plot fit.png -o b.csv",
    "potres recurrence declustered.csv --grid 45.4,46.5,15.3,17.7 --plot map.png -o rates.csv",
    "potres smooth declustered.csv --grid 42,47,13,20 -o rates.csv",
    "potres hazard europe --site Zagreb --periods 0,0.2,1 -o zagreb.csv",
    "potres hazard rates.csv --model akkar2014 --vs30 500 --grid 45.5,46.2,15.4,16.5 -o map.csv",
    "potres ground-motion flatfile.csv -o residuals.csv",
    "potres ground-motion flatfile.csv --fit equation.csv -o residuals.csv",
    "potres simulate run scenario.yaml -o shaking",
    "potres simulate run scenario.yaml --dry-run -o shaking",
    "potres simulate model horizons.csv -o model.nc",
    "potres simulate zagreb",
    "potres simulate specfem scenario.yaml --spacing 4 -o DATA",
    "potres simulate measure record.mseed -o measures.csv",
    "potres simulate measure counts.mseed --inventory stations.xml --spectra spectra.csv "
    "-o measures.csv",
    "potres simulate score shaking record.mseed -o scores.csv",
    "potres simulate correlate shaking points.csv -o correlation.csv",
    "potres locate picks.csv --stations stations.csv -o located.csv",
    "potres locate picks.csv --stations stations.csv --fit-corrections delays.csv -o located.csv",
    "potres mechanism polarities.csv --plot balls.png -o mechanisms.csv",
    "potres mechanism --plane 190,25,142 -o plane.csv",
    "potres section located.csv --profile 45.7,15.3,46.3,17 -o section.csv",
)
_EXAMPLE_WIDTH = 72


def _examples_of(name: str) -> list[str]:
    """The examples of a command, which is named in full, as in "potres simulate run"."""
    return [line for line in EXAMPLES if f"{line} ".startswith(f"{name} ")]


def _summary(command: click.Command) -> str:
    """The first paragraph of the command's help, on one line."""
    return " ".join(inspect.cleandoc(command.help or "").partition("\n\n")[0].split())


def _lines(example: str) -> list[str]:
    """A long example is broken before an option, so that it can still be pasted into a shell."""
    parts = [""]
    for word in shlex.split(example):
        if word.startswith("-"):
            parts.append("")
        parts[-1] += f" {shlex.quote(word)}"
    lines = [parts[0].lstrip()]
    for part in parts[1:]:
        if len(lines[-1] + part) > _EXAMPLE_WIDTH:
            lines[-1] += " \\"
            lines.append("   ")
        lines[-1] += part
    return lines


def _epilog(examples: Sequence[str]) -> str:
    heading = "Example:" if len(examples) == 1 else "Examples:"
    # \b keeps click from joining the lines.
    return "\n".join(["\b", heading, *(f"  {line}" for each in examples for line in _lines(each))])


def visible_commands(
    group: click.Group, name: str = "potres"
) -> Iterator[tuple[str, click.Command]]:
    """Every command below the group that is not hidden, with its full name."""
    for word, command in group.commands.items():
        if not command.hidden:
            yield f"{name} {word}", command
            if isinstance(command, click.Group):
                yield from visible_commands(command, f"{name} {word}")


def add_examples(main: click.Group) -> None:
    """End the help of each command with its examples. A group's list of commands has its own."""
    for name, command in visible_commands(main):
        if not isinstance(command, click.Group):
            command.epilog = _epilog(_examples_of(name))


class CommandsByTask(click.Group):
    """Lists its commands by task with whole summaries, where click would sort and cut them."""

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        own_name = f"potres {self.name}" if ctx.parent else "potres"
        for task, words in TASKS[own_name].items():
            with formatter.section(task):
                for word in words:
                    formatter.write_text(word)
                    with formatter.indentation(), formatter.indentation():
                        formatter.write_text(_summary(self.commands[word]))
                        formatter.write_text(f"$ {_examples_of(f'{own_name} {word}')[0]}")

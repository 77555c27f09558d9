"""The command line. Each command imports what it needs when it runs, to keep start-up quick."""

import atexit
import gc
import io
import sys
from typing import Any

import click

from potres.cli import (
    calibration,
    catalogues,
    downloads,
    events,
    hazard,
    intensity,
    location,
    magnitudes,
    projects,
    releases,
    seismicity,
    simulation,
    site,
)
from potres.cli.help import CommandsByTask, add_examples
from potres.cli.remarks import add_options, remarks_last
from potres.errors import PotresError
from potres.version import __version__

__all__ = ["main"]


class _Commands(CommandsByTask):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            with remarks_last(self, ctx):
                return super().invoke(ctx)
        except PotresError as error:
            raise click.ClickException(str(error)) from error
        except click.BadParameter as error:
            # A bad value is bad input like any other; only a malformed command line exits with 2.
            if not isinstance(error, click.MissingParameter):
                raise click.ClickException(error.format_message()) from error
            raise
        except BrokenPipeError:
            raise
        except OSError as error:
            raise click.ClickException(
                f"{error.filename or 'A file'}: {error.strerror or error}."
            ) from error


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="potres")
def main() -> None:
    """One earthquake catalogue in Mw, in which every number can be traced and rebuilt.

    `potres COMMAND --help` explains a command, with its options and more examples. A project is a
    folder in which potres builds a catalogue from your sources and the public ones. Most commands
    need none, and work on your files.
    """


def run() -> None:
    """The entry point of the program."""
    # Garbage collection during the imports and at exit would slow a short run.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    # A terminal's code page may lack the letters of a place name.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    main()


for module in (
    events,
    calibration,
    catalogues,
    downloads,
    intensity,
    magnitudes,
    projects,
    releases,
    simulation,
    location,
    hazard,
    site,
    seismicity,
):
    for command in module.COMMANDS:
        main.add_command(command)
add_options(main)
add_examples(main)

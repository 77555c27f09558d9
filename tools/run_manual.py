"""Run the examples of the manual's pages in order, and compare what they print with the page.

    python tools/run_manual.py [--folder DIR] [PAGE ...]

Each page runs in an empty folder under build/, so that it finds the built editions of the clone.
A block is told by its language, and by the line of text before it:

- After a line that ends in "`name.ext`:", the block is the content of that file.
- `sh` is run. In `console`, a line after "$ " is run, and each other line must be in its output,
  in order. A line "..." stands for lines left out, and "..." in a line for any text.
- `python` is run after the page's earlier Python blocks, and `sql` on the Europe edition.
- A `text` block after a line that ends in "prints:" is the output of the block before it.
- After a line "<!-- not run: WHY -->", the block is skipped, and the reason is printed.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import click

ROOT = Path(__file__).parents[1]
_BLOCK = re.compile(r"([^\n]*)\n\n?```(\w+)\n(.*?)^```", re.S | re.M)
_FILE = re.compile(r"`([\w./-]+\.\w+)`:$")
_COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.M)


def pages() -> list[Path]:
    return [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def missing_line(shown: str, printed: str) -> str | None:
    """The first line of the page that is not in the output. Runs of blanks count as one."""
    lines = (" ".join(line.split()) for line in printed.splitlines())
    for line in filter(None, (" ".join(line.split()) for line in shown.splitlines())):
        pattern = ".*".join(re.escape(part.strip()) for part in line.split("..."))
        if line != "..." and not any(re.fullmatch(pattern, each) for each in lines):
            return line
    return None


class Reader:
    """Someone who follows a page, in a folder of their own."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.python, self.printed = folder, "", ""

    def run(self, command: str) -> None:
        """A `cd` lasts, as in a terminal. A command that should fail is followed by `# fails`."""
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        done = subprocess.run(
            ["bash", "-ec", f"trap 'echo; pwd' EXIT\n{command}"],
            cwd=self.folder,
            env=os.environ | {"PATH": path},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        self.printed, _, folder = done.stdout.rstrip("\n").rpartition("\n")
        self.folder = Path(folder)
        if bool(done.returncode) != command.rstrip().endswith("# fails"):
            raise click.ClickException(f"{command}\nexits with {done.returncode}:\n{self.printed}")

    def differences(self, shown: str) -> Iterator[str]:
        if line := missing_line(shown, self.printed):
            yield f"The page has\n  {line}\nbut the output is\n{self.printed}"

    def follow(self, before: str, language: str, code: str) -> Iterator[str]:
        if named := _FILE.search(before):
            (self.folder / named[1]).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / named[1]).write_text(code, encoding="utf-8")
        elif language == "sh":
            self.run(code)
        elif language == "console":
            for command, shown in _COMMAND.findall(code):
                self.run(command)
                yield from self.differences(shown)
        elif language == "python":
            self.python += code
            self.run(f"python -c {shlex.quote(self.python)}")
        elif language == "sql":
            self.run(f"potres sql --edition europe -- {shlex.quote(code)}")
        elif language == "text" and before.endswith("prints:"):
            yield from self.differences(code)


def follow(page: Path, folder: Path) -> Iterator[str]:
    """What is wrong with the page's examples."""
    reader = Reader(folder)
    for before, language, code in _BLOCK.findall(page.read_text(encoding="utf-8")):
        if before.startswith("<!-- not run:"):
            click.echo(f"  {before}")
        else:
            yield from reader.follow(before, language, code)


@click.command()
@click.argument("chosen", metavar="[PAGE]...", nargs=-1, type=click.Path(path_type=Path))
@click.option("--folder", type=click.Path(path_type=Path), help="Run in this folder instead.")
def main(chosen: tuple[Path, ...], folder: Path | None) -> None:
    wrong = 0
    for page in chosen or pages():
        click.echo(page)
        if not (here := folder):
            shutil.rmtree(here := ROOT / "build" / "manual" / page.stem, ignore_errors=True)
        here.mkdir(parents=True, exist_ok=True)
        try:
            for difference in follow(page, here):
                click.echo(difference)
                wrong += 1
        except click.ClickException as error:
            click.echo(error.message)
            wrong += 1
    sys.exit(f"{wrong} examples are wrong." if wrong else 0)


if __name__ == "__main__":
    main()

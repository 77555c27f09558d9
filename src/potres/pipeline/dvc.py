"""Running DVC: its own talk goes to a log, and the user sees a line for each stage."""

import os
import re
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TextIO

from potres.errors import PotresError
from potres.files import path_with_own_scripts
from potres.pipeline.remarks import message_in
from potres.progress import LISTENING, Steps, steps
from potres.tables.notes import Note, warning
from potres.tables.remarks import report

_STAGE = re.compile(r"(Running stage|Stage) '([^']+)'")
_PROGRESS = re.compile(r"\d+%(?=\|)")
_LOG_LINES_SHOWN = 12


class StageNote(Note):
    """A remark that a stage made. It is in the log."""


def _command(root: Path, arguments: Sequence[str], **variables: str) -> dict[str, Any]:
    own = {"PATH": path_with_own_scripts(), "DVC_NO_ANALYTICS": "1"}
    command = [sys.executable, "-m", "dvc", *arguments]
    return {"args": command, "cwd": root, "env": os.environ | own | variables}


def run_dvc(root: Path, *arguments: str) -> int:
    """For commands that print nothing when all is well."""
    return subprocess.run(**_command(root, arguments), check=False).returncode


def _descriptions(root: Path, pipelines: Sequence[Path]) -> dict[str, str]:
    """Of each stage, under the name that DVC prints, less the `@` of a `foreach`."""
    import yaml

    found = {}
    for pipeline in pipelines:
        prefix = "" if pipeline.parent == Path() else f"{pipeline.as_posix()}:"
        try:
            for name, stage in yaml.safe_load((root / pipeline).read_bytes())["stages"].items():
                found[prefix + name] = stage.get("do", stage).get("desc", name)
        except (OSError, yaml.YAMLError, KeyError, TypeError, AttributeError):
            # DVC will say what is wrong with the file.
            continue
    return found


@dataclass
class Run:
    """One or more calls of `dvc repro`, with one log and one count of stages."""

    root: Path
    descriptions: dict[str, str]
    log: TextIO
    shown: Steps
    seen: set[str] = field(default_factory=set)

    def repro(self, *arguments: str) -> None:
        variables = {LISTENING: "1", "PYTHONIOENCODING": "utf-8", "PYTHONUNBUFFERED": "1"}
        cause = None
        since_start: list[str] = []
        with subprocess.Popen(
            **_command(self.root, ["repro", *arguments], **variables),
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        ) as process:
            for kind, content in map(message_in, process.stdout or ()):
                if kind == "text" and (share := _PROGRESS.search(content)):
                    self.shown.detail = f"({share[0]})"
                    continue
                self._log(kind, content)
                if kind == "error":
                    cause = content
                elif kind == "text" and (stage := _STAGE.match(content)):
                    self._reach(stage[2].partition("@")[0], is_run=stage[1] != "Stage")
                    since_start = []
                elif kind == "text" and content.strip():
                    since_start.append(content.rstrip())
        if process.returncode:
            self.shown.end("failed")
            cause = cause or "It ends with:\n" + "\n".join(since_start[-_LOG_LINES_SHOWN:])
            raise PotresError(f"The build failed. {cause}")

    def _reach(self, stage: str, *, is_run: bool) -> None:
        if is_run:
            self.shown.begin(self.descriptions.get(stage, stage))
        elif stage not in self.seen:
            self.shown.skip()
        self.seen.add(stage)

    def _log(self, kind: str, content: Any) -> None:
        """Write it to the log, and pass on what the user should see."""
        if kind == "note":
            report([note := StageNote(**content)])
            content = f"{note.level}: {note}"
        elif kind == "result":
            for line in content.splitlines():
                if not line.startswith(" "):
                    self.shown.say(line)
        elif content.startswith("warning: "):
            # From a stage that is an ordinary command.
            report([warning(content.removeprefix("warning: ").rstrip())])
        # The error's plain text follows, as the stage exits.
        if kind != "error":
            print(content.rstrip("\n"), file=self.log, flush=True)


@contextmanager
def running(
    root: Path, pipelines: Sequence[Path], log: Path, *, counted: bool = True
) -> Iterator[Run]:
    """Unless the stages are `counted`, their number is not known beforehand."""
    descriptions = _descriptions(root, pipelines)
    log.parent.mkdir(parents=True, exist_ok=True)
    total = len(descriptions) if counted else None
    with log.open("w", encoding="utf-8") as stream, steps(total) as shown:
        yield Run(root, descriptions, stream, shown)

"""Building an edition of a project, with or without git."""

import os
from pathlib import Path

from potres.errors import PotresError, ValidationError
from potres.files import PathLike, write_text
from potres.pipeline.dvc import Run, StageNote, run_dvc, running
from potres.project.layout import Edition, find_edition
from potres.project.scaffold import SCENARIOS, refresh
from potres.project.shipped import has_shipped_inputs
from potres.tables.notes import Note, as_note, is_warning
from potres.tables.remarks import report, reporting

_CORE_FAILS = (
    "the core edition (the papers' tables and your sources alone) fails its release gate, which "
    "does not affect the Europe edition. `potres build` says why."
)


def _match_git(root: Path) -> None:
    """Tell DVC when there is no git, as in an unpacked archive; the setting stays local."""
    local = root / ".dvc" / "config.local"
    without_git = not (root / ".git").exists()
    if without_git != (local.is_file() and "no_scm" in local.read_text()):
        local.parent.mkdir(exist_ok=True)
        change = ["core.no_scm", "true"] if without_git else ["--unset", "core.no_scm"]
        run_dvc(root, "config", "--local", *change)


def prepare(edition: Edition) -> None:
    """Make the project ready for DVC to run, or to judge, this edition."""
    refresh(edition.root)
    _match_git(edition.root)
    if edition.name != "core":
        switch = edition.root / edition.pipeline.with_name("params.yaml")
        write_text(switch, f"enabled: {{{edition.name}: true}}\n")


def _repro(run: Run, edition: Edition, *options: str) -> None:
    # Left by an earlier build, it would pass for a sign that this one reached the gate.
    edition.unvalidated_database.unlink(missing_ok=True)
    try:
        run.repro(str(edition.pipeline), *options)
    except PotresError as error:
        if edition.unvalidated_database.is_file():
            raise ValidationError(str(error)) from None
        raise


@reporting
def build(
    project: PathLike = ".",
    *,
    edition: str | None = None,
    force: bool = False,
    notes: list[str] | None = None,
) -> None:
    """Bring an edition up to date with `dvc repro`.

    Each stage is named on standard error as it runs, and all else goes to a log in build/logs.
    A release gate that fails raises `ValidationError`; the tables can then still be queried.

    Args:
        project: The project's folder, or one within it.
        edition: "core", which is the default, or "europe".
        force: Run every stage again.
        notes: A list to which the remarks of the stages are added.
    """
    target = find_edition(edition, project)
    prepare(target)
    core = Edition(target.root)
    with running(target.root, [core.pipeline, target.pipeline], target.log) as run:
        try:
            _repro(run, core, *(["--force"] if force else []))
        except ValidationError:
            if target == core:
                raise
            run.shown.say("This does not stop the Europe edition, which has a gate of its own.")
            report([Note(_CORE_FAILS)])
        if target != core:
            # The core stages have just run.
            _repro(run, target, *(["--force", "--single-item"] if force else []))


def worth_showing(notes: list[str]) -> list[Note]:
    """The warnings, and the remarks on the user's own files. The others are only in the log."""

    def is_routine(note: Note) -> bool:
        is_own = note.file and not Path(note.file).is_relative_to(Path("data", "downloads"))
        return isinstance(note, StageNote) and not is_warning(note) and not is_own

    return [note for note in map(as_note, notes) if not is_routine(note)]


def summary(edition: Edition, program: str) -> str:
    """What a build made, and the one command to go on with."""
    import pyarrow.parquet as pq

    count = pq.read_metadata(edition.outputs / "catalogue.parquet").num_rows
    made = f"{count:,} earthquakes, in {os.path.relpath(edition.outputs)}"
    example = "--country AL --start 1950 --min-mw 4.5 --mainshocks"
    is_core = edition.name == "core"
    head = f"Made the {'core' if is_core else 'full Europe'} edition: {made}."
    head = f"The log is in {os.path.relpath(edition.log)}.\n{head}"
    if not has_shipped_inputs(edition.root):
        more = " With --edition europe, a build adds the public catalogues." if is_core else ""
        return f"{head}{more}\nNext, to see what changed: {program} diff --edition {edition.name}"
    if is_core:
        return (
            f"{head} They are only those that five papers print.\n"
            f"Next, for the catalogue of Europe: {program} events {example}"
        )
    return f"{head}\nNext: {program} events {example}"


def build_scenarios() -> None:
    core = find_edition()
    prepare(core)
    write_text(core.root / SCENARIOS / "params.yaml", "enabled: {zagreb: true}\n")
    pipeline, log = SCENARIOS / "dvc.yaml", core.log.with_stem("scenarios")
    with running(core.root, [pipeline], log, counted=False) as run:
        run.repro(str(pipeline))

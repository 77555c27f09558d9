"""Extending an edition from its publishers' FDSN services.

Everything is fetched and built in a work folder, and the project changes only once that passed.
"""

import os
import shutil
from contextlib import suppress
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

import pandas as pd

from potres import resources
from potres.downloads.fdsn import instant
from potres.downloads.http import DownloadError
from potres.downloads.pins import pin_path
from potres.errors import PotresError
from potres.files import PathLike
from potres.pipeline.build import build, prepare
from potres.pipeline.dvc import run_dvc
from potres.project.layout import Edition, find_edition
from potres.project.services import Service, services
from potres.release.catch_up import CatchUp
from potres.release.diff import diff
from potres.tables.notes import Note, warning
from potres.tables.remarks import reporting

OVERLAP_DAYS = 30
_WORK = ".potres-update"
_BUILD_NEEDS = (".dvc", ".dvcignore", ".potres", "data", "dvc.lock", "dvc.yaml", "params.yaml")
_CHECKOUT = ("pipelines", "schemas", "src")
_BUILT_FILES = ("dvc.lock", "datapackage.json", "CITATION.cff", ".zenodo.json")


def _waiting(edition: Edition, source: str) -> Path:
    return edition.root / _WORK / "fetched" / edition.name / source


def _failure(edition: Edition, service: Service, error: DownloadError) -> Note:
    """The note on a failed service. It adds the shipped address if the project has another.

    potres does not renew an edited services.csv, so the address there may be out of date.
    """
    shipped = services(Edition(resources.ROOT, edition.name)).get(service.source, service).url
    moved = f" This potres knows it at {shipped}." if shipped != service.url else ""
    return Note(f"{service.source} is not updated: {str(error).rstrip('.')}.{moved}")


def _link_or_copy(downloads: Path, source: str, target: str) -> None:
    """Hard-link the downloads, which are large and never changed in place, and copy the rest."""
    if Path(source).is_relative_to(downloads) and not source.endswith(".gitignore"):
        with suppress(OSError):
            os.link(source, target)
            return
    shutil.copy2(source, target)


def _copy_project(edition: Edition, target: Path) -> None:
    root = edition.root
    skipped = {root / ".dvc" / name for name in ("cache", "tmp")} | {root / "data" / "scenarios"}
    names = {
        *_BUILD_NEEDS,
        *_CHECKOUT,
        *_BUILT_FILES,
        *(p.parent.name for p in root.glob("*/rulebook.yaml")),
    }

    def ignore(folder: str, present: list[str]) -> list[str]:
        here = Path(folder)
        return [n for n in present if here / n in skipped or (here == root and n not in names)]

    shutil.rmtree(target, ignore_errors=True)
    copy = partial(_link_or_copy, edition.data / "downloads")
    shutil.copytree(root, target, ignore=ignore, copy_function=copy)
    prepare(Edition(target, edition.name))
    # The project's cache must hold the new outputs, or DVC would call them missing.
    run_dvc(target, "config", "--local", "cache.dir", str(root / ".dvc" / "cache"))


def _adopt(staged: Edition, edition: Edition) -> None:
    """Move the new build into the project.

    The pins go first, so that a plain build can finish the update if this is interrupted.
    """
    shutil.copytree(staged.updates, edition.updates, dirs_exist_ok=True)
    for folder in dict.fromkeys((staged.derived, staged.outputs)):
        own = edition.root / folder.relative_to(staged.root)
        own.rename(staged.root / f"old_{folder.name}")
        folder.rename(own)
    for name in dict.fromkeys((*_BUILT_FILES, str(edition.pipeline.with_name("dvc.lock")))):
        if (staged.root / name).exists():
            (staged.root / name).replace(edition.root / name)


def _rebuild(edition: Edition, fetched: dict[str, list[Path]]) -> pd.DataFrame:
    staged = Edition(edition.root / _WORK / "project", edition.name)
    try:
        _copy_project(edition, staged.root)
        for source, paths in fetched.items():
            (folder := staged.updates / source).mkdir(parents=True, exist_ok=True)
            for path in (*paths, *map(pin_path, paths)):
                shutil.copyfile(path, folder / path.name)
        build(staged.root, edition=edition.name)
        changes = diff(edition.database, staged.database)
        _adopt(staged, edition)
    finally:
        shutil.rmtree(staged.root, ignore_errors=True)
    # Keep the replies that failed services gave before they failed, for the next update.
    for source in fetched:
        shutil.rmtree(_waiting(edition, source), ignore_errors=True)
    if not any(path.is_file() for path in (edition.root / _WORK).rglob("*")):
        shutil.rmtree(edition.root / _WORK)
    return changes


@reporting
def update(
    project: PathLike = ".",
    *,
    edition: str | None = None,
    sources: str | list[str] | None = None,
    end: datetime | str | None = None,
    overlap_days: float = OVERLAP_DAYS,
    accept_empty: str | list[str] | None = None,
    notes: list[str] | None = None,
) -> pd.DataFrame:
    """Fetch and pin what is new, rebuild, and return the differences (schema `changes`).

    A service that fails is left out with a `PotresWarning`; if all fail, that is an error.

    Args:
        project: The project's folder, or one within it.
        edition: By default "core" if that has a service, and else "europe".
        sources: Ask only the services of these sources.
        end: Ask up to this time; by default, now.
        overlap_days: How far back to look for revised and deleted events.
        accept_empty: Sources whose empty replies are to be believed, whatever is known.
        notes: A list to which remarks are added.
    """
    core = find_edition("core", project)
    prepare(core)
    target = find_edition(edition or ("core" if services(core) else "europe"), project)
    sources = [sources] if isinstance(sources, str) else sources
    believed = {accept_empty} if isinstance(accept_empty, str) else set(accept_empty or ())
    listed = services(target)
    if (unknown := {*(sources or ()), *believed} - listed.keys()) or not listed:
        which = f" named {', '.join(sorted(unknown))}" if unknown else ""
        raise PotresError(f"data/services.csv has no service{which} for the {target.name} edition.")
    if overlap_days < 0:
        raise PotresError("The overlap is 0 days or more.")
    now = datetime.now(UTC).replace(tzinfo=None, microsecond=0)
    until = min(instant(end), now) if end else now
    target.require_validated()

    notes = [] if notes is None else notes
    # Plan all first, so that a mistake in services.csv shows before anything is downloaded.
    plans = {
        name: CatchUp(target, service, until, overlap_days, accepts_empty=name in believed)
        for name, service in listed.items()
        if not sources or name in sources
    }
    fetched, failures = {}, []
    for name, plan in plans.items():
        try:
            fetched[name] = plan.fetch(_waiting(target, name), notes)
        except DownloadError as error:
            failures.append(_failure(target, plan.service, error))
    unchanged = f"The project is unchanged. What was fetched waits in {_WORK}/fetched."
    if not fetched:
        raise DownloadError("\n".join([*failures, unchanged]))
    try:
        changes = _rebuild(target, fetched)
    except PotresError as error:
        raise PotresError("\n".join([*failures, str(error), unchanged])) from error
    notes += map(warning, failures)
    return changes

"""Extending an edition from its publishers' FDSN services.

Everything is fetched and built in a work folder, and the project changes only once that passed.
"""

import os
import shutil
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from potres.downloads.fdsn import fetch_events, instant, query_url
from potres.downloads.http import DownloadError
from potres.downloads.pins import SELECTION_KEYS, pin_path, pinned_files, read_pin, selection
from potres.errors import InputError, PotresError
from potres.files import PathLike, sha256
from potres.pipeline.build import build, prepare, run_dvc
from potres.project.layout import Edition, find_edition
from potres.project.query import sql
from potres.project.sources import services
from potres.release.diff import diff

OVERLAP_DAYS = 30
_WORK = ".potres-update"
_EDGES = ("south_deg", "north_deg", "west_deg", "east_deg")
_BUILD_NEEDS = (".dvc", ".dvcignore", ".potres", "data", "dvc.lock", "dvc.yaml", "params.yaml")
_CHECKOUT = ("pipelines", "schemas", "src")
_BUILT_FILES = ("dvc.lock", "datapackage.json", "CITATION.cff", ".zenodo.json")


def _last_known(edition: Edition, source: str) -> datetime | None:
    """The end of the last pin, else the time of the source's last entry."""
    if pins := pinned_files(edition.updates / source):
        return max(read_pin(path)["end"] for path in pins)
    last = sql("select source, max(time_s) as time_s from entries group by 1", edition.database)
    times = last.loc[last["source"] == source, "time_s"]
    return datetime(1970, 1, 1) + timedelta(seconds=times.item()) if len(times) else None


def _periods(start: datetime, end: datetime) -> Iterator[tuple[datetime, datetime]]:
    """A year at a time, so that an update that broke off need not start again."""
    while start < end:
        yield start, (start := min(end, datetime(start.year + 1, 1, 1)))


def _question(service: Any) -> dict[str, Any]:
    box = [getattr(service, name) for name in _EDGES]
    least = None if pd.isna(service.min_magnitude) else service.min_magnitude
    return {"box": None if pd.isna(box).all() else box, "min_magnitude": least}


def _is_fetched(path: Path, service: Any) -> bool:
    if not (path.is_file() and pin_path(path).is_file()):
        return False
    pin, wanted = read_pin(path), selection(**_question(service))
    asked = {key: value for key, value in pin["query"].items() if key in SELECTION_KEYS}
    return (pin["service"], asked, pin["sha256"]) == (query_url(service.url), wanted, sha256(path))


def _fetch(
    edition: Edition, service: Any, end: datetime, overlap_days: float, notes: list[str]
) -> list[Path]:
    last = _last_known(edition, service.source)
    if last is None and pd.isna(service.start_year):
        cause = f"the edition has no entry of {service.source}, so give its start_year."
        raise InputError(edition.data / "services.csv", cause, service.Index)
    start = last - timedelta(overlap_days) if last else datetime(service.start_year, 1, 1)
    start = start.replace(hour=0, minute=0, second=0, microsecond=0)
    folder = edition.root / _WORK / "fetched" / edition.name / service.source
    suffix = ".txt" if service.format == "text" else ".xml"
    paths = []
    for first, until in _periods(start, end):
        paths.append(path := folder / f"{first:%Y%m%d}-{until:%Y%m%dT%H%M%S}{suffix}")
        if not _is_fetched(path, service):
            fetch_events(
                service.url, path, start=first, end=until, notes=notes, **_question(service)
            )
    count = sum(read_pin(path)["event_count"] for path in paths)
    if paths and not count and last and not pinned_files(edition.updates / service.source):
        shutil.rmtree(folder)
        raise DownloadError(
            f"{service.url} has no event since {start:%Y-%m-%d}, although the edition has one of "
            f"{last:%Y-%m-%d}. Check its row in data/services.csv."
        )
    notes.append(f"{service.source}: {count:,} events since {start:%Y-%m-%d}")
    return paths


def _link_or_copy(downloads: Path, source: str, target: str) -> None:
    """Downloads are large, and are never changed in place."""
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
    """Pins first: if this is cut short, a plain build completes it."""
    shutil.copytree(staged.updates, edition.updates, dirs_exist_ok=True)
    for folder in dict.fromkeys((staged.derived, staged.outputs)):
        own = edition.root / folder.relative_to(staged.root)
        own.rename(staged.root / f"old_{folder.name}")
        folder.rename(own)
    for name in dict.fromkeys((*_BUILT_FILES, str(edition.pipeline.with_name("dvc.lock")))):
        if (staged.root / name).exists():
            (staged.root / name).replace(edition.root / name)


def update(
    project: PathLike = ".",
    *,
    edition: str | None = None,
    sources: list[str] | None = None,
    end: datetime | str | None = None,
    overlap_days: float = OVERLAP_DAYS,
    notes: list[str] | None = None,
) -> pd.DataFrame:
    """Fetch and pin what is new, rebuild, and return the differences (schema `changes`).

    `edition` is core if that has a service, else europe. `end` is now. Remarks go to `notes`.
    """
    core = find_edition("core", project)
    prepare(core)
    target = find_edition(edition or ("core" if len(services(core)) else "europe"), project)
    listed = services(target)
    if (unknown := set(sources or ()) - set(listed["source"])) or listed.empty:
        which = f" named {', '.join(sorted(unknown))}" * bool(unknown)
        raise PotresError(f"data/services.csv has no service{which} for the {target.name} edition.")
    if overlap_days < 0:
        raise PotresError("The overlap is 0 days or more.")
    now = datetime.now(UTC).replace(tzinfo=None, microsecond=0)
    until = min(instant(end), now) if end else now
    target.require_validated()

    fetched = {
        service.source: _fetch(target, service, until, overlap_days, [] if notes is None else notes)
        for service in listed.itertuples()
        if not sources or service.source in sources
    }
    staged = Edition(target.root / _WORK / "project", target.name)
    try:
        _copy_project(target, staged.root)
        for source, paths in fetched.items():
            (folder := staged.updates / source).mkdir(parents=True, exist_ok=True)
            for path in (*paths, *map(pin_path, paths)):
                shutil.copyfile(path, folder / path.name)
        build(staged.root, edition=target.name)
        changes = diff(target.database, staged.database)
        _adopt(staged, target)
    except PotresError as error:
        raise PotresError(
            f"{error}\nThe project is unchanged. What was fetched waits in {_WORK}/fetched."
        ) from error
    finally:
        shutil.rmtree(staged.root, ignore_errors=True)
    shutil.rmtree(target.root / _WORK)
    return changes

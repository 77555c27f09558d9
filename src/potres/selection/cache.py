"""The shipped Europe edition's `events`, kept in the user's cache folder.

The table is built in a scratch folder under a lock, and takes its name only when it is whole.
"""

import hashlib
import shutil
import sys
from contextlib import suppress
from pathlib import Path

from potres.errors import InputError, PotresError
from potres.files import cache_folder
from potres.project.scaffold import software_stamp
from potres.project.shipped import SHIPPED, inputs_of
from potres.selection.releases import open_folder
from potres.selection.stored import Stored


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def _folder() -> Path:
    """Other versions of potres have folders of their own."""
    revised = (SHIPPED.derived / "revised_entries.csv").read_text(encoding="utf-8")
    makings = (software_stamp(), inputs_of(SHIPPED), revised, SHIPPED.params("package"))
    return cache_folder() / f"events-{hashlib.sha256(repr(makings).encode()).hexdigest()[:16]}"


def _opened(folder: Path) -> Stored | None:
    with suppress(InputError, OSError):
        return open_folder(folder)
    return None


def _built_once(folder: Path) -> Stored:
    from filelock import FileLock, Timeout

    from potres.selection.first_build import build_events

    folder.parent.mkdir(parents=True, exist_ok=True)
    lock = FileLock(folder.parent / "build.lock")
    try:
        lock.acquire(timeout=0)
    except Timeout:
        say("Another potres is building the catalogue. Waiting for it.")
        lock.acquire()
    try:
        if stored := _opened(folder):
            return stored
        scratch = folder.parent / "unfinished"
        # Remove a damaged table, and whatever an interrupted call left behind.
        for leftover in (folder, scratch, *folder.parent.glob("downloads/**/.potres-*")):
            shutil.rmtree(leftover, ignore_errors=True)
        build_events(SHIPPED, scratch, say)
        return open_folder(scratch.rename(folder))
    finally:
        lock.release()


def cached() -> Stored:
    folder = _folder()
    try:
        return _opened(folder) or _built_once(folder)
    except OSError as error:
        raise PotresError(
            f"The cache folder {folder.parent} cannot be used: {error.strerror or error}. "
            "Set POTRES_CACHE to another folder."
        ) from error

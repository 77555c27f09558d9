"""Fetching the files of data/registry.csv by their hashes."""

import fnmatch
import hashlib
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from potres.downloads.http import DownloadError, byte_progress, get
from potres.errors import PotresError, did_you_mean
from potres.files import PathLike, cache_folder, replacing, sha256
from potres.resources import DATA
from potres.tables.contracted import read_table

REGISTRY = DATA / "registry.csv"


def cached_downloads() -> Path:
    """Where `potres events` keeps its files. A project takes copies from there."""
    return cache_folder() / "downloads"


def registered_files(names: str | Iterable[str], registry: PathLike = REGISTRY) -> list[Any]:
    """The registry's rows for names of files, folders, patterns or sources. None means all."""
    rows = {row.file: row for row in read_table(Path(registry), "registry").itertuples()}
    chosen: list[str] = []
    for name in [names] if isinstance(names, str) else list(names) or ["*"]:
        if name in rows:
            chosen.append(name)
            continue
        patterns = (name, f"{name.rstrip('/')}/*")
        matching = [
            file
            for file, row in rows.items()
            if name == row.source or any(fnmatch.fnmatchcase(file, each) for each in patterns)
        ]
        if not matching:
            hint = did_you_mean(name, rows) or " See `potres fetch --list`."
            raise PotresError(f"No registered file is named {name!r}.{hint}")
        chosen += matching
    return [rows[file] for file in dict.fromkeys(chosen)]


def is_present(row: Any, folder: Path) -> bool:
    return (folder / row.file).is_file() and sha256(folder / row.file) == row.sha256


def mirror_copy(row: Any) -> Path | None:
    mirror = os.environ.get("POTRES_MIRROR")
    return copy if mirror and (copy := Path(mirror, row.file)).is_file() else None


def _content(row: Any, target: Path) -> tuple[bytes, str]:
    """The file's bytes, and where they came from."""
    if copy := mirror_copy(row):
        return copy.read_bytes(), str(copy)
    if is_present(row, cached_downloads()):
        return (cached_downloads() / row.file).read_bytes(), str(cached_downloads() / row.file)
    # The extra megabyte lets a server's error page through, so that its status can be reported.
    reply = get(row.url, limit=row.size_bytes + (1 << 20), label=target.name)
    if reply.status != 200:
        raise DownloadError(f"{row.url} answered HTTP {reply.status}")
    return reply.body, row.url


def _failure(row: Any, target: Path, error: DownloadError, present: str) -> DownloadError:
    mirror = os.environ.get("POTRES_MIRROR")
    looked = f" It is not in POTRES_MIRROR ({mirror}) either." if mirror else ""
    return DownloadError(
        f"Cannot get {row.file}: {error}.{looked}\n{present} are kept, and a second try goes on "
        f"from there. You can also save the file as {target}, or set POTRES_MIRROR to a folder "
        f"that holds {row.file}."
    )


def fetch_rows(rows: Sequence[Any], folder: Path, registry: PathLike = REGISTRY) -> None:
    missing = [row for row in rows if not is_present(row, folder)]
    with byte_progress(f"{len(missing)} files", sum(row.size_bytes for row in missing)) as bar:
        for done, row in enumerate(missing, len(rows) - len(missing)):
            target = folder / row.file
            try:
                content, origin = _content(row, target)
            except DownloadError as error:
                raise _failure(row, target, error, f"{done} of the {len(rows)} files") from error
            if (found := hashlib.sha256(content).hexdigest()) != row.sha256:
                raise DownloadError(
                    f"{origin} is refused: its SHA-256 hash is {found}, but {row.sha256} is "
                    f"registered. Put a true copy in POTRES_MIRROR, or register the new file."
                    f" The registry is {registry}."
                )
            with replacing(target) as draft:
                draft.write_bytes(content)
            bar.update(row.size_bytes)


def fetch(
    names: str | Iterable[str] = (),
    folder: PathLike = "data/downloads",
    *,
    registry: PathLike = REGISTRY,
) -> list[Path]:
    """Get registered files into a folder, from POTRES_MIRROR or else from their address.

    Files that are there already are kept, so a second try goes on where the first stopped.

    Args:
        names: Files, folders or patterns of the registry, or sources. No name means all.
        folder: Where the files go.
        registry: The table of their addresses and hashes.
    """
    rows = registered_files(names, registry)
    fetch_rows(rows, Path(folder), registry)
    return [Path(folder, row.file) for row in rows]

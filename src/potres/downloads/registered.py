"""Fetching the files of data/registry.csv by their hashes."""

import hashlib
import os
from collections.abc import Iterable
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from potres.downloads.http import DownloadError, get
from potres.errors import PotresError, did_you_mean
from potres.files import PathLike, replacing, sha256
from potres.resources import DATA
from potres.tables.contracted import read_table

REGISTRY = DATA / "registry.csv"


def _content(row: Any, target: Path) -> tuple[bytes, str]:
    """The file's bytes, and where they came from."""
    mirror = os.environ.get("POTRES_MIRROR")
    if mirror and (copy := Path(mirror, row.file)).is_file():
        return copy.read_bytes(), str(copy)
    try:
        # The margin is for a page that explains an error.
        reply = get(row.url, limit=row.size_bytes + (1 << 20), label=target.name)
        if reply.status != 200:
            raise DownloadError(f"{row.url} answered HTTP {reply.status}")
    except DownloadError as error:
        looked = f" It is not in POTRES_MIRROR ({mirror}) either." if mirror else ""
        raise DownloadError(
            f"Cannot get {row.file}: {error}.{looked}\nCheck the connection and try again, or "
            f"save the file as {target}, or set POTRES_MIRROR to a folder that holds {row.file}."
        ) from error
    return reply.body, row.url


def fetch(
    names: str | Iterable[str] = (),
    folder: PathLike = "data/downloads",
    *,
    registry: PathLike = REGISTRY,
) -> list[Path]:
    """Get registered files into a folder, from POTRES_MIRROR or else from their address.

    A name is a file, a folder or a pattern of the registry, or a source. No name means all.
    """
    table = read_table(Path(registry), "registry")
    rows: dict[str, Any] = {}
    for name in [names] if isinstance(names, str) else list(names) or ["*"]:
        matching = {
            row.file: row
            for row in table.itertuples()
            if name == row.source
            or any(fnmatchcase(row.file, p) for p in (name, f"{name.rstrip('/')}/*"))
        }
        if not matching:
            hint = did_you_mean(name, table["file"]) or " See `potres fetch --list`."
            raise PotresError(f"No registered file is named {name!r}.{hint}")
        rows |= matching
    targets = [Path(folder, file) for file in rows]
    for target, row in zip(targets, rows.values(), strict=True):
        if target.is_file() and sha256(target) == row.sha256:
            continue
        content, origin = _content(row, target)
        if (found := hashlib.sha256(content).hexdigest()) != row.sha256:
            raise DownloadError(
                f"{origin} is refused: its SHA-256 hash is {found}, but {row.sha256} is "
                f"registered. Put a true copy in POTRES_MIRROR, or register the new file."
                f" The registry is {registry}."
            )
        with replacing(target) as draft:
            draft.write_bytes(content)
    return targets

"""Reading catalogue files of any known format, which is told from the content."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import chain
from pathlib import Path

from potres.errors import InputError, PotresError
from potres.files import PathLike, as_paths
from potres.formats.detect import read_raw
from potres.formats.entries import Entries, FileEntries, combine, typed_entries
from potres.formats.options import ReadOptions
from potres.tables.archives import File, files_in
from potres.tables.findings import Findings


def _read_file(file: File, default_source: str, options: ReadOptions) -> FileEntries | None:
    findings = Findings(file)
    raw = read_raw(findings, options)
    if not len(raw.lines):
        findings.raise_first()
        return None
    return typed_entries(raw, default_source, findings, options)


def _read_input(path: Path, default_source: str, options: ReadOptions) -> list[FileEntries]:
    """Of the many files of a folder or archive, some may be of a quiet day."""
    files = [_read_file(file, default_source, options) for file in files_in(path)]
    if not any(files):
        raise InputError(path, "it holds no events.")
    return list(filter(None, files))


def read(
    files: PathLike | Iterable[PathLike],
    options: ReadOptions | Sequence[ReadOptions] | None = None,
) -> Entries:
    """Read one or more catalogue files, with one set of options or one for each file.

    A folder, or an archive of many files, is read as one source.
    A source that neither the file, its format nor the options name is named after the file.
    """
    paths = as_paths(files)
    if not paths:
        raise PotresError("No file to read.")
    each = options if isinstance(options, Sequence) else [options or ReadOptions()] * len(paths)
    if len(each) != len(paths):
        raise PotresError(f"{len(paths)} files need one set of options, or {len(paths)}.")
    stems = [Path(re.sub(r"\.(gz|bz2|xz)$", "", path.name)).stem or "folder" for path in paths]
    owners = Counter(stem for stem, _ in set(zip(stems, map(Path.resolve, paths), strict=True)))
    names = [
        stem if owners[stem] == 1 else path.as_posix()
        for stem, path in zip(stems, paths, strict=True)
    ]
    # Arrow and NumPy do most of the work, outside Python's lock.
    with ThreadPoolExecutor(2) as pool:
        return combine(list(chain.from_iterable(pool.map(_read_input, paths, names, each))))

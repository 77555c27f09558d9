"""Reading catalogue files of any known format, which is told from the content."""

import re
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import chain
from pathlib import Path

import pyarrow.compute as pc

from potres.errors import InputError, PotresError
from potres.formats.detect import read_raw
from potres.formats.entries import Entries, FileEntries, combine, typed_entries
from potres.formats.options import CatalogueOptions, ReadOptions
from potres.tables.archives import File, files_in
from potres.tables.findings import Findings
from potres.tables.inputs import Input, as_files
from potres.tables.remarks import reporting


def _read_file(file: File, default_source: str, options: ReadOptions) -> FileEntries | None:
    findings = Findings(file)
    raw = read_raw(findings, options)
    if not len(raw.lines):
        findings.raise_first()
        return None
    return typed_entries(raw, default_source, findings, options)


def _read_input(path: File, default_source: str, options: ReadOptions) -> list[FileEntries]:
    """Read a file, folder or archive. Some of its files may hold no events, but not all."""
    files = [_read_file(file, default_source, options) for file in files_in(path)]
    if not any(files):
        raise InputError(path, "it holds no events.")
    return list(filter(None, files))


def _read_inputs(
    paths: Sequence[File], names: Sequence[str], each: Sequence[ReadOptions]
) -> list[FileEntries]:
    # Arrow and NumPy do most of the work, outside Python's lock.
    with ThreadPoolExecutor(2) as pool:
        return list(chain.from_iterable(pool.map(_read_input, paths, names, each)))


def _default_sources(paths: Sequence[File]) -> list[str]:
    stems = [Path(re.sub(r"\.(gz|bz2|xz)$", "", path.name)).stem or "folder" for path in paths]
    places = [path.resolve() if isinstance(path, Path) else str(path) for path in paths]
    owners = Counter(stem for stem, _ in set(zip(stems, places, strict=True)))
    return [
        stem if owners[stem] == 1 else path.as_posix()
        for stem, path in zip(stems, paths, strict=True)
    ]


def options_for_each(options: CatalogueOptions, count: int) -> list[ReadOptions]:
    each = options if isinstance(options, Sequence) else [options or ReadOptions()] * count
    if len(each) != count:
        raise PotresError(f"{count} files need one set of options, or {count}.")
    return [one if isinstance(one, ReadOptions) else ReadOptions(**vars(one)) for one in each]


@reporting
def read(files: Input, options: CatalogueOptions = None) -> Entries:
    """Read one or more catalogues.

    A folder, or an archive of many files, is read as one source.
    A source that neither the file, its format nor the options name is named after the file.

    Args:
        files: A path, a DataFrame, an ObsPy Catalog or one of our results; or a list of them.
        options: One set of options, or one for each file.
    """
    paths = as_files(files, "catalogue")
    if not paths:
        raise PotresError("No file to read.")
    each, names = options_for_each(options, len(paths)), _default_sources(paths)
    if len(paths) > 1 and (name := each[0].source) and all(one is each[0] for one in each):
        # One name for all files is meant for those whose format names no source, if there are any.
        unnamed = [replace(each[0], source=None)] * len(paths)
        files = _read_inputs(paths, [name] * len(paths), unnamed)
        if any(pc.any(pc.equal(file.entries["source"], name)).as_py() for file in files):
            return combine(files)
    return combine(_read_inputs(paths, names, each))

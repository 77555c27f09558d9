"""Opening files: the one place where size limits, compression and archives are handled."""

import bz2
import gzip
import io
import lzma
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, Any

from potres.errors import InputError

MAX_FILE_BYTES = 1 << 30
# A streamed format needs little memory, so only the time that it takes limits it.
MAX_STREAM_BYTES = 16 << 30
# Catalogues compress about tenfold, so far more suggests a decompression bomb. Content below
# _HARMLESS_BYTES is exempt.
MAX_EXPANSION = 200
MAX_MEMBERS = 20_000
_HARMLESS_BYTES = 16 << 20
_DECOMPRESSORS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
_DAMAGE = (zipfile.BadZipFile, tarfile.TarError, gzip.BadGzipFile, lzma.LZMAError, zlib.error)
_NOT_DATA = {".md", ".pdf", ".yaml", ".dvc", ".png", ".jpg", ".jpeg", ".gif", ".svg"}
_NOT_DATA_STARTS = (".", "~$", "__macosx", "license", "licence", "readme")


@dataclass(frozen=True)
class Member:
    """One of several files in an archive. It is named ARCHIVE/NAME."""

    archive: Path
    inner_path: str
    content: bytes = field(repr=False)

    @property
    def name(self) -> str:
        return PurePosixPath(self.inner_path).name

    def as_posix(self) -> str:
        return f"{self.archive.as_posix()}/{self.inner_path}"

    __str__ = as_posix

    def open(self, mode: str) -> io.BufferedReader:
        return io.BufferedReader(io.BytesIO(self.content))


class _OnlyMember(Member):
    """An archive's only file, which goes by the archive's name."""

    @property
    def name(self) -> str:
        return self.archive.name

    def as_posix(self) -> str:
        return self.archive.as_posix()

    __str__ = as_posix


@dataclass(frozen=True)
class HeldFile(Member):
    """An object in memory, which is read as a file is. It is named <NAME>."""

    def as_posix(self) -> str:
        return f"<{self.inner_path}>"

    __str__ = as_posix


@dataclass(frozen=True)
class HeldTable(HeldFile):
    """A frame, with its cells as text. Its `content` is its header, and its lines are its rows."""

    headers: list[str] = field(compare=False)
    columns: list[Any] = field(repr=False, compare=False)
    line_word = "row"


File = Path | Member
# The name and size of a file in an archive, and how to open it.
_Packed = tuple[str, int, Callable[[], Any]]


def is_data(name: str) -> bool:
    """Whether a file in a folder or archive may be data, and not a note, picture or hidden file."""
    path = PurePosixPath(name.lower())
    hidden = any(part.startswith(_NOT_DATA_STARTS) for part in path.parts)
    return not hidden and path.suffix not in _NOT_DATA


def _stored_size(path: File) -> int:
    return len(path.content) if isinstance(path, Member) else path.stat().st_size


def check_size(path: File, size: int, limit: int = MAX_FILE_BYTES) -> None:
    if size > limit:
        raise InputError(path, f"larger than the limit of {limit >> 20} MiB. Split the file.")
    if size > _HARMLESS_BYTES and size > MAX_EXPANSION * _stored_size(path):
        raise InputError(path, f"expands to over {MAX_EXPANSION} times its size, and is refused.")


class _Limited(io.RawIOBase):
    """A stream that refuses to run past the limits, whatever its archive declared."""

    def __init__(self, path: File, stream: IO[bytes], limit: int) -> None:
        self._path, self._stream, self._limit = path, stream, limit

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        check_size(self._path, offset, self._limit)
        return self._stream.seek(offset, whence)

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        chunk = self._stream.read(len(buffer))
        check_size(self._path, self._stream.tell(), self._limit)
        buffer[: len(chunk)] = chunk
        return len(chunk)


def _limited(path: File, stream: IO[bytes], limit: int) -> io.BufferedReader:
    return io.BufferedReader(_Limited(path, stream, limit), 1 << 16)


def is_workbook(path: File) -> bool:
    with path.open("rb") as stream:
        names = zipfile.ZipFile(stream).namelist() if zipfile.is_zipfile(stream) else []
    return "xl/workbook.xml" in names


def _packed_files(path: File, stream: io.BufferedReader) -> Iterator[_Packed]:
    if stream.peek(4).startswith(b"PK\x03\x04"):
        zipped = zipfile.ZipFile(stream)
        for entry in zipped.infolist():
            if entry.flag_bits & 1:
                raise InputError(path, "the archive is encrypted. Unpack it.")
            if not entry.is_dir():
                yield entry.filename, entry.file_size, partial(zipped.open, entry)
        return
    tarred = tarfile.TarFile(fileobj=stream)
    for item in tarred:
        if item.isfile():
            yield item.name.removeprefix("./"), item.size, partial(tarred.extractfile, item)


@contextmanager
def _contents(path: File, limit: int) -> Iterator[io.BufferedReader | list[_Packed]]:
    """The decompressed stream or, if that is an archive, its files of data."""
    try:
        with path.open("rb") as stream:
            check_size(path, _stored_size(path), limit)
            content = stream
            for magic, decompress in _DECOMPRESSORS.items():
                if stream.peek(8).startswith(magic):
                    content = _limited(path, decompress(stream), limit)
            head = content.peek(512)
            is_zip = head.startswith(b"PK\x03\x04") and not is_workbook(path)
            if not is_zip and head[257:262] != b"ustar":
                yield content
                return
            files, total = [], 0
            for count, packed in enumerate(_packed_files(path, content)):
                check_size(path, total := total + packed[1], limit)
                if count == MAX_MEMBERS:
                    raise InputError(path, f"holds over {MAX_MEMBERS:,} files. Split it.")
                if is_data(packed[0]):
                    files.append(packed)
            if not files:
                raise InputError(path, "the archive holds no file of data.")
            yield files
    except (*_DAMAGE, EOFError, NotImplementedError) as error:
        raise InputError(path, f"a damaged archive: {error}.") from error
    except OSError as error:
        raise InputError(path, f"cannot be read: {error.strerror or error}.") from error


@contextmanager
def open_bytes(path: File, limit: int = MAX_FILE_BYTES) -> Iterator[IO[bytes]]:
    """The file's content, unpacked if it is compressed or an archive of one file."""
    with _contents(path, limit) as content:
        if not isinstance(content, list):
            yield content
        elif len(content) == 1:
            yield _limited(path, content[0][2](), limit)
        else:
            raise InputError(path, f"holds {len(content)} files, where one is expected. Unpack it.")


def files_in(path: File) -> list[File]:
    """The files of data in a folder or an archive; for any other file, itself."""
    if isinstance(path, Member):
        return [path]
    if path.is_dir():
        inside = [
            each
            for each in sorted(path.rglob("*"))
            if each.is_file() and is_data(each.relative_to(path).as_posix())
        ]
        if not inside:
            raise InputError(path, "the folder holds no file of data.")
        return [file for each in inside for file in files_in(each)]
    with _contents(path, MAX_STREAM_BYTES) as content:
        # A reader opens its file several times, so a small one is unpacked once, here.
        if not isinstance(content, list) or (len(content) == 1 and content[0][1] > _HARMLESS_BYTES):
            return [path]
        check_size(path, sum(size for _, size, _ in content))
        kind = _OnlyMember if len(content) == 1 else Member
        return [kind(path, name, opened().read(size)) for name, size, opened in content]

"""Remarks on a result, as values."""

import re
from collections.abc import Iterable
from typing import Any, Literal

Kind = Literal["repair", "caution", "left_out", "unused_columns", "bad_row"]
Level = Literal["note", "warning"]
_WARNING_MARK = "warning: "


class Note(str):
    """A remark on a result. It is a string with the message, and has the attributes below.

    Args:
        cause: What was found, and the remedy if there is one.
        kind: What was done about it.
        file: The file that it concerns.
        line: The first line that it concerns.
        row_count: How many rows it concerns.
        level: "warning" if a number may be wrong, or else "note".
    """

    kind: Kind
    level: Level
    cause: str
    file: str | None
    line: int | None
    row_count: int | None

    def __new__(
        cls,
        cause: str,
        kind: Kind = "caution",
        file: object = None,
        line: int | None = None,
        row_count: int | None = None,
        level: Level = "note",
    ) -> "Note":
        text = cause
        if line is not None:
            unit = getattr(file, "line_word", "line")
            where = f"{row_count} rows, the first on {unit}" if (row_count or 1) > 1 else unit
            text = f"{cause} ({where} {line})"
        note = super().__new__(cls, text if file is None else f"{file}: {text}")
        note.kind, note.cause, note.line, note.row_count = kind, cause, line, row_count
        note.file, note.level = None if file is None else str(file), level
        return note

    def __deepcopy__(self, memo: Any) -> "Note":
        # pandas copies a frame's notes at every operation.
        return self

    def with_cause(self, cause: str) -> "Note":
        """The same remark in other words."""
        note = str.__new__(Note, self.replace(self.cause, cause, 1))
        vars(note).update(vars(self), cause=cause)
        return note


def warning(
    cause: str,
    kind: Kind = "caution",
    file: object = None,
    line: int | None = None,
    row_count: int | None = None,
) -> Note:
    """A remark that a number may be wrong."""
    return Note(cause, kind, file, line, row_count, "warning")


def as_note(note: str) -> Note:
    return note if isinstance(note, Note) else Note(note)


def kind_of(note: str) -> Kind:
    return as_note(note).kind


def is_warning(note: str) -> bool:
    return as_note(note).level == "warning"


def _without_count(note: Note) -> str:
    count = note.row_count or 0
    return re.sub(rf"^({count}|{count:,}) ", "\0 ", note.cause) if count else note.cause


def _as_one(notes: list[Note]) -> Note:
    first = notes[0]
    if len(notes) == 1:
        return first
    has_count = any(note.row_count for note in notes)
    count = sum(note.row_count or 1 for note in notes) if has_count else None
    cause = _without_count(first).replace("\0", f"{count or 0:,}", 1)
    others = len({note.file for note in notes} - {first.file, None})
    where = first.file
    if where and others:
        where += f" and {others} more file{'s' if others > 1 else ''}"
    return Note(cause, first.kind, where, first.line, count, first.level)


def merged(notes: Iterable[str]) -> list[Note]:
    """Remarks that differ only in their file or count, as one."""
    groups: dict[tuple[str, ...], list[Note]] = {}
    for note in map(as_note, dict.fromkeys(notes)):
        groups.setdefault((note.level, note.kind, _without_count(note)), []).append(note)
    return [_as_one(group) for group in groups.values()]


def first_sentence(cause: str) -> str:
    """The first sentence, which is the cause. A stop in quotes, as in 'Long. W', is skipped."""
    for match in re.finditer(r"(?<!\w)'[^']*'(?!\w)|(?<=[^\s.]{3})(\. )(?=[A-Z`-])", cause):
        if match[1]:
            return cause[: match.start()]
    return cause.rstrip(".")


def tally(notes: Iterable[str]) -> str:
    """For the `repr` of a result."""
    levels = [note.level for note in merged(notes)]
    return f"{levels.count('warning')} warning(s), {levels.count('note')} other remark(s)"


def in_cell(note: str) -> str:
    """A remark as a table's column `note` holds it: without its file, and with its level."""
    cause = as_note(note).cause.rstrip(".")
    return f"{_WARNING_MARK}{cause}" if is_warning(note) else cause


def from_cell(text: str, lead: str = "") -> Note:
    """The remark that `in_cell` wrote, with `lead` before its cause."""
    cause = text.removeprefix(_WARNING_MARK)
    return Note(lead + cause, level="note" if cause == text else "warning")

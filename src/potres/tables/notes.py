"""Remarks on a result, as values."""

from typing import Literal

Kind = Literal["repair", "caution", "left_out", "unused_columns", "bad_row"]


class Note(str):
    """A remark. It is its own message, so it prints as text; callers tell notes by their `kind`."""

    kind: Kind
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
    ) -> "Note":
        where = f"{row_count} rows, the first on line" if (row_count or 1) > 1 else "line"
        text = cause if line is None else f"{cause} ({where} {line})"
        note = super().__new__(cls, text if file is None else f"{file}: {text}")
        note.kind, note.cause, note.line, note.row_count = kind, cause, line, row_count
        note.file = None if file is None else str(file)
        return note


def kind_of(note: str) -> Kind:
    return note.kind if isinstance(note, Note) else "caution"

"""What reading one file turned up: repairs and warnings with their counts, and bad rows."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from potres.errors import InputError
from potres.tables.archives import File
from potres.tables.notes import Kind, Level, Note, warning
from potres.tables.options import TableOptions


@dataclass
class Findings:
    path: File
    # The line of each row that is being parsed.
    lines: NDArray[np.int64] = field(default_factory=lambda: np.zeros(0, np.int64))
    notes: list[str] = field(default_factory=list)
    bad_lines: dict[int, str] = field(default_factory=dict)
    # Writes an option as it must be typed for this table. A side table's has a prefix.
    hint: Callable[[str, str], str] = field(default=TableOptions().hint, repr=False)

    def note(self, text: str, kind: Kind = "caution", line: int | None = None) -> None:
        self.notes.append(Note(text, kind, self.path, line))

    def warn(self, text: str, line: int | None = None) -> None:
        self.notes.append(warning(text, "caution", self.path, line))

    def count(
        self, rows: NDArray[np.bool_], what: str, kind: Kind = "repair", level: Level = "note"
    ) -> None:
        """Record a repair or a warning that concerns the marked rows."""
        if count := int(rows.sum()):
            line = int(self.lines[rows].min())
            self.notes.append(Note(what, kind, self.path, line, count, level))

    def reject(self, rows: NDArray[np.bool_], cause: str | Callable[[int], str]) -> None:
        for row in np.flatnonzero(rows):
            text = cause if isinstance(cause, str) else cause(int(row))
            self.reject_line(int(self.lines[row]), text)

    def reject_line(self, line: int, cause: str) -> None:
        self.bad_lines.setdefault(line, cause)

    def for_rows(self, rows: NDArray[np.int64]) -> "Findings":
        """The same record, for values that belong to the given rows."""
        return replace(self, lines=self.lines[rows])

    @contextmanager
    def optional(self, level: Level = "note") -> Iterator["Findings"]:
        """Findings for an optional column, in which a bad cell is noted and its row is kept."""
        lenient = replace(self, bad_lines={})
        yield lenient
        if bad := lenient.bad_lines:
            what = f"{bad[min(bad)]}, and is blank"
            self.notes.append(Note(what, "repair", self.path, min(bad), len(bad), level))

    def raise_first(self, advice: str = "") -> None:
        if self.bad_lines:
            line = min(self.bad_lines)
            others = len(self.bad_lines) - 1
            more = f" {others} more rows are bad." if others else ""
            raise InputError(self.path, f"{self.bad_lines[line]}.{more}{advice}", line)

    def good_rows(self, skip_bad_rows: bool) -> NDArray[np.bool_]:
        """The rows to keep. Bad ones stop the reading, or are set aside as notes."""
        good = ~np.isin(self.lines, list(self.bad_lines))
        if not skip_bad_rows:
            self.raise_first(" Mend the file, or set bad rows aside with --bad-rows FILE.")
        if not good.any():
            self.raise_first(" No row is left.")
        for line, cause in sorted(self.bad_lines.items()):
            self.note(cause, "bad_row", line)
        return good

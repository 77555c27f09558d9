"""What reading one file turned up: repairs and warnings with their counts, and bad rows."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from potres.errors import InputError
from potres.tables.archives import File


@dataclass
class Findings:
    path: File
    # The line of each row that is being parsed.
    lines: NDArray[np.int64] = field(default_factory=lambda: np.zeros(0, np.int64))
    notes: list[str] = field(default_factory=list)
    bad_lines: dict[int, str] = field(default_factory=dict)

    def note(self, text: str) -> None:
        self.notes.append(f"{self.path}: {text}")

    def count(self, rows: NDArray[np.bool_], what: str) -> None:
        """Record a repair or a warning that concerns the marked rows."""
        if count := int(rows.sum()):
            first = self.lines[rows].min()
            where = f"line {first}" if count == 1 else f"{count} rows, the first on line {first}"
            self.note(f"{what} ({where})")

    def reject(self, rows: NDArray[np.bool_], cause: Callable[[int], str]) -> None:
        for row in np.flatnonzero(rows):
            self.reject_line(int(self.lines[row]), cause(int(row)))

    def reject_line(self, line: int, cause: str) -> None:
        self.bad_lines.setdefault(line, cause)

    def for_rows(self, rows: NDArray[np.int64]) -> "Findings":
        """The same record, for values that belong to the given rows."""
        return Findings(self.path, self.lines[rows], self.notes, self.bad_lines)

    def raise_first(self, advice: str = "") -> None:
        if self.bad_lines:
            line = min(self.bad_lines)
            others = len(self.bad_lines) - 1
            more = f" {others} more rows are bad." if others else ""
            raise InputError(self.path, f"{self.bad_lines[line]}.{more}{advice}", line)

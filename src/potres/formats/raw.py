"""What every reader hands on: named columns of text, which shared parsers turn into values."""

from array import array
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from potres.tables.grid import trimmed


@dataclass(frozen=True)
class RawStrengths:
    """A column of strengths. `rows` has the entry of each; without it, there is one per entry."""

    values: pa.Array
    types: pa.Array
    sigmas: pa.Array | None = None
    agencies: pa.Array | None = None
    rows: NDArray[np.int64] | None = None
    zero_is_filler: NDArray[np.bool_] | bool = False
    # For moments: the power of ten that turns a value into N m.
    exponents: NDArray[np.float64] | float = 0


@dataclass(frozen=True)
class RawEntries:
    fields: dict[str, pa.Array]
    strengths: list[RawStrengths]
    lines: NDArray[np.int64]
    format_name: str
    source: str | None = None
    date_order: str | None = None
    pads_times: bool = False
    # The format does not prescribe UTC, so --timezone applies.
    may_be_local: bool = False
    # An origin may have several agencies' magnitudes of one type.
    is_bulletin: bool = False


class _TextColumns:
    """Rows of named texts, packed into Arrow every so often to keep memory small."""

    _BATCH = 10_000

    def __init__(self) -> None:
        self._rows: list[Mapping[str, str | None]] = []
        self._tables: list[pa.Table] = []

    def append(self, row: Mapping[str, str | None]) -> None:
        self._rows.append(row)
        if len(self._rows) == self._BATCH:
            self._pack()

    def _pack(self) -> None:
        names = sorted({name for row in self._rows for name in row})
        types = pa.schema(dict.fromkeys(names, pa.string()))
        self._tables.append(pa.Table.from_pylist(self._rows, types))
        self._rows = []

    def columns(self) -> dict[str, pa.Array]:
        self._pack()
        table = pa.concat_tables(self._tables, promote_options="default")
        return {name: trimmed(table[name].combine_chunks()) for name in table.column_names}


class Records:
    """Collects the entries of a format that is read one event at a time."""

    def __init__(self) -> None:
        self._lines, self._owners = array("q"), array("q")
        self._fields, self._strengths = _TextColumns(), _TextColumns()

    def add(self, line: int, values: Mapping[str, str | None]) -> int:
        """Add an entry, and return its row."""
        self._lines.append(line)
        self._fields.append(values)
        return len(self._lines) - 1

    def add_strength(
        self,
        row: int,
        value: str | None,
        label: str | None,
        sigma: str | None = None,
        agency: str | None = None,
    ) -> None:
        self._owners.append(row)
        self._strengths.append(
            {"values": value, "types": label, "sigmas": sigma, "agencies": agency}
        )

    def raw_strengths(self) -> list[RawStrengths]:
        if not self._owners:
            return []
        return [RawStrengths(**self._strengths.columns(), rows=np.array(self._owners))]

    def raw(
        self, format_name: str, source: str | None = None, *, is_bulletin: bool = False
    ) -> RawEntries:
        fields, lines = self._fields.columns(), np.array(self._lines, np.int64)
        return RawEntries(
            fields, self.raw_strengths(), lines, format_name, source, is_bulletin=is_bulletin
        )

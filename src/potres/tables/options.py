"""What a user can say about a table that the file itself does not show."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from potres.errors import PotresError

DATE_ORDERS = ("dmy", "mdy")


@dataclass(frozen=True, kw_only=True)
class TableOptions:
    """Options for reading any table.

    column_map: the file's header, or a column's position from 1 -> our name for it, or "ignore".
    columns: the headers of a file that has none.
    date_order: "dmy" or "mdy", for dates with the year last.
    timezone: the IANA name or the offset of times that state none.
    encoding: the code page of a file that is not Unicode; Windows-1250 if not given.
    sheet: the sheet of a workbook; otherwise the one that looks most like the table.
    skip_bad_rows: set unreadable rows aside instead of stopping at the first.
    """

    column_map: Mapping[str, str] = field(default_factory=dict)
    columns: Sequence[str] | None = None
    date_order: str | None = None
    timezone: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    skip_bad_rows: bool = False

    def __post_init__(self) -> None:
        if self.date_order not in (None, *DATE_ORDERS):
            raise PotresError(f"The date order is dmy or mdy, not {self.date_order!r}.")


def with_own(options: TableOptions | None, **given: Any) -> TableOptions:
    """The options, with those that a function also takes on their own."""
    return replace(options or TableOptions(), **{name: v for name, v in given.items() if v})

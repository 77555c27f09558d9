"""What a user can say about a table that the file itself does not show."""

import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import TYPE_CHECKING, Any

from potres.errors import PotresError

if TYPE_CHECKING:
    from potres.tables.archives import File

DATE_ORDERS = ("dmy", "mdy")


@dataclass(frozen=True, kw_only=True)
class TableOptions:
    """Options for reading any table.

    Args:
        column_map: The file's header, or a column's position from 1 -> our name, or "ignore".
        columns: The headers of a file that has none.
        date_order: "dmy" or "mdy", for dates with the year last.
        timezone: The IANA name or the offset of times that state none.
        encoding: The code page of a file that is not Unicode; Windows-1250 if not given.
        sheet: The sheet of a workbook; otherwise the one that looks most like the table.
        skip_bad_rows: Set unreadable rows aside instead of stopping at the first.
        tables: The options of side tables, which take only `skip_bad_rows` from the above. A key
            is what the table holds, such as "stations", or its file's name.
    """

    column_map: Mapping[str, str] = field(default_factory=dict)
    columns: Sequence[str] | None = None
    date_order: str | None = None
    timezone: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    skip_bad_rows: bool = False
    tables: Mapping[str, "TableOptions"] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.date_order not in (None, *DATE_ORDERS):
            raise PotresError(f"The date order is dmy or mdy, not {self.date_order!r}.")

    def hint(self, flag: str, value: str) -> str:
        """An option as the user must type it for this table."""
        return f"{flag} {shlex.quote(value)}"


@dataclass(frozen=True, kw_only=True)
class SideOptions(TableOptions):
    """The options of a side table, which the command line takes as TABLE::VALUE."""

    table: str

    def hint(self, flag: str, value: str) -> str:
        return f"{flag} {shlex.quote(f'{self.table}::{value}')}"


def for_side_table(options: TableOptions | None, table: str, file: "File") -> SideOptions:
    """The options that were given for this file, or else for the `table` that it is."""
    given = options.tables if options else {}
    keys = (str(file), file.name, table)
    own = next((given[key] for key in keys if key in given), TableOptions())
    settings = {each.name: getattr(own, each.name) for each in fields(TableOptions)}
    skip = own.skip_bad_rows or bool(options and options.skip_bad_rows)
    return replace(SideOptions(table=table, **settings), skip_bad_rows=skip)


def with_own(options: TableOptions | None, **given: Any) -> TableOptions:
    """The options, overridden by the function's own arguments of the same names, where given."""
    return replace(options or TableOptions(), **{name: v for name, v in given.items() if v})

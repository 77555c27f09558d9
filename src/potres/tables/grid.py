"""Any table (delimited text, xlsx, Parquet) as headers and columns of trimmed text."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property, lru_cache, reduce
from itertools import islice, takewhile

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from potres.errors import InputError
from potres.tables import binary_tables
from potres.tables.archives import File, HeldTable, is_workbook
from potres.tables.delimited import DELIMITERS, Row, regular_columns, split_line, split_rows
from potres.tables.findings import Findings
from potres.tables.text import read_head, read_text
from potres.tables.values import marks

HEADER_SEARCH_LINES = 200
# A first line with this many known names, above a row of data, needs no search for a better one.
_SURE_HEADER = 6


@dataclass(frozen=True)
class Grid:
    headers: list[str]
    columns: list[pa.Array]
    lines: NDArray[np.int64]
    header_line: int | None = None
    # The line of units below the header, if there is one with a cell for each column.
    units: Sequence[str] = ()

    @cached_property
    def plain_headers(self) -> list[str]:
        """The headers as the file had them: pandas numbers a repeated one, and names a blank."""
        stems = (re.sub(r"^Unnamed: [\d.]+$|(?<=\D)\.\d+$", "", h).strip() for h in self.headers)
        pairs = zip(stems, self.headers, strict=True)
        return [stem if not stem or stem in self.headers else header for stem, header in pairs]

    def description(self, position: int) -> str:
        """A column's header, with its unit if that stands below it."""
        has_units = len(self.units) == len(self.headers)
        return f"{self.headers[position]} {self.units[position] if has_units else ''}".strip()


@lru_cache(1 << 12)
def header_key(header: str) -> str:
    """A header without case, accents, blanks and punctuation: 'Depth (km)' gives 'depthkm'."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", header).casefold())


def is_data_row(cells: Sequence[str]) -> bool:
    """Whether what was taken for a header is the first row of a file that has none."""
    filled = [cell for cell in cells if cell]
    numbers = sum(bool(re.fullmatch(r"[-+]?\.?\d[-+\d.,:/TZe ]*[NSEW]?", cell)) for cell in filled)
    return numbers > 0 and 2 * numbers >= len(filled)


def with_header_as_row(grid: Grid) -> Grid:
    """For a file without a header: its first line goes back among the rows."""
    columns = [
        pa.concat_arrays([pa.array([cell or None], pa.string()), column])
        for cell, column in zip(grid.headers, grid.columns, strict=True)
    ]
    return Grid([""] * len(columns), columns, np.append(grid.header_line or 0, grid.lines))


def read_grid(
    path: File,
    known_headers: Iterable[str],
    findings: Findings,
    *,
    names: Sequence[str] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    numeric: bool = False,
    code_page: int | None = None,
) -> Grid:
    """Read a table. Its header is the early row with the most known headers.

    `names` are the headers of a file that has none. In a `numeric` table every row has a digit,
    so rows without one just below the header are its units or its translation.
    """
    known = {header_key(header) for header in known_headers}
    if isinstance(path, HeldTable):
        if names and len(names) != len(path.headers):
            raise InputError(path, f"{len(path.headers)} columns, but {len(names)} names.")
        rows = np.arange(1, len(path.columns[0]) + 1)
        grid = Grid(list(names or path.headers), list(map(_in_full, path.columns)), rows)
    elif read_head(path).startswith(b"PAR1"):
        headers, columns = binary_tables.parquet_columns(path)
        grid = Grid(headers, list(map(_in_full, columns)), np.arange(1, len(columns[0]) + 1))
    elif is_workbook(path):
        grid = _from_workbook(path, known, findings, names, sheet, numeric)
    else:
        text = read_text(path, findings, encoding, code_page)
        grid = _from_text(text, known, findings, names, numeric)
    grid = _tidied(grid)
    grid = _without_footer(grid, findings) if numeric else grid
    findings.lines = grid.lines
    return grid


def _in_full(cells: pa.Array) -> pa.Array:
    """Write out in full the long ids and compact times that Arrow gives as 2.0190314e+13."""
    if not marks(pc.match_substring(cells.drop_null().slice(0, 1000), "e+1")).any():
        return cells
    is_long = marks(pc.match_substring_regex(cells, r"^-?\d(\.\d+)?e\+1[0-5]$"))
    texts = [format(Decimal(text), "f") for text in cells.filter(is_long).to_pylist()]
    return pc.replace_with_mask(cells, is_long, pa.array(texts, pa.string()))


def _score(cells: list[str], known: set[str]) -> tuple[int, int]:
    """How much a row looks like the header: by known names, or else by holding many words."""
    keys = [key for key in map(header_key, cells) if key]
    with_unit = (
        cell for cell in cells if cell.endswith((")", "]")) and header_key(cell) not in known
    )
    bare = (header_key(re.split(r"[(\[]", cell)[0]) for cell in with_unit)
    recognised = len(known.intersection([*keys, *filter(None, bare)]))
    words = sum(not key[0].isdigit() for key in keys)
    # A single known word does not count, since a title may have one. Nor do the words of a row with
    # numbers in it, which is data.
    return (recognised if recognised > 1 else 0, words if words == len(keys) else 0)


def _subheader_count(lines: Iterable[str]) -> int:
    """The number of lines of units or translations at the top, which are those without numbers."""
    return len(
        list(takewhile(lambda line: not re.search(r"(?<![\w^*])\d", line), islice(lines, 4)))
    )


def _from_workbook(
    path: File,
    known: set[str],
    findings: Findings,
    names: Sequence[str] | None,
    sheet: str | None,
    numeric: bool,
) -> Grid:
    sheets = binary_tables.workbook_rows(path, sheet)
    candidates = [
        (_score(cells, known), title, position)
        for title, rows in sheets.items()
        for position, (_, cells) in enumerate(rows[:HEADER_SEARCH_LINES])
    ]
    if not candidates:
        raise InputError(path, "the workbook is empty.")
    _, title, position = max(candidates, key=lambda candidate: candidate[0])
    if others := [other for other, rows in sheets.items() if rows and other != title]:
        option = findings.hint("--sheet", "NAME")
        findings.note(f"read sheet {title!r}, not {', '.join(map(repr, others))}. See {option}.")
    rows = sheets[title]
    header_line, headers = (None, list(names)) if names else rows[position]
    body = rows if names else rows[position + 1 :]
    skipped = _subheader_count(" ".join(cells) for _, cells in body) if numeric else 0
    units = [*body[0][1], *[""] * len(headers)][: len(headers)] if skipped and not names else []
    body = body[skipped:]
    # A sheet does not store the empty cells at the end of a row.
    padded = ((line, cells + [""] * (len(headers) - len(cells))) for line, cells in body)
    return replace(_from_rows(headers, header_line, padded, findings), units=units)


def _is_split_at_blanks(header: str, below: str) -> bool:
    """Whether blanks separate the columns, or only the words of headers such as 'Depth (km)'."""
    if len(header.split()) == len(below.split()) and not re.search(r"\s[(\[]|[,;|]\s", header):
        return True
    widths = ((len(split_line(header, d)), len(split_line(below, d))) for d in DELIMITERS[:-1])
    return not any(width == other > 1 for width, other in widths)


def _find_header(head: list[str], known: set[str]) -> tuple[int, str]:
    def merit(candidate: tuple[int, str]) -> tuple[int, int]:
        position, delimiter = candidate
        if delimiter != " " and delimiter not in head[position]:
            return 0, 0
        cells = split_line(head[position].lstrip("# "), delimiter)
        recognised, words = _score(cells, known)
        below = next((line for line in head[position + 1 :] if line.strip()), "")
        fits = len(cells) > 1 and abs(len(split_line(below, delimiter)) - len(cells)) <= 1
        # Any title splits at blanks, so they count as the delimiter only if the next line agrees.
        if delimiter == " " and not (fits and _is_split_at_blanks(head[position], below)):
            return 0, 0
        return recognised, words * fits + (len(cells) > 1)

    first = max(((0, delimiter) for delimiter in DELIMITERS), key=merit)
    recognised, width = merit(first)[0], len(split_line(head[0], first[1]))
    below = split_line("".join(head[1:2]), first[1])
    has_row_below = len(below) == width and is_data_row(below)
    if recognised == width or (recognised >= _SURE_HEADER and has_row_below):
        return first
    return max(((p, d) for p in range(len(head)) for d in DELIMITERS), key=merit)


def _from_text(
    text: str, known: set[str], findings: Findings, names: Sequence[str] | None, numeric: bool
) -> Grid:
    head = [line[:20_000] for line in text[: 1 << 20].split("\n")[:HEADER_SEARCH_LINES]]
    if names:
        headers, header_line = list(names), None
        skipped = _subheader_count(head) if numeric else 0
        sample = [line for line in head if line.strip() and not line.startswith("#")]
        delimiter = max(
            DELIMITERS,
            key=lambda d: sum(len(split_line(line, d)) == len(headers) for line in sample),
        )
    else:
        position, delimiter = _find_header(head, known)
        headers = split_line(head[position].lstrip("# "), delimiter)
        header_line = position + 1
        skipped = header_line + (_subheader_count(head[header_line:]) if numeric else 0)
    has_units = header_line is not None and skipped > header_line
    units = split_line(head[skipped - 1], delimiter) if has_units else []
    body = "".join(text.split("\n", skipped)[skipped:])
    # FDSN's text has no quoting, so a quote in it is a letter like any other.
    quoted = delimiter != "|" or '"' in head[(header_line or 1) - 1]
    columns = None if delimiter == " " else regular_columns(body, delimiter, len(headers), quoted)
    if columns is not None:
        return Grid(headers, columns, np.arange(len(columns[0])) + skipped + 1, header_line, units)
    rows = split_rows(body, delimiter, skipped, findings, quoted)
    return replace(_from_rows(headers, header_line, rows, findings), units=units)


def _is_remark(cells: Sequence[str | None]) -> bool:
    """Whether a line is prose, such as a footer, and not a row of data that was cut short."""
    filled = [cell for cell in cells if cell and cell.strip()]
    values = sum(bool(re.fullmatch(r"[-+\d.,:/TZ ]+", cell)) for cell in filled)
    is_prose = re.match(r"\s*([#<*(©]|[^\W\d]+([\s:.]|$))", " ".join(filled))
    return bool(is_prose) and (
        values == 0 or (values == 1 and len(filled) > 2) or filled[0][0] == "#"
    )


def _without_footer(grid: Grid, findings: Findings) -> Grid:
    """Drop the footers that a spreadsheet has padded with empty cells to the table's width."""
    count = len(grid.lines)
    while count > 1 and len(grid.columns) > 2:
        first, *others = (column[count - 1].as_py() for column in grid.columns)
        if any(others) or not _is_remark([first]):
            break
        count -= 1
        findings.note("a footer is skipped", "left_out", int(grid.lines[count]))
    columns = [column.slice(0, count) for column in grid.columns]
    return replace(grid, columns=columns, lines=grid.lines[:count])


def _from_rows(
    headers: list[str], header_line: int | None, rows: Iterable[Row], findings: Findings
) -> Grid:
    filled = [(line, cells) for line, cells in rows if "".join(cells).strip()]
    while len(filled) > 1 and len(filled[-1][1]) != len(headers) and _is_remark(filled[-1][1]):
        findings.note("a footer is skipped", "left_out", filled.pop()[0])
    # Allow an extra delimiter at the end of every row, or at the end of the header alone.
    widths = {len(cells) for _, cells in filled}
    if widths == {len(headers) + 1} and not any(cells[-1].strip() for _, cells in filled):
        headers = [*headers, ""]
    elif widths == {len(headers) - 1} and not headers[-1].strip():
        headers = headers[:-1]
    lines, table = [], []
    for line, cells in filled:
        if len(cells) == len(headers):
            lines.append(line)
            table.append(cells)
        elif not cells[0].lstrip().startswith("#") and set("".join(cells)) - set("-=_ "):
            findings.reject_line(line, f"{len(cells)} fields where {len(headers)} are expected")
    columns = zip(*table, strict=True) if table else [()] * len(headers)
    arrays = [pa.array(column, pa.string()) for column in columns]
    return Grid(headers, arrays, np.array(lines, np.int64), header_line)


def trimmed(cells: pa.Array) -> pa.Array:
    """The cells without surrounding white space, and null where nothing is left."""
    cells = pc.utf8_trim_whitespace(cells)
    return pc.if_else(pc.equal(cells, ""), pa.scalar(None, pa.string()), cells)


def _tidied(grid: Grid) -> Grid:
    """Trim the cells, and drop empty rows and repeats of the header."""
    headers = [header.strip() for header in grid.headers]
    columns = [trimmed(column) for column in grid.columns]
    if not columns:
        return grid
    empty = reduce(np.logical_and, (marks(column.is_null()) for column in columns))
    named = [(header, column) for header, column in zip(headers, columns, strict=True) if header]
    repeats = [marks(pc.ends_with(column, header)) for header, column in named[:3]]
    keep = ~(empty | reduce(np.logical_and, repeats, np.full(len(empty), len(repeats) > 1)))
    if not keep.all():
        columns = [column.filter(keep) for column in columns]
    return replace(grid, headers=headers, columns=columns, lines=grid.lines[keep])

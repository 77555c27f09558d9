"""The cells of xlsx and Parquet files as text, so that one set of parsers serves all tables."""

import io
import re
import warnings
import zipfile
from datetime import date, datetime, time, timedelta
from typing import IO, Any

import pyarrow as pa

from potres.errors import InputError
from potres.tables.archives import File, check_size
from potres.tables.text import marked_encoding

MAX_WORKBOOK_BYTES = 1 << 29
Sheets = dict[str, list[tuple[int, list[str]]]]
# The errors that openpyxl raises for workbooks that a spreadsheet program opens.
_STRICTNESS = (LookupError, ValueError, TypeError, SyntaxError)
_STYLES = (
    b'<styleSheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
    b"<numFmts>%s</numFmts><fonts><font/></fonts><fills><fill><patternFill/></fill></fills>"
    b"<borders><border/></borders><cellXfs>%s</cellXfs></styleSheet>"
)
_DECORATION = re.compile(
    rb"(?s)<(sheetPr|sheetViews|cols|rPr)(?:\s[^>]*)?(?<!/)>.*?(?:</\1>|\Z)"
    rb"|(?<=</sheetData>).*(?=</worksheet>)"
)


def parquet_columns(path: File) -> tuple[list[str], list[pa.Array]]:
    import pyarrow.parquet

    try:
        with path.open("rb") as stream:
            table = pyarrow.parquet.read_table(pa.BufferReader(stream.read()))
    except (pa.ArrowException, OSError) as error:
        raise InputError(path, f"a damaged Parquet file: {error}") from error
    flat = [
        (name, column)
        for name, column in zip(table.column_names, table.columns, strict=True)
        if not (pa.types.is_nested(column.type) or pa.types.is_binary(column.type))
    ]
    if not flat:
        raise InputError(path, "the file has no columns of text, numbers or times.")
    return [name for name, _ in flat], [c.combine_chunks().cast(pa.string()) for _, c in flat]


def _cell_text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime):
        # openpyxl gives a date as midnight, which would be taken for a known time of day.
        date_only = value.time() == time() and "h" not in cell.number_format.lower()
        return value.date().isoformat() if date_only else value.isoformat()
    if isinstance(value, timedelta) and value.days == 0:
        value = (datetime.min + value).time()
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, int) and set(cell.number_format) == {"0"}:
        return str(value).zfill(len(cell.number_format))
    return str(value)


def _check_workbook(path: File) -> None:
    with path.open("rb") as file, zipfile.ZipFile(file) as archive:
        check_size(path, sum(member.file_size for member in archive.infolist()), MAX_WORKBOOK_BYTES)
        for member in archive.infolist():
            with archive.open(member) as stream:
                head = stream.read(4096)
            if "<!DOCTYPE" in head.decode(marked_encoding(head) or "latin-1", "replace"):
                raise InputError(path, "the workbook declares XML entities, and is refused.")


def _plain_styles(styles: bytes) -> bytes:
    """Only the number formats, which tell dates from numbers."""
    formats = re.findall(rb"<(?:\w+:)?numFmt (?:[^>\"]|\"[^\"]*\")*?/>", styles.split(b"dxfs")[0])
    cells = re.search(rb"(?s)<(?:\w+:)?cellXfs.*?cellXfs>", styles)
    uses = re.findall(rb"<(?:\w+:)?xf\b[^>]*", cells[0]) if cells else []
    numbers = (re.search(rb'numFmtId="\d+"|$', use) for use in uses)
    return _STYLES % (
        b"".join(re.sub(rb"^<\w+:", b"<", each) for each in formats),
        b"".join(b"<xf %s/>" % number[0] for number in numbers if number),
    )


def _undecorated(stream: IO[bytes]) -> io.BytesIO:
    """A copy of a workbook without the colours, fonts and properties that openpyxl may refuse."""
    copy = io.BytesIO()
    with zipfile.ZipFile(stream) as source, zipfile.ZipFile(copy, "w") as target:
        for name in source.namelist():
            content = source.read(name)
            if name == "xl/styles.xml":
                content = _plain_styles(content)
            elif name.startswith(("xl/worksheets/", "xl/sharedStrings")):
                content = _DECORATION.sub(b"", content)
            if not name.startswith("docProps/"):
                target.writestr(name, content)
    return copy


def _sheets(stream: IO[bytes], path: File, sheet: str | None) -> Sheets:
    import openpyxl

    workbook = openpyxl.load_workbook(stream, read_only=True, data_only=True)
    if sheet is not None and sheet not in workbook.sheetnames:
        found = ", ".join(workbook.sheetnames)
        raise InputError(path, f"no sheet {sheet!r}. The sheets are: {found}.")
    sheets = {}
    for page in workbook.worksheets if sheet is None else [workbook[sheet]]:
        # Some programs store a wrong size, which would cut the rows short.
        page.reset_dimensions()
        rows = []
        for number, row in enumerate(page.iter_rows(), 1):
            cells = [_cell_text(cell) for cell in row]
            while cells and not cells[-1].strip():
                cells.pop()
            if cells:
                rows.append((number, cells))
        sheets[page.title] = rows
    return sheets


def workbook_rows(path: File, sheet: str | None) -> Sheets:
    """The filled rows of each sheet, or of the named one, with their row numbers."""
    try:
        _check_workbook(path)
        with path.open("rb") as stream, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                return _sheets(stream, path, sheet)
            except _STRICTNESS:
                return _sheets(_undecorated(stream), path, sheet)
    except (zipfile.BadZipFile, OSError, *_STRICTNESS) as error:
        raise InputError(path, f"a damaged workbook: {error}.") from error

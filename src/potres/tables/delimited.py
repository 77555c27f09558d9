"""Splitting delimited text into cells. A blank as delimiter stands for any run of white space."""

import csv
import io
import re
from collections.abc import Iterator

import pyarrow as pa
import pyarrow.csv

from potres.tables.findings import Findings

DELIMITERS = (",", ";", "\t", "|", " ")

Row = tuple[int, list[str]]


def split_line(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        if '"' not in line:
            return line.split()
        return [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', line)]
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return [line]


def regular_columns(body: str, delimiter: str, width: int, quoted: bool) -> list[pa.Array] | None:
    """The quick way, for the usual file in which each line is one complete row."""
    names = [str(position) for position in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(body.encode()),
            pyarrow.csv.ReadOptions(column_names=names),
            pyarrow.csv.ParseOptions(
                delimiter=delimiter, quote_char='"' if quoted else False, ignore_empty_lines=False
            ),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowInvalid:
        return None
    # Arrow would keep quotes that follow a blank, and close one that the last line leaves open.
    odd_quotes = (
        f'{delimiter} "' in body or body[-20_000:].rstrip().rpartition("\n")[2].count('"') % 2
    )
    if (quoted and odd_quotes) or table.num_rows != body.count("\n") + (not body.endswith("\n")):
        return None
    return [column.combine_chunks() for column in table.columns]


def _aligned_rows(body: str, skipped: int) -> Iterator[Row]:
    """Rows split at blanks. A short row has empty cells if its words line up with a full row's."""
    fullest: list[str] = []
    model = ""
    for line, content in enumerate(body.split("\n"), skipped + 1):
        cells = split_line(content, " ")
        if len(cells) >= len(fullest):
            fullest, model = cells, content
        elif cells:
            spans = [word.span() for word in re.finditer(r"\S+", model)]
            places = [
                [
                    n
                    for n, (start, end) in enumerate(spans)
                    if word.start() < end and start < word.end()
                ]
                for word in re.finditer(r"\S+", content)
            ]
            placed = {p[0]: cell for p, cell in zip(places, cells, strict=False) if len(p) == 1}
            # Trust the alignment only if the row has a wide gap and reaches the last column. Words
            # with single blanks between them may line up by chance.
            if len(placed) == len(cells) and len(spans) - 1 in placed and "   " in content.strip():
                cells = [placed.get(n, "") for n in range(len(spans))]
        yield line, cells


def split_rows(
    body: str, delimiter: str, skipped: int, findings: Findings, quoted: bool
) -> Iterator[Row]:
    if not quoted:
        yield from enumerate((line.split(delimiter) for line in body.split("\n")), skipped + 1)
        return
    if delimiter == " ":
        yield from _aligned_rows(body, skipped)
        return
    # Blanks between a closing quote and the delimiter are harmless, but `strict` refuses them.
    body = re.sub(rf'(?<=[^"{re.escape(delimiter)} ]") +(?={re.escape(delimiter)}|\n)', "", body)
    reader = csv.reader(io.StringIO(body), delimiter=delimiter, strict=True, skipinitialspace=True)
    while True:
        line = skipped + reader.line_num + 1
        try:
            yield line, next(reader)
        except StopIteration:
            return
        except csv.Error as error:
            for swallowed in range(line, skipped + reader.line_num + 1):
                findings.reject_line(swallowed, f"unbalanced quotes or too long a field ({error})")

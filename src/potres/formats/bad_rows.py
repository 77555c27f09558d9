"""The file in which unreadable rows are set aside."""

from pathlib import Path
from typing import Any

import pandas as pd

from potres.errors import InputError
from potres.formats.write import write
from potres.tables.findings import Findings
from potres.tables.text import read_text


def _lines_of(path: Path, encoding: str | None) -> dict[int, str]:
    try:
        return dict(enumerate(read_text(path, Findings(path), encoding).split("\n"), 1))
    except InputError:
        # A workbook or Parquet file has no lines to quote.
        return {}


def write_bad_rows(rows: Any, path: Path, encoding: str | None) -> None:
    """Write each row's file, line and cause, with the line itself."""
    bad_rows = pd.DataFrame(rows, columns=["file", "line", "cause"])
    lines = {file: _lines_of(Path(file), encoding) for file in bad_rows["file"].unique()}
    texts = [lines[row.file].get(row.line, "")[:5000] for row in bad_rows.itertuples()]
    types = {"file": "str", "line": "int64", "cause": "str", "text": "str"}
    write(bad_rows.assign(text=texts).astype(types), path)

"""Reading a small table that has a schema, such as a rule table or amplitude readings."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from potres.errors import InputError, did_you_mean
from potres.files import PathLike
from potres.tables.findings import Findings
from potres.tables.frames import conform, validate
from potres.tables.grid import Grid, header_key, read_grid
from potres.tables.schemas import fields, is_required
from potres.tables.values import convert_each, parse_integers, parse_numbers

_FLAGS = {"true": 1.0, "yes": 1.0, "1": 1.0, "false": 0.0, "no": 0.0, "0": 0.0}


def _flag(text: str) -> float:
    if text.lower() not in _FLAGS:
        raise ValueError("is neither true nor false")
    return _FLAGS[text.lower()]


def _typed(field: dict[str, Any], cells: pa.Array, findings: Findings) -> Any:
    if field["type"] == "number":
        return parse_numbers(cells, field["name"], findings)
    if field["type"] == "integer":
        return parse_integers(cells, field["name"], findings)
    if field["type"] == "boolean":
        return convert_each(cells, _flag, field["name"], findings)
    return cells.to_numpy(zero_copy_only=False)


def read_table(path: Path, name: str, *, strict: bool = True) -> pd.DataFrame:
    """The table as a validated frame, indexed by line. Optional columns may be left out.

    With `strict`, a column that the schema lacks is refused, since it may be a misspelling.
    """
    findings = Findings(path)
    return typed_table(read_grid(path, fields(name), findings), name, findings, strict=strict)


def typed_table(grid: Grid, name: str, findings: Findings, *, strict: bool = True) -> pd.DataFrame:
    declared = {header_key(column): field for column, field in fields(name).items()}
    columns, unused = {}, []
    for header, cells in zip(grid.headers, grid.columns, strict=True):
        field = declared.get(header_key(header))
        if field is None and strict and (header or cells.null_count < len(cells)):
            hint = did_you_mean(header, fields(name)) or f" Known: {', '.join(fields(name))}."
            raise InputError(findings.path, f"unknown column {header!r}.{hint}", grid.header_line)
        if field is None and header:
            unused.append(header)
        if field is not None:
            if field["name"] in columns:
                raise InputError(findings.path, f"two columns {header!r}.", grid.header_line)
            columns[field["name"]] = _typed(field, cells, findings)
    missing = [c for c, field in fields(name).items() if is_required(field) and c not in columns]
    if missing:
        cause = f"missing column {', '.join(missing)}. Found: {', '.join(grid.headers)}."
        raise InputError(findings.path, cause, grid.header_line)
    if unused:
        findings.note(f"columns not used: {', '.join(unused)}.")
    findings.raise_first()
    frame = conform(name, pd.DataFrame(columns, index=np.asarray(grid.lines)))
    return validate(name, frame, findings.path)


def as_table(given: pd.DataFrame | PathLike, name: str) -> pd.DataFrame:
    """A user's frame or file as a validated frame."""
    if isinstance(given, pd.DataFrame):
        return validate(name, conform(name, given))
    return read_table(Path(given), name)

"""GeoJSON features and JSON lists of events, as a table."""

import json
import re
from contextlib import suppress
from typing import Any

import numpy as np
import pyarrow as pa

from potres.errors import InputError
from potres.tables.findings import Findings
from potres.tables.grid import Grid, trimmed
from potres.tables.text import read_text


def is_json(head: str) -> bool:
    return bool(re.match(r"\s*(\{|\[\s*[{\]])", head))


def load_json(findings: Findings, encoding: str | None = None) -> Any:
    """The content, with numbers as the text that they were written in."""
    text = read_text(findings.path, findings, encoding)
    try:
        return json.loads(text, parse_float=str, parse_int=str, parse_constant=str)
    except json.JSONDecodeError as error:
        raise InputError(findings.path, f"not valid JSON: {error.msg}.", error.lineno) from error
    except RecursionError as error:
        raise InputError(findings.path, "the JSON is nested too deeply.") from error


def _point(geometry: dict[str, Any]) -> list[Any] | None:
    """A point; or the centre of a box, as in gridded reports."""
    corners = geometry.get("coordinates")
    if geometry.get("type") == "Polygon":
        with suppress(IndexError, KeyError, TypeError, ValueError):
            ring = np.array(geometry["coordinates"][0], dtype=np.float64)
            centre = np.unique(ring, axis=0).mean(axis=0)
            return [str(value) for value in centre.round(6)]
    return corners if geometry.get("type") == "Point" and isinstance(corners, list) else None


def _flat(record: dict[str, Any]) -> dict[str, Any]:
    if "geometry" not in record or not isinstance(record.get("properties"), dict):
        return record
    geometry = record["geometry"] if isinstance(record["geometry"], dict) else {}
    point = _point(geometry)
    position = zip(("geometry x", "geometry y", "geometry z"), point or (), strict=False)
    own_id = {"id": record["id"]} if "id" in record else {}
    return {**own_id, **record["properties"], **dict(position)}


def grid_of_records(records: list[dict[str, Any]], findings: Findings) -> Grid:
    """A row's line is its position in the list."""
    rows = [_flat(record) for record in records]
    headers = list(dict.fromkeys(key for row in rows for key in row))[:1000]

    def text(value: Any) -> str | None:
        if isinstance(value, str):
            return value.encode(errors="replace").decode()
        return None if value is None else json.dumps(value)

    columns = [trimmed(pa.array([text(row.get(h)) for row in rows], pa.string())) for h in headers]
    findings.lines = np.arange(1, len(rows) + 1)
    return Grid(headers, columns, findings.lines)


def json_records(content: Any, findings: Findings) -> list[dict[str, Any]]:
    if isinstance(content, dict):
        single = [content] if content.get("type") == "Feature" else None
        content = content.get("features", content.get("events", single))
    if not isinstance(content, list) or not all(isinstance(item, dict) for item in content):
        raise InputError(findings.path, "this JSON is neither GeoJSON nor a list of events.")
    if not content:
        raise InputError(findings.path, "this JSON file holds no events.")
    return content

"""Reading intensity points, and the table of events that may go with them."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from potres.errors import InputError
from potres.files import PathLike, as_paths
from potres.formats.detect import format_of
from potres.formats.scales import checked_magnitudes, parse_intensities
from potres.tables import headers, values
from potres.tables.findings import Findings
from potres.tables.frames import conform, from_arrow, validate
from potres.tables.grid import Grid, header_key, read_grid
from potres.tables.json_tables import grid_of_records, json_records, load_json
from potres.tables.text import head_text
from potres.tables.times import parse_times

POINT_FIELDS: headers.Aliases = {
    "event_id": "evid eqid event",
    **headers.POSITION,
    # EMSC's corrected intensity comes before its raw one.
    "intensity": "iobs icorr cdi mmivalue mmi ems ems98 mcs msk int is iraw",
    "quality": "qiobs",
    "station_type": "",
    "intensity_flag": "",
}
_EVENT_FIELDS: headers.Aliases = {
    "event_id": "evid eqid id event",
    **headers.TIME,
    "magnitude": "mag mw ml",
    "magnitude_type": "magtype",
    "magnitude_sigma": "stdm magerror",
}
_FELT = {"F", "SF", "HF", "D", "SD", "HD", "FELT", "-1"}
_NOT_FELT = {"NF", "NOT FELT", "0"}
# Files that ShakeMap names alike for every event take their folder's name instead.
_COMMON_NAMES = ("stationlist", "stations_usgs")


def _as_point(feature: dict[str, Any]) -> dict[str, Any]:
    """DYFI gives boxes; their centres stand for them."""
    geometry = feature.get("geometry")
    try:
        if geometry and geometry["type"] == "Polygon":
            corners = np.unique(np.array(geometry["coordinates"][0], float), axis=0)
            centre = [str(value) for value in corners.mean(axis=0).round(6)]
            return feature | {"geometry": {"type": "Point", "coordinates": centre}}
    except (KeyError, IndexError, TypeError, ValueError):
        pass
    return feature


def _ids(cells: pa.Array) -> pa.Array:
    """CalIPE writes one id as 640001 in one file and as 640001.0 in another."""
    return pc.replace_substring_regex(cells, r"^(\d+)\.0$", r"\1")


def _code(text: str) -> float:
    word = re.sub(r"[.,]0*$", "", text.upper().replace("−", "-"))
    return 1 if word in _FELT else 0 if word in _NOT_FELT else np.nan


def _points_of(grid: Grid, column_map: Mapping[str, str], findings: Findings) -> pd.DataFrame:
    path = Path(str(findings.path))
    user_map = headers.checked_map(grid, column_map, POINT_FIELDS, findings)
    positions = headers.assign_columns(grid, POINT_FIELDS, user_map)
    headers.refuse_repeated_headers(grid, list(positions.values()), findings)
    if missing := [n for n in ("latitude", "longitude", "intensity") if n not in positions]:
        unused = [h for n, h in enumerate(grid.headers) if n not in positions.values()]
        raise headers.missing_columns(grid, missing, unused, findings)
    fields = {name: grid.columns[position] for name, position in positions.items()}
    blank = pa.nulls(len(grid.lines), pa.string())
    # Intensities at seismic stations are computed from ground motion, not observed.
    observed = values.marks(
        pc.equal(
            pc.utf8_lower(fields.get("station_type", blank).fill_null("macroseismic")),
            "macroseismic",
        )
    )
    findings.count(~observed, "station that is not macroseismic left out")
    flagged = observed & values.marks(pc.not_equal(fields.get("intensity_flag", blank), "0"))
    findings.count(flagged, "intensity that ShakeMap flags left out")
    keep = observed & ~flagged
    fields, findings = (
        {name: cells.filter(keep) for name, cells in fields.items()},
        findings.for_rows(np.flatnonzero(keep)),
    )
    blank = blank.filter(keep)

    intensity = parse_intensities(fields["intensity"], findings)
    code = values.convert_each(fields["intensity"], _code, "intensity", findings)
    quality = pc.utf8_upper(fields.get("quality", blank))
    known = pc.is_in(quality, pa.array(["A", "B", "C"]))
    findings.count(
        values.marks(pc.and_(pc.invert(known), quality.is_valid())),
        "quality other than A, B or C taken as C",
    )
    own_name = path.resolve().parent.name if path.stem.lower() in _COMMON_NAMES else path.stem
    if 0 < (ids := fields.get("event_id", blank)).null_count < len(ids):
        findings.reject(values.marks(ids.is_null()), lambda _: "the event id is missing")
    table = pd.DataFrame(
        {
            "event_id": _ids(ids.fill_null(own_name)).to_pandas(),
            "latitude": values.parse_latitudes(fields["latitude"], findings),
            "longitude": values.parse_longitudes(fields["longitude"], findings),
            "intensity": intensity,
            "report": np.select(
                [intensity > 1, code == 1, (code == 0) | (intensity == 1)],
                ["degree", "felt", "not_felt"],
                "",
            ),
            "quality": pc.if_else(pc.or_(known, quality.is_null()), quality, "C").to_pandas(),
            "file": path.as_posix(),
            "line": findings.lines,
        }
    )
    findings.raise_first()
    usable = (table["report"] != "") & table["latitude"].notna() & table["longitude"].notna()
    findings.count(~usable.to_numpy(), "point without a position or an intensity left out")
    if not usable.any():
        raise InputError(path, "the file holds no observed intensities.")
    return table[usable]


def read_intensities(
    files: PathLike | Iterable[PathLike],
    *,
    column_map: Mapping[str, str] | None = None,
    notes: list[str] | None = None,
) -> pd.DataFrame:
    """Intensity points (schema `intensity_points`). Remarks are added to `notes`.

    Reads plain tables, ShakeMap station lists, DYFI GeoJSON, EMSC felt reports, and CalIPE and
    QUake-MD observations. Without an event id, a file is one event, named after it.
    """
    tables, column_map = [], column_map or {}
    for path in as_paths(files):
        findings = Findings(path, notes=[] if notes is None else notes)
        if format_of(head_text(path)) == "json":
            features = json_records(load_json(findings), findings)
            grid = grid_of_records([_as_point(feature) for feature in features], findings)
        else:
            known = [*headers.known_headers(POINT_FIELDS), *column_map]
            grid = read_grid(path, known, findings, numeric=True)
        tables.append(_points_of(grid, column_map, findings))
    return validate(
        "intensity_points", conform("intensity_points", pd.concat(tables, ignore_index=True))
    )


def _turned(grid: Grid, name: str) -> Grid:
    """GEM describes an event as FIELD,DESCRIPTION rows. Its time is local, so it is left out."""
    facts = dict(zip(*(column.to_pylist() for column in grid.columns[:2]), strict=True))
    row = {"event_id": name, "date": facts.get("Local Date"), "mw": facts.get("Mw")}
    columns = [pa.array([value], pa.string()) for value in row.values()]
    return replace(grid, headers=list(row), columns=columns, lines=grid.lines[:1])


def read_events(files: PathLike | Iterable[PathLike]) -> pd.DataFrame:
    """Events by id, with whatever they have of a time and a known magnitude."""
    tables = []
    for path in as_paths(files):
        findings = Findings(path)
        grid = read_grid(
            path, [*headers.known_headers(_EVENT_FIELDS), "field", "description"], findings
        )
        is_gem = [header_key(header) for header in grid.headers] == ["field", "description"]
        grid = _turned(grid, path.resolve().parent.name) if is_gem else grid
        findings.lines = grid.lines
        positions = headers.assign_columns(grid, _EVENT_FIELDS)
        if "event_id" not in positions or not len(grid.lines):
            raise InputError(
                path, f"expected rows with an event_id. Found: {', '.join(grid.headers)}."
            )
        fields = {name: grid.columns[position] for name, position in positions.items()}
        columns = {"event_id": _ids(fields["event_id"])}
        if {"time", "date", "year"} & fields.keys():
            columns |= parse_times(fields, "dmy" if is_gem else None, findings)
        for name in {"magnitude", "magnitude_sigma"} & fields.keys():
            numbers = values.parse_numbers(fields[name], name, findings)
            columns[name] = checked_magnitudes(numbers, findings, zero_is_filler=False)
        if "magnitude" in fields:
            label = {"mw": "Mw", "ml": "ML"}.get(header_key(grid.headers[positions["magnitude"]]))
            columns["magnitude_type"] = fields.get(
                "magnitude_type", pa.array([label] * len(grid.lines), pa.string())
            )
        findings.raise_first()
        table = conform("intensity_known_events", from_arrow(pa.table(columns))).set_axis(
            grid.lines
        )
        tables.append(validate("intensity_known_events", table, path))
    joined = (
        pd.concat(tables, ignore_index=True) if tables else conform("intensity_known_events", [])
    )
    return validate("intensity_known_events", joined)

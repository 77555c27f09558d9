"""Reading intensity points, and the table of events that may go with them."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from potres.errors import InputError
from potres.files import PathLike, as_paths
from potres.formats.scales import checked_magnitudes, parse_intensities
from potres.tables import values
from potres.tables.columns import TIME_FIELDS, name_columns, open_table, read_columns
from potres.tables.findings import Findings
from potres.tables.frames import conform, from_arrow, validate
from potres.tables.grid import Grid, header_key
from potres.tables.options import TableOptions, with_own

_FELT = {"F", "SF", "HF", "D", "SD", "HD", "FELT", "-1"}
_NOT_FELT = {"NF", "NOT FELT", "0"}
# Files that ShakeMap names alike for every event take their folder's name instead.
_COMMON_NAMES = ("stationlist", "stations_usgs")


def _ids(cells: pa.Array) -> pa.Array:
    """CalIPE writes one id as 640001 in one file and as 640001.0 in another."""
    return pc.replace_substring_regex(cells, r"^(\d+)\.0$", r"\1")


def _code(text: str) -> float:
    word = re.sub(r"[.,]0*$", "", text.upper().replace("−", "-"))
    return 1 if word in _FELT else 0 if word in _NOT_FELT else np.nan


def _points_of(path: Path, options: TableOptions, notes: list[str]) -> pd.DataFrame:
    columns = read_columns(findings := Findings(path, notes=notes), "point_input", options)
    columns.require("latitude", "longitude", "intensity")
    # Intensities at seismic stations are computed from ground motion, not observed.
    kinds = pc.utf8_lower(columns.text("station_type").fill_null("macroseismic"))
    observed = values.marks(pc.equal(kinds, "macroseismic"))
    findings.count(~observed, "station that is not macroseismic left out", "left_out")
    flagged = observed & values.marks(pc.not_equal(columns.text("intensity_flag"), "0"))
    findings.count(flagged, "intensity that ShakeMap flags left out", "left_out")
    columns = columns.only(observed & ~flagged)
    findings = columns.findings

    intensity = parse_intensities(columns.text("intensity"), findings)
    code = values.convert_each(columns.text("intensity"), _code, "intensity", findings)
    quality = pc.utf8_upper(columns.text("quality"))
    known = pc.is_in(quality, pa.array(["A", "B", "C"]))
    findings.count(
        values.marks(pc.and_(pc.invert(known), quality.is_valid())),
        "quality other than A, B or C taken as C",
    )
    own_name = path.resolve().parent.name if path.stem.lower() in _COMMON_NAMES else path.stem
    if 0 < (ids := columns.text("event_id")).null_count < len(ids):
        findings.reject(values.marks(ids.is_null()), "the event id is missing")
    table = pd.DataFrame(
        {
            "event_id": _ids(ids.fill_null(own_name)).to_pandas(),
            "latitude": columns.numbers("latitude"),
            "longitude": columns.numbers("longitude"),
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
    good = findings.good_rows(options.skip_bad_rows)
    usable = (table["report"] != "") & table["latitude"].notna() & table["longitude"].notna()
    findings.count(
        good & ~usable.to_numpy(), "point without a position or an intensity left out", "left_out"
    )
    if not (usable & good).any():
        raise InputError(path, "the file holds no observed intensities.")
    return table[usable & good]


def read_intensities(
    files: PathLike | Iterable[PathLike],
    *,
    column_map: Mapping[str, str] | None = None,
    notes: list[str] | None = None,
    options: TableOptions | None = None,
) -> pd.DataFrame:
    """Intensity points (schema `intensity_points`). Remarks are added to `notes`.

    Reads plain tables, ShakeMap station lists, DYFI GeoJSON, EMSC felt reports, and CalIPE and
    QUake-MD observations. Without an event id, a file is one event, named after it.
    """
    options, notes = with_own(options, column_map=column_map), [] if notes is None else notes
    tables = [_points_of(path, options, notes) for path in as_paths(files)]
    return validate(
        "intensity_points", conform("intensity_points", pd.concat(tables, ignore_index=True))
    )


def _turned(grid: Grid, name: str) -> Grid:
    """GEM describes an event as FIELD,DESCRIPTION rows. Its time is local, so it is left out."""
    facts = dict(zip(*(column.to_pylist() for column in grid.columns[:2]), strict=True))
    row = {"event_id": name, "date": facts.get("Local Date"), "mw": facts.get("Mw")}
    columns = [pa.array([value], pa.string()) for value in row.values()]
    return replace(grid, headers=list(row), columns=columns, lines=grid.lines[:1])


def read_events(
    files: PathLike | Iterable[PathLike], notes: list[str] | None = None
) -> pd.DataFrame:
    """Events by id, with whatever they have of a time and a known magnitude."""
    tables = []
    for path in as_paths(files):
        findings = Findings(path, notes=[] if notes is None else notes)
        known = ["field", "description"]
        grid = open_table(findings, "known_event_input", TableOptions(), known, numeric=False)
        is_gem = [header_key(header) for header in grid.headers] == known
        grid = _turned(grid, path.resolve().parent.name) if is_gem else grid
        options = TableOptions(date_order="dmy" if is_gem else None)
        given = name_columns(grid, "known_event_input", findings, options)
        given.require("event_id")
        fields = given.cells
        columns = {"event_id": _ids(fields["event_id"])}
        if TIME_FIELDS & fields.keys():
            columns |= given.times()
        for name in {"magnitude", "magnitude_sigma"} & fields.keys():
            numbers = values.parse_numbers(fields[name], name, findings)
            columns[name] = checked_magnitudes(numbers, findings, zero_is_filler=False)
        if "magnitude" in fields:
            label = {"mw": "Mw", "ml": "ML"}.get(header_key(given.header("magnitude")))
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

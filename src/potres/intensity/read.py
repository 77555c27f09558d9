"""Reading intensity points, and the table of events that may go with them."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from potres.errors import InputError, PotresError
from potres.files import PathLike, as_paths
from potres.formats import shakemap
from potres.formats.scales import checked_magnitudes, parse_intensities
from potres.tables import values
from potres.tables.columns import TIME_FIELDS, Columns, name_columns, open_table, read_columns
from potres.tables.findings import Findings
from potres.tables.frames import conform, from_arrow, validate
from potres.tables.grid import Grid, header_key
from potres.tables.options import TableOptions, with_own

_FELT = {"F", "SF", "HF", "D", "SD", "HD", "FELT", "-1"}
_NOT_FELT = {"NF", "NOT FELT", "0"}
# Files that ShakeMap names alike for every event take their folder's name instead.
_COMMON_NAMES = ("stationlist", "stations_usgs")
_STATION_LIST = r"_dat\.xml|^stationlist\.(xml|json)$"
_OBSERVED = ("INTENSITY", "MMI", "DYFI", "CIIM")
_STATION_ATTRIBUTES = ("lat", "lon", "intensity", "intensity_flag", "nresp")
# INGV's lists hold DBMI's letter codes as decimals that no half degree has. By their counts and
# distances, 1.8 is unclassified, 2.9 and 3.9 are felt, and the others rough levels of effect.
_DBMI_CODES = {
    "1.8": None,
    "2.9": "F",
    "3.9": "F",
    "5.1": "5",
    "5.6": "5.5",
    "6.4": "6.5",
    "8.6": "8.5",
}


def _ids(cells: pa.Array) -> pa.Array:
    """CalIPE writes one id as 640001 in one file and as 640001.0 in another."""
    return pc.replace_substring_regex(cells, r"^(\d+)\.0$", r"\1")


def _code(text: str) -> float:
    word = re.sub(r"[.,]0*$", "", text.upper().replace("−", "-"))
    return 1 if word in _FELT else 0 if word in _NOT_FELT else np.nan


def _station_list(findings: Findings) -> Grid:
    """The stations with an observed intensity. ShakeMap tells them by their network."""
    root = shakemap.parse(findings)
    stations = [
        each for each in root.iter("{*}station") if each.get("netid", "").upper() in _OBSERVED
    ]
    grid = shakemap.grid_of(stations, {name: name for name in _STATION_ATTRIBUTES})
    cells = dict(zip(grid.headers, (column.to_pylist() for column in grid.columns), strict=True))
    findings.lines = grid.lines
    # EMSC flags every cell above VII. They are its least certain, but show where the source is.
    rough = np.array(
        [(e.get("source"), e.get("intensity_flag")) == ("EMSC", "1") for e in stations], bool
    )
    findings.count(rough, "cell that EMSC flags as above VII kept, with quality C")
    cells["intensity_flag"] = list(np.where(rough, None, cells["intensity_flag"]))
    if any("DBMI" in each.get("reference", "") for each in root.iter("{*}stationlist")):
        coded = np.array([cell in _DBMI_CODES for cell in cells["intensity"]], bool)
        findings.count(
            coded, "decimal that stands for a letter code of DBMI, and is no exact degree"
        )
        cells["intensity"] = [_DBMI_CODES.get(cell, cell) for cell in cells["intensity"]]
        rough |= coded
    cells["quality"] = ["C" if each else None for each in rough]
    return Grid(list(cells), [pa.array(each, pa.string()) for each in cells.values()], grid.lines)


def _kinds(columns: Columns) -> pd.Series:
    """Web reports come with their number of answers, or with degrees to the decimal."""
    degrees = values.all_numbers(columns.text("intensity"))
    is_decimal = degrees is not None and np.mean(np.nan_to_num(degrees) * 2 % 1 > 0) > 0.6
    has_answers = np.nan_to_num(columns.numbers("response_count")) > 0
    is_web = has_answers.mean() > 0.5 or (is_decimal and len(has_answers) >= 5)
    given = pc.utf8_lower(columns.text("kind")).to_pandas()
    return given.where(given.isin(["survey", "web"]), "web" if is_web else "survey")


def _points_of(
    path: Path, options: TableOptions, notes: list[str], *, may_be_empty: bool
) -> pd.DataFrame | None:
    findings = Findings(path, notes=notes)
    if is_xml := shakemap.is_shakemap(path):
        grid = _station_list(findings)
        if not len(grid.lines):
            if may_be_empty:
                return None
            raise InputError(path, "the file holds no observed intensities.")
        columns = name_columns(grid, "point_input", findings, options)
    else:
        columns = read_columns(findings, "point_input", options)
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
    is_in_own_folder = path.stem.lower() in _COMMON_NAMES or (
        is_xml and path.with_name(shakemap.EVENT_FILE).exists()
    )
    own_name = shakemap.event_name(path) if is_in_own_folder else path.stem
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
            "kind": _kinds(columns) if len(intensity) else None,
            "file": path.as_posix(),
            "line": findings.lines,
        }
    )
    good = findings.good_rows(options.skip_bad_rows)
    usable = (table["report"] != "") & table["latitude"].notna() & table["longitude"].notna()
    findings.count(
        good & ~usable.to_numpy(), "point without a position or an intensity left out", "left_out"
    )
    if not ((usable & good).any() or may_be_empty):
        raise InputError(path, "the file holds no observed intensities.")
    return table[usable & good]


def _lists_in(path: Path) -> list[Path]:
    """A folder stands for the station lists below it, other than ShakeMap's derived ones."""
    found = [p for p in sorted(path.rglob("*")) if re.search(_STATION_LIST, p.name) and p.is_file()]
    if not found:
        raise InputError(path, "the folder holds no station list (*_dat.xml, stationlist.json).")
    inputs = {p.parent for p in found if "_dat" in p.name}
    return [p for p in found if "_dat" in p.name or not inputs & {p.parent, p.parent.parent}]


def event_files(points: pd.DataFrame) -> list[Path]:
    """The event.xml beside each station list that the points came from."""
    lists = (Path(file) for file in points["file"].unique() if ".xml" in file)
    return sorted({p for path in lists if (p := path.with_name(shakemap.EVENT_FILE)).is_file()})


def read_intensities(
    files: PathLike | Iterable[PathLike],
    *,
    column_map: Mapping[str, str] | None = None,
    notes: list[str] | None = None,
    options: TableOptions | None = None,
) -> pd.DataFrame:
    """Intensity points (schema `intensity_points`). Remarks are added to `notes`.

    Reads plain tables, ShakeMap station lists, DYFI GeoJSON, EMSC felt reports, and CalIPE and
    QUake-MD observations, and folders of ShakeMap events.
    Without an event id, a file is one event, named after it.
    """
    options, notes = with_own(options, column_map=column_map), [] if notes is None else notes
    paths = as_paths(files)
    lists = [each for path in paths for each in (_lists_in(path) if path.is_dir() else [path])]
    # Beside an event's intensities lie its recorded motions and its event.xml.
    found = (
        _points_of(p, options, notes, may_be_empty=len(lists) > 1 and shakemap.is_shakemap(p))
        for p in lists
    )
    if not (tables := [table for table in found if table is not None and len(table)]):
        raise InputError(paths[0], "it holds no observed intensities.")
    return validate(
        "intensity_points", conform("intensity_points", pd.concat(tables, ignore_index=True))
    )


def _turned(grid: Grid, name: str) -> Grid:
    """GEM describes an event as FIELD,DESCRIPTION rows. Its time is local, so it is left out."""
    facts = dict(zip(*(column.to_pylist() for column in grid.columns[:2]), strict=True))
    row = {"event_id": name, "date": facts.get("Local Date"), "mw": facts.get("Mw")}
    for start, column in (("Lat", "latitude"), ("Lon", "longitude"), ("Depth", "depth_km")):
        row[column] = next((v for key, v in facts.items() if str(key).startswith(start)), None)
    columns = [pa.array([value], pa.string()) for value in row.values()]
    return replace(grid, headers=list(row), columns=columns, lines=grid.lines[:1])


def _event_xml(findings: Findings, name: str) -> Grid:
    """The time stands in one attribute, or in ShakeMap 3 in six."""
    events = list(shakemap.parse(findings).iter("{*}earthquake"))[:1]
    names = "time lat lon depth mag"
    if events and not events[0].get("time"):
        names = names.replace("time", "year month day hour minute second")
    grid = shakemap.grid_of(events, {each: each for each in names.split()})
    ids = pa.array([name] * len(events), pa.string())
    return Grid([*grid.headers, "event_id"], [*grid.columns, ids], grid.lines)


def read_events(
    files: PathLike | Iterable[PathLike], notes: list[str] | None = None
) -> pd.DataFrame:
    """Events by id, with whatever they have of a time, a hypocentre and a magnitude."""
    tables = []
    for path in as_paths(files):
        findings = Findings(path, notes=[] if notes is None else notes)
        known = ["field", "description"]
        if shakemap.is_shakemap(path):
            grid = _event_xml(findings, shakemap.event_name(path))
        else:
            grid = open_table(findings, "known_event_input", TableOptions(), known, numeric=False)
        is_gem = [header_key(header) for header in grid.headers] == known
        grid = _turned(grid, path.resolve().parent.name) if is_gem else grid
        options = TableOptions(date_order="dmy" if is_gem else None)
        given = name_columns(grid, "known_event_input", findings, options)
        given.require_filled("event_id")
        fields = given.cells
        columns = {"event_id": _ids(fields["event_id"])}
        if TIME_FIELDS & fields.keys():
            columns |= given.times()
        for name in {"latitude", "longitude", "depth_km"} & fields.keys():
            columns[name] = given.numbers(name)
        for name in {"magnitude", "magnitude_sigma"} & fields.keys():
            numbers = values.parse_numbers(fields[name], name, findings)
            columns[name] = checked_magnitudes(numbers, findings, zero_is_filler=False)
        if "magnitude" in fields:
            label = {"mw": "Mw", "ml": "ML"}.get(header_key(given.header("magnitude")))
            columns["magnitude_type"] = fields.get(
                "magnitude_type", pa.array([label] * len(grid.lines), pa.string())
            )
        findings.raise_first()
        tables.append(pa.table(columns))
    joined = from_arrow(pa.concat_tables(tables, promote_options="permissive")) if tables else []
    known_events = conform("intensity_known_events", joined)
    if len(repeated := known_events.loc[known_events["event_id"].duplicated(), "event_id"]):
        raise PotresError(f"The files of events give the id {repeated.iloc[0]!r} twice.")
    return validate("intensity_known_events", known_events)

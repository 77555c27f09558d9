"""Reading intensity points."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from potres.errors import InputError, PotresError
from potres.formats import shakemap
from potres.formats.scales import parse_intensities
from potres.intensity.dates import dated
from potres.intensity.flags import flagged, says
from potres.intensity.known import CARRIED, carried_columns, plain_ids, read_events
from potres.intensity.station_lists import lists_in, station_list
from potres.tables import values
from potres.tables.archives import File, HeldFile
from potres.tables.columns import Columns, name_columns, read_columns
from potres.tables.findings import Findings
from potres.tables.frames import conform, validate
from potres.tables.inputs import Input, as_files
from potres.tables.notes import is_warning
from potres.tables.options import TableOptions, with_own
from potres.tables.remarks import reporting

_FELT = {"F", "SF", "HF", "D", "SD", "HD", "FELT", "-1"}
_NOT_FELT = {"NF", "NOT FELT", "0"}
# Files that ShakeMap names alike for every event take their folder's name instead.
_COMMON_NAMES = ("stationlist", "stations_usgs")
_LEAST_TO_TELL_KIND = 5
# Each with the ids of the events that it concerns.
Warnings = list[tuple[str, set[str]]]


def _code(text: str) -> float:
    word = re.sub(r"[.,]0*$", "", text.upper().replace("−", "-"))
    return 1 if word in _FELT else 0 if word in _NOT_FELT else np.nan


def _reports(columns: Columns, intensity: values.Numbers) -> NDArray[np.str_]:
    """Whether each point is a degree, felt or not felt: by its value, or else by `report`."""
    code = values.convert_each(columns.text("intensity"), _code, "intensity", columns.findings)
    says_felt, says_not = (says(columns, "report", each) for each in ("felt", "not.felt"))
    return np.select(
        [intensity > 1, code == 1, (code == 0) | (intensity == 1), says_felt, says_not],
        ["degree", "felt", "not_felt", "felt", "not_felt"],
        "",
    )


def _qualities(columns: Columns) -> pd.Series:
    quality = pc.utf8_upper(columns.text("quality"))
    is_usual = pc.or_(pc.is_in(quality, pa.array(["A", "B", "C"])), quality.is_null())
    columns.findings.count(~values.marks(is_usual), "quality other than A, B or C taken as C")
    return pc.if_else(is_usual, quality, "C").to_pandas()


def _kinds(columns: Columns, ids: pd.Series, intensity: values.Numbers) -> NDArray[np.str_]:
    """Web reports come with their number of answers, or with degrees to the decimal."""
    with columns.findings.optional() as findings:
        answers = values.parse_numbers(columns.text("response_count"), "response_count", findings)
    events = pd.factorize(ids, use_na_sentinel=False)[0]

    def in_event(marks: NDArray[np.bool_]) -> NDArray[np.float64]:
        return np.bincount(events, marks)[events]

    is_degree = intensity > 1
    is_decimal = is_degree & (np.nan_to_num(intensity) * 2 % 1 > 0)
    # A few points may be whole or decimal by chance, so the whole table decides for them.
    has_enough = in_event(is_degree) >= _LEAST_TO_TELL_KIND
    degrees, decimals = (
        np.where(has_enough, in_event(each), each.sum()) for each in (is_degree, is_decimal)
    )
    is_web = (degrees >= _LEAST_TO_TELL_KIND) & (decimals > 0.6 * degrees)
    is_web |= in_event(answers > 0) > in_event(~(answers > 0))
    says_survey, says_web = (says(columns, "kind", each) for each in ("survey", "web"))
    is_stated = says_survey | says_web
    columns.findings.count(
        values.marks(columns.text("kind").is_valid()) & ~is_stated,
        "kind other than survey or web not used",
    )
    if np.any(is_web & ~is_stated):
        columns.findings.note(
            "taken as web reports, for their decimals or their numbers of responses. See --kind."
        )
    return np.where(np.where(is_stated, says_web, is_web), "web", "survey")


def _origins(columns: Columns) -> dict[str, object]:
    """Points that were read before keep the file and line that they came from."""
    findings, files = columns.findings, columns.text("file")
    lines = values.all_numbers(columns.text("line"))
    if "report" in columns and not files.null_count and lines is not None and np.all(lines >= 1):
        return {"file": files.to_pandas(), "line": lines.astype(np.int64)}
    return {"file": findings.path.as_posix(), "line": findings.lines}


def _columns(findings: Findings, options: TableOptions, *, is_list: bool) -> Columns:
    if is_list:
        # The options name the columns of tables; a station list's are fixed.
        grid = station_list(findings)
        own = {name: name for name in grid.headers}
        return name_columns(grid, "point_input", findings, TableOptions(), own, closed=True)
    # A local time is no reason to refuse points: its date serves.
    columns = read_columns(
        findings, "point_input", replace(options, timezone=options.timezone or "UTC")
    )
    columns.require("latitude", "longitude", "intensity")
    if "report" not in columns:
        for name in ("file", "line"):
            if columns.cells.pop(name, None) is not None:
                columns.unused[columns.positions[name]] = columns.grid.columns[
                    columns.positions[name]
                ]
    columns.note_unused()
    return replace(columns, options=options)


def _points_of(
    path: File,
    name: str,
    options: TableOptions,
    notes: list[str],
    kind: str | None,
    *,
    is_list: bool,
) -> tuple[pd.DataFrame, Warnings]:
    """`name` is the id of points that have none."""
    earlier = len(notes)
    columns = _columns(Findings(path, notes=notes), options, is_list=is_list)
    # Intensities at seismic stations are computed from ground motion, not observed.
    kinds = pc.utf8_lower(columns.text("station_type").fill_null("macroseismic"))
    observed = values.marks(pc.equal(kinds, "macroseismic"))
    columns.findings.count(~observed, "station that is not macroseismic left out", "left_out")
    if not (kept := observed & ~flagged(columns, observed)).any():
        columns.findings.raise_first()
        return pd.DataFrame(), []
    columns = columns.only(kept)
    findings, ids = columns.findings, columns.text("event_id")
    if has_ids := ids.null_count < len(ids):
        findings.reject(values.marks(ids.is_null()), "the event id is missing")
    intensity = parse_intensities(columns.text("intensity"), findings)
    given_ids = plain_ids(ids.fill_null(name)).to_pandas()
    event_ids, dates, concerned = dated(columns, given_ids, has_ids=has_ids)
    table: dict[str, Any] = {
        "event_id": event_ids,
        "date": dates,
        "latitude": columns.numbers("latitude"),
        "longitude": columns.numbers("longitude"),
        "intensity": intensity,
        "report": _reports(columns, intensity),
        "quality": _qualities(columns),
        "kind": kind or _kinds(columns, event_ids, intensity),
        **_origins(columns),
        **{each: columns.numbers(each) for each in CARRIED if each in columns},
    }
    good = findings.good_rows(options.skip_bad_rows)
    usable = (table["report"] != "") & ~np.isnan(table["latitude"] + table["longitude"])
    findings.count(good & ~usable, "point without a position or an intensity left out", "left_out")
    everyone = set(event_ids.dropna())
    warned = [(each, concerned.get(each, everyone)) for each in filter(is_warning, notes[earlier:])]
    return pd.DataFrame(table)[usable & good & event_ids.notna().to_numpy()], warned


def _event_file(path: File) -> Path | None:
    beside = path.with_name(shakemap.EVENT_FILE) if isinstance(path, Path) else None
    return beside if beside and beside.is_file() else None


def _names(files: list[File], event_files: list[Path | None]) -> list[str]:
    """Each file's id for points that have none. Only a ShakeMap event's files share one."""
    stems = [PurePosixPath(path.name).stem for path in files]
    counts, names = Counter(stem for stem, _ in set(zip(stems, files, strict=True))), []
    for number, (path, stem, beside) in enumerate(zip(files, stems, event_files, strict=True), 1):
        if isinstance(path, HeldFile):
            names.append(str(number))
        elif isinstance(path, Path) and (beside or stem.lower() in _COMMON_NAMES):
            names.append(shakemap.event_name(path))
        else:
            names.append(stem if counts[stem] == 1 else path.as_posix())
    return names


def read_points(
    files: Input, options: TableOptions, notes: list[str], kind: str | None = None
) -> tuple[pd.DataFrame, Warnings]:
    """As `read_intensities`, with the warnings. A `kind` comes before what the files show."""
    if not (given := as_files(files, "points")):
        raise PotresError("There are no intensity points.")
    paths = [
        each
        for path in given
        for each in (lists_in(path) if isinstance(path, Path) and path.is_dir() else [path])
    ]
    are_lists = [shakemap.is_shakemap(path) for path in paths]
    beside = [
        _event_file(p) if is_list else None for p, is_list in zip(paths, are_lists, strict=True)
    ]
    tables, event_files, warned = [], set(), []
    for path, name, is_list, event_file in zip(
        paths, _names(paths, beside), are_lists, beside, strict=True
    ):
        table, own = _points_of(path, name, options, notes, kind, is_list=is_list)
        warned += own
        if len(table):
            tables.append(table)
            event_files |= {event_file} if event_file else set()
        # Beside an event's intensities lie its recorded motions and its event.xml.
        elif not (is_list and len(paths) > 1):
            raise InputError(path, "the file holds no observed intensities.")
    if not tables:
        raise InputError(given[0], "it holds no observed intensities.")
    points = conform("intensity_points", pd.concat(tables, ignore_index=True))
    if event_files:
        facts = carried_columns(read_events(sorted(event_files), notes))
        for name, column in facts.items():
            points[name] = points[name].fillna(points["event_id"].map(column))
    return validate("intensity_points", conform("intensity_points", points)), warned


@reporting
def read_intensities(
    files: Input,
    *,
    column_map: Mapping[str, str] | None = None,
    notes: list[str] | None = None,
    options: TableOptions | None = None,
) -> pd.DataFrame:
    """Intensity points (schema `intensity_points`), without those that a column flags.

    Earthquakes are told apart by their event id, or else by their date. Without either, a file is
    one event, named after it, and a frame is the event "1".

    Args:
        files: Tables or frames, ShakeMap station lists, DYFI GeoJSON, EMSC felt reports, CalIPE
            and QUake-MD observations, or folders of ShakeMap events.
        column_map: The file's header -> our name, or "ignore".
        notes: A list to which the remarks are added.
        options: How to read the tables.
    """
    options = with_own(options, column_map=column_map)
    return read_points(files, options, [] if notes is None else notes)[0]

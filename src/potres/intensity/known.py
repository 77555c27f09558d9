"""What is known of earthquakes beforehand: the table of events beside intensity points."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from potres.errors import PotresError
from potres.formats import shakemap
from potres.formats.event_rows import time_text
from potres.formats.scales import checked_magnitudes
from potres.formats.vocabulary import UNSPECIFIED_TYPE, strength_family
from potres.tables import values
from potres.tables.archives import File
from potres.tables.columns import TIME_FIELDS, Columns, name_columns, open_table
from potres.tables.findings import Findings
from potres.tables.frames import conform, from_arrow, validate
from potres.tables.grid import Grid, header_key
from potres.tables.headers import words
from potres.tables.inputs import Input, as_file, as_files
from potres.tables.options import TableOptions, for_side_table
from potres.tables.text import head_text
from potres.tables.time_text import PARTS

# The columns of `intensity_points`, beside `date`, that describe the earthquake and not the point.
CARRIED = ("known_magnitude", "known_latitude", "known_longitude", "known_depth_km")
_SCHEMA = "known_event_input"
_EVENT_ATTRIBUTES = {"lat": "latitude", "lon": "longitude", "depth": "depth_km", "mag": "magnitude"}
_GEM_HEADERS = ["field", "description"]


def plain_ids(cells: pa.Array) -> pa.Array:
    """CalIPE writes one id as 640001 in one file and as 640001.0 in another."""
    return pc.replace_substring_regex(cells, r"^(\d+)\.0$", r"\1")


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
    times = PARTS if events and not events[0].get("time") else ("time",)
    grid = shakemap.grid_of(events, {each: each for each in times} | _EVENT_ATTRIBUTES)
    ids = pa.array([name] * len(events), pa.string())
    return Grid([*grid.headers, "event_id"], [*grid.columns, ids], grid.lines)


def _columns(path: File, options: TableOptions | None, notes: list[str]) -> Columns:
    findings, own = Findings(path, notes=notes), for_side_table(options, "events", path)
    if shakemap.is_shakemap(path):
        name = shakemap.event_name(path) if isinstance(path, Path) else path.name
        grid = _event_xml(findings, name)
        names = {header: header for header in grid.headers}
        return name_columns(grid, _SCHEMA, findings, TableOptions(), names, closed=True)
    if "quakeml.org" in head_text(path):
        from potres.formats.frames import as_frame

        return _columns(as_file(as_frame(path), path.name), None, [])
    grid = open_table(findings, _SCHEMA, own, _GEM_HEADERS, numeric=False)
    if [header_key(header) for header in grid.headers] == _GEM_HEADERS:
        name = path.resolve().parent.name if isinstance(path, Path) else "1"
        return name_columns(_turned(grid, name), _SCHEMA, findings, TableOptions(date_order="dmy"))
    return name_columns(grid, _SCHEMA, findings, own)


def family(label: object) -> str | None:
    """The type of magnitude that a label states: Mww is an Mw, and M states none."""
    if not isinstance(label, str) or label.upper() == UNSPECIFIED_TYPE:
        return None
    return found.name if (found := strength_family(label)) else label


def _magnitudes(given: Columns) -> dict[str, Any]:
    """A magnitude's type is that of its row, or else the one that its header names."""

    def numbers(name: str) -> values.Numbers:
        return checked_magnitudes(given.numbers(name), given.findings, zero_is_filler=False)

    magnitude, mw = numbers("magnitude"), numbers("mw")
    header = given.header("magnitude") if "magnitude" in given else ""
    families = filter(None, map(strength_family, [header, *words(header)]))
    label = next((each.name for each in families), None)
    stated = given.text("magnitude_type").to_pylist()
    if "mw" in given and "magnitude" not in given:
        # Catalogues put any magnitude under "Mw", and its type beside it.
        magnitude, mw, label = mw, np.full_like(mw, np.nan), "Mw"
    elif "mw" in given and label:
        magnitude, stated, label = mw, [None] * len(mw), "Mw"
    return {
        "magnitude": magnitude,
        "magnitude_type": pa.array([family(each) or label for each in stated], pa.string()),
        "magnitude_sigma": numbers("magnitude_sigma"),
        "mw": mw,
    }


def read_events(
    files: Input, notes: list[str] | None = None, options: TableOptions | None = None
) -> pd.DataFrame:
    """Events by id, with whatever they have of a time, a hypocentre and a magnitude.

    They take the `options` of the side table "events".
    """
    tables = []
    for path in as_files(files, "events"):
        given = _columns(path, options, [] if notes is None else notes)
        given.require_filled("event_id")
        given.note_unused()
        columns = {"event_id": plain_ids(given.cells["event_id"]), **_magnitudes(given)}
        if TIME_FIELDS & given.cells.keys():
            columns |= given.times()
        for name in {"latitude", "longitude", "depth_km"} & given.cells.keys():
            columns[name] = given.numbers(name)
        good = given.findings.good_rows(given.options.skip_bad_rows)
        tables.append(pa.table(columns).filter(good))
    joined = from_arrow(pa.concat_tables(tables, promote_options="permissive")) if tables else []
    known_events = conform("intensity_known_events", joined)
    if len(repeated := known_events.loc[known_events["event_id"].duplicated(), "event_id"]):
        raise PotresError(f"The files of events give the id {repeated.iloc[0]!r} twice.")
    return validate("intensity_known_events", known_events)


def carried_columns(known: pd.DataFrame) -> pd.DataFrame:
    """By event id, the columns in which points carry what their event.xml said."""
    known = known.set_index("event_id")
    times = known[list(PARTS)].astype(object).where(known[list(PARTS)].notna(), None)
    dates = [None if row["year"] is None else time_text(row) for row in times.to_dict("records")]
    columns = {name: known[name.removeprefix("known_")] for name in CARRIED}
    return pd.DataFrame({"date": pd.Series(dates, known.index, "str"), **columns})


def with_carried(known: pd.DataFrame, points: pd.DataFrame) -> pd.DataFrame:
    """The known events, and for other events and missing dates what the points carry."""
    carried = points.groupby("event_id")[["date", *CARRIED]].first().dropna(how="all")
    if carried.empty:
        return known
    carried = carried.rename(columns=lambda name: name.removeprefix("known_"))
    own = read_events(carried.dropna(axis=1, how="all")).set_index("event_id")
    given = known.set_index("event_id")
    undated = given.index[given["year"].isna()].intersection(own.index)
    times = [*PARTS, "calendar", "time_s"]
    given.loc[undated, times] = own.loc[undated, times]
    return pd.concat([given, own[~own.index.isin(given.index)]]).reset_index()

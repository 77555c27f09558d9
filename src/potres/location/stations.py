"""Reading stations, and finding where each stood at the time of a pick."""

import re
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from potres.errors import InputError
from potres.files import PathLike, as_paths
from potres.tables.columns import name_columns, open_table
from potres.tables.findings import Findings
from potres.tables.grid import Grid, trimmed
from potres.tables.notes import Note
from potres.tables.options import TableOptions
from potres.tables.safe_xml import stream_elements
from potres.tables.text import head_text, read_text
from potres.tables.times import parse_times

_PLACE = ["latitude", "longitude", "elevation_m"]
# The ISC's registry as iLoc has it: two codes and the place, with no header.
_ISC_LIST = r"[\w*]+, [\w*]+(, +-?[\d.]+){3}\r?\n"


def _station_xml(path: Path) -> Grid:
    tags = ("Latitude", "Longitude", "Elevation")
    found = [
        (
            each.sourceline,
            *map(each.get, ("code", "startDate", "endDate")),
            *(each.findtext(f"{{*}}{tag}") for tag in tags),
        )
        for each in stream_elements(path, "Station")
    ]
    if not found:
        raise InputError(path, "the file holds no stations.")
    lines, *columns = zip(*found, strict=True)
    cells = [trimmed(pa.array(column, pa.string())) for column in columns]
    return Grid(["station", "start_time", "end_time", *_PLACE], cells, np.array(lines))


def _isc_list(findings: Findings) -> Grid:
    lines = read_text(findings.path, findings, None).splitlines()
    rows = {n: line.split(",") for n, line in enumerate(lines, 1) if line.strip()}
    # One slip among 30,000 stations should not cost the others.
    for line in [n for n, row in rows.items() if len(row) != 5]:
        findings.note(
            f"the station {rows.pop(line)[0]} has a field too many or too few", "left_out"
        )
    cells = [trimmed(pa.array([row[k] for row in rows.values()])) for k in (0, 2, 3, 4)]
    return Grid(["station", *_PLACE], cells, np.array(list(rows)))


def _stations_of(findings: Findings, path: Path, options: TableOptions) -> pd.DataFrame:
    is_xml = re.match(r"\s*<", head_text(path))
    if re.match(_ISC_LIST, head_text(path)) and not options.columns:
        grid = _isc_list(findings)
    else:
        grid = _station_xml(path) if is_xml else open_table(findings, "stations", options)
    columns = name_columns(grid, "stations", findings, options)
    columns.require_filled("station", "latitude", "longitude")
    table = pd.DataFrame({name: columns.numbers(name) for name in _PLACE})
    table["station"] = columns.text("station").to_pandas()
    for name, open_end in (("start", "0001"), ("end", "9999")):
        text = columns.text(f"{name}_time").fill_null(open_end)
        table[f"{name}_s"] = parse_times({"time": text}, options.date_order, findings)["time_s"]
    columns.note_unused()
    return columns.finish(table)


def read_stations(
    files: PathLike | Iterable[PathLike], notes: list[str], options: TableOptions | None = None
) -> pd.DataFrame:
    """One row for each epoch of a station, from StationXML or tables."""
    return pd.concat(
        (
            _stations_of(Findings(path, notes=notes), path, options or TableOptions())
            for path in as_paths(files)
        ),
        ignore_index=True,
    )


def with_positions(picks: pd.DataFrame, stations: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """The picks with their stations' positions: of the epoch that holds each, or the nearest."""
    epochs = stations.reindex(columns=["station", *_PLACE, "start_s", "end_s"])
    both = (
        picks[["station", "time_s"]]
        .reset_index(drop=True)
        .reset_index()
        .merge(epochs, on="station")
    )
    both["outside_s"] = (
        np.fmax(both["start_s"] - both["time_s"], both["time_s"] - both["end_s"]).clip(0).fillna(0)
    )
    nearest = both[both["outside_s"] == both.groupby("index")["outside_s"].transform("min")]
    moved = nearest.groupby(["station", "index"])[_PLACE[:2]].std().max(axis=1) > 0.001
    for codes, what in (
        (moved[moved].index.unique("station"), "several positions at once; the first is used"),
        (
            nearest.loc[nearest["outside_s"] > 0, "station"].unique(),
            "picks outside its epochs; the nearest is used",
        ),
    ):
        notes += [Note(f"the station {code} has {what}") for code in codes]
    places = nearest.drop_duplicates("index").set_index("index")[_PLACE]
    return picks.reset_index(drop=True).join(places)

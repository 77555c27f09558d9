"""Reading picks and stations."""

import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from potres.errors import InputError
from potres.files import PathLike, as_paths
from potres.formats.detect import format_of
from potres.formats.isf import isf_arrivals
from potres.formats.obspy_formats import event_id, read_obspy_events
from potres.geodesy import KM_PER_DEGREE, Plane
from potres.tables import headers, values
from potres.tables.findings import Findings
from potres.tables.frames import conform, validate
from potres.tables.grid import read_grid
from potres.tables.safe_xml import stream_elements
from potres.tables.text import head_text
from potres.tables.times import parse_times

EVENT_ID: headers.Aliases = {"event_id": "event evid id"}
_STATION: headers.Aliases = {"station": "sta stationcode code stationid name"}
POLARITY: headers.Aliases = {"polarity": "firstmotion pol sign"}
_PICK_FIELDS: headers.Aliases = {
    **EVENT_ID,
    **_STATION,
    "phase": "phasehint phasetype",
    **headers.TIME,
    "time": "datetime arrivaltime picktime onsettime timeutc timestamp",
    **POLARITY,
    "magnitude": "mag",
    "magnitude_type": "magtype",
}
_STATION_FIELDS: headers.Aliases = {**_STATION, **headers.POSITION, "elevation_m": "elevation elev"}
_UP, _DOWN = "1 +1 + c u up compression positive", "-1 - d down dilatation negative"
_SIGNS = dict.fromkeys(_UP.split(), 1.0) | dict.fromkeys(_DOWN.split(), -1.0)
_SIGNS |= dict.fromkeys(("0", "?", "_", ".", "x", "undecidable"), np.nan)


def table_columns(
    findings: Findings,
    aliases: headers.Aliases,
    required: str,
    column_map: Mapping[str, str] | None = None,
) -> dict[str, pa.Array]:
    """A table's columns of text by our names. The required ones have no blanks."""
    grid = read_grid(
        findings.path,
        [*aliases, *" ".join(aliases.values()).split(), *(column_map or ())],
        findings,
    )
    findings.lines = grid.lines
    positions = headers.assign_columns(
        grid, aliases, headers.checked_map(grid, column_map or {}, aliases, findings)
    )
    headers.refuse_repeated_headers(grid, list(positions.values()), findings)
    if missing := [name for name in required.split() if name not in positions]:
        raise InputError(findings.path, f"no column for {', '.join(missing)}.", grid.header_line)
    if not len(grid.lines):
        raise InputError(findings.path, "the table has no rows.")
    columns = {name: grid.columns[position] for name, position in positions.items()}
    for name in required.split():
        findings.reject(values.marks(columns[name].is_null()), lambda _, n=name: f"{n} is blank")  # type: ignore[misc]
    return (
        dict.fromkeys(aliases.keys() - headers.TIME.keys(), pa.nulls(len(grid.lines), pa.string()))
        | columns
    )


def polarity(text: str) -> float:
    word = re.sub(r"(?<=\d)([.,]0*)?(e\+0+)?$", "", text.lower().replace("−", "-"))
    if (sign := _SIGNS.get(word)) is None:
        raise ValueError("is neither up (1, U, C) nor down (-1, D)")
    return sign


def _table_picks(
    findings: Findings, column_map: Mapping[str, str] | None, date_order: str | None
) -> pd.DataFrame:
    cells = table_columns(findings, _PICK_FIELDS, "event_id station", column_map)
    if not cells.keys() & {"time", "second"}:
        raise InputError(findings.path, "no column for time.")
    times = parse_times(cells, date_order, findings)
    findings.reject(
        times["time_precision"].to_pandas().ne("second").to_numpy(),
        lambda _: "the time has no seconds",
    )
    table = {
        name: cells[name].to_pandas() for name in ("event_id", "station", "phase", "magnitude_type")
    } | {
        "time_s": times["time_s"].to_pandas(),
        "polarity": values.convert_each(cells["polarity"], polarity, "polarity", findings),
        "magnitude": values.parse_numbers(cells["magnitude"], "magnitude", findings),
    }
    findings.raise_first()
    return pd.DataFrame(table)


def _position(
    origin: Any, distance_deg: float | None, azimuth_deg: float | None
) -> dict[str, float]:
    if distance_deg is None or azimuth_deg is None or None in origin:
        return {}
    km, angle = distance_deg * KM_PER_DEGREE, np.radians(azimuth_deg)
    latitude, longitude = Plane(*origin).unproject(km * np.sin(angle), km * np.cos(angle))
    return {"reported_latitude": float(latitude), "reported_longitude": float(longitude)}


def _obspy_picks(name: str, findings: Findings) -> Iterator[dict[str, Any]]:
    for line, event in read_obspy_events(name, findings, None):
        origin = event.preferred_origin() or next(iter(event.origins), None)
        size = event.preferred_magnitude() or next(iter(event.magnitudes), None)
        arrivals = {
            each.pick_id.id: each for each in (origin.arrivals if origin else ()) if each.pick_id
        }
        own_id = event.resource_id.id if name == "quakeml" else event_id(name, event)
        for pick in event.picks:
            arrival = arrivals.get(pick.resource_id.id)
            if pick.time and pick.waveform_id and pick.waveform_id.station_code:
                yield {
                    "event_id": own_id or f"{Path(findings.path.name).stem}-{line}",
                    "station": pick.waveform_id.station_code,
                    "phase": (arrival and arrival.phase) or pick.phase_hint,
                    "time_s": pick.time.timestamp,
                    "polarity": _SIGNS.get(pick.polarity),
                    "magnitude": size.mag if size else None,
                    "magnitude_type": size.magnitude_type if size else None,
                    **(
                        _position(
                            (origin.latitude, origin.longitude), arrival.distance, arrival.azimuth
                        )
                        if arrival and origin
                        else {}
                    ),
                }


def read_picks(
    files: PathLike | Iterable[PathLike],
    *,
    column_map: Mapping[str, str] | None = None,
    date_order: str | None = None,
    notes: list[str] | None = None,
) -> pd.DataFrame:
    """Picks from QuakeML, ISF, GSE2, Nordic or a table (schema `picks`).

    Remarks are added to `notes`.
    """
    tables = []
    for path in as_paths(files):
        findings = Findings(path)
        match format_of(head_text(path)):
            case "xml":
                next(stream_elements(path, "event"), None)  # It refuses entities.
                rows: Any = list(_obspy_picks("quakeml", findings))
            case "gse2" | "nordic" as name:
                rows = list(_obspy_picks(name, findings))
            case "isf":
                rows = [
                    each | _position(*each["ray"]) | {"polarity": _SIGNS.get(each["polarity"])}
                    for each in isf_arrivals(findings)
                ]
            case _:
                rows = _table_picks(findings, column_map, date_order)
        if not len(rows):
            raise InputError(path, "the file holds no picks.")
        if notes is not None:
            notes += findings.notes
        tables.append(conform("picks", rows))
    return validate("picks", pd.concat(tables, ignore_index=True))


def read_stations(files: PathLike | Iterable[PathLike], notes: list[str]) -> pd.DataFrame:
    """From StationXML or tables. Of a code that is given twice, the first position is kept."""
    table = pd.concat(map(_stations_of, as_paths(files)), ignore_index=True)
    moved = table.groupby("station")[["latitude", "longitude"]].std().max(axis=1) > 0.001
    notes += [
        f"the station {code} has several positions; the first is used"
        for code in moved.index[moved]
    ]
    return validate("stations", conform("stations", table.drop_duplicates("station")))


def _stations_of(path: Path) -> pd.DataFrame:
    findings = Findings(path)
    if re.match(r"\s*<", head_text(path)):
        tags = ("Latitude", "Longitude", "Elevation")
        found = [
            (
                each.sourceline,
                each.get("code"),
                *((each.findtext(f"{{*}}{tag}") or "").strip() or None for tag in tags),
            )
            for each in stream_elements(path, "Station")
        ]
        if not found:
            raise InputError(path, "the file holds no stations.")
        lines, *columns = zip(*found, strict=True)
        findings.lines = np.array(lines)
        cells = {
            name: pa.array(each, pa.string())
            for name, each in zip(_STATION_FIELDS, columns, strict=True)
        }
    else:
        cells = table_columns(findings, _STATION_FIELDS, "station latitude longitude")
    table = {
        "station": cells["station"].to_pandas(),
        "latitude": values.parse_latitudes(cells["latitude"], findings),
        "longitude": values.parse_longitudes(cells["longitude"], findings),
        "elevation_m": values.parse_numbers(cells["elevation_m"], "elevation", findings),
    }
    findings.raise_first()
    return pd.DataFrame(table)

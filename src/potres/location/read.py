"""Reading picks and stations."""

import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from potres.errors import InputError
from potres.files import PathLike, as_paths
from potres.formats.detect import format_of
from potres.formats.isf import isf_arrivals
from potres.formats.obspy_formats import event_id, is_sound, read_obspy_events, sound_first
from potres.geodesy import KM_PER_DEGREE, Plane
from potres.location import hypo71
from potres.tables import values
from potres.tables.columns import read_columns
from potres.tables.findings import Findings
from potres.tables.frames import conform, validate
from potres.tables.options import TableOptions, with_own
from potres.tables.safe_xml import stream_elements
from potres.tables.text import head_text, read_text

_HYPODD_HEAD = r"\s*# +\d{4}( +[-\d.]+){13} *\r?\n"
_UP, _DOWN = "1 +1 + c u up compression positive", "-1 - d down dilatation negative"
_SIGNS = dict.fromkeys(_UP.split(), 1.0) | dict.fromkeys(_DOWN.split(), -1.0)
_SIGNS |= dict.fromkeys(("0", "?", "_", ".", "x", "undecidable"), np.nan)


def polarity(text: str) -> float:
    word = re.sub(r"(?<=\d)([.,]0*)?(e\+0+)?$", "", text.lower().replace("−", "-"))
    if (sign := _SIGNS.get(word)) is None:
        raise ValueError("is neither up (1, U, C) nor down (-1, D)")
    return sign


def _table_picks(findings: Findings, options: TableOptions) -> pd.DataFrame:
    columns = read_columns(findings, "pick_input", options)
    columns.require("time")
    columns.require_filled("event_id", "station")
    rejected = values.marks(pc.equal(pc.utf8_lower(columns.text("status")), "rejected"))
    findings.count(rejected, "rejected pick left out", "left_out")
    columns = columns.only(~rejected)
    times, findings = columns.times(), columns.findings
    findings.reject(
        times["time_precision"].to_pandas().ne("second").to_numpy(), "the time has no seconds"
    )
    names = ("event_id", "station", "phase", "magnitude_type")
    table = {name: columns.text(name).to_pandas() for name in names} | {
        "time_s": times["time_s"].to_pandas(),
        "polarity": values.convert_each(columns.text("polarity"), polarity, "polarity", findings),
        "magnitude": columns.numbers("magnitude"),
    }
    columns.note_unused()
    return columns.finish(pd.DataFrame(table))


def _position(
    origin: Any, distance_deg: float | None, azimuth_deg: float | None
) -> dict[str, float]:
    if distance_deg is None or azimuth_deg is None or None in origin:
        return {}
    km, angle = distance_deg * KM_PER_DEGREE, np.radians(azimuth_deg)
    latitude, longitude = Plane(*origin).unproject(km * np.sin(angle), km * np.cos(angle))
    return {"reported_latitude": float(latitude), "reported_longitude": float(longitude)}


def _obspy_picks(name: str, findings: Findings, encoding: str | None) -> Iterator[dict[str, Any]]:
    left_out = 0
    for line, event in read_obspy_events(name, findings, encoding):
        origin = sound_first(event.preferred_origin(), event.origins)
        size = sound_first(event.preferred_magnitude(), event.magnitudes)
        arrivals = {
            each.pick_id.id: each for each in (origin.arrivals if origin else ()) if each.pick_id
        }
        own_id = event.resource_id.id if name == "quakeml" else event_id(name, event)
        for pick in event.picks:
            arrival = arrivals.get(pick.resource_id.id)
            # QuakeML keeps every pick that was tried. The origin's arrivals say which are its own.
            is_unused = (
                name == "quakeml" and arrivals and not (arrival and arrival.time_weight != 0)
            )
            if is_unused or not is_sound(pick):
                left_out += 1
            elif pick.time and pick.waveform_id and pick.waveform_id.station_code:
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
    if left_out:
        findings.note(
            f"{left_out} pick(s) that are rejected, or that the origin does not use, left out",
            "left_out",
        )


def read_picks(
    files: PathLike | Iterable[PathLike],
    *,
    column_map: Mapping[str, str] | None = None,
    date_order: str | None = None,
    notes: list[str] | None = None,
    options: TableOptions | None = None,
) -> pd.DataFrame:
    """Picks from QuakeML, ISF, GSE2, Nordic, HYPO71, hypoDD or a table (schema `picks`).

    Remarks are added to `notes`.
    """
    tables, options = [], with_own(options, column_map=column_map, date_order=date_order)
    for path in as_paths(files):
        findings = Findings(path, notes=[] if notes is None else notes)
        match format_of(head := head_text(path)):
            case "xml":
                next(stream_elements(path, "event"), None)  # It refuses entities.
                rows: Any = list(_obspy_picks("quakeml", findings, options.encoding))
            case "gse2" | "nordic" as name:
                rows = list(_obspy_picks(name, findings, options.encoding))
            case "isf":
                rows = [
                    each | _position(*each["ray"]) | {"polarity": _SIGNS.get(each["polarity"])}
                    for each in isf_arrivals(findings)
                ]
            case _ if kind := hypo71.format_of(head):
                text = read_text(path, findings, options.encoding)
                rows = list(hypo71.hypo71_picks(kind, text, findings))
            case _ if re.match(_HYPODD_HEAD, head):
                rows = list(_obspy_picks("hypoddpha", findings, options.encoding))
            case _:
                rows = _table_picks(findings, options)
        if not len(rows):
            raise InputError(path, "the file holds no picks.")
        tables.append(conform("picks", rows))
    return validate("picks", pd.concat(tables, ignore_index=True))

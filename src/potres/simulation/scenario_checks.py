"""Whether a scenario's source, box, model and stations belong together."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from potres.errors import InputError
from potres.geodesy import distance_km
from potres.simulation.model import EarthModel
from potres.simulation.source import Fault, fault_size_km
from potres.simulation.trace_checks import some_of
from potres.tables.notes import Note, warning

# The high frequencies are tested to this distance.
_TESTED_KM = 160
# A model goes on unchanged beyond its edge, which does little harm this far.
_BEYOND_MODEL_KM = 10
# An area this many times off is doubted. Wells and Coppersmith's (1994) scatter by a factor of 2.
_AREA_TIMES = 10
_STRONGEST_G, _STRONGEST_CM_S = 3, 400


def _outside_km(latitude: float, longitude: float, box: Sequence[float]) -> float:
    south, north, west, east = box
    middle, half = (west + east) / 2, (east - west) % 360 / 2 or abs(east - west) / 2
    middle = west + half if east < west else middle
    turn = (longitude - middle + 180) % 360 - 180
    nearest = np.clip(latitude, south, north), middle + np.clip(turn, -half, half)
    return float(distance_km(latitude, longitude, *nearest))


def source_warnings(path: Path, fault: Fault, box: Sequence[float]) -> list[Note]:
    notes = []
    if (away := _outside_km(fault.latitude, fault.longitude, box)) > _TESTED_KM:
        cause = f"the source lies {away:.0f} km from the box"
        advice = "A box is [south, north, west, east]"
        if _outside_km(fault.longitude, fault.latitude, box) < _TESTED_KM:
            raise InputError(path, f"{cause}: latitude and longitude seem swapped. {advice}.")
        notes.append(warning(f"{cause}, and the method is tested to {_TESTED_KM} km. {advice}"))
    length, width = fault_size_km(fault.mw, fault.rake)
    share = fault.length_km * fault.width_km / (length * width)
    if share and not 1 / _AREA_TIMES < share < _AREA_TIMES:
        cause = f"the fault has {share:.2g} times the usual area for Mw {fault.mw:g}"
        notes.append(warning(f"{cause}, which is {length:.2g} by {width:.2g} km. Check its size"))
    return notes


def model_notes(model: EarthModel, fault: Fault, box: Sequence[float]) -> list[Note]:
    if np.ptp(model.values, axis=(0, 1)).max() == 0:
        return []
    extent = (*model.latitude[[0, -1]], *model.longitude[[0, -1]])
    middles = (fault.latitude, fault.longitude), (sum(box[:2]) / 2, sum(box[2:]) / 2)
    if (away := max(_outside_km(*place, extent) for place in middles)) > _BEYOND_MODEL_KM:
        cause = f"the source or the middle of the box lies {away:.0f} km beyond the 3D model"
        return [warning(f"{cause}, whose edge is carried on. Check the model's area")]
    away = max(_outside_km(a, b, extent) for a in box[:2] for b in box[2:])
    cause = f"the box reaches {away:.0f} km beyond the 3D model, whose edge is carried on"
    return [Note(cause)] if away > _BEYOND_MODEL_KM else []


def station_notes(stations: pd.DataFrame, is_inside: pd.Series) -> list[Note]:
    notes = []
    if not is_inside.all():
        cause = f"{np.sum(~is_inside)} station(s) outside the box left out"
        if is_inside.any():
            notes.append(Note(cause, "left_out"))
        else:
            notes.append(warning(f"{cause}, and none is left. Check their positions", "left_out"))
    is_strong = (stations["pga_g"] > _STRONGEST_G) | (stations["pgv_cm_s"] > _STRONGEST_CM_S)
    if (is_strong & is_inside).any():
        names = some_of(stations["station"][is_strong & is_inside])
        cause = f"the recorded peaks at {names} are beyond nearly all records"
        notes.append(warning(f"{cause}, so their scores may be wrong. They are in g and cm/s"))
    return notes

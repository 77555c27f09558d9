"""Waveforms as ObsPy streams of acceleration in m/s²."""

import io
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import obspy

from potres.errors import InputError
from potres.files import PathLike, as_paths
from potres.tables.safe_xml import stream_elements

_ESM_HEADER_LINES = 64
# No record has reached 5 g.
_STRONGEST_M_S2 = 50
# Displacement, velocity and volts.
_SAC_OTHER_UNITS = (6, 7, 50)
_METRES = {"m": 1, "cm": 1e-2, "mm": 1e-3, "nm": 1e-9}


def _esm(path: Path, content: bytes) -> Any:
    lines = content.decode("latin-1").splitlines()
    head = {
        key: value.strip()
        for key, _, value in (n.partition(":") for n in lines[:_ESM_HEADER_LINES])
    }
    if head.get("DATA_TYPE") != "ACCELERATION" or head.get("UNITS") != "cm/s^2":
        raise InputError(path, "of ESM's files, only those of acceleration in cm/s^2 are read.")
    try:
        stats = {
            "station": head["STATION_CODE"],
            "channel": head["STREAM"],
            "delta": float(head["SAMPLING_INTERVAL_S"]),
        }
        if start := head.get("DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS"):
            stats["starttime"] = obspy.UTCDateTime(start.replace("_", "T"))
        return obspy.Stream(
            [obspy.Trace(np.array(" ".join(lines[_ESM_HEADER_LINES:]).split(), float) / 100, stats)]
        )
    except (KeyError, ValueError, TypeError) as error:
        raise InputError(path, f"not a readable ESM file: {error}") from None


def _is_in_counts(trace: Any) -> bool:
    """SAC and text store counts as decimals: whole ones or, once the mean is gone, huge ones."""
    data = trace.data
    is_whole = data.dtype.kind == "i" or (data.any() and not np.any(data % 1))
    return bool(is_whole or np.abs(data).max(initial=0) > _STRONGEST_M_S2)


def _stream(path: Path, inventory: Any) -> Any:
    content = path.read_bytes()
    if content.startswith(b"EVENT_NAME"):
        return _esm(path, content)
    # By name, since ObsPy would also try to unpickle a file of unknown format.
    for name in ("MSEED", "SAC", "GSE2", "SLIST", "TSPAIR"):
        try:
            if stream := obspy.read(io.BytesIO(content), name):
                break
        except Exception:  # Each reader fails in its own way.
            continue
    else:
        raise InputError(path, "not miniSEED, SAC, GSE2, SLIST, TSPAIR or ESM.")
    if stream.get_gaps():
        raise InputError(path, "the record has gaps or overlaps.")
    if inventory is None:
        if any(map(_is_in_counts, stream)):
            raise InputError(path, "the record is in counts: give its StationXML with --inventory.")
        if any(trace.stats.get("sac", {}).get("idep") in _SAC_OTHER_UNITS for trace in stream):
            raise InputError(path, "its SAC header says that it is not acceleration in m/s².")
        return stream
    return [_in_si_units(path, trace.detrend("linear"), inventory) for trace in stream]


def _in_si_units(path: Path, trace: Any, inventory: Any) -> Any:
    try:
        sensitivity = inventory.get_response(trace.id, trace.stats.starttime).instrument_sensitivity
        length, _, time = sensitivity.input_units.lower().partition("/")
        if time not in ("s**2", "s/s", "s^2", "s2"):
            return trace.remove_response(inventory, "ACC", taper_fraction=0.02)
        # An accelerometer is flat, and its stated sensitivity is surer than its stages' gains.
        trace.data = trace.data / sensitivity.value * _METRES[length]
    except Exception as error:  # ObsPy raises the bare class for a missing channel.
        raise InputError(path, f"the response of {trace.id} cannot be removed: {error}") from None
    return trace


def read_waveforms(files: PathLike | Iterable[PathLike], inventory: PathLike | None = None) -> Any:
    """An ObsPy stream of acceleration in m/s². Without StationXML, files must hold just that."""
    responses = None
    if inventory is not None:
        if next(stream_elements(Path(inventory), "Station"), None) is None:
            raise InputError(Path(inventory), "not StationXML.")
        responses = obspy.read_inventory(io.BytesIO(Path(inventory).read_bytes()), "STATIONXML")
    return obspy.Stream([trace for path in as_paths(files) for trace in _stream(path, responses)])

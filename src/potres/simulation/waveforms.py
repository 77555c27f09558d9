"""Waveforms as ObsPy streams of acceleration in m/s²."""

import io
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import obspy

from potres.errors import InputError, PotresError
from potres.simulation.trace_checks import raw_flaws, some_of, trace_warnings
from potres.tables.archives import open_bytes
from potres.tables.inputs import Input, as_file
from potres.tables.notes import Note
from potres.tables.remarks import report, reporting
from potres.tables.safe_xml import stream_elements

_ESM_HEADER_LINES = 64
# No record has reached 5 g.
_STRONGEST_M_S2 = 50
# SAC's codes for displacement, velocity and volts.
_SAC_OTHER_UNITS = (6, 7, 50)
_METRES = {"m": 1, "cm": 1e-2, "mm": 1e-3, "nm": 1e-9}
_PER_S2 = ("s**2", "s/s", "s^2", "s2")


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
    """SAC and text store counts as floats, so whole or huge values are taken for counts too."""
    data = trace.data
    is_whole = data.dtype.kind == "i" or (data.any() and not np.any(data % 1))
    return bool(is_whole or np.abs(data).max(initial=0) > _STRONGEST_M_S2)


def _stream(path: Path, inventory: Any) -> Any:
    try:
        content = (path / "waveforms.mseed" if path.is_dir() else path).read_bytes()
    except OSError as error:
        raise InputError(error.filename, f"cannot be read: {error.strerror}.") from error
    if content.startswith(b"EVENT_NAME"):
        return _esm(path, content)
    # Each format is tried by name, since ObsPy would also try to unpickle a file of unknown format.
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
    return [_as_acceleration(path, trace, inventory) for trace in stream]


def _in_stated_unit(trace: Any) -> Any:
    """SLIST and TSPAIR name their unit."""
    unit = trace.stats.get("ascii", {}).get("unit", "")
    length, _, time = unit.lower().partition("/")
    if time in _PER_S2 and _METRES.get(length, 1) != 1:
        trace = trace.copy()
        trace.data, trace.stats.ascii.unit = trace.data * _METRES[length], "M/S**2"
    return trace


def _is_not_acceleration(stats: Any) -> bool:
    """By its header, or by what ObsPy has done to it."""
    steps = " ".join(stats.get("processing", ()))
    outputs = re.findall(r"output='(DISP|VEL|ACC)'", steps)
    order = ("DISP", "VEL", "ACC").index(outputs[-1]) if outputs else 2
    if outputs or "differentiate(" in steps:
        return order + steps.count("differentiate(") - steps.count("integrate(") < 2
    unit = stats.get("ascii", {}).get("unit", "").lower()
    is_stated = stats.get("sac", {}).get("idep") in _SAC_OTHER_UNITS
    return is_stated or "integrate(" in steps or unit.removesuffix("/s") in _METRES


def _as_acceleration(origin: object, trace: Any, inventory: Any) -> Any:
    if np.ma.is_masked(trace.data):
        raise InputError(origin, f"the record {trace.id} has gaps.")
    if inventory is not None:
        flaws = raw_flaws(trace.data)
        if not _is_in_counts(trace) and trace.data.any():
            flaws.append("was not in counts, but its response was removed")
        trace = _in_si_units(origin, trace.copy().detrend("linear"), inventory)
        trace.stats.raw_flaws = flaws
        trace.stats.processing.append("potres: in m/s**2, as from output='ACC'")
        return trace
    if _is_in_counts(trace := _in_stated_unit(trace)):
        cause = "the record is in counts, or in another unit than m/s²"
        raise InputError(origin, f"{cause}. Give its StationXML with --inventory.")
    if _is_not_acceleration(trace.stats):
        raise InputError(origin, f"the header of {trace.id} says that it is not acceleration.")
    return trace


def _in_si_units(path: object, trace: Any, inventory: Any) -> Any:
    try:
        sensitivity = inventory.get_response(trace.id, trace.stats.starttime).instrument_sensitivity
        length, _, time = sensitivity.input_units.lower().partition("/")
        if time not in _PER_S2:
            return trace.remove_response(inventory, "ACC", taper_fraction=0.02)
        # An accelerometer is flat, and its stated sensitivity is surer than its stages' gains.
        trace.data = trace.data / sensitivity.value * _METRES[length]
    except Exception as error:  # ObsPy raises the bare class for a missing channel.
        raise InputError(path, f"the response of {trace.id} cannot be removed: {error}") from None
    return trace


def _inventory(given: Input) -> Any:
    if given is None or isinstance(given, obspy.Inventory):
        return given
    path = as_file(given, "inventory")
    if next(stream_elements(path, "Station"), None) is None:
        raise InputError(path, "not StationXML.")
    with open_bytes(path) as stream:
        return obspy.read_inventory(io.BytesIO(stream.read()), "STATIONXML")


def _traces(given: Input, inventory: Any) -> list[Any]:
    given = getattr(given, "waveforms", given)
    if isinstance(given, obspy.Trace):
        return [_as_acceleration("<waveforms>", given, inventory)]
    if isinstance(given, str | os.PathLike):
        return list(_stream(Path(given), inventory))
    if isinstance(given, Iterable) and not hasattr(given, "shape"):
        return [trace for each in given for trace in _traces(each, inventory)]
    raise PotresError(f"Give waveforms as files or an ObsPy Stream, not {type(given).__name__}.")


@reporting
def read_waveforms(files: Input, inventory: Input = None) -> Any:
    """An ObsPy stream of acceleration in m/s². Without StationXML, files must hold just that.

    Counts, velocity and gaps are refused. A trace that is given twice counts once. One that is
    clipped, cut short, offset or otherwise doubtful gets a warning.

    Args:
        files: miniSEED, SAC, GSE2, SLIST, TSPAIR or ESM files; an ObsPy Stream or Trace; or the
            result of `simulate`, or its folder.
        inventory: StationXML or an ObsPy Inventory, for records in counts.
    """
    first: dict[tuple[Any, ...], Any] = {}
    repeats = []
    for trace in _traces(files, _inventory(inventory)):
        key = (trace.id, trace.stats.starttime.ns, trace.stats.delta, trace.data.tobytes())
        if key in first:
            repeats.append(trace.id)
        first.setdefault(key, trace)
    if repeats:
        report([Note(f"a trace that is given twice counts once: {some_of(repeats)}", "left_out")])
    report(trace_warnings(first.values()))
    return obspy.Stream(list(first.values()))

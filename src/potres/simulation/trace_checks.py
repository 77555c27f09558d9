"""What a trace must be for its measures to hold: whole, unclipped acceleration in m/s²."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np

from potres.geodesy import Numbers
from potres.tables.notes import Note, warning

# Records above 2 g are very rare, and more often in cm/s².
_RARE_M_S2 = 20
_LEAST_RATE_HZ = 40
# This many equal samples in a row are a clipped peak, or a gap that was filled.
_CLIPPED, _FILLED = 3, 20
# A mean above the first share of the peak is an offset. A trace ends during the shaking if its
# last twentieth is above the second share of its strongest twentieth.
_OFFSET_SHARE, _ENDING_SHARE = 0.05, 0.5
# A spike is this many times as large as every sample more than this many samples away.
_SPIKE_TIMES, _SPIKE_SAMPLES = 4, 2
_SEISMOMETER = re.compile(r"[BEHLS][HLP][ZNE123RT]")
_CONVERTED = re.compile(r"output='ACC'|differentiate\(|simulate\(")
_REMEDIES = {
    "is clipped": "Its peaks are too low: take another sensor",
    "has a gap that was filled": "Its measures may be too low",
    "has a spike": "Its PGA may be that of the spike: remove it",
    "has an offset": "Remove its mean or trend first",
    "holds no motion": "Leave it out",
    "ends during the shaking": "Its duration and Arias intensity are too low: take a longer one",
    "peaks above 2 g": "Is it in cm/s²? Acceleration is in m/s²",
    f"has under {_LEAST_RATE_HZ} samples a second": "Its PGA and short periods may be too low",
    "has the channel code of a seismometer": "Is it velocity? Give its StationXML with --inventory",
    "was not in counts, but its response was removed": "If it was in m/s², leave out --inventory",
    "comes in pieces": "Each is measured alone: merge them, unless they are of several earthquakes",
}


def _runs(data: Numbers) -> tuple[Any, Any]:
    """Where each run of equal samples starts, and its length."""
    starts = np.append(0, np.flatnonzero(np.diff(data)) + 1)
    return starts, np.diff(starts, append=len(data))


def raw_flaws(data: Numbers) -> list[str]:
    """The flaws to look for in the raw samples, since filtering or detrending hides them."""
    if len(data) < _FILLED or not np.isfinite(data).all():
        return []
    if not np.ptp(data):
        return ["holds no motion"]
    data = data.astype(float)
    (starts, lengths), motion = _runs(data), data - np.median(data)
    # A weak record in whole counts has flat stretches of its own.
    is_fine = np.abs(motion).max() > 1000 * np.diff(np.unique(data)).min()
    is_extreme = np.isin(data[starts], [data.min(), data.max()])
    is_extreme &= np.abs(motion[starts]) > 0.5 * np.abs(motion).max()
    tops = np.sum(is_extreme & (lengths >= _CLIPPED))
    energy = np.cumsum(motion**2) / np.sum(motion**2)
    is_amid = (energy[starts] > 0.01) & (energy[starts + lengths - 1] < 0.99) & ~is_extreme
    marks = {
        "is clipped": tops > (0 if is_fine else 2),
        "has a gap that was filled": is_fine and np.any(is_amid & (lengths >= _FILLED)),
    }
    return [flaw for flaw, is_so in marks.items() if is_so]


def _flaws(trace: Any) -> list[str]:
    data, stats = trace.data.astype(float), trace.stats
    flaws = [*stats.get("raw_flaws", ()), *raw_flaws(data)]
    if len(data) < _FILLED or not np.isfinite(data).all() or not np.ptp(data):
        return flaws
    size = np.abs(data - data.mean())
    apart = np.abs(np.arange(len(data)) - size.argmax()) > _SPIKE_SAMPLES
    strengths = [part.std() for part in np.array_split(data, 20)]
    is_converted = any(map(_CONVERTED.search, stats.get("processing", ())))
    marks = {
        "has a spike": size.max() > _SPIKE_TIMES * size[apart].max(),
        "has an offset": abs(data.mean()) > _OFFSET_SHARE * size.max(),
        "ends during the shaking": strengths[-1] > _ENDING_SHARE * max(strengths),
        "peaks above 2 g": np.abs(data).max() > _RARE_M_S2,
        f"has under {_LEAST_RATE_HZ} samples a second": stats.sampling_rate < _LEAST_RATE_HZ,
        "has the channel code of a seismometer": _SEISMOMETER.fullmatch(stats.channel)
        and not is_converted,
    }
    return flaws + [flaw for flaw, is_so in marks.items() if is_so]


def flaws_of(traces: Iterable[Any]) -> list[list[str]]:
    """For each trace, what is doubtful in it."""
    traces = list(traces)
    counts = Counter(trace.id for trace in traces if trace.stats.station)
    pieces = (["comes in pieces"] if counts[trace.id] > 1 else [] for trace in traces)
    return [list(dict.fromkeys(_flaws(t) + more)) for t, more in zip(traces, pieces, strict=True)]


def as_note_cell(flaws: Iterable[str]) -> str | None:
    return "; ".join(f"the trace {flaw}" for flaw in flaws) or None


def some_of(names: Iterable[str]) -> str:
    names = list(dict.fromkeys(names))
    return ", ".join(names[:3]) + (f" and {len(names) - 3} more" if len(names) > 3 else "")


def trace_warnings(traces: Iterable[Any]) -> list[Note]:
    """One for each kind of flaw."""
    traces, names = list(traces), defaultdict(list)
    for trace, flaws in zip(traces, flaws_of(traces), strict=True):
        for flaw in flaws:
            names[flaw].append(trace.id)
    return [
        warning(f"a trace {flaw} ({some_of(ids)}). {_REMEDIES[flaw]}")
        for flaw, ids in names.items()
    ]

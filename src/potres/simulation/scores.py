"""Simulated waveforms against recorded ones, and against recorded peaks."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.special import erfc

from potres.errors import PotresError
from potres.simulation.correlation import correlate_intensities
from potres.simulation.measures import measures_of, noted_traces
from potres.simulation.trace_checks import some_of
from potres.tables.frames import conform
from potres.tables.inputs import Input
from potres.tables.notes import Note, warning
from potres.tables.remarks import report, reporting

__all__ = ["correlate_intensities", "score_peaks", "score_waveforms"]
_BAND_HZ = (0.01, 10.0)
_KEYS = ["station", "component"]
# Of a trace's energy, the least that the common time must hold.
_LEAST_SHARE = 0.8
# A simulated peak is commonly 2 or 3 times off. A record in g, taken for m/s², is 10 times off.
_MOST_TIMES = 7
_PEAKS = ["pga_g", "pgv_cm_s"]


def _scored(table: pd.DataFrame) -> pd.DataFrame:
    """By Latečki et al. (2021), eq. 2, with the absolute value that it lacks in print."""
    table = table.dropna(subset=["simulated", "recorded"])
    ours, theirs = table["simulated"], table["recorded"]
    misfit = 2 * (ours - theirs).abs() / (ours + theirs)
    table = table.assign(score=(100 * erfc(misfit.fillna(0))).round(1))
    for name in _PEAKS:
        rows = (table["measure"] == name) & (ours > 0) & (theirs > 0)
        if abs(level := np.log10(theirs[rows] / ours[rows]).median()) > np.log10(_MOST_TIMES):
            cause = f"the recorded {name} is typically {10**level:.2g} times the simulated one"
            report([warning(f"{cause}. Check the records' unit, and the scenario's source")])
            table.loc[rows, "note"] = [_joined(note, cause) for note in table.loc[rows, "note"]]
    return conform("fit_scores", table.sort_values([*_KEYS, "measure"], ignore_index=True))


def _joined(*notes: Any) -> str | None:
    return "; ".join(dict.fromkeys(note for note in notes if isinstance(note, str))) or None


def _key(trace: Any) -> tuple[str, str]:
    return trace.stats.station, trace.stats.channel[-1:]


def _energy(trace: Any) -> float:
    return float(np.var(trace.data, dtype=float) * len(trace.data))


def _in_common(ours: Any, theirs: Any) -> tuple[list[Any], bool]:
    """Both in their common time and band, and whether that time holds the shaking of both."""
    pair, is_whole = [ours.copy(), theirs.copy()], True
    start, end = max(t.stats.starttime for t in pair), min(t.stats.endtime for t in pair)
    if end - start < 1:
        raise PotresError(
            f"{theirs.id} is not recorded at the time of the simulation. "
            "Give the scenario's source its time."
        )
    top = min(_BAND_HZ[1], *(0.45 * t.stats.sampling_rate for t in pair))
    for trace in pair:
        whole = _energy(trace)
        is_whole &= _energy(trace.trim(start, end)) >= _LEAST_SHARE * whole
        trace.detrend("linear").taper(0.02)
        trace.filter("bandpass", freqmin=_BAND_HZ[0], freqmax=top, zerophase=True)
    return pair, is_whole


@reporting
def score_waveforms(simulated: Input, recorded: Input) -> pd.DataFrame:
    """Olsen and Mayhew's scores for traces of one station and component (schema `fit_scores`).

    Both are cut to their common time, tapered, and filtered to 0.01-10 Hz, as in the paper.
    It assumes what `measure_motion` does, and that the common time holds the shaking of both.

    Args:
        simulated: The result of `simulate`, its folder, or its waveforms.
        recorded: An ObsPy stream, or anything else that `read_waveforms` takes.
    """
    simulations, rows, unpaired, cut = noted_traces(simulated), [], [], []
    cut_cause = "the common time misses much of the shaking"
    for theirs, their_note in noted_traces(recorded):
        if not (found := [each for each in simulations if _key(each[0]) == _key(theirs)]):
            unpaired.append(theirs.id)
        for ours, our_note in found:
            pair, is_whole = _in_common(ours, theirs)
            cut += [] if is_whole else [theirs.id]
            note = _joined(our_note, their_note, None if is_whole else cut_cause)
            one, other = map(measures_of, pair)
            rows += [
                (*_key(theirs), name, one[name], other[name], note)
                for name in one.keys() - {"station", "channel"}
            ]
    if not rows:
        raise PotresError("No station and component is both simulated and recorded.")
    if unpaired:
        cause = f"records with no simulated station and component are left out: {some_of(unpaired)}"
        report([Note(cause, "left_out")])
    if cut:
        report([warning(f"{cut_cause} ({some_of(cut)}). Check the scenario's time and duration_s")])
    names = [*_KEYS, "measure", "simulated", "recorded", "note"]
    return _scored(pd.DataFrame(rows, columns=names).astype({"note": object}))


def score_peaks(simulated: Any, stations: pd.DataFrame) -> pd.DataFrame:
    """Against the stations' `pga_g` and `pgv_cm_s`, those of the larger horizontal component."""
    table = pd.DataFrame([measures_of(each) for each in simulated if _key(each)[1] != "Z"])
    larger = table.groupby("station")[_PEAKS].max().reset_index()
    ours, theirs = (
        peaks.melt("station", _PEAKS, "measure", name)
        for peaks, name in ((larger, "simulated"), (stations, "recorded"))
    )
    return _scored(ours.merge(theirs).assign(component="larger", note=None))

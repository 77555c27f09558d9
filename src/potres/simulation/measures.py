"""Measures of ground motion, from ObsPy streams of acceleration in m/s²."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy.integrate import cumulative_trapezoid
from scipy.signal import butter, cont2discrete, lfilter, sosfiltfilt

from potres.errors import PotresError
from potres.geodesy import Numbers
from potres.hazard.ground_motion import G_CM_S2
from potres.simulation.trace_checks import as_note_cell, flaws_of
from potres.simulation.waveforms import read_waveforms
from potres.tables.frames import conform
from potres.tables.inputs import Input
from potres.tables.remarks import reporting

G_M_S2 = G_CM_S2 / 100
_DAMPING, _SAMPLES_PER_PERIOD = 0.05, 10
# Integration blows up a record's noise below this.
_DRIFT_HZ = 0.05
PERIODS_S = (0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 1, 2, 3, 5, 10)


def arias_m_s(acceleration: Numbers, step_s: float) -> Numbers:
    """The Arias intensity up to each time, along the last axis."""
    return np.pi / (2 * G_M_S2) * cumulative_trapezoid(acceleration**2, dx=step_s, initial=0)


def _samples(trace: Any) -> tuple[Numbers, float]:
    acceleration, step = trace.data.astype(float), trace.stats.delta
    if len(acceleration) < 20 or not np.isfinite(acceleration).all() or step > 1:
        raise PotresError(f"The trace {trace.id} is too short or too coarse, or has blanks.")
    return acceleration, step


def measures_of(trace: Any) -> dict[str, Any]:
    acceleration, step = _samples(trace)
    padded = np.pad(acceleration, round(1.5 / _DRIFT_HZ / step))
    steady = sosfiltfilt(butter(2, _DRIFT_HZ, "high", fs=1 / step, output="sos"), padded)
    arias = arias_m_s(acceleration, step)
    return {
        "station": trace.stats.station,
        "channel": trace.stats.channel,
        "pga_g": np.abs(acceleration).max() / G_M_S2,
        "pgv_cm_s": 100 * np.abs(cumulative_trapezoid(steady, dx=step)).max(),
        "arias_m_s": arias[-1],
        "duration_s": step * np.ptp(np.searchsorted(arias, [0.05 * arias[-1], 0.95 * arias[-1]])),
    }


def noted_traces(given: Input) -> list[tuple[Any, str | None]]:
    """Each trace, with what is doubtful in it."""
    stream = read_waveforms(given)
    return list(zip(stream, map(as_note_cell, flaws_of(stream)), strict=True))


@reporting
def measure_motion(stream: Input) -> pd.DataFrame:
    """PGA, PGV, Arias intensity and duration of each trace (schema `motion_measures`).

    It assumes whole, unclipped acceleration in m/s² without an offset. A trace that seems to be
    otherwise gets a warning, which also stands in its `note`.

    Args:
        stream: An ObsPy stream, or anything else that `read_waveforms` takes.
    """
    rows = [measures_of(trace) | {"note": note} for trace, note in noted_traces(stream)]
    return conform("motion_measures", rows)


def _peaks(trace: Any, period_s: float) -> dict[str, Any]:
    """An oscillator's peak response, by Nigam and Jennings' method.

    It is exact if the acceleration is linear between samples. A period has ten steps or more.
    """
    omega, (acceleration, step) = 2 * np.pi / period_s, _samples(trace)
    padded = np.pad(acceleration, (1, round(period_s / step)))
    finer = int(np.ceil(_SAMPLES_PER_PERIOD * step / period_s))
    padded = np.interp(np.arange(finer * len(padded)) / finer, np.arange(len(padded)), padded)
    step /= finer
    row = {"station": trace.stats.station, "channel": trace.stats.channel, "period_s": period_s}
    for name, above in (("sa_g", [2 * _DAMPING * omega, omega**2]), ("psa_g", [omega**2])):
        b, a, _ = cont2discrete((above, [1, 2 * _DAMPING * omega, omega**2]), step, "foh")
        row[name] = np.abs(lfilter(b[0], a, padded)).max() / G_M_S2
    return row


@reporting
def response_spectra(stream: Input, periods_s: Sequence[float] = PERIODS_S) -> pd.DataFrame:
    """Response spectra for 5% damping (schema `response_spectra`).

    It assumes what `measure_motion` does.

    Args:
        stream: An ObsPy stream, or anything else that `read_waveforms` takes.
        periods_s: The periods of the oscillators.
    """
    if not all(0.001 <= period <= 100 for period in periods_s):
        raise PotresError("Periods lie between 0.001 and 100 s.")
    traces = noted_traces(stream)
    rows = [_peaks(trace, each) | {"note": note} for trace, note in traces for each in periods_s]
    return conform("response_spectra", rows)

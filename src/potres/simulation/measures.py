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
from potres.tables.frames import conform

G_M_S2 = G_CM_S2 / 100
_DAMPING, _SAMPLES_PER_PERIOD = 0.05, 10
# Integration blows up a record's noise below this.
_DRIFT_HZ = 0.05
PERIODS_S = (0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 1, 2, 3, 5, 10)


def arias_m_s(acceleration: Numbers, step_s: float) -> Numbers:
    """Its growth with time, along the last axis."""
    return np.pi / (2 * G_M_S2) * cumulative_trapezoid(acceleration**2, dx=step_s, initial=0)


def _measures(trace: Any) -> dict[str, Any]:
    acceleration, step = trace.data.astype(float), trace.stats.delta
    if len(acceleration) < 20 or not np.isfinite(acceleration).all() or step > 1:
        raise PotresError(f"The trace {trace.id} is too short or too coarse, or has blanks.")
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


def measure_motion(stream: Any) -> pd.DataFrame:
    """PGA, PGV, Arias intensity and duration of each trace (schema `motion_measures`)."""
    return conform("motion_measures", [_measures(trace) for trace in stream])


def _peaks(trace: Any, period_s: float) -> dict[str, Any]:
    """As by Nigam and Jennings: exact for straight lines between samples, ten steps a period."""
    omega, step = 2 * np.pi / period_s, trace.stats.delta
    padded = np.pad(trace.data.astype(float), (1, round(period_s / step)))
    finer = int(np.ceil(_SAMPLES_PER_PERIOD * step / period_s))
    padded = np.interp(np.arange(finer * len(padded)) / finer, np.arange(len(padded)), padded)
    step /= finer
    row = {"station": trace.stats.station, "channel": trace.stats.channel, "period_s": period_s}
    for name, above in (("sa_g", [2 * _DAMPING * omega, omega**2]), ("psa_g", [omega**2])):
        b, a, _ = cont2discrete((above, [1, 2 * _DAMPING * omega, omega**2]), step, "foh")
        row[name] = np.abs(lfilter(b[0], a, padded)).max() / G_M_S2
    return row


def response_spectra(stream: Any, periods_s: Sequence[float] = PERIODS_S) -> pd.DataFrame:
    """With 5% damping (schema `response_spectra`)."""
    if not all(0.001 <= period <= 100 for period in periods_s):
        raise PotresError("Periods lie between 0.001 and 100 s.")
    return conform(
        "response_spectra", [_peaks(trace, period) for trace in stream for period in periods_s]
    )

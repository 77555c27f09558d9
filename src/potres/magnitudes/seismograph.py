"""Ground amplitude from the trace of a mechanical seismograph, or from a bulletin."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from potres.errors import InputError, did_you_mean
from potres.tables.archives import File

# The Croatian ML is calibrated on displacement, which an instrument with a shorter free period
# than this does not record.
SHORT_PERIOD_S = 3.0
_AMPLITUDES = ["trace_amplitude_mm", "ground_amplitude_um", "peak_to_peak_um"]
_CONSTANTS = (
    ("free_period_s", "free_period_min_s", "free_period_max_s"),
    ("magnification", "magnification_min", "magnification_max"),
    ("damping_ratio", "damping_ratio_min", "damping_ratio_max"),
)


def ground_amplitude_um(
    trace_amplitude_mm: ArrayLike,
    period_s: ArrayLike,
    free_period_s: ArrayLike,
    magnification: ArrayLike,
    damping_ratio: ArrayLike,
) -> NDArray[np.float64]:
    """Ground displacement: the trace amplitude over the magnification at that period."""
    u = np.divide(period_s, free_period_s)
    decrement = np.log(damping_ratio)
    damping = decrement / np.hypot(np.pi, decrement)
    response = 1 / np.hypot(1 - u**2, 2 * damping * u)
    return np.multiply(trace_amplitude_mm, 1000) / (response * magnification)


def _intervals(instrument: pd.Series, path: File) -> list[tuple[float, float, float]]:
    """The central, lowest and highest value of each constant."""
    intervals = []
    for names in _CONSTANTS:
        value, low, high = (float(instrument[name]) for name in names)
        value = (low + high) / 2 if np.isnan(value) else value
        low, high = np.nan_to_num([low, high], nan=value)
        if not low <= value <= high:
            cause = f"{names[0]} needs a value, an interval, or a value within its interval."
            raise InputError(path, cause, int(instrument.name))
        intervals.append((value, low, high))
    return intervals


def _from_trace(reading: pd.Series, intervals: list[tuple[float, float, float]]) -> list[float]:
    trace = reading["trace_amplitude_mm"], reading["period_s"]
    central = ground_amplitude_um(*trace, *(value for value, _, _ in intervals))
    # Near resonance the extreme lies inside the interval of the free period, not at an end.
    steps = zip(intervals, (201, 2, 2), strict=True)
    grid = np.meshgrid(*(np.linspace(low, high, count) for (_, low, high), count in steps))
    possible = np.append(ground_amplitude_um(*trace, *grid), central)
    return [float(central), possible.min(), possible.max()]


def ground_motions(
    readings: pd.DataFrame, instruments: pd.DataFrame, readings_path: File, instruments_path: File
) -> pd.DataFrame:
    """The readings with their ground amplitude and its bounds. The paths are for messages."""
    constants = {
        row["instrument"]: _intervals(row, instruments_path) for _, row in instruments.iterrows()
    }
    amplitudes, short_period = [], []
    for line, reading in readings.iterrows():
        name, has_trace = reading["instrument"], pd.notna(reading["trace_amplitude_mm"])
        if reading[_AMPLITUDES].count() != 1:
            raise InputError(readings_path, f"give exactly one of {', '.join(_AMPLITUDES)}.", line)
        if reading["distance_km"] == 0:
            raise InputError(readings_path, "distance_km must be more than 0.", line)
        if has_trace and name not in constants:
            cause = f"a trace amplitude needs the constants of its instrument ({name})."
            raise InputError(readings_path, cause + did_you_mean(str(name), constants), line)
        if has_trace:
            amplitudes.append(_from_trace(reading, constants[name]))
        else:
            amplitudes.append(
                [np.fmax(reading["ground_amplitude_um"], reading["peak_to_peak_um"] / 2)] * 3
            )
        short_period.append(name in constants and constants[name][0][0] < SHORT_PERIOD_S)
    central, low, high = np.round(amplitudes, 6).reshape(-1, 3).T
    motions = readings.assign(
        ground_amplitude_um=central,
        ground_amplitude_min_um=low,
        ground_amplitude_max_um=high,
        is_short_period=np.array(short_period, bool),
        record=readings["record"].fillna("seismogram"),
        line=readings.index.astype("int64"),
    )
    used = motions[(motions["component"] != "Z") & ~motions["is_short_period"]]
    for line in used.index[used.duplicated(["event_id", "station", "component"])]:
        cause = "a second reading of this event, station and component. Keep the largest swing."
        raise InputError(readings_path, cause, line)
    return motions

"""Ground motion from a trace, against the equation of a damped pendulum."""

import numpy as np
import pandas as pd
import pytest

from potres.errors import InputError
from potres.magnitudes.seismograph import ground_amplitude_um, ground_motions

NAN = np.nan


def ratio_of(damping):
    """The ratio of a free swing to the next, which is half a damped period later."""
    return np.exp(np.pi * damping / np.sqrt(1 - damping**2))


def ground_um(trace_mm, period_s, free_period_s, magnification, damping):
    """From the transfer function s² / (s² + 2hω₀s + ω₀²)."""
    s, own = 2j * np.pi / period_s, 2 * np.pi / free_period_s
    return 1000 * trace_mm / magnification / abs(s**2 / (s**2 + 2 * damping * own * s + own**2))


@pytest.mark.parametrize("period_s", [3.0, 11.0, 17.0])
def test_the_ground_amplitude_is_the_trace_over_the_pendulums_response(period_s):
    found = ground_amplitude_um(4.2, period_s, 11.5, 180, ratio_of(0.43))
    assert found == pytest.approx(ground_um(4.2, period_s, 11.5, 180, 0.43))


def motions(*readings, **constants):
    instrument = {
        "instrument": "W", "free_period_s": 11.5, "free_period_min_s": NAN,
        "free_period_max_s": NAN, "magnification": 180, "magnification_min": NAN,
        "magnification_max": NAN, "damping_ratio": ratio_of(0.3), "damping_ratio_min": NAN,
        "damping_ratio_max": NAN,
    }  # fmt: skip
    usual = {
        "event_id": "1", "station": "S", "component": "NS", "instrument": "W", "period_s": 9.0,
        "distance_km": 700, "trace_amplitude_mm": NAN, "ground_amplitude_um": NAN,
        "peak_to_peak_um": NAN, "record": None,
    }  # fmt: skip
    rows = pd.DataFrame([usual | each for each in readings], index=range(2, len(readings) + 2))
    return ground_motions(rows, pd.DataFrame([instrument | constants]), "readings", "instruments")


AMPLITUDES = ["ground_amplitude_um", "ground_amplitude_min_um", "ground_amplitude_max_um"]
TRACE = {"trace_amplitude_mm": 4.2}


def test_the_bounds_are_the_extremes_over_the_intervals_of_the_constants():
    found = motions(
        TRACE, free_period_s=NAN, free_period_min_s=7, free_period_max_s=14, magnification_min=150,
        magnification_max=200, damping_ratio_min=ratio_of(0.2), damping_ratio_max=ratio_of(0.4),
    )  # fmt: skip
    # At resonance the response is 1 / (2h √(1 - h²)), and that lies within the free periods.
    lowest = 4200 / 200 * 2 * 0.2 * np.sqrt(1 - 0.2**2)
    central, low, high = found[AMPLITUDES].iloc[0]
    assert central == pytest.approx(ground_um(4.2, 9, 10.5, 180, 0.3), abs=6e-7)
    assert low == pytest.approx(lowest, rel=1e-4)
    assert high == pytest.approx(ground_um(4.2, 9, 7, 150, 0.4), abs=6e-7)


def test_a_bulletin_gives_the_amplitude_or_twice_it():
    found = motions(
        {"ground_amplitude_um": 23.0, "instrument": None},
        {"peak_to_peak_um": 31.0, "component": "EW", "record": "bulletin"},
    )
    assert found[AMPLITUDES].to_numpy().tolist() == [[23] * 3, [15.5] * 3]
    assert found["record"].tolist() == ["seismogram", "bulletin"]


@pytest.mark.parametrize(("free_period_s", "is_short"), [(2.9, True), (3.0, False)])
def test_an_instrument_is_short_period_below_3_s(free_period_s, is_short):
    found = motions(TRACE, free_period_s=free_period_s, free_period_min_s=1, free_period_max_s=5)
    assert found["is_short_period"].item() == is_short


def test_only_readings_that_give_a_magnitude_must_not_be_repeated():
    assert len(motions(*[TRACE | {"component": "Z"}] * 2)) == 2
    assert len(motions(TRACE, TRACE, free_period_s=1.4)) == 2
    with pytest.raises(InputError, match="line 3: a second reading"):
        motions(TRACE, TRACE)


@pytest.mark.parametrize(
    ("reading", "constants", "cause"),
    [
        ({}, {}, "exactly one of"),
        (TRACE | {"peak_to_peak_um": 3.0}, {}, "exactly one of"),
        (TRACE | {"distance_km": 0}, {}, "more than 0"),
        (TRACE | {"instrument": "X"}, {}, "needs the constants"),
        (TRACE, {"magnification_min": 181}, "a value within its interval"),
        (TRACE, {"magnification_max": 179}, "a value within its interval"),
    ],
)
def test_a_reading_that_cannot_give_an_amplitude_is_refused(reading, constants, cause):
    with pytest.raises(InputError, match=cause):
        motions(reading, **constants)

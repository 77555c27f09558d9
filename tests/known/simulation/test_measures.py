import numpy as np
import pytest
from scipy.signal import lsim
from scipy.special import erfinv
from synthetic_simulation import TIMES, packet, trace

from potres.errors import PotresError
from potres.simulation.measures import arias_m_s, measure_motion, measures_of, response_spectra


def test_the_measures_of_a_wave_packet_in_closed_form():
    row = measure_motion(trace(-1.7 * packet(TIMES, 3))).iloc[0]
    assert (row.station, row.channel) == ("A", "HNE")
    assert row.pga_g == pytest.approx(1.7 / 9.81, rel=1e-4)
    assert row.pgv_cm_s == pytest.approx(170 / (6 * np.pi), rel=0.006)
    assert row.arias_m_s == pytest.approx(np.pi / (2 * 9.81) * 1.7**2 * np.sqrt(np.pi), rel=1e-4)
    # Nine tenths of a bell.
    assert row.duration_s == pytest.approx(2 * 2 * erfinv(0.9), abs=0.05)


def test_a_steady_acceleration_gains_its_arias_intensity_evenly():
    expected = np.pi / (2 * 9.81) * 9 * np.array([0, 0.5, 1, 1.5])
    assert arias_m_s(np.full(4, 3.0), 0.5) == pytest.approx(expected)
    found = measures_of(trace(np.full(22, 3.0), delta=0.5))
    assert found["arias_m_s"] == pytest.approx(np.pi / (2 * 9.81) * 9 * 10.5)
    assert measures_of(trace(np.full(1002, 3.0)))["duration_s"] == pytest.approx(9, abs=0.011)


@pytest.mark.parametrize("hz", [0.035, 0.08])
def test_the_velocity_is_filtered_twice_at_0_05_hz_by_two_poles(hz):
    shaking = packet(np.arange(0, 3000, 0.25), hz, 1500, 300)
    expected = 100 / (2 * np.pi * hz) / (1 + (0.05 / hz) ** 4)
    assert measures_of(trace(shaking, delta=0.25))["pgv_cm_s"] == pytest.approx(expected, rel=0.005)


def test_quiet_time_around_a_record_does_not_change_its_velocity():
    pulse = np.sin(np.linspace(0, np.pi, 40))
    short, long = (measures_of(trace(np.pad(pulse, n), delta=0.05)) for n in (0, 4000))
    assert short["pgv_cm_s"] == pytest.approx(long["pgv_cm_s"], rel=0.002)


def test_a_trace_needs_20_finite_samples_at_most_a_second_apart():
    assert measures_of(trace(np.full(20, 0.981), delta=1))["pga_g"] == pytest.approx(0.1)
    for data, delta in ((np.ones(19), 0.01), (np.ones(20), 1.1), ([np.nan] + [1] * 30, 0.01)):
        with pytest.raises(PotresError, match="too short or too coarse"):
            measures_of(trace(data, delta=delta))


@pytest.mark.filterwarnings("ignore::potres.PotresWarning")
@pytest.mark.parametrize(("period", "steps"), [(0.021, 5), (0.048, 3), (0.3, 1), (2.3, 1)])
def test_the_spectra_are_the_peaks_of_scipys_oscillator(period, steps):
    """It has ten steps or more to a period, and swings on after the record has ended."""
    record, omega = np.random.default_rng(3).normal(0.5, size=30), 2 * np.pi / period
    times = np.arange(0, 0.31 + period, 0.01 / steps)
    ground = np.interp(times, 0.01 * np.arange(32), [0, *record, 0])
    spring = np.array([-(omega**2), -2 * 0.05 * omega])
    swing = lsim(([[0, 1], spring], [[0], [-1]], np.eye(2), [[0], [0]]), ground, times)[1]
    row = response_spectra(trace(record), [period]).iloc[0]
    expected = abs(swing @ spring).max(), omega**2 * abs(swing[:, 0]).max()
    assert (9.81 * row.sa_g, 9.81 * row.psa_g) == pytest.approx(expected, rel=1e-4)


def test_the_usual_periods_and_the_range_of_others():
    record = trace(packet(TIMES[:500], 3, 2.5, 0.4))
    found = response_spectra(record)["period_s"].tolist()
    assert found == [0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 1, 2, 3, 5, 10]
    # A stiff oscillator moves with the ground.
    assert response_spectra(record, [0.001, 100]).sa_g[0] == pytest.approx(1 / 9.81, rel=0.005)
    for period in (0.0009, 100.5):
        with pytest.raises(PotresError, match="Periods lie between"):
            response_spectra(record, [1, period])

import numpy as np
import pytest
from scipy.signal import butter, freqs
from synthetic_simulation import packet

from potres.simulation.bands import differentiated, low_pass, merged

TIMES = np.arange(0, 30, 0.02)


def test_the_low_pass_is_scipys_butterworth_filter_applied_twice():
    f = np.array([0.1, 0.55, 0.7, 0.9, 3])
    assert low_pass(f, 0.7) == pytest.approx(abs(freqs(*butter(4, 0.7, analog=True), f)[1]) ** 2)


def test_each_band_gives_only_its_own_frequencies():
    slow, fast = packet(TIMES, 0.3), packet(TIMES, 9)
    # The derivative of the fast packet.
    late, omega = TIMES - 15, 18 * np.pi
    shaking = -late / 4 * fast - omega * np.sin(omega * late) * np.exp(-(late**2) / 8)
    found = merged(np.array([3 * slow + 5 * fast]), np.array([2 * shaking + 7 * slow]), 0.02, 2)
    np.testing.assert_allclose(found[0], 3 * slow + 2 * fast, atol=1e-4)


def test_a_motion_merged_with_its_own_acceleration_is_unchanged():
    velocity = np.exp(-((TIMES - 12) ** 2))
    found = merged(velocity, -2 * (TIMES - 12) * velocity, 0.02, 0.2)
    np.testing.assert_allclose(found, velocity, atol=1e-6)


def test_the_end_of_a_motion_does_not_wrap_round_to_its_start():
    assert abs(merged(1.0 * (TIMES > 25), 0 * TIMES, 0.02, 0.5)[:100]).max() < 1e-6


def test_the_derivative_is_exact_at_10_hz_and_where_the_ends_differ():
    """Each cosine is level half a sample beyond both ends."""
    omega, times = np.pi / 30 * np.array([[[3], [601]]]), TIMES + 0.01
    found = differentiated(np.cos(omega * times), 0.02)
    np.testing.assert_allclose(found, -omega * np.sin(omega * times), atol=1e-8)

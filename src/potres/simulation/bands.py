"""Joining the low and the high frequencies."""

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft, rfftfreq

from potres.geodesy import Numbers


def low_pass(frequencies: Numbers, corner_hz: float) -> Numbers:
    """A fourth-order Butterworth filter run both ways. Its matched high pass is 1 less this."""
    return 1 / (1 + (frequencies / corner_hz) ** 8)


def merged(
    low_velocity: Numbers, high_acceleration: Numbers, step_s: float, corner_hz: float
) -> Numbers:
    """Broadband velocity: the first motion below the corner, and the second above it."""
    count = low_velocity.shape[-1]
    size = next_fast_len(2 * count)
    f = rfftfreq(size, step_s)
    low = low_pass(f, corner_hz)
    high = rfft(high_acceleration, size) / (2j * np.pi * np.maximum(f, 1e-9))
    return irfft(low * rfft(low_velocity, size) + (1 - low) * high, size)[..., :count]


def differentiated(velocity: Numbers, step_s: float) -> Numbers:
    """The derivative in time, by the spectrum: differences would lose a quarter of it at 10 Hz.

    The motion is followed by its mirror image, so that its two ends meet without a jump.
    """
    both = np.concatenate([velocity, velocity[..., ::-1]], axis=-1)
    slope = irfft(rfft(both) * 2j * np.pi * rfftfreq(both.shape[-1], step_s))
    return slope[..., : velocity.shape[-1]]

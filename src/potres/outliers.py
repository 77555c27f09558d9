"""Telling gross errors from scatter, in a way that the errors themselves cannot sway."""

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64]
# Normally distributed errors exceed this about once in two million points.
_SIGMAS = 5
_MAD_TO_SIGMA = 1.4826
_MOST_PAIRED = 600
# With fewer points the scatter is not known well enough to judge one of them.
_LEAST_POINTS = 8


def median_line(x: Numbers, y: Numbers) -> tuple[float, float]:
    """The slope and intercept by Siegel's repeated medians, which resist up to 50% of outliers."""
    from scipy.stats import siegelslopes

    some = np.unique(np.linspace(0, len(x) - 1, _MOST_PAIRED).astype(int))
    slope = float(siegelslopes(y[some], x[some]).slope) if np.ptp(x[some]) else 0.0
    return slope, float(np.median(y - slope * x))


def gross_errors(residuals: Numbers, least: float) -> NDArray[np.bool_]:
    """Which residuals lie farther from their median than five robust sigmas and `least`."""
    if len(residuals) < _LEAST_POINTS:
        return np.zeros(len(residuals), bool)
    distance = np.abs(residuals - np.median(residuals))
    return distance > max(least, _SIGMAS * _MAD_TO_SIGMA * float(np.median(distance)))

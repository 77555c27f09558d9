"""Aftershock windows: for each magnitude, a radius in km and a duration in days."""

from collections.abc import Callable

import numpy as np

from potres.geodesy import Numbers

Window = Callable[[Numbers], tuple[Numbers, Numbers]]


def herak2009(ml: Numbers) -> tuple[Numbers, Numbers]:
    """Herak et al. (2009), Table 2, which is log-linear, with at least 10 km and 10 days."""
    share = (ml - 3) / 4
    return np.maximum(10 * 7.5**share, 10), np.maximum(15 * (730 / 15) ** share, 10)


def gardner_knopoff(m: Numbers) -> tuple[Numbers, Numbers]:
    log_days = np.where(m < 6.5, 0.5409 * m - 0.547, 0.032 * m + 2.7389)
    return 10 ** (0.1238 * m + 0.983), 10**log_days


def gruenthal(m: Numbers) -> tuple[Numbers, Numbers]:
    m = np.maximum(m, 0)  # The roots fail just below zero.
    days = np.where(m < 6.5, np.exp(-3.95 + np.sqrt(0.62 + 17.32 * m)), 10 ** (2.8 + 0.024 * m))
    return np.exp(1.77 + np.sqrt(0.037 + 1.02 * m)), days


def uhrhammer(m: Numbers) -> tuple[Numbers, Numbers]:
    return np.exp(-1.024 + 0.804 * m), np.exp(-2.87 + 1.235 * m)


# With each, the length of the foreshock window as a share of the aftershock window.
WINDOWS: dict[str, tuple[Window, float]] = {
    "herak2009": (herak2009, 0.2),
    "gardner-knopoff": (gardner_knopoff, 1.0),
    "gruenthal": (gruenthal, 1.0),
    "grunthal": (gruenthal, 1.0),
    "uhrhammer": (uhrhammer, 1.0),
}

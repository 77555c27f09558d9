"""Estimators on complete events. Each gives b, its error, log10 of the rate, and its error."""

from dataclasses import dataclass

import numpy as np
from scipy.integrate import trapezoid
from scipy.optimize import brentq

from potres.geodesy import Numbers
from potres.seismicity import kernels
from potres.seismicity.kernels import LN10
from potres.seismicity.rounding import ROUNDING, TENTH

# Van der Elst (2021): smaller rises are lost in the coda of the event before.
_LEAST_RISE = 0.1
_TIED_ORDERS = 20
_USUAL_MAGNITUDE_SIGMA = 0.2


@dataclass(frozen=True)
class Bins:
    """Each bin's lower edge, its complete events, and the years that they were counted in.

    `weights` correct each count for the errors and the rounding of the magnitudes.
    """

    steps: Numbers
    counts: Numbers
    periods: Numbers
    width: float
    weights: Numbers | float = 1.0


def weichert(bins: Bins, reference: float) -> Numbers:
    # The weights are applied to the periods, since the errors must come from the real counts.
    return kernels.weichert(bins.steps, bins.counts, bins.periods / bins.weights, reference)


def with_rate(bins: Bins, b: float, b_sigma: float, reference: float) -> Numbers:
    """The rate that goes with a b-value: the events over the time that each magnitude was seen."""
    excess, total = bins.steps - bins.steps[0], bins.counts.sum()
    shares = 10 ** (-b * excess)
    seen = shares * bins.periods / bins.weights
    lever = (
        reference - bins.steps[0] - (seen @ excess / seen.sum() - shares @ excess / shares.sum())
    )
    log_rate = np.log10(total * shares.sum() / seen.sum()) - b * (reference - bins.steps[0])
    return np.array([b, b_sigma, log_rate, np.hypot(1 / (LN10 * np.sqrt(total)), lever * b_sigma)])


def _shi_bolt(b: float, excess: Numbers, counts: Numbers) -> float:
    total = counts.sum()
    variance = counts @ (excess - np.average(excess, weights=counts)) ** 2 / (total * (total - 1))
    return LN10 * b**2 * np.sqrt(variance)


def _from_mean(excess: float, width: float) -> float:
    """b from the mean excess over the lower edge, with events at the middles of their bins."""
    if width <= TENTH + ROUNDING:
        return 1 / (LN10 * excess)
    # Utsu's half bin would be 10% off for half units. This is exact (Tinti and Mulargia 1987).
    return np.log1p(width / max(excess - width / 2, ROUNDING)) / (LN10 * width)


def aki_utsu(bins: Bins, reference: float) -> Numbers:
    """Aki and Utsu's b with Shi and Bolt's error, in the smallest magnitude's period."""
    excess = bins.steps - bins.steps[0] + bins.width / 2
    b = _from_mean(np.average(excess, weights=bins.counts * bins.weights), bins.width)
    return with_rate(bins, b, _shi_bolt(b, excess, bins.counts), reference)


def kijko_smit(bins: Bins, excess: Numbers, reference: float) -> Numbers:
    """`excess` is each event's bin above the magnitude that is complete at its time."""
    b = _from_mean(excess.mean() + bins.width / 2, bins.width)
    return with_rate(bins, b, b / np.sqrt(len(excess)), reference)


def _orders(years: Numbers, magnitudes: Numbers) -> Numbers:
    """The magnitudes in time order; in many such orders, at random, if some times are tied."""
    if np.all(np.diff(years) > 0):
        return magnitudes[None]
    lots = np.random.default_rng(0).random((_TIED_ORDERS, len(years)))
    return np.stack([magnitudes[np.lexsort((lot, years))] for lot in lots])


def b_positive(bins: Bins, years: Numbers, magnitudes: Numbers, reference: float) -> Numbers:
    """From the rises between binned magnitudes in time order, which missed events hardly bias."""
    least = max(_LEAST_RISE, bins.width)
    rises = np.diff(_orders(years, magnitudes))
    excess = rises[rises >= least - ROUNDING] - least
    if len(excess) < 2 * len(rises) or excess.mean() < ROUNDING:
        return np.full(4, np.nan)
    b = np.log1p(bins.width / excess.mean()) / (LN10 * bins.width)
    sigma = _shi_bolt(b, excess, np.full(len(excess), 1 / len(rises)))
    return with_rate(bins, b, sigma, reference)


def maximum_magnitude(
    largest: float, sigma: float, low: float, b: float, count: float
) -> tuple[float, float]:
    """Kijko and Sellevoll's estimate and its error, for `count` events from `low` up.

    NaN if the largest event is no smaller than one would expect without any maximum.
    """

    def excess(maximum: float) -> float:
        sizes = np.linspace(low, maximum, 2000)
        below = -np.expm1(-b * LN10 * (sizes - low))
        return largest + trapezoid((below / below[-1]) ** count, sizes) - maximum

    if largest <= low or excess(largest + 2) > 0:
        return np.nan, np.nan
    maximum = brentq(excess, largest, largest + 2)
    return maximum, np.hypot(sigma or _USUAL_MAGNITUDE_SIGMA, maximum - largest)

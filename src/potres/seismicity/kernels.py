"""The compiled estimators that both a single area and every node of a map use."""

import math

import numpy as np
from numba import njit

from potres.geodesy import Numbers
from potres.seismicity.rounding import ROUNDING

LN10 = math.log(10)
# In standard errors. With 0, as in Herak et al. (2009), the highest cumulative rate is mostly a
# chance peak among the last few events.
GUARD = 2.0


@njit(cache=True, nogil=True)
def cumulative_rates(years: Numbers, end: float, magnitude: float) -> Numbers:
    """Herak et al. (2009), eq. 1, at each event's time, until fewer than 30 / Mc events follow."""
    count = min(len(years) - math.ceil(30 / max(magnitude, 1.0)), int(np.searchsorted(years, end)))
    rates = np.empty(max(count, 0))
    for event in range(count):
        rates[event] = (len(years) - 1 - event) / (end - years[event])
    return rates


@njit(cache=True, nogil=True)
def rate_levels(rates: Numbers, event_count: int, guard: float) -> tuple[float, float, float]:
    """A0, A1 and A2 of Herak et al. (2009): A1 is the peak, A2 the later low, A0 their mean.

    The peak is sought among the rates less `guard` standard errors, and the low among those plus.
    """
    margins = guard * rates / np.sqrt(event_count - 1 - np.arange(len(rates)))
    peak = np.argmax(rates - margins)
    trough = peak + np.argmin((rates + margins)[peak:])
    return (rates[peak] + rates[trough]) / 2, rates[peak], rates[trough]


@njit(cache=True, nogil=True)
def cumulative_rate_years(
    years: Numbers, sizes: Numbers, end: float, steps: Numbers, guard: float
) -> Numbers:
    """For each magnitude step, when the rate first reaches A0; NaN if the events are too few."""
    starts = np.full(len(steps), np.nan)
    for step, magnitude in enumerate(steps):
        above = sizes >= magnitude - ROUNDING
        years, sizes = years[above], sizes[above]
        rates = cumulative_rates(years, end, magnitude)
        if len(rates) == 0:
            break
        starts[step] = years[np.argmax(rates >= rate_levels(rates, len(years), guard)[0])]
    return starts


@njit(cache=True, nogil=True)
def staircase(estimated: Numbers, given: Numbers) -> Numbers:
    """A given year fills a blank; and what is complete for a magnitude is so for larger ones."""
    starts, earliest = estimated.copy(), np.nan
    for step, year in enumerate(estimated):
        starts[step] = earliest = np.fmin(earliest, given[step] if np.isnan(year) else year)
    return starts


@njit(cache=True, nogil=True)
def complete_counts(years: Numbers, sizes: Numbers, steps: Numbers, starts: Numbers) -> Numbers:
    """The events of each bin since its start. The last bin takes those above it."""
    counts = np.zeros(len(steps))
    for event, size in enumerate(sizes):
        step = np.searchsorted(steps, size + ROUNDING) - 1
        if step >= 0 and years[event] >= starts[step]:
            counts[step] += 1
    return counts


@njit(cache=True, nogil=True)
def weichert(steps: Numbers, counts: Numbers, periods: Numbers, reference: float) -> Numbers:
    """b, its error, and the logarithm of the yearly rate from `reference` up, with its error."""
    excess, total = steps - steps[0], counts.sum()
    observed = (counts * excess).sum() / total
    low, high = -10.0, 30.0
    for _ in range(45):
        beta = (low + high) / 2
        weights = periods * np.exp(-beta * excess)
        mean = (weights * excess).sum() / weights.sum()
        low, high = (beta, high) if mean > observed else (low, beta)
    variance = weights.sum() / (total * (weights * (excess - mean) ** 2).sum())
    shares = np.exp(-beta * excess)
    log_rate = math.log(total * shares.sum() / weights.sum()) - beta * (reference - steps[0])
    # With unequal periods, or another reference, the error of b is also one of the rate.
    lever = mean - (shares * excess).sum() / shares.sum() - (reference - steps[0])
    log_sigma = math.sqrt(1 / total + lever**2 * variance)
    return np.array([beta, math.sqrt(variance), log_rate, log_sigma]) / LN10


@njit(cache=True, nogil=True)
def misfit(counts: Numbers, expected: Numbers) -> float:
    """Kolmogorov's distance between the counts and those expected, in any unit."""
    return np.abs(np.cumsum(counts / counts.sum() - expected / expected.sum())).max()


@njit(cache=True, nogil=True)
def is_misfit(distance: float, count: float) -> bool:
    """Whether the distance is over 6%, and so large that chance gives it under once in 1,000."""
    return distance > max(1.6 / math.sqrt(count), 0.06)

"""Since when each magnitude is safely complete, judged together with the rate and the b-value.

Each class of magnitude is complete from some time, and before it reports a share of its events
that may jump or fade. A larger class is complete at least as long. Weichert's likelihood is summed
over all such histories, exactly, by treating the classes' starts as a Markov chain.
"""

import itertools

import numpy as np
import pandas as pd
from scipy.interpolate import CubicSpline
from scipy.special import logsumexp, softmax

from potres.calendars import Integers
from potres.geodesy import Numbers
from potres.seismicity.events import Events, true_share
from potres.seismicity.exposure import Exposure, exposure_of
from potres.seismicity.rounding import ROUNDING, TENTH

# An estimated period loses this share at its start, where a fading record may still linger.
MARGIN = 0.15
_LEAST_EVENTS = 10
_CLASS_WIDTH = 0.3
_TIME_BINS = 40
_GRID = 15
# A class's likelihood is computed at so many rates. `_SPLINE` gives their weights in between.
_KNOTS = 10
_SPLINE = CubicSpline(np.linspace(0, 1, _KNOTS), np.eye(_KNOTS))
_LN10 = np.log(10)
# The chances that a class starts with the one below it, and that the lowest is never complete.
_SAME_START, _NEVER_COMPLETE = 0.5, 0.15
# The share of events that is reported just before a class is complete, and long before; and the
# time in which it fades from one to the other, relative to how long ago the class became complete.
_JUMPS, _FLOORS = (1.0, 0.7, 0.35), (0.002, 0.04, 0.1, 0.25)
_FADES = (0.01, 0.04, 0.1, 0.25, 0.6, 1.5)


def _straight(age: Numbers) -> Numbers:
    return np.maximum(1 - age / 2, 0)


def _falling(age: Numbers) -> Numbers:
    return np.exp(-age)


def _histories(bins: Numbers) -> Numbers:
    """By start (each edge of the bins), shape and bin: the share of events that is reported."""
    before = bins[:, None] - (bins[1:] + bins[:-1]) / 2
    # The longer ago a class became complete, the more slowly its reporting improved.
    age = (bins[-1] - bins + 0.05 * np.ptp(bins))[:, None]
    shapes = [
        floor + (jump - floor) * curve(np.maximum(before, 0) / (fade * age))
        for (jump, curve), floor, fade in itertools.product(
            [(1.0, _straight), *((jump, _falling) for jump in _JUMPS)], _FLOORS, _FADES
        )
    ]
    return np.where(before[:, None] < 0, 1, np.stack(shapes, axis=1))


def _time_bins(years: Numbers, end: float) -> Numbers:
    """Edges of bins in time. Each holds an equal sum of its shares of the time and the events."""
    shares = np.linspace(0, 1, 400)
    times = years[0] + shares * (end - years[0])
    progress = shares + np.searchsorted(years, times) / len(years)
    return np.interp(np.linspace(0, progress[-1], _TIME_BINS + 1), progress, times)


def _class_likelihood(
    counts: Numbers, log_histories: Numbers, seen_years: Numbers, log_rates: Numbers
) -> Numbers:
    """By rate and start, the log-likelihood of a class, summed over the shapes.

    `seen_years` are the years of complete reporting that each history is worth.
    """
    shape = log_histories @ counts
    knots = np.linspace(log_rates.min(), log_rates.max(), _KNOTS)
    terms = (shape - shape.max()) - np.exp(knots)[:, None, None] * seen_years
    # SciPy's logsumexp takes several times as long here.
    top = terms.max(axis=2)
    values = (
        top + np.log(np.exp(terms - top[..., None]).sum(axis=2)) + counts.sum() * knots[:, None]
    )
    return _SPLINE((log_rates - knots[0]) / np.ptp(knots)) @ values


def _chain(likelihoods: list[Numbers], first: Numbers) -> list[Numbers]:
    """For each class, the log-probability of the classes so far, by rate and that class's start."""
    count = len(first)
    # The next larger class starts at the same time, or at any earlier one with equal chances.
    # The last start, at the end of the record, stands for a class that is never complete.
    moves = (
        np.tril(np.ones((count, count)), -1)
        * (1 - _SAME_START)
        / np.maximum(np.arange(count), 1)[:, None]
    )
    moves += np.diag([1, *[_SAME_START] * (count - 1)])
    states = [likelihoods[0] + np.log(first)]
    for likelihood in likelihoods[1:]:
        top = states[-1].max(axis=-1, keepdims=True)
        states.append(np.log(np.exp(states[-1] - top) @ moves + 1e-300) + top + likelihood)
    return states


def safe_starts(
    events: Events, exposure: Exposure, low: float, high: float, width: float, *, is_low_known: bool
) -> pd.Series:
    """By magnitude, the year from which reporting is complete with a chance of 84%.

    `high` is the maximum magnitude. Low classes that are never complete are left out.
    """
    step = width * max(1, round(_CLASS_WIDTH / width))
    kept = (events.magnitude >= low - ROUNDING) & (events.year <= exposure.end)
    years, sizes, sigmas = events.year[kept], events.magnitude[kept], events.sigma[kept]
    edges = np.append(
        np.arange(low, max(high - step / 2, sizes.max() + ROUNDING), step),
        max(high, sizes.max() + width),
    )
    classes = np.searchsorted(edges, sizes + ROUNDING) - 1
    bins = _time_bins(years, exposure.end)
    histories = _histories(bins)
    log_histories, seen_years = np.log(histories), histories @ exposure.within(bins[:-1], bins[1:])
    counts = [np.histogram(years[classes == n], bins)[0] for n in range(len(edges) - 1)]
    never = 1e-9 if is_low_known else _NEVER_COMPLETE
    first = np.append(np.full(_TIME_BINS, (1 - never) / _TIME_BINS), never)

    recent = max(10, len(years) // 3)
    mean = np.array([1.0, np.log10(recent / float(exposure.within(years[-recent], exposure.end)))])
    axes = np.diag([0.25, 0.2])
    # A grid of b and the log rate is refined: each has the mean and covariance found on the last.
    for _ in range(3):
        unit = np.stack(np.meshgrid(*[np.linspace(-4, 4, _GRID)] * 2), -1).reshape(-1, 2)
        grid = mean + unit @ axes.T
        grid = grid[(grid[:, 0] > 0.2) & (grid[:, 0] < 3)]
        beta = grid[:, :1] * _LN10
        above = np.exp(-beta * (edges - low))
        log_rates = grid[:, 1:] * _LN10 + np.log(-np.diff(above) / (1 - above[:, -1:]))
        likelihoods = []
        for n, count in enumerate(counts):
            own = sigmas[np.argsort(np.abs(classes - n), kind="stable")[: max(10, count.sum())]]
            seen = log_rates[:, n] - np.log(true_share(mean[0] * _LN10, own).mean())
            likelihoods.append(_class_likelihood(count, log_histories, seen_years, seen))
        score = logsumexp(_chain(likelihoods, first)[-1], axis=1)
        share = softmax(score)
        mean = share @ grid
        covariance = (share * (grid - mean).T) @ (grid - mean)
        axes = np.linalg.cholesky(covariance + axes @ axes.T * (4 / _GRID) ** 2)
    best = [each[np.argmax(score)] for each in likelihoods]
    latest = _latest_starts(best, first)
    return pd.Series(bins[latest], edges[:-1].round(6))[latest < _TIME_BINS]


def _latest_starts(likelihoods: list[Numbers], first: Numbers) -> Integers:
    chances = np.cumsum(softmax(_chain(likelihoods, first), axis=1), axis=1)
    return np.minimum.accumulate(np.argmax(chances >= 0.84, axis=1))


def default_maximum(largest: float) -> float:
    return min(10, round(float(largest) + 0.5, 1))


def with_margin(starts: pd.Series, exposure: Exposure, margin: float = MARGIN) -> pd.Series:
    return starts + margin * (exposure.end - starts)


def estimated_starts(
    events: Events, width: float, low: float, maximum: float, is_low_known: bool
) -> tuple[pd.Series, Exposure]:
    """The safe starts before `with_margin` shortens their periods, and the time recorded."""
    years = events.year[events.magnitude >= low - ROUNDING]
    exposure = exposure_of(years, events.end_year)
    if len(years) < _LEAST_EVENTS or exposure.end <= years[0]:
        return pd.Series(dtype=float), exposure
    width = max(width, TENTH)
    return safe_starts(events, exposure, low, maximum, width, is_low_known=is_low_known), exposure

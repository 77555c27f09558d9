"""The chance that an earthquake in a ring exceeds a level of motion."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from numba import njit
from scipy.special import ndtr

from potres.geodesy import Numbers
from potres.hazard.equations.description import Equation, Rupture, Site
from potres.hazard.equations.regions import Branches

# Chances are interpolated in a table, to within 0.004%. Beyond 12 sigmas they are under 1e-32.
_STEPS, _MOST_SIGMAS = 1 << 14, 12.0
# Ruptures that have the same sigma are binned by their mean, in steps of this size in the natural
# logarithm. The error is under 0.01% within 3 sigmas.
_LUMP_STEP = 0.005


def chance_beyond(epsilon: Numbers, truncation: float) -> Numbers:
    """Of a motion that lies more than `epsilon` sigmas above the median."""
    tail = ndtr(-truncation)
    return np.clip((ndtr(-epsilon) - tail) / (1 - 2 * tail), 0, 1)


def ruptures_shape(ruptures: Rupture) -> tuple[int, ...]:
    return np.broadcast_shapes(np.shape(ruptures.magnitude), np.shape(ruptures.distance_km))


def motions_of(
    equation: Equation, ruptures: Rupture, site: Site, period_s: float
) -> tuple[Numbers, Numbers]:
    """The means and the sigmas of the ruptures, in a row."""
    shape, (mean, sigma) = ruptures_shape(ruptures), equation.predict(ruptures, site, period_s)
    return np.broadcast_to(mean, shape).flatten(), np.broadcast_to(sigma, shape).flatten()


@cache
def _chances(truncation: float) -> Numbers:
    return chance_beyond(np.linspace(-truncation, truncation, _STEPS + 1), truncation)


@njit(cache=True, nogil=True, fastmath=True)
def _add_chances(
    means: Numbers, sigmas: Numbers, levels: Numbers, table: Numbers, limit: float, out: Numbers
) -> None:
    """`table` has the weighted chances from `limit` sigmas below the mean to as many above."""
    for cell in range(len(means)):
        scale = _STEPS / (2 * limit * sigmas[cell])
        for level in range(len(levels)):
            position = (levels[level] - means[cell]) * scale + _STEPS / 2
            if position >= _STEPS:
                break
            if position <= 0:
                out[cell, level] += table[0]
            else:
                step = int(position)
                share = position - step
                out[cell, level] += table[step] + share * (table[step + 1] - table[step])


@njit(cache=True, nogil=True, fastmath=True)
def _lumped(positions: Numbers, earthquakes: Numbers, count: int) -> Numbers:
    """Each row of earthquakes is shared between the two whole numbers about its position."""
    total = np.zeros((count, earthquakes.shape[1]))
    for cell, position in enumerate(positions):
        lump = int(position)
        for column in range(earthquakes.shape[1]):
            upper = (position - lump) * earthquakes[cell, column]
            total[lump, column] += earthquakes[cell, column] - upper
            total[lump + 1, column] += upper
    return total


@dataclass(frozen=True)
class Exceedance:
    """The levels and periods of a run, and where its scatter is cut."""

    levels_g: Numbers
    periods_s: Numbers
    truncation: float

    def _add(self, weight: float, means: Numbers, sigmas: Numbers, total: Numbers) -> Numbers:
        # An integer would make Numba compile the kernel a second time.
        limit = float(min(self.truncation, _MOST_SIGMAS))
        _add_chances(means, sigmas, np.log(self.levels_g), weight * _chances(limit), limit, total)
        return total

    def _zeros(self, count: int) -> Numbers:
        return np.zeros((count, len(self.levels_g)))

    def chances(
        self, branches: Branches, ruptures: Rupture, site: Site, period_s: float
    ) -> Numbers:
        """The weighted sum of the branches' chances, by rupture and level."""
        total = self._zeros(math.prod(ruptures_shape(ruptures)))
        for weight, equation in branches:
            self._add(weight, *motions_of(equation, ruptures, site, period_s), total)
        return total

    def rates(
        self,
        branches: Branches,
        ruptures: Rupture,
        site: Site,
        period_s: float,
        earthquakes: Numbers,
    ) -> Numbers:
        """By level, the exceedances of each column of `earthquakes`, whose rows are ruptures."""
        rates, chances = self._zeros(earthquakes.shape[1]), None
        for weight, equation in branches:
            means, sigmas = motions_of(equation, ruptures, site, period_s)
            first = math.floor(means.min() / _LUMP_STEP)
            count = int(means.max() / _LUMP_STEP - first) + 2
            if count < len(means) / 3 and sigmas.min() == sigmas.max():
                lumps = _lumped(means / _LUMP_STEP - first, earthquakes, count)
                means = (first + np.arange(count)) * _LUMP_STEP
                rates += lumps.T @ self._add(weight, means, sigmas, self._zeros(count))
            else:
                chances = self._zeros(len(means)) if chances is None else chances
                self._add(weight, means, sigmas, chances)
        return rates if chances is None else rates + earthquakes.T @ chances

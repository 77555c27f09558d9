"""Quantiles of the curves over a logic tree.

A path through the tree takes one branch of the sources, and one equation for each region.
"""

import math
from collections.abc import Sequence

import numpy as np

from potres.calendars import Integers
from potres.geodesy import Numbers
from potres.hazard.equations.regions import GroundMotion
from potres.hazard.parts import Part

QUANTILES = {"p05": 0.05, "p16": 0.16, "p50": 0.5, "p84": 0.84, "p95": 0.95}
# A tree with more paths is sampled. The sample has this size, and is the same in every run.
_MOST_PATHS = 4096


def _even_draws(count: int) -> Numbers:
    """`count` rows of a low-discrepancy sequence from 0 to 1, by the generalised golden ratio.

    SciPy's samplers would do too, but take a second to import.
    """
    ratio = 2.0
    for _ in range(40):
        ratio = (1 + ratio) ** (1 / (count + 1))
    steps: Numbers = np.power(ratio, -np.arange(1.0, count + 1))
    return (0.5 + steps[:, None] * np.arange(_MOST_PATHS)) % 1


def _paths(weights: Sequence[Numbers]) -> tuple[Integers, Numbers]:
    """For each set of branches, the one that each path takes; and the paths' weights."""
    if math.prod(map(len, weights)) <= _MOST_PATHS:
        taken = np.indices(list(map(len, weights))).reshape(len(weights), -1)
        return taken, np.prod([each[row] for each, row in zip(weights, taken, strict=True)], axis=0)
    draws = _even_draws(len(weights))
    rows = [
        np.searchsorted(each.cumsum() / each.sum(), row)
        for each, row in zip(weights, draws, strict=True)
    ]
    return np.array(rows), np.ones(_MOST_PATHS)


def weighted_quantiles(values: Numbers, weights: Numbers) -> Numbers:
    """Along the last axis: the least value that has each share of the weight at or below it."""
    order = np.argsort(values, axis=-1)
    below = weights[order].cumsum(axis=-1) / weights.sum()
    places = [np.sum(below < share - 1e-9, axis=-1) for share in QUANTILES.values()]
    chosen = np.take_along_axis(order, np.stack(places, axis=-1), axis=-1)
    return np.moveaxis(np.take_along_axis(values, chosen, axis=-1), -1, 0)


def quantile_rates(
    parts: Sequence[Part], by_branch: Sequence[Numbers], weights: Numbers, motion: GroundMotion
) -> Numbers:
    """By quantile, period and level, from one site's rows of `Curves.by_branch`."""
    regions: dict[str, Numbers] = {}
    for part, rates in zip(parts, by_branch, strict=True):
        if rates.any():
            shape = (len(weights), len(motion.branches[part.region]), *rates.shape[2:])
            regions.setdefault(part.region, np.zeros(shape))[:, list(part.numbers)] += rates
    sets = [np.array([weight for weight, _ in motion.branches[name]]) for name in regions]
    (sources, *equations), shares = _paths([weights, *sets])
    total = np.zeros((len(shares), *by_branch[0].shape[2:]))
    for rates, taken in zip(regions.values(), equations, strict=True):
        total += rates[sources, taken]
    return weighted_quantiles(np.ascontiguousarray(np.moveaxis(total, 0, -1)), shares)

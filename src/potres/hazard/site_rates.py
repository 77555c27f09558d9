"""The curves of a few sites, also by branch and for earthquakes outside the equations' ranges."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from potres.calendars import Flags, Integers
from potres.geodesy import Numbers
from potres.hazard.equations.description import Site
from potres.hazard.exceedance import Exceedance
from potres.hazard.ground import ground_groups
from potres.hazard.integral import RINGS, ring_middles
from potres.hazard.parts import Part
from potres.hazard.tiles import cores

# A site with no source this near, or this near to the rim of a grid, lacks local earthquakes.
NEAR_KM = 20
_MOST_NUMBERS = 2e7


@dataclass(frozen=True)
class Curves:
    """`rates` are by site, period and level. The flags say if a source is in reach, and near."""

    rates: Numbers
    is_reached: Flags
    is_near: Flags
    # For each part, by site: all rates, and those from beyond its distances and its magnitudes.
    strained: list[Numbers] = field(default_factory=list)
    # For each part: by site, branch of the sources, equation, period and level.
    by_branch: list[Numbers] = field(default_factory=list)

    @classmethod
    def empty(cls, count: int, exceedance: Exceedance) -> "Curves":
        shape = (count, len(exceedance.periods_s), len(exceedance.levels_g))
        return cls(np.zeros(shape), np.zeros(count, bool), np.zeros(count, bool))


def _batches(part: Part, grounds: pd.DataFrame, count: int) -> Iterator[tuple[Site, Integers]]:
    size = max(1, int(_MOST_NUMBERS / (count * len(part.kinds) * RINGS)))
    for site, rows in ground_groups(grounds, part.scope):
        for start in range(0, len(rows), size):
            yield site, rows[start : start + size]


def is_beyond_magnitudes(part: Part) -> Flags:
    low, high = part.scope.magnitudes
    return (part.kinds[:, 0] < low) | (part.kinds[:, 0] > high)


def _part_curves(
    part: Part,
    sites: Numbers,
    grounds: pd.DataFrame,
    exceedance: Exceedance,
    weights: Numbers | None,
) -> Curves:
    curves = Curves.empty(len(sites), exceedance)
    count, shape = 0 if weights is None else len(weights), curves.rates.shape[1:]
    strained = np.zeros((len(sites), 3, *shape))
    by_branch = np.zeros((len(sites), count, len(part.branches), *shape))
    middles = ring_middles(part.reach_km)
    for site, rows in _batches(part, grounds, count + 3):
        earthquakes = part.ring_rates(sites[rows], count)
        # Only the ruptures that occur about these sites need their chances.
        slots, rings = (earthquakes.any(axis=(0, 1, other)) for other in (3, 2))
        if not slots.any():
            continue
        earthquakes = earthquakes[:, :, slots][..., rings]
        mean = earthquakes[:, 0] if weights is None else np.tensordot(weights, earthquakes, (0, 1))
        curves.is_reached[rows] |= mean.any(axis=(1, 2))
        curves.is_near[rows] |= mean[..., middles[rings] <= NEAR_KM].any(axis=(1, 2))
        is_far, is_beyond = middles[rings] > part.scope.data_reach_km, is_beyond_magnitudes(part)
        layers = np.stack([mean, mean * is_far, mean * is_beyond[slots, None]], axis=1)
        if count:
            layers = np.concatenate([layers, earthquakes], axis=1)
        flat, ruptures = layers.reshape(-1, mean[0].size).T.copy(), part.ruptures(slots, rings)
        for number, branches in enumerate(zip(part.branches) if count else [part.branches]):
            for period, seconds in enumerate(exceedance.periods_s.tolist()):
                rates = exceedance.rates(branches, ruptures, site, seconds, flat)
                rates = rates.reshape(len(rows), count + 3, -1)
                strained[rows, :, period] += rates[:, :3]
                by_branch[rows, :, number, period] = rates[:, 3:] / branches[0][0]
    return Curves(strained[:, 0], curves.is_reached, curves.is_near, [strained], [by_branch])


def site_curves(
    parts: Sequence[Part],
    sites: Numbers,
    grounds: pd.DataFrame,
    exceedance: Exceedance,
    weights: Numbers | None = None,
) -> Curves:
    """With the `weights` of the sources' branches, each branch gets its own rates too."""
    curves = Curves.empty(len(sites), exceedance)
    with cores() as on_cores:
        for own in on_cores(
            lambda part: _part_curves(part, sites, grounds, exceedance, weights), parts
        ):
            curves = Curves(
                curves.rates + own.rates,
                curves.is_reached | own.is_reached,
                curves.is_near | own.is_near,
                curves.strained + own.strained,
                curves.by_branch + own.by_branch,
            )
    return curves

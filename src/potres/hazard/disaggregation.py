"""Which earthquakes exceed a motion at a site, and which give just that motion."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from potres.calendars import Integers
from potres.geodesy import Numbers
from potres.hazard.equations.description import Site
from potres.hazard.exceedance import chance_beyond, motions_of
from potres.hazard.integral import RINGS, ring_edges
from potres.hazard.parts import Part

_MAGNITUDE_BIN, _DISTANCE_BIN_KM = 0.25, 10
_EPSILONS = np.array([-np.inf, -2, -1, 0, 1, 2, 3, np.inf])
# An earthquake gives "just that motion" if its own lies between these multiples of the level.
_AROUND = (0.995, 1.005)
_KEYS = ["tectonic_region", "magnitude", "distance_km", "epsilon"]


@dataclass(frozen=True)
class Surroundings:
    """The earthquakes of one part about one site: each cell is a slot and a ring that has some."""

    part: Part
    site: Site
    slots: Integers
    rings: Integers
    rates: Numbers


def surroundings(part: Part, place: Numbers, site: Site) -> Surroundings:
    rates = part.ring_rates(place[None])[0, 0]
    slots, rings = np.nonzero(rates)
    return Surroundings(part, site, slots, rings, rates[slots, rings])


def _exceeding(
    around: Surroundings, period_s: float, levels: Numbers, truncation: float
) -> Numbers:
    """By level, multiple of it, cell and epsilon, the yearly rate."""
    ruptures, edges = around.part.ruptures(), chance_beyond(_EPSILONS, truncation)
    cells = around.slots * RINGS + around.rings
    logs = np.log(np.multiply.outer(levels, (1, *_AROUND)))[..., None]
    # The chance to exceed both the level and each edge.
    both = np.zeros((len(edges), *logs.shape[:2], len(around.rates)))
    for weight, equation in around.part.branches:
        mean, sigma = (
            each[cells] for each in motions_of(equation, ruptures, around.site, period_s)
        )
        chance = weight * chance_beyond((logs - mean) / sigma, truncation)
        for number, edge in enumerate(edges[edges > 0]):
            both[number] += np.minimum(chance, weight * edge)
    return np.moveaxis(-np.diff(both, axis=0) * around.rates, 0, -1)


def _binned(around: Surroundings, exceeding: Numbers, occurring: Numbers) -> pd.DataFrame:
    part, edges = around.part, ring_edges(around.part.reach_km)
    classes, own = np.unique(part.kinds[:, 0] // _MAGNITUDE_BIN, return_inverse=True)
    # A ring that straddles two bins is shared between them.
    bins = np.arange(0, part.reach_km + _DISTANCE_BIN_KM, _DISTANCE_BIN_KM)
    overlap = np.diff(np.clip(bins[:, None], edges[:-1], edges[1:]), axis=0) / np.diff(edges)
    columns = {}
    for name, rates in (("share", exceeding), ("occurrence_share", occurring)):
        total = np.zeros((len(classes), len(edges) - 1, rates.shape[1]))
        np.add.at(total, (own[around.slots], around.rings), rates)
        columns[name] = (overlap @ total).ravel()
    axes = [[part.region], classes * _MAGNITUDE_BIN, bins[:-1], np.maximum(_EPSILONS[:-1], -3)]
    return pd.DataFrame(columns, pd.MultiIndex.from_product(axes, names=_KEYS))


def _summary(parts: Sequence[Surroundings], rates: Sequence[Numbers]) -> dict[str, float]:
    """The medians and the 99% radius, from the rate of each cell."""
    radii = np.unique([ring_edges(each.part.reach_km) for each in parts])
    within = np.zeros(len(radii))
    for each, own in zip(parts, rates, strict=True):
        edges = ring_edges(each.part.reach_km)
        within += np.interp(radii, edges, np.bincount(each.rings + 1, own, len(edges)).cumsum())
    distances = np.interp([0.5, 0.99], within / within[-1], radii)
    sizes = np.concatenate([each.part.kinds[each.slots, 0] for each in parts])
    magnitudes, classes = np.unique(sizes, return_inverse=True)
    shares = np.bincount(classes, np.concatenate(rates)) / within[-1]
    return {
        "median_distance_km": round(distances[0], 1),
        "median_magnitude": round(np.interp(0.5, shares.cumsum() - shares / 2, magnitudes), 2),
        "radius99_km": round(distances[1], 1),
    }


def disaggregate(
    parts: Sequence[Surroundings], period_s: float, levels_g: Numbers, truncation: float
) -> list[tuple[pd.DataFrame, dict[str, float]]]:
    """For each level, the shares by bin; and the medians and the 99% radius of the exceedances."""
    parts = [each for each in parts if len(each.rates)]
    found = [_exceeding(each, period_s, levels_g, truncation) for each in parts]
    results = []
    for of_level in zip(*found, strict=True):
        tables = [
            _binned(each, exceeding, np.maximum(lower - higher, 0))
            for each, (exceeding, lower, higher) in zip(parts, of_level, strict=True)
        ]
        shares = pd.concat(tables).groupby(_KEYS).sum()
        shares /= shares.sum()
        summary = _summary(parts, [rates[0].sum(axis=1) for rates in of_level])
        results.append((shares[shares.max(axis=1) > 1e-9].reset_index(), summary))
    return results

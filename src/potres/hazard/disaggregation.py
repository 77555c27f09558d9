"""Which earthquakes exceed a PGA at a site, and which give just that PGA."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import pandas as pd

from potres.geodesy import Numbers
from potres.hazard.integral import RINGS, Exceedance, in_reach, ring_edges, ring_shares
from potres.hazard.sources import Source

_MAGNITUDE_BIN, _DISTANCE_BIN_KM = 0.25, 10
_EPSILONS = np.array([-np.inf, -2, -1, 0, 1, 2, 3, np.inf])
# A PGA occurs when it exceeds the one of these multiples of it and not the other.
_AROUND = (0.995, 1.005)

Ruptures = dict[tuple[float, float], Numbers]


def ruptures_around(sources: Sequence[Source], site: Numbers, exceedance: Exceedance) -> Ruptures:
    """By magnitude and depth, the yearly number of earthquakes in each ring."""
    rates: Ruptures = defaultdict(lambda: np.zeros(RINGS))
    for source in in_reach(sources, site[None], exceedance.reach_km):
        shares = np.maximum(ring_shares(source, site[None], exceedance.reach_km)[0], 0)
        for magnitude, depth, rate in exceedance.ruptures(source):
            rates[magnitude, depth] += rate * shares
    return rates


def _exceeding(
    ruptures: Ruptures, magnitudes: Numbers, exceedance: Exceedance, pga_g: float
) -> Numbers:
    """The yearly rate by magnitude, ring and epsilon."""
    parts = np.zeros((len(magnitudes), RINGS, len(_EPSILONS) - 1))
    for (magnitude, depth), rates in ruptures.items():
        least = exceedance.epsilons(magnitude, depth, np.array([pga_g]))
        chances = -np.diff(exceedance.chance(np.maximum(least, _EPSILONS)))
        parts[np.searchsorted(magnitudes, magnitude)] += rates[:, None] * chances
    return parts


def disaggregate(
    ruptures: Ruptures, exceedance: Exceedance, pga_g: float
) -> tuple[pd.DataFrame, dict[str, float]]:
    """The shares by bin; and the medians and the 99% radius of the exceedances."""
    magnitudes = np.unique([magnitude for magnitude, _ in ruptures])
    parts, lower, higher = (
        _exceeding(ruptures, magnitudes, exceedance, times * pga_g) for times in (1, *_AROUND)
    )
    occurring = np.maximum(lower - higher, 0)
    parts /= parts.sum()
    edges, by_magnitude = ring_edges(exceedance.reach_km), parts.sum(axis=(1, 2))
    distances = np.interp([0.5, 0.99], np.append(0, parts.sum(axis=(0, 2)).cumsum()), edges)
    summary = {
        "median_distance_km": round(distances[0], 1),
        "median_magnitude": round(
            np.interp(0.5, by_magnitude.cumsum() - by_magnitude / 2, magnitudes), 2
        ),
        "radius99_km": round(distances[1], 1),
    }
    # A ring that straddles two bins is shared between them.
    bins = np.arange(0, exceedance.reach_km + _DISTANCE_BIN_KM, _DISTANCE_BIN_KM)
    overlap = np.diff(np.clip(bins[:, None], edges[:-1], edges[1:]), axis=0) / np.diff(edges)
    index = pd.MultiIndex.from_product(
        [magnitudes // _MAGNITUDE_BIN * _MAGNITUDE_BIN, bins[:-1], np.maximum(_EPSILONS[:-1], -3)],
        names=["magnitude", "distance_km", "epsilon"],
    )
    both = {"share": parts, "occurrence_share": occurring / occurring.sum()}
    shares = pd.DataFrame({name: (overlap @ each).ravel() for name, each in both.items()}, index)
    shares = shares.groupby(index.names).sum()
    return shares[shares.max(axis=1) > 1e-9].reset_index(), summary

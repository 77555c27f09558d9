"""Rays from a source up through flat layers: the direct one, and the one the Moho reflects."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from potres.calendars import Integers
from potres.geodesy import Numbers

# Levels of 10 m at the surface, where they make Vs30, and of 250 m from 6 km down.
_EDGES_KM = np.concatenate(
    [np.arange(0, 0.2, 0.01), np.geomspace(0.2, 6, 70)[:-1], np.arange(6, 80.1, 0.25)]
)
THICKNESSES_KM = np.diff(_EDGES_KM)
DEPTHS_KM = _EDGES_KM[1:] - THICKNESSES_KM / 2
# The rays that are traced, by the tangent of their angle from the vertical in the fastest level.
# The last one is almost horizontal there.
_TANGENTS = np.concatenate([[0], np.geomspace(0.05, 50, 60), [200, 1e3, 1e7]])[:, None]
# The reflection grows from nothing at this share of the critical sine, to total at that sine.
_NEARLY_CRITICAL = 0.85


@dataclass(frozen=True)
class Rays:
    """By distance. `t_star_s` is travel time over Q, and `share` the reflection coefficient."""

    slowness: Numbers
    length_km: Numbers
    time_s: Numbers
    t_star_s: Numbers
    share: Numbers


def level_of(depth_km: Numbers) -> Integers:
    return np.minimum(np.searchsorted(_EDGES_KM[1:], depth_km), len(DEPTHS_KM) - 1)


def mean_above(values: Numbers) -> Numbers:
    """The mean from the surface to the base of each level."""
    return np.cumsum(values * THICKNESSES_KM) / _EDGES_KM[1:]


def _fan(speeds: Numbers, q: Numbers, vertical_km: Numbers, distances_km: Numbers) -> Rays:
    """The rays to these distances. Each crosses `vertical_km` of each level, up and down."""
    speeds, q, vertical_km = (each[vertical_km > 0] for each in (speeds, q, vertical_km))
    ratio = speeds / speeds.max()
    secants = np.sqrt((1 + _TANGENTS**2) / (1 + _TANGENTS**2 * (1 - ratio**2)))
    sines = _TANGENTS[:, 0] / np.hypot(1, _TANGENTS[:, 0])
    reach = sines * (secants @ (vertical_km * ratio))
    sums = [secants @ (vertical_km / per) for per in (1, speeds, speeds * q)]
    table = (sines / speeds.max(), *sums, np.ones(len(reach)))
    return Rays(*(np.interp(distances_km, reach, each) for each in table))


def rays(
    speeds: Numbers, q: Numbers, moho: int, depth_km: float, distances_km: Numbers
) -> Iterator[Rays]:
    """The direct rays; then, from a source above the mantle's first level, the reflected ones."""
    above = np.clip(depth_km - _EDGES_KM[:-1], 0, THICKNESSES_KM)
    yield _fan(speeds, q, above, distances_km)
    if depth_km < _EDGES_KM[moho]:
        crust = THICKNESSES_KM * (np.arange(len(speeds)) < moho)
        found = _fan(speeds, q, 2 * crust - above, distances_km)
        share = np.interp(found.slowness * speeds[moho], (_NEARLY_CRITICAL, 1), (0, 1))
        yield replace(found, share=share)

"""How reported intensity falls with distance, and how well a trial source explains the points.

A source's `size` is the intensity that it would give at 10 km, without its near-field plateau.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.spatial import cKDTree
from scipy.special import expit

from potres.geodesy import Numbers, Plane

# Inverse variances: CalIPE gives the qualities A, B and C errors of 0.5, 0.58 and 0.71 degrees.
QUALITY_WEIGHTS = {"B": 0.75, "C": 0.5}
# "Felt" is taken as an intensity of at least the first, and "not felt" as at most the second.
_FELT, _NOT_FELT = 3.5, 2.0
_FLOOR_WIDTH = 0.6
# The plateau's radius doubles for two degrees, about as a rupture's length does.
_PLATEAU_GROWTH = 0.15
# The degrees of freedom of the Student's t distribution of the misfits.
_TAIL = 5
_NEIGHBOURHOOD = 0.15
_CROWDING = {"survey": 0.7, "web": 0.3}
_MOST_POINTS = 240
_BOUND_WORTH, _MOST_FROM_BOUNDS = 0.5, 5


@dataclass(frozen=True)
class Decay:
    """`floor` is where the mean of the reports levels off, since weaker shaking goes unreported."""

    spreading: float
    absorption_per_100km: float
    plateau_km: float
    floor: float
    scatter: float

    def shaking(self, size: Numbers, distance_km: Numbers) -> Numbers:
        plateau = self.plateau_km * 10 ** (_PLATEAU_GROWTH * (size - 7))
        r = np.sqrt(distance_km**2 + plateau**2)
        return size - self.spreading * np.log10(r / 10) - self.absorption_per_100km * r / 100

    def reported(self, shaking: Numbers) -> Numbers:
        return self.floor + _FLOOR_WIDTH * np.logaddexp(0, (shaking - self.floor) / _FLOOR_WIDTH)


@dataclass(frozen=True)
class Reports:
    """One earthquake's points. `bound` is 1 for felt, -1 for not felt and 0 for a degree.

    `count` is the number of points. `places` is that of their distinct places, in which a place
    without a degree counts for less.
    """

    plane: Plane
    east: Numbers
    north: Numbers
    intensity: Numbers
    bound: Numbers
    weight: Numbers
    centroid: Numbers
    spread_km: float
    count: int
    places: float

    def distances(self, east: Numbers, north: Numbers, depth_km: float = 0) -> Numbers:
        squares = (self.east - east[:, None]) ** 2 + (self.north - north[:, None]) ** 2
        return np.sqrt(squares + depth_km**2)


def trimmed_centroid(places: Numbers, intensity: Numbers) -> Numbers:
    """The mean of the middle three fifths of the strongest points.

    They are of the highest half-degree, and of as many lower ones as make four.
    """
    level = np.round(2 * intensity)
    top = places[level >= np.sort(level)[-min(4, len(level))]]
    share = np.diff(np.clip(np.linspace(0, 1, len(top) + 1), 0.2, 0.8)) / 0.6
    return share @ np.sort(top, axis=0)


def levels_of(table: pd.DataFrame) -> tuple[Numbers, Numbers]:
    """The `intensity` and `bound` of `Reports`, for rows of `intensity_points`."""
    report = table["report"].to_numpy()
    bound = (report == "felt").astype(float) - (report == "not_felt")
    return np.select([bound > 0, bound < 0], [_FELT, _NOT_FELT], table["intensity"]), bound


def _places_worth(places: Numbers, bound: Numbers) -> float:
    """The number of distinct places. Those without a degree count half each, and five at most."""
    spots = places[:, 0] + 1j * places[:, 1]
    degrees, bounds = (len(np.unique(spots[rows])) for rows in (bound == 0, bound != 0))
    return max(1.0, degrees + min(_BOUND_WORTH * bounds, _MOST_FROM_BOUNDS))


def reports_of(table: pd.DataFrame, kind: str) -> Reports:
    """From rows of `intensity_points`. Their order does not matter."""
    intensity, bound = levels_of(table)
    weight = np.array([QUALITY_WEIGHTS.get(each, 1.0) for each in table["quality"].to_numpy()])
    latitude, longitude = table["latitude"].to_numpy(), table["longitude"].to_numpy()
    order = np.lexsort((weight, bound, longitude, latitude, -intensity))
    plane = Plane(latitude[order[0]], longitude[order[0]])
    places = np.column_stack(plane.project(latitude, longitude))[order]
    intensity, bound, weight = intensity[order], bound[order], weight[order]

    centroid = trimmed_centroid(places, intensity)
    away_km = np.hypot(*(places - centroid).T)
    spread_km = float(np.mean(away_km[:4]))
    # Neighbouring points share their soil and their observers, so crowded ones get less weight.
    near = cKDTree(places).query_ball_point(
        places, 2 + _NEIGHBOURHOOD * away_km, return_length=True
    )
    weight = weight / near ** _CROWDING[kind]
    rows = np.argsort(away_km, kind="stable")
    if len(rows) > _MOST_POINTS:
        # An even sample by weight, in which a point that is drawn twice counts twice.
        total = np.cumsum(weight[rows])
        drawn = np.searchsorted(total, (np.arange(_MOST_POINTS) + 0.5) * total[-1] / _MOST_POINTS)
        drawn, times = np.unique(drawn, return_counts=True)
        rows = rows[drawn]
        weight[rows] = times * total[-1] / _MOST_POINTS
    east, north = places[rows].T
    return Reports(
        plane,
        east,
        north,
        intensity[rows],
        bound[rows],
        weight[rows],
        centroid,
        spread_km,
        len(table),
        _places_worth(places, bound),
    )


def residuals(
    decay: Decay, intensity: Numbers, bound: Numbers, size: Numbers, distance_km: Numbers
) -> tuple[Numbers, Numbers]:
    """The observed minus the expected intensity, and how fast the expected rises with the size."""
    shaking = decay.shaking(size, distance_km)
    misfit = intensity - np.where(bound == 0, decay.reported(shaking), shaking)
    slope = np.where(bound == 0, expit((shaking - decay.floor) / _FLOOR_WIDTH), 1)
    # A bound that is met is no misfit, except that strong shaking seldom gets a bare "felt".
    heed = np.where(bound * misfit < 0, np.where(bound > 0, 0.3, 0), 1)
    return misfit * heed, slope * heed


# With a few points, OpenBLAS's single-precision product may flag finite input as invalid.
@np.errstate(invalid="ignore")
def fit_sizes(decay: Decay, reports: Reports, distance_km: Numbers) -> tuple[Numbers, Numbers]:
    """For each row of distances, the best size and its cost, by Student's likelihood."""
    # Single precision halves the time.
    single: list[Any] = [
        np.asarray(each, np.float32)
        for each in (7, distance_km, reports.intensity, reports.bound, reports.weight)
    ]
    usual, distance_km, intensity, bound, weight = single
    start = weight * np.where(bound == 0, 1, np.float32(0.1))
    size = (intensity + usual - decay.shaking(usual, distance_km)) @ start / start.sum()
    for _ in range(4):
        misfit, slope = residuals(decay, intensity, bound, size[:, None], distance_km)
        trust = slope / (1 + misfit**2 / (_TAIL * decay.scatter**2))
        step = (trust * misfit) @ weight / ((trust * slope) @ weight + 0.05)
        size = np.maximum(size + np.clip(step, -2, 2), np.float32(decay.floor))
    misfit, _ = residuals(decay, intensity, bound, size[:, None], distance_km)
    cost = (_TAIL + 1) / 2 * np.log1p(misfit**2 / (_TAIL * decay.scatter**2)) @ weight
    return size.astype(float), cost.astype(float)

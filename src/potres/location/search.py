"""The compiled search for one hypocentre.

`picks` has a row for each onset: east, north and depth of the station, the time, and the phase.
A hypocentre is east, north, depth and origin time.
"""

import math

import numpy as np
from numba import njit

from potres.geodesy import EARTH_RADIUS_KM, Numbers
from potres.location.rays import ray

MAX_DEPTH_KM = 700.0
_CRUSTAL_SEARCH_KM = 60.0
# The first grid's middle depth and its step: for the crust, and for what lies beneath.
_CRUSTAL_GRID, _DEEP_GRID = (20.0, 8.0), (340.0, 140.0)
# No scatter is taken as less than this, or a few picks that happen to agree would oust the rest.
_LEAST_SCATTER_S = 0.2
_OUTLIER_SCATTERS = 6.0


@njit(cache=True, nogil=True, fastmath=True)
def _median(values: Numbers, scratch: Numbers) -> float:
    """By insertion, which for a few values is far quicker than NumPy's."""
    for count, value in enumerate(values):
        place = count
        while place and scratch[place - 1] > value:
            scratch[place] = scratch[place - 1]
            place -= 1
        scratch[place] = value
    return (scratch[len(values) // 2] + scratch[(len(values) - 1) // 2]) / 2


@njit(cache=True, nogil=True)
def least_depth(model: Numbers, picks: Numbers) -> float:
    """Sea level, or as far above it as both the model and a station reach."""
    return max(model[0, 0], min(picks[:, 2].min(), 0.0))


@njit(cache=True, nogil=True, fastmath=True)
def grid_search(model: Numbers, picks: Numbers, reach_km: float, is_deep: bool) -> Numbers:
    """The least sum of absolute residuals, on grids that shrink about their best node."""
    middle, depth_step = _DEEP_GRID if is_deep else _CRUSTAL_GRID
    top, bottom = least_depth(model, picks), MAX_DEPTH_KM if is_deep else _CRUSTAL_SEARCH_KM
    best, least = np.array([0.0, 0.0, middle, 0.0]), 1e30
    residuals, scratch = np.empty(len(picks)), np.empty(len(picks))
    half, step = 6, reach_km / 6
    for _ in range(40):
        east, north, middle = best[0], best[1], best[2]
        at_edge = False
        for down in range(-2, 3):
            depth = middle + down * depth_step
            if not top <= depth <= bottom:
                continue
            for right in range(-half, half + 1):
                for up in range(-half, half + 1):
                    x, y = east + right * step, north + up * step
                    for n in range(len(picks)):
                        distance = math.sqrt((picks[n, 0] - x) ** 2 + (picks[n, 1] - y) ** 2)
                        residuals[n] = (
                            picks[n, 3]
                            - ray(model, int(picks[n, 4]), distance, depth, picks[n, 2])[0]
                        )
                    origin, misfit = _median(residuals, scratch), 0.0
                    for residual in residuals:
                        misfit += abs(residual - origin)
                    if misfit < least - 1e-6:
                        least, at_edge = misfit, half in (abs(right), abs(up))
                        best[0], best[1], best[2], best[3] = x, y, depth, origin
        # A best node on the edge moves the grid, which so follows a valley of the misfit.
        if not at_edge:
            step, depth_step = step / 2, min(depth_step, max(step, depth_step * 0.6))
        half = 2
        if step < 0.3:
            break
    return best


@njit(cache=True, nogil=True)
def residuals_at(model: Numbers, picks: Numbers, hypocentre: Numbers) -> tuple[Numbers, Numbers]:
    """The residuals, and the derivatives of the computed times by the hypocentre."""
    residuals, slopes = np.empty(len(picks)), np.ones((len(picks), 4))
    for n in range(len(picks)):
        east, north = hypocentre[0] - picks[n, 0], hypocentre[1] - picks[n, 1]
        # The plane stretches the distances that do not pass through its centre.
        area = hypocentre[0] * picks[n, 1] - hypocentre[1] * picks[n, 0]
        squared = east**2 + north**2
        distance = math.sqrt(max(squared - (area / EARTH_RADIUS_KM) ** 2 / 3, squared / 2)) + 1e-9
        time, slowness, slopes[n, 2] = ray(
            model, int(picks[n, 4]), distance, hypocentre[2], picks[n, 2]
        )
        slopes[n, 0], slopes[n, 1] = slowness * east / distance, slowness * north / distance
        residuals[n] = picks[n, 3] - hypocentre[3] - time
    return residuals, slopes


@njit(cache=True, nogil=True)
def _biweight(residuals: Numbers, limit: float) -> tuple[Numbers, float]:
    """Tukey's weights and misfit."""
    inside = np.maximum(1 - (residuals / limit) ** 2, 0.0)
    return inside**2, np.sum(1 - inside**3)


@njit(cache=True, nogil=True)
def polish(
    model: Numbers, picks: Numbers, start: Numbers
) -> tuple[Numbers, Numbers, Numbers, Numbers]:
    """Damped least squares off the grid: the hypocentre, residuals, weights and derivatives."""
    here, top = start.copy(), least_depth(model, picks)
    residuals, slopes = residuals_at(model, picks, here)
    # The scatter is the median residual without the four smallest, which the four unknowns absorb.
    sizes = np.sort(np.abs(residuals))
    limit = _OUTLIER_SCATTERS * max(
        1.48 * sizes[min((len(sizes) + 3) // 2, len(sizes) - 1)], _LEAST_SCATTER_S
    )
    weights, misfit = _biweight(residuals, limit)
    damping = 1e-4
    for _ in range(25):
        weighted = slopes.T * weights
        step = np.linalg.solve(weighted @ slopes + damping * np.eye(4), weighted @ residuals)
        trial = here + step
        # Not quite at the surface, where the derivative by depth vanishes.
        trial[2] = min(max(trial[2], top + (here[2] - top) / 3, top + 0.05), MAX_DEPTH_KM)
        new_residuals, new_slopes = residuals_at(model, picks, trial)
        new_weights, new_misfit = _biweight(new_residuals, limit)
        if new_misfit < misfit:
            here, residuals, slopes, weights, misfit = (
                trial,
                new_residuals,
                new_slopes,
                new_weights,
                new_misfit,
            )
            damping = max(damping / 5, 1e-5)
        else:
            damping *= 8
        if np.abs(step).max() < 0.002:
            break
    return here, residuals, weights, slopes

"""Straight distances in km from a site to the nodes and cells of a grid."""

import math

import numpy as np
from numba import njit

from potres.geodesy import Numbers

_Vector = tuple[float, float, float]
# Beyond this many of its diagonals, a cell's nearest corner stands for its nearest point.
_NEAR_DIAGONALS = 4


@njit(cache=True, nogil=True, inline="always")
def _minus(a: Numbers | _Vector, b: Numbers | _Vector) -> _Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@njit(cache=True, nogil=True, inline="always")
def _dot(a: _Vector, b: _Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@njit(cache=True, nogil=True, inline="always")
def _cross(a: _Vector, b: _Vector) -> _Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@njit(cache=True, nogil=True)
def _to_cell(corners: tuple[_Vector, _Vector, _Vector, _Vector]) -> float:
    """The distance from the origin to a cell, which may have no area (above a vertical fault)."""
    normal = _cross(_minus(corners[2], corners[0]), _minus(corners[3], corners[1]))
    is_over, square, height = _dot(normal, normal) > 1e-16, np.inf, 0.0
    for number in range(4):
        corner, side = corners[number], _minus(corners[(number + 1) % 4], corners[number])
        is_over &= _dot(_cross(corner, side), normal) >= 0
        height += _dot(corner, normal) / 4
        part = min(max(-_dot(corner, side) / max(_dot(side, side), 1e-18), 0), 1)
        foot = corner[0] + part * side[0], corner[1] + part * side[1], corner[2] + part * side[2]
        square = min(square, _dot(foot, foot))
    return abs(height) / math.sqrt(_dot(normal, normal)) if is_over else math.sqrt(square)


@njit(cache=True, nogil=True)
def to_nodes(grid: Numbers, site: Numbers, out: Numbers) -> None:
    for row in range(grid.shape[0]):
        for column in range(grid.shape[1]):
            square = 0.0
            for axis in range(3):
                square += (grid[row, column, axis] - site[axis]) ** 2
            out[row, column] = math.sqrt(square)


@njit(cache=True, nogil=True)
def to_cells(grid: Numbers, site: Numbers, out: Numbers) -> None:
    """Turns distances to the nodes in `out` into distances to cells, each at its first corner."""
    for row in range(grid.shape[0] - 1):
        for column in range(grid.shape[1] - 1):
            corners = (
                _minus(grid[row, column], site),
                _minus(grid[row, column + 1], site),
                _minus(grid[row + 1, column + 1], site),
                _minus(grid[row + 1, column], site),
            )
            upper = min(out[row, column], out[row, column + 1])
            away = min(upper, out[row + 1, column], out[row + 1, column + 1])
            diagonal = _minus(corners[2], corners[0])
            is_near = away**2 < _NEAR_DIAGONALS**2 * _dot(diagonal, diagonal)
            out[row, column] = _to_cell(corners) if is_near else away


@njit(cache=True, nogil=True)
def to_nearest_node(grid: Numbers, sites: Numbers, reach_km: float) -> Numbers:
    """Each site's distance to the nearest node, or infinity if it is plainly out of reach."""
    away, nearest = np.empty(grid.shape[:2]), np.full(len(sites), np.inf)
    middle = grid[grid.shape[0] // 2, grid.shape[1] // 2]
    to_nodes(grid, middle, away)
    limit = away.max() + reach_km
    for number in range(len(sites)):
        offset = _minus(sites[number], middle)
        if _dot(offset, offset) <= limit**2:
            to_nodes(grid, sites[number], away)
            nearest[number] = away.min()
    return nearest

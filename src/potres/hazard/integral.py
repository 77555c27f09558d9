"""The hazard integral of Bulajić et al. (2022), eq. 8, without cutting a source into points.

Seen from a site, a polygon covers an angle of each ring of distance. One walk along its outline
gives all those angles, and the rest is a product with a table that the sites share.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numba import njit
from numpy.typing import NDArray
from scipy.spatial import cKDTree

from potres.calendars import Integers
from potres.geodesy import EARTH_RADIUS_KM, Numbers, chord, unit_vectors
from potres.hazard.sources import Source

RINGS = 150
# A step along an edge is at most this share of its distance from the site.
_STEP = 0.04
# A cell of a grid counts as far from a site beyond this many times its diagonal.
_FAR = 1.5


def ring_edges(reach_km: float) -> Numbers:
    return reach_km * np.linspace(0, 1, RINGS + 1) ** 2


def ring_middles(reach_km: float) -> Numbers:
    edges = ring_edges(reach_km)
    return (edges[1:] + edges[:-1]) / 2


@njit(cache=True, nogil=True, fastmath=True)
def _on_plane(axes: Numbers, point: Numbers) -> tuple[float, float]:
    """East and north on the equal-area plane about a site, in earth radii."""
    up = axes[2, 0] * point[0] + axes[2, 1] * point[1] + axes[2, 2] * point[2]
    scale = math.sqrt(2 / max(1 + up, 1e-12))
    return (
        scale * (axes[0, 0] * point[0] + axes[0, 1] * point[1]),
        scale * (axes[1, 0] * point[0] + axes[1, 1] * point[1] + axes[1, 2] * point[2]),
    )


@njit(cache=True, nogil=True, fastmath=True)
def _sweep(axes: Numbers, edge: Numbers, density: float, squares: Numbers, swept: Numbers) -> None:
    """Add the angle that a polygon's edge spans, as seen from a site, to `swept`.

    Each step's angle is shared between the two ring edges that enclose its distance.
    `squares` are the squared radii of the rings' edges on the equal-area plane.
    """
    reach = math.sqrt(squares[-1])
    x, y = _on_plane(axes, edge[0])
    end_x, end_y = _on_plane(axes, edge[1])
    left = math.sqrt((end_x - x) ** 2 + (end_y - y) ** 2)
    while left > 0:
        away = math.sqrt(x * x + y * y)
        step = min(left, max(_STEP * away + 1e-5, away - reach))
        to_x, to_y = x + (end_x - x) * step / left, y + (end_y - y) * step / left
        cross = x * to_y - y * to_x
        angle = math.atan2(cross, x * to_x + y * to_y)
        # The sector of this squared radius has the area of the triangle that was swept.
        square = cross / angle if angle else 0.0
        if square >= squares[-1] or away >= reach + step:
            swept[RINGS] += density * angle
        else:
            ring = min(int(RINGS * math.sqrt(math.sqrt(abs(square)) / reach)), RINGS - 1)
            outer = (square - squares[ring]) / (squares[ring + 1] - squares[ring])
            swept[ring] += density * angle * (1 - outer)
            swept[ring + 1] += density * angle * outer
        x, y, left = to_x, to_y, left - step


@njit(cache=True, nogil=True, fastmath=True)
def _add_swept(swept: Numbers, squares: Numbers, noise: float, shares: Numbers) -> None:
    covered = 0.0
    for ring in range(RINGS - 1, -1, -1):
        covered += swept[ring + 1]
        if abs(covered) > noise:
            shares[ring] += covered * (squares[ring + 1] - squares[ring]) / 2


@njit(cache=True, nogil=True, fastmath=True)
def _outline_shares(sites: Numbers, edges: Numbers, density: Numbers, squares: Numbers) -> Numbers:
    shares, noise = np.zeros((len(sites), RINGS)), 1e-11 * density.max()
    for site, axes in enumerate(sites):
        swept = np.zeros(RINGS + 1)
        for edge in range(len(edges)):
            _sweep(axes, edges[edge], density[edge], squares, swept)
        _add_swept(swept, squares, noise, shares[site])
    return shares * EARTH_RADIUS_KM**2


@njit(cache=True, nogil=True, fastmath=True)
def _dot(one: Numbers, other: Numbers) -> float:
    return one[0] * other[0] + one[1] * other[1] + one[2] * other[2]


@njit(cache=True, nogil=True, fastmath=True)
def _add_evenly(low: float, high: float, events: float, radii: Numbers, shares: Numbers) -> None:
    ring = max(int(RINGS * math.sqrt(low / radii[-1])) - 1, 0)
    while ring < RINGS and radii[ring] < high:
        overlap = min(high, radii[ring + 1]) - max(low, radii[ring])
        shares[ring] += max(overlap, 0) * events / (high - low)
        ring += 1


@njit(cache=True, nogil=True, fastmath=True)
def _cell_shares(sites: Numbers, edges: Numbers, density: Numbers, squares: Numbers) -> Numbers:
    """A far cell is spread evenly over distances that have the mean and variance of its own."""
    shares, noise, radii = np.zeros((len(sites), RINGS)), 1e-11 * density.max(), np.sqrt(squares)
    swept = np.zeros((len(sites), RINGS + 1))
    for first in range(0, len(edges), 4):
        a, b, c, d = edges[first, 0], edges[first, 1], edges[first + 2, 0], edges[first + 2, 1]
        middle, across, up = (a + b + c + d) / 4, (b - a + c - d) / 2, (c - b + d - a) / 2
        middle /= math.sqrt(_dot(middle, middle))
        size = _dot(across, across) + _dot(up, up)
        events = density[first] * math.sqrt(_dot(across, across) * _dot(up, up))
        for site in range(len(sites)):
            place = sites[site, 2]
            square = 2 - 2 * _dot(place, middle)
            if square < _FAR**2 * size:
                for edge in range(first, first + 4):
                    _sweep(sites[site], edges[edge], density[edge], squares, swept[site])
            elif square < (radii[-1] + math.sqrt(size)) ** 2:
                away = math.sqrt(square)
                width = math.sqrt(_dot(across, place) ** 2 + _dot(up, place) ** 2) / away
                away += (size - width**2) / 24 / away
                _add_evenly(away - width / 2, away + width / 2, events, radii, shares[site])
    for site in range(len(sites)):
        _add_swept(swept[site], squares, noise, shares[site])
    return shares * EARTH_RADIUS_KM**2


def reached(source: Source, sites: Numbers, reach_km: float) -> Integers:
    """The sites within reach of a circle that holds the source."""
    centre, size = source.cap
    return np.flatnonzero(2 - 2 * (sites @ centre) <= (size + chord(reach_km)) ** 2)


def _cells_near(source: Source, sites: Numbers, reach_km: float) -> Source:
    corners, middle = source.edges[::4, 0], sites.mean(axis=0)
    size = np.linalg.norm(corners - source.edges[2::4, 0], axis=1)
    reach = np.linalg.norm(sites - middle, axis=1).max() + chord(reach_km) + size
    rows = np.repeat(np.linalg.norm(corners - middle, axis=1) <= reach, 4)
    return replace(source, edges=source.edges[rows], density=source.density[rows])


def in_reach(sources: Sequence[Source], sites: Numbers, reach_km: float) -> list[Source]:
    """The sources with earthquakes that come within about `reach_km` of a site."""
    tree, near = cKDTree(sites), []
    for source in sources:
        if source.rates.any() and len(rows := reached(source, sites, reach_km)):
            sides = np.linalg.norm(np.diff(source.edges, axis=1), axis=2)
            bound = float(chord(reach_km) + sides.max())
            is_close = tree.query(source.edges[:, 0], distance_upper_bound=bound)[0].min() < np.inf
            # If no edge is close to any site, a site may still lie far within the outline.
            if is_close or shares_at(source, sites[rows], reach_km)[1].any():
                near.append(source)
    return near


def is_reached(
    sources: Sequence[Source], reach_km: float, latitude: Numbers, longitude: Numbers
) -> NDArray[np.bool_]:
    """Whether a source may lie within reach of each place."""
    sites, marks = unit_vectors(latitude, longitude), np.zeros(len(latitude), bool)
    for source in sources:
        if source.is_gridded:
            corners = cKDTree(source.edges[::4, 0])
            marks |= corners.query(sites, distance_upper_bound=float(chord(reach_km)))[0] < np.inf
        else:
            marks[reached(source, sites, reach_km)] = True
    return marks


def ring_shares(source: Source, sites: Numbers, reach_km: float) -> Numbers:
    """For each site, the share of the source's events in each ring."""
    longitude = np.arctan2(sites[:, 1], sites[:, 0])
    east = np.column_stack([-np.sin(longitude), np.cos(longitude), 0 * longitude])
    axes = np.stack([east, np.cross(sites, east), sites], axis=1)
    kernel = _cell_shares if source.is_gridded else _outline_shares
    return kernel(axes, source.edges, source.density, chord(ring_edges(reach_km)) ** 2)


def shares_at(source: Source, sites: Numbers, reach_km: float) -> tuple[Integers, Numbers]:
    """The sites that a source of points reaches, and its `ring_shares` at those."""
    if len(rows := reached(source, sites, reach_km)) and source.is_gridded:
        source = _cells_near(source, sites[rows], reach_km)
    if not (len(rows) and len(source.edges)):
        return rows[:0], np.zeros((0, RINGS))
    return rows, ring_shares(source, sites[rows], reach_km)

"""A source as the integral needs it: an outline, rates by magnitude, and depths."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from potres.geodesy import EARTH_RADIUS_KM, KM_PER_DEGREE, Numbers, unit_vectors
from potres.hazard.faults.plane import Plane

MAGNITUDE_STEP = 0.05
_LONGEST_EDGE_DEG = 0.25
# A point source is a square this wide.
_POINT_KM = 0.5


@dataclass(frozen=True)
class Source:
    """`edges` has the two ends of each edge as unit vectors, with the inside on their left.

    `density` is, for each edge, the share of the source's events in one km² of its polygon.
    """

    edges: Numbers
    density: Numbers
    magnitudes: Numbers
    rates: Numbers
    depths_km: Numbers
    depth_weights: Numbers
    # Each rake in degrees with its weight.
    rakes: tuple[tuple[float, float], ...] = ((0.0, 1.0),)
    # The edges of gridded rates are in fours, each a cell.
    is_gridded: bool = False
    # Its tectonic region, as its file names it.
    region: str | None = None
    # A fault's ruptures float over this plane. Its edges are those of the ground above it.
    plane: Plane | None = None
    # Whether its file gives a size to ruptures that we take as points.
    has_size: bool = False
    # In a logic tree, the rates of each branch. `rates` are their weighted mean.
    branch_rates: Numbers | None = None

    @property
    def mean_depth_km(self) -> float:
        return float(self.depths_km @ self.depth_weights)

    @cached_property
    def cap(self) -> tuple[Numbers, float]:
        """A circle that holds it: the centre, and the chord from there to the farthest corner."""
        corners = self.edges.reshape(-1, 3)
        centre = corners.sum(axis=0) / np.linalg.norm(corners.sum(axis=0))
        return centre, float(np.linalg.norm(corners - centre, axis=1).max())


def weighted(values: Any, weights: Any, what: str) -> tuple[Numbers, Numbers]:
    """The values that have weight. Like the rest of this module, it raises ValueError."""
    values = np.atleast_1d(np.array(values, float))
    weights = np.full(len(values), 1 / max(len(values), 1)) if weights is None else weights
    weights = np.atleast_1d(np.array(weights, float))
    if values.shape != weights.shape or weights.min() < 0 or not abs(weights.sum() - 1) < 0.011:
        raise ValueError(f"each {what} needs a weight, and the weights must add up to 1")
    if not np.all(values[weights > 0] >= 0):
        raise ValueError(f"a {what} is blank or negative")
    return values[weights > 0], weights[weights > 0] / weights.sum()


def gutenberg_richter(
    rate: float,
    b: float,
    low: float,
    maxima: Sequence[float] | Numbers,
    weights: Any = (1,),
    step: float = MAGNITUDE_STEP,
) -> tuple[Numbers, Numbers]:
    """The truncated Gutenberg-Richter law (Bulajić et al. 2022, eq. 11), as bins and their rates.

    `rate` is the yearly rate from `low` up. A maximum below `low` adds nothing.
    """
    if not (0 < b <= 5 and 0 <= rate < np.inf and low >= 0 and max(maxima) <= 10):
        raise ValueError(
            "b must lie between 0 and 5, the magnitudes between 0 and 10, and a be a number"
        )
    edges = low + step * np.arange(max(0, (max(maxima) - low) / step - 1e-6) + 1)
    rates = np.zeros(len(edges) - 1)
    for high, weight in zip(maxima, weights, strict=True):
        if high > low:
            above = 10 ** (-b * (np.minimum(edges, high) - low))
            rates -= weight * rate * np.diff(above) / (1 - above[-1])
    return (edges[:-1] + step / 2).round(6), rates


def cut_gutenberg_richter(
    rate: float,
    b: float,
    start: float,
    low: float,
    maxima: Sequence[float] | Numbers,
    weights: Any = (1,),
) -> tuple[Numbers, Numbers]:
    """The law that has `rate` from `start` up, cut or extended so that it begins at `low`."""

    def share(high: float) -> float:
        tail = 10 ** (-b * (high - start)) if high > start and b > 0 else 0
        return (10 ** (-b * (low - start)) - tail) / (1 - tail)

    shares = [weight * share(high) for high, weight in zip(maxima, weights, strict=True)]
    return gutenberg_richter(rate, b, low, maxima, shares)


def _unwrapped(corners: Numbers) -> Numbers:
    # Whole turns, so that a ring still ends exactly where it began.
    turns = np.round((np.unwrap(corners[:, 0], period=360) - corners[:, 0]) / 360)
    return np.column_stack([corners[:, 0] + 360 * turns, corners[:, 1]])


def _check_degrees(corners: Numbers) -> None:
    if not (len(corners) and np.all(np.abs(corners) <= [360, 90])):
        raise ValueError("the corners must be longitudes and latitudes in degrees")


def along_great_circles(corners: Numbers) -> Numbers:
    """The ring with points added along great circles, which is how NRML joins its corners."""
    _check_degrees(corners)
    ends = unit_vectors(*shapely.get_coordinates(shapely.Polygon(corners)).T[::-1])
    pieces = np.ceil(np.linalg.norm(np.diff(ends, axis=0), axis=1) / np.radians(_LONGEST_EDGE_DEG))
    knots = np.append(0, pieces.cumsum())
    x, y, z = (np.interp(np.arange(knots[-1]), knots, each) for each in ends.T)
    return np.degrees([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))]).T


def valid_outline(polygon: Any) -> Any:
    """The polygon in one piece across 180°, and with its small flaws mended."""
    _check_degrees(shapely.get_coordinates(polygon))
    polygon = shapely.transform(polygon, _unwrapped)
    if polygon.is_valid:
        return polygon
    mended = shapely.make_valid(polygon, method="structure", keep_collapsed=False)
    reason = shapely.is_valid_reason(polygon)
    # A ring that only touches itself is common in shapefiles, and keeps its area.
    if reason.startswith("Nested") or not abs(mended.area - polygon.area) < 0.01 * polygon.area:
        raise ValueError(f"the outline is not valid ({reason})")
    return mended


def outline_edges(polygon: Any) -> tuple[Numbers, Numbers]:
    """The edges and the density of a source that is even over a valid outline."""
    polygon = shapely.segmentize(shapely.orient_polygons(polygon), _LONGEST_EDGE_DEG)
    rings = [np.array(ring.coords)[:, :2] for ring in shapely.get_rings(shapely.get_parts(polygon))]
    ends = np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])
    longitude, latitude = np.radians(ends).T
    area = EARTH_RADIUS_KM**2 * np.sum(
        (longitude[0] - longitude[1]) * np.sin(latitude).mean(axis=0)
    )
    edges = unit_vectors(ends[..., 1], ends[..., 0])
    return edges, np.full(len(edges), 1 / area)


def cell_edges(latitude: Numbers, longitude: Numbers) -> Numbers:
    corners = unit_vectors(latitude, longitude)
    return np.stack([corners, np.roll(corners, -1, axis=1)], axis=2)


def point_edges(points: Numbers, rates: Numbers) -> tuple[Numbers, Numbers]:
    """The edges and the density of points, given by longitude and latitude, with these rates."""
    _check_degrees(points)
    half = _POINT_KM / 2 / KM_PER_DEGREE
    longitude, latitude = points[:, :1], points[:, 1:]
    east = half * np.array([-1, 1, 1, -1]) / np.cos(np.radians(latitude))
    cells = cell_edges(latitude + half * np.array([-1, -1, 1, 1]), longitude + east)
    return cells.reshape(-1, 2, 3), np.repeat(rates / _POINT_KM**2, 4)


def ground_edges(plane: Plane) -> tuple[Numbers, Numbers]:
    """The edges of the ground above a fault, which hold no events themselves."""
    outline = shapely.segmentize(plane.outline, _LONGEST_EDGE_DEG)
    corners = unit_vectors(*shapely.get_coordinates(outline).T[::-1])
    return np.stack([corners[:-1], corners[1:]], axis=1), np.zeros(len(corners) - 1)

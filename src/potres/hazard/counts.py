"""How many earthquakes a source model expects in an area."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from scipy.special import pdtr

from potres.geodesy import EARTH_RADIUS_KM, Numbers
from potres.hazard.source_model import SourceModel
from potres.hazard.sources import MAGNITUDE_STEP, Source


def _degrees(vectors: Numbers) -> Numbers:
    """Longitudes and latitudes, along the last axis."""
    x, y, z = np.moveaxis(vectors, -1, 0)
    return np.degrees(np.stack([np.arctan2(y, x), np.arcsin(z)], axis=-1))


def _share_within(source: Source, outline: Any, area: Any) -> float:
    """The factor on the source's `rates` that gives the earthquakes within `area`."""
    if source.plane:
        return float(shapely.contains_xy(area, _degrees(source.plane.points)).mean())
    if not source.is_gridded:
        return float(outline.intersection(area).area / outline.area)
    corners, (west, south, east, north) = source.edges[:, 0].reshape(-1, 4, 3), area.bounds
    low, high = _degrees(corners[:, 0]), _degrees(corners[:, 2])
    rows = np.all((high > [west, south]) & (low < [east, north]), axis=1)
    cells = shapely.box(*low[rows].T, *high[rows].T)
    sides = np.linalg.norm(np.diff(corners[rows], axis=1), axis=2) * EARTH_RADIUS_KM
    events = source.density[::4][rows] * (sides[:, 0] + sides[:, 2]) / 2 * sides[:, 1]
    return float(events @ (shapely.area(shapely.intersection(cells, area)) / shapely.area(cells)))


def rates_within(model: SourceModel, area: Any, magnitudes: Sequence[float] | Numbers) -> Numbers:
    """By branch, the yearly earthquakes of each magnitude or more in a polygon of degrees.

    A fault counts with the share of its plane that lies below the polygon.
    """
    total = np.zeros((len(model.weights), len(magnitudes)))
    for zone in model.zones:
        for source in zone.sources:
            outline = None if source.is_gridded else zone.shapes[0]
            if len(source.rates) and (outline is None or outline.intersects(area)):
                step = (
                    np.median(np.diff(source.magnitudes))
                    if len(source.rates) > 1
                    else MAGNITUDE_STEP
                )
                above = np.clip(np.subtract.outer(source.magnitudes, magnitudes) / step + 0.5, 0, 1)
                rates = source.rates if source.branch_rates is None else source.branch_rates
                total += _share_within(source, outline, area) * rates @ above
    return total


def count_range(expected: Numbers, weights: Numbers, share: float = 0.95) -> tuple[int, int]:
    """The central range of a Poisson count whose mean is one of `expected`, by these weights."""
    counts = np.arange(expected.max() + 10 * np.sqrt(expected.max()) + 10)
    below = pdtr(counts[:, None], expected) @ weights
    low, high = np.searchsorted(below, [(1 - share) / 2, (1 + share) / 2])
    return int(low), int(high)

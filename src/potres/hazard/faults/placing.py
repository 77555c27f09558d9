"""Where the ruptures of each magnitude lie on a fault.

A rupture is its top, bottom, start and end, as fractions of the fault's width and length. All
positions are equally likely, and an even sample of them stands for all.
"""

from dataclasses import dataclass

import numpy as np
from numba import njit
from scipy.ndimage import map_coordinates

from potres.calendars import Integers
from potres.geodesy import Numbers
from potres.hazard.faults.mesh import cell_areas_km2, steps_km

# Classes of depth end at multiples of this, since equations change their terms at 10 and 20 km.
DEPTH_CLASS_KM = 5.0
_FEWEST_RUPTURES = 64
_RUPTURES_PER_CELL = 3
_GOLDEN = (5**0.5 - 1) / 2


@dataclass(frozen=True)
class Kinds:
    """`shares` are of all the ruptures of the kind's magnitude."""

    magnitude_index: Integers
    depth_km: Numbers
    shares: Numbers


@dataclass(frozen=True)
class Ruptures:
    bounds: Numbers
    kind: Integers


def _depth_class(depth_km: Numbers) -> Integers:
    return np.ceil(depth_km / DEPTH_CLASS_KM - 1e-9).astype(np.int64)


def even_extents(areas_km2: Numbers, aspect_ratio: float, width: float, length: float) -> Numbers:
    """The fractions of a fault's width and length. Where one side is capped, the other grows."""
    down = np.minimum(np.maximum(np.sqrt(areas_km2 / aspect_ratio), areas_km2 / length), width)
    return np.column_stack([down / width, np.minimum(areas_km2 / down / length, 1)])


def even_kinds(extents: Numbers, upper_km: float, lower_km: float) -> Kinds:
    """On a fault of one width and dip, the middles of ruptures are even over a range of depths."""
    half = extents[:, :1] * (lower_km - upper_km) / 2
    limits = DEPTH_CLASS_KM * np.arange(upper_km // DEPTH_CLASS_KM, lower_km // DEPTH_CLASS_KM + 2)
    # Ruptures that fill the width all have one depth. The 1e-6 gives them a range to divide by,
    # and puts a depth that is on a limit in the shallower class.
    cuts = np.clip(limits, upper_km + half - 1e-6, lower_km - half)
    shares = np.diff(cuts) / np.ptp(cuts, axis=1, keepdims=True)
    kept = shares > 1e-4
    shares *= kept / (shares * kept).sum(axis=1, keepdims=True)
    depths = (cuts[:, 1:] + cuts[:, :-1]) / 2
    return Kinds(np.nonzero(kept)[0], depths[kept], shares[kept])


def even_ruptures(extents: Numbers, kinds: Kinds, cells: tuple[int, int]) -> Ruptures:
    size = extents[kinds.magnitude_index]
    room = 1 - size
    positions = (room[:, 0] * kinds.shares * cells[0] + 1) * (room[:, 1] * cells[1] + 1)
    counts = np.maximum(_RUPTURES_PER_CELL * positions, _FEWEST_RUPTURES).astype(np.int64)
    kind = np.repeat(np.arange(len(counts)), counts)
    number = np.arange(len(kind)) - (counts.cumsum() - counts)[kind] + 0.5
    # The shares of each magnitude add up to 1, from its shallowest kind down.
    above = kinds.shares.cumsum() - kinds.shares - kinds.magnitude_index
    top = room[kind, 0] * (above[kind] + kinds.shares[kind] * (number * _GOLDEN % 1))
    start = room[kind, 1] * number / counts[kind]
    return Ruptures(np.column_stack([top, top + size[kind, 0], start, start + size[kind, 1]]), kind)


@njit(cache=True, nogil=True)
def _between(values: Numbers, place: float) -> float:
    before = min(int(place), len(values) - 2)
    return values[before] + (place - before) * (values[before + 1] - values[before])


@njit(cache=True, nogil=True)
def _far_side(summed: Numbers, near: float, first: float, last: float, area: float) -> float:
    """The row at which a strip between two columns has this area, or infinity."""
    row = min(int(near), len(summed) - 2)
    before = _between(summed[row], last) - _between(summed[row], first)
    wanted = -1.0
    while row < len(summed) - 1:
        after = _between(summed[row + 1], last) - _between(summed[row + 1], first)
        if wanted < 0:
            wanted = area + before + (near - row) * (after - before)
        if after >= wanted and after > before:
            return row + (wanted - before) / (after - before)
        row, before = row + 1, after
    return np.inf


@njit(cache=True, nogil=True)
def _fitted(along: Numbers, summed: Numbers, area: float, length: float) -> Numbers:
    """In cells, the ruptures that fit. `along` and `summed` are running lengths and areas."""
    rows, columns = len(summed) - 1, summed.shape[1] - 1
    tries = 2 * (rows + 1) * (columns + 1)
    bounds, count = np.empty((tries, 4)), 0
    for number in range(tries):
        # A margin of one cell holds the ruptures that touch the top or the start. Only they may
        # change their shape to fit.
        top = max((number + 0.5) * _GOLDEN % 1 * (rows + 1) - 1, 0)
        start = max((number + 0.5) / tries * (columns + 1) - 1, 0)
        row = along[round(top)]
        wanted = _between(row, start) + length
        if wanted < row[-1]:
            past = np.searchsorted(row, wanted)
            end = past - (row[past] - wanted) / (row[past] - row[past - 1])
        elif start == 0:
            end = columns
        else:
            continue
        bottom = _far_side(summed, top, start, end, area)
        if bottom > rows and top == 0:
            bottom, end = rows, _far_side(summed.T, start, 0.0, float(rows), area)
        if bottom <= rows and end <= columns:
            bounds[count] = top / rows, bottom / rows, start / columns, end / columns
            count += 1
    return bounds[:count] if count else np.array([[0.0, 1.0, 0.0, 1.0]])


def uneven_ruptures(
    mesh: Numbers, areas_km2: Numbers, aspect_ratio: float
) -> tuple[Kinds, Ruptures]:
    """On any surface, a rupture has its length along its top, and goes down to get its area."""
    along = np.pad(steps_km(mesh, axis=1).cumsum(axis=1), ((0, 0), (1, 0)))
    summed = np.pad(cell_areas_km2(mesh).cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))
    found = [_fitted(along, summed, area, np.sqrt(area * aspect_ratio)) for area in areas_km2]
    # If few ruptures fit, they are repeated, so that rounding them to a grid evens out.
    found = [np.repeat(each, -(-_FEWEST_RUPTURES // len(each)), axis=0) for each in found]
    totals, bounds = np.array(list(map(len, found)), int), np.vstack([np.empty((0, 4)), *found])
    middles = (bounds[:, ::2] + bounds[:, 1::2]) / 2 * (np.array(summed.shape) - 1)
    depths = map_coordinates(mesh[..., 3], middles.T, order=1, mode="nearest")
    labels = 1000 * np.repeat(np.arange(len(found)), totals) + 500 + _depth_class(depths)
    labels, kind, counts = np.unique(labels, return_inverse=True, return_counts=True)
    index = labels // 1000
    kinds = Kinds(index, np.bincount(kind, depths) / counts, counts / totals[index])
    return kinds, Ruptures(bounds, kind)

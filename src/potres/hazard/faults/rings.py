"""The share of a fault's ruptures in each ring of distance about a site.

A rupture is a window on a grid, and its distance is the least within that window. So the
distances to the grid are found once for a site, and serve all magnitudes and positions.
"""

import numpy as np
from numba import njit
from numpy.typing import NDArray

from potres.calendars import Integers
from potres.geodesy import EARTH_RADIUS_KM, Numbers
from potres.hazard.equations.description import Distance
from potres.hazard.faults.distances import to_cells, to_nearest_node, to_nodes
from potres.hazard.faults.plane import Floating

# A site gets a grid whose cells are at most its distance over this, or else the finest grid.
_CELLS_AWAY = 8
# The level of the coarse grid from which a site's distance is first estimated.
_SCOUT_LEVEL = 2


@njit(cache=True, nogil=True)
def _to_rings(away: Numbers, middles_km: Numbers, reach_km: float) -> None:
    """Each distance becomes a ring's number and a fraction, which keeps their order."""
    ring, last = 0, len(middles_km) - 2
    for row in range(away.shape[0]):
        for column in range(away.shape[1]):
            km = away[row, column]
            if km > reach_km:
                away[row, column] = np.inf
                continue
            while ring < last and middles_km[ring + 1] < km:
                ring += 1
            while ring > 0 and middles_km[ring] > km:
                ring -= 1
            outer = (km - middles_km[ring]) / (middles_km[ring + 1] - middles_km[ring])
            away[row, column] = ring + min(max(outer, 0.0), 1.0)


@njit(cache=True, nogil=True)
def _add_windows(
    rings: Numbers,
    spans: NDArray[np.int16],
    rates: Numbers,
    slots: Integers,
    least: Numbers,
    out: Numbers,
) -> None:
    """`least[p, c]` is the least of 2**p columns from c on, over the rows from top to bottom."""
    top, bottom, powers, columns = -1, -1, 0, rings.shape[1]
    for window in range(len(spans)):
        if spans[window, 0] != top:
            top, bottom = spans[window, 0], spans[window, 0] - 1
            least[0] = np.inf
        while bottom < spans[window, 1]:
            bottom, powers = bottom + 1, 0
            for column in range(columns):
                least[0, column] = min(least[0, column], rings[bottom, column])
        start, stop, power = spans[window, 2], spans[window, 3] + 1, 0
        while 2 << power < stop - start:
            power += 1
        while powers < power:
            step = 1 << powers
            for column in range(columns - 2 * step + 1):
                least[powers + 1, column] = min(least[powers, column], least[powers, column + step])
            powers += 1
        place = min(least[power, start], least[power, stop - (1 << power)])
        if place < np.inf:
            ring, slot = min(int(place), out.shape[1] - 2), slots[spans[window, 4]]
            out[slot, ring] += rates[window] * (ring + 1 - place)
            out[slot, ring + 1] += rates[window] * (place - ring)


@njit(cache=True, nogil=True)
def _add_sites(
    grid: Numbers,
    is_of_cells: bool,
    spans: NDArray[np.int16],
    rates: Numbers,
    slots: Integers,
    sites: Numbers,
    chosen: Integers,
    middles_km: Numbers,
    reach_km: float,
    out: Numbers,
) -> None:
    away, least = np.empty(grid.shape[:2]), np.empty((16, grid.shape[1]))
    for site in chosen:
        to_nodes(grid, sites[site], away)
        if is_of_cells:
            to_cells(grid, sites[site], away)
        _to_rings(away, middles_km, reach_km)
        _add_windows(away, spans, rates, slots, least, out[site])


def add_ring_shares(
    floating: Floating,
    sites: Numbers,
    distance: Distance,
    middles_km: Numbers,
    reach_km: float,
    slots: Integers,
    weights: Numbers,
    out: Numbers,
) -> None:
    """Adds each rupture's share of its magnitude, times its kind's weight, to `out`.

    `out` is by site, slot and ring. A rupture within reach is shared between the two rings whose
    middles enclose its distance.
    """
    if not len(slots):
        return
    is_on_ground = distance in ("epicentral", "joyner_boore")
    cell_km, reach_km = floating.plane.cell_km, float(reach_km)
    sites, margin = np.ascontiguousarray(EARTH_RADIUS_KM * sites), cell_km * 2**_SCOUT_LEVEL
    nearest = to_nearest_node(floating.grid(_SCOUT_LEVEL, is_on_ground), sites, reach_km + margin)
    reached = np.flatnonzero(nearest <= reach_km + margin)
    widest = (nearest[reached] - margin / 2) / _CELLS_AWAY / cell_km
    # A rupture's middle is rounded to a node, so close by it gets a finer grid still.
    is_central = distance in ("epicentral", "hypocentral")
    levels = np.floor(np.log2(np.maximum(widest, 0.5 if is_central else 1))).astype(int)
    for level in np.unique(levels).tolist():
        # Only whole cells give a distance of 0 above a rupture.
        of = "middles" if is_central else "nodes" if level else "cells"
        windows = floating.windows(level, of)
        _add_sites(
            floating.grid(level, is_on_ground),
            of == "cells",
            windows.spans,
            windows.shares * weights[windows.spans[:, 4]],
            slots,
            sites,
            reached[levels == level],
            middles_km,
            reach_km,
            out,
        )

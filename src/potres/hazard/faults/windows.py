"""A fault's ruptures as windows on a grid, as coarse as a site's distance allows."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from potres.geodesy import Numbers
from potres.hazard.faults.placing import Ruptures


@dataclass(frozen=True)
class Windows:
    """`spans` has the first and last row, the first and last column, and the kind, in that order.

    `shares` are of all the ruptures of a magnitude.
    """

    spans: NDArray[np.int16]
    shares: Numbers


def windows_of(
    ruptures: Ruptures, kind_shares: Numbers, cells: tuple[int, int], of: str = "nodes"
) -> Windows:
    """Windows of the grid's "nodes" or "cells", or the one node at the "middles" of ruptures."""
    bounds, limits = ruptures.bounds, np.repeat(cells, 2)
    if of == "middles":
        bounds = np.repeat((bounds[:, ::2] + bounds[:, 1::2]) / 2, 2, axis=1)
    # Each rupture is rounded at a different threshold, so that on average no edge moves.
    thresholds = np.arange(0.5, len(bounds))[:, None] * np.sqrt([2, 2, 3, 3]) % 1
    spans = np.minimum((bounds * limits + thresholds).astype(np.int64), limits)
    if of == "cells":
        spans[:, ::2] = np.minimum(spans[:, ::2], limits[::2] - 1)
        spans[:, 1::2] = np.maximum(spans[:, 1::2] - 1, spans[:, ::2])
    shape = (*(limits + 1), len(kind_shares))
    keys = np.ravel_multi_index((*spans.T, ruptures.kind), shape)
    keys, counts = np.unique(keys, return_counts=True)
    merged = np.column_stack(np.unravel_index(keys, shape)).astype(np.int16)
    each = kind_shares / np.bincount(ruptures.kind)
    return Windows(merged, counts * each[merged[:, 4]])

"""Intensity points on a local plane, and the smooth decay that picks those worth fitting."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import isotonic_regression

from potres.geodesy import Numbers

MU = np.log10(np.e)
# Below about III, reports are missing wherever nobody felt the shock, which would flatten a fit.
LOWEST_COMPLETE = 3.0
_LEAST_NEAR = 30


@dataclass(frozen=True)
class Points:
    east: Numbers
    north: Numbers
    intensity: Numbers
    weight: Numbers

    def __len__(self) -> int:
        return len(self.intensity)

    def take(self, rows: NDArray[np.int64]) -> "Points":
        return Points(self.east[rows], self.north[rows], self.intensity[rows], self.weight[rows])

    def distance_from(self, east: float, north: float) -> Numbers:
        return np.hypot(self.east - east, self.north - north)

    def near(self, centre: Numbers, drop: float, most: int) -> "Points":
        """The points out to where the mean intensity has fallen by `drop`, or to the lowest
        complete degree. The cut is by distance, since one by intensity would bias a fit.

        Beyond `most` points, the farther half are thinned evenly.
        """
        order = np.lexsort((self.north, self.east, self.distance_from(*centre[:2])))
        decay = isotonic_regression(
            self.intensity[order], weights=self.weight[order], increasing=False
        ).x
        top = decay[min(4, len(decay) - 1)]
        count = max(
            _LEAST_NEAR, int(np.sum(decay >= max(top - drop, min(LOWEST_COMPLETE, top - 1.5))))
        )
        order = order[:count]
        if len(order) > most:
            farther = np.linspace(most // 2, len(order) - 1, most - most // 2).round().astype(int)
            order = np.concatenate([order[: most // 2], order[farther]])
        return self.take(order)

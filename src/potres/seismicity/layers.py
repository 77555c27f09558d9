"""Which earthquakes lie below the crust, and how large those of each layer may be."""

import numpy as np
from scipy.spatial import cKDTree

from potres.calendars import Flags
from potres.geodesy import CRUST_KM, Numbers, chord, unit_vectors
from potres.seismicity.events import Events
from potres.seismicity.histories import default_maximum

# An event without a depth is deep if so many of its nearest neighbours with a depth are.
_NEIGHBOURS, _LEAST_DEEP, _NEAR_KM = 10, 9, 100
# The least maximum magnitude of a layer, since a few earthquakes say little about the largest.
_LEAST_MAXIMUM = 6.5


def deep_depths(events: Events) -> Numbers:
    """The depth of each event below the crust, and NaN for the others."""
    depths = np.broadcast_to(events.depth_km, len(events.year))
    deep = np.where(depths > CRUST_KM, depths, np.nan)
    is_known = np.isfinite(depths)
    if np.isfinite(deep).sum() >= _LEAST_DEEP and not is_known.all():
        places = unit_vectors(events.latitude, events.longitude)
        near = cKDTree(places[is_known]).query(
            places[~is_known], _NEIGHBOURS, distance_upper_bound=float(chord(_NEAR_KM))
        )[1]
        around = np.append(deep[is_known], np.nan)[near]
        is_deep = np.isfinite(around).sum(axis=1) >= _LEAST_DEEP
        deep[np.flatnonzero(~is_known)[is_deep]] = np.nanmedian(around[is_deep], axis=1)
    return deep


def layer_maximum(magnitudes: Numbers, is_own: Flags, maximum: float) -> float:
    """The layer with the area's largest event keeps `maximum`; the other may get a lower one."""
    if is_own[np.argmax(magnitudes)]:
        return maximum
    return min(maximum, max(_LEAST_MAXIMUM, default_maximum(magnitudes[is_own].max(initial=0))))

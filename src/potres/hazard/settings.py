"""The user's settings of a hazard run, checked."""

from collections.abc import Sequence

import numpy as np

from potres.errors import PotresError
from potres.geodesy import Numbers
from potres.hazard.exceedance import Exceedance
from potres.hazard.zones import DEEPEST_KM

_ALL_LEVELS_G = np.array([float(f"{level:.3g}") for level in np.geomspace(1e-6, 10, 85)])
# Only long periods in quiet regions need the levels below 1e-4 g.
LEVELS_G = _ALL_LEVELS_G[_ALL_LEVELS_G >= 1e-4]
_LONG_PERIOD_S = 0.5


def check_limits(depth_km: float, min_magnitude: float | None, reach_km: float | None) -> None:
    if not 0 <= depth_km <= DEEPEST_KM:
        raise PotresError(f"The depth is 0 to {DEEPEST_KM} km.")
    if not (min_magnitude is None or 0 <= min_magnitude < 10):
        raise PotresError("The minimum magnitude lies between 0 and 10.")
    if not (reach_km is None or 1 <= reach_km <= 2000):
        raise PotresError("The maximum distance is 1 to 2000 km.")


def exceedance_of(
    return_periods: Sequence[float],
    levels_g: Sequence[float] | None,
    periods_s: Sequence[float],
    truncation: float | None,
) -> tuple[Exceedance, Numbers, Numbers]:
    """Also the return periods in order, and the levels that the curves show."""
    shown = LEVELS_G if levels_g is None else np.unique(levels_g)
    years, periods = (np.unique(np.array(each, float)) for each in (return_periods, periods_s))
    if not (len(years) and np.all(years > 0) and np.all(shown > 0)):
        raise PotresError("Return periods and levels must be above 0.")
    if not (len(periods) and np.all(periods >= 0)):
        raise PotresError("Periods are in seconds, and 0 is the PGA.")
    if not (truncation is None or truncation > 0):
        raise PotresError("The truncation must be above 0.")
    levels = np.union1d(_ALL_LEVELS_G if periods.max() > _LONG_PERIOD_S else LEVELS_G, shown)
    return Exceedance(levels, periods, np.inf if truncation is None else truncation), years, shown

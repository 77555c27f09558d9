"""The intensity that an earthquake of a given Mw is expected to give at a distance.

The project's equations give Mw from a survey's size, reach and strongest point. Here they are
solved for the size, for a usual survey of a source that follows their decay.
"""

import numpy as np
import pandas as pd

from potres.geodesy import CRUST_KM, Numbers, distance_km
from potres.intensity.by_equation.decay import Decay
from potres.intensity.by_equation.mw import ELSEWHERE, decay_of, load_equations, regions

# Farther out, reports are too sparse to have tested the decay.
REACH_KM = 200
_SIZES = np.arange(1, 15, 0.05)
# The usual survey: its points, the degree at which they end, and the nearest to the epicentre.
_POINTS, _LAST_DEGREE, _NEAREST_KM = 50, 4.0, 5.0
# As in `intensity.sizing`.
_USUAL_SIZE, _REGION_REACH_KM, _MW_MARGIN = 8.5, 600, 0.2
_USUAL_MW_SIGMA, _LONG_RUPTURE_MW = 0.3, 7.0
DEEP, FAR = "deep", "too far"
EXTRAPOLATED, LONG, FOREIGN = "Mw beyond the calibration", "long rupture", "uncalibrated region"


def _mw_of_sizes(decay: Decay, equation: pd.Series) -> Numbers:
    """The Mw of a usual survey for each of `_SIZES`, less the region's intercept."""
    distances = np.geomspace(1, 2000, 400)
    reached = (decay.shaking(_SIZES[:, None], distances) >= _LAST_DEGREE).sum(axis=1)
    reach_km = 10 + distances[np.maximum(reached, 1) - 1]
    strongest = decay.shaking(_SIZES, np.array(_NEAREST_KM)) + decay.scatter
    fewness = equation["per_fewness"] + equation["per_size_fewness"] * (_SIZES - _USUAL_SIZE)
    return (
        equation["per_size"] * decay.reported(_SIZES)
        + equation["per_log_reach"] * np.log10(reach_km)
        + equation["per_max_intensity"] * strongest
        + fewness / np.sqrt(_POINTS)
    )


def _regions_of(events: pd.DataFrame) -> np.ndarray:
    centres = regions()[regions()["depth_km"].isna()]
    north, east = (events[name].to_numpy(float)[:, None] for name in ("latitude", "longitude"))
    away = distance_km(north, east, centres["latitude"], centres["longitude"])
    nearest = centres["region"].to_numpy()[away.argmin(axis=1)]
    return np.where(away.min(axis=1) < _REGION_REACH_KM, nearest, ELSEWHERE)


def estimated(events: pd.DataFrame) -> pd.DataFrame:
    """For events with a `distance_km`: the estimate, its scatter, and a `note` on its limits.

    `strength` ranks all events, also those that get no estimate.
    """
    equations = load_equations(None)
    decay = decay_of(equations, "survey")
    by_region = equations[equations["kind"] == "survey"].set_index("region")
    own = by_region.loc[_regions_of(events)]
    curve, mw = _mw_of_sizes(decay, by_region.loc[ELSEWHERE]), events["mw"].to_numpy(float)
    size = np.interp(mw - own["intercept"].to_numpy(), curve, _SIZES)
    away, depth = events["distance_km"].to_numpy(float), events["depth_km"].to_numpy(float)
    is_deep, is_far = depth > CRUST_KM, away > REACH_KM
    strength = decay.shaking(size, np.where(is_deep, np.hypot(away, depth), away))

    mw_per_degree = np.diff(np.interp([6, 9], _SIZES, curve))[0] / 3
    mw_sigma = np.hypot(own["sigma"], events["mw_sigma"].fillna(_USUAL_MW_SIGMA).to_numpy())
    sigma = np.hypot(decay.scatter, mw_sigma.to_numpy() / mw_per_degree)
    # The regions share their slopes, so the range of all calibration events is what counts.
    least, most = by_region.loc[ELSEWHERE, ["min_mw", "max_mw"]]
    is_beyond = (mw < least - _MW_MARGIN) | (mw > most + _MW_MARGIN)
    limits = {
        DEEP: is_deep,
        FAR: is_far,
        EXTRAPOLATED: is_beyond,
        FOREIGN: own.index == ELSEWHERE,
        LONG: mw >= _LONG_RUPTURE_MW,
    }
    table = pd.DataFrame(
        {
            "estimated_intensity": strength.clip(1, 12).round(1),
            "estimated_intensity_sigma": sigma.round(1),
        },
        events.index,
    )
    table[is_deep | is_far | is_beyond] = np.nan
    note = pd.Series(np.select(list(limits.values()), list(limits), ""), events.index, "str")
    return table.assign(strength=strength, note=note.where(note != ""))

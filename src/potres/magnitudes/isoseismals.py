"""Relations between ML and isoseismal radii (Herak et al. 2021, eqs. 2-4 and A3)."""

from collections.abc import Sequence
from dataclasses import asdict

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from potres.geodesy import distance_km
from potres.magnitudes.york import YorkFit, york_of_all
from potres.tables.frames import conform

ISOSEISMALS = (5, 6)
# Small earthquakes have only a fourth isoseismal, for which a user can calibrate a relation.
ALL_ISOSEISMALS = (4, *ISOSEISMALS)
# A relation is taken to hold this far beyond its outermost calibration event.
_REGION_MARGIN_KM = 50
# The numbers of points at which a radius counts as fairly well, and as well, constrained.
_POINT_STEPS = {4: (20, 50), 5: (20, 50), 6: (10, 25)}


def log_radius_sigma(
    isoseismal: int, point_count: ArrayLike, max_intensity: ArrayLike, year: ArrayLike
) -> NDArray[np.float64]:
    """The standard error of log10(R), by Herak et al. (2021), eq. A3. NaN where an input is NaN.

    `point_count` is the number of intensities of at least `isoseismal` - 0.5.
    """
    count, largest, when = (np.asarray(v, dtype=float) for v in (point_count, max_intensity, year))
    fair, good = _POINT_STEPS[isoseismal]
    q1 = 2.0 - (count >= fair) - (count >= good)
    q2 = largest - isoseismal < 2
    q3 = 2 * (when < 1950)
    sigma = 0.1 * (1 + 0.2 * q1) * (1 + 0.2 * q2) * (1 + 0.2 * q3)
    return np.where(np.isnan(count + largest + when), np.nan, sigma)


def _with_radius(events: pd.DataFrame, isoseismal: int) -> pd.DataFrame:
    return events.dropna(subset=f"r{isoseismal}_km")


def _fit(events: pd.DataFrame, isoseismal: int) -> YorkFit:
    radius, sigma = events[f"r{isoseismal}_km"], events[f"log_r{isoseismal}_sigma"]
    return york_of_all(np.log10(radius), events["magnitude"], sigma, events["magnitude_sigma"])


def refit_relations(events: pd.DataFrame, degrees: Sequence[int] = ISOSEISMALS) -> pd.DataFrame:
    """York's regression of calibration events, as rows of `radius_relations`."""
    rows, residuals = [], leave_one_out(events, degrees).groupby("isoseismal")["residual"]
    centre = events["latitude"].median(), events["longitude"].median()
    reach_km = distance_km(events["latitude"], events["longitude"], *centre).max()
    for isoseismal in degrees:
        usable = _with_radius(events, isoseismal)
        fit, radii = _fit(usable, isoseismal), usable[f"r{isoseismal}_km"]
        rows.append(
            asdict(fit)
            | {"variant": "refit", "isoseismal": isoseismal, "event_count": fit.count}
            | {"radius_min_km": radii.min(), "radius_max_km": radii.max()}
            | {"leave_one_out_scatter": np.sqrt(np.mean(residuals.get_group(isoseismal) ** 2))}
            | {"centre_latitude": centre[0], "centre_longitude": centre[1]}
            | {"region_km": round(reach_km + _REGION_MARGIN_KM), "magnitude_type": "Mm"}
            | {"reference": "York regression on the calibration events"}
        )
    return conform("radius_relations", rows).round(6)


def leave_one_out(events: pd.DataFrame, degrees: Sequence[int] = ISOSEISMALS) -> pd.DataFrame:
    """The regression without each event in turn, as rows of `radius_leave_one_out`."""
    rows = []
    for isoseismal in degrees:
        usable = _with_radius(events, isoseismal)
        for index, event in usable.iterrows():
            fit = _fit(usable.drop(index), isoseismal)
            predicted = fit.slope * np.log10(event[f"r{isoseismal}_km"]) + fit.intercept
            rows.append(
                asdict(fit)
                | {"isoseismal": isoseismal, "left_out_id": event["id"]}
                | {"residual": event["magnitude"] - predicted}
            )
    return conform("radius_leave_one_out", rows).round(6)

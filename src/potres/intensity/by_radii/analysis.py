"""One earthquake, by the steps of the appendix of Herak et al. (2021)."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from potres.geodesy import Numbers, Plane
from potres.intensity.by_equation.decay import QUALITY_WEIGHTS
from potres.intensity.by_radii.field import (
    AZIMUTHS,
    Field,
    equal_area_radius,
    fit_field,
    reduce_to_average_soil,
)
from potres.intensity.by_radii.hypocentre import Location, locate
from potres.intensity.by_radii.points import Points
from potres.magnitudes.isoseismals import ALL_ISOSEISMALS

LEAST_POINTS = 5
_LEAST_FIELD_POINTS = 8
_LEAST_ON_EACH_SIDE = 3
_SECOND_BOOTSTRAPS = 100


@dataclass(frozen=True)
class Analysis:
    """`radii` has the estimable radii in km by degree, and `refusals` why the others are not."""

    plane: Plane
    points: Points
    location: Location
    field: Field | None
    radii: dict[int, float]
    refusals: dict[int, str]


def _refusal(
    points: Points, field: Field, level: float, isoline: Numbers, raised: Numbers
) -> str | None:
    """Why the points cannot give the radius of this isoline, or None if they can."""
    distance, azimuth = field.polar(points)
    inside = distance < np.interp(azimuth, AZIMUTHS, isoline, period=2 * np.pi)
    if np.sum(points.intensity >= level) < _LEAST_ON_EACH_SIDE:
        return f"fewer than {_LEAST_ON_EACH_SIDE} points reach it"
    # `raised` is the isoline a quarter of a degree higher.
    if equal_area_radius(raised) <= 0.5 * equal_area_radius(isoline):
        return "the epicentral intensity is barely above it, if at all"
    if np.sum(inside & (points.intensity >= level)) < _LEAST_ON_EACH_SIDE:
        return f"fewer than {_LEAST_ON_EACH_SIDE} such points lie within it"
    if np.sum(~inside & (points.intensity < level)) < _LEAST_ON_EACH_SIDE:
        return f"fewer than {_LEAST_ON_EACH_SIDE} weaker points lie beyond it"
    return None


def analyse(table: pd.DataFrame, bootstraps: int, seed: int) -> Analysis:
    """The hypocentre and radii, from LEAST_POINTS or more points that have a degree."""
    # Sorted, so that the seed gives one result whatever the order of the rows.
    table = table.sort_values(["intensity", "latitude", "longitude", "quality"], ascending=False)
    plane = Plane(*table[["latitude", "longitude"]].iloc[0])
    weight = table["quality"].map(QUALITY_WEIGHTS).astype(float).fillna(1).to_numpy()
    points = Points(
        *plane.project(table["latitude"].to_numpy(), table["longitude"].to_numpy()),
        table["intensity"].to_numpy(),
        weight,
    )
    random = np.random.default_rng(seed)
    location = locate(points, bootstraps, random)
    if len(points) < _LEAST_FIELD_POINTS:
        refusals = dict.fromkeys(ALL_ISOSEISMALS, f"fewer than {_LEAST_FIELD_POINTS} points")
        return Analysis(plane, points, location, None, {}, refusals)

    near = points.near(location.centre, drop=12, most=1500)
    first = fit_field(near, location)
    reduced = reduce_to_average_soil(near, first)
    field = fit_field(reduced, locate(reduced, _SECOND_BOOTSTRAPS, random), start=first)
    shift = np.append(np.array([first.east, first.north]) - location.centre[:2], 0)
    location = replace(location, sigma=np.hypot(location.sigma, shift))
    levels = np.array(ALL_ISOSEISMALS) - 0.5
    isolines, raised = np.split(field.isolines(np.concatenate([levels, levels + 0.25])), 2)
    radii, refusals = {}, {}
    for degree, level, isoline, higher in zip(
        ALL_ISOSEISMALS, levels, isolines, raised, strict=True
    ):
        if refusal := _refusal(points, field, level, isoline, higher):
            refusals[degree] = refusal
        else:
            radii[degree] = float(equal_area_radius(isoline))
    return Analysis(plane, points, location, field, radii, refusals)

"""One earthquake's row of `intensity_events`, by both methods."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from potres.geodesy import distance_km
from potres.intensity import doubts
from potres.intensity.by_equation.decay import reports_of
from potres.intensity.by_equation.mw import (
    LEAST_REPORTS,
    Measure,
    decay_of,
    is_sizable,
    kind_of,
    measure,
    sized,
)
from potres.intensity.by_radii.analysis import LEAST_POINTS, Analysis
from potres.intensity.screening import Screened
from potres.magnitudes.isoseismals import ALL_ISOSEISMALS

_DENSE_POINTS, _MODERN_FROM = 50, 1900
# Mw rises by about this for a degree of size. A poor fit's size is uncertain by its scatter.
_MW_PER_DEGREE = 0.5
_FAR_FROM_KNOWN_KM = 300


def _by_radii(points: pd.DataFrame, analysis: Analysis | None) -> dict[str, Any]:
    reports = points["report"].to_numpy()
    degrees = points["intensity"].to_numpy()[reports == "degree"]
    row = {
        "max_intensity": max(degrees, default=np.nan),
        "point_count": len(degrees),
        "felt_count": np.sum(reports == "felt"),
        "not_felt_count": np.sum(reports == "not_felt"),
        **{f"point_count{n}": np.sum(degrees >= n - 0.5) for n in ALL_ISOSEISMALS},
    }
    if analysis is None:
        return row | {
            "remarks": [f"radii not estimable: fewer than {LEAST_POINTS} points with a degree"]
        }
    location, plane = analysis.location, analysis.plane
    latitude, longitude = np.round(plane.unproject(*location.centre[:2]), 3)
    centroid = np.round(plane.unproject(*location.centroid), 3)
    remarks = [f"R{n} not estimable: {reason}" for n, reason in analysis.refusals.items()]
    if location.gap_deg > 180:
        remarks.append("the points lie to one side, so the epicentre is poorly constrained")
    if location.is_depth_at_limit:
        remarks.append("depth not estimable: it lies at the limit of the search")
    else:
        row["depth_km"] = round(location.centre[2], 1)
        row["depth_sigma_km"] = round(location.sigma[2], 2)
    return row | {
        "radii_latitude": latitude,
        "radii_longitude": longitude,
        "centroid_latitude": centroid[0],
        "centroid_longitude": centroid[1],
        "gap_deg": round(location.gap_deg),
        **{f"r{n}_km": round(radius, 1) for n, radius in analysis.radii.items()},
        "remarks": remarks,
    }


def _widened(found: Measure) -> Measure:
    """Where the points do not fit, the epicentre may be anywhere among the nearer half of them."""
    place = found.source.place
    spread_km = np.median(found.reports.distances(place[:1], place[1:]))
    shape = found.source.shape + spread_km**2 * np.eye(2)
    return replace(found, source=replace(found.source, shape=shape))


def _by_size(
    row: dict[str, Any], earthquake: Screened, equations: pd.DataFrame, known: dict[str, Any]
) -> dict[str, Any]:
    kind = kind_of(earthquake.points)
    # For a dense modern survey, the radius method comes nearest to the instrumental epicentre.
    # An event without a year is taken as modern, as it is for the errors of the radii.
    is_modern = pd.isna(known["year"]) or known["year"] >= _MODERN_FROM
    is_dense = kind == "survey" and row["point_count"] >= _DENSE_POINTS
    epicentre = (row["radii_latitude"], row["radii_longitude"]) if is_dense and is_modern else None
    reports = reports_of(earthquake.points, kind)
    found = measure(decay_of(equations, kind), reports, kind, known["depth_km"], epicentre)
    own = sized(_widened(found) if earthquake.misfit else found, equations)
    if earthquake.misfit:
        added = _MW_PER_DEGREE * max(1, earthquake.scatter)
        own["mw_sigma"] = round(np.hypot(own["mw_sigma"], added), 2)
    if found.source.depth_km:
        own |= {"depth_km": found.source.depth_km, "depth_sigma_km": None}
    away_km = distance_km(own["latitude"], own["longitude"], known["latitude"], known["longitude"])
    if away_km > _FAR_FROM_KNOWN_KM:
        own["remarks"].append(doubts.FAR_FROM_KNOWN)
    return own


def event_row(
    earthquake: Screened,
    analysis: Analysis | None,
    equations: pd.DataFrame,
    known: dict[str, Any],
    read_doubts: list[str],
) -> dict[str, Any]:
    """`known` has the year and hypocentre that were given, and `read_doubts` the reader's.

    The row's `remarks` are the method's own.
    """
    row = _by_radii(earthquake.points, analysis)
    if is_sizable(earthquake.points):
        own = _by_size(row, earthquake, equations, known)
        row |= own | {"remarks": [*own["remarks"], *row["remarks"]]}
    else:
        row["remarks"] = [f"not estimable: fewer than {LEAST_REPORTS} points, or none felt"]
    note = "; ".join([*read_doubts, *doubts.of_points(earthquake), *row["remarks"]])
    return row | {"note": note or None, "left_out_count": len(earthquake.strays)}

"""Mw and its epicentre from all the points of an earthquake, by a calibrated equation."""

from dataclasses import dataclass, fields, replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from potres.errors import PotresError
from potres.geodesy import Numbers, distance_km
from potres.intensity.by_equation.decay import Decay, Reports
from potres.intensity.by_equation.epicentre import Source, find_source, source_at
from potres.resources import RULES
from potres.tables.contracted import as_table, read_table
from potres.tables.inputs import Input
from potres.tables.notes import Note
from potres.tables.options import TableOptions
from potres.tables.remarks import report

KINDS = ("survey", "web")
LEAST_REPORTS = 3
ELSEWHERE = "elsewhere"
NO_DEGREE = "no point has a degree, so this is little more than a guess"
TERMS = (
    "intercept",
    "per_size",
    "per_log_reach",
    "per_max_intensity",
    "per_fewness",
    "per_size_fewness",
)
# Web reports of small shocks all lie near the floor of the decay, so their size says little of Mw.
# Lowering the size by this much before the floor is applied flattens the relation for them.
_WEAK_SIZES = {"survey": 0.0, "web": 2.5}
# In two dimensions, 68% lies within this many standard errors.
_SIGMAS_OF_REGION = 1.51
_USUAL_SIZE = 8.5
_REGION_REACH_KM = 600
# A deep zone is tried for an epicentre within the first distance of it, if the reports reach beyond
# the second. The third is the radius of the zone.
_DEEP_REACH_KM, _DEEP_FIELD_KM, _DEEP_ZONE_KM = 300, 100, 30
_DEEP_POINTS = 8
# A known depth of this or more is used. For a shallower source, the decay's plateau stands for it.
DEEP_KM = 50


@cache
def regions() -> pd.DataFrame:
    return read_table(RULES / "intensity_regions.csv", "intensity_regions")


@cache
def _shipped_equations() -> pd.DataFrame:
    return read_table(RULES / "intensity_equations.csv", "intensity_equations")


def load_equations(given: Input | None, options: TableOptions | None = None) -> pd.DataFrame:
    """The shipped equations, with the given ones in place of those of their kinds."""
    shipped = _shipped_equations().copy()
    if given is None:
        return shipped
    own = as_table(given, "intensity_equations", options=options, side="equations")
    if set(own["kind"]) != set(own.loc[own["region"] == ELSEWHERE, "kind"]):
        raise PotresError(f"Each kind of equation needs a row for the region {ELSEWHERE!r}.")
    if (lacks := own["sigma_of_one"] == 0).any():
        usual = own["kind"].map(shipped.groupby("kind")["sigma_of_one"].first())
        own = own.assign(sigma_of_one=own["sigma_of_one"].mask(lacks, usual))
        report([Note("the equations add no error for few points, so the shipped one is taken.")])
    return pd.concat([own, shipped[~shipped["kind"].isin(own["kind"])]], ignore_index=True)


def is_sizable(points: pd.DataFrame) -> bool:
    """Whether there are enough points, one of them felt: "not felt" gives only an upper bound."""
    return len(points) >= LEAST_REPORTS and bool((points["report"] != "not_felt").any())


def kind_of(points: pd.DataFrame) -> str:
    return "web" if (points["kind"] == "web").mean() > 0.5 else "survey"


def _equation(equations: pd.DataFrame, kind: str, region: str) -> pd.Series:
    keys = list(zip(equations["kind"].tolist(), equations["region"].tolist(), strict=True))
    return equations.iloc[keys.index((kind, region if (kind, region) in keys else ELSEWHERE))]


def decay_of(equations: pd.DataFrame, kind: str) -> Decay:
    row = _equation(equations, kind, ELSEWHERE)
    return Decay(*(float(row[each.name]) for each in fields(Decay)))


@dataclass(frozen=True)
class Measure:
    """The source that the points give, and the `terms` that the Mw equation multiplies."""

    reports: Reports
    kind: str
    source: Source
    region: str
    terms: Numbers


def _reach_km(reports: Reports, source: Source) -> float:
    """How far the shock was felt: 10 km more than the distance that holds 90% of the reports."""
    distance = reports.distances(source.place[:1], source.place[1:])[0]
    return 10 + float(np.quantile(distance[reports.bound >= 0], 0.9))


def measure(
    decay: Decay,
    reports: Reports,
    kind: str,
    depth_km: float = np.nan,
    epicentre: tuple[float, float] | None = None,
) -> Measure:
    source = find_source(decay, reports, kind, depth_km if depth_km >= DEEP_KM else 0)
    if epicentre:
        place = np.array(reports.plane.project(*epicentre))
        source = source_at(decay, reports, kind, place, source.shape, source.depth_km)
    table = regions()
    is_deep = table["depth_km"].notna().to_numpy()
    away = distance_km(
        table["latitude"], table["longitude"], *reports.plane.unproject(*source.place)
    )
    nearest = np.argmin(np.where(is_deep, np.inf, away))
    region = table["region"].iloc[nearest] if away[nearest] < _REGION_REACH_KM else ELSEWHERE
    is_wide = _reach_km(reports, source) > _DEEP_FIELD_KM and reports.count >= _DEEP_POINTS
    for zone in table[is_deep & (away < _DEEP_REACH_KM)].itertuples():
        if depth_km < DEEP_KM or (np.isnan(depth_km) and not is_wide):
            break
        place = np.array(reports.plane.project(zone.latitude, zone.longitude))
        deep = source_at(decay, reports, kind, place, _DEEP_ZONE_KM**2 * np.eye(2), zone.depth_km)
        if depth_km >= DEEP_KM or deep.cost < source.cost + 1:
            source, region = deep, zone.region
    size = float(decay.reported(np.array(source.size - _WEAK_SIZES[kind])))
    fewness = 1 / np.sqrt(reports.count)
    reach = np.log10(_reach_km(reports, source))
    # With no point near the source, as off a coast, the strongest one understates it.
    nearest = reports.distances(source.place[:1], source.place[1:]).min()
    unseen = -np.diff(decay.shaking(np.array(source.size), np.array([10, max(10, nearest)])))[0]
    strongest = reports.intensity.max() + unseen * (not source.depth_km)
    terms = np.array([1, size, reach, strongest, fewness, fewness * (size - _USUAL_SIZE)])
    return Measure(reports, kind, source, region, terms)


def equation_for(equations: pd.DataFrame, found: Measure) -> pd.Series:
    return _equation(equations, found.kind, found.region)


def calibrated_source(found: Measure, equation: pd.Series) -> Source:
    return replace(found.source, shape=found.source.shape * equation["region_scale"] ** 2)


def sized(found: Measure, equations: pd.DataFrame) -> dict[str, Any]:
    """The method's columns of `intensity_events`, and its `remarks`."""
    equation = equation_for(equations, found)
    source, reports = calibrated_source(found, equation), found.reports
    mw = float(found.terms @ equation[list(TERMS)].to_numpy(float))
    latitude, longitude = reports.plane.unproject(*source.place)
    variances, axes = np.linalg.eigh(source.shape)
    remarks = {
        f"no {found.kind} calibration for this region": equation["region"] == ELSEWHERE
        and (equations["kind"] == found.kind).sum() > 1,
        "Mw lies outside the range that was calibrated here": not (
            equation["min_mw"] - 0.2 <= mw <= equation["max_mw"] + 0.2
        ),
        NO_DEGREE: not np.any(reports.bound == 0),
        f"taken as {source.depth_km:g} km deep": source.depth_km > 0,
        "the epicentre is that of the strongest shaking, not where so long a rupture began": mw >= 7
        and not source.depth_km,
    }
    return {
        "kind": found.kind,
        "region": found.region,
        "mw": round(mw, 2),
        "mw_sigma": round(
            np.hypot(equation["sigma"], equation["sigma_of_one"] / np.sqrt(reports.places)), 2
        ),
        "latitude": round(float(latitude), 3),
        "longitude": round(float(longitude), 3),
        "longitude_sigma_km": round(np.sqrt(source.shape[0, 0]) / _SIGMAS_OF_REGION, 2),
        "latitude_sigma_km": round(np.sqrt(source.shape[1, 1]) / _SIGMAS_OF_REGION, 2),
        "ellipse_major_km": round(np.sqrt(variances[1]), 1),
        "ellipse_minor_km": round(np.sqrt(variances[0]), 1),
        "ellipse_azimuth_deg": round(np.degrees(np.arctan2(*axes[:, 1])) % 180),
        "remarks": [text for text, holds in remarks.items() if holds],
    }

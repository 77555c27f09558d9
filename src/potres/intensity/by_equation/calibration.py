"""Fitting the intensity equation to earthquakes of known Mw, and judging it on others."""

import zlib
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from itertools import product

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from tqdm import tqdm

from potres.errors import PotresError
from potres.geodesy import Numbers
from potres.intensity.by_equation.decay import Decay, Reports, fit_sizes, reports_of
from potres.intensity.by_equation.epicentre import CONFIDENCE
from potres.intensity.by_equation.mw import (
    DEEP_KM,
    ELSEWHERE,
    TERMS,
    Measure,
    calibrated_source,
    decay_of,
    equation_for,
    is_sizable,
    kind_of,
    measure,
    regions,
    sized,
)
from potres.intensity.doubts import OUTLIER_MAGNITUDES, OUTLIER_SIGMAS, listed, outlier_warning
from potres.intensity.known import family
from potres.intensity.screening import Screened
from potres.tables.frames import conform
from potres.tables.notes import warning
from potres.tables.remarks import collecting, report

LEAST_EVENTS = 8
# The decay is fitted only if so many events have a known epicentre and so many points.
_LEAST_FOR_DECAY, _LEAST_DECAY_POINTS = 15, 8
_USUAL_DECAY = Decay(2.4, 0.3, 8.0, 2.5, 0.65)
# A region's term is shrunk towards zero, as if it had so many more events without a residual.
_SHRINKAGE, _DEEP_SHRINKAGE = 2.0, 0.1
# Web reports get no terms for their strongest cell and their number, which follow the population.
_SLOPE_SHRINKAGE = {"survey": [0.02] * 5, "web": [0.02, 0.02, 1e9, 1e9, 1e9]}
_USER_SHRINKAGE = 1.0
_BETWEEN_REGIONS_SIGMA = 0.2
_RICH_PLACES, _THINNED_COUNTS, _USUAL_SIGMA_OF_ONE = 40, (3, 6, 12), 0.8
_MOST_OUTLIERS = 0.15


@dataclass(frozen=True)
class Known:
    """An earthquake of known Mw. `place`, on the plane of its reports, is NaN if not known."""

    event_id: str
    reports: Reports
    kind: str
    mw: float
    place: Numbers
    depth_km: float
    points: pd.DataFrame


def moment_magnitudes(known: pd.DataFrame, untyped: str | None) -> pd.DataFrame:
    """The known events with an Mw as their `magnitude`. Those of no type are of `untyped`."""
    types = known["magnitude_type"].fillna(family(untyped) or "Mw")
    others = known[known["mw"].isna() & known["magnitude"].notna()]
    if len(wrong := others[types[others.index] != "Mw"]):
        cause = (
            f"magnitudes of the type {', '.join(sorted(set(types[wrong.index])))} are no Mw, so "
            f"the calibration leaves out {listed(wrong['event_id'])}. `potres unify` converts them."
        )
        report([warning(cause, "left_out")])
    if untyped is None and len(guessed := others[others["magnitude_type"].isna()]):
        cause = (
            f"magnitudes of no stated type are taken as Mw, for {listed(guessed['event_id'])}. "
            "If they are, give --magnitude-type Mw."
        )
        report([warning(cause)])
    mw = known["mw"].fillna(known["magnitude"].where(types == "Mw"))
    return known.assign(magnitude=mw).dropna(subset="magnitude")


def known_events(
    earthquakes: Mapping[str, Screened], known: pd.DataFrame, untyped: str | None = None
) -> list[Known]:
    """The earthquakes that have an Mw in `intensity_known_events`."""
    own = known[known["event_id"].isin(list(earthquakes))]
    facts, events = moment_magnitudes(own, untyped).sort_values("event_id"), []
    for fact in facts.itertuples():
        if is_sizable(points := earthquakes[fact.event_id].points):
            kind = kind_of(points)
            reports = reports_of(points, kind)
            place = np.array(reports.plane.project(fact.latitude, fact.longitude))
            events.append(
                Known(fact.event_id, reports, kind, fact.magnitude, place, fact.depth_km, points)
            )
    return events


def thinned(event: Known, count: int, seed: int = 0) -> Known:
    """The event with so many of its degrees, drawn at random."""
    degrees = event.points[event.points["report"] == "degree"]
    random = np.random.default_rng([zlib.crc32(event.event_id.encode()), count, seed])
    points = degrees.iloc[random.choice(len(degrees), count, replace=False)]
    reports = reports_of(points, event.kind)
    place = reports.plane.project(*event.reports.plane.unproject(*event.place))
    return replace(event, reports=reports, place=np.array(place), points=points)


def _fit_decay(events: list[Known], start: Decay) -> Decay:
    """At the known epicentres. Each event's size is free, so errors in Mw do not bend the curve."""
    fields = [
        (each.reports, each.reports.distances(each.place[:1], each.place[1:]))
        for each in events
        if np.isfinite(each.place).all()
        and not each.depth_km >= DEEP_KM
        and each.reports.count >= _LEAST_DECAY_POINTS
    ]
    if len(fields) < _LEAST_FOR_DECAY:
        return start

    def decay(values: Numbers) -> Decay:
        spreading, absorption, log_plateau, floor = map(float, values)
        return Decay(spreading, absorption, float(np.exp(log_plateau)), floor, start.scatter)

    def cost(values: Numbers) -> float:
        return sum(
            fit_sizes(decay(values), reports, distances)[1][0] / np.sqrt(reports.weight.sum())
            for reports, distances in fields
        )

    first = [start.spreading, start.absorption_per_100km, np.log(start.plateau_km), start.floor]
    limits = [(1, 5), (0, 2), (0, 3.5), (1, 4)]
    # The minimum is flat, so a search that stops early ends where rounding has led it.
    options = {"initial_tr_radius": 0.3, "final_tr_radius": 1e-3}
    best = decay(minimize(cost, first, method="COBYQA", bounds=limits, options=options).x)
    return Decay(*(round(value, 2) for value in asdict(best).values()))


def _sigma_of_one(events: list[Known], found: list[Measure], rows: pd.DataFrame) -> float | None:
    """The error s of an Mw from one place, such that n places have an error of s/√n.

    It comes from how far Mw moves when an event of many places is thinned to a few. The residuals
    of events with few points cannot show it, since a historical catalogue takes its magnitudes
    from those same points.
    """
    rich = [n for n, each in enumerate(events) if each.reports.places >= _RICH_PLACES]
    if len(rich) < LEAST_EVENTS:
        return None
    decay, moves = decay_of(rows, events[0].kind), []
    slopes = rows.iloc[0][list(TERMS[1:])].to_numpy(float)
    for number, count in product(rich, _THINNED_COUNTS):
        few = thinned(event := events[number], count)
        terms = measure(decay, few.reports, few.kind, few.depth_km).terms - found[number].terms
        moves.append(abs(terms[1:] @ slopes) / np.sqrt(1 / count - 1 / event.reports.places))
    return round(float(np.quantile(moves, CONFIDENCE)), 3)


def _regression(
    events: list[Known], found: list[Measure], start: Numbers | None
) -> tuple[list[str], Numbers, Numbers]:
    """The regions, the coefficients, and what each event would miss by had it been left out."""
    mw, counts = np.array([(each.mw, each.reports.count) for each in events]).T
    own = np.array([each.region for each in found])
    names = sorted(set(own) - {ELSEWHERE})
    deep = set(regions().dropna(subset="depth_km")["region"])
    design = np.column_stack([[each.terms for each in found], own[:, None] == np.array(names, str)])
    slopes = np.array(_SLOPE_SHRINKAGE[events[0].kind])
    # A user's slopes are shrunk towards the shipped ones, so that a few events move them little.
    usual = np.append(np.zeros(len(TERMS)) if start is None else start, np.zeros(len(names)))
    slopes = slopes if start is None else np.maximum(slopes, _USER_SHRINKAGE)
    ridge = np.diag([0, *slopes, *(_DEEP_SHRINKAGE if n in deep else _SHRINKAGE for n in names)])
    weighted = design.T / (1 + 3 / counts)
    solver = np.linalg.solve(weighted @ design + ridge, weighted)
    coefficients = usual + solver @ (mw - design @ usual)
    missed = (mw - design @ coefficients) / (1 - np.sum(design * solver.T, axis=1))
    return names, coefficients, missed


def _without_outliers(
    events: list[Known], found: list[Measure], start: Numbers | None
) -> tuple[list[Known], list[Measure]]:
    """Outliers are dropped one by one, the worst first, since it inflates the other residuals."""
    events, found = list(events), list(found)
    outliers: list[str] = []
    while len(outliers) < _MOST_OUTLIERS * len(events):
        worst = int(np.argmax(missed := np.abs(_regression(events, found, start)[2])))
        others = [[*each[:worst], *each[worst + 1 :]] for each in (events, found)]
        usual = np.quantile(np.abs(_regression(others[0], others[1], start)[2]), CONFIDENCE)
        if missed[worst] <= max(OUTLIER_MAGNITUDES, OUTLIER_SIGMAS * usual):
            break
        outliers.append(events.pop(worst).event_id)
        found.pop(worst)
    if outliers:
        report([outlier_warning(outliers)])
    return events, found


def _rows(
    events: list[Known], found: list[Measure], decay: Decay, start: Numbers | None
) -> pd.DataFrame:
    mw, own = np.array([each.mw for each in events]), np.array([each.region for each in found])
    names, coefficients, missed = _regression(events, found, start)
    sigma = np.quantile(np.abs(missed), CONFIDENCE)
    away = np.array([m.source.away(each.place) for each, m in zip(events, found, strict=True)])
    placed = away[np.isfinite(away)]
    return (
        pd.DataFrame(
            {
                "kind": events[0].kind,
                "region": [ELSEWHERE, *names],
                "event_count": [len(events), *(np.sum(own == name) for name in names)],
                **asdict(decay),
                **dict(zip(TERMS, coefficients, strict=False)),
                "intercept": coefficients[0] + np.append(0, coefficients[len(TERMS) :]),
                "sigma": np.hypot(sigma, np.append(_BETWEEN_REGIONS_SIGMA, np.zeros(len(names)))),
                "region_scale": np.quantile(placed, CONFIDENCE)
                if len(placed) >= LEAST_EVENTS
                else np.nan,
                "min_mw": [mw.min(), *(mw[own == name].min() for name in names)],
                "max_mw": [mw.max(), *(mw[own == name].max() for name in names)],
            }
        )
        .round(3)
        .replace(-0.0, 0.0)
    )


def fit_equations(
    events: list[Known], start: pd.DataFrame | None = None, least: int = LEAST_EVENTS
) -> pd.DataFrame:
    """For each kind with enough events. What they cannot constrain is taken from `start`."""
    tables = []
    for kind in sorted({each.kind for each in events}):
        own = [each for each in events if each.kind == kind]
        if len(own) < least:
            continue
        decay = _fit_decay(own, _USUAL_DECAY if start is None else decay_of(start, kind))
        usual = None if start is None else start[start["kind"] == kind].iloc[0]
        found = [measure(decay, each.reports, kind, each.depth_km) for each in own]
        slopes = None if usual is None else usual[list(TERMS)].to_numpy(float)
        own, found = _without_outliers(own, found, slopes)
        rows = _rows(own, found, decay, slopes)
        otherwise = _USUAL_SIGMA_OF_ONE if usual is None else usual["sigma_of_one"]
        rows["sigma_of_one"] = _sigma_of_one(own, found, rows) or otherwise
        scale = 1 if usual is None else usual["region_scale"]
        tables.append(rows.fillna({"region_scale": scale}))
    if not tables:
        raise PotresError(
            f"A calibration needs {LEAST_EVENTS} events of one kind with a known Mw, not another "
            "magnitude (see --events)."
        )
    return conform("intensity_equations", pd.concat(tables, ignore_index=True))


def judged(event: Known, equations: pd.DataFrame) -> dict[str, object]:
    found = measure(decay_of(equations, event.kind), event.reports, event.kind)
    source = calibrated_source(found, equation_for(equations, found))
    return sized(found, equations) | {
        "event_id": event.event_id,
        "point_count": event.reports.count,
        "known_mw": event.mw,
        "error_km": round(float(np.hypot(*(source.place - event.place))), 1),
        "centroid_error_km": round(float(np.hypot(*(event.reports.centroid - event.place))), 1),
        "is_in_ellipse": source.away(event.place) <= 1 if np.isfinite(event.place).all() else None,
    }


def cross_validate(
    events: list[Known], start: pd.DataFrame | None = None, folds: int = 5
) -> pd.DataFrame:
    """Each event as sized by equations fitted without its fold (`intensity_validation`)."""
    dealt = sorted(events, key=lambda each: (each.kind, zlib.crc32(each.event_id.encode())))
    rows = []
    for fold in tqdm(range(folds), unit="fold", leave=False, disable=None):
        others = [each for n, each in enumerate(dealt) if n % folds != fold]
        # Each fold would name the outliers again.
        with collecting():
            equations = fit_equations(others, start, least=LEAST_EVENTS - 2)
        rows += [
            judged(e, equations) for e in dealt[fold::folds] if e.kind in set(equations["kind"])
        ]
    return conform("intensity_validation", rows).sort_values("event_id", ignore_index=True)

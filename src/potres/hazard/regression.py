"""The two-phase regression of Bulajić et al. (2022), eq. 2, with the checks on its result."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import bdtrc, ndtr, ndtri

from potres.errors import PotresError
from potres.geodesy import CRUST_KM, Numbers
from potres.hazard.models import equation_doubts
from potres.hazard.record_checks import eq3_residuals, is_deep
from potres.hazard.records import read_records
from potres.hazard.residuals import ground_motion_residuals, lines_of, residuals_from
from potres.tables.frames import conform
from potres.tables.inputs import Input
from potres.tables.notes import Note, warning
from potres.tables.options import TableOptions
from potres.tables.remarks import report, reporting

__all__ = ["fit_ground_motion", "ground_motion_residuals"]
_R0_KM = np.arange(1, 1001) / 10
_LEAST_RECORDS, _LEAST_OF_CLASS, _LEAST_MAGNITUDES = 20, 5, 5
_TERMS = {"stiff": "soil", "intermediate": "geology", "sediments": "geology"}
# The accepted chance of taking any good record for an outlier, and an outlier's least residual.
_FALSE_ALARM, _LEAST_OUTLIER = 0.002, 0.5
_ROUNDS = 5
# The tail of the residuals begins at this many sigmas. It is too heavy if it holds this share of
# the records, and more than chance would put there.
_TAIL_SIGMAS, _HEAVY_SHARE = 2.6, 0.02
# The largest acceptable standard errors of the slopes, and mean residual of a quintile of records.
_LARGEST_ERRORS, _LARGEST_BIAS = {"magnitude": 0.1, "distance": 0.5}, 0.15


@dataclass(frozen=True)
class _Fit:
    """`absorbed` are the classes that the constant stands for, and `errors` those of the slopes."""

    equation: pd.Series
    absorbed: list[str]
    errors: dict[str, float]


def _two_phases(records: pd.DataFrame, distance: str) -> _Fit:
    first = records[records["soil"] != "deep"]
    if len(first) < _LEAST_RECORDS:
        raise PotresError(
            f"not estimable: fewer than {_LEAST_RECORDS} records on rock or stiff soil."
        )
    terms = {
        name: first[kind] == name for name, kind in _TERMS.items() if (first[kind] == name).any()
    }
    # Without records on rock, the constant absorbs a class, and the equation holds for no rock.
    absorbed = [
        next(name for name in terms if _TERMS[name] == kind)
        for kind in ("soil", "geology")
        if not (first[kind] == "rock").any()
    ]
    terms = {name: marks for name, marks in terms.items() if name not in absorbed}
    depth = first["depth_km"].to_numpy() if distance == "hypocentral" else 0
    reach = np.hypot(first["distance_km"].to_numpy(), depth)
    observed = np.log10(first["pga_g"].to_numpy())
    design = np.column_stack(
        [np.ones(len(first)), first["magnitude"], reach, *terms.values()]
    ).astype(float)

    def solve(r0_km: float) -> tuple[float, float, Numbers]:
        design[:, 2] = np.log10(np.hypot(reach, r0_km))
        values, misfit, *_ = np.linalg.lstsq(design, observed)
        if not len(misfit):
            raise PotresError(
                "not estimable: magnitude, distance and site class do not vary apart."
            )
        return misfit[0], r0_km, values

    _, r0_km, values = solve(min(map(solve, _R0_KM), key=lambda fit: fit[0])[1])
    row = pd.Series(
        dict.fromkeys(_TERMS, np.nan)
        | dict.fromkeys(["deep", *absorbed], 0.0)
        | dict(zip(["c1", "c2", "c3", *terms], values, strict=True))
        | {"equation": "own", "distance": distance, "r0_km": r0_km}
    )
    row["deep"] = residuals_from(row, records[records["soil"] == "deep"]).mean()
    residuals = residuals_from(row, records).dropna()
    # The schema's least sigma, which only records without noise fall below.
    row["sigma"] = max(np.sqrt(np.sum(residuals**2) / (len(residuals) - len(values) - 2)), 0.001)
    errors = row["sigma"] * np.linalg.norm(np.linalg.pinv(design)[1:3], axis=1)
    return _Fit(row, absorbed, dict(zip(_LARGEST_ERRORS, errors, strict=True)))


def _is_outlier(residuals: pd.Series, least_sigma: float = 0) -> pd.Series:
    away = (residuals - residuals.median()).abs()
    sigma = max(away.median() / ndtri(0.75), least_sigma)
    return away > max(-ndtri(_FALSE_ALARM / 2 / len(away)) * sigma, _LEAST_OUTLIER)


def _without_outliers(records: pd.DataFrame, distance: str) -> tuple[_Fit, pd.Series]:
    """The first outliers are chosen by a published equation, since they can bend a fit to them."""
    is_out = _is_outlier(eq3_residuals(records))
    if np.sum(~is_out & (records["soil"] != "deep")) < _LEAST_RECORDS:
        is_out[:] = False
    fit = _two_phases(records[~is_out], distance)
    for _ in range(_ROUNDS):
        found = _is_outlier(residuals_from(fit.equation, records), fit.equation["sigma"])
        if found.equals(is_out):
            break
        fit, is_out = _two_phases(records[~found], distance), found
    return fit, is_out


def _trends(fit: _Fit, records: pd.DataFrame) -> list[str]:
    """The variables in which a quintile of the records has a mean residual far from 0."""
    residuals, found = residuals_from(fit.equation, records), []
    for name in ("magnitude", "distance_km"):
        fifths = residuals.groupby(np.ceil(5 * records[name].rank(pct=True)))
        limit = np.maximum(4 * fit.equation["sigma"] / np.sqrt(fifths.count()), _LARGEST_BIAS)
        if (fifths.mean().abs() > limit).any():
            found.append(name)
    return found


def _heavy_tail(fit: _Fit, records: pd.DataFrame) -> pd.DataFrame:
    """Records of which none is an outlier alone, but too many lie far to one side."""
    residuals = residuals_from(fit.equation, records).dropna()
    centred = residuals - residuals.median()
    limit = max(_TAIL_SIGMAS * centred.abs().median() / ndtri(0.75), _LEAST_OUTLIER)
    rows = max((centred.index[side * centred > limit] for side in (1, -1)), key=len)
    is_chance = bdtrc(len(rows) - 1, len(centred), ndtr(-_TAIL_SIGMAS)) > _FALSE_ALARM
    return records.loc[rows[:0] if is_chance or len(rows) < _HEAVY_SHARE * len(centred) else rows]


def _remarks(fit: _Fit, records: pd.DataFrame) -> list[Note]:
    notes = []
    for name in fit.absorbed:
        cause = f"no {_TERMS[name]} is rock, so the constant is for {name}"
        # Few flatfiles give the geology at all.
        notes.append(Note(cause) if _TERMS[name] == "geology" else warning(cause))
    doubts = equation_doubts(fit.equation)
    if fit.equation["r0_km"] in _R0_KM[[0, -1]]:
        doubts.append("R0 is at the end of its search")
    doubts += [
        f"its slope in {name} is uncertain by {error:.2f}"
        for name, error in fit.errors.items()
        if error > _LARGEST_ERRORS[name]
    ]
    if (count := records["magnitude"].nunique()) < _LEAST_MAGNITUDES:
        doubts.append(f"it rests on {count} magnitudes")
    doubts += [
        f"{count} record(s) stand for {name} {kind}"
        for kind in ("soil", "geology")
        for name, count in records[kind].value_counts().items()
        if count < _LEAST_OF_CLASS
    ]
    doubts += [f"its residuals bend with {name}" for name in _trends(fit, records)]
    if doubts:
        notes.append(
            warning(
                f"the fit is doubtful: {', and '.join(doubts)}. "
                "Add records, or take a published equation"
            )
        )
    return notes


@reporting
def fit_ground_motion(
    records: Input,
    distance: str = "epicentral",
    max_distance_km: float | None = None,
    *,
    options: TableOptions | None = None,
) -> pd.DataFrame:
    """Fit the ground-motion equation of Bulajić et al. (2022), eq. 2, to recorded PGA.

    The result is one row (schemas `ground_motion_equations` and `fitted_reach`).
    The first phase fits all but the deep soil sites, with the R0 that explains the most.
    The second takes the term for deep soil from the residuals of those sites.

    It assumes records of many crustal earthquakes, each once, whose log10 scatters normally.
    Repeats, outliers and deep records are left out. A fit that the records do not support gets a
    warning, which also stands in its `note`.

    Args:
        records: The result of `read_records`, or flatfiles as it takes them.
        distance: "epicentral" or "hypocentral".
        max_distance_km: Fit only the records within this epicentral distance.
        options: For reading the records.
    """
    if distance not in ("epicentral", "hypocentral"):
        raise PotresError("The distance is epicentral or hypocentral.")
    records = read_records(records, options=options)
    # Hazard takes a fitted equation for the crust, which deep records would bend.
    if (deep := is_deep(records)).all():
        raise PotresError(f"not estimable: the fit is for earthquakes down to {CRUST_KM:g} km.")
    if deep.any():
        cause = f"{deep.sum()} record(s) from below {CRUST_KM:g} km are left out of the fit"
        report([Note(cause, "left_out")])
        records = records[~deep]
    if distance == "hypocentral" and (count := records["depth_km"].isna().sum()):
        report([Note(f"{count} record(s) without a depth are left out of the fit", "left_out")])
        records = records.dropna(subset="depth_km")
    records = records[records["distance_km"] <= (max_distance_km or np.inf)]
    if records.empty:
        raise PotresError("not estimable: no record is left to fit.")
    fit, is_out = _without_outliers(records, distance)
    kept = records[~is_out]
    notes = [Note(f"{residuals_from(fit.equation, kept).count()} records"), *_remarks(fit, kept)]
    in_row = [note.split(". ")[0] for note in notes]
    if is_out.any():
        in_row.append(cause := f"{is_out.sum()} outlying record(s) are left out of the fit")
        advice = "Check their units, distances and magnitudes"
        notes.append(warning(f"{cause} ({lines_of(records[is_out])}). {advice}", "left_out"))
    if len(tail := _heavy_tail(fit, kept)):
        in_row.append(cause := f"{len(tail)} records lie far to one side, and sway the fit")
        notes.append(warning(f"{cause} ({lines_of(tail)}). Are they in another unit?"))
    report(notes)
    row = fit.equation.to_dict() | {
        "min_magnitude": kept["magnitude"].min(),
        "max_magnitude": kept["magnitude"].max(),
        "max_distance_km": max_distance_km,
        "note": "; ".join(in_row),
    }
    reach = conform("fitted_reach", {"data_reach_km": [kept["distance_km"].quantile(0.95)]})
    return conform("ground_motion_equations", [row]).join(reach).round(4)

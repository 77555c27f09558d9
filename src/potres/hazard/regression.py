"""The paper's two-phase regression of eq. 2, and residuals of equations of that form."""

import numpy as np
import pandas as pd

from potres.errors import PotresError
from potres.geodesy import Numbers
from potres.hazard.ground_motion import (
    AKKAR,
    AKKAR_MAGNITUDES,
    AKKAR_REACH_KM,
    VS30_OF_SOIL,
    akkar2014,
    log_pga_on_rock,
    paper_table,
    site_term,
)
from potres.tables.frames import conform

_R0_KM = np.arange(1, 1001) / 10
_LEAST_RECORDS = 20
_TERMS = {"stiff": "soil", "intermediate": "geology", "sediments": "geology"}


def _residuals(equation: pd.Series, records: pd.DataFrame) -> pd.Series:
    median = log_pga_on_rock(
        equation, records["magnitude"], records["distance_km"], records.get("depth_km")
    )
    sites = [
        site_term(equation, *pair) for pair in zip(records["soil"], records["geology"], strict=True)
    ]
    return np.log10(records["pga_g"]) - median - sites


def _akkar_residuals(records: pd.DataFrame) -> pd.DataFrame:
    by_class = records["soil"].map(VS30_OF_SOIL).astype(float)
    vs30 = records["vs30"].fillna(by_class) if "vs30" in records else by_class
    magnitude, distance = records["magnitude"], records["distance_km"]
    median, _ = akkar2014(vs30.to_numpy(), magnitude.to_numpy(), distance.to_numpy(), 0)
    return records.assign(
        equation=AKKAR,
        residual=(np.log10(records["pga_g"]) - median).round(4),
        is_in_range=magnitude.between(*AKKAR_MAGNITUDES) & (distance <= AKKAR_REACH_KM),
    )


def ground_motion_residuals(
    records: pd.DataFrame, equations: pd.DataFrame | None = None
) -> pd.DataFrame:
    """Each record beside each equation, by default the paper's and akkar2014 for strike-slip.

    The schema is `ground_motion_residuals`.
    """
    others = [_akkar_residuals(records)] if equations is None else []
    equations = paper_table("ground_motion_equations") if equations is None else equations
    tables = [
        records.assign(
            equation=equation["equation"],
            residual=_residuals(equation, records).round(4),
            is_in_range=records["magnitude"].between(
                equation["min_magnitude"], equation["max_magnitude"]
            )
            & ~(records["distance_km"] > equation["max_distance_km"]),
        )
        for _, equation in equations.iterrows()
    ]
    return conform(
        "ground_motion_residuals",
        pd.concat(tables + others, ignore_index=True).dropna(subset="residual"),
    )


def fit_ground_motion(
    records: pd.DataFrame, distance: str = "epicentral", max_distance_km: float | None = None
) -> pd.DataFrame:
    """Eq. 2 for the result of `read_records`, as one row (schema `ground_motion_equations`).

    The first phase fits all but the deep soil sites, with the R0 that explains the most.
    The second takes the term for deep soil from the residuals of those sites.
    """
    if distance not in ("epicentral", "hypocentral"):
        raise PotresError("The distance is epicentral or hypocentral.")
    if distance == "hypocentral":
        records = records.dropna(subset="depth_km")
    records = records[records["distance_km"] <= (max_distance_km or np.inf)]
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
    reach = np.hypot(first["distance_km"], first["depth_km"] if distance == "hypocentral" else 0)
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

    _, r0_km, values = min(map(solve, _R0_KM), key=lambda fit: fit[0])
    row = pd.Series(
        dict.fromkeys(_TERMS, np.nan)
        | dict.fromkeys(["deep", *absorbed], 0.0)
        | dict(zip(["c1", "c2", "c3", *terms], values, strict=True))
        | {"equation": "own", "distance": distance, "r0_km": r0_km}
    )
    row["deep"] = _residuals(row, records[records["soil"] == "deep"]).mean()
    residuals = _residuals(row, records).dropna()
    remarks = [f"{len(residuals)} records"]
    remarks += [f"no {_TERMS[name]} is rock, so the constant is for {name}" for name in absorbed]
    remarks += ["R0 is at the end of its search"] * (r0_km in _R0_KM[[0, -1]])
    row = row.to_dict() | {
        "sigma": np.sqrt(np.sum(residuals**2) / (len(residuals) - len(values) - 2)),
        "min_magnitude": records["magnitude"].min(),
        "max_magnitude": records["magnitude"].max(),
        "max_distance_km": max_distance_km,
        "note": "; ".join(remarks),
    }
    return conform("ground_motion_equations", [row]).round(4)

"""Recorded PGA beside ground-motion equations."""

import numpy as np
import pandas as pd

from potres.errors import PotresError
from potres.geodesy import CRUST_KM
from potres.hazard.equations.description import Equation
from potres.hazard.ground_motion import log_pga_on_rock, paper_table, site_term
from potres.hazard.models import read_equations
from potres.hazard.record_checks import (
    FOR_CRUST,
    FOR_DEEP,
    distances_km,
    is_deep,
    log_medians,
    usual_residuals,
)
from potres.hazard.records import read_records
from potres.hazard.zones import first_few
from potres.outliers import gross_errors
from potres.tables.frames import conform
from potres.tables.inputs import Input
from potres.tables.notes import Note, warning
from potres.tables.options import TableOptions
from potres.tables.remarks import report, reporting


def residuals_from(equation: pd.Series, records: pd.DataFrame) -> pd.Series:
    """NaN where the equation has no term for the site, or the record no depth."""
    median = log_pga_on_rock(
        equation, records["magnitude"], records["distance_km"], records["depth_km"]
    )
    pairs = list(zip(records["soil"], records["geology"], strict=True))
    terms = {pair: site_term(equation, *pair) for pair in set(pairs)}
    return np.log10(records["pga_g"]) - median - [terms[pair] for pair in pairs]


def lines_of(records: pd.DataFrame) -> str:
    """The first few records, by their lines."""
    return "; ".join(
        f"{file}, line {first_few(lines, 5)}"
        for file, lines in list(records.groupby("file", sort=False)["line"])[:3]
    )


def is_within(equation: Equation, records: pd.DataFrame) -> pd.Series:
    """Whether the equation's own records had such magnitudes and distances."""
    is_near = distances_km(equation, records) <= equation.scope.data_reach_km
    return records["magnitude"].between(*equation.scope.magnitudes) & is_near


def _report_gross_errors(records: pd.DataFrame) -> None:
    if (is_gross := gross_errors(usual_residuals(records).to_numpy(), 1)).any():
        cause = (
            f"{is_gross.sum()} record(s) lie far from all others, and sway a mean of the residuals "
            f"({lines_of(records[is_gross])}). Check their units, distances and magnitudes"
        )
        report([warning(cause)])


def _beside(equation: Equation, records: pd.DataFrame) -> pd.DataFrame:
    return records.assign(
        equation=equation.scope.name,
        residual=(np.log10(records["pga_g"]) - log_medians(equation, records)).round(4),
        is_in_range=is_within(equation, records) & (is_deep(records) == (equation == FOR_DEEP)),
    )


def _deep_residuals(deep: pd.DataFrame) -> pd.DataFrame:
    cause = (
        f"{len(deep)} record(s) from below {CRUST_KM:g} km are out of range for crustal "
        f"equations, and are compared with {FOR_DEEP.scope.name}"
    )
    report([Note(cause)])
    if count := deep["xvf_km"].isna().sum():
        report([Note(f"{count} deep record(s) without xvf are taken as in the forearc")])
    return _beside(FOR_DEEP, deep)


@reporting
def ground_motion_residuals(
    records: Input, equations: Input = None, *, options: TableOptions | None = None
) -> pd.DataFrame:
    """Each record beside each equation (schema `ground_motion_residuals`).

    It assumes what `read_records` does. `is_in_range` marks the records that an equation is for.
    Those from below 40 km are in range for no crustal equation, and get rows for `bchydro_slab`.

    Args:
        records: The result of `read_records`, or flatfiles as it takes them.
        equations: A table of equations, such as the result of `fit_ground_motion`. By default
            they are those of Bulajić et al. (2022), and akkar2014 for strike-slip faults.
        options: For reading the records, and the side table "equations".
    """
    records = read_records(records, options=options)
    if equations is None:
        _report_gross_errors(records)
        equations, others = paper_table("ground_motion_equations"), [_beside(FOR_CRUST, records)]
    else:
        equations, others = read_equations(equations, options, "equations"), []
    if (deep := is_deep(records)).any():
        others.append(_deep_residuals(records[deep]))
    tables = [
        records.assign(
            equation=equation["equation"],
            residual=residuals_from(equation, records).round(4),
            is_in_range=records["magnitude"].between(
                equation["min_magnitude"], equation["max_magnitude"]
            )
            & ~(records["distance_km"] > equation["max_distance_km"])
            & ~deep,
        )
        for _, equation in equations.iterrows()
    ]
    table = pd.concat(tables + others, ignore_index=True)
    if (is_blank := table["residual"].isna()).all():
        raise PotresError("No record has the depth, soil and geology that the equations need.")
    if is_blank.any():
        names = first_few(table.loc[is_blank, "equation"])
        cause = (
            f"{is_blank.sum()} residual(s) of {names} lack a depth or a site term, and are left out"
        )
        report([Note(cause, "left_out")])
    return conform("ground_motion_residuals", table[~is_blank])

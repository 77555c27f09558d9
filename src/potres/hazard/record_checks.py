"""Recorded PGA beside the published equations, which shows a wrong unit."""

from typing import Any

import numpy as np
import pandas as pd

from potres.errors import InputError
from potres.geodesy import CRUST_KM
from potres.hazard.equations.akkar import Akkar2014
from potres.hazard.equations.bchydro import BCHydro
from potres.hazard.equations.description import Equation, Rupture, Site
from potres.hazard.ground_motion import VS30_OF_SOIL, log_pga_on_rock, paper_table
from potres.tables.notes import Note, warning

FOR_CRUST, FOR_DEEP = Akkar2014(), BCHydro(is_slab=True)
# No recorded PGA has reached this.
STRONGEST_G = 5
# Limits of the median residual, in log10. The medians of real flatfiles lie 0 to 0.5 below
# akkar2014, and 0.4 to 1.3 below Bulajić et al. (2022), eq. 3.
_ABOVE_AKKAR, _ABOVE_EQ3, _FAR = 0.45, 0.3, 1.2
# The median of fewer records scatters too much for those limits.
_LEAST_RECORDS, _WIDER = 5, 0.7


def is_deep(records: pd.DataFrame) -> pd.Series:
    """A record without a depth counts as crustal."""
    return records["depth_km"] > CRUST_KM


def distances_km(equation: Equation, records: pd.DataFrame) -> pd.Series:
    """The kind of distance that the equation takes, with the rupture as a point."""
    is_to_focus = equation.scope.distance in ("hypocentral", "rupture")
    return np.hypot(records["distance_km"], records["depth_km"] if is_to_focus else 0)


def log_medians(equation: Equation, records: pd.DataFrame, period_s: float = 0) -> Any:
    """In log10 of g, for strike-slip faults. A station without an xvf is in the forearc."""
    vs30 = records["vs30"].fillna(records["soil"].map(VS30_OF_SOIL).astype(float))
    site = Site(vs30.to_numpy(), xvf_km=records["xvf_km"].fillna(Site.xvf_km).to_numpy())
    columns = (records["magnitude"], distances_km(equation, records), records["depth_km"])
    rupture = Rupture(*(column.to_numpy() for column in columns))
    return equation.predict(rupture, site, period_s)[0] / np.log(10)


def usual_residuals(records: pd.DataFrame) -> pd.Series:
    """Each record's residual from the crustal or the slab's equation, according to its depth."""
    crustal, deep = (log_medians(equation, records) for equation in (FOR_CRUST, FOR_DEEP))
    return np.log10(records["pga_g"]) - np.where(is_deep(records), deep, crustal)


def eq3_residuals(records: pd.DataFrame) -> Any:
    """The residuals from Bulajić et al. (2022), eq. 3, without its site terms."""
    eq3 = paper_table("ground_motion_equations").set_index("equation").loc["eq3"]
    median = log_pga_on_rock(eq3, records["magnitude"], records["distance_km"], 0)
    return np.log10(records["pga_g"]) - median


def unit_warnings(file: object, records: pd.DataFrame) -> list[Note]:
    advice = (
        "PGA is in g, U_pga and V_pga in cm/s², and distances in km. "
        "For another unit, give --map COLUMN=pga_cm_s2 or name it pga_m_s2"
    )
    if (typical := records["pga_g"].median()) > STRONGEST_G:
        raise InputError(file, f"the median PGA would be {typical:.3g} g. {advice}.")
    residuals, deep = usual_residuals(records), is_deep(records)
    usual = residuals.median()
    # The equation of Bulajić et al. is a second check, but only for crustal earthquakes.
    eq3 = np.median(np.where(deep, residuals, eq3_residuals(records)))
    authors = "Abrahamson et al. (2016)" if deep.mean() > 0.5 else "Akkar et al. (2014)"
    slack = 0 if len(records) >= _LEAST_RECORDS else _WIDER
    is_high = usual > _FAR + slack or (usual > _ABOVE_AKKAR + slack and eq3 > _ABOVE_EQ3)
    if is_high or max(usual, eq3) < -_FAR - slack:
        cause = (
            f"the records are typically {10**usual:.2g} times what {authors} predict, "
            f"so a unit or the event's position may be wrong. {advice}"
        )
        return [warning(cause, file=file)]
    return []

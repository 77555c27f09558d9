"""Ground-motion equations: the mean and scatter of log10 PGA in g, for point ruptures."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from potres.errors import PotresError
from potres.files import PathLike
from potres.geodesy import Numbers
from potres.resources import DATA
from potres.tables.contracted import read_table

ModelName: TypeAlias = PathLike | pd.DataFrame
SOILS = ("rock", "stiff", "deep")
GEOLOGIES = ("rock", "intermediate", "sediments")
G_CM_S2 = 981.0


def paper_table(name: str, data: Path = DATA) -> pd.DataFrame:
    return read_table(data / "sources" / "bulajic2022" / f"{name}.csv", name)


def pga_of_intensity(intensity: Any, sigmas: float, data: Path = DATA) -> Any:
    """Eq. 1, in g."""
    line = paper_table("intensity_to_pga", data).iloc[0]
    return 10 ** (line["intercept"] + line["slope"] * intensity + sigmas * line["sigma"]) / G_CM_S2


def site_term(equation: Any, soil: str, geology: str) -> float:
    """NaN for a class that the equation's records did not hold."""
    return float(sum(equation[name] for name in (soil, geology) if name != "rock"))


def log_pga_on_rock(equation: Any, magnitude: Any, epicentral_km: Any, depth_km: Any) -> Numbers:
    hypocentral = equation["distance"] == "hypocentral"
    distance = np.hypot(epicentral_km, depth_km) if hypocentral else epicentral_km
    spreading = np.log10(np.hypot(distance, equation["r0_km"]))
    return equation["c1"] + equation["c2"] * magnitude + equation["c3"] * spreading


def _equation_2(
    equation: Any, site: float, magnitude: float, epicentral_km: Numbers, depth_km: float
) -> tuple[Numbers, float]:
    return log_pga_on_rock(equation, magnitude, epicentral_km, depth_km) + site, equation["sigma"]


def _sadigh1997(magnitude: float, epicentral_km: Numbers, depth_km: float) -> tuple[Numbers, float]:
    """Tables 2 and 3 of Sadigh et al. (1997): PGA on rock, for strike-slip faults."""
    c1, c2, c5, c6 = (
        (-0.624, 1.0, 1.29649, 0.25) if magnitude <= 6.5 else (-1.274, 1.1, -0.48451, 0.524)
    )
    distance = np.hypot(epicentral_km, depth_km) + np.exp(c5 + c6 * magnitude)
    sigma = max(1.39 - 0.14 * magnitude, 0.38)
    return (c1 + c2 * magnitude - 2.1 * np.log(distance)) / np.log(10), sigma / np.log(10)


@dataclass(frozen=True)
class Model:
    """`predict` takes a magnitude, epicentral distances and a depth."""

    name: str
    predict: Callable[[float, Numbers, float], tuple[Numbers, float]]
    uses_depth: bool
    magnitudes: tuple[float, float]
    max_distance_km: float = np.nan
    note: str | None = None


def _equation(model: ModelName) -> dict[str, Any]:
    if isinstance(model, pd.DataFrame):
        table = model
    elif Path(model).is_file():
        table = read_table(Path(model), "ground_motion_equations")
    else:
        table = paper_table("ground_motion_equations").query("equation == @model")
    if len(table) != 1:
        raise PotresError(
            "The model is eq3, eq4, eq5, eq6, sadigh1997, or a table of one equation."
        )
    return dict(table.iloc[0])


def load_model(model: ModelName, soil: str, geology: str) -> Model:
    if soil not in SOILS or geology not in GEOLOGIES:
        raise PotresError(
            f"The soil is one of {', '.join(SOILS)}, and the geology one of {', '.join(GEOLOGIES)}."
        )
    if isinstance(model, str) and model == "sadigh1997":
        if (soil, geology) != ("rock", "rock"):
            raise PotresError("The model sadigh1997 is for rock alone.")
        return Model(model, _sadigh1997, True, (4, 8))
    equation = _equation(model)
    if np.isnan(site := site_term(equation, soil, geology)):
        raise PotresError(f"The equation has no term for {soil} soil on {geology}.")
    return Model(
        equation["equation"],
        partial(_equation_2, equation, site),
        equation["distance"] == "hypocentral",
        (equation["min_magnitude"], equation["max_magnitude"]),
        equation["max_distance_km"],
        None if pd.isna(equation.get("note")) else equation["note"],
    )

"""Ground-motion equations: the mean and scatter of log10 PGA in g, for point ruptures."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from potres.errors import PotresError
from potres.files import PathLike
from potres.geodesy import Numbers
from potres.resources import DATA, RULES
from potres.tables.contracted import read_table

ModelName: TypeAlias = PathLike | pd.DataFrame
SOILS = ("rock", "stiff", "deep")
GEOLOGIES = ("rock", "intermediate", "sediments")
G_CM_S2 = 981.0
AKKAR = "akkar2014"
AKKAR_MAGNITUDES, AKKAR_REACH_KM = (4.0, 8.0), 200.0
# For a site or record that has only a class.
VS30_OF_SOIL = {"rock": 800.0, "stiff": 550.0, "deep": 270.0}
# Beyond this, the residuals of the paper's equations show them several times too high.
_PAPER_DATA_KM = 100.0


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


@cache
def _akkar_coefficients() -> Any:
    return read_table(RULES / "akkar2014.csv", "akkar_coefficients").iloc[0].to_dict()


def akkar2014(vs30: Any, magnitude: Any, epicentral_km: Any, rake: float) -> tuple[Numbers, float]:
    """Akkar et al. (2014), for epicentral distance, with nonlinear soil."""
    k = _akkar_coefficients()
    excess = magnitude - k["c1"]
    on_rock = (
        k["a1"]
        + np.where(excess <= 0, k["a2"], k["a7"]) * excess
        + k["a3"] * (8.5 - magnitude) ** 2
        + (k["a4"] + k["a5"] * excess) * np.log(np.hypot(epicentral_km, k["a6"]))
        + k["a8"] * (-135 < rake < -45)
        + k["a9"] * (45 < rake < 135)
    )
    ratio, pga = np.minimum(vs30, k["vcon"]) / k["vref"], np.exp(on_rock)
    soft = np.minimum(ratio, 1) ** k["n"]
    site = k["b1"] * np.log(ratio) + k["b2"] * np.log(
        (pga + k["c"] * soft) / ((pga + k["c"]) * soft)
    )
    return (on_rock + site) / np.log(10), np.hypot(k["phi"], k["tau"]) / np.log(10)


@dataclass(frozen=True)
class Model:
    """`predict` takes a magnitude, epicentral distances and a depth, or a rake if it uses that."""

    name: str
    predict: Callable[[float, Numbers, float], tuple[Numbers, float]]
    uses_depth: bool
    magnitudes: tuple[float, float]
    max_distance_km: float = np.nan
    note: str | None = None
    uses_rake: bool = False
    # Beyond this distance its records are few or none.
    data_reach_km: float = np.inf


def _equation(model: ModelName) -> dict[str, Any]:
    if isinstance(model, pd.DataFrame):
        table = model
    elif Path(model).is_file():
        table = read_table(Path(model), "ground_motion_equations")
    else:
        table = paper_table("ground_motion_equations").query("equation == @model")
    if len(table) != 1:
        raise PotresError(
            "The model is eq3, eq4, eq5, eq6, akkar2014, sadigh1997, or a table of one equation."
        )
    return dict(table.iloc[0])


def load_model(model: ModelName, soil: str, geology: str, vs30: float | None = None) -> Model:
    if soil not in SOILS or geology not in GEOLOGIES:
        raise PotresError(
            f"The soil is one of {', '.join(SOILS)}, and the geology one of {', '.join(GEOLOGIES)}."
        )
    if isinstance(model, str) and model == AKKAR:
        speed = VS30_OF_SOIL[soil] if vs30 is None else vs30
        if not 150 <= speed <= 3000 or geology != "rock":
            raise PotresError(f"The model {AKKAR} takes a Vs30 of 150 to 3000 m/s, and no geology.")
        note = f"for a Vs30 of {speed:g} m/s"
        predict = partial(akkar2014, speed)
        return Model(AKKAR, predict, False, AKKAR_MAGNITUDES, np.nan, note, True, AKKAR_REACH_KM)
    if vs30 is not None:
        raise PotresError(f"Only the model {AKKAR} takes a Vs30. The others take a soil.")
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
        data_reach_km=np.inf if equation["equation"] == "own" else _PAPER_DATA_KM,
    )

"""The tables and the formula of Bulajić et al. (2022), in log10 of the PGA in g."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from potres.geodesy import Numbers
from potres.resources import DATA
from potres.tables.contracted import read_table

SOILS = ("rock", "stiff", "deep")
GEOLOGIES = ("rock", "intermediate", "sediments")
G_CM_S2 = 981.0
AKKAR = "akkar2014"
# For a site or record that has only a class.
VS30_OF_SOIL = {"rock": 800.0, "stiff": 550.0, "deep": 270.0}


def paper_table(name: str, data: Path = DATA) -> pd.DataFrame:
    return read_table(data / "sources" / "bulajic2022" / f"{name}.csv", name)


def pga_of_intensity(intensity: Any, sigmas: float, data: Path = DATA) -> Any:
    """The PGA in g by Bulajić et al. (2022), eq. 1, so many sigmas above the median."""
    line = paper_table("intensity_to_pga", data).iloc[0]
    return 10 ** (line["intercept"] + line["slope"] * intensity + sigmas * line["sigma"]) / G_CM_S2


def site_term(equation: Any, soil: str, geology: str) -> float:
    """NaN for a class that the equation's records did not hold."""
    return float(sum(equation[name] for name in (soil, geology) if name != "rock"))


def log_pga_at(equation: Any, magnitude: Any, distance_km: Any) -> Numbers:
    """On rock, at a distance of the equation's own kind."""
    spreading = np.log10(np.hypot(distance_km, equation["r0_km"]))
    return equation["c1"] + equation["c2"] * magnitude + equation["c3"] * spreading


def log_pga_on_rock(equation: Any, magnitude: Any, epicentral_km: Any, depth_km: Any) -> Numbers:
    hypocentral = equation["distance"] == "hypocentral"
    distance = np.hypot(epicentral_km, depth_km) if hypocentral else epicentral_km
    return log_pga_at(equation, magnitude, distance)

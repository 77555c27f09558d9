"""Kotha et al. (2020), as Weatherill et al. (2020) adapted it for ESHM20's shallow crust."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from potres.errors import PotresError
from potres.geodesy import Numbers
from potres.hazard.equations.backbone import source_and_path, total_sigma
from potres.hazard.equations.coefficients import LN_G_CM_S2, Coefficients, coefficients
from potres.hazard.equations.description import Equation, Rupture, Scope, Site

_SCOPE = Scope(
    "kotha2020",
    "joyner_boore",
    ("vs30", "is_vs30_measured", "attenuation_region"),
    magnitudes=(3.0, 7.4),
    data_reach_km=545.0,
    longest_period_s=8.0,
    vs30=(90.0, 3000.0),
)
_CLASSES = ("shallow", "intermediate", "deep")
_CLASS_FLOORS_KM, _CLASS_DEPTHS_KM = np.array([10.0, 20.0]), np.array([5.0, 15.0, 25.0])
# Above this Vs30, in m/s, the site term is constant.
_HARDEST_VS30 = 1100.0


def _of_class(k: Coefficients, name: str, depth_class: Any) -> Numbers:
    return np.array([k[f"{name}_{each}"] for each in _CLASSES])[depth_class]


def _sigma_mu(k: Coefficients, magnitude: Any, depth_class: Any) -> Numbers:
    """The scatter between source regions, or from M 7.4 the error of the fit if that is larger."""
    first, last = (_of_class(k, f"sigma_mu_{at}", depth_class) for at in ("m7p4", "m8"))
    error = first + (last - first) * np.minimum((magnitude - 7.4) / 0.6, 1)
    return np.maximum(k["tau_l2l"], error * (magnitude >= 7.4))


@dataclass(frozen=True)
class Kotha2020(Equation):
    """The epsilons move the level of the source, and the attenuation, by standard deviations."""

    sigma_mu_epsilon: float = 0.0
    c3_epsilon: float = 0.0

    @property
    def scope(self) -> Scope:
        return _SCOPE

    def predict(self, rupture: Rupture, site: Site, period_s: float) -> tuple[Numbers, Numbers]:
        k = coefficients(_SCOPE.name, period_s)
        region = f"_{site.attenuation_region:g}" if site.attenuation_region else ""
        if f"c3{region}" not in k:
            raise PotresError(f"An attenuation region is 0 to 5, not {site.attenuation_region}.")
        c3 = k[f"c3{region}"] + self.c3_epsilon * k[f"tau_c3{region}"]
        depth_class = _CLASS_FLOORS_KM.searchsorted(rupture.depth_km)
        known = "measured" if site.is_vs30_measured else "inferred"
        shift: Any = k[f"d0_{known}"] + k[f"d1_{known}"] * math.log(min(site.vs30, _HARDEST_VS30))
        if self.sigma_mu_epsilon:
            shift = shift + self.sigma_mu_epsilon * _sigma_mu(k, rupture.magnitude, depth_class)
        h_km = _of_class(k, "h", depth_class)
        mean = source_and_path(k, rupture.magnitude, rupture.distance_km, h_km, c3)
        return mean + (shift - LN_G_CM_S2), total_sigma(k, rupture.magnitude, k[f"phi_s2s_{known}"])

    def typical(self, depth_km: Numbers, rake: Numbers) -> tuple[Numbers, Numbers]:
        return _CLASS_DEPTHS_KM[_CLASS_FLOORS_KM.searchsorted(depth_km)], 0 * rake

"""Amplification over very hard rock in stable continents.

The linear part is by Stewart et al. (2020), and the nonlinear part by Hashash et al. (2020).
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from potres.hazard.equations.coefficients import Coefficients, coefficients

# Vs30 in m/s: the model's softest ground, reference rock, the end of its data, and its bedrock.
SOFTEST, _ROCK, _UPPER, BEDROCK = 200.0, 760.0, 2000.0, 3000.0


@dataclass(frozen=True)
class Amplification:
    """Its logarithm is `linear + nonlinear * log(1 + PGA on bedrock / onset_g)`."""

    linear: float
    linear_error: float
    nonlinear: float
    nonlinear_error: float
    onset_g: float
    between_sites: float


def _ramp(vs30: float, start: float, end: float) -> float:
    """From 0 to 1, straight in the logarithm of the speed."""
    return min(max(math.log(vs30 / start) / math.log(end / start), 0), 1)


def _scaling_error(k: Coefficients, vs30: float) -> float:
    """Least in the middle of the data, from where it rises as a parabola to each side."""
    if vs30 >= _UPPER:
        return k["sigma_u"] * (1 - _ramp(vs30, _UPPER, BEDROCK))
    if vs30 > k["v2"]:
        edge, share = k["sigma_u"], (vs30 - k["v2"]) / (_UPPER - k["v2"])
    else:
        edge, share = k["sigma_l"], max(k["vf"] - vs30, 0) / (k["vf"] - SOFTEST)
    return k["sigma_vc"] + (edge - k["sigma_vc"]) * share**2


def _nonlinear(k: Coefficients, vs30: float, period_s: float) -> float:
    linear_from = _ROCK if period_s < 0.4 else BEDROCK
    if vs30 >= min(k["vc"], linear_from):
        return 0.0
    return k["f4"] * (math.exp(k["f5"] * (vs30 - 360)) - math.exp(k["f5"] * (linear_from - 360)))


@lru_cache(4096)
def amplification(vs30: float, period_s: float) -> Amplification:
    k = coefficients("stable_ground2020", period_s)
    # Stiffer sites more often lie on a sharp contrast than on a gradient.
    sharp = 0.1 + (0.767 - 0.1) * _ramp(vs30, 400, 600)
    of_rock = sharp * k["f760_impedance"] + (1 - sharp) * k["f760_gradient"]
    rock_error = sharp * k["sigma_impedance"] + (1 - sharp) * k["sigma_gradient"]
    scaling = k["c"] * math.log(min(max(vs30, k["v1"]), k["v2"]) / _ROCK)
    return Amplification(
        linear=(of_rock + scaling) * (1 - _ramp(vs30, _UPPER, BEDROCK)),
        linear_error=math.hypot(rock_error, _scaling_error(k, vs30)),
        nonlinear=_nonlinear(k, vs30, period_s),
        nonlinear_error=k["sigma_c"] * (1 - _ramp(vs30, 300, 1000)),
        onset_g=k["f3"],
        between_sites=float(np.interp(vs30, (1200, 1500), (k["phi_s2s1"], k["phi_s2s2"]))),
    )

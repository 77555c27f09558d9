"""What the ground beneath a site does to high frequencies."""

import numpy as np

from potres.calendars import Integers
from potres.geodesy import Numbers
from potres.simulation.rays import DEPTHS_KM, THICKNESSES_KM, level_of, mean_above

# The site term of Campbell and Bozorgnia (2008): period, c10, k1 and k2. The first row is PGA's.
_SITE = np.array(
    [
        [0.01, 1.058, 865, -1.186],
        [0.05, 1.272, 1054, -1.346],
        [0.1, 1.604, 1032, -1.624],
        [0.2, 2.194, 748, -2.188],
        [0.3, 2.460, 587, -2.518],
        [0.5, 2.544, 457, -2.669],
        [1.0, 1.571, 400, -1.955],
        [2.0, -0.456, 400, -0.299],
        [5.0, -0.820, 400, 0.0],
    ]
)
# Boore and Joyner's (1997) generic rock: vs is a z^b, down to each depth in km.
_GENERIC_ROCK = ((0.03, 2.206, 0.272), (0.19, 3.542, 0.407), (4, 2.505, 0.199), (8, 2.927, 0.086))
_GENERIC_VS_KM_S = np.select(
    [base >= DEPTHS_KM for base, _, _ in _GENERIC_ROCK],
    [a * DEPTHS_KM**b for _, a, b in _GENERIC_ROCK],
    np.inf,
)
_SITE_C, _SITE_N, _ROCK_M_S = 1.88, 1.18, 1100


def _site_term(vs30: float, rock_pga_g: float) -> Numbers:
    _, c10, k1, k2 = _SITE.T
    ratio = min(vs30, _ROCK_M_S) / k1
    soft = c10 * np.log(ratio) + k2 * np.log(
        (rock_pga_g + _SITE_C * ratio**_SITE_N) / (rock_pga_g + _SITE_C)
    )
    return np.where(ratio < 1, soft, (c10 + k2 * _SITE_N) * np.log(ratio))


def vs30_factor(frequencies: Numbers, pga_g: float, own_m_s: float, wanted_m_s: float) -> Numbers:
    """What turns a motion with this PGA on ground of its own Vs30 into one on the wanted ground."""
    rock_pga_g = pga_g * np.exp(_site_term(_ROCK_M_S, pga_g) - _site_term(own_m_s, pga_g))[0]
    change = _site_term(wanted_m_s, rock_pga_g) - _site_term(own_m_s, rock_pga_g)
    return np.exp(np.interp(-np.log(frequencies + 1e-9), np.log(_SITE[:, 0]), change))


def vs30_of(profile: Numbers) -> float:
    return float(1000 / mean_above(1 / profile[:, 1])[level_of(np.array(0.025))])


def impedance_factor(
    frequencies: Numbers, profile: Numbers, wave: int, levels: Integers
) -> Numbers:
    """The quarter-wavelength amplification of P (0) or S (1), by source level and frequency."""
    speed, density = profile[:, wave], profile[:, 2]
    # A quarter of a wavelength reaches to the base of each level at this frequency.
    quarter = 1 / (4 * np.cumsum(THICKNESSES_KM / speed))
    above = np.interp(
        frequencies, quarter[::-1], (mean_above(density) / mean_above(1 / speed))[::-1]
    )
    return np.sqrt((density * speed)[levels, None] / above)


def weathered(profile: Numbers, vs30_m_s: float) -> Numbers:
    """The profile, slowed towards generic rock as far as that brings it nearer to the Vs30.

    Campbell and Bozorgnia's term starts from rock with a weathered top, which crustal models lack.
    """
    slower = np.maximum(profile[:, 1] / _GENERIC_VS_KM_S, 1)
    own, softest = (1 / vs30_of(profile / by) for by in (1, slower[:, None]))
    share = np.interp(1 / vs30_m_s, (own, softest), (0, 1))
    return np.column_stack([profile[:, :2] / (1 + share * (slower[:, None] - 1)), profile[:, 2:]])

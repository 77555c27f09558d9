"""What the ground beneath a site does to high frequencies."""

import numpy as np

from potres.geodesy import Numbers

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

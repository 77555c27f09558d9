from math import exp, log

import numpy as np
import pytest

from potres.simulation.rays import DEPTHS_KM
from potres.simulation.site import impedance_factor, vs30_factor, vs30_of, weathered

UNIFORM = np.tile([6.6, 3.9, 2.7, 200], (len(DEPTHS_KM), 1))
# Campbell and Bozorgnia's (2008) c10, k1 and k2 by period, as OpenQuake has them.
COEFFICIENTS = {
    0.01: (1.058, 865, -1.186),
    0.05: (1.272, 1054, -1.346),
    0.1: (1.604, 1032, -1.624),
    0.2: (2.194, 748, -2.188),
    0.3: (2.460, 587, -2.518),
    0.5: (2.544, 457, -2.669),
    1: (1.571, 400, -1.955),
    2: (-0.456, 400, -0.299),
    5: (-0.820, 400, 0),
}


def site_term(period, vs30, rock_pga):
    """Their eq. 11."""
    c10, k1, k2 = COEFFICIENTS[period]
    if vs30 < k1:
        soil = log(rock_pga + 1.88 * (vs30 / k1) ** 1.18) - log(rock_pga + 1.88)
        return c10 * log(vs30 / k1) + k2 * soil
    return (c10 + k2 * 1.18) * log((vs30 if vs30 < 1100 else 1100) / k1)


@pytest.mark.parametrize(("own", "wanted"), [(1100, 230), (900, 520), (2600, 800), (340, 1500)])
def test_the_factor_is_the_ratio_of_campbell_and_bozorgnias_site_terms(own, wanted):
    # The PGA on rock is found in one step, from the PGA on the motion's own ground.
    rock = 0.27 * exp(site_term(0.01, 1100, 0.27) - site_term(0.01, own, 0.27))
    expected = [exp(site_term(t, wanted, rock) - site_term(t, own, rock)) for t in COEFFICIENTS]
    found = vs30_factor(1 / np.array(list(COEFFICIENTS)), 0.27, own, wanted)
    assert found == pytest.approx(expected, rel=1e-7)
    # It is level beyond the table, and linear in logarithms within it.
    found = vs30_factor(np.array([0, 400, 10**-0.5]), 0.27, own, wanted)
    between = np.sqrt(expected[-1] * expected[-2])
    assert found == pytest.approx([expected[-1], expected[0], between], rel=1e-7)


def test_vs30_is_30_m_over_the_travel_time():
    profile = UNIFORM.copy()
    profile[:4, 1] = 0.2, 0.35, 0.6, 0.9
    assert vs30_of(profile) == pytest.approx(30 / (10 / 200 + 10 / 350 + 10 / 600))


@pytest.mark.parametrize(("wave", "soft", "hard"), [(0, 1.8, 6.6), (1, 0.5, 3.9)])
def test_the_amplification_of_a_layer_by_quarter_wavelengths(wave, soft, hard):
    """200 m of soil. A quarter of a wavelength reaches 50 m down, or 7 km."""
    profile = np.where(DEPTHS_KM[:, None] < 0.2, [1.8, 0.5, 1.9, 20], UNIFORM)
    seconds = np.array([0.05 / soft, 0.2 / soft + 6.8 / hard])
    impedances = np.array([1.9 * soft, (0.2 * 1.9 + 6.8 * 2.7) / seconds[1]])
    found = impedance_factor(1 / (4 * seconds), profile, wave, np.array([150, 3]))
    np.testing.assert_allclose(found**2, np.outer([2.7 * hard, 1.9 * soft], 1 / impedances))


def test_the_softest_weathered_rock_is_boore_and_joyners_generic_rock():
    """Their power laws hold down to 30 m, 190 m, 4 km and 8 km."""
    z = DEPTHS_KM
    laws = [2.206 * z**0.272, 3.542 * z**0.407, 2.505 * z**0.199, 2.927 * z**0.086]
    vs = np.select([z <= 0.03, z <= 0.19, z <= 4, z <= 8], laws, 3.9)
    expected = np.column_stack([vs * 6.6 / 3.9, vs, UNIFORM[:, 2:]])
    np.testing.assert_allclose(weathered(UNIFORM, 300), expected)


def test_rock_is_weathered_just_as_far_as_the_vs30_asks():
    assert vs30_of(weathered(UNIFORM, 1300)) == pytest.approx(1300)
    np.testing.assert_allclose(weathered(UNIFORM, 4200), UNIFORM)
    # Soil that is slower than generic rock is never made faster.
    np.testing.assert_allclose(weathered(UNIFORM / 10, 200), UNIFORM / 10)

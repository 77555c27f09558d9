import math

import pytest

from potres.errors import PotresError
from potres.hazard.equations.coefficients import LN_G_CM_S2, _value, coefficients

SYNTHETIC = {0.0: 1.3, 0.02: 2.1, 0.3: -0.6, 2.4: 0.9}


@pytest.mark.parametrize(
    ("period_s", "expected"),
    [(0, 1.3), (0.005, 1.5), (math.sqrt(0.02 * 0.3), 0.75), (0.6, -0.1), (1.2, 0.4), (2.4, 0.9)],
)
def test_straight_in_the_logarithm_of_the_period_and_from_pga_in_the_period(period_s, expected):
    assert _value("synthetic", SYNTHETIC, period_s) == pytest.approx(expected)


@pytest.mark.parametrize("period_s", [-0.1, 2.41, math.nan])
def test_a_period_beyond_the_table_is_refused(period_s):
    with pytest.raises(PotresError, match=r"periods from 0 to 2\.4 s"):
        _value("synthetic", SYNTHETIC, period_s)
    with pytest.raises(PotresError, match="only PGA"):
        _value("synthetic", {0.0: 1.3}, period_s)


def test_each_paper_and_distance_has_its_own_table():
    """The values are those of OpenQuake's tables."""
    assert coefficients("akkar2014", 0.0, "epicentral")["a1"] == 2.52977
    assert coefficients("akkar2014", 0.0, "joyner_boore")["a1"] == 1.85329
    assert coefficients("kotha2020", 0.7)["mh"] == 5.7


def test_accelerations_are_put_in_standard_gravity():
    from scipy.constants import g

    assert math.exp(LN_G_CM_S2) == pytest.approx(100 * g)

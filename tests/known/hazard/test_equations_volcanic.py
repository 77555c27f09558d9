import pytest

from potres.hazard.equations.description import Rupture, Scope, Site
from potres.hazard.equations.volcanic import LanzanoLuzi2019


@pytest.mark.parametrize(
    ("magnitude", "km", "vs30", "period_s", "mean", "sigma"),
    [
        (3.8, 3, 800, 0, -3.407963, 0.902844),
        (4.6, 17, 799.5, 0.3, -4.197355, 0.903074),
        (4.1, 44, 360, 1, -8.022740, 0.765610),
        (4.8, 6, 359.5, 0.27, -1.099528, 0.920771),
    ],
)
def test_the_values_of_openquake_3_26(magnitude, km, vs30, period_s, mean, sigma):
    found = LanzanoLuzi2019().predict(Rupture(magnitude, km), Site(vs30), period_s)
    assert found == pytest.approx((mean, sigma), abs=1e-6)


def test_the_scope_is_that_of_the_manual():
    expected = Scope("lanzano2019", "hypocentral", ("vs30",), (3.5, 4.9), 200, 5)
    assert LanzanoLuzi2019().scope == expected

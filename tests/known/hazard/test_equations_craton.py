import pytest

from potres.hazard.equations.craton import Craton
from potres.hazard.equations.description import Rupture, Scope, Site


@pytest.mark.parametrize(
    ("magnitude", "km", "vs30", "period_s", "epsilons", "mean", "sigma"),
    [
        (4.7, 23, 430, 0, (), -2.941922, 0.882792),
        (5.8, 7, 260, 0.3, (1.3, 0), -0.289988, 0.785964),
        (6.9, 140, 900, 1, (-0.7, 1.6), -3.483054, 0.700030),
        (7.4, 12, 350, 0, (0.4, -1.2), -0.876008, 0.728011),
    ],
)
def test_the_values_of_openquake_3_26(magnitude, km, vs30, period_s, epsilons, mean, sigma):
    found = Craton(*epsilons).predict(Rupture(magnitude, km), Site(vs30), period_s)
    assert found == pytest.approx((mean, sigma), abs=1e-6)


def test_the_scope_is_that_of_the_manual():
    expected = Scope("craton2020", "rupture", ("vs30",), (4, 8.2), 1500, 10, vs30=(200, 3000))
    assert Craton().scope == expected

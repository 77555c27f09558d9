import numpy as np
import pytest

from potres.hazard.equations.akkar import Akkar2014
from potres.hazard.equations.description import Rupture, Scope, Site


@pytest.mark.parametrize(
    ("distance", "magnitude", "km", "rake", "vs30", "period_s", "mean", "sigma"),
    [
        ("epicentral", 5.3, 17, -45.5, 310, 0, -2.749829, 0.731192),
        ("epicentral", 6.6, 4, -45, 749, 0.3, -0.124853, 0.792034),
        ("joyner_boore", 7.1, 43, 45.5, 190, 0.27, -1.500632, 0.761059),
        ("joyner_boore", 6.9, 9, 135, 880, 1.3, -2.316171, 0.798130),
        ("hypocentral", 4.4, 120, 134.5, 1150, 0, -7.511955, 0.734714),
        ("hypocentral", 7.8, 31, -134.5, 520, 2.6, -2.313489, 0.829156),
    ],
)
def test_the_values_of_openquake_3_26(distance, magnitude, km, rake, vs30, period_s, mean, sigma):
    found = Akkar2014(distance).predict(Rupture(magnitude, km, rake=rake), Site(vs30), period_s)
    assert found == pytest.approx((mean, sigma), abs=1e-6)


def test_a_typical_rupture_has_a_pure_style_of_faulting_and_no_depth():
    depth, rake = Akkar2014().typical(np.array([3.0, 17, 28]), np.array([-60.0, 170, 110]))
    assert (depth.tolist(), rake.tolist()) == ([0, 0, 0], [-90, 0, 90])


def test_the_scope_is_that_of_the_manual():
    expected = Scope("akkar2014", "epicentral", ("vs30",), (4, 8), 200, 4, vs30=(150, 1200))
    assert Akkar2014().scope == expected

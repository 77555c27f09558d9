import numpy as np
import pytest

from potres.hazard.equations.description import Rupture, Site
from potres.hazard.equations.kotha import Kotha2020

# Magnitude, distance and depth; Vs30, whether measured, and region; period; the two epsilons.
CASES = [
    ((4.2, 13, 9.5), (310, True, 0), 0, (), -3.827049, 0.756955),
    ((4.7, 57, 10), (1100.5, False, 1), 0.3, (0, 1.3), -5.215757, 0.832166),
    ((5.2, 3, 10.5), (640, True, 2), 0.27, (-0.8, -0.6), -1.866354, 0.773933),
    ((5.9, 140, 20), (1900, True, 3), 1, (1.4, 0), -5.558349, 0.715165),
    ((6.8, 26, 20.5), (230, False, 4), 3, (0, 0.7), -3.260494, 0.693443),
    ((7.3, 26, 7), (450, True, 5), 5, (1.7, 0), -3.232617, 0.624340),
    ((7.4, 26, 7), (450, True, 0), 8, (1.7, 0), -3.587086, 0.617601),
    ((7.75, 80, 14), (450, True, 0), 5, (1.7, 0), -2.976591, 0.624340),
    ((7.9, 80, 27), (450, True, 0), 8, (-1.2, 0), -3.978283, 0.617601),
    ((8.4, 80, 27), (450, True, 0), 5, (1.7, 0), -1.788438, 0.624340),
]


@pytest.mark.parametrize(("rupture", "ground", "period_s", "epsilons", "mean", "sigma"), CASES)
def test_the_values_of_openquake_3_26(rupture, ground, period_s, epsilons, mean, sigma):
    site = Site(ground[0], is_vs30_measured=ground[1], attenuation_region=ground[2])
    found = Kotha2020(*epsilons).predict(Rupture(*rupture), site, period_s)
    assert found == pytest.approx((mean, sigma), abs=1e-6)


def test_a_typical_rupture_lies_in_the_middle_of_its_class_of_depth():
    depth, rake = Kotha2020().typical(np.array([10, 10.1, 20, 20.1]), np.array([-80.0, 0, 40, 90]))
    assert (depth.tolist(), rake.tolist()) == ([5, 15, 15, 25], [0, 0, 0, 0])


def test_the_scope_is_that_of_the_manual_and_the_paper():
    scope = Kotha2020().scope
    assert (scope.magnitudes, scope.data_reach_km, scope.longest_period_s) == ((3, 7.4), 545, 8)
    assert (scope.distance, scope.vs30) == ("joyner_boore", (90, 3000))

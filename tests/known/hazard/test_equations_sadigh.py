import numpy as np
import pytest

from potres.hazard.equations.description import Rupture, Scope, Site
from potres.hazard.equations.sadigh import Sadigh1997


@pytest.mark.parametrize(
    ("magnitude", "km", "rake", "mean", "sigma"),
    [
        (5.3, 17, 45, -2.336471, 0.648),
        (6.4, 4, 44.5, -0.725707, 0.494),
        (6.6, 60, 135, -3.022561, 0.466),
        (7.6, 23, 135.5, -1.368950, 0.38),
        (7.1, 9, -90, -0.895688, 0.396),
    ],
)
def test_the_values_of_openquake_3_26(magnitude, km, rake, mean, sigma):
    found = Sadigh1997(True).predict(Rupture(magnitude, km, rake=rake), Site(), 0)
    assert found == pytest.approx((mean, sigma), abs=1e-6)


@pytest.mark.parametrize(("has_factor", "rakes"), [(True, [90, 0]), (False, [0, 0])])
def test_a_typical_rupture_is_reverse_only_where_that_counts(has_factor, rakes):
    depth, rake = Sadigh1997(has_factor).typical(np.array([7.0, 19]), np.array([60.0, -90]))
    assert (depth.tolist(), rake.tolist()) == ([0, 0], rakes)


def test_the_scope_is_that_of_the_manual():
    assert Sadigh1997().scope == Scope("sadigh1997", "rupture", (), (4, 8), 100, 0)

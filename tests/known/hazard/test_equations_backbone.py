from math import log, sqrt

import pytest

from potres.hazard.equations.backbone import source_and_path, total_sigma

# Synthetic coefficients.
K = {"e1": 3.7, "b1": 1.9, "b2": 0.31, "b3": 0.43, "mh": 5.7, "mref": 4.4, "rref": 35}
K |= {"c1": -1.4, "c2": 0.27, "tau1": 0.47, "tau2": 0.43, "tau3": 0.37, "tau4": 0.31}
K |= {"phi_a": 0.53, "phi_b": 0.38}


@pytest.mark.parametrize(
    ("magnitude", "scaling"), [(5.1, -1.9 * 0.6 + 0.31 * 0.36), (6.3, 0.43 * 0.6)]
)
def test_the_form_of_kotha_et_al_on_each_side_of_the_hinge(magnitude, scaling):
    # At a depth of 12 km, the distances 5 and 35 km become 13 and 37 km.
    path = (-1.4 + 0.27 * (magnitude - 4.4)) * log(13 / 37) - 0.0061 * (13 - 37)
    assert source_and_path(K, magnitude, 5, 12, -0.61) == pytest.approx(3.7 + scaling + path)


@pytest.mark.parametrize(
    ("magnitude", "tau", "phi"),
    [(4, 0.47, 0.53), (4.75, 0.45, 0.53), (5.25, 0.4, 0.505), (6, 0.34, 0.43), (7, 0.31, 0.38)],
)
def test_al_atiks_scatter_is_straight_between_its_magnitudes(magnitude, tau, phi):
    assert total_sigma(K, magnitude, 0.29) == pytest.approx(sqrt(tau**2 + phi**2 + 0.29**2))

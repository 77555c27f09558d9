"""ESHM20 stands for a normal distribution by the points of Gauss-Hermite quadrature."""

import numpy as np
import pytest
from numpy.polynomial.hermite_e import hermegauss

from potres.hazard.equations.eshm20 import ESHM20
from potres.hazard.equations.volcanic import LanzanoLuzi2019

FIVE = list(zip(hermegauss(5)[0], hermegauss(5)[1] / np.sqrt(2 * np.pi), strict=True))
# Its file rounds sixths to three decimals.
THREE = list(zip(hermegauss(3)[0], (0.167, 0.666, 0.167), strict=True))


def assert_crossed(branches, names, firsts, seconds, share=1):
    found = sorted((*(getattr(each, name) for name in names), weight) for weight, each in branches)
    expected = [(a, b, share * p * q) for a, p in firsts for b, q in seconds]
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-5)


def test_the_shallow_crust():
    assert_crossed(ESHM20["Shallow Default"], ("sigma_mu_epsilon", "c3_epsilon"), FIVE, THREE)


def test_the_craton_gives_a_fifth_to_the_upper_branches_of_the_crust():
    assert_crossed(ESHM20["Craton"][:15], ("epsilon", "site_epsilon"), FIVE, THREE, 0.8)
    upper = [(0, 0.334), (np.sqrt(3), 0.666)]
    assert_crossed(ESHM20["Craton"][15:], ("sigma_mu_epsilon", "c3_epsilon"), upper, upper, 0.2)


@pytest.mark.parametrize(
    ("region", "is_slab", "weights"),
    [
        ("Subduction Interface", False, (0.167, 0.666, 0.167)),
        ("Subduction Inslab", True, (0.167, 0.666, 0.167)),
        ("Non-Subduction Deep", True, (0.2, 0.6, 0.2)),
    ],
)
def test_the_deep_regions(region, is_slab, weights):
    losses = list(zip((-0.0015, 0, 0.0015), weights, strict=True))
    assert_crossed(ESHM20[region], ("sigma_mu_epsilon", "theta6_adjustment"), FIVE, losses)
    assert {each.is_slab for _, each in ESHM20[region]} == {is_slab}


def test_volcanoes_have_one_equation():
    assert ESHM20["Volcanic"] == ((1, LanzanoLuzi2019()),)

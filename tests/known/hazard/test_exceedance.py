import numpy as np
import pytest
from scipy.stats import norm, truncnorm

from potres.hazard.equations.description import Rupture, Site
from potres.hazard.exceedance import Exceedance, chance_beyond

LEVELS = np.array([0.03, 0.2, 0.45])


class Given:
    """A synthetic equation whose mean is the magnitude, shifted, and whose sigma is the depth."""

    def __init__(self, shift=0.0):
        self.shift = shift

    def predict(self, rupture, site, period_s):
        return rupture.magnitude + self.shift, rupture.depth_km


def chances_at(epsilons, truncation):
    exceedance = Exceedance(np.exp(-1.7 + 0.6 * epsilons), np.zeros(1), truncation)
    return exceedance.chances([(1, Given())], Rupture(np.array([-1.7]), 0, 0.6), Site(), 0)[0]


def test_the_chance_is_scipys_truncated_normal():
    epsilons = np.array([-3, -1.6, 0.4, 1.6, 3])
    assert chance_beyond(epsilons, 1.7) == pytest.approx(truncnorm.sf(epsilons, -1.7, 1.7))


def test_the_table_of_chances_holds_up_to_both_ends_of_the_truncation():
    epsilons = np.array([-4, -0.80003, -0.79997, -0.31, 0.55, 0.79997, 0.80003, 4])
    expected = truncnorm.sf(epsilons, -0.8, 0.8)
    assert chances_at(epsilons, 0.8) == pytest.approx(expected, abs=1e-9)


def test_without_truncation_it_is_good_to_4_in_100_000_and_ends_at_12_sigmas():
    epsilons = np.linspace(-13, 10.9, 140)
    np.testing.assert_allclose(chances_at(epsilons, np.inf), norm.sf(epsilons), rtol=4e-5)
    last, beyond = chances_at(np.array([11.5, 12.1]), np.inf)
    assert last > beyond == 0


def test_the_chances_of_branches_are_weighted_for_each_rupture():
    means, sigmas = np.array([-2.9, -1.2]), np.array([0.7, 0.5])
    branches = [(0.3, Given()), (0.7, Given(0.4))]
    found = Exceedance(LEVELS, np.zeros(1), np.inf).chances(
        branches, Rupture(means, 0, sigmas), Site(), 0
    )
    one, other = (norm.sf(np.log(LEVELS), means[:, None] + s, sigmas[:, None]) for s in (0, 0.4))
    np.testing.assert_allclose(found, 0.3 * one + 0.7 * other, rtol=1e-5)


@pytest.mark.parametrize("middle", [-1.9, 0.05], ids=["weak", "strong"])
@pytest.mark.parametrize("is_alike", [True, False], ids=["one sigma", "many sigmas"])
def test_rates_are_the_sum_over_ruptures_whether_lumped_or_not(middle, is_alike):
    """The first branch's means lie close together, and the second's far apart."""
    random = np.random.default_rng(3)
    means, earthquakes = middle + random.uniform(-0.02, 0.02, 60), random.random((60, 2))
    sigmas = np.full(60, 0.7) if is_alike else random.uniform(0.6, 0.8, 60)
    shifts = random.uniform(-0.6, 0.6, 60)
    found = Exceedance(LEVELS, np.zeros(1), np.inf).rates(
        [(0.3, Given()), (0.7, Given(shifts))], Rupture(means, 0, sigmas), Site(), 0, earthquakes
    )
    one, other = (
        norm.sf(np.log(LEVELS), (means + each)[:, None], sigmas[:, None]) for each in (0, shifts)
    )
    np.testing.assert_allclose(found, earthquakes.T @ (0.3 * one + 0.7 * other), rtol=3e-5)

"""Each estimator of b, and of the maximum magnitude, against its closed form."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from builders_seismicity import LN10, poisson_regression
from scipy.stats import sem, truncexpon

from potres.seismicity import estimators
from potres.seismicity.estimators import Bins

COUNTS = np.array([41.0, 27, 19, 12, 0, 3])
PERIODS = np.array([17.0, 31, 31, 64, 64, 120])
WEIGHTS = np.array([0.9, 0.85, 0.8, 0.7, 0.75, 0.6])


def bins_of(width):
    return Bins(3.2 + width * np.arange(6), COUNTS, PERIODS, width, WEIGHTS)


def rate_and_error(bins, b, b_sigma, reference):
    """The rate at which the expected total is the observed one; its error by the delta method."""

    def log_rate(b):
        shares = 10 ** (-b * bins.steps) / np.sum(10 ** (-b * bins.steps))
        from_lowest = bins.counts.sum() / np.sum(shares * bins.periods / bins.weights)
        return np.log10(from_lowest * 10 ** (b * (bins.steps[0] - reference)))

    slope = (log_rate(b + 1e-5) - log_rate(b - 1e-5)) / 2e-5
    variance = np.log10(np.e) ** 2 / bins.counts.sum() + (slope * b_sigma) ** 2
    return [b, b_sigma, log_rate(b), np.sqrt(variance)]


def geometric_b(mean_bins, width):
    """A geometric law with this mean has the ratio mean / (1 + mean) from bin to bin."""
    return -np.log10(mean_bins / (1 + mean_bins)) / width


def test_weicherts_weights_lengthen_the_periods():
    bins = bins_of(0.3)
    expected = poisson_regression(bins.steps, COUNTS, PERIODS / WEIGHTS, 4.1)
    assert estimators.weichert(bins, 4.1) == pytest.approx(expected)
    unweighted = Bins(bins.steps, COUNTS, PERIODS / WEIGHTS, 0.3)
    assert estimators.weichert(unweighted, 4.1) == pytest.approx(expected)


@pytest.mark.parametrize("width", [0.05, 0.1, 0.11, 0.5])
def test_aki_and_utsus_b_with_shi_and_bolts_error(width):
    """Bins wider than a tenth take the exact estimate of Tinti and Mulargia (1987)."""
    bins = bins_of(width)
    mean = np.average(bins.steps, weights=COUNTS * WEIGHTS)
    b = np.log10(np.e) / (mean - (3.2 - width / 2))
    if width > 0.1:
        b = geometric_b((mean - 3.2) / width, width)
    b_sigma = LN10 * b * b * sem(np.repeat(bins.steps, COUNTS.astype(int)))
    assert estimators.aki_utsu(bins, 4.1) == pytest.approx(rate_and_error(bins, b, b_sigma, 4.1))


def test_kijko_and_smits_b_is_akis_for_the_pooled_excess():
    excess = np.array([0, 0.1, 0.1, 0.3, 0.7, 1.2, 0, 0.4, 0.8])
    b = np.log10(np.e) / (0.4 + 0.05)
    expected = rate_and_error(bins_of(0.1), b, b / 3, 2.5)
    assert estimators.kijko_smit(bins_of(0.1), excess, 2.5) == pytest.approx(expected)


@pytest.mark.parametrize(("width", "least_bins"), [(0.05, 2), (0.1, 1), (0.3, 1)])
def test_b_positive_is_the_geometric_estimate_for_rises_of_a_tenth_or_more(width, least_bins):
    """Van der Elst (2021)."""
    numbers, bins = np.array([0, 3, 1, 2, 2, 9, 0, 2, 1, 5, 4, 4, 0, 1]), bins_of(width)
    rises = np.array([b - a for a, b in pairwise(numbers) if b - a >= least_bins])
    b = geometric_b(rises.mean() - least_bins, width)
    expected = rate_and_error(bins, b, LN10 * b * b * sem(width * rises), 4.1)
    found = estimators.b_positive(bins, 0.3 * np.arange(14), 3.2 + width * numbers, 4.1)
    assert found == pytest.approx(expected)


@pytest.mark.parametrize(
    ("magnitudes", "is_estimable"),
    [([3.2, 3.5, 3.3, 3.7], True), ([3.2, 3.5, 3.3, 3.2], False), ([3.2, 3.3, 3.4, 3.5], False)],
)
def test_b_positive_needs_two_rises_and_one_above_the_least(magnitudes, is_estimable):
    found = estimators.b_positive(bins_of(0.1), np.arange(4.0), np.array(magnitudes), 4.1)
    assert np.isfinite(found).tolist() == [is_estimable] * 4


def test_tied_events_are_taken_in_20_orders_that_keep_the_others_in_place():
    years, sizes = np.array([1.0, 2, 2, 2, 3]), np.array([3.5, 3.2, 3.3, 3.4, 3.1])
    orders = estimators._orders(years, sizes)
    assert orders[:, [0, 4]].tolist() == [[3.5, 3.1]] * 20
    assert np.sort(orders[:, 1:4]).tolist() == [[3.2, 3.3, 3.4]] * 20
    assert set(orders[:, 1]) == {3.2, 3.3, 3.4}


def test_the_20_orders_do_not_count_as_20_times_the_events():
    # The two tied events are equal, so every order has the rises 0.3, 0.1, 0.7 and 0.2.
    sizes = np.array([3.2, 3.5, 3.3, 3.3, 3.4, 4.1, 3.2, 3.4])
    years = np.array([1.0, 2, 3, 3, 4, 5, 6, 7])
    b = geometric_b(2.25, 0.1)
    found = estimators.b_positive(replace(bins_of(0.1), weights=1.0), years, sizes, 4.1)
    assert found[:2] == pytest.approx([b, LN10 * b * b * sem([0.3, 0.1, 0.7, 0.2])])


def expected_largest(maximum, low, b, count):
    law = truncexpon((maximum - low) * b * LN10, low, 1 / (b * LN10))
    sizes, weights = np.polynomial.legendre.leggauss(60)
    sizes = low + (sizes + 1) / 2 * (maximum - low)
    density = count * law.cdf(sizes) ** (count - 1) * law.pdf(sizes)
    return np.sum(weights * sizes * density) * (maximum - low) / 2


@pytest.mark.parametrize(("maximum", "sigma"), [(6.4, 0.13), (7.1, 0), (8.05, 0.3)])
def test_the_maximum_is_that_for_which_the_largest_event_is_the_expected_one(maximum, sigma):
    """Kijko and Sellevoll's equation. An event without an error is given one of 0.2."""
    largest = expected_largest(maximum, 3.7, 0.9, 83)
    expected = maximum, np.sqrt((sigma or 0.2) ** 2 + (maximum - largest) ** 2)
    found = estimators.maximum_magnitude(largest, sigma, 3.7, 0.9, 83)
    assert found == pytest.approx(expected, abs=2e-4)


def test_a_maximum_more_than_two_units_above_the_largest_event_is_blank():
    largest = expected_largest(8.15, 3.7, 0.9, 83)
    assert 2 < 8.15 - largest < 2.1
    assert np.isnan(estimators.maximum_magnitude(largest, 0.1, 3.7, 0.9, 83)).all()
    assert np.isnan(estimators.maximum_magnitude(3.7, 0.1, 3.7, 0.9, 83)).all()

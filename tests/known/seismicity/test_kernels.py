"""The compiled estimators, against examples worked on paper and a Poisson regression."""

import numpy as np
import pytest
from builders_seismicity import poisson_regression
from scipy.stats import ks_2samp

from potres.seismicity import kernels

nan = np.nan
YEARS = np.array([1900.0, 1950, 1965, 1968, 1970, 1980, 1985, 1990, 1995, 2000])


def test_the_cumulative_rate_is_the_later_events_over_the_later_years():
    """Herak et al. (2009), eq. 1, which stops at N = 30 / Mc."""
    expected = [9 / 103, 8 / 53, 7 / 38, 6 / 35, 5 / 33]
    assert kernels.cumulative_rates(YEARS, 2003.0, 6.0) == pytest.approx(expected)


@pytest.mark.parametrize(("magnitude", "least"), [(3.0, 10), (2.9, 11), (1.5, 20), (-0.5, 30)])
def test_it_stops_where_fewer_than_30_over_mc_events_follow(magnitude, least):
    assert len(kernels.cumulative_rates(np.arange(40.0), 41.0, magnitude)) == 40 - least


def test_it_has_no_value_at_the_end_or_for_too_few_events():
    assert len(kernels.cumulative_rates(np.minimum(YEARS, 1965), 1965.0, 6.0)) == 2
    assert len(kernels.cumulative_rates(YEARS, 2003.0, 2.0)) == 0


@pytest.mark.parametrize("guard", [0.0, 2.0])
def test_a0_is_the_mean_of_the_peak_and_the_lowest_rate_after_it(guard):
    for seed in range(40):
        rates = np.random.default_rng(seed).uniform(2, 5, 9)
        # The error of a rate from N events is the rate over the root of N.
        errors = rates / np.sqrt(np.arange(13, 4, -1))
        peak = max(range(9), key=lambda n: rates[n] - guard * errors[n])
        low = min(range(peak, 9), key=lambda n: rates[n] + guard * errors[n])
        expected = np.mean(rates[[peak, low]]), rates[peak], rates[low]
        assert kernels.rate_levels(rates, 14, guard) == pytest.approx(expected)


@pytest.mark.parametrize(("late_peak", "a1"), [(13.4, 10), (13.6, 13.6)])
def test_by_default_the_peak_is_sought_two_standard_errors_below_the_curve(late_peak, a1):
    # From 100 events 10 becomes 8, and from 24 events 13.52 does.
    rates = np.array([10, *[1] * 75, late_peak])
    assert kernels.rate_levels(rates, 101, kernels.GUARD)[1] == a1


def test_a_magnitude_is_complete_from_when_its_rate_first_reaches_a0():
    """From M 6 the rates are 9/100, 8/50, 7/35, 6/32 and 5/30, so A0 is 0.183."""
    years, sizes = np.append(1890, YEARS), np.array([5.9, *[6 - 1e-9] * 9, 7])
    starts = kernels.cumulative_rate_years(years, sizes, 2000.0, np.array([6.0, 7.0]), 0.0)
    np.testing.assert_equal(starts, [1965, nan])


def test_a_single_rate_is_its_own_a0():
    starts = kernels.cumulative_rate_years(YEARS[4:], np.full(6, 6.0), 2000.0, np.array([6.0]), 0.0)
    assert starts.tolist() == [1970]


def test_given_years_fill_blanks_and_larger_magnitudes_never_start_later():
    estimated = np.array([nan, 1970, 1980, nan, 1900, nan])
    given = np.array([nan, 1800, 1800, 1950, 1700, 1920])
    np.testing.assert_equal(
        kernels.staircase(estimated, given), [nan, 1970, 1970, 1950, 1900, 1900]
    )


def test_each_bin_counts_its_events_since_its_own_start():
    years = np.array([1990.0, 1980, 1979, 1985, 1951, 1949, 1960, 1910])
    sizes = np.array([2.9, 3.0, 3.2, 3.49, 3.5 - 1e-9, 3.7, 4.1, 7.0])
    steps, starts = np.array([3.0, 3.5, 4.0]), np.array([1980.0, 1950, 1900])
    assert kernels.complete_counts(years, sizes, steps, starts).tolist() == [2, 1, 2]


@pytest.mark.parametrize(
    "counts", [[41, 37, 19, 12, 0, 3, 0], [2, 5, 9, 30, 44, 90, 170], [9000, 4, 0, 0, 0, 0, 0]]
)
def test_weicherts_estimate_is_that_of_a_poisson_regression(counts):
    steps, periods = 3.2 + 0.3 * np.arange(7), np.array([17.0, 31, 31, 64, 64, 120, 250])
    given = steps, np.array(counts, float), periods, 4.1
    assert kernels.weichert(*given) == pytest.approx(poisson_regression(*given), rel=1e-6)


def test_the_misfit_is_kolmogorovs_distance():
    counts, expected = np.array([5, 9, 2, 7]), np.array([30, 14, 9, 4])
    distance = ks_2samp(*(np.repeat(np.arange(4), each) for each in (counts, expected))).statistic
    assert kernels.misfit(1.0 * counts, 0.3 * expected) == pytest.approx(distance)


@pytest.mark.parametrize(("count", "limit"), [(100.0, 0.16), (400.0, 0.08), (10_000.0, 0.06)])
def test_a_misfit_is_beyond_chance_and_beyond_six_percent(count, limit):
    assert kernels.is_misfit(limit + 1e-4, count)
    assert not kernels.is_misfit(limit - 1e-4, count)

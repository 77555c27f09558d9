"""The checks of a fit, on counts that depart from the law by a known amount."""

import numpy as np
import pytest
from builders_seismicity import LN10, evenly, poisson_regression, synthetic_events
from scipy.stats import poisson

from potres.seismicity import residuals
from potres.seismicity.estimators import Bins
from potres.seismicity.exposure import Exposure

STEPS = 3.2 + 0.1 * np.arange(16)
PERIODS, WEIGHTS = np.repeat([30.0, 70], 8), np.linspace(0.9, 0.7, 16)


def law(total, b):
    shares = 10 ** (-b * STEPS) * PERIODS / WEIGHTS
    return total * shares / shares.sum()


def bins_of(counts):
    return Bins(STEPS, counts, PERIODS, 0.1, WEIGHTS)


def test_expected_counts_share_the_total_by_the_law_the_periods_and_the_weights():
    assert residuals.expected_counts(bins_of(law(300, 1.3)), 0.8) == pytest.approx(law(300, 0.8))


def fit_from(first, counts):
    return poisson_regression(STEPS[first:], counts[first:], (PERIODS / WEIGHTS)[first:], 4)


@pytest.mark.parametrize(("b", "upper"), [(0.8, 0.95), (1.3, 1.1), (0.1, -0.1)])
@pytest.mark.parametrize("share", [0.6, 0.99])
def test_a_bend_is_a_change_of_b_by_3_3_errors_of_the_difference(b, upper, share):
    """For nested fits, that is the root of the difference of the variances.

    It is held to a tenth of the upper one's, whose variance is scaled to b if its slope is steeper.
    """
    variance = fit_from(2, law(1000, upper))[1] ** 2 * (b / upper if upper > b else 1)
    for sigmas, is_bend in ((3.29, False), (3.31, True)):
        factor = (sigmas / (upper - b)) ** 2 * variance * max(1 - share, 0.1)
        b_sigma = np.sqrt(share * variance / factor)
        found = residuals._bend(bins_of(law(1000 * factor, upper)), b, b_sigma)
        assert (found is not None) == is_bend
    assert found.widening == pytest.approx(abs(upper - b) / b_sigma)
    assert f"b is {b:.2f} from M 3.2, but {upper:.2f} from M 3.4." in found.cause


@pytest.mark.parametrize(("upper", "is_bend"), [(0.895, False), (0.897, True), (0.703, True)])
def test_and_by_12_percent(upper, is_bend):
    assert bool(residuals._bend(bins_of(law(1e6, upper)), 0.8, 1e-4)) == is_bend


@pytest.mark.parametrize(("first", "b", "magnitude"), [(5, 1.9, "3.7"), (10, 1.2, "4.2")])
def test_it_is_also_sought_half_a_unit_and_a_unit_above_the_smallest(first, b, magnitude):
    counts = law(1e5, 1.0)
    counts[first:] *= 10 ** (-1.5 * (STEPS[first:] - STEPS[first]))
    # `b` is about that of the fit from M 3.4, which so shows no bend.
    assert f"but 2.50 from M {magnitude}." in residuals._bend(bins_of(counts), b, 1e-4).cause


@pytest.mark.parametrize(
    ("upper", "is_bend"), [([18, 2], True), ([17, 2], False), ([40, 0], False)]
)
def test_the_upper_fit_needs_20_events_in_two_bins(upper, is_bend):
    counts = np.array([50, 50, *upper, *[0] * 12], float)
    assert bool(residuals._bend(bins_of(counts), 1.0, 0.1)) == is_bend


def test_lumps_widen_the_errors_by_kolmogorovs_statistic():
    bins, expected = Bins(STEPS[:3], np.array([280.0, 20, 100]), PERIODS[:3], 0.1), [200, 120, 80]
    found = residuals._lumps(bins, np.array(expected, float))
    assert found.widening == pytest.approx(0.2 * 20)
    assert "20% of them" in found.cause
    assert residuals._lumps(bins, np.array([260.0, 60, 80])) is None


def tail(counts, expected):
    return residuals._tail(
        Bins(STEPS[:4], np.array(counts, float), PERIODS[:4], 0.1), np.array(expected, float)
    )


@pytest.mark.parametrize(("seen", "inside", "outside"), [(1, 0.00099, 0.00101), (4, 0.42, 0.44)])
def test_the_largest_events_are_too_many_if_their_chance_is_below_a_thousandth(
    seen, inside, outside
):
    assert poisson.sf(seen - 1, inside) < 1e-3 < poisson.sf(seen - 1, outside)
    assert tail([90, 0, seen, 0], [70, 20, outside / 2, outside / 2]) is None
    found = tail([90, 0, seen, 0], [70, 20, inside / 2, inside / 2])
    assert f"{seen} event(s) reach M 3.4, where {inside} are expected" in found.cause
    assert found.widening == 1


def test_and_if_they_are_over_three_times_too_many():
    assert tail([900, 0, 0, 60], [840, 100, 50, 20]) is None
    assert "61 event(s) reach M 3.5" in tail([900, 0, 0, 61], [840, 100, 50, 20]).cause


def eras(parts, expected, starts=(1960.0,), share=1.0, span_yr=0.0):
    years = np.concatenate([evenly(*part) for part in parts])
    events = synthetic_events(years, 4, span_yr=span_yr)
    given = np.full(len(years), share), np.array(starts), np.array(expected, float)
    return residuals._eras(events, *given, Exposure(2000.0))


def one_odd_quarter(seen, due, **settings):
    return eras([(1960, 1990, 3 * due), (1990, 2000, seen)], [4 * due], **settings)


@pytest.mark.parametrize(
    ("due", "usual", "odd"), [(30, 51, 52), (30, 13, 12), (1000, 1398, 1402), (1000, 716, 712)]
)
def test_a_rate_is_unsteady_beyond_a_chance_of_1_in_5000_and_a_factor_of_1_4(due, usual, odd):
    assert poisson.sf(51, 30) < 2e-4 < poisson.sf(50, 30)
    assert poisson.cdf(12, 30) < 2e-4 < poisson.cdf(13, 30)
    assert one_odd_quarter(usual, due) is None
    found = one_odd_quarter(odd, due)
    assert f"1990.0 to 2000.0 has {odd} complete events, where {due} are" in found.cause
    assert found.widening == pytest.approx(abs(np.sqrt(odd) - np.sqrt(due)))


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        (
            [(1900, 1960, 20), (1960, 2000, 480)],
            "1900.0 to 1960.0 has 20 complete events, where 120",
        ),
        (
            [(1930, 1960, 120), (1960, 2000, 480)],
            "1900.0 to 1930.0 has 0 complete events, where 60",
        ),
        ([(1900, 1960, 70), (1960, 1970, 70), (1970, 2000, 360)], "1900.0 to 1970.0 has 140 "),
        ([(1900, 1960, 70), (1960, 1990, 210), (1990, 2000, 120)], "1900.0 to 1990.0 has 280 "),
    ],
)
def test_the_worst_span_is_named(parts, words):
    """Ten small events a year are due from 1960, and two large ones from 1900."""
    assert words in eras(parts, [400, 200], (1960.0, 1900.0)).cause


def test_events_that_count_for_half_are_due_twice_as_often():
    found = eras([(1960, 2000, 100)], [100], share=0.5)
    assert "1960.0 to 1990.0 has 75 complete events, where 150 are" in found.cause


def test_times_must_differ_and_be_known_to_a_tenth_of_the_shortest_period():
    assert one_odd_quarter(90, 30, span_yr=4.0)
    assert one_odd_quarter(90, 30, span_yr=4.1) is None
    assert eras([(1995, 1995, 100)], [100]) is None


def test_larger_errors_explain_a_time_with_more_events():
    """By Tinti and Mulargia's factor, which is 2 here, for the last quarter of the time."""
    b = np.log10(2) / 0.1
    years = np.concatenate([evenly(1960, 1990, 300), evenly(1990, 2000, 200)])
    sigma = np.where(years > 1990, np.sqrt(2 * np.log(2)) / (b * LN10), 0)
    mixed = np.resize(np.repeat(STEPS[:3], [4, 2, 1]), 500) - 1e-9
    bins = Bins(STEPS[:3], np.array([400, 200, 100]) * 5 / 7, np.full(3, 40.0), 0.1, 0.8)
    given = np.full(3, 1960.0), Exposure(2000.0)
    assert residuals.misfits(bins, synthetic_events(years, mixed, sigma=sigma), *given) == []
    [found] = residuals.misfits(bins, synthetic_events(years, mixed), *given)
    assert "has 200 complete events, where 125 are" in found.cause


def test_errors_that_a_bins_weight_allows_for_are_not_allowed_for_twice():
    """The large events count for half, and are the only ones before 1960."""
    b, starts = np.log10(2) / 0.3, np.array([1960.0, 1900])
    years = np.append(evenly(1960, 2000, 400), evenly(1900, 2000, 1000))
    sizes = np.repeat([3.2, 3.5], [400, 1000])
    events = synthetic_events(years, sizes, sigma=(sizes > 3.3) * np.sqrt(2 * np.log(2)) / b / LN10)
    counts, weights = np.array([400.0, 1000]), np.array([1, 0.5])
    bins = Bins(np.array([3.2, 3.5]), counts, 2000 - starts, 0.3, weights)
    assert residuals.misfits(bins, events, starts, Exposure(2000.0)) == []


def test_a_bend_is_found_against_weicherts_fit_of_all_bins():
    counts = law(4000, 1.0) * np.repeat([0.4, 1], [2, 14])
    b, b_sigma, *_ = fit_from(0, counts)
    one_moment = synthetic_events([1990, 1990], 4.7)
    [found] = residuals.misfits(bins_of(counts), one_moment, 2000 - PERIODS, Exposure(2000.0))
    assert found.widening == pytest.approx((1 - b) / b_sigma)


@pytest.mark.parametrize(("extra", "words"), [(150, "would have to move"), (0, None)])
def test_lumps_are_found_where_there_is_no_bend(extra, words):
    counts = law(1000, 1.0)
    counts[:2] += np.array([extra, -0.7 * extra])
    one_moment = synthetic_events([1990, 1990], 4.7)
    found = residuals.misfits(bins_of(counts), one_moment, 2000 - PERIODS, Exposure(2000.0))
    assert [words in each.cause for each in found] == ([True] if words else [])

"""The sum over histories of reporting, against enumeration and the Poisson law."""

from itertools import pairwise, product
from math import exp

import numpy as np
import pandas as pd
import pytest
from builders_seismicity import LN10, evenly, synthetic_events, synthetic_magnitudes
from scipy.special import logsumexp, softmax
from scipy.stats import poisson, truncexpon

from potres.seismicity import histories
from potres.seismicity.exposure import Exposure

BINS = np.array([1800.0, 1890, 1950, 1975, 1992, 2000, 2004])


def test_before_its_start_a_class_fades_from_a_jump_to_a_floor():
    """Straight from 1, or exponentially; in a time that grows with the age of the start."""
    found = histories._histories(BINS)
    for start, shapes in zip(BINS, found, strict=True):
        expected = []
        for jump, floor, fade in product(
            ("straight", 1, 0.7, 0.35), (0.002, 0.04, 0.1, 0.25), (0.01, 0.04, 0.1, 0.25, 0.6, 1.5)
        ):
            scale = fade * (2004 - start + 204 / 20)
            ages = [(start - np.mean(each)) / scale for each in pairwise(BINS)]
            if jump == "straight":
                expected.append(np.interp(ages, [0, 2], [1, floor]))
            else:
                expected.append(
                    [jump * exp(-a) + floor * (1 - exp(-a)) if a > 0 else 1 for a in ages]
                )
        np.testing.assert_allclose(shapes, expected)


def test_each_of_40_bins_holds_the_same_sum_of_time_and_events():
    # A tenth of the events lie in the first 150 of the 200 years.
    years = np.append(np.linspace(1800, 1950, 2000), evenly(1950, 2000, 18_000))
    expected = np.interp(np.linspace(0, 2, 41), [0, 0.75 + 0.1, 2], [1800, 1950, 2000])
    # The sum is sampled every half year, which rounds its corner in 1950.
    found = histories._time_bins(years, 2000.0)
    assert np.delete(found, 17) == pytest.approx(np.delete(expected, 17), abs=0.02)
    assert found[17] == pytest.approx(1950, abs=0.25)


def test_a_classs_likelihood_is_poissons_summed_over_the_shapes():
    counts, spans = np.array([3, 7, 11, 14, 9, 5]), np.diff(BINS)
    shapes, log_rates = histories._histories(BINS)[:, ::7], np.linspace(-0.9, 0.3, 19)
    means = np.exp(log_rates)[:, None, None, None] * shapes * spans
    expected = logsumexp(poisson.logpmf(counts, means).sum(axis=-1), axis=-1)
    found = histories._class_likelihood(counts, np.log(shapes), shapes @ spans, log_rates)
    # Up to a constant. It is exact at ten rates, and interpolated between them.
    difference = found - expected - (found - expected)[0, 0]
    assert np.abs(difference[::2]).max() < 1e-9
    assert np.abs(difference).max() < 0.05


def test_the_chain_sums_over_every_sequence_of_starts():
    """A class starts with the one below it half of the time, and else at any earlier edge."""
    likelihoods = np.random.default_rng(1).normal(-3, 2, (3, 2, 4))
    first = np.array([0.1, 0.2, 0.3, 0.4])

    def chance(start, then):
        if then == start:
            return 0.5 if start else 1
        return 0.5 / start if then < start else 0

    for last, state in enumerate(histories._chain(list(likelihoods), first)):
        expected = np.zeros((2, 4))
        for path in product(range(4), repeat=last + 1):
            prior = first[path[0]] * np.prod([chance(*pair) for pair in pairwise(path)])
            expected[:, path[-1]] += prior * np.exp(likelihoods[range(last + 1), :, path].sum(0))
        assert state == pytest.approx(np.log(expected))


@pytest.mark.parametrize(("second", "expected"), [(0.339, 2), (0.341, 1)])
def test_a_class_counts_from_when_it_is_complete_with_a_chance_of_84_percent(second, expected):
    chances = np.array([0.5, second, 0.45 - second, 0.05])
    # The larger class prefers the last edge, but cannot start after the smaller.
    likelihoods = [np.log(chances) - 7, np.array([0, 0, 0, 50.0])]
    assert histories._latest_starts(likelihoods, np.full(4, 0.25)).tolist() == [expected] * 2


@pytest.mark.parametrize(("largest", "maximum"), [(6.27, 6.8), (6.22, 6.7), (9.6, 10)])
def test_the_default_maximum_is_half_a_unit_above_the_largest_event(largest, maximum):
    assert histories.default_maximum(largest) == maximum


def test_a_period_loses_15_percent_at_its_start():
    found = histories.with_margin(pd.Series([1980.0, 1820]), Exposure(2020.0))
    assert found.tolist() == pytest.approx([1986, 1850])


def record_calls(patch, name):
    calls, function = [], getattr(histories, name)

    def recorded(*arguments):
        calls.append((*arguments, function(*arguments)))
        return calls[-1][-1]

    patch.setattr(histories, name, recorded)
    return calls


def synthetic_record(count):
    """From M 3.2 with b = 1, and three events that are too small or too late."""
    sizes = np.append(np.minimum(synthetic_magnitudes(count, 3.2), 4.0), [3.1, 3.3, 3.3])
    sizes[:2] = 3.2 - 1e-9, 3.5 - 1e-9
    years = np.append(np.linspace(1950, 2000, count), [2000, 2001, 2002])
    return synthetic_events(years, sizes, 2003, sigma=0.1 + (sizes + 1e-6 - 3.2) // 0.3 / 10)


def traced(events, high=4.3, width=0.1, is_low_known=False):
    """The result, and the arguments and results of the two steps that it is made of."""
    exposure = Exposure(2000.0, np.array([[1990.0, 1990.3]]))
    with pytest.MonkeyPatch.context() as patch:
        classes, chains = (record_calls(patch, name) for name in ("_class_likelihood", "_chain"))
        found = histories.safe_starts(events, exposure, 3.2, high, width, is_low_known=is_low_known)
    return found, classes, chains


@pytest.fixture(scope="module")
def trace():
    return traced(synthetic_record(120))


def class_rates(b, log_rate, edges, sigmas, central_b):
    """The truncated law's rate in each class, raised by errors as Tinti and Mulargia give it."""
    law = truncexpon(np.ptp(edges) * b * LN10, edges[0], 1 / (b * LN10))
    shares = np.diff(law.cdf(np.array(edges)[:, None]), axis=0)
    return 10**log_rate * shares * np.exp((central_b * LN10 * np.array(sigmas)[:, None]) ** 2 / 2)


def test_classes_are_0_3_wide_and_count_the_events_of_the_recorded_time(trace):
    classes, sizes = trace[1], synthetic_record(120).magnitude[:120].round(6)
    expected = np.histogram(sizes, [3.2, 3.5, 3.8, 4.1, 4.3])[0]
    assert [counts.sum() for counts, *_ in classes] == [*expected] * 3
    # A class that is complete from the first moment is seen for 50 years, less the gap.
    assert classes[0][2][0] == pytest.approx(49.7)


def test_three_grids_of_b_and_the_rate_each_follow_the_posterior_on_the_last(trace):
    """The first is 15 by 15, to four errors of 0.25 and 0.2 about b = 1 and the recent rate."""
    _, classes, chains = trace
    # The last third of the events begins with the 81st.
    mean = np.array([1, np.log10(40 / (39 * 50 / 119 - 0.3))])
    covariance, steps = np.diag([0.25**2, 0.2**2]), np.linspace(-4, 4, 15)
    for turn in range(3):
        root = np.linalg.cholesky(covariance)
        grid = np.array([mean + root @ (x, y) for y in steps for x in steps])
        grid = grid[grid[:, 0] > 0.2]
        # The top class is empty, and takes the errors of the class below it.
        rates = class_rates(*grid.T, [3.2, 3.5, 3.8, 4.1, 4.3], [0.1, 0.2, 0.3, 0.3], mean[0])
        np.testing.assert_allclose(np.exp([call[3] for call in classes[4 * turn :][:4]]), rates)
        posterior = softmax(logsumexp(chains[turn][-1][-1], axis=1))
        mean = np.average(grid, axis=0, weights=posterior)
        # The spacing of the old grid is a floor under the new errors.
        covariance = np.cov(grid.T, aweights=posterior, ddof=0) + covariance * (4 / 15) ** 2
    at_best = [each[np.argmax(posterior)] for each in chains[2][0]]
    np.testing.assert_array_equal(chains[3][0], at_best)


def test_the_grid_keeps_to_b_below_3_even_if_all_events_are_in_the_lowest_class():
    classes = traced(synthetic_events(evenly(1950, 2000, 3000), 3.3), is_low_known=True)[1]
    b = (classes[-4][3] - classes[-3][3]) / (0.3 * LN10)
    assert 2.2 < b.max() < 3


def test_the_lowest_class_is_never_complete_with_a_chance_of_15_percent(trace):
    assert trace[2][0][1] == pytest.approx([0.85 / 40] * 40 + [0.15])


def test_a_small_record_takes_its_rate_and_each_classs_errors_from_ten_events():
    sizes = np.repeat([3.3, 3.6], [17, 4])
    events = synthetic_events(np.arange(1960.0, 1981), sizes, sigma=np.where(sizes > 3.5, 0.4, 0))
    _, classes, chains = traced(events, high=3.6, is_low_known=True)
    assert chains[0][1] == pytest.approx([1 / 40] * 40 + [0], abs=1e-8)
    # The grid's middle: b = 1, and ten events since 1971. The classes end a bin above 3.6.
    rates = class_rates(np.ones(1), np.log10(10 / 28.7), [3.2, 3.5, 3.7], [0, 0], 1)[:, 0]
    rates[1] /= 0.6 + 0.4 * exp(-((LN10 * 0.4) ** 2) / 2)
    assert [np.exp(call[3][7 * 13 + 5]) for call in classes[:2]] == pytest.approx(rates)


@pytest.mark.parametrize(
    ("high", "width", "expected"),
    [
        (3.64, 0.1, [3.2]),
        (3.66, 0.1, [3.2, 3.5]),
        (4.3, 0.7, [3.2, 3.9]),
        (3.7, 0.125, [3.2, 3.45]),
    ],
)
def test_a_class_is_whole_bins_and_the_last_is_half_a_class_or_more(high, width, expected):
    events = synthetic_events(evenly(1950, 2000, 30), 3.3)
    found = histories.safe_starts(events, Exposure(2000.0), 3.2, high, width, is_low_known=True)
    assert found.index.tolist() == expected


def test_a_sharp_start_is_found_and_a_class_that_is_never_complete_is_left_out():
    years, sizes = evenly(1900, 2000, 4000), synthetic_magnitudes(4000, 3.2)
    is_seen = np.where(sizes < 3.5, np.arange(4000) % 4 == 0, years > 1960) & (sizes < 4.7)
    events = synthetic_events(years, sizes, 2000).take(is_seen)
    found = histories.safe_starts(events, Exposure(2000.0), 3.2, 4.7, 0.1, is_low_known=False)
    assert found.index.tolist() == [3.5, 3.8, 4.1, 4.4]
    assert found.between(1959, 1965).all()


@pytest.mark.parametrize(
    ("count", "first", "classes"), [(9, 1990, 0), (10, 1990, 2), (10, 2000, 0)]
)
def test_starts_need_ten_events_and_some_time(count, first, classes):
    sizes = [3.1] * 3 + [3.2 - 1e-9] * count
    events = synthetic_events(np.linspace(first, 2000, count + 3), sizes)
    found, exposure = histories.estimated_starts(events, 0.001, 3.2, 3.7, True)
    assert (found.index.tolist(), exposure.end) == ([3.2, 3.5][:classes], 2000)

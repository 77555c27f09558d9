"""The two tests of a Poisson process, against SciPy and D'Agostino and Stephens (1986)."""

from math import exp

import numpy as np
import pytest
from builders_seismicity import evenly, synthetic_events
from scipy import stats

from potres.seismicity.poisson import _anderson_darling, _chi_square, poisson_tests_of
from potres.tables.notes import Note, warning


def a_squared(waits):
    """The statistic by its definition, for the exponential law with the sample's mean."""
    n, law, waits = len(waits), stats.expon(scale=np.mean(waits)), np.sort(waits)
    return -n - np.sum((2 * np.arange(n) + 1) * (law.logcdf(waits) + law.logsf(waits[::-1]))) / n


def published_p(z):
    if z < 0.26:
        return 1 - exp(-12.2204 + 67.459 * z - 110.3 * z * z)
    if z < 0.51:
        return 1 - exp(-6.1327 + 20.218 * z - 18.663 * z * z)
    if z < 0.95:
        return exp(0.9209 - 3.353 * z + 0.3 * z * z)
    return exp(0.731 - 3.009 * z + 0.15 * z * z)


def test_the_p_value_follows_each_piece_of_the_published_curve():
    """The curve turns upwards after 10, and is held there."""
    pieces = set()
    for power in (1, 1.15, 1.25, 1.32, 1.4, 1.6, 2.2, 4):
        waits = (-np.log(evenly(0, 1, 24))) ** power
        statistic = a_squared(waits)
        z = statistic * (1 + 0.6 / 24)
        pieces.add(np.searchsorted([0.26, 0.51, 0.95, 10], z))
        found = _anderson_darling(np.cumsum([0, *waits]))
        assert found == pytest.approx((statistic, published_p(min(z, 10))), rel=1e-7, abs=0)
    assert len(pieces) == 5


@pytest.mark.parametrize(("count", "intervals"), [(64, 12), (1100, 200)])
def test_chi_square_takes_five_events_to_an_interval_and_200_intervals_at_most(count, intervals):
    years = np.sort(np.random.default_rng(1).uniform(1950, 2000, count))
    numbers = np.minimum((years - years[0]) / np.ptp(years) * intervals, intervals - 1)
    assert _chi_square(years) == pytest.approx(
        tuple(stats.chisquare(np.bincount(numbers.astype(int))))
    )


def test_the_table_tests_the_events_from_the_magnitude_and_the_year():
    years = np.sort(np.random.default_rng(2).uniform(1950, 2000, 90))
    events = synthetic_events(years, np.resize([4.3 - 1e-9, 4.2, 5.1], 90))
    events.notes.extend([Note("harmless"), warning("doubtful")])
    table = poisson_tests_of(events, 4.3, years[30])
    tested = np.delete(years[30:], np.s_[1::3])
    assert table.test.tolist() == ["anderson-darling", "chi-square"]
    assert table.statistic[0] == pytest.approx(a_squared(np.diff(tested)))
    assert table.p_value[1] == pytest.approx(stats.chisquare(np.histogram(tested, 8)[0]).pvalue)
    shared = table.loc[1, ["min_magnitude", "start_year", "event_count", "note"]].tolist()
    assert shared == [4.3, round(years[30], 2), 40, "warning: doubtful"]


@pytest.mark.parametrize(("count", "is_estimable"), [(19, False), (20, True)])
def test_20_different_times_are_needed(count, is_estimable):
    years = np.repeat(evenly(1950, 2000, count), 2)
    table = poisson_tests_of(synthetic_events(years, 4.0), 4, 1950)
    assert table.p_value.notna().tolist() == [is_estimable] * 2


def test_by_default_the_fullest_bin_is_tested_since_the_rate_last_rose():
    years = np.append(evenly(1900, 1980, 8), evenly(1980, 2000, 100))
    table = poisson_tests_of(synthetic_events(years, np.resize([3.7, 3.72, 3.5, 4.4], 108)))
    assert table.loc[0, ["min_magnitude", "start_year", "event_count"]].tolist() == [
        3.7,
        1980.1,
        75,
    ]


def test_a_steady_catalogue_is_tested_from_its_first_event():
    table = poisson_tests_of(synthetic_events(evenly(1980, 2000, 40), 4.0))
    assert (table.start_year[0], table.event_count[0]) == (1980.25, 40)

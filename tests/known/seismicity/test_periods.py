"""Completeness by period, on counts that are small enough to judge on paper."""

import numpy as np
import pandas as pd
import pytest
from builders_seismicity import evenly, synthetic_events

from potres.seismicity import periods
from potres.seismicity.periods import _Period, complete_magnitudes, regional_completeness


def period(start, end, counts):
    return _Period(start, end, np.array(counts, float))


def test_the_peak_is_two_bins_above_the_fullest_after_smoothing_by_1_2_1():
    for counts in np.random.default_rng(1).integers(5, 30, (60, 7)):
        sums = [counts[max(n - 1, 0)] + 2 * counts[n] + counts[min(n + 1, 6)] for n in range(7)]
        assert period(1990, 2000, counts).peak_bin == np.argmax(sums) + 2


def test_a_peak_needs_30_events():
    assert [period(1990, 2000, [n, 9, 1]).peak_bin for n in (19, 20)] == [None, 2]


@pytest.mark.parametrize(
    ("expected", "is_modern", "least"),
    # For a mean of 10, four or fewer have a chance of 0.029, and five or fewer of 0.067.
    [(100, False, 75), (100, True, 60), (10, True, 5), (10, False, 8)],
)
def test_an_old_period_needs_75_percent_and_a_modern_one_60_or_bad_luck(expected, is_modern, least):
    assert periods._suffices(least, expected, is_modern)
    assert not periods._suffices(least - 1, expected, is_modern)


KNOWN = [
    (period(1990, 2000, [0, 6, 4, 3, 3, 2, 2, 1]), 1),
    (period(1960, 1990, [0, 0, 8, 7, 5, 4, 2, 3]), 2),
]


@pytest.mark.parametrize(
    ("counts", "verdict"),
    [
        # In 20 years, 42 are expected from bin 1, and 6, 5, 4, 3, 2 and 2 in the bins from 2.
        ([0, 0, 6, 5, 4, 3, 2, 2], (2, 1)),
        ([0, 0, 0, 2, 4, 3, 2, 2], (3, 13 / 16)),
        # The five bins from 2 hold 14 or 15 of their 20, whatever the last one holds.
        ([0, 0, 0, 5, 4, 3, 2, 9], (3, 23 / 16)),
        ([0, 0, 0, 5, 4, 3, 3, 9], (2, 24 / 22)),
        ([0, 0, 1, 5, 4, 3, 2, 2], (2, 17 / 22)),
        ([0, 0, 0, 0, 0, 0, 1, 2], (6, 3 / 4)),
        ([0, 0, 0, 0, 0, 0, 0, 2], None),
    ],
)
def test_a_period_is_complete_from_the_first_bin_that_the_better_ones_bear_out(counts, verdict):
    assert periods._verdict(period(1900, 1920, counts), KNOWN) == pytest.approx(verdict)


def test_three_expected_events_are_too_few_and_the_lowest_bin_may_be_complete():
    assert periods._verdict(period(1900, 1903, [3]), [(period(1990, 2000, [10]), 0)]) is None
    assert periods._verdict(period(1900, 1904, [3]), [(period(1990, 2000, [10]), 0)]) == (0, 0.75)


def catalogue(*parts, end=2010.0):
    """From a first year, a last one, and the counts of the bins from M 3.5."""
    years = np.concatenate([evenly(first, last, sum(counts)) for first, last, counts in parts])
    sizes = np.concatenate([np.repeat(3.5 + np.arange(len(c)) / 10, c) for *_, c in parts])
    return synthetic_events(years, sizes, end)


@pytest.mark.parametrize(
    ("count", "second", "starts"),
    [(30, 1964, [1900, 1964, 1990]), (29, 1964, [1900, 1964]), (29, 1963, [1900, 1963, 1990])],
)
def test_under_30_events_join_the_period_before_if_that_is_from_1964(count, second, starts):
    events = catalogue((1900, 1950, [3]), (1970, 1990, [5]), (1990, 2010, [count]))
    found = periods._periods(events, [1900, second, 1990, 2010], 3.5)
    assert [(each.start, each.end) for each in found] == list(
        zip(starts, [*starts[1:], 2010], strict=True)
    )
    assert [each.is_modern for each in found[:2]] == [False, second == 1964]


def test_a_period_holds_its_first_moment_and_the_last_period_its_end_too():
    events = synthetic_events([1899, 1900, 1930, 1950, 1950, 1960], [3.5, 3.8, 3.4, 3.5, 3.7, 3.6])
    found = periods._periods(events, [1900, 1950, 1960], 3.5)
    assert [each.counts.tolist() for each in found] == [[0, 0, 0, 1], [1, 1, 1, 0]]


def test_the_modern_period_with_most_events_a_year_is_the_standard():
    events = catalogue(
        (1700, 1950, [0, 0, 0, 0, 1]),
        (1950, 1970, [900, 100, 10, 30, 20]),
        (1970, 2000, [200, 150, 100, 50, 40]),
        (2000, 2010, [100, 60, 30, 20, 10]),
    )
    table = complete_magnitudes(events, [1700, 1950, 1970, 2000], 3.5)
    assert table.end_year.tolist() == [1949, 1969, 1999, 2009]
    assert table.event_count.tolist() == [1, 1060, 540, 220]
    np.testing.assert_equal(table.magnitude.tolist(), [np.nan, 3.8, 3.7, 3.7])
    np.testing.assert_equal(table.complete_count.tolist(), [np.nan, 50, 190, 60])
    # 50 of 120 / 2, and 190 of 60 × 3.
    np.testing.assert_equal(table.rate_ratio.tolist(), [np.nan, 0.83, 1.06, np.nan])
    assert table.note.notna().tolist() == [True, False, False, False]


@pytest.mark.parametrize(("days", "last_year"), [(10, 1999), (30, 2000)])
def test_regions_share_an_end_that_is_rounded_to_a_tenth_of_a_year(days, last_year):
    seconds = np.linspace(1e8, 946_684_800 + days * 86400, 80)
    table = pd.DataFrame({"time_s": seconds, "mw": 3.6, "polygon": np.resize(["A", "B"], 80)})
    table.loc[0, ["mw", "polygon"]] = 3.53, "C"
    found = regional_completeness(table, {"both": ["A", "B"], "none": ["D"], "b": ["B"]}, [1970])
    assert found[["region", "polygons"]].to_numpy().tolist() == [["both", "A B"], ["b", "B"]]
    assert found.end_year.tolist() == [last_year] * 2
    assert found.magnitude.tolist() == [3.7] * 2

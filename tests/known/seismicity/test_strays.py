"""The rules for impossible years, magnitudes and positions, on either side of each limit."""

import numpy as np
import pytest
from builders_seismicity import KM_PER_DEGREE

from potres.seismicity import strays


def late(waits, extra, now=9000.0, sizes=4.0):
    """Which of the `extra` years after 2000 are strays, behind events with these `waits`."""
    before = 2000 - np.append(np.cumsum(waits[::-1])[::-1], 0)
    magnitudes = np.append(np.full(len(before), 4.0), np.broadcast_to(sizes, len(extra)))
    found = strays.late_years(np.append(before, 2000 + np.array(extra)), magnitudes, now)
    assert not found[: len(before)].any()
    return found[len(before) :].tolist()


@pytest.mark.parametrize(
    ("count", "most"), [(5, 0), (20, 0), (21, 1), (22, 2), (24, 2), (25, 3), (110, 9)]
)
def test_strays_are_one_more_than_8_percent_at_most_and_leave_20_others(count, most):
    assert strays._most_strays(count) == most


@pytest.mark.parametrize(
    ("past", "future", "is_stray"), [(4, 1, True), (4, 2, False), (92, 8, True), (91, 9, False)]
)
def test_one_event_in_the_future_is_a_stray_and_so_are_up_to_8_percent(past, future, is_stray):
    assert late(np.full(past - 1, 0.001), [0.5] * future, now=2000.0) == [is_stray] * future


def test_a_catalogue_that_lies_wholly_in_the_future_is_kept():
    assert not strays.late_years(np.array([2100.0]), np.array([4.0]), 2000.0).any()


@pytest.mark.parametrize(("future", "limit"), [(1, 11), (3, 15)])
def test_a_simulation_may_run_on_at_the_rate_of_its_last_20_waits(future, limit):
    """For nine mean waits, and two more for each event. The mean wait here is 0.02 years."""
    waits = np.array([*[0.05] * 40, 0.11, *[0.01] * 18, 0.11])
    for factor, is_stray in ((0.995, False), (1.005, True)):
        assert late(waits, [0.02 * limit * factor] * future, now=2000.0) == [is_stray] * future


@pytest.mark.parametrize(("waits", "is_stray"), [(19, True), (20, False)])
def test_that_rate_needs_20_waits(waits, is_stray):
    assert late(np.full(waits, 0.02), [0.02], now=2000.0) == [is_stray]


@pytest.mark.parametrize(
    ("waits", "count", "limit"),
    [
        ([0.1] * 60, 1, 2),
        ([0.1] * 60, 3, 6),
        ([1e-4] * 60, 1, 0.8),
        ([0.0] * 60, 1, 0.8),
        # The last 20 waits are the slower, with a mean of 0.2.
        ([0.01] * 60 + [2.1] + [0.1] * 19, 1, 4),
        # The last half is the slower, with a mean of 0.3.
        ([0.01] * 40 + [8.1] + [0.1] * 39, 1, 6),
    ],
)
def test_stragglers_are_20_times_sparser_than_usual_for_over_0_8_years(waits, count, limit):
    extra = limit * np.arange(1, count + 1) / count
    assert late(np.array(waits), 0.995 * extra) == [False] * count
    assert late(np.array(waits), 1.005 * extra) == [True] * count


@pytest.mark.parametrize(("wait", "is_stray"), [(6.4, False), (6.7, True)])
def test_the_stragglers_begin_where_two_rates_are_likeliest(wait, is_stray):
    """In usual waits, the likelihood of x and 1000 is equal either way for x = 6.53.

    That solves -x - ln 1000 - 1 = -2 ln((1000 + x) / 2) - 2.
    """
    assert late(np.full(80, 0.1), [wait / 10, wait / 10 + 100]) == [is_stray, True]


@pytest.mark.parametrize(
    ("larger", "equal", "is_stray"), [(7, 0, False), (6, 0, True), (8, 1, True), (9, 1, False)]
)
def test_late_events_are_kept_if_they_are_the_larger_by_2_5_standard_errors(
    larger, equal, is_stray
):
    sizes, count = np.repeat([5, 4], [larger, equal]), larger + equal
    assert late(np.full(150, 0.01), 1 + np.arange(count), sizes=sizes) == [is_stray] * count


def test_a_year_in_the_future_and_a_straggler_are_both_found():
    assert late(np.full(60, 0.01), [9, 500], now=2020.0) == [True, True]


def early(extra, sizes, span=40.0, largest=6.0):
    years = np.append(1950 - np.array(extra), np.linspace(1950, 1950 + span, 41))
    magnitudes = np.append(sizes, np.linspace(largest - 2, largest, 41))
    found = strays.early_years(years, magnitudes)
    assert not found[len(extra) :].any()
    return found[: len(extra)].tolist()


@pytest.mark.parametrize(("span", "limit"), [(40, 40), (3, 10)])
def test_an_early_stray_is_earlier_than_the_others_span_and_than_ten_years(span, limit):
    assert early([limit], [3], span) == [False]
    assert early([limit + 0.01], [3], span) == [True]


def test_early_strays_end_at_the_last_such_gap_and_are_few():
    assert early([900, 400, 100, 99], [3] * 4) == [True] * 4
    assert early([103, 102, 101, 100, 99], [3] * 5) == [False] * 5


@pytest.mark.parametrize(("largest", "limit"), [(6, 5), (4.5, 4.4)])
def test_an_early_event_is_kept_from_m_5_or_among_the_largest_5_percent(largest, limit):
    assert early([101, 100], [limit - 0.01, limit + 1e-9], largest=largest) == [True, False]
    assert early([100], [5]) == [False]


@pytest.mark.parametrize(
    ("largest", "found"),
    [
        ([7.5, 9.6], []),
        ([7.5, 9.61], [9.61]),
        ([5.5, 8], [8]),
        ([5.51, 8], []),
        ([7.99], []),
        ([5.5, 8, 8.2], [8, 8.2]),
        ([8, 8.1, 8.2], [8, 8.1, 8.2]),
        ([8, 8.1, 8.2, 8.3], []),
    ],
)
def test_a_magnitude_is_false_above_9_6_or_from_8_and_2_5_above_the_rest(largest, found):
    sizes = np.append(largest, np.linspace(3, 5, 30))
    assert sizes[strays.large_magnitudes(sizes)].tolist() == found


def small(values, counts):
    sizes = np.repeat(values, counts).astype(float)
    return np.unique(sizes[strays.small_magnitudes(sizes)]).tolist()


@pytest.mark.parametrize(
    ("values", "counts", "found"),
    [
        ([1.9, 2, 3, 3.1], [1, 1, 15, 15], []),
        ([1.9, 1.98, 3, 3.1], [1, 2, 15, 15], [1.9, 1.98]),
        ([1.9, 1.98, 3, 3.1], [2, 2, 15, 15], []),
        ([-9, 1.5, 3, 3.1], [1, 1, 15, 15], [-9, 1.5]),
    ],
)
def test_a_few_magnitudes_more_than_a_unit_below_the_others_are_false(values, counts, found):
    assert small(values, counts) == found


@pytest.mark.parametrize(
    ("values", "counts", "found"),
    [
        ([1.98, 3, 3.1], [30, 10, 10], [1.98]),
        ([1.98, 3, 3.1], [30, 10, 9], []),
        ([2, 3, 3.1], [30, 10, 10], []),
        ([1, 3, 3.9, 6], [30, 10, 9, 1], [1]),
        ([1, 3, 4, 4.1], [30, 10, 9, 1], []),
        ([1, 3], [30, 30], []),
    ],
)
def test_a_common_value_over_a_unit_and_two_steps_below_means_not_known(values, counts, found):
    assert small(values, counts) == found


@pytest.mark.parametrize(
    ("values", "zeros", "found"),
    [
        ([0, 0.1, 0.2, 0.3], 26, [0]),
        ([0, 0.1, 0.2, 0.3], 25, []),
        ([0.1, 0.2, 0.3, 0.4], 26, []),
        ([0, 0.5, 0.7, 1.2], 6, [0]),
        ([0, 0.5, 0.7, 1.2], 5, []),
        ([0, 0.5, 0.75, 0.8], 26, []),
    ],
)
def test_so_does_zero_if_it_is_far_commoner_than_the_next_two_tenths(values, zeros, found):
    """It must outnumber four times their events, plus five, on a scale of tenths or fifths."""
    assert small(values, [zeros, 2, 3, 40]) == found


def mirrored(extra, middle=(45.0, 16.0), km=100.0, count=40):
    """Of the others, a quarter lie `km` to the north, a quarter as far south, and half between."""
    latitude = middle[0] + np.resize([0, km, 0, -km], count) / KM_PER_DEGREE
    places = np.vstack([extra, np.column_stack([latitude, np.full(count, middle[1])])])
    found = strays.mirrored_positions(*places.T)
    assert not found[len(extra) :].any()
    return found[: len(extra)].tolist()


def test_a_far_event_is_named_if_a_swap_or_a_sign_brings_it_among_the_others():
    assert mirrored([(16, 45), (-45, 16), (45, -16)]) == [True] * 3
    assert mirrored([(-45, -16), (30, 100), (np.nan, 16)]) == [True, False, False]


@pytest.mark.parametrize(("km", "is_named"), [(149, True), (151, False)])
def test_among_them_means_within_1_5_times_the_distance_that_holds_90_percent(km, is_named):
    assert mirrored([(45 + km / KM_PER_DEGREE, -16)]) == [is_named]


@pytest.mark.parametrize(("spread_km", "limit_km"), [(40, 300), (200, 600)])
def test_far_means_beyond_twice_that_and_beyond_300_km(spread_km, limit_km):
    for km, is_named in ((limit_km - 0.5, False), (limit_km + 0.5, True)):
        latitude = km / 2 / KM_PER_DEGREE
        assert mirrored([(-latitude, 16)], (latitude, 16), spread_km) == [is_named]


@pytest.mark.parametrize(("others", "is_named"), [(18, False), (19, True)])
def test_20_positions_are_needed(others, is_named):
    assert mirrored([(16, 45), (45, np.nan)], count=others) == [is_named, False]


@pytest.mark.parametrize(("longitude", "is_named"), [(90, True), (90.2, False)])
def test_a_longitude_beyond_90_cannot_be_a_swapped_latitude(longitude, is_named):
    assert mirrored([(16, longitude)], (89, 16)) == [is_named]

"""The rules for duplicates and for clustering, on either side of each limit."""

import numpy as np
import pytest
from builders_seismicity import DAY_S, KM_PER_DEGREE

from potres.seismicity import independence

YEAR_S = 365 * DAY_S


def twin_rows(waits=(5, 5), span=0, km=0, differ=0, sources=(0, 1), singles=0, between=0):
    """Pairs of events, a month apart. `between` distant events come within each pair."""
    rows = []
    for number, wait in enumerate(waits, 1):
        start = number * 30 * DAY_S
        rows.append((start, span, 45, 16, 4.5, sources[0]))
        rows += [(start, 0, -50, 10 * n, 4.5, 0) for n in range(between)]
        rows.append((start + wait, 0, 45 + km / KM_PER_DEGREE, 16, 4.5 - differ, sources[1]))
    rows += [((100 + n) * 30 * DAY_S, 0, 45, 16, 4.5, 0) for n in range(singles)]
    return np.array(rows, float).T


def twins(**settings):
    return np.flatnonzero(independence.twins(*twin_rows(**settings))).tolist()


@pytest.mark.parametrize(
    ("inside", "outside"),
    [
        ({"waits": [20, 0]}, {"waits": [20.5, 0]}),
        ({"km": 99.5, "sources": (0, 0)}, {"km": 100.5}),
        ({"differ": 0.79}, {"differ": 0.81}),
        ({"differ": -0.79}, {"differ": -0.81}),
        ({"span": 60, "waits": [50, 0]}, {"span": 60, "waits": [50.5, 0]}),
        ({"span": 60, "km": 50}, {"span": 61, "km": 50}),
        ({"span": DAY_S, "km": 29.5}, {"km": 30.5}),
        ({"span": DAY_S, "differ": 0.34}, {"differ": 0.36}),
        ({"span": DAY_S}, {"sources": (0, 0)}),
        ({"span": DAY_S}, {"span": DAY_S + 1}),
        ({"span": DAY_S, "waits": [43_220, 0]}, {"waits": [43_221, 0]}),
        ({"singles": 196}, {"singles": 197}),
        ({}, {"waits": [5]}),
        ({"waits": [5, 5, 81]}, {"waits": [5, 5, 80]}),
    ],
)
def test_the_later_of_two_origins_within_the_limits_is_a_twin(inside, outside):
    """20 s, 100 km and 0.8; for coarse times two sources, 30 km and 0.35; in 1% of the events."""
    assert twins(**inside) == [1, 3]
    assert twins(**inside | outside) == []


def test_twins_must_be_two_more_than_twice_the_pairs_that_just_miss_in_time():
    assert len(twins(waits=[5] * 6 + [21, 80])) == 6
    assert twins(waits=[5] * 5 + [21, 80]) == []


def test_seven_other_events_may_come_between_twins():
    assert twins(between=7) == [8, 17]
    assert twins(between=8) == []


@pytest.mark.parametrize(
    ("waits", "sources", "km", "expected"),
    [
        ([0, 0], (0, 0), np.nan, []),
        ([1, 1], (0, 0), np.nan, [1, 3]),
        ([0, 0], (0, 1), np.nan, [1, 3]),
        ([0, 0], (0, 0), 0, [1, 3]),
    ],
)
def test_equal_times_in_one_source_without_positions_are_no_twins(waits, sources, km, expected):
    assert twins(waits=waits, sources=sources, km=km) == expected


def is_shared(matched, delayed=0, unmatched=0, offset=0.0, outside=()):
    """Rows every ten units, with a like row at their own time, two units later, or not at all."""
    own = np.column_stack(
        [10.0 * np.arange(matched + delayed + unmatched), [7.0] * (matched + delayed + unmatched)]
    )
    likes = [own[:matched] + np.array([0, offset]), own[matched:][:delayed] + np.array([2, 0.5])]
    others = np.vstack([[0, 50], *likes, [own[-1, 0] + 2, 50]])
    return independence._is_shared(np.vstack([own, *([t, 7] for t in outside)]), others)


@pytest.mark.parametrize(
    ("shared", "not_shared"),
    [
        # 3.5 √13 is 12.6, and 3.5 √26 is 17.8.
        ((13,), (12,)),
        ((22, 4), (21, 4)),
        ((14, 0, 265), (14, 0, 267)),
        ((13, 0, 0, 0.99), (13, 0, 0, 1.0)),
        ((14, 0, 265, 0, [-0.5, -1, 2780.5, 2781]), (14, 0, 265, 0, [5, 2775])),
    ],
)
def test_matches_must_beat_the_delayed_ones_by_3_5_errors_and_5_percent(shared, not_shared):
    assert is_shared(*shared)
    assert not is_shared(*not_shared)


def overlap(days=0.0, km=0.0, differ=0.0, spans=(0, 0), files=(8, 3)):
    """A file of 30 events, and one that repeats 20 of them from the third on."""
    first = [(n * 3000 * DAY_S, spans[0], 45, 16, 4.5, files[0]) for n in range(30)]
    again = [
        (t + days * DAY_S, spans[1], 45 + km / KM_PER_DEGREE, 16, 4.5 + differ, files[1])
        for t, *_ in first[2:22]
    ]
    return independence.overlapping_file(*np.array(sorted(first + again, key=lambda r: r[0])).T)


@pytest.mark.parametrize(
    ("inside", "outside"),
    [
        ({"days": 0.99}, {"days": 1.01}),
        ({"km": 49.5}, {"km": 50.5}),
        ({"differ": 0.59}, {"differ": 0.61}),
        ({"days": 29, "spans": (30 * DAY_S, 0)}, {"days": 31}),
        ({"days": 29, "spans": (0, 30 * DAY_S)}, {"days": 31}),
        ({}, {"files": (3, 3)}),
    ],
)
def test_the_smaller_file_is_named_if_its_events_are_in_another(inside, outside):
    """Within a day or the unit of their times, 50 km and 0.6 in magnitude."""
    assert overlap(**inside) == 3
    assert overlap(**inside | outside) is None


def test_the_smaller_file_may_begin_before_the_other():
    days = np.append([-900, -800], np.repeat(100 * np.arange(30), [2] * 20 + [1] * 10))
    files = np.append([3, 3], [*[8, 3] * 20, *[8] * 10])
    same = (np.full(52, each) for each in (0.0, 45.0, 16.0, 4.5))
    assert independence.overlapping_file(days * DAY_S, *same, files) == 0


def test_files_that_follow_each_other_do_not_overlap():
    assert overlap(days=100_000) is None


def test_blurring_moves_times_evenly_by_up_to_two_and_a_half_years_and_reflects_them_at_the_ends():
    times = np.repeat([7, 17, 27], 8000) * YEAR_S
    moves = (independence._blurred(times) - times).reshape(3, -1) / YEAR_S
    assert moves.min(axis=1) == pytest.approx([0, -2.5, -2.5], abs=0.003)
    assert moves.max(axis=1) == pytest.approx([2.5, 2.5, 0], abs=0.003)
    assert moves.mean(axis=1) == pytest.approx([1.25, 0, -1.25], abs=0.05)


@pytest.mark.parametrize(
    ("count", "chance", "total", "share"),
    [
        # 3.5 √(42 + 15) is 26.4, and 3.5 √(41 + 15) is 26.2.
        (42, 15, 105, 0.3),
        (41, 15, 105, 0),
        (115, 15, 1015, 0.1),
        (114, 15, 1015, 0),
    ],
)
def test_an_excess_counts_from_3_5_standard_errors_and_a_tenth(count, chance, total, share):
    assert independence._beyond_chance(count, chance, total) == pytest.approx(share)


def dependent_share(monkeypatch, days, blurred_days, latitude=np.nan, magnitude=3.0):
    monkeypatch.setattr(independence, "_blurred", lambda _: DAY_S * np.array(blurred_days))
    given = np.broadcast_arrays(DAY_S * np.array(days), latitude, 16.0, magnitude)
    return independence.dependent_share(*(each.copy() for each in given))


def test_short_waits_beyond_the_tenth_that_chance_gives_are_dependent(monkeypatch):
    # A tenth of the blurred waits, 1 to 101 days, are shorter than 11. The tie is not counted.
    days = np.cumsum([5, 0, *[10] * 46, *[11] * 54])
    share = dependent_share(monkeypatch, days, np.cumsum(np.arange(102)))
    assert share == pytest.approx((46 - 10) / (100 - 10))


@pytest.mark.parametrize(("days", "share"), [(range(20), 1), (range(19), 0), ([3] * 30, 0)])
def test_that_needs_20_events_at_different_times(monkeypatch, days, share):
    assert dependent_share(monkeypatch, days, 50 * np.arange(len(days))) == pytest.approx(share)


@pytest.mark.parametrize(("placed", "share"), [(20, 17 / 19), (19, 0)])
def test_so_are_events_in_windows_beyond_those_of_the_blurred_times(monkeypatch, placed, share):
    """An M 7 claims 18 of the M 3 after it, and 1 once it is moved to the end."""
    days, blurred = np.append(21 * np.arange(19), [900, 950]), np.append(500, 20 * np.arange(20))
    latitude = np.where(np.arange(21) < placed, 45.0, np.nan)
    found = dependent_share(monkeypatch, days, blurred, latitude, np.append(7, np.full(20, 3.0)))
    assert found == pytest.approx(share)

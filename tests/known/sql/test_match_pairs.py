"""Which near pairs are one earthquake, and how pairs join, by the manual's "Matching"."""

import random
from itertools import combinations, product

from tables_sql import (
    DAY,
    HOUR,
    MINUTE,
    MONTH,
    SECOND,
    YEAR,
    check,
    columns,
    entries_of,
    listed,
    north,
    place,
    row,
    run,
    table,
)

FIRM = "firm"
TIME, SPACE, SIZE = "too far apart in time", "too far apart in space", "the magnitudes differ"
VAGUE, CLOCK = "only the year or month is known", "the sources share a clock that day"
WINDOWS = listed(
    "row_no distance_km magnitude_difference shifted_distance_km shifted_magnitude_difference",
    (0, 100, 2.0, 35, 0.5), (1, 50, 1.0, 0, 0.0),
)  # fmt: skip
# An odd entry searches and finds the next, which holds the shifts. Each case has its own day.
NEAR = """
    select
        if(searches, entry_no, entry_no - 1) as entry_no,
        if(searches, entry_no - 1, entry_no) as other_no,
        unnest(shifts) as shift_s
    from cases where place_no % 2 = 0
"""
MATCHABLE = "select * replace (time_s + (9000 + 9 * cluster_no) * 86400 as time_s) from cases"


def candidates(cases):
    entries = entries_of(
        cases, shifts=[0], searches=False, time_s=0.0, time_window_s=20.0, window_no=0,
        latitude=45.0, longitude=16.0, size=5.0, match_coarseness=SECOND, year=1990, month=5,
        has_padded_date=False, is_on_the_first=False, has_slips=False,
    )  # fmt: skip
    settings = row(large_event_mw=5.5, doubt_factor=2.0)
    return run(
        "match/candidate_pairs",
        cases=entries, near_pairs=NEAR, matchable=MATCHABLE, match_windows=WINDOWS,
        settings=settings,
    )  # fmt: skip


def check_doubts(cases):
    """The verdict on the first two entries of each case."""
    rows = [each for each in candidates(cases) if place(each["entry_no"]) == 1]
    check(cases, rows, lambda each: each["doubt"] or FIRM)


def test_a_pair_is_firm_within_the_windows_and_doubtful_within_twice_them():
    check_doubts([
        (FIRM, {}, row(time_s=20, latitude=north(99.9), size=3.0)),
        (TIME, {}, row(time_s=20.5)),
        (SPACE, {}, row(latitude=north(100.1))),
        (SPACE, {}, row(latitude=north(199.9))),
        (None, {}, row(latitude=north(200.1))),
        (SIZE, {}, row(size=2.9)),
        (SIZE, {}, row(size=1.0)),
        (None, {}, row(size=0.9)),
        (FIRM, {}, row(size=None)),
        (SPACE, row(window_no=1), row(latitude=north(51))),
        (FIRM, {}, row(window_no=1, latitude=north(51))),
    ])  # fmt: skip


def test_the_distance_window_grows_by_itself_for_each_unit_of_the_smaller_mw_above_5_5():
    check_doubts([
        (FIRM, row(size=6.25), row(size=7.5, latitude=north(174.9))),
        (SPACE, row(size=6.25), row(size=7.5, latitude=north(175.1))),
    ])  # fmt: skip


def test_a_shifted_pair_has_tighter_windows():
    later = row(time_s=3600, shifts=[3600])
    check_doubts([
        (FIRM, {}, later | row(time_s=3620, latitude=north(34.9), size=5.5)),
        (SPACE, {}, later | row(latitude=north(35.1))),
        (SIZE, {}, later | row(size=5.55)),
        # Windows of zero allow no shift but between entries that are the same.
        (None, row(window_no=1), later | row(latitude=north(0.5))),
        (None, row(window_no=1), later | row(size=5.1)),
        (FIRM, row(window_no=1), later),
    ])  # fmt: skip


def test_a_bare_month_or_year_matches_only_itself_or_the_first_that_it_was_written_as():
    month, year = row(match_coarseness=MONTH), row(match_coarseness=YEAR, month=None)
    padded, first = row(has_padded_date=True), row(match_coarseness=DAY, is_on_the_first=True)
    check_doubts([
        (FIRM, month, month | row(time_s=10)),
        (VAGUE, month, month | row(time_s=10.5)),
        (FIRM, year, year),
        (VAGUE, year, month),
        (VAGUE, month, first),
        (FIRM, month | padded, first),
        (VAGUE, month | padded, row(match_coarseness=DAY)),
        (VAGUE, month | padded, first | row(month=6)),
        (VAGUE, month | padded, first | row(year=1991)),
        (FIRM, year | padded, first | row(month=1)),
        (VAGUE, year | padded, first | row(month=2)),
        (FIRM, year | padded, year | row(is_on_the_first=True, time_s=15)),
        (FIRM, row(match_coarseness=DAY), {}),
    ])  # fmt: skip


def test_a_source_with_slips_is_forgiven_one_difference_if_the_rest_is_within_half_its_window():
    slips = row(has_slips=True)
    check_doubts([
        (FIRM, slips, row(time_s=39, latitude=north(49.9), size=4.0)),
        (FIRM, {}, slips | row(time_s=10, latitude=north(190))),
        (SPACE, slips, row(time_s=10.5, latitude=north(190))),
        (TIME, slips, row(time_s=39, latitude=north(50.1))),
        (TIME, slips, row(time_s=39, size=3.9)),
        (SPACE, slips, row(time_s=3600, shifts=[3600], latitude=north(40))),
    ])  # fmt: skip


def test_no_shift_is_taken_if_the_sources_agree_on_the_clock_as_often_that_day():
    def pair(start_s, shift_s=0, sources=(1, 2), **values):
        later = row(source_no=sources[1], time_s=start_s + shift_s, shifts=[shift_s])
        return row(source_no=sources[0], time_s=start_s), later | values

    shifted = pair(100, 3600)
    vague = [each | row(match_coarseness=MONTH + n) for n, each in enumerate(pair(200))]
    check_doubts([
        (FIRM, *shifted),
        (CLOCK, *shifted, *pair(0)),
        (CLOCK, *shifted, *pair(86399, time_s=86419)),
        (CLOCK, *shifted, *pair(200, sources=(2, 1))),
        (FIRM, *pair(200), *shifted),
        (FIRM, *shifted, *pair(200), *pair(300, 3600)),
        (CLOCK, *shifted, *pair(200), *pair(300, 3600), *pair(400), *pair(500)),
        # Agreement counts only if it is firm, and of the same two sources and day.
        (FIRM, *shifted, *pair(200, time_s=221)),
        (FIRM, *shifted, *vague),
        (FIRM, *shifted, *pair(200, sources=(1, 3))),
        (FIRM, *shifted, *pair(200, sources=(0, 2))),
        (FIRM, *shifted, *pair(-1)),
        (FIRM, *shifted, *pair(86400)),
    ])  # fmt: skip


def test_the_cost_is_the_squared_shares_of_the_windows_after_precision_and_shift():
    apart = row(time_s=5, latitude=north(40), size=5.2)
    squares = 0.25**2, 0.4**2, 0.1**2
    cases = [
        (sum(squares), {}, apart),
        (1 + sum(squares), row(match_coarseness=MINUTE), apart),
        (2 + sum(squares), row(match_coarseness=HOUR), apart),
        (3 + sum(squares[1:]), row(match_coarseness=DAY), apart),
        # An unknown size counts as 0.3 of its window.
        (0.3**2, {}, row(size=None)),
        (
            6 + 0.25**2 + 0.2**2 + 0.4**2,
            {},
            row(time_s=3605, shifts=[3600], latitude=north(7), size=5.2),
        ),
    ]
    check(cases, candidates(cases), lambda each: each["cost"] / 1_000_000)


def test_a_pair_is_given_once_from_its_first_entry_with_its_best_shift():
    hour = row(time_window_s=3000.0)
    cases = [
        ((1, 2, 3600), {}, row(time_s=3600, shifts=[3600])),
        ((1, 2, 3600), {}, row(time_s=3600, shifts=[-3600], searches=True)),
        ((1, 2, 0), hour, row(time_s=2900, shifts=[3600, 0])),
        ((1, 2, 3600), hour, row(time_s=3100, shifts=[3600, 0])),
    ]
    rows = candidates(cases)
    check(cases, rows, lambda r: (place(r["entry_no"]), place(r["other_no"]), r["shift_s"]))


def clusters(count, pairs, followers=()):
    """The clusters of entries 1 to `count`, given each pair's entries, cost and doubt."""
    names = ("entry_no", "other_no", "cost", "doubt")
    rows = [dict(zip(names, pair, strict=False)) for pair in pairs]
    found = run(
        "match/merged_clusters",
        "match/clusters",
        candidate_pairs=table(row(entry_no=int, other_no=int, cost=int, doubt=str), *rows),
        placed=f"select unnest(generate_series(1, {count})) as entry_no",
        followers=table(row(entry_no=int, leader_no=int), *followers),
    )
    return [cluster for _, cluster in sorted(columns(found, "entry_no cluster_no"))]


def test_clusters_are_those_of_average_linkage_taken_one_step_at_a_time():
    chance, count = random.Random(3), 96
    costs = {
        pair: chance.randrange(10**6) + chance.choice([0, 0, 0, 10**6])
        for start in range(1, count, 8)
        for pair in combinations(range(start, start + 8), 2)
        if chance.random() < 0.85
    }
    expected = {}
    for start in range(1, count, 8):
        groups = [(no,) for no in range(start, start + 8)]
        while True:
            joins = []
            for one, other in combinations(groups, 2):
                links = [costs.get(tuple(sorted(pair))) for pair in product(one, other)]
                if None not in links and min(links) < 10**6:
                    joins.append((sum(links) / len(links), one, other))
            if not joins:
                break
            _, one, other = min(joins)
            groups = [group for group in groups if group not in (one, other)] + [one + other]
        expected |= {no: min(group) for group in groups for no in group}
    pairs = [(*pair, cost, "doubt" if cost >= 10**6 else None) for pair, cost in costs.items()]
    assert clusters(count, pairs) == [expected[no] for no in sorted(expected)]


def test_of_equal_pairs_the_one_of_the_first_entries_is_joined():
    pairs = [(1, 2, 7), (1, 3, 7), (4, 6, 7), (5, 6, 7), (7, 10, 7), (8, 9, 7), (9, 10, 7)]
    assert clusters(10, pairs) == [1, 1, 3, 4, 5, 4, 7, 8, 8, 7]


def test_a_doubtful_pair_joins_nothing_but_does_not_stand_in_the_way():
    pairs = [(1, 2, 1, "doubt"), (3, 4, 1), (4, 5, 2), (3, 5, 3, "doubt"), (6, 7, 1), (7, 8, 2)]
    assert clusters(8, pairs) == [1, 2, 3, 3, 3, 6, 6, 8]


def test_a_follower_goes_with_its_leader_and_a_ring_of_followers_falls_apart():
    leaders = {1: 3, 4: 1, 5: 6, 6: 5}
    followers = [row(entry_no=no, leader_no=leader) for no, leader in leaders.items()]
    assert clusters(6, [(2, 3, 1)], followers) == [2, 2, 2, 2, 5, 6]

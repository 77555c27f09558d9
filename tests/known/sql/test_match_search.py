"""Which entries are searched, and which pairs are near in time, by the manual's "Matching"."""

import random
from itertools import combinations

from tables_sql import (
    DAY,
    DAY_S,
    HOUR,
    MINUTE,
    MONTH,
    SECOND,
    YEAR,
    check,
    columns,
    entries_of,
    listed,
    place,
    row,
    run,
    table,
    views,
)


def matchable(cases):
    entries = entries_of(
        cases, file_no=0, duplicate_window_s=float, has_slips=False, year=1990, month=5,
        has_padded_date=False, is_on_the_first=False, latitude=45.0, longitude=16.0, size=5.0,
        match_coarseness=SECOND, time_s=1000.0, has_seconds=True, is_repeat=False, leader_no=int,
        event_class="tectonic", is_fake_list=False,
    )  # fmt: skip
    windows = listed(
        "row_no time_precision start_year time_window_s",
        (0, "second", 1964, 20), (1, "second", 1900, 150), (2, "second", -9999, 1800),
        (3, "minute", -9999, 75), (4, "hour", -9999, 3000), (5, "day", -9999, 43200),
    )  # fmt: skip
    inputs = views("placed source_kinds best_strengths")
    return run("match/matchable", cases=entries, match_windows=windows, **inputs)


def test_an_entry_takes_the_window_of_its_era_and_precision():
    cases = [
        ((2, 1800), row(year=1899)),
        ((1, 150), row(year=1900)),
        ((1, 150), row(year=1963)),
        ((0, 20), row(year=1964)),
        ((0, 20), row(year=9999)),
        ((3, 75), row(match_coarseness=MINUTE)),
    ]
    check(cases, matchable(cases), "window_no time_window_s")


def test_a_padded_time_moves_to_the_middle_of_its_hour_or_day():
    cases = [
        (1000, {}),
        (1000, row(match_coarseness=MINUTE)),
        (1000 + 30 * 60, row(match_coarseness=HOUR)),
        (1000 + 12 * 3600, row(match_coarseness=DAY)),
        (1000, row(match_coarseness=HOUR, has_seconds=False)),
        (1000, row(match_coarseness=DAY, has_seconds=False)),
    ]
    check(cases, matchable(cases), "time_s")


def test_entries_without_a_place_or_a_standing_of_their_own_are_not_matched():
    cases = [
        (5.0, {}),
        (4.2, row(event_class="non_tectonic", size=4.2)),
        (None, row(latitude=None)),
        (None, row(longitude=None)),
        (None, row(is_repeat=True)),
        (None, row(leader_no=101)),
        (None, row(event_class="deleted")),
        (None, row(event_class="rejected")),
        (None, row(is_fake_list=True)),
    ]
    check(cases, matchable(cases), "size")


def test_a_crowd_is_over_ten_entries_at_one_time_and_place_or_over_300_at_one_time():
    def swarm(count, **values):
        return [values for _ in range(count)]

    def scattered(count):
        return [row(longitude=float(n % 100)) for n in range(count)]

    # By source: its entries, and how many of the first of them are a crowd.
    sources = [
        (swarm(10), 0),
        (swarm(11), 11),
        (swarm(10) + swarm(1, latitude=47.0), 0),
        (swarm(10) + swarm(10, file_no=1), 0),
        (swarm(11) + swarm(1, time_s=86400.0 * 9000 + 5) + swarm(1, file_no=1), 11),
        (swarm(11, time_s=86400.0 * 9001 - 1), 11),
        (scattered(300), 0),
        (scattered(301), 301),
    ]
    rows = [
        each | row(source_no=source, entry_no=1000 * source + n)
        for source, (entries, _) in enumerate(sources)
        for n, each in enumerate(entries)
    ]
    usual = row(
        entry_no=int, source_no=int, file_no=0, time_s=86400.0 * 9000, latitude=45.0, longitude=16.0
    )
    crowd = [1000 * source + n for source, (_, count) in enumerate(sources) for n in range(count)]
    found = run("match/crowded", matchable=table(usual, *rows))
    assert sorted(columns(found, "entry_no day_no")) == [(no, 9000) for no in crowd]
    others = run("match/crowded", "match/searchable", matchable=table(usual, *rows))
    assert sorted(columns(others, "entry_no") + crowd) == columns(rows, "entry_no")


def test_a_crowded_entry_is_paired_with_the_entry_of_its_order_in_size_or_the_smallest():
    start = 9000.0 * DAY_S
    entries = listed(
        "entry_no source_no time_s size",
        (1, 2, start, 5.0), (2, 2, start + 86399, 5.5),
        (3, 1, start, 4.0), (4, 1, start, 6.0), (5, 1, start, 4.0), (6, 1, start, 3.0),
        (7, 3, start + 5, 3.0), (8, 3, start + 5, 4.0), (9, 3, start + 5, 5.0),
        (10, 2, start - 1, 7.0), (11, 2, start + 86400, 7.0),
    )  # fmt: skip
    crowded = listed("entry_no day_no", (3, 9000), (4, 9000), (5, 9000), (6, 9000))
    found = run("match/crowded_pairs", matchable=entries, crowded=crowded)
    # By falling size the crowd is 4, 3, 5, 6, and the other two sources are 2, 1 and 9, 8, 7.
    expected = [(2, 4), (1, 3), (1, 5), (1, 6), (4, 9), (3, 8), (5, 7), (6, 7)]
    assert sorted(columns(found, "entry_no other_no")) == sorted(expected)


USUAL = row(
    file_no=0, time_s=0.0, year=1990, match_coarseness=SECOND, time_window_s=20.0,
    duplicate_window_s=float, source="", source_id=str, repeat_of=str,
)  # fmt: skip
# Cases lie centuries apart, and each width of a window has a number of its own.
SEARCHABLE = """
    select * replace (time_s + cluster_no * 1e10 as time_s), time_window_s::integer as window_no
    from cases
"""


def near_pairs(cases, reported="from cases"):
    return run(
        "match/near_pairs",
        cases=entries_of(cases, **USUAL),
        searchable=SEARCHABLE,
        reported_entries=reported,
        settings=row(local_time_offsets_h=[1.0, 3.0], doubt_factor=2.0),
    )


def check_pairs(cases, **inputs):
    """Each pair is the entry that searches, the one that it finds, and the shift."""
    rows = near_pairs(cases, **inputs)
    check(
        cases, rows, lambda r: (place(r["entry_no"]), place(r["other_no"]), r["shift_s"]), many=True
    )


def test_the_search_reaches_twice_the_wider_window_and_once_after_a_shift():
    wide = row(time_window_s=75.0)
    check_pairs([
        ([(1, 2, 0)], {}, row(time_s=40)),
        ([], {}, row(time_s=40.5)),
        ([(2, 1, 0)], {}, row(time_s=150, **wide)),
        ([], {}, row(time_s=150.5, **wide)),
        ([(1, 2, 3600)], {}, row(time_s=3620)),
        ([], {}, row(time_s=3620.5)),
        ([(1, 2, 10800)], {}, row(time_s=10780)),
        ([], {}, row(time_s=7200)),
        ([(2, 1, -3600)], {}, row(time_s=3675, **wide)),
        ([], {}, row(time_s=3675.5, **wide)),
        ([(1, 2, 3600)], row(match_coarseness=HOUR, **wide), row(time_s=3600)),
        # A bare date has no clock to shift.
        ([(1, 2, 0)], row(match_coarseness=DAY, time_window_s=43200.0), row(time_s=3600)),
    ])  # fmt: skip


def test_the_search_finds_the_pairs_that_trying_every_pair_finds():
    chance = random.Random(1)
    times = sorted(chance.uniform(0, 12000) for _ in range(90))
    entries = [row(time_s=t, time_window_s=chance.choice([20.0, 75.0, 300.0])) for t in times]
    expected = []
    for pair in combinations(enumerate(entries, 1), 2):
        (one, wider), (other, narrower) = sorted(pair, key=lambda each: -each[1]["time_window_s"])
        for shift in (0, 3600, -3600, 10800, -10800):
            reach = wider["time_window_s"] * (1 if shift else 2)
            if abs(narrower["time_s"] - wider["time_s"] - shift) <= reach:
                expected.append((one, other, shift))
    assert {shift for *_, shift in expected} == {0, 3600, -3600, 10800, -10800}
    check_pairs([(sorted(expected), *entries)])


def test_a_bare_year_reaches_into_the_years_beside_it():
    year_s = 365 * DAY_S
    bare = row(year=1600, match_coarseness=YEAR, time_window_s=183.0 * DAY_S)
    before, after = row(year=1599, time_s=-0.9 * year_s), row(year=1601, time_s=0.9 * year_s)
    check_pairs([
        ([(2, 1, 0), (2, 3, 0)], before, bare, after),
        ([(1, 2, 0)], bare | row(year=1700), row(year=1701, time_s=0.9 * year_s)),
    ])  # fmt: skip


def test_the_calendars_differ_by_the_days_of_their_century_until_1923():
    # The days by which the Julian calendar lags, from any table of the two calendars.
    lags = {
        300: [1], 399: [1], 400: [1], 500: [2], 799: [4], 800: [4], 1000: [6], 1199: [7],
        1200: [7], 1356: [8], 1499: [9], 1500: [10, 11], 1599: [10, 11], 1600: [10, 11],
        1799: [10, 11], 1800: [12], 1923: [13], 1924: [],
    }  # fmt: skip
    # One source has an entry on each of the 14 days before and after.
    days = [row(source_no=0, time_s=day * DAY_S) for day in range(-14, 15) if day]
    cases = [
        (
            sorted(sign * lag * DAY_S for lag in lags[year] for sign in (1, -1)),
            row(year=year, match_coarseness=DAY, time_window_s=30.0),
            *(day | row(year=1950) for day in days),
        )
        for year in lags
    ]
    cases.append(([], row(year=1700, match_coarseness=MONTH, time_window_s=30.0), *days))
    cases.append(([], row(year=1990, match_coarseness=DAY, time_window_s=30.0), *days))
    check(cases, near_pairs(cases), "shift_s", many=True)


def test_a_source_is_matched_with_itself_across_files_or_within_its_duplicate_window():
    own, repeats = row(source_no=1), row(source_no=1, duplicate_window_s=5.0)
    check_pairs([
        ([], own, own),
        ([(1, 2, 0)], own, own | row(file_no=1, time_s=30)),
        ([], own, own | row(file_no=1, time_s=3600)),
        ([(1, 2, 0)], repeats, repeats | row(time_s=5)),
        ([], repeats, repeats | row(time_s=5.5)),
        ([], repeats | row(match_coarseness=MINUTE), repeats),
    ])  # fmt: skip


def test_two_entries_that_once_stood_in_one_file_are_not_matched():
    def pair(name, other_source=1):
        return (
            row(source_no=1, source="S", source_id=f"{name}1", file_no=1),
            row(source_no=other_source, source="S", source_id=f"{name}2", file_no=2),
        )

    older = """
        select entry_no, file_no, source, source_id, repeat_of from cases
        union all values (1, 2, 'S', 'a1', 'a1'), (2, 1, 'S', 'b2', 'b2'), (3, 3, 'S', 'c1', 'c1'),
            (4, 3, 'S', 'c2', 'c2'), (5, 2, 'T', 'c1', 'c1'), (6, 2, 'S', 'd1', 'd1')
    """
    cases = [([], *pair("a")), ([], *pair("b")), ([(1, 2, 0)], *pair("c"))]
    check_pairs([*cases, ([(1, 2, 0)], *pair("d", other_source=2))], reported=older)

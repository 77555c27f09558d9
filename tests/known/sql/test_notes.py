"""Two sources whose clocks differ by whole or half hours."""

from tables_sql import DAY_S, check, entries_of, north, row, run


def pairs(count, shift_s, hour=3, first_day=0, **values):
    """On each of so many days, an entry of source a and a later one of source b."""
    times = [(first_day + 5 * n) * DAY_S + hour * 3600.0 for n in range(count)]
    later = [row(side="b", time_s=time_s + shift_s) | values for time_s in times]
    return [row(time_s=time_s) for time_s in times] + later


def check_shifts(cases):
    rows = run(
        "notes/clock_shifts",
        cases=entries_of(
            cases, side="a", time_s=0.0, latitude=45.0, year=1964, time_precision="second"
        ),
        reported_entries="""
            select (cluster_no * 100) || side as source, time_s + 9000 * 86400 as time_s, latitude,
                9 * cluster_no as longitude, year, time_precision
            from cases
        """,
    )
    found = [each | row(entry_no=int(each["source"][:-1])) for each in rows]
    check(cases, found, "shift_h pair_count")


def test_a_shift_needs_two_pairs_within_15_s_and_50_km_and_over_30_percent_of_all_pairs():
    def shocks(count):
        return [row(time_s=7.0 + n, latitude=10.0) for n in range(count)]

    check_shifts([
        ((1, 2), *pairs(2, 3615, latitude=north(49.9))),
        (None, *pairs(1, 3600)),
        (None, *pairs(2, 3616)),
        (None, *pairs(2, 3600, latitude=north(50.1))),
        (None, *pairs(2, 3600, year=1963)),
        (None, *pairs(2, 3600, time_precision="hour")),
        (None, *pairs(2, 0)),
        ((-5.5, 2), *pairs(2, -5.5 * 3600 - 15, time_precision="minute")),
        ((14, 2), *pairs(2, 14 * 3600, hour=23)),
        (None, *pairs(2, 14.5 * 3600)),
        (None, *pairs(3, 3600), *pairs(7, 0, first_day=100)),
        ((1, 3), *pairs(3, 3600), *pairs(6, 0, first_day=100)),
        # Only the first 20 entries of a day search.
        ((1, 2), *pairs(2, 3600), *shocks(19)),
        (None, *pairs(2, 3600), *shocks(20)),
    ])  # fmt: skip


def test_a_large_catalogue_is_sampled_by_whole_days_to_about_5000_entries():
    [found] = run(
        "notes/clock_shifts",
        reported_entries="""
            select source, day * 86400 + hour * 3600 as time_s, 45 as latitude, 16 as longitude,
                1990 as year, 'second' as time_precision
            from range(10000) days(day), (values ('a', 3), ('b', 4)) sources(source, hour)
        """,
    )
    # A quarter of 1,250 runs of eight days: 2,500 pairs, with a binomial sigma of 122.
    assert (found["shift_h"], found["pair_count"] % 8) == (1, 0)
    assert abs(found["pair_count"] - 2500) < 3 * 122

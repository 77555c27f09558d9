"""Twins, by the manual's table of what may differ and what must agree."""

from datetime import UTC, datetime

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
    views,
)

SLIP = row(
    row_no=0, slip=str, end_year=int, time_window_s=float, distance_km=30.0,
    sequence_distance_km=5.0, magnitude_difference=0.7, min_mw=3.5, have_seconds=bool,
)  # fmt: skip


def at(text, **values):
    """An entry at a time such as "1990-05-06 12:30", which is known as far as it is written."""
    parts = [int(part) for part in text.replace("-", " ").replace(":", " ").split()]
    year, month, day = [*parts, None, None][:3]
    moment = datetime(year, month or 1, day or 1, *parts[3:], tzinfo=UTC)
    precision = [YEAR, MONTH, DAY, HOUR, MINUTE, SECOND][len(parts) - 1]
    time = row(year=year, month=month, day=day, time_s=moment.timestamp())
    return time | row(match_coarseness=precision) | values


NOON = at("1990-05-06 12:30:15")


def inputs(cases, *slips, **settings):
    """Each entry is a cluster of its own, unless it is `joined` to the one before."""
    entries = entries_of(
        cases, **NOON, latitude=45.0, longitude=16.0, size=5.0, duplicate_window_s=float,
        event_class="tectonic", is_repeat=False, polygon_no=1, is_crowded=False, joined=0,
    )  # fmt: skip
    return row(
        cases=entries,
        **views("placed best_strengths"),
        source_kinds="select distinct source_no, duplicate_window_s from cases",
        clusters="select entry_no, entry_no - joined as cluster_no from cases",
        crowded="from cases where is_crowded",
        slips=table(SLIP, *slips),
        settings=row(join_twins=True, admit_outside_polygons=False) | settings,
    )


def test_tectonic_entries_within_half_a_unit_of_the_least_mw_may_have_twins():
    cases = [
        (3.0, row(size=3.0)),
        (None, row(size=2.9)),
        (None, row(event_class="non_tectonic")),
        (None, row(is_repeat=True)),
        (None, row(latitude=None)),
        (None, row(polygon_no=0)),
        (None, row(is_crowded=True)),
    ]
    slips = {}, row(min_mw=5.0)
    check(cases, run("match/twin_candidates", **inputs(cases, *slips)), "size")


def test_twins_need_the_setting_and_a_second_source_or_one_that_repeats_itself():
    def count(*entries, **settings):
        return len(run("match/twin_candidates", **inputs([(None, *entries)], {}, **settings)))

    assert count({}) == 0
    assert count(row(duplicate_window_s=5.0)) == 1
    assert count({}, row(polygon_no=0), admit_outside_polygons=True) == 2
    assert count({}, {}, join_twins=False) == 0


def test_a_time_is_split_into_its_units():
    # 6 May 1990 is day 7,430 from 1970.
    cases = [
        ((7430, 7430 * 24, 0, 0, True, True), at("1990-05-06 00:00:00")),
        ((7430, 7430 * 24 + 23, 1439, 59, True, True), at("1990-05-06 23:59:59")),
        ((7430, 7430 * 24 + 12, 750, 30, True, False), at("1990-05-06 12:30")),
        ((7430, 7430 * 24 + 12, 720, 0, False, False), at("1990-05-06 12")),
    ]
    names = "day_no hour_no minute_of_day minute_of_hour has_clock has_seconds"
    check(cases, run("match/twin_candidates", **inputs(cases, {})), names)


def check_twins(cases, *slips):
    """The slips by which the two entries of each case are twins."""
    rows = run("match/twin_candidates", "match/twin_pairs", **inputs(cases, *slips))
    own = {
        (each["entry_no"] // 100 * 100, each["slip"])
        for each in rows
        if each["entry_no"] // 100 == each["other_no"] // 100
    }
    check(cases, [row(entry_no=no, slip=slip) for no, slip in own], "slip")


def test_twins_lie_within_every_limit_of_their_slip():
    repeats = row(source_no=1, duplicate_window_s=5.0)
    cases = [
        ("clock", NOON, at("1990-05-06 12:31:15", latitude=north(29.9), size=4.3)),
        (None, NOON, at("1990-05-06 12:31:16")),
        (None, NOON, row(latitude=north(30.1))),
        (None, NOON, row(size=4.29)),
        ("clock", NOON, row(size=4.296)),
        ("clock", row(size=3.5), row(size=3.2)),
        (None, row(size=3.4), row(size=3.2)),
        ("clock", at("1990-05-06 12:59:50"), at("1990-05-06 13:00:20")),
        ("clock", at("1995-05-06 12:30"), at("1995-05-06 12:30:15")),
        (None, at("1996-05-06 12:30"), at("1996-05-06 12:30:15")),
        (None, at("1990-05-06 12"), at("1990-05-06 12:00:15")),
        (None, NOON, row(joined=1)),
        (None, row(source_no=2), row(source_no=2)),
        ("clock", repeats, repeats),
    ]
    check_twins(cases, row(slip="clock", time_window_s=60.0, end_year=1995))


def test_one_digit_of_the_minute_may_be_mistyped():
    start = at("1990-05-06 12:00:15")
    one_digit = {*range(1, 10), 10, 20, 30, 40, 50}
    cases = [
        ("minute" if minute in one_digit else None, start, at(f"1990-05-06 12:{minute}:16"))
        for minute in [*range(13), 19, 20, 21, 29, 30, 31, 39, 40, 41, 49, 50, 51]
    ]
    cases += [
        ("minute", start, at("1990-05-06 12:50:14")),
        (None, start, at("1990-05-06 12:05:17")),
        (None, start, at("1990-05-06 12:05:13")),
        (None, at("1990-05-06 12:00:00"), at("1990-05-06 12:05")),
    ]
    check_twins(cases, row(slip="minute", time_window_s=1.5, have_seconds=True))


def test_the_hour_or_one_field_of_the_date_may_be_mistyped():
    cases = [
        (None, NOON, at("1990-05-06 12:30:16")),
        ("hour", NOON, at("1990-05-06 13:30:15")),
        ("hour", NOON, at("1990-05-06 22:30:18")),
        (None, NOON, at("1990-05-06 22:30:19")),
        ("hour", NOON, at("1990-05-07 11:30:12")),
        ("date", NOON, at("1990-05-07 12:30:15")),
        ("date", NOON, at("1990-05-26 12:30:12")),
        (None, NOON, at("1990-05-26 12:30:19")),
        ("date", NOON, at("1990-08-06 12:30:15")),
        ("date", NOON, at("1999-05-06 12:30:15")),
        ("date", NOON, at("1990-06-05 12:30:15")),
        (None, NOON, at("1990-08-16 12:30:15")),
        (None, NOON, at("1991-05-16 12:30:15")),
        (None, NOON, at("1990-05-16 02:30:15")),
        (None, NOON, at("1990-07-05 12:30:15")),
        (None, NOON, at("1990-06-04 12:30:15")),
    ]
    check_twins(cases, row(slip="hour", time_window_s=3.0), row(slip="date", time_window_s=3.0))


def test_one_coordinate_may_be_mistyped():
    cases = [
        ("epicentre", NOON, row(latitude=45.09, longitude=26.0)),
        ("epicentre", NOON, row(latitude=35.0, longitude=15.91)),
        (None, NOON, row(latitude=45.11, longitude=26.0)),
        (None, NOON, row(latitude=35.0, longitude=15.89)),
    ]
    check_twins(cases, row(slip="epicentre", time_window_s=2.0, distance_km=3000.0))


def test_entries_a_minute_apart_or_more_are_compared_only_within_two_degrees():
    cases = [
        ("clock", NOON, at("1990-05-06 12:31:14", longitude=26.0)),
        (None, NOON, at("1990-05-06 12:31:15", longitude=26.0)),
        ("clock", NOON, at("1990-05-06 12:31:15", latitude=46.0, longitude=16.9)),
        (None, NOON, at("1990-05-06 12:31:15", latitude=46.0, longitude=17.0)),
    ]
    check_twins(cases, row(slip="clock", time_window_s=125.0, distance_km=3000.0))


def test_a_revised_magnitude_needs_the_same_time_or_the_same_historical_day():
    cases = [
        ("magnitude", NOON, at("1990-05-06 12:30:25")),
        ("magnitude", at("1899-07-28"), at("1899-07-28 20:25")),
        (None, at("1900-07-28"), at("1900-07-28 20:25")),
        (None, at("1883-07-28"), at("1883-07-29")),
        (None, at("1883-07-28"), at("1883-08-28")),
        (None, at("1883-07-28"), at("1884-07-28")),
        (None, at("1883-07-28 10:25"), at("1883-07-28 20:25")),
        (None, at("1883-07-28"), at("1883-07-28", joined=1)),
        (None, at("1883-07-28", source_no=1), at("1883-07-28", source_no=1)),
    ]
    check_twins(cases, row(slip="magnitude", time_window_s=10.0), row(slip="magnitude"))


def test_a_historical_date_may_be_missing_or_a_year_off():
    full = at("1574-07-17 10:20")
    cases = [
        ("missing date", at("1574"), full),
        ("missing date", at("1574-07"), full),
        ("missing date", at("1950-07"), at("1950-07-17 10:20")),
        (None, at("1574-06"), full),
        (None, at("1574-07-16"), full),
        (None, at("1573"), full),
        ("year", at("1573-07-17"), full),
        ("year", at("1575-07-17"), full),
        (None, at("1572-07-17"), full),
        (None, at("1576-07-17"), full),
        (None, at("1573-07-18"), full),
        (None, at("1573-08-17"), full),
        # They are compared within four degrees.
        ("missing date", at("1574", latitude=47.0, longitude=17.9), full),
        (None, at("1574", latitude=47.0, longitude=18.0), full),
    ]
    check_twins(cases, row(slip="missing date", distance_km=900.0), row(slip="year"))


def twins(cases):
    """An entry that names a `twin` among those of its case makes a pair with it."""
    entries = entries_of(
        cases, twin=int, slip="clock", slip_no=1, apart_km=4.0, size_difference=0.0, joined=0,
        is_worldwide=False, family_no=0, duplicate_window_s=float, day_no=0, latitude=45.0,
    )  # fmt: skip
    own = "select * replace (entry_no - joined as cluster_no) from cases"
    rows = run(
        "match/twins",
        cases=entries,
        **views("clusters placed", own),
        source_kinds="select distinct source_no, is_worldwide, family_no, duplicate_window_s "
        "from cases",
        twin_candidates="""
            select entry_no, entry_no - joined as cluster_no, latitude, 16 as longitude,
                day_no + 10 * cases.cluster_no as day_no
            from cases
        """,
        twin_pairs="""
            select entry_no, 100 * cases.cluster_no + twin as other_no,
                entry_no - joined as cluster_no, other_no as other_cluster_no, slip, slip_no,
                apart_km, size_difference, 5 as sequence_distance_km
            from cases where twin is not null
        """,
    )
    check(cases, rows, lambda r: (place(r["cluster_no"]), place(r["joined_no"])), many=True)


def test_a_source_that_lists_both_tells_them_apart_unless_it_is_known_to_repeat_itself():
    own, repeats = row(source_no=1), row(source_no=2, duplicate_window_s=5.0)
    world = row(is_worldwide=True, family_no=7)
    twins([
        ([(1, 2)], {}, row(twin=1)),
        ([], own, row(twin=1), own | row(joined=1)),
        ([], world, world | row(twin=1)),
        ([(1, 2)], world, world | row(twin=1, family_no=8)),
        ([(1, 2)], world, row(twin=1, source_no=7)),
        ([], {}, row(twin=1, slip="repeat")),
        ([], own, own | row(twin=1, slip="repeat")),
        ([], repeats, repeats | row(twin=1)),
        ([(1, 2)], repeats, repeats | row(twin=1, slip="repeat"), row(joined=1)),
        ([], repeats, row(joined=1), repeats | row(twin=1, slip="repeat"), row(joined=1)),
    ])  # fmt: skip


def test_among_over_twelve_events_within_a_day_and_50_km_twins_must_lie_closer():
    def shocks(count, **values):
        return [values for _ in range(count)]

    far, away = row(twin=1, apart_km=5.5), row(day_no=5)
    twins([
        ([(1, 2)], {}, far, *shocks(10)),
        ([], {}, far, *shocks(11)),
        ([(1, 2)], {}, row(twin=1, apart_km=5.0), *shocks(11)),
        ([], {}, far, *shocks(4, day_no=-1), *shocks(4, day_no=1), *shocks(3)),
        ([(1, 2)], {}, far, *shocks(11, day_no=-2), *shocks(11, day_no=2)),
        ([], {}, far, *shocks(11, latitude=north(49.9))),
        ([(1, 2)], {}, far, *shocks(11, latitude=north(50.1))),
        ([], {}, far | away, *shocks(12)),
        ([], away, far, *shocks(12)),
    ])  # fmt: skip


def test_each_must_be_the_others_best_by_slip_and_then_by_place_and_size():
    # 50 km count as much as a unit of magnitude.
    near, alike = row(twin=1, apart_km=0.0), row(twin=1, apart_km=25.0)
    twins([
        ([(1, 3)], {}, near | row(slip_no=2), alike),
        ([(1, 2)], {}, near | row(size_difference=0.499), alike),
        ([(1, 3)], {}, near | row(size_difference=0.501), alike),
        ([(1, 2)], {}, alike, alike),
        ([(1, 3)], row(twin=3), row(twin=3), {}),
    ])  # fmt: skip


def test_the_entries_of_a_joined_cluster_take_the_number_of_its_twin():
    found = run(
        "match/members",
        clusters=listed("entry_no cluster_no", (1, 1), (2, 2), (3, 2), (4, 4)),
        twins=row(cluster_no=1, joined_no=2),
    )
    assert sorted(columns(found, "entry_no cluster_no")) == [(1, 1), (2, 1), (3, 1), (4, 4)]

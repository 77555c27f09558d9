"""Sources, followers and listed fakes, and the entries as the rules see them."""

from tables_sql import (
    DAY,
    DAY_S,
    HOUR,
    MINUTE,
    SECOND,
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


def test_sources_are_numbered_by_name_whatever_its_case_and_take_their_marks():
    usual = row(
        source=str, kind="catalogue", family=str, rank=int, duplicate_window_s=float,
        successor=str, is_worldwide=bool, is_regional=bool, has_slips=bool, is_macroseismic=bool,
        keeps_macroseismic=bool,
    )  # fmt: skip
    sources = table(
        usual,
        row(source="b", kind="special_study", family="A"),
        row(source="C", kind="moment_tensor"),
        row(source="D", kind="fake_list"),
        row(source="E"),
    )
    entries = listed("source", *[(name,) for name in ("D", "a", "B", "b", "C", "C")])
    rows = run(
        "convert/present_sources", "convert/source_kinds", reported_entries=entries, sources=sources
    )
    names = "source_key source_no family_no is_known is_special_study gives_moment_tensors"
    assert sorted(columns(rows, f"{names} is_fake_list")) == [
        ("a", 1, 1, False, False, False, False),
        ("b", 2, 1, True, True, False, False),
        ("c", 3, 2, True, False, True, False),
        ("d", 4, 3, True, False, False, True),
    ]


def test_a_listed_fake_follows_the_nearest_entry_within_50_km_of_the_same_written_date():
    fake, padded = row(source="fakes"), row(day=None, reported_time="written")
    cases = [
        ((1, 2), fake, row(latitude=north(49.9))),
        (None, fake, row(latitude=north(50.1))),
        ((1, 3), fake, row(latitude=north(20)), row(latitude=north(-10))),
        (None, fake, row(day=5), row(month=4), row(day=None), row(repeat_of="1")),
        (None, fake, fake),
        ((1, 2), fake | row(day=None), row(day=None)),
        ((1, 2), fake | row(day=1), padded),
        ((1, 2), fake | row(day=None), padded),
        (None, fake | row(day=2), padded),
        (None, fake | row(day=1, month=4), padded),
        ((1, 2), fake | row(day=1, month=1), padded | row(month=None)),
        ((1, 2), fake | row(day=None, month=None), padded | row(month=1)),
        # An entry that names its leader follows that one, unless it names itself.
        ((1, 3), fake | row(leader=3), {}, row(day=9)),
        ((2, 1), {}, row(leader=1, source="B")),
        (None, row(leader=1), row(source="B")),
    ]
    entries = entries_of(
        cases, source="A", leader=int, month=3, day=4, latitude=45.0, longitude=16.0,
        repeat_of=str, reported_time=str,
    )  # fmt: skip
    rows = run(
        "convert/followers",
        cases=entries,
        corrected_entries="""
            select *, 1600 + cluster_no as year, entry_no as entry_id,
                100 * cluster_no + leader as leader_id
            from cases
        """,
        present_sources=listed("source is_fake_list", ("fakes", True), ("A", False), ("B", False)),
    )
    check(cases, rows, lambda each: (place(each["entry_no"]), place(each["leader_no"])))


def test_a_listed_duplicate_is_lone_unless_the_earthquake_that_it_repeats_is_there():
    # Entry 1 is the listed fake, which follows entry 2. It calls that a duplicate of 2 April.
    fake, judged = row(event_class="fake", of="-4-2"), row(month=3, day=31, time_s=1e6)
    far = row(latitude=north(300.1))
    cases = [
        (1, fake, judged),
        (None, fake, judged, {}),
        (None, fake, judged, far),
        (None, fake, judged, row(day=9, latitude=north(299.9))),
        (1, fake, judged, far | row(day=9)),
        (1, fake, judged, row(month=5)),
        (None, fake | row(of=""), judged, row(month=5)),
        (1, fake, judged, row(event_class="fake"), row(latitude=None)),
        (1, fake, judged, row(time_s=1e6 - 18 * 3600)),
        (None, fake, judged, row(time_s=1e6 - 18 * 3600 - 1)),
        (None, fake | row(event_class="tectonic", time_s=1e6), judged),
        (None, fake | row(of=None), judged),
    ]
    entries = entries_of(
        cases, event_class="tectonic", of=str, month=4, day=2, latitude=45.0, longitude=16.0,
        time_s=50.0 * DAY_S,
    )  # fmt: skip
    rows = run(
        "convert/lone_duplicates",
        cases=entries,
        corrected_entries="""
            select * replace (time_s + cluster_no * 3e7 as time_s), 1600 + cluster_no as year,
                year || "of" as duplicate_of
            from cases
        """,
        reported_entries="from corrected_entries",
        followers="select entry_no, entry_no + 1 as leader_no from cases where place_no = 1",
    )
    check(cases, rows, lambda each: place(each["entry_no"]))


def placed(cases, keep_induced=False):
    entries = entries_of(
        cases, file_no=int, gives_moment_tensors=False, is_regional=False, year=1950, month=5,
        day=6, hour=0, minute=0, second=0.0, time_precision="second", time_s=0.0, latitude=45.0,
        longitude=16.0, depth_km=float, polygon_no=1, is_offshore=False, leader_no=int,
        event_class="tectonic", event_type=str, repeat_of=str, place=str, strike=float,
        is_extrapolated=bool, is_macroseismic=False, location_basis=str, reported_time=str,
        is_lone=False,
    )  # fmt: skip
    return run(
        "convert/placed",
        cases=entries,
        **views("corrected_entries present_sources", "select *, entry_no as source from cases"),
        locations="from cases",
        followers="from cases where leader_no is not null",
        lone_duplicates="from cases where is_lone",
        induced_types=row(event_type="induced"),
        settings=row(instrumental_start_year=1900, keep_induced=keep_induced),
    )


def test_zero_seconds_are_padding_and_before_1964_further_zeros_too():
    cases = [
        ((SECOND, True), row(second=1.0)),
        ((MINUTE, True), row(minute=1)),
        ((HOUR, True), row(hour=1)),
        ((DAY, True), row(year=1963)),
        ((MINUTE, True), row(year=1964)),
        ((MINUTE, False), row(time_precision="minute", second=None)),
    ]
    check(cases, placed(cases), "match_coarseness has_seconds")


def test_an_induced_entry_counts_as_tectonic_on_request():
    induced = row(event_type="induced", event_class="non_tectonic")
    others = [
        (("non_tectonic", False), row(event_type="quarry blast", event_class="non_tectonic")),
        (("deleted", True), induced | row(event_class="deleted")),
    ]
    for keep_induced, event_class in ((False, "non_tectonic"), (True, "tectonic")):
        cases = [((event_class, True), induced), *others]
        check(cases, placed(cases, keep_induced), "event_class is_induced")


def test_the_marks_of_a_placed_entry():
    usual = (0, None, "tectonic", False, False)
    cases = [
        (usual, row(year=1900)),
        ((2, 7, "fake", False, False), row(file_no=2, leader_no=7, event_class="fake")),
        (usual, row(event_class="fake", is_lone=True)),
        ((0, None, "tectonic", True, False), row(year=1899)),
        ((0, None, "tectonic", True, False), row(is_macroseismic=True)),
        ((0, None, "tectonic", False, True), row(day=1)),
        ((0, None, "tectonic", False, True), row(day=None)),
    ]
    check(cases, placed(cases), "file_no leader_no event_class is_macroseismic is_on_the_first")

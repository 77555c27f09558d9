"""Which entry stands for an earthquake, by the manual's "Choosing the entry"."""

from tables_sql import MINUTE, SECOND, check, entries_of, listed, place, row, run, table, views

RULE = row(
    source="A", polygon_no=int, rank=10, start_year=int, start_month=int, end_year=int,
    end_month=int, box_side=str, south_deg=float, north_deg=float, west_deg=float, east_deg=float,
    above_special_studies=bool,
)  # fmt: skip


def check_ranks(cases, *rules):
    """The place, rank and mark of a border case, for each entry that the rules admit."""
    rows = run(
        "choose/priority_ranks",
        cases=entries_of(
            cases, source_no=1, polygon_no=1, year=1990, month=6, latitude=45.0, longitude=16.0
        ),
        **views("placed members"),
        present_sources=listed("source_no source_key", (1, "a"), (2, "b"), (3, "c")),
        priorities=table(RULE, *rules),
    )
    check(
        cases, rows, lambda r: (place(r["entry_no"]), r["rank"], r["is_mutual_border"]), many=True
    )


def ranked(rank):
    return [(1, rank, False)]


def entry(source_no=1, **values):
    return row(source_no=source_no, **values)


def test_a_priority_holds_from_its_first_month_to_its_last():
    cases = [
        ([], entry(year=1980, month=7)),
        (ranked(1), entry(year=1980, month=8)),
        (ranked(1), entry(year=1982, month=3)),
        ([], entry(year=1982, month=4)),
        ([], entry(year=1989, month=12)),
        (ranked(2), entry(year=1990, month=1)),
        (ranked(2), entry(year=1991, month=12)),
        ([], entry(year=1992, month=1)),
        (ranked(4), entry(2, year=-500)),
        (ranked(4), entry(2, year=2500)),
        ([], entry(3)),
        # A bare year is valid if any of its months is.
        (ranked(3), entry(year=2000, month=None)),
        (ranked(3), entry(year=2001, month=None)),
    ]
    check_ranks(
        cases,
        row(rank=1, start_year=1980, start_month=8, end_year=1982, end_month=3),
        row(rank=2, start_year=1990, end_year=1991),
        row(rank=3, start_year=2000, start_month=12, end_year=2001, end_month=1),
        row(rank=4, source="B"),
    )


def test_the_best_of_the_priorities_for_the_polygon_and_the_side_of_the_box_counts():
    box = row(south_deg=44.0, north_deg=46.0, west_deg=15.0, east_deg=17.0)
    cases = [
        (ranked(1), entry()),
        (ranked(1), entry(latitude=46.0, longitude=15.0)),
        (ranked(2), entry(latitude=46.1)),
        (ranked(2), entry(longitude=14.9)),
        (ranked(9), entry(polygon_no=2)),
    ]
    inside = row(rank=1, polygon_no=1, box_side="inside", **box)
    check_ranks(cases, inside, inside | row(rank=2, box_side="outside"), row(rank=9))


def test_sources_that_place_an_event_in_each_others_polygon_take_their_ranks_at_home():
    # A is at home in polygon 1, and B in polygon 2. C is at home in 3, and valid anywhere.
    rules = [
        row(polygon_no=1, rank=3), row(polygon_no=1, rank=5), row(polygon_no=4, rank=7),
        row(source="B", polygon_no=2, rank=4), row(source="B", polygon_no=5, rank=6),
        row(source="C", polygon_no=3, rank=21), row(source="C", rank=20),
        row(source="C", polygon_no=6, rank=20), row(source="C", polygon_no=7, rank=19),
    ]  # fmt: skip

    def pair(polygon_no, other_no, other_source=2):
        return entry(polygon_no=polygon_no), entry(other_source, polygon_no=other_no)

    cases = [
        ([(1, 3, True), (2, 4, True)], *pair(2, 1)),
        ([(1, 3, False), (2, 4, False)], *pair(1, 2)),
        ([(2, 4, False)], *pair(2, 2)),
        ([], *pair(9, 1)),
        ([], *pair(2, 9)),
        # A is valid where it lies, so that B has no one to trade with.
        ([(1, 7, False)], *pair(4, 1)),
        ([(1, 3, True), (2, 4, True)], *pair(2, 1), entry(4, polygon_no=4)),
        ([(1, 3, True), (2, 4, True)], *pair(2, 1), entry(4, polygon_no=2)),
        ([(1, 3, True), (2, 4, True), (3, 7, False)], *pair(2, 1), entry(polygon_no=4)),
        ([(1, 3, True), (2, 4, True)], *pair(2, 1), entry(2, polygon_no=9)),
        # C is valid where A lies, but not at home there.
        ([(2, 20, False)], *pair(9, 1, 3)),
        # C keeps its general rank, unless that at home is better.
        ([(1, 3, True), (2, 20, False)], *pair(3, 1, 3)),
        ([(1, 3, True), (2, 20, False)], *pair(6, 1, 3)),
        ([(1, 3, True), (2, 19, True)], *pair(7, 1, 3)),
    ]
    check_ranks(cases, *rules)


def check_induced(cases, keep_induced):
    areas = listed(
        "area south_deg north_deg west_deg east_deg start_year end_year",
        ("mine", 51, 52, 15, 17, 1970, None), ("gas", 51, 52, 15, 17, 2013, 2013),
    )  # fmt: skip
    entries = entries_of(
        cases, latitude=51.5, longitude=16.0, year=1990, is_induced=False, event_class="tectonic"
    )
    rows = run(
        "choose/induced_clusters",
        cases=entries,
        **views("placed members"),
        induced_areas=areas,
        settings=row(keep_induced=keep_induced),
    )
    check(cases, rows, "area is_kept", by="cluster_no")


def test_an_event_is_induced_if_any_entry_lies_in_the_box_and_years_of_an_area():
    cases = [
        (("mine", False), row(year=1970)),
        (None, row(year=1969)),
        (("mine", False), row(latitude=52.1), {}),
        (None, row(latitude=52.1)),
        (None, row(longitude=14.9)),
        (("gas", False), row(year=2013)),
        (("mine", False), row(year=2014)),
    ]
    check_induced(cases, keep_induced=False)


def test_an_induced_event_is_kept_by_the_rulebook_or_by_the_reading_of_an_entry():
    called = row(is_induced=True, year=1960)
    cases = [((None, True), called), ((None, False), called | row(event_class="non_tectonic"))]
    check_induced(cases, keep_induced=False)
    check_induced([(("mine", True), {})], keep_induced=True)


SETTINGS = row(
    admit_unlisted_sources=False, admit_outside_polygons=False, start_year=1000, end_year=2004
)


def standings(cases, **settings):
    entries = entries_of(
        cases, file_no=0, polygon_no=1, event_class="tectonic", match_coarseness=SECOND, mw=5.0,
        strength_rank=1, is_special_study=False, gives_moment_tensors=False, source_rank=int,
        keeps_macroseismic=False, leader_no=int, priority=10, is_mutual_border=False,
        is_above_studies=False, is_repeat=False, latitude=45.0, longitude=16.0, year=1990,
    )  # fmt: skip
    return run(
        "choose/standings",
        cases=entries,
        **views("placed members"),
        source_kinds="""
            select distinct source_no, is_special_study, gives_moment_tensors, keeps_macroseismic,
                source_rank
            from cases
        """,
        priority_ranks="select *, priority as rank from cases where priority is not null",
        best_strengths="select *, strength_rank as rank from cases",
        settings=SETTINGS | settings,
    )


def test_what_bars_an_entry():
    cases = [
        (None, {}, row(year=1000), row(year=2004)),
        ("repeated id", row(is_repeat=True)),
        ("deleted by its source", row(event_class="deleted")),
        ("rejected by its source", row(event_class="rejected")),
        ("fake event", row(event_class="fake")),
        ("not tectonic", row(event_class="non_tectonic")),
        ("no location", row(latitude=None)),
        ("no location", row(longitude=None)),
        ("outside the period", row(year=999)),
        ("outside the period", row(year=2005)),
        ("outside the polygons", row(polygon_no=0)),
        ("source not valid in this polygon and period", row(priority=None)),
    ]
    check(cases, [each for each in standings(cases) if each["bar"]], "bar")


def test_the_rank_is_that_of_a_study_or_a_priority_or_else_1000():
    cases = [
        (("special study", 60, None), row(is_special_study=True, source_rank=60, priority=None)),
        (("priority", 10, None), row(source_rank=60, polygon_no=0)),
        (("mutual border case", 10, None), row(is_mutual_border=True)),
        (("unlisted source", 1000, None), row(priority=None)),
    ]
    rows = standings(cases, admit_unlisted_sources=True, admit_outside_polygons=True)
    check(cases, rows, "basis rank bar")


def test_each_tie_break_counts_before_all_that_follow_it():
    study = row(is_special_study=True, source_rank=60, priority=None)
    steps = [
        (study, {}),
        (row(priority=9), row(priority=10)),
        ({}, row(leader_no=1)),
        (row(event_class="non_tectonic"), {}),
        ({}, row(match_coarseness=MINUTE)),
        ({}, row(strength_rank=2)),
        (row(source_no=1), row(source_no=2)),
        (row(file_no=1), {}),
    ]
    cases = []
    for n, (better, worse) in enumerate(steps):
        for later_better, later_worse in steps[n + 1 :]:
            better, worse = later_worse | better, later_better | worse
        # Each case has sources of its own.
        pair = [each | row(source_no=10 * n + each.get("source_no", 0)) for each in (worse, better)]
        cases.append((2, *pair))
    cases.append((1, row(source_no=99), row(source_no=99)))
    cases.append((2, row(priority=None), {}))
    cases.append((2, row(strength_rank=None), {}))
    cases.append((2, study, row(is_above_studies=True, priority=70)))
    firsts = [each for each in standings(cases) if each["place_no"] == 1]
    check(cases, firsts, lambda each: place(each["entry_no"]))


def test_the_first_entry_that_is_not_barred_and_has_an_mw_is_chosen():
    blank = row(mw=None)
    cases = [
        ((2, 1, 1, None), {}, {}),
        ((2, 1, 2, None), row(bar="no location"), {}),
        ((3, 1, 3, None), blank, blank, {}),
        ((1, 1, None, None), blank),
        # A measured moment stands in for the entry's own strength.
        ((3, 1, 1, 3), blank, row(direct_no=2), row(direct_no=1)),
    ]
    rows = run(
        "choose/choices",
        cases=entries_of(cases, mw=5.0, bar=str, event_class="", direct_no=int, strength_no=0),
        standings="from cases",
        direct_strengths="from cases where direct_no is not null",
    )
    names = "entry_count", "first_no", "chosen_no", "direct_entry_no"
    check(cases, rows, lambda each: tuple(place(each[name]) for name in names), by="cluster_no")


def test_the_epicentral_intensity_comes_before_the_largest():
    strengths = listed(
        "entry_no strength_no strength_type strength",
        (1, 0, "ML", 5), (1, 1, "Imax", 9), (1, 2, "I0", 8), (1, 3, "I0", 7),
        (2, 0, "Imax", 6), (3, 0, "ML", 4),
    )  # fmt: skip
    rows = run("choose/intensities", reported_strengths=strengths)
    assert {each["entry_no"]: each["intensity"] for each in rows} == {1: 8, 2: 6}

"""Doubtful pairs, disagreements and doubted events, by the manual's "Unification"."""

from tables_sql import check, entries_of, listed, north, row, run, views

NAMES = "select entry_no, chr(64 + place_no::integer) as entry_id from cases"


def test_a_pair_that_was_kept_apart_is_listed_unless_a_file_has_both():
    # Entries 1 and 2 are the pair. An entry that is `joined` is in the cluster of one before it.
    later = row(time_s=4600.1234, latitude=north(12.34), size=4.444, shift_s=5400, doubt="why")
    unmatched = "other entries of the two events do not match"
    many = "one of many shocks of that day and place, which cannot be told apart"
    plain, own = (0, 0, 0, unmatched), row(source_no=1)
    cases = [
        ((3600.123, 12.3, 0.56, "why, with a shift of 1.5 h"), {}, later),
        (plain, {}, {}),
        ((0, 0, 0, many), {}, row(is_crowded=True)),
        (None, {}, row(joined=1)),
        (None, own, {}, own | row(joined=1)),
        (plain, own, {}, own | row(joined=1, file_no=1)),
    ]
    pairs = "select entry_no - 1 as entry_no, entry_no as other_no, shift_s, doubt, is_crowded"
    rows = run(
        "publish/doubtful_pairs",
        cases=entries_of(
            cases, time_s=1000.0, latitude=45.0, longitude=16.0, size=5.0, shift_s=0, doubt=str,
            joined=0, file_no=0, is_crowded=False,
        ),
        pairs_of_cases=f"{pairs} from cases where place_no = 2",
        candidate_pairs="select * exclude (is_crowded) from pairs_of_cases where not is_crowded",
        crowded_pairs="select entry_no, other_no from pairs_of_cases where is_crowded",
        members="select * replace (entry_no - joined as cluster_no) from cases",
        standings="from members",
        **views("corrected_entries best_strengths", "select *, entry_no as entry_id from cases"),
    )  # fmt: skip
    check(cases, rows, "time_difference_s distance_km mw_difference reason", by="entry_id")


def test_a_pair_is_told_apart_only_by_a_file_that_has_both_of_its_events():
    # One file has 1, 2 and 4, and another has 3.
    members = listed("entry_no cluster_no file_no", (1, 1, 0), (2, 2, 0), (3, 3, 1), (4, 4, 0))
    rows = run(
        "publish/doubtful_pairs",
        members=members,
        standings="select *, 1 as source_no from members",
        **views(
            "corrected_entries best_strengths",
            """select entry_no, entry_no as entry_id, 0 as time_s, 0 as latitude, 0 as longitude,
                0 as size from members""",
        ),
        crowded_pairs=listed("entry_no other_no", (1, 2), (1, 3), (2, 4), (3, 4)),
        candidate_pairs="select *, 0 as shift_s, '' as doubt from crowded_pairs limit 0",
    )
    assert [(each["entry_id"], each["other_entry_id"]) for each in rows] == [(1, 3), (3, 4)]


def check_disagreements(cases, prefer_instrumental=True):
    """The first entry gives the Mw. The entries are named A, B, C."""
    entries = entries_of(
        cases, mw=5.0, is_direct=False, is_moment_tensor=True, may_saturate=False,
        is_regional=False, evidence="instrumental", family_no=int, is_outvoted=False,
    )  # fmt: skip
    rows = run(
        "publish/disagreements",
        cases=entries,
        entry_ids=f"select distinct on (entry_no) * from ({NAMES} order by place_no)",
        direct_strengths="select *, place_no as direct_no from cases where is_direct",
        witnesses="select * replace (coalesce(family_no, place_no) as family_no) from cases",
        events="""
            select *, entry_no as mw_entry_no, if(is_direct, entry_no, null) as direct_entry_no
            from cases where place_no = 1
        """,
        outvoted_strengths="""
            select cluster_no, entry_no as outvoted_no, mw as outvoted_mw
            from cases where is_outvoted
        """,
        settings=row(prefer_instrumental=prefer_instrumental),
    )
    check(cases, rows, "spread note", by="cluster_no")


def moment(mw, **values):
    return row(mw=mw, is_direct=True, **values)


LOWER = "its source ranks lower for moments"


def test_moments_disagree_by_half_their_range_and_one_over_0_3_away_is_named():
    both = f"B gives Mw 5.40, but {LOWER}. C gives Mw 4.50, but {LOWER}."
    check_disagreements([
        (None, moment(5.0)),
        ((0.15, None), moment(5.0), moment(5.3)),
        ((0.15, None), moment(5.0), moment(4.696)),
        # A half is rounded up.
        ((0.16, f"B gives Mw 4.69, but {LOWER}."), moment(5.0), moment(4.69)),
        ((0.45, both), moment(5.0), moment(5.4), moment(4.5)),
        # Two downloads give one moment twice.
        ((0.2, f"B gives Mw 5.40, but {LOWER}."), moment(5.0), *[moment(5.4, source_no=1)] * 2),
    ])  # fmt: skip
    check_disagreements([(None, moment(5.0), moment(5.4))], prefer_instrumental=False)


def test_why_a_moment_was_passed_over():
    def case(reason, used, other, name="B"):
        return (
            (0.2, f"{name} gives Mw 5.40, but {reason}."),
            moment(5.0, **used),
            moment(5.4, **other),
        )

    published, regional = row(is_moment_tensor=False), row(is_regional=True)
    saturates = regional | row(may_saturate=True)
    check_disagreements([
        case("it prefers this value", {}, row(entry_no=101), "A"),
        case("a moment tensor comes before a moment from the literature", {}, published),
        case("a regional tensor may saturate in so large an earthquake", {}, saturates),
        case("that row is superseded", row(source_no=1), row(source_no=1)),
        case("a regional tensor comes first in so small an earthquake", regional, {}),
        case(LOWER, published, published),
        case(LOWER, saturates, saturates),
    ])  # fmt: skip


def test_other_magnitudes_disagree_by_half_the_way_to_their_median():
    felt = row(evidence="macroseismic")
    check_disagreements([
        ((0.2, None), {}, row(mw=5.1), row(mw=5.4), row(mw=5.99)),
        ((0.5, "B gives Mw 4.00, but ranks lower."), {}, row(mw=4.0)),
        ((0.55, "C gives Mw 6.30, but ranks lower."), {}, row(mw=6.1), row(mw=6.3), {}),
        ((0.0, "C gives Mw 3.70, but ranks lower."), {}, row(mw=6.1), row(mw=3.7), {}),
        (None, {}, felt | row(mw=5.4), row(mw=5.4, family_no=1)),
        ((0.2, None), felt, felt | row(mw=5.4)),
        (
            (0.75, "B gives Mw 6.50, but more sources agree on this value."),
            {}, row(mw=6.5, is_outvoted=True),
        ),
    ])  # fmt: skip


def test_a_large_event_is_unconfirmed_if_one_family_knows_it_where_a_worldwide_file_should():
    world = row(is_worldwide=True, source_no=1, exclusion="not judged")
    corners = [
        world | row(time_s=10.0, latitude=30.0, longitude=-10.0, mw=5.5),
        world | row(time_s=90.0, latitude=60.0, longitude=40.0, mw=8.0),
        # Another file of that source covers only its own time.
        world | row(time_s=200.0, file_no=1, mw=5.0),
    ]
    cases = [
        (None, *corners),
        (True, {}),
        (True, {}, {}),
        (None, {}, row(family_no=2)),
        (None, {}, row(is_special_study=True)),
        (None, {}, row(is_worldwide=True, mw=9.0)),
        (None, row(exclusion="why")),
        (None, row(direct_entry_no=1)),
        (True, row(year=1960, mw=6.0)),
        (None, row(year=1960, mw=5.9)),
        (None, row(year=1959, mw=6.4)),
        (True, row(year=1959, mw=6.5)),
        (True, row(year=2010, mw=5.5)),
        (None, row(year=2010, mw=5.4)),
        (True, row(year=2015, mw=5.0, time_s=200.0)),
        *[(None, row(time_s=time_s)) for time_s in (9.0, 91.0)],
        *[(None, row(latitude=latitude)) for latitude in (29.0, 61.0)],
        *[(None, row(longitude=longitude)) for longitude in (-11.0, 41.0)],
    ]
    rows = run(
        "publish/unconfirmed",
        cases=entries_of(
            cases, time_s=50.0, latitude=45.0, longitude=16.0, mw=7.0, year=1990, file_no=0,
            is_worldwide=False, is_special_study=False, family_no=1, exclusion=str,
            direct_entry_no=int,
        ),
        **views("placed standings source_kinds"),
        events="select *, entry_no as leading_no from cases where place_no = 1",
        confirmations=listed(
            "start_year min_mw", (1918, 6.5), (1960, 6.0), (2005, 5.2), (2015, 5.0)
        ),
    )  # fmt: skip
    check(cases, rows, lambda each: "No worldwide catalogue" in each["doubt"], by="cluster_no")


def test_an_event_is_dropped_if_the_successor_lacks_it_but_has_smaller_ones_nearby():
    old, new = row(source_no=1), row(source_no=2)
    doubt = "New, which has revised its source, does not list it."
    cases = [
        (None, new | row(year=1400, mw=4.0)),
        (None, new | row(year=1600, mw=6.5)),
        (doubt, old | row(mw=5.0, year=1400)),
        (doubt, old | row(year=1600, latitude=north(99.9))),
        (None, old | row(mw=4.9)),
        (None, old | row(year=1399)),
        (None, old | row(year=1601)),
        (None, old | row(latitude=north(100.1))),
        (None, old | row(exclusion="why")),
        (None, old, new),
        (None, row(source_no=3)),
    ]
    rows = run(
        "publish/dropped",
        cases=entries_of(cases, year=1500, mw=5.5, latitude=45.0, longitude=16.0, exclusion=str),
        **views("placed standings"),
        events="select *, entry_no as leading_no from cases where place_no = 1",
        source_kinds=listed(
            "source_no source_key successor", (1, "old", "New"), (2, "new", None), (3, "x", None)
        ),
    )
    check(cases, rows, "doubt", by="cluster_no")

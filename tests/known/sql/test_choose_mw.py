"""Which strength gives an earthquake its Mw, by the manual's "Choosing the Mw"."""

from tables_sql import (
    DAY,
    HOUR,
    MINUTE,
    SECOND,
    check,
    entries_of,
    north,
    place,
    row,
    run,
    views,
)

SETTINGS = row(prefer_instrumental=True, regional_tensor_limit_mw=5.5, min_mw=3.5)
# The first entry of each case is the chosen one.
CHOICES = """
    select cluster_no, min(entry_no) as chosen_no, count(*) as entry_count,
        min(entry_no) filter (is_direct) as direct_entry_no
    from cases group by cluster_no
"""


def giver(each):
    return place(each["entry_no"])


def check_moments(cases, **settings):
    """The order in which the entries' moments are taken."""
    entries = entries_of(
        cases, gives_moment_tensors=False, source_rank=1, event_class="tectonic", basis="priority",
        mw=5.0, is_regional=False, is_moment_tensor=True, evidence="moment tensor", rank=1,
        strength_no=0,
    )  # fmt: skip
    rows = run(
        "choose/direct_strengths",
        cases=entries,
        standings="from cases",
        converted_strengths="""
            select entry_no, strength_no, mw, rank, is_regional, is_moment_tensor, evidence
            from cases
        """,
        settings=SETTINGS | settings,
    )
    check(cases, rows, lambda each: (each["direct_no"], giver(each)), many=True)


def order(*places):
    return list(enumerate(places, 1))


PUBLISHED = row(is_moment_tensor=False, evidence="seismic moment")


def test_tensors_come_first_and_regional_ones_give_way_from_mw_5_5():
    catalogue, regional = row(gives_moment_tensors=True), row(is_regional=True)
    check_moments([
        (order(1, 2), {}, {}),
        (order(2, 1), PUBLISHED, regional | row(mw=6.0)),
        (order(2, 1), {}, catalogue | row(source_rank=3)),
        (order(2, 1), catalogue | row(source_rank=3), catalogue | row(source_rank=2)),
        (order(1, 2), row(source_rank=3), row(source_rank=2)),
        (order(1, 2), regional | catalogue, row(mw=5.49)),
        (order(2, 1), regional | catalogue, row(mw=5.5)),
        (order(1), catalogue | row(basis=None)),
        ([], row(basis=None), row(mw=None), row(event_class="fake")),
        ([], row(is_moment_tensor=False, evidence="instrumental")),
    ])  # fmt: skip


def test_without_the_setting_only_tensors_supersede():
    check_moments([(order(2), PUBLISHED, {})], prefer_instrumental=False)


def witnesses(cases):
    entries = entries_of(
        cases, bar=str, is_special_study=False, mw=5.0, strength_no=0, evidence="instrumental",
        time_s=0.0, latitude=45.0, longitude=16.0, match_coarseness=SECOND, is_worldwide=False,
        is_macroseismic=False, family=int, has_slips=False, event_class="tectonic",
        is_repeat=False, is_fake_list=False, is_direct=False, is_above_studies=False,
    )  # fmt: skip
    rows = run(
        "choose/witnesses",
        cases=entries,
        **views("standings placed best_strengths"),
        source_kinds="select *, coalesce(family, place_no) as family_no from cases",
        choices=CHOICES,
    )
    return [each for each in rows if giver(each) == 1]


def test_each_family_has_a_vote_and_the_worldwide_sources_one_and_a_half():
    world = row(is_worldwide=True)
    cases = [
        (None, {}),
        (3, {}, {}, {}),
        (2, {}, row(family=2), row(family=2)),
        (2.5, {}, world, world),
        (2, {}, world | row(is_macroseismic=True)),
        (2.5, {}, world, world | row(is_macroseismic=True)),
        (1, {}, row(event_class="fake"), row(is_repeat=True), row(is_fake_list=True)),
    ]
    rows = witnesses(cases)
    for votes in ("time_votes", "place_votes", "mw_votes"):
        check(cases, rows, votes)


def test_an_entry_votes_for_a_time_that_it_shares_a_place_within_50_km_and_an_mw_within_0_3():
    cases = [
        ((2, 2, 2), {}, row(time_s=30, latitude=north(49.9), mw=5.3)),
        ((1, 2, 2), {}, row(time_s=31)),
        ((2, 1, 2), {}, row(latitude=north(50.1))),
        ((2, 2, 1), {}, row(mw=5.31)),
        ((2, 2, 2), {}, row(mw=4.696)),
        ((2, 2, 2), row(time_s=1000), row(time_s=1075, match_coarseness=MINUTE)),
        ((2, 2, 2), {}, row(time_s=3600, match_coarseness=HOUR)),
        ((1, 2, 2), {}, row(match_coarseness=DAY)),
    ]
    check(cases, witnesses(cases), "time_votes place_votes mw_votes")


def test_only_an_instrumental_entry_of_a_source_with_slips_may_be_outvoted():
    cases = [
        (False, {}, {}),
        (True, row(has_slips=True), {}),
        (False, row(has_slips=True, is_macroseismic=True), {}),
    ]
    check(cases, witnesses(cases), "may_be_outvoted")


def test_a_source_above_the_special_studies_counts_as_one():
    cases = [
        (False, {}, {}),
        (True, row(is_special_study=True), {}),
        (True, row(is_above_studies=True), {}),
    ]
    check(cases, witnesses(cases), "is_special_study")


def instrumental(cases, **settings):
    entries = entries_of(
        cases, evidence="instrumental", sigma=0.3, sigma_basis="complete", bar=str, mw=5.0,
        keeps_macroseismic=False, is_extrapolated=False, rank=1, strength_no=0, is_direct=False,
    )  # fmt: skip
    rows = run(
        "choose/instrumental_strengths",
        cases=entries,
        **views("best_strengths standings converted_strengths"),
        choices=CHOICES,
        settings=SETTINGS | settings,
    )
    check(cases, rows, giver, by="cluster_no")


def test_a_macroseismic_mw_gives_way_to_an_instrumental_one_and_a_mixed_one_to_a_smaller_error():
    felt, mixed = row(evidence="macroseismic"), row(evidence="mixed")
    instrumental([
        (2, felt, row(sigma=0.9), {}),
        (3, felt, row(is_extrapolated=True), {}),
        (2, mixed, row(sigma=0.29)),
        (None, mixed, row(sigma=0.3)),
        (None, mixed, row(sigma=0.1, sigma_basis="assumed")),
        (None, {}, row(sigma=0.1)),
        (None, felt | row(keeps_macroseismic=True), {}),
        (None, felt, row(is_direct=True)),
        (None, felt, row(bar="no location"), row(mw=None), mixed),
    ])  # fmt: skip
    instrumental([(None, felt, {})], prefer_instrumental=False)


def outvoted(cases, **settings):
    entries = entries_of(
        cases, may_be_outvoted=True, mw=5.0, strength_no=0, is_admitted=True, is_worldwide=False,
        evidence="instrumental", mw_votes=1.0, is_direct=False, is_better=False,
    )  # fmt: skip
    rows = run(
        "choose/outvoted_strengths",
        cases=entries,
        witnesses="from cases",
        instrumental_strengths="from cases where is_better",
        choices=CHOICES,
        settings=SETTINGS | settings,
    )
    check(cases, rows, lambda r: (place(r["outvoted_no"]), giver(r)), by="cluster_no")


def test_a_worldwide_mw_over_0_6_away_is_taken_if_it_has_support_and_the_more_votes():
    world = row(is_worldwide=True, mw=4.39, mw_votes=2.0)
    outvoted([
        ((1, 2), {}, world),
        (None, {}, world | row(mw=4.4)),
        (None, {}, world | row(mw=4.396)),
        (None, {}, world | row(mw_votes=1.5)),
        (None, row(mw_votes=2.0), world),
        (None, {}, world | row(is_worldwide=False)),
        (None, {}, world | row(is_admitted=False)),
        (None, {}, world | row(evidence="mixed")),
        (None, {}, world | row(is_direct=True)),
        (None, row(may_be_outvoted=False), world),
        ((2, 3), row(mw=4.4), row(is_better=True), world),
        ((1, 3), {}, world, world | row(mw_votes=2.5), world | row(mw_votes=2.5)),
    ])  # fmt: skip
    outvoted([(None, {}, world)], prefer_instrumental=False)


def events(cases):
    """Each entry has a second strength, a unit larger, which no rule takes."""
    entries = entries_of(
        cases, role="", strength_no=0, conversion_no=0, mw=5.0, evidence="", sigma=0.3,
        sigma_basis="", is_offshore_intensity=False, is_fallback=False, is_extrapolated=False,
        is_extrapolated_by_source=False, event_class="tectonic", area=str, is_kept=False,
    )  # fmt: skip
    return run(
        "choose/events",
        cases=entries,
        best_strengths="from cases",
        converted_strengths="""
            from cases union all select * replace (1 as strength_no, mw + 1 as mw) from cases
        """,
        choices="""
            select cluster_no, count(*) as entry_count, min(entry_no) as first_no,
                arg_min(event_class, entry_no) as first_class,
                min(entry_no) filter (mw is not null) as chosen_no,
                min(entry_no) filter (role = 'direct') as direct_entry_no,
                min(0) filter (role = 'direct') as direct_strength_no
            from cases group by cluster_no
        """,
        outvoted_strengths="from cases where role = 'voted'",
        instrumental_strengths="from cases where role = 'better'",
        induced_clusters="from cases where area is not null",
        settings=SETTINGS,
    )


def test_the_mw_is_a_moment_or_else_the_voted_the_instrumental_or_the_entrys_own():
    roles = [{}, row(role="better", mw=5.1), row(role="voted", mw=5.2), row(role="direct", mw=5.3)]
    cases = [
        ((5.0, False), *roles[:1]),
        ((5.1, False), *roles[:2]),
        ((5.2, False), *roles[:3]),
        ((5.3, False), *roles),
        ((5.0, True), row(is_extrapolated=True)),
        ((5.0, True), row(is_extrapolated_by_source=True)),
    ]
    check(cases, events(cases), "mw is_extrapolated", by="cluster_no")


def test_why_an_event_is_left_out():
    cases = [
        (None, row(mw=3.5)),
        ("below the minimum Mw", row(mw=3.49)),
        ("no strength that converts to Mw", row(mw=None)),
        ("induced, in the area X", row(area="X")),
        (None, row(area="X", is_kept=True)),
        ("fake event, by a source that ranks higher", row(event_class="fake"), {}),
        ("not tectonic, by a source that ranks higher", row(event_class="non_tectonic"), {}),
    ]
    check(
        cases, [each for each in events(cases) if each["exclusion"]], "exclusion", by="cluster_no"
    )

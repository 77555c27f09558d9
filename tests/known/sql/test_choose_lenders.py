"""What an event takes from its other entries, by the manual's "Filling in"."""

from tables_sql import (
    DAY,
    DAY_S,
    HOUR,
    MINUTE,
    MONTH,
    SECOND,
    check,
    entries_of,
    north,
    place,
    row,
    run,
    views,
)


def lenders(cases, fill=True):
    """The first entry of each case is the chosen one."""
    entries = entries_of(
        cases, has_place=False, has_plane=False, depth_km=float, has_intensity=False, year=1990,
        is_macroseismic=False, has_location_basis=False, bar=str, match_coarseness=SECOND,
        event_class="tectonic", is_repeat=False, is_mw_giver=False, exclusion=str, time_s=5000.0,
        latitude=45.0, longitude=16.0, is_worldwide=False, may_be_outvoted=False,
        is_special_study=False, place_votes=1.0, time_votes=1.0,
    )  # fmt: skip
    return run(
        "choose/lenders",
        cases=entries,
        **views("standings placed"),
        witnesses="select *, bar is null as is_admitted from cases",
        intensities="from cases where has_intensity",
        events="""
            select cluster_no, min(entry_no) as leading_no, count(*) as entry_count,
                coalesce(min(entry_no) filter (is_mw_giver), leading_no) as mw_entry_no,
                min(exclusion) as exclusion
            from cases group by cluster_no
        """,
        settings=row(fill_from_other_entries=fill, hypocentre_start_year=1964),
    )


def check_lenders(cases, *names):
    def places(each):
        found = tuple(place(each[name]) for name in names)
        return found if len(found) > 1 else found[0]

    check(cases, lenders(cases), places, by="cluster_no")


def test_what_the_chosen_entry_lacks_comes_from_the_first_that_has_it():
    rich = row(depth_km=8.0, has_intensity=True, has_place=True, has_plane=True)
    cases = [
        ((1, 3, 3, 3, 3), {}, {}, rich, rich),
        ((1, 4, 4, 4, 4), {}, rich | row(is_repeat=True), rich | row(event_class="fake"), rich),
        ((1, 2, 2, 2, 3), {}, rich, rich | row(is_mw_giver=True)),
        ((1, 2, 2, 2, 3), row(place_no=2), rich | row(place_no=1), rich | row(is_mw_giver=True)),
        ((1, 2, None, None, None), rich | row(depth_km=None), rich),
        ((1, None, 2, None, None), rich | row(has_intensity=False), rich),
        ((1, None, None, 2, None), rich | row(has_place=False), rich),
        ((1, None, None, None, 2), rich | row(has_plane=False), rich),
        (None, rich, rich),
        (None, row(exclusion="below the minimum Mw"), rich),
    ]
    check_lenders(cases, "chosen_no", "depth_no", "intensity_no", "place_name_no", "plane_no")
    assert lenders(cases, fill=False) == []


def test_a_hypocentre_from_1964_replaces_a_macroseismic_epicentre_or_a_towns():
    felt, town = row(is_macroseismic=True), row(has_location_basis=True)
    cases = [
        ((2, 2), felt, row(year=1964), {}),
        ((3, 3), town, felt, {}),
        ((2, 2), felt | row(match_coarseness=MINUTE), row(match_coarseness=MINUTE)),
        (None, felt, row(year=1963), row(match_coarseness=HOUR), row(bar="no location"), town),
        (None, {}, {}),
    ]
    check_lenders(cases, "location_no", "time_no")


def test_an_epicentre_is_outvoted_from_60_km_away_or_from_100_km_before_1964():
    own, far = (
        row(may_be_outvoted=True, place_votes=2.0),
        row(latitude=north(60.1), place_votes=2.5),
    )
    early = row(year=1950, is_worldwide=True, latitude=north(100.1), place_votes=4.0)
    cases = [
        (2, own, far),
        (None, own, far | row(latitude=north(59.9))),
        (None, own, far | row(place_votes=2.0)),
        (None, own | row(may_be_outvoted=False), far),
        (2, own, early),
        (None, own, early | row(latitude=north(99.9))),
        (None, own, early | row(place_votes=3.5)),
        (None, own, early | row(is_worldwide=False)),
        (None, own, early | row(bar="outside the polygons")),
        (3, own, far, far | row(place_votes=3.0)),
        (3, own, far, far | row(is_worldwide=True), far | row(is_worldwide=True)),
        # The hypocentre that replaces a town's position can itself be outvoted.
        (3, row(has_location_basis=True), own, far),
    ]
    check_lenders(cases, "location_no")


def test_a_finer_time_is_taken_if_it_agrees_or_the_event_has_no_time_of_day():
    minute, hour, day = (row(match_coarseness=each) for each in (MINUTE, HOUR, DAY))
    cases = [
        (2, minute, row(time_s=5075)),
        (None, minute, row(time_s=5076)),
        (2, hour, minute | row(time_s=1400)),
        (None, hour, minute | row(time_s=1399)),
        (2, day, row(time_s=10 * DAY_S)),
        (2, row(match_coarseness=MONTH), day),
        (None, minute, minute, hour),
        # Any time to the minute will do, and then a worldwide source, votes and precision count.
        (3, day, hour | row(is_worldwide=True), minute),
        (3, day, row(time_votes=3.0), minute | row(is_worldwide=True)),
        (3, day, {}, minute | row(time_votes=2.0)),
        (3, day, minute, {}, {}),
    ]
    check_lenders(cases, "time_no")


def test_a_time_that_disagrees_is_taken_from_a_worldwide_source_or_by_more_votes():
    late, world = row(time_s=5031), row(time_s=5031, is_worldwide=True)
    slips = row(may_be_outvoted=True)
    cases = [
        (2, {}, world),
        (2, {}, world | row(match_coarseness=MINUTE)),
        (None, {}, world | row(match_coarseness=HOUR)),
        (None, {}, world | row(time_s=5030)),
        (None, row(is_worldwide=True), world),
        (None, row(is_special_study=True), world),
        (2, slips, late | row(time_votes=2.0)),
        (None, slips, late),
        (None, {}, late | row(time_votes=2.0)),
    ]
    check_lenders(cases, "time_no")


LENT = ("location", "time", "depth", "intensity", "place_name", "plane")


def borrowed(cases):
    """Entry 1 is chosen, and each other entry `lends` one thing."""
    entries = entries_of(
        cases, lends="", source="S", source_id="1", year=1667, month=4, day=6, hour=int,
        minute=int, second=float, calendar="gregorian", time_precision="day", time_s=43200.0,
        intensity=float, place=str, depth_km=float, is_depth_fixed=False, strike=float, dip=float,
        rake=float,
    )  # fmt: skip
    numbers = ", ".join(f"min(entry_no) filter (lends = '{name}') as {name}_no" for name in LENT)
    return run(
        "choose/borrowed",
        cases=entries,
        corrected_entries="""
            select * replace (time_s + 9000 * 86400 as time_s), place_no as entry_id from cases
        """,
        intensities="from cases",
        lenders=f"select cluster_no, min(entry_no) as chosen_no, {numbers} from cases group by all",
    )


def test_the_depth_is_the_hypocentres_or_else_the_lenders_or_else_the_entrys_own():
    own, site = row(depth_km=3.0), row(lends="location", depth_km=12.0, is_depth_fixed=True)
    deep = row(lends="depth", depth_km=7.0)
    cases = [
        ((12, True, 2, 2), {}, site, deep),
        ((12, True, 2, 2), own, site),
        ((7, False, 3, 2), {}, site | row(depth_km=None), deep),
        ((7, True, 2, None), {}, deep | row(is_depth_fixed=True)),
        ((3, False, None, 2), own, site | row(depth_km=None)),
    ]
    names = "depth_km is_depth_fixed depth_entry_id location_entry_id"
    check(cases, borrowed(cases), names, by="cluster_no")


def test_each_borrowed_value_names_its_entry():
    others = [
        row(lends="intensity", intensity=7.0),
        row(lends="place_name", place="B"),
        row(lends="plane", strike=10.0, dip=20.0, rake=30.0),
    ]
    own = row(place="A", strike=40.0, dip=50.0, rake=60.0)
    cases = [
        ((7, 2, "B", 3, 10, 20, 30, 4, None), {}, *others),
        ((7, 2, "A", None, 40, 50, 60, None, None), own, others[0]),
    ]
    names = (
        "intensity intensity_entry_id place place_entry_id strike dip rake plane_entry_id "
        "time_entry_id"
    )
    check(cases, borrowed(cases), names, by="cluster_no")


def test_an_entry_over_two_days_away_lends_its_time_of_day_but_not_its_date():
    def clock(day, hour, minute):
        time_s = (day - 6) * DAY_S + hour * 3600 + minute * 60
        return row(lends="time", day=day, hour=hour, minute=minute, time_s=time_s)

    julian = clock(-4, 7, 10) | row(month=3, day=27, calendar="julian")
    start = 9000 * DAY_S
    cases = [
        ((4, 6, 7, 10, "gregorian", start + 25800), {}, julian),
        ((4, 8, 12, 0, "gregorian", start + 2 * DAY_S + 43200), {}, clock(8, 12, 0)),
        ((4, 6, 12, 1, "gregorian", start + 43260), row(time_s=43259), clock(8, 12, 1)),
        ((4, 6, 0, 0, "gregorian", start), {}, clock(16, 0, 0)),
        ((4, 6, 23, 59, "gregorian", start + 86340), row(time_s=86399), clock(16, 23, 59)),
        ((4, 6, 7, 10, "gregorian", start + 25800), row(time_s=0), julian),
        # Without a day of its own, or with an hour, the event takes the whole time.
        ((3, 27, 7, 10, "julian", start - 10 * DAY_S + 25800), row(day=None), julian),
        ((3, 27, 7, 10, "julian", start - 10 * DAY_S + 25800), row(hour=7), julian),
    ]
    check(cases, borrowed(cases), "month day hour minute calendar time_s", by="cluster_no")

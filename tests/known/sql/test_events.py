"""The columns that an edition adds to its events."""

from tables_sql import check, columns, entries_of, listed, row, run, views


def test_an_event_names_the_sources_that_gave_it_a_value():
    kinds = ["mw", "location", "depth", "intensity", "place", "time", "plane"]
    catalogue = row(event_id=0) | {f"{kind}_entry_id": n for n, kind in enumerate(kinds, 1)}
    entries = listed("entry_id source", *enumerate("HGFEDCBBX"))
    rows = run("events/event_sources", catalogue=catalogue, entries=entries)
    assert columns(rows, "sources") == ["B; C; D; E; F; G; H"]


def test_an_event_is_complete_from_the_strictest_magnitude_of_its_polygon_and_year():
    cases = [
        ((None, "t"), row(year=1)),
        ((None, None), row(year=0)),
        ((None, "t"), row(year=1799, mw=8.0)),
        ((True, "t"), row(year=1800, mw=6.0)),
        ((False, "t"), row(year=1949, mw=5.9)),
        ((True, "t"), row(year=1950, mw=5.0)),
        ((False, "t"), row(year=1979, mw=4.9)),
        ((True, "t"), row(year=2030, mw=4.0)),
        ((False, "t"), row(year=2030, mw=4.0, polygon="SLO")),
        ((None, "t"), row(year=2030, polygon="A")),
    ]
    periods = listed(
        "region polygons start_year magnitude",
        ("x", "CRO SLO", 1800, 6.0), ("x", "CRO SLO", 1950, 5.0), ("x", "CRO SLO", 1980, 4.0),
        ("y", "SLO", 1900, 4.5),
    )  # fmt: skip
    entries = entries_of(
        cases, year=1990, mw=5.0, polygon="CRO", time="t", time_s=0.0, country="HR",
        is_offshore=False, nearest_town="", is_mainshock=True, sources="", town_distance_km=12.345,
    )  # fmt: skip
    rows = run(
        "events/described_events",
        cases=entries,
        **views(
            "catalogue event_context event_sources", "select *, cluster_no as event_id from cases"
        ),
        events="select event_id, year, time, time_s, mw from catalogue",
        complete_periods=periods,
    )
    check(cases, rows, "is_complete time", by="event_id")
    assert set(columns(rows, "town_distance_km")) == {12.3}

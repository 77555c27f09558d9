"""The tables behind the report's page."""

import json

from tables_sql import columns, listed, row, run, table


def test_an_events_details_list_its_chosen_entry_first_with_each_entrys_strengths():
    usual = row(
        event_id="b", entry_id=str, fate="chosen", reason="", file="f", line=2, mw=5.0,
        latitude=45.0, longitude=16.0, depth_km=7.0, time_s=100.0, time_precision="second",
        correction=str,
    )  # fmt: skip
    entries = [row(entry_id="a", fate="outranked", time_s=102.34), row(entry_id="b")]
    rows = run(
        "report/event_details",
        catalogue=listed("event_id time_s second", ("b", 100, 40), ("c", 900, None)),
        entries=table(usual, *entries, row(entry_id="c", event_id="c")),
        strengths=listed(
            "entry_id strength_no rank reported_type strength_type strength steps is_used",
            ("b", 0, 2, None, "I0", 7.0, "", False), ("b", 1, 1, "Ml", "ML", 4.5, "", True),
        ),
    )  # fmt: skip
    first, second = (json.loads(each["details"]) for each in rows)
    assert columns(first + second, "id later_s") == [("b", 0), ("a", 2.3), ("c", None)]
    assert columns(first[0]["strengths"], "given used") == [("Ml 4.5", True), ("I0 7", False)]


def test_a_revised_magnitude_is_shown_with_those_given_before_it():
    rows = run(
        "report/revision",
        revised_magnitudes=row(event_id="own", year=1906, ml_cec=5.3, ml_cec_sigma=0.1),
        entries=listed(
            "entry_id event_id source", ("own", "own", "A"), ("rival", "own", "B"), ("x", "x", "C")
        ),
        strengths=listed(
            "entry_id strength_no strength_type strength",
            ("own", 0, "ML", 5.3), ("own", 1, "ML", 6.1), ("own", 2, "MLH", 5.5),
            ("rival", 0, "MLH", 6.3), ("rival", 1, "I0", 8.0), ("x", 0, "ML", 4.0),
        ),
    )  # fmt: skip
    [earlier] = columns(rows, "earlier")
    assert columns(earlier, "source type value") == [("A", "ML", 6.1), ("B", "MLH", 6.3)]


def test_points_are_listed_with_the_strongest_last():
    points = listed(
        "event_id latitude longitude intensity report",
        ("a", 45.12345, 16.56789, 7.0, None), ("a", 44.0, 15.0, 5.0, None),
        ("a", 43.0, 14.0, None, "felt"), ("a", 46.0, 17.0, None, "not felt"),
    )  # fmt: skip
    [found] = run("report/event_points", macroseismic_points=points)
    assert json.loads(found["points"]) == [
        [43, 14, 0],
        [46, 17, 1],
        [44, 15, 5],
        [45.123, 16.568, 7],
    ]


def test_a_row_of_the_rate_map_holds_logarithms_from_west_to_east():
    model = listed(
        "latitude longitude reference_magnitude rate_per_10000km2",
        (45, 17, 4, 2.0),
        (45, 16, 4, 0.03),
    )
    [found] = run("report/rate_map", rate_model=model)
    assert found == row(latitude=45, magnitude=4, west=16, east=17, rates=[-1.52, 0.3])

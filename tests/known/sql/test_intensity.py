"""The earthquake of the catalogue that a set of intensity points describes."""

from tables_sql import DAY_S, check, entries_of, north, place, row, run


def test_a_set_of_points_goes_to_the_nearest_event_within_150_km_1_2_units_and_its_time():
    # Entry 1 is the set of points, and the others are events.
    early, modern = row(year=1963), row(year=1964)
    no_day = early | row(day=None, time_s=9e6)
    cases = [
        (2, modern, modern | row(time_s=1060, latitude=north(149.9), mw=6.19)),
        (None, modern, modern | row(time_s=939.5)),
        (None, modern, modern | row(latitude=north(150.1))),
        (None, modern, modern | row(mw=3.79)),
        (None, modern | row(latitude=None), modern),
        (2, modern | row(mw=None), modern),
        (2, early, early | row(time_s=1000 + 2 * DAY_S)),
        (None, early, early | row(time_s=1001 + 2 * DAY_S)),
        (2, modern | row(hour=None), modern | row(time_s=DAY_S)),
        (2, early, no_day),
        (2, early, no_day | row(month=None)),
        (None, early, no_day | row(month=6)),
        (None, early, modern),
        # The shares of the three limits add up, and a missing day counts as 0.8.
        (3, early, no_day, early | row(latitude=north(0.79 * 150))),
        (2, early, no_day, early | row(latitude=north(0.41 * 150), mw=5 + 0.4 * 1.2)),
    ]
    # Each case lies on a meridian of its own.
    rows = run(
        "intensity/dataset_events",
        cases=entries_of(
            cases, year=1990, month=5, day=6, hour=12, time_s=1000.0, latitude=45.0, mw=5.0
        ),
        apart="select *, entry_no as event_id, 9 * cluster_no as longitude from cases",
        catalogue="from apart where place_no > 1",
        datasets="""
            select *, latitude as known_latitude, longitude as known_longitude,
                mw as known_magnitude
            from apart where place_no = 1
        """,
    )
    check(cases, rows, lambda each: place(each["event_id"]), by="dataset_id")

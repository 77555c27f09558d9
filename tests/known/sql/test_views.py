"""The views that users query."""

from datetime import datetime

from tables_sql import check, columns, entries_of, listed, row, run

PASSED_ON = (
    "latitude longitude depth_km mw mw_sigma source polygon place mw_evidence intensity "
    "location_sigma_km is_depth_fixed strike dip rake doubt time_s is_unconfirmed mw_note "
    "is_induced"
)


def test_a_time_is_written_in_iso_8601_as_far_as_it_is_known():
    names = ["year", "month", "day", "hour", "minute", "second"]

    def at(*parts, **values):
        known = dict(zip(names, parts, strict=False))
        return known | row(time_precision=list(known)[-1], **values)

    cases = [
        (("1905", None), at(1905)),
        (("0000", None), at(0)),
        (("-0001", None), at(-1)),
        (("1905-02", None), at(1905, 2)),
        (("1905-02-07", datetime(1905, 2, 7)), at(1905, 2, 7)),
        (("1356-10-18", None), at(1356, 10, 18, calendar="julian")),
        (("1905-02-07T03Z", datetime(1905, 2, 7, 3)), at(1905, 2, 7, 3)),
        (("1905-02-07T03:06Z", datetime(1905, 2, 7, 3, 6)), at(1905, 2, 7, 3, 6)),
        (("1905-02-07T03:06:30Z", datetime(1905, 2, 7, 3, 6, 30)), at(1905, 2, 7, 3, 6, 30)),
        (
            ("1905-02-07T03:06:04.5Z", datetime(1905, 2, 7, 3, 6, 4, 500000)),
            at(1905, 2, 7, 3, 6, 4.5),
        ),
    ]
    usual = dict.fromkeys(names + PASSED_ON.split(), int)
    usual |= row(second=float, calendar="gregorian", time_precision=str)
    rows = run(
        "views/events",
        cases=entries_of(cases, **usual),
        catalogue="select *, cluster_no as event_id from cases",
    )
    check(cases, rows, "date time", by="event_id")


ENTRIES = listed(
    "entry_id event_id source fate reason mw time_s",
    ("a", "a", "A", "chosen", "x", 5.0, 100.0), ("b", "a", "B", "outranked", "x", 4.566, 102.344),
    ("c", "c", "A", "chosen", "y", 6.0, 900.0), ("d", "d", "A", "excluded", "z", 3.0, 990.0),
)  # fmt: skip


def test_a_rival_is_shown_with_its_differences_from_its_event():
    rows = run(
        "views/rival_entries", entries=ENTRIES, catalogue="from entries where fate = 'chosen'"
    )
    assert columns(rows, "entry_id mw_difference time_difference_s") == [("b", -0.43, 2.34)]


def test_entries_are_counted_by_source_fate_and_the_reason_for_an_exclusion():
    rows = run("views/accounting", entries=ENTRIES)
    assert columns(rows, "source fate exclusion entry_count") == [
        ("A", "chosen", None, 2), ("A", "excluded", "z", 1), ("B", "outranked", None, 1),
    ]  # fmt: skip

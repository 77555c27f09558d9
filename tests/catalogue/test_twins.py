"""Twins: one earthquake that the windows keep apart, since a value was mistyped or revised."""

import pytest
from batched_catalogue import spread, unify_cases
from helpers import entry, groups, unify_rows

TIME = "1990-05-06T12:30:15"


def count(*rows, rules="europe"):
    return len(groups(unify_rows(list(rows), rules)))


def counts(cases):
    return [len(groups(result)) for result in unify_cases(spread(cases))]


def test_one_mistyped_field_of_the_time():
    cases = [
        ("1990-05-06T12:30:58", "clock"),
        ("1990-05-06T12:31:45", "clock"),
        ("1990-05-06T12:40:16", "minute"),
        ("1990-05-06T02:30:15", "hour"),
        ("1990-05-07T01:30:15", "hour"),
        ("1990-05-06T22:30", "hour"),
        ("1990-05-16T12:30:15", "date"),
        ("1990-08-06T12:30", "date"),
        ("1992-05-06T12:30:14", "date"),
        ("1990-06-05T12:30:15", "date"),
    ]
    pairs = [[entry("A", TIME), entry("B", time)] for time, _ in cases]
    result = unify_rows([row for pair in spread(pairs) for row in pair])
    assert len(result.catalogue) == len(cases)
    twins = result.entries.set_index("source")["twin_of"]
    for n, (_, slip) in enumerate(cases):
        assert twins[f"A{n}"] == f"B{n}:1, despite the {slip}"
    assert "joined as a twin to B0:1, despite the clock" in result.explain("A0:1")
    # Another place, another size, or one source that lists both, make them two.
    others = []
    for time, _ in cases:
        others += [
            [entry("A", TIME), entry("B", time, latitude=46.6)],
            [entry("A", TIME), entry("B", time, other_strengths="Mw=4.1")],
            [entry("A", TIME), entry("A", time, 2), entry("B", time)],
        ]
    assert counts(others) == [2] * len(others)


def test_two_mistyped_digits_or_fields_are_two_earthquakes():
    cases = [
        "1990-05-06T12:41:15",
        "1990-05-06T02:30:25",
        "1990-08-16T12:30:15",
        "1990-05-16T02:30:15",
    ]
    assert counts([[entry("A", TIME), entry("B", time)] for time in cases]) == [2] * len(cases)


def test_in_a_sequence_the_places_must_all_but_agree():
    shocks = [entry("A", f"1990-05-06T{hour:02}:07:00", id=hour) for hour in range(13, 24)]
    near = entry("B", "1990-05-06T02:30:15", latitude=45.95)
    assert count(entry("A", TIME), near, *shocks[:5]) == 6
    assert count(entry("A", TIME), near, *shocks) == 13
    assert count(entry("A", TIME), near | {"latitude": 45.9}, *shocks) == 12


@pytest.mark.parametrize("time", ["1883-07-28T20:25", "1883-07-28"])
def test_a_revised_magnitude_at_one_time_and_place(time):
    old = entry("SHARE", time, magnitude=5.79, magnitude_type="Mw")
    new = entry("EPICA", time, magnitude=4.26, magnitude_type="Mw")
    assert unify_rows([old, new]).catalogue["mw"].tolist() == [4.26]
    assert count(old, new, rules="cenec2009") == 2


def test_one_mistyped_coordinate():
    assert count(entry("A", TIME), entry("B", TIME, longitude=26)) == 1
    assert count(entry("A", TIME), entry("B", TIME, longitude=26, latitude=44)) == 2


def test_historical_dates():
    cases = [
        (("1574", "1574-07-17"), 4.5, 1),
        (("1574-06", "1574-07-17"), 4.5, 2),
        (("1574-06", "1574-07-17"), 6, 1),
        (("1573", "1574-07-17"), 6, 2),
        (("1573-07-17", "1574-07-17"), 6, 1),
        (("1572-07-17", "1574-07-17"), 6, 2),
    ]
    rows = [
        [entry(s, t, magnitude=mw, magnitude_type="Mw") for s, t in zip("AB", times, strict=True)]
        for times, mw, _ in cases
    ]
    assert counts(rows) == [expected for *_, expected in cases]


@pytest.mark.parametrize(("source", "expected"), [("SHARE", 1), ("ComCat", 2)])
def test_only_a_source_known_for_repeats_is_its_own_twin(source, expected):
    assert count(entry(source, TIME), entry(source, "1990-05-06T12:30:40", id="2")) == expected


def test_isc_gem_and_its_supplement_tell_two_shocks_apart():
    times = "1927-09-14T02:33:01", "1927-09-14T02:45:39"
    assert count(entry("ISC-GEM", times[0]), entry("ISC-GEM-S", times[1])) == 2
    assert count(entry("ISC-GEM", times[0]), entry("KOERI", times[1])) == 1

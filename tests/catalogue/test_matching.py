"""Which entries are one earthquake. All entries here are synthetic."""

from datetime import datetime, timedelta
from random import Random

import pandas as pd
from batched_catalogue import spread, unify_cases
from helpers import WINDOWS, entry, groups, unify_rows


def after(seconds, start=datetime(1990, 5, 6, 12, 30, 15, 500_000)):
    return (start + timedelta(seconds=seconds)).isoformat()


def sets(*texts):
    return {frozenset(text.split()) for text in texts}


def test_two_reports_of_one_earthquake_are_joined():
    cases = [
        ("1990-05-06T12:30:15", "1990-05-06T12:30:19", 0),
        ("1999-12-31T23:59:58", "2000-01-01T00:00:03", 0),
        ("1990-05-06T12:30:45", "1990-05-06T12:30:00", 0),
        ("1905-12-17T22:16:37", "1905-12-17 22:18", 0),
        ("1880-11-09 06:34", "1880-11-09", 0),
        ("1880-11-09 06:34", "1880-11-09T00:00:00", 0),
        ("1005", "1005", 0),
        ("1880-11-09 06:34", "1880-11-09 07:34", -3600),
        ("1976-05-06T20:00:12", "1976-05-06T22:00:13", -7200),
        ("1906-01-01 00:05", "1905-12-31 23:05", 3600),
        ("1650-05-06", "1650-05-16", -10 * 86400),
        ("1750-05-17 10:00", "1750-05-06 10:00", 11 * 86400),
        ("1356-10-18", "1356-10-26", -8 * 86400),
    ]
    near = {"latitude": 45.95, "magnitude": 4.8, "magnitude_type": "Mw"}
    rows = [[entry("A", one), entry("B", other, **near)] for one, other, _ in cases]
    for result, (*times, shift_s) in zip(unify_cases(spread(rows)), cases, strict=True):
        assert result.catalogue["entry_count"].tolist() == [2], times
        shifts = result.entries.sort_values("source")["time_shift_s"].fillna(0)
        assert shifts.tolist() == [0, shift_s], times


def test_other_pairs_stay_apart_and_are_listed_if_doubtful():
    cases = [
        (after(0), after(30), {}, "in time"),
        (after(0), after(2), {"latitude": 44.8}, "in space"),
        (after(0), after(2), {"magnitude": 2.5, "magnitude_type": "Mw"}, "magnitudes differ"),
        ("1600", "1600-01-01 00:00", {}, "only the year or month"),
        ("1600-03", "1600-03-01", {}, "only the year or month"),
        ("1600", "1601", {}, "only the year or month"),
        ("1700-05-06", "1700-05-07", {}, "in time"),
        (after(0), after(120), {}, None),
        (after(0), after(3600), {"magnitude": 3.6, "magnitude_type": "Mw"}, None),
        (after(0), after(10 * 86400), {}, None),
    ]
    rows = [[entry("A", one), entry("B", other, **changes)] for one, other, changes, _ in cases]
    for result, (*case, doubt) in zip(unify_cases(spread(rows), WINDOWS), cases, strict=True):
        assert len(groups(result)) == 2, case
        reasons = result.doubtful_pairs["reason"].tolist()
        assert [doubt in reason for reason in reasons] == ([True] if doubt else []), case


def test_the_best_match_wins_not_the_first():
    result = unify_rows([entry("A", after(0)), entry("A", after(12), "2"), entry("B", after(11))])
    assert groups(result) == sets("A:1", "A:2 B:1")
    assert result.doubtful_pairs.empty


def test_a_loser_takes_its_second_choice():
    times = {"A:1": 0, "A:2": 8, "B:1": 1, "B:2": 4}
    result = unify_rows([entry(key[0], after(time), key[2]) for key, time in times.items()])
    assert groups(result) == sets("A:1 B:1", "A:2 B:2")


def test_a_date_goes_to_the_shock_of_like_size():
    main, small = (
        entry("A", "1703-01-14 03:00"),
        entry("A", "1703-01-14 12:00", "2", magnitude=4, magnitude_type="Mw"),
    )
    assert groups(unify_rows([main, small, entry("B", "1703-01-14")])) == sets("A:1 B:1", "A:2")


def test_a_sequence_is_not_chained_into_one_event():
    result = unify_rows([entry(f"S{n}", after(15 * n)) for n in range(8)], WINDOWS)
    spans = result.entries.groupby("event_id")["time_s"].agg(
        lambda times: times.max() - times.min()
    )
    assert spans.max() <= 40
    assert len(spans) >= 3


def test_sources_that_share_a_clock_are_not_shifted():
    rows = [entry("A", after(0)), entry("B", after(1))]
    rows += [entry("A", after(600), "2"), entry("B", after(4200), "2")]
    result = unify_rows(rows, WINDOWS)
    assert groups(result) == sets("A:1 B:1", "A:2", "B:2")
    assert "share a clock" in result.doubtful_pairs["reason"].item()


def test_one_id_in_two_sources_is_no_match():
    assert len(unify_rows([entry("A"), entry("B", "1991-01-01T10:10:10")]).catalogue) == 2


def test_the_date_line_is_no_border():
    east, west = ({"latitude": 0, "longitude": longitude} for longitude in (179.9, -179.9))
    assert groups(unify_rows([entry("A", **east), entry("B", **west)])) == sets("A:1 B:1")
    apart = unify_rows([entry("A", **east), entry("B", after(30), **west)], WINDOWS)
    assert apart.doubtful_pairs["distance_km"].item() == 22.2


def test_every_row_has_one_fate_whatever_the_order():
    # Thirty crowds of up to 14 entries, each within 90 s and 100 km.
    random = Random(0)
    rows = [
        entry(
            random.choice("ABC"),
            after(crowd * 9_000_000 + random.randint(0, 90)),
            f"{crowd}-{n}",
            latitude=45 + random.randint(0, 9) / 10,
            magnitude=random.randint(30, 55) / 10,
            magnitude_type="Mw",
        )
        for crowd in range(30)
        for n in range(random.randint(1, 14))
    ]
    result = unify_rows(rows)
    entries = result.entries
    assert sorted(entries["line"]) == list(range(2, len(rows) + 2))
    assert not entries.duplicated(["event_id", "source"]).any()
    chosen = set(entries.loc[entries["fate"] == "chosen", "entry_id"])
    assert chosen == set(result.catalogue["event_id"])
    assert set(entries.loc[entries["fate"] == "outranked", "outranked_by"]) <= chosen
    random.shuffle(rows)
    distant = entry("AA", "1700-01-01", latitude=47.5)
    again = unify_rows([*rows, distant]).catalogue.query("year > 1700").reset_index(drop=True)
    pd.testing.assert_frame_equal(again, result.catalogue)

"""Which picks are left out, on each side of the manual's limits."""

import numpy as np
import pandas as pd
import pytest
from synthetic_location import HOME, warnings_in

from potres.location import screening


def picks(km, seconds, **columns):
    latitude, longitude = HOME.unproject(0, np.array(km))
    names = [f"S{n}" for n in range(len(km))]
    usual = {"event_id": "7", "station": names, "site": names, "phase": "P", "time_s": seconds}
    table = pd.DataFrame(usual | {"latitude": latitude, "longitude": longitude} | columns)
    return table.assign(note=pd.Series(dtype="str"))


def left_out(step, table):
    step(table, notes := [])
    return np.flatnonzero(table["note"].notna()).tolist(), notes


def test_phase_names_with_onsets_and_older_spellings():
    codes = screening.phase_codes(pd.Series(["iPg", "E Sn", "P*", "S1", "Lg"]))
    assert [screening.PHASES[int(code)] for code in codes[:4]] == ["Pg", "Sn", "Pb", "S"]
    assert np.isnan(codes[4])


@pytest.mark.parametrize(
    ("km", "after_s", "rows", "is_warned"),
    [(999.5, 130, [], False), (1000.5, 40.1, [3], False), (1000.5, 39.9, [3], True)],
)
def test_a_station_beyond_1000_km_is_left_out_and_warned_of_if_reached_at_25_km_s(
    km, after_s, rows, is_warned
):
    table = picks([0, -20, -40, km], 500 + np.array([0, 3, 6, after_s]))
    found, notes = left_out(screening._leave_out_far, table)
    assert (found, bool(warnings_in(notes))) == (rows, is_warned)


@pytest.mark.parametrize(
    ("km", "rows"),
    [([3000, 0, 20, 40], [0]), ([3000, 3010, 0, 20, 40, 3020, 3030], [0, 1, 5, 6])],
)
def test_distances_are_from_where_most_of_the_first_five_stations_lie(km, rows):
    assert left_out(screening._leave_out_far, picks(km, np.arange(len(km))))[0] == rows


@pytest.mark.parametrize(("pause_s", "rows"), [(1800, [3, 4]), (1800.5, [])])
def test_after_half_an_hour_picks_may_be_of_another_region(pause_s, rows):
    table = picks([0, 20, 40, 3000, 3020], [0, 1, 2, 2 + pause_s, 3 + pause_s])
    assert left_out(screening._leave_out_far, table)[0] == rows


@pytest.mark.parametrize(
    ("others", "rows", "words"), [(4, [0], "left out: S0"), (3, [], "first: S0.")]
)
def test_a_station_of_several_positions_is_left_out_if_four_others_remain(others, rows, words):
    table = picks([0] * (others + 1), 0, is_ambiguous=[True] + [False] * others)
    found, [note] = left_out(screening._settle_ambiguous, table)
    assert (found, words in note) == (rows, True)


def test_an_event_needs_four_picks_of_three_stations():
    table = picks([0] * 11, 0, event_id=[*"77778889999"], site=[*"ABCAABCABAB"])
    found, [note] = left_out(screening._leave_out_small_events, table.copy())
    assert (found, note[:8], note[-4:]) == (list(range(4, 11)), "2 events", "8, 9")
    assert left_out(screening._leave_out_small_events, table[:7].copy())[1][0].startswith(
        "event 8 is"
    )


def test_an_onset_within_50_ms_is_a_repeat_and_a_pick_has_its_first_reason_only():
    table = picks([0] * 8, [0, 0.049, 1, 1.051, 2, 3, 4, 5], station=[*"AABBCDXC"])
    table.loc[6:, "phase"] = "Lg"
    stations = picks([0, 10, 20, 30], 0, station=[*"ABCD"], elevation_m=0.0, doubt=None)
    found = screening.screened(table[["event_id", "station", "phase", "time_s"]], stations, [])
    reasons = {1: "repeated pick", 6: "unknown station", 7: "unknown phase"}
    assert found["note"].dropna().to_dict() == reasons


def test_a_pick_far_in_time_is_named_with_its_event():
    found, [note] = left_out(screening._settle_events, picks([0] * 5, [0, 1, 2, 3, 900], code=0))
    assert (found, "S4 of event 7" in note) == ([4], True)

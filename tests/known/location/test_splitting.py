"""When the picks of one id are those of several earthquakes, on each side of the limits."""

import pandas as pd
import pytest

from potres.location.splitting import split_events


def split(*bursts, taken=()):
    """The ids of each burst: its start, and its stations, 1/8 s apart. Small letters read S."""
    rows = [
        (number, "7", site.upper(), 4 * site.islower(), start + "ABCDEFGHI".index(site.upper()) / 8)
        for number, (start, sites) in enumerate(bursts)
        for site in sites
    ]
    picks = pd.DataFrame(rows, columns=["burst", "event_id", "site", "code", "time_s"])
    ids = split_events(picks.sort_values("time_s"), set(taken), notes := []).fillna("")
    assert len(notes) == (len(set(ids) - {""}) > 1)
    return ["+".join(sorted(set(each))) for _, each in ids.groupby(picks["burst"])]


@pytest.mark.parametrize(
    ("bursts", "ids"),
    [
        ([(0, "ABCD"), (149.875, "EFGH")], ["7", "7"]),
        ([(0, "ABCD"), (150, "EFGH")], ["7", "7-2"]),
        ([(0, "ABCD"), (900, "EFGe"), (1800, "ABCD")], ["7", "7-2", "7-3"]),
        ([(0, "ABC"), (900, "EFGH")], ["", "7"]),
        ([(0, "ABCD"), (900, "EFef")], ["7", ""]),
        ([(0, "A"), (900, "EF")], ["", "7"]),
    ],
)
def test_a_silence_of_over_150_s_parts_runs_of_four_picks_at_three_stations(bursts, ids):
    assert split(*bursts) == ids


@pytest.mark.parametrize(
    ("bursts", "ids"),
    [
        ([(0, "ABCD"), (2, "ABCD")], ["7", "7"]),
        ([(0, "ABCD"), (2, "ABCD"), (900, "A")], ["7", "7", ""]),
        ([(0, "ABCD"), (2.5, "ABCD")], ["7", "7-2"]),
        ([(0, "ABCDEFGH"), (20, "ABCD")], ["7", "7-2"]),
        ([(0, "ABCDEFGHI"), (20, "ABCD")], ["7", "7"]),
        ([(0, "ABCD"), (20, "ABC")], ["7", "7"]),
        # Halfway between the two onsets is 110.19 s, and E is half a second late.
        ([(100, "ABCD"), (120, "ABCD"), (109.5, "E"), (109.75, "F")], ["7", "7-2", "7", "7-2"]),
    ],
)
def test_second_onsets_over_2_s_later_at_half_of_the_stations_are_another_earthquake(bursts, ids):
    assert split(*bursts) == ids


def test_an_id_that_is_taken_is_passed_over():
    assert split((0, "ABCD"), (900, "ABCD"), taken={"7-2"}) == ["7", "7-3"]

"""The tables of a relocation: paths on the sphere, times, and corrections."""

from datetime import UTC, datetime

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from synthetic_bulletins import MODEL, synthetic_bulletin
from synthetic_location import HOME, warnings_in

from potres.location import relocate


def test_stations_that_are_laid_out_by_azimuth_and_distance_get_those_back():
    azimuth, km = np.array([37, 160, 250, 250]), np.array([560, 420, 900, 900])
    latitude, longitude = HOME.unproject(
        km * np.sin(np.radians(azimuth)), km * np.cos(np.radians(azimuth))
    )
    picks = pd.DataFrame({"event_id": [*"aaab"], "latitude": latitude, "longitude": longitude})
    events = pd.DataFrame([{"id": "a", **vars(HOME)}])
    found = relocate._with_paths(picks.assign(takeoff_deg=50.0), events)
    assert found.azimuth_deg[:3].tolist() == approx(azimuth[:3])
    assert found.distance_km[:3].tolist() == approx(km[:3])
    assert found.takeoff_deg.isna().tolist() == [False, False, False, True]


def test_a_hypocentre_is_rounded_to_ten_metres_and_a_millisecond(monkeypatch):
    monkeypatch.setattr(relocate.solutions, "row_notes", lambda *_: None)
    time_s = datetime(2020, 3, 22, 5, 24, 2, 876600, UTC).timestamp()
    names = ["latitude", "longitude", "depth_km", "gap_deg", "rms_s"]
    events = pd.DataFrame([{"id": "a", "time_s": time_s} | dict.fromkeys(names, 12.345678)])
    picks = pd.DataFrame({"event_id": ["a"], "magnitude": 5.5, "magnitude_type": "ML"})
    row = relocate._catalogue(events, picks, []).iloc[0]
    assert row[names].tolist() == [12.3457, 12.3457, 12.35, 12.3, 12.346]
    assert row[["year", "month", "day", "hour", "minute", "second"]].tolist() == [
        2020,
        3,
        22,
        5,
        24,
        2.877,
    ]


def test_corrections_are_listed_and_those_over_3_s_are_warned_of():
    keys = pd.MultiIndex.from_arrays([[*"AABCD"], ["P"] * 5], names=["station", "phase"])
    table = relocate._corrections(keys, np.array([0.1234, 0.1234, 0, 3, -3.1]), notes := [])
    found = table[["station", "correction_s", "pick_count"]].to_numpy().tolist()
    assert found == [["A", 0.123, 2], ["C", 3, 1], ["D", -3.1, 1]]
    assert "over 3 s: D." in warnings_in(notes)


@pytest.mark.parametrize(("events", "used"), [([1, 0, 2], [1, 2]), ([0, 0], [0, 0])])
def test_events_that_fit_nothing_shape_no_model_unless_all_are_such(monkeypatch, events, used):
    monkeypatch.setattr(relocate.bulletin, "locate_all", lambda model, events, delays: events)
    monkeypatch.setattr(relocate.solutions, "is_fit", lambda event, fit: fit > 0)
    assert relocate._fitting(None, events, None) == used


def test_a_refusal_gives_the_last_ten_remarks():
    assert str(relocate._refusal([*"abcdefghijkl"])).split()[-11:] == ["located:", *"cdefghijkl"]


@pytest.mark.filterwarnings("ignore::potres.PotresWarning")
def test_exact_picks_give_their_hypocentre_and_each_unused_pick_its_reason():
    truth, stations, picks = synthetic_bulletin(1, 2, noise=0)
    picks.loc[0, "time_s"] += 7.1234
    is_noise = picks.event_id == "e0001"
    picks.loc[is_noise, "time_s"] += np.random.default_rng(1).uniform(0, 40, is_noise.sum())
    result, names = (
        relocate.locate(picks, stations, model=MODEL),
        ["latitude", "longitude", "depth_km"],
    )
    [found] = result.events[names].to_numpy()
    assert found == approx(truth.loc[0, names].to_numpy(float), abs=0.01)
    own, noise = result.arrivals[~is_noise], result.arrivals[is_noise]
    assert own.residual_s.tolist() == approx([7.1234] + [0] * 19, abs=0.002)
    assert (own.weight.tolist(), own.note.dropna().to_dict()) == ([0] + [1] * 19, {0: "outlier"})
    assert (set(noise.weight), set(noise.note)) == ({0}, {"no hypocentre fits the picks"})

"""The errors of a hypocentre by least squares, and the manual's limits of a poor fit."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from synthetic_location import HOME

from potres.location import solutions
from potres.location.bulletin import Event
from potres.tables.notes import is_warning

MODEL = np.array([[-0.4, 6, 3.5]])
AZIMUTHS = np.radians([10, 50, 95, 170, 200, 260, 300, 340])


def fitted(residuals=0.0, weights=1.0, depth=12.0, place=(3, -8), turn=AZIMUTHS, slope=1.0):
    """Eight picks with travel times of 3 to 17 s, from an origin at 2.5 s."""
    residuals, weights, travel_s = np.broadcast_arrays(residuals, weights, np.arange(3, 18, 2.0))
    east, north = place[0] + 30 * np.sin(turn), place[1] + 30 * np.cos(turn)
    picks = np.column_stack(
        [east, north, np.full(8, -0.9), 2.5 + travel_s + residuals, np.zeros(8)]
    )
    slopes = np.column_stack([-np.sin(turn) / 7, -np.cos(turn) / 7, 0.3 / travel_s, np.ones(8)])
    fit = np.array([*place, depth, 2.5]), residuals, weights, slope * slopes
    return Event(HOME, 1000.0, picks, np.arange(8)), fit


def row(**changes):
    return solutions.hypocentre_of(MODEL, *fitted(**changes))


def sigmas(found):
    return [found[f"{name}_sigma_km"] for name in ("longitude", "latitude", "depth")] + [
        found["time_sigma_s"]
    ]


@pytest.mark.parametrize(("scale", "freedom"), [(1, 3), (0.5, 1)])
def test_the_errors_are_those_of_weighted_least_squares_with_one_assumed_reading(scale, freedom):
    residuals = np.array([0.1, -0.2, 0.05, 4, -0.15, 0.3, -0.1, 0.2])
    weights = scale * np.array([1, 0.8, 1, 0, 0.9, 0.5, 1, 0.8])
    found, squares = row(residuals=residuals, weights=weights), weights @ residuals**2
    design = fitted()[1][3] * np.sqrt(weights * freedom / (squares + 0.1**2))[:, None]
    inverse = np.linalg.pinv(np.vstack([design, np.diag([1 / 300, 1 / 300, 1 / 30, 1 / 60])]))
    assert sigmas(found) == np.linalg.norm(inverse, axis=1).round(3).tolist()
    assert (found["latitude"], found["longitude"]) == approx(HOME.unproject(3, -8))
    names = ("time_s", "depth_km", "gap_deg", "rms_s", "pick_count", "outlier_count")
    expected = [1002.5, 12, 200 - 95, np.sqrt(squares / weights.sum()), 8, 1]
    assert ([found[name] for name in names], found["doubts"]) == (approx(expected), [])


@pytest.mark.parametrize(("depth", "bound"), [(12, 30), (140, 140)])
def test_what_the_picks_leave_open_has_a_bounded_error(depth, bound):
    assert sigmas(row(depth=depth, slope=0.0)) == [300, 300, bound, 60]


@pytest.mark.parametrize(
    ("rms_s", "is_poor", "is_fit"), [(0.89, 0, 1), (0.91, 1, 1), (1.99, 1, 1), (2.01, 1, 0)]
)
def test_the_limits_of_the_rms_grow_with_the_median_travel_time(rms_s, is_poor, is_fit):
    # 0.7 s and 2% of 10 s, and 1.5 s and 5% of it.
    assert bool(row(residuals=rms_s)["doubts"]) == is_poor
    assert solutions.is_fit(*fitted(rms_s)) == is_fit


def test_over_a_quarter_of_outliers_is_a_poor_fit():
    doubts = [row(weights=np.arange(8) >= count)["doubts"] for count in (2, 3)]
    assert doubts == [[], ["the picks fit poorly"]]


@pytest.mark.parametrize(
    ("changes", "is_fit"),
    [
        ({"weights": 0.5 * (np.arange(8) < 4)}, True),
        ({"weights": 0.5 * (np.arange(8) < 3)}, False),
        ({"turn": np.resize(AZIMUTHS[:3], 8)}, True),
        ({"turn": np.resize(AZIMUTHS[:2], 8)}, False),
        ({"place": (600, 799.5)}, True),
        ({"place": (600, 800.5)}, False),
    ],
)
def test_a_fit_has_four_picks_of_three_stations_within_1000_km(changes, is_fit):
    assert solutions.is_fit(*fitted(**changes)) == is_fit


@pytest.mark.parametrize(
    ("depth", "word"), [(699.89, ""), (699.91, "bottom"), (-0.29, ""), (-0.31, "top")]
)
def test_a_depth_within_100_m_of_the_edge_is_marked_and_has_no_error(depth, word):
    found = row(depth=depth)
    assert [word in each for each in found["doubts"]] == ([True] if word else [])
    assert np.isnan(sigmas(found)).tolist() == [False, False, bool(word), False]


def test_picks_ask_for_less_depth_if_they_want_a_step_of_three_sigmas():
    slopes, outcomes = fitted()[1][3], []
    for step in -np.arange(0.1, 2, 0.05):
        residuals = step * (slopes[:, 2] - slopes[:, 2].mean())
        sigma = row(residuals=residuals, weights=9.0)["depth_sigma_km"]
        [doubt] = row(residuals=residuals, weights=9.0, depth=-0.35)["doubts"]
        outcomes.append(-step > 3 * sigma)
        assert ("ask for less" in doubt) == outcomes[-1]
    assert set(outcomes) == {False, True}


def test_takeoff_angles_are_from_straight_down_at_the_radius_of_the_source():
    angles = np.radians([35, 120])
    at_sea_level = np.sin(angles) / 8 * (6371 - 400) / 6371
    slopes = np.column_stack([0.6 * at_sea_level, -0.8 * at_sea_level, -np.cos(angles) / 8])
    assert solutions.takeoff_deg(([3, -8, 400, 2], None, None, slopes)) == approx([35, 120])


def test_the_note_of_an_event_has_its_doubts_and_its_outliers():
    doubts = [["the picks fit poorly"], [], ["the depth is at the top of the search"], []]
    events = pd.DataFrame({"id": ["7", "7-2", "8", "9"], "doubts": doubts})
    picks = events.rename(columns={"id": "event_id"}).assign(
        given_id=[*"7789"], doubt=[None, "why", None, None], weight=[0.5, 0, 1, 1], site="AAA"
    )
    shared = "one of several earthquakes under one id"
    texts = [f"{doubts[0][0]}; {shared}", f"why; {shared}; outliers at AAA", doubts[2][0], None]
    assert solutions.row_notes(events, picks, notes := []) == texts
    assert list(map(is_warning, notes)) == [True, False]


def test_a_station_is_named_if_over_half_of_its_picks_and_two_at_least_are_outliers():
    picks = pd.DataFrame({"site": [*"AAABBBBCD"], "weight": [0, 0, 1, 0, 0, 1, 1, 0, 0]})
    picks = picks.assign(phase="P", event_id=[*"12312341x"], note=[None] * 8 + [solutions.UNFIT])
    unfit, stations, others = solutions.misfit_notes(picks)
    assert "the picks: x." in unfit
    assert "do not fit: A." in stations
    assert "B P of event 1, B P of event 2, C P of event 1." in others

"""Repeated rows, known depths, and which of two earthquakes keeps the id."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from synthetic_intensity import HOME, equations, exact_points, points, spy

from potres.intensity import earthquakes
from potres.intensity.screening import Screened

EQUATIONS = equations({}, {"kind": "web"})


def known(east_km=np.nan, depth_km=np.nan):
    place = map(float, HOME.unproject(east_km, 0))
    names = ["event_id", "latitude", "longitude", "depth_km"]
    return pd.DataFrame([("synthetic", *place, depth_km)], columns=names)


@pytest.mark.parametrize(
    ("count", "repeats", "kind", "kept"),
    [(8, 2, "survey", 8), (9, 2, "survey", 11), (3, 1, "survey", 4), (8, 2, "web", 10)],
)
def test_repeats_are_left_out_from_two_and_a_fifth_of_a_survey(count, repeats, kind, kept):
    table = exact_points(count, kind=kind)
    table = pd.concat([table, table[:repeats]], ignore_index=True)
    assert len(earthquakes._without_repeats(table)) == kept


def test_a_parts_distance_is_the_median_of_its_four_strongest_points():
    part = Screened(points(np.array([10, -20, 40, 80, 160]), 0, 5), None)
    assert earthquakes._strongest_km(part, 45.3, 16.4) == approx(30)


@pytest.mark.parametrize(
    ("facts", "depth_km"), [(known(0, 49.5), 0), (known(0, 50), 50), (known()[:0], 0)]
)
def test_the_screening_is_given_a_known_depth_from_50_km(monkeypatch, facts, depth_km):
    calls = spy(monkeypatch, earthquakes, "screen", lambda rows, *_: [Screened(rows, None)])
    found = earthquakes.earthquakes_in(exact_points(4), facts, EQUATIONS)
    assert (calls[0][3], found["synthetic"].is_split) == (depth_km, False)


@pytest.mark.parametrize(("east_km", "counts"), [(np.nan, [20, 9]), (480, [9, 20])])
def test_the_id_stays_with_the_field_at_the_known_epicentre_or_else_the_larger(east_km, counts):
    table = pd.concat([exact_points(20), exact_points(9, east_km=500)])
    found = earthquakes.earthquakes_in(table, known(east_km), EQUATIONS)
    assert list(found) == ["synthetic", "synthetic#2"]
    assert [(len(each.points), each.is_split) for each in found.values()] == [
        (n, True) for n in counts
    ]
    [whole] = earthquakes.earthquakes_in(table, known(), EQUATIONS, keep_all=True).values()
    assert (len(whole.points), len(whole.strays)) == (29, 0)

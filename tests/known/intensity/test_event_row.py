"""An event's row from given results of the two methods."""

import numpy as np
import pytest
from pytest import approx
from synthetic_intensity import HOME, equations, exact_points, points, reports, spiral, spy

from potres.intensity import doubts, event_row
from potres.intensity.by_equation.epicentre import Source
from potres.intensity.by_equation.mw import Measure
from potres.intensity.by_radii.analysis import Analysis
from potres.intensity.by_radii.hypocentre import Location
from potres.intensity.screening import Screened

UNKNOWN = dict.fromkeys(("year", "latitude", "longitude", "depth_km"), np.nan)


def analysis(gap_deg=77.7):
    centre, sigma = np.array([3.0, -8, 9.876]), np.array([1.1, 2.2, 3.456])
    location = Location(centre[None], centre, sigma, np.array([-5.0, 6]), gap_deg)
    return Analysis(HOME, None, location, None, {5: 43.21}, {6: "why"})


@pytest.fixture
def measures(monkeypatch):
    def measure(decay, given, kind, *_):
        source = Source(np.array([3.0, -8]), 16 * np.eye(2), 6, 0)
        return Measure(reports([4, 10, 53], -8, 5, places=9), kind, source, "x", np.ones(6))

    return spy(monkeypatch, event_row, "measure", measure)


def row(count=5, kind="survey", known=(), **found):
    earthquake = Screened(table := exact_points(count, kind=kind), table[:0], **found)
    table = equations({}, {"kind": "web"})
    return event_row.event_row(earthquake, analysis(), table, UNKNOWN | dict(known), [])


def test_the_counts_and_the_results_of_the_radius_method():
    report = ["degree"] * 6 + ["felt"] * 2 + ["not_felt"]
    table = points(*spiral(9), [7, 5.5, 5.4, 4.5, 3.5, 3.4, np.nan, np.nan, 1], report=report)
    centre, centroid = np.round([HOME.unproject(3, -8), HOME.unproject(-5, 6)], 3)
    assert event_row._by_radii(table, analysis()) == {
        "max_intensity": 7, "point_count": 6, "felt_count": 2, "not_felt_count": 1,
        "point_count4": 5, "point_count5": 4, "point_count6": 2,
        "radii_latitude": centre[0], "radii_longitude": centre[1],
        "centroid_latitude": centroid[0], "centroid_longitude": centroid[1],
        "depth_km": 9.9, "depth_sigma_km": 3.46, "gap_deg": 78, "r5_km": 43.2,
        "remarks": ["R6 not estimable: why"],
    }  # fmt: skip


def test_a_gap_of_over_180_degrees_is_remarked_on():
    rows = [event_row._by_radii(exact_points(5), analysis(gap)) for gap in (180, 180.5)]
    assert ["one side" in each["remarks"][-1] for each in rows] == [False, True]


@pytest.mark.parametrize(
    ("count", "kind", "year", "is_taken"),
    [
        (50, "survey", 1900, True),
        (50, "survey", np.nan, True),
        (50, "survey", 1899, False),
        (49, "survey", 1900, False),
        (50, "web", 1900, False),
    ],
)
def test_a_modern_survey_of_fifty_takes_the_epicentre_of_the_radius_method(
    measures, count, kind, year, is_taken
):
    found = row(count, kind, {"year": year})
    assert measures[0][4] == (
        (found["radii_latitude"], found["radii_longitude"]) if is_taken else None
    )


@pytest.mark.parametrize(("scatter", "added"), [(0.6, 0.5), (1.8, 0.9)])
def test_a_poor_fit_adds_half_its_scatter_and_the_median_distance_to_the_errors(
    measures, scatter, added
):
    good, poor = row(scatter=scatter), row(misfit="why", scatter=scatter)
    # √(0.3² + 0.9²/9), and an ellipse of 4 km that the equation scales by 1.5.
    assert (good["mw_sigma"], good["ellipse_minor_km"], good["depth_km"]) == (0.42, 6, 9.9)
    assert poor["mw_sigma"] == round(np.hypot(0.42, added), 2)
    assert poor["ellipse_minor_km"] == approx(1.5 * np.hypot(4, 7), abs=0.05)


@pytest.mark.parametrize(("km", "is_far"), [(299.5, False), (300.5, True)])
def test_an_epicentre_over_300_km_from_the_known_one_is_remarked_on(measures, km, is_far):
    known = zip(("latitude", "longitude"), HOME.unproject(3, km - 8), strict=True)
    assert (doubts.FAR_FROM_KNOWN in row(known=known)["note"]) == is_far


def test_two_points_are_counted_though_nothing_is_estimable():
    table = exact_points(2)
    found = event_row.event_row(Screened(table, table[:1]), None, equations(), UNKNOWN, ["doubt"])
    assert (found["point_count"], found["left_out_count"]) == (2, 1)
    assert found["note"].startswith("doubt; left out")
    assert found["note"].endswith("fewer than 3 points, or none felt")

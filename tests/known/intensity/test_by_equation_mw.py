"""The terms of the Mw equation, the regions and the error ellipse, worked out by hand."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats
from synthetic_intensity import DECAY, HOME, ellipse, equations, reports, shaking

from potres.errors import PotresError
from potres.geodesy import Plane
from potres.intensity.by_equation import mw
from potres.intensity.by_equation.epicentre import Source
from potres.tables.remarks import collecting

PLACE = np.array([3.0, -8])
TERMS = np.array([1, 6.5, 1.8, 7, 0.25, -0.5])
# The sum of TERMS times the coefficients of the synthetic equation, without its intercept.
WITHOUT_INTERCEPT = 2.6 + 0.36 + 1.05 - 0.175 + 0.25


@pytest.fixture
def measure(monkeypatch):
    """Measure with the search's source at PLACE, of size 6.4 and cost 3."""

    def found(decay, given, kind, depth_km):
        return Source(PLACE, np.eye(2), 6.4, 3, depth_km)

    def run(km, kind="survey", bound=0, plane=HOME, deep_cost=0, **known):
        def placed(decay, given, kind, place, shape, depth_km):
            return Source(place, shape, 6.4, deep_cost, depth_km)

        monkeypatch.setattr(mw, "source_at", placed)
        km = np.array(km, float)
        given = reports(3 + 0.6 * km, -8 + 0.8 * km, np.linspace(7, 4, len(km)), bound, plane=plane)
        return mw.measure(DECAY, given, kind, **known)

    monkeypatch.setattr(mw, "find_source", found)
    return run


def sized(table=None, shape=None, bound=0, depth_km=0, place=PLACE):
    source = Source(place, np.eye(2) if shape is None else shape, 6.4, 3, depth_km)
    given = reports([1, 2, 3], 4, 5, bound, places=5)
    found = mw.Measure(given, "survey", source, "Italy", TERMS)
    return mw.sized(found, equations() if table is None else table)


def test_three_reports_of_which_one_was_felt_can_be_sized():
    cases = (["degree"] * 2, ["not_felt"] * 3, ["not_felt", "felt", "not_felt"])
    assert [mw.is_sizable(pd.DataFrame({"report": each})) for each in cases] == [False, False, True]


def test_points_are_web_reports_if_most_are():
    cases = (["web", "survey"], ["web", "web", "survey"], ["survey"])
    kinds = [mw.kind_of(pd.DataFrame({"kind": each})) for each in cases]
    assert kinds == ["survey", "web", "survey"]


def test_own_equations_replace_those_of_their_kind_and_may_borrow_the_error_of_few_points():
    with collecting() as notes:
        table = mw.load_equations(equations({"sigma_of_one": 0}, {"region": "Italy"}))
    own = table[table.kind == "survey"]
    # The manual gives 0.91 for the shipped surveys.
    assert own.sigma_of_one.tolist() == approx([0.91, 0.9], abs=0.005)
    assert "few points" in notes[-1]
    assert mw.decay_of(table, "survey") == DECAY != mw.decay_of(table, "web")
    with pytest.raises(PotresError, match="elsewhere"):
        mw.load_equations(equations({"region": "Italy"}))


@pytest.mark.parametrize(("kind", "lowered"), [("survey", 0), ("web", 2.5)])
@pytest.mark.parametrize("nearest_km", [4, 25])
def test_the_terms_of_the_equation(measure, kind, lowered, nearest_km):
    found = measure([nearest_km, 30, 40, 60, 500], kind, bound=[0, 0, 0, 1, -1])
    size = 2.2 + 0.6 * np.log(1 + np.exp((6.4 - lowered - 2.2) / 0.6))
    # Nine tenths of the four felt reports lie within 54 km, and the reach is 10 km more.
    strongest = 7 + (shaking(6.4, 10) - shaking(6.4, 25) if nearest_km == 25 else 0)
    expected = [1, size, np.log10(64), strongest, 5**-0.5, (size - 8.5) * 5**-0.5]
    assert found.terms == approx(expected)
    assert found.region == "Alps and Dinarides"


@pytest.mark.parametrize(("known_km", "used_km"), [(49.5, 0), (50, 50), (np.nan, 0)])
def test_a_known_depth_is_used_from_50_km_and_leaves_the_strongest_point_as_it_is(
    measure, known_km, used_km
):
    found = measure([25, 30, 40], depth_km=known_km)
    assert found.source.depth_km == used_km
    assert (found.terms[3] == 7) == bool(used_km)


def test_a_given_epicentre_replaces_that_of_the_search(measure):
    assert measure([25, 30, 40], epicentre=HOME.unproject(12, 5)).source.place == approx([12, 5])


def about(latitude, longitude, north_km):
    """A plane on which PLACE lies so far north of a position, to within 0.1 km."""
    target = Plane(latitude, longitude).unproject(0, north_km)
    return Plane(*map(float, Plane(*target).unproject(*-PLACE)))


@pytest.mark.parametrize(("km", "region"), [(599.5, "Western Europe"), (600.5, "elsewhere")])
def test_a_region_reaches_600_km_from_its_nearest_point(measure, km, region):
    assert measure([25, 30, 40], plane=about(53, -2, km)).region == region


@pytest.mark.parametrize(
    ("change", "is_deep"),
    [
        ({}, True),
        ({"km": [89.5] * 8}, False),
        ({"km": [90.5] * 7}, False),
        ({"plane": about(45.7, 26.6, 300.5)}, False),
        ({"plane": about(45.7, 26.6, 0), "deep_cost": 4.1}, False),
        ({"depth_km": 49.5}, False),
        ({"depth_km": 140, "deep_cost": 99}, True),
        ({"depth_km": 50, "km": [20] * 3, "deep_cost": 99}, True),
    ],
)
def test_a_wide_field_near_vrancea_is_deep_if_that_fits_about_as_well(measure, change, is_deep):
    usual = {"km": [90.5] * 8, "plane": about(45.7, 26.6, 299.5), "deep_cost": 3.9}
    found = measure(**usual | change)
    assert (found.region == "Vrancea", found.source.depth_km) == (is_deep, 130 if is_deep else 0)
    if is_deep:
        assert found.reports.plane.unproject(*found.source.place) == approx((45.7, 26.6))
        assert found.source.shape == approx(ellipse(30, 30, 0))


def test_mw_and_its_error_come_from_the_row_of_the_region():
    row = sized(equations({}, {"region": "Italy", "intercept": 1.132}))
    assert (row["kind"], row["region"], row["remarks"]) == ("survey", "Italy", [])
    assert row["mw"] == round(1.132 + WITHOUT_INTERCEPT, 2)
    assert row["mw_sigma"] == 0.5  # √(0.3² + 0.9²/5) = 0.502
    assert sized(equations({"sigma": 0.22}))["mw_sigma"] == 0.46
    assert [row["latitude"], row["longitude"]] == np.round(HOME.unproject(3, -8), 3).tolist()
    assert sized(place=np.array([3, -8.05]))["latitude"] == round(45.3 - 8.05 / 111.195, 3)


@pytest.mark.parametrize("azimuth_deg", [20, 65, 110, 172])
def test_the_ellipse_has_the_azimuth_of_its_long_axis_from_north(azimuth_deg):
    row = sized(shape=ellipse(14.22, 4.18, azimuth_deg))
    # The equation scales the region by 1.5.
    assert (row["ellipse_major_km"], row["ellipse_minor_km"]) == (21.3, 6.3)
    assert row["ellipse_azimuth_deg"] == azimuth_deg
    turn, sigmas = np.radians(azimuth_deg), round(stats.chi2.ppf(0.68, 2) ** 0.5, 2)
    east = np.hypot(21.33 * np.sin(turn), 6.27 * np.cos(turn)) / sigmas
    north = np.hypot(21.33 * np.cos(turn), 6.27 * np.sin(turn)) / sigmas
    assert [row["longitude_sigma_km"], row["latitude_sigma_km"]] == [
        round(east, 2),
        round(north, 2),
    ]


@pytest.mark.parametrize(
    ("size", "most", "words"),
    [
        (3.79, 6.5, "outside the range"),
        (3.81, 6.5, None),
        (6.69, 6.5, None),
        (6.71, 6.5, "outside the range"),
        (6.99, 8, None),
        (7.01, 8, "rupture"),
    ],
)
def test_remarks_on_an_mw_outside_the_calibration_or_of_a_long_rupture(size, most, words):
    remarks = sized(equations({"intercept": size - WITHOUT_INTERCEPT, "max_mw": most}))["remarks"]
    assert [words in each for each in remarks] == ([True] if words else [])


def test_remarks_on_the_region_the_degrees_and_the_depth():
    assert sized(equations({}, {"kind": "web"}, {"kind": "web", "region": "x"}))["remarks"] == []
    [remark] = sized(equations({}, {"region": "Iberia"}))["remarks"]
    assert remark == "no survey calibration for this region"
    assert sized(bound=[1, 1, -1])["remarks"] == [mw.NO_DEGREE]
    great = equations({"intercept": 3.5, "max_mw": 8})
    assert sized(great, depth_km=130)["remarks"] == ["taken as 130 km deep"]

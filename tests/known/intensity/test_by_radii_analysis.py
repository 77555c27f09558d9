"""The steps from points to radii, on fields whose isolines are known in closed form."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq
from synthetic_intensity import HOME, kovesligethy, points, spiral, spy

from potres.intensity.by_radii import analysis
from potres.intensity.by_radii.field import AZIMUTHS, Field
from potres.intensity.by_radii.hypocentre import Location
from potres.intensity.by_radii.points import Points

FIELD = Field(5, -2, np.array([8.2, np.log(9), 3, 0.004, 0, 0, 5, 0, 0]))


def radius(level):
    return brentq(lambda km: kovesligethy(km) - level, 0, 999)


def table(count, **columns):
    east, north = spiral(count, 2, 400)
    east[0] = north[0] = 0
    return points(east, north, kovesligethy(np.hypot(east, north)), **columns)


@pytest.fixture
def fixed(monkeypatch):
    """The hypocentre and the field are given, so that only the steps between them run."""
    found = Location(None, np.array([8.0, 2, 9]), np.array([4.0, 3, 2]), None, 60)
    monkeypatch.setattr(analysis, "fit_field", lambda *_, **__: FIELD)
    return spy(monkeypatch, analysis, "locate", lambda *_: found)


def test_qualities_weigh_by_the_inverse_variances_of_calipe(fixed):
    found = analysis.analyse(table(5, quality=["A", "B", "C", None, "C"])[::-1], 50, 1)
    errors = np.array([0.5, 0.58, 0.71, 0.5, 0.71])
    assert found.points.weight == approx((0.5 / errors) ** 2, abs=0.008)
    assert vars(found.plane) == approx(vars(HOME))


def test_a_field_needs_eight_points(fixed):
    few = analysis.analyse(table(7), 50, 1)
    assert (few.field, few.radii, few.refusals[5]) == (None, {}, "fewer than 8 points")
    assert analysis.analyse(table(8), 50, 1).field is FIELD


def test_radii_are_those_of_the_half_degrees_below_and_a_shifted_field_widens_the_errors(
    fixed, monkeypatch
):
    judged = spy(monkeypatch, analysis, "_refusal")
    found = analysis.analyse(table(40), 50, 1)
    assert found.radii == approx({4: radius(3.5), 5: radius(4.5), 6: radius(5.5)}, rel=1e-3)
    raised = [call[4].mean() for call in judged]
    assert raised == approx([radius(3.75), radius(4.75), radius(5.75)], rel=1e-3)
    # The field's centre lies 3 km west and 4 km south of the hypocentre.
    assert found.location.sigma == approx([5, 5, 2])


def test_exact_points_give_their_radii_by_the_whole_method():
    found = analysis.analyse(table(40), 50, 1)
    assert found.radii == approx({4: radius(3.5), 5: radius(4.5), 6: radius(5.5)}, rel=0.01)


@pytest.mark.parametrize(
    ("inside", "outside", "raised", "words"),
    [
        ([4.5, 5, 6], [4, 4, 4], 0.51, None),
        ([4.5, 5, 6], [4, 4, 4], 0.49, "barely above"),
        ([4, 5, 6], [4, 4, 4], 0.8, "points reach it"),
        ([4, 5, 6], [5, 4, 4, 4], 0.8, "within it"),
        ([4, 5, 5, 6], [4.5, 4, 4], 0.8, "beyond it"),
    ],
)
def test_a_radius_needs_three_points_on_each_side_and_must_not_halve(
    inside, outside, raised, words
):
    # The isoline lies 30 km to the north, and 50 km to the west, where the points are.
    line = 30 - 20 * np.sin(AZIMUTHS) ** 3
    km = np.array([49.0] * len(inside) + [51] * len(outside))
    given = Points(5 - km, 0 * km - 2, np.array(inside + outside), km**0)
    refusal = analysis._refusal(given, FIELD, 4.5, line, raised * line)
    assert words in refusal if words else refusal is None

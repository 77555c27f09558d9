"""The field of Herak et al. (2021), eq. A1, against its closed form and numerical derivatives."""

from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq
from synthetic_intensity import kovesligethy, spiral, spy

from potres.intensity.by_radii import field
from potres.intensity.by_radii.field import AZIMUTHS, Field, equal_area_radius, fit_field
from potres.intensity.by_radii.hypocentre import Location
from potres.intensity.by_radii.points import Points

VALUES = np.array([8.2, np.log(9), 2.7, 0.004, 0.02, 0.6, np.log(120), 0.3, -0.4])
EAST, NORTH = spiral(40, 0.4, 200)


def closed_form(km, azimuth, axis=0.6):
    """Across the long axis the absorption has an excess, which fades out at 120 km."""
    alpha = 0.004 + 0.02 * (1 - np.cos(azimuth - axis) ** 2) * np.interp(km, [0, 120], [1, 0])
    return kovesligethy(km, alpha=alpha, k=2.7)


def exact(axis=0.6):
    intensity = closed_form(np.hypot(EAST, NORTH), np.arctan2(EAST, NORTH), axis)
    return Points(EAST + 3, NORTH - 8, intensity, np.linspace(1, 0.5, 40))


def location(gap_deg=60):
    return Location(None, np.array([3.0, -8, 9]), None, None, gap_deg)


def test_the_field_at_points_whose_azimuths_run_clockwise_from_north():
    found = Field(3, -8, VALUES)
    assert found.at(*found.polar(exact())) == approx(exact().intensity)
    due_east = Points(*np.array([[10.0], [-8], [5], [1]]))
    assert np.ravel(found.polar(due_east)) == approx([7, np.pi / 2])


def test_isolines_lie_at_the_roots_of_the_closed_form_every_five_degrees():
    levels = np.array([8.19, 6.5, 3.5, -4])
    lines = Field(3, -8, VALUES).isolines(levels)
    assert np.degrees(AZIMUTHS) == approx(np.arange(0, 360, 5))
    for n in (0, 7, 25, 50):
        roots = [
            brentq(lambda d, i=i, n=n: closed_form(d, AZIMUTHS[n]) - i, 0, 2e3) for i in levels
        ]
        assert lines[:, n] == approx(roots, rel=1e-3)
    # The long axis has the azimuth 0.6, or 34°.
    assert np.argmax(lines[1, :36]) == 7
    assert Field(3, -8, VALUES).isolines(np.array([9.0])).max() == 0


def test_the_circle_of_an_ellipses_area():
    radius = 30 * 12 / np.hypot(12 * np.cos(AZIMUTHS - 0.6), 30 * np.sin(AZIMUTHS - 0.6))
    assert equal_area_radius(np.array([radius, 2 * radius])) == approx([360**0.5, 1440**0.5])


def test_points_share_weight_within_rings_that_double_from_8_km():
    km, weight = np.array([0.5, 4.5, 7.9, 8.1, 15.9, 16.1]), np.array([1, 0.5, 1, 0.75, 1, 1])
    expected = weight / np.sqrt([3, 3, 3, 2, 2, 1])
    assert field._balanced(Points(km, km, km, weight), km) == approx(expected / expected.mean())


@pytest.mark.parametrize("axis_deg", [34, 75, 120, 165])
def test_the_fit_finds_the_long_axis_and_the_intensities(axis_deg):
    points = exact(np.radians(axis_deg))
    found = fit_field(points, location())
    assert np.degrees(found.values[5]) % 180 == approx(axis_deg, abs=1)
    assert found.at(*found.polar(points)) == approx(points.intensity, abs=0.08)


@pytest.fixture
def problems(monkeypatch):
    """What the fit hands to the solver. Each start comes back, with its axis as its cost."""

    def solver(residuals, start, *_, **__):
        return SimpleNamespace(x=start, cost=start[5])

    return spy(monkeypatch, field, "least_squares", solver)


@pytest.mark.parametrize(("gap_deg", "play_km"), [(60, 0), (105, 2.5), (200, 10)])
def test_the_misfit_is_that_of_a_shifted_field_with_a_pull_to_usual_values(
    problems, gap_deg, play_km
):
    points = exact()
    fit_field(points, location(gap_deg))
    residuals, _, jacobian, *_ = problems[0]
    east, north = EAST - 0.3 * play_km, NORTH + 0.4 * play_km
    misfit = closed_form(np.hypot(east, north), np.arctan2(east, north)) - points.intensity
    weight = field._balanced(points, np.hypot(EAST, NORTH))
    # As much as a misfit of 0.3 degrees: a factor e in depth, 1 in k, and so on.
    usual = [0, np.log(8), 3, 0.003, 0, 0, np.log(150), 0, 0]
    widths = [np.inf, 1, 1, 0.005 / 0.3, 0.02, np.inf, 2, 1, 1]
    expected = np.append(weight**0.5 * misfit, 0.3 * (VALUES - usual) / widths)
    assert residuals(VALUES) == approx(expected, abs=1e-9)
    steps = 1e-6 * np.eye(9)
    slopes = [(residuals(VALUES + step) - residuals(VALUES - step)) / 2e-6 for step in steps]
    assert jacobian(VALUES) == approx(np.transpose(slopes), rel=1e-3, abs=5e-4)


@pytest.mark.parametrize(("added", "i0"), [(0, 8.2), (4.5, 12)])
def test_the_fit_starts_from_two_axes_at_right_angles_within_physical_limits(problems, added, i0):
    points = exact()
    fit_field(
        Points(points.east, points.north, points.intensity + added, points.weight), location()
    )
    one, other = (problem[1] for problem in problems)
    usual = [i0, np.log(8), 3, 0.003, 0.005, 0.4, np.log(150), 0, 0]
    assert one == approx(usual, rel=1e-3)
    assert other - one == approx(np.pi / 2 * np.eye(9)[5])
    limits = np.transpose(problems[0][3])
    limits[[1, 6]] = np.exp(limits[[1, 6]])
    # I0, depth, k, the two absorptions, the axis, the reach of the anisotropy, and the two shifts.
    expected = [(1, 13), (1, 40), (2, 4), (0, 0.03), (0, 0.1), (-np.inf, np.inf), (20, 1000)]
    assert limits == approx(np.array([*expected, (-3, 3), (-3, 3)]))


def test_a_second_fit_starts_from_the_first_at_the_new_centre(problems):
    found = fit_field(exact(), location(200), start=Field(50, 60, VALUES))
    assert (found.east, found.north, *found.values) == approx((3, -8, *VALUES[:7], 0, 0))


def test_each_point_loses_the_weighted_mean_residual_within_20_km_by_brute_force():
    points, residual = exact(), np.random.default_rng(1).normal(0, 0.5, 40)
    given = Points(points.east, points.north, points.intensity + residual, points.weight)
    soil = [
        np.average(residual, weights=points.weight * (np.hypot(EAST - east, NORTH - north) <= 20))
        for east, north in zip(EAST, NORTH, strict=True)
    ]
    reduced = field.reduce_to_average_soil(given, Field(3, -8, VALUES))
    assert reduced.intensity == approx(given.intensity - soil)

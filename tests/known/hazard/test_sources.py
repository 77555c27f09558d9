from itertools import pairwise

import numpy as np
import pytest
import shapely
from plain_hazard import (
    RADIUS_KM,
    Box,
    azimuth,
    box_km2,
    degrees,
    km_between,
    moved,
    rate_above,
    vectors,
)
from scipy.stats import truncexpon

from potres.hazard.faults.plane import Plane
from potres.hazard.sources import (
    Source,
    along_great_circles,
    cut_gutenberg_richter,
    ground_edges,
    gutenberg_richter,
    outline_edges,
    point_edges,
    valid_outline,
    weighted,
)


def test_a_source_has_a_weighted_mean_depth_and_is_strike_slip_unless_told():
    source = Source(*[np.ones(1)] * 4, np.array([4.0, 19]), np.array([0.3, 0.7]))
    assert source.mean_depth_km == pytest.approx(14.5)
    assert source.rakes == ((0, 1),)


def test_the_cap_of_a_square_reaches_from_its_middle_to_its_corners():
    centre, chord = Box((45.2, 45.4, 16.1, 16.3)).source.cap
    assert degrees(centre) == pytest.approx([16.2, 45.3], abs=1e-4)
    assert chord * RADIUS_KM == pytest.approx(km_between(45.3, 16.2, 45.2, 16.1), abs=0.01)


@pytest.mark.parametrize(
    ("given", "weights", "values", "shares"),
    [
        ([7, 0, 12], None, [7, 0, 12], [1 / 3] * 3),
        (7, None, [7], [1]),
        ([7, -9, 12], [0.33, 0, 0.66], [7, 12], [1 / 3, 2 / 3]),
    ],
)
def test_weights_are_even_unless_given_and_are_scaled_to_one(given, weights, values, shares):
    np.testing.assert_allclose(weighted(given, weights, "depth"), [values, shares])


@pytest.mark.parametrize(
    ("values", "weights", "message"),
    [
        ([7, 9], [1], "needs a weight"),
        ([7, 9], [1.2, -0.2], "needs a weight"),
        ([7, 9], [0.5, 0.512], "add up to 1"),
        ([7, 9], [0.5, 0.488], "add up to 1"),
        ([7, -0.5], [0.5, 0.5], "blank or negative"),
        ([7, np.nan], [0.5, 0.5], "blank or negative"),
    ],
)
def test_wrong_weights_and_values_are_refused(values, weights, message):
    with pytest.raises(ValueError, match=message):
        weighted(values, weights, "depth")


def test_the_bins_are_those_of_scipys_truncated_exponential():
    """One maximum ends within a bin, one on an edge, one at the minimum and one below it."""
    sizes, rates = gutenberg_richter(0.37, 0.83, 4.3, [4.72, 4.9, 4.3, 4], [0.2, 0.5, 0.2, 0.1])
    edges, beta = np.linspace(4.3, 4.9, 13), 0.83 * np.log(10)
    expected = sum(
        0.37 * weight * np.diff(truncexpon.cdf(edges, beta * (high - 4.3), 4.3, 1 / beta))
        for high, weight in ((4.72, 0.2), (4.9, 0.5))
    )
    assert sizes.tolist() == [(4325 + 50 * number) / 1000 for number in range(12)]
    np.testing.assert_allclose(rates, expected, rtol=1e-10)


def test_the_last_bin_holds_the_maximum_and_a_law_without_range_has_none():
    sizes, rates = gutenberg_richter(0.37, 0.83, 4.3, [4.72], step=0.2)
    assert (sizes.tolist(), rates.sum()) == ([4.4, 4.6, 4.8], pytest.approx(0.37))
    assert [len(each) for each in gutenberg_richter(0.37, 0.83, 4.3, [3.9])] == [0, 0]


def test_a_law_may_lie_on_the_limits():
    assert gutenberg_richter(2, 5, 0, [10], step=1)[1].sum() == pytest.approx(2)
    assert gutenberg_richter(0, 0.1, 4, [5], step=1)[1].tolist() == [0]


@pytest.mark.parametrize(
    "wrong",
    [{"b": 0}, {"b": 5.1}, {"rate": -0.1}, {"rate": np.inf}, {"low": -0.1}, {"maxima": [10.1]}],
)
def test_a_law_beyond_the_limits_is_refused(wrong):
    with pytest.raises(ValueError, match="b must lie between 0 and 5"):
        gutenberg_richter(**{"rate": 0.3, "b": 0.9, "low": 4, "maxima": [6]} | wrong)


@pytest.mark.parametrize("low", [3.6, 4.2, 5.1])
def test_a_law_that_is_cut_or_extended_stays_on_its_line(low):
    sizes, rates = cut_gutenberg_richter(0.37, 0.83, 4.2, low, [5.5, 6.3], [0.3, 0.7])
    above = [rate_above(sizes - 0.025, 0.37, 0.83, 4.2, high) for high in (5.5, 6.3)]
    assert sizes[0] == pytest.approx(low + 0.025)
    np.testing.assert_allclose(rates[::-1].cumsum()[::-1], 0.3 * above[0] + 0.7 * above[1])


@pytest.mark.parametrize("high", [4.0, 4.2])
def test_a_maximum_that_is_not_above_the_start_takes_the_rate_of_the_open_line(high):
    rates = cut_gutenberg_richter(0.37, 0.83, 4.2, 3.6, [high])[1]
    assert rates.sum() == pytest.approx(0.37 * 10 ** (0.83 * 0.6))


def test_a_flat_law_is_refused_by_its_b():
    with pytest.raises(ValueError, match="b must lie"):
        cut_gutenberg_richter(0.37, 0.0, 4.2, 4.5, [6.0])


def test_nrmls_edges_follow_great_circles_in_steps_of_a_quarter_degree():
    corners = [(50, 10), (50.4, 13.1), (51.2, 11), (50, 10)]
    expected = []
    for start, end in pairwise(corners):
        km, heading = km_between(*start, *end), azimuth(*start, *end)
        steps = int(np.ceil(km / 111.195 / 0.25))
        expected += [moved(start, km * step / steps, heading) for step in range(steps)]
    found = along_great_circles(np.fliplr(corners[:3]))
    np.testing.assert_allclose(np.fliplr(found), expected, atol=1e-4)


def test_an_outline_across_180_degrees_runs_on():
    ring = [(179.3, -17), (-179.6, -17), (-179.6, -16), (179.3, -16)]
    assert valid_outline(shapely.Polygon(ring)).bounds == pytest.approx((179.3, -17, 180.4, -16))


def test_corners_must_be_degrees():
    assert valid_outline(shapely.box(359, 89, 360, 90)).area == 1
    for outline in (shapely.box(359, 45, 360.5, 46), shapely.box(15, -90.5, 16, -89)):
        with pytest.raises(ValueError, match="in degrees"):
            valid_outline(outline)
    with pytest.raises(ValueError, match="in degrees"):
        valid_outline(shapely.Polygon())


def with_loop(side):
    """A square of area 9, whose outline crosses itself about a small square at one corner."""
    return shapely.Polygon(
        [(0, 0), (3, 0), (3, 3 + side), (3 + side, 3 + side), (3 + side, 3), (0, 3)]
    )


def test_a_flaw_is_mended_if_that_changes_the_area_by_under_a_hundredth():
    # The loop counts against the area before, and for it after.
    assert valid_outline(with_loop(0.2)).area == pytest.approx(9.04)
    with pytest.raises(ValueError, match="Self-intersection"):
        valid_outline(with_loop(0.22))


def test_one_shell_within_another_is_refused_however_small():
    with pytest.raises(ValueError, match="Nested"):
        valid_outline(shapely.MultiPolygon([shapely.box(0, 0, 3, 3), shapely.box(1, 1, 1.1, 1.1)]))


def test_an_outlines_edges_are_short_and_joined_and_its_density_is_one_over_its_area():
    outer, hole = (45.1, 45.8, 15.9, 16.7), (45.3, 45.4, 16.1, 16.3)
    edges, density = outline_edges(Box(outer).outline.difference(Box(hole).outline))
    # Sides of 0.7° and 0.8° take three and four steps of at most 0.25°.
    assert len(edges) == len(density) == 2 * (3 + 4) + 4
    np.testing.assert_allclose(edges[1:14, 0], edges[:13, 1])
    assert density == pytest.approx(1 / (box_km2(*outer) - box_km2(*hole)), rel=1e-9)


def test_the_area_of_a_slanted_outline_is_that_on_an_equal_area_map():
    triangle = shapely.Polygon([(15.7, 44.9), (16.9, 45.1), (16.2, 45.9)])
    longitude, latitude = np.radians(shapely.segmentize(triangle, 0.01).exterior.xy)
    area = RADIUS_KM**2 * shapely.Polygon(np.c_[longitude, np.sin(latitude)]).area
    assert outline_edges(triangle)[1] == pytest.approx(1 / area, rel=2e-4)


def test_a_point_is_a_square_of_half_a_km_that_holds_its_rate():
    points = np.array([[16.2, 45.3], [-21.9, 64.1]])
    edges, density = point_edges(points, np.array([0.3, 0.07]))
    assert density == pytest.approx([1.2] * 4 + [0.28] * 4)
    for point, own in zip(points, edges.reshape(2, 4, 2, 3), strict=True):
        ends = (*point[::-1], *degrees(own[:, 0]).T[::-1])
        assert np.degrees(azimuth(*ends)) == pytest.approx([-135, 135, 45, -45], abs=0.01)
        assert km_between(*ends) == pytest.approx(0.25 * np.sqrt(2), rel=1e-4)
        np.testing.assert_array_equal(own[:, 1], own[[1, 2, 3, 0], 0])


def test_the_ground_above_a_fault_has_edges_and_no_earthquakes():
    plane = Plane((), 0)
    vars(plane)["outline"] = shapely.LineString([(16, 45), (16.4, 45.2)])
    edges, density = ground_edges(plane)
    ends = vectors((45, 16), (45.1, 16.2), (45.2, 16.4))
    np.testing.assert_allclose(edges, [ends[[0, 1]], ends[[1, 2]]])
    assert density.tolist() == [0, 0]

"""Distances and the local plane, against spherical trigonometry."""

from math import acos, atan2, cos, degrees, pi, radians, sin

import numpy as np
import pytest

from potres.errors import PotresError
from potres.geodesy import (
    Plane,
    azimuthal_gap_deg,
    check_position,
    chord,
    distance_km,
    grid_nodes,
    unit_vectors,
    unwrapped,
)

DEGREE_KM = 111.195
PAIRS = [(45.8, 16.0, 38.7, -9.1), (-17.5, 178.4, -21.1, -175.2), (71.0, 25.0, -33.9, 151.2)]


def angle_and_azimuth(*points):
    lat1, lon1, lat2, lon2 = map(radians, points)
    angle = acos(sin(lat1) * sin(lat2) + cos(lat1) * cos(lat2) * cos(lon2 - lon1))
    north = cos(lat1) * sin(lat2) - sin(lat1) * cos(lat2) * cos(lon2 - lon1)
    return angle, atan2(sin(lon2 - lon1) * cos(lat2), north)


@pytest.mark.parametrize("points", PAIRS)
def test_distances_and_chords_agree_with_the_law_of_cosines(points):
    angle, _ = angle_and_azimuth(*points)
    km = DEGREE_KM * degrees(angle)
    assert distance_km(*points) == pytest.approx(km, rel=1e-10)
    assert chord(km) == pytest.approx((2 - 2 * cos(angle)) ** 0.5, rel=1e-10)


def test_nothing_is_farther_than_the_antipode():
    assert distance_km(45.8, 16, -45.8, -164) == pytest.approx(180 * DEGREE_KM)
    assert chord(30_000) == pytest.approx(2)


def test_unit_vectors_lie_along_the_last_axis():
    vectors = unit_vectors([[30, 90]], 60)
    np.testing.assert_allclose(vectors, [[[3**0.5 / 4, 3 / 4, 1 / 2], [0, 0, 1]]], atol=1e-15)


@pytest.mark.parametrize("points", PAIRS)
def test_the_plane_keeps_distance_and_azimuth_from_its_centre(points):
    angle, azimuth = angle_and_azimuth(*points)
    km = DEGREE_KM * degrees(angle) * np.array([sin(azimuth), cos(azimuth)])
    plane, grid = Plane(*points[:2]), np.ones((2, 4))
    east, north = plane.project(points[2] * grid, points[3])
    np.testing.assert_allclose([east, north], [km[0] * grid, km[1] * grid], rtol=1e-9)
    back = plane.unproject(km[0] * grid, km[1])
    np.testing.assert_allclose(back, [points[2] * grid, points[3] * grid], rtol=1e-9)


@pytest.mark.parametrize(
    ("azimuths", "gap"), [([10, 95, 300, 170], 130), ([200, 100, 140], 260), ([40], 360)]
)
def test_the_widest_gap_between_azimuths(azimuths, gap):
    angles = np.radians(azimuths)
    assert azimuthal_gap_deg(7 * np.sin(angles), 7 * np.cos(angles)) == pytest.approx(gap)


@pytest.mark.parametrize(
    ("given", "expected"),
    [([179, -178], [179, 182]), ([-3, 4], [-3, 4]), ([-20.1, -10.3], [-20.1, -10.3]),
     ([90.2, -90.2], [90.2, 269.8]), ([], [])],
)  # fmt: skip
def test_longitudes_run_past_180_only_if_that_brings_them_closer(given, expected):
    assert unwrapped(given).tolist() == pytest.approx(expected)


def test_a_position_lies_within_90_and_360_degrees():
    check_position([90, -90], [360, -360])
    for position in ((-90.1, 0), (0, -360.1)):
        with pytest.raises(PotresError, match="latitude within 90"):
            check_position(*position)


def test_the_cells_of_a_grid_are_square_at_its_middle_latitude():
    nodes = grid_nodes((43.123456, 47.5, 13.7, 18.9), 130)
    step = 130 / DEGREE_KM
    across = step / cos(radians(45.311728))
    latitude, longitude = np.repeat(43.123456 + step * np.arange(4), 4), np.tile(np.arange(4), 4)
    assert nodes.latitude.tolist() == latitude.round(5).tolist()
    assert nodes.longitude.tolist() == (13.7 + across * longitude).round(5).tolist()
    # A cell's area on the sphere, which the node's own latitude gives to a part in 10,000.
    band = np.sin(np.radians(latitude + step / 2)) - np.sin(np.radians(latitude - step / 2))
    area = (DEGREE_KM * 180 / pi) ** 2 * radians(across) * band
    np.testing.assert_allclose(nodes.area_km2, area, rtol=1e-4)


@pytest.mark.parametrize(
    ("west", "east", "expected"),
    [(179, -179, [179, 179.5, 180, -179.5, -179]), (180, -179, [180, -179.5, -179]),
     (359, 360, [-1, -0.5, 0]), (-180, -179.5, [-180, -179.5]), (-1, -0.5, [-1, -0.5]),
     (0.5, 0.5, [0.5])],
)  # fmt: skip
def test_a_grid_holds_its_edges_and_may_cross_the_date_line(west, east, expected):
    nodes = grid_nodes((-0.5, 0.5, west, east), DEGREE_KM / 2)
    assert nodes.longitude.tolist() == expected * 3
    assert nodes.latitude.tolist() == np.repeat([-0.5, 0, 0.5], len(expected)).tolist()


def test_a_grid_may_be_one_row_reach_89_degrees_or_go_nearly_round():
    assert grid_nodes((45, 45, 16, 16), 0.5).latitude.tolist() == [45]
    assert grid_nodes((-89, 89, 0, 0), 178 * DEGREE_KM).latitude.tolist() == [-89, 89]
    assert grid_nodes((0, 0, 0.5, -0.5), 359 * DEGREE_KM).longitude.tolist() == [0.5, -0.5]


@pytest.mark.parametrize(
    "box",
    [(1, 2, 3), (1, 2, 3, 4, 5), (2, 1, 3, 4), (1, 2, 4, 3), (-89.5, 2, 3, 4), (1, 89.5, 3, 4),
     (1, 2, -180.5, 4), (1, 2, 3, 360.5), (1, 2, 180.5, -170), (1, 2, 0, -170), (1, 2, 10, 0)],
)  # fmt: skip
def test_a_box_that_is_out_of_order_or_range_is_refused(box):
    with pytest.raises(PotresError, match="SOUTH,NORTH,WEST,EAST"):
        grid_nodes(box, 500)


def test_a_grid_needs_a_spacing_and_at_most_five_million_nodes(monkeypatch):
    with pytest.raises(PotresError, match="above 0 km"):
        grid_nodes((1, 2, 3, 4), 0)
    # Laying out so many nodes is slow, and only the verdict matters here.
    monkeypatch.setattr(np, "meshgrid", lambda east, north: (east[:1], north[:1]))
    # At 60° a step of 0.01° north is 0.02° east: 2,000 rows of 2,499.5 or 2,500.5 nodes.
    rows, spacing_km = (50.005, 69.995), DEGREE_KM / 100
    assert len(grid_nodes((*rows, 10, 59.97), spacing_km).latitude) == 1
    with pytest.raises(PotresError, match="over 5 million"):
        grid_nodes((*rows, 10, 59.99), spacing_km)

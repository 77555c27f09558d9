"""Distances to a grid, against Shapely's within the grid's plane and Pythagoras across it."""

import numpy as np
import pytest
import shapely
from scipy.spatial.transform import Rotation

from potres.hazard.faults.distances import to_cells, to_nearest_node, to_nodes

TURN = Rotation.from_rotvec([0.4, -0.9, 0.6])
CHANCE = np.random.default_rng(1)
ROWS, COLUMNS = np.mgrid[:3, :4]
SKEWED = np.stack([0.7 * COLUMNS + 0.2 * ROWS, 0.5 * ROWS], -1) + CHANCE.uniform(0, 0.15, (3, 4, 2))
# The ground above a vertical fault.
ON_A_LINE = np.stack([0.7 * COLUMNS, 0.0 * ROWS], -1)
SITES = [1.2, 0.5, 0] + CHANCE.normal(size=(60, 3)) * np.geomspace(0.3, 4, 60)[:, None]


def turned(points):
    """The same distances, with no axis left out."""
    moved = TURN.apply(points.reshape(-1, 3)) + np.array([30, -12, 7])
    return np.ascontiguousarray(moved.reshape(points.shape))


@pytest.mark.parametrize("flat", [SKEWED, ON_A_LINE], ids=["skewed", "line"])
def test_a_near_cell_counts_by_its_nearest_point_and_a_far_one_by_its_nearest_corner(flat):
    """Near is within four diagonals."""
    grid, out = np.dstack([flat, 0 * ROWS]), np.empty((3, 4))
    corners = np.stack([flat[:-1, :-1], flat[:-1, 1:], flat[1:, 1:], flat[1:, :-1]], axis=2)
    cells = shapely.convex_hull(shapely.multipoints(corners))
    diagonals = np.linalg.norm(corners[:, :, 2] - corners[:, :, 0], axis=-1)
    for site in SITES:
        to_nodes(turned(grid), turned(site), out)
        np.testing.assert_allclose(out, np.linalg.norm(grid - site, axis=-1))
        to_cells(turned(grid), turned(site), out)
        exact = np.hypot(shapely.distance(cells, shapely.Point(site[:2])), site[2])
        corner = np.hypot(np.linalg.norm(corners - site[:2], axis=-1).min(axis=-1), site[2])
        np.testing.assert_allclose(out[:-1, :-1], np.where(corner < 4 * diagonals, exact, corner))


def test_a_twisted_cell_counts_as_the_plane_midway_between_its_diagonals():
    grid = turned(np.array([[(0, 0, 0.1), (0.8, 0, -0.1)], [(0, 0.6, -0.1), (0.8, 0.6, 0.1)]]))
    site, out = turned(np.array([0.3, 0.4, 0.5])), np.empty((2, 2))
    to_nodes(grid, site, out)
    to_cells(grid, site, out)
    assert out[0, 0] == pytest.approx(0.5)


def test_the_nearest_node_is_sought_only_within_reach_of_the_sphere_around_the_grid():
    # 8 by 6 km about the origin, so the sphere has a radius of 5 km.
    grid = np.dstack([*np.mgrid[-4:5:2, -3:4], np.zeros((5, 7))])
    sites = 3 * SITES
    nearest = np.linalg.norm(grid.reshape(-1, 3) - sites[:, None], axis=-1).min(axis=1)
    expected = np.where(np.linalg.norm(sites, axis=1) <= 5 + 2.5, nearest, np.inf)
    assert 10 < np.isinf(expected).sum() < 50
    np.testing.assert_allclose(to_nearest_node(turned(grid), turned(sites), 2.5), expected)

"""A fault's surface, against plane geometry."""

import numpy as np
import pytest
import shapely
from synthetic_faults import HERE, local, nodes

from potres.geodesy import EARTH_RADIUS_KM
from potres.hazard.faults import mesh


def flat(points):
    """Nodes on a flat Earth, for the functions that know no sphere."""
    return np.insert(np.array(points, float), 2, 0, axis=-1)


def test_a_node_is_the_ground_above_it_and_its_depth():
    found = mesh.nodes_at(np.array([30.0]), np.array([60.0]), 17)
    direction = np.array([[3**0.5 / 4, 1 / 4, 3**0.5 / 2]])
    np.testing.assert_allclose(found, [[*EARTH_RADIUS_KM * direction[0], 17]])
    np.testing.assert_allclose(mesh.directions(found), direction)
    np.testing.assert_allclose(mesh.in_space(found), (EARTH_RADIUS_KM - 17) * direction)


@pytest.mark.parametrize("side", [1, -1])
def test_longitudes_run_on_from_the_first_across_180_degrees(side):
    found = mesh.nodes_at(side * np.array([179, -178.5, -177]), np.array([-41, -42, -43.5]), 5)
    expected = [[side * 179, -41], [side * 181.5, -42], [side * 183, -43.5]]
    np.testing.assert_allclose(mesh.degrees(found), expected)


def test_a_trace_is_moved_to_the_right_of_the_line_between_its_ends():
    points = np.array([(-9, -20), (-11, -6), (0, 0), (14, 5), (21, 20)])
    trace = np.column_stack(HERE.unproject(*points.T))[:, ::-1]
    # The ends are 30 km east and 40 km north of each other, and the dip has a tangent of 2.
    edges = mesh.dipping_edges(trace, np.degrees(np.arctan(2)), (3, 10))
    for edge, depth in zip(edges, (3, 10), strict=True):
        expected = np.column_stack([points + depth / 2 * np.array([0.8, -0.6]), [depth] * 5])
        np.testing.assert_allclose(local(edge), expected, atol=1e-8)


def test_edges_are_cut_into_equal_lengths_and_joined_by_straight_lines():
    top = flat([(0, 0, 1), (3, 4, 1), (3, 11, 1)])
    found = mesh.mesh_between([top, flat([(6, 0, 9), (6, 15, 9)])], 4, 3)
    upper = flat([(0, 0, 1), (2.4, 3.2, 1), (3, 7, 1), (3, 11, 1)])
    lower = flat([(6, north, 9) for north in (0, 5, 10, 15)])
    np.testing.assert_allclose(found, np.linspace(upper, lower, 5))


def test_with_an_edge_between_the_lines_of_dip_are_cut_into_equal_lengths():
    edges = [flat([(east, 0, z), (east, 8, z)]) for east, z in [(0, 1), (4, 4), (4, 14)]]
    expected = [[(east, y, z) for y in (0, 4, 8)] for east, z in [(0, 1), (4, 4), (4, 9), (4, 14)]]
    np.testing.assert_allclose(mesh.mesh_between(edges, 3, 2), flat(expected))
    assert mesh.size_km(edges) == pytest.approx((15, 8))


def test_a_resized_mesh_is_linear_between_the_old_nodes():
    given = np.random.default_rng(1).normal(size=(4, 5, 4))
    rows = np.apply_along_axis(lambda v: np.interp(np.linspace(0, 3, 8), range(4), v), 0, given)
    both = np.apply_along_axis(lambda v: np.interp(np.linspace(0, 4, 4), range(5), v), 1, rows)
    np.testing.assert_allclose(mesh.resized(given, 7, 3), both)


def test_the_size_of_a_trapezium_has_its_mean_width_and_its_mean_length():
    edges = [flat([(0, 0, 2), (0, 12, 2)]), flat([(0, 0, 6), (0, 12, 11)])]
    assert mesh.size_km(edges) == pytest.approx((6.5, 12.5))
    # The width is sampled at every sixteenth of the length.
    notched = flat([(0, 0, 6), (0, 6, 14), (0, 12, 6)])
    depths = np.interp(np.arange(17), (0, 8, 16), (4, 12, 4))
    assert mesh.size_km([edges[0], notched]) == pytest.approx((depths.mean(), 16))


def test_the_areas_of_uneven_cells_are_shapelys():
    plan = 3 * np.dstack(np.mgrid[:4, :5]) + np.random.default_rng(1).uniform(0, 1, (4, 5, 2))
    corners = np.stack([plan[:-1, :-1], plan[:-1, 1:], plan[1:, 1:], plan[1:, :-1]], axis=2)
    # At a depth, the Earth is that much smaller.
    expected = shapely.area(shapely.polygons(corners)) * (1 - 60 / EARTH_RADIUS_KM) ** 2
    found = mesh.cell_areas_km2(nodes(np.dstack([plan, np.full((4, 5), 60)])))
    np.testing.assert_allclose(found, expected, rtol=1e-5)

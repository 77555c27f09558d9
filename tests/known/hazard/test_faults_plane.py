"""A fault of 41 by 15 km, against plane geometry."""

import numpy as np
import pytest
import shapely
from synthetic_faults import HERE, dipping, local, mw_of, nodes

from potres.geodesy import EARTH_RADIUS_KM
from potres.hazard.faults.mesh import degrees
from potres.hazard.faults.plane import Plane, floating


def in_km(outline):
    return shapely.transform(outline, lambda at: np.column_stack(HERE.project(*at.T[::-1])))


def even_grid(down, along):
    return np.array(
        [[(9 * share, 41 * north, 2 + 12 * share) for north in along] for share in down]
    )


def test_a_cell_is_a_tenth_of_the_cube_root_of_the_area_and_doubles_with_each_level():
    plane = dipping()
    assert plane.size_km == pytest.approx((15, 41), rel=1e-5)
    assert plane.cell_km == pytest.approx(0.8504, abs=1e-4)
    assert [plane.cells(level) for level in (-1, 0, 1, 3)] == [(36, 97), (18, 49), (9, 25), (3, 7)]
    expected = even_grid(np.linspace(0, 1, 19), np.linspace(0, 1, 50))
    np.testing.assert_allclose(local(plane.nodes), expected, atol=1e-3)


def test_the_points_are_the_middles_of_cells_four_times_as_wide():
    middles = even_grid((np.arange(5) + 0.5) / 5, (np.arange(13) + 0.5) / 13).reshape(-1, 3)
    np.testing.assert_allclose(EARTH_RADIUS_KM * dipping().points, nodes(middles)[:, :3], atol=1e-3)


def test_the_middle_depth_is_the_mean_over_the_surface():
    assert [dipping(is_even).middle_depth_km for is_even in (True, False)] == pytest.approx([8, 8])
    # Flat for 30 km at a depth of 5 km, and then 10 km straight down.
    bent = nodes([[(east, 0, z), (east, 41, z)] for east, z in [(0, 5), (30, 5), (30, 15)]])
    assert Plane(tuple(bent), 90).middle_depth_km == pytest.approx(6.25, abs=0.05)


def test_the_outline_runs_once_round_the_nodes_at_the_edge():
    plane = Plane(tuple(nodes([[(0, 0, 2), (0, 3, 2)], [(0.4, 0, 4), (0.6, 3, 4)]])), 90)
    grid = degrees(plane.nodes)
    is_edge = np.pad(np.zeros(np.array(grid.shape[:2]) - 2, bool), 1, constant_values=True)
    ring = shapely.get_coordinates(plane.outline)[:-1]
    assert sorted(ring.tolist()) == sorted(grid[is_edge].tolist())
    assert in_km(plane.outline).area == pytest.approx(1.5, rel=1e-5)


def test_the_outline_of_a_vertical_fault_is_its_trace():
    outline = Plane(tuple(nodes([[(0, 0, z), (3, 4, z)] for z in (1, 3)])), 0).outline
    assert outline.geom_type == "LineString"
    assert in_km(outline).bounds == pytest.approx((0, 0, 3, 4), abs=1e-6)


def test_a_trace_that_turns_back_has_the_union_of_its_parts_as_its_outline():
    trace = np.array([(0, 0, 0), (0, 20, 0), (3, 10, 0), (3, 40, 0)])
    lower = trace + np.array([2, 0, 8])
    parts = [
        shapely.Polygon(np.vstack([trace[n : n + 2], lower[n : n + 2][::-1]])[:, :2])
        for n in range(3)
    ]
    outline = in_km(Plane((nodes(trace), nodes(lower)), 90).outline)
    assert outline.symmetric_difference(shapely.union_all(parts)).area < 0.03 * outline.area


@pytest.mark.parametrize("is_on_ground", [False, True])
def test_a_grid_lies_at_the_faults_depth_or_on_the_ground(is_on_ground):
    grid = floating(dipping(), [6]).grid(3, is_on_ground)
    depths = EARTH_RADIUS_KM - np.linalg.norm(grid, axis=-1)
    expected = np.outer([0] * 4 if is_on_ground else [2, 6, 10, 14], np.ones(8))
    np.testing.assert_allclose(depths, expected, atol=1e-9)


@pytest.mark.parametrize("is_even", [True, False])
def test_ruptures_have_the_size_of_their_magnitude_and_their_depths(is_even):
    # 5 by 10 km, so that the middles lie between 4 and 12 km. The other fills the fault.
    found = floating(dipping(is_even), mw_of([50, 900]))
    assert found.magnitude_index.tolist() == [0, 0, 0, 1]
    assert found.depth_km == pytest.approx([4.5, 7.5, 11, 8], abs=1e-5 if is_even else 0.25)
    windows = found.windows(0, "nodes")
    is_small = windows.spans[:, 4] < 3
    sizes = windows.shares[is_small] @ np.diff(windows.spans[is_small])[:, [0, 2]]
    assert sizes * [15 / 18, 41 / 49] == pytest.approx([5, 10], rel=0.005)


def test_without_a_relation_the_fault_breaks_whole_and_ruptures_are_square_by_default():
    assert floating(dipping(relation=None), [4]).windows(3, "nodes").spans.tolist() == [
        [0, 3, 0, 7, 0]
    ]
    square = floating(Plane(dipping().edges, 90, "PeerMSR", is_even=True), mw_of([100]))
    assert square.depth_km == pytest.approx([8], abs=1e-4)
    assert square._ruptures().bounds[0] @ [-15, 15, 0, 0] == pytest.approx(10, rel=1e-4)

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
import shapely
from plain_hazard import Box, box_km2, grid, rate_above, vectors
from scipy.stats import poisson

from potres.hazard.cells import cell_sources, cells_of
from potres.hazard.counts import count_range, rates_within
from potres.hazard.source_model import SourceModel
from potres.hazard.zones import Zone

BOX = Box((45, 45.6, 16, 16.8), (5.1, 5.3, 5.5), (0.07, 0.03, 0.01))
# It holds a quarter of the box.
AREA = shapely.box(16.6, 44, 18, 47)


def model(source, outline=BOX.outline, **more):
    return SourceModel([Zone("synthetic", [source], np.array([outline]))], **more)


def test_an_area_counts_by_its_share_and_a_bin_by_the_part_above_the_magnitude():
    found = rates_within(model(BOX.source), AREA, [4, 5.2, 5.35, 5.7])
    np.testing.assert_allclose(found, [np.array([0.11, 0.04, 0.03 / 4 + 0.01, 0]) / 4])
    assert not rates_within(model(BOX.source), shapely.box(20, 44, 21, 47), [4]).any()


@pytest.mark.parametrize(("sizes", "share"), [((5.1,), 0.3), ((5.1, 5.3), 0.45)])
def test_a_lone_bin_is_0_05_wide_and_two_are_as_wide_as_they_are_apart(sizes, share):
    source = replace(BOX, magnitudes=sizes, rates=(0.08, 0)[: len(sizes)]).source
    assert rates_within(model(source), AREA, [5.11]).item() == pytest.approx(0.02 * share)


def test_each_branch_has_its_own_count():
    source = replace(BOX.source, branch_rates=np.array([[0.4, 0, 0], [0.08, 0.04, 0]]))
    found = rates_within(model(source, weights=np.array([0.3, 0.7])), AREA, [5])
    np.testing.assert_allclose(found, [[0.1], [0.03]])


def test_a_fault_counts_by_the_share_of_its_plane():
    plane = SimpleNamespace(points=vectors((45.1, 16.1), (45.2, 16.5), (45.3, 16.7)))
    found = rates_within(model(replace(BOX.source, plane=plane)), AREA, [4])
    assert found.item() == pytest.approx(0.11 / 3)


def test_cells_count_by_the_part_of_each_within_the_polygon():
    nodes = grid([61.1, 61.3, 61.5, 61.3], [16.2, 16.2, 16.2, 17], rate_per_10000km2=[3, 5, 7, 11])
    [source] = cell_sources(cells_of(nodes, 9), 4.5)
    found = rates_within(model(source), shapely.box(16.15, 61.15, 16.5, 61.3), [5])
    events = (3 * box_km2(61, 61.2, 0, 0.2) / 4 + 5 * box_km2(61.2, 61.4, 0, 0.2) / 2) / 1e4
    assert found.item() == pytest.approx(rate_above(5, events, 0.9, 4.2, 6.8), rel=2e-5)


@pytest.mark.parametrize("mean", [0.004, 0.7, 4.3, 260.0])
def test_the_range_of_a_count_is_scipys(mean):
    assert count_range(np.array([mean]), np.ones(1)) == poisson.interval(0.95, mean)
    assert count_range(np.array([mean]), np.ones(1), 0.99999) == poisson.interval(0.99999, mean)


def test_the_range_of_two_means_far_apart_has_an_end_in_each():
    expected = poisson.ppf(0.025 / 0.3, 9), poisson.ppf(1 - 0.025 / 0.7, 150)
    assert count_range(np.array([9.0, 150]), np.array([0.3, 0.7])) == expected

import numpy as np
import pytest
from plain_hazard import degrees, grid, rate_above

from potres.hazard.cells import cell_corners, cell_sources, cells_of

KM = 111.195


def test_the_cells_of_a_grid_tile_it_anticlockwise():
    latitude, longitude = cell_corners(grid([45.3, 45.5, 61.1], [16.2, 16.2, -7.5]))
    np.testing.assert_allclose(latitude[2], [61, 61, 61.2, 61.2])
    np.testing.assert_allclose(longitude[2], [-7.65, -7.35, -7.35, -7.65], atol=1e-6)


@pytest.mark.parametrize(
    ("rows_km", "height_km"), [(0, 12), (22.7, 22.7), (22.9, 12), (4.1, 4.1), (3.9, 12)]
)
def test_a_cell_is_square_unless_the_rows_are_a_third_to_1_9_of_its_side_apart(rows_km, height_km):
    nodes = grid([60, 60 + rows_km / KM], [16, 17], cell_area_km2=144)
    latitude, longitude = cell_corners(nodes)
    assert np.ptp(latitude[0]) * KM == pytest.approx(height_km)
    assert np.ptp(longitude[0]) * KM / 2 == pytest.approx(144 / height_km)


def test_a_deep_layer_takes_its_part_of_the_rate_at_a_depth_in_steps_of_a_tenth():
    nodes = grid(
        [45.3, 45.5, 45.7, 45.9, 46.1],
        [16.2] * 5,
        deep_rate_per_10000km2=[np.nan, 0.2, 0.9, 0, 0.1],
        deep_depth_km=[np.nan, 127.5, 63, np.nan, 0],
        shallow_max_magnitude=[np.nan, 6.1, np.nan, np.nan, np.nan],
        deep_max_magnitude=[np.nan, 7.7, np.nan, np.nan, np.nan],
    )
    cells = cells_of(nodes, 9)
    assert cells["rate_per_10000km2"].tolist() == pytest.approx(
        [0.7, 0.5, 0, 0.7, 0.6, 0.2, 0.7, 0.1]
    )
    # 100 km times 1.1 to the powers 3, -5 and -48. A depth counts as 1 km at least.
    assert cells["depth_km"].tolist() == [9] * 5 + [133.1, 62.1, 1.0]
    assert cells["max_magnitude"].tolist() == [6.8, 6.1, 6.8, 6.8, 6.8, 7.7, 6.8, 6.8]
    assert cells["region"].fillna("").tolist() == [""] * 5 + ["Subduction Inslab"] * 3
    sides = cells.loc[5, ["south", "north", "west", "east"]].tolist()
    assert sides == pytest.approx([45.4, 45.6, 16.05, 16.35])


def test_a_deep_rate_needs_a_depth():
    with pytest.raises(ValueError, match="no deep_depth_km"):
        cells_of(grid([45.3], [16.2], deep_rate_per_10000km2=0.01), 9)


@pytest.mark.parametrize("low", [3.7, 5.3])
def test_cells_of_one_law_are_one_source_with_the_rates_of_that_law(low):
    nodes = grid([45.3, 45.5, 45.7], [16.2] * 3, rate_per_10000km2=[0.7, 0.4, 0.2])
    alike, other = cell_sources(cells_of(nodes.assign(b_value=[0.9, 1.2, 0.9]), 9), low, 0.1)
    for source, rates, b in ((alike, [0.7, 0.2], 0.9), (other, [0.4], 1.2)):
        found = np.outer(source.density, source.rates[::-1].cumsum()[::-1])
        above = rate_above(np.arange(low, 6.75, 0.1), 1e-4, b, 4.2, 6.8)
        np.testing.assert_allclose(found, np.outer(np.repeat(rates, 4), above))
    corners = [(16.05, 45.4), (16.35, 45.4), (16.35, 45.6), (16.05, 45.6)]
    np.testing.assert_allclose(degrees(other.edges[:, 0]), corners, atol=1e-6)
    assert (other.mean_depth_km, other.region, other.is_gridded) == (9, None, True)


def test_a_cell_whose_maximum_is_low():
    nodes = grid([45.3, 45.5, 45.7], [16.2] * 3, max_magnitude=[3.5, 4.1, 4.2])
    none, *others = cell_sources(cells_of(nodes, 9), 3.7)
    # Without a range above the reference magnitude, the rate is that of the open line.
    assert [each.density[0] for each in others] == pytest.approx([0.7e-4 * 10**0.45] * 2)
    assert len(none.rates) == 0
    [cut] = cell_sources(cells_of(grid([45.3], [16.2], max_magnitude=4.6), 9), 5)
    assert cut.density.tolist() == [0] * 4


def by_slope(b_values):
    """For each b that the sources have, the density of all their cells from M 4.2."""
    nodes = grid(40 + 0.2 * np.arange(len(b_values)), [16.2] * len(b_values), b_value=b_values)
    return {
        round(np.log10(each.rates[0] / each.rates[1]) / 0.05, 6): each.density[::4] / 0.7e-4
        for each in cell_sources(cells_of(nodes, 9), 4.2)
    }


def test_up_to_30_values_of_b_are_kept_but_none_is_under_0_05():
    values = [0.01, *np.linspace(0.901, 0.929, 29)]
    assert list(by_slope(values)) == pytest.approx([0.05, *values[1:]])


def test_of_more_values_each_is_shared_between_the_nearest_multiples_of_0_05():
    values = np.linspace(0.901, 0.93, 30)
    found = by_slope([0.01, *values])
    assert list(found) == [0.05, 0.9, 0.95]
    assert found[0.05] == pytest.approx([1])
    assert found[0.9] == pytest.approx((0.95 - values) / 0.05)
    assert found[0.95] == pytest.approx((values - 0.9) / 0.05)

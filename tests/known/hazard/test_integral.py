import numpy as np
import pytest
import shapely
from plain_hazard import (
    RADIUS_KM,
    SITE,
    Box,
    azimuth,
    box_km2,
    km_between,
    mesh,
    moved,
    north_of,
    ring_edges_km,
    vectors,
)

from potres.hazard.integral import (
    in_reach,
    is_reached,
    reached,
    ring_middles,
    ring_shares,
    shares_at,
)
from potres.hazard.sources import Source, cell_edges, outline_edges

ONE = np.ones(1)
HOLED = shapely.Polygon(
    [(15.7, 44.9), (16.9, 45.1), (16.6, 45.9), (16.2, 45.6), (15.8, 45.8)],
    [[(16.3, 45.2), (16.5, 45.2), (16.4, 45.4)]],
)
# South, north, west and east. It is about 22 km high and 12 km wide.
CELL = (45.2, 45.4, 16.1, 16.25)
DIAGONAL_KM = km_between(45.2, 16.1, 45.4, 16.25)


def cells(*boxes, densities=(0.003,)):
    south, north, west, east = np.array(boxes).T
    edges = cell_edges(np.c_[south, south, north, north], np.c_[west, east, east, west])
    return Source(edges.reshape(-1, 2, 3), np.repeat(densities, 4), *[ONE] * 4, is_gridded=True)


def km2_within(polygon, site, reach_km):
    """The area within each ring's outer edge, by shapely on Lambert's equal-area plane."""

    def plane(longitude, latitude):
        radius = 2 * RADIUS_KM * np.sin(km_between(*site, latitude, longitude) / 2 / RADIUS_KM)
        heading = azimuth(*site, latitude, longitude)
        return radius * np.sin(heading), radius * np.cos(heading)

    flat = shapely.transform(shapely.segmentize(polygon, 0.25), plane, interleaved=False)
    radii = 2 * RADIUS_KM * np.sin(ring_edges_km(reach_km)[1:] / 2 / RADIUS_KM)
    discs = shapely.buffer(shapely.Point(0, 0), radii, quad_segs=96)
    return shapely.area(shapely.intersection(discs, flat))


def from_cell(km):
    """A site so far from the middle of CELL, to the north-east."""
    return moved((45.3, 16.175), km, 0.64)


def test_a_ring_stands_for_the_distance_halfway_between_its_edges():
    edges = ring_edges_km(230)
    np.testing.assert_allclose(ring_middles(230), edges[:-1] + np.diff(edges) / 2)


@pytest.mark.parametrize(
    ("site", "reach_km"),
    [(SITE, 110), (SITE, 37), ((45.27, 16.4), 45), ((44.6, 15.1), 130), ((44.9, 15.7), 120)],
    ids=["inside", "beyond the reach", "in the hole", "outside", "on a corner"],
)
def test_a_polygons_share_in_each_ring_is_its_area_there(site, reach_km):
    source = Source(*outline_edges(HOLED), *[ONE] * 4)
    [found] = ring_shares(source, vectors(site), reach_km) / source.density[0]
    expected = km2_within(HOLED, site, reach_km)
    np.testing.assert_allclose(found.cumsum(), expected, rtol=5e-4, atol=1)
    # No rounding error may pass for earthquakes in a ring that has none.
    assert not found[np.diff(expected, prepend=0) == 0][:-1][:40].any()


def test_a_polygon_thousands_of_km_away_keeps_its_area():
    source, site = Source(*outline_edges(HOLED), *[ONE] * 4), (33.1, 2.6)
    [found] = ring_shares(source, vectors(site), 2000)
    expected = km2_within(HOLED, site, 2000)
    assert found.sum() == pytest.approx(1, abs=1e-4)
    assert found @ ring_middles(2000) == pytest.approx(
        np.diff(expected, prepend=0) @ ring_middles(2000) / expected[-1], abs=0.5
    )


def test_the_rings_about_a_site_deep_inside_are_whole_zones_of_the_sphere():
    source = Box((44, 47, 14, 18)).source
    zones = -2 * np.pi * RADIUS_KM**2 * np.diff(np.cos(ring_edges_km(60) / RADIUS_KM))
    [found] = ring_shares(source, vectors(SITE), 60)
    np.testing.assert_allclose(found[2:], zones[2:] * source.density[0], rtol=1e-4)
    assert found[0] > 0


@pytest.mark.parametrize("site", [SITE, from_cell(1.47 * DIAGONAL_KM)])
def test_a_cell_within_one_and_a_half_diagonals_is_taken_by_its_outline(site):
    [found] = ring_shares(cells(CELL), vectors(site), 70) / 0.003
    expected = km2_within(Box(CELL).outline, site, 70)
    np.testing.assert_allclose(found.cumsum(), expected, atol=0.4)
    assert not found[expected == 0][:-2].any()


@pytest.mark.parametrize(("km", "reach_km"), [(1.53 * DIAGONAL_KM, 55), (90, 120), (84, 80)])
def test_a_farther_cell_is_spread_evenly_with_its_mean_and_variance(km, reach_km):
    latitude, longitude, weights = mesh(*CELL, count=200)
    away = km_between(*from_cell(km), latitude, longitude)
    mean = away @ weights
    width = np.sqrt(12 * (away - mean) ** 2 @ weights)
    expected = np.clip((ring_edges_km(reach_km)[1:] - mean) / width + 0.5, 0, 1)
    [found] = ring_shares(cells(CELL), vectors(from_cell(km)), reach_km) / 0.003 / box_km2(*CELL)
    np.testing.assert_allclose(found.cumsum(), expected, atol=3e-3)
    if km < reach_km:
        assert found.sum() == pytest.approx(1, abs=1e-5)
        assert found @ ring_middles(reach_km) == pytest.approx(mean, abs=0.01)


def test_each_cell_has_its_own_density_at_each_site():
    boxes = [(45.9, 46.0, 16.6, 16.8), CELL, (48, 48.2, 16, 16.3), (45.3, 45.4, 16.25, 16.4)]
    boxes += [(42, 42.2, 10, 10.3), (45.5, 45.6, 16, 16.1)]
    densities = np.array([0.002, 0.007, 0.5, 0.011, 0.3, 0.013])
    sites = vectors(SITE, (30, 16), (45.95, 16.65))
    rows, shares = shares_at(cells(*boxes, densities=densities), sites, 130)
    events = densities * [box_km2(*each) for each in boxes]
    assert rows.tolist() == [0, 2]
    assert shares.sum(axis=1) == pytest.approx(events[[0, 1, 3, 5]].sum(), rel=1e-4)


def test_a_cell_counts_for_the_outermost_site_though_its_first_corner_is_out_of_reach():
    sites = [north_of((45.4, 16.2), km) for km in (37, 160)] + [(48, 16.2)]
    source = cells(CELL, (47, 47.1, 19, 19.1), densities=[0.003, 0.003])
    rows, shares = shares_at(source, vectors(*sites), 40)
    expected = 0.003 * km2_within(Box(CELL).outline, sites[0], 40)[-1]
    assert shares[rows == 0].sum() == pytest.approx(expected, rel=0.3)


def test_a_source_out_of_reach_has_no_shares():
    ends = cells(CELL, (48, 48.2, 16, 16.3), densities=[1.0, 1.0])
    for source, site in ((Box().source, (50, 16)), (ends, (46.7, 16.2))):
        rows, shares = shares_at(source, vectors(site), 50)
        assert (rows.shape, shares.shape) == ((0,), (0, 150))


def test_a_site_is_reached_within_the_reach_of_the_circle_about_a_source():
    sites = vectors(*(from_cell(DIAGONAL_KM / 2 + 80 + km) for km in (0.1, -0.1)))
    assert reached(cells(CELL), sites, 80).tolist() == [1]
    places = np.array([from_cell(DIAGONAL_KM / 2 + 80 + km) for km in (-0.1, 0.1)])
    assert is_reached([Box(CELL).source], 80, *places.T).tolist() == [True, False]


def test_a_grid_reaches_the_places_near_its_cells_and_not_the_gap_between_them():
    source = cells(CELL, (48, 48.2, 16, 16.3), densities=[1.0, 1.0])
    places = [north_of((45.2, 16.1), km) for km in (-49.9, -50.1, 170)] + [(47.6, 16)]
    found = is_reached([source], 50, *np.array(places).T)
    assert found.tolist() == [True, False, False, True]
    assert not is_reached([source], 10, np.array([45.4]), np.array([16.25])).any()


def test_the_sources_in_reach_have_earthquakes_and_an_edge_or_their_inside_near_a_site():
    near, around = Box((45.7, 45.9, 16, 16.3)).source, Box((43, 48, 13, 19)).source
    silent, far = Box(rates=(0, 0)).source, Box((47, 47.2, 16, 16.3)).source
    # The circle about this long strip holds the site, but the strip lies 140 km away.
    strip = Box((42, 49, 18, 18.1)).source
    found = in_reach([silent, near, far, strip, around], vectors(SITE), 50)
    assert list(map(id, found)) == [id(near), id(around)]


@pytest.mark.parametrize(("km", "count"), [(32, 1), (32.5, 0)])
def test_edges_without_area_are_in_reach_to_the_longest_edge_beyond_it(km, count):
    """Such are the edges of a fault. The longest is 22.2 km, and the reach 10 km."""
    source = cells(CELL, (48, 48.1, 16, 16.1), densities=[0.0, 0.0])
    assert len(in_reach([source], vectors(north_of((45.4, 16.1), km)), 10)) == count


def test_a_site_on_the_prime_meridian_is_like_any_other():
    here, there = Box((45.1, 45.6, -0.3, 0.5)).source, Box((45.1, 45.6, 15.9, 16.7)).source
    found = ring_shares(here, vectors((45.3, 0)), 90)
    np.testing.assert_allclose(found, ring_shares(there, vectors(SITE), 90), atol=1e-9)

"""The search for a hypocentre, with straight rays at 6 km/s in place of the layers' own."""

import math
from itertools import product

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize
from synthetic_location import HOME, uncompiled

from potres.geodesy import distance_km
from potres.location import search

MODEL = np.array([[0, 6, 3.5]])
STATIONS = np.array(
    [(31, 7), (-22, 35), (-41, -18), (12, -47), (9, -3), (55, 48), (-8, 14), (44, -29), (-60, 9)]
)


@pytest.fixture(autouse=True)
def rays(monkeypatch):
    """The distance and depth of each ray that is asked for."""
    asked = []

    def straight(model, phase, distance, depth, receiver):
        asked.append((distance, depth))
        speed, length = (6, 3.5)[phase // 4], math.hypot(distance, depth - receiver)
        return length / speed, distance / length / speed, (depth - receiver) / length / speed

    uncompiled(monkeypatch, search)
    monkeypatch.setattr(search, "ray", straight)
    return asked


def picks_of(east, north, depth, count=9, scale=1):
    """P and S by turns, at stations 100 to 900 m high, from an origin at 2.5 s."""
    places = np.column_stack([scale * STATIONS, -0.1 * np.arange(1, 10)])[:count]
    km = np.linalg.norm(places - [east, north, depth], axis=1)
    return np.column_stack(
        [places, 2.5 + km / np.resize([6, 3.5], count), np.resize([0, 4], count)]
    )


@pytest.mark.parametrize("count", [1, 2, 5, 8])
def test_the_median_is_numpys(count):
    values = np.random.default_rng(count).normal(0, 1, count)
    assert search._median(values, np.full(count, 9.0)) == np.median(values)


@pytest.mark.parametrize(
    ("top", "station", "least"), [(0, -1.2, 0), (-3, -1.2, -1.2), (-0.5, -1.2, -0.5), (-3, 0.4, 0)]
)
def test_the_search_goes_above_sea_level_as_far_as_model_and_station_do(top, station, least):
    picks = np.array([[7, 8, station, 9, 4], [7, 8, 2, 9, 4]])
    assert search.least_depth(np.array([[top, 6, 3.5]]), picks) == least


def test_a_source_on_a_node_is_found_by_grids_that_halve_about_it_down_to_300_m(rays):
    found = search.grid_search(MODEL, picks_of(20, -10, 12, 5), 60, False)
    assert found == approx([20, -10, 12, 2.5])
    nodes = list(product(range(-60, 61, 10), range(-60, 61, 10), range(4, 37, 8)))
    # The step in depth is the last one across, but between 0.6 of its own last and all of it.
    for step, down in zip(5 / 2 ** np.arange(5), [8, 5, 3, 1.8, 1.08], strict=True):
        nodes += list(
            [20, -10, 12] + np.array(list(product(range(-2, 3), repeat=3))) * [step, step, down]
        )
    expected = [
        (math.hypot(east - 31, north - 7), depth) for east, north, depth in nodes if depth > 0
    ]
    np.testing.assert_allclose(np.sort(rays[::5], axis=0), np.sort(expected, axis=0), atol=1e-9)


def test_the_deep_search_starts_from_60_to_620_km_and_ends_at_700(rays):
    found = search.grid_search(MODEL, picks_of(20, -10, 760, 5, 9), 60, True)
    depths = [depth for _, depth in rays]
    assert sorted(set(depths[: 13 * 13 * 5 * 5])) == [60, 200, 340, 480, 620]
    assert 699 < found[2] <= max(depths) <= 700


@pytest.mark.parametrize(("depth", "found"), [(70, 60), (60.9, 60), (-0.5, 0)])
def test_the_crustal_search_stays_between_sea_level_and_60_km(rays, depth, found):
    # The last step in depth is 1.08 km.
    assert search.grid_search(MODEL, picks_of(10, -3, depth, 5), 60, False)[2] == approx(
        found, abs=1.08
    )
    assert all(0 <= depth <= 60 for _, depth in rays)


def test_the_grid_follows_the_misfit_beyond_its_reach_despite_an_outlier():
    picks = picks_of(33, -27, 11)
    picks[2, 3] += 9
    assert search.grid_search(MODEL, picks, 12, False)[:2] == approx([33, -27], abs=1)


def test_residuals_are_for_distances_on_the_sphere():
    picks, here = picks_of(0, 0, 9, scale=12), np.array([310.0, -240, 14, 1.5])
    km = distance_km(*HOME.unproject(*picks[:, :2].T), *HOME.unproject(310, -240))
    times = np.hypot(km, 14 - picks[:, 2]) / np.resize([6, 3.5], 9)
    assert search.residuals_at(MODEL, picks, here)[0] == approx(picks[:, 3] - 1.5 - times, abs=2e-3)


def test_the_slopes_are_the_derivatives_of_the_computed_times():
    picks, here = picks_of(0, 0, 9), np.array([3.0, -8, 14, 1.5])
    moved = [
        [search.residuals_at(MODEL, picks, here + s * e)[0] for e in np.eye(4)]
        for s in (-1e-4, 1e-4)
    ]
    slopes = np.subtract(*moved).T / 2e-4
    assert search.residuals_at(MODEL, picks, here)[1] == approx(slopes, abs=1e-5)


def test_tukeys_biweight():
    weights, misfit = search._biweight(np.array([0, -1.5, 3, 7]), 3)
    assert (*weights, misfit) == approx((1, 9 / 16, 0, 0, 37 / 64 + 2))


@pytest.mark.parametrize(("count", "noise", "rank"), [(9, 0.03, 7), (9, 0.3, 7), (8, 0.3, 6)])
def test_the_polish_finds_the_least_of_tukeys_misfit_at_six_times_the_scatter(count, noise, rank):
    picks, start = picks_of(3, -8, 14, count), np.array([3.2, -8.2, 14.3, 2.5])
    picks[:, 3] += np.random.default_rng(1).normal(0, noise, count) + 9 * np.eye(count)[2]
    # The middle one of the residuals beyond the four that the unknowns take up; 0.2 s at least.
    middle = np.sort(abs(search.residuals_at(MODEL, picks, start)[0]))[rank - 1]
    limit = 6 * max(1.48 * middle, 0.2)

    def shares(place):
        return 1 - (search.residuals_at(MODEL, picks, place)[0] / limit).clip(-1, 1) ** 2

    best = minimize(lambda place: -np.sum(shares(place) ** 3), start, tol=1e-7).x
    found, residuals, weights, slopes = search.polish(MODEL, picks, start)
    assert found == approx(best, abs=0.003)
    assert weights == approx(shares(found) ** 2)
    assert (residuals, slopes) == tuple(map(approx, search.residuals_at(MODEL, picks, found)))


def test_four_picks_are_fitted_exactly_from_a_start_far_off():
    found = search.polish(MODEL, picks_of(3, -8, 14, 4), np.array([25.0, 20, 45, 0]))[0]
    assert found == approx([3, -8, 14, 2.5], abs=0.02)


def test_the_depth_nears_the_top_by_thirds_and_stays_50_m_below_it(rays):
    model, picks = np.array([[-0.2, 6, 3.5]]), picks_of(0.3, -0.8, -0.3, scale=0.02)
    picks[:, 2] = -1.5
    picks[:, 3] = np.linalg.norm(picks[:, :3] - [0.3, -0.8, -0.9], axis=1) / np.resize([6, 3.5], 9)
    search.polish(model, picks, np.array([0.3, -0.8, 0.7, 0]))
    depths = list(dict.fromkeys(depth for _, depth in rays))
    assert (*depths[:3], min(depths)) == approx((0.7, 0.1, -0.1, -0.15))


def test_the_polish_stops_at_700_km():
    picks = picks_of(3, -8, 701, scale=3)
    assert search.polish(MODEL, picks, np.array([3, -8, 699, 2.5]))[0][2] == 700


def test_of_four_picks_none_is_an_outlier():
    picks = picks_of(3, -8, 14, 4)
    picks[1, 3] += 2
    assert search.polish(MODEL, picks, np.array([3, -8, 14, 2.5]))[2].min() > 0.9

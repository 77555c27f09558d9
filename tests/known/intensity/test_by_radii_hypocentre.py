"""The centroid, the attenuation fit and their bootstrap, against SciPy and brute force."""

from itertools import product

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from synthetic_intensity import kovesligethy, spiral, spy

from potres.intensity.by_radii import hypocentre
from potres.intensity.by_radii.hypocentre import Location, centroids, locate
from potres.intensity.by_radii.points import Points


def exact(east, north, **law):
    intensity = kovesligethy(np.hypot(east, north), **law)
    return Points(east + 30, north - 80, intensity, np.resize([1, 0.5, 0.75], len(east)))


@pytest.mark.parametrize(
    ("depths", "is_at_limit"),
    [
        ([1, 1.005, 9], True),
        ([39.7, 40, 9], True),
        ([1, 1.02, 9], False),
        ([39.5, 40, 9], False),
        ([1, 1, 40, 40], False),
    ],
)
def test_a_depth_is_at_a_limit_if_most_solutions_are_at_1_or_at_40_km(depths, is_at_limit):
    cloud = np.array([[5, 7, depth] for depth in depths])
    assert Location(cloud, None, None, None, 0).is_depth_at_limit is is_at_limit


@pytest.mark.parametrize(
    ("counts", "taken"),
    [
        ([1, 1, 1, 1, 1, 1, 1, 1], 4),
        ([2, 0, 2, 1, 1, 1, 1, 0], 3),
        ([1, 1, 0, 1, 1, 2, 1, 1], 7),
        ([0, 1, 0, 0, 0, 1, 0, 1], 8),
    ],
)
def test_a_samples_centroid_is_the_weighted_trimmed_mean_of_its_strongest(counts, taken):
    places, quarters = np.column_stack(spiral(8)), np.array([4, 2, 3, 4, 4, 3, 2, 4])
    intensity = np.array([8.5, 8, 7.5, 7, 6.7, 6.5, 6.3, 6])
    points = Points(*places[::-1].T, intensity[::-1], quarters[::-1] / 4)
    # Copies stand for the weights, and five of each let SciPy cut off exactly a fifth.
    copies = np.repeat(places[:taken], (5 * quarters * counts)[:taken], axis=0)
    [found] = centroids(points, np.array([counts[::-1]], float))
    assert found == approx(stats.trim_mean(copies, 0.2))


def test_the_grid_spans_its_box_and_stays_between_1_and_40_km():
    trials = hypocentre._trials(np.array([3.0, -8, 2]), np.array([4.0, 6, 9]), (3, 2, 2))
    expected = product([-1, 3, 7], [-14, -2], [0, np.log(40)])
    assert np.array(sorted(trials.tolist())) == approx(np.array(list(expected)))
    within = hypocentre._trials(np.array([3.0, -8, 2]), np.array([4.0, 6, 0.5]), (1, 1, 2))
    assert within[:, 2] == approx([1.5, 2.5])


@pytest.mark.parametrize("alpha", [-0.01, 0.008, 0.03])
def test_the_best_trial_is_the_likeliest_by_a_scan_of_the_absorption(alpha):
    random = np.random.default_rng(1)
    points = exact(*spiral(12, 4, 70), alpha=alpha)
    points.intensity[:] += random.normal(0, 0.15, 12)
    counts = random.multinomial(12, np.full(12, 1 / 12), 130).astype(float)
    trials = random.normal([30, -80, 2.2], [2, 2, 0.5], (60, 3))
    prior = random.uniform(0, 3, 60)
    km = np.hypot(points.east - trials[:, :1], points.north - trials[:, 1:2])
    scan = np.linspace(0, 0.02, 81)[:, None, None]
    misfit = points.intensity - kovesligethy(km, depth=np.exp(trials[:, 2:]), alpha=scan)
    weights = (counts * points.weight).T / (counts @ points.weight)
    variance = (misfit**2 @ weights - (misfit @ weights) ** 2).min(axis=0)
    # Twice the negative log posterior. Rounding to half degrees adds a variance of about 0.02.
    score = 12 * np.log(variance + 0.02) + prior[:, None]
    found = hypocentre._best_trials(points, counts, trials, prior)
    rows = [trials[:, 0].tolist().index(east) for east in found[:, 0]]
    assert score[rows, np.arange(130)] == approx(score.min(axis=0), abs=0.02)


def test_exact_points_on_one_side_give_their_hypocentre():
    east, north = spiral(60, 2, 90)
    found = locate(exact(abs(east), north), 50, np.random.default_rng(1))
    assert found.centre == approx([30, -80, 9], abs=0.7)


@pytest.fixture
def searches(monkeypatch):
    """The calls of the grid search, whose solutions lie 3 km east and west of one point."""

    def solutions(points, counts, trials, prior):
        return np.resize([[33, -80, np.log(6)], [27, -80, np.log(12)]], (len(counts), 3))

    return spy(monkeypatch, hypocentre, "_best_trials", solutions)


@pytest.mark.parametrize("nearest_km", [1, 14])
def test_each_search_narrows_to_the_solutions_of_the_one_before(searches, nearest_km):
    points = exact(*spiral(20, nearest_km, 60))
    centroid = locate(points, 50, np.random.default_rng(1)).centroid
    spread = max(10, np.median(points.distance_from(*centroid)[:10]))
    centre, reach = np.array([*centroid, np.log(8)]), np.array([4 * spread, 4 * spread, 3])
    grids = [(40, (17, 17, 6)), (40, (13, 13, 9)), (50, (9, 9, 9))]
    for (_, counts, trials, prior), (samples, steps) in zip(searches, grids, strict=True):
        assert counts.sum(axis=1).tolist() == [20] * samples
        np.testing.assert_allclose(trials, hypocentre._trials(centre, reach, steps), atol=1e-9)
        np.testing.assert_allclose(prior**0.5 * spread, np.hypot(*(trials[:, :2] - centroid).T))
        # Three standard deviations, or a cell and a half of the last grid.
        centre = np.array([30, -80, np.log(72) / 2])
        reach = np.maximum([9, 0, 1.5 * np.log(2)], 1.5 * reach / steps)


@pytest.mark.parametrize(("gap_deg", "share"), [(60, 0.5), (105, 0.375), (170, 0)])
def test_the_centroid_counts_for_half_and_for_less_as_the_gap_opens(searches, gap_deg, share):
    turn, km = np.radians(np.linspace(20, 380 - gap_deg, 12)), np.linspace(5, 40, 12)
    points = exact(km * np.sin(turn), km * np.cos(turn))
    found = locate(points, 50, np.random.default_rng(1))
    [centroid], (near, counts, *_) = centroids(points, np.ones((1, 12))), searches[2]
    fits = np.resize([[33.0, -80, 6], [27, -80, 12]], (50, 3))
    fits[:, :2] = (1 - share) * fits[:, :2] + share * centroids(near, counts)
    apart = [*(share * (centroid - [30, -80])), 0]
    assert (found.gap_deg, *found.centroid) == approx((gap_deg, *centroid))
    assert found.cloud == approx(fits)
    assert found.centre == approx(fits.mean(axis=0))
    assert found.sigma**2 == approx(fits.var(axis=0) + np.square(apart))


@pytest.mark.parametrize(("count", "fitted"), [(90, 53), (900, 500)])
def test_the_fit_takes_the_points_within_three_degrees_and_500_at_most(searches, count, fitted):
    km = 1.0 + np.arange(count)
    intensity = 9 - km / (16 if count == 90 else 400)
    east = np.where(km < 6, 0, km)
    locate(Points(east, 0 * km, intensity, km**0), 50, np.random.default_rng(1))
    assert len(searches[0][0]) == fitted

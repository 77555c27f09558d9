"""The decay, the weights and the fit of the size, against closed forms and SciPy."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats
from synthetic_intensity import DECAY, HOME, points, reported, reports, shaking, spiral

from potres.intensity.by_equation.decay import (
    _places_worth,
    fit_sizes,
    levels_of,
    reports_of,
    residuals,
    trimmed_centroid,
)


def test_without_plateau_and_absorption_the_size_is_the_intensity_at_10_km():
    plain = replace(DECAY, plateau_km=0, absorption_per_100km=0)
    assert plain.shaking(6.4, np.array([1, 10, 100])) == approx([6.4 + 2.3, 6.4, 6.4 - 2.3])


def test_the_plateau_has_its_radius_at_size_7_and_doubles_for_two_degrees():
    # With 8 km and a plateau of 6 km, the distance is 10 km.
    assert DECAY.shaking(7, 8) == approx(7 - 0.04)
    only_absorption = replace(DECAY, spreading=0, absorption_per_100km=100)
    assert 9 - only_absorption.shaking(9, 0) == approx(12, rel=0.003)
    assert DECAY.shaking(8.3, 47) == approx(shaking(8.3, 47))


def test_reports_follow_strong_shaking_and_level_off_at_the_floor():
    expected = [2.2, 2.2 + 0.6 * np.log(2), 2.2 + 0.6 * np.log(1 + np.e), 14]
    assert DECAY.reported(np.array([-12, 2.2, 2.8, 14])) == approx(expected)


def test_distances_by_pythagoras():
    found, east, north = reports([5, -6], [7, -3], 5), np.array([2.0]), np.array([3.0])
    assert found.distances(east, north)[0] == approx([5, 10])
    assert found.distances(east, north, 12)[0] == approx([13, 244**0.5])


@pytest.mark.parametrize(
    ("intensity", "taken"),
    [
        ([8, 7.5, 7, 6.5, 6, 5.5, 5], 4),
        ([8, 7.5, 7, 6.7, 6.5, 6.3, 6.2], 6),
        ([8, 8, 8, 8, 8, 7.5, 7.5], 5),
        ([8, 6, 4], 3),
    ],
)
def test_the_centroid_is_the_trimmed_mean_of_the_half_degrees_that_make_four(intensity, taken):
    places = np.column_stack(spiral(len(intensity)))
    # Five copies of each place let SciPy cut off exactly a fifth.
    expected = stats.trim_mean(np.repeat(places[:taken], 5, axis=0), 0.2)
    assert trimmed_centroid(places, np.array(intensity, float)) == approx(expected)


def test_felt_is_at_least_three_and_a_half_and_not_felt_at_most_two():
    table = points(*spiral(3), [6.5, np.nan, 1], report=["degree", "felt", "not_felt"])
    assert np.array(levels_of(table)).tolist() == [[6.5, 3.5, 2], [0, 1, -1]]


@pytest.mark.parametrize(
    ("degrees", "bounds", "places"), [(3, 0, 3), (3, 3, 4.5), (2, 14, 7), (0, 1, 1), (0, 3, 1.5)]
)
def test_a_place_counts_once_and_one_without_a_degree_half_up_to_five(degrees, bounds, places):
    report = ["degree"] * degrees + ["felt", "not_felt"] * 7
    table = points(*spiral(degrees + bounds), 5.0, report=report[: degrees + bounds])
    found = reports_of(table.loc[table.index.repeat(2)], "survey")
    assert (found.count, found.places) == (2 * len(table), places)


def test_places_that_share_one_coordinate_are_different_places():
    assert _places_worth(np.array([[3, 20], [3, 50], [7, 20]]), np.zeros(3)) == 3


@pytest.mark.parametrize("kind", ["survey", "web"])
def test_qualities_weigh_by_the_inverse_variances_of_calipe(kind):
    table = points(*spiral(4, 30, 90), [7, 6, 5, 4], quality=["A", "B", "C", None])
    found = reports_of(table, kind)
    weights = found.weight[np.argsort(-found.intensity)]
    assert weights == approx((0.5 / np.array([0.5, 0.58, 0.71, 0.5])) ** 2, abs=0.008)


@pytest.mark.parametrize(("kind", "power"), [("survey", 0.7), ("web", 0.3)])
def test_crowded_points_share_their_weight_by_brute_force(kind, power):
    places = np.random.default_rng(1).normal(0, 9, (60, 2))
    places[0] = 0
    intensity = np.append([9, 8.5, 8, 7.5], np.linspace(6, 3, 56))
    found = reports_of(points(*places.T, intensity)[::-1], kind)
    centroid = stats.trim_mean(np.repeat(places[:4], 5, axis=0), 0.2)
    away = np.linalg.norm(places - centroid, axis=1)
    crowds = [
        np.sum(np.linalg.norm(places - place, axis=1) <= 2 + 0.15 * km)
        for place, km in zip(places, away, strict=True)
    ]
    order = np.argsort(-found.intensity)
    assert vars(found.plane) == approx(vars(HOME))
    assert np.column_stack([found.east, found.north])[order] == approx(places, abs=1e-6)
    assert (*found.centroid, found.spread_km) == approx((*centroid, away[:4].mean()))
    assert found.weight[order] == approx(np.array(crowds) ** -power)


@pytest.mark.parametrize("count", [240, 241, 330])
def test_over_240_points_give_a_systematic_sample_of_the_same_weight(count, monkeypatch):
    random = np.random.default_rng(2)
    table = points(*random.normal(0, 30, (2, count)), random.uniform(3, 8, count))
    found = reports_of(table, "survey")
    monkeypatch.setattr("potres.intensity.by_equation.decay._MOST_POINTS", 1000)
    whole = reports_of(table, "survey")
    # A point is drawn once for each middle of 240 equal shares that falls within its weight.
    step = whole.weight.sum() / 240
    sampled = step * np.diff(np.round(np.cumsum(whole.weight) / step), prepend=0)
    weight = whole.weight if count == 240 else sampled
    assert found.weight == approx(weight[weight > 0])
    assert found.intensity == approx(whole.intensity[weight > 0])


@pytest.mark.parametrize(
    ("bound", "above", "share"), [(1, 0.4, 1), (1, -0.4, 0.3), (-1, -0.4, 1), (-1, 0.4, 0)]
)
def test_a_broken_bound_counts_in_full_and_one_that_is_met_little_or_nothing(bound, above, share):
    found = residuals(DECAY, shaking(5.2, 70) + above, np.array(bound), 5.2, 70)
    assert found == approx((above * share, share))


@pytest.mark.parametrize("above", [0.4, -0.4])
def test_a_degree_is_compared_with_the_reported_intensity(above):
    level = shaking(5.2, 70)
    slope = (DECAY.reported(level + 1e-5) - DECAY.reported(level - 1e-5)) / 2e-5
    assert residuals(DECAY, reported(5.2, 70) + above, np.array(0), 5.2, 70) == approx(
        (above, slope)
    )


@pytest.mark.parametrize("size", [4.2, 7.3, 9.6])
def test_the_size_is_students_estimate_and_the_cost_his_likelihood(size):
    random, km = np.random.default_rng(3), np.geomspace(12, 150, 14)
    bound, weight = np.array([0] * 10 + [1, 1, -1, 1]), random.uniform(0.4, 1, 14)
    intensity = np.append(reported(size, km[:10]) + random.normal(0, 0.5, 10), [3.5, 3.5, 2, 3.5])

    def balance(trial):
        misfit, slope = residuals(DECAY, intensity, bound, trial, km)
        rise = stats.t.logpdf(misfit + 1e-5, 5, scale=0.7) - stats.t.logpdf(misfit, 5, scale=0.7)
        return weight @ (slope * rise)

    [found], [cost] = fit_sizes(DECAY, reports(km, 0, intensity, bound, weight), km[None])
    assert found == approx(optimize.brentq(balance, size - 2, size + 1), abs=0.003)
    misfit = residuals(DECAY, intensity, bound, found, km)[0]
    surprise = stats.t.logpdf(0, 5, scale=0.7) - stats.t.logpdf(misfit, 5, scale=0.7)
    assert cost == approx(weight @ surprise, rel=1e-5)


def test_exact_points_give_their_size_despite_many_places_that_felt_nothing():
    km = np.array([6.0, 15, 30, *[900] * 12])
    given = reports(km, 0, np.append(reported(7, km[:3]), [2] * 12), [0] * 3 + [-1] * 12)
    assert np.ravel(fit_sizes(DECAY, given, km[None])) == approx([7, 0], abs=1e-3)


def test_no_size_lies_below_the_floor():
    km = np.array([2.0, 3, 5])
    assert fit_sizes(DECAY, reports(km, 0, 2), km[None])[0] == approx([2.2])

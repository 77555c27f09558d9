"""The posterior of the epicentre and its region, against closed forms and SciPy."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats
from scipy.spatial.distance import mahalanobis
from synthetic_intensity import DECAY, ellipse, reported, reports, spiral, spy

from potres.intensity.by_equation import epicentre
from potres.intensity.by_equation.decay import fit_sizes
from potres.intensity.by_equation.epicentre import Source, find_source, source_at

EAST, NORTH = spiral(7, 5, 60)
WEAK = reports(EAST, NORTH, reported(3.3, np.hypot(EAST, NORTH)), weight=np.linspace(0.3, 1, 7))


def test_a_places_distance_is_that_of_mahalanobis():
    source = Source(np.array([3.0, -8]), ellipse(20, 6, 35), 7, 0)
    expected = mahalanobis([11, 4], source.place, np.linalg.inv(source.shape))
    assert source.away(np.array([11, 4])) == approx(expected)
    assert source.depth_km == 0


def test_trials_lie_evenly_on_rings_that_are_staggered_by_half_a_step():
    places, log_area = epicentre._trials(np.array([3, -8]), np.array([2.0, 5, 11]))
    offsets = (places - [3, -8]).reshape(3, 14, 2)
    assert np.linalg.norm(offsets, axis=2) == approx(np.repeat([[2], [5], [11]], 14, axis=1))
    steps = np.degrees(np.arctan2(offsets[..., 1], offsets[..., 0])) % 360 / (360 / 14)
    assert np.sort(steps) == approx(np.arange(14) + np.array([[0], [0.5], [0]]))
    # With radii in a geometric series, a cell's area grows as the square of its radius.
    assert np.exp(log_area[::14]) == approx([4, 25, 121])


def test_the_spatial_median_has_the_least_sum_of_distances_rounded_off_within_a_km():
    places, share = np.column_stack(spiral(9, 2, 14)), np.arange(9, 0, -1) / 45

    def total(place):
        km = np.linalg.norm(places - place, axis=1)
        return share @ (km - np.log(1 + km))

    expected = optimize.minimize(total, [0, 0]).x
    assert epicentre._spatial_median(places, share) == approx(expected, abs=1e-3)


@pytest.mark.parametrize(("on_long_axis", "edge_km"), [(0.62, 3), (0.7, 12)])
def test_the_region_lies_along_the_trials_and_holds_68_per_cent_of_them(on_long_axis, edge_km):
    # Trials lie 12 km along the azimuth 35° and 3 km across it. A far one is under a tenth.
    along, across = (np.array([np.sin(turn), np.cos(turn)]) for turn in np.radians([35, 125]))
    offsets = np.array([12 * along, -12 * along, 3 * across, -3 * across, [400, -90]])
    on_short_axis = 0.92 - on_long_axis
    share = np.array([on_long_axis / 2] * 2 + [on_short_axis / 2] * 2 + [0.08])
    long, short = 144 * on_long_axis / 0.92 + 1, 9 * on_short_axis / 0.92 + 1
    scale = edge_km**2 / (long if edge_km == 12 else short)
    expected = ellipse((scale * long + 25) ** 0.5, (scale * short + 25) ** 0.5, 35)
    assert epicentre._region(offsets, share, 5) == approx(expected)


def test_a_surveys_cost_is_damped_by_the_root_of_its_weight_and_that_of_web_reports_is_not():
    place, km = np.array([14.0, -9]), np.hypot(EAST - 14, NORTH + 9)
    [size], [cost] = fit_sizes(DECAY, WEAK, km[None])
    survey = source_at(DECAY, WEAK, "survey", place, np.eye(2))
    assert (survey.size, survey.cost, survey.depth_km) == approx((size, 2 * cost / 4.55**0.5, 0))
    [size], [cost] = fit_sizes(DECAY, WEAK, np.hypot(km, 60)[None])
    web = source_at(DECAY, WEAK, "web", place, np.eye(2), 60)
    assert (web.size, web.cost, web.depth_km) == approx((size, 4 * cost, 60))


@pytest.mark.parametrize(
    ("kind", "depth", "prior_km", "gain", "per_degree", "least_km"),
    [
        ("survey", (), 2 + 0.4 * 7, 2 / 4.55**0.5, 2, 2),
        ("web", (), 12 + 0.3 * 7, 4, 4, 9),
        ("web", (60,), 12 + 0.3 * 7 + 15, 4, 4, 9),
    ],
)
def test_a_trial_weighs_as_its_area_prior_likelihood_and_the_rate_of_its_size(
    monkeypatch, kind, depth, prior_km, gain, per_degree, least_km
):
    median, region = epicentre._spatial_median, epicentre._region
    searches = spy(monkeypatch, epicentre, "_spatial_median")
    source, middle, rings = find_source(DECAY, WEAK, kind, *depth), WEAK.centroid, []
    for places, share in searches:
        radius = np.linalg.norm(places - middle, axis=1)
        size, cost = fit_sizes(DECAY, WEAK, WEAK.distances(*places.T, *depth))
        prior = stats.multivariate_t(WEAK.centroid, prior_km**2, df=2).pdf(places)
        weight = radius**2 * prior * np.exp(-gain * cost - per_degree * size.clip(3.5))
        assert share == approx(weight / weight.sum(), rel=1e-6)
        middle = median(places, share)
        rings.append(radius[::14])
    # The two coarse searches take the rings of the last by turns.
    assert rings[2] == approx(600 ** (np.arange(18) / 17))
    assert np.column_stack(rings[:2]).ravel() == approx(rings[2])
    assert source.place == approx(middle)
    assert source.shape == approx(region(places - middle, share, least_km))


@pytest.mark.parametrize(
    ("count", "gap_deg", "kind", "depth_km", "fit_km", "is_kept"),
    [
        (10, 139.5, "survey", 0, 0.001, True),
        (10, 140.5, "survey", 0, 0.001, False),
        (9, 139.5, "survey", 0, 0.001, False),
        (10, 139.5, "web", 0, 0.001, False),
        (10, 139.5, "survey", 60, 0.001, False),
        (10, 90, "survey", 0, 50, False),
    ],
)
def test_a_survey_of_ten_points_around_its_centroid_and_its_fit_keeps_the_centroid(
    monkeypatch, count, gap_deg, kind, depth_km, fit_km, is_kept
):
    turn, centroid = np.radians(np.linspace(20, 380 - gap_deg, count)), np.array([31.0, -44])
    given = reports(31 + 20 * np.sin(turn), -44 + 20 * np.cos(turn), 6, centroid=centroid)
    monkeypatch.setattr(epicentre, "_spatial_median", lambda *_: centroid + fit_km)
    place = find_source(DECAY, given, kind, depth_km).place
    assert place == approx(centroid if is_kept else centroid + fit_km, abs=1e-9)

"""Smoothed rates against a plain sum of kernels over every event and node."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from builders_seismicity import (
    KM_PER_DEGREE,
    RADIUS_KM,
    evenly,
    haversine_km,
    synthetic_events,
    synthetic_magnitudes,
)
from scipy.integrate import quad

from potres.errors import PotresError
from potres.geodesy import Nodes, grid_nodes
from potres.seismicity import smoothing
from potres.seismicity.recurrence import Fitted
from potres.seismicity.smoothing import event_density, smooth_seismicity, smoothed

BOX = (44, 47, 14, 19)
GRID = grid_nodes(BOX, 24)
SHAPES = {"fixed": (lambda x: np.exp(-x * x), 3), "adaptive": (lambda x: (1 + x * x) ** -2.0, 10)}


def straight_km(first, second):
    along = haversine_km(
        first.latitude[:, None], first.longitude[:, None], second.latitude, second.longitude
    )
    return 2 * RADIUS_KM * np.sin(along / 2 / RADIUS_KM)


def shares(nodes, events, widths, kernel):
    """By node and event. Each kernel is cut at 3 or 10 widths, and scaled to a volume of 1."""
    shape, reach = SHAPES[kernel]
    volume = quad(lambda x: 2 * np.pi * x * shape(x), 0, reach)[0] * widths**2
    x = straight_km(nodes, events) / widths
    return np.where(x <= reach, shape(x), 0) / volume * nodes.area_km2[:, None]


def neighbour_km(events, nth, least):
    others = [np.sort(np.delete(row, n)) for n, row in enumerate(straight_km(events, events))]
    return np.clip([row[nth - 1] for row in others], least, 200)


def scattered(count, middle, seed, **more):
    places = np.random.default_rng(seed).normal(middle, 0.3, (count, 2)).T
    return synthetic_events(
        evenly(1980, 2010, count), synthetic_magnitudes(count, 4), 2010, *places, **more
    )


@pytest.mark.parametrize("kernel", SHAPES)
def test_each_node_gets_its_area_times_each_weighted_kernel(kernel):
    order = np.random.default_rng(1).permutation(len(GRID.latitude))
    nodes = Nodes(GRID.latitude[order], GRID.longitude[order], GRID.area_km2[order])
    events, widths, weights = (
        scattered(11, (45.4, 16.3), 1),
        np.linspace(7, 40, 11),
        np.arange(2, 13),
    )
    expected = shares(nodes, events, widths, kernel) @ weights
    assert event_density(nodes, events, widths, kernel == "fixed", weights) == pytest.approx(
        expected
    )


@pytest.mark.parametrize(
    ("nth", "expected"),
    [
        (1, [12, 12, 19, 39, 80, 200]),
        (2, [31, 19, 31, 58, 119, 200]),
        (3, [70, 58, 39, 70, 138, 200]),
    ],
)
def test_an_adaptive_kernel_reaches_the_nth_other_event_and_200_km_at_most(nth, expected):
    latitude = 45 + np.array([0, 12, 31, 70, 150, 500]) / KM_PER_DEGREE
    events = synthetic_events(2000, 4, latitude=latitude)
    assert smoothing._adaptive_widths(events, nth, 5) == pytest.approx(expected, rel=1e-4)
    assert smoothing._adaptive_widths(events, nth, 45)[2] == 45


def fit_of(events, rate, b, maximum):
    row = {"b_value": b, "b_sigma": b / 10, "rate_per_yr": rate, "rate_sigma": rate * b / 5}
    row |= {"max_magnitude": maximum, "reference_magnitude": 4.5, "note": None}
    return Fitted(pd.DataFrame([row]), None, events, None, [])


@pytest.mark.parametrize(("kernel", "bandwidth"), [("fixed", 35), ("fixed", 5), ("adaptive", 5)])
def test_areas_add_up_with_2_percent_spread_evenly_and_a_deep_layer(kernel, bandwidth):
    depths = np.resize([10, 60, 25, 150], 12)
    west, east = scattered(9, (45.2, 15.2), 2), scattered(12, (45.8, 17.6), 3, depth_km=depths)
    east.magnitude[:2] = 7.1, 6.3
    unplaced = replace(west.take([0, *range(9)]), longitude=np.append(np.nan, west.longitude))
    fits = {
        "blank": fit_of(west, 5, np.nan, 9),
        "empty": fit_of(west.take([]), 5, 1, 9),
        "west": fit_of(unplaced, 0.7, 0.9, 6.6),
        "east": fit_of(east, 1.9, 1.2, 7.6),
    }
    nodes = smoothed(GRID, fits, kernel, bandwidth, 2)

    # No kernel is narrower than three quarters of the largest cell's side.
    least, parts = 0.75 * np.sqrt(GRID.area_km2.max()), []
    for events, rate in ((west, 0.7), (east, 1.9)):
        widths = max(bandwidth, least) if kernel == "fixed" else neighbour_km(events, 2, least)
        parts.append(rate / len(events.year) * shares(GRID, events, widths, kernel))
    own = np.array([part.sum(axis=1) for part in parts])
    in_cell = 0.98 * own.sum(axis=0) + 0.02 * own.sum() * GRID.area_km2 / GRID.area_km2.sum()
    rate = 1e4 * in_cell / GRID.area_km2
    np.testing.assert_allclose(nodes.rate_per_10000km2, rate, rtol=1e-9, atol=6e-11)
    np.testing.assert_allclose(nodes.cell_area_km2, GRID.area_km2, rtol=0, atol=6e-4)
    np.testing.assert_array_equal(
        nodes[["latitude", "longitude"]].T, [GRID.latitude, GRID.longitude]
    )

    is_reached = own.any(axis=0)
    b = np.where(own[0] > own[1], 0.9, 1.2)
    np.testing.assert_array_equal(nodes.b_value[is_reached], b[is_reached])
    # The corners are beyond a narrow kernel, and take the nearest area.
    assert nodes.region.iloc[[0, -1]].tolist() == ["west", "east"]
    np.testing.assert_allclose(nodes.rate_sigma, rate * nodes.b_value / 5, rtol=1e-9, atol=6e-11)

    deep = parts[1][:, depths > 40]
    deep_rate = 1e4 * 0.98 * deep.sum(axis=1) / GRID.area_km2
    has_layer = deep_rate >= rate / 100
    assert 0 < has_layer.sum() < np.count_nonzero(deep_rate)
    found = nodes.deep_rate_per_10000km2
    np.testing.assert_allclose(found, np.where(has_layer, deep_rate, 0), rtol=1e-9, atol=6e-11)
    logs = [np.average(np.log(depths[depths > 40]), weights=row) for row in deep[has_layer]]
    np.testing.assert_array_equal(nodes.deep_depth_km[has_layer], np.exp(logs).round(1))
    assert nodes[["deep_depth_km", "deep_max_magnitude"]][~has_layer].isna().all(axis=None)
    layers = nodes[has_layer & (nodes.region == "east")]
    assert {*zip(layers.shallow_max_magnitude, layers.deep_max_magnitude, strict=True)} == {
        (7.6, 6.8)
    }


def test_a_map_far_from_every_event_is_refused():
    with pytest.raises(PotresError, match="in or near the map"):
        smoothed(GRID, {"": fit_of(scattered(9, (10, 10), 1), 1, 1, 7)}, "fixed", 30, 3)


@pytest.mark.parametrize("kernel", SHAPES)
def test_the_defaults_are_50_km_or_the_third_neighbour_on_an_11_km_grid_from_m_4_5(
    monkeypatch, kernel
):
    events, box = scattered(30, (45.4, 16.3), 1), (45, 45.5, 16, 16.7)
    monkeypatch.setattr(smoothing, "events_of", lambda *_, **__: events)
    nodes, grid = smooth_seismicity(None, box, {4: 1980}, kernel=kernel), grid_nodes(box, 11)
    least = 0.75 * np.sqrt(grid.area_km2.max())
    widths = 50 if kernel == "fixed" else neighbour_km(events, 3, least)
    # One event a year from M 4, and 2% of it only moves within the map.
    total = shares(grid, events, widths, kernel).sum() / 30 * 10 ** (-0.5 * nodes.b_value[0])
    assert nodes.rate_per_10000km2 @ grid.area_km2 / 1e4 == pytest.approx(total, rel=1e-5)
    assert nodes.region.isna().all()


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"kernel": "other"}, "The kernel is"),
        ({"bandwidth_km": 0}, "The kernel is"),
        ({"bandwidth_km": 1000.5}, "The kernel is"),
        ({"neighbours": 0}, "The kernel is"),
        ({"bandwidth_km": 0.5, "neighbours": 1}, "A box is"),
        ({"bandwidth_km": 1000}, "A box is"),
    ],
)
def test_a_kernel_is_up_to_1000_km_wide_and_has_a_neighbour(settings, words):
    """Settings that pass come to the next check, that of the box."""
    with pytest.raises(PotresError, match=words):
        smooth_seismicity(None, (), **settings)

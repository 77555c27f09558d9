"""Ruptures in rings of distance, against a loop over every rupture."""

import numpy as np
import pytest
from synthetic_faults import HERE, dipping, mw_of, nodes

from potres.geodesy import unit_vectors
from potres.hazard.faults import rings
from potres.hazard.faults.plane import Floating, Plane, floating

MIDDLES = np.array([0.6, 1.5, 4, 9, 20, 45, 130])


def shares(ruptures, places, distance, reach=300, weight=1.0):
    """By site, magnitude and ring."""
    sites, slots = unit_vectors(*HERE.unproject(*np.transpose(places))), ruptures.magnitude_index
    out, weights = np.zeros((len(sites), slots.max() + 1, 7)), np.full(len(slots), weight)
    rings.add_ring_shares(ruptures, sites, distance, MIDDLES, reach, slots, weights, out)
    return out


def test_a_distance_becomes_a_rings_number_with_a_fraction():
    away = np.random.default_rng(1).permutation([*np.geomspace(0.1, 200, 46), 150, 4]).reshape(6, 8)
    expected = np.where(away > 150, np.inf, np.interp(away, MIDDLES, range(7)))
    rings._to_rings(away, MIDDLES, 150.0)
    np.testing.assert_allclose(away, expected)


@pytest.mark.parametrize("columns", [1, 8, 19])
def test_each_window_is_shared_between_the_rings_around_its_least_value(columns):
    chance = np.random.default_rng(columns)
    places = chance.uniform(0, 6, (5, columns))
    places[1, 0], places[3, -1], places[4, : columns // 2] = 6, 0, np.inf
    rows = [(0, 0), (0, 2), (0, 3), (1, 1), (2, 4), (4, 4)]
    spans = [
        (*r, a, b, (a + b) % 3) for r in rows for a in range(columns) for b in range(a, columns)
    ]
    rates, slots = chance.uniform(size=len(spans)), np.array([2, 0, 1])
    expected, out = np.ones((2, 3, 7))
    for (top, bottom, start, end, kind), rate in zip(spans, rates, strict=True):
        least = places[top : bottom + 1, start : end + 1].min()
        expected[slots[kind]] += rate * np.maximum(1 - abs(np.arange(7) - least), 0)
    rings._add_windows(
        places, np.array(spans, np.int16), rates, slots, np.zeros((16, columns)), out
    )
    np.testing.assert_allclose(out, expected)


@pytest.mark.parametrize("distance", ["joyner_boore", "rupture", "epicentral", "hypocentral"])
def test_the_mean_distance_is_that_of_rectangles_in_every_position(distance):
    """Ruptures of 12 by 6 km. The sites have grids of four levels."""
    places = np.array([(14, 15), (-16, -9), (30, 70), (-3, -70)], float)
    start, top = (each.ravel() for each in np.meshgrid(*np.outer([29, 9], np.arange(0.5, 40) / 40)))
    is_on_ground = distance in ("joyner_boore", "epicentral")
    dip = np.array([0.6, 0 if is_on_ground else 0.8])
    expected = []
    for east, north in places:
        across = np.array([east, 0 if is_on_ground else -2])
        along, down = (
            np.clip(north, start, start + 12),
            np.clip(across @ dip / (dip @ dip), top, top + 6),
        )
        if distance.endswith("central"):
            along, down = start + 6, top + 3
        expected.append(np.hypot(north - along, np.hypot(*(across - np.outer(down, dip)).T)).mean())
    found = shares(floating(dipping(), mw_of([72])), places, distance, weight=3.0)[:, 0]
    assert found.sum(axis=1) == pytest.approx(3)
    assert found @ MIDDLES / 3 == pytest.approx(expected, rel=0.005)


# Vertical, and with cells of 0.6 km. South of its end, the nearest node is its corner.
UPRIGHT = Plane(tuple(nodes([[(0, 0, z), (0, 24, z)] for z in (0, 9)])), 0, is_even=True)


@pytest.mark.parametrize(
    ("distance", "cells_away", "expected"),
    [
        ("rupture", 1, (0, "cells")),
        ("rupture", 17.9, (0, "cells")),
        ("rupture", 18.1, (1, "nodes")),
        ("joyner_boore", 65.9, (2, "nodes")),
        ("joyner_boore", 66.1, (3, "nodes")),
        ("epicentral", 1, (-1, "middles")),
        ("hypocentral", 9.9, (-1, "middles")),
        ("hypocentral", 10.1, (0, "middles")),
    ],
)
def test_a_cell_is_at_most_an_eighth_of_the_distance(monkeypatch, distance, cells_away, expected):
    """Two cells are taken off the distance, which is known only from a coarse grid."""
    asked, windows = [], Floating.windows
    monkeypatch.setattr(
        Floating, "windows", lambda self, *key: asked.append(key) or windows(self, *key)
    )
    shares(floating(UPRIGHT, [6]), [(0, -0.6 * cells_away)], distance)
    assert asked == [expected]


def test_a_fault_is_within_reach_even_if_no_node_of_the_coarse_grid_is():
    # The coarse grid has 10 or 11 cells along the trace. The sites lie all along one of them.
    places = [(0.7, north) for north in np.linspace(0, 2.4, 9)] + [(0, -0.7), (0.9, 1), (0, -90)]
    found = shares(floating(UPRIGHT, [6]), places, "joyner_boore", reach=0.8)
    assert found.sum(axis=(1, 2)) == pytest.approx([1] * 10 + [0, 0])
    assert found[:10, 0] @ MIDDLES == pytest.approx(0.7, abs=1e-3)

"""Travel times against exact rays in the shells of a sphere, found by Snell's law and shooting."""

from itertools import product
from math import acos, atan2, cos, pi, sin, sqrt

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq
from synthetic_location import uncompiled

from potres.location import rays

R = 111.195 * 180 / pi
# An upper crust of two layers, a lower crust, and a mantle of two.
MODEL = np.array([[0, 5.2, 3], [12, 6, 3.5], [25, 6.7, 3.8], [38, 7.6, 4.3], [120, 8.3, 4.7]])


@pytest.fixture(autouse=True)
def plain(monkeypatch):
    uncompiled(monkeypatch, rays)


def layer_at(model, depth):
    return int(np.sum(model[1:, 0] < depth))


def climb(model, wave, p, bottom, top):
    """The angle at the centre and the time of a ray of parameter p between two depths."""
    angle = time = 0
    edges = np.clip([-99, *model[1:, 0], 999], top, bottom).tolist()
    for high, low, speed in zip(edges, edges[1:], model[:, wave].tolist(), strict=False):
        if low > high:
            miss = p * speed
            angle += acos(miss / (R - high)) - acos(miss / (R - low))
            time += (sqrt((R - high) ** 2 - miss**2) - sqrt((R - low) ** 2 - miss**2)) / speed
    return angle, time


def direct(model, wave, km, depth, receiver):
    """The time and its two derivatives, for the ray that enters no layer below its ends."""
    low, high = max(depth, receiver), min(depth, receiver)
    layer = layer_at(model, low)
    speed, top = model[layer, wave], max(model[layer, 0], high) if layer else high

    def shoot(from_up):
        miss, start = (R - low) * sin(from_up), (R - low) * cos(from_up)
        end = sqrt((R - top) ** 2 - miss**2)
        angle, time = climb(model, wave, miss / speed, top, high)
        return angle + atan2(end, miss) - atan2(start, miss), time + (end - start) / speed

    from_up = brentq(lambda each: shoot(each)[0] - km / R, 1e-9, 1.7)
    p = (R - low) * sin(from_up) / speed
    by_depth = cos(from_up) / speed if depth > receiver else downwards(model, wave, p, depth)
    return shoot(from_up)[1], p / R, by_depth


def downwards(model, wave, p, depth):
    return -sqrt(model[layer_at(model, depth), wave] ** -2 - (p / (R - depth)) ** 2)


def diving(model, wave, layer, km, depth, receiver, *, is_named=False):
    """The same for the ray that turns in a layer. Too near, only a named phase has one."""
    top, speed = model[layer, 0], model[layer, wave]

    def shoot(half):
        p = (R - top) * cos(half) / speed
        legs = np.sum([climb(model, wave, p, top, end) for end in (depth, receiver)], axis=0)
        return legs[0] + 2 * half, legs[1] + 2 * (R - top) * sin(half) / speed, p

    half = brentq(lambda each: shoot(each)[0] - km / R, -0.1, 0.2)
    _, time, p = shoot(half)
    return (time if half >= 0 or is_named else np.inf), p / R, downwards(model, wave, p, depth)


def assert_close(found, exact, km):
    """The manual's 0.01 s at 1000 km. The terms that are left out grow faster than the distance."""
    assert found[0] == approx(exact[0], abs=1e-4 + 0.01 * (km / 1000) ** 2)
    assert found[1:] == approx(exact[1:], abs=3e-5 + 3e-4 * (km / 1000) ** 2)


@pytest.mark.parametrize(
    ("km", "depth", "receiver"), [(17, 9, -1.2), (900, 9, -1.2), (700, 300, 2), (3, 0.4, 2)]
)
def test_in_one_layer_a_ray_is_a_chord(km, depth, receiver):
    exact = direct(MODEL[:1], 2, km, depth, receiver)
    assert rays.ray(MODEL[:1], 4, km, depth, receiver) == approx(exact, rel=1e-5)


@pytest.mark.parametrize(
    ("depth", "receiver"),
    [(7, -1.2), (20, 0), (31, -1.2), (60, 0), (300, 0), (5, 30), (20, 14), (20, 12), (24.5, 8)],
)
def test_each_phase_is_the_first_of_the_rays_that_its_name_allows(depth, receiver):
    lowest = layer_at(MODEL, max(depth, receiver))
    for km, (wave, letter) in product((6, 45, 110, 190, 420, 950), enumerate("PS", 1)):
        # The layer in which each path is at home, and the deepest that it may enter.
        for path, (own, deepest) in {"": (0, 4), "g": (0, 1), "b": (2, 2), "n": (3, 4)}.items():
            allowed = [direct(MODEL, wave, km, depth, receiver)] if lowest >= own else []
            allowed += [
                diving(MODEL, wave, layer, km, depth, receiver, is_named=layer == own)
                for layer in range(max(lowest + 1, own), deepest + 1)
            ]
            found = rays.ray(MODEL, rays.PHASES.index(letter + path), km, depth, receiver)
            assert_close(found, min(allowed), km)


@pytest.mark.parametrize(("vp", "moho"), [(7.6, 3), (7.59, 4)])
def test_the_mantle_starts_at_a_vp_of_7_6_or_else_at_the_last_layer(vp, moho):
    model = MODEL.copy()
    model[3, 1] = vp
    exact = diving(model, 2, moho, 300, 7, 0, is_named=True)
    assert_close(rays.ray(model, rays.PHASES.index("Sn"), 300, 7, 0), exact, 300)


def test_a_source_on_a_boundary_lies_in_the_layer_above():
    assert rays.ray(MODEL, 0, 0, 12, 0) == approx((12 / 5.2, 0, 1 / 5.2))
    assert rays.ray(MODEL, 0, 0, 12.5, 0) == approx((12 / 5.2 + 0.5 / 6, 0, 1 / 6))


def test_a_leg_shrinks_as_the_geometric_mean_of_its_radii():
    assert rays._leg(MODEL, 4, 0, 600) == approx((480, sqrt((R - 120) * (R - 600)) / R), rel=5e-5)
    assert rays._sag(900) == approx(1 - sin(450 / R) / (450 / R), rel=1e-3)


def test_the_wave_in_the_lower_mantle_layer_overtakes_where_the_exact_times_cross():
    def exact(km):
        return [diving(MODEL, 1, layer, km, 7, 0) for layer in (3, 4)]

    crossing = brentq(lambda km: np.subtract(*exact(km))[0], 600, 1000)
    for km in (crossing - 2, crossing + 2):
        assert_close(rays.ray(MODEL, 0, km, 7, 0), min(exact(km)), km)

"""Rays through flat layers, against Snell's law solved by bisection."""

import numpy as np
import pytest
from scipy.optimize import brentq

from potres.simulation.rays import DEPTHS_KM, THICKNESSES_KM, level_of, mean_above, rays

LAYERS = [DEPTHS_KM < 0.2, DEPTHS_KM < 6, DEPTHS_KM < 31]
SPEEDS, Q = np.select(LAYERS, [0.8, 2.9, 3.6], 4.5), np.select(LAYERS, [30, 120, 250], 600)
MOHO = int(np.sum(DEPTHS_KM < 31))


def by_snell(vertical_km, distance_km):
    """The slowness, length, time and t* of a ray that crosses so much of each crustal layer."""
    speeds, q = np.array([[0.8, 2.9, 3.6], [30, 120, 250]])[:, : len(vertical_km)]

    def miss(slowness):
        return np.tan(np.arcsin(slowness * speeds)) @ vertical_km - distance_km

    slowness = brentq(miss, 0, (1 - 1e-13) / speeds.max(), xtol=1e-15)
    lengths = vertical_km / np.cos(np.arcsin(slowness * speeds))
    return [slowness, lengths.sum(), lengths @ (1 / speeds), lengths @ (1 / speeds / q)]


def test_the_levels_are_10_m_thick_at_the_top_and_250_m_from_6_km_to_80():
    assert DEPTHS_KM[:20] == pytest.approx(np.linspace(0.005, 0.195, 20))
    assert DEPTHS_KM[DEPTHS_KM > 6] == pytest.approx(np.arange(6.125, 80, 0.25))
    assert np.all((THICKNESSES_KM > 0.0099) & (THICKNESSES_KM < 0.3))
    assert THICKNESSES_KM.cumsum() - THICKNESSES_KM / 2 == pytest.approx(DEPTHS_KM)


def test_a_depth_lies_in_its_level_and_a_greater_one_in_the_last():
    found = DEPTHS_KM[level_of(np.array([0.004, 0.027, 7.3, 79.9, 200]))]
    assert found == pytest.approx([0.005, 0.025, 7.375, 79.875, 79.875])


def test_the_mean_of_the_depth_above_a_level_is_half_its_base():
    assert mean_above(DEPTHS_KM) == pytest.approx(THICKNESSES_KM.cumsum() / 2)


@pytest.mark.parametrize(
    ("depth", "direct", "reflected"),
    [(11.1, [0.2, 5.8, 5.1], [0.2, 5.8, 44.9]), (0.5, [0.2, 0.3], [0.2, 11.3, 50])],
)
def test_the_direct_and_the_reflected_ray(depth, direct, reflected):
    distances = np.array([0, 0.3, 4, 17, 48, 160, 700])
    for found, path in zip(
        rays(SPEEDS, Q, MOHO, depth, distances), (direct, reflected), strict=True
    ):
        expected = np.transpose([by_snell(np.array(path), each) for each in distances])
        table = [found.slowness, found.length_km, found.time_s, found.t_star_s]
        np.testing.assert_allclose(table, expected, rtol=2e-3, atol=1e-12)


def test_the_reflection_grows_from_85_per_cent_of_the_critical_sine():
    sines = np.array([0.5, 0.84, 0.88, 0.97, 1.05])[:, None] / 4.5 * [0.8, 2.9, 3.6]
    distances = np.tan(np.arcsin(sines)) @ [0.2, 5.8, 44.9]
    direct, reflected = rays(SPEEDS, Q, MOHO, 11.1, distances)
    assert direct.share.tolist() == [1] * 5
    assert reflected.share == pytest.approx([0, 0, 0.2, 0.8, 1], abs=0.01)


@pytest.mark.parametrize(("depth", "count"), [(30.9, 2), (31, 1), (45, 1)])
def test_a_source_in_the_mantle_has_no_reflection(depth, count):
    assert len(list(rays(SPEEDS, Q, MOHO, depth, np.array([90.0])))) == count

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from helpers import ROOT

from potres.simulation.rays import DEPTHS_KM, rays
from potres.simulation.settings import HighFrequencies
from potres.simulation.site import impedance_factor, vs30_of, weathered
from potres.simulation.source import Fault
from potres.simulation.stochastic import high_frequency_motion, white_noise

TIMES = np.arange(0, 40, 0.01)
POINT = Fault(0, 0, 10, 5, 0, 90, 0, 0, 0, 2)
UNIFORM = np.tile([6.0, 3.5, 2.7, 200], (len(DEPTHS_KM), 1))


def motion(draws=1, vs30=np.nan, fault=POINT, times=TIMES):
    noise = white_noise([1], draws, TIMES)[..., : len(times)]
    settings = HighFrequencies(stress_mpa=5)
    return high_frequency_motion(fault, np.array([40.0, 0]), UNIFORM, vs30, times, settings, noise)


@pytest.mark.parametrize(("place", "q_factor"), [((45.8, 16), 1), ((41.3, 19.8), 0.49)])
def test_the_omega_squared_spectrum_of_s_waves_in_zagreb_and_tirana(place, q_factor):
    drawn = motion(30, fault=replace(POINT, latitude=place[0], longitude=place[1]))
    f, distance = np.fft.rfftfreq(len(TIMES), 0.01), np.hypot(40, 10)
    power = (abs(np.fft.rfft(drawn) * 0.01) ** 2).sum(axis=1).mean(axis=0)
    corner = 2.1 * 0.8 * 3500 / np.pi / (10**16.55 / 5e6) ** (1 / 3)
    level = 2 * 10**16.55 / (4 * np.pi * 2700 * 3500**3 * 1000 * distance)
    level *= (2 * np.pi * f) ** 2 / (1 + (f / corner) ** 2)
    q = q_factor * (41 + 34 * 3.5)
    level *= np.exp(-np.pi * 0.04 * f - np.pi * f**0.4 * distance / 3.5 / q)
    # The rms of the S radiation over the sphere is 0.63, and this ray is near its maximum.
    assert 0.6 < np.sqrt(np.mean(power[40:400] / level[40:400] ** 2)) < 0.85
    assert abs(drawn[..., distance / 6 - 1 > TIMES]).max() < 0.02 * abs(drawn).max()


def test_a_run_that_ends_within_the_shaking_does_not_squeeze_it_in():
    whole, cut = motion(), motion(times=TIMES[:1400])
    assert cut[..., :1300] == pytest.approx(whole[..., :1300], abs=0.02 * abs(whole).max())


def test_a_seed_gives_the_same_motion_again():
    assert (motion() == motion()).all()


def test_softer_ground_shakes_more():
    assert motion(vs30=300).std() > 1.2 * motion(vs30=760).std() > 1.5 * motion().std()


def test_weathered_rock_is_boore_and_joyners():
    """They give amplifications of 1.74 at 1.25 Hz and 2.58 at 6.05 Hz."""
    rock = weathered(UNIFORM, 300)
    # Their law at the middles of 10 m levels gives 656 m/s, where the continuous one has 620.
    speeds = 2206 * np.array([0.005, 0.015, 0.025]) ** 0.272
    assert vs30_of(rock) == pytest.approx(3 / np.sum(1 / speeds))
    # With their densities.
    rock[:, 2] = 2.5 + (rock[:, 1] - 0.3) * 0.3 / 3.2
    at_source = np.array([np.searchsorted(DEPTHS_KM, 10)])
    factors = impedance_factor(np.array([1.25, 6.05]), rock, 1, at_source)
    assert factors[0] == pytest.approx([1.74, 2.58], rel=0.06)
    assert vs30_of(weathered(UNIFORM, 1000)) == pytest.approx(1000)
    assert weathered(UNIFORM, 4000) == pytest.approx(UNIFORM)


def test_the_moho_reflects_beyond_the_critical_distance():
    """A source at 10 km in 30 km of crust is seen in the mirror from 50 km deep."""
    speeds, distances = np.where(DEPTHS_KM < 30, 3.5, 4.6), np.array([20, 100.0])
    direct, reflected = rays(speeds, 100 + 0 * speeds, int(speeds.argmax()), 10, distances)
    assert direct.time_s == pytest.approx(np.hypot(distances, 10) / 3.5, 1e-3)
    assert reflected.length_km == pytest.approx(np.hypot(distances, 50), 1e-3)
    assert reflected.t_star_s == pytest.approx(reflected.length_km / 350)
    assert reflected.share.tolist() == [0, 1]


def test_far_peaks_of_earthquakes_that_were_not_fitted(mirror):
    """Within 50 km, the ShakeMap set misses this bound: see docs/methods/scenarios.md."""
    script = [sys.executable, ROOT / "benchmarks" / "attenuation.py", mirror]
    lines = subprocess.run(script, capture_output=True, text=True, check=True).stdout.splitlines()
    far = [line.split()[-6:] for line in lines if "50-160 km" in line]
    medians = np.array(far, float)[:, [1, 4]]
    assert len(medians) == 5
    assert np.nanmax(abs(medians)) <= 0.25

"""The parts of Graves and Pitarka's (2010) method, each against its closed form."""

from dataclasses import replace

import numpy as np
import pytest
from numpy import cos, sin

from potres.simulation import stochastic
from potres.simulation.rays import DEPTHS_KM
from potres.simulation.settings import HighFrequencies
from potres.simulation.source import Fault
from potres.simulation.stochastic import Arrival, arrivals, high_frequency_motion, white_noise

F = stochastic._FREQUENCIES_HZ
# At lower frequencies, a quarter of a wavelength reaches into the mantle.
BAND = (F > 0.06) & (F < 20)
POINT = Fault(45.9, 16, 11.1, 5.3, 67, 47, 79, 0, 0, 2.2)
FINITE = replace(POINT, length_km=4.6, width_km=2.9)
MOMENT_NM = 1e17
# 30 km of crust on the mantle: vp, vs, density and Qs.
PROFILE = np.where(DEPTHS_KM[:, None] < 30, [6.1, 3.5, 2.7, 70], [8.0, 4.6, 3.3, 90])
SETTINGS = HighFrequencies(stress_mpa=7, kappa_s=0.03, q_exponent=0.45, q_factor=1.3)


def window(seconds, duration):
    """Boore (1983): it peaks at a fifth of twice the duration, and has fallen to 5% by then."""
    b = -0.2 * np.log(0.05) / (1 + 0.2 * (np.log(0.2) - 1))
    t = np.maximum(seconds, 0) / (2 * duration)
    return (np.e / 0.2) ** b * t**b * np.exp(-b / 0.2 * t)


def test_the_path_durations_of_boore_and_thompson():
    distances = np.array([0, 3.5, 7, 26, 45, 85, 125, 150, 175, 270, 370])
    expected = [0, 1.2, 2.4, 5.4, 8.4, 9.65, 10.9, 14.15, 17.4, 34.2, 34.2 + 15.6]
    assert stochastic.path_duration_s(distances) == pytest.approx(expected)


def test_the_radiation_is_the_rms_of_aki_and_richards_patterns_over_45_degrees():
    """Their eq. 4.89, at the same random strikes, dips, rakes, azimuths and take-off angles."""
    cone = stochastic._CONE
    assert abs(cone).max() == pytest.approx(45, abs=0.2)
    assert np.all(abs(cone.mean(axis=1)) < 4)
    strike, d, r, azimuth, i = np.radians(cone + np.array([[67], [47], [79], [25], [115]]))
    a = azimuth - strike
    p = cos(r) * (sin(d) * sin(i) ** 2 * sin(2 * a) - cos(d) * sin(2 * i) * cos(a))
    p += sin(r) * sin(2 * d) * (cos(i) ** 2 - sin(i) ** 2 * sin(a) ** 2)
    p += sin(r) * cos(2 * d) * sin(2 * i) * sin(a)
    sv = cos(2 * i) * (sin(r) * cos(2 * d) * sin(a) - cos(r) * cos(d) * cos(a))
    sv += sin(2 * i) / 2 * (cos(r) * sin(d) * sin(2 * a) - sin(r) * sin(2 * d) * (1 + sin(a) ** 2))
    sh = cos(r) * (cos(d) * cos(i) * sin(a) + sin(d) * sin(i) * cos(2 * a))
    sh += sin(r) * (cos(2 * d) * cos(i) * cos(a) - sin(2 * d) * sin(i) * sin(2 * a) / 2)
    p, sv, sh = np.mean(np.square([p, sv, sh]), axis=1)
    # The three directions of motion, for a ray that comes up 35° from the vertical.
    towards, tilt = np.radians([25, 35])
    along = np.array([sin(tilt) * cos(towards), sin(tilt) * sin(towards), cos(tilt)])
    level = np.array([-sin(towards), cos(towards), 0])
    expected = [p * along**2, sv * np.cross(along, level) ** 2 + sh * level**2]
    found = stochastic._radiation(POINT, towards, np.radians(115), sin(tilt) ** 2)
    np.testing.assert_allclose(found**2, expected)


def test_the_envelope_adds_the_powers_of_saragoni_and_harts_windows():
    assert window(np.array([1.2, 6]), 3) == pytest.approx([1, 0.05])
    times, found = stochastic._envelope(*np.array([[2.5, 7], [3, 1.7], [0.3, 0.7]]))
    assert times[[0, -1]] == pytest.approx([2.5, 7 + 3 * 1.7])
    # A window's energy grows with its duration.
    power = 0.3 / 3 * window(times - 2.5, 3) ** 2 + 0.7 / 1.7 * window(times - 7, 1.7) ** 2
    assert found / found.max() == pytest.approx(np.sqrt(power / power.max()))


@pytest.mark.parametrize(("dip", "factor"), [(30, 0.82), (50, 0.88), (75, 1)])
def test_subfaults_have_graves_and_pitarkas_corner_and_add_up_to_the_moment(dip, factor):
    vs, side_m = np.array([2.9, 3.2, 3.6]), np.sqrt(4600 * 2900 / 3)
    corners, spectra = stochastic._sources(replace(FINITE, dip=dip), vs, 7)
    assert corners == pytest.approx(2.1 * 0.8 * 1000 * vs / (factor * np.pi * side_m))
    # The inverse of an omega-squared spectrum is the sum of the inverses of its two asymptotes.
    low = MOMENT_NM / np.sqrt(3) * (2 * np.pi * F) ** 2
    high = 7e6 * side_m**3 * (2 * np.pi * corners[:, None]) ** 2
    np.testing.assert_allclose(1 / spectra, 1 / low + 1 / high, rtol=1e-9)


def test_a_point_has_the_size_that_its_moment_and_stress_give():
    [corner], [spectrum] = stochastic._sources(replace(POINT, dip=80), np.array([3.5]), 7)
    assert corner == pytest.approx(2.1 * 0.8 * 3500 / np.pi / np.cbrt(MOMENT_NM / 7e6), rel=1e-9)
    assert spectrum == pytest.approx(MOMENT_NM * (2 * np.pi * F) ** 2 / (1 + (F / corner) ** 2))


def straight_rays(fault, counts, place, wave, is_reflected):
    """An arrival in the uniform crust, where the Moho is a mirror. The place is beyond critical."""
    speed, q = (6.1, 3.5)[wave], (2, 1)[wave] * 1.3 * (41 + 34 * 3.5)
    patches, onsets = fault.patches(*counts)
    north, east, depth = (np.append(place, 0) - patches).T * [[1], [1], [-1]]
    sink = 60 - depth if is_reflected else -depth
    lengths = np.sqrt(north**2 + east**2 + sink**2)
    corners, sources = stochastic._sources(fault, np.full(len(depth), 3.5), 7)
    spreading = 2 / (4 * np.pi * 2700 * (1000 * speed) ** 3 * 1000 * lengths[:, None])
    t_star = lengths[:, None] / speed / (q * np.where(F > 1, F**0.45, 1))
    power = (sources * spreading * np.exp(-np.pi * F * (t_star + 0.03))) ** 2
    energy = np.trapezoid(power, F)
    shares = energy / energy.sum()
    takeoff = np.arccos(sink / lengths)
    direction = np.arctan2(shares @ east, shares @ north), shares @ takeoff
    pattern = stochastic._radiation(fault, *direction, (shares @ sin(takeoff)) ** 2)[wave]
    durations = 1 / corners + stochastic.path_duration_s(np.sqrt(north**2 + east**2 + depth**2))
    envelope = stochastic._envelope(onsets + lengths / speed, durations, shares)
    return Arrival(np.outer(pattern, np.sqrt(power.sum(axis=0))), *envelope)


@pytest.mark.parametrize(
    ("fault", "counts", "place", "heard"),
    [
        (POINT, (1, 1), (52, -47), [True] * 4),
        # Subfaults are about 1.5 km wide.
        (FINITE, (3, 2), (52, -47), [True] * 4),
        (replace(FINITE, length_km=12.2, depth_km=4), (8, 2), (3, 5), [True, False] * 2),
    ],
)
def test_the_four_arrivals_in_a_uniform_crust(fault, counts, place, heard):
    found = list(arrivals(fault, np.array(place), PROFILE, SETTINGS))
    assert [each is not None for each in found] == heard
    for number in np.flatnonzero(heard):
        ours, expected = found[number], straight_rays(fault, counts, place, *divmod(number, 2))
        np.testing.assert_allclose(ours.amplitudes[:, BAND], expected.amplitudes[:, BAND], 0.01)
        np.testing.assert_allclose(ours.times_s, expected.times_s, rtol=0.002)
        np.testing.assert_allclose(
            ours.envelope, expected.envelope, atol=0.005 * max(ours.envelope)
        )


def test_soil_amplifies_and_the_top_2_km_set_the_angle_of_incidence(monkeypatch):
    tilts, profile = [], np.where(DEPTHS_KM[:, None] < 0.2, [1.8, 0.5, 1.9, 10], PROFILE)
    monkeypatch.setattr(
        stochastic, "_radiation", lambda *at: tilts.append(at[3]) or np.ones((2, 3))
    )
    elastic = replace(SETTINGS, q_factor=1e9)
    soil, rock = (
        list(arrivals(POINT, np.array([9, 5]), each, elastic)) for each in (profile, PROFILE)
    )
    slowness, mean_vs = np.hypot(9, 5) / np.linalg.norm([9, 5, 11]) / 3.5, 2 / (0.4 + 1.8 / 3.5)
    assert tilts[1] == pytest.approx((slowness * mean_vs) ** 2, rel=0.06)
    gain = soil[2].amplitudes[0, F > 2] / rock[2].amplitudes[0, F > 2]
    assert gain == pytest.approx(np.sqrt(2.7 * 3.5 / (1.9 * 0.5)), rel=0.01)


def test_a_partial_reflection_has_its_share_of_the_amplitude(monkeypatch):
    """At 91% of the critical sine, it has two fifths of its strength."""
    monkeypatch.setattr(stochastic, "_radiation", lambda *_: np.ones((2, 3)))
    place = np.array([48.9 * np.tan(np.arcsin(0.91 * 3.5 / 4.6)), 0])
    found = list(arrivals(POINT, place, PROFILE, SETTINGS))[3].amplitudes[0, BAND]
    whole = straight_rays(POINT, (1, 1), place, 1, True).amplitudes[0, BAND]
    assert found == pytest.approx(0.4 * whole, rel=0.03)


def test_the_mantle_begins_where_vs_passes_4_2():
    place = np.array([250, 0])
    for vs, has_reflection in ((4.15, False), (4.2, False), (4.25, True)):
        profile = np.where(DEPTHS_KM[:, None] < 30, PROFILE, [8, vs, 3.3, 90])
        assert (list(arrivals(POINT, place, profile, SETTINGS))[3] is not None) == has_reflection


def test_subfaults_in_the_mantle_add_nothing_to_the_reflection():
    speeds, depths, distances = PROFILE[:, 1], np.array([29.3, 31]), np.array([80.0, 80])
    moho = int(np.sum(DEPTHS_KM < 30))
    direct, reflected = stochastic._rays_from(speeds, speeds + 100, moho, depths, distances)
    assert direct.share.tolist() == [1, 1]
    assert reflected.share / reflected.length_km == pytest.approx([1 / np.hypot(80, 30.7), 0], 1e-3)


TIMES = np.arange(0, 8, 0.02)
LEVELS = np.array([[0.3], [0.5], [0.9]])


@pytest.fixture
def motion(monkeypatch):
    """Of arrivals with flat spectra, whose envelopes rise evenly for 2 s. The last comes late."""
    ramp = np.linspace(0, 2, 401)
    given = [Arrival(LEVELS + 0 * F, start + ramp, 3 * ramp) for start in (1.5, 7, 8)]
    monkeypatch.setattr(stochastic, "arrivals", lambda *_: [given[0], None, *given[1:]])
    noise = white_noise([5], 2, TIMES)

    def on(vs30):
        return high_frequency_motion(POINT, None, PROFILE, vs30, TIMES, SETTINGS, noise)

    return on, noise


def test_windowed_noise_has_the_arrivals_fourier_amplitude(motion):
    """By Parseval, the envelope's squares sum to the square of the amplitude over the step."""
    on, noise = motion
    envelope = np.arange(101) * 0.02 / np.sqrt(2**3 / 3 / 0.02) * LEVELS / 0.02
    expected = np.zeros((2, 3, 400))
    expected[..., 75:176] = noise[0, ..., :101] * envelope
    # The run ends within this one, which is no stronger for that.
    expected[..., 350:] = noise[2, ..., :50] * envelope[:, :50]
    # The mean over the run and a fifth more is taken out.
    expected -= expected.sum(axis=-1, keepdims=True) / 480
    np.testing.assert_allclose(on(np.nan), expected, atol=1e-4)


def test_the_soils_factor_is_for_the_mean_of_the_larger_horizontal_peaks(motion, monkeypatch):
    (on, _), asked = motion, []
    monkeypatch.setattr(stochastic, "vs30_factor", lambda f, *rest: asked.append(rest) or 1.7)
    rock = on(np.nan)
    np.testing.assert_allclose(on(1200), 1.7 * rock, atol=1e-9)
    pga_g = np.mean([max(abs(north).max(), abs(east).max()) for north, east, _ in rock]) / 9.81
    assert asked == [pytest.approx((pga_g, 1200, 1200))]


def test_the_noise_is_white_and_follows_its_seed():
    noise = white_noise([1, 7], 5, TIMES)
    assert noise.shape == (4, 5, 3, 400)
    assert (noise.mean(), noise.std()) == pytest.approx((0, 1), abs=0.02)
    assert np.array_equal(noise, white_noise([1, 7], 5, TIMES))
    assert not np.any(noise == white_noise([1, 8], 5, TIMES))

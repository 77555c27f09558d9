"""High frequencies after Graves and Pitarka (2010), with P waves.

Subfaults radiate independent noise, so their powers add. Each kind of ray is therefore one noise,
with the summed power of the subfaults in frequency and in time.
"""

from collections.abc import Iterator
from dataclasses import astuple, dataclass
from functools import lru_cache

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft, rfftfreq

from potres.geodesy import Numbers
from potres.hazard.ground_motion import G_CM_S2
from potres.location.geometry import moment_tensor, normal_and_slip
from potres.simulation.model import QP_OVER_QS
from potres.simulation.rays import DEPTHS_KM, Rays, level_of, mean_above, rays
from potres.simulation.settings import HighFrequencies
from potres.simulation.site import impedance_factor, vs30_factor, vs30_of, weathered
from potres.simulation.source import Fault

_SUBFAULT_KM, _CORNER_FACTOR = 1.5, 2.1
_CONE_DEG, _CONE_SAMPLES = 45, 400
_CONE = np.random.default_rng(0).uniform(-_CONE_DEG, _CONE_DEG, (5, _CONE_SAMPLES))
# Boore and Thompson (2014), Table 1, and their 0.156 s/km beyond it.
_PATH_KM, _PATH_DURATION_S = (0, 7, 45, 125, 175, 270, 5270), (0, 2.4, 8.4, 10.9, 17.4, 34.2, 814.2)
# Saragoni and Hart's window peaks at a fifth of its length and ends at a twentieth of that peak.
_WINDOW_PEAK, _WINDOW_END = 0.2, 0.05
_WINDOW_SAMPLES = 300
_MANTLE_VS_KM_S, _SHALLOW_KM = 4.2, 2.0
_FREQUENCIES_HZ = np.geomspace(0.005, 100, 130)


@dataclass(frozen=True)
class Arrival:
    """One kind of ray: its Fourier amplitude of acceleration by component, and its envelope."""

    amplitudes: Numbers
    times_s: Numbers
    envelope: Numbers


def path_duration_s(distance_km: Numbers) -> Numbers:
    return np.interp(distance_km, _PATH_KM, _PATH_DURATION_S)


@lru_cache(maxsize=1)
def _cone_tensors(fault: Fault) -> Numbers:
    """Moment tensors scattered about the fault's own. All rays to all nodes use the same."""
    angles = np.array([[fault.strike], [fault.dip], [fault.rake]]) + _CONE[:3]
    return moment_tensor(*normal_and_slip(*angles))


def _radiation(fault: Fault, azimuth: float, takeoff: float, tilt: float) -> Numbers:
    """For P and S, the rms over a cone of rays and mechanisms, to the north, east and up.

    `tilt` is the squared sine of the incidence at the surface.
    """
    phi, i = azimuth + np.radians(_CONE[3]), takeoff + np.radians(_CONE[4])
    along = np.column_stack([np.sin(i) * np.cos(phi), np.sin(i) * np.sin(phi), np.cos(i)])
    across = np.column_stack([-np.sin(phi), np.cos(phi), 0 * phi])
    pull = np.einsum("nij,nj->ni", _cone_tensors(fault), along)
    p, sv, sh = (
        np.mean(np.vecdot(pull, axis) ** 2) for axis in (along, np.cross(across, along), across)
    )
    radial, transverse = np.array([p * tilt, sv * (1 - tilt)]), np.array([0, sh])
    north = np.cos(azimuth) ** 2
    parts = [radial * north + transverse * (1 - north), radial * (1 - north) + transverse * north]
    return np.sqrt(np.column_stack([*parts, [p * (1 - tilt), sv * tilt]]))


def _envelope(starts: Numbers, durations: Numbers, powers: Numbers) -> tuple[Numbers, Numbers]:
    """The times and the rms of a sum of Saragoni and Hart's windows (Boore 1983)."""
    times = np.linspace(starts.min(), np.max(starts + 3 * durations), _WINDOW_SAMPLES)
    b = -_WINDOW_PEAK * np.log(_WINDOW_END) / (1 + _WINDOW_PEAK * (np.log(_WINDOW_PEAK) - 1))
    share = np.maximum(times[:, None] - starts, 0) / (2 * durations) / _WINDOW_PEAK
    return times, np.sqrt((share * np.exp(-share)) ** (2 * b) @ (powers / durations))


def _sources(fault: Fault, vs: Numbers, stress_mpa: float) -> tuple[Numbers, Numbers]:
    """For subfaults in rock of these speeds, the corner frequency and the source's spectrum."""
    stress, f = stress_mpa * 1e6, _FREQUENCIES_HZ
    size_m = 1000 * np.sqrt(fault.length_km * fault.width_km / len(vs)) or (
        fault.moment_nm / stress
    ) ** (1 / 3)
    dip_factor = np.interp(fault.dip, (45, 60), (0.82, 1))
    corners = _CORNER_FACTOR * 0.8 * vs * 1000 / (dip_factor * np.pi * size_m)
    # N subfaults of random phase add up to √N times one, so this gives the whole moment.
    moment = fault.moment_nm / np.sqrt(len(vs))
    falling = 1 + moment / (stress * size_m**3) * (f / corners[:, None]) ** 2
    return corners, moment * (2 * np.pi * f) ** 2 / falling


def _rays_from(
    speeds: Numbers, q: Numbers, moho: int, depths_km: Numbers, distances_km: Numbers
) -> list[Rays]:
    """The direct and the reflected rays of all subfaults. One that has none gets no share."""
    table = np.ones((2, 5, len(depths_km))) * np.array([0, 1, 0, 0, 0])[:, None]
    depths_km = depths_km.round(6)
    for depth in np.unique(depths_km):
        row = depths_km == depth
        for kind, found in enumerate(rays(speeds, q, moho, depth, distances_km[row])):
            table[kind][:, row] = astuple(found)
    return [Rays(*each) for each in table]


def arrivals(
    fault: Fault, place_km: Numbers, profile: Numbers, settings: HighFrequencies
) -> Iterator[Arrival | None]:
    """The direct and the reflected P, and then S, at a place north and east of the epicentre.

    `profile` has vp, vs and density at DEPTHS_KM. A reflection that is too weak is None.
    """
    f, (vp, vs, density) = _FREQUENCIES_HZ, profile.T[:3]
    counts = [max(1, round(size / _SUBFAULT_KM)) for size in (fault.length_km, fault.width_km)]
    patches, onsets = fault.patches(*counts)
    levels, offsets = level_of(patches[:, 2]), place_km - patches[:, :2]
    distances = np.hypot(*offsets.T)
    corners, sources = _sources(fault, vs[levels], settings.stress_for(fault))
    durations = 1 / corners + path_duration_s(np.hypot(distances, patches[:, 2]))
    # Graves and Pitarka's Qs at 1 Hz. That of the 3D model is for basins, and half as large.
    qs = settings.q_factor_for(fault) * (41 + 34 * vs)
    moho = int(np.argmax(vs > _MANTLE_VS_KM_S))
    for wave, (speed, q) in enumerate(((vp, QP_OVER_QS * qs), (vs, qs))):
        # The free surface doubles it; 1e15 turns g/cm³ and km into SI units.
        scale = 2 / (4 * np.pi * density[levels] * speed[levels] ** 3 * 1e15)
        radiated = scale[:, None] * sources * impedance_factor(f, profile, wave, levels)
        shallow = mean_above(1 / speed)[np.searchsorted(DEPTHS_KM, _SHALLOW_KM)]
        for reflected, ray in enumerate(_rays_from(speed, q, moho, patches[:, 2], distances)):
            if not (heard := ray.share > 0).any():
                yield None
                continue
            t_star = ray.t_star_s[:, None] / np.maximum(f, 1) ** settings.q_exponent
            power = (
                radiated
                * (ray.share / ray.length_km)[:, None]
                * np.exp(-np.pi * f * (t_star + settings.kappa_s))
            ) ** 2
            weights = power @ f / np.sum(power @ f)
            north, east = weights @ offsets
            angle = weights @ np.arcsin(np.minimum(ray.slowness * speed[levels], 1))
            tilt = min(weights @ ray.slowness / shallow, 1) ** 2
            takeoff = angle if reflected else np.pi - angle
            pattern = _radiation(fault, np.arctan2(east, north), takeoff, tilt)[wave]
            yield Arrival(
                pattern[:, None] * np.sqrt(power.sum(axis=0)),
                *_envelope((onsets + ray.time_s)[heard], durations[heard], weights[heard]),
            )


def high_frequency_motion(
    fault: Fault,
    place_km: Numbers,
    profile: Numbers,
    vs30_m_s: float,
    times: Numbers,
    settings: HighFrequencies,
    noise: Numbers,
) -> Numbers:
    """Acceleration in m/s², by draw, component (north, east, up) and time.

    `noise` comes from `white_noise`. Each ray reads it from its own arrival on, so that places
    which share a noise differ only as their paths do.
    """
    step = times[1]
    if np.isfinite(vs30_m_s):
        profile = weathered(profile, vs30_m_s)
    size = next_fast_len(round(1.2 * len(times)), real=True)
    f, spectra = rfftfreq(size, step), np.zeros((len(noise[0]), 3, size // 2 + 1), complex)
    for arrival, white in zip(arrivals(fault, place_km, profile, settings), noise, strict=True):
        if arrival is None or (first := round(arrival.times_s[0] / step)) >= len(times):
            continue
        envelope = np.interp(times[first:], arrival.times_s, arrival.envelope, right=0)
        # The energy of the whole arrival, even if the run ends before the arrival does.
        energy = np.trapezoid(arrival.envelope**2, arrival.times_s) / step
        windowed = np.zeros((*white.shape[:2], size))
        windowed[..., first : len(times)] = white[..., : len(envelope)] * envelope
        amplitudes = [np.interp(f, _FREQUENCIES_HZ, each, left=0) for each in arrival.amplitudes]
        spectra += rfft(windowed) * (np.array(amplitudes) / step / np.sqrt(energy))
    if np.isfinite(vs30_m_s):
        pga_g = np.abs(irfft(spectra[:, :2])).max(axis=(1, 2)).mean() * 100 / G_CM_S2
        spectra *= vs30_factor(f, pga_g, vs30_of(profile), vs30_m_s)
    return irfft(spectra, size)[..., : len(times)]


def white_noise(seed: list[int], draws: int, times: Numbers) -> Numbers:
    """Gaussian noise by kind of ray, draw, component and time."""
    return np.random.default_rng(seed).standard_normal((4, draws, 3, len(times)))

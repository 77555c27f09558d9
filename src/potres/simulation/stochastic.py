"""High frequencies after Graves and Pitarka (2010), with P waves."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft, rfftfreq

from potres.geodesy import Numbers
from potres.hazard.ground_motion import G_CM_S2
from potres.location.geometry import moment_tensor, normal_and_slip
from potres.simulation.model import QP_OVER_QS
from potres.simulation.site import vs30_factor
from potres.simulation.source import Fault

_SUBFAULT_KM, _CORNER_FACTOR, _DURATION_S_PER_KM = 1.5, 2.1, 0.063
_CONE_DEG, _CONE_SAMPLES = 45, 200
_LEVEL_KM = 0.01
_MANTLE_VS_KM_S = 4.2
DEPTHS_KM = np.arange(_LEVEL_KM / 2, 80, _LEVEL_KM)


@dataclass(frozen=True)
class HighFrequencies:
    """The stress is the paper's. Its kappa and Q exponents are not available; these are usual."""

    stress_mpa: float = 5.0
    kappa_s: float = 0.04
    q_exponent: float = 0.6
    seed: int = 1


def _mean_above(values: Numbers) -> Numbers:
    return np.cumsum(values) / np.arange(1, len(values) + 1)


def _ray(speeds: Numbers, distance_km: float, passes: Any = 1) -> tuple[float, Numbers]:
    """The slowness of the ray that rises through these levels, and its length in each.

    What it cannot cover by rising, it runs level in the fastest of them.
    """
    low, high = 0.0, 1 / speeds.max()
    for _ in range(25):
        sines = (low + high) / 2 * speeds
        lengths = passes * _LEVEL_KM / np.sqrt(1 - sines**2)
        left = distance_km - lengths @ sines
        low, high = ((low + high) / 2, high) if left > 0 else (low, (low + high) / 2)
    lengths[np.argmax(speeds)] += max(left, 0)
    return low, lengths


@dataclass(frozen=True)
class _Ray:
    """`lengths` are by level, and `share` is what a reflection leaves of the amplitude."""

    slowness: float
    takeoff: float
    lengths: Numbers
    share: float


def _rays(speeds: Numbers, level: int, moho: int, distance_km: float) -> Iterator[_Ray]:
    slowness, lengths = _ray(speeds[: level + 1], distance_km)
    yield _Ray(slowness, np.pi - np.arcsin(slowness * speeds[level]), lengths, 1)
    if moho > level:
        slowness, lengths = _ray(speeds[:moho], distance_km, 1.0 + (np.arange(moho) > level))
        # The reflection is weak until near the critical angle, and total from there.
        share = np.interp(slowness * speeds[moho], (0.85, 1), (0, 1))
        if share > 0:
            yield _Ray(slowness, np.arcsin(slowness * speeds[level]), lengths, share)


def with_crustal_q(profile: Numbers) -> Numbers:
    """Graves and Pitarka's Qs at 1 Hz. That of the 3D model is for basins, and half as large."""
    return np.column_stack([profile[:, :3], 41 + 34 * profile[:, 1]])


def _radiation(
    fault: Fault, azimuth: float, takeoff: float, tilt: float, random: np.random.Generator
) -> Numbers:
    """For P and S, the rms over a cone of rays and mechanisms, to the north, east and up.

    `tilt` is the squared sine of the incidence at the surface.
    """
    turn = random.uniform(-_CONE_DEG, _CONE_DEG, (5, _CONE_SAMPLES))
    tensors = moment_tensor(
        *normal_and_slip(*(np.array([[fault.strike], [fault.dip], [fault.rake]]) + turn[:3]))
    )
    phi, i = azimuth + np.radians(turn[3]), takeoff + np.radians(turn[4])
    along = np.column_stack([np.sin(i) * np.cos(phi), np.sin(i) * np.sin(phi), np.cos(i)])
    across = np.column_stack([-np.sin(phi), np.cos(phi), 0 * phi])
    pull = np.einsum("nij,nj->ni", tensors, along)
    p, sv, sh = (
        np.mean(np.vecdot(pull, axis) ** 2) for axis in (along, np.cross(across, along), across)
    )
    radial, transverse = np.array([p * tilt, sv * (1 - tilt)]), np.array([0, sh])
    north = np.cos(azimuth) ** 2
    parts = [radial * north + transverse * (1 - north), radial * (1 - north) + transverse * north]
    return np.sqrt(np.column_stack([*parts, [p * (1 - tilt), sv * tilt]]))


def _noise(times: Numbers, start: float, duration: float, random: np.random.Generator) -> Numbers:
    """Three spectra of noise in Saragoni and Hart's window, whose mean square is 1 (Boore 1983)."""
    peak, left = 0.2, 0.05
    b = -peak * np.log(left) / (1 + peak * (np.log(peak) - 1))
    share = np.maximum(times - start, 0) / (2 * duration) / peak
    spectra = rfft(random.standard_normal((3, len(times))) * share**b * np.exp(-b * share))
    return spectra / np.sqrt(np.mean(np.abs(spectra) ** 2, axis=1, keepdims=True) + 1e-300)


def high_frequency_motion(
    fault: Fault,
    place_km: Numbers,
    profile: Numbers,
    vs30_m_s: float,
    times: Numbers,
    settings: HighFrequencies,
    random: np.random.Generator,
) -> Numbers:
    """Acceleration in m/s² to the north, east and up, at a place north and east of the epicentre.

    `profile` has vp, vs, density and Qs at DEPTHS_KM. The rays are the direct ones and, beyond the
    critical distance, those that the Moho reflects.
    """
    step, count = times[1], len(times)
    times = np.arange(next_fast_len(2 * count)) * step
    f = rfftfreq(len(times), step)
    vp, vs, density, qs = profile.T
    counts = [max(1, round(size / _SUBFAULT_KM)) for size in (fault.length_km, fault.width_km)]
    patches, onsets = fault.patches(*counts)
    stress = settings.stress_mpa * 1e6
    size_m = 1000 * np.sqrt(fault.length_km * fault.width_km / len(patches)) or (
        fault.moment_nm / stress
    ) ** (1 / 3)
    # With its root, N random subfaults add up to the whole moment at long periods too.
    share = fault.moment_nm / np.sqrt(len(patches))
    # A quarter wavelength reaches to each depth at this frequency.
    quarter = 1 / (4 * DEPTHS_KM * _mean_above(1 / vs))
    shallow = np.searchsorted(DEPTHS_KM, 2)
    mantle = np.flatnonzero(vs > _MANTLE_VS_KM_S)
    moho = int(mantle[0]) if len(mantle) else 0
    spectra = np.zeros((3, len(f)), complex)
    for patch, onset in zip(patches, onsets, strict=True):
        level = min(int(np.searchsorted(DEPTHS_KM, patch[2])), len(DEPTHS_KM) - 1)
        north, east = place_km - patch[:2]
        dip_factor = np.interp(fault.dip, (45, 60), (0.82, 1))
        corner = _CORNER_FACTOR * 0.8 * vs[level] * 1000 / (dip_factor * np.pi * size_m)
        source = (
            share * (2 * np.pi * f) ** 2 / (1 + share / (stress * size_m**3) * (f / corner) ** 2)
        )
        for wave, (speed, q) in enumerate(((vp, QP_OVER_QS * qs), (vs, qs))):
            slowness = _mean_above(1 / speed)
            impedance = np.sqrt(density[level] * speed[level] * slowness / _mean_above(density))
            for ray in _rays(speed, level, moho, np.hypot(north, east)):
                length, delays = ray.lengths.sum(), ray.lengths / speed[: len(ray.lengths)]
                tilt = min(ray.slowness / slowness[shallow], 1) ** 2
                pattern = _radiation(fault, np.arctan2(east, north), ray.takeoff, tilt, random)[
                    wave
                ]
                t_star = np.sum(delays / q[: len(delays)]) / np.maximum(f, 1) ** settings.q_exponent
                # The free surface doubles it; 1e15 turns g/cm³ and km into SI units.
                scale = (
                    2 * ray.share / (4 * np.pi * density[level] * speed[level] ** 3 * length * 1e15)
                )
                amplitude = scale * source * np.exp(-np.pi * f * (t_star + settings.kappa_s))
                amplitude *= np.interp(f, quarter[::-1], impedance[::-1])
                duration = 1 / corner + _DURATION_S_PER_KM * length
                noise = _noise(times, onset + delays.sum(), duration, random)
                spectra += pattern[:, None] * amplitude * noise / step
    if np.isfinite(vs30_m_s):
        pga_g = np.abs(irfft(spectra[:2])).max() * 100 / G_CM_S2
        spectra *= vs30_factor(f, pga_g, 1000 / _mean_above(1 / vs)[2], vs30_m_s)
    return irfft(spectra, len(times))[:, :count]

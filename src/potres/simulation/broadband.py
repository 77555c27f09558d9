"""A scenario's motion in both bands: waveforms at its stations, and peaks at the map's nodes."""

import zlib
from typing import Any

import numpy as np
import obspy
import pandas as pd
from scipy.interpolate import CubicSpline
from tqdm import tqdm

from potres.geodesy import Numbers
from potres.simulation.bands import differentiated, merged
from potres.simulation.measures import G_M_S2, arias_m_s
from potres.simulation.rays import DEPTHS_KM
from potres.simulation.scenario import Scenario
from potres.simulation.site import vs30_of
from potres.simulation.stochastic import high_frequency_motion, white_noise
from potres.tables.frames import conform

# Latečki et al. (2021) compare waveforms at 50 samples a second.
_STEP_S = 0.02
# A peak varies by about 15% with the random noise, so the map has the geometric mean of four draws.
_MAP_DRAWS = 4
# No surface is taken for harder than reference rock, unless the user says so.
_HARDEST_M_S = 760


class Broadband:
    """Adds the high frequencies to low ones that are sampled at `low_times_s`."""

    def __init__(self, scenario: Scenario, low_times_s: Numbers) -> None:
        self._scenario, self._low_times = scenario, low_times_s
        self._times = np.arange(0, scenario.duration_s, _STEP_S)
        self._weights = scenario.mesh.model.weights(DEPTHS_KM)
        self._at_source = self._profile(scenario.fault)

    def _profile(self, place: Any) -> Numbers:
        at = np.array([place.latitude]), np.array([place.longitude])
        return self._weights @ self._scenario.mesh.model.columns(*at)[0]

    def _noise(self, draws: int, *seed: int) -> Numbers:
        return white_noise([int(self._scenario.high_frequencies.seed), *seed], draws, self._times)

    def _velocity(
        self, site: Any, place: Numbers, low: Numbers, noise: Numbers
    ) -> tuple[Numbers, float]:
        """The broadband velocity by draw, component and time, and the Vs30 that was used."""
        scenario, profile = self._scenario, self._profile(site)
        vs30 = getattr(site, "vs30", np.nan)
        if np.isnan(vs30):
            vs30 = scenario.high_frequencies.vs30 or min(vs30_of(profile), _HARDEST_M_S)
        # As in the paper, the mean of the profiles at the source and at the site.
        between = (profile + self._at_source) / 2
        high = high_frequency_motion(
            scenario.fault, place[:2], between, vs30, self._times, scenario.high_frequencies, noise
        )
        low = CubicSpline(self._low_times, low, axis=1)(self._times)
        return merged(low, high, _STEP_S, scenario.max_frequency_hz), vs30

    def waveforms(self, lows: Numbers) -> Any:
        """The stations' acceleration, as an ObsPy stream."""
        scenario, stream = self._scenario, obspy.Stream()
        sites, places = scenario.stations.itertuples(), scenario.places(scenario.stations)
        for site, place, low in zip(sites, places, lows, strict=True):
            # Seeded by the station, so that adding one does not change the others.
            noise = self._noise(1, zlib.crc32(site.station.encode()))
            [velocity], _ = self._velocity(site, place, low, noise)
            stats = {
                "network": "SY",
                "station": site.station,
                "delta": _STEP_S,
                "starttime": scenario.time,
            }
            for component, data in zip("NEZ", differentiated(velocity, _STEP_S), strict=True):
                stream += obspy.Trace(
                    data.astype(np.float32), stats | {"channel": f"BX{component}"}
                )
        return stream

    def _node(self, site: Any, place: Numbers, low: Numbers, noise: Numbers) -> dict[str, float]:
        step = self._scenario.mesh.time_step_s
        alone = merged(low[:2], np.zeros(1), step, self._scenario.max_frequency_hz)
        velocity, vs30 = self._velocity(site, place, low, noise)
        acceleration = differentiated(velocity[:, :2], _STEP_S)
        return {
            "pgv_cm_s": 100 * _mean_peak(alone),
            "arias_m_s": arias_m_s(np.gradient(alone, step, axis=-1), step)[:, -1].sum(),
            "broadband_pga_g": _mean_peak(acceleration) / G_M_S2,
            "broadband_pgv_cm_s": 100 * _mean_peak(velocity[:, :2]),
            "broadband_arias_m_s": arias_m_s(acceleration, _STEP_S)[..., -1].sum() / _MAP_DRAWS,
            "vs30": round(vs30),
        }

    def shake_map(self, lows: Numbers) -> pd.DataFrame:
        """All nodes get the same random noise, so that they differ by their paths alone."""
        scenario, noise = self._scenario, self._noise(_MAP_DRAWS)
        nodes = zip(scenario.nodes.itertuples(), scenario.places(scenario.nodes), lows, strict=True)
        peaks = [
            self._node(site, place, low, noise)
            for site, place, low in tqdm(nodes, "map", len(lows), leave=False, disable=None)
        ]
        table = scenario.nodes.join(pd.DataFrame(peaks))
        return conform(
            "shake_map",
            table.assign(max_frequency_hz=scenario.max_frequency_hz, label=scenario.label),
        )


def _mean_peak(motion: Numbers) -> float:
    """The geometric mean of the peaks in time."""
    peaks = np.abs(motion).max(axis=-1)
    return float(np.prod(peaks ** (1 / peaks.size)))

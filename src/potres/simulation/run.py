"""Running a scenario: its cost first, then the shake map and the stations' broadband motion."""

import zlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import obspy
import pandas as pd
import psutil
from scipy.interpolate import CubicSpline

from potres.errors import PotresError
from potres.files import PathLike, replacing, write_text
from potres.formats.write import write_frames
from potres.geodesy import Numbers
from potres.simulation import bands, stochastic
from potres.simulation.measures import arias_m_s, measure_motion, response_spectra
from potres.simulation.propagate import Motion, Problem, propagate
from potres.simulation.scenario import Scenario, read_scenario
from potres.simulation.scores import score_peaks
from potres.simulation.source import liu_slip
from potres.tables.frames import conform

# The paper compares at 50 Hz.
_STEP_S = 0.02
# An attenuating solid is tuned to one frequency: this share of the highest.
_Q_SHARE = 0.6
_TAPER_SHARE = 0.05


@dataclass(frozen=True)
class Shaking:
    """The result of `simulate`.

    shake_map: the low frequencies at the nodes of the box (schema `shake_map`).
    waveforms: the stations' broadband acceleration in m/s², as an ObsPy stream.
    scores: against the peak values in the table of stations (schema `fit_scores`).
    """

    shake_map: pd.DataFrame
    waveforms: Any
    scores: pd.DataFrame
    notes: list[str]
    _scenario: Scenario = field(repr=False)

    def write(self, folder: PathLike) -> None:
        from potres.simulation.plot import plot_shake_map

        folder, label = Path(folder), self._scenario.label
        tables = dict.fromkeys(("shake_map.csv", "shake_map.geojson"), self.shake_map)
        if self.waveforms:
            tables["measures.csv"] = measure_motion(self.waveforms).assign(label=label)
            tables |= {
                "spectra.csv": response_spectra(self.waveforms).assign(label=label),
                "scores.csv": self.scores,
            }
            with replacing(folder / "waveforms.mseed") as draft:
                self.waveforms.write(str(draft), "MSEED")
        write_frames({folder / name: table for name, table in tables.items()})
        plot_shake_map(self.shake_map, self._scenario, folder / "shake_map.png")
        write_text(
            folder / "README.txt", "\n".join([label, str(self._scenario.fault), *self.notes, ""])
        )


def _memory_bytes() -> float:
    """This machine's, or its container's if that is less."""
    limit = Path("/sys/fs/cgroup/memory.max")
    text = limit.read_text().strip() if limit.exists() else ""
    return min(
        psutil.virtual_memory().total,
        int(text) if text.isdigit() else np.inf,
    )


def estimate(scenario: Scenario, ranks: int, memory_gb: float | None, max_hours: float) -> str:
    """What the run takes, in words. One that does not fit is refused."""
    if ranks < 1:
        raise PotresError("The number of ranks is 1 or more.")
    mesh = scenario.mesh
    seconds, needed = mesh.cost(
        scenario.duration_s, len(scenario.nodes) + len(scenario.stations), ranks
    )
    words = (
        f"{' x '.join(map(str, mesh.shape))} cells of {1000 * mesh.spacing:.0f} m, good to "
        f"{mesh.usable_frequency_hz:.2g} Hz: "
        f"about {np.ceil(seconds / 60):.0f} min and {needed / 1e9:.1f} GB"
    )
    available = 0.9 * _memory_bytes() if memory_gb is None else memory_gb * 1e9
    if needed > available or seconds > 3600 * max_hours:
        raise PotresError(
            f"{words}, which does not fit in {available / 1e9:.1f} GB and {max_hours:g} hours. "
            "Lower the frequency or shrink the box; on a cluster, give --memory and --max-hours."
        )
    return words


def _low_frequencies(scenario: Scenario, ranks: int, scratch: Path | None) -> Motion:
    fault, step = scenario.fault, scenario.mesh.time_step_s
    patches, onsets = fault.patches()
    times = np.arange(0, scenario.duration_s + 2 * step, step)
    released = (
        fault.moment_nm / len(patches) * liu_slip((times[:, None] - onsets) / fault.rise_time_s)
    )
    receivers = np.vstack([scenario.places(scenario.stations), scenario.places(scenario.nodes)])
    tuned = _Q_SHARE * scenario.max_frequency_hz if scenario.attenuation else None
    motion = propagate(
        Problem(
            scenario.mesh, step, patches, fault.tensor, np.diff(released, axis=0), receivers, tuned
        ),
        ranks,
        scratch,
    )
    # An abrupt end would ring in the filters.
    fade = np.clip((times[-1] - motion.times_s) / (_TAPER_SHARE * times[-1]), 0, 1)
    return Motion(motion.times_s, motion.velocity * np.sin(np.pi / 2 * fade) ** 2, motion.seconds)


def _shake_map(scenario: Scenario, velocity: Numbers) -> pd.DataFrame:
    step, corner = scenario.mesh.time_step_s, scenario.max_frequency_hz
    pgv, arias = [], []
    for some in np.array_split(velocity[:, :2], -(-len(velocity) // 200)):
        low = bands.merged(some, np.zeros(1), step, corner)
        pgv.append(100 * np.sqrt(np.abs(low).max(axis=-1).prod(axis=-1)))
        arias.append(arias_m_s(np.gradient(low, step, axis=-1), step)[..., -1].sum(axis=-1))
    columns = {"pgv_cm_s": np.concatenate(pgv), "arias_m_s": np.concatenate(arias)}
    return conform(
        "shake_map", scenario.nodes.assign(**columns, max_frequency_hz=corner, label=scenario.label)
    )


def _broadband(scenario: Scenario, motion: Motion) -> Any:
    fault, model, settings = scenario.fault, scenario.mesh.model, scenario.high_frequencies
    times, stream = np.arange(0, scenario.duration_s, _STEP_S), obspy.Stream()
    weights, places = model.weights(stochastic.DEPTHS_KM), scenario.places(scenario.stations)
    for site, place, low in zip(
        scenario.stations.itertuples(), places, motion.velocity, strict=False
    ):
        # As in the paper, the mean of the profiles at the source and at the station.
        ends = model.columns(
            np.array([fault.latitude, site.latitude]), np.array([fault.longitude, site.longitude])
        )
        # Seeded by the station, so that adding one does not change the others.
        random = np.random.default_rng([int(settings.seed), zlib.crc32(site.station.encode())])
        high = stochastic.high_frequency_motion(
            fault,
            place[:2],
            stochastic.with_crustal_q(weights @ ends.mean(axis=0)),
            site.vs30,
            times,
            settings,
            random,
        )
        velocity = bands.merged(
            CubicSpline(motion.times_s, low, axis=1)(times),
            high,
            _STEP_S,
            scenario.max_frequency_hz,
        )
        stats = {
            "network": "SY",
            "station": site.station,
            "delta": _STEP_S,
            "starttime": scenario.time,
        }
        for component, data in zip("NEZ", bands.differentiated(velocity, _STEP_S), strict=True):
            stream.append(
                obspy.Trace(data.astype(np.float32), stats | {"channel": f"BX{component}"})
            )
    return stream


def shaking_of(scenario: Scenario, ranks: int, scratch: Path | None) -> Shaking:
    motion = _low_frequencies(scenario, ranks, scratch)
    waveforms = _broadband(scenario, motion)
    scores = score_peaks(waveforms, scenario.stations) if waveforms else conform("fit_scores", [])
    shake_map = _shake_map(scenario, motion.velocity[len(scenario.stations) :])
    notes = [*scenario.notes, "topography is left out; waveforms are acceleration in m/s²"]
    return Shaking(shake_map, waveforms, scores.assign(label=scenario.label), notes, scenario)


def simulate(
    scenario: PathLike,
    *,
    max_frequency_hz: float | None = None,
    ranks: int = 1,
    memory_gb: float | None = None,
    max_hours: float = 24,
) -> Shaking:
    """Run a scenario file, on all cores or on MPI ranks. It needs the extra `simulate`."""
    read = read_scenario(Path(scenario), max_frequency_hz)
    estimate(read, ranks, memory_gb, max_hours)
    return shaking_of(read, ranks, Path() if ranks > 1 else None)

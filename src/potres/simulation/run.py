"""Running a scenario: its cost first, then the shake map and the stations' broadband motion."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import psutil

from potres.errors import PotresError
from potres.files import PathLike, replacing, write_text
from potres.formats.write import write_frames
from potres.simulation.broadband import Broadband
from potres.simulation.measures import measure_motion, response_spectra
from potres.simulation.propagate import Motion, Problem, propagate
from potres.simulation.scenario import Scenario, read_scenario
from potres.simulation.scores import score_peaks
from potres.simulation.source import liu_slip
from potres.tables.frames import conform
from potres.tables.notes import Note, tally
from potres.tables.options import TableOptions
from potres.tables.remarks import collecting, report, reporting

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The solver's Q equals the model's at one frequency only: this share of the highest.
_Q_SHARE = 0.6
_TAPER_SHARE = 0.05
_LARGEST_TESTED_MW = 6


def labelled(table: pd.DataFrame, label: str) -> pd.DataFrame:
    """With the scenario's label before the note."""
    return table.drop(columns="note").assign(label=label, note=table["note"])


@dataclass(frozen=True, repr=False)
class Shaking:
    """The result of `simulate`.

    Args:
        shake_map: Low-frequency and broadband peaks at the nodes of the box (schema `shake_map`).
        waveforms: The stations' broadband acceleration in m/s², as an ObsPy stream.
        scores: Against the peak values in the table of stations (schema `fit_scores`).
        notes: The remarks and warnings.
    """

    shake_map: pd.DataFrame
    waveforms: Any
    scores: pd.DataFrame
    notes: list[str]
    _scenario: Scenario

    def __repr__(self) -> str:
        size = f"{len(self.shake_map):,} nodes, {len(self._scenario.stations)} station(s)"
        peak = f"PGA up to {self.shake_map['broadband_pga_g'].max():.2g} g"
        return f"<Shaking {self._scenario.label!r}: {size}, {peak}; {tally(self.notes)}>"

    def to_frame(self) -> pd.DataFrame:
        return self.shake_map

    def figure(self) -> "Figure":
        """The shake map, with the fault and the stations."""
        from potres.simulation.plot import plot_shake_map

        return plot_shake_map(self.shake_map, self._scenario, None)

    def write(self, folder: PathLike) -> None:
        """Save the tables, the waveforms and the figure.

        Args:
            folder: The folder to write them to.
        """
        from potres.simulation.plot import plot_shake_map

        folder, label = Path(folder), self._scenario.label
        tables = dict.fromkeys(("shake_map.csv", "shake_map.geojson"), self.shake_map)
        if self.waveforms:
            tables["measures.csv"] = labelled(measure_motion(self.waveforms), label)
            tables |= {
                "spectra.csv": labelled(response_spectra(self.waveforms), label),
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


def shaking_of(scenario: Scenario, ranks: int, scratch: Path | None) -> Shaking:
    motion = _low_frequencies(scenario, ranks, scratch)
    broadband, count = Broadband(scenario, motion.times_s), len(scenario.stations)
    waveforms = broadband.waveforms(motion.velocity[:count])
    scores = conform("fit_scores", [])
    with collecting() as of_scores:
        if waveforms:
            scores = score_peaks(waveforms, scenario.stations)
    shake_map = broadband.shake_map(motion.velocity[count:])
    high, fault = scenario.high_frequencies, scenario.fault
    if not np.isfinite(shake_map[["pgv_cm_s", "broadband_pga_g"]]).all(axis=None):
        raise PotresError("The solution is unstable. Smooth the model, or lower the frequency.")
    notes = [
        "topography is left out; waveforms are acceleration in m/s²",
        f"above {scenario.max_frequency_hz:g} Hz the motion is stochastic, with a stress of "
        f"{high.stress_for(fault):.1f} MPa and a Q factor of {high.q_factor_for(fault):g}; a "
        "recorded peak is commonly 2 or 3 times more or less",
    ]
    if waveforms:
        notes.append("waveforms and scores are of one draw: another seed moves a peak by about 15%")
    if fault.mw > _LARGEST_TESTED_MW:
        notes.append(
            f"above Mw {_LARGEST_TESTED_MW}, few records test the motion near the fault, and it "
            "may be twice too strong"
        )
    notes = [*scenario.notes, *of_scores, *map(Note, notes)]
    return Shaking(shake_map, waveforms, scores.assign(label=scenario.label), notes, scenario)


@reporting
def simulate(
    scenario: PathLike,
    *,
    max_frequency_hz: float | None = None,
    ranks: int = 1,
    memory_gb: float | None = None,
    max_hours: float = 24,
    options: TableOptions | None = None,
) -> Shaking:
    """Run a scenario file, on all cores or on MPI ranks. It needs the extra `simulate`.

    It assumes a source near the box and of a usual size, a model that covers both, and a run that
    outlasts the shaking. Where that is not so, it gives a warning.

    Args:
        scenario: The YAML file.
        max_frequency_hz: The top of the low frequencies, in place of the scenario's.
        ranks: The number of MPI ranks.
        memory_gb: What all ranks have together; by default this machine's.
        max_hours: A run that would take longer is refused.
        options: For reading the scenario's side tables, "stations" and "model".
    """
    read = read_scenario(Path(scenario), max_frequency_hz, options)
    report(read.notes)
    estimate(read, ranks, memory_gb, max_hours)
    return shaking_of(read, ranks, Path() if ranks > 1 else None)

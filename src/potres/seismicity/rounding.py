"""How magnitudes were rounded. One written as 4.5 stands for those from 4.45, or from 4.25."""

from dataclasses import dataclass

import numpy as np

from potres.calendars import Flags
from potres.geodesy import Numbers

# A magnitude of 4.3 is in the bin from 4.3, whatever its binary form.
ROUNDING = 1e-6
TENTH = 0.1
_COARSE_STEPS = (1.0, 0.5, 0.4, 0.3, 0.25, 0.2)
# This many successive magnitudes on a coarse grid show that they were rounded to it.
_RUN = 20
_NEARLY_ALL = 0.95
# A smaller share of coarse magnitudes is allowed for, but does not widen the bins.
_WIDENING_SHARE = 0.1


def _on_grid(magnitudes: Numbers, step: float, origin: float = 0.0) -> Flags:
    offsets = (magnitudes - origin + step / 2) % step - step / 2
    return np.abs(offsets) < 10 * ROUNDING


def _in_runs(marks: Flags) -> Flags:
    run = np.cumsum(~marks)
    return marks & (np.bincount(run, marks)[run] >= _RUN)


def _heaped_share(magnitudes: Numbers, marks: Flags) -> float:
    """The share of the marked magnitudes that their neighbours on both sides do not explain."""
    values, counts = np.unique(magnitudes[marks].round(2), return_counts=True)
    sizes = np.sort(magnitudes)
    inner = values - 1.5 * TENTH > sizes[0] - TENTH / 2 - ROUNDING
    edges = values[inner, None] + TENTH * np.array([-1.5, -0.5, 0.5, 1.5]) - ROUNDING
    before, at, after = np.diff(np.searchsorted(sizes, edges)).sum(axis=0)
    usual = (before + after) / 2
    if at - usual <= 5 * np.sqrt(at + usual / 2):
        return 0.0
    # An excess on only one or two values does not show rounding.
    return min(1.0, (at - usual) / counts[inner].sum()) if inner.sum() > 2 else 0.0


@dataclass(frozen=True)
class Rounding:
    """A grid that bins must follow, and half of the step that each magnitude was rounded to."""

    step: float
    origin: float
    half_steps: Numbers

    def width_for(self, width: float) -> float:
        """The narrowest bin of whole steps that is at least so wide."""
        if not self.step:
            return width
        return round(float(np.ceil(width / self.step - 1e-3) * self.step), 9)

    def first_value(self, low: float) -> float:
        """The smallest magnitude of the grid from `low` up."""
        step = self.step or TENTH
        return round(self.origin + float(np.ceil((low - self.origin) / step - 1e-3)) * step, 6)

    def first_edge(self, low: float) -> float:
        """Where bins begin that are complete from `low`."""
        return low if self.step <= TENTH else self.first_value(low)

    def shifts(self, low: float) -> Numbers:
        """How far below the edges of bins from `low` each event's true bin begins."""
        return np.where(self.half_steps > 0, self.half_steps - (self.first_value(low) - low), 0)


def _whole_grid(magnitudes: Numbers) -> tuple[float, float] | None:
    """The step and one value of a coarse or shifted grid that holds nearly all magnitudes."""
    values, counts = np.unique(magnitudes.round(6), return_counts=True)
    origin = float(values[np.argmax(counts)])
    # Tenths to which a constant was added, as from ML to Mw, are tenths still.
    is_moved = not _on_grid(np.array(origin), TENTH)
    for step in (*_COARSE_STEPS, TENTH) if is_moved else _COARSE_STEPS:
        marks = _on_grid(magnitudes, step, origin)
        # The commonest value is on any grid through it, and shows nothing.
        others = len(magnitudes) - counts.max()
        if others >= _RUN / 2 and marks.sum() - counts.max() >= _NEARLY_ALL * others:
            return step, origin
    return None


def rounding_of(magnitudes: Numbers) -> Rounding:
    """From magnitudes in time order, of which any share may be rounded."""
    count = len(magnitudes)
    if not count:
        return Rounding(0.0, 0.0, magnitudes)
    if grid := _whole_grid(magnitudes):
        return Rounding(*grid, np.full(count, grid[0] / 2))
    is_tenth = _on_grid(magnitudes, TENTH)
    # A tenth of magnitudes with two decimals end in 0 by chance, so clearly more are needed.
    has_tenths = is_tenth.sum() > count / 9 + np.sqrt(count)
    step, half_steps = (TENTH if has_tenths else 0.0), np.where(is_tenth & has_tenths, TENTH / 2, 0)
    marks = _on_grid(magnitudes, 0.5)
    shares = _in_runs(marks).astype(float)
    if len(np.unique(magnitudes[shares > 0])) < 2:
        shares[:] = 0
    if (rest := shares == 0).any():
        shares[rest & marks] = _heaped_share(magnitudes[rest], marks[rest])
    half_steps = half_steps + shares * (0.25 - half_steps)
    return Rounding(0.5 if shares.mean() >= _WIDENING_SHARE else step, 0.0, half_steps)

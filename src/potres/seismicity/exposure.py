"""The time in which a catalogue really recorded, without gaps and incomplete last years."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from potres.geodesy import Numbers
from potres.tables.notes import Note, as_note, kind_of, warning

_NEIGHBOURS = 25
# The gains of log-likelihood that make a gap, or a fall of the rate at the end, significant.
_GAP_GAIN, _END_GAIN = 9.0, 9.0
_THIN_SHARE = 0.7
_LONGEST_THIN_YEARS = 20


@dataclass(frozen=True)
class Exposure:
    end: float
    gaps: Numbers = field(default_factory=lambda: np.zeros((0, 2)))
    notes: list[str] = field(default_factory=list)

    def within(self, start: ArrayLike, end: ArrayLike) -> Numbers:
        """The years of recording between these times."""
        first, last = np.asarray(start, float), np.minimum(end, self.end)
        lost = np.minimum(last[..., None], self.gaps[:, 1]) - np.maximum(
            first[..., None], self.gaps[:, 0]
        )
        return np.maximum(last - first - np.maximum(lost, 0).sum(axis=-1), 1e-9)


def _gaps(years: Numbers) -> Numbers:
    """Waits that are far too long for the events both before and after them."""
    waits = np.diff(years)
    if len(waits) <= 2 * _NEIGHBOURS:
        return np.zeros((0, 2))
    usual = (years[_NEIGHBOURS:] - years[:-_NEIGHBOURS]) / _NEIGHBOURS
    rows = np.arange(_NEIGHBOURS, len(waits) - _NEIGHBOURS)
    slower = np.maximum(usual[rows - _NEIGHBOURS], usual[rows + 1])
    rows = rows[waits[rows] > (np.log(len(waits)) + _GAP_GAIN) * np.maximum(slower, 1e-3)]
    return np.column_stack([years[rows], years[rows + 1]])


def _thin_from(years: Numbers, exposure: Exposure) -> float | None:
    """The time of a lasting fall of the rate, sought in the last half of the events."""
    years = years[len(years) // 2 :]
    if len(years) < 2 * _NEIGHBOURS:
        return None
    cuts = years[_NEIGHBOURS:]
    before = np.arange(_NEIGHBOURS, len(years))
    after = len(years) - 1 - before
    early, late = (
        before / exposure.within(years[0], cuts),
        after / exposure.within(cuts, exposure.end),
    )
    steady = (len(years) - 1) / exposure.within(years[0], exposure.end)
    gain = before * np.log(early / steady) + after * np.log(np.maximum(late, 1e-9) / steady)
    gain[(late > _THIN_SHARE * early) | (cuts - years[0] < 0.5)] = 0
    return float(cuts[np.argmax(gain >= gain.max() - 1)]) if gain.max() > _END_GAIN else None


def exposure_of(years: Numbers, end: float) -> Exposure:
    """`years` are the times of the events that are counted, in order."""
    gaps = _gaps(years)
    thin = _thin_from(years, Exposure(end, gaps))
    # A fall long ago is more likely a change of magnitudes, and costs too much to cut off.
    last = thin if thin and end - thin <= _LONGEST_THIN_YEARS else end
    gaps = gaps[gaps[:, 1] <= last]
    notes: list[str] = []
    if len(gaps):
        shown = ", ".join(f"{first:.1f}-{last:.1f}" for first, last in gaps[:4])
        notes.append(Note(f"the catalogue has {len(gaps)} gap(s): {shown}", "left_out"))
    if last < end:
        cause = f"the rate falls after {thin:.1f}, so the last years may be incomplete"
        notes.append(Note(cause, "left_out"))
    elif thin:
        cause = f"the rate falls after {thin:.0f}, as if the magnitudes had changed"
        notes.append(warning(f"{cause}. Look at the figure of `potres completeness`."))
    return Exposure(last, gaps, notes)


def remarks_on(exposure: Exposure, *, is_applied: bool) -> list[str]:
    """Notes on the time that was left out; or warnings, if it was not and so lowers the rate."""

    def worded(note: str) -> Note:
        if kind_of(note) != "left_out":
            return as_note(note)
        if is_applied:
            return Note(f"{note} (left out)", "left_out")
        remedy = "Omit --completeness, or give --end-year."
        return warning(f"{note}. That time is not left out, so the rate is too low. {remedy}")

    return list(map(worded, exposure.notes))

"""Bins that suit a catalogue's magnitudes: where they begin, and how wide they are."""

from dataclasses import dataclass, replace

import numpy as np

from potres.geodesy import Numbers
from potres.seismicity.events import Events
from potres.seismicity.rounding import ROUNDING, TENTH, rounding_of
from potres.tables.notes import Note, warning

_RECENT_EVENTS = 100
# If this many events should lie below the smallest one, the catalogue was cut there.
_MISSING = 7


@dataclass(frozen=True)
class Binning:
    """Bins of `width` from `low`, and the events with their `shift` set for these bins."""

    events: Events
    low: float
    width: float
    notes: list[str]


def fullest_bin(magnitudes: Numbers, width: float) -> float:
    bins, counts = np.unique(np.floor(magnitudes / width + ROUNDING), return_counts=True)
    return round(float(bins[np.argmax(counts)] * width), 6)


def lowest_complete_magnitude(events: Events, width: float) -> float:
    """The fullest bin of the last quarter of the events, or of the last 100 if that is more."""
    count = max(len(events.year) // 4, _RECENT_EVENTS)
    return fullest_bin(events.magnitude[-count:], width)


def _covered(events: Events, low: float, step: float, notes: list[str]) -> float:
    """`low`, unless the catalogue was cut at a larger magnitude."""
    smallest = float(events.magnitude.min())
    # How many events would lie between the two for b = 1. A gap of under one rounding step is
    # no cut, since no rounded value could lie in it.
    missing = len(events.year) * (1 - 10 ** (low - smallest))
    if smallest - low < max(step, 0.02) - ROUNDING or missing < _MISSING:
        return low
    cause = f"the catalogue has no event below M {smallest:g}, so counting begins there"
    notes.append(warning(f"{cause} and not at M {low:g}. Check where it was cut."))
    return smallest


def binning_of(events: Events, width: float, low: float | None) -> Binning:
    """The bins begin at `low`, or else at the fullest recent bin."""
    first = lowest_complete_magnitude(events, max(width, TENTH)) if low is None else low
    counted = events.magnitude >= first - ROUNDING
    rounding, notes = rounding_of(events.magnitude[counted]), list[str]()
    if low is not None:
        first = _covered(events, low, rounding.step, notes)
    else:
        # A cut within the fullest bin leaves a part of it empty.
        first = _covered(events, first, rounding.step, [])
    first, wide = rounding.first_edge(first), rounding.width_for(width)
    shift = np.zeros(len(counted))
    shift[counted] = rounding.shifts(first)
    if shift.any():
        which = "the" if np.all(rounding.half_steps > 0) else "some"
        cause = f"{which} magnitudes are rounded to {rounding.step or 0.5:.2g}"
        notes.append(Note(f"{cause}, and rates are those of unrounded ones"))
    if wide > width + ROUNDING:
        notes.append(Note(f"bins are {wide:.2g} wide, to suit the rounding of the magnitudes"))
    return Binning(replace(events, shift=shift), first, wide, notes)

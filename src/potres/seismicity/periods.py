"""The magnitude from which each given period is complete, whether or not reporting improves.

A unified catalogue changes its sources, so a later period can be worse than an earlier one.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from potres.geodesy import Numbers
from potres.seismicity.events import ROUNDING, Events

_BIN = 0.1
# Woessner and Wiemer (2005): the commonest magnitude lies about this far below completeness.
_ABOVE_THE_PEAK = 0.2
_EVENTS_FOR_A_PEAK = 30
# A magnitude is complete if it has this share of the events that better periods lead one to expect.
_LEAST_SHARE = 0.75
_LEAST_EXPECTED = 4
# The lowest magnitudes are tested on their own too, so that large events cannot make up for them.
_LOW_BINS = 5


@dataclass(frozen=True)
class _Period:
    start: float
    end: float
    counts: Numbers

    @property
    def peak_bin(self) -> int | None:
        if self.counts.sum() < _EVENTS_FOR_A_PEAK:
            return None
        # Converted magnitudes crowd into some bins, so three are taken together.
        smooth = np.convolve(np.pad(self.counts, 1, "edge"), [1, 2, 1], "valid")
        return int(np.argmax(smooth)) + round(_ABOVE_THE_PEAK / _BIN)


def _lowest_complete_bin(period: _Period, known: list[tuple[_Period, int]]) -> int | None:
    for low in range(period.peak_bin or 0, len(period.counts)):
        better = [other for other, first in known if first <= low]
        if not better:
            continue
        years = sum(other.end - other.start for other in better)
        expected = np.sum([o.counts for o in better], axis=0) * (period.end - period.start) / years
        if expected[low:].sum() < _LEAST_EXPECTED:
            return None
        parts = (slice(low, None), slice(low, low + _LOW_BINS))
        if all(period.counts[part].sum() >= _LEAST_SHARE * expected[part].sum() for part in parts):
            return low
    return None


def complete_magnitudes(events: Events, starts: Sequence[int], least: float) -> pd.DataFrame:
    """For each period that begins with one of `starts`: its `magnitude`, and the events above it.

    The best period is the one with most events a year; its completeness is that of its peak.
    Every other is compared with the periods already judged, the best first. The magnitude is
    blank where too few events are expected for a verdict.
    """
    bins = np.floor((events.magnitude - least) / _BIN + ROUNDING).astype(int)
    edges = [*(year for year in starts if year < events.end_year), events.end_year + ROUNDING]
    periods = []
    for start, end in pairwise(edges):
        inside = (events.year >= start) & (events.year < end) & (bins >= 0)
        counts = np.bincount(bins[inside], minlength=max(bins.max(), 0) + 1)
        periods.append(_Period(start, end, counts.astype(float)))
    ranked = sorted(periods, key=lambda each: -each.counts.sum() / (each.end - each.start))
    best = next((each for each in ranked if each.peak_bin is not None), None)
    known = [] if best is None else [(best, best.peak_bin or 0)]
    for period in ranked:
        if period is not best and (low := _lowest_complete_bin(period, known)) is not None:
            known.append((period, low))
    lows = {period.start: low for period, low in known}
    return pd.DataFrame(
        {
            "start_year": period.start,
            "end_year": int(np.ceil(period.end)) - 1,
            "magnitude": np.nan if low is None else round(least + low * _BIN, 1),
            "event_count": period.counts.sum(),
            "complete_count": None if low is None else period.counts[low:].sum(),
            "note": "too few events to show completeness at any Mw" if low is None else None,
        }
        for period, low in ((each, lows.get(each.start)) for each in periods)
    )

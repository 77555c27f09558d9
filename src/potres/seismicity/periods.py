"""The magnitude from which each given period is complete, whether or not reporting improves.

A unified catalogue changes its sources, so a later period can be worse than an earlier one.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import pdtr

from potres.geodesy import Numbers
from potres.seismicity.events import Events, events_in
from potres.seismicity.rounding import ROUNDING

_BIN = 0.1
# Woessner and Wiemer (2005): the commonest magnitude lies about this far below completeness.
_ABOVE_THE_PEAK = 0.2
_EVENTS_FOR_A_PEAK = 30
# From this year networks cover the area, so a period is complete unless its counts are too low.
# An earlier period is complete only if its counts show it.
_NETWORK_YEAR = 1964
_LEAST_SHARE = 0.75
_LEAST_EXPECTED = 4
# A step of 0.2 in Mw between sources changes a rate this much, and is no lack of events.
_LEAST_MODERN_SHARE = 0.6
_SIGNIFICANCE = 0.05
# The lowest magnitudes are tested on their own too, so that large events cannot make up for them.
_LOW_BINS = 5


@dataclass(frozen=True)
class _Period:
    start: float
    end: float
    counts: Numbers

    @property
    def is_modern(self) -> bool:
        return self.start >= _NETWORK_YEAR

    @property
    def peak_bin(self) -> int | None:
        if self.counts.sum() < _EVENTS_FOR_A_PEAK:
            return None
        # Converted magnitudes crowd into some bins, so three are taken together.
        smooth = np.convolve(np.pad(self.counts, 1, "edge"), [1, 2, 1], "valid")
        return int(np.argmax(smooth)) + round(_ABOVE_THE_PEAK / _BIN)


def _suffices(count: float, expected: float, is_modern: bool) -> bool:
    if is_modern:
        return count >= _LEAST_MODERN_SHARE * expected or pdtr(count, expected) > _SIGNIFICANCE
    return count >= _LEAST_SHARE * expected


def _verdict(period: _Period, known: list[tuple[_Period, int]]) -> tuple[int, float] | None:
    """The lowest complete bin, and the count from there over what the better periods predict."""
    for low in range(period.peak_bin or 0, len(period.counts)):
        if not (better := [other for other, first in known if first <= low]):
            continue
        years = sum(other.end - other.start for other in better)
        expected = np.sum([o.counts for o in better], axis=0) * (period.end - period.start) / years
        if expected[low:].sum() < _LEAST_EXPECTED:
            return None
        if all(
            _suffices(period.counts[part].sum(), expected[part].sum(), period.is_modern)
            for part in (slice(low, None), slice(low, low + _LOW_BINS))
        ):
            return low, period.counts[low:].sum() / expected[low:].sum()
    return None


def _periods(events: Events, starts: Sequence[int], least: float) -> list[_Period]:
    """In time order. A modern period with too few events is joined to the one before it."""
    bins = np.floor((events.magnitude - least) / _BIN + ROUNDING).astype(int)
    periods: list[_Period] = []
    end = events.end_year
    for start in sorted((year for year in starts if year < end), reverse=True):
        inside = (events.year >= start) & (events.year < end + ROUNDING * (not periods))
        counts = np.bincount(bins[inside & (bins >= 0)], minlength=max(bins.max(), 0) + 1)
        can_join = any(_NETWORK_YEAR <= earlier < start for earlier in starts)
        if counts.sum() >= _EVENTS_FOR_A_PEAK or not can_join:
            periods.append(_Period(start, end, counts.astype(float)))
            end = start
    return periods[::-1]


def complete_magnitudes(events: Events, starts: Sequence[int], least: float) -> pd.DataFrame:
    """For each period that begins with one of `starts`: the `magnitude` from which it is complete.

    The best period is the modern one with most events a year; its completeness is that of its
    peak. Every other is compared with the periods already judged, the best first. The magnitude
    is blank where too few events are expected for a verdict.
    """
    periods = _periods(events, starts, least)
    ranked = sorted(periods, key=lambda p: (not p.is_modern, -p.counts.sum() / (p.end - p.start)))
    known: list[tuple[_Period, int]] = []
    verdicts = {}
    for period in ranked:
        first = None if period.peak_bin is None else (period.peak_bin, np.nan)
        if verdict := _verdict(period, known) if known else first:
            known.append((period, verdict[0]))
            verdicts[period.start] = {
                "magnitude": round(least + verdict[0] * _BIN, 1),
                "complete_count": period.counts[verdict[0] :].sum(),
                "rate_ratio": round(verdict[1], 2),
            }
    blank = {"magnitude": np.nan, "note": "too few events to show completeness at any Mw"}
    return pd.DataFrame(
        {
            "start_year": period.start,
            "end_year": int(np.ceil(period.end)) - 1,
            "event_count": period.counts.sum(),
            **verdicts.get(period.start, blank),
        }
        for period in periods
    )


def regional_completeness(
    declustered: pd.DataFrame, regions: Mapping[str, Sequence[str]], starts: Sequence[int]
) -> pd.DataFrame:
    """`complete_magnitudes` for each region, which is a list of a unified catalogue's polygons."""
    # The last sources end within days of the new year, which is too short to be a period.
    end_year, least = round(events_in(declustered).end_year, 1), float(declustered["mw"].min())
    return pd.concat(
        complete_magnitudes(events_in(rows, end_year), starts, least).assign(
            region=name, polygons=" ".join(codes)
        )
        for name, codes in regions.items()
        if len(rows := declustered[declustered["polygon"].isin(codes)])
    ).reset_index(drop=True)

"""Periods to ask a service for, and whether an empty reply to one can be believed."""

from collections.abc import Iterable, Iterator
from datetime import UTC, datetime

import numpy as np
from numpy.typing import NDArray

from potres.downloads.harvest import Period

_DAY_S = 86_400
_HISTORY_S = 3 * 365 * _DAY_S
_PARTS = 20
# A period is cut into _PARTS parts. If this many of them should have events, the chance that none
# has is below 1 in 1,000.
_IMPLAUSIBLE = 7


def seconds(time: datetime) -> float:
    return time.replace(tzinfo=UTC).timestamp()


def midnight(time: datetime) -> datetime:
    return time.replace(hour=0, minute=0, second=0, microsecond=0)


def uncovered(period: Period, covers: Iterable[Period]) -> Iterator[Period]:
    """The parts of a period that lie in none of the others."""
    start, end = period
    for first, last in (*sorted(covers), (end, end)):
        if start < min(first, end):
            yield start, min(first, end)
        start = max(start, last)


def by_year(start: datetime, end: datetime) -> Iterator[Period]:
    """A year at a time, so that an update that broke off need not start again."""
    while start < end:
        yield start, (start := min(end, datetime(start.year + 1, 1, 1)))


def is_implausibly_quiet(period: Period, times_s: NDArray[np.float64]) -> bool:
    """Whether a source that had events at these times should have some in the period too.

    Stretches of time with events are counted, not the events, so that an aftershock sequence
    does not pass for a high rate.
    """
    start, end = map(seconds, period)
    ages = start - times_s[(times_s < start) & (times_s >= start - _HISTORY_S)]
    if not len(ages):
        return False
    active = len(np.unique(ages // max((end - start) / _PARTS, _DAY_S)))
    return bool(active * min(1, (end - start) / ages.max()) >= _IMPLAUSIBLE)

"""Rows whose year, magnitude or position cannot be that of their catalogue."""

import numpy as np

from potres.calendars import Flags
from potres.geodesy import Numbers, distance_km

# At most this share of the events can be outliers, and this many must remain to compare with.
_MOST_SHARE, _LEAST_OTHERS = 0.08, 20
_SPARSER = 20
# A wait of this many mean intervals has a chance of about 1 in 8,000.
_UNLIKELY = 9.0
_LARGEST_KNOWN = 9.6


def _most_strays(count: int) -> int:
    return min(int(_MOST_SHARE * count) + 1, max(count - _LEAST_OTHERS, 0))


def late_years(years: Numbers, magnitudes: Numbers, now: float) -> Flags:
    """Those in the future, and a few that straggle far behind the end of the others."""
    # A simulated catalogue runs on through the present, at its usual rate.
    is_future = years > now
    is_future &= is_future.sum() <= max(1, _MOST_SHARE * len(years)) and not is_future.all()
    times = np.sort(years[~is_future])
    if is_future.any() and len(times) > _LEAST_OTHERS:
        wait = (times[-1] - times[-1 - _LEAST_OTHERS]) / _LEAST_OTHERS
        if years.max() - times[-1] < wait * (_UNLIKELY + 2 * is_future.sum()):
            is_future, times = np.zeros_like(is_future), np.sort(years)
    counts = np.arange(1, _most_strays(len(times)) + 1)
    last = len(times) - 1 - counts
    # The usual wait is that of the last few events or of the last half, whichever is longer, since
    # the catalogue may end in an aftershock sequence.
    usual = np.maximum.reduce(
        [
            (times[last] - times[last - back]) / back
            for back in (np.minimum(last, _LEAST_OTHERS), last // 2)
        ]
    )
    span = times[-1] - times[last]
    ratio = span / counts / np.maximum(usual, 1e-6)
    is_sparse = (ratio > _SPARSER) & (span > 0.8)
    if not is_sparse.any():
        return is_future
    # With one usual rate for all cuts, the best is where the wait first grows.
    steady = np.median(usual[is_sparse]) + 1e-6
    gain = span / steady - counts * (1 + np.log(span / counts / steady + 1e-9))
    is_late = (years > times[last[is_sparse][np.argmax(gain[is_sparse])]]) & ~is_future
    # A catalogue that goes on with the larger events alone has thin last years, not wrong ones.
    larger = np.sum(magnitudes[is_late] > np.median(magnitudes[~is_late]))
    is_thin = 2 * larger - is_late.sum() > 2.5 * np.sqrt(is_late.sum())
    return is_future if is_thin else is_future | is_late


def early_years(years: Numbers, magnitudes: Numbers) -> Flags:
    """A few small events, earlier than the others by more than all of those span.

    Large ones are kept, since they may be historical earthquakes.
    """
    times = np.sort(years)
    firsts = np.arange(1, _most_strays(len(times)) + 1)
    gaps = times[firsts] - times[firsts - 1]
    apart = firsts[gaps > np.maximum(times[-1] - times[firsts], 10)]
    if not len(apart):
        return np.zeros(len(years), bool)
    is_early = years < times[apart[-1]]
    return is_early & (magnitudes < min(5, np.quantile(magnitudes[~is_early], 0.95)))


def large_magnitudes(magnitudes: Numbers) -> Flags:
    """Larger than any earthquake known; or great, and 2.5 above all the others."""
    sizes = np.sort(magnitudes)[::-1][: _most_strays(len(magnitudes)) + 1]
    apart = sizes[:-1][(-np.diff(sizes) >= 2.5) & (sizes[:-1] >= 8)]
    return (magnitudes > _LARGEST_KNOWN) | (magnitudes >= apart.min(initial=np.inf))


def small_magnitudes(magnitudes: Numbers) -> Flags:
    """A few far below the others, or one such value that stands for "not known"."""
    sizes, counts = np.unique(magnitudes, return_counts=True)
    below, gaps = np.cumsum(counts)[:-1], np.diff(sizes)
    is_apart = (gaps > 1.01) & (below <= _most_strays(len(magnitudes)))
    if len(sizes) > 2 and len(magnitudes) - counts[0] >= _LEAST_OTHERS:
        is_apart[0] |= gaps[0] > max(1.01, 2 * gaps[1])
        next_ones = counts[1:][sizes[1:] <= sizes[0] + max(0.21, gaps[1] + 0.01)].sum()
        is_apart[0] |= sizes[0] == 0 and counts[0] > 5 + 4 * next_ones and gaps[1] < 0.21
    return magnitudes <= sizes[:-1][is_apart].max(initial=-np.inf)


def mirrored_positions(latitude: Numbers, longitude: Numbers) -> Flags:
    """Far from the others, and among them if the coordinates are swapped or change sign."""
    placed = np.isfinite(latitude + longitude)
    found = np.zeros(len(latitude), bool)
    if placed.sum() < _LEAST_OTHERS:
        return found
    middle = np.median(latitude[placed]), np.median(longitude[placed])
    away = distance_km(latitude, longitude, *middle)
    reach = 1.5 * np.quantile(away[placed], 0.9)
    far = np.flatnonzero(away > max(2 * reach, 300))
    y, x = latitude[far], longitude[far]
    for mended in ((x, y), (-y, x), (y, -x), (-y, -x)):
        found[far] |= (np.abs(mended[0]) <= 90) & (distance_km(*mended, *middle) <= reach)
    return found

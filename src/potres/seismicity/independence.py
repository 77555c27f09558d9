"""Whether events are independent, and each is there once. Times are in seconds, and in order."""

import numpy as np
from scipy.spatial import cKDTree

from potres.calendars import SECONDS_PER_DAY, Flags
from potres.geodesy import EARTH_RADIUS_KM, Numbers, distance_km, unit_vectors
from potres.seismicity.decluster import mainshocks_by_windows

# Two agencies' origins of one earthquake lie this close.
_TWIN_S, _TWIN_KM, _TWIN_MAGNITUDE = 20.0, 100.0, 0.8
# Where a time is known only to the day, the rest must agree better.
_DAY_TWIN_KM, _DAY_TWIN_MAGNITUDE = 30.0, 0.35
_LAGS = 9
_LEAST_TWIN_SHARE, _LEAST_DEPENDENT_SHARE = 0.01, 0.1
_LEAST_SHARED = 0.05
_SHARED_KM, _SHARED_MAGNITUDE = 50.0, 0.6
_BLUR_S = 5 * 365 * SECONDS_PER_DAY


def twins(
    time_s: Numbers,
    span_s: Numbers,
    latitude: Numbers,
    longitude: Numbers,
    magnitude: Numbers,
    source: Numbers,
) -> Flags:
    """The later row of each pair that is one earthquake; none if a sequence could explain them.

    `span_s` is the unit to which each time is known.
    """
    found, echoes = np.zeros(len(time_s), bool), np.zeros(len(time_s), bool)
    for lag in range(1, min(_LAGS, len(time_s))):
        late = np.flatnonzero(time_s[lag:] - time_s[:-lag] <= 10 * SECONDS_PER_DAY) + lag
        early = late - lag
        wait, span = time_s[late] - time_s[early], np.maximum(span_s[late], span_s[early])
        away = np.nan_to_num(
            distance_km(latitude[late], longitude[late], latitude[early], longitude[early])
        )
        differ = np.abs(magnitude[late] - magnitude[early])
        is_alike = np.where(
            span <= 60,
            (away <= _TWIN_KM) & (differ <= _TWIN_MAGNITUDE),
            (away <= _DAY_TWIN_KM)
            & (differ <= _DAY_TWIN_MAGNITUDE)
            & (source[late] != source[early])
            & (span <= SECONDS_PER_DAY),
        )
        # Equal times within one source, without positions, show only that its times are coarse.
        is_alike &= (wait > 0) | (source[late] != source[early]) | np.isfinite(latitude[late])
        reach = _TWIN_S + span / 2
        found[late[is_alike & (wait <= reach)]] = True
        # Aftershocks are nearly as common just beyond this time limit, and duplicates are not.
        echoes[late[is_alike & (wait > reach) & (wait <= 4 * reach)]] = True
    return found & (found.sum() >= max(2, _LEAST_TWIN_SHARE * len(found), 2 * echoes.sum() + 2))


def _is_shared(own: Numbers, others: Numbers) -> bool:
    """Whether rows match the others better than they do when delayed by two units of time.

    The delayed rows show how often matches occur by chance. The columns are scaled so that
    matching rows differ by less than 1, and the first is the time.
    """
    own = own[(own[:, 0] >= others[0, 0]) & (own[:, 0] + 2 <= others[-1, 0])]
    tree, later = cKDTree(others), own + 2 * (np.arange(own.shape[1]) == 0)
    now, then = (tree.query(rows, distance_upper_bound=0.999)[0] for rows in (own, later))
    closer, farther = np.sum(now < then), np.sum(now > then)
    return bool(closer - farther > max(3.5 * np.sqrt(closer + farther), _LEAST_SHARED * len(own)))


def overlapping_file(
    time_s: Numbers,
    span_s: Numbers,
    latitude: Numbers,
    longitude: Numbers,
    magnitude: Numbers,
    file: Numbers,
) -> int | None:
    """The first row of a file that shares earthquakes with another, though `twins` sees none.

    Their times may be coarse or in another zone, or the file may hold only the few largest.
    """
    _, firsts, numbers = np.unique(file, return_index=True, return_inverse=True)
    if len(firsts) < 2:
        return None
    places = EARTH_RADIUS_KM / _SHARED_KM * np.nan_to_num(unit_vectors(latitude, longitude))
    for number in np.argsort(np.bincount(numbers), kind="stable"):
        is_own = numbers == number
        start, end = time_s[is_own][[0, -1]]
        is_other = ~is_own & (time_s >= start) & (time_s <= end)
        if not is_other.any():
            continue
        unit_s = max(SECONDS_PER_DAY, np.median(span_s[is_own]), np.median(span_s[is_other]))
        rows = np.column_stack([time_s / unit_s, places, magnitude / _SHARED_MAGNITUDE])
        if _is_shared(rows[is_own], rows[~is_own]):
            return int(firsts[number])
    return None


def _blurred(time_s: Numbers) -> Numbers:
    """Times moved by years at random, which breaks up sequences but keeps slow trends."""
    span = np.ptp(time_s)
    moved = time_s - time_s[0] + np.random.default_rng(0).uniform(-0.5, 0.5, len(time_s)) * _BLUR_S
    return time_s[0] + span - np.abs(moved % (2 * span) - span)


def _beyond_chance(count: float, by_chance: float, total: float) -> float:
    """The share of the events that chance does not explain, or 0 if it is small or unsure."""
    share = (count - by_chance) / max(total - by_chance, 1)
    is_sure = count - by_chance > 3.5 * np.sqrt(count + by_chance)
    return share if is_sure and share >= _LEAST_DEPENDENT_SHARE else 0.0


def dependent_share(
    time_s: Numbers, latitude: Numbers, longitude: Numbers, magnitude: Numbers
) -> float:
    """Roughly the share of events that follow others more closely than chance explains."""
    if len(time_s) < 20 or np.ptp(time_s) == 0:
        return 0.0
    blurred = _blurred(time_s)
    # Ties say only that the times are coarse.
    waits, chance_waits = np.diff(np.unique(time_s)), np.diff(np.sort(blurred))
    short = np.quantile(chance_waits, 0.1)
    share = _beyond_chance(int(np.sum(waits < short)), 0.1 * len(waits), len(waits))
    placed = np.flatnonzero(np.isfinite(latitude + longitude))
    if len(placed) < 20:
        return share
    counts = []
    for times in (time_s, blurred):
        rows = placed[np.argsort(times[placed], kind="stable")]
        owner = mainshocks_by_windows(times[rows], latitude[rows], longitude[rows], magnitude[rows])
        counts.append(np.sum(owner != np.arange(len(rows))))
    return max(share, _beyond_chance(counts[0], counts[1], len(placed)))

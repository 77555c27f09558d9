"""Whether the counts follow the relation that was fitted to them, in magnitude and in time."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.special import gammainc, pdtr

from potres.geodesy import Numbers
from potres.seismicity import kernels
from potres.seismicity.estimators import Bins
from potres.seismicity.events import Events
from potres.seismicity.exposure import Exposure
from potres.seismicity.rounding import ROUNDING

# A misfit must be significant, and large enough to matter: a big catalogue never fits exactly.
_SURE_SIGMAS, _SURE_CHANCE = 3.3, 2e-4
_B_SHARE, _RATE_RATIO = 0.12, 1.4
_HIGHER = (0.2, 0.5, 1.0)
_LEAST_EVENTS = 20
NO_FIT = "the magnitudes do not follow Gutenberg-Richter"


@dataclass(frozen=True)
class Misfit:
    """What does not fit, and by what factor that widens errors which assume a fit."""

    cause: str
    widening: float


def expected_counts(bins: Bins, b: float) -> Numbers:
    shares = 10 ** (-b * (bins.steps - bins.steps[0])) * bins.periods / bins.weights
    return bins.counts.sum() * shares / shares.sum()


def _bend(bins: Bins, b: float, b_sigma: float) -> Misfit | None:
    """The b-value must not change when the smallest magnitudes are left out."""
    worst, surest = None, _SURE_SIGMAS
    for first in np.unique(np.searchsorted(bins.steps, bins.steps[0] + np.array(_HIGHER) - 1e-4)):
        counts, periods = bins.counts[first:], (bins.periods / bins.weights)[first:]
        if counts.sum() < _LEAST_EVENTS or np.count_nonzero(counts) < 2:
            break
        upper, sigma = kernels.weichert(bins.steps[first:], counts, periods, 0.0)[:2]
        # The two fits share the larger events. A steeper slope has a larger error of its own.
        sigma *= min(1, b / upper) ** 0.5 if upper > 0 else 1
        sigmas = abs(upper - b) / np.sqrt(max(sigma**2 - b_sigma**2, sigma**2 / 10))
        if abs(upper - b) > _B_SHARE * b and sigmas > surest:
            cause = (
                f"{NO_FIT}: b is {b:.2f} from M {bins.steps[0]:g}, but {upper:.2f} from M "
                f"{bins.steps[first]:g}. Look at the figure, and try a larger --min-magnitude."
            )
            worst, surest = Misfit(cause, abs(upper - b) / b_sigma), sigmas
    return worst


def _lumps(bins: Bins, expected: Numbers) -> Misfit | None:
    total, distance = bins.counts.sum(), kernels.misfit(bins.counts, expected)
    if not kernels.is_misfit(distance, total):
        return None
    cause = (
        f"{NO_FIT}: {distance:.0%} of them would have to move. If they crowd on a few values, "
        "try a larger --bin-width."
    )
    return Misfit(cause, distance * np.sqrt(total))


def _tail(bins: Bins, expected: Numbers) -> Misfit | None:
    """More of the largest events than the others allow."""
    seen, due = (np.cumsum(each[::-1])[::-1] for each in (bins.counts, expected))
    chance = np.where((seen > 3 * due) & (bins.counts > 0), gammainc(np.maximum(seen, 1), due), 1)
    if chance[step := np.argmin(chance)] > 5 * _SURE_CHANCE:
        return None
    cause = (
        f"{NO_FIT}: {seen[step]:.0f} event(s) reach M {bins.steps[step]:g}, where {due[step]:.2g} "
        "are expected. Check their magnitudes."
    )
    return Misfit(cause, 1.0)


def _eras(
    complete: Events, shares: Numbers, years: Numbers, expected: Numbers, exposure: Exposure
) -> Misfit | None:
    """The span of time whose count differs most from what a steady rate gives.

    The spans lie between successive starts, and in the quarters of the shortest period. The first
    half of each is tried too, and the time from the earliest start to the end of each.
    """
    rates = expected / exposure.within(years, exposure.end)
    if np.ptp(complete.year) == 0 or np.mean(complete.span_yr) * 10 > exposure.end - years.max():
        return None
    edges = np.union1d(years, np.linspace(years.max(), exposure.end, 5))
    middles = (edges[:-1] + edges[1:]) / 2
    eras = [*pairwise(edges), *zip(edges[:-1], middles, strict=True)]
    eras += [(edges[0], edge) for edge in edges[2:-1]]
    worst = None
    for first, last in eras:
        due = rates @ exposure.within(np.maximum(years, first), np.full(len(years), last))
        inside = (complete.year >= first) & (complete.year <= last)
        if seen := inside.sum():
            due /= shares[inside].mean()
        chance = pdtr(seen, due) if seen < due else gammainc(seen, due)
        if chance > _SURE_CHANCE or 1 / _RATE_RATIO < seen / due < _RATE_RATIO:
            continue
        # Half of the standard deviations by which it misses.
        widening = abs(np.sqrt(seen) - np.sqrt(due))
        if worst is None or widening > worst.widening:
            cause = (
                f"the rate is not steady: {first:.1f} to {last:.1f} has {seen} complete events, "
                f"where {due:.0f} are expected. Check the periods, or give others with "
                "--completeness."
            )
            worst = Misfit(cause, widening)
    return worst


def misfits(bins: Bins, complete: Events, years: Numbers, exposure: Exposure) -> list[Misfit]:
    """Misfits to Weichert's estimate, the best-fitting relation. `years` are the bins' starts."""
    b, b_sigma = kernels.weichert(bins.steps, bins.counts, bins.periods / bins.weights, 0.0)[:2]
    expected = expected_counts(bins, b)
    in_magnitude = _bend(bins, b, b_sigma) or _lumps(bins, expected) or _tail(bins, expected)
    # A time of coarser rounding or larger errors has more events than its share.
    own_bins = np.searchsorted(bins.steps, complete.magnitude + ROUNDING) - 1
    weights = np.broadcast_to(bins.weights, len(bins.steps))[own_bins]
    shares = complete.true_share(b * kernels.LN10) / weights
    shares /= shares.mean()
    return list(filter(None, [in_magnitude, _eras(complete, shares, years, expected, exposure)]))

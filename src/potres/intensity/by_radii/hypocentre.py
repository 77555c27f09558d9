"""The macroseismic hypocentre, by the centroid and by an attenuation fit, with a bootstrap.

Each bootstrap sample is a row of counts, so the misfits of all samples at all trial hypocentres
are a few matrix products.
"""

from dataclasses import dataclass

import numpy as np

from potres.geodesy import Numbers, azimuthal_gap_deg
from potres.intensity.by_radii.points import MU, Points

# Kövesligethy's k, and the limits of his absorption coefficient and of the depth.
K = 3.0
MAX_ALPHA = 0.02
DEPTHS_KM = (1.0, 40.0)
_CENTROID_POINTS = 4
_PILOT_SAMPLES, _SAMPLES_AT_ONCE = 40, 125
# The centroid's weight in the epicentre falls from a half to none between these azimuthal gaps.
_GAPS_DEG = (90, 150)


@dataclass(frozen=True)
class Location:
    """`cloud` has the east, north and depth of each bootstrap solution."""

    cloud: Numbers
    centre: Numbers
    sigma: Numbers
    centroid: Numbers
    gap_deg: float

    @property
    def is_depth_at_limit(self) -> bool:
        """Whether most solutions lie at the shallowest or the deepest trial."""
        shares = np.isclose(self.cloud[:, 2, None], DEPTHS_KM, rtol=0.01).mean(axis=0)
        return bool(shares.max() > 0.5)


def centroids(points: Points, counts: Numbers) -> Numbers:
    """For each row of counts, the trimmed mean of the points of the highest intensities.

    It takes the highest half-degree, and as many lower ones as make four points.
    """
    top = np.argsort(-points.intensity, kind="stable")
    level = np.round(points.intensity[top] * 2)
    # A bootstrap sample nearly always holds four of the forty strongest, so the rest are skipped.
    top = top[level >= level[min(40, len(top)) - 1]]
    counts, level = counts[:, top], level[: len(top)]
    fourth = np.argmax(
        np.cumsum(counts, axis=1)
        >= np.minimum(_CENTROID_POINTS, counts.sum(axis=1, keepdims=True)),
        axis=1,
    )
    weights = counts * (level >= level[fourth, None]) * points.weight[top] + 1e-12
    means = []
    for coordinate in (points.east[top], points.north[top]):
        order = np.argsort(coordinate)
        share = np.cumsum(weights[:, order], axis=1) / weights.sum(axis=1, keepdims=True)
        # The middle three fifths of the weight.
        kept = np.diff(np.clip(share, 0.2, 0.8), axis=1, prepend=0.2)
        means.append(kept @ coordinate[order] / 0.6)
    return np.column_stack(means)


def _trials(centre: Numbers, reach: Numbers, steps: tuple[int, int, int]) -> Numbers:
    """A grid in east, north and the logarithm of depth."""
    low, high = centre - reach, centre + reach
    low[2], high[2] = np.clip([low[2], high[2]], *np.log(DEPTHS_KM))
    return np.stack(np.meshgrid(*map(np.linspace, low, high, steps)), axis=-1).reshape(-1, 3)


def _best_trials(points: Points, counts: Numbers, trials: Numbers, prior: Numbers) -> Numbers:
    """For each row of counts, the trial at which I = I0 - k log r - k mu alpha r fits best."""
    east, north, log_depth = trials.astype(np.float32).T
    offsets = (
        points.east[:, None].astype(np.float32) - east,
        points.north[:, None].astype(np.float32) - north,
    )
    r = np.sqrt(offsets[0] ** 2 + offsets[1] ** 2 + np.exp(2 * log_depth))
    y = points.intensity[:, None].astype(np.float32) + np.float32(K) * np.log10(r)
    # Centred, so that single precision loses nothing in the differences below.
    y -= y.mean(axis=0)
    r -= r.mean(axis=0)
    weights = counts * points.weight
    weights = (weights / weights.sum(axis=1, keepdims=True)).astype(np.float32)
    yr, rr, yy = y * r, r * r, y * y
    factor = np.exp(prior / len(points)).astype(np.float32)
    best = []
    # A few samples at a time stay in the processor's cache.
    for some in np.array_split(weights, -(-len(weights) // _SAMPLES_AT_ONCE)):
        mean_y, mean_r = some @ y, some @ r
        covariance = some @ yr - mean_y * mean_r
        r_variance = some @ rr - mean_r**2 + np.float32(1e-3)
        slope = np.clip(-covariance / r_variance, 0, np.float32(K * MU * MAX_ALPHA))
        misfit = some @ yy - mean_y**2 + slope * (2 * covariance + slope * r_variance)
        # The likelihood is misfit^(-n/2). Rounding to half degrees adds a variance of 0.02.
        best.append(np.argmin((np.maximum(misfit, 0) + np.float32(0.02)) * factor, axis=1))
    return trials[np.concatenate(best)]


def locate(points: Points, bootstraps: int, random: np.random.Generator) -> Location:
    centroid = centroids(points, np.ones((1, len(points))))[0]
    points = points.near(centroid, drop=3, most=500)
    counts = random.multinomial(
        len(points), np.full(len(points), 1 / len(points)), bootstraps
    ).astype(float)
    # Without a weak pull towards the strongest shaking, sparse points let the fit wander off.
    strongest = np.argsort(-points.intensity, kind="stable")[:10]
    spread_km = max(10.0, float(np.median(points.distance_from(*centroid)[strongest])))

    def solve(rows: Numbers, trials: Numbers) -> Numbers:
        prior = np.sum((trials[:, :2] - centroid) ** 2, axis=1) / spread_km**2
        return _best_trials(points, rows, trials, prior)

    # Two pilot searches find the box that the solutions fall in.
    centre, reach = np.array([*centroid, np.log(8)]), np.array([4 * spread_km, 4 * spread_km, 3])
    for steps in ((17, 17, 6), (13, 13, 9)):
        pilot = solve(counts[:_PILOT_SAMPLES], _trials(centre, reach, steps))
        centre, reach = pilot.mean(axis=0), np.maximum(3 * pilot.std(axis=0), 1.5 * reach / steps)
    trials = _trials(centre, reach, (9, 9, 9))
    fits = solve(counts, trials)
    fits[:, 2] = np.exp(fits[:, 2])

    east, north, _ = fits.mean(axis=0)
    gap_deg = azimuthal_gap_deg(points.east - east, points.north - north)
    share = np.interp(gap_deg, _GAPS_DEG, (0.5, 0))
    cloud = fits.copy()
    cloud[:, :2] += share * (centroids(points, counts) - fits[:, :2])
    # The bootstrap cannot see a bias of either method, but their disagreement shows it.
    disagreement = np.append(share * (centroid - [east, north]), 0)
    return Location(
        cloud, cloud.mean(axis=0), np.hypot(cloud.std(axis=0), disagreement), centroid, gap_deg
    )

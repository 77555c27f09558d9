"""The epicentre from every point, in the manner of Bakun and Wentworth (1997), with a prior.

A fit alone lets a larger shock farther away explain sparse or one-sided points just as well. So
trial epicentres are also weighed by their distance from the strongest points, and by their size.
"""

from dataclasses import dataclass

import numpy as np

from potres.geodesy import Numbers, azimuthal_gap_deg
from potres.intensity.by_equation.decay import Decay, Reports, fit_sizes

_RINGS_KM = np.geomspace(1, 600, 18)
_SPOKES = 14
_SURROUNDING_POINTS, _SURROUNDED_GAP_DEG = 10, 140
_RARE_FROM_SIZE = 3.5
# The share of a normal distribution within one standard error.
CONFIDENCE = 0.68


@dataclass(frozen=True)
class _Trust:
    """The weights in the score of a trial epicentre.

    The prior about the centroid is `prior_km` wide, plus a share of the spread of the strongest
    points. The misfit is multiplied by `gain`, and divided by the points' total weight to the power
    of `saturation`. Each degree of size costs `cost_per_degree`, since large shocks are rare.
    """

    prior_km: float
    prior_per_spread: float
    gain: float
    saturation: float
    cost_per_degree: float
    least_error_km: float


# Chosen on half of the events of each kind. A survey's errors are more correlated than web cells'.
_TRUST = {"survey": _Trust(2, 0.4, 2, 0.5, 2, 2), "web": _Trust(12, 0.3, 4, 0, 4, 9)}


@dataclass(frozen=True)
class Source:
    """A source on the plane of its reports. The unit ellipse of `shape` is its 68% region."""

    place: Numbers
    shape: Numbers
    size: float
    cost: float
    depth_km: float = 0

    def away(self, place: Numbers) -> float:
        """A place's distance, where 1 is the edge of the region."""
        return float(
            np.sqrt((place - self.place) @ np.linalg.solve(self.shape, place - self.place))
        )


def _trials(centre: Numbers, rings_km: Numbers) -> tuple[Numbers, Numbers]:
    """Places on rings about the centre, and the logarithm of the area that each stands for."""
    turn = np.arange(_SPOKES) + 0.5 * (np.arange(len(rings_km))[:, None] % 2)
    offsets = (rings_km[:, None] * np.exp(2j * np.pi * turn / _SPOKES)).ravel()
    return centre + np.column_stack([offsets.real, offsets.imag]), 2 * np.log(np.abs(offsets))


def _spatial_median(places: Numbers, share: Numbers) -> Numbers:
    middle = share @ places
    for _ in range(12):
        pull = share / (np.hypot(*(places - middle).T) + 1)
        middle = pull @ places / pull.sum()
    return middle


def _region(offsets: Numbers, share: Numbers, least_km: float) -> Numbers:
    def edge(distance: Numbers, level: float) -> float:
        return np.quantile(distance, level, weights=share, method="inverted_cdf")

    # The farthest tenth of the trials is left out, since it would dominate the covariance.
    kept = share * (np.hypot(*offsets.T) <= edge(np.hypot(*offsets.T), 0.9))
    shape = (kept * offsets.T) @ offsets / kept.sum() + np.eye(2)
    squares = np.sum(offsets * np.linalg.solve(shape, offsets.T).T, axis=1)
    return shape * edge(squares, CONFIDENCE) + least_km**2 * np.eye(2)


def source_at(
    decay: Decay, reports: Reports, kind: str, place: Numbers, shape: Numbers, depth_km: float = 0
) -> Source:
    [size], [cost] = fit_sizes(decay, reports, reports.distances(place[:1], place[1:], depth_km))
    trust = _TRUST[kind]
    return Source(
        place, shape, size, trust.gain * cost / reports.weight.sum() ** trust.saturation, depth_km
    )


def find_source(decay: Decay, reports: Reports, kind: str, depth_km: float = 0) -> Source:
    trust = _TRUST[kind]
    prior_km = trust.prior_km + trust.prior_per_spread * reports.spread_km + depth_km / 4
    gain = trust.gain / reports.weight.sum() ** trust.saturation
    middle = reports.centroid
    # Each search is finest where the one before found the source.
    for rings_km in (_RINGS_KM[::2], _RINGS_KM[1::2], _RINGS_KM):
        places, log_area = _trials(middle, rings_km)
        size, cost = fit_sizes(
            decay, reports, reports.distances(places[:, 0], places[:, 1], depth_km)
        )
        off_centre = np.sum((places - reports.centroid) ** 2, axis=1) / prior_km**2
        rarity = trust.cost_per_degree * np.maximum(size, _RARE_FROM_SIZE)
        score = log_area - 2 * np.log1p(off_centre / 2) - gain * cost - rarity
        share = np.exp(score - score.max())
        share /= share.sum()
        middle = _spatial_median(places, share)
    # A survey that surrounds its strongest points keeps their centroid, since an asymmetric far
    # field would pull a fit away from it.
    gap_deg = max(
        azimuthal_gap_deg(reports.east - east, reports.north - north)
        for east, north in (reports.centroid, middle)
    )
    if (
        kind == "survey"
        and reports.count >= _SURROUNDING_POINTS
        and gap_deg < _SURROUNDED_GAP_DEG
        and not depth_km
    ):
        middle = reports.centroid
    return source_at(
        decay,
        reports,
        kind,
        middle,
        _region(places - middle, share, trust.least_error_km),
        depth_km,
    )

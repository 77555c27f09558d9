"""Whether points are those of one earthquake: strays, a second field, and a poor fit.

The fits of the epicentre and of Mw lean on the strongest and the farthest points, so these are
judged first, against a rough source that no minority of points can move.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.spatial import cKDTree

from potres.geodesy import EARTH_RADIUS_KM, Numbers, unit_vectors
from potres.intensity.by_equation.decay import Decay, levels_of, residuals

Marks = NDArray[np.bool_]
Rows = NDArray[np.intp]
_SIZES = np.arange(3, 12.1, 0.5)
_MOST_POINTS, _NEIGHBOURS = 160, 5
# A point's misfit to a trial source is capped at so many degrees.
_WORST_MISFIT = 2.5
_WEIGHT_OF_BOUND = 0.2
# Of two sources that fit alike, the one among the points is taken.
_COST_OF_DISTANCE = 0.2
# The largest misfits in degrees: for any point, and for one of a survey's four strongest.
_GROSS, _GROSS_IF_STRONG = 3.5, 2.5
_SCATTERS = 4
_LEAST_TO_JUDGE = 8
# Nothing is felt where the decay gives less than this.
_UNFELT = -1.0
_FAR_BEYOND, _LEAST_FAR_KM = 3, 300
_MOST_STRAYS, _LEAST_SECOND_SHARE = 0.25, 0.1
# A source has a peak of its own if its _CORE nearest points lie _OWN_PEAK degrees above what any
# other source gives there.
_OWN_PEAK, _CORE, _MOST_SOURCES = 2.0, 5, 4
_LEAST_OF_FAR_FIELD, _FAR_APART_KM = 3, 600
# Two peaks of this size, this close, may be of one long or offshore rupture, as at Lisbon in 1755.
_GREAT_SIZE, _GREAT_RUPTURE_KM = 9, 400
_POOR_SCATTER, _LEAST_FOR_DECAY = 1.5, 20
_LEAST_VARIATION, _LEAST_CORRELATION = 0.75, 0.3
_SLIPS = {
    "latitude and longitude swapped": lambda north, east: (east, north),
    "the other sign of the longitude": lambda north, east: (north, -east),
    "the other sign of the latitude": lambda north, east: (-north, east),
    "the other sign of both coordinates": lambda north, east: (-north, -east),
}


@dataclass(frozen=True)
class Screened:
    """One earthquake's points, and what was found wrong with them.

    `slip` is a change under which most `strays` would fit. `misfit` says why the other points do
    not look like one earthquake, and `scatter` is theirs about the decay, in degrees.
    `is_split` says that their positions parted them from another earthquake's.
    """

    points: pd.DataFrame
    strays: pd.DataFrame
    slip: str | None = None
    misfit: str | None = None
    scatter: float = 0
    is_split: bool = False


@dataclass(frozen=True)
class _Rough:
    place: Numbers
    size: float


@dataclass(frozen=True)
class _Field:
    """Points on the unit sphere, since strays may lie too far away for a plane. The strongest
    come first.
    """

    decay: Decay
    depth_km: float
    places: Numbers
    intensity: Numbers
    bound: Numbers

    def distance(self, places: Numbers) -> Numbers:
        return EARTH_RADIUS_KM * np.arccos(np.clip(places @ self.places.T, -1, 1))

    def shaking(self, source: _Rough) -> Numbers:
        distance = np.hypot(self.distance(source.place), self.depth_km)
        return self.decay.shaking(np.array(source.size), distance)

    def misfit(self, source: _Rough) -> Numbers:
        distance = np.hypot(self.distance(source.place), self.depth_km)
        return residuals(self.decay, self.intensity, self.bound, np.array(source.size), distance)[0]

    def take(self, rows: Rows | Marks) -> "_Field":
        return replace(
            self, places=self.places[rows], intensity=self.intensity[rows], bound=self.bound[rows]
        )

    def centres(self) -> Numbers:
        """Trial epicentres: the strongest points, and those with the strongest neighbours.

        Weak places are not tried, since a great shock there explains any flat field.
        """
        degrees = self.take(self.bound == (0 if np.any(self.bound == 0) else 1))
        places, intensity, count = degrees.places, degrees.intensity, len(degrees.places)
        if count <= 2 * _NEIGHBOURS:
            return places[intensity >= np.median(intensity)]
        near = cKDTree(places).query(places, _NEIGHBOURS)[1]
        order = np.argsort(-np.median(intensity[near], axis=1) - intensity / 2, kind="stable")
        ranks = np.unique(np.geomspace(1, max(4, count / 8), 12).astype(int)) - 1
        return np.vstack([places[intensity >= np.sort(intensity)[-3]][:3], places[order[ranks]]])

    def peaks(self) -> Numbers:
        """Strong points that lie far from any stronger one."""
        places = self.places[self.bound == 0]
        places = places[: max(_NEIGHBOURS, min(len(places) // 3, 400))]
        nearness = np.where(np.tri(len(places), k=-1, dtype=bool), places @ places.T, -1)
        return places[np.argsort(nearness.max(axis=1), kind="stable")[:8]]

    def costs(self, centres: Numbers) -> Numbers:
        """The cost of each of an even sample of the points, with a row for each centre and size."""
        some = self.take(np.unique(np.linspace(0, len(self.places) - 1, _MOST_POINTS).astype(int)))
        distance = np.hypot(some.distance(centres), self.depth_km)
        # Single precision halves the time.
        single: list[Any] = [
            each.astype(np.float32) for each in (some.intensity, some.bound, _SIZES, distance)
        ]
        intensity, bound, sizes, distance = single
        misfit = residuals(self.decay, intensity, bound, sizes[:, None], distance[:, None])[0]
        weight = np.where(some.bound == 0, 1, _WEIGHT_OF_BOUND).astype(np.float32)
        costs: Any = np.log1p(np.minimum(misfit**2, _WORST_MISFIT**2))
        costs += _COST_OF_DISTANCE * np.log(10 + distance[:, None])
        return (weight * costs).reshape(-1, len(weight))

    def source(self) -> _Rough:
        centres = self.centres()
        return _trial(centres, self.costs(centres).sum(axis=1).argmin())


def _trial(centres: Numbers, row: np.intp) -> _Rough:
    return _Rough(centres[row // len(_SIZES)], float(_SIZES[row % len(_SIZES)]))


def _scatter(misfit: Numbers) -> float:
    return 1.48 * float(np.median(np.abs(misfit))) if len(misfit) else 0


def _strays(field: _Field, source: _Rough, kind: str) -> Marks:
    felt, has_degree = field.bound >= 0, field.bound == 0
    distance, misfit = field.distance(source.place), field.misfit(source)
    reach = np.quantile(distance[felt], 0.75, method="lower")
    far = felt & (field.shaking(source) < _UNFELT)
    far &= distance > max(_FAR_BEYOND * reach, _LEAST_FAR_KM)
    if has_degree.sum() < _LEAST_TO_JUDGE:
        return far
    limit = _SCATTERS * _scatter(misfit[has_degree])
    gross = np.abs(misfit) > max(_GROSS, limit)
    # A survey's strongest points set its epicentre and a term of its Mw, so their limit is tighter.
    fourth = np.sort(field.intensity[~(far | gross)])[-4:].min(initial=np.inf)
    strong = (field.intensity >= fourth) & (misfit > max(_GROSS_IF_STRONG, limit))
    strong &= kind == "survey"
    doubted = np.flatnonzero(has_degree & (gross | strong) & ~far)
    # A point that agrees with its neighbours is kept: it shows a local effect, such as a basin.
    others = field.take(has_degree & ~far & ~gross)
    if len(doubted) and len(others.places) > _NEIGHBOURS:
        near = cKDTree(others.places).query(field.places[doubted], _NEIGHBOURS)[1]
        local = np.median(others.misfit(source)[near], axis=1)
        far[doubted] = np.abs(misfit[doubted] - local) > _GROSS_IF_STRONG
    return far


def _slip(field: _Field, source: _Rough, table: pd.DataFrame, rows: Marks) -> str | None:
    """The change of coordinates that brings most of these points into the field, if one does."""
    reach = 1.5 * np.quantile(field.take(~rows).distance(source.place), 0.95)
    north, east = table["latitude"].to_numpy()[rows], table["longitude"].to_numpy()[rows]
    if np.median(field.take(rows).distance(source.place)) < reach:
        return None
    for name, change in _SLIPS.items():
        moved = replace(field.take(rows), places=unit_vectors(*change(north, east)))
        fits = (moved.distance(source.place) < reach) & (np.abs(moved.misfit(source)) < 2)
        if fits.mean() > 0.6:
            return name
    return None


def _apart_km(one: _Rough, other: _Rough) -> float:
    return EARTH_RADIUS_KM * float(np.linalg.norm(one.place - other.place))


def _may_be_one_rupture(one: _Rough, other: _Rough) -> bool:
    return min(one.size, other.size) >= _GREAT_SIZE and _apart_km(one, other) < _GREAT_RUPTURE_KM


def _has_own_peak(field: _Field, source: _Rough, other: _Rough) -> bool:
    """Whether the points nearest to a source fit it, and are far too strong for the other."""
    field = field.take(field.bound == 0)
    least = _LEAST_OF_FAR_FIELD if _apart_km(source, other) > _FAR_APART_KM else _CORE
    if len(field.places) < least:
        return False
    core = field.take(np.argsort(field.distance(source.place), kind="stable")[:_CORE])
    excess = np.median(core.misfit(other))
    return bool(excess >= _OWN_PEAK and excess - abs(np.median(core.misfit(source))) >= 1.5)


def _is_one_between(field: _Field, one: _Rough, other: _Rough) -> bool:
    """Whether one source between two peaks explains both, as one in a strait does its shores."""
    if _apart_km(one, other) > _GREAT_RUPTURE_KM:
        return False
    field, shares = field.take(field.bound == 0), np.array([[0.35], [0.5], [0.65]])
    centres = shares * one.place + (1 - shares) * other.place
    centres /= np.linalg.norm(centres, axis=1, keepdims=True)
    between = _trial(centres, field.costs(centres).sum(axis=1).argmin())
    misfit = field.misfit(between)
    cores = (np.argsort(field.distance(each.place))[:_CORE] for each in (one, other, between))
    return all(abs(np.median(misfit[core])) < 1 for core in cores)


def _owners(field: _Field, sources: list[_Rough]) -> Rows:
    """A point goes to the source that explains it best, and reports thin out with distance."""
    costs = [
        np.log1p(field.misfit(each) ** 2 / 2) + np.log(10 + field.distance(each.place))
        for each in sources
    ]
    return np.argmin(costs, axis=0)


def _with_own_peaks(field: _Field, sources: list[_Rough]) -> list[_Rough]:
    """The sources with a peak of their own. The others are dropped, the smallest first."""
    owners = _owners(field, sources)
    for number in np.argsort([each.size for each in sources], kind="stable"):
        others, own = [*sources[:number], *sources[number + 1 :]], field.take(owners == number)
        if not all(_has_own_peak(own, sources[number], other) for other in others):
            return _with_own_peaks(field, others) if len(others) > 1 else others
    return sources


def _second_field(field: _Field, first: _Rough) -> Marks | None:
    """The points of the field with the fewest, if several sources have peaks of their own."""
    unexplained = (field.bound == 0) & (field.misfit(first) > 1.25)
    if unexplained.sum() < _LEAST_OF_FAR_FIELD:
        return None
    centres = np.vstack(
        [first.place, field.centres(), field.take(unexplained).centres(), field.peaks()]
    )
    costs = field.costs(centres)
    chosen = [costs[: len(_SIZES)].sum(axis=1).argmin()]
    # With three earthquakes, the best two sources may fit none of them, so more are tried.
    while len(chosen) < _MOST_SOURCES:
        chosen.append(chosen[0])
        for _ in range(2 * len(chosen)):
            chosen.pop()
            chosen.insert(0, np.minimum(costs, costs[chosen].min(axis=0)).sum(axis=1).argmin())
        sources = _with_own_peaks(field, [_trial(centres, row) for row in chosen])
        if len(sources) > 2 or (len(sources) == 2 and not _is_one_between(field, *sources)):
            owners = _owners(field, sources)
            return owners == np.bincount(owners).argmin()
    return None


def _misfit(field: _Field, source: _Rough, table: pd.DataFrame, kind: str) -> str | None:
    has_degree = field.bound == 0
    misfit, intensity = field.misfit(source)[has_degree], field.intensity[has_degree]
    if len(misfit) < _LEAST_TO_JUDGE:
        return None
    if _scatter(misfit) > _POOR_SCATTER:
        return "they scatter widely about any one decay"
    expected = intensity - misfit
    is_varied = len(misfit) >= _LEAST_FOR_DECAY and intensity.std() > _LEAST_VARIATION
    least = _LEAST_CORRELATION * expected.std() * intensity.std()
    if is_varied and np.cov(expected, intensity)[0, 1] <= least:
        return "their intensity does not fall with distance"
    north, east = table["latitude"].to_numpy(), table["longitude"].to_numpy()
    places = np.unique((north + 1j * east)[has_degree], return_counts=True)[1]
    if kind == "survey" and len(places) >= 4 and np.mean(places > 1) > 0.3:
        return "many places have two different intensities"
    return None


def screen(table: pd.DataFrame, decay: Decay, kind: str, depth_km: float = 0) -> list[Screened]:
    """The earthquakes in the `intensity_points` of one id, that with the most points first."""
    intensity, bound = levels_of(table)
    north, east = table["latitude"].to_numpy(), table["longitude"].to_numpy()
    order = np.lexsort((bound, east, north, -intensity))
    table = table.iloc[order]
    field = _Field(
        decay, depth_km, unit_vectors(north, east)[order], intensity[order], bound[order]
    )
    if len(table) < 3 or not np.any(bound >= 0):
        return [Screened(table, table[:0])]
    source, misfit = field.source(), None
    if (second := _second_field(field, source)) is not None:
        main = field.take(~second).source()
        if slip := _slip(field, main, table, second):
            first, *others = screen(table[~second], decay, kind, depth_km)
            strays = pd.concat([first.strays, table[second]])
            return [replace(first, strays=strays, slip=slip), *others]
        if _may_be_one_rupture(main, field.take(second).source()):
            misfit = "they have two peaks, of two earthquakes or of one great or offshore one"
        elif second.mean() >= _LEAST_SECOND_SHARE:
            parts = (screen(table[rows], decay, kind, depth_km) for rows in (~second, second))
            return sorted((each for part in parts for each in part), key=lambda e: -len(e.points))
    strays = _strays(field, source, kind)
    if strays.sum() > max(1, _MOST_STRAYS * len(table)):
        strays, misfit = np.zeros_like(strays), "too many lie far from the others, or far off"
    slip = _slip(field, source, table, strays) if strays.any() else None
    kept, points = field.take(~strays), table[~strays]
    misfit = misfit or _misfit(kept, source, points, kind)
    scatter = _scatter(kept.misfit(source)[kept.bound == 0])
    return [Screened(points, table[strays], slip, misfit, scatter)]

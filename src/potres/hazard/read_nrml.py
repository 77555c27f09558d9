"""Areas, points and faults from OpenQuake's NRML."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

import numpy as np
import shapely

from potres.geodesy import Numbers
from potres.hazard.changes import Change, Law
from potres.hazard.faults.read import FAULT_KINDS, plane_of
from potres.hazard.sources import (
    along_great_circles,
    ground_edges,
    gutenberg_richter,
    outline_edges,
    point_edges,
    valid_outline,
    weighted,
)
from potres.hazard.zones import Limits, Pair, Unsupported, Zone, weighted_rakes, with_law
from potres.tables.archives import File
from potres.tables.safe_xml import Element, local_name, stream_elements

_REGION_KEYS = ("tectonicRegion", "tectonicRegionType", "trt")
_GUTENBERG_RICHTER = "truncGutenbergRichterMFD"
_POINT_KINDS = ("pointSource", "multiPointSource")
# Each magnitude of a fault has its own ruptures, so its bins are wider, and OpenQuake's usual ones.
_FAULT_STEP = 0.1
_Parts = dict[str, Element]
# A distribution of magnitudes without its size: (b, low, high), or its bins and their shares.
_Shape = tuple[Any, ...]


@dataclass(frozen=True)
class Reading:
    """How files are read, and what was met in them: the sources left out, and all ids."""

    limits: Limits
    skipped: list[tuple[str, str]]
    changes: Sequence[Change] = ()
    ids: set[str] = field(default_factory=set)

    def of(self, source: Element) -> "Reading":
        """With only the changes that are for this source."""
        self.ids.add(name := source.get("id", ""))
        if not self.changes:
            return self
        own = [change for change in self.changes if change.is_for(name, _region(source))]
        return replace(self, changes=own)


def _numbers(element: Element) -> Numbers:
    return np.array((element.text or "").split(), float)


def _pairs(text: str | None, dimension: str | None) -> Numbers:
    width = 3 if dimension == "3" else 2
    if len(numbers := np.array((text or "").split(), float)) % width:
        raise ValueError("its positions are not pairs of longitude and latitude")
    return numbers.reshape(-1, width)[:, :2]


def _positions(element: Element) -> Numbers:
    return _pairs(element.text, element.get("srsDimension"))


def _region(source: Element) -> str | None:
    holders = (source, *source.iterancestors())
    return next(filter(None, (each.get(key) for each in holders for key in _REGION_KEYS)), None)


def _distribution(parts: _Parts, name: str, key: str) -> tuple[tuple[str, ...], ...]:
    return tuple(tuple(each.attrib[k] for each in parts[name]) for k in (key, "probability"))


def _setting(source: Element, parts: _Parts) -> tuple[Any, ...]:
    """Its depths, rakes and region as they are written, so that points can be grouped by them."""
    has_planes = len(parts.get("nodalPlaneDist", ()))
    rakes = _distribution(parts, "nodalPlaneDist", "rake") if has_planes else (0, None)
    return _distribution(parts, "hypoDepthDist", "depth"), rakes, _region(source)


@lru_cache(1000)
def _weighted(depths: Any, rakes: Any, region: str | None) -> tuple[Pair, Pair, str | None]:
    return weighted(depths[0], depths[1], "depth"), weighted_rakes(*rakes), region


def _has_size(parts: _Parts) -> bool:
    return "magScaleRel" in parts and (parts["magScaleRel"].text or "").strip() != "PointMSR"


def _truncated(law: Law, reading: Reading) -> tuple[_Shape, float]:
    for change in reading.changes:
        law = change.applied(law)
    a, b, own, high = law.a, law.b, law.low, law.high
    return (b, own, high), max(0, 10 ** (a - b * reading.limits.low(own)) - 10 ** (a - b * high))


def _kind_of_law(kind: str, reading: Reading) -> str:
    if reading.changes and kind != _GUTENBERG_RICHTER:
        raise ValueError(f"a branch of {reading.changes[0].kind} cannot change its {kind}")
    return kind


def _listed(magnitudes: Numbers, rates: Numbers) -> tuple[_Shape, float]:
    if magnitudes.shape != rates.shape or not np.all(rates >= 0):
        raise ValueError("each magnitude needs a rate of 0 or more")
    return (tuple(magnitudes), tuple(rates / (rates.sum() or 1))), rates.sum()


def _bins(shape: _Shape, rate: float, limits: Limits) -> Pair:
    if len(shape) == 2:
        return np.array(shape[0]), rate * np.array(shape[1])
    b, own, high = shape
    return gutenberg_richter(rate, b, limits.low(own), [high], step=limits.magnitude_step)


def _law(parts: _Parts, reading: Reading) -> tuple[_Shape, float]:
    """The shape of a source's distribution, and its yearly rate."""
    kind = _kind_of_law(next((name for name in parts if name.endswith("MFD")), "MFD"), reading)
    law = parts[kind].attrib
    if kind == _GUTENBERG_RICHTER:
        numbers = (float(law[key]) for key in ("aValue", "bValue", "minMag", "maxMag"))
        return _truncated(Law(*numbers), reading)
    if kind == "incrementalMFD":
        rates = _numbers(parts["occurRates"])
        return _listed(float(law["minMag"]) + float(law["binWidth"]) * np.arange(len(rates)), rates)
    if kind == "arbitraryMFD":
        return _listed(_numbers(parts["magnitudes"]), _numbers(parts["occurRates"]))
    raise Unsupported(f"source with a {kind}")


def _laws(parts: _Parts, count: int, reading: Reading) -> list[tuple[_Shape, float]]:
    """Those of a multiPointSource. One value stands for all its points."""

    def each(*names: str) -> Iterator[tuple[float, ...]]:
        columns = [_numbers(parts[name]).tolist() for name in names]
        if any(len(column) not in (1, count) for column in columns):
            raise ValueError("its distribution needs one value, or one for each point")
        return zip(*(column * (count // len(column)) for column in columns), strict=True)

    def split(name: str) -> list[Numbers]:
        lengths = [int(length) for (length,) in each("lengths")]
        if sum(lengths) != len(values := _numbers(parts[name])):
            raise ValueError(f"its lengths do not add up to its {name}")
        return np.split(values, np.cumsum(lengths)[:-1])

    kind = _kind_of_law(parts["multiMFD"].get("kind"), reading)
    if kind == _GUTENBERG_RICHTER:
        laws = list(each("a_val", "b_val", "min_mag", "max_mag"))
        known = {law: _truncated(Law(*law), reading) for law in set(laws)}
        return [known[law] for law in laws]
    if kind == "incrementalMFD":
        steps = zip(each("min_mag", "bin_width"), split("occurRates"), strict=True)
        return [_listed(low + step * np.arange(len(rates)), rates) for (low, step), rates in steps]
    if kind == "arbitraryMFD":
        return list(map(_listed, split("magnitudes"), split("occurRates")))
    raise Unsupported(f"source with a {kind}")


@lru_cache(1000)
def _outline(*rings: tuple[str | None, str | None]) -> tuple[Any, Pair]:
    """The branches of a tree mostly repeat their outlines."""
    shell, *inner = (along_great_circles(_pairs(*ring)) for ring in rings)
    outline = valid_outline(shapely.Polygon(shell, inner))
    return outline, outline_edges(outline)


def _area(name: str, source: Element, parts: _Parts, reading: Reading) -> Zone:
    rings = list(source.iter("{*}posList"))
    holes = [ring for ring in rings if next(ring.iterancestors("{*}interior"), None) is not None]
    if len(outer := [ring for ring in rings if ring not in holes]) != 1:
        raise ValueError(f"it has {len(outer)} outlines, where one posList is expected")
    outline, edges = _outline(*((ring.text, ring.get("srsDimension")) for ring in outer + holes))
    (shape, rate), limits = _law(parts, reading), reading.limits
    own = limits.source(edges, _bins(shape, rate, limits), *_weighted(*_setting(source, parts)))
    zone = Zone(str(name), [replace(own, has_size=_has_size(parts))], np.array([outline]))
    return with_law(zone, *shape) if len(shape) == 3 else zone


def _fault(name: str, source: Element, parts: _Parts, reading: Reading) -> Zone:
    plane, (shape, rate) = plane_of(source), _law(parts, reading)
    limits = replace(reading.limits, magnitude_step=_FAULT_STEP)
    depths = weighted(max(plane.middle_depth_km, 0), None, "depth")
    setting = (depths, weighted_rakes(plane.rake, None), _region(source))
    own = limits.source(ground_edges(plane), _bins(shape, rate, limits), *setting)
    zone = Zone(str(name), [replace(own, plane=plane)], np.array([plane.outline]))
    # A fault's own b may lie far from that of a region.
    return with_law(zone, np.nan, *shape[1:]) if len(shape) == 3 else zone


def _add_points(source: Element, parts: _Parts, reading: Reading, groups: dict[Any, Any]) -> None:
    if local_name(source) == "pointSource":
        points, laws = _positions(parts["pos"]), [_law(parts, reading)]
    else:
        points = _positions(parts["posList"])
        laws = _laws(parts, len(points), reading)
    setting, has_size = _setting(source, parts), _has_size(parts)
    for point, (shape, rate) in zip(points.tolist(), laws, strict=True):
        groups[shape, setting, has_size].append((*point, rate))


def _point_zone(path: File, groups: dict[Any, Any], limits: Limits) -> Zone:
    """Points that differ only in their rate are one source, as the cells of a grid are."""
    sources, places, slopes = [], [], []
    for (shape, setting, has_size), rows in groups.items():
        table = np.array(rows)
        edges, bins = point_edges(table[:, :2], table[:, 2]), _bins(shape, 1, limits)
        source = limits.source(edges, bins, *_weighted(*setting))
        sources.append(replace(source, is_gridded=True, has_size=has_size))
        places.append(table[:, :2])
        slopes += [shape[0]] if len(shape) == 3 else []
    hull = shapely.convex_hull(shapely.linestrings(np.vstack([*places, places[0][:1]])))
    b = np.median(slopes) if slopes else np.nan
    return Zone(f"the points of {path.name}", sources, np.array([hull]), b)


def _check_kind(source: Element) -> None:
    if local_name(source) not in ("areaSource", *_POINT_KINDS, *FAULT_KINDS):
        raise Unsupported(local_name(source))
    group = source.getparent().attrib
    is_mutex = "mutex" in (group.get("src_interdep"), group.get("rup_interdep"))
    if is_mutex or group.get("cluster", "").lower() == "true":
        raise Unsupported("member of a mutex or cluster group")


def _zones_of(model: Element, path: File, reading: Reading, groups: Any) -> list[Zone]:
    """Its own function, since lxml takes minutes to free a model while variables hold its parts."""
    zones = []
    for source in model.iter("{*}*"):
        if not source.tag.endswith(("Source", "Rupture")):
            continue
        name, own = source.get("name") or source.get("id"), reading.of(source)
        with reading.limits.naming(path, name, reading.skipped):
            _check_kind(source)
            parts = {local_name(part): part for part in source.iter("{*}*")}
            if (kind := local_name(source)) in _POINT_KINDS:
                _add_points(source, parts, own, groups)
            else:
                zones.append((_fault if kind in FAULT_KINDS else _area)(name, source, parts, own))
    return zones


def nrml_zones(path: File, reading: Reading) -> list[Zone]:
    zones: list[Zone] = []
    groups: dict[Any, Any] = defaultdict(list)
    for model in stream_elements(path, "sourceModel"):
        zones += _zones_of(model, path, reading, groups)
    if groups:
        with reading.limits.naming(path, "of points", reading.skipped):
            zones.append(_point_zone(path, groups, reading.limits))
    return zones

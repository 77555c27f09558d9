"""What a source model is checked for before the integral: its rates, and overlaps."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from scipy.spatial import cKDTree

from potres.geodesy import CRUST_KM, KM_PER_DEGREE, Numbers, chord, unit_vectors
from potres.hazard.equations.regions import CRATON, CRUST, STABLE, kind_of_region
from potres.hazard.zones import Zone, first_few
from potres.tables.notes import Note, warning

# SHARE's zones have 0.5 to 1.5. A beta, which is 2.3 times b, is mostly above this range.
_LIKELY_B = (0.45, 1.8)
_LARGEST_MAGNITUDE = 9.6
# Yearly earthquakes of M 5 or more in 10,000 km². The most active cell of Europe has under 2.
_MOST_M5, _AREA_KM2 = 10, 1e4
# Zones overlap if they share this much of the smaller's area, of magnitude and of depth.
_OVERLAP_SHARE, _OVERLAP_MAGNITUDES, _OVERLAP_KM = 0.1, 0.25, 15
# A vertical fault has no area, so each counts with the ground this many degrees about it.
_FAULT_MARGIN = 0.01


def _m5_in_area(zone: Zone) -> float:
    """Yearly earthquakes of M 5 or more in 10,000 km². A smaller zone counts as that large."""
    latitude = shapely.bounds(zone.shapes)[:, 1::2].mean(axis=1)
    areas = shapely.area(zone.shapes) * np.cos(np.radians(latitude)) * KM_PER_DEGREE**2
    rate = 0.0
    for source in zone.sources:
        size = 1.0
        if source.is_gridded:
            sides = np.linalg.norm(np.diff(source.edges, axis=1)[:, 0], axis=1) / chord(1)
            size = np.sum(source.density[::4] * sides[::4] * sides[1::4])
        rate += size * source.rates[source.magnitudes >= 5].sum()
    return rate * _AREA_KM2 / max(areas.sum(), _AREA_KM2)


def _flaws(zone: Zone) -> list[str]:
    flaws = [f"{zone.flaw}, and add nothing"] if zone.flaw else []
    if zone.b_value < _LIKELY_B[0] or zone.b_value > _LIKELY_B[1]:
        flaws.append(
            "a b-value outside {:g} to {:g}. It is the slope in log10, not beta".format(*_LIKELY_B)
        )
    if any(source.magnitudes.max(initial=0) > _LARGEST_MAGNITUDE for source in zone.sources):
        flaws.append("a maximum above any known earthquake. It is a magnitude, not an intensity")
    if _m5_in_area(zone) > _MOST_M5:
        flaws.append(
            f"over {_MOST_M5} earthquakes of M 5 a year in 10,000 km², which is more than anywhere "
            "in Europe. Rates are yearly, and the a-value is in log10"
        )
    return flaws


def _is_fault(zone: Zone) -> bool:
    return any(source.plane for source in zone.sources)


def _branches(zone: Zone) -> Any:
    """Whether each branch of the tree has earthquakes in the zone."""
    rates = (
        each.rates[None] if each.branch_rates is None else each.branch_rates
        for each in zone.sources
    )
    return np.any([each.any(axis=1) for each in rates], axis=0)


def _share_earthquakes(one: Zone, other: Zone) -> bool:
    """Layers, ranges of magnitude, tectonic regions, branches and faults may overlap."""
    if (_is_fault(one) and _is_fault(other)) or not np.any(_branches(one) & _branches(other)):
        return False
    ranges, depths, regions = [], [], []
    for zone in (one, other):
        # Only a zone's shallowest layer is compared, and not the deep layer of a grid.
        shallowest = min(each.mean_depth_km for each in zone.sources)
        own = [each for each in zone.sources if each.mean_depth_km <= max(shallowest, CRUST_KM)]
        magnitudes = np.concatenate([each.magnitudes[each.rates > 0] for each in own])
        ranges.append((magnitudes.min(initial=np.inf), magnitudes.max(initial=-np.inf)))
        depths.append(np.mean([each.mean_depth_km for each in own]))
        kinds = {kind_of_region(each.region) for each in zone.sources}
        regions.append({CRUST if kind in (STABLE, CRATON) else kind for kind in kinds})
    shared = min(high for _, high in ranges) - max(low for low, _ in ranges)
    is_one_layer = abs(depths[0] - depths[1]) <= _OVERLAP_KM and bool(regions[0] & regions[1])
    return bool(is_one_layer and (shared >= _OVERLAP_MAGNITUDES or ranges[0] == ranges[1]))


def _overlaps(zones: Sequence[Zone], near: Sequence[Numbers]) -> list[str]:
    """`near` are the shapes of each zone that the sites can reach."""
    if len(zones) < 2:
        return []
    shapes = np.concatenate(near)
    owners = np.repeat(np.arange(len(zones)), list(map(len, near)))
    pairs = shapely.STRtree(shapes).query(shapes)
    pairs = pairs[:, owners[pairs[0]] < owners[pairs[1]]]
    shared: dict[tuple[int, int], float] = defaultdict(float)
    areas = shapely.area(shapely.intersection(*shapes[pairs]))
    for one, other, area in zip(*owners[pairs], areas, strict=True):
        shared[one, other] += area
    sizes = np.bincount(owners, shapely.area(shapes))
    return [
        f"{zones[one].name} with {zones[other].name}"
        for (one, other), area in shared.items()
        if area > _OVERLAP_SHARE * min(sizes[one], sizes[other])
        and _share_earthquakes(zones[one], zones[other])
    ]


def _shapes_near(zone: Zone, sites: cKDTree, reach_km: float) -> Numbers:
    west, south, east, north = shapely.bounds(zone.shapes).T
    away = sites.query(unit_vectors((south + north) / 2, (west + east) / 2))[0]
    radius_km = np.hypot(east - west, north - south) / 2 * KM_PER_DEGREE
    near = zone.shapes[away <= chord(reach_km + radius_km)]
    return shapely.buffer(near, _FAULT_MARGIN, quad_segs=1) if _is_fault(zone) else near


def source_warnings(zones: Sequence[Zone], sites: Numbers, reach_km: float) -> list[Note]:
    """For the zones within reach of these unit vectors."""
    tree = cKDTree(sites)
    near = [_shapes_near(zone, tree, reach_km) for zone in zones]
    zones = [zone for zone, shapes in zip(zones, near, strict=True) if len(shapes)]
    names = defaultdict(list)
    for zone in zones:
        for flaw in _flaws(zone):
            names[flaw].append(zone.name)
    notes = [warning(f"sources ({first_few(each)}) have {flaw}") for flaw, each in names.items()]
    if pairs := _overlaps(zones, [shapes for shapes in near if len(shapes)]):
        notes.append(
            warning(
                f"sources overlap in area, depth and magnitude ({first_few(pairs)}), so their "
                "earthquakes may count twice. Rates add up: give one model or logic tree to a run"
            )
        )
    return notes

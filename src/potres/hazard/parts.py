"""A model in parts, within each of which the ruptures share one table of chances."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from potres.calendars import Integers
from potres.geodesy import CRUST_KM, Numbers
from potres.hazard.equations.description import Equation, Rupture, Scope
from potres.hazard.equations.regions import (
    CRUST,
    Branches,
    GroundMotion,
    kind_of_region,
    kind_of_source,
)
from potres.hazard.faults.plane import Floating, floating
from potres.hazard.faults.rings import add_ring_shares
from potres.hazard.integral import RINGS, reached, ring_middles, shares_at
from potres.hazard.sources import Source


@dataclass(frozen=True)
class Member:
    """A source of a part.

    Each kind of its ruptures has a magnitude, a share of that magnitude's rate, and a slot.
    """

    source: Source
    magnitude_index: Integers
    shares: Numbers
    slots: Integers
    ruptures: Floating | None

    def rates(self, by_branch: bool) -> Numbers:
        """By branch of the sources' tree, or for their mean alone, the rate of each kind."""
        own = self.source.branch_rates
        rates = self.source.rates[None] if own is None or not by_branch else own
        return rates[:, self.magnitude_index] * self.shares


@dataclass(frozen=True)
class Part:
    """The points, or the faults, of one region, with those of its equations that are of one form.

    A slot is a row of `kinds`: a magnitude, a depth and a rake that the equations tell apart.
    `numbers` are the places of `branches` among the region's. `foreign` says what the sources
    are, if the equations that the user chose are not for them.
    """

    region: str
    branches: Branches
    numbers: tuple[int, ...]
    reach_km: float
    members: list[Member]
    kinds: Numbers
    is_finite: bool
    foreign: str | None

    @property
    def scope(self) -> Scope:
        return self.branches[0][1].scope

    def ruptures(self, slots: Any = slice(None), rings: Any = slice(None)) -> Rupture:
        """By slot and ring. A fault's rings are in the equation's own kind of distance."""
        magnitude, depth, rake = self.kinds[slots].T[..., None]
        distance = ring_middles(self.reach_km)[rings][None]
        if not self.is_finite and self.scope.distance in ("hypocentral", "rupture"):
            distance = np.hypot(distance, depth)
        return Rupture(magnitude, distance, depth, rake)

    def slot_rates(self, member: Member, by_branch: bool) -> Numbers:
        rates = member.rates(by_branch)
        return np.array([np.bincount(member.slots, each, len(self.kinds)) for each in rates])

    def ring_rates(self, sites: Numbers, branch_count: int = 0) -> Numbers:
        """By site, branch, slot and ring, the yearly earthquakes. With no branches, their mean."""
        by_branch, count = bool(branch_count), max(branch_count, 1)
        if self.is_finite:
            return self._of_faults(sites, by_branch, count)
        total = np.zeros((len(sites), count, len(self.kinds), RINGS))
        for member in self.members:
            rows, shares = shares_at(member.source, sites, self.reach_km)
            if shares.any():
                used = np.unique(member.slots)
                rates = self.slot_rates(member, by_branch)[:, used, None]
                for row, of_site in zip(rows, np.maximum(shares, 0), strict=True):
                    total[row][:, used] += rates * of_site
        return total

    def _of_faults(self, sites: Numbers, by_branch: bool, count: int) -> Numbers:
        total = np.zeros((len(sites), count * len(self.kinds), RINGS))
        rings = (self.scope.distance, ring_middles(self.reach_km), self.reach_km)
        for member in self.members:
            if member.ruptures and len(reached(member.source, sites, self.reach_km)):
                for branch, rates in enumerate(member.rates(by_branch)):
                    if rates.any():
                        slots = member.slots + branch * len(self.kinds)
                        add_ring_shares(member.ruptures, sites, *rings, slots, rates, total)
        return total.reshape(len(sites), count, len(self.kinds), RINGS)


def _kinds(source: Source, equation: Equation) -> tuple[Integers, Numbers, Numbers, Any]:
    """Of each kind: its magnitude's index, its share, and its row of `Part.kinds`."""
    if source.plane:
        ruptures = floating(source.plane, source.magnitudes)
        index, depth = ruptures.magnitude_index, ruptures.depth_km
        shares, rake = np.ones(len(index)), np.full(len(index), source.plane.rake)
    else:
        ruptures, (rakes, rake_weights) = None, np.array(source.rakes).T
        sizes = (len(source.magnitudes), len(source.depths_km), len(rakes))
        index, deep, style = np.indices(sizes).reshape(3, -1)
        depth, rake = source.depths_km[deep], rakes[style]
        shares = source.depth_weights[deep] * rake_weights[style]
    typical_depth, rake = equation.typical(depth, rake)
    if ruptures or equation.scope.distance not in ("hypocentral", "rupture"):
        depth = typical_depth
    return (
        index,
        shares,
        np.column_stack([source.magnitudes[index].round(6), depth, rake]),
        ruptures,
    )


def _members(sources: Sequence[Source], equation: Equation) -> tuple[list[Member], Numbers]:
    found = [_kinds(source, equation) for source in sources]
    rows = np.concatenate([rows for _, _, rows, _ in found]) + 0.0
    kinds, slots = np.unique(rows, axis=0, return_inverse=True)
    own_slots = np.split(slots.ravel(), np.cumsum([len(each[0]) for each in found])[:-1])
    members = [
        Member(source, index, shares, own, ruptures)
        for source, (index, shares, _, ruptures), own in zip(sources, found, own_slots, strict=True)
    ]
    return members, kinds


def _foreign(source: Source, region: str, motion: GroundMotion) -> str | None:
    """What sets a source apart from the active crust that the chosen equations are for."""
    if kind_of_region(region) != CRUST and region not in motion.supplied:
        return None
    own = kind_of_region(source.region)
    if kind_of_source(source.region, source.mean_depth_km) != own:
        return f"deeper than {CRUST_KM} km"
    return None if own == CRUST else f"of the region {source.region!r}"


def _forms(branches: Branches, is_finite: bool) -> Iterator[tuple[tuple[int, ...], Branches]]:
    fitting = [(weight, each.for_faults() if is_finite else each) for weight, each in branches]
    numbers = defaultdict(list)
    for number, (_, equation) in enumerate(fitting):
        numbers[type(equation), equation.scope].append(number)
    for alike in numbers.values():
        yield tuple(alike), tuple(fitting[number] for number in alike)


def parts_of(
    sources: Mapping[str, Sequence[Source]], motion: GroundMotion, reach_km: Mapping[str, float]
) -> list[Part]:
    """`sources` and `reach_km` are by the region of `motion`."""
    groups = defaultdict(list)
    for region, own in sources.items():
        for source in own:
            groups[region, source.plane is not None, _foreign(source, region, motion)].append(
                source
            )
    return [
        Part(
            region,
            branches,
            numbers,
            reach_km[region],
            *_members(own, branches[0][1]),
            is_finite,
            foreign,
        )
        for (region, is_finite, foreign), own in groups.items()
        for numbers, branches in _forms(motion.branches[region], is_finite)
    ]

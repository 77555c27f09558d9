"""A fault, and the ruptures that float over it."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from potres.calendars import Integers
from potres.geodesy import Numbers
from potres.hazard.faults import mesh, placing
from potres.hazard.faults.scaling import rupture_area_km2
from potres.hazard.faults.windows import Windows, windows_of

# The level of `Plane.points`: cells of 3 km or so on a crustal fault.
_POINTS_LEVEL = 2


@dataclass(frozen=True, eq=False)
class Plane:
    """`edges` are lines of the mesh's nodes, from the top down. The mesh is built when needed."""

    edges: tuple[Numbers, ...]
    rake: float
    # With no scaling relation, every earthquake breaks the whole fault.
    relation: str | None = None
    aspect_ratio: float = 1.0
    # Whether it has one width and one dip, as a trace that is moved down the dip has.
    is_even: bool = False

    def __reduce__(self) -> tuple[Any, ...]:
        # The mesh is large, and quick to build again.
        return Plane, (self.edges, self.rake, self.relation, self.aspect_ratio, self.is_even)

    @cached_property
    def size_km(self) -> tuple[float, float]:
        """Width and length."""
        return mesh.size_km(self.edges)

    @property
    def cell_km(self) -> float:
        """A cell's side: 0.7 km for a fault of 25 by 12 km, and 5 km for the Hellenic arc."""
        return math.prod(self.size_km) ** (1 / 3) / 10

    def cells(self, level: int = 0) -> tuple[int, int]:
        """Rows and columns. Each level has cells twice as wide as the last."""
        rows, columns = (math.ceil(side / self.cell_km / 2**level) for side in self.size_km)
        return rows, columns

    @cached_property
    def nodes(self) -> Numbers:
        return mesh.mesh_between(self.edges, *self.cells())

    @cached_property
    def _middles(self) -> Numbers:
        rows, columns = self.cells(_POINTS_LEVEL)
        return mesh.mesh_between(self.edges, 2 * rows, 2 * columns)[1::2, 1::2].reshape(-1, 4)

    @cached_property
    def points(self) -> Numbers:
        """Unit vectors of the middles of cells that cover it."""
        return mesh.directions(self._middles)

    @property
    def middle_depth_km(self) -> float:
        # An even fault needs no mesh for this.
        nodes = np.vstack(self.edges) if self.is_even else self._middles
        return float(nodes[:, 3].mean())

    @cached_property
    def outline(self) -> Any:
        """Its projection on the ground, in degrees. Across 180° the longitudes run on."""
        grid = mesh.degrees(self.nodes)
        if np.abs(grid - grid[0]).max() < 1e-6:
            return shapely.LineString(grid[0])
        ring = np.vstack([grid[0], grid[1:-1, -1], grid[-1, ::-1], grid[-2:0:-1, 0]])
        if (polygon := shapely.Polygon(ring)).is_valid:
            return polygon
        # A trace that turns back lies over itself.
        strips = np.concatenate([grid[:, :-1], grid[:, 1:]]).swapaxes(0, 1)
        return shapely.union_all(shapely.convex_hull(shapely.linestrings(strips)))


@dataclass(frozen=True, eq=False)
class Floating:
    """A kind is the ruptures of one magnitude whose middles lie in one class of depth."""

    plane: Plane
    areas_km2: Numbers
    kinds: placing.Kinds
    _built: dict[Any, Any] = field(default_factory=dict, repr=False)

    @property
    def magnitude_index(self) -> Integers:
        return self.kinds.magnitude_index

    @property
    def depth_km(self) -> Numbers:
        return self.kinds.depth_km

    def __reduce__(self) -> tuple[Any, ...]:
        return Floating, (self.plane, self.areas_km2, self.kinds)

    def _ruptures(self) -> placing.Ruptures:
        plane = self.plane
        if plane.is_even:
            extents = placing.even_extents(self.areas_km2, plane.aspect_ratio, *plane.size_km)
            return placing.even_ruptures(extents, self.kinds, plane.cells())
        if "ruptures" not in self._built:
            _, found = placing.uneven_ruptures(plane.nodes, self.areas_km2, plane.aspect_ratio)
            self._built["ruptures"] = found
        return self._built["ruptures"]

    def grid(self, level: int, is_on_ground: bool) -> Numbers:
        """The nodes of a level, or the ground above them, in km from the Earth's centre."""
        if (key := (level, is_on_ground)) not in self._built:
            nodes = mesh.resized(self.plane.nodes, *self.plane.cells(level))
            nodes[..., 3] *= not is_on_ground
            self._built[key] = np.ascontiguousarray(mesh.in_space(nodes))
        return self._built[key]

    def windows(self, level: int, of: str) -> Windows:
        if (key := (level, of)) not in self._built:
            cells = self.plane.cells(level)
            self._built[key] = windows_of(self._ruptures(), self.kinds.shares, cells, of)
        return self._built[key]


def floating(plane: Plane, magnitudes: Numbers) -> Floating:
    magnitudes = np.asarray(magnitudes, float)
    areas = np.full(len(magnitudes), np.inf)
    if plane.relation:
        areas = rupture_area_km2(plane.relation, magnitudes, plane.rake)
    if plane.is_even:
        extents = placing.even_extents(areas, plane.aspect_ratio, *plane.size_km)
        upper, lower = (edge[0, 3] for edge in plane.edges)
        return Floating(plane, areas, placing.even_kinds(extents, upper, lower))
    kinds, ruptures = placing.uneven_ruptures(plane.nodes, areas, plane.aspect_ratio)
    return Floating(plane, areas, kinds, {"ruptures": ruptures})

"""The velocity-stress equations on a staggered grid, in fourth order, for Devito.

The staggering is by index: a value that lies half a cell on has the index of the node before it.
Above the free surface, velocities are mirrored and stresses mirrored with their sign changed,
which conserves energy. Fields are updated in place, to halve the traffic to memory.

The sides and the bottom are convolutional perfectly matched layers (Komatitsch and Martin 2007).
The equations are linear, so a layer's terms are added after the plain update, in that layer alone.
"""

from collections.abc import Callable, Iterator
from typing import Any

from devito import Buffer, Eq, Function, Grid, SubDomain, TimeFunction

from potres.simulation.allocation import StaggeredAllocator
from potres.simulation.mesh import ABSORBING_CELLS

PAIRS = ((0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2))
_NEAR, _FAR = 9 / 8, -1 / 24


class _Layer(SubDomain):
    """The absorbing cells at one end of an axis."""

    def __init__(self, grid: Any, axis: int, end: str) -> None:
        self.name, self.axis, self.end = f"{end}{axis}", axis, end
        super().__init__(grid=grid)

    def define(self, dimensions: Any) -> dict[Any, Any]:
        whole = {each: each for each in dimensions}
        return whole | {dimensions[self.axis]: (self.end, ABSORBING_CELLS)}


class Waves:
    """The fields. Lengths are in cells, so the profiles carry the time step over the spacing."""

    def __init__(self, shape: tuple[int, ...], relaxation: float | None) -> None:
        """`relaxation` is the time step over the relaxation time, or None without attenuation."""
        self.grid = grid = Grid(shape, tuple(n - 1.0 for n in shape), topology=("*", "*", 1))
        self.relaxation = relaxation
        self._allocator = StaggeredAllocator()
        stored = {"grid": grid, "space_order": 2, "allocator": self._allocator}

        def field(name: str) -> Any:
            return TimeFunction(name=name, save=Buffer(1), **stored)

        def profile(name: str, axis: int) -> Any:
            return Function(
                name=name,
                grid=grid,
                dimensions=(grid.dimensions[axis],),
                shape=(shape[axis],),
                space_order=0,
            )

        self.velocity = [field(f"v{axis}") for axis in range(3)]
        self.stress = {pair: field("s{}{}".format(*pair)) for pair in PAIRS}
        self.memory = {pair: field("memory{}{}".format(*pair)) for pair in PAIRS if relaxation}
        names = [
            "light",
            "light_below",
            "lam",
            "mu",
            "mu_below",
            *(["lam_loss", "mu_loss"] if relaxation else []),
        ]
        self.materials = {name: Function(name=name, **stored) for name in names}
        self.layers = [
            _Layer(grid, axis, end)
            for axis, end in ((0, "left"), (0, "right"), (1, "left"), (1, "right"), (2, "right"))
        ]
        self.absorption = {
            (axis, onwards): [profile(f"{n}{axis}{onwards:d}", axis) for n in ("kept", "gained")]
            for axis in range(3)
            for onwards in (False, True)
        }
        self.profiles = {
            name: profile(name, 2) for name in ("across", "at_node", "below", "top", "second")
        }

    def _at(self, field: Any, axis: int, cells: int) -> Any:
        dimension = self.grid.dimensions[axis]
        return field.subs(dimension, dimension + cells * dimension.spacing)

    def _slope(self, field: Any, axis: int, onwards: bool, mirror: int) -> Any:
        """The derivative half a cell on, or half a cell back, times the time step."""
        a, b, c, d = (self._at(field, axis, n + onwards) for n in range(-2, 2))
        slope, p = _NEAR * (c - b) + _FAR * (d - a), self.profiles
        if axis < 2:
            return p["across"] * slope
        if onwards:
            return p["below"] * (slope - mirror * _FAR * p["top"] * c)
        return p["at_node"] * (
            slope - mirror * (p["top"] * (_NEAR * c + _FAR * d) + _FAR * p["second"] * b)
        )

    def _between(self, name: str, *axes: int) -> Any:
        """A material half a cell on along the axes."""
        value = self.materials[f"{name}_below" if 2 in axes else name]
        flat = [axis for axis in axes if axis < 2]
        for axis in flat:
            value = value + self._at(value, axis, 1)
        return value * 0.5 ** len(flat)

    def _force(self, i: int, j: int) -> Any:
        return self._slope(self.stress[min(i, j), max(i, j)], j, i == j, -1)

    def _strain(self, i: int, j: int) -> Any:
        return self._slope(self.velocity[i].forward, j, i != j, 1)

    def _changes(self, strain: Callable[[int, int], Any]) -> Iterator[tuple[Any, Any, Any]]:
        """For each stress that these strains change: its pair, its change, and what relaxes."""
        m, volume = self.materials, strain(0, 0) + strain(1, 1) + strain(2, 2)
        for i, j in PAIRS:
            if i == j:
                shear = 2 * m["mu"] * strain(i, i)
            else:
                shear = self._between("mu", i, j) * (strain(i, j) + strain(j, i))
            swelling, lost = (volume if i == j else 0), 0
            if self.relaxation:
                # The trapezoidal rule.
                share = self.relaxation / (2 + self.relaxation)
                lost = share * (m["mu_loss"] * shear + m["lam_loss"] * swelling)
            if (change := shear + m["lam"] * swelling) != 0:
                yield (i, j), change, lost

    def _free(self, pair: tuple[int, int]) -> Any:
        return 1 - self.profiles["top"] if pair == (2, 2) else 1

    def _convolved(self, layer: _Layer, name: str, slope: Any, onwards: bool) -> Any:
        """The update of the memory term that an absorbing layer adds to a derivative."""
        added = TimeFunction(
            name=f"{name}_{layer.name}",
            grid=layer,
            space_order=0,
            save=Buffer(1),
            allocator=self._allocator,
        )
        kept, gained = self.absorption[layer.axis, onwards]
        return Eq(added.forward, kept * added + gained * slope, subdomain=layer)

    def _absorbed_velocity(self, layer: _Layer) -> Iterator[Any]:
        for i, v in enumerate(self.velocity):
            yield (
                added := self._convolved(
                    layer, f"force{i}", self._force(i, layer.axis), i == layer.axis
                )
            )
            yield Eq(v.forward, v.forward + self._between("light", i) * added.lhs, subdomain=layer)

    def _absorbed_stress(self, layer: _Layer) -> Iterator[Any]:
        added = [
            self._convolved(layer, f"strain{i}", self._strain(i, layer.axis), i != layer.axis)
            for i in range(3)
        ]
        yield from added
        for pair, change, lost in self._changes(
            lambda i, j: added[i].lhs if j == layer.axis else 0
        ):
            stress = self.stress[pair].forward
            yield Eq(stress, stress + self._free(pair) * (change - lost), subdomain=layer)
            if self.relaxation:
                memory = self.memory[pair].forward
                yield Eq(memory, memory + 2 * lost, subdomain=layer)

    def equations(self) -> list[Any]:
        equations = [
            Eq(
                v.forward,
                v + self._between("light", i) * sum(self._force(i, j) for j in range(3)),
            )
            for i, v in enumerate(self.velocity)
        ]
        equations += [each for layer in self.layers for each in self._absorbed_velocity(layer)]
        for pair, change, lost in self._changes(self._strain):
            stress, memory, mean = self.stress[pair], self.memory.get(pair), 0
            if self.relaxation:
                mean = 2 / (2 + self.relaxation) * self.memory[pair] + lost
            equations.append(Eq(stress.forward, self._free(pair) * (stress + change - mean)))
            if memory is not None:
                equations.append(Eq(memory.forward, 2 * mean - memory))
        return equations + [each for layer in self.layers for each in self._absorbed_stress(layer)]

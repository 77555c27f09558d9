"""The velocity-stress equations on a staggered grid, in fourth order, for Devito.

The staggering is by index: a value that lies half a cell on has the index of the node before it.
Above the free surface, velocities are mirrored and stresses mirrored with their sign changed,
which conserves energy. Fields are updated in place, to halve the traffic to memory.
"""

from typing import Any

from devito import Buffer, Eq, Function, Grid, TimeFunction

from potres.simulation.allocation import StaggeredAllocator

PAIRS = ((0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2))
_NEAR, _FAR = 9 / 8, -1 / 24


class Waves:
    """The fields. Lengths are in cells, so the profiles carry the time step over the spacing."""

    def __init__(self, shape: tuple[int, ...], relaxation: float | None) -> None:
        """`relaxation` is the time step over the relaxation time, or None without attenuation."""
        self.grid = grid = Grid(shape, tuple(n - 1.0 for n in shape), topology=("*", "*", 1))
        self.relaxation = relaxation
        stored = {"grid": grid, "space_order": 2, "allocator": StaggeredAllocator()}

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
        self.damping = [profile(f"damping{axis}", axis) for axis in range(3)]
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

    def equations(self) -> list[Any]:
        m, equations = self.materials, []
        kept = self.damping[0] * self.damping[1] * self.damping[2]
        for i, v in enumerate(self.velocity):
            force = sum(
                self._slope(self.stress[min(i, j), max(i, j)], j, i == j, -1) for j in range(3)
            )
            equations.append(Eq(v.forward, kept * (v + self._between("light", i) * force)))

        def strain(i: int, j: int) -> Any:
            return self._slope(self.velocity[i].forward, j, i != j, 1)

        volume = strain(0, 0) + strain(1, 1) + strain(2, 2)
        for (i, j), stress in self.stress.items():
            if i == j:
                shear = 2 * m["mu"] * strain(i, i)
            else:
                shear = self._between("mu", i, j) * (strain(i, j) + strain(j, i))
            change = shear + (m["lam"] * volume if i == j else 0)
            free = 1 - self.profiles["top"] if i == j == 2 else 1
            if not self.relaxation:
                equations.append(Eq(stress.forward, free * kept * (stress + change)))
                continue
            # The trapezoidal rule for the part of the stress rate that relaxes.
            memory, share = self.memory[i, j], self.relaxation / (2 + self.relaxation)
            lost = m["mu_loss"] * shear + (m["lam_loss"] * volume if i == j else 0)
            mean = (1 - share) * memory + share * lost
            equations.append(Eq(stress.forward, free * kept * (stress + change - mean)))
            equations.append(Eq(memory.forward, 2 * mean - memory))
        return equations

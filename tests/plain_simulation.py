"""The wave solver's scheme in plain NumPy, written from its definition, to compare it with.

It is Levander's (1988) staggered grid, with mirrored cells above the free surface, the absorbing
layers of Komatitsch and Martin (2007), and one standard linear solid. Beyond the grid all is 0.
"""

from collections import defaultdict
from itertools import combinations_with_replacement, product

import numpy as np

PAIRS = list(combinations_with_replacement(range(3), 2))


def _window(padded, axis, first, count):
    return padded[(slice(None),) * axis + (slice(first, first + count),)]


def _padded(field, axis):
    return np.pad(field, [(2, 2) if each == axis else (0, 0) for each in range(3)])


class PlainWaves:
    def __init__(self, problem, dtype=float):
        self.problem, self.dtype, mesh = problem, dtype, problem.mesh
        rows = list(mesh.materials(mesh.x, mesh.y, problem.q_frequency_hz))
        self.rock = {name: np.array([row[name] for row in rows], dtype) for name in rows[0]}
        self.velocity = [np.zeros(mesh.shape, dtype) for _ in range(3)]
        self.stress = {pair: np.zeros(mesh.shape, dtype) for pair in PAIRS}
        self.memory, self.convolved = defaultdict(float), defaultdict(float)
        self.light = [self._staggered("light", [axis]) for axis in range(3)]
        self.mu = {(i, j): self._staggered("mu", [] if i == j else [i, j]) for i, j in PAIRS}
        self.profiles = {}
        for axis, is_between in product(range(3), (False, True)):
            cell = mesh.thickness_at(mesh.levels + is_between / 2) if axis == 2 else mesh.spacing
            parts = problem.step_s / cell, *mesh.absorption(axis, is_between, problem.step_s)
            shape = [-1] + [1] * (2 - axis)
            self.profiles[axis, is_between] = [np.asarray(p, dtype).reshape(shape) for p in parts]

    def _staggered(self, name, axes):
        values = self.rock[f"{name}_below" if 2 in axes else name]
        for axis in set(axes) - {2}:
            values = (values + _window(_padded(values, axis), axis, 3, values.shape[axis])) / 2
        return values

    def _slope(self, name, field, axis, is_between, image):
        """Times the step. The slope of a field on the nodes lies between them, and vice versa."""
        padded = _padded(field, axis)
        if axis == 2:
            padded[..., :2] = image * field[..., [1, 0] if is_between else [2, 1]]
        first, count = 0 if is_between else 1, field.shape[axis]
        a, b, c, d = (_window(padded, axis, first + n, count) for n in range(4))
        per_cell, kept, gained = self.profiles[axis, not is_between]
        slope = (27 * (c - b) - (d - a)) * (per_cell / 24)
        self.convolved[name] = kept * self.convolved[name] + gained * slope
        return slope + self.convolved[name]

    def step(self):
        for i, j in product(range(3), repeat=2):
            stress = self.stress[min(i, j), max(i, j)]
            self.velocity[i] += self.light[i] * self._slope(("force", i, j), stress, j, i != j, -1)
        strain = {
            (i, j): self._slope(("strain", i, j), self.velocity[i], j, i == j, 1)
            for i, j in product(range(3), repeat=2)
        }
        volume = sum(strain[i, i] for i in range(3))
        # Half the time step over the relaxation time.
        half = np.pi * (self.problem.q_frequency_hz or 0) * self.problem.step_s
        for i, j in PAIRS:
            change = self.mu[i, j] * (strain[i, j] + strain[j, i])
            relaxing = self.rock["mu_loss"] * change
            if i == j:
                change += self.rock["lam"] * volume
                relaxing += self.rock["lam_loss"] * volume
            # Crank and Nicolson's step for tau dR/dt = relaxing - R.
            before = self.memory[i, j]
            self.memory[i, j] = ((1 - half) * before + 2 * half * relaxing) / (1 + half)
            self.stress[i, j] += change - (before + self.memory[i, j]) / 2
        self.stress[2, 2][..., 0] = 0


def _corners(mesh, places, axes):
    """The eight values around each place, and their linear weights."""
    at = np.maximum(mesh.indices(places) - [0.5 * (axis in axes) for axis in range(3)], 0)
    cells = np.floor(at).astype(int) + np.array(list(product((0, 1), repeat=3)))[:, None]
    return tuple(np.moveaxis(cells, -1, 0)), np.prod(1 - abs(at - cells), axis=-1)


def plain_velocity(problem):
    """In m/s to the north, east and up, by receiver, component and time."""
    waves, mesh, records = PlainWaves(problem, np.float32), problem.mesh, []
    cell_m3 = 1e9 * mesh.spacing**2 * mesh.thickness_at(mesh.index_at(problem.sources[:, 2]))
    sources = {(i, j): _corners(mesh, problem.sources, () if i == j else (i, j)) for i, j in PAIRS}
    receivers = [_corners(mesh, problem.receivers, [axis]) for axis in range(3)]
    for moments_nm in problem.moment_steps_nm:
        waves.step()
        for pair, (cells, weights) in sources.items():
            drop_gpa = problem.tensor[pair] * moments_nm / cell_m3 / 1e9
            np.subtract.at(waves.stress[pair], cells, weights * drop_gpa)
        pairs = zip(waves.velocity, receivers, strict=True)
        records.append([(field[cells] * weights).sum(axis=0) for field, (cells, weights) in pairs])
    return np.transpose(records) * [[1000], [1000], [-1000]]

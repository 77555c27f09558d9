"""Cell updates a second, beside a plain elastic Devito operator and the memory's bandwidth.

The plain operator has no free surface and absorbs nothing, so ours is timed with and without its
absorbing layers. A machine's speed drifts, so the cases take turns and each keeps its best time.
"""

import os
import time
from functools import partial

os.environ |= {"DEVITO_LANGUAGE": "openmp", "DEVITO_LOGGING": "ERROR"}

import devito as dv
import numba
import numpy as np

from potres.geodesy import Plane
from potres.simulation.geology import layered_model
from potres.simulation.mesh import Mesh
from potres.simulation.propagate import Problem
from potres.simulation.worker import advance, compiled, filled

STEPS, ROUNDS = 200, 3
# Single-precision values read or written for a cell: 11 read and 3 written for the velocities with
# their densities; 12 and 6 for the stresses with their moduli.
BYTES_PER_UPDATE = 4 * (11 + 3 + 12 + 6)
MODEL = layered_model("synthetic", [0], [[6, 3.5, 2.7, 70]])
MESH = Mesh(MODEL, Plane(0, 0), (-18.4, 18.4, -18.4, 18.4, 17.3), 0.2, 0.2, 0)
UPDATES = np.prod(MESH.shape) * STEPS


def plain():
    grid = dv.Grid(MESH.shape, extent=tuple(0.2 * n for n in MESH.shape))
    v = dv.VectorTimeFunction(name="v", grid=grid, space_order=4)
    s = dv.TensorTimeFunction(name="s", grid=grid, space_order=4)
    b, lam, mu = (dv.Function(name=name, grid=grid, space_order=4) for name in ("b", "lam", "mu"))
    b.data[:], lam.data[:], mu.data[:], dt = 0.4, 30, 30, 0.01
    strain = dv.grad(v.forward) + dv.grad(v.forward).transpose(inner=False)
    operator = dv.Operator(
        [
            dv.Eq(v.forward, v + dt * b * dv.div(s)),
            dv.Eq(s.forward, s + dt * (lam * dv.diag(dv.div(v.forward)) + mu * strain)),
        ]
    )
    operator.apply(time_M=1)
    return partial(operator.apply, time_M=STEPS - 1)


def ours(q_frequency_hz, is_absorbing):
    """Our solver. Its time includes the trials of block sizes, as in a real run."""
    waves = filled(Problem(MESH, MESH.time_step_s, *[None] * 4, q_frequency_hz))
    waves.layers *= is_absorbing
    return partial(advance, compiled(waves.equations()), STEPS, waves.grid.distributor)


@numba.njit(parallel=True)
def add(a, b, c, repeats):
    for _ in range(repeats):
        for n in numba.prange(len(a)):
            a[n] += b[n] + c[n]


def streaming():
    """Move as many bytes as the solver does, with little arithmetic, to find the memory's limit."""
    arrays = np.ones((3, int(UPDATES * BYTES_PER_UPDATE / 16 / 100)), np.float32)
    add(*arrays, 1)
    return partial(add, *arrays, 100)


cases = {
    "plain": plain(),
    "the memory's limit": streaming(),
    "elastic, without layers": ours(None, False),
    "elastic": ours(None, True),
    "viscoelastic": ours(1.0, True),
}
rates = dict.fromkeys(cases, 0.0)
for name, case in [*cases.items()] * ROUNDS:
    start = time.perf_counter()
    case()
    rates[name] = max(rates[name], UPDATES / 1e6 / (time.perf_counter() - start))
print(f"{MESH.shape} cells. Millions a second:")
of_plain, limit, *_ = rates.values()
for name, rate in rates.items():
    print(f"{name}: {rate:.0f}, {rate / of_plain:.2f} times plain, {rate / limit:.0%} of the limit")

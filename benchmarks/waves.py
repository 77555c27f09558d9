"""Cell updates a second, beside a plain elastic Devito operator and the memory's bandwidth."""

import os
import time

import numba
import numpy as np
from measure import run

from potres.geodesy import Plane
from potres.simulation.geology import layered_model
from potres.simulation.mesh import Mesh
from potres.simulation.propagate import Problem, propagate

STEPS = 200
# Single-precision values read or written for a cell: 11 read and 3 written for the velocities with
# their densities; 12 and 6 for the stresses with their moduli.
BYTES_PER_UPDATE = 4 * (11 + 3 + 12 + 6)
PLAIN = """
import sys, time
from devito import *
*shape, steps = map(int, sys.argv[1:])
grid = Grid(tuple(shape), extent=tuple(0.2 * n for n in shape))
v = VectorTimeFunction(name="v", grid=grid, space_order=4)
s = TensorTimeFunction(name="s", grid=grid, space_order=4)
b, lam, mu = (Function(name=name, grid=grid, space_order=4) for name in ("b", "lam", "mu"))
b.data[:], lam.data[:], mu.data[:], dt = 0.4, 30, 30, 0.01
strain = grad(v.forward) + grad(v.forward).transpose(inner=False)
operator = Operator([Eq(v.forward, v + dt * b * div(s)),
                     Eq(s.forward, s + dt * (lam * diag(div(v.forward)) + mu * strain))])
operator.apply(time_M=1)
start = time.perf_counter()
operator.apply(time_M=steps - 1)
print(time.perf_counter() - start)
"""


@numba.njit(parallel=True)
def add(a, b, c):
    for n in numba.prange(len(a)):
        a[n] += b[n] + c[n]


model = layered_model("synthetic", [0], [[6, 3.5, 2.7, 70]])
mesh = Mesh(model, Plane(0, 0), (-18.4, 18.4, -18.4, 18.4, 17.3), 0.2, 0.2, 0)
updates = np.prod(mesh.shape) * STEPS / 1e6
os.environ |= {"DEVITO_LANGUAGE": "openmp", "DEVITO_LOGGING": "ERROR"}
plain = updates / float(run("-c", PLAIN, *mesh.shape, STEPS).output.split()[-1])
arrays = np.ones((3, 50_000_000), np.float32)
for _ in range(3):
    start = time.perf_counter()
    add(*arrays)
    limit = 4 * arrays[0].nbytes / (time.perf_counter() - start) / BYTES_PER_UPDATE / 1e6
print(f"{mesh.shape} cells. Millions a second: plain {plain:.0f}, the memory's limit {limit:.0f}")
for name, frequency in (("elastic", None), ("viscoelastic", 1.0)):
    place = np.array([[0, 0, 5.0]])
    problem = Problem(
        mesh, mesh.time_step_s, place, np.eye(3), np.ones((STEPS, 1)), place, frequency
    )
    rate = updates / propagate(problem).seconds
    print(f"{name}: {rate:.0f}, {rate / plain:.2f} times plain, {rate / limit:.0%} of the limit")

"""One run of the solver, as a process of its own or as a rank of MPI: worker.py FOLDER."""

import math
import os
import pickle
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
from devito import Operator, SparseTimeFunction
from tqdm import tqdm

from potres.geodesy import Numbers
from potres.progress import LISTENING
from potres.simulation.propagate import Problem
from potres.simulation.stencils import Waves

# With km, s and g/cm³, a moment is in GPa km³.
_MOMENT_UNIT_NM = 1e18
# Each call of the operator has an overhead, so one call runs for about this many seconds.
_CHUNK_S = 10
# Cells to the north and east that a thread takes at a time. The best depends on the caches.
_BLOCKS, _TRIAL_STEPS = ((8, 8), (16, 16), (32, 32), (8, 64), (16, 128)), 4


def filled(problem: Problem) -> Waves:
    mesh, step = problem.mesh, problem.step_s
    frequency = problem.q_frequency_hz
    waves = Waves(mesh.shape, frequency and 2 * np.pi * frequency * step)
    own_x, own_y, _ = waves.velocity[0].local_indices[1:]
    for row, materials in enumerate(mesh.materials(mesh.x[own_x], mesh.y[own_y], frequency)):
        for name, function in waves.materials.items():
            np.asarray(function.data)[row] = materials[name]
    for (axis, onwards), functions in waves.absorption.items():
        for function, values in zip(functions, mesh.absorption(axis, onwards, step), strict=True):
            function.data[:] = values
    profiles = {
        "across": step / mesh.spacing,
        "at_node": step / mesh.thickness_at(mesh.levels),
        "below": step / mesh.thickness_at(mesh.levels + 0.5),
        "top": mesh.levels == 0,
        "second": mesh.levels == 1,
    }
    for name, function in waves.profiles.items():
        function.data[:] = np.broadcast_to(profiles[name], mesh.levels.shape).astype(np.float32)
    return waves


def _points(name: str, waves: Waves, indices: Numbers, steps: int, *axes: int) -> Any:
    """Points among the values that lie half a cell on along the axes."""
    shifted = np.maximum(indices - 0.5 * np.isin(range(3), axes), 0)
    return SparseTimeFunction(
        name=name, grid=waves.grid, npoint=len(indices), nt=steps, coordinates=shifted
    )


def compiled(equations: list[Any]) -> Any:
    # A static schedule, since the absorbing layers have many very short loops.
    operator = Operator(
        equations, opt=("advanced", {"blockinner": False, "par-dynamic-work": 10**6})
    )
    _ = operator.cfunction  # Compiles it now, and not within the first step.
    return operator


def advance(operator: Any, steps: int, distributor: Any) -> None:
    """The first steps try each size of block, and the rest take the fastest."""
    # The absorbing layers are thinner than a block, and have none.
    names = [each.name for each in operator.parameters if each.name.endswith("_blk0_size")]
    step_s: dict[tuple[int, int], float] = {}
    trials, done = list(_BLOCKS), 0
    is_watched = not distributor.myrank and (sys.stderr.isatty() or LISTENING in os.environ)
    with tqdm(total=steps, desc="waves", leave=False, disable=not is_watched) as progress:
        while done < steps:
            if trials:
                block, count = trials.pop(), _TRIAL_STEPS
            else:
                block = min(step_s, key=step_s.__getitem__)
                count = math.ceil(_CHUNK_S / step_s[block])
            count, fitting = min(count, steps - done), np.minimum(block, distributor.shape[:2])
            sizes = {name: int(fitting["xy".index(name[0])]) for name in names}
            sections = operator.apply(time_m=done, time_M=done + count - 1, **sizes)
            seconds = sum(each.time for each in sections.values())
            # Ranks must agree on the steps of a call.
            if distributor.nprocs > 1:
                seconds = max(distributor.comm.allgather(seconds))
            step_s[block] = seconds / count
            done += count
            progress.update(count)


def run(problem: Problem, folder: Path) -> None:
    mesh, waves, steps = problem.mesh, filled(problem), len(problem.moment_steps_nm)
    equations, sources = waves.equations(), mesh.indices(problem.sources)
    drops = (
        -problem.moment_steps_nm
        / _MOMENT_UNIT_NM
        / (mesh.spacing**2 * mesh.thickness_at(sources[:, 2]))
    )
    for (i, j), stress in waves.stress.items():
        source = _points(f"m{i}{j}", waves, sources, steps, *(() if i == j else (i, j)))
        source.data[:] = drops * problem.tensor[i, j]
        equations += source.inject(field=stress.forward, expr=source)
    places = mesh.indices(problem.receivers)
    receivers = [_points(f"u{axis}", waves, places, steps, axis) for axis in range(3)]
    for receiver, velocity in zip(receivers, waves.velocity, strict=True):
        equations += receiver.interpolate(expr=velocity.forward)
    operator = compiled(equations)

    distributor, start = waves.grid.distributor, time.perf_counter()
    advance(operator, steps, distributor)
    seconds = time.perf_counter() - start
    parts = [np.stack([np.asarray(each.data) for each in receivers])]
    if distributor.nprocs > 1:
        parts = distributor.comm.gather(parts[0])
    if not distributor.myrank:
        np.savez(folder / "result.npz", velocity=np.concatenate(parts, axis=2), seconds=seconds)


if __name__ == "__main__":
    # The folder is a private one that `propagate` has just made.
    run(pickle.loads(Path(sys.argv[1], "problem.pickle").read_bytes()), Path(sys.argv[1]))

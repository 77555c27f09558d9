"""Running the solver, whose imports, settings and MPI ranks stay in processes of their own."""

import os
import pickle
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from potres.errors import PotresError
from potres.files import path_with_own_scripts
from potres.geodesy import Numbers
from potres.simulation.mesh import Mesh


@dataclass(frozen=True)
class Problem:
    """Sources and receivers are rows of north, east and depth.

    `moment_steps_nm` has, by step n and source, the moment released from time n to time n + 1.
    Q is the model's at `q_frequency_hz`; without that, the medium is elastic.
    """

    mesh: Mesh
    step_s: float
    sources: Numbers
    tensor: Numbers
    moment_steps_nm: Numbers
    receivers: Numbers
    q_frequency_hz: float | None


@dataclass(frozen=True)
class Motion:
    """Velocity in m/s to the north, east and up, by receiver, component and time."""

    times_s: Numbers
    velocity: Numbers
    seconds: float


def propagate(problem: Problem, ranks: int = 1, scratch: Path | None = None) -> Motion:
    """With ranks on several machines, `scratch` must be a folder that they share."""
    path = path_with_own_scripts()
    if not find_spec("devito"):
        raise PotresError(
            "The solver is an extra, and needs a C compiler: pip install 'potres[simulate]'"
        )
    settings = {"DEVITO_LANGUAGE": "openmp", "DEVITO_LOGGING": "ERROR", "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-P", "-m", "potres.simulation.worker"]
    if ranks > 1:
        if not (find_spec("mpi4py") and (launcher := shutil.which("mpiexec", path=path))):
            raise PotresError("Ranks need mpi4py and mpiexec: pip install 'potres[simulate,mpi]'")
        threads = max(1, (os.cpu_count() or 1) // ranks)
        settings |= {"DEVITO_MPI": "diag", "OMP_NUM_THREADS": str(threads)}
        command = [launcher, "-n", str(ranks), *command]
    with tempfile.TemporaryDirectory(prefix=".potres-", dir=scratch) as folder:
        Path(folder, "problem.pickle").write_bytes(pickle.dumps(problem))
        environment = settings | os.environ | {"PATH": path}
        if subprocess.run([*command, folder], env=environment, check=False).returncode:
            raise PotresError(
                "The solver failed, for the reason above. It needs a C compiler with OpenMP."
            )
        with np.load(Path(folder, "result.npz")) as result:
            velocity, seconds = result["velocity"].transpose(2, 0, 1), float(result["seconds"])
    if not np.isfinite(velocity).all():
        raise PotresError("The solver became unstable. Smooth the model.")
    times = (np.arange(velocity.shape[-1]) + 0.5) * problem.step_s
    return Motion(times, velocity * np.array([[1000], [1000], [-1000]]), seconds)

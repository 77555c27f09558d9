"""What is asked of the solver's process, and what is made of its answer. A stand-in replaces it."""

from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from potres.errors import PotresError
from potres.simulation import propagate as module
from potres.simulation.propagate import Problem, propagate

PROBLEM = Problem(None, 0.04, None, None, None, None, None)
# In km/s to the north, east and down, by component, time and receiver.
ANSWER = np.arange(1.0, 25).reshape(3, 4, 2)


@pytest.fixture
def calls(monkeypatch):
    def run(command, env, check):
        made.append((command, env))
        np.savez(Path(command[-1], "result.npz"), velocity=ANSWER, seconds=7)
        return SimpleNamespace(returncode=0)

    made = []
    monkeypatch.setattr(module, "subprocess", SimpleNamespace(run=run))
    monkeypatch.setattr(module, "shutil", SimpleNamespace(which=lambda name, path: name))
    monkeypatch.setattr(module, "find_spec", lambda name: True)
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    return made


def test_the_motion_is_in_metres_with_z_up_at_the_middles_of_the_steps(calls):
    motion = propagate(PROBLEM)
    assert motion.times_s == pytest.approx([0.02, 0.06, 0.1, 0.14])
    assert motion.velocity.shape == (2, 3, 4)
    assert motion.velocity[1, :, 2].tolist() == [6000, 14000, -22000]
    assert "mpiexec" not in calls[0][0]


@pytest.mark.parametrize(("cores", "ranks", "threads"), [(7, 2, "3"), (2, 3, "1"), (None, 2, "1")])
def test_the_ranks_share_the_cores(calls, monkeypatch, cores, ranks, threads):
    monkeypatch.setattr("os.cpu_count", lambda: cores)
    propagate(PROBLEM, ranks)
    [(command, environment)] = calls
    assert command[:3] == ["mpiexec", "-n", str(ranks)]
    assert environment["OMP_NUM_THREADS"] == threads


def test_ranks_without_mpi4py_are_refused(calls, monkeypatch):
    monkeypatch.setattr(module, "find_spec", lambda name: name != "mpi4py")
    with pytest.raises(PotresError, match="Ranks need mpi4py"):
        propagate(PROBLEM, 2)

"""The compiled solver. Devito takes about 20 s to make its code, so this file runs it once.

test_scenario.py runs it without attenuation, on one rank.
"""

import numpy as np
from plain_simulation import plain_velocity

from potres.geodesy import Plane
from potres.simulation.geology import layered_model
from potres.simulation.mesh import Mesh
from potres.simulation.propagate import Problem, propagate

VP, VS, DENSITY, Q, MOMENT = 5200.0, 3000.0, 2600.0, 20, 1e15
TENSOR = np.array([[0.3, 1, 0.2], [1, -0.8, -0.5], [0.2, -0.5, 0.5]])
SOURCE, RECEIVER = np.array([0, 0, 8.0]), np.array([3, 2, 9.0])
WIDTH_S, DELAY_S, TUNED_HZ = 0.16, 0.6, 1.2


def point_source():
    """The surface's echo comes after the end. The other edges, 500 m away, must send none."""
    model = layered_model("synthetic", [0], [[VP / 1000, VS / 1000, DENSITY / 1000, Q]])
    mesh = Mesh(model, Plane(0, 0), (-0.5, 3.5, -0.5, 2.5, 9.5), 0.15, 0.15, 0)
    step = mesh.time_step_s
    times = np.arange(step / 2, 2.6, step)
    moments = (
        MOMENT
        * step
        * np.exp(-(((times - DELAY_S) / WIDTH_S) ** 2) / 2)
        / (WIDTH_S * np.sqrt(2 * np.pi))
    )
    places = np.array([[0, -0.5, 0], RECEIVER, [3, 2, 0], [-0.5, 1, 5]])
    return Problem(mesh, step, SOURCE[None], TENSOR, moments[:, None], places, TUNED_HZ)


def full_space(times, attenuating):
    """Aki and Richards' eq. 4.29 by frequency; a standard linear solid has complex speeds."""
    step, size = times[1] - times[0], 4096
    w = 2 * np.pi * np.fft.rfftfreq(size, step) + 1e-4
    tuned = 1j * w / (2 * np.pi * TUNED_HZ)
    a, b = (
        v * np.sqrt(1 + attenuating * (tuned - 1) / (tuned + 1) / q)
        for v, q in ((VP, 2 * Q), (VS, Q))
    )
    r = 1000 * np.linalg.norm(RECEIVER - SOURCE)
    g = 1000 * (RECEIVER - SOURCE) / r
    along, pull = g * (g @ TENSOR @ g), TENSOR @ g
    p, s = np.exp(-1j * w * r / a), np.exp(-1j * w * r / b)
    near = (s * (1 + 1j * w * r / b) - p * (1 + 1j * w * r / a)) / w**2
    terms = [
        (15 * along - 6 * pull, near / r**4),
        (6 * along - 2 * pull, p / (a * r) ** 2),
        (3 * pull - 6 * along, s / (b * r) ** 2),
        (along, 1j * w * p / a**3 / r),
        (pull - along, 1j * w * s / b**3 / r),
    ]
    rate = MOMENT * np.exp(-((w * WIDTH_S) ** 2) / 2 - 1j * w * (DELAY_S - times[0]))
    spectrum = sum(np.outer(*term) for term in terms) * rate / (4 * np.pi * DENSITY)
    return np.fft.irfft(spectrum / step)[:, : len(times)] * [[1], [1], [-1]]


def misfit(found, wanted):
    return np.linalg.norm(found - wanted) / np.linalg.norm(wanted)


def test_a_point_source_on_two_ranks_is_the_closed_form_and_the_plain_scheme():
    motion = propagate(problem := point_source(), ranks=2)
    assert misfit(motion.velocity[1], full_space(motion.times_s, True)) < 0.05
    assert misfit(motion.velocity[1], full_space(motion.times_s, False)) > 0.15
    plain = plain_velocity(problem)
    np.testing.assert_allclose(motion.velocity, plain, rtol=0, atol=1e-4 * abs(plain).max())

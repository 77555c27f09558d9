"""Compare the wave solver with the reference solution of LOH.1, a layer over a half-space.

Usage: loh1.py FOLDER_WITH_LOH.1_prose3 [--far]. It fails if a misfit at 0.3-2 Hz is above 10%.
--far also runs it on a grid so large that no reflection from the edges arrives in time.
"""

import sys
from pathlib import Path

import numpy as np
from scipy.signal import butter, sosfiltfilt

from potres.geodesy import Plane
from potres.simulation.geology import layered_model
from potres.simulation.mesh import Mesh
from potres.simulation.propagate import Problem, propagate

LIMIT, DURATION_S, RISE_S = 0.1, 10, 0.1
# Below 0.3 Hz the reference's radial component is itself in error: it moves before the P wave.
BAND_HZ, LOW_BAND_HZ = (0.3, 2.0), (0.1, 1.0)


def released(time):
    time = np.maximum(time, 0) / RISE_S
    return 1 - (1 + time) * np.exp(-time)


def in_band(traces, step, band):
    padded = np.pad(traces, ((0, 0), (4000, 4000)))
    return sosfiltfilt(butter(4, band, "band", fs=1 / step, output="sos"), padded)[:, 4000:-4000]


def simulated(margin_km):
    """The times; and the vertical, radial and transverse velocity."""
    model = layered_model("LOH.1", [0, 1], [[4, 2, 2.6, 1e4], [6, 3.464, 2.7, 1e4]])
    extent = (-margin_km, 6 + margin_km, -margin_km, 8 + margin_km, 5 + margin_km)
    # The interface lies midway between two nodes.
    mesh = Mesh(model, Plane(0, 0), extent, 0.2, 0.02 / np.expm1(0.02 * 10.5), 0.02)
    step = mesh.time_step_s
    moments = 1e18 * np.diff(released(np.arange(0, DURATION_S, step)))[:, None]
    tensor = np.array([[0, 1, 0], [1, 0, 0], [0, 0, 0]])
    motion = propagate(
        Problem(mesh, step, np.array([[0, 0, 2.0]]), tensor, moments, np.array([[6, 8, 0.0]]), None)
    )
    print(f"edges {margin_km} km away: {mesh.shape} cells, {motion.seconds:.0f} s")
    north, east, up = motion.velocity[0]
    return motion.times_s, np.array([up, 0.6 * north + 0.8 * east, 0.6 * east - 0.8 * north])


def misfits(name, found, wanted, band):
    # Each is filtered at its own sampling, since the reference's spikes would alias.
    ours, theirs = (in_band(traces, t[1] - t[0], band) for t, traces in (found, wanted))
    theirs = [np.interp(found[0], wanted[0], each) for each in theirs]
    shares = np.linalg.norm(ours - theirs, axis=1) / np.linalg.norm(theirs, axis=1)
    print(
        "{}, {} Hz: vertical {:.1%}, radial {:.1%}, transverse {:.1%}".format(name, band, *shares)
    )
    return shares


time, *responses = np.loadtxt(Path(sys.argv[1], "LOH.1_prose3")).T
pulse = np.diff(released(time - time[1] / 2), append=1)
# Scaled by 1e5, the file's vertical is positive up. SW4 uses -1e5, because its z points down.
exact = time, [1e5 * np.convolve(each, pulse)[: len(time)] for each in responses]
near = simulated(3)
worst = misfits("from the reference", near, exact, BAND_HZ).max()
misfits("from the reference", near, exact, LOW_BAND_HZ)
if "--far" in sys.argv:
    far = simulated(27)
    misfits("from the reference", far, exact, LOW_BAND_HZ)
    misfits("near edges from far ones", near, far, LOW_BAND_HZ)
sys.exit(int(worst > LIMIT))

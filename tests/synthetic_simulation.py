"""Synthetic scenarios and records, for the tests of the simulation."""

import numpy as np
import obspy
import yaml

from potres.simulation.scenario import read_scenario

SOURCE = {"latitude": 45.9, "longitude": 16.0, "depth_km": 9, "mw": 5.3}
PLANE = {"strike": 67, "dip": 47, "rake": 79}
TIMES = np.arange(0, 30, 0.01)


def scenario_in(folder, source=None, **settings):
    content = {
        "format_version": 1,
        "source": SOURCE | PLANE | (source or {}),
        "box": [45.85, 46.0, 15.9, 16.2],
    }
    (path := folder / "synthetic.yaml").write_text(yaml.safe_dump(content | settings))
    return read_scenario(path)


def packet(times, hz, middle_s=15, width_s=2):
    """A cosine under a bell. It peaks at 1, and its square sums to `width_s` √π / 2."""
    late = times - middle_s
    return np.cos(2 * np.pi * hz * late) * np.exp(-((late / width_s) ** 2) / 2)


def trace(data, **stats):
    return obspy.Trace(np.array(data), {"delta": 0.01, "station": "A", "channel": "HNE"} | stats)

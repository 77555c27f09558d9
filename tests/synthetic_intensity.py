"""Small synthetic sets of intensity points, and the decay that they follow, written out plainly."""

import numpy as np
import pandas as pd

from potres.geodesy import Plane
from potres.intensity.by_equation.decay import Decay, Reports

HOME = Plane(45.3, 16.4)
DECAY = Decay(spreading=2.3, absorption_per_100km=0.4, plateau_km=6.0, floor=2.2, scatter=0.7)
EQUATION = {
    "kind": "survey", "region": "elsewhere", "event_count": 9, **vars(DECAY),
    "intercept": 1.3, "per_size": 0.4, "per_log_reach": 0.2, "per_max_intensity": 0.15,
    "per_fewness": -0.7, "per_size_fewness": -0.5,
    "sigma": 0.3, "sigma_of_one": 0.9, "region_scale": 1.5, "min_mw": 4.0, "max_mw": 6.5,
}  # fmt: skip


def equations(*changes):
    """A row of `intensity_equations` for each dict of changes."""
    return pd.DataFrame([EQUATION | each for each in changes or [{}]])


def shaking(size, km):
    r = np.hypot(km, 6 * 10 ** (0.15 * (size - 7)))
    return size + 2.3 * (1 - np.log10(r)) - 0.004 * r


def reported(size, km):
    return 2.2 + 0.6 * np.log(1 + np.exp((shaking(size, km) - 2.2) / 0.6))


def kovesligethy(km, i0=8.2, depth=9.0, alpha=0.004, k=3.0):
    r = np.hypot(km, depth)
    return i0 - k * np.log10(r / depth) - k * np.log10(np.e) * alpha * (r - depth)


def spiral(count, nearest_km=3.0, farthest_km=90.0):
    """Kilometres east and north of places all around the origin, the nearest first."""
    away, turn = np.geomspace(nearest_km, farthest_km, count), 0.3 + 2.4 * np.arange(count)
    return away * np.sin(turn), away * np.cos(turn)


def points(east, north, intensity, plane=HOME, **columns):
    """Rows of `intensity_points`."""
    latitude, longitude = plane.unproject(east, north)
    usual = {"event_id": "synthetic", "report": "degree", "quality": None, "kind": "survey"}
    place = {"latitude": latitude, "longitude": longitude, "intensity": intensity}
    origin = {"file": "synthetic.csv", "line": np.arange(len(latitude)) + 2}
    return pd.DataFrame(usual | place | origin | columns)


def exact_points(count, size=7.5, east_km=0.0, farthest_km=90.0, **columns):
    """Points that follow the decay without error. The first lies at the epicentre."""
    east, north = spiral(count, 3, farthest_km)
    east[0] = north[0] = 0
    return points(east + east_km, north, reported(size, np.hypot(east, north)), **columns)


def reports(east, north, intensity, bound=0, weight=1, **others):
    """`Reports` as given, without weighting or thinning."""
    arrays = np.array(np.broadcast_arrays(east, north, intensity, bound, weight), float)
    usual = {"plane": HOME, "centroid": np.array([1.5, -2.5]), "spread_km": 7.0}
    usual |= {"count": arrays.shape[1], "places": arrays.shape[1]}
    names = ("east", "north", "intensity", "bound", "weight")
    return Reports(**dict(zip(names, arrays, strict=True)), **usual | others)


def ellipse(major_km, minor_km, azimuth_deg):
    """The matrix, in east and north, of an ellipse whose long axis has that azimuth."""
    turn = np.radians(azimuth_deg)
    along, across = (np.sin(turn), np.cos(turn)), (np.cos(turn), -np.sin(turn))
    return major_km**2 * np.outer(along, along) + minor_km**2 * np.outer(across, across)


def spy(monkeypatch, module, name, answer=None):
    """The arguments of each call of a module's function. `answer` stands in for the function."""
    calls, function = [], answer or getattr(module, name)

    def recorded(*arguments, **keywords):
        calls.append((*arguments, *keywords.values()))
        return function(*arguments, **keywords)

    monkeypatch.setattr(module, name, recorded)
    return calls

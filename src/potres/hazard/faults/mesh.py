"""A fault's surface as rows of nodes from its top down, and columns along its strike.

A node is four numbers in km: x, y and z of the ground above it, and its depth. No longitude is
kept, so a fault may cross 180°.
"""

from collections.abc import Sequence

import numpy as np

from potres.geodesy import EARTH_RADIUS_KM, Numbers, unit_vectors
from potres.geodesy import Plane as LocalPlane


def nodes_at(longitude: Numbers, latitude: Numbers, depth_km: Numbers | float) -> Numbers:
    ground = EARTH_RADIUS_KM * unit_vectors(latitude, longitude)
    return np.column_stack([ground, np.broadcast_to(depth_km, len(ground))])


def directions(nodes: Numbers) -> Numbers:
    return nodes[..., :3] / np.linalg.norm(nodes[..., :3], axis=-1, keepdims=True)


def degrees(nodes: Numbers) -> Numbers:
    """Longitude and latitude, with no jump at 180°."""
    x, y, z = np.moveaxis(nodes[..., :3], -1, 0)
    longitude = np.degrees(np.arctan2(y, x))
    longitude -= 360 * np.round((longitude - longitude.flat[0]) / 360)
    return np.stack([longitude, np.degrees(np.arctan2(z, np.hypot(x, y)))], axis=-1)


def in_space(nodes: Numbers) -> Numbers:
    return directions(nodes) * (EARTH_RADIUS_KM - nodes[..., 3:])


def steps_km(nodes: Numbers, axis: int = 0) -> Numbers:
    return np.linalg.norm(np.diff(nodes, axis=axis), axis=-1)


def dipping_edges(trace: Numbers, dip: float, depths_km: Sequence[float]) -> tuple[Numbers, ...]:
    """A trace of longitudes and latitudes, moved down the dip, to the right of its mean strike."""
    longitude, latitude = trace.T
    local = LocalPlane(latitude[len(trace) // 2], longitude[len(trace) // 2])
    east, north = local.project(latitude, longitude)
    strike = np.arctan2(east[-1] - east[0], north[-1] - north[0])
    aside = np.array(depths_km)[:, None] * np.tan(np.radians(90 - dip))
    moved = local.unproject(east + aside * np.cos(strike), north - aside * np.sin(strike))
    return tuple(map(nodes_at, moved[1], moved[0], depths_km))


def _evenly(line: Numbers, pieces: int) -> Numbers:
    along = np.append(0, steps_km(line).cumsum())
    stops = np.linspace(0, along[-1], pieces + 1)
    return np.column_stack([np.interp(stops, along, each) for each in line.T])


def _rows(mesh: Numbers, pieces: int) -> Numbers:
    place = np.linspace(0, len(mesh) - 1, pieces + 1)
    before = np.minimum(place.astype(int), len(mesh) - 2)
    return mesh[before] + (place - before)[:, None, None] * (mesh[before + 1] - mesh[before])


def resized(mesh: Numbers, rows: int, columns: int) -> Numbers:
    """The same surface with this many rows and columns of cells."""
    return _rows(_rows(mesh, rows).swapaxes(0, 1), columns).swapaxes(0, 1)


def mesh_between(edges: Sequence[Numbers], rows: int, columns: int) -> Numbers:
    """Each edge is cut into equal parts, and then each line that joins them down the dip."""
    lines = np.array([_evenly(edge, columns) for edge in edges])
    if len(edges) == 2:
        return _rows(lines, rows)
    return np.stack([_evenly(line, rows) for line in lines.swapaxes(0, 1)], axis=1)


def size_km(edges: Sequence[Numbers]) -> tuple[float, float]:
    """The mean width down the dip, and the mean length."""
    width = steps_km(np.array([_evenly(edge, 16) for edge in edges])).sum(axis=0).mean()
    return float(width), float(np.mean([steps_km(edge).sum() for edge in edges]))


def cell_areas_km2(mesh: Numbers) -> Numbers:
    at = in_space(mesh)
    normals = np.cross(at[1:, 1:] - at[:-1, :-1], at[1:, :-1] - at[:-1, 1:])
    return np.linalg.norm(normals, axis=-1) / 2

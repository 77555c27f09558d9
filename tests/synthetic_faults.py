"""Synthetic faults, laid out in km east, north and down from one place."""

import numpy as np

from potres.geodesy import Plane as LocalPlane
from potres.hazard.faults.mesh import degrees, nodes_at
from potres.hazard.faults.plane import Plane

HERE = LocalPlane(43, 17)


def nodes(points):
    points = np.array(points, float)
    latitude, longitude = HERE.unproject(*points.reshape(-1, 3).T[:2])
    return nodes_at(longitude, latitude, points[..., 2].ravel()).reshape(*points.shape[:-1], 4)


def local(nodes):
    longitude, latitude = np.moveaxis(degrees(nodes), -1, 0)
    return np.stack([*HERE.project(latitude, longitude), nodes[..., 3]], -1)


def dipping(is_even=True, relation="PeerMSR"):
    """It runs 41 km north, dips to the east, and is 15 km wide between depths of 2 and 14 km."""
    edges = nodes([[(0, 0, 2), (0, 41, 2)], [(9, 0, 14), (9, 41, 14)]])
    return Plane(tuple(edges), 90, relation, 2.0, is_even)


def mw_of(areas_km2):
    """By the relation PeerMSR."""
    return 4 + np.log10(areas_km2)

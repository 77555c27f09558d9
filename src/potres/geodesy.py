"""Distances and a local plane on a spherical Earth."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from potres.errors import PotresError

Numbers = NDArray[np.float64]
KM_PER_DEGREE = 111.195
# Deeper earthquakes are not crustal, so relations for crustal ones do not hold for them.
CRUST_KM = 40
EARTH_RADIUS_KM = KM_PER_DEGREE * 180 / np.pi


def unit_vectors(latitude: ArrayLike, longitude: ArrayLike) -> Numbers:
    """Points on the unit sphere, with x, y and z along the last axis."""
    phi, lam = np.broadcast_arrays(np.radians(latitude), np.radians(longitude))
    return np.stack([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)], axis=-1)


def chord(distance_km: ArrayLike) -> Numbers:
    """The straight distance between two unit vectors that are so far apart along the surface."""
    return 2 * np.sin(np.minimum(np.divide(distance_km, 2 * EARTH_RADIUS_KM), np.pi / 2))


def distance_km(lat1: ArrayLike, lon1: ArrayLike, lat2: ArrayLike, lon2: ArrayLike) -> Numbers:
    straight = np.linalg.norm(unit_vectors(lat1, lon1) - unit_vectors(lat2, lon2), axis=-1)
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(straight / 2, 1))


def azimuthal_gap_deg(east: Numbers, north: Numbers) -> float:
    """The widest sector, seen from the origin, that holds no point."""
    azimuths = np.sort(np.degrees(np.arctan2(east, north)))
    return float(np.diff(azimuths, append=azimuths[0] + 360).max())


@dataclass(frozen=True)
class Plane:
    """Kilometres east and north of a point. Distances and azimuths from that point are true."""

    latitude: float
    longitude: float

    def _axes(self) -> Numbers:
        up = unit_vectors(self.latitude, self.longitude)
        east = unit_vectors(0.0, self.longitude + 90)
        return np.array([east, np.cross(up, east), up])

    def project(self, latitude: ArrayLike, longitude: ArrayLike) -> tuple[Numbers, Numbers]:
        east, north, up = np.moveaxis(unit_vectors(latitude, longitude) @ self._axes().T, -1, 0)
        scale = EARTH_RADIUS_KM / np.sinc(np.arctan2(np.hypot(east, north), up) / np.pi)
        return east * scale, north * scale

    def unproject(self, east_km: ArrayLike, north_km: ArrayLike) -> tuple[Numbers, Numbers]:
        angle = np.hypot(east_km, north_km) / EARTH_RADIUS_KM
        scale = np.sinc(angle / np.pi) / EARTH_RADIUS_KM
        local = np.stack(
            np.broadcast_arrays(
                np.multiply(scale, east_km), np.multiply(scale, north_km), np.cos(angle)
            ),
            -1,
        )
        x, y, z = np.moveaxis(local @ self._axes(), -1, 0)
        return np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))


def unwrapped(longitude: ArrayLike) -> Numbers:
    """Longitudes from 0 to 360 if that puts them closer together, as it does across 180°."""
    given = np.asarray(longitude, float)
    return given % 360 if len(given) and np.ptp(given % 360) < np.ptp(given) - 1e-6 else given


def check_position(latitude: ArrayLike, longitude: ArrayLike) -> None:
    if not (np.all(np.abs(latitude) <= 90) and np.all(np.abs(longitude) <= 360)):
        raise PotresError("A position is a latitude within 90 degrees, and then a longitude.")


@dataclass(frozen=True)
class Nodes:
    latitude: Numbers
    longitude: Numbers
    area_km2: Numbers


def grid_nodes(box: Sequence[float], spacing_km: float) -> Nodes:
    """A grid over south, north, west and east, whose cells are square at the middle latitude."""
    if len(box) == 4 and box[3] < 0 < box[2] <= 180:
        box = (*box[:3], box[3] + 360)  # It lies across 180°.
    if len(box) != 4 or not (-89 <= box[0] <= box[1] <= 89 and -180 <= box[2] <= box[3] <= 360):
        raise PotresError("A box is SOUTH,NORTH,WEST,EAST in degrees, each pair rising.")
    if not spacing_km > 0:
        raise PotresError("The spacing of a grid must be above 0 km.")
    south, north, west, east = box
    step = spacing_km / KM_PER_DEGREE
    across = step / np.cos(np.radians((south + north) / 2))
    if ((north - south) / step + 1) * ((east - west) / across + 1) > 5e6:
        raise PotresError("The grid has over 5 million nodes. Widen its spacing.")
    longitude, latitude = np.meshgrid(
        np.arange(west, east + 1e-9, across), np.arange(south, north + 1e-9, step)
    )
    area = step * across * KM_PER_DEGREE**2 * np.cos(np.radians(latitude))
    longitude = np.where(longitude > 180, longitude - 360, longitude)
    return Nodes(latitude.ravel().round(5), longitude.ravel().round(5), area.ravel())

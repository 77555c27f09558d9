"""Polygons from GeoJSON, and the polygon of each epicentre."""

import json
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry import shape
from shapely.geometry.base import BaseGeometry

from potres.errors import InputError
from potres.resources import RULES


def read_polygons(path: Path) -> dict[str, BaseGeometry]:
    """The features of a GeoJSON file by their property `polygon`."""
    try:
        features = json.loads(path.read_bytes())["features"]
        polygons = [(str(f["properties"]["polygon"]), shape(f["geometry"])) for f in features]
    except json.JSONDecodeError as error:
        raise InputError(path, f"not valid JSON: {error.msg}.", error.lineno) from error
    except (AttributeError, KeyError, TypeError, ValueError, shapely.errors.ShapelyError) as error:
        cause = "expected a FeatureCollection whose features have the property 'polygon'."
        raise InputError(path, cause) from error
    for code, geometry in polygons:
        if geometry.geom_type not in ("Polygon", "MultiPolygon") or not geometry.is_valid:
            reason = geometry.geom_type if geometry.is_valid else shapely.is_valid_reason(geometry)
            raise InputError(path, f"{code} is not a valid polygon: {reason}.")
        if sum(other == code for other, _ in polygons) > 1:
            raise InputError(path, f"two features are named {code}. Use one MultiPolygon.")
    return dict(polygons)


@cache
def land() -> BaseGeometry:
    return shape(json.loads((RULES / "land.geojson").read_bytes())["features"][0]["geometry"])


def locate(
    polygons: Mapping[str, BaseGeometry],
    latitude: NDArray[np.float64],
    longitude: NDArray[np.float64],
) -> NDArray[np.int16]:
    """The number of the first polygon that holds each point, from 1; 0 for none."""

    def holds(geometry: BaseGeometry) -> NDArray[np.int64]:
        rows = np.flatnonzero(_in_bounds(geometry, latitude, longitude))
        shapely.prepare(geometry)
        return rows[shapely.intersects_xy(geometry, longitude[rows], latitude[rows])]

    numbers = np.zeros(len(latitude), np.int16)
    with ThreadPoolExecutor(4) as pool:
        for number, rows in reversed(list(enumerate(pool.map(holds, polygons.values()), 1))):
            numbers[rows] = number
    return numbers


def offshore(latitude: NDArray[np.float64], longitude: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Whether each point is at sea. Outside the bounds of the land mask, none is taken to be."""
    if not len(latitude):
        return np.zeros(0, bool)
    shapely.prepare(land())
    on_land = shapely.intersects_xy(land(), longitude, latitude)
    return _in_bounds(land(), latitude, longitude) & ~on_land


def _in_bounds(
    geometry: BaseGeometry, latitude: NDArray[np.float64], longitude: NDArray[np.float64]
) -> NDArray[np.bool_]:
    west, south, east, north = geometry.bounds
    return (longitude >= west) & (longitude <= east) & (latitude >= south) & (latitude <= north)

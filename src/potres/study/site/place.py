"""The place of a study: where it is, what it is called, and whether the catalogue covers it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from potres.errors import PotresError
from potres.geodesy import distance_km
from potres.hazard.ground import VS30_RANGE
from potres.places.countries import countries
from potres.places.names import folded
from potres.places.towns import find_town, towns
from potres.selection.choose import area_of
from potres.selection.criteria import criteria_of, number
from potres.tables.notes import warning

ROCK_VS30 = 800.0
_RADIUS_RANGE_KM = (10, 500)
# A point this far from every town is doubted if, swapped, it would be this near to one.
_REMOTE_KM, _IN_TOWN_KM = 30, 10


@dataclass(frozen=True)
class Place:
    """`whereabouts` is a town's country, or the town that is nearest to a point."""

    name: str
    whereabouts: str
    latitude: float
    longitude: float
    radius_km: float
    vs30: float
    is_vs30_given: bool
    is_town: bool

    @property
    def position(self) -> str:
        return _position(self.latitude, self.longitude)

    @property
    def file_name(self) -> str:
        stem = "" if self.name == self.position else folded(self.name).replace(" ", "-")[:80]
        return f"{stem or f'site_{self.latitude:g}_{self.longitude:g}'}.html"

    def distances_km(self, rows: pd.DataFrame) -> np.ndarray:
        return distance_km(rows["latitude"], rows["longitude"], self.latitude, self.longitude)


def _position(latitude: float, longitude: float) -> str:
    north, east = "NS"[latitude < 0], "EW"[longitude < 0]
    return f"{abs(latitude):.3f}° {north}, {abs(longitude):.3f}° {east}"


def _country(code: str) -> str:
    return countries()["name"].get(code, code)


def _nearest_town(latitude: float, longitude: float) -> tuple[float, str]:
    table = towns().loc[towns()["is_town"], ["name", "country", "latitude", "longitude"]]
    away = distance_km(table["latitude"], table["longitude"], latitude, longitude)
    town = table.iloc[away.argmin()]
    return away.min(), f"{away.min():.0f} km from {town['name']}, {_country(town['country'])}"


def _checked_vs30(vs30: float | None) -> float:
    value = ROCK_VS30 if vs30 is None else number(vs30, "The Vs30")
    if not VS30_RANGE[0] <= value <= VS30_RANGE[1]:
        raise PotresError(
            f"The Vs30 is {VS30_RANGE[0]} to {VS30_RANGE[1]} m/s, not {value:g}. "
            "Soft soil has about 200, stiff soil 500, and rock 800."
        )
    return value


def find_place(
    given: str | Sequence[float],
    name: str | None,
    vs30: float | None,
    radius_km: float,
    notes: list[str],
) -> Place:
    """The place, after every check that does not need the catalogue."""
    ground = _checked_vs30(vs30)
    unasked = dict.fromkeys(("country", "box", "start", "end", "min_mw", "max_mw", "source"))
    circle = criteria_of(
        near=given, radius_km=radius_km, mainshocks=False, notes=notes, **unasked
    ).circle
    if circle is None or not _RADIUS_RANGE_KM[0] <= circle[2] <= _RADIUS_RANGE_KM[1]:
        raise PotresError("The radius is {} to {} km.".format(*_RADIUS_RANGE_KM))
    latitude, longitude, radius_km = map(float, circle)
    if longitude > 180:
        longitude -= 360
    if is_town := isinstance(given, str) and bool(re.search(r"[^\W\d_]", given)):
        town = find_town(str(given))[0]
        own, whereabouts = town.name, _country(town.country)
        whereabouts = f"{own}, {whereabouts}" if name else whereabouts
    else:
        own, whereabouts = _position(latitude, longitude), _nearest_town(latitude, longitude)[1]
    shown = " ".join((name or "").split()) or own
    is_given = vs30 is not None
    return Place(shown, whereabouts, latitude, longitude, radius_km, ground, is_given, is_town)


def coverage_doubts(place: Place, events: pd.DataFrame) -> list[str]:
    """Refuse a place outside the catalogue, and doubt coordinates that look swapped."""
    south, north, west, east = area_of(events)

    def holds(latitude: float, longitude: float) -> bool:
        return south <= latitude <= north and west <= longitude <= east

    away_km, hint = np.inf, ""
    if not place.is_town and holds(place.longitude, place.latitude):
        away_km, swapped = _nearest_town(place.longitude, place.latitude)
        hint = f" The latitude comes first: {place.longitude:g},{place.latitude:g} is {swapped}."
    if not holds(place.latitude, place.longitude):
        raise PotresError(
            f"{place.name} ({place.whereabouts}) lies outside the catalogue, which has latitudes "
            f"{south} to {north} and longitudes {west} to {east}.{hint}"
        )
    if away_km <= _IN_TOWN_KM and _nearest_town(place.latitude, place.longitude)[0] > _REMOTE_KM:
        cause = f"{place.position} is {place.whereabouts}. Are the coordinates swapped?"
        return [warning(cause + hint)]
    return []

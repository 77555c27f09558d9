"""A town by its name, and the town that is nearest to a point."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
from numpy.typing import ArrayLike

from potres.errors import PotresError, did_you_mean
from potres.geodesy import distance_km, unit_vectors
from potres.places.countries import country_code
from potres.places.names import folded
from potres.resources import DATA

_FILE = DATA / "places" / "towns.parquet"
# Towns of one name are ranked by a weight, which is their population times these factors.
# The factor where the name is not the town's usual one:
OTHER_NAME_SHARE = 0.05
# The factor for a town in the area of the Europe edition:
_AREA_FACTOR = 10
# A namesake with at least this share of the first town's weight may be the one that was meant.
_RIVAL_SHARE = 0.02


@dataclass(frozen=True)
class Town:
    name: str
    country: str
    latitude: float
    longitude: float

    def __str__(self) -> str:
        return f"{self.name}, {self.country} ({self.latitude:g}, {self.longitude:g})"


@cache
def towns() -> pd.DataFrame:
    """The largest first. `spellings` are folded, with bars between, and the usual one is first."""
    with pq.ParquetFile(_FILE) as file:
        return file.read().to_pandas()


def _namesakes(name: str, table: pd.DataFrame) -> pd.DataFrame:
    spellings, key = "|" + table["spellings"] + "|", f"|{folded(name)}|"
    share = np.where(spellings.str.startswith(key), 1, OTHER_NAME_SHARE)
    share = share * np.where(table["is_in_area"], _AREA_FACTOR, 1)
    found = table.assign(weight=table["population"] * share)
    return found[spellings.str.contains(key, regex=False)].sort_values(
        "weight", ascending=False, kind="stable"
    )


def find_town(text: str, preferred: tuple[str, ...] = ()) -> tuple[Town, list[Town]]:
    """The town of "NAME" or "NAME, COUNTRY", and the namesakes that might be meant instead.

    Those in the `preferred` countries come first, and then the largest.
    """
    name, comma, country = text.rpartition(",")
    table = towns()
    if comma:
        table = table[table["country"] == country_code(country)]
    found = _namesakes(name := name if comma else text, table)
    if found.empty:
        hint = did_you_mean(name.strip().title(), table.loc[table["is_in_area"], "name"][:10_000])
        raise PotresError(f"No town {text!r} is known.{hint} A latitude and longitude will do.")
    if (at_home := found["country"].isin(preferred)).any():
        found = found[at_home]
    found = found[found["is_in_area"]] if found["is_in_area"].iloc[0] else found
    found = found[found["weight"] >= _RIVAL_SHARE * found["weight"].iloc[0]]
    best, *rivals = (Town(r.name, r.country, r.latitude, r.longitude) for r in found.itertuples())
    return best, rivals


def nearest_towns(latitude: ArrayLike, longitude: ArrayLike) -> pd.DataFrame:
    """`nearest_town`, which is no village and no district of a city, and `town_distance_km`."""
    from scipy.spatial import cKDTree

    table = towns()[towns()["is_town"]]
    tree = cKDTree(unit_vectors(table["latitude"], table["longitude"]))
    nearest = table.iloc[tree.query(unit_vectors(latitude, longitude))[1]]
    distance = distance_km(latitude, longitude, nearest["latitude"], nearest["longitude"])
    return pd.DataFrame({"nearest_town": nearest["name"].array, "town_distance_km": distance})

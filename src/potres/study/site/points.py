"""Observed intensity points: those of a built project, or those of the cache."""

import hashlib
from contextlib import suppress
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa

from potres.database import connect, register, run_folder
from potres.downloads import registered
from potres.errors import PotresError
from potres.files import cache_folder, replacing
from potres.project.layout import Edition
from potres.selection.cache import say
from potres.study.site.place import Place
from potres.tables.remarks import collecting
from potres.version import __version__

# A point this near counts as felt at the place.
NEAR_KM = 15
# What `pipeline.intensity.read_all` reads.
_FILES = (
    "intensities/ahead-ingv",
    "intensities/emsc-felt",
    "intensities/calipe/Obs_FRextended.txt",
    "intensities/calipe/FRinstru01.txt",
    "events/*/stationlist.json",
    "events/*Roermond/Stations_USGS.csv",
    "events/*/earthquake_information.csv",
)
_COLUMNS = ["latitude", "longitude", "intensity", "report", "kind", "file"]
_KNOWN = ["latitude", "longitude", "magnitude"]
_FACTS = ["year", "month", "hour", "time_s", *(f"known_{name}" for name in _KNOWN)]


def _read(downloads: Path) -> pd.DataFrame:
    """Each point with the time and place of its earthquake, by which any catalogue finds it."""
    from potres.intensity.known import read_events, with_carried
    from potres.pipeline.intensity import read_all

    # Remarks on these public files are dropped, since the user cannot mend them.
    with collecting():
        reports, surveys, facts = read_all(downloads)
        points = pd.concat([reports, surveys], ignore_index=True)
        known = with_carried(read_events(facts), points)
    known = known.rename(columns={name: f"known_{name}" for name in _KNOWN})
    points["file"] = points["file"].str.removeprefix(f"{downloads.as_posix()}/")
    return points[["event_id", *_COLUMNS]].merge(known[["event_id", *_FACTS]], on="event_id")


def _fetched(rows: list[Any]) -> pd.DataFrame:
    downloads = registered.cached_downloads()
    size_mb = sum(row.size_bytes for row in rows) / 1e6
    say(
        f"potres gets the observed intensities once: {len(rows)} public files ({size_mb:.0f} MB), "
        f"into {downloads.parent}."
    )
    registered.fetch_rows(rows, downloads)
    return _read(downloads)


def cached_points() -> pd.DataFrame:
    rows = registered.registered_files(_FILES)
    makings = repr([__version__, *(row.sha256 for row in rows)])
    path = cache_folder() / f"points-{hashlib.sha256(makings.encode()).hexdigest()[:16]}.parquet"
    # A damaged table is made again.
    with suppress(OSError, pa.ArrowException):
        return pd.read_parquet(path)
    points = _fetched(rows)
    with replacing(path) as draft:
        points.to_parquet(draft, index=False)
    return points


def _linked(points: pd.DataFrame, events: pd.DataFrame) -> pd.DataFrame:
    """The points with the catalogue's event ids, matched as in the stage `intensity`."""
    datasets = points.drop_duplicates("event_id")[["event_id", *_FACTS]]
    catalogue = events[events["year"].isin(datasets["year"])]
    parts = catalogue["date"].str.extract(r"^-?\d+(?:-(?P<month>\d\d))?(?:-(?P<day>\d\d))?")
    catalogue = catalogue[["event_id", "year", "time_s", "latitude", "longitude", "mw"]]
    with connect(threads=1) as connection:
        tables = {"datasets": datasets, "catalogue": catalogue.join(parts.astype("Int64"))}
        register(connection, tables)
        run_folder(connection, "intensity")
        links = connection.sql("from dataset_events").to_arrow_table().to_pandas()
    return points.rename(columns={"event_id": "dataset_id"}).merge(links, on="dataset_id")


def points_near(place: Place, events: pd.DataFrame, built: Edition | None) -> pd.DataFrame:
    """The points within `NEAR_KM`, with the `event_id` of their earthquake in `events`."""
    if built:
        path = built.outputs / "intensity" / "macroseismic_points.csv"
        if not path.is_file():
            raise PotresError(f"{path} is missing. Run `{built.build_command}`.")
        points = pd.read_csv(path, usecols=["event_id", *_COLUMNS], engine="pyarrow")
        points["file"] = points["file"].str.removeprefix("data/downloads/")
    else:
        points = cached_points()
    points = points[place.distances_km(points) <= NEAR_KM]
    return (points if built or points.empty else _linked(points, events))[["event_id", *_COLUMNS]]

"""Reading recorded PGA: plain and ESM flatfiles, and GEM's station tables."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from potres.errors import InputError, PotresError
from potres.files import PathLike, as_paths
from potres.geodesy import distance_km
from potres.hazard.ground_motion import G_CM_S2, GEOLOGIES, SOILS
from potres.tables.findings import Findings
from potres.tables.grid import header_key, read_grid
from potres.tables.values import parse_numbers

# For each quantity, the headers to take it from: the first that is filled, row by row.
_NUMBERS = {
    "magnitude": "magnitude mw emec_mw ml",
    "distance_km": "distance_km epi_dist",
    "depth_km": "depth_km ev_depth_km",
    "pga_g": "pga_g pga_value",
    "u": "u_pga",
    "v": "v_pga",
    "vs30": "vs30 vs30_m_s vs30_m_sec",
    "vs30_from_slope": "vs30_m_s_wa vs30_m_sec_wa",
    "latitude": "latitude",
    "longitude": "longitude",
}
_WORDS = {
    "station": "station station_code station_id",
    "country": "country st_nation_code",
    "soil": "soil",
    "geology": "geology",
    "ec8": "ec8_code soil_type",
    "station_type": "station_type",
}
_SOIL_OF_EC8 = {"A": "rock", "B": "stiff", "E": "stiff", "C": "deep", "D": "deep"}


def _soil_of_vs30(vs30: pd.Series) -> pd.Series:
    return pd.cut(vs30, [0, 360, 800, np.inf], labels=SOILS[::-1]).astype(object)


def _columns(path: Path) -> pd.DataFrame:
    findings = Findings(path)
    grid = read_grid(path, " ".join((_NUMBERS | _WORDS).values()).split(), findings)
    findings.lines = grid.lines
    cells = dict(zip(map(header_key, grid.headers), grid.columns, strict=True))
    table = pd.DataFrame({"file": path.as_posix(), "line": grid.lines})
    for name, headers in (_NUMBERS | _WORDS).items():
        table[name] = pd.Series(dtype=float if name in _NUMBERS else object)
        for key in filter(cells.__contains__, map(header_key, headers.split())):
            found = (
                parse_numbers(cells[key], key, findings)
                if name in _NUMBERS
                else cells[key].to_pylist()
            )
            table[name] = table[name].fillna(pd.Series(found, dtype=table[name].dtype))
    for name, classes in (("soil", SOILS), ("geology", GEOLOGIES)):
        table[name] = table[name].str.lower()
        wrong = (table[name].notna() & ~table[name].isin(classes)).to_numpy()
        findings.reject(wrong, lambda _, n=name, c=classes: f"{n} is one of {', '.join(c)}")  # type: ignore[misc]
    findings.raise_first()
    return table


def _records_of(
    path: Path, event: Iterable[float] | None, geology: str, notes: list[str]
) -> pd.DataFrame:
    table = _columns(path)
    table = table[table["station_type"].str.lower() != "macroseismic"]
    if event is not None:
        latitude, longitude, table["depth_km"], table["magnitude"] = event
        table["distance_km"] = distance_km(
            table["latitude"], table["longitude"], latitude, longitude
        )
    table["soil"] = (
        table["soil"]
        .fillna(_soil_of_vs30(table["vs30"]))
        .fillna(table["ec8"].str[:1].map(_SOIL_OF_EC8))
        .fillna(_soil_of_vs30(table["vs30_from_slope"]))
    )
    if count := table["geology"].isna().sum():
        notes.append(f"{path}: {count} record(s) without deep geology taken as {geology}")
    table["geology"] = table["geology"].fillna(geology)
    # As in the paper, each horizontal component is a record.
    components = [table.assign(pga_g=table[name].abs() / G_CM_S2) for name in ("u", "v")]
    table = table if table["pga_g"].notna().any() else pd.concat(components)
    usable = (
        (table["pga_g"] > 0)
        & (table["distance_km"] >= 0)
        & table[["magnitude", "soil"]].notna().all(axis=1)
    )
    if not usable.any():
        raise InputError(path, "no row has magnitude, distance_km, pga_g, and soil or vs30.")
    if not usable.all():
        notes.append(
            f"{path}: {np.sum(~usable)} record(s) without magnitude, distance, PGA or soil left out"
        )
    return table[usable].sort_values("line", kind="stable")


def read_records(
    files: PathLike | Iterable[PathLike],
    *,
    event: Iterable[float] | None = None,
    geology: str = "intermediate",
    notes: list[str] | None = None,
) -> pd.DataFrame:
    """Horizontal PGA with magnitude, distance and site classes. Remarks are added to `notes`.

    `event` is the latitude, longitude, depth and magnitude for a table of stations.
    `geology` is for records that state none.
    """
    if geology not in GEOLOGIES:
        raise PotresError(f"The geology is one of {', '.join(GEOLOGIES)}.")
    tables = [
        _records_of(path, event, geology, [] if notes is None else notes)
        for path in as_paths(files)
    ]
    names = "file line station country magnitude distance_km depth_km soil geology pga_g"
    return pd.concat(tables, ignore_index=True)[names.split()]

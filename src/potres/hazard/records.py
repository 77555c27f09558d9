"""Reading recorded PGA: plain and ESM flatfiles, and GEM's station tables."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from potres.errors import InputError, PotresError
from potres.files import PathLike, as_paths
from potres.geodesy import distance_km
from potres.hazard.ground_motion import G_CM_S2, GEOLOGIES, SOILS
from potres.tables.columns import read_columns
from potres.tables.findings import Findings
from potres.tables.options import TableOptions
from potres.tables.schemas import fields

# The first that is filled counts, row by row.
_MAGNITUDES = ["magnitude", "mw", "emec_mw", "ml"]
_SOIL_OF_EC8 = {"A": "rock", "B": "stiff", "E": "stiff", "C": "deep", "D": "deep"}


def _soil_of_vs30(vs30: pd.Series) -> pd.Series:
    return pd.cut(vs30, [0, 360, 800, np.inf], labels=SOILS[::-1]).astype(object)


def _columns(findings: Findings, options: TableOptions) -> pd.DataFrame:
    columns = read_columns(findings, "record_input", options)
    columns.require(*(() if "u_pga" in columns else ["pga_g"]))
    table = pd.DataFrame(
        {
            name: columns.numbers(name)
            if field["type"] == "number"
            else columns.text(name).to_pandas()
            for name, field in fields("record_input").items()
        }
    ).assign(file=findings.path.as_posix(), line=findings.lines)
    table["magnitude"] = table[_MAGNITUDES].bfill(axis=1)["magnitude"]
    findings.reject((table["magnitude"] > 10).to_numpy(), "the magnitude is above 10")
    for name, classes in (("soil", SOILS), ("geology", GEOLOGIES)):
        table[name] = table[name].str.lower().astype(object)
        wrong = (table[name].notna() & ~table[name].isin(classes)).to_numpy()
        findings.reject(wrong, f"{name} is one of {', '.join(classes)}")
    return columns.finish(table)


def _records_of(
    findings: Findings, event: Iterable[float] | None, geology: str, options: TableOptions
) -> pd.DataFrame:
    table = _columns(findings, options)
    table = table[table["station_type"].str.lower() != "macroseismic"]
    if event is not None:
        latitude, longitude, table["depth_km"], table["magnitude"] = event
        table["distance_km"] = distance_km(
            table["latitude"], table["longitude"], latitude, longitude
        )
    table["soil"] = (
        table["soil"]
        .fillna(_soil_of_vs30(table["vs30"]))
        .fillna(table["ec8_code"].str[:1].map(_SOIL_OF_EC8))
        .fillna(_soil_of_vs30(table["vs30_from_slope"]))
    )
    if count := table["geology"].isna().sum():
        findings.note(f"{count} record(s) without deep geology taken as {geology}")
    table["geology"] = table["geology"].fillna(geology)
    # As in the paper, each horizontal component is a record.
    components = [table.assign(pga_g=table[name].abs() / G_CM_S2) for name in ("u_pga", "v_pga")]
    table = table if table["pga_g"].notna().any() else pd.concat(components)
    usable = (
        (table["pga_g"] > 0)
        & (table["distance_km"] >= 0)
        & table[["magnitude", "soil"]].notna().all(axis=1)
    )
    if not usable.any():
        raise InputError(
            findings.path, "no row has magnitude, distance_km, pga_g, and soil or vs30."
        )
    if not usable.all():
        cause = f"{np.sum(~usable)} record(s) without magnitude, distance, PGA or soil left out"
        findings.note(cause, "left_out")
    return table[usable].sort_values("line", kind="stable")


def read_records(
    files: PathLike | Iterable[PathLike],
    *,
    event: Iterable[float] | None = None,
    geology: str = "intermediate",
    notes: list[str] | None = None,
    options: TableOptions | None = None,
) -> pd.DataFrame:
    """Horizontal PGA with magnitude, distance and site classes. Remarks are added to `notes`.

    `event` is the latitude, longitude, depth and magnitude for a table of stations.
    `geology` is for records that state none.
    """
    if geology not in GEOLOGIES:
        raise PotresError(f"The geology is one of {', '.join(GEOLOGIES)}.")
    tables = [
        _records_of(
            Findings(path, notes=[] if notes is None else notes),
            event,
            geology,
            options or TableOptions(),
        )
        for path in as_paths(files)
    ]
    names = "file line station country magnitude distance_km depth_km soil geology pga_g vs30"
    return pd.concat(tables, ignore_index=True)[names.split()]

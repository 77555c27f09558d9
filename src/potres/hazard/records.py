"""Reading recorded PGA: plain and ESM flatfiles, and GEM's station tables."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from potres.errors import InputError, PotresError
from potres.geodesy import check_position, distance_km
from potres.hazard.ground_motion import G_CM_S2, GEOLOGIES, SOILS
from potres.hazard.record_checks import STRONGEST_G, unit_warnings
from potres.tables.columns import read_columns
from potres.tables.findings import Findings
from potres.tables.inputs import Input, as_files
from potres.tables.notes import Level, Note
from potres.tables.options import TableOptions
from potres.tables.remarks import report, reporting
from potres.tables.schemas import fields

# Each row takes the first of these magnitudes that it has.
_MAGNITUDES = ["magnitude", "mw", "emec_mw", "ml"]
SOIL_OF_EC8 = {"A": "rock", "B": "stiff", "E": "stiff", "C": "deep", "D": "deep"}
_PER_G = {"pga_cm_s2": G_CM_S2, "pga_m_s2": G_CM_S2 / 100}
# Beyond these limits a value is a filler, or in another unit.
_LIMITS = {"vs30": (50, 5000), "vs30_from_slope": (50, 5000), "depth_km": (-15, 700)}
# No two scales of magnitude differ by this much, so a larger difference is a misprint.
_MISPRINT = 1.5
_PLACE = ["file", "line"]


def _soil_of_vs30(vs30: pd.Series) -> pd.Series:
    return pd.cut(vs30, [0, 360, 800, np.inf], labels=SOILS[::-1]).astype(object)


def _count(findings: Findings, rows: pd.DataFrame, what: str, level: Level = "note") -> None:
    """A remark on rows that are left out. Their index is their line."""
    if len(rows):
        first = int(rows.index.min())
        findings.notes.append(Note(what, "left_out", findings.path, first, len(rows), level))


def _magnitudes(table: pd.DataFrame, findings: Findings) -> pd.Series:
    magnitudes = table[_MAGNITUDES].where(table[_MAGNITUDES] > -5)
    is_local = magnitudes["ml"].notna() & (magnitudes.count(axis=1) == 1)
    findings.count(is_local.to_numpy(), "ML is taken as the magnitude where there is no other")
    preferred, mw, ml = (magnitudes[name] for name in ("magnitude", "mw", "ml"))
    is_wrong = ((preferred - mw).abs() > _MISPRINT) & ((ml - mw).abs() < (ml - preferred).abs())
    cause = f"the Mw is taken where the magnitude is over {_MISPRINT} from it, and ML supports it"
    findings.count(is_wrong.to_numpy(), cause, "repair", "warning")
    return magnitudes.bfill(axis=1)["magnitude"].mask(is_wrong, mw)


def _columns(findings: Findings, options: TableOptions) -> pd.DataFrame:
    columns = read_columns(findings, "record_input", options)
    columns.require(*(() if {"u_pga", *_PER_G} & columns.cells.keys() else ["pga_g"]))
    columns.note_unused(fields("ground_motion_residuals"))
    table = pd.DataFrame(
        {
            name: columns.text(name).to_pandas()
            if field["type"] == "string"
            else columns.numbers(name)
            for name, field in fields("record_input").items()
        }
    ).set_index(findings.lines)
    if table[_PLACE].isna().any(axis=None):
        table = table.assign(file=findings.path.as_posix(), line=findings.lines)
    if "pga_g" in columns and "%" in columns.header("pga_g") and table["pga_g"].notna().any():
        table["pga_g"] /= 100
        findings.note("the PGA is in per cent of g, as its header says", "repair")
    for name, per_g in _PER_G.items():
        table["pga_g"] = table["pga_g"].fillna(table[name].abs() / per_g)
    for name, (low, high) in _LIMITS.items():
        is_outside = (table[name] < low) | (table[name] > high)
        cause = f"a {name} outside {low} to {high} is left blank. Is it in another unit?"
        findings.count((is_outside & (table[name] > 0)).to_numpy(), cause, "repair", "warning")
        table[name] = table[name].mask(is_outside)
    table["magnitude"] = _magnitudes(table, findings)
    findings.reject((table["magnitude"] > 10).to_numpy(), "the magnitude is above 10")
    for name, classes in (("soil", SOILS), ("geology", GEOLOGIES)):
        table[name] = table[name].str.lower().astype(object)
        wrong = (table[name].notna() & ~table[name].isin(classes)).to_numpy()
        findings.reject(wrong, f"{name} is one of {', '.join(classes)}")
    return columns.finish(table.astype({"line": int}))


def _records_of(
    findings: Findings, table: pd.DataFrame, event: list[float] | None, geology: str
) -> pd.DataFrame:
    is_felt = table["station_type"].str.lower() == "macroseismic"
    _count(findings, table[is_felt], "felt reports are left out")
    table = table[~is_felt]
    if event is not None:
        latitude, longitude, table["depth_km"], table["magnitude"] = event
        table["distance_km"] = distance_km(
            table["latitude"], table["longitude"], latitude, longitude
        )
    table["soil"] = (
        table["soil"]
        .fillna(_soil_of_vs30(table["vs30"]))
        .fillna(table["ec8_code"].str[:1].str.upper().map(SOIL_OF_EC8))
        .fillna(_soil_of_vs30(table["vs30_from_slope"]))
    )
    if count := int(table["geology"].isna().sum()):
        cause = f"{count} record(s) without deep geology taken as {geology}"
        findings.notes.append(Note(cause, "caution", findings.path, row_count=count))
    table["geology"] = table["geology"].fillna(geology)
    # As in Bulajić et al. (2022), each horizontal component is a record.
    components = [table.assign(pga_g=table[name].abs() / G_CM_S2) for name in ("u_pga", "v_pga")]
    table = table if table["pga_g"].notna().any() else pd.concat(components)
    usable = (
        (table["pga_g"] > 0)
        & (table["distance_km"] >= 0)
        & table[["magnitude", "soil"]].notna().all(axis=1)
    )
    if not usable.any():
        cause = "no row has magnitude, distance_km, pga_g, and soil or vs30."
        raise InputError(findings.path, f"{cause} A table of stations needs --event.")
    cause = f"{np.sum(~usable)} record(s) without magnitude, distance, PGA or soil left out"
    _count(findings, table[~usable], cause)
    table = table[usable].sort_index(kind="stable")
    for file, of_file in table.groupby("file", sort=False):
        findings.notes += unit_warnings(file, of_file)
    cause = f"a PGA above {STRONGEST_G} g is left out. Is it in another unit?"
    _count(findings, table[table["pga_g"] > STRONGEST_G], cause, "warning")
    return table[table["pga_g"] <= STRONGEST_G]


def _origin(event: Iterable[float]) -> list[float]:
    origin = list(event)
    if len(origin) != 4 or not (-15 <= origin[2] <= 700 and -2 <= origin[3] <= 10):
        raise PotresError("An event is a latitude, a longitude, a depth in km and a magnitude.")
    check_position(*origin[:2])
    return origin


@reporting
def read_records(
    files: Input,
    *,
    event: Iterable[float] | None = None,
    geology: str = "intermediate",
    notes: list[str] | None = None,
    options: TableOptions | None = None,
) -> pd.DataFrame:
    """Horizontal PGA with magnitude, distance and site classes.

    It assumes PGA in g unless a header says otherwise, distances in km, and each record once.
    Repeats are left out, and a table that lies far from the published equations gets a warning.

    Args:
        files: Flatfiles or tables of stations, as files or frames.
        event: The latitude, longitude, depth and magnitude, for a table of stations.
        geology: For records that state none: "rock", "intermediate" or "sediments".
        notes: A list to which the remarks are added.
        options: For reading the tables.
    """
    if geology not in GEOLOGIES:
        raise PotresError(f"The geology is one of {', '.join(GEOLOGIES)}.")
    origin = None if event is None else _origin(event)
    if not (files := [Findings(path) for path in as_files(files, "records")]):
        raise PotresError("No file of records is given.")
    rows = pd.concat(dict(enumerate(_columns(each, options or TableOptions()) for each in files)))
    is_repeat, tables = rows.drop(columns=_PLACE).duplicated().to_numpy(), []
    for number, findings in enumerate(files):
        is_own = rows.index.get_level_values(0) == number
        repeats, others = (rows[is_own & marks].droplevel(0) for marks in (is_repeat, ~is_repeat))
        _count(findings, repeats, "a record that repeats an earlier one is left out")
        if len(others):
            tables.append(_records_of(findings, others, origin, geology))
        report(findings.notes)
    names = "file line station country magnitude distance_km depth_km soil geology pga_g vs30"
    return pd.concat(tables, ignore_index=True)[[*names.split(), "xvf_km"]]

"""Revised magnitudes from radii and readings: the steps around the SQL."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd
import pyarrow as pa

from potres.database import Connection, connect, register, run_folder
from potres.errors import InputError, PotresError
from potres.magnitudes.checks import remarks
from potres.magnitudes.isoseismals import ISOSEISMALS, log_radius_sigma, refit_relations
from potres.magnitudes.seismograph import ground_motions
from potres.resources import DATA, RULES
from potres.tables.archives import File
from potres.tables.columns import name_columns, open_table
from potres.tables.contracted import read_table, typed_table
from potres.tables.findings import Findings
from potres.tables.frames import conform, fetch
from potres.tables.grid import header_key
from potres.tables.inputs import Input, as_files
from potres.tables.notes import tally
from potres.tables.options import TableOptions, for_side_table
from potres.tables.remarks import reporting
from potres.tables.schemas import fields

VARIANTS = ("printed", "refit")
# Each kind of input with the columns by which it is recognised.
_KINDS = {
    "amplitude_readings": ("period_s", "trace_amplitude_mm", "ground_amplitude_um"),
    "instruments": ("free_period_s", "free_period_min_s"),
    "isoseismal_radii": ("r5_km", "r6_km"),
    "network_magnitudes": ("ml_cr", "m_lh"),
}


@dataclass(frozen=True)
class RevisedMagnitudes:
    """The result of `revise_magnitudes`.

    events: one row for each earthquake (schema `revised_magnitudes`).
    stations: each station's magnitudes (schema `station_magnitudes`).
    components: each reading as ground motion (schema `component_magnitudes`).
    notes: the remarks on the inputs and on the magnitudes.
    """

    events: pd.DataFrame
    stations: pd.DataFrame
    components: pd.DataFrame
    notes: list[str] = field(default_factory=list)

    def __repr__(self) -> str:
        counts = f"{len(self.events)} event(s) from {len(self.components)} reading(s)"
        return f"<RevisedMagnitudes: {counts}; {tally(self.notes)}>"

    def to_frame(self) -> pd.DataFrame:
        """The events, which is what `write` takes from this result."""
        return self.events


def radius_relations(printed: Path, calibration_events: Path) -> pd.DataFrame:
    refit = refit_relations(read_table(calibration_events, "calibration_events"))
    return pd.concat([read_table(printed, "radius_relations"), refit], ignore_index=True)


def shipped_relations() -> pd.DataFrame:
    return radius_relations(
        RULES / "radius_relations.csv", DATA / "sources" / "herak2021" / "calibration_events.csv"
    )


def _read_input(findings: Findings, options: TableOptions) -> tuple[str, pd.DataFrame]:
    known = [name for kind in _KINDS for name in fields(kind)]
    grid = open_table(findings, "amplitude_readings", options, known)
    keys = {header_key(header) for header in (*grid.headers, *options.column_map.values())}
    kind = next((k for k, marks in _KINDS.items() if keys & set(map(header_key, marks))), None)
    if kind is None:
        cause = (
            "expected radii (r5_km, r6_km), amplitude readings (station, component, period_s, "
            "distance_km and an amplitude) or instrument constants (free_period_s, ...). "
            f"Found: {', '.join(grid.headers)}."
        )
        raise InputError(findings.path, cause, grid.header_line)
    if kind != "instruments" and "eventid" not in keys:
        # Radii are one earthquake to a row; readings are all of one earthquake.
        ids = [str(row + 1 if kind == "isoseismal_radii" else 1) for row in range(len(grid.lines))]
        grid = replace(
            grid, headers=[*grid.headers, "event_id"], columns=[*grid.columns, pa.array(ids)]
        )
    table = typed_table(name_columns(grid, kind, findings, options))
    if kind == "amplitude_readings":
        # GTT and Gtt are one station, which counts once.
        table["station"] = table.groupby(table["station"].str.upper())["station"].transform("first")
    return kind, table


def _options_for(path: File, options: TableOptions | None) -> TableOptions:
    """Those that were given under the file's name, or else those for all files."""
    options = options or TableOptions()
    has_own = not options.tables.keys().isdisjoint({str(path), path.name})
    return for_side_table(options, path.name, path) if has_own else options


def run_revision(
    files: Iterable[File],
    relations: pd.DataFrame,
    variant: str,
    notes: list[str],
    options: TableOptions | None = None,
) -> Connection:
    """A database that holds the tables of pipelines/sql/magnitudes."""
    if variant not in set(relations["variant"]):
        raise PotresError(f"The relation is one of {', '.join(VARIANTS)}, not {variant!r}.")
    tables = {kind: conform(kind, []) for kind in _KINDS}
    paths: dict[str, File] = {}
    for path in files:
        kind, table = _read_input(Findings(path, notes=notes), _options_for(path, options))
        if kind in paths:
            raise InputError(path, f"a second table of {kind}, after {paths[kind]}. Join them.")
        tables[kind], paths[kind] = table, path
    if not paths.keys() - {"instruments"}:
        raise PotresError("Give a file of amplitude readings or of isoseismal radii.")
    radii = tables["isoseismal_radii"]
    for degree in ISOSEISMALS:
        inputs = radii[[f"point_count{degree}", "max_intensity", "year"]].astype(float)
        radii[f"log_r{degree}_sigma"] = log_radius_sigma(degree, *inputs.to_numpy().T)
    motions = ground_motions(
        tables["amplitude_readings"],
        tables["instruments"],
        paths.get("amplitude_readings", Path()),
        paths.get("instruments", Path()),
    )
    # One thread adds in one order, so that two builds give the same bytes.
    connection = connect(threads=1)
    settings = pd.DataFrame({"variant": [variant]})
    register(
        connection,
        tables | {"ground_motions": motions, "radius_relations": relations, "settings": settings},
    )
    run_folder(connection, "magnitudes")
    return connection


@reporting
def revise_magnitudes(
    files: Input,
    *,
    relation: str = "printed",
    options: TableOptions | None = None,
) -> RevisedMagnitudes:
    """Magnitudes by the method of Herak et al. (2021).

    It assumes that an event's readings are of one earthquake, in the units of their columns. A
    station far from the others is left out, and magnitudes that disagree give a warning.

    Args:
        files: Tables of isoseismal radii, amplitude readings, instrument constants or network
            magnitudes, as files or frames; one of each at most.
        relation: The radius relations: "printed" or "refit".
        options: For reading the tables.
    """
    paths = as_files(files, "table")
    relations = shipped_relations()
    notes: list[str] = []
    with run_revision(paths, relations, relation, notes, options) as connection:
        events, stations, components = (
            fetch(connection, name)
            for name in ("revised_magnitudes", "station_magnitudes", "component_magnitudes")
        )
    return RevisedMagnitudes(events, stations, components, notes + remarks(events, components))

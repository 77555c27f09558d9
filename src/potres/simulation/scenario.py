"""A scenario file: the model, the fault, the area, the stations and the settings."""

from dataclasses import dataclass, fields, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from potres.errors import InputError
from potres.files import read_yaml, refuse_unknown_keys
from potres.formats import shakemap
from potres.geodesy import Numbers, Plane, grid_nodes
from potres.simulation.geology import load_earth_model
from potres.simulation.mesh import POINTS_PER_WAVELENGTH, Mesh
from potres.simulation.scenario_checks import model_notes, source_warnings, station_notes
from potres.simulation.settings import HighFrequencies
from potres.simulation.source import Fault, fault_size_km
from potres.simulation.stochastic import path_duration_s
from potres.tables.columns import name_columns, read_columns
from potres.tables.findings import Findings
from potres.tables.notes import Note, warning
from potres.tables.options import TableOptions, for_side_table
from potres.tables.remarks import collecting, report
from potres.tables.safe_xml import stream_elements
from potres.tables.schemas import fields as fields_of

_KEYS = (
    "title",
    "model",
    "source",
    "box",
    "max_frequency_hz",
    "duration_s",
    "map_spacing_km",
    "attenuation",
    "stations",
    "high_frequencies",
)
_LIMITS = {
    "latitude": (-85, 85),
    "longitude": (-180, 180),
    "depth_km": (0, 70),
    "mw": (0, 9),
    "strike": (0, 360),
    "dip": (0, 90),
    "rake": (-180, 180),
    "length_km": (0, 500),
    "width_km": (0, 200),
    "rupture_speed_km_s": (0.1, 8),
    "max_frequency_hz": (0.01, 10),
    "duration_s": (1, 1000),
    "map_spacing_km": (0.05, 100),
    "stress_mpa": (0.01, 100),
    "kappa_s": (0, 1),
    "q_exponent": (0, 1),
    "q_factor": (0.1, 10),
    "vs30": (50, 4000),
    "seed": (0, 2**32),
}
_PAPER_RUPTURE_SPEED_KM_S = 2.2
_GROWTH, _CRUSTAL_VS_KM_S = 0.04, 3.0


@dataclass(frozen=True)
class Scenario:
    label: str
    fault: Fault
    time: datetime
    mesh: Mesh
    nodes: pd.DataFrame
    stations: pd.DataFrame
    max_frequency_hz: float
    duration_s: float
    attenuation: bool
    high_frequencies: HighFrequencies
    notes: list[str]

    def places(self, table: pd.DataFrame) -> Numbers:
        """North, east and a depth of 0."""
        east, north = self.mesh.plane.project(
            table["latitude"].to_numpy(), table["longitude"].to_numpy()
        )
        return np.column_stack([north, east, 0 * east])


def _number(path: Path, given: dict[str, Any], name: str, default: float | None = None) -> float:
    value, (low, high) = given.get(name, default), _LIMITS[name]
    if isinstance(value, bool) or not isinstance(value, int | float) or not low <= value <= high:
        raise InputError(path, f"{name} must be a number from {low} to {high}.")
    return value


def _section(path: Path, content: dict[str, Any], name: str, keys: list[str]) -> dict[str, Any]:
    if not isinstance(section := content.get(name, {}), dict):
        raise InputError(path, f"{name} takes lines of the form 'name: value'.")
    refuse_unknown_keys(path, section, keys)
    return section


def read_rupture(path: Path) -> dict[str, float]:
    """The magnitude, mechanism and hypocentre of an NRML rupture."""
    try:
        for rupture in stream_elements(path, "singlePlaneRupture"):
            at, plane = (
                rupture.find(f"{{*}}{tag}").attrib for tag in ("hypocenter", "planarSurface")
            )
            found = {"mw": rupture.findtext("{*}magnitude"), "rake": rupture.findtext("{*}rake")}
            found |= {"latitude": at["lat"], "longitude": at["lon"], "depth_km": at["depth"]}
            return {
                name: float(text)
                for name, text in (found | {n: plane[n] for n in ("strike", "dip")}).items()
            }
    except (AttributeError, KeyError, TypeError, ValueError):
        pass
    raise InputError(
        path, "expected a singlePlaneRupture with its magnitude, hypocentre and plane."
    )


def _fault(path: Path, given: dict[str, Any]) -> Fault:
    if "rupture" in given:
        given = read_rupture(path.parent / str(given["rupture"])) | given
    size = (
        (0.0, 0.0)
        if given.get("point")
        else fault_size_km(*(_number(path, given, n) for n in ("mw", "rake")))
    )
    defaults = {
        "length_km": size[0],
        "width_km": size[1],
        "rupture_speed_km_s": _PAPER_RUPTURE_SPEED_KM_S,
    }
    return Fault(
        *(_number(path, given, each.name, defaults.get(each.name)) for each in fields(Fault))
    )


def read_station_table(path: Path, options: TableOptions | None = None) -> pd.DataFrame:
    """From a table, or from ShakeMap's XML list of peak motions."""
    findings, schema = Findings(path), "scenario_station_input"
    options = for_side_table(options, "stations", path)
    if shakemap.is_shakemap(path):
        columns = name_columns(shakemap.peak_motions(findings), schema, findings, options)
    else:
        columns = read_columns(findings, schema, options)
    columns.require("station", "latitude", "longitude")
    columns.note_unused()
    names = ("latitude", "longitude", "vs30", "pga_g", "pgv_cm_s")
    table = pd.DataFrame({name: columns.numbers(name) for name in names})
    if "pga_g" in columns and "%" in columns.header("pga_g") and (table["pga_g"] > 0).any():
        table["pga_g"] /= 100
        findings.note("the PGA is in per cent of g, as its header says", "repair")
    # A peak of 0 or less stands for a missing value.
    table[["pga_g", "pgv_cm_s"]] = table[["pga_g", "pgv_cm_s"]].where(lambda peaks: peaks > 0)
    table["station"] = columns.text("station").to_pandas()
    seismic = columns.text("station_type").to_pandas().str.lower() != "macroseismic"
    # A station's code in miniSEED has at most five characters.
    good = table["station"].str.fullmatch("[A-Za-z0-9]{1,5}") & table[
        ["latitude", "longitude"]
    ].notna().all(axis=1)
    findings.reject(
        (seismic & ~good).to_numpy(),
        "a station needs a position, and a code of 1 to 5 letters or digits",
    )
    findings.reject((table["vs30"] < 50).to_numpy(), "vs30 is in m/s, and 50 or more")
    table = columns.finish(table.assign(is_seismic=seismic))
    report(findings.notes)
    return table[table.pop("is_seismic")]


def _mesh(model: Any, fault: Fault, corners: Numbers, frequency: float) -> Mesh:
    plane, patches = Plane(fault.latitude, fault.longitude), fault.patches()[0]
    east, north = plane.project(*corners.T)
    north, east = np.append(north, patches[:, 0]), np.append(east, patches[:, 1])
    spacing = model.values[..., 1].min() / (POINTS_PER_WAVELENGTH * frequency)
    # Rays to far sites dive below the source.
    bottom = patches[:, 2].max() + max(3, 0.15 * np.hypot(north, east).max())
    extent = (north.min() - 2, north.max() + 2, east.min() - 2, east.max() + 2, bottom)
    top = min(spacing / 2, max(patches[:, 2].min(), 0.1) / 2)
    for growth in (_GROWTH, _GROWTH / 2, _GROWTH / 4, 0):
        mesh = Mesh(model, plane, extent, spacing, top, growth)
        if mesh.usable_frequency_hz >= 0.999 * frequency:
            break
    return mesh


def _shaking_ends_s(fault: Fault, corners: Numbers) -> float:
    """About when the strong motion has passed the farthest corner."""
    reach_km = np.hypot(*Plane(fault.latitude, fault.longitude).project(*corners.T)).max()
    reach_km = np.hypot(reach_km, fault.depth_km)
    return float(fault.patches()[1].max() + reach_km / _CRUSTAL_VS_KM_S + path_duration_s(reach_km))


def read_scenario(
    path: Path, max_frequency_hz: float | None = None, options: TableOptions | None = None
) -> Scenario:
    content = read_yaml(path, _KEYS) | (
        {} if max_frequency_hz is None else {"max_frequency_hz": max_frequency_hz}
    )
    source = _section(
        path,
        content,
        "source",
        [*(each.name for each in fields(Fault)), "rupture", "point", "time"],
    )
    fault, time = _fault(path, source), source.get("time", datetime(1970, 1, 1))
    if not isinstance(time, datetime):
        raise InputError(path, "the time is written as 2020-03-22T05:24:03, without quotes.")
    if fault.patches()[0][:, 2].min() < 0.1:
        raise InputError(path, "the fault reaches the surface. Lower it, or make it narrower.")
    box = content.get("box")
    if not (isinstance(box, list) and all(isinstance(each, int | float) for each in box)):
        raise InputError(path, "box takes [south, north, west, east].")
    nodes = grid_nodes(box, _number(path, content, "map_spacing_km", 2))
    files = content.get("stations", [])
    # The stations are a scenario's main table, and so they take the plain options.
    options = options or TableOptions()
    options = replace(options, tables={"stations": options, **options.tables})
    with collecting() as notes:
        tables = [
            read_station_table(path.parent / str(name), options)
            for name in (files if isinstance(files, list) else [files])
        ]
        model = load_earth_model(str(content.get("model", "balkan")), path.parent, options)
    stations = (
        pd.concat(tables, ignore_index=True).drop_duplicates("station")
        if tables
        else pd.DataFrame(columns=list(fields_of("scenario_station_input")), dtype=float)
    )
    inside = stations["latitude"].between(*box[:2]) & stations["longitude"].between(*box[2:])
    frequency = _number(path, content, "max_frequency_hz", 0.25)
    corners = np.stack(
        np.meshgrid(np.linspace(box[0], box[1], 3), np.linspace(box[2], box[3], 3)), -1
    ).reshape(-1, 2)
    high = _section(
        path, content, "high_frequencies", [each.name for each in fields(HighFrequencies)]
    )
    duration = _number(path, content, "duration_s", 60)
    notes += [*source_warnings(path, fault, box), *model_notes(model, fault, box)]
    if count := sum(map(len, tables)) - len(stations):
        notes.append(Note(f"{count} station(s) whose code was given before left out", "left_out"))
    notes += station_notes(stations, inside)
    if duration < (needed := _shaking_ends_s(fault, corners)):
        cause = "the run ends before the far corners have finished shaking, so their values are too"
        notes.append(warning(f"{cause} low: give a duration_s of {np.ceil(needed):.0f} or more"))
    return Scenario(
        f"{content.get('title', path.stem)}; {model.title}",
        fault,
        time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC),
        _mesh(model, fault, corners, frequency),
        pd.DataFrame({"latitude": nodes.latitude, "longitude": nodes.longitude}),
        stations[inside],
        frequency,
        duration,
        content.get("attenuation", True) is not False,
        HighFrequencies(**{name: _number(path, high, name) for name in high}),  # type: ignore[arg-type]
        notes,
    )

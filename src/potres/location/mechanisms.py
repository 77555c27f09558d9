"""Mechanisms from a file of solutions, of polarities with their rays, or of picks."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from potres.formats.detect import format_of
from potres.location.first_motions import fit_mechanisms
from potres.location.geometry import NOT_A_PLANE, describe_mechanisms, is_plane
from potres.location.read import polarity, read_picks
from potres.tables import values
from potres.tables.columns import Columns, read_columns
from potres.tables.findings import Findings
from potres.tables.frames import conform
from potres.tables.options import TableOptions
from potres.tables.text import head_text

_PLANE = ["strike1_deg", "dip1_deg", "rake1_deg"]
_PLACE = ["latitude", "longitude", "depth_km", "magnitude"]


def _table(columns: Columns) -> pd.DataFrame:
    findings = columns.findings
    table = pd.DataFrame(
        {n: columns.numbers(n) for n in (*_PLANE, "azimuth_deg", "takeoff_deg", *_PLACE)}
    )
    table["polarity"] = values.convert_each(
        columns.text("polarity"), polarity, "polarity", findings
    )
    if "strike1_deg" in columns:
        columns.require(*_PLANE)
        findings.reject(~is_plane(*(table[name] for name in _PLANE)), NOT_A_PLANE)
    names = {name: columns.text(name).to_pandas() for name in ("event_id", "phase")}
    return columns.finish(table.assign(**names)).reset_index(drop=True)


def mechanisms_of(
    path: Path,
    stations: Sequence[Path] = (),
    model: Path | None = None,
    options: TableOptions | None = None,
) -> tuple[pd.DataFrame, list[str]]:
    """The mechanisms, and remarks. Picks are located first."""
    findings = Findings(path)
    if not stations and format_of(head_text(path)) == "table":
        columns = read_columns(findings, "mechanism_input", options or TableOptions())
        if "strike1_deg" in columns:
            table = _table(columns)
            described = describe_mechanisms(*(table[name] for name in _PLANE))
            return conform(
                "mechanisms", described.assign(**table[["event_id", *_PLACE]])
            ), findings.notes
        if "takeoff_deg" in columns:
            columns.require("azimuth_deg", "polarity")
            return fit_mechanisms(_table(columns)), findings.notes
    notes: list[str] = []
    # It brings Numba, which a table of planes does not need.
    from potres.location.relocate import locate

    located = locate(read_picks(path, notes=notes, options=options), stations or None, model=model)
    fitted = fit_mechanisms(located.arrivals).drop(columns=_PLACE)
    table = fitted.merge(located.events[["event_id", *_PLACE]], on="event_id")
    return conform("mechanisms", table), [*notes, *located.notes]

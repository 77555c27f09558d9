"""Mechanisms from a file of solutions, of polarities with their rays, or of picks."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from potres.formats.detect import format_of
from potres.location.first_motions import fit_mechanisms
from potres.location.geometry import describe_mechanisms
from potres.location.read import EVENT_ID, POLARITY, polarity, table_columns
from potres.location.relocate import locate
from potres.tables import headers, values
from potres.tables.findings import Findings
from potres.tables.frames import conform
from potres.tables.text import head_text

_PLANE: headers.Aliases = {
    name: f"{name}1 {name}deg {name}1deg" for name in ("strike", "dip", "rake")
}
_RAY: headers.Aliases = {
    "azimuth_deg": "azimuth az azi",
    "takeoff_deg": "takeoff takeoffangle takeoffangledeg toa ain",
}
_PLACE: headers.Aliases = {**headers.POSITION, "depth_km": "depth", "magnitude": "mag mw ml"}
_FIELDS: headers.Aliases = {**EVENT_ID, **_PLANE, **_RAY, **POLARITY, **_PLACE, "phase": ""}


def _table(path: Path) -> pd.DataFrame:
    findings = Findings(path)
    cells = table_columns(findings, _FIELDS, "")
    table = {
        name: values.parse_numbers(cells[name], name, findings)
        for name in (*_PLANE, *_RAY, *_PLACE)
    }
    table["polarity"] = values.convert_each(cells["polarity"], polarity, "polarity", findings)
    findings.raise_first()
    return pd.DataFrame(table | {name: cells[name].to_pandas() for name in ("event_id", "phase")})


def mechanisms_of(
    path: Path, stations: Sequence[Path] = (), model: Path | None = None
) -> tuple[pd.DataFrame, list[str]]:
    """The mechanisms, and remarks. Picks are located first."""
    if not stations and format_of(head_text(path)) == "table":
        table = _table(path)
        if table["strike"].notna().any():
            described = describe_mechanisms(table["strike"], table["dip"], table["rake"])
            return conform("mechanisms", described.assign(**table[["event_id", *_PLACE]])), []
        if table["takeoff_deg"].notna().any():
            return fit_mechanisms(table), []
    located = locate(path, stations or None, model=model)
    fitted = fit_mechanisms(located.arrivals).drop(columns=list(_PLACE))
    return conform(
        "mechanisms", fitted.merge(located.events[["event_id", *_PLACE]], on="event_id")
    ), located.notes

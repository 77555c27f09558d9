"""Fault-plane solutions from first motions: with their rays, or as picks that are located first."""

from typing import TYPE_CHECKING

import pandas as pd

from potres.errors import PotresError
from potres.location.double_couple import fit_double_couples
from potres.location.polarities import read_polarities
from potres.location.read import pick_format
from potres.location.side_tables import is_relocation
from potres.tables.columns import Columns, read_columns
from potres.tables.findings import Findings
from potres.tables.frames import conform
from potres.tables.inputs import Input, as_file, as_files
from potres.tables.options import TableOptions
from potres.tables.remarks import report, reporting
from potres.tables.schemas import fields

if TYPE_CHECKING:
    from potres.location.relocate import Relocation

PLACE = ["latitude", "longitude", "depth_km", "magnitude"]


def table_columns(given: Input, name: str, options: TableOptions | None) -> Columns | None:
    """The input's columns as `mechanism_input`, or None if it can only be picks."""
    options, files = options or TableOptions(), as_files(given, name)
    is_for_picks = set(options.column_map.values()) - {*fields("mechanism_input"), "ignore"}
    if (
        len(files) != 1
        or is_for_picks & set(fields("pick_input"))
        or pick_format(files[0]) != "table"
    ):
        return None
    return read_columns(Findings(files[0]), "mechanism_input", options)


def _with_marks(own: pd.Series, others: pd.Series | str | None) -> pd.Series:
    others = pd.Series(others, own.index, "str")
    return (own + "; " + others).fillna(own).fillna(others)


def _of_table(columns: Columns, takeoff_from: str) -> pd.DataFrame:
    notes = columns.findings.notes
    try:
        table, doubt = read_polarities(columns, takeoff_from)
        fitted = fit_double_couples(table, notes)
    finally:
        report(notes)
    return fitted.assign(note=_with_marks(fitted["note"], doubt))


def _has_rays(columns: Columns) -> bool:
    """Picks have stations and phases. Any other table is meant as rays, though it may lack some."""
    has_picks = {"station", "phase"} <= columns.cells.keys()
    return "takeoff_deg" in columns or ("polarity" in columns and not has_picks)


def _of_relocation(located: "Relocation") -> pd.DataFrame:
    findings = Findings(as_file(located.arrivals, "arrivals"))
    fitted = _of_table(read_columns(findings, "mechanism_input", TableOptions()), "down")
    events = located.events.set_index("event_id").loc[fitted["event_id"]].set_axis(fitted.index)
    fitted["note"] = _with_marks(fitted["note"], "in the location, " + events["note"])
    return conform("mechanisms", fitted.assign(**events[PLACE]))


@reporting
def fit_mechanisms(
    polarities: Input,
    stations: Input = None,
    *,
    model: Input = None,
    takeoff_from: str = "down",
    options: TableOptions | None = None,
) -> pd.DataFrame:
    """A double couple for each `event_id` (schema `mechanisms`).

    It assumes first motions of P from one earthquake, each given once. Repeats, S phases, and rows
    of weight zero or without a ray are counted and left out. A solution that contradicts over a
    fifth of its polarities is marked in `note`, and has no `spread_deg`.

    Args:
        polarities: A table of `azimuth_deg`, `takeoff_deg` and `polarity` (1 is up, -1 is down,
            and a value between is a weighted one); or the result of `locate`; or picks with
            polarities, which are located first.
        stations: The stations of picks, as for `locate`.
        model: The layers in which picks are located, as for `locate`.
        takeoff_from: "down" or "up": the vertical from which a table's take-off angles are
            measured. A warning is given if its distances and depths show the other.
        options: How to read the tables.
    """
    if takeoff_from not in ("down", "up"):
        raise PotresError(f"Take-off angles are from down or up, not {takeoff_from!r}.")
    is_located = is_relocation(polarities)
    if stations is None and not is_located:
        columns = table_columns(polarities, "polarities", options)
        if columns is not None and _has_rays(columns):
            return _of_table(columns, takeoff_from)
    if stations is None and model is None and is_located:
        return _of_relocation(polarities)
    # It brings Numba, which a table of rays does not need.
    from potres.location.relocate import locate

    return _of_relocation(locate(polarities, stations, model=model, options=options))

"""Depth sections along a profile."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from potres.errors import PotresError, UnknownFormatError
from potres.formats.detect import format_of
from potres.formats.earthquakes import FALSE_MARKS, own_earthquakes
from potres.formats.frames import Catalogue, as_frame, column
from potres.formats.options import CatalogueOptions, ReadOptions
from potres.formats.read import options_for_each
from potres.geodesy import Plane, check_position
from potres.tables import values
from potres.tables.archives import File
from potres.tables.columns import TIME_FIELDS, read_columns
from potres.tables.findings import Findings
from potres.tables.inputs import as_files
from potres.tables.notes import Note, warning
from potres.tables.remarks import report, reporting
from potres.tables.schemas import fields
from potres.tables.text import head_text

# The depths at which agencies hold an event whose depth they cannot find.
_DEFAULT_DEPTHS_KM = (0, 5, 10, 15, 33, 35)
_MOST_FIXED_SHARE = 0.2


def profile_end(profile: Sequence[float]) -> complex:
    """Kilometres east and north of the start."""
    return complex(*Plane(*profile[:2]).project(profile[2], profile[3]))


def _places_of(file: File, options: ReadOptions) -> pd.DataFrame:
    """Read a table of hypocentres that lacks the times or magnitudes of a catalogue."""
    findings = Findings(file)
    columns = read_columns(findings, "catalogue_input", options)
    columns.require("latitude", "longitude", "depth_m" if "depth_m" in columns else "depth_km")
    table = pd.DataFrame({name: columns.numbers(name) for name in ("latitude", "longitude")})
    table["depth_km"] = np.fmin(
        values.parse_depths(columns.text("depth_km"), findings),
        values.parse_depths(columns.text("depth_m"), findings, km_per_unit=0.001),
    )
    with findings.optional() as lenient:
        sizes = columns.cells.get("magnitude", columns.text("mw"))
        table["magnitude"] = values.parse_numbers(sizes, "magnitude", lenient)
    for name in ("id", "event_type", "origin_of"):
        table[name] = columns.text(name).to_pandas()
    flags = columns.text("is_unconfirmed").to_pandas().str.lower()
    table["is_unconfirmed"] = flags.notna() & ~flags.isin(values.FALSE_WORDS)
    if TIME_FIELDS & columns.cells.keys():
        table["time_s"] = columns.times()["time_s"].to_pandas()
    columns.note_unused(fields("mechanisms"))
    table = columns.finish(table.assign(file=str(file), line=findings.lines))
    report(findings.notes)
    return table


def _hypocentres(catalogue: Catalogue, options: CatalogueOptions) -> pd.DataFrame:
    try:
        return as_frame(catalogue, options)
    except UnknownFormatError:
        files = as_files(catalogue, "catalogue")
        if any(format_of(head_text(file)) != "table" for file in files):
            raise
    tables = map(_places_of, files, options_for_each(options, len(files)))
    return pd.concat(tables, ignore_index=True)


def _depth_notes(depths: pd.Series, is_fixed: pd.Series) -> list[str]:
    notes: list[str] = []
    if count := int(depths.isna().sum()):
        notes.append(
            Note(f"{count} event(s) without a depth left out", "left_out", row_count=count)
        )
    counts = depths.value_counts()
    usual = counts.drop(list(_DEFAULT_DEPTHS_KM), errors="ignore").to_numpy().max(initial=1)
    is_fixed = is_fixed | depths.isin(counts.index[counts > 4 * usual])
    if (count := int(is_fixed.sum())) > _MOST_FIXED_SHARE * depths.count():
        cause = f"{count} of the {depths.count()} depths are fixed, or at a default such as 10 km"
        notes.append(warning(f"{cause}, and line up falsely. Leave them out, or relocate them."))
    return notes


def section_of(frame: pd.DataFrame, profile: Sequence[float], width_km: float) -> pd.DataFrame:
    """The section of hypocentres that have been read."""
    notes: list[str] = []
    end = profile_end(profile)
    east, north = Plane(*profile[:2]).project(column(frame, "latitude"), column(frame, "longitude"))
    turned = (east + 1j * north) * abs(end) / end
    inside = (turned.real >= 0) & (turned.real <= abs(end)) & (abs(turned.imag) <= width_km / 2)
    table = frame.assign(along_km=turned.real.round(3), across_km=turned.imag.round(3))[inside]
    table = table[own_earthquakes(table, notes, FALSE_MARKS)]
    flags = table.get("is_depth_fixed", pd.Series(False, table.index))
    notes += _depth_notes(table["depth_km"], flags.fillna(False).astype(bool))
    if not inside.any():
        cause = "no event lies along the profile"
        notes.append(warning(f"{cause}. Give each end as latitude and longitude, in that order."))
    report(notes)
    table = table.dropna(subset="depth_km")
    table.attrs["profile"] = ",".join(map(str, map(float, profile)))
    return table


def _with_own_columns(section: pd.DataFrame, given: pd.DataFrame) -> pd.DataFrame:
    """In the order of the frame that it was read from, with its labels and its other columns."""
    section = section.sort_values("line")
    own = given.iloc[section["line"].to_numpy(int) - 1]
    others = {name: own[name].array for name in own.columns.difference(section.columns, sort=False)}
    table = section.set_axis(own.index)
    for name, cells in others.items():
        table[name] = cells
    return table


@reporting
def depth_section(
    catalogue: Catalogue,
    profile: Sequence[float],
    width_km: float = 20,
    *,
    options: CatalogueOptions = None,
) -> pd.DataFrame:
    """The events with a depth within half the width, with `along_km` and `across_km` (to the left).

    It assumes that the depths were measured, and warns if over a fifth are fixed or default ones.

    Args:
        catalogue: Any catalogue, or a table with positions and depths alone. The rows of a
            DataFrame keep their labels and their further columns.
        profile: The latitude and longitude of its start, and of its end.
        width_km: The width of the strip, half on each side.
        options: How to read the catalogue.
    """
    if len(profile) != 4 or tuple(profile[:2]) == tuple(profile[2:]) or not width_km > 0:
        raise PotresError("A profile is LAT,LON,LAT,LON of two different places, and has a width.")
    check_position(profile[::2], profile[1::2])
    table = section_of(_hypocentres(catalogue, options), profile, width_km)
    return _with_own_columns(table, catalogue) if isinstance(catalogue, pd.DataFrame) else table

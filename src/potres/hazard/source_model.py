"""A source model, with the settings that belong to it."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from scipy.spatial import cKDTree

from potres.calendars import Flags
from potres.geodesy import Numbers, chord, unit_vectors
from potres.hazard.equations.regions import GroundMotion
from potres.hazard.sources import Source
from potres.hazard.zones import Zone
from potres.tables.notes import Note, from_cell, is_warning

_MOST_REMARKS, _GOVERNING_KM = 6, 100


@dataclass(frozen=True)
class Doubt:
    """A remark, and the sites, periods and return periods that it concerns."""

    note: Note
    rows: Flags | bool = True
    # Its words in a row's note, where those differ.
    in_row: str | None = None


@dataclass(frozen=True)
class Published:
    """What a named model settles for itself. Its sources need no checks."""

    truncation: float
    # For the name of a tectonic region.
    reach_km: Callable[[str], float]
    # For a table of sites: their attenuation_region and xvf_km, and the remarks on them.
    settings_at: Callable[[pd.DataFrame], pd.DataFrame]
    doubts_at: Callable[[pd.DataFrame], list[Doubt]]


@dataclass(repr=False)
class SourceModel:
    """The sources of a hazard calculation, as `hazard_model` gives them.

    Args:
        zones: Its polygons, faults and grids.
        nodes: The tables of gridded rates, whose cells are also among the zones.
        notes: The remarks on the model.
        file_notes: The remarks on how its files are written.
        name: What the column `sources` of a result calls it.
        weights: Those of its branches.
        motion: The equations that come with it, if any.
        published: The settings of a named model.
    """

    zones: list[Zone] = field(default_factory=list)
    nodes: list[pd.DataFrame] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    file_notes: list[str] = field(default_factory=list)
    name: str = ""
    weights: Numbers = field(default_factory=lambda: np.ones(1))
    motion: GroundMotion | None = None
    published: Published | None = None

    def __repr__(self) -> str:
        return (
            f"<SourceModel {self.name}: {len(self.zones):,} zones, {len(self.weights)} branch(es)>"
        )

    @property
    def sources(self) -> list[Source]:
        return [source for zone in self.zones for source in zone.sources]

    def from_magnitude(self, low: float) -> "SourceModel":
        """The model without the earthquakes below a magnitude."""

        def cut(source: Source) -> Source:
            kept, own = source.magnitudes >= low, source.branch_rates
            return replace(
                source,
                magnitudes=source.magnitudes[kept],
                rates=source.rates[kept],
                branch_rates=None if own is None else own[:, kept],
            )

        zones = [replace(zone, sources=list(map(cut, zone.sources))) for zone in self.zones]
        return replace(self, zones=zones)


def notes_near(grids: list[pd.DataFrame], sites: Numbers) -> list[Note]:
    """The remarks of the grids' nodes within 100 km of the sites, which are unit vectors."""
    remarks: list[str] = []
    for table in (table.dropna(subset="note") for table in grids):
        away = cKDTree(sites).query(unit_vectors(table["latitude"], table["longitude"]))[0]
        near = table.loc[away <= chord(_GOVERNING_KM), "note"].unique()
        remarks += [remark for note in near for remark in note.split("; ")]
    notes = [from_cell(each, "the rates: ") for each in dict.fromkeys(remarks)]
    return sorted(notes, key=is_warning, reverse=True)[:_MOST_REMARKS]

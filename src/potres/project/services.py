"""The rows of data/services.csv: what each service is asked, and how its replies are read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC
from pathlib import Path
from typing import Any

import pandas as pd

from potres.downloads.pins import BOX_KEYS, selection
from potres.errors import InputError
from potres.formats.options import SnapshotOptions
from potres.formats.snapshots import Snapshot
from potres.formats.vocabulary import strength_family
from potres.project.layout import Edition
from potres.tables.contracted import read_table

# A revision may move an event across the edge of a period, which does not withdraw it.
_EDGE_S = 300
_EDGES = ("south_deg", "north_deg", "west_deg", "east_deg")
_TYPES = "is not a known type, such as Mw, ML, MS, mb or Md"


@dataclass(frozen=True)
class Service:
    """One row (schema `services`). `box` is south, north, west and east."""

    source: str
    url: str
    publisher: str
    line: int | None = None
    format: str = "xml"
    start_year: int | None = None
    box: tuple[float, ...] | None = None
    min_magnitude: float | None = None
    licence: str | None = None
    evidence: str | None = None
    magnitude_type: str | None = None
    magnitude_labels: Mapping[str, str] = field(default_factory=dict)

    @property
    def query(self) -> dict[str, Any]:
        return selection(self.box, self.min_magnitude) | {"format": self.format}

    def read_options(self, pin: dict[str, Any]) -> SnapshotOptions:
        """By the query in the pin, since the service's row may have changed after it."""
        query = pin["query"]
        start, end = (pin[name].replace(tzinfo=UTC).timestamp() for name in ("start", "end"))
        snapshot = Snapshot(
            pin["retrieved"].timestamp(),
            start + _EDGE_S,
            end - _EDGE_S,
            [query.get(key, edge) for key, edge in zip(BOX_KEYS, Snapshot.box, strict=True)],
            query.get("minmagnitude", Snapshot.min_magnitude),
        )
        return SnapshotOptions(
            source=self.source,
            magnitude_type=self.magnitude_type,
            magnitude_labels=self.magnitude_labels,
            snapshot=snapshot,
        )


def _labels(text: str, path: Path, line: int) -> dict[str, str]:
    labels: dict[str, str] = {}
    for item in filter(None, map(str.strip, text.split(";"))):
        label, _, kind = map(str.strip, item.partition("="))
        if not (label and kind) or "=" in kind:
            raise InputError(path, f"magnitude_labels {item!r} is not like Mj=ML; M=Mw.", line)
        if strength_family(kind) is None:
            raise InputError(path, f"in magnitude_labels, {kind!r} {_TYPES}.", line)
        if labels.setdefault(label, kind) != kind:
            raise InputError(path, f"magnitude_labels gives {label!r} two types.", line)
    return labels


def _service(row: dict[str, Any], path: Path, line: int) -> Service:
    """`row` has the cells that are filled."""
    labels = _labels(row.pop("magnitude_labels", ""), path, line)
    if (kind := row.get("magnitude_type")) and strength_family(labels.get(kind, kind)) is None:
        raise InputError(path, f"magnitude_type {kind!r} {_TYPES}.", line)
    has_box = bool(row.keys() & _EDGES)
    box = tuple(row.pop(name, edge) for name, edge in zip(_EDGES, Snapshot.box, strict=True))
    if box[0] >= box[1]:
        raise InputError(path, "south_deg must be less than north_deg.", line)
    return Service(**row, line=line, box=box if has_box else None, magnitude_labels=labels)


def services(edition: Edition) -> dict[str, Service]:
    """The services of this edition. A project of release 0.1.0 has none until it is built."""
    path = edition.data / "services.csv"
    if not path.exists():
        return {}
    table = read_table(path, "services")
    table = table[table["edition"] == edition.name].drop(columns="edition")
    return {
        row["source"]: _service({k: v for k, v in row.items() if pd.notna(v)}, path, line)
        for line, row in zip(table.index.tolist(), table.to_dict("records"), strict=True)
    }

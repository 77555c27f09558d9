"""What a user can say about a catalogue that the file itself does not show."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from potres.tables.options import TableOptions

if TYPE_CHECKING:
    from potres.formats.snapshots import Snapshot


@dataclass(frozen=True, kw_only=True)
class ReadOptions(TableOptions):
    """Options for reading catalogue files, beside those of any table (`TableOptions`).

    Args:
        source: The source's name, for rows that do not give one.
        magnitude_type: The type of magnitudes that have none.
        magnitude_labels: A type as the file writes it -> the type that it is, as in {"Mj": "ML"}.
        event_type: The type of events that have none, such as "induced".
        keep_induced: Treat events that are marked as induced like natural earthquakes.
    """

    source: str | None = None
    magnitude_type: str | None = None
    magnitude_labels: Mapping[str, str] = field(default_factory=dict)
    event_type: str | None = None
    keep_induced: bool = False

    def type_advice(self, label: str | None = None) -> str:
        """Where the user can say what a magnitude label, or a magnitude without one, is."""
        return f"--magnitude-type {label}=TYPE" if label else "--magnitude-type"


# One set for all files, or one for each.
CatalogueOptions = ReadOptions | Sequence[ReadOptions] | None


@dataclass(frozen=True, kw_only=True)
class UnplacedOptions(ReadOptions):
    """For a method that can do without positions."""


@dataclass(frozen=True, kw_only=True)
class SourceOptions(ReadOptions):
    """For a file in data/sources, which a build reads without a command's options."""

    def type_advice(self, label: str | None = None) -> str:
        setting = f"magnitude_labels: {{{label}: TYPE}}" if label else "magnitude_type"
        return f"{setting} in a source.yaml beside it"


@dataclass(frozen=True, kw_only=True)
class SnapshotOptions(ReadOptions):
    """For a file that `potres update` pinned."""

    snapshot: "Snapshot"

    def type_advice(self, label: str | None = None) -> str:
        column = f"{label}=TYPE in the column magnitude_labels" if label else None
        return f"{column or 'the column magnitude_type'} of data/services.csv"

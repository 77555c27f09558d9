"""What a user can say about a catalogue that the file itself does not show."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from potres.tables.options import TableOptions

if TYPE_CHECKING:
    from potres.formats.snapshots import Snapshot


@dataclass(frozen=True, kw_only=True)
class ReadOptions(TableOptions):
    """Options for reading catalogue files, beside those of any table (`TableOptions`).

    source: the source's name, for rows that do not give one.
    magnitude_type: the type of magnitudes that have none.
    magnitude_labels: a type as the file writes it -> the type that it is, such as {"Mj": "ML"}.
    event_type: the type of events that have none, such as "induced".
    """

    source: str | None = None
    magnitude_type: str | None = None
    magnitude_labels: Mapping[str, str] = field(default_factory=dict)
    event_type: str | None = None


@dataclass(frozen=True, kw_only=True)
class SnapshotOptions(ReadOptions):
    """For a file that `potres update` pinned."""

    snapshot: "Snapshot"

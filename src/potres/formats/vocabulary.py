"""The words that catalogues use for magnitude types and event types, from data/rules."""

import csv
import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from potres.resources import RULES

INTENSITY_TYPES = ("I0", "Imax")
MOMENT_TYPE = "M0"
# Moments are kept in N m.
DYNE_CM_EXPONENT = -7
# The type of a magnitude whose source names none. No shipped rule converts it.
UNSPECIFIED_TYPE = "M"
# The type that an induced event is given when the user asks to keep it.
KEPT_INDUCED = "kept induced event"
_INDUCED = (
    *("induced or triggered event", "rock burst", "reservoir loading"),
    *("fluid injection", "fluid extraction"),
)
_STRENGTH_TYPES, _EVENT_TYPES = RULES / "strength_types.csv", RULES / "event_types.csv"


@cache
def _rows(table: Path) -> list[dict[str, str]]:
    with table.open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


class Family(NamedTuple):
    name: str
    is_moment_tensor: bool
    evidence: str | None


@cache
def strength_family(label: str) -> Family | None:
    """The family of a label and what else the label tells, or None if it is unknown."""
    rows = _rows(_STRENGTH_TYPES)
    exact = (row for row in rows if row["label"] == label)
    loose = (r for r in rows if r["label"].lower() == label.lower() and not r["match_case"])
    row = next(exact, None) or next(loose, None)
    if row is None:
        return None
    return Family(row["strength_type"], bool(row["is_moment_tensor"]), row["evidence"] or None)


@cache
def _event_type(label: str) -> dict[str, str]:
    words = re.sub(r"[\s_-]+", " ", label.lower())
    return next((row for row in _rows(_EVENT_TYPES) if row["label"] == words), {})


def event_class(label: str) -> str | None:
    return _event_type(label).get("event_class")


def quakeml_type(label: str | None) -> str:
    """An event of unknown type is kept as an earthquake, and so is written as one."""
    return _event_type(label or "").get("quakeml_type", "earthquake")


def is_induced(label: str | None) -> bool:
    """Whether this is an earthquake that people caused. A blast or a collapse is no earthquake."""
    return quakeml_type(label) in _INDUCED

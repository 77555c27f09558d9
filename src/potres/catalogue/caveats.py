"""The marks on a row of the catalogue, in words."""

from collections.abc import Mapping
from typing import Any

_TOWN = "The location is not an epicentre, but taken from a town: {place}."
_CAVEATS = {
    "partial": "The error leaves out steps that have none printed.",
    "measured": "The source gives no full error; this one was measured from overlaps with others.",
    "assumed": "The source gives no error; this one is the rulebook's default.",
    "disagreement": "The error is half the disagreement between the event's entries.",
    "macroseismic Mw": "The Mw comes from intensities.",
    "mixed Mw": "The Mw comes, or may come, in part from intensities.",
    "town": _TOWN,
    "offset_from_town": _TOWN,
    "macroseismic": "The epicentre is macroseismic.",
    "is_extrapolated": "A relation was used outside the range that it was fitted to.",
    "uses_fallback": "No relation was fitted to this source, so a fallback converts its strength.",
    "is_offshore_intensity": "The event is offshore, so its intensity may make the Mw too low.",
    "is_induced": "The earthquake is induced, or lies in an area of induced earthquakes.",
}
_FLAGS = ("is_extrapolated", "uses_fallback", "is_offshore_intensity", "is_induced")
_BORROWED = {
    "location_entry_id": "epicentre",
    "time_entry_id": "time",
    "depth_entry_id": "depth",
    "intensity_entry_id": "intensity",
    "place_entry_id": "place name",
    "plane_entry_id": "nodal plane",
}


def caveats(event: Mapping[str, Any]) -> list[str]:
    """What a user of the event's row should know. An earlier release's row lacks some columns."""
    lines = []
    if event["mw_entry_id"] != event["event_id"]:
        evidence = event.get("mw_evidence") or "moment tensor"
        better = "instrumental magnitude" if evidence == "instrumental" else evidence
        lines.append(f"The {better} of {event['mw_entry_id']} supersedes the entry's own strength.")
    lines += filter(None, [event.get("mw_note")])
    marks = (event["mw_sigma_basis"], f"{event.get('mw_evidence')} Mw", event["location_basis"])
    flags = [name for name in _FLAGS if event.get(name)]
    lines += [_CAVEATS[mark].format(**event) for mark in (*marks, *flags) if mark in _CAVEATS]
    lines += [
        f"From {event[column]}: the {what}."
        for column, what in _BORROWED.items()
        if event.get(column)
    ]
    return [*lines, *([f"Doubted. {event['doubt']}"] if event.get("doubt") else [])]

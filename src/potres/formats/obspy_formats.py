"""Nordic and GSE2.0 bulletins, and the picks of QuakeML, through ObsPy."""

import re
import tempfile
import warnings
from pathlib import Path
from typing import Any

from potres.errors import InputError
from potres.formats.options import ReadOptions
from potres.formats.raw import RawEntries, Records
from potres.tables.findings import Findings
from potres.tables.text import read_text

# Bulletins that end each event with a point also set these fields one column to the right.
_POINT_DIALECT = {
    "line_1": {"author": slice(103, 113), "id": slice(113, 123)},
    "line_2": {
        "az": slice(40, 46),
        "antype": slice(105, 106),
        "loctype": slice(107, 108),
        "evtype": slice(109, 111),
    },
    "arrival": {"amp": slice(94, 104)},
}
# The line that starts each event. In Nordic it is the first after a blank one.
_EVENT_STARTS = {
    "quakeml": r"()<(?:\w+:)?event[\s>/]",
    "gse2": r"(?m)^()EVENT",
    "nordic": r"(?:\A|\n *\n)(?: *\n)*() \d{4} ",
}


def _regular_point_dialect(text: str) -> str:
    # Without a first magnitude, the rest of an origin line stands one column too far left.
    text = re.sub(r"(?m)^(\d{4}/.{66} {6}.{4})(?=[A-Za-z])", r"\1 ", text)
    # ObsPy wants a point after the last event too.
    return re.sub(r"(?m)\s*(^\.\s*)?^STOP", "\n\n.\n\nSTOP", text)


def read_obspy_events(name: str, findings: Findings, encoding: str | None) -> list[tuple[int, Any]]:
    """ObsPy's events, each with its first line."""
    from obspy import read_events

    text = read_text(findings.path, findings, encoding)
    options: dict[str, Any] = {"encoding": "utf-8"} if name == "nordic" else {}
    text = re.sub(r"\A\s*<\?xml.*?\?>", "", text)  # It may name another encoding.
    if name == "gse2" and re.search(r"(?m)^\. *$", text):
        options = {"fields": _POINT_DIALECT, "event_point_separator": True}
        text = _regular_point_dialect(text)
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        # A plain copy, so that ObsPy meets no byte-order mark and takes no name for an address.
        copy = Path(folder, "bulletin")
        copy.write_text(text, encoding="utf-8")
        try:
            events = read_events(str(copy), format=name.upper(), **options)
        except Exception as error:
            raise InputError(
                findings.path, f"ObsPy cannot read this {name} file: {error}"
            ) from error
    lines, line, position = [], 1, 0
    for start in re.finditer(_EVENT_STARTS[name], text):
        line, position = line + text.count("\n", position, start.start(1)), start.start(1)
        lines.append(line)
    if len(lines) != len(events):
        raise InputError(findings.path, f"ObsPy reads {len(events)} of the {len(lines)} events.")
    return list(zip(lines, events, strict=True))


def event_id(name: str, event: Any) -> str | None:
    """GSE2's own id. ObsPy gives Nordic events random ones, which are of no use."""
    return str(event.resource_id).rpartition("/")[2] if name == "gse2" else None


def _text(value: Any) -> str | None:
    return None if value is None else str(value)


def read_with_obspy(name: str, findings: Findings, options: ReadOptions) -> RawEntries:
    records = Records()
    for line, event in read_obspy_events(name, findings, options.encoding):
        origin = event.preferred_origin() or next(iter(event.origins), None)
        if origin is None:
            findings.reject_line(line, "the event has no origin")
            continue
        values = {
            "id": event_id(name, event),
            "time": origin.time,
            "latitude": origin.latitude,
            "longitude": origin.longitude,
            "depth_m": origin.depth,
            # ObsPy turns GSE2's "unknown" into "other event".
            "event_type": None if event.event_type == "other event" else event.event_type,
            "agency": origin.creation_info
            and (origin.creation_info.agency_id or origin.creation_info.author),
            # In Nordic the only description is a letter for the distance.
            "place": next(
                (each.text for each in event.event_descriptions if len(each.text) > 1), None
            ),
        }
        row = records.add(line, {key: _text(value) or None for key, value in values.items()})
        for each in sorted(
            event.magnitudes, key=lambda m: m.resource_id != event.preferred_magnitude_id
        ):
            sigma = each.mag_errors and each.mag_errors.uncertainty
            records.add_strength(row, _text(each.mag), each.magnitude_type, _text(sigma or None))
    return records.raw(name)

"""ISF and IMS1.0 bulletins. Every agency's origin is an entry, tied to the event's prime origin."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any

from potres.formats.options import ReadOptions
from potres.formats.raw import RawEntries, Records
from potres.tables.findings import Findings
from potres.tables.fixed_width import cut
from potres.tables.text import read_text

_ORIGIN = {
    "date": (0, 10),
    "time": (11, 22),
    "latitude": (36, 44),
    "longitude": (45, 54),
    "semi_major_90_km": (55, 60),
    "depth_km": (71, 76),
    "event_type": (115, 117),
}
_MAGNITUDE = {"value": (6, 10), "sigma": (11, 14)}
_ARRIVAL = {
    "station": (0, 5),
    "distance": (6, 12),
    "azimuth": (13, 18),
    "phase": (19, 27),
    "time": (28, 40),
    "polarity": (100, 101),
}
_HEADINGS = {
    "origins": r" +Date +Time ",
    "magnitudes": r"Magnitude +Err",
    "arrivals": r"Sta +Dist ",
    "other": r"(Sta|Net|Year|Effects) ",
}


@dataclass
class _Origin:
    line: int
    fields: dict[str, str]
    origin_id: str
    is_prime: bool = False
    is_centroid: bool = False


@dataclass
class _Event:
    line: int
    id: str
    place: str
    origins: list[_Origin] = field(default_factory=list)
    magnitudes: list[dict[str, str]] = field(default_factory=list)
    arrivals: list[tuple[int, str]] = field(default_factory=list)


def _author_and_id(text: str) -> tuple[str, str]:
    return text[:9].strip(), "".join(text[9:].split()[:1])


def _read_line(event: _Event, block: str, line: int, content: str) -> None:
    if content.lstrip().startswith("("):
        if block == "origins" and event.origins:
            event.origins[-1].is_prime |= "#PRIME" in content
            event.origins[-1].is_centroid |= "#CENTROID" in content
    elif block == "origins":
        agency, origin_id = _author_and_id(content[118:])
        fields = cut(content, _ORIGIN) | {"agency": agency}
        if fields["depth_km"]:
            fields["is_depth_fixed"] = str(content[76:77] == "f")
        event.origins.append(_Origin(line, fields, origin_id))
    # A line without a time holds only an amplitude, and is no pick.
    elif block == "arrivals" and content[28:40].strip():
        event.arrivals.append((line, content))
    # A magnitude marked < or > is a bound, not a value.
    elif block == "magnitudes" and content[5:6] not in "<>":
        agency, origin_id = _author_and_id(content[20:])
        names = {"label": content[:5].strip(), "agency": agency, "origin_id": origin_id}
        event.magnitudes.append(cut(content, _MAGNITUDE) | names)


def _events(text: str, findings: Findings) -> Iterator[_Event]:
    event, block = None, "other"
    for line, content in enumerate(text.split("\n"), 1):
        if start := re.match(r"(?i)event +(\S+) *(.*)", content):
            if event:
                yield event
            event, block = _Event(line, start[1], start[2]), "other"
        elif re.match(r"(?i)DATA_TYPE ", content) and event:
            yield event
            event = None
        elif heading := next((k for k, sign in _HEADINGS.items() if re.match(sign, content)), None):
            block = heading
        elif content.strip() in ("STOP", "</pre>"):
            block = "other"
        elif event and content.strip():
            try:
                _read_line(event, block, line, content)
            except ValueError as error:
                findings.reject_line(line, str(error))
    if event:
        yield event


def _prime(event: _Event) -> _Origin:
    """Without a mark, the last origin is the prime one."""
    return next((origin for origin in event.origins if origin.is_prime), event.origins[-1])


def _add_event(records: Records, event: _Event) -> None:
    prime = _prime(event)
    rows = {}
    for position, origin in enumerate(event.origins, 1):
        further = {"id": f"{event.id}/{origin.origin_id or position}", "origin_of": event.id}
        names = {"id": event.id} if origin is prime else further
        row = records.add(origin.line, {**origin.fields, **names, "place": event.place})
        rows[origin.origin_id] = row, origin
    for magnitude in event.magnitudes:
        row, origin = rows.get(magnitude["origin_id"], rows[prime.origin_id])
        # The Mw of a centroid comes from a moment tensor, which its label should say.
        is_tensor = origin.is_centroid and magnitude["label"].lower() == "mw"
        label = "Mwc" if is_tensor else magnitude["label"]
        records.add_strength(
            row, magnitude["value"], label, magnitude["sigma"], magnitude["agency"]
        )


def read_isf(findings: Findings, options: ReadOptions) -> RawEntries:
    text = read_text(findings.path, findings, options.encoding)
    records = Records()
    for event in _events(text, findings):
        if event.origins:
            _add_event(records, event)
        else:
            findings.reject_line(event.line, f"event {event.id} has no origin")
    return records.raw("ISF", "ISC" if "ISC Bulletin" in text[:2000] else None, is_bulletin=True)


def _arrival(content: str, origin: dict[str, str], start: datetime) -> dict[str, Any]:
    cells = cut(content, _ARRIVAL)
    hours, minutes, seconds = map(float, cells["time"].split(":"))
    time = start.replace(hour=0, minute=0) + timedelta(
        hours=hours, minutes=minutes, seconds=seconds
    )
    # An onset has no date, and may fall after midnight.
    time += timedelta(days=round((start - time) / timedelta(days=1)))
    latitude, longitude, distance, azimuth = (
        float(text) if text else None
        for text in (origin["latitude"], origin["longitude"], cells["distance"], cells["azimuth"])
    )
    return cells | {"time_s": time.timestamp(), "ray": ((latitude, longitude), distance, azimuth)}


def isf_arrivals(findings: Findings) -> list[dict[str, Any]]:
    """Each onset. Its `ray` is the prime epicentre, and the distance and azimuth in degrees."""
    rows = []
    for event in _events(read_text(findings.path, findings, None), findings):
        size = event.magnitudes[0] if event.magnitudes else {}
        common = {
            "event_id": event.id,
            "magnitude": size.get("value"),
            "magnitude_type": size.get("label"),
        }
        for line, content in event.arrivals:
            try:
                origin = _prime(event).fields
                start = datetime.strptime(
                    f"{origin['date']} {origin['time'][:5]}Z", "%Y/%m/%d %H:%M%z"
                )
                rows.append(_arrival(content, origin, start) | common)
            except (ValueError, IndexError):
                findings.reject_line(line, "the onset is not in ISF's columns, or has no origin")
    findings.raise_first()
    return rows

"""Through ObsPy: Nordic, GSE2.0, the picks of QuakeML, and any other event format that it reads."""

import re
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from potres.errors import InputError
from potres.formats.agencies import is_agency
from potres.formats.options import ReadOptions
from potres.formats.raw import RawEntries, Records
from potres.tables.findings import Findings
from potres.tables.text import read_text

# Some GSE2 bulletins end each event with a line ".". They have these fields one column further to
# the right.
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
_OURS = {"QUAKEML", "NDK", "ZMAP", "GSE2", "NORDIC", "IMS10BULLETIN", "CSV", "CSZ", "EVENTTXT"}
# The line that starts each event. In Nordic it is the first after a blank one.
_EVENT_STARTS = {
    "quakeml": r"()<(?:\w+:)?event[\s>/]",
    "gse2": r"(?m)^()EVENT",
    "nordic": r"(?:\A|\n *\n)(?: *\n)*() \d{4} ",
}


def _regular_point_dialect(text: str) -> str:
    # Without a first magnitude, the rest of an origin line stands one column too far left.
    text = re.sub(r"(?m)^(\d{4}/.{66} {6}.{4})(?=[A-Za-z])", r"\1 ", text)
    # ObsPy needs the line "." after the last event too.
    return re.sub(r"(?m)\s*(^\.\s*)?^STOP", "\n\n.\n\nSTOP", text)


def _regular_nordic(text: str) -> str:
    """Put a blank line after each event of a compact Nordic file, as a full file has."""
    lines = text.strip("\n").split("\n")
    is_compact = all(line[79:80] == "1" for line in lines)
    return "".join(f"{line}\n\n" for line in lines) if is_compact and len(lines) > 1 else text


def _regular_seiscomp(text: str) -> str:
    """Add a missing reference to the preferred origin, since ObsPy reads only those referred to."""
    referred = set(re.findall(r"<originReference>(.*?)<", text))
    return re.sub(
        r"<preferredOriginID>(.*?)</preferredOriginID>",
        lambda m: m[0] if m[1] in referred else f"{m[0]}<originReference>{m[1]}</originReference>",
        text,
    )


def obspy_format(findings: Findings, encoding: str | None) -> str | None:
    """The name of an event format that ObsPy finds in the file, and that we do not read."""
    from importlib.metadata import entry_points

    try:
        text = read_text(findings.path, Findings(findings.path), encoding)
    except InputError:
        return None
    if "<!DOCTYPE" in text or "<!ENTITY" in text:
        return None
    with _plain_copy(text) as copy:
        for name in sorted({e.name for e in entry_points(group="obspy.plugin.event")} - _OURS):
            # Each test fails in its own way on a foreign file.
            with suppress(Exception):
                [test] = entry_points(group=f"obspy.plugin.event.{name}", name="isFormat")
                if test.load()(copy):
                    return name.lower()
    return None


@contextmanager
def _plain_copy(text: str) -> Iterator[str]:
    """A temporary copy for ObsPy, without a byte-order mark or a name that looks like a URL."""
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        Path(folder, "bulletin").write_text(text, encoding="utf-8")
        yield str(Path(folder, "bulletin"))


def read_obspy_events(name: str, findings: Findings, encoding: str | None) -> list[tuple[int, Any]]:
    """ObsPy's events, each with its first line."""
    from obspy import read_events

    text = read_text(findings.path, findings, encoding)
    options: dict[str, Any] = {"encoding": "utf-8"} if name == "nordic" else {}
    text = re.sub(r"\A\s*<\?xml.*?\?>", "", text)  # It may name another encoding.
    if name == "gse2" and re.search(r"(?m)^\. *$", text):
        options = {"fields": _POINT_DIALECT, "event_point_separator": True}
        text = _regular_point_dialect(text)
    if name in ("scml", "sc3ml"):
        text = _regular_seiscomp(text)
    regular = _regular_nordic(text) if name == "nordic" else text
    with _plain_copy(regular) as copy:
        try:
            events = read_events(copy, format=name.upper(), **options)
        except Exception as error:
            raise InputError(
                findings.path, f"ObsPy cannot read this {name} file: {error}"
            ) from error
    if name not in _EVENT_STARTS or regular != text:
        return list(enumerate(events, 1))
    lines, line, position = [], 1, 0
    for start in re.finditer(_EVENT_STARTS[name], text):
        line, position = line + text.count("\n", position, start.start(1)), start.start(1)
        lines.append(line)
    if len(lines) != len(events):
        raise InputError(findings.path, f"ObsPy reads {len(events)} of the {len(lines)} events.")
    return list(zip(lines, events, strict=True))


def event_id(name: str, event: Any) -> str | None:
    """The file's own id. Elsewhere ObsPy gives events random ones, which are of no use."""
    own = name in ("gse2", "scml", "sc3ml", "hypoddpha")
    return str(event.resource_id).rpartition("/")[2] if own else None


def is_sound(item: Any) -> bool:
    return item is not None and item.evaluation_status != "rejected"


def sound_first(preferred: Any, items: list[Any]) -> Any:
    return next(filter(is_sound, (preferred, *items)), None)


def _text(value: Any) -> str | None:
    return None if value is None else str(value)


def _agency(name: str, info: Any) -> str | None:
    """GSE2's author is an agency's code. SeisComP's is a login, and others may be either."""
    if not info or info.agency_id or name in ("scml", "sc3ml"):
        return info.agency_id if info else None
    return info.author if info.author and is_agency(info.author) else None


def read_with_obspy(name: str, findings: Findings, options: ReadOptions) -> RawEntries:
    records = Records()
    for line, event in read_obspy_events(name, findings, options.encoding):
        sound = sound_first(event.preferred_origin(), event.origins)
        origin = sound or next(iter(event.origins), None)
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
            "event_type": "rejected"
            if not sound
            else None
            if (name, event.event_type) == ("gse2", "other event")
            else event.event_type,
            "preferred_magnitude": event.preferred_magnitude_id,
            "agency": _agency(name, origin.creation_info),
            # In Nordic the only description is a letter for the distance.
            "place": next(
                (each.text for each in event.event_descriptions if len(each.text) > 1), None
            ),
        }
        row = records.add(line, {key: _text(value) or None for key, value in values.items()})
        for each in sorted(
            filter(is_sound, event.magnitudes),
            key=lambda m: m.resource_id != event.preferred_magnitude_id,
        ):
            sigma = each.mag_errors and each.mag_errors.uncertainty
            agency = each.creation_info and each.creation_info.agency_id
            records.add_strength(
                row, _text(each.mag), each.magnitude_type, _text(sigma or None), agency or None
            )
    return records.raw(name, is_bulletin=True)

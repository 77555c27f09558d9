"""QuakeML, streamed. An event gives one entry: its preferred origin, with all its magnitudes."""

import json
import math
import re
from collections import Counter
from contextlib import suppress
from functools import cache

from potres.errors import UnknownFormatError
from potres.formats.details import PLANE, sigmas_in_ellipse
from potres.formats.raw import RawEntries, Records
from potres.formats.strengths import listed_strengths
from potres.geodesy import KM_PER_DEGREE
from potres.tables.archives import HeldFile
from potres.tables.findings import Findings
from potres.tables.safe_xml import Element, stream_elements
from potres.tables.text import head_text

# Starts a comment that holds, as JSON, what QuakeML has no field for.
COMMENT_PREFIX = "potres "
COMMENT_FIELDS = (
    "source",
    "id",
    "time",
    "calendar",
    "event_type",
    "other_strengths",
    "origin_of",
    "location_basis",
    "doubt",
    "is_unconfirmed",
)
_WORDS = {
    "evaluationMode": {"manual", "automatic"},
    "evaluationStatus": {"preliminary", "confirmed", "reviewed", "final", "rejected", "reported"},
    "typeCertainty": {"known", "suspected"},
    "depthType": {
        "from location",
        "from moment tensor inversion",
        "from modeling of broad-band P waveforms",
        "constrained by depth phases",
        "constrained by direct phases",
        "constrained by depth and direct phases",
        "operator assigned",
        "other",
    },
}
_CHOICES = {
    "origin": "preferredOriginID",
    "magnitude": "preferredMagnitudeID",
    "focalMechanism": "preferredFocalMechanismID",
}
# ObsPy gives an event without an id a random one, which differs from run to run.
_RANDOM_ID = re.compile(r"smi:local/[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
_WRAPPED_ID = re.compile(r"smi:local/(?:ndk/(\w+)/event|event/(\d+))")
Children = dict[str, Element]


@cache
def _local(tag: str) -> str:
    """The name of a QuakeML element; other namespaces keep theirs, so as not to clash."""
    namespace, _, name = tag.rpartition("}")
    return name if not namespace or "quakeml.org" in namespace else tag


def _children(element: Element) -> Children:
    return {_local(child.tag): child for child in element}


def _inner(parent: Element | None, name: str) -> str | None:
    if parent is not None:
        for child in parent:
            if _local(child.tag) == name:
                return child.text
    return None


def _preferred_first(elements: list[Element], preferred: Element | None) -> list[Element]:
    if len(elements) < 2 or preferred is None:
        return elements
    return sorted(elements, key=lambda each: each.get("publicID") != (preferred.text or "").strip())


def _is_rejected(element: Element) -> bool:
    return (element.findtext("{*}evaluationStatus") or "").strip().lower() == "rejected"


def _comment_fields(comments: list[Element]) -> dict[str, str]:
    for text in (_inner(comment, "text") or "" for comment in comments):
        if text.startswith(COMMENT_PREFIX):
            with suppress(ValueError, AttributeError, RecursionError):
                content = json.loads(text.removeprefix(COMMENT_PREFIX))
                return {key: str(value) for key, value in content.items() if key in COMMENT_FIELDS}
    return {}


def _location_sigma_km(origin: Children) -> str | None:
    """From the error ellipse or circle, in metres, or else from the errors in degrees."""
    error = _children(origin["originUncertainty"]) if "originUncertainty" in origin else {}
    with suppress(TypeError, ValueError):
        for name in ("maxHorizontalUncertainty", "horizontalUncertainty"):
            if name in error:
                level = float(error["confidenceLevel"].text) if "confidenceLevel" in error else 0
                sigmas = sigmas_in_ellipse(level / 100) if level else 1
                return str(float(error[name].text) / 1000 / sigmas)
        north, east = (_inner(origin.get(n), "uncertainty") for n in ("latitude", "longitude"))
        if north and east:
            latitude = math.radians(float(_inner(origin["latitude"], "value") or ""))
            return str(KM_PER_DEGREE * max(float(north), float(east) * math.cos(latitude)))
    return None


def _details(origin: Children, mechanisms: list[Element]) -> dict[str, str | None]:
    details = {"location_sigma_km": _location_sigma_km(origin)}
    if "depthType" in origin:
        kind = (origin["depthType"].text or "").strip()
        if kind in _WORDS["depthType"] - {"other"}:
            details["is_depth_fixed"] = str(kind == "operator assigned")
    for planes in (found for each in mechanisms for found in each.findall("{*}nodalPlanes")):
        plane = "{*}nodalPlane" + ("2" if planes.get("preferredPlane") == "2" else "1")
        return details | {
            name: planes.findtext(f"{plane}/{{*}}{name}/{{*}}value") for name in PLANE
        }
    return details


def _id_in_file(public_id: str | None) -> str | None:
    """The id that an event had in the file from which ObsPy read it."""
    if wrapped := _WRAPPED_ID.fullmatch(public_id or ""):
        return wrapped[1] or wrapped[2]
    return None if _RANDOM_ID.fullmatch(public_id or "") else public_id


def _as_in_ndk(offered: dict[str, list[Element]]) -> None:
    """Undo what ObsPy does to an NDK event, so that it gives the same as our own NDK reader.

    ObsPy prefers the centroid, adds an Mw by its own constant, and keeps the magnitude 0.0 that
    stands for "unknown".
    """
    offered["origin"].sort(key=lambda each: each.findtext("{*}type") == "centroid")
    offered["magnitude"] = [
        each
        for each in offered["magnitude"]
        if each.findtext("{*}type") != "Mwc" and each.findtext("{*}mag/{*}value") != "0.0"
    ]


def _add_event(records: Records, element: Element, odd_words: Counter[str], is_held: bool) -> None:
    many: dict[str, list[Element]] = {
        name: [] for name in ("origin", "magnitude", "focalMechanism", "description", "comment")
    }
    event: Children = {}
    for child in element:
        name = _local(child.tag)
        if name in many:
            many[name].append(child)
        else:
            event[name] = child
    offered = {name: _preferred_first(many[name], event.get(tag)) for name, tag in _CHOICES.items()}
    public_id = element.get("publicID")
    if is_ndk := is_held and (public_id or "").startswith("smi:local/ndk/"):
        _as_in_ndk(offered)
    origins, sound_magnitudes, mechanisms = (
        [each for each in elements if not _is_rejected(each)] for elements in offered.values()
    )
    lacks_origin = offered["origin"] and not origins
    lacks_size = offered["magnitude"] and not (sound_magnitudes or mechanisms)
    # A rejected origin still gives the entry the time that it needs to be listed.
    origins = origins or offered["origin"]
    preferred_id = (
        (event["preferredMagnitudeID"].text or "").strip()
        if "preferredMagnitudeID" in event
        else None
    )
    origin = _children(origins[0]) if origins else {}
    fields = {
        "id": _id_in_file(public_id) if is_held else public_id,
        "time": _inner(origin.get("time"), "value"),
        "latitude": _inner(origin.get("latitude"), "value"),
        "longitude": _inner(origin.get("longitude"), "value"),
        "depth_m": _inner(origin.get("depth"), "value"),
        "agency": _inner(origin.get("creationInfo"), "agencyID"),
        "event_type": event["type"].text if "type" in event else None,
        "place": _inner(many["description"][0], "text") if many["description"] else None,
        "preferred_magnitude": next(
            (preferred_id for each in sound_magnitudes[:1] if each.get("publicID") == preferred_id),
            None,
        ),
        **_details(origin, mechanisms),
        **_comment_fields(many["comment"]),
        **({"event_type": "rejected"} if lacks_origin or lacks_size else {}),
    }
    row = records.add(element.sourceline, fields)
    magnitudes = [_children(each) for each in sound_magnitudes]
    moments = [each.findtext("{*}momentTensor/{*}scalarMoment/{*}value") for each in mechanisms]
    if is_ndk and moments:
        records.add_strength(row, moments.pop(0), "M0")
    for magnitude in magnitudes:
        records.add_strength(
            row,
            _inner(magnitude.get("mag"), "value"),
            magnitude["type"].text if "type" in magnitude else None,
            _inner(magnitude.get("mag"), "uncertainty"),
            _inner(magnitude.get("creationInfo"), "agencyID"),
        )
    for moment in moments:
        records.add_strength(row, moment, "M0")
    for part in (event, origin, *magnitudes):
        for name in part.keys() & _WORDS.keys():
            if (word := (part[name].text or "").strip()) not in _WORDS[name]:
                odd_words[f"{name} {word[:40]!r}"] += 1


def read_quakeml(findings: Findings) -> RawEntries:
    records = Records()
    odd_words: Counter[str] = Counter()
    head = head_text(findings.path)
    if not re.search(r"(?i)quakeml|eventParameters|<!DOCTYPE", head) or "<seiscomp" in head:
        raise UnknownFormatError(findings.path, "this is XML or HTML, but not QuakeML.")
    for element in stream_elements(findings.path, "event"):
        _add_event(records, element, odd_words, isinstance(findings.path, HeldFile))
    for word, count in odd_words.most_common(10):
        findings.note(f"unknown {word} in {count} event(s), which are read all the same.")
    raw = records.raw("QuakeML", is_bulletin=True)
    if "other_strengths" in raw.fields:
        findings.lines = raw.lines
        raw.strengths.extend(listed_strengths(raw.fields["other_strengths"], findings))
    return raw

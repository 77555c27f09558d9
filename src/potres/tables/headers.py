"""Which column each field comes from, by the user's map and by the names in the schemas."""

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from functools import cache, lru_cache

from potres.errors import PotresError, did_you_mean
from potres.tables import zones
from potres.tables.findings import Findings
from potres.tables.grid import header_key
from potres.tables.schemas import fields

IGNORE = "ignore"
# A field without aliases of its own has those of the field of the same name in this schema.
SHARED = "catalogue_input"
# Words that add nothing to a header's meaning.
_UTC_WORDS = {"utc", "gmt", "ut", "tu"}
_IDLE_WORDS = {*_UTC_WORDS, "deg", "degrees", "dd", "wgs84", "n", "e", "value", "in"}
_DEGREE_WORDS = {"d", "dec", "decimal", "decimales", "degree", "degres", "grad", "grade", "gradi"}
_DEGREE_WORDS |= {"grados", "graus", "graden", "derece", "stupnjevi", "град", "o", "positive"}
_DEGREE_WORDS |= {"negative", "pos", "neg"}
_METRE_WORDS = {"m", "meter", "meters", "metre", "metres", "metros", "metri", "м"}
# The sign of each word for a hemisphere.
HEMISPHERES = {
    "latitude": dict.fromkeys(("n", "north", "nord", "norte", "noord", "kuzey", "северная"), 1)
    | dict.fromkeys(("s", "south", "sud", "sur", "sul", "zuid", "guney", "южная"), -1),
    "longitude": dict.fromkeys(
        ("e", "east", "est", "este", "leste", "ost", "oost", "dogu", "восточная"), 1
    )
    | dict.fromkeys(("w", "west", "ouest", "oeste", "ovest", "западная"), -1),
}
# Hints that the header of a column of flags may end in, such as "(y/n)".
_ANSWERS = r"[(\[](y/n|yes/no|0/1|1/0|t/f|true/false)[)\]]"
_CLOCK_FIELDS = ("time", "date", "hour")


@cache
def usual_names(schema: str) -> dict[str, str]:
    """The field that each header means, by header key and the most trusted first."""
    shared = fields(SHARED)
    names = {header_key(name): name for name in fields(schema)}
    for name, field in fields(schema).items():
        for alias in field.get("aliases", shared.get(name, {}).get("aliases", "")).split():
            names.setdefault(header_key(alias), name)
    return names


@lru_cache(1 << 12)
def words(header: str) -> tuple[str, ...]:
    joints = r"(?<=[a-z]{2})(?=[A-Z])|(?<=UTC|GMT)(?=[A-Za-z])|º"
    spaced = re.sub(joints, " ", unicodedata.normalize("NFC", header))
    return tuple(map(header_key, re.findall(r"[^\W_]+", spaced)))


def _position(headers: Sequence[str], text: str) -> list[int]:
    """The columns that a header names, or a position: 6 or #6, or mw#2 for the second mw."""
    keys = [header_key(header) for header in headers]
    if (place := re.fullmatch(r"(.*)#(\d+)|()(\d+)", text)) and text not in headers:
        key, number = header_key(place[1] or ""), int(place[2] or place[4])
        named = [n for n, each in enumerate(keys) if each == key or not key]
        return named[number - 1 : number] if number else []
    return [n for n, key in enumerate(keys) if key == header_key(text)]


def mapped_positions(
    headers: Sequence[str], column_map: Mapping[str, str], schema: str, findings: Findings
) -> dict[int, str]:
    """The user's map by position, once its names are known to exist."""
    mapped: dict[int, str] = {}
    names = fields(schema)
    for header, name in column_map.items():
        if name not in (*names, IGNORE):
            hint = did_you_mean(name, names) or f" The names are: {', '.join(names)}."
            if header in names:
                turned = findings.hint("--map", f"{name}={header}")
                hint = f" The file's header goes on the left: {turned}."
            given = findings.hint("--map", f"{header}={name}")
            raise PotresError(f"{given}: {name!r} is not a column name.{hint}")
        mapped |= dict.fromkeys(_position(headers, header), name)
    return mapped


def note_idle_maps(
    headers: Sequence[str],
    column_map: Mapping[str, str],
    found: Collection[str],
    findings: Findings,
) -> None:
    """Note each mapped header that the file lacks, and warn if its field then has no column.

    The map may be meant for another file of the same command, so this is no error.
    """
    for header, name in column_map.items():
        if not _position(headers, header):
            remark = findings.note if name in (*found, IGNORE) else findings.warn
            remark(f"has no column {header!r}, which is mapped to {name}.")


def is_local_time(header: str) -> bool:
    has_offset = re.search(r"(?i)(utc|gmt) ?[-+] ?0?[1-9]", header)
    return bool(has_offset or zones.HEADER_WORDS.intersection(words(header)))


def is_utc(header: str) -> bool:
    return not is_local_time(header) and bool(_UTC_WORDS.intersection(words(header)))


def plain_key(header: str, also: Collection[str] = ()) -> str:
    """The key of a header without words such as "UTC" or "deg", and without those `also` given."""
    bare = re.sub(rf"(?i)(utc|gmt) ?[-+] ?[\d:]+|{_ANSWERS}", "", header)
    return "".join(w for w in words(bare) if w not in _IDLE_WORDS and w not in also)


def _with_units(headers: Sequence[str], names: Mapping[str, str]) -> list[str]:
    """The field of each header that is a coordinate or a depth with its unit, or else ""."""

    def meant(header: str) -> str:
        for name, sides in HEMISPHERES.items():
            if names.get(plain_key(header, {*_DEGREE_WORDS, *sides})) == name:
                return name
        is_depth = names.get(plain_key(header, _METRE_WORDS)) == "depth_km"
        return "depthm" if is_depth and _METRE_WORDS.intersection(words(header)) else ""

    return [meant(header) for header in headers]


def assign(
    headers: Sequence[str], mapped: Mapping[int, str], *tables: Mapping[str, str]
) -> dict[str, list[int]]:
    """The columns of each field: several where its header stands more than once.

    The user's map comes first, then each table of names in turn. The last table is tried three more
    times: on the headers without words such as "UTC" or "deg", on those without their units, and on
    those that name a local time.
    """
    assigned: dict[str, list[int]] = {}
    for position, name in mapped.items():
        assigned.setdefault(name, []).append(position)
    keys = [header_key(header) for header in headers]
    plain = ["" if is_local_time(h) else plain_key(h) for h in headers]
    local = [plain_key(header, zones.HEADER_WORDS) for header in headers]
    clocks = {key: name for key, name in tables[-1].items() if name in _CLOCK_FIELDS}
    rounds = [(table, keys) for table in tables]
    rounds += [(tables[-1], plain), (tables[-1], _with_units(headers, tables[-1])), (clocks, local)]
    for names, spelt in rounds:
        present = set(spelt) - {""}
        for key in filter(present.__contains__, names):
            taken = {position for some in assigned.values() for position in some}
            free = [n for n, each in enumerate(spelt) if each == key and n not in taken]
            if free and (names[key] == IGNORE or names[key] not in assigned):
                assigned.setdefault(names[key], []).extend(free)
    return assigned

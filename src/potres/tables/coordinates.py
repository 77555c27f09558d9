"""Coordinates that are split over several columns, and depths that are counted upwards.

A hemisphere may be in the header or in a column, minutes and seconds in columns, and depths may
count upwards. The cells are rewritten here, so that every reader sees degrees north and east.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from potres.tables import values
from potres.tables.findings import Findings
from potres.tables.grid import Grid, header_key
from potres.tables.guesses import sample
from potres.tables.headers import HEMISPHERES, words
from potres.tables.values import Numbers, all_numbers, marks

_AXIS = "(?:lat|lon|lng|breite|la?e?nge|enlem|boylam|sirina|duzina)[a-z]*?"
_MINUTES = rf"({_AXIS})?(m|mn|mins?|minut[a-z]*|dakika)|(min|minut[a-z]*){_AXIS}"
_SECONDS = rf"({_AXIS})?(s|se[ck]s?|se[ckg][ou]nd[a-z]*|saniye)|(sec|second[a-z]*){_AXIS}"
_SIDE = (
    rf"({_AXIS})?(h|hem[a-z]*|dir[a-z]*|ref|sign|side|ns|sn|ew|we|eo|[nsew]|northsouth|eastwest)?"
)
# O is west in the Romance languages, and east in German and Dutch.
_O_MEANS = {"longitud": -1, "longitudine": -1, "lange": 1, "laenge": 1, "lengte": 1}
# No earthquake lies higher above the sea than this.
_HIGHEST_KM = 6.5
# A hypocentre this high above the sea is rare, and gets a warning even in a file of one row.
_HIGH_KM = 3.5
_LESSER_FILLERS = (-9.99, -9.9, -9, -1)


@dataclass
class Parts:
    """The columns that go with a column of degrees, by position."""

    fractions: list[int] = field(default_factory=list)
    side: int | None = None
    # A column that may hold the minutes or the hemisphere, though its header does not say so.
    doubtful: int | None = None

    def used(self) -> list[int]:
        return self.fractions + ([] if self.side is None else [self.side])


def _key(grid: Grid, position: int) -> str:
    return header_key(grid.plain_headers[position])


def _is_of(key: str, name: str) -> bool:
    stems = "lat|breite|enlem|sirina" if name == "latitude" else "lon|lng|nge|boylam|duzina"
    return bool(re.search(stems, key))


def _is_whole(cells: pa.Array) -> bool:
    some = sample(cells)
    return (
        len(some) > 0 and not marks(pc.match_substring_regex(some, r"[.,]0*[1-9]|\d\D+\d\d")).any()
    )


def _is_sexagesimal(cells: pa.Array) -> bool:
    numbers = all_numbers(pc.utf8_rtrim(sample(cells), "'′’\"″NSEW "))
    return numbers is not None and len(numbers) > 0 and bool((np.abs(numbers) <= 60).all())


def _holds_sides(cells: pa.Array, name: str) -> bool:
    found = {header_key(cell) for cell in sample(cells).unique().slice(0, 8).to_pylist()}
    return bool(found) and found <= {*HEMISPHERES[name], *(["o"] if name == "longitude" else [])}


def _parts_of(grid: Grid, name: str, position: int, free: set[int]) -> Parts:
    parts, last = Parts(), position
    is_whole = _is_whole(grid.columns[position])
    has_box = is_whole and any(re.fullmatch(rf"{_AXIS}max|max{_AXIS}", _key(grid, n)) for n in free)
    # Cells are looked at only where the place or the header allows a hemisphere.
    likely = (
        n for n in sorted(free) if abs(n - position) < 4 or re.fullmatch(_SIDE, _key(grid, n))
    )
    sides = [n for n in likely if _holds_sides(grid.columns[n], name)]
    for pattern, mark in ((_MINUTES, "['′’]"), (_SECONDS, "[\"″]|''")):
        if has_box or not is_whole or not _is_whole(grid.columns[last]):
            break
        following = last + 1 + (last + 1 in sides)
        numeric = [n for n in sorted(free - {last}) if _is_sexagesimal(grid.columns[n])]
        named = [
            n
            for n in numeric
            if (re.fullmatch(pattern, _key(grid, n)) or re.search(mark, grid.description(n)))
            and (n == following or _is_of(_key(grid, n), name))
        ]
        if not named:
            parts.doubtful = following if following in numeric and last == position else None
            break
        parts.fractions.append(last := named[0])
    for n in sides:
        key, is_beside = _key(grid, n), n in (position - 1, position + 1, last + 1)
        is_telling = key in ("ns", "ew") or key.startswith("hem") or _is_of(key, name)
        if re.fullmatch(_SIDE, key) and (is_beside or is_telling):
            parts.side = n
        elif n == last + 1:
            parts.doubtful = n
    return parts


def coordinate_parts(
    grid: Grid, found: Mapping[str, list[int]], mapped: Mapping[int, str]
) -> dict[str, Parts]:
    """The parts of each coordinate. `found` are the columns of the fields, by their headers."""
    degrees = {name: found[name][0] for name in HEMISPHERES if name in found}
    # Columns "min" and "sec" next to a coordinate belong to it, and not to the time.
    rivals = {"minute", "second", *degrees}
    taken = {n for name, some in found.items() if name not in rivals for n in some}
    free = set(range(len(grid.headers))) - taken - set(degrees.values()) - set(mapped)
    parts = {name: _parts_of(grid, name, n, free) for name, n in degrees.items()}
    doubtful = [each.doubtful for each in parts.values() if each.doubtful is not None]
    for name, each in parts.items():
        if each.doubtful is None:
            continue
        is_side = _holds_sides(grid.columns[each.doubtful], name)
        if len(doubtful) < 2:
            # A doubtful hemisphere matters only if it is south or west, which changes the sign.
            cells = sample(grid.columns[each.doubtful])
            matters = is_side and marks(pc.match_substring_regex(cells, "(?i)^[SWO]")).any()
            each.doubtful = each.doubtful if matters else None
        elif is_side:
            each.side, each.doubtful = each.doubtful, None
        elif not any(_key(grid, n) for n in doubtful):
            # One header spans the degrees and the minutes.
            each.fractions, each.doubtful = [each.doubtful], None
    return parts


def _o_sign(header: str) -> int:
    return next((_O_MEANS[word] for word in words(header) if word in _O_MEANS), 0)


def _header_sign(header: str, other_header: str, name: str, findings: Findings) -> int:
    """-1 if the header says that positive values are south or west."""
    # An S that is in both headers, as in Lat_S and Lon_S, means station or source, not south.
    own = set(words(header)) - set(words(other_header))
    own |= {"w"} if header_key(header) in ("lonw", "longw") else set()
    signs = {HEMISPHERES[name][word] for word in own if word in HEMISPHERES[name]}
    if name == "longitude" and "o" in own and not signs:
        signs = {_o_sign(header)}
        if signs == {0}:
            findings.warn(
                f"the O in the header {header!r} may mean east or west, and is read as east. "
                "If it is west, write W."
            )
    is_signed = re.search(r"(?i)neg|[(\[,]\s*[-−]|[-−]\s*[)\]]", header)
    return -1 if signs == {-1} and not is_signed else 1


def _column_signs(cells: pa.Array, header: str, name: str, findings: Findings) -> Numbers:
    def sign(text: str) -> float:
        word = header_key(text)
        known = _o_sign(header) if word == "o" else HEMISPHERES[name].get(word)
        if not known:
            raise ValueError("is not N or S" if name == "latitude" else "is not E or W")
        return known

    return values.convert_each(cells, sign, "the hemisphere", findings)


def _letter_signs(cells: pa.Array) -> Numbers:
    has = [
        marks(
            pc.match_substring_regex(cells, rf"(?i)[{side}]($|[^-+\d])|^[{side}]|\d[{side}]\d+\.")
        )
        for side in ("SW", "NE")
    ]
    return np.select(has, [-1.0, 1.0], np.nan)


def _as_cells(numbers: Numbers) -> pa.Array:
    return pa.array(np.round(numbers, 8) + 0.0, from_pandas=True).cast(pa.string())


def _signs_by_header(degrees: Numbers, header: str, findings: Findings) -> Numbers:
    if (degrees < 0).any() and not (degrees > 0).any():
        findings.note(f"{header!r} has its minus signs already, and is read as it is.", "repair")
        return np.full(len(degrees), np.nan)
    if (degrees < 0).any():
        findings.warn(
            f"{header!r} has both signs, and its positive values are read as south or west. "
            "If they are north or east, take the hemisphere out of the header."
        )
    else:
        findings.note(f"{header!r} is read as negative, by its hemisphere.", "repair")
    return np.where(degrees < 0, 1.0, -1.0)


def whole_coordinates(
    grid: Grid, name: str, positions: Mapping[str, int], parts: Parts, findings: Findings
) -> pa.Array | None:
    """The coordinate in signed degrees, or None if its cells need nothing."""
    header, cells = grid.description(positions[name]), grid.columns[positions[name]]
    others = [grid.description(positions[n]) for n in HEMISPHERES if n != name and n in positions]
    is_reversed = _header_sign(header, " ".join(others), name, findings) < 0
    if parts.doubtful is not None:
        findings.warn(
            f"the column {grid.headers[parts.doubtful]!r} may hold the minutes or the hemisphere "
            f"of the {name}, and is not used. If it does, name it {name}_min or {name}_hemisphere."
        )
    if not (is_reversed or parts.used()):
        return None
    degrees = values.parse_angles(cells, name, findings)
    size, is_negative, signs = np.abs(degrees), np.signbit(degrees), _letter_signs(cells)
    for position, per_degree in zip(parts.fractions, (60, 3600), strict=False):
        bare = pc.utf8_rtrim(grid.columns[position], "'′’\"″NSEW ")
        part = np.nan_to_num(values.parse_numbers(bare, f"a part of the {name}", findings))
        findings.reject(np.abs(part) > 60, f"the {name} has over 60 minutes or seconds")
        size, is_negative = size + np.abs(part) / per_degree, is_negative | (part < 0)
        signs = np.where(np.isnan(signs), _letter_signs(grid.columns[position]), signs)
    degrees = np.where(is_negative, -size, size)
    if parts.side is not None:
        stated = _column_signs(grid.columns[parts.side], header, name, findings)
        findings.reject((stated > 0) & (degrees < 0), f"the {name}'s sign and hemisphere disagree")
        signs = np.where(np.isnan(stated), signs, stated)
    if is_reversed and np.isnan(signs).any():
        by_header = _signs_by_header(np.where(np.isnan(signs), degrees, np.nan), header, findings)
        signs = np.where(np.isnan(signs), by_header, signs)
    if parts.used():
        shown = ", ".join(repr(grid.headers[n]) for n in [positions[name], *parts.used()])
        findings.note(f"the {name} is read from the columns {shown}.", "repair")
    degrees = np.where(np.isnan(signs), degrees, signs * size)
    return _as_cells(np.where((degrees < -180) & (name == "longitude"), degrees + 360, degrees))


def downward_depths(
    cells: pa.Array, name: str, findings: Findings, *, is_trusted: bool
) -> pa.Array | None:
    """The depths with their signs changed, if they count upwards. Otherwise None.

    Depths that could all lie above the sea get a warning, unless the format `is_trusted`.
    """
    some = sample(cells)
    if not marks(pc.match_substring_regex(some, "^[-−]")).any():
        return None
    silent = Findings(findings.path, findings.lines)
    depths = values.parse_numbers(cells, name, silent)
    is_filler = np.isin(depths, values.DEPTH_FILLERS)
    telling = depths[(np.abs(depths) > 0) & ~is_filler & ~np.isin(depths, _LESSER_FILLERS)]
    km = telling / (1000 if name == "depth_m" else 1)
    if not len(km) or km.max() > _HIGHEST_KM or np.median(km) >= 0:
        return None
    if km.min() < -_HIGHEST_KM:
        findings.note("the depths are negative downwards, and their signs are changed.", "repair")
        is_read = ~np.isnan(depths) & ~is_filler
        return pc.if_else(is_read, _as_cells(-depths), cells)
    if not is_trusted and km.max() < 0 and (len(km) > 1 or km.min() < -_HIGH_KM):
        findings.warn(
            "every depth is negative, and is read as above sea level. "
            "If they lie below it, change their signs."
        )
    return None

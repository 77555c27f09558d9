"""The Global CMT project's NDK format: five lines to an event.

The entry takes the reference hypocentre, which is what other catalogues give, not the centroid.
"""

import re
from collections.abc import Iterable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from potres.formats.details import PLANE
from potres.formats.options import ReadOptions
from potres.formats.raw import RawEntries, RawStrengths
from potres.formats.vocabulary import DYNE_CM_EXPONENT
from potres.tables.findings import Findings
from potres.tables.fixed_width import cut
from potres.tables.text import read_text

_HYPOCENTRE = {
    "agency": (0, 4),
    "year": (5, 9),
    "month": (10, 12),
    "day": (13, 15),
    "hour": (16, 18),
    "minute": (19, 21),
    "second": (22, 26),
    "latitude": (27, 33),
    "longitude": (34, 41),
    "depth_km": (42, 47),
    "mb": (48, 51),
    "MS": (52, 55),
}
# A first line with blanks between its fields, so that none overflows.
_REGULAR = re.compile(r".{4} .{4}/../.. ..:..:.{4} .{6} .{7} .{5} .{3} .{3} ")
_START = re.compile(r".{4} +\d{4}/\d\d/\d\d ")


def _moment(block: list[str]) -> str:
    """In N m. Raises ValueError for an event that is damaged anywhere."""
    if len(block) != 5 or not block[2].startswith("CENTROID:"):
        raise ValueError("an NDK event has five lines, the third of them its CENTROID")
    if not _REGULAR.match(block[0]):
        cut(block[0], _HYPOCENTRE)
    mantissa = cut(block[4], {"scalar moment": (49, 56)})["scalar moment"]
    if not re.fullmatch(r"\d+\.\d+", mantissa) or not block[3][:2].isdigit():
        raise ValueError("the scalar moment or its exponent is not a number")
    return f"{mantissa}e{int(block[3][:2]) + DYNE_CM_EXPONENT}"


def _column(cells: Iterable[str]) -> pa.Array:
    return pa.array([cell.strip() or None for cell in cells], pa.string())


def read_ndk(findings: Findings, options: ReadOptions) -> RawEntries:
    blocks: dict[int, list[str]] = {}
    text = read_text(findings.path, findings, options.encoding)
    for line, content in enumerate(text.split("\n"), 1):
        if content.strip():
            if not blocks or _START.match(content):
                blocks[line] = block = []
            block.append(content)
    moments = {}
    for line, block in blocks.items():
        try:
            moments[line] = _moment(block)
        except ValueError as error:
            findings.reject_line(line, str(error))
    events = [blocks[line] for line in moments]
    spans = _HYPOCENTRE | {"place": (56, None)}
    fields = {n: _column(e[0][start:end] for e in events) for n, (start, end) in spans.items()}
    fields["id"] = _column(event[1][:16] for event in events)
    planes = [[*event[4][56:].split(), "", "", ""] for event in events]
    fields |= {name: _column(plane[n] for plane in planes) for n, name in enumerate(PLANE)}
    # One RawStrengths for all three types is quicker for a folder of many small monthly files.
    count, magnitudes = len(events), pa.concat_arrays([fields.pop("mb"), fields.pop("MS")])
    is_zero = pc.equal(pc.ascii_trim(magnitudes, "0."), "")
    strengths = RawStrengths(
        pa.concat_arrays([_column(moments.values()), pc.if_else(is_zero, None, magnitudes)]),
        pa.array(["M0", "mb", "MS"]).take(np.repeat(range(3), count)),
        agencies=pa.concat_arrays([pa.nulls(count, pa.string()), *[fields["agency"]] * 2]),
        rows=np.tile(np.arange(count), 3),
    )
    return RawEntries(fields, [strengths], np.array(list(moments), np.int64), "NDK", "GCMT")

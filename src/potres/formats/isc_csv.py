"""The ISC's catalogue as CSV: a prime origin, and then any number of magnitudes."""

import re

from potres.errors import InputError
from potres.formats.options import ReadOptions
from potres.formats.raw import RawEntries, Records
from potres.tables.findings import Findings
from potres.tables.text import read_text

_FIELDS = {
    "EVENTID": "id",
    "TYPE": "event_type",
    "AUTHOR": "agency",
    "DATE": "date",
    "TIME": "time",
}
_FIELDS |= {"LAT": "latitude", "LON": "longitude", "DEPTH": "depth_km", "DEPFIX": "is_depth_fixed"}


def read_isc_csv(findings: Findings, options: ReadOptions) -> RawEntries:
    lines = read_text(findings.path, findings, options.encoding).split("\n")
    start = next((n for n, line in enumerate(lines) if re.match(r" *EVENTID,", line)), None)
    if start is None:
        raise InputError(findings.path, "this ISC catalogue has no header, and no events.")
    # The header ends with the author, type and value of the first magnitude.
    names = [name.strip() for name in lines[start].rstrip(", ").split(",")][:-3]
    records = Records()
    for line, content in enumerate(lines[start + 1 :], start + 2):
        if content.strip() == "STOP":
            break
        cells = [cell.strip() for cell in content.split(",")]
        origin, rest = cells[: len(names)], cells[len(names) :]
        if not any(cells):
            continue
        # Empty cells at the end are harmless. An agency without type and value means a cut row.
        if len(rest) % 3 and not any(rest[-(len(rest) % 3) :]):
            rest = rest[: -(len(rest) % 3)]
        if len(origin) < len(names) or (any(rest) and len(rest) % 3):
            findings.reject_line(line, "expected an origin, and three fields for each magnitude")
            continue
        named = zip(names, origin, strict=True)
        row = records.add(line, {_FIELDS[name]: cell for name, cell in named if name in _FIELDS})
        for agency, label, value in zip(rest[::3], rest[1::3], rest[2::3], strict=False):
            records.add_strength(row, value, label, agency=agency)
    return records.raw("ISC CSV", "ISC", is_bulletin=True)

"""Telling a catalogue's format from its first lines, and calling its reader."""

import re

from potres.formats.options import ReadOptions
from potres.formats.raw import RawEntries
from potres.formats.tabular import read_json, read_tabular
from potres.tables.findings import Findings
from potres.tables.text import head_text

_SIGNS = {
    "isc_gem_kml": r"\A\s*(<\?xml.*?>)?\s*<kml(?s:.*?)ISC-GEM",
    "xml": r"\A\s*<",
    "json": r"\A\s*(\{|\[\s*[{\]])",
    "ndk": r"(?m)^CENTROID:",
    "gse2": r"(?im)^(BEGIN GSE2|DATA_TYPE BULLETIN GSE2)",
    "isf": r"(?im)^DATA_TYPE (EVENT|BULLETIN)|^ +Date +Time +Err +RMS +Latitude",
    "nordic": r"\A\s*?^ \d{4} [ \d]\d[ \d]\d[ F][ \d]{3}\d [ \d.]{4}.{59}1 *$",
}


def format_of(head: str) -> str:
    return next((name for name, sign in _SIGNS.items() if re.search(sign, head, re.M)), "table")


def read_raw(findings: Findings, options: ReadOptions) -> RawEntries:
    head = head_text(findings.path)
    match format_of(head):
        case "isc_gem_kml":
            from potres.formats.isc_gem_kml import read_isc_gem_kml

            return read_isc_gem_kml(findings)
        case "xml":
            from potres.formats.quakeml import read_quakeml

            return read_quakeml(findings)
        case "json":
            return read_json(findings, head, options)
        case "ndk":
            from potres.formats.ndk import read_ndk

            return read_ndk(findings, options)
        case "isf":
            from potres.formats.isf import read_isf

            return read_isf(findings, options)
        case "gse2" | "nordic" as name:
            from potres.formats.obspy_formats import read_with_obspy

            return read_with_obspy(name, findings, options)
    return read_tabular(findings, head, options)

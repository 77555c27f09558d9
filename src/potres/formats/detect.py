"""Telling a catalogue's format from its first lines, and calling its reader."""

import re

from potres.errors import UnknownFormatError
from potres.formats.options import ReadOptions
from potres.formats.raw import RawEntries
from potres.formats.tabular import read_tabular
from potres.tables.findings import Findings
from potres.tables.text import head_text

_SIGNS = {
    "mat": r"\AMATLAB \d\.\d MAT-file",
    "isc_gem_kml": r"\A\s*(<\?xml.*?>)?\s*<kml(?s:.*?)ISC-GEM",
    # A page of search results may be plain text between tags.
    "xml": r"\A\s*<(?!(?i:pre)>)",
    "isc_csv": r"^DATA_TYPE EVENT_CATALOGUE(?s:.*?)^ *EVENTID,",
    "ndk": r"(?m)^CENTROID:",
    "gse2": r"(?im)^(BEGIN GSE2|DATA_TYPE BULLETIN GSE2)",
    "isf": r"(?im)^DATA_TYPE (EVENT|BULLETIN)|^ +Date +Time +Err +RMS +Latitude",
    "nordic": r"\A\s*?^ \d{4} [ \d]\d[ \d]\d[ F][ \d]{3}\d [ \d.]{4}.{59}1 *$",
}


def format_of(head: str) -> str:
    for name, sign in _SIGNS.items():
        # re.search would try even an anchored pattern at every position, which is slow.
        if (re.match if sign.startswith(r"\A") else re.search)(sign, head, re.M):
            return name
    return "table"


def _read_known(findings: Findings, options: ReadOptions) -> RawEntries:
    head = head_text(findings.path)
    match format_of(head):
        case "mat":
            from potres.formats.gcmt_mat import read_gcmt_mat

            return read_gcmt_mat(findings)
        case "isc_gem_kml":
            from potres.formats.isc_gem_kml import read_isc_gem_kml

            return read_isc_gem_kml(findings)
        case "xml":
            from potres.formats.quakeml import read_quakeml

            return read_quakeml(findings)
        case "isc_csv":
            from potres.formats.isc_csv import read_isc_csv

            return read_isc_csv(findings, options)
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


def read_raw(findings: Findings, options: ReadOptions) -> RawEntries:
    """Read the file. If none of our readers knows its format, try ObsPy's before failing."""
    try:
        return _read_known(findings, options)
    except UnknownFormatError:
        from potres.formats.obspy_formats import obspy_format, read_with_obspy

        if (name := obspy_format(findings, options.encoding)) is None:
            raise
    findings.bad_lines.clear()
    findings.notes.clear()
    return read_with_obspy(name, findings, options)

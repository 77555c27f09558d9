"""Magnitudes, moments and intensities from text, in long form and with their families."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from potres.formats.options import ReadOptions
from potres.formats.raw import RawStrengths, Records
from potres.formats.scales import checked_magnitudes, parse_intensities
from potres.formats.vocabulary import (
    INTENSITY_TYPES,
    MOMENT_TYPE,
    UNSPECIFIED_TYPE,
    strength_family,
)
from potres.tables import values as cells
from potres.tables.findings import Findings

_COLUMNS = pa.schema(
    {
        "entry_no": pa.int64(),
        "strength_type": pa.string(),
        "reported_type": pa.string(),
        "strength": pa.float64(),
        "strength_sigma": pa.float64(),
        "agency": pa.string(),
        "is_moment_tensor": pa.bool_(),
        "evidence": pa.string(),
    }
)
_LISTED = re.compile(r"\s*([^=]*?)\s*=\s*([^@]+?)\s*(?:\+-([^@]+))?(?:@(.*))?")
_VALUE = r"(?P<value>[-+]?\d+(?:[.,]\d+)?)"
_TYPE_IN_CELL = (
    rf"^{_VALUE}\s*[(\[]?(?P<label>[mM]\w*)[)\]]?$",
    rf"^(?P<label>[mM][A-Za-z_]*)\s*[=:]?\s*{_VALUE}$",
)


def listed_strengths(lists: pa.Array, findings: Findings) -> list[RawStrengths]:
    """Split an `other_strengths` column, whose cells read 'Mw=5.3; mb=5.0+-0.1@NEIC'."""
    records = Records()
    rows = np.flatnonzero(cells.marks(lists.is_valid())).tolist()
    for row, text in zip(rows, lists.drop_null().to_pylist(), strict=True):
        for item in filter(str.strip, text.split(";")):
            if match := _LISTED.fullmatch(item):
                label, value, sigma, agency = match.groups()
                records.add_strength(row, value, label, sigma, agency)
            else:
                cause = f"other_strengths {item[:60]!r} is not like Mw=5.3"
                findings.reject_line(int(findings.lines[row]), cause)
    return records.raw_strengths()


def _only(column: pa.Array, rows: NDArray[np.bool_]) -> pa.Array:
    return column if rows.all() else pc.if_else(rows, column, pa.scalar(None, pa.string()))


def _with_types_from_cells(raw: RawStrengths) -> RawStrengths:
    """Split cells such as "3.6 Ml", "Mw 5.1" and "4.4 (mb)". A bare M is not taken as a type."""
    if not cells.holds_any(raw.values, b"mM"):
        return raw
    values, types = raw.values, raw.types
    for pattern in _TYPE_IN_CELL:
        found = pc.extract_regex(values, pattern)
        parts = dict(zip(found.type.names, found.flatten(), strict=True))
        is_typed = pc.greater(pc.utf8_length(parts["label"]), 1).fill_null(False)
        values, types = (
            pc.coalesce(parts["value"], values),
            pc.if_else(is_typed, parts["label"], types),
        )
    return replace(raw, values=values, types=types)


def _parse_run(raw: RawStrengths, options: ReadOptions, findings: Findings) -> pa.Table:
    raw = _with_types_from_cells(raw)
    count, default_type = len(raw.values), options.magnitude_type
    rows = np.arange(count) if raw.rows is None else raw.rows
    findings = findings.for_rows(rows)
    labels = raw.types.fill_null(default_type or UNSPECIFIED_TYPE).dictionary_encode()
    names, codes = labels.dictionary.to_pylist(), labels.indices.to_numpy()
    known = [strength_family(options.magnitude_labels.get(name, name)) for name in names]
    families = [family[0] if family else name for family, name in zip(known, names, strict=True)]
    is_intensity = np.isin(families, INTENSITY_TYPES)[codes]
    is_moment = np.isin(families, [MOMENT_TYPE])[codes]

    numbers = cells.parse_numbers(_only(raw.values, ~is_intensity), "magnitude", findings)
    moments = np.where(is_moment & (numbers > 0), numbers * 10.0**raw.exponents, np.nan)
    moments[moments > 0] = [float(f"{moment:.12g}") for moment in moments[moments > 0]]
    impossible = (moments < 1e3) | (moments > 1e24)
    moments = cells.refuse(moments, impossible, "moment", "N m is impossible", findings)
    magnitudes = checked_magnitudes(
        np.where(is_moment, np.nan, numbers), findings, zero_is_filler=raw.zero_is_filler
    )
    with findings.optional("warning") as lenient:
        degrees = parse_intensities(_only(raw.values, is_intensity), lenient)
    strength = np.select([is_intensity, is_moment], [degrees, moments], magnitudes)

    given = ~np.isnan(strength)
    untyped = cells.marks(raw.types.is_null()) & (default_type is None)
    findings.count(
        given & untyped,
        f"magnitude without a type, not taken for Mw; see {options.type_advice()}",
        "caution",
    )
    for code in [code for code, family in enumerate(known) if family is None][:30]:
        unknown = given & ~untyped & (codes == code)
        advice = f"say what it is, with {options.type_advice(names[code])}"
        findings.count(
            unknown,
            f"unknown magnitude type {names[code]!r}, not taken for Mw; {advice}",
            "caution",
        )
    sigma = np.full(count, np.nan)
    if raw.sigmas is not None:
        with findings.optional() as lenient:
            sigma = cells.parse_numbers(raw.sigmas, "magnitude error", lenient)
    columns = [
        rows,
        pa.array(families, pa.string()).take(codes),
        raw.types.fill_null(default_type) if default_type else raw.types,
        strength,
        # Bulletins print 0.0, or a filler, where no error was computed.
        pa.array(sigma, mask=~((sigma > 0) & (sigma < 9)) | is_moment),
        pa.nulls(count, pa.string()) if raw.agencies is None else raw.agencies,
        np.array([bool(family and family[1]) for family in known], bool)[codes],
        pa.array([family and family.evidence for family in known], pa.string()).take(codes),
    ]
    return pa.table(columns, schema=_COLUMNS).filter(given)


def parse_strengths(runs: list[RawStrengths], options: ReadOptions, findings: Findings) -> pa.Table:
    """One row for each value that is given. `entry_no` is the row within the file."""
    tables = [_parse_run(run, options, findings) for run in runs if len(run.values)]
    return pa.concat_tables([_COLUMNS.empty_table(), *tables])

"""Reading a table-like catalogue by its layout, or by the usual header names."""

import re
from collections.abc import Iterator
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from potres.formats.agencies import credit_agencies
from potres.formats.converted_mw import judge_mw
from potres.formats.layouts import LAYOUTS, PLAIN, Codes, Layout
from potres.formats.misleading import MAGNITUDES, TYPED_MAGNITUDES, lacking_strength, mend_columns
from potres.formats.options import ReadOptions, UnplacedOptions
from potres.formats.raw import RawEntries, RawStrengths
from potres.formats.strengths import listed_strengths
from potres.formats.vocabulary import DYNE_CM_EXPONENT, strength_family
from potres.tables.archives import HeldTable
from potres.tables.columns import name_columns, open_table
from potres.tables.findings import Findings
from potres.tables.grid import Grid, header_key
from potres.tables.headers import usual_names
from potres.tables.own_outputs import own_headers
from potres.tables.values import Numbers, marks, parse_numbers

_SCHEMA = "catalogue_input"
_KNOWN_HEADERS = [header for each in LAYOUTS for header in (*each.signature, *each.columns)]
_GEOMETRY = ("geometry x", "geometry y")


def layout_of(grid: Grid, name_and_head: str) -> Layout:
    keys = {header_key(header) for header in grid.headers}
    for layout in LAYOUTS:
        fits = layout.signature and keys.issuperset(map(header_key, layout.signature))
        if fits and (layout.marker is None or re.search(layout.marker, name_and_head)):
            return layout
    return PLAIN


def _decoded(grid: Grid, codes: Codes | None, otherwise: str | None) -> pa.Array:
    keys = [header_key(header) for header in grid.headers]
    if codes is None:
        return pa.repeat(pa.scalar(otherwise, pa.string()), len(grid.lines))
    others = _decoded(grid, codes.otherwise, otherwise)
    if header_key(codes.column) not in keys:
        return others
    cells = grid.columns[keys.index(header_key(codes.column))].fill_null("")
    words = pa.array(list(codes.words.values())).take(pc.index_in(cells, pa.array(codes.words)))
    return pc.coalesce(words, others)


def _declared_strengths(grid: Grid, layout: Layout, findings: Findings) -> Iterator[RawStrengths]:
    keys = [header_key(header) for header in grid.plain_headers]

    def column(header: str | None, after: int = 0) -> pa.Array | None:
        key = header_key(header or "")
        return grid.columns[keys.index(key, after)] if key and key in keys[after:] else None

    for strength in layout.strengths:
        if (values := column(strength.column)) is None:
            continue
        if strength.filler:
            is_filler = pc.equal(pc.replace_substring(values, ",", "."), strength.filler)
            values = pc.if_else(is_filler, None, values)
        if strength.least is not None:
            numbers = parse_numbers(values, "magnitude", findings)
            slips = (numbers > 0) & (numbers < strength.least)
            findings.count(slips, f"{strength.label} below {strength.least:g} is a slip, and blank")
            values = pc.if_else(slips, None, values)
        exponents: Numbers | float = 0
        if (powers := column(strength.exponent)) is not None:
            exponents = parse_numbers(powers, "exponent", findings) + DYNE_CM_EXPONENT
        # Of several columns with the name of the error, the right one follows the value.
        repeated = keys.count(header_key(strength.sigma or "")) > 1
        sigmas = column(strength.sigma, keys.index(header_key(strength.column)) if repeated else 0)
        labels = _decoded(grid, strength.labels, strength.label)
        yield RawStrengths(
            values, labels, sigmas, zero_is_filler=strength.zero_is_filler, exponents=exponents
        )


def _plain_strengths(
    fields: dict[str, pa.Array], labels: dict[str, str], layout: Layout, findings: Findings
) -> Iterator[RawStrengths]:
    count = len(findings.lines)
    blank = pa.nulls(count, pa.string())
    if "magnitude" in fields:
        types = [fields.get(name, blank) for name in ("reported_magnitude_type", "magnitude_type")]
        from_moment = pc.and_(pc.equal(types[0], "M0"), pc.equal(types[1], "Mw")).fill_null(False)
        yield RawStrengths(
            pc.if_else(from_moment, blank, fields["magnitude"]),
            _types(*types),
            fields.get("magnitude_sigma"),
            fields.get("magnitude_agency"),
            zero_is_filler=marks(types[1].is_null()) & layout.untyped_zero_is_filler,
        )
    for name, label in labels.items():
        # Where each type has a column, 0.0 marks the types that an event lacks.
        sigmas, types = fields.get(f"{name}_sigma"), pa.repeat(label, count)
        yield RawStrengths(fields[name], types, sigmas, zero_is_filler=len(labels) > 1)
    for name, exponent in (("moment_nm", 0), ("moment_dyne_cm", DYNE_CM_EXPONENT)):
        if name in fields:
            yield RawStrengths(fields[name], pa.repeat("M0", count), exponents=exponent)
    if "intensity" in fields:
        is_maximum = pc.equal(pc.utf8_lower(fields.get("intensity_type", blank)), "imax")
        yield RawStrengths(
            fields["intensity"], pc.if_else(is_maximum.fill_null(False), "Imax", "I0")
        )
    if "max_intensity" in fields:
        yield RawStrengths(fields["max_intensity"], pa.repeat("Imax", count))
    if "other_strengths" in fields:
        yield from listed_strengths(fields["other_strengths"], findings)


def _types(reported: pa.Array, family: pa.Array) -> pa.Array:
    """The label as reported, which is more specific, unless a user has edited magnitude_type."""
    distinct = reported.dictionary_encode()
    names = distinct.dictionary.to_pylist()
    families = [(strength_family(name) or (name,))[0] for name in names]
    agrees = pc.equal(pa.array(families, pa.string()).take(distinct.indices), family)
    return pc.if_else(pc.and_(agrees.fill_null(True), reported.is_valid()), reported, family)


def _join_clock(fields: dict[str, pa.Array]) -> None:
    """Make `time` from the ways in which formats spell a time of day oddly."""
    if "tenths" in fields:
        with_tenths = pc.binary_join_element_wise(
            fields["time"], pc.utf8_slice_codeunits(fields["tenths"], 0, 1), "."
        )
        # Blanks stand for zeros, so that 03:05:00 may be left as "03: 5:".
        fields["time"] = pc.replace_substring(pc.coalesce(with_tenths, fields["time"]), ":.", ":0.")
    if "milliseconds" in fields:
        fraction = pc.utf8_lpad(fields["milliseconds"].fill_null("0"), 3, "0")
        fields["time"] = pc.binary_join_element_wise(fields["time"], fraction, ".")
    if "hhmmsscc" in fields:
        padded = pc.utf8_lpad(fields["hhmmsscc"], 8, "0")
        fields["time"] = pc.replace_substring_regex(padded, r"^(\d{6})(\d\d)$", r"\1.\2")
    if "hhmmss" in fields:
        # A spreadsheet drops the leading zeros.
        padded = pc.replace_substring_regex(fields["hhmmss"], r"^(\d+([.,]\d*)?)$", r"00000\1")
        fields["time"] = pc.replace_substring_regex(padded, r"^0*(\d{6}($|[.,]))", r"\1")


def _with_epoch_seconds(grid: Grid, findings: Findings) -> Grid:
    """Our `time_s` is the time, if no other column has more than the year."""
    names = {usual_names(_SCHEMA).get(header_key(header)) for header in grid.headers}
    if "time_s" not in grid.headers or names & {"time", "date", "month", "epoch_ms"}:
        return grid
    columns = [pair for pair in zip(grid.headers, grid.columns, strict=True) if pair[0] != "year"]
    seconds = parse_numbers(dict(columns)["time_s"], "time_s", findings)
    milliseconds = pa.array((1000 * seconds).round(), from_pandas=True).cast(pa.int64())
    epoch = ("epoch_ms", milliseconds.cast(pa.string()))
    columns = [epoch if pair[0] == "time_s" else pair for pair in columns]
    return replace(grid, headers=[h for h, _ in columns], columns=[c for _, c in columns])


def _default_depths(fields: dict[str, pa.Array], depths_km: tuple[float, ...]) -> pa.Array:
    """Mark the USGS's own solutions at its default depths as fixed. The rest stay unknown."""
    pattern = rf"^({'|'.join(map(str, depths_km))})([.,]0*)?$"
    is_default = pc.match_substring_regex(fields["depth_km"], pattern)
    is_its_own = pc.equal(pc.ascii_lower(fields["agency"]), "us")
    return pc.if_else(pc.and_(is_default, is_its_own), "fixed", None)


def read_tabular(findings: Findings, head: str, options: ReadOptions) -> RawEntries:
    first_row = next(
        (line for line in head.splitlines() if line.strip("#%,; ")[:1] and line[0] not in "#%"), ""
    )
    headerless = (
        each for each in LAYOUTS if each.first_row and re.match(each.first_row, first_row)
    )
    layout = None if options.columns else next(headerless, None)
    pages = (each.code_page for each in LAYOUTS if each.code_page and str(each.marker) in head)
    names = layout.headers if layout else options.columns
    grid = open_table(
        findings, _SCHEMA, options, _KNOWN_HEADERS, names=names, code_page=next(pages, None)
    )
    if isinstance(findings.path, HeldTable):
        # The head of a frame holds only its header. Add some rows, by which some sources are told.
        rows = zip(*(column.slice(0, 300).to_pylist() for column in grid.columns), strict=True)
        head += "".join(f"\n{'|'.join(cell or '' for cell in row)}" for row in rows)
    layout = layout or layout_of(grid, f"{findings.path.name}\n{head}")
    grid = layout.reshape(grid) if layout.reshape else grid
    return _entries_of_grid(grid, layout, findings, options)


def _entries_of_grid(
    grid: Grid, layout: Layout, findings: Findings, options: ReadOptions
) -> RawEntries:
    # The headers mb and mB differ only in case, which header keys ignore.
    grid = replace(grid, headers=["mB_BB" if h == "mB" else h for h in grid.headers])
    grid = _with_epoch_seconds(grid, findings) if layout is PLAIN else grid
    table = name_columns(grid, _SCHEMA, findings, options, layout.columns, closed=layout.closed)
    if not layout.closed:
        mend_columns(table)
        judge_mw(table)
    credit_agencies(table)
    fields, needed = table.cells, ["time", "latitude", "longitude"]
    if isinstance(options, UnplacedOptions) and not {"latitude", "longitude"} & fields.keys():
        needed = ["time"]
    if not layout.strengths and not MAGNITUDES & fields.keys():
        needed += lacking_strength(table)
    table.require(*needed, also=["depth_km"])
    table.note_unused([*layout.standard_headers(), *own_headers(grid.headers), *_GEOMETRY])
    grid = table.grid
    labels = {name: label for name, label in TYPED_MAGNITUDES.items() if name in fields}
    strengths = [
        *_declared_strengths(grid, layout, findings),
        *_plain_strengths(fields, labels, layout, findings),
    ]
    _join_clock(fields)
    fields |= {name: _decoded(grid, codes, None) for name, codes in layout.coded.items()}
    if layout.default_depths_km and fields.keys() >= {"depth_km", "agency"}:
        fields["is_depth_fixed"] = _default_depths(fields, layout.default_depths_km)
    if layout.errors_are_macroseismic:
        for name in fields.keys() & {"latitude_sigma_km", "longitude_sigma_km"}:
            fields[name] = pc.if_else(fields["location_basis"].is_valid(), fields[name], None)
    for name in layout.fillers.keys() & fields.keys():
        fields[name] = pc.if_else(pc.equal(fields[name], layout.fillers[name]), None, fields[name])
    if layout.lower_ids:
        fields["id"] = pc.ascii_lower(fields["id"])
    if layout.event_type:
        fields["event_type"] = pa.repeat(layout.event_type, len(grid.lines))
    if layout.remark and (layout.event_type or not options.event_type):
        (findings.note if layout.event_type else findings.warn)(layout.remark)
    return RawEntries(
        fields,
        strengths,
        grid.lines,
        layout.name,
        layout.source,
        layout.date_order,
        layout.pads_times,
        may_be_local=not table.is_in_utc(),
    )

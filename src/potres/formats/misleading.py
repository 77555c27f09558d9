"""Recognising the columns of a plain catalogue by their values, where the headers mislead."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from potres.formats.vocabulary import event_class, strength_family
from potres.tables import guesses, headers
from potres.tables.columns import Columns
from potres.tables.values import Numbers, all_numbers, marks

# A column named for a magnitude type holds magnitudes of that type.
TYPED_MAGNITUDES = {"mw": "Mw", "ml": "ML", "ms": "MS", "mb": "mb", "mb_bb": "mB", "md": "Md"}
MAGNITUDES = {"magnitude", "moment_nm", "moment_dyne_cm", "other_strengths", *TYPED_MAGNITUDES}
_BESIDE_A_TYPE = {"eq", "mag", "magnitude", "magnitud", "magnitudo", "magnituda", "value", "pref"}
_MAIN = {"primary", "preferred", "main", "best", "principal", "principale", "final", "m"}
# A header such as Mj or Mw_GCMT, but not Min or MMI.
_MAGNITUDE_TYPE = r"m(?!(in|ax|mi|cs|sk|o|i|n|m)$)\w{0,2}|m(w|l|b|jma)\w*|primary"
_ROWS_COMPARED = 1000
_METHOD = (
    r"(?i)method|hypo(dd|71|inverse|center|sat)|nonlinloc|nll|reloc|growclust|velest|locsat"
    r"|^(manual|automatic)$"
)


def _distinct(cells: pa.Array) -> list[str]:
    return cells.drop_null().unique().slice(0, 50).to_pylist()


def _holds_magnitude_types(cells: pa.Array) -> bool:
    labels = _distinct(cells)
    types = sum(strength_family(label) is not None for label in labels)
    return types > sum(event_class(label) is not None for label in labels)


def _find_magnitude_types(table: Columns) -> None:
    if "magnitude" not in table or "magnitude_type" in table:
        return
    if (
        "event_type" in table
        and not table.is_mapped("event_type")
        and _holds_magnitude_types(table.text("event_type"))
    ):
        table.rename("event_type", "magnitude_type")
    for position, cells in list(table.unused.items()):
        # One-letter codes count only right beside the magnitude.
        is_code = (
            position == table.positions["magnitude"] + 1
            and table.grid.headers[position].lower() == "m"
        )
        if (
            "magnitude_type" not in table
            and all_numbers(guesses.sample(cells)) is None
            and (is_code or _holds_magnitude_types(cells))
        ):
            table.use(position, "magnitude_type")
    if "magnitude_type" in table:
        table.findings.note(
            f"the column {table.header('magnitude_type')!r} is read as the magnitude's type.",
            "repair",
        )


def _find_typed_magnitudes(table: Columns) -> None:
    """Use columns whose header is a type plus words for "magnitude", such as EQ_MAG_MW."""
    for position in list(table.unused):
        words = [w for w in headers.words(table.grid.headers[position]) if w not in _BESIDE_A_TYPE]
        if len(words) == 1 and words[0] in TYPED_MAGNITUDES and words[0] not in table:
            table.use(position, words[0])


def _judge_sources(table: Columns) -> None:
    names = _distinct(table.text("source"))
    if len(names) < 2 or table.is_mapped("source") or "time_precision" in table:
        return
    header, shown = table.header("source"), ", ".join(names[:6])
    if 2 * sum(bool(re.search(_METHOD, name)) for name in names) >= len(names):
        table.rename("source", "agency" if "agency" not in table else "method")
        table.findings.note(
            f"the column {header!r} holds methods ({shown}), so the file is one source.", "repair"
        )
    else:
        option = table.options.hint("--map", f"{header}=agency")
        table.findings.note(
            f"the column {header!r} splits the file into rival sources ({shown}), whose rows may "
            f"be joined. If it is one catalogue, give {option}."
        )


def _repeats_a_magnitude(table: Columns, cells: pa.Array) -> bool:
    """Whether a column equals one of the typed magnitudes in most of the rows that have any."""
    own, *typed = (
        all_numbers(each.slice(0, _ROWS_COMPARED))
        for each in (cells, *(table.cells[name] for name in TYPED_MAGNITUDES if name in table))
    )
    readable = [each for each in typed if each is not None]
    if own is None or not readable:
        return False
    others = np.array(readable)
    has_both = (own > 0) & (others > 0).any(axis=0)
    return bool(has_both.any() and (others == own).any(axis=0)[has_both].mean() > 0.5)


def _magnitude_columns(table: Columns) -> dict[int, Numbers]:
    """The unused columns that look like magnitudes, by their headers and their values."""
    found = {}
    for position, cells in table.unused.items():
        header = table.grid.headers[position]
        words = headers.words(header)
        is_named = any(word.startswith("mag") for word in words) or bool(
            re.fullmatch(_MAGNITUDE_TYPE, "".join(w for w in words if w not in _BESIDE_A_TYPE))
        )
        # M_corr and the like.
        is_named = is_named or words[:1] in (("m",), ("ms",), ("md",))
        if (is_named or _repeats_a_magnitude(table, cells)) and not guesses.is_qualified(header):
            values = all_numbers(guesses.sample(cells))
            if values is not None and len(values) and values.min() >= -2 and values.max() <= 10:
                found[position] = values
    return found


def _find_main_magnitude(table: Columns) -> None:
    """Use a column such as PRIMARY_MAG in the rows that have no magnitude of a stated type.

    In the other rows it only repeats one of the typed magnitudes.
    """
    candidates = _magnitude_columns(table)
    if not candidates:
        return
    lacking = np.ones(len(table.findings.lines), bool)
    for name in MAGNITUDES & table.cells.keys():
        lacking &= marks(table.cells[name].is_null())
    for position in candidates:
        header, cells = table.grid.headers[position], table.unused[position]
        only_here = lacking & marks(cells.is_valid())
        if "magnitude" not in table and set(headers.words(header)) <= _BESIDE_A_TYPE | _MAIN:
            table.use(position, "magnitude")
            table.cells["magnitude"] = pc.if_else(lacking, cells, None)
            what = f"{header!r} is read as the magnitude of rows that have no other"
            table.findings.count(only_here, what)
            lacking &= ~only_here
    for position in candidates.keys() & table.unused.keys() if not lacking.all() else ():
        header = table.grid.headers[position]
        option = table.options.hint("--map", f"{header}=magnitude")
        advice = f" If it is a magnitude, give {option}" if "magnitude" not in table else ""
        table.findings.count(
            lacking & marks(table.unused[position].is_valid()),
            f"no magnitude is read, though the unused column {header!r} has a value."
            + (advice or " If it is a magnitude, copy it to the column of magnitudes"),
            "caution",
            "warning",
        )


def mend_columns(table: Columns) -> None:
    _find_typed_magnitudes(table)
    _find_main_magnitude(table)
    _find_magnitude_types(table)
    _judge_sources(table)


def lacking_strength(table: Columns) -> list[str]:
    """For a table without magnitudes: the field that an unused column may be, if any."""
    # An intensity must not stand in for a magnitude that is there under another name.
    if _magnitude_columns(table):
        return ["magnitude"]
    if {"intensity", "max_intensity"} & table.cells.keys() or not table.unused_headers():
        return []
    names = table.unused_headers()
    for field in ("intensity", "max_intensity"):
        if any(guesses.resembles(name, field, table.schema) for name in names):
            return [field]
    return ["magnitude"]

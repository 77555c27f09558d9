"""Columns of a plain catalogue whose headers mislead, or are not known, told by their values."""

import re

import pyarrow as pa

from potres.formats.vocabulary import event_class, strength_family
from potres.tables import guesses, headers
from potres.tables.columns import Columns
from potres.tables.values import all_numbers

# A column named for a magnitude type holds magnitudes of that type.
TYPED_MAGNITUDES = {"mw": "Mw", "ml": "ML", "ms": "MS", "mb": "mb", "mb_bb": "mB", "md": "Md"}
MAGNITUDES = {"magnitude", "moment_nm", "moment_dyne_cm", "other_strengths", *TYPED_MAGNITUDES}
_BESIDE_A_TYPE = {"eq", "mag", "magnitude", "magnitud", "magnitudo", "magnituda", "value", "pref"}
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
    """EQ_MAG_MW and Magnitude (ML) name a type among words that say no more than 'magnitude'."""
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
        table.findings.note(
            f"the column {header!r} splits the file into rival sources ({shown}), whose rows may "
            f"be joined. If it is one catalogue, give --map {header}=agency."
        )


def mend_columns(table: Columns) -> None:
    _find_typed_magnitudes(table)
    _find_magnitude_types(table)
    _judge_sources(table)


def likely_magnitude(table: Columns) -> bool:
    """Whether an unused column looks like a magnitude, by its header and its values."""
    named = {
        position: cells
        for position, cells in table.unused.items()
        if any(
            re.fullmatch(r"mag\w*|m\w{0,2}", word)
            for word in headers.words(table.grid.headers[position])
        )
    }
    return bool(guesses.number_columns(table.grid.headers, named, ["magnitude"], table.schema))

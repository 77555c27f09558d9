"""What a table says of a reading beside its time: the first motion, and the weight."""

import re

import numpy as np
from numpy.typing import NDArray

from potres.geodesy import Numbers
from potres.tables import values
from potres.tables.columns import Columns
from potres.tables.findings import Findings
from potres.tables.notes import Note

_UP, _DOWN = "+ c u up compression positive", "- d down dilatation negative"
SIGNS = dict.fromkeys(_UP.split(), 1.0) | dict.fromkeys(_DOWN.split(), -1.0)
SIGNS |= dict.fromkeys(("?", "_", ".", "x", "undecidable"), np.nan)
# HYPO71's classes, which Nordic shares, take a reading out of the solution with these.
UNUSED_CODES = ("4", "9")
_MEANINGS = ("weight_code", "ignore")


def _polarity(text: str) -> float:
    word = values.plain_number(text.lower())
    if word in SIGNS:
        return SIGNS[word]
    if re.fullmatch(values.NUMBER, word) and abs(float(word)) <= 1:
        return float(word)
    raise ValueError("is neither up (1, U, C) nor down (-1, D), nor a weight between them")


def first_motions(columns: Columns) -> dict[str, Numbers]:
    """`polarity` and `polarity_weight`. A polarity such as -0.4 gives both."""
    findings = columns.findings
    given = values.convert_each(columns.text("polarity"), _polarity, "polarity", findings)
    if (given > 0).any() and (given < 1).any() and not (given < 0).any():
        findings.warn(
            "no polarity is negative, and 0 is taken as unknown. If the values below 0.5 mean "
            "down, write them as -1."
        )
    stated = columns.numbers("polarity_weight")
    is_beyond = (stated < 0) | (stated > 1)
    stated = values.refuse(stated, is_beyond, "polarity_weight", "is not 0 to 1", findings)
    weight = np.abs(given) * np.nan_to_num(stated, nan=1)
    return {
        "polarity": np.where(weight > 0, np.sign(given), np.nan),
        "polarity_weight": np.where((weight > 0) & (weight < 1), weight, np.nan),
    }


def is_arrivals(columns: Columns) -> bool:
    """Whether `locate` wrote the table. Its weights are then a result, and not the user's."""
    return {"residual_s", "correction_s", "weight"} <= set(columns.grid.headers)


def _warn_of_unused_classes(columns: Columns) -> None:
    for position, cells in columns.unused.items():
        header, given = columns.grid.headers[position], set(cells.drop_null().unique().to_pylist())
        is_named = re.search(r"(?i)qual|weight|class|^i?wt?$|^q$", header)
        if is_named and given <= {*"0123", *UNUSED_CODES} and given.intersection(UNUSED_CODES):
            choices = [columns.options.hint("--map", f"{header}={to}") for to in _MEANINGS]
            columns.findings.warn(
                f"the column {header!r} may hold HYPO71's classes, but its readings of class 4 "
                f"are used. Say what it means with {' or '.join(choices)}."
            )


def weights_of(columns: Columns) -> Numbers:
    """The weight of each row, 1 if it has none. HYPO71's classes are told by their values."""
    with columns.findings.optional() as lenient:
        weights = values.parse_numbers(columns.text("weight"), "weight", lenient)
    codes = columns.numbers("weight_code")
    if "weight" not in columns and "weight_code" not in columns:
        _warn_of_unused_classes(columns)
    given = set(weights[np.isfinite(weights)])
    may_be_codes = given and given <= {0, 1, 2, 3, 4, 9} and not columns.is_mapped("weight")
    if may_be_codes and "weight_code" not in columns:
        header, hint = columns.header("weight"), columns.options.hint
        if given == {0} or max(given) > 1:
            codes, weights = weights, np.ones(len(weights))
            columns.findings.note(
                f"{header!r} is read as HYPO71's classes, of which 0 is the best and 4 is not "
                f"used. If 0 means not used, give {hint('--map', f'{header}=weight')}.",
                "repair",
            )
        elif 0 in given and not is_arrivals(columns):
            # Most readings are good ones, so a majority of zeros suggests HYPO71's classes.
            say = columns.findings.warn if np.mean(weights == 0) > 0.5 else columns.findings.note
            say(
                f"in {header!r}, 0 is taken to mean not used. If it is HYPO71's best class, "
                f"give {hint('--map', f'{header}=weight_code')}."
            )
    is_unused = np.isin(codes, list(map(float, UNUSED_CODES)))
    # In hypoDD a minus sign only marks a reading that must be kept.
    return np.where(is_unused, 0, np.abs(np.nan_to_num(weights, nan=1)))


def weighted_rows(findings: Findings, weights: Numbers, what: str) -> NDArray[np.bool_]:
    """The rows that have weight. The others are counted."""
    note_weightless(findings, int(np.sum(weights == 0)), what)
    return weights != 0


def note_weightless(findings: Findings, count: int, what: str = "pick") -> None:
    if count:
        cause = f"{count} {what}(s) of weight zero left out"
        findings.notes.append(Note(cause, "left_out", findings.path, row_count=count))

"""Magnitudes and intensities from text."""

import re

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from potres.tables.findings import Findings
from potres.tables.values import (
    NUMBER,
    Numbers,
    convert_each,
    plain_number,
    refuse,
    without_fillers,
)

_ROMAN = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"]
# Felt, not felt, damage and the like: observations without a degree.
INTENSITY_CODES = {
    "F",
    "NF",
    "SF",
    "HF",
    "D",
    "SD",
    "HD",
    "NC",
    "NR",
    "RS",
    "E",
    "FELT",
    "NOT FELT",
}


def checked_magnitudes(
    values: Numbers, findings: Findings, *, zero_is_filler: NDArray[np.bool_] | bool
) -> Numbers:
    zeros = (values == 0) & zero_is_filler
    findings.count(zeros, "magnitude 0.0 is this format's filler, and is blank")
    values = np.where(zeros, np.nan, values)
    nines = [9.9, 9.99, 99, 99.9, 99.99, 999, 9999]
    fillers = [-9, *nines, *(-nine for nine in nines)]
    values = without_fillers(values, fillers, "magnitude", findings)
    return refuse(values, (values < -5) | (values > 10), "magnitude", "is impossible", findings)


def _degree(text: str) -> float:
    if text in _ROMAN:
        return _ROMAN.index(text) + 1
    if not re.fullmatch(r"\d+(\.\d*)?", text) or not 1 <= float(text) <= 12:
        raise ValueError("is not a degree from I to XII")
    return float(text)


def intensity(text: str) -> float:
    """A degree, the middle of a range such as VII-VIII, or NaN for a code such as F."""
    # Drop a description, as in "V - strong". A range that a spreadsheet has turned into a date,
    # such as "7-Aug", is left to be refused.
    text = re.sub(
        r"(?i)^([\dIVX][-–/.,\dIVX]*)[\s:(–-]+[^\W\dIVX][^\W\d]{3}[\w\s(),-]*$", r"\1", text
    )
    text = plain_number(text).upper().strip("()[]?° ").removesuffix("+")
    if not text or text in INTENSITY_CODES or (re.fullmatch(NUMBER, text) and float(text) <= 0):
        return np.nan
    text = text.rstrip("-–") if text[0].isalnum() else text
    ends = [_degree(end) for end in re.split(r"\s*[-‐‑–—/]\s*", text)]
    if len(ends) > 2 or not 0 <= ends[-1] - ends[0] <= 2:
        raise ValueError("is not a degree or a range of neighbouring degrees")
    return (ends[0] + ends[-1]) / 2


def parse_intensities(cells: pa.Array, findings: Findings) -> Numbers:
    return convert_each(cells, intensity, "intensity", findings)

"""What an unknown column holds, judged by its values."""

from collections.abc import Mapping, Sequence
from difflib import SequenceMatcher
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from potres.tables.grid import header_key
from potres.tables.schemas import fields
from potres.tables.values import Numbers, all_numbers, marks

_SAMPLE = 200
_DATE = r"(\d{3,4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.] ?\d\d?[-/.] ?\d{4})\.?"
_CLOCK = r"\d\d?:\d\d(:\d\d?([.,]\d+)?)?( ?[A-Z]{1,4}| ?[-+][\d:]+)?"


def sample(cells: pa.Array) -> pa.Array:
    return cells.drop_null().slice(0, _SAMPLE)


def time_columns(unused: Mapping[int, pa.Array], missing: Sequence[str]) -> dict[str, int]:
    """The columns for a missing `date` and `time`, where just one column can be each."""

    def only(pattern: str) -> list[int]:
        found = [
            position
            for position, cells in unused.items()
            if len(some := sample(cells)) and marks(pc.match_substring_regex(some, pattern)).all()
        ]
        return found if len(found) == 1 else []

    dates = only(f"^{_DATE}$") if "date" in missing else []
    clocks = only(f"^{_CLOCK}$") if "time" in missing else []
    if len(missing) == 2 and not dates:
        clocks = only(f"^{_DATE}[T ]+{_CLOCK}$")
    return {name: found[0] for name, found in (("date", dates), ("time", clocks)) if found}


def _decimals(values: Numbers) -> int:
    return next((n for n in range(4) if np.allclose(values, values.round(n), 0, 1e-9)), 4)


def number_columns(
    headers: Sequence[str], unused: Mapping[int, pa.Array], wanted: Sequence[str], schema: str
) -> dict[str, int]:
    """A likely column for each wanted field, by the range that the schema gives it."""
    parsed = {position: all_numbers(sample(cells)) for position, cells in unused.items()}
    numbers = {
        position: values
        for position, values in parsed.items()
        # A counter fits most ranges.
        if values is not None
        and len(values)
        and not (len(values) > 1 and all(np.diff(values) == 1))
    }
    limits = {name: fields(schema)[name].get("constraints", {}) for name in wanted}
    ranges = {n: (c["minimum"], c["maximum"]) for n, c in limits.items() if "maximum" in c}

    def fits(position: int, name: str) -> bool:
        low, high = ranges[name]
        return low <= numbers[position].min() and numbers[position].max() <= high

    def likeness(position: int, name: str) -> float:
        key = header_key(headers[position])
        return SequenceMatcher(None, key, name[: len(key) + 1]).ratio() if key[:1] == name[0] else 0

    guessed: dict[str, int] = {}
    if {"latitude", "longitude"} <= ranges.keys():
        # They stand side by side, have most decimals, and the latitude is usually first.
        pairs = [
            (
                min(_decimals(numbers[a]), _decimals(numbers[b]), 2),
                likeness(a, "latitude"),
                a < b,
                -a,
                a,
                b,
            )
            for pair in pairwise(numbers)
            for a, b in (pair, pair[::-1])
            if fits(a, "latitude") and fits(b, "longitude")
        ]
        guessed = (
            dict(zip(("latitude", "longitude"), max(pairs)[-2:], strict=True)) if pairs else {}
        )
    for name in sorted(ranges.keys() - guessed.keys(), key=lambda n: ranges[n][1] - ranges[n][0]):
        free = [n for n in numbers if n not in guessed.values() and fits(n, name)]
        if free:
            guessed[name] = max(
                free, key=lambda n: (likeness(n, name), _decimals(numbers[n]) > 0, n)
            )
    return guessed

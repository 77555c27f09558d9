"""What an unknown column holds, judged by its values."""

import re
from collections.abc import Mapping, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from potres.tables.grid import header_key
from potres.tables.headers import SHARED, usual_names, words
from potres.tables.schemas import fields
from potres.tables.values import Numbers, all_numbers, marks

_SAMPLE = 200
_DATE = r"(\d{3,4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.] ?\d\d?[-/.] ?\d{4})\.?"
_CLOCK = r"\d\d?:\d\d(:\d\d?([.,]\d+)?)?( ?[A-Z]{1,4}| ?[-+][\d:]+)?"
_QUALIFIER = (
    r"\w*(err|error|unc|uncertainty|sigma|fehler)\w?|std\w*|sd|rms|gap|nst\w*|num\w*|count|no|nr"
    r"|qual\w*|type|weight|res|residual|diff|delta|ratio|back(az\w*)?"
)
_LENGTHS = {"km", "m", "mm", "ft", "feet", "mi", "miles"}
_AXES = {"latitude": ("y", "north", "n"), "longitude": ("x", "east", "e")}
# Numbers that are often written with letters.
_SPELT = ("latitude", "longitude", "intensity", "magnitude")
_PART_RANGES = {"year": (1000, 2100), "month": (1, 12), "day": (1, 31)}
_PART_RANGES |= {"hour": (0, 24), "minute": (0, 59), "second": (0, 60)}


def sample(cells: pa.Array) -> pa.Array:
    first = cells.slice(0, _SAMPLE)
    return first if first.null_count == 0 else cells.drop_null().slice(0, _SAMPLE)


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


def _numbers(columns: Mapping[int, pa.Array]) -> dict[int, Numbers]:
    parsed = {position: all_numbers(sample(cells)) for position, cells in columns.items()}
    return {n: values for n, values in parsed.items() if values is not None and len(values)}


def _within(values: Numbers, low: float, high: float) -> bool:
    return bool(low <= values.min() and values.max() <= high)


def _fits(values: Numbers, name: str, schema: str) -> bool:
    limits = fields(schema)[name].get("constraints", {})
    return _within(values, limits.get("minimum", -np.inf), limits.get("maximum", np.inf))


def is_qualified(header: str) -> bool:
    """Whether a header names an error, a count, a quality or a ratio, and not a quantity itself."""
    return "vpvs" in header_key(header) or any(
        re.fullmatch(_QUALIFIER, word) for word in words(header)
    )


def resembles(header: str, name: str, schema: str) -> bool:
    """Whether a word of the header is a name of the field, or a shorter or longer form of one."""
    own = words(header)
    unit = name.rpartition("_")[2]
    if is_qualified(header) or (unit in _LENGTHS and _LENGTHS.intersection(own) - {unit}):
        return False
    names = [key for key, field in usual_names(schema).items() if field == name and len(key) > 2]
    return header_key(header) in _AXES.get(name, ()) or any(
        word == name.partition("_")[0]
        or (word == "year" and name.endswith("_year"))
        or (len(word) > 2 and any(key.startswith(word) or word.startswith(key) for key in names))
        for word in own
    )


def coordinate_pair(columns: Mapping[int, pa.Array]) -> tuple[int, int] | None:
    """The two neighbours with most decimals that can be coordinates, in the file's order."""
    numbers = _numbers(columns)
    pairs = [
        (decimals, -n)
        for n in numbers
        if n + 1 in numbers
        and (decimals := min(_decimals(numbers[n]), _decimals(numbers[n + 1]), 3))
        and all(_within(numbers[each], -180, 360) for each in (n, n + 1))
        and any(_within(numbers[each], -90, 90) for each in (n, n + 1))
    ]
    return (-max(pairs)[1], 1 - max(pairs)[1]) if pairs else None


def _time_parts(numbers: Mapping[int, Numbers]) -> dict[str, int]:
    """A run of columns from the year to the day, the minute or the second."""
    for start in numbers:
        run: dict[str, int] = {}
        for n, (part, limits) in enumerate(_PART_RANGES.items(), start):
            is_in_range = n in numbers and _within(numbers[n], *limits)
            if not is_in_range or _decimals(numbers[n]) > (3 if part == "second" else 0):
                break
            run[part] = n
        # The column after the minute may be a latitude. It is the second only if two columns that
        # look like coordinates follow it.
        if "second" in run and not all(
            n in numbers and _decimals(numbers[n]) >= max(_decimals(numbers[run["second"]]), 2)
            for n in (start + 6, start + 7)
        ):
            return {}
        if len(run) in (3, 5, 6):
            return run
    return {}


def _looks_like(values: Numbers, name: str) -> bool:
    """Whether the values look like a magnitude, an intensity or a year. No other is guessed."""
    is_in_halves = not (values * 2 % 1).any()
    if name == "magnitude":
        return not is_in_halves and _decimals(values) <= 2 and 2 <= values.max() < 9.6
    if name == "intensity":
        is_counter = bool(np.all(np.diff(values) == 1))
        return bool(is_in_halves and np.ptp(values) > 0 and values.max() >= 4 and not is_counter)
    return name.endswith("_year") and _within(values, 1000, 2100)


def _by_values(
    columns: Mapping[int, pa.Array], wanted: Sequence[str], schema: str
) -> dict[str, int]:
    numbers = _numbers(columns)
    shown = _time_parts(numbers) if "time" in wanted else {}
    free = {n: cells for n, cells in columns.items() if n not in shown.values()}
    if {"latitude", "longitude"} <= set(wanted) and (pair := coordinate_pair(free)):
        # Only a value beyond 90 degrees shows their order.
        for latitude, longitude in (pair, pair[::-1]):
            if not _within(numbers[longitude], -90, 90):
                shown |= {"latitude": latitude, "longitude": longitude}
        free = {n: cells for n, cells in free.items() if n not in pair}
    for name in wanted:
        if name == "station":
            found = [n for n in free if n not in numbers and len(sample(free[n]))]
        else:
            fitting = [n for n in free if n in numbers and _fits(numbers[n], name, schema)]
            found = [n for n in fitting if _looks_like(numbers[n], name)]
            # A lone column of small numbers may as well hold depths.
            if name == "magnitude" and "depth_km" in wanted and len(free.keys() & numbers) < 2:
                found = []
        if len(found) == 1:
            shown[name] = found[0]
            del free[found[0]]
    return shown


def shown_columns(
    headers: Sequence[str], unused: Mapping[int, pa.Array], wanted: Sequence[str], schema: str
) -> dict[str, int]:
    """The column of each wanted field that the file shows: by its header, or else its values.

    A field that two columns could be is left out.
    """
    numbers = _numbers(unused)
    shown: dict[str, int] = {}
    for name in wanted:
        found = [
            n
            for n in unused.keys() - shown.values()
            if resembles(headers[n], name, schema)
            and (n not in numbers or _fits(numbers[n], name, schema))
            and (n in numbers or fields(schema)[name]["type"] == "string" or name in _SPELT)
        ]
        if len(found) == 1:
            shown[name] = found[0]
    # Judge by their values only the columns whose headers suggest no other field.
    others = [(name, each) for each in {schema, SHARED} for name in fields(each)]
    nameless = {
        n: cells
        for n, cells in unused.items()
        if n not in shown.values()
        and not is_qualified(headers[n])
        and not any(resembles(headers[n], *other) for other in others)
    }
    return shown | _by_values(nameless, [name for name in wanted if name not in shown], schema)

"""The mistakes in a rulebook that no single table's schema can see."""

from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from potres.errors import InputError, did_you_mean
from potres.formats.vocabulary import strength_family
from potres.tables.time_text import PARTS

# Names that stand for a class of sources in hierarchies.csv.
SOURCE_CLASSES = ("any_source", "special_study", "fallback")
# In place of a chain: the type is not to be converted.
UNUSED = "unused"
ERROR_TERMS = ["v0", "v1", "v2", "v3", "v4", "v_h", "v_hh", "v_xh"]
_BOX = ("south_deg", "north_deg", "west_deg", "east_deg")


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) < 1e6


_YEAR = ("a year, or null", lambda value: value is None or type(value) is int)
_LIMIT = ("a number, or null", lambda value: value is None or _is_number(value))
_FLAG = ("true or false", lambda value: isinstance(value, bool))
_ERROR = ("a positive number, or null", lambda v: v is None or (_is_number(v) and v > 0))
SETTINGS: dict[str, tuple[str, Callable[[Any], bool]]] = {
    "start_year": _YEAR,
    "end_year": _YEAR,
    "min_mw": _LIMIT,
    "default_depth_km": ("a positive number", lambda value: _is_number(value) and value > 0),
    "admit_unlisted_sources": _FLAG,
    "admit_outside_polygons": _FLAG,
    "extrapolate": _FLAG,
    "local_time_offsets_h": (
        "a list of hours from 0 to 24",
        lambda value: (
            isinstance(value, list) and all(_is_number(h) and 0 <= h <= 24 for h in value)
        ),
    ),
    "doubt_factor": ("a number from 1 to 10", lambda value: _is_number(value) and 1 <= value <= 10),
    "large_event_mw": ("a number", _is_number),
    "revision": ("a whole number", lambda value: type(value) is int),
    "keep_induced": _FLAG,
    "join_twins": _FLAG,
    "prefer_instrumental": _FLAG,
    "fill_from_other_entries": _FLAG,
    "instrumental_start_year": _YEAR,
    "hypocentre_start_year": _YEAR,
    "moment_tensor_sigma": _ERROR,
    "seismic_moment_sigma": _ERROR,
    "macroseismic_sigma": _ERROR,
    "default_mw_sigma": _ERROR,
    "regional_tensor_limit_mw": _LIMIT,
}
# The settings that a rulebook may leave out. These values are CENEC's way.
DEFAULTS: dict[str, Any] = {
    "revision": 1,
    "keep_induced": False,
    "join_twins": False,
    "prefer_instrumental": False,
    "fill_from_other_entries": False,
    "instrumental_start_year": None,
    "hypocentre_start_year": None,
    "moment_tensor_sigma": None,
    "seismic_moment_sigma": None,
    "macroseismic_sigma": None,
    "default_mw_sigma": None,
    "regional_tensor_limit_mw": None,
}


def check_settings(path: Path, settings: Mapping[str, Any], *, complete: bool) -> None:
    for name, (expected, is_valid) in SETTINGS.items():
        if name in settings and not is_valid(settings[name]):
            raise InputError(path, f"{name} must be {expected}, not {settings[name]!r}.")
        if complete and name not in settings and name not in DEFAULTS:
            raise InputError(path, f"{name} is missing. Set it, or add 'extends: europe'.")


def relation_names(chain: Any) -> list[str]:
    return [] if pd.isna(chain) else [name.strip() for name in chain.split("+")]


def _fail(row: Any, cause: str) -> InputError:
    return InputError(row.file, cause, int(row.line))


def _check_name(row: Any, what: str, name: Any, known: Collection[str], advice: str = "") -> None:
    if not pd.isna(name) and name not in known:
        raise _fail(row, f"unknown {what} {name!r}.{did_you_mean(name, known) or advice}")


def _check_order(row: Any, low: str, high: str) -> None:
    first, last = getattr(row, low), getattr(row, high)
    if not pd.isna(first) and not pd.isna(last) and first > last:
        raise _fail(row, f"{low} {first} is after {high} {last}.")


def _check_family(row: Any, label: str) -> None:
    family = strength_family(label)
    if family and family[0] != label:
        raise _fail(row, f"write the type {label!r} as its family, {family[0]!r}.")


def _check_relations(relations: pd.DataFrame) -> None:
    previous = None
    for row in relations.sort_values(["relation", "valid_min"], na_position="first").itertuples():
        _check_order(row, "valid_min", "valid_max")
        _check_family(row, row.from_type)
        _check_family(row, row.to_type)
        if row.form == "square_root" and pd.isna(row.c2):
            raise _fail(row, "the form square_root needs c2.")
        if row.form != "polynomial" and not pd.isna(row.c_log_depth):
            raise _fail(row, f"the form {row.form} has no c_log_depth.")
        if pd.isna(row.v0) and not all(pd.isna(getattr(row, term)) for term in ERROR_TERMS):
            raise _fail(row, "an error equation needs v0.")
        if previous is not None and previous.relation == row.relation:
            if (previous.from_type, previous.to_type) != (row.from_type, row.to_type):
                raise _fail(row, f"the pieces of {row.relation} convert different types.")
            if not previous.valid_max <= row.valid_min:
                raise _fail(row, f"the pieces of {row.relation} overlap.")
        previous = row


def _check_chain(row: Any, types: Mapping[str, tuple[str, str]]) -> None:
    current = row.strength_type
    _check_family(row, current)
    if row.chain == UNUSED:
        return
    for name in relation_names(row.chain):
        _check_name(row, "relation", name, types, " A chain is names of relations, joined by +.")
        if types[name][0] != current:
            raise _fail(row, f"{name} converts {types[name][0]}, but is given {current}.")
        current = types[name][1]
    if current != "Mw":
        raise _fail(row, f"the chain ends in {current}, not in Mw.")


def _check_period(row: Any) -> None:
    _check_order(row, "start_year", "end_year")
    for end in ("start", "end"):
        if pd.isna(getattr(row, f"{end}_year")) and not pd.isna(getattr(row, f"{end}_month")):
            raise _fail(row, f"{end}_month needs {end}_year.")


def _check_priority(row: Any) -> None:
    _check_period(row)
    _check_order(row, "south_deg", "north_deg")
    _check_order(row, "west_deg", "east_deg")
    if len({pd.isna(getattr(row, name)) for name in ("box_side", *_BOX)}) > 1:
        raise _fail(row, f"a box needs all of box_side, {', '.join(_BOX)}.")


def check_tables(head: Path, tables: Mapping[str, pd.DataFrame], polygons: list[str]) -> None:
    _check_relations(tables["relations"])
    sources = tables["sources"]
    clashes = sources["source"].str.lower()
    for row in sources[clashes.duplicated() | clashes.isin(SOURCE_CLASSES)].itertuples():
        raise _fail(row, f"the name {row.source!r} is taken.")
    names, advice = list(sources["source"]), " Add it to sources.csv."
    for row in sources.itertuples():
        _check_name(row, "source", row.family, names, advice)
        _check_name(row, "source", row.successor, names, advice)
    types = {row.relation: (row.from_type, row.to_type) for row in tables["relations"].itertuples()}
    for row in tables["hierarchies"].itertuples():
        _check_name(row, "source", row.source, [*names, *SOURCE_CLASSES], advice)
        _check_name(row, "polygon", row.polygon, polygons)
        _check_period(row)
        _check_chain(row, types)
    for row in tables["priorities"].itertuples():
        _check_name(row, "source", row.source, names, advice)
        _check_name(row, "polygon", row.polygon, polygons)
        _check_priority(row)
    for row in tables["induced_areas"].itertuples():
        _check_order(row, "start_year", "end_year")
        _check_order(row, "south_deg", "north_deg")
        _check_order(row, "west_deg", "east_deg")
    if tables["hierarchies"].empty:
        raise InputError(head, "the rulebook has no hierarchies.csv, so nothing converts to Mw.")
    windows = tables["match_windows"]
    if missing := set(PARTS) - set(windows.loc[windows["start_year"] <= -9999, "time_precision"]):
        cause = f"match_windows.csv needs a row from year -9999 for {', '.join(sorted(missing))}."
        raise InputError(head, cause)

"""Loading a rulebook: a folder with rulebook.yaml, rule tables and polygons."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd
from shapely.geometry.base import BaseGeometry

from potres.catalogue import rule_checks
from potres.catalogue.polygons import read_polygons
from potres.errors import InputError, PotresError, did_you_mean
from potres.files import PathLike, read_yaml
from potres.resources import RULES
from potres.tables.contracted import read_table
from potres.tables.frames import conform
from potres.tables.schemas import schema

DEFAULT_RULEBOOK = "europe"
TABLES = (
    *("sources", "relations", "hierarchies", "priorities"),
    *("match_windows", "slips", "confirmations", "induced_areas"),
)
_HEAD, _POLYGONS = "rulebook.yaml", "polygons.geojson"


@dataclass(frozen=True)
class Rulebook:
    """A checked rulebook, merged with those that it extends. Make one with `load_rulebook`."""

    folder: Path
    settings: dict[str, Any]
    tables: dict[str, pd.DataFrame]
    polygons: dict[str, BaseGeometry]


def _find(name: PathLike, *homes: Path) -> Path | None:
    for path in (home / name for home in homes):
        if path.name == _HEAD and path.is_file():
            return path.parent
        if (path / _HEAD).is_file():
            return path
    return None


def _overlaid(name: str, base: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """The base without the rows that the new ones replace. A relation is replaced whole."""
    key = ["relation"] if name == "relations" else schema(name)["primaryKey"]

    def keys(frame: pd.DataFrame) -> list[str]:
        return [
            str(row).lower() for row in zip(*(frame[part].tolist() for part in key), strict=True)
        ]

    replaced = set(keys(rows))
    return pd.concat([base[[own not in replaced for own in keys(base)]], rows], ignore_index=True)


def _load(folder: Path, descendants: tuple[Path, ...]) -> Rulebook:
    head = folder / _HEAD
    if folder.resolve() in descendants:
        raise InputError(head, "the rulebook extends itself.")
    settings = read_yaml(head, ["description", "extends", *rule_checks.SETTINGS])
    settings.pop("description", None)
    parent = settings.pop("extends", None)
    rule_checks.check_settings(head, settings, complete=parent is None)
    base = Rulebook(folder, rule_checks.DEFAULTS, {}, {})
    if parent is not None:
        # A user's folder named like the rulebook that it extends means the shipped one.
        homes = [home for home in (folder.parent, folder) if home / str(parent) != folder]
        parent_folder = _find(str(parent), *homes, RULES)
        if parent_folder is None:
            raise InputError(head, f"extends {parent!r}, which is not a rulebook.")
        base = _load(parent_folder, (*descendants, folder.resolve()))

    expected = [f"{name}.csv" for name in TABLES] + [_POLYGONS]
    for path in sorted([*folder.glob("*.csv"), *folder.glob("*.geojson")]):
        if path.name not in expected and (hint := did_you_mean(path.name, expected)):
            raise InputError(path, f"not a rule table.{hint}")
    tables = dict(base.tables)
    for name in TABLES:
        if (path := folder / f"{name}.csv").exists():
            rows = read_table(path, name)
            rows = rows.assign(file=path, line=rows.index).reset_index(drop=True)
            tables[name] = _overlaid(name, tables[name], rows) if name in tables else rows
        elif name not in tables:
            tables[name] = conform(name, [])
    own = read_polygons(folder / _POLYGONS) if (folder / _POLYGONS).exists() else {}
    inherited = {code: area for code, area in base.polygons.items() if code not in own}
    return Rulebook(folder, base.settings | settings, tables, own | inherited)


def load_rulebook(rules: PathLike = DEFAULT_RULEBOOK) -> Rulebook:
    """Load and check `europe`, `world`, `cenec2009`, or the rulebook in a folder."""
    folder = _find(rules, RULES, Path())
    if folder is None:
        raise PotresError(
            f"No rulebook {str(rules)!r}. Give europe, world, cenec2009 or a folder with {_HEAD}."
        )
    rulebook = _load(folder, ())
    rule_checks.check_tables(folder / _HEAD, rulebook.tables, list(rulebook.polygons))
    return rulebook


@cache
def shipped_relations() -> frozenset[str]:
    """The names of the relations that come with potres."""
    tables = (pd.read_csv(path, usecols=["relation"]) for path in RULES.glob("*/relations.csv"))
    return frozenset(name for table in tables for name in table["relation"])

"""Putting a fitted relation into a project's own rulebook, which is started if there is none."""

import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from potres.catalogue.rulebook import DEFAULT_RULEBOOK, Rulebook, load_rulebook
from potres.files import write_text
from potres.project.descriptor import SHIPPED_RULEBOOKS
from potres.project.layout import EDITIONS, Edition
from potres.tables.contracted import read_table
from potres.tables.frames import conform
from potres.tables.schemas import schema


def rules_name(edition: Edition) -> str:
    return str(edition.params(edition.name).get("rules", DEFAULT_RULEBOOK))


def _with_rules(params: str, section: str, name: str) -> str:
    """The text of params.yaml with another rulebook. Its comments and layout stay."""
    document: Any = yaml.compose(params)
    settings = next(value for key, value in document.value if key.value == section)
    plain = name if re.fullmatch(r"[a-z]\w+", name) and yaml.safe_load(name) == name else None
    for key, value in settings.value:
        if key.value == "rules":
            before, after = params[: value.start_mark.index], params[value.end_mark.index :]
            return f"{before}{plain or json.dumps(name)}{after}"
    start = settings.start_mark
    if settings.flow_style:
        at, joint = start.index + 1, ", "
    else:
        at, joint = start.index, "\n" + " " * start.column
    return f"{params[:at]}rules: {plain or json.dumps(name)}{joint}{params[at:]}"


def _start_rulebook(edition: Edition) -> Path:
    """The shipped rulebooks are left unedited, so that an upgrade can renew them."""
    base = rules_name(edition)
    name = re.sub(r"\W+", "_", edition.root.resolve().name.lower()).strip("_") or "own"
    while (folder := edition.data / "rules" / name).exists():
        name += "_own"
    write_text(folder / "rulebook.yaml", f"format_version: 1\nextends: {base}\n")
    params = (path := edition.root / "params.yaml").read_text(encoding="utf-8")
    for section in EDITIONS:
        if rules_name(Edition(edition.root, section)) == base:
            params = _with_rules(params, section, name)
    write_text(path, params)
    return folder


def _put(folder: Path, table: str, rows: list[dict[str, Any]]) -> None:
    """Add rows to a rule table, in the place of those that have the same key."""
    path, new = folder / f"{table}.csv", conform(table, rows)
    key = ["relation"] if table == "relations" else schema(table)["primaryKey"]
    both = pd.concat([read_table(path, table), new]) if path.exists() else new
    keys = both[key].astype("str").fillna("").apply(lambda column: column.str.lower())
    is_new = [False] * (len(both) - len(new)) + [True] * len(new)
    named = pd.MultiIndex.from_frame(keys)
    kept = both[~named.isin(named[is_new]) | is_new].dropna(axis="columns", how="all")
    for column in kept.select_dtypes("boolean"):
        kept[column] = kept[column].map({True: "true", False: "false"})
    write_text(path, kept.to_csv(index=False, lineterminator="\n"))


def _rank(rulebook: Rulebook, source: str, strength_type: str) -> int:
    """The type keeps its place among the source's strengths, or else comes after those it has."""
    rows = rulebook.tables["hierarchies"]
    own = rows[rows["source"].str.lower() == source.lower()]
    same = own.loc[own["strength_type"] == strength_type, "rank"]
    return int(same.min()) if len(same) else int(max([0, *own["rank"]])) + 1


def adopt_relation(
    edition: Edition,
    source: str,
    relation: dict[str, Any],
    polygons: Sequence[str],
    years: Sequence[int] | None,
) -> Path:
    """Have the edition convert the source's strengths by the relation. Returns the rulebook."""
    rulebook = load_rulebook(edition.rules(rules_name(edition)))
    is_shipped = rules_name(edition) in SHIPPED_RULEBOOKS
    folder = _start_rulebook(edition) if is_shipped else rulebook.folder
    known = {name.lower(): name for name in rulebook.tables["sources"]["source"]}
    if source.lower() not in known:
        _put(folder, "sources", [{"source": source, "kind": "catalogue"}])
    _put(folder, "relations", [relation])
    row = {
        "source": known.get(source.lower(), source),
        "strength_type": relation["from_type"],
        "rank": _rank(rulebook, source, relation["from_type"]),
        "chain": relation["relation"],
        "reference": "potres calibrate",
        **dict(zip(("start_year", "end_year"), years or (), strict=False)),
    }
    places: Sequence[str | None] = polygons or [None]
    _put(folder, "hierarchies", [row | {"polygon": polygon} for polygon in places])
    return folder

"""The events that differ between two releases or builds, and why."""

from collections.abc import Sequence
from contextlib import chdir
from dataclasses import replace
from pathlib import Path

import pandas as pd

from potres.catalogue.unify import Unified
from potres.database import connect, run_folder
from potres.errors import PotresError
from potres.pipeline.catalogue import corrections_without, unify_sources
from potres.progress import steps
from potres.project.layout import Edition, find_edition
from potres.project.results import result_tables
from potres.project.shipped import own_studies
from potres.project.sources import edition_studies, named_files
from potres.tables.frames import fetch
from potres.tables.inputs import Input


def _unified_without(built: Edition, names: Sequence[str]) -> Unified:
    with chdir(built.root), steps(1) as shown:
        here = Edition(Path(), built.name)
        sources = edition_studies(here)
        for name in names:
            if not named_files(sources, name):
                known = ", ".join(study.name for study in sources if study.catalogues)
                raise PotresError(f"The {built.name} edition has no source {name}. It has {known}.")
        gone = {path for name in names for path in named_files(sources, name)}
        kept = [
            replace(study, catalogues={p: o for p, o in study.catalogues.items() if p not in gone})
            for study in sources
        ]
        shown.begin(f"Unifying the {built.name} edition without {', '.join(names)}")
        return unify_sources(here, kept, corrections_without(here, gone))


def baseline(built: Edition, without: Sequence[str] = ()) -> tuple[Input, str]:
    """What an edition is compared with when nothing is named, and that in words."""
    if not built.has_failed_gate:
        built.require_validated()
    if not without and built.previous_database.is_file():
        return built.previous_database, "the build before"
    names = without or [study.name for study in own_studies(built, edition_studies(built))]
    if not names:
        raise PotresError("There is no earlier build to compare with. Name a release.")
    return _unified_without(built, names), f"the same edition without {', '.join(names)}"


def diff(
    old: Input = None,
    new: Input = ".",
    *,
    edition: str | None = None,
    without: Sequence[str] = (),
) -> pd.DataFrame:
    """Events added, removed and changed (schema `changes`).

    Events are followed through their entries, so a new id is a change and not a new event.

    Args:
        old: A release (packed or not), a project, a .duckdb file, or a unified catalogue as a
            file, a frame or the result of `unify`. None is the project's build before the last
            one or, if there was none, the project without the sources that were added to it.
        new: The same, of the later catalogue.
        edition: The edition of a project: "core", which is the default, or "europe".
        without: In place of `old`: compare the project with itself without these sources.
    """
    if old is None:
        built = find_edition(edition, new)
        old, edition = (
            baseline(built, [without] if isinstance(without, str) else without)[0],
            built.name,
        )
    elif without:
        raise PotresError("Name an earlier catalogue or sources to leave out, not both.")
    with (
        connect() as connection,
        result_tables(connection, old, edition, "old_"),
        result_tables(connection, new, edition, "new_"),
    ):
        run_folder(connection, "diff")
        return fetch(connection, "changes")


def in_brief(changes: pd.DataFrame) -> list[str]:
    """How many events differ, and by how much."""
    kinds = {kind: changes[changes["change"] == kind] for kind in ("added", "removed", "changed")}
    resized, moved = changes[changes["mw_change"].abs() > 0], changes[changes["moved_km"] > 0]
    counts = ", ".join(f"{len(rows):,} {kind}" for kind, rows in kinds.items())
    lines = [f"{counts} ({len(resized):,} in Mw)"]
    for kind, column in (("added", "new_mw"), ("removed", "old_mw")):
        if len(mw := kinds[kind][column]):
            span = " to ".join(f"{value:.2f}" for value in sorted({mw.min(), mw.max()}))
            lines.append(f"The {kind} {'event has' if len(mw) == 1 else 'events have'} Mw {span}.")
    if len(by := resized["mw_change"]):
        lines.append(
            f"Mw changed by {by.mean():+.2f} on average, with a scatter of {by.std(ddof=0):.2f}; "
            f"the largest change is {by[by.abs().idxmax()]:+.2f}."
        )
    if len(km := moved["moved_km"]):
        lines.append(
            f"Epicentres moved for {len(km):,}, by {km.median():.1f} km at the median, "
            f"and by {km.max():.1f} km at most."
        )
    return lines

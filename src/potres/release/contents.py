"""The tables of a release, made again from the sources that may be passed on."""

import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from potres.pipeline import intensity, seismicity
from potres.pipeline.catalogue import corrections_without, write_catalogue
from potres.pipeline.events import events_table
from potres.progress import Steps
from potres.project import descriptor
from potres.project.citations import citations_table
from potres.project.layout import Edition
from potres.project.metadata import Package
from potres.project.references import known_references
from potres.project.sources import SHARE_ZONES, TITLES, Study
from potres.project.terms import is_open
from potres.tables.contracted import read_table
from potres.tables.frames import conform
from potres.validation.published import of_core

_MADE_LAST = ("events", "citations")
# The analyses' inputs under their names in data/references.csv.
_DATA_SETS = {"SHARE-zones": SHARE_ZONES, "AHEAD": "intensities/ahead-ingv/"}


@dataclass(frozen=True)
class Contents:
    """`sources` are those of the catalogue and of the other tables."""

    tables: list[descriptor.Table]
    frames: dict[str, pd.DataFrame]
    sources: list[Study]


def _open_files(edition: Edition) -> pd.DataFrame:
    registry = read_table(edition.data / "registry.csv", "registry")
    return registry[registry["licence"].fillna("").map(is_open)].set_index("file")


def _credits(files: pd.DataFrame) -> list[Study]:
    credits = []
    for row in files.fillna("").drop_duplicates(["publisher", "licence"]).itertuples():
        name = next((n for n, path in _DATA_SETS.items() if row.Index.startswith(path)), None)
        name, terms = name or row.publisher, row.evidence or None
        study = Study(name, row.publisher, licence=row.licence, terms=terms)
        credits.append(replace(study, title=TITLES.get(name), works=known_references(name)))
    return credits


def _analyses(
    edition: Edition, catalogue: pd.DataFrame
) -> tuple[dict[str, pd.DataFrame], list[Study]]:
    """Rates from the released catalogue, and the other analyses whose inputs are open."""
    schemas = {table.name: table for table in descriptor.analysis_tables(edition)}
    frames = seismicity.tables_of(edition, catalogue)
    open_files, used = _open_files(edition), []
    if SHARE_ZONES in open_files.index:
        used.append(SHARE_ZONES)
        frames |= {
            name: read_table(table.path, table.schema)
            for name, table in schemas.items()
            if name.startswith("osijek")
        }
    points, events = (
        read_table(schemas[name].path, name) for name in ("intensity_points", "intensity_events")
    )
    files = points["file"].str.partition("data/downloads/")[2]
    if len(points := points[files.isin(open_files.index)]):
        used += list(files[points.index].unique())
        events = events[events["event_id"].isin(points["event_id"])]
        frames |= {
            "intensity_events": events,
            "macroseismic_points": intensity.linked(points, events, catalogue),
        }
    conformed = {name: conform(schemas[name].schema, frame) for name, frame in frames.items()}
    return conformed, _credits(open_files.loc[used])


def contents(
    edition: Edition, package: Package, included: list[Study], left_out: list[Study], shown: Steps
) -> Contents:
    """Unify again from the included sources alone, so that nothing of the others remains."""
    shown.begin("Unifying the sources that may be passed on")
    corrections = corrections_without(
        edition, [path for each in left_out for path in each.catalogues]
    )
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        write_catalogue(edition, included, corrections, scratch)
        paths = {path.stem: path for path in scratch.glob("*.csv")}
        tables = [
            replace(table, path=paths.get(table.name, table.path))
            for table in (*descriptor.derived_tables(edition), *descriptor.input_tables(edition))
            if table.study not in left_out and table.schema != "corrections"
        ]
        frames = {t.name: read_table(t.path, t.schema) for t in tables if t.name not in _MADE_LAST}
    tables.append(descriptor.Table("corrections", "corrections", Path()))
    frames["corrections"] = corrections
    if left_out:
        # The Europe edition's own checks are computed from all of its sources.
        frames["published_checks"] = of_core(edition, frames["published_checks"])
    shown.begin("Repeating the analyses on that catalogue")
    catalogue, entries = frames["catalogue"], frames["entries"]
    analyses, credits = ({}, []) if edition.name == "core" else _analyses(edition, catalogue)
    frames["events"] = events_table(catalogue, entries, analyses.get("regional_completeness"))
    frames["citations"] = citations_table(package, included, entries, credits)
    tables += [table for table in descriptor.analysis_tables(edition) if table.name in analyses]
    return Contents(tables, frames | analyses, included + credits)


def coverage_cost(edition: Edition, released: pd.DataFrame) -> pd.DataFrame:
    """By period, the events of the release beside those of the whole edition."""
    whole = pd.read_parquet(edition.outputs / "catalogue.parquet", columns=["year", "mw"])
    periods = {"before 1900": 1899, "1900-1963": 1963, "1964-2006": 2006, "from 2007": 9999}
    counts = {
        f"{kind}, {name}": pd.cut(
            rows["year"], [-9999, *periods.values()], labels=list(periods)
        ).value_counts(sort=False)
        for kind, least in (("Events", -9), ("Mw 5 or more", 5))
        for name, table in (("here", released), ("whole", whole))
        for rows in [table[table["mw"] >= least]]
    }
    return pd.DataFrame(counts).rename_axis("Period").reset_index()

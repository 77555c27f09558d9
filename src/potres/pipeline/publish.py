"""The last stage: the table `events`, validation, and then the database and the descriptor."""

import shutil
from functools import partial
from pathlib import Path
from textwrap import indent

import pandas as pd

from potres.database import connect, literal, register
from potres.files import replacing, write_text
from potres.formats.write import write_contracted, write_database
from potres.pipeline.events import ENTRY_COLUMNS, events_table
from potres.project import descriptor
from potres.project.citations import citations_table
from potres.project.layout import Edition
from potres.project.metadata import citation_file, package_of, zenodo_file
from potres.project.sources import edition_studies
from potres.tables.contracted import read_table
from potres.tables.frames import conform
from potres.validation.gate import GateError
from potres.validation.layers import check_tables
from potres.validation.published import compare_published, summarise


def _events_and_citations(edition: Edition) -> dict[str, pd.DataFrame]:
    catalogue = pd.read_parquet(edition.outputs / "catalogue.parquet")
    entries = pd.read_parquet(edition.outputs / "entries.parquet", columns=ENTRY_COLUMNS)
    periods = edition.outputs / "seismicity" / "regional_completeness.csv"
    completeness = None if edition.name == "core" else read_table(periods, periods.stem)
    return {
        "events": events_table(conform("catalogue", catalogue), entries, completeness),
        "citations": citations_table(package_of(edition), edition_studies(edition), entries),
    }


def _store(tables: list[descriptor.Table], path: Path, frames: dict[str, pd.DataFrame]) -> None:
    with connect() as connection:
        register(connection, frames)
        write_database(connection, {t.name: (t.schema, t.name) for t in tables}, path)


def _keep_unvalidated(draft: Path, target: Path) -> None:
    """Its title says what it is, so that a report made from it does too."""
    with connect() as connection:
        connection.execute(f"""
            attach {literal(draft)} as draft;
            update draft.citations set title = 'FAILED THE RELEASE GATE: ' || title
            where role = 'edition'
        """)
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.move(draft, target)


def run(edition: Edition) -> str:
    checks = compare_published(edition)
    with connect() as connection:
        register(connection, made := _events_and_citations(edition) | {"published_checks": checks})
        write_contracted(connection, list(made), edition.outputs)

    tables = descriptor.all_tables(edition)
    # A descriptor may only point downwards; the core edition's covers the rest.
    base = edition.descriptor.parent
    described = [table for table in tables if table.path.is_relative_to(base)]
    files = [path for table in described if (path := table.path.with_suffix(".parquet")).exists()]
    package = descriptor.describe(edition, described, files, edition_studies(edition), base)
    # The database is written beside the gate, but takes its name only if all checks pass.
    with replacing(edition.database) as draft:
        store = partial(_store, tables, draft)
        try:
            report = check_tables(edition, package, tables, samples_large=True, meanwhile=store)
        except GateError:
            _keep_unvalidated(draft, edition.unvalidated_database)
            raise
    if edition.name == "core":
        # Zenodo's link with GitHub reads these from the root of the repository.
        for name, text_of in (("CITATION.cff", citation_file), (".zenodo.json", zenodo_file)):
            write_text(edition.root / name, text_of(package_of(edition), edition_studies(edition)))
    edition.seal(package)
    details = indent("\n".join([*report, summarise(checks)]), "  ")
    return f"All checks pass: the contracts, the release gate and the published values.\n{details}"

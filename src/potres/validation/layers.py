"""The three layers that tables pass: Frictionless, pandera and Great Expectations."""

import json
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import pandas as pd

from potres.errors import PotresError
from potres.files import PathLike
from potres.progress import steps
from potres.project import descriptor
from potres.project.layout import Edition, find_edition
from potres.tables.breaches import validate_in_full
from potres.tables.contracted import read_table
from potres.validation.gate import run_gate
from potres.validation.package import SAMPLE_ROWS, check_package, is_large
from potres.validation.published import compare_published, summarise


def check_tables(
    edition: Edition,
    package: dict[str, Any],
    tables: list[descriptor.Table],
    *,
    samples_large: bool = False,
    meanwhile: Callable[[dict[str, pd.DataFrame]], None] = lambda _: None,
) -> list[str]:
    """Run the three layers, and return a line for each. `meanwhile` gets the frames in a thread.

    pandera holds every row to the same schemas, so a build lets Frictionless sample large tables.
    """
    docs = edition.root / "build" / "data_docs" / edition.name
    sampled = sum(map(is_large, package["resources"])) if samples_large else 0
    with ThreadPoolExecutor(2) as pool:
        base = edition.descriptor.parent
        contracts = pool.submit(check_package, package, base, samples_large=samples_large)
        try:
            frames = {table.name: read_table(table.path, table.schema) for table in tables}
            for table in tables:
                validate_in_full(table.schema, frames[table.name], table.path)
            suite = edition.data / "expectations" / f"{edition.name}.yaml"
            regions = {} if edition.name == "core" else edition.params("regions")
            other_work = pool.submit(meanwhile, frames)
            try:
                count = run_gate(frames, suite, docs, regions)
            finally:
                other_work.result()
        finally:
            # A broken contract is the cause of whatever else failed, so it is the one to report.
            contracts.result()
    partly = f" (of {sampled} large ones, the first {SAMPLE_ROWS:,} rows; `potres check` reads all)"
    return [
        f"Contracts (Frictionless): {len(package['resources'])} files meet the descriptor"
        + (partly if sampled else ""),
        f"Contracts (pandera): {len(frames)} tables meet their schemas",
        f"Release gate (Great Expectations): {count} expectations hold ({docs / 'index.html'})",
    ]


def check(project: PathLike = ".", *, edition: str | None = None) -> list[str]:
    """Check a built edition: contracts, release gate and published values.

    Returns a line for each; raises `ValidationError` at the first that fails.

    Args:
        project: The project's folder, or one within it.
        edition: "core", which is the default, or "europe".
    """
    built = find_edition(edition, project)
    if built.has_failed_gate:
        built.require_validated()
    if not built.descriptor.is_file():
        raise PotresError(f"The {built.name} edition is not built. Run `{built.build_command}`.")
    # An earlier release built fewer tables. One that the descriptor lists must be there.
    tables = [table for table in descriptor.all_tables(built) if table.path.exists()]
    with steps(2) as shown:
        shown.begin("Checking every row of every table, and the release gate")
        report = check_tables(built, json.loads(built.descriptor.read_bytes()), tables)
        shown.begin("Computing the values that the papers print")
        return [*report, summarise(compare_published(built))]

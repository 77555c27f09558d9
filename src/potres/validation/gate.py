"""The release gate: Great Expectations on whole tables, with Data Docs."""

import logging
import os
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from potres.errors import InputError, ValidationError
from potres.files import read_yaml
from potres.validation import presence
from potres.validation.gate_failures import Failure, in_words

Regions = Mapping[str, Sequence[str]]


class GateError(ValidationError):
    """The tables meet their contracts, but are not plausible as a whole."""


def _context(docs: Path) -> Any:
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    logging.getLogger("great_expectations").setLevel(logging.ERROR)
    import great_expectations as gx
    from great_expectations.data_context.types import base

    store = {"class_name": "TupleFilesystemStoreBackend", "base_directory": str(docs.resolve())}
    site = {
        "class_name": "SiteBuilder",
        "show_how_to_buttons": False,
        "store_backend": store,
        "site_index_builder": {"class_name": "DefaultSiteIndexBuilder"},
    }
    config = base.DataContextConfig(
        store_backend_defaults=base.InMemoryStoreBackendDefaults(),
        data_docs_sites={"gate": site},
        analytics_enabled=False,
        progress_bars=base.ProgressBarsConfig(globally=False),
    )
    return gx.get_context(project_config=config, mode="ephemeral")


def _expectations(items: Any, path: Path) -> list[Any]:
    from great_expectations.exceptions import GreatExpectationsError
    from great_expectations.expectations.registry import get_expectation_impl

    try:
        expectations = [
            get_expectation_impl(name)(**arguments)
            for item in items
            for name, arguments in item.items()
        ]
    except (GreatExpectationsError, AttributeError, TypeError, ValueError) as error:
        raise InputError(path, f"not a valid expectation: {error}") from error
    # Great Expectations passes a rule on an empty column, so each column must also hold values.
    filled = get_expectation_impl("expect_column_proportion_of_non_null_values_to_be_between")
    columns = sorted({each.column for each in expectations if hasattr(each, "column")})
    return [
        *expectations,
        *(filled(column=column, min_value=0, strict_min=True) for column in columns),
        get_expectation_impl("expect_table_row_count_to_be_between")(min_value=1),
    ]


def _with_presence(
    frames: Mapping[str, pd.DataFrame], suite_file: Path, regions: Regions
) -> tuple[dict[str, pd.DataFrame], dict[str, Any]]:
    """The frames and their expectations, with a table for the landmarks and one for the decades."""
    suite = read_yaml(suite_file, ["tables", "landmarks", "decades"])
    tables, more = suite.get("tables"), {}
    if not isinstance(tables, dict) or not tables.keys() <= frames.keys():
        raise InputError(suite_file, f"tables takes the names {', '.join(frames)}.")
    if "landmarks" in suite:
        more["landmarks"] = presence.landmarks(frames["catalogue"], suite["landmarks"], suite_file)
    if "decades" in suite:
        more["decades"] = presence.decades(
            frames["catalogue"], suite["decades"], regions, suite_file
        )
    all_found = {"column": "finding", "value_set": [presence.FOUND]}
    expected = [{"expect_column_values_to_be_in_set": all_found}]
    return {**frames, **more}, tables | dict.fromkeys(more, expected)


def run_gate(
    frames: Mapping[str, pd.DataFrame], suite_file: Path, docs: Path, regions: Regions | None = None
) -> int:
    """Return the number of expectations if all hold. Data Docs are written either way."""
    frames, tables = _with_presence(frames, suite_file, regions or {})
    shutil.rmtree(docs, ignore_errors=True)
    context = _context(docs)
    import great_expectations as gx

    source = context.data_sources.add_pandas("potres")
    count, failures = 0, []
    for name, items in tables.items():
        suite = context.suites.add(gx.ExpectationSuite(name, _expectations(items, suite_file)))
        batch = source.add_dataframe_asset(name).add_batch_definition_whole_dataframe(name)
        definition = gx.ValidationDefinition(name=name, data=batch, suite=suite)
        context.validation_definitions.add(definition)
        for result in definition.run(batch_parameters={"dataframe": frames[name]}).results:
            count += 1
            if not result.success:
                failures.append(Failure(name, frames[name], result.to_json_dict()))
    context.build_data_docs()
    if failures:
        raise GateError(in_words(failures, suite_file, docs))
    return count

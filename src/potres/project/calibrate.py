"""Calibrating on any result."""

import os
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from pathlib import Path
from typing import Any

from potres.catalogue.calibrate import Calibration, fit_relation, source_and_type
from potres.catalogue.notes import matching_notes
from potres.catalogue.rulebook import DEFAULT_RULEBOOK, Rulebook
from potres.catalogue.unify import Unified, connection_of, unify
from potres.database import run_folder
from potres.formats.entries import Entries
from potres.formats.frames import Catalogue, as_entries
from potres.formats.options import CatalogueOptions, ReadOptions
from potres.formats.read import options_for_each, read
from potres.formats.vocabulary import strength_family
from potres.project.results import is_database, open_result
from potres.tables.archives import File
from potres.tables.frames import from_arrow
from potres.tables.inputs import as_file, as_files
from potres.tables.remarks import collecting, report, reporting

# A result's earthquakes as a plain catalogue. A moment is given as the Mw that was made of it.
_AS_CATALOGUE = """
    select source, source_id as id, year, month, day, hour, minute, second, calendar,
        latitude, longitude, depth_km, other_strengths
    from entries join (
        select entry_id, string_agg(case
            when reported_type = 'Mwr' then 'Mwr=' || mw
            when is_moment_tensor then 'Mw_tensor=' || mw
            when strength_type = 'M0' then 'Mw_direct=' || mw
            else strength_type || '=' || strength
        end, '; ' order by strength_no) as other_strengths
        from strengths group by entry_id
    ) using (entry_id)
    where year between $first and $last and lower(source) not in $sources
        and reason not in ('repeated id', 'deleted by its source', 'rejected by its source',
            'fake event', 'not tectonic')
    order by time_s, entry_id
"""


def _with_source(given: str) -> str:
    """A type alone is that of any source."""
    return f"*:{given}" if ":" not in given and strength_family(given) else given


def _named_by_type(files: list[File], each: list[ReadOptions], given: str) -> list[ReadOptions]:
    """One name for several files is for those to calibrate, not for those to compare with."""
    if len(files) < 2 or not each[0].source or any(one is not each[0] for one in each):
        return each
    with collecting():
        strengths = [read(file, each[0]).strengths for file in files]
    is_named = [
        source_and_type(given)[1] in set(own["strength_type"]) and not own["is_moment_tensor"].any()
        for own in strengths
    ]
    unnamed = replace(each[0], source=None)
    return [each[0] if named else unnamed for named in is_named] if any(is_named) else each


def _entries(inputs: Catalogue, given: str, options: CatalogueOptions) -> Entries:
    """The catalogues, with what a database among them says of the same years."""
    if isinstance(inputs, Entries):
        return as_entries(inputs)
    listed = list(inputs) if isinstance(inputs, list | tuple) else [inputs]
    # A zip or a folder may hold catalogues, and is a database only when it is given alone.
    is_result = [isinstance(one, Unified) or _is_duckdb(one) for one in listed]
    files = as_files(
        [one for one, is_one in zip(listed, is_result, strict=True) if not is_one], "catalogue"
    )
    if isinstance(options, Sequence) and len(options) == len(listed):
        options = [one for one, is_one in zip(options, is_result, strict=True) if not is_one]
    each = _named_by_type(files, options_for_each(options, len(files)), given)
    if not any(is_result):
        return read(files, each)
    own = read(files, each).entries
    limits: dict[str, Any] = {"first": int(own["year"].min()), "last": int(own["year"].max())}
    limits |= {"sources": list(own["source"].str.lower().unique())}
    for result in compress(listed, is_result):
        with open_result(result) as connection:
            rows = from_arrow(connection.sql(_AS_CATALOGUE, params=limits).to_arrow_table())
        if len(rows):
            files, each = [*files, as_file(rows, "database")], [*each, ReadOptions()]
    with collecting():
        return read(files, each)


def unify_to_compare(
    inputs: Catalogue,
    given: str,
    options: CatalogueOptions,
    rules: Rulebook | str = DEFAULT_RULEBOOK,
) -> Unified:
    """Only the matching matters to a fit, so remarks on ranks and conversions are dropped."""
    entries = _entries(inputs, _with_source(given), options)
    with collecting():
        unified = unify(entries, rules)
    report(matching_notes(connection_of(unified)))
    return unified


def _is_duckdb(given: Any) -> bool:
    return isinstance(given, str | os.PathLike) and Path(given).suffix == ".duckdb"


@reporting
def calibrate(
    unified: Catalogue,
    given: str,
    wanted: str | None = None,
    *,
    form: str | None = None,
    polygons: Sequence[str] = (),
    error_ratio: float | None = None,
    hold_out: bool = False,
    name: str | None = None,
    years: Sequence[int] | None = None,
    keep_outliers: bool = False,
    options: CatalogueOptions = None,
) -> Calibration:
    """Fit one source's strengths to another's, from the events that they share.

    It assumes that each side is of one scale, and that neither was derived from the other. Values
    that were copied from a moment tensor are never fitted to one. Pairs far from the relation are
    left out and named, and a pattern in the residuals gives a warning.

    Args:
        unified: The result of `unify`, a .duckdb file or a project; or catalogues to unify, among
            which there may be one of those.
        given: The strengths to convert, as "SOURCE:TYPE", or as "TYPE" for those of any source.
        wanted: "SOURCE" for its Mw, "SOURCE:TYPE", or None for moment tensors.
        form: "linear", "quadratic", "offset" (slope 1) or "intensity" (with depth).
        polygons: Use only the events in these polygons of the rulebook.
        error_ratio: The error of `given` over that of `wanted`: 1, or 5/3 for intensities.
        hold_out: Keep the events of odd days since 1970 out of the fit, to judge it on them.
        name: The relation's name.
        years: The first and the last year to use.
        keep_outliers: Fit every pair, however far from the relation.
        options: For reading catalogues.
    """
    given = _with_source(given)
    if not is_database(unified):
        unified = unify_to_compare(unified, given, options)
    with open_result(unified) as connection:
        run_folder(connection, "pairs")
        return fit_relation(
            connection,
            given,
            wanted,
            form=form,
            polygons=polygons,
            error_ratio=error_ratio,
            hold_out=hold_out,
            name=name,
            years=years,
            keep_outliers=keep_outliers,
        )

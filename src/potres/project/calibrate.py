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
from potres.database import Connection, run_folder
from potres.errors import PotresError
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

_BESIDE = "database"
# Wider than any window within which two entries are matched.
_MARGIN_DEG = 5
# What a result has to compare with, as a plain catalogue: the moment tensor that it uses for each
# earthquake, and the strengths of the sources that the fit names. A moment is given as its Mw.
_AS_CATALOGUE = """
    with offered as (
        select entry_id, 'moment tensors' as giver, 'Mw_tensor' as label, mw as value from measured
        union all
        select entry_id, source, replace(strength_type, 'M0', 'Mw_direct'),
            if(strength_type = 'M0', mw, strength)
        from event_strengths where lower(source) in $named or '*' in $named
    )
    select giver as source, entry_id as id, year, month, day, hour, minute, second, calendar,
        latitude, longitude, depth_km, other_strengths
    from entries join (
        select entry_id, giver, string_agg(label || '=' || value, '; ' order by label)
            as other_strengths
        from offered group by all
    ) using (entry_id)
    where year between $first and $last and lower(entries.source) not in $sources
        and latitude between $south and $north
        and ($east - $west > 180 or longitude between $west and $east)
    order by time_s, entry_id, giver
"""


def _is_type(given: str) -> bool:
    return ":" not in given and strength_family(given) is not None


def _only_source(connection: Connection, label: str) -> str:
    """The one source that has this type. A database beside the files is only to compare with."""
    rows = connection.execute(
        """select distinct source from entries join strengths using (entry_id)
        where strength_type = ? and file != ? order by 1""",
        [source_and_type(f":{label}")[1], f"<{_BESIDE}>"],
    ).fetchall()
    if len(rows) > 1:
        raise PotresError(
            f"Several sources have {label}: {', '.join(name for (name,) in rows)}. Name one, as in "
            f"{rows[0][0]}:{label}, or take them all with *:{label}."
        )
    return str(rows[0][0]) if rows else "*"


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


def _entries(
    inputs: Catalogue, given: str, wanted: str | None, options: CatalogueOptions
) -> Entries:
    """The catalogues, with what a database among them says of the same years and area."""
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
    limits |= {"named": [source_and_type(side or "")[0].lower() for side in (given, wanted)]}
    for low, high, name in (("south", "north", "latitude"), ("west", "east", "longitude")):
        limits |= {low: own[name].min() - _MARGIN_DEG, high: own[name].max() + _MARGIN_DEG}
    for result in compress(listed, is_result):
        with open_result(result) as connection:
            run_folder(connection, "pairs")
            rows = from_arrow(connection.sql(_AS_CATALOGUE, params=limits).to_arrow_table())
        if len(rows):
            files, each = [*files, as_file(rows, _BESIDE)], [*each, ReadOptions()]
    with collecting():
        return read(files, each)


def unify_to_compare(
    inputs: Catalogue,
    given: str,
    wanted: str | None,
    options: CatalogueOptions,
    rules: Rulebook | str = DEFAULT_RULEBOOK,
) -> Unified:
    """Only the matching matters to a fit, so remarks on ranks and conversions are dropped."""
    entries = _entries(inputs, f":{given}" if _is_type(given) else given, wanted, options)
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
        given: The strengths to convert, as "SOURCE:TYPE", with "*" for any source. "TYPE" will do
            if only one source has it.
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
    if not is_database(unified):
        unified = unify_to_compare(unified, given, wanted, options)
    with open_result(unified) as connection:
        if _is_type(given):
            given = f"{_only_source(connection, given)}:{given}"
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

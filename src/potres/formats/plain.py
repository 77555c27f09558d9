"""Entries and their strengths as one plain table, which is itself a valid input."""

import pandas as pd

from potres.database import connect, register, run_folder
from potres.formats.vocabulary import MOMENT_TYPE
from potres.tables.frames import fetch


def _with_moments_as_mw(strengths: pd.DataFrame) -> pd.DataFrame:
    """Put its Mw before a moment that is an entry's preferred strength, as in NDK.

    The row is reported as M0, so that a later reading drops it and keeps the moment itself.
    """
    moments = strengths[
        (strengths["strength_type"] == MOMENT_TYPE) & (strengths["strength_no"] == 0)
    ]
    if moments.empty:
        return strengths
    from potres.catalogue.convert import to_mw
    from potres.catalogue.rulebook import load_rulebook

    rulebook = load_rulebook()
    rule = rulebook.tables["hierarchies"].query("source == 'any_source' and strength_type == 'M0'")
    mw = to_mw(rulebook, rule["chain"].item(), moments["strength"])
    derived = moments.assign(
        strength_no=-1, strength_type="Mw", reported_type=MOMENT_TYPE, strength=mw
    )
    return pd.concat([strengths, derived])


def plain_entries(entries: pd.DataFrame, strengths: pd.DataFrame) -> pd.DataFrame:
    with connect() as connection:
        inputs = {"reported_entries": entries, "reported_strengths": _with_moments_as_mw(strengths)}
        register(connection, inputs)
        run_folder(connection, "read")
        return fetch(connection, "plain_entries")

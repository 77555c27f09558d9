"""Keeping the names of persons out of the column `agency`.

A column named Author holds an agency's code at the ISC, the USGS and INGV. At a service that runs
SeisComP it holds the login of an analyst or a program, and Contributor holds the agency.
"""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from potres.formats.raw import RawEntries
from potres.tables.columns import Columns
from potres.tables.grid import header_key
from potres.tables.values import marks

_AUTHOR_HEADERS = {"agency": "author", "magnitude_agency": "magauthor"}
_LOGIN = re.compile(r"\S@\S")
_STUDY = re.compile(r"\bet al\b|[ (](1[5-9]|20)\d\d[a-z]?\b")
_CODE = re.compile(r"[\w ;,/&+()-]+")
_NONE = pa.scalar(None, pa.string())


def is_agency(author: str) -> bool:
    """Whether an author is a code such as ISC, SURVEY-INGV or ReNaSS, or a study with its year."""
    if _LOGIN.search(author):
        return False
    capitals, small = sum(map(str.isupper, author)), sum(map(str.islower, author))
    # A name such as "Jane DOE" also has mostly capitals, so mixed case with a blank is no code.
    is_code = capitals > small and not (small and " " in author) and _CODE.fullmatch(author)
    return bool(is_code or _STUDY.search(author))


def _where(cells: pa.Array, test: Callable[[str], object]) -> NDArray[np.bool_]:
    """Each distinct value is tested once. A blank fails."""
    if cells.null_count == len(cells):
        return np.zeros(len(cells), bool)
    encoded = cells.dictionary_encode()
    passed = np.array([*(bool(test(name)) for name in encoded.dictionary.to_pylist()), False])
    codes: NDArray[np.int32] = encoded.indices.fill_null(len(passed) - 1).to_numpy()
    return passed[codes]


def _column(table: Columns, key: str) -> pa.Array:
    keys = [header_key(header) for header in table.grid.headers]
    blank = pa.nulls(len(table.grid.lines), pa.string())
    return table.grid.columns[keys.index(key)] if key in keys else blank


def credit_agencies(table: Columns) -> None:
    """Where an author is no agency, put the row's Contributor, else its Catalog, else nothing.

    A column that the user has mapped with --map is left as it is.
    """
    names = [
        name
        for name, key in _AUTHOR_HEADERS.items()
        if name in table and header_key(table.header(name)) == key and not table.is_mapped(name)
    ]
    if not names:
        return
    contributor, catalog = _column(table, "contributor"), _column(table, "catalog")
    credited = pc.coalesce(contributor, catalog)
    # SeisComP's logins may look like codes, so its rows are told otherwise: their Catalog is blank,
    # and their ContributorID repeats the event's id.
    repeats_id = marks(pc.equal(_column(table, "contributorid"), _column(table, "eventid")))
    is_seiscomp = repeats_id & marks(catalog.is_null()) & marks(contributor.is_valid())
    # The USGS writes all its codes in small letters.
    has_small_codes = _where(catalog, str.islower)
    for name in names:
        authors = table.cells[name].dictionary_encode()
        is_small_code = _where(authors, lambda a: a.islower() and a.isalnum())
        # The USGS's two-letter network codes, such as "us", also occur in other services' files.
        is_network = _where(authors, lambda a: len(a) == 2) & marks(catalog.is_valid())
        is_kept = _where(authors, is_agency) | (is_small_code & (has_small_codes | is_network))
        is_given = marks(authors.is_valid())
        is_replaced = is_given & (is_seiscomp | ~is_kept)
        if name == "agency":
            # A SeisComP service may leave the author blank, and its contributor is still the
            # agency.
            is_replaced |= is_seiscomp
        table.cells[name] = pc.if_else(is_replaced, credited, table.cells[name])
        is_lost = is_replaced & marks(credited.is_null())
        header = table.header(name)
        option = table.options.hint("--map", f"{header}={name}")
        table.findings.count(
            is_lost & _where(authors, lambda a: any(map(str.isalpha, a))),
            f"{header} may name a person, and is blank; if it does not, give {option}",
        )


def _without_logins(cells: pa.Array) -> pa.Array:
    is_login = _where(cells, _LOGIN.search)
    return pc.if_else(is_login, _NONE, cells) if is_login.any() else cells


def without_logins(raw: RawEntries) -> RawEntries:
    """Blank the agencies that are logins or e-mail addresses, in any format."""
    fields = dict(raw.fields)
    if "agency" in fields:
        fields["agency"] = _without_logins(fields["agency"])
    strengths = [
        run if run.agencies is None else replace(run, agencies=_without_logins(run.agencies))
        for run in raw.strengths
    ]
    return replace(raw, fields=fields, strengths=strengths)

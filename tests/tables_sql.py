"""Running single files of pipelines/sql on small synthetic tables.

A test lists its cases as tuples: the expected value, and then one dict for each entry, which
holds what differs from the test's usual entry. All the cases go through one run of the query.
"""

from functools import cache

import pyarrow as pa
import pytest

from potres.database import connect
from potres.resources import SQL

# Time precisions, as the SQL numbers them.
SECOND, MINUTE, HOUR, DAY, MONTH, YEAR = range(6)
DAY_S = 86400
_TYPES = {int: pa.int64(), float: pa.float64(), str: pa.string(), bool: pa.bool_()}


def row(**values):
    return values


def north(km):
    """The latitude that lies so far north of 45°, at 111.195 km to the degree."""
    return 45 + km / 111.195


def table(usual, *rows):
    """Rows that differ from a usual one. There a type, such as `int`, stands for a blank."""
    assert not (unknown := {name for each in rows for name in each} - usual.keys()), unknown
    columns = {}
    for name, value in usual.items():
        if isinstance(value, type):
            columns[name] = pa.array([each.get(name) for each in rows], _TYPES[value])
        else:
            columns[name] = pa.array([value, *(each.get(name, value) for each in rows)])[1:]
    return pa.table(columns)


def listed(names, *rows):
    """Rows as tuples, under a line of column names."""
    columns = zip(names.split(), zip(*rows, strict=True), strict=True)
    return pa.table({name: list(values) for name, values in columns})


def entries_of(cases, **usual):
    """The entries of case 3 are cluster 3. They are 301, 302, ..., each of a source of its own."""
    rows = [
        row(cluster_no=case, place_no=n, entry_no=100 * case + n, source_no=100 * case + n) | each
        for case, (_, *entries) in enumerate(cases, 1)
        for n, each in enumerate(entries, 1)
    ]
    return table(row(cluster_no=int, place_no=int, entry_no=int, source_no=int) | usual, *rows)


def place(entry_no):
    """Which of its case's entries this is, from 1."""
    return entry_no and entry_no % 100


def views(names, select="from cases"):
    """Several of a query's inputs, all read from one wide table."""
    return dict.fromkeys(names.split(), select)


@cache
def database():
    return connect(threads=1)


@cache
def text_of(query):
    folder, name = query.split("/")
    [path] = SQL.glob(f"{folder}/[0-9][0-9][0-9]_{name}.*")
    return path.read_text(encoding="utf-8")


def run(*queries, **inputs):
    """The rows of the last "folder/name", as dicts. An input is a table, one row, or a select."""
    connection = database()
    connection.begin()
    try:
        for name, given in inputs.items():
            if isinstance(given, str):
                connection.execute(f"create view {name} as {given}")
            else:
                rows = table(given, {}) if isinstance(given, dict) else given
                connection.from_arrow(rows).create(name)
        for query in queries[:-1]:
            connection.execute(f"create table {query.split('/')[1]} as {text_of(query)}")
        result = connection.execute(text_of(queries[-1]))
        names = [column[0] for column in result.description]
        return [dict(zip(names, values, strict=True)) for values in result.fetchall()]
    finally:
        connection.rollback()


def pick(found, names):
    """One column of a row as a value, or several as a tuple."""
    values = tuple(found[name] for name in names.split())
    return values if len(values) > 1 else values[0]


def columns(rows, names):
    return [pick(each, names) for each in rows]


def close(expected):
    """The same, with each float compared to nine digits."""
    if isinstance(expected, tuple | list):
        return type(expected)(map(close, expected))
    return pytest.approx(expected, rel=1e-9) if isinstance(expected, float) else expected


def check(cases, rows, value, *, by="entry_no", many=False):
    """Each case gives its expected value: None if it has no row, or with `many` a sorted list.

    `value` is column names, or a function of a row. `by` is the column that tells the case.
    """
    found = {}
    for each in rows:
        case = each[by] if by in ("cluster_no", "event_id") else each[by] // 100
        found.setdefault(case, []).append(value(each) if callable(value) else pick(each, value))
    for case, (expected, *entries) in enumerate(cases, 1):
        values = sorted(found.pop(case, []), key=None if many else str)
        wanted = expected if many else [] if expected is None else [expected]
        assert values == close(wanted), f"case {case}, {entries}: {values}, not {wanted}"
    assert not found, found

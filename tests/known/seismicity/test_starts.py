"""Tables of completeness in their layouts, and periods that begin before their catalogue."""

import numpy as np
import pandas as pd
import pytest
from builders_seismicity import synthetic_events, warnings_in

from potres.errors import InputError
from potres.seismicity.starts import covered_years, read_completeness, start_years
from potres.tables.remarks import collecting


def rows_of(given):
    return read_completeness(given)[["magnitude", "start_year"]].to_numpy().tolist()


@pytest.mark.parametrize(
    "given",
    [
        {3.5: 1980, 10: 1900},
        {1980: 3.5, 1900.0: 10},
        pd.Series({3.5: 1980, 10: 1900}),
        [(1980, 3.5), (1900, 10)],
        np.array([[3.5, 1980], [10, 1900]]),
        "3.5 1980\n10 1900\n",
        "since;limit\n1980;3,5\n1900;10\n",
    ],
)
def test_every_layout_gives_the_same_table(file, given):
    assert rows_of(file(given) if isinstance(given, str) else given) == [[3.5, 1980], [10, 1900]]


@pytest.mark.parametrize(("key", "row"), [(10, [10, 7]), (10.5, [7, 10.5])])
def test_keys_above_10_are_years(key, row):
    assert rows_of({key: 7}) == [row]


def test_a_date_is_the_share_of_its_year_that_has_passed(file):
    found = rows_of(file("Mc,since\n3,1980-12-31\n4,1901-12-31\n5,1850-01-01\n"))
    expected = [1980 + 365 / 366, 1901 + 364 / 365, 1850]
    assert [year for _, year in found] == pytest.approx(expected, abs=5e-5)


@pytest.mark.parametrize("row", [(-5, 11), (10, 3000), (3, -800)])
def test_unnamed_columns_are_told_by_their_values(file, row):
    with collecting() as notes:
        assert rows_of(file("a,b\n{1},{0}\n".format(*row))) == [list(row)]
    assert "column 2 is read as magnitude" in " ".join(notes)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a,b\n-5.5,1980", "no column for magnitude"),
        ("a,b\n10.5,1980", "no column for magnitude"),
        ("a,b\n3,10.5", "no column for start_year"),
        ("a,b\n3,5000.5", "no column for start_year"),
        ("a,b\n3,1980\n4,9000", "no column for start_year"),
        ("a,b\n3,1980\n4,1970\n5,soon", "no column for start_year"),
        ("a,b,c\n3,1980,2020", "several columns may be start_year"),
    ],
)
def test_most_values_must_fit_and_in_one_column_only(file, text, words):
    with pytest.raises(InputError, match=words):
        read_completeness(file(text + "\n"))


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("30,1980\n4,1970\n5,1960\n", 1),
        ("3,1980\n40,1970\n5,1960\n", 2),
        ("# a\n# b\n30,1980\n4,1970\n5,1960\n", 3),
    ],
)
def test_a_table_without_a_header_names_its_true_lines(file, text, line):
    with pytest.raises(InputError) as caught:
        read_completeness(file(text))
    assert caught.value.line == line


@pytest.mark.parametrize(
    ("low", "expected"),
    [
        (None, {3: 1980, 4: 1940, 5: 1850}),
        (2.5, {3: 1980, 4: 1940, 5: 1850}),
        (4, {4: 1940, 5: 1850}),
        (4.4, {4.4: 1940, 5: 1850}),
        (5.5, {5.5: 1850}),
    ],
)
def test_a_larger_first_magnitude_takes_the_start_of_the_row_below_it(low, expected):
    table = pd.DataFrame({"magnitude": [5.0, 2, 3, 4], "start_year": [1850, np.nan, 1980, 1940]})
    assert list(start_years(table, low).items()) == list(expected.items())


@pytest.mark.parametrize(("small", "limit"), [(80, 5), (780, 8)])
def test_periods_are_cut_to_the_catalogue_if_five_events_and_1_percent_are_missing(small, limit):
    """Its first event is known to a year, so it covers 1970 to 2010: 0.5 large events a year."""
    sizes = np.repeat([3.0, 4 - 1e-9, 5], [small, 12, 8])
    events = synthetic_events(np.linspace(1970.5, 2009, len(sizes)), sizes, 2010, span_yr=0.0)
    events.span_yr[0] = 1
    for missing, is_cut in ((limit - 0.01, False), (limit + 0.01, True)):
        notes, early = [], 1970 - 2 * missing
        found = covered_years(events, pd.Series({3: 1980, 4: early, 5: early}), notes)
        assert found.tolist() == [1980, *[1970 if is_cut else early] * 2]
        assert len(warnings_in(notes)) == is_cut


def test_events_of_one_moment_say_nothing_of_the_time_covered():
    events = synthetic_events(np.full(50, 1990), 4, 2000)
    assert covered_years(events, pd.Series({3: 1900}), []).tolist() == [1900]
    events.year[-1] = 1999
    assert covered_years(events, pd.Series({3: 1900}), []).tolist() == [1990]

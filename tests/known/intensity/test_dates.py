"""The rules by which dates tell earthquakes apart, on each side of their limits."""

import numpy as np
import pandas as pd
import pytest
from synthetic_intensity import points, spiral

from potres.intensity import dates
from potres.intensity.read import read_points
from potres.tables.findings import Findings
from potres.tables.notes import is_warning
from potres.tables.options import TableOptions


def moments(counts):
    """So many rows of each date."""
    texts = [text for text, count in counts.items() for _ in range(count)]
    seconds = [pd.Timestamp(text).timestamp() if text else np.nan for text in texts]
    return pd.DataFrame({"label": texts, "date": texts, "time_s": seconds})


def every(seconds, counts):
    start = pd.Timestamp("1976-05-06T20:00")
    times = (start + pd.Timedelta(seconds=seconds * n) for n in range(len(counts)))
    return {time.isoformat(): count for time, count in zip(times, counts, strict=True)}


def read(counts, **columns):
    """The id and date of each run of rows with its length, and the warnings."""
    texts = [text for text, count in counts.items() for _ in range(count)]
    table = points(*spiral(len(texts)), 5)[["latitude", "longitude", "intensity"]]
    found, _ = read_points(table.assign(date=texts, **columns), TableOptions(), notes := [])
    sizes = found.fillna({"date": ""}).groupby(["event_id", "date"], sort=False).size()
    return sizes.to_dict(), [note for note in notes if is_warning(note)]


@pytest.mark.parametrize(
    ("seconds", "counts", "are_reports"),
    [
        (900, [3] * 5, True),
        (901, [3] * 5, False),
        (60, [1] * 4, False),
        (9000, [3, 3, 2, 2, 2], False),
        (9000, [3, 3, 2, 2, 2, 1], True),
    ],
)
def test_five_times_are_those_of_reports_if_crowded_or_mostly_of_under_three_points(
    seconds, counts, are_reports
):
    assert dates._are_report_times(moments(every(seconds, counts))) is are_reports


@pytest.mark.parametrize(("seconds", "sizes"), [(30 * 86400, [1, 5]), (30 * 86400 + 1, [1, 2, 3])])
def test_a_pause_of_over_thirty_days_ends_a_spell_and_unreadable_dates_make_one(seconds, sizes):
    rows = moments(every(seconds, [2, 3]) | {None: 2})
    rows.loc[5, "label"] = "spring 1891"
    assert [len(each) for each in dates._spells(rows)] == sizes


@pytest.mark.parametrize(
    ("few", "many", "count", "is_slip"),
    [
        ("1891-04-02", "1898-04-02", 11, True),
        ("1891-04-02", "1898-04-02", 10, False),
        ("1891-04-02", "1898-04-03", 11, False),
        ("1891-04", "1898-04", 11, False),
    ],
)
def test_under_a_tenth_with_the_same_day_in_another_year_is_a_slip(few, many, count, is_slip):
    assert dates._is_slip(moments({few: 1}), moments({many: count})) is is_slip


@pytest.mark.parametrize(
    ("counts", "parts", "said"),
    [
        ({"1923-09-15": 3, "1891-04-02": 9}, [("1891-04-02", 9), ("1923-09-15", 3)], "far apart"),
        ({"1923-09-15": 2, "1891-04-02": 9}, [("1891-04-02", 11)], "2 rows"),
        ({"1923-09-15": 4, "1891-04-02": 37}, [("1891-04-02", 41)], "4 rows"),
        ({"1891-04-01": 3, "1891-04-02": 9}, [("1891-04-02", 12)], "its id. (3 rows"),
        ({"1891-04-01": 2, "1891-04-02": 9}, [("1891-04-02", 11)], None),
        (every(600, [3, 3, 3, 3, 4]), [("1976-05-06", 16)], None),
        (every(7200, [1, 1, 1, 1, 2]), [("1976-05-06", 6)], None),
    ],
)
def test_another_date_under_one_id_counts_from_three_points_and_a_tenth(counts, parts, said):
    rows = moments(counts)
    findings = Findings("synthetic.csv", np.arange(len(rows)) + 2)
    found = dates._under_one_id(rows, findings)
    assert [(*set(each["date"]), len(each)) for each in found] == parts
    assert [said in note for note in findings.notes] == ([True] if said else [])


@pytest.mark.parametrize(
    ("texts", "filled"),
    [("a--b", "aaab"), ("a-b-", "aabb"), ("ab-", "ab-"), ("-a--", "-a--"), ("a-a--", "a-a--")],
)
def test_dates_that_are_given_once_each_in_half_the_rows_at_most_are_filled_down(texts, filled):
    rows = pd.DataFrame({"label": [None if each == "-" else each for each in texts]})
    found = dates._filled_down(rows, Findings("synthetic.csv", np.arange(len(rows))))
    assert "".join(found["label"].fillna("-")) == filled


def test_without_ids_each_date_is_an_earthquake_and_close_ones_are_warned_of():
    found, [close, undated] = read({"1891-04-02": 2, "1891-04-09": 3, "1923-09-15": 4, None: 1})
    assert found == {
        (day, day): n for day, n in [("1891-04-02", 2), ("1891-04-09", 3), ("1923-09-15", 4)]
    }
    assert ("within a month" in close, close.row_count, undated.row_count) == (True, 3, 1)


def test_one_earthquake_keeps_the_files_id_and_its_undated_points_but_not_a_wrong_year():
    found, [slip] = read({"1891-04-02": 11, "1981-04-02": 1, None: 2})
    assert found == {("1", "1891-04-02"): 13}
    assert "1891-04-02 in another year" in slip


def test_the_times_of_reports_give_their_first_day():
    found, warned = read(every(7200, [1] * 5) | {"1923-09-15": 1})
    assert (found, warned) == (
        {(day, day): n for day, n in [("1976-05-06", 5), ("1923-09-15", 1)]},
        [],
    )


def test_a_second_earthquake_under_an_id_takes_its_date_after_the_id():
    found, _ = read({"1891-04-02": 4, "1923-09-15": 3, "1950-01-02": 1}, event_id=[*"aaaaaaab"])
    assert list(found.items()) == [
        (("a", "1891-04-02"), 4),
        (("a/1923-09-15", "1923-09-15"), 3),
        (("b", "1950-01-02"), 1),
    ]


def test_an_unreadable_date_of_three_digits_still_names_an_earthquake():
    found, _ = read({"1891-04-02": 3, "spring 365": 2, "shock 12": 1})
    assert found == {("1891-04-02", "1891-04-02"): 3, ("spring 365", ""): 2}


def test_a_table_without_dates_is_one_earthquake():
    table = points(*spiral(3), 5)[["latitude", "longitude", "intensity"]]
    found, _ = read_points(table, TableOptions(), [])
    assert (set(found.event_id), found.date.count()) == ({"1"}, 0)

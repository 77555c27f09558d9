"""What is done to a catalogue as it is read, and the remarks on its rows."""

import numpy as np
import pandas as pd
import pytest
from builders_seismicity import DAY_S

from potres.seismicity import catalogues
from potres.tables.notes import Note, warning
from potres.tables.remarks import collecting


def test_rows_without_a_time_are_emptied_and_the_first_is_named():
    frame = pd.DataFrame({"year": [1990, 1991, None, None], "time": None, "mw": 4.0}, [7, 5, 3, 1])
    with collecting() as notes:
        found = catalogues._without_timeless_rows(frame)
    assert found.mw.notna().tolist() == [True, True, False, False]
    assert notes == ["2 event(s) without a time left out, the first on row 3"]
    for same in (frame[:2], frame[2:]):
        assert catalogues._without_timeless_rows(same) is same


@pytest.mark.parametrize(("depth", "columns"), [(1000, ["Depth", "mw"]), (1000.5, ["mw"])])
def test_depths_beyond_1000_are_dropped(depth, columns):
    frame = pd.DataFrame({"Depth": [10, depth], "mw": 4.0})
    assert list(catalogues._without_depths_in_metres(frame)) == columns


@pytest.mark.parametrize(
    ("times", "repeat", "latitude", "expected"),
    [
        ([1, 1, 2], "a", None, True),
        ([1, 1, 2, 3], "a", None, False),
        ([1, 1, 2], None, None, False),
        ([1, 1, 2], "a", 45, False),
    ],
)
def test_times_are_placeholders_if_most_are_shared_and_no_position_is_known(
    times, repeat, latitude, expected
):
    entries = pd.DataFrame({"time_s": [*times, 1], "repeat_of": [None] * len(times) + [repeat]})
    assert catalogues._has_placeholder_times(entries.assign(latitude=latitude)) == expected


def dated(texts, precision="second"):
    times = pd.to_datetime(texts, format="ISO8601")
    seconds = (times - pd.Timestamp("1970")).total_seconds()
    return pd.DataFrame(
        {"time_s": seconds, "month": times.month, "day": times.day, "time_precision": precision}
    )


@pytest.mark.parametrize(
    ("form", "precision", "unit", "days"),
    [
        ("{}-01-01", "second", "year", 182.5),
        ("{}-03-01", "second", "month", 15),
        ("{}-01-01T12:00", "day", "year", 182),
    ],
)
def test_padded_dates_move_to_the_middle_of_their_year_or_month(form, precision, unit, days):
    frame = dated([*map(form.format, range(1960, 1970)), *["1990-01-02"] * 9], precision)
    found = catalogues.without_padding(frame)
    assert ((found.time_s - frame.time_s) / DAY_S).tolist() == [days] * 10 + [0] * 9
    assert found.time_precision.tolist() == [unit] * 10 + [precision] * 9


@pytest.mark.parametrize(
    "texts",
    [
        [*(f"{year}-01-01" for year in range(1960, 1970)), *["1990-01-02"] * 10],
        [f"{year}-01-01" for year in range(1960, 1969)] * 2,
        [f"{year}-01-01T00:00:01" for year in range(1960, 1980)],
    ],
)
def test_that_needs_over_half_of_the_rows_and_ten_different_midnights(texts):
    frame = dated(texts)
    assert catalogues.without_padding(frame) is frame


@pytest.mark.parametrize(
    ("files", "lines", "where"),
    [
        ("a.csv", [7], "line 7"),
        ("<frame>", [9, 7], "rows 7, 9"),
        ("a.csv", [5, 4, 3, 2, 1], "lines 1, 2, 3, 4, 5"),
        ("a.csv", [6, 5, 4, 3, 2, 1], "lines 1, 2, 3, 4, 5 and others"),
        (["a.csv", "b.csv"], [7, 3], "line 7 and others"),
    ],
)
def test_a_remark_names_five_rows_of_its_first_file(files, lines, where):
    note = catalogues.note_on(pd.DataFrame({"file": files, "line": lines}), "odd. Look.")
    assert (note.cause, note.row_count) == (f"{len(lines)} odd ({where}). Look.", len(lines))


@pytest.mark.parametrize(("count", "level"), [(190, "warning"), (191, "note")])
def test_other_scales_are_warned_of_from_5_percent(count, level):
    types = np.repeat(["ML", "mb", "Md", "Ms", "Mw"], [count, 4, 3, 2, 1])
    [note] = catalogues.mixed_scales(pd.DataFrame({"magnitude_type": types}))
    assert note.level == level
    assert note.startswith(f"5 magnitude types are taken as one (ML {count}, mb 4, Md 3, Ms 2).")


@pytest.mark.parametrize(("types", "count"), [(["ML", "ML"], 0), (["ML", "mb"], 1)])
def test_one_scale_needs_no_remark(types, count):
    assert len(catalogues.mixed_scales(pd.DataFrame({"magnitude_type": types}))) == count


@pytest.mark.parametrize(("count", "level"), [(40, "note"), (39, "warning")])
def test_missing_positions_are_warned_of_above_5_percent_and_swapped_ones_always(count, level):
    frame = pd.DataFrame(
        {"latitude": 45.0, "longitude": 16.0, "file": "a.csv", "line": range(count)}
    )
    frame.iloc[:3, :2] = [[np.nan, 16], [45, np.nan], [16, 45]]
    swapped, blank = catalogues.misplaced(frame)
    assert (swapped.row_count, swapped.level, blank.row_count, blank.level) == (
        1,
        "warning",
        2,
        level,
    )


def test_a_cell_holds_each_remark_once_and_is_blank_without_any():
    assert catalogues.note_text([Note("a."), warning("b", file="x.csv"), "a"]) == "a; warning: b"
    assert catalogues.note_text([]) is None

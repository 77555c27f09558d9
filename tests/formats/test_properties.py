"""Whatever stands in a cell or a header, the reader gives a value or its own error."""

import csv
import io
from contextlib import suppress
from datetime import UTC, datetime, timedelta, timezone

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import potres
from potres.resources import RULES
from potres.tables.breaches import validate_in_full
from potres.tables.contracted import read_table
from potres.tables.frames import conform, is_sound
from potres.tables.schemas import fields

HEADER = ["time", "latitude", "longitude", "depth_km", "mw", "intensity"]
ROW = ["1990-05-06T12:30:15", "45.9", "16.1", "10", "5.0", "VII"]
PIECES = [
    *"0123456789-+.,:/ TZ°'\"NSEWeI−\t",
    *["1990", "00", "12", "31", "60", "99999999999999999999", "e400", "nan", "inf", "CET", "٣"],
    *["May", "PM", "1990-05-06", "12:30", "+01:00", "²", "VII", "(", ")"],
]
cells = st.lists(st.sampled_from(PIECES), max_size=8).map("".join) | st.text(max_size=12)
names = st.sampled_from([*HEADER, "date", "year", "day", "hour", "Type", "M", "id", ""]) | cells
many = settings(max_examples=60)


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("properties") / "synthetic.csv"

    def run(*rows, delimiter=","):
        csv.writer(text := io.StringIO(), delimiter=delimiter).writerows(rows)
        path.write_bytes(text.getvalue().encode("utf-8", "replace"))
        return potres.read(path).entries

    return run


@pytest.mark.parametrize("position", range(len(HEADER)), ids=HEADER)
@many
@given(cell=cells)
def test_any_cell(read, position, cell):
    with suppress(potres.InputError):
        entries = read(HEADER, ROW, [*ROW[:position], cell, *ROW[position + 1 :]], ROW)
        assert len(entries) == 3
        assert entries.latitude.dropna().abs().le(90).all()
        assert entries.longitude.dropna().abs().le(180).all()
        assert entries.month.dropna().between(1, 12).all()


@many
@given(st.lists(names, min_size=6, max_size=6))
def test_any_headers(read, header):
    with suppress(potres.InputError):
        assert len(read(header, ROW, ROW)) == 2


@given(
    st.datetimes(datetime(1600, 1, 1), datetime(2025, 1, 1), timezones=st.just(UTC)),
    st.integers(-48, 56),
    st.sampled_from(["%Y-%m-%dT%H:%M:%S.%f%z", "%Y/%m/%d %H:%M:%S.%f %z"]),
)
def test_a_time_comes_back_as_python_has_it(read, moment, quarters, form):
    text = moment.astimezone(timezone(timedelta(minutes=15 * quarters))).strftime(form)
    [found] = read(HEADER, [text, *ROW[1:]]).time_s
    assert found == pytest.approx(moment.timestamp(), abs=1e-3, rel=0)


@given(st.floats(-90, 90), st.sampled_from(["{:.4f}", "{:+.4f}", "{:.7e}"]), st.sampled_from(".,"))
def test_a_number_comes_back(read, latitude, form, point):
    row = [ROW[0], form.format(latitude).replace(".", point), "16", "10", "5", ""]
    assert read(HEADER, row, delimiter=";").latitude[0] == pytest.approx(latitude, abs=1e-4)


@given(st.sampled_from(list(fields("priorities"))), st.sampled_from([None, -999, 0, 13, 99999]))
def test_the_quick_check_of_a_frame_agrees_with_pandera(column, value):
    frame = read_table(RULES / "cenec2009/priorities.csv", "priorities")[:5]
    frame = conform("priorities", frame.assign(**{column: [value, *frame[column][1:]]}))
    try:
        validate_in_full("priorities", frame)
    except potres.ValidationError:
        assert not is_sound("priorities", frame)
    else:
        assert is_sound("priorities", frame)

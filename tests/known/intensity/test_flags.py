"""Which points a column of flags rules out."""

import pytest
from synthetic_intensity import exact_points

from potres.intensity.read import read_points
from potres.tables.notes import is_warning
from potres.tables.options import TableOptions


@pytest.mark.parametrize(
    ("columns", "kept", "words"),
    [
        ({"flag": ["x", "0", None, "1"]}, [2, 3], None),
        ({"flag": ["x", "0", "x", "1"]}, [1, 2, 3, 4], "most points"),
        ({"valid": ["no", "yes", None, "bad"]}, [2, 3], None),
        ({"flag": [1, 1, 0, 0], "valid": [0, 1, 0, 1]}, [4], None),
        ({"intensity_flag": [1, 1, 1, 0]}, [4], None),
        (
            {"remark": ["ok", "failed", "ok", "ok"]},
            [1, 2, 3, 4],
            "'remark' calls some points 'failed'",
        ),
    ],
)
def test_flags_rule_out_up_to_half_of_the_points(columns, kept, words):
    table = exact_points(4)[["latitude", "longitude", "intensity"]].assign(**columns)
    points, _ = read_points(table, TableOptions(), notes := [])
    assert points.line.tolist() == kept
    assert [words in note for note in notes if is_warning(note)] == ([True] if words else [])


def test_a_column_without_a_header_is_named_by_its_number(file):
    read_points(file("lat,lon,intensity,\n45,16,5,failed\n"), TableOptions(), notes := [])
    assert any("the column '4' calls" in note for note in notes)

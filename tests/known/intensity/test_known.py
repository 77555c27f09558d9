"""Tables of known events, whose values are read off the files in the tests."""

import pandas as pd
import pytest

from potres.errors import PotresError
from potres.intensity.known import CARRIED, family, read_events, with_carried

NAMES = ["year", "month", "day", "latitude", "longitude", "depth_km", "magnitude"]
PLACE = 'lat="46.1" lon="14.5" depth="16" mag="5.9"'
GEM = "FIELD,DESCRIPTION\nLocal Date,14/04/1895\nLat,46.1\nLon,14.5\nDepth (km),16\nMw,5.9\n"


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (f'<earthquake time="1895-04-14T20:17:00Z" {PLACE}/>', "event.xml"),
        (f'<earthquake year="1895" month="4" day="14" hour="20" {PLACE}/>', "event.xml"),
        (GEM, "synthetic.csv"),
    ],
)
def test_one_event_as_shakemap_and_gem_describe_it(file, text, name):
    [event] = read_events(file(text, f"old/{name}"))[["event_id", *NAMES]].to_numpy().tolist()
    assert event == ["old", 1895, 4, 14, 46.1, 14.5, 16, 5.9]


def test_the_type_that_a_label_states():
    assert [family(each) for each in ("Mww", "mb", "M", None)] == ["Mw", "mb", None, None]


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"ML": 5}, [5, "ML"]),
        ({"ML": 5, "Mw": 6}, [6, "Mw"]),
        ({"Mw": 6}, [6, "Mw"]),
        ({"mag": 5, "Mw": 6, "magType": "mb"}, [5, "mb"]),
    ],
)
def test_a_magnitude_has_the_type_of_its_row_or_else_of_its_header(columns, expected):
    known = read_events([{"event_id": "a", **columns}])
    assert known[["magnitude", "magnitude_type"]].iloc[0].tolist() == expected


def test_an_id_that_is_given_twice_is_named():
    with pytest.raises(PotresError, match="'7' twice"):
        read_events({"event_id": ["7", "7.0", "8"]})


def test_points_supply_missing_events_and_dates_but_overrule_none():
    known = read_events({"event_id": ["a", "b"], "year": 1880, "mw": [6.1, 5.2]})
    known.loc[1, "year"] = None
    carried = {"event_id": [*"abc"], "date": "1895-04-14"} | dict.fromkeys(CARRIED, 4.5)
    found = with_carried(known, pd.DataFrame(carried))[["year", "magnitude"]]
    assert found.to_numpy().tolist() == [[1880, 6.1], [1895, 5.2], [1895, 4.5]]

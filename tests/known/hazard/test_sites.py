"""The rules are those under "Sites" in the manual."""

import numpy as np
import pandas as pd
import pytest

from potres.errors import InputError, PotresError
from potres.hazard.sites import has_table, read_sites
from potres.tables.options import TableOptions
from potres.tables.remarks import collecting


def read(sites, is_reached=lambda latitude, _: latitude > 40, **options):
    with collecting() as notes:
        return read_sites(
            sites, TableOptions(tables={"sites": TableOptions(**options)}), is_reached
        ), notes


def places(*arguments, **options):
    return read(*arguments, **options)[0][["latitude", "longitude"]].to_numpy().tolist()


@pytest.mark.parametrize(
    "text",
    [
        "16.2,45.3\n",
        "45.3 16.2\n",
        "\n# a site\n16,2;45,3\n",
        "16.2,45.3,0\n",
        "16,2;45,3;0,0\n",
        "Sisak,16.2,45.3\n",
        "45.3,16.2,Sisak\n",
        "# lat lon\n45.3 16.2\n",
        "lat,lon,1,2\n45.3,16.2,7,8\n",
    ],
)
def test_a_file_is_read_in_the_order_that_lies_near_the_sources(file, text):
    table, notes = read(file(text))
    assert table[["latitude", "longitude"]].to_numpy().tolist() == [[45.3, 16.2]]
    assert not [note for note in notes if note.level == "warning"]


def test_where_both_orders_do_a_file_has_the_longitude_first_and_a_frame_the_latitude(file):
    def anywhere(latitude, _):
        return np.ones(len(latitude))

    named = pd.DataFrame({"p": [45.3], "q": [16.2]})
    for sites in (file("16.2,45.3\n"), pd.DataFrame([[45.3, 16.2]]), named):
        table, notes = read(sites, anywhere)
        assert table["latitude"].tolist() == [45.3]
        assert [note.level for note in notes if "no header names" in note] == ["warning"]
    table, [note] = read(file("116.2,45.3\n"), anywhere)
    assert (table["latitude"][0], note.level) == (45.3, "note")


def test_a_frame_whose_header_is_a_site_keeps_that_site():
    assert places(pd.DataFrame({"45.3": [45.4], "16.2": [16.3]})) == [[45.3, 16.2], [45.4, 16.3]]
    assert places(pd.DataFrame([["Sisak", 45.3, 16.2]])) == [[45.3, 16.2]]


def test_given_names_settle_the_order(file):
    assert places(file("16.2,45.3\n"), columns=["latitude", "longitude"]) == [[16.2, 45.3]]
    frame, names = pd.DataFrame({"p": [16.2], "q": [45.3]}), {"p": "latitude", "q": "longitude"}
    assert places(frame, column_map=names) == [[16.2, 45.3]]
    assert places(pd.DataFrame({"lat": [16.2], "lon": [45.3]})) == [[16.2, 45.3]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("16.2,45.3,400\n", "Name all 3"),
        ("16.2,45.3,0,0\n", "Name all 4"),
        ("116.2,95.3\n", "95.3"),
    ],
)
def test_a_row_that_is_no_position_is_refused(file, text, message):
    with pytest.raises(InputError, match=message):
        read(file(text))


def test_a_vs30_is_from_50_to_5000():
    def speeds(*vs30):
        return read(pd.DataFrame({"lat": 45.3, "lon": 16.2, "vs30": vs30}))[0]["vs30"].tolist()

    assert speeds(50, 5000) == [50, 5000]
    for wrong in (49.9, 5000.1):
        with pytest.raises(InputError, match="vs30 is in m/s"):
            speeds(wrong)


def test_ground_types_become_soils_and_an_unknown_one_is_blank():
    soils = ["EC8-A", "b*", "C", "d", "E", "Stiff soil", "clay", None]
    table, [note] = read(pd.DataFrame({"lat": 45.3, "lon": 16.2, "soil": soils}))
    assert table["soil"].fillna("").tolist() == [
        "rock",
        "stiff",
        "deep",
        "deep",
        "stiff",
        "stiff",
        "",
        "",
    ]
    assert (note.line, note.row_count) == (7, 1)


@pytest.mark.parametrize(
    ("columns", "options", "is_asked"),
    [
        ({"Velocity": 270}, {}, True),
        ({"Velocity": "fast"}, {}, False),
        ({"Velocity": None}, {}, False),
        ({"Velocity": 270}, {"column_map": {"Velocity": "ignore"}}, False),
        ({"Velocity": 270, "soil": "C"}, {}, False),
        ({"Bodenklasse": "C", "vs30": 270}, {}, False),
        ({"Bodenklasse": "C"}, {}, True),
        ({"Bodenklasse": "X"}, {}, False),
        ({"Block": "C", "People": 270}, {}, False),
    ],
)
def test_an_unused_column_that_looks_like_ground_is_asked_about(columns, options, is_asked):
    _, notes = read(pd.DataFrame({"lat": [45.3], "lon": 16.2} | columns), **options)
    assert any("all sites have one ground" in note for note in notes) == is_asked


@pytest.mark.parametrize(
    ("columns", "options", "region"),
    [({"xvf": 20}, {}, 3), ({}, {}, -1), ({"xvf": 20}, {"column_map": {"region": "ignore"}}, -1)],
)
def test_a_region_is_one_of_attenuation_only_beside_an_xvf(columns, options, region):
    table, _ = read(pd.DataFrame({"lat": [45.3], "lon": 16.2, "region": 3} | columns), **options)
    assert table["attenuation_region"].fillna(-1)[0] == region


def test_pairs_and_tables_may_be_mixed():
    table, pair = [{"lat": 44, "lon": 15}], (45.3, 16.2)
    assert places([pair, pd.DataFrame(table), [pair, ("46", "17")]]) == [
        [*pair],
        [44, 15],
        [*pair],
        [46, 17],
    ]
    assert list(map(has_table, (None, pair, [pair], table, "a.csv"))) == [False] * 3 + [True] * 2
    for wrong in ((45.3,), (45.3, 16.2, 0), np.zeros((0, 2)), [(45, 16), (45,)]):
        with pytest.raises(PotresError, match="A site is a latitude and a longitude"):
            read(wrong)

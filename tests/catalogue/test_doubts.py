"""Events that may be false: those that no one confirms, and those in a list of fakes."""

import pytest
from helpers import entry, unify_rows, write_rows

import potres


def sized(source, time, mw, **others):
    return entry(source, time, time, magnitude=mw, magnitude_type="Mw", **others)


WORLD = [
    sized("ISC-GEM", "1904-01-02T03:04:05", 5.5, latitude=-50, longitude=-170),
    sized("ISC-GEM", "2016-01-02T03:04:05", 5.5, latitude=80, longitude=170),
]
LONE = "1961-06-11T10:19:23"


@pytest.mark.parametrize(
    ("time", "mw", "sources", "expected"),
    [
        (LONE, 7.2, ["SHARE"], True),
        (LONE, 6.0, ["SHARE", "ESHM20"], True),
        (LONE, 5.9, ["SHARE"], False),
        (LONE, 7.2, ["SHARE", "KOERI"], False),
        (LONE, 7.2, ["SHARE", "ISC-GEM-S"], False),
        (LONE, 7.2, ["HHT09"], False),
        ("1959-06-11T10:19:23", 6.4, ["SHARE"], False),
        ("1903-06-11T10:19:23", 7.2, ["SHARE"], False),
        ("2017-06-11T10:19:23", 7.2, ["OURS"], False),
    ],
)
def test_a_large_event_that_no_worldwide_catalogue_lists(time, mw, sources, expected):
    rows = [*WORLD, *(sized(source, time, mw) for source in sources)]
    [event] = unify_rows(rows).catalogue.to_dict("records")
    assert event["is_unconfirmed"] == expected
    assert ("No worldwide catalogue lists it" in str(event["doubt"])) == expected


def test_without_a_worldwide_file_that_covers_it_nothing_is_doubted():
    pacific = [row | {"longitude": 170} for row in WORLD]
    for rows in ([], pacific):
        assert not unify_rows([*rows, sized("SHARE", LONE, 7.2)]).catalogue["is_unconfirmed"].any()


@pytest.mark.parametrize("name", ["out.csv", "out.xml", "out.zmap"])
def test_it_takes_no_aftershocks_and_stays_out_of_the_statistics(tmp_path, name):
    rows = [*WORLD, sized("SHARE", LONE, 7.2), sized("SHARE", "1961-06-12T01:02:03", 4.5)]
    result = unify_rows(rows)
    result.write(tmp_path / name)
    for catalogue in (result.catalogue, tmp_path / name):
        table = potres.decluster(catalogue).dropna(subset="is_mainshock")
        assert table[["day", "is_mainshock"]].to_numpy().tolist() == [[12, True]]


FAKES = """Date,Previous source,Source of change,Location,Comment
1648-3-31,A,B,"45.9, 16.0",{}
"""


@pytest.mark.parametrize(
    ("comment", "twin", "stays"),
    [
        ("duplicate to 1647 (April 2)", None, True),
        ("duplicate to 1647 (April 2)", {"time": "1647-04-02"}, False),
        ("duplicate to 1647 (April 2)", {"time": "1647-04-02", "longitude": 26}, True),
        (
            "duplicate to 1647-4-2 and location error",
            {"time": "1647-04-02", "longitude": 26},
            False,
        ),
        ("duplicate to 1648-3-11", None, True),
        ("duplicate to 1648-3-11", {"time": "1648-03-11"}, False),
        ("duplicate to 1647-4-2; no earthquake", None, False),
    ],
)
def test_a_duplicate_goes_only_if_its_twin_is_there(file, tmp_path, comment, twin, stays):
    rows = [entry("SHARE", "1648-03-31"), *([entry("SHARE", id="2", **twin)] if twin else [])]
    files = [file(FAKES.format(comment)), write_rows(tmp_path / "share.csv", rows)]
    kept = potres.unify(files).catalogue.query("event_id == 'SHARE:1'")
    assert len(kept) == stays
    assert kept["doubt"].str.endswith("so this one stands for it.").all()


def test_an_area_of_induced_earthquakes_may_end():
    castor = {"latitude": 40.4, "longitude": 0.7}
    rows = [entry("A", f"{year}-10-02", year, **castor) for year in (2012, 2013, 2014)]
    assert unify_rows(rows).catalogue["year"].tolist() == [2012, 2014]


@pytest.mark.parametrize(
    ("time", "mw", "longitude", "is_doubted"),
    [("1500", 5.5, 16, True), ("1500", 4.5, 16, False), ("1500", 5.5, 26, False),
     ("1700", 5.5, 16, False), ("1600", 5.5, 16, False)],
)  # fmt: skip
def test_an_event_that_a_revision_of_its_source_dropped(time, mw, longitude, is_doubted):
    revised = [sized("EPICA", "1400", 4.0), sized("EPICA", "1600", 5.5)]
    result = unify_rows([*revised, sized("SHARE", time, mw, longitude=longitude)])
    doubts = result.catalogue["doubt"].dropna().tolist()
    expected = ["EPICA, which has revised its source, does not list it."] if is_doubted else []
    assert doubts == expected

"""A place's name and limits, as docs/guides/site.md states them, among two synthetic towns."""

import pandas as pd
import pytest
from synthetic_study import north_of, place_at

from potres.errors import PotresError
from potres.study.site import place as module
from potres.study.site.place import coverage_doubts, find_place

TOWNS = {"name": ["North", "South"], "latitude": [40.0, 33], "longitude": [33.0, 40]}
AREA = pd.DataFrame({"latitude": [30, 50], "longitude": [-10, 45]})


@pytest.fixture(autouse=True)
def towns(monkeypatch):
    table = pd.DataFrame(TOWNS).assign(country="TR", is_town=True)
    monkeypatch.setattr(module, "towns", lambda: table)
    return table


def found(given=(40.1, 33), name=None, vs30=None, radius_km=200):
    return find_place(given, name, vs30, radius_km, [])


def test_a_point_is_named_by_its_position_and_stands_on_rock():
    place = found()
    assert (place.name, place.file_name) == ("40.100° N, 33.000° E", "site_40.1_33.html")
    assert place.whereabouts.startswith("11 km from North, ")
    assert (place.vs30, place.is_vs30_given, place.is_town) == (800, False, False)
    assert not found("40.1,33").is_town
    positions = {(0, 0): "NE", (0.5, -0.5): "NW", (-0.5, 0.5): "SE"}
    assert {at: place_at(*at).position[7::10] for at in positions} == positions
    assert [found((40, east)).longitude for east in (180, 180.5, 353)] == [180, -179.5, -7]


def test_a_name_is_tidied_and_gives_the_file_up_to_80_letters():
    assert found(name=" Čakovec,  the bridge").name == "Čakovec, the bridge"
    assert found(name="Stari Čakovec").file_name == "stari-cakovec.html"
    assert found(name="a" * 90).file_name == "a" * 80 + ".html"


def test_a_town_keeps_its_name_beside_another():
    assert (found("Osijek").name, found("Osijek").whereabouts) == ("Osijek", "Croatia")
    assert found("Osijek", "The bridge").whereabouts == "Osijek, Croatia"


@pytest.mark.parametrize(("name", "low", "high"), [("vs30", 150, 3000), ("radius_km", 10, 500)])
def test_the_ranges_of_the_vs30_and_the_radius(name, low, high):
    for value in (low, high):
        assert getattr(found(**{name: value}), name) == value
    for value in (low - 0.5, high + 0.5):
        with pytest.raises(PotresError, match=f"{low} to {high}"):
            found(**{name: value})


def test_a_place_must_lie_in_the_box_of_the_catalogue():
    for corner in ((30, -10), (50, 45)):
        assert coverage_doubts(place_at(*corner), AREA) == []
    for outside in ((29.9, 0), (50.1, 0), (40, -10.1), (40, 45.1)):
        with pytest.raises(PotresError, match="lies outside the catalogue"):
            coverage_doubts(place_at(*outside), AREA)


@pytest.mark.parametrize(
    ("own_km", "swapped_km", "is_town", "count"),
    [(30.5, 9.5, False, 1), (29.5, 9.5, False, 0), (30.5, 10.5, False, 0), (30.5, 9.5, True, 0)],
)
def test_a_point_30_km_from_any_town_is_doubted_if_swapped_it_is_within_10(
    towns, own_km, swapped_km, is_town, count
):
    towns["latitude"] = [
        north_of(km, place_at(*at))["latitude"]
        for km, at in ((own_km, (40, 33)), (swapped_km, (33, 40)))
    ]
    notes = coverage_doubts(place_at(40, 33, is_town=is_town), AREA)
    assert len(notes) == count
    assert all("Are the coordinates swapped?" in note for note in notes)

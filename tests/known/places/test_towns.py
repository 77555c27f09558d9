"""Which town a name or a point means, among synthetic towns."""

import pandas as pd
import pytest

from potres.places import towns

# Name and other spellings, country, population, and whether it lies in the edition's area.
TOWNS = [
    ("a", "US", 9990, False), ("a", "HR", 1000, True),
    ("b", "US", 10010, False), ("b", "HR", 1000, True),
    ("x|c", "IT", 19900, True), ("c", "HR", 1000, True),
    ("y|d", "IT", 20100, True), ("d", "HR", 1000, True),
    ("e", "HR", 5000, True), ("e", "IT", 100, True), ("e", "GR", 99, True),
    ("ee", "AL", 9000, True), ("f", "HR", 5000, True),
]  # fmt: skip


@pytest.fixture(autouse=True)
def synthetic_towns(monkeypatch):
    table = pd.DataFrame(TOWNS, columns=["spellings", "country", "population", "is_in_area"])
    table = table.assign(name=table["spellings"], latitude=40.0 + table.index, longitude=16.0)
    monkeypatch.setattr(towns, "towns", lambda: table.assign(is_town=table.index != 3))


@pytest.mark.parametrize(
    ("text", "preferred", "countries"),
    [
        # A town in the area counts tenfold, and then has no rival outside it.
        ("A", (), "HR"),
        ("B", (), "US HR"),
        # A town counts for a twentieth under a name that is not its usual one.
        ("C", (), "HR IT"),
        ("D", (), "IT HR"),
        # A rival has at least a fiftieth of the weight of the first.
        ("E", (), "HR IT"),
        ("E", ("GR", "AL"), "GR"),
        ("E, Italy", (), "IT"),
        ("F", ("GR",), "HR"),
    ],
)
def test_the_likeliest_of_namesakes_comes_first(text, preferred, countries):
    best, rivals = towns.find_town(text, preferred)
    assert [town.country for town in (best, *rivals)] == countries.split()


def test_the_nearest_town_is_no_village():
    found = towns.nearest_towns([43.1, 40.2], [16, 16])
    assert found["nearest_town"].tolist() == ["x|c", "a"]
    assert found["town_distance_km"].tolist() == pytest.approx([0.9 * 111.195, 0.2 * 111.195])

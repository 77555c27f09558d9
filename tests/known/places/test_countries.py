"""The country of a point, on a synthetic map."""

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from helpers import values
from shapely import MultiPolygon, box

from potres.errors import PotresError
from potres.places import countries


def test_a_point_at_sea_belongs_to_the_nearest_coast_within_200_km(tmp_path, monkeypatch):
    lands = {
        "AA": MultiPolygon([box(10.3, 40, 14, 44), box(-179.5, -18, -179, -17)]),
        "BB": box(14, 40, 18, 44),
        "CC": box(-20, 40, -16, 44),
    }
    table = pa.table({"country": list(lands), "land": [land.wkb for land in lands.values()]})
    pq.write_table(table, path := tmp_path / "synthetic.parquet")
    monkeypatch.setattr(countries, "_FILE", path)
    points = {
        (42, 13.9): ("AA", False),
        (42, 14.1): ("BB", False),
        (42, 342): ("CC", False),
        (-17.5, 180.7): ("AA", False),
        (-17.5, 179.9): ("AA", True),
        (39, 14.2): ("BB", True),
        (44 + 199.5 / 111.195, 16.5): ("BB", True),
        (44 + 200.5 / 111.195, 16.5): (None, True),
    }
    found = countries.countries_at(*zip(*points, strict=True))
    assert [tuple(values(each)) for each in found.to_numpy()] == list(points.values())


def test_an_unknown_country_gets_one_hint():
    for name, hint in (("Albana", r"Did you mean 'Albania'\?$"), ("Qqq", "a code such as HR")):
        with pytest.raises(PotresError, match=hint):
            countries.country_code(name)

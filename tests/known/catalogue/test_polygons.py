"""The polygon of a point, on synthetic shapes."""

import json

import numpy as np
import pytest
from shapely import Polygon, box
from shapely.geometry import mapping

from potres.catalogue.polygons import locate, offshore, read_polygons
from potres.errors import InputError

SQUARE, TRIANGLE = box(10, 40, 14, 44), Polygon([(12, 42), (20, 42), (20, 50)])


def test_a_point_is_in_the_first_polygon_that_holds_it_edges_included():
    numbers = {
        (41, 11): 1, (42.5, 13.5): 1, (43, 18): 2, (49, 13): 0, (11, 41): 0,
        (40, 11): 1, (44, 11): 1, (41, 10): 1, (41, 14): 1, (39.9, 11): 0, (np.nan, np.nan): 0,
    }  # fmt: skip
    found = locate({"A": SQUARE, "B": TRIANGLE}, *np.array(list(numbers)).T)
    assert found.tolist() == list(numbers.values())


def test_the_adriatic_is_offshore_but_neither_zagreb_nor_a_sea_beyond_the_land_mask():
    points = np.array([(42.3, 16.5), (45.8, 16.0), (0, -20), (89, 0), (40, -150), (40, 170)])
    assert offshore(*points.T).tolist() == [True] + [False] * 5
    assert offshore(np.array([]), np.array([])).shape == (0,)


def geojson(file, *shapes):
    features = [{"properties": {"polygon": n}, "geometry": mapping(each)} for n, each in shapes]
    return file(json.dumps({"features": features}), "synthetic.geojson")


def test_features_are_read_by_their_names(file):
    assert read_polygons(geojson(file, ("A", SQUARE), (7, TRIANGLE))) == {
        "A": SQUARE,
        "7": TRIANGLE,
    }


@pytest.mark.parametrize(
    ("shapes", "cause"),
    [
        ([("A", SQUARE), ("A", TRIANGLE)], "two features are named A"),
        ([("A", SQUARE.exterior.centroid)], "not a valid polygon: Point"),
        ([("A", Polygon([(0, 0), (1, 1), (1, 0), (0, 1)]))], "Self-intersection"),
    ],
)
def test_a_feature_must_be_one_valid_polygon(file, shapes, cause):
    with pytest.raises(InputError, match=cause):
        read_polygons(geojson(file, *shapes))

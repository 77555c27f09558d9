"""The rules for the deep layer, as docs/methods/seismicity.md states them."""

import numpy as np
import pytest
from builders_seismicity import KM_PER_DEGREE, synthetic_events

from potres.seismicity.layers import deep_depths, layer_maximum

DEEP = [61, 75, 88, 93, 104, 117, 125, 140, 190]


def depths_of(depths, km):
    latitude = 45 + np.array(km) / KM_PER_DEGREE
    return deep_depths(synthetic_events(2000, 5, latitude=latitude, depth_km=depths))


def test_an_event_is_deep_below_40_km():
    np.testing.assert_equal(depths_of([40, 40.1, np.nan], [0, 1, 2]), [np.nan, 40.1, np.nan])


@pytest.mark.parametrize(
    ("neighbours", "expected"),
    [
        (DEEP, 104),
        ([10, *DEEP, 300], 104),
        ([*DEEP, 300, 400], 110.5),
        ([10, 12, *DEEP], np.nan),
    ],
)
def test_nine_deep_of_the_ten_nearest_lend_their_median_depth(neighbours, expected):
    found = depths_of([*neighbours, np.nan], [*range(1, len(neighbours) + 1), 0])
    np.testing.assert_equal(found[-1], expected)


@pytest.mark.parametrize(("km", "expected"), [(99.5, 104), (100.5, np.nan)])
def test_they_must_lie_within_100_km(km, expected):
    np.testing.assert_equal(depths_of([np.nan, *DEEP], [*range(9), km])[0], expected)


@pytest.mark.parametrize(
    ("is_own", "maximum", "expected"),
    [
        ([0, 1, 0], 8.3, 8.3),
        ([1, 0, 1], 8.3, 6.9),
        ([1, 0, 1], 6.8, 6.8),
        ([1, 0, 0], 8.3, 6.5),
        ([0, 0, 0], 8.3, 6.5),
    ],
)
def test_the_layer_without_the_largest_event_gets_its_own_plus_a_half(is_own, maximum, expected):
    assert layer_maximum(np.array([5.2, 6.7, 6.4]), np.array(is_own, bool), maximum) == expected

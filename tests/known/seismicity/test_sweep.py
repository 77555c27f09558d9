"""The search by cells against one that tries every pair with the haversine formula."""

import numpy as np
import pytest
from builders_seismicity import RADIUS_KM, clusters_by_every_pair

from potres.seismicity.sweep import mainshock_of


def swept(time, latitude, longitude, radius_km, duration, share, priority, cell_degrees):
    angles = np.radians(latitude), np.radians(longitude), radius_km / RADIUS_KM
    return mainshock_of(time, *angles, duration, share, priority, float(np.radians(cell_degrees)))


@pytest.mark.parametrize(
    ("box", "radius_km", "cell_degrees"),
    [
        ((44, 47, 14, 18), 90, 0.3),
        ((-68, -64, -75, -66), 120, 0.7),
        ((-23, -19, 177, 183), 120, 1.1),
        ((86, 90, -180, 180), 300, 2.9),
        ((-90, -86, -180, 180), 300, 2.9),
        ((-89, 89, -180, 180), 5000, 13),
        ((-89, 89, -180, 180), 30_000, 50),
    ],
)
def test_every_event_gets_the_main_shock_that_all_pairs_give(box, radius_km, cell_degrees):
    random, count = np.random.default_rng(1), 160
    # Whole days, so that many events lie exactly on a window's first or last moment.
    time = np.sort(random.integers(0, 30, count)).astype(float)
    latitude, longitude = random.uniform(box[::2], box[1::2], (count, 2)).T.copy()
    radius = radius_km * random.uniform(0.3, 1.5, count)
    duration = 2.0 * random.integers(1, 8, count)
    given = time, latitude, (longitude + 180) % 360 - 180, radius, duration, 0.5
    priority = random.permutation(count)
    expected = clusters_by_every_pair(*given, priority)
    assert 2 < len(set(expected)) < 0.7 * count
    assert swept(*given, priority, cell_degrees).tolist() == expected.tolist()


def test_a_claimed_event_claims_no_others_and_is_not_claimed_again():
    # Steps of 111 km along a meridian, and windows of 120 km.
    latitude, same = np.array([44.0, 45, 46, 47]), np.full(4, 16.0)
    owner = swept(np.arange(4.0), latitude, same, 7.5 * same, same, 1.0, np.arange(4), 0.4)
    assert owner.tolist() == [0, 0, 2, 2]

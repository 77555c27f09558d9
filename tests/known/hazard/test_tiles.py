import numpy as np
import pytest

from potres.hazard.tiles import workers


@pytest.mark.parametrize(
    ("count", "sizes"), [(3, [3]), (250, [250]), (251, [125, 126]), (1200, [150] * 8)]
)
def test_sites_are_halved_into_tiles_of_up_to_250_and_come_back_in_their_order(count, sizes):
    sites, seen = np.random.default_rng(1).random((count, 3)), []

    def work(tile):
        seen.append(len(tile))
        return 2 * tile

    with workers(None, count) as in_tiles:
        np.testing.assert_array_equal(in_tiles(work, sites), 2 * sites)
    assert sorted(seen) == sizes

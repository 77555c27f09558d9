import numpy as np
from plain_hazard import Box

from potres.hazard.branches import merged
from potres.hazard.zones import Zone


def test_a_zone_of_several_branches_is_held_once_with_the_weighted_mean_of_their_rates():
    def zone(name, *arguments, **more):
        return Zone(name, [Box(Box.sides, *arguments, **more).source], None)

    first = [zone("a", (5.125, 5.3), (0.4, 0.2)), zone("deep", (6,), (0.05,), depth_km=30)]
    second = [zone("b", (5.3 + 1e-9, 5.5), (0.1, 0.03))]
    both, deep = merged([first, second], np.array([0.25, 0.75]))
    [source] = both.sources
    assert (both.name, source.magnitudes.tolist()) == ("a", [5.125, 5.3, 5.5])
    np.testing.assert_allclose(source.branch_rates, [[0.4, 0.2, 0], [0, 0.1, 0.03]])
    np.testing.assert_allclose(source.rates, [0.1, 0.125, 0.0225])
    np.testing.assert_allclose(deep.sources[0].branch_rates, [[0.05], [0]])

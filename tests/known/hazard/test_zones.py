import numpy as np
import pytest

from potres.hazard.zones import Limits, Zone, first_few, weighted_rakes, with_law

PAIR = (np.ones(1), np.ones(1))


def source(magnitudes=(5.0,), rates=(0.1,), depth_km=10, region=None, least=None):
    bins, depths = (np.array(magnitudes), np.array(rates)), (np.array([depth_km]), np.ones(1))
    return Limits(least, 10, False).source(PAIR, bins, depths, PAIR, region)


@pytest.mark.parametrize(
    ("users", "own", "low"),
    [(None, None, 4), (3, None, 3), (3, 4.5, 4.5), (5, 4.5, 5), (None, -9.5, -9.5)],
)
def test_the_users_minimum_cuts_a_source_and_extends_only_one_without_its_own(users, own, low):
    assert Limits(users, 10, False).low(own) == low


def test_a_source_keeps_its_bins_from_the_minimum_up():
    assert source([4.9, 5, 5.1], [3, 2, 0], least=5).rates.tolist() == [2, 0]
    assert source([-10, 10], [3, 2], depth_km=700).rates.tolist() == [3, 2]


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        ({"rates": (0.1, 0.2)}, "needs a rate"),
        ({"rates": (-0.1,)}, "needs a rate"),
        ({"magnitudes": (10.1,)}, "needs a rate"),
        ({"depth_km": 700.1}, "depths are in km"),
    ],
)
def test_rates_magnitudes_and_depths_without_meaning_are_refused(wrong, message):
    with pytest.raises(ValueError, match=message):
        source(**wrong)


def test_a_region_is_its_name_without_spaces_or_none():
    assert [source(region=each).region for each in (" Craton ", " ", None)] == [
        "Craton",
        None,
        None,
    ]


def test_rakes_are_turned_into_the_range_from_minus_180_to_180():
    rakes, weights = weighted_rakes([270, -200, 35], [0.2, 0.3, 0.5])
    assert (rakes.tolist(), weights.tolist()) == ([-90, 160, 35], [0.2, 0.3, 0.5])


def test_a_law_is_flawed_unless_its_maximum_is_above_its_minimum():
    flaws = [with_law(Zone("a", [], None), 1, 5, high).flaw for high in (4.9, 5, 5.1)]
    assert list(map(bool, flaws)) == [True, True, False]


def test_three_names_are_shown_and_the_rest_counted():
    assert (first_few("abca"), first_few("abcde")) == ("a, b, c", "a, b, c and 2 more")

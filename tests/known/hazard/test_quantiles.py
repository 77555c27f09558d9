from itertools import product
from types import SimpleNamespace

import numpy as np
import pytest

from potres.hazard.equations.regions import GroundMotion
from potres.hazard.quantiles import _even_draws, _paths, quantile_rates, weighted_quantiles

SHARES = [0.05, 0.16, 0.5, 0.84, 0.95]


def by_numpy(values, weights):
    return np.quantile(values, SHARES, axis=-1, weights=weights, method="inverted_cdf")


def test_weighted_quantiles_are_those_of_numpy():
    random = np.random.default_rng(1)
    values, weights = random.random((2, 3, 40)), random.random(40)
    np.testing.assert_array_equal(weighted_quantiles(values, weights), by_numpy(values, weights))


def test_a_value_that_just_completes_a_share_is_its_quantile():
    found = weighted_quantiles(np.arange(100.0, 0, -1), np.full(100, 0.01))
    assert found.tolist() == [5, 16, 50, 84, 95]


@pytest.mark.parametrize(("count", "ratio"), [(1, (1 + 5**0.5) / 2), (2, 1.324717957244746)])
def test_the_draws_step_by_powers_of_the_golden_and_the_plastic_ratio(count, ratio):
    expected = [
        [(0.5 + n / ratio**power) % 1 for n in range(4096)] for power in range(1, count + 1)
    ]
    np.testing.assert_allclose(_even_draws(count), expected, atol=1e-9)


def test_4096_paths_are_all_taken_with_the_products_of_their_weights():
    one, other = np.random.default_rng(1).dirichlet(np.ones(64), 2)
    taken, weights = _paths([one, other])
    assert list(zip(*taken, strict=True)) == list(product(range(64), repeat=2))
    np.testing.assert_allclose(weights, np.outer(one, other).ravel())


def test_of_4097_paths_a_sample_takes_each_branch_as_often_as_its_weight_says():
    sets = [np.arange(1.0, 18), np.linspace(1, 2, 241)]
    taken, weights = _paths(sets)
    assert weights.tolist() == [1] * 4096
    for row, own in zip(taken, sets, strict=True):
        np.testing.assert_allclose(np.bincount(row), 4096 * own / own.sum(), atol=5)


def test_a_path_takes_one_branch_of_the_sources_and_one_equation_in_each_region():
    weights = {"crust": [0.23, 0.46, 0.31], "slab": [0.37, 0.63], "far": [0.5, 0.5]}
    motion = GroundMotion("synthetic", {k: [(w, None) for w in v] for k, v in weights.items()})
    # The crust's equations are of two forms, and its second form has points and faults.
    layout = [
        ("crust", (0, 2)),
        ("crust", (1,)),
        ("crust", (1,)),
        ("slab", (0, 1)),
        ("far", (0, 1)),
    ]
    parts = [SimpleNamespace(region=region, numbers=numbers) for region, numbers in layout]
    random = np.random.default_rng(2)
    rates = [random.random((2, len(numbers), 3, 4)) for _, numbers in layout]
    rates[-1][:] = 0
    totals, shares = [], []
    for source, crust, slab in product(range(2), range(3), range(2)):
        own = (
            rates[1][source, 0] + rates[2][source, 0]
            if crust == 1
            else rates[0][source, crust // 2]
        )
        totals.append(own + rates[3][source, slab])
        shares.append([0.71, 0.29][source] * weights["crust"][crust] * weights["slab"][slab])
    found = quantile_rates(parts, rates, np.array([0.71, 0.29]), motion)
    np.testing.assert_allclose(found, by_numpy(np.stack(totals, axis=-1), np.array(shares)))

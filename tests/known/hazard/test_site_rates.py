from dataclasses import replace

import numpy as np
from plain_hazard import (
    LEVELS,
    SITE,
    Box,
    SyntheticEquation,
    grounds,
    north_of,
    parts_with,
    vectors,
)

from potres.hazard.exceedance import Exceedance
from potres.hazard.site_rates import site_curves

EXCEEDANCE = Exceedance(LEVELS, np.array([0, 0.7]), np.inf)
LOW, HIGH = SyntheticEquation(), SyntheticEquation(0.4)
OTHER = SyntheticEquation(-0.3, magnitudes=(3, 9))
BOX = Box()


def test_the_curves_of_all_parts_add_up_to_a_sum_over_points():
    branches = ((0.2, LOW), (0.5, HIGH), (0.3, OTHER))
    sites, speeds = [SITE, (45.9, 16.1), (45.2, 16.8)], [430, 900, 430]
    parts = parts_with([BOX.source], *branches)
    found = site_curves(parts, vectors(*sites), grounds(*speeds), EXCEEDANCE)
    expected = [
        [sum(w * BOX.hazard(each, site, vs30, s).sum(0) for w, each in branches) for s in (0, 0.7)]
        for site, vs30 in zip(sites, speeds, strict=True)
    ]
    np.testing.assert_allclose(found.rates, expected, rtol=2e-3)
    assert [each.shape for each in found.by_branch] == [(3, 0, 2, 2, 3), (3, 0, 1, 2, 3)]


def test_each_pair_of_branches_has_its_own_curve_and_the_mean_is_weighted():
    factors, weights = np.array([[1.7, 0], [0.6, 2.5]]), np.array([0.35, 0.65])
    source = replace(BOX.source, branch_rates=factors * BOX.rates)
    parts = parts_with([source], (0.2, LOW), (0.8, HIGH))
    found = site_curves(parts, vectors(SITE), grounds(430), EXCEEDANCE, weights)
    by_size = [[BOX.hazard(each, SITE, 430, s) for s in (0, 0.7)] for each in (LOW, HIGH)]
    expected = np.einsum("bm,epml->bepl", factors, by_size)
    np.testing.assert_allclose(found.by_branch[0][0], expected, rtol=2e-3)
    mean = np.einsum("b,e,bepl->pl", weights, [0.2, 0.8], expected)
    np.testing.assert_allclose(found.rates[0], mean, rtol=2e-3)


def test_the_rates_from_beyond_the_equations_distances_and_magnitudes():
    # 27 km is the edge of a ring, and 5.1 and 6.4 are in range.
    equation = SyntheticEquation(data_reach_km=27, magnitudes=(5.1, 6.4))
    box = Box(magnitudes=(4.9, 5.1, 6.4, 6.6), rates=(0.09, 0.07, 0.004, 0.002))
    parts = parts_with([box.source], (1, equation))
    [[strained]] = site_curves(parts, vectors(SITE), grounds(800), EXCEEDANCE).strained
    whole, far = box.hazard(equation), box.hazard(equation, km=(27, 300))
    expected = [whole.sum(axis=0), far.sum(axis=0), whole[0] + whole[3]]
    np.testing.assert_allclose(strained[:, 0], expected, rtol=5e-3)


def test_a_site_is_near_within_20_km_of_a_source_and_reached_within_the_reach():
    sites = [north_of((45.6, 16.2), km) for km in (19.3, 20.5, 49, 51)] + [(40, 16.2), (30, 16)]
    sources = [BOX.source, Box((39.9, 40.1, 16, 16.4), region="Stable").source]
    parts = parts_with(sources, (1, LOW), reach_km=50.0)
    found = site_curves(parts, vectors(*sites), grounds(*[800] * 5, 300), EXCEEDANCE)
    assert found.is_near.tolist() == [True, False, False, False, True, False]
    assert found.is_reached.tolist() == [True, True, True, False, True, False]


def test_sites_in_small_batches_all_get_their_curves(monkeypatch):
    monkeypatch.setattr("potres.hazard.site_rates._MOST_NUMBERS", 1)
    sites = [SITE, (45.9, 16.1)]
    found = site_curves(
        parts_with([BOX.source], (1, LOW)), vectors(*sites), grounds(800, 800), EXCEEDANCE
    )
    expected = [BOX.hazard(LOW, site).sum(axis=0) for site in sites]
    np.testing.assert_allclose(found.rates[:, 0], expected, rtol=2e-3)

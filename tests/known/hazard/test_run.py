from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from plain_hazard import (
    LEVELS,
    SITE,
    Box,
    SyntheticEquation,
    grounds,
    motion_of,
    parts_with,
    vectors,
)

from potres.hazard.equations.regions import for_crust
from potres.hazard.exceedance import Exceedance
from potres.hazard.parts import parts_of
from potres.hazard.run import Run

EQUATION = SyntheticEquation(data_reach_km=27)
TWO = ((0.3, EQUATION), (0.7, replace(EQUATION, shift=0.4)))
SMALL = Box((45.2, 45.4, 16.1, 16.3))


def run(sites=(SITE,), branches=((1, EQUATION),), years=(475,), sources=(SMALL.source,)):
    parts, exceedance = parts_with(sources, *branches), Exceedance(LEVELS, np.zeros(1), np.inf)
    ground = grounds(*[800] * len(sites))
    return Run(parts, motion_of(*branches), np.ones(1), vectors(*sites), ground, exceedance, years)


def test_the_motion_is_exact_where_the_curve_is_a_power_law_and_blank_off_it():
    # The curve bends at its middle level, from the power -1.3 to -2.9.
    rates = 0.01 * (LEVELS / 0.11) ** np.array([-1.3, 0, -2.9])
    found = run(years=[10, 12, 80, 475, 3000, 4000]).motions(rates[None, None])
    gentle, steep = (
        [0.11 * (y / 100) ** (1 / 1.3) for y in (12, 80)],
        [0.11 * (y / 100) ** (1 / 2.9) for y in (475, 3000)],
    )
    np.testing.assert_allclose(found[0, 0], [np.nan, *gentle, *steep, np.nan])


def test_the_motion_is_exact_on_a_nearly_flat_curve_too():
    rates = 0.01 * (LEVELS / 0.11) ** -0.02
    assert run(years=[101]).motions(rates[None, None]).item() == pytest.approx(0.11 * 1.01**50)


def test_the_ends_of_a_curve():
    rates = np.array([[[0.25, 0.2, 0.1]], [[0.5, 0.4, 0]]])
    at_first_level, before_none = run(years=[4]).motions(rates).ravel()
    assert at_first_level == pytest.approx(0.02)
    # Next to a rate of 0, the value stays close to the last level that has a rate.
    assert 0.11 < before_none < 0.112


def test_motions_have_six_decimals_and_the_weakest_nine():
    found = Run.rounded(np.array([[0.12345678, 1.0123456e-4, 0.9876543e-4]]))
    assert found.tolist() == [0.123457, 0.000101, 0.000098765]


def test_a_run_has_branches_of_sources_or_of_the_equations_that_were_chosen():
    assert not run().has_branches
    assert run(branches=TWO).has_branches
    assert replace(run(), weights=np.array([0.4, 0.6])).has_branches
    motion, deep = for_crust(EQUATION), "Subduction Inslab"
    parts = parts_of({deep: [Box(depth_km=90).source]}, motion, {deep: 300})
    assert not replace(run(), parts=parts, motion=motion).has_branches


def test_the_shares_are_found_at_each_of_100_sites_and_at_16_spread_over_more():
    """The source lies beyond the equation's data for all sites but the first 50."""
    for count, far in (
        (100, [0] * 50 + [1] * 50),
        (101, [n * 0.618 % 1 > 0.495 for n in range(16)]),
    ):
        own = run([SITE] * 50 + [(45.8, 16.2)] * (count - 50))
        shares = own.strained_shares(own.curves(None, False), np.full((count, 1, 1), 0.05))
        assert shares[0, 1].ravel().tolist() == pytest.approx(np.array(far, float))


@pytest.mark.parametrize("most_curves", [2000, 2, 1])
@pytest.mark.parametrize("is_asked", [True, False])
def test_the_quantiles_of_two_equations_are_their_curves(monkeypatch, most_curves, is_asked):
    monkeypatch.setattr("potres.hazard.run._MOST_CURVES", most_curves)
    own = run(sites := [SITE, (45.6, 16.2)], TWO)
    found = own.quantile_curves(own.curves(None, is_asked))
    for name, (_, equation) in zip(("p16", "p50"), TWO, strict=True):
        expected = [SMALL.hazard(equation, site).sum(axis=0) for site in sites]
        np.testing.assert_allclose(found[name][:, 0], expected, rtol=2e-3)


def test_each_value_that_is_not_blank_is_disaggregated_in_its_own_row():
    """Each site has one magnitude within reach."""
    other = Box((55.2, 55.4, 16.1, 16.3), (6.6,), (0.01,))
    sources = [replace(SMALL, magnitudes=(5.1,), rates=(0.07,)).source, other.source]
    values = pd.DataFrame({"row": range(4), "note": "x"})
    own = run([SITE, (55.3, 16.2)], sources=sources)
    values, shares = own.disaggregated(values, np.array([[[0.1, np.nan]], [[0.1, 0.3]]]))
    np.testing.assert_array_equal(values["median_magnitude"], [5.1, np.nan, 6.6, 6.6])
    assert dict(shares.groupby("row")["share"].sum()) == pytest.approx({0: 1, 2: 1, 3: 1})

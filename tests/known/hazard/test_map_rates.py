import numpy as np
import synthetic_nrml as nrml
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
from scipy.stats import norm

from potres.hazard.exceedance import Exceedance
from potres.hazard.map_rates import map_curves
from potres.hazard.read_nrml import Reading, nrml_zones
from potres.hazard.zones import Limits

PGA = Exceedance(LEVELS, np.zeros(1), np.inf)
EQUATION = SyntheticEquation()


def test_the_curves_of_five_periods_on_two_grounds_are_sums_over_points():
    boxes = [Box(), Box((45.7, 45.9, 16, 16.3), (5.1, 5.8), (0.02, 0.01))]
    unseen = Box((30, 31, 16, 17), (4.4,), (3.0,))
    branches, periods = ((0.3, EQUATION), (0.7, SyntheticEquation(0.4))), [0, 0.2, 0.7, 1.1, 2]
    sites, speeds = [SITE, (45.9, 16.1), (45.2, 16.8)], [430, 900, 430]
    parts = parts_with([each.source for each in (unseen, *boxes)], *branches)
    exceedance = Exceedance(LEVELS, np.array(periods), np.inf)
    found = map_curves(parts, vectors(*sites), grounds(*speeds), exceedance, None)
    expected = [
        [
            sum(w * box.hazard(each, site, vs30, s).sum(0) for w, each in branches for box in boxes)
            for s in periods
        ]
        for site, vs30 in zip(sites, speeds, strict=True)
    ]
    np.testing.assert_allclose(found.rates, expected, rtol=2e-3)


def test_a_site_is_near_within_20_km_of_a_source_and_reached_within_the_reach():
    sites = [north_of((45.6, 16.2), km) for km in (19.3, 20.5, 49, 51)] + [(30, 16)]
    parts = parts_with([Box().source], (1, EQUATION), reach_km=50.0)
    found = map_curves(parts, vectors(*sites), grounds(*[800] * 4, 300), PGA, None)
    assert found.is_near.tolist() == [True, False, False, False, False]
    assert found.is_reached.tolist() == [True, True, True, False, False]
    assert not found.rates[3:].any()


def test_a_rupture_of_a_whole_fault_in_closed_form(file):
    path = file(nrml.model(nrml.fault("16.1 45 16.3 45", nrml.one_size(7, 0.01), rake=-70)))
    [zone] = nrml_zones(path, Reading(Limits(None, 10, False), []))
    [part] = parts_with(zone.sources, (1, SyntheticEquation(distance="joyner_boore")))
    found = map_curves([part], vectors(SITE, (44.8, 16.2)), grounds(800, 800), PGA, None)
    means = EQUATION.mean(7, 111.195 * np.array([[0.3], [0.2]]), part.kinds[0, 1], -70, 800, 0)
    expected = 0.01 * norm.sf(np.log(LEVELS), means, 0.61)
    np.testing.assert_allclose(found.rates[:, 0], expected, rtol=5e-3)

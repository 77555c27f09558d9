"""A few cells of magnitude and distance, disaggregated one by one with SciPy's distributions."""

from collections import Counter
from itertools import pairwise

import numpy as np
import pytest
from plain_hazard import SITE, Box, SyntheticEquation, parts_with, ring_edges_km, vectors
from scipy.optimize import brentq
from scipy.stats import truncnorm

from potres.hazard.disaggregation import Surroundings, disaggregate, surroundings
from potres.hazard.equations.description import Site
from potres.hazard.parts import Part

BRANCHES = ((0.3, SyntheticEquation()), (0.7, SyntheticEquation(0.5)))
# By region and reach: each cell's magnitude, ring and yearly rate. Rings 47 and 149 straddle bins.
CELLS = {
    ("near", 200.0): [(4.6, 20, 0.31), (4.7, 47, 0.23), (5.8, 33, 0.02), (7.2, 9, 0.004)],
    ("far", 371.0): [(5.8, 61, 0.05), (6.55, 149, 0.19), (6.55, 30, 0.007)],
}
LEVELS = np.array([0.05, 0.21])
EPSILONS = [-np.inf, -2, -1, 0, 1, 2, 3, np.inf]


def around(region, reach_km, cells):
    sizes, rings, rates = map(np.array, zip(*cells, strict=True))
    magnitudes, slots = np.unique(sizes, return_inverse=True)
    kinds = np.array([(each, 13, 35) for each in magnitudes])
    part = Part(region, BRANCHES, (0, 1), reach_km, [], kinds, False, None)
    return Surroundings(part, Site(430), slots, rings, rates)


def exceedances(level, truncation):
    """For each cell: its region, magnitude and edges, and its rate in each bin of epsilon."""
    for (region, reach_km), cells in CELLS.items():
        for magnitude, ring, rate in cells:
            inner, outer = ring_edges_km(reach_km)[ring : ring + 2]
            rates = 0
            for weight, equation in BRANCHES:
                mean = equation.mean(magnitude, (inner + outer) / 2, 13, 35, 430, 0.3)
                edges = np.maximum(EPSILONS, (np.log(level) - mean) / 0.61)
                rates -= rate * weight * np.diff(truncnorm.sf(edges, -truncation, truncation))
            yield region, magnitude, inner, outer, rates


def binned(level, truncation):
    total = Counter()
    for region, magnitude, inner, outer, rates in exceedances(level, truncation):
        for start, end in pairwise(range(0, 400, 10)):
            if (overlap := min(end, outer) - max(start, inner)) > 0:
                for epsilon, rate in zip(range(-3, 4), rates, strict=True):
                    key = (region, int(magnitude * 4) / 4, start, epsilon)
                    total[key] += rate * overlap / (outer - inner)
    return total


def shares_of(rates):
    return {key: share for key, rate in rates.items() if (share := rate / rates.total()) > 1e-9}


@pytest.fixture(scope="module", params=[2.6, 7.0])
def found(request):
    parts = [around(*key, cells) for key, cells in CELLS.items()]
    return request.param, disaggregate(parts, 0.3, LEVELS, request.param)


def test_the_shares_in_exceeding_a_level_and_in_coming_within_half_a_per_cent_of_it(found):
    truncation, results = found
    for level, (table, _) in zip(LEVELS, results, strict=True):
        table = table.set_index(["tectonic_region", "magnitude", "distance_km", "epsilon"])
        assert table.max(axis=1).min() > 0
        own = table.query("share > 1e-9")["share"]
        assert dict(own) == pytest.approx(shares_of(binned(level, truncation)))
        occurring = binned(0.995 * level, truncation) - binned(1.005 * level, truncation)
        own = table.query("occurrence_share > 1e-9")["occurrence_share"]
        assert dict(own) == pytest.approx(shares_of(occurring))


def test_the_medians_and_the_radius_of_99_per_cent(found):
    truncation, results = found
    for level, (_, summary) in zip(LEVELS, results, strict=True):
        cells = [(*row[1:4], row[4].sum()) for row in exceedances(level, truncation)]
        sizes, inner, outer, rates = np.array(cells).T
        shares = rates / rates.sum()

        def excess(km, share):
            return np.clip((km - inner) / (outer - inner), 0, 1) @ shares - share  # noqa: B023

        # Half of a magnitude's own share lies below it.
        below = [shares[sizes < m].sum() + shares[sizes == m].sum() / 2 for m in np.sort(sizes)]
        assert summary == {
            "median_distance_km": round(brentq(excess, 0, 400, args=0.5), 1),
            "median_magnitude": round(np.interp(0.5, below, np.sort(sizes)), 2),
            "radius99_km": round(brentq(excess, 0, 400, args=0.99), 1),
        }


def test_the_surroundings_hold_all_earthquakes_of_a_source_in_reach():
    [part] = parts_with([Box().source], *BRANCHES)
    cells = surroundings(part, vectors(SITE)[0], Site())
    assert np.bincount(cells.slots, cells.rates) == pytest.approx([0.07, 0.004], rel=1e-4)

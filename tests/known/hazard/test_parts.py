from dataclasses import replace

import numpy as np
import pytest
import synthetic_nrml as nrml
from plain_hazard import CRUST, SITE, Box, SyntheticEquation, parts_with, ring_edges_km, vectors

from potres.hazard.equations.akkar import Akkar2014
from potres.hazard.equations.regions import ESHM20_TREE, for_crust
from potres.hazard.parts import parts_of
from potres.hazard.read_nrml import Reading, nrml_zones
from potres.hazard.zones import Limits

EQUATION = SyntheticEquation()
MIXED = replace(
    Box().source,
    depths_km=np.array([6.0, 17]),
    depth_weights=np.array([0.2, 0.8]),
    rakes=((-80, 0.3), (100, 0.7)),
    branch_rates=np.array([[0.09, 0], [0.03, 0.012]]),
)
MIDDLES = (ring_edges_km(300)[1:] + ring_edges_km(300)[:-1]) / 2


def by_kind(part, rates):
    return dict(zip(map(tuple, part.kinds), rates, strict=True))


def test_each_magnitude_depth_and_rake_has_the_product_of_their_weights():
    other = Box(magnitudes=(6.4, 6.425), rates=(0.5, 0.25), depth_km=17, rake=100).source
    [part] = parts_with(
        [MIXED, other, Box((50, 51, 16, 17), (6.425,), (9,), 17, 100).source], (1, EQUATION)
    )
    expected = {
        (magnitude, depth, rake): rate * of_depth * of_rake
        for magnitude, rate in ((5.1, 0.07), (6.4, 0.004))
        for depth, of_depth in ((6, 0.2), (17, 0.8))
        for rake, of_rake in ((-80, 0.3), (100, 0.7))
    }
    expected[6.4, 17, 100] += 0.5
    expected[6.425, 17, 100] = 0.25
    [[found], [none]] = part.ring_rates(vectors(SITE, (35, 16)))
    assert by_kind(part, found.sum(axis=1)) == pytest.approx(expected, rel=1e-4)
    assert not none.any()


def test_branches_have_their_own_rates_and_rakes_of_one_style_share_a_slot():
    [part] = parts_with([MIXED], (1, Akkar2014()))
    assert part.kinds.tolist() == [[5.1, 0, -90], [5.1, 0, 90], [6.4, 0, -90], [6.4, 0, 90]]
    expected = np.kron(MIXED.branch_rates, [0.3, 0.7])
    np.testing.assert_allclose(part.ring_rates(vectors(SITE), 2)[0].sum(-1), expected, rtol=1e-4)


@pytest.mark.parametrize(
    ("distance", "below_km"), [("epicentral", 0), ("joyner_boore", 0), ("hypocentral", 13)]
)
def test_the_distance_to_a_point_is_of_the_equations_kind(distance, below_km):
    [part] = parts_with([Box().source], (1, Akkar2014(distance)))
    np.testing.assert_allclose(part.ruptures().distance_km[0], np.sqrt(MIDDLES**2 + below_km**2))


def test_a_faults_earthquakes_lie_at_its_own_distance_in_each_branch(file):
    """The one rupture fills a vertical fault, whose top is 0.3° south of the site."""
    path = file(nrml.model(nrml.fault("16.1 45 16.3 45", nrml.one_size(7, 0.01), rake=-70)))
    [fault] = nrml_zones(path, Reading(Limits(None, 10, False), []))[0].sources
    fault = replace(fault, branch_rates=np.array([[0.004], [0], [0.03]]))
    [part] = parts_with([fault], (1, SyntheticEquation(distance="rupture")))
    [found] = part.ring_rates(vectors(SITE), 3)[:, :, 0]
    assert part.kinds[:, [0, 2]].tolist() == [[7, -70]]
    assert found.sum(axis=1) == pytest.approx([0.004, 0, 0.03])
    assert found[2] @ part.ruptures().distance_km[0] / 0.03 == pytest.approx(33.36, abs=0.05)
    [part] = parts_with([fault], (1, Akkar2014("hypocentral")))
    assert part.kinds.tolist() == [[7, 0, -90]]


def test_equations_of_one_form_are_one_part_and_keep_their_numbers():
    branches = ((0.2, EQUATION), (0.3, Akkar2014()), (0.5, SyntheticEquation(1)))
    parts = parts_with([Box().source], *branches)
    assert [(each.numbers, each.scope.name) for each in parts] == [
        ((0, 2), "synthetic"),
        ((1,), "akkar2014"),
    ]


@pytest.mark.parametrize(
    ("motion", "region", "box", "foreign"),
    [
        (for_crust(EQUATION), CRUST, Box(), None),
        (for_crust(EQUATION), CRUST, Box(region="Stable"), "of the region 'Stable'"),
        (for_crust(EQUATION), "Subduction Inslab", Box(depth_km=41), "deeper than 40 km"),
        (ESHM20_TREE, "Subduction Inslab", Box(depth_km=41), None),
    ],
)
def test_a_source_is_foreign_if_the_chosen_equation_is_not_for_it(motion, region, box, foreign):
    [part] = parts_of({region: [box.source]}, motion, {region: 300})
    assert part.foreign == foreign

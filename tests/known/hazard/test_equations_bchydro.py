import numpy as np
import pytest

from potres.hazard.equations.bchydro import STEP, BCHydro
from potres.hazard.equations.description import Rupture, Scope, Site


@pytest.mark.parametrize(
    ("equation", "rupture", "vs30", "xvf_km", "period_s", "mean"),
    [
        (BCHydro(True), (6.3, 70, 55), 310, -30, 0, -2.439234),
        (BCHydro(True, 0.0015, 1.3), (7.7, 180, 135), 1300, -70, 0.3, -1.686945),
        (BCHydro(True, -0.001, -0.7), (7.2, 110, 95), 700, 40, 0.27, -1.442890),
        (BCHydro(False, 0, 0.6), (8.4, 60, 25), 420, -130, 0.2, -0.646550),
        (BCHydro(False, 0.001), (7.1, 230, 25), 1000.5, 20, 1, -4.972407),
        (BCHydro(False), (6.6, 45, 25), 1040, 120, 0.075, -2.835590),
        (BCHydro(False), (7.6, 45, 25), 864.5, 120, 0, -2.058804),
        (BCHydro(True, 0, 0, STEP, is_original=True), (6.8, 130, 90), 520, -0.5, 0.4, -2.496585),
        (BCHydro(True, 0, 0, STEP, is_original=True), (6.8, 130, 90), 520, 0, 0.4, -2.046103),
        (BCHydro(False, 0, 0, STEP, is_original=True), (7.9, 150, 20), 520, -40, 0, -2.953783),
    ],
)
def test_the_values_of_openquake_3_26(equation, rupture, vs30, xvf_km, period_s, mean):
    found = equation.predict(Rupture(*rupture), Site(vs30, xvf_km=xvf_km), period_s)
    assert found == pytest.approx((mean, 0.74), abs=1e-6)


def test_hard_ground_is_linear_also_beside_soft_ground():
    """The first site is a case of OpenQuake above."""
    sites = Site(np.array([1300, 250.0]), xvf_km=np.array([-70, 0.0]))
    means, _ = BCHydro(True, 0.0015, 1.3).predict(Rupture(7.7, 180, 135), sites, 0.3)
    assert means[0] == pytest.approx(-1.686945, abs=1e-6)


def test_the_backarcs_share_follows_two_parabolas_between_the_ends_of_its_taper():
    behind_km = np.array([-50, -20, 0, 20, 40, 60, 90.0])
    shares = BCHydro(True, taper_km=(-20, 60))._backarc_share(-behind_km)
    assert shares == pytest.approx([0, 0, 1 / 8, 1 / 2, 7 / 8, 1, 1])
    with pytest.raises(ValueError, match="ends before it begins"):
        BCHydro(True, taper_km=(30, 29))


@pytest.mark.parametrize(("is_slab", "depths"), [(True, [70, 120]), (False, [0, 0])])
def test_depth_counts_only_in_a_slab_and_down_to_120_km(is_slab, depths):
    depth, rake = BCHydro(is_slab).typical(np.array([70, 150.0]), np.array([90, -30.0]))
    assert (depth.tolist(), rake.tolist()) == (depths, [0, 0])


def test_the_scopes_are_those_of_the_manual():
    fields = ("vs30", "xvf_km")
    assert BCHydro(True).scope == Scope("bchydro_slab", "hypocentral", fields, (5, 7.9), 300, 10)
    assert BCHydro(False).scope == Scope("bchydro_interface", "rupture", fields, (6, 9), 300, 10)

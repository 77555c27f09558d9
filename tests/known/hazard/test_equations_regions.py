"""The rules are those under "Tectonic regions" in the manual."""

import pytest

from potres.hazard.equations.akkar import Akkar2014
from potres.hazard.equations.regions import ESHM20_TREE, GroundMotion, for_crust


@pytest.mark.parametrize(
    ("label", "depth_km", "region"),
    [
        (None, 40, "Shallow Default"),
        (" ", 40.1, "Subduction Inslab"),
        ("Stable Continental Crust", 12, "Shallow Default"),
        ("Shield", 12, "Craton"),
        ("Craton", 55, "Subduction Inslab"),
        ("Megathrust", 55, "Subduction Interface"),
        ("Vrancea", 12, "Non-Subduction Deep"),
        ("Volcanic", 3, "Volcanic"),
        ("Induced", 3, None),
    ],
)
def test_our_tree_goes_by_what_a_source_is(label, depth_km, region):
    assert ESHM20_TREE.region_of(label, depth_km) == region


@pytest.mark.parametrize(
    ("regions", "label", "depth_km", "region"),
    [
        (["Induced", "Inslab"], " induced ", 90, "Induced"),
        (["Inslab", "*"], "Induced", 3, "*"),
        (["Induced", "Shallow Default"], "Active Shallow Crust", 9, "Shallow Default"),
        (["Induced", "Shallow Default"], "Geothermal", 9, None),
        (["Shallow Default"], "Stable Shallow Crust", 9, None),
        (["Inslab"], "Vrancea", 120, "Inslab"),
        (["Vrancea"], "Inslab", 120, "Vrancea"),
        (["Inslab North", "Inslab South"], "Inslab", 120, None),
    ],
)
def test_a_users_tree_goes_by_the_name_and_then_by_its_kind(regions, label, depth_km, region):
    tree = GroundMotion("synthetic", dict.fromkeys(regions, ()), is_users_tree=True)
    assert tree.region_of(label, depth_km) == region


def test_one_equation_has_all_the_weight_in_the_crust_and_none_elsewhere():
    motion = for_crust(Akkar2014())
    assert motion.branches[motion.region_of(None, 10)] == ((1, Akkar2014()),)
    assert motion.chosen == [Akkar2014()]
    assert motion.supplied == ESHM20_TREE.branches.keys() - {"Shallow Default"}

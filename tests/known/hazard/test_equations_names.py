"""A branch's name says how it differs from the middle one."""

import numpy as np
import pytest

from potres.hazard.equations.description import Rupture, Site
from potres.hazard.equations.names import equation_named


def means(template, words):
    rupture = Rupture(6.3, 120, 70)
    return [equation_named(template.format(w), {}).predict(rupture, Site(400), 0)[0] for w in words]


@pytest.mark.parametrize("family", ["ShallowCrust", "SInter", "SSlab"])
def test_higher_stress_and_slower_attenuation_shake_harder(family):
    by_stress = means(f"ESHM20{family}{{}}StressMidAtten", ["VLow", "Low", "Mid", "High", "VHigh"])
    by_loss = means(f"ESHM20{family}LowStress{{}}Atten", ["Fast", "Mid", "Slow"])
    assert np.all(np.diff(by_stress) > 0)
    assert np.all(np.diff(by_loss) > 0)


def test_a_higher_site_term_shakes_the_craton_harder():
    assert np.all(np.diff(means("ESHM20CratonHighStress{}Site", ["Low", "Mid", "High"])) > 0)


@pytest.mark.parametrize(
    ("name", "scope", "distance"),
    [
        ("AkkarEtAlRepi2014", "akkar2014", "epicentral"),
        ("AkkarEtAlRhyp2014", "akkar2014", "hypocentral"),
        ("AkkarEtAlRjb2014", "akkar2014", "joyner_boore"),
        ("AbrahamsonEtAl2015SInter", "abrahamson2016_interface", "rupture"),
        ("AbrahamsonEtAl2015SSlab", "abrahamson2016_slab", "hypocentral"),
        ("BCHydroESHM20SInter", "bchydro_interface", "rupture"),
        ("BCHydroESHM20SSlab", "bchydro_slab", "hypocentral"),
    ],
)
def test_a_name_gives_its_paper_and_its_distance(name, scope, distance):
    found = equation_named(name, {}).scope
    assert (found.name, found.distance) == (scope, distance)

import numpy as np
import pytest

from potres.hazard.faults.scaling import RELATIONS, rupture_area_km2

STRIKE_SLIP, REVERSE, NORMAL = (0, 45, 135, -45, -135, 180), (45.5, 134.5), (-45.5, -134.5)
ANY = STRIKE_SLIP + REVERSE + NORMAL
# The logarithms of the median areas that OpenQuake 3.26 gives at Mw 6 and 9.
AREAS = {
    "WC1994": {STRIKE_SLIP: (1.98, 4.68), REVERSE: (1.89, 4.83), NORMAL: (2.05, 4.51)},
    "Leonard2014_Interplate": {STRIKE_SLIP: (2.01, 5.01), REVERSE + NORMAL: (2, 5)},
    "Leonard2014_SCR": {STRIKE_SLIP: (1.82, 4.82), REVERSE + NORMAL: (1.81, 4.81)},
    "AllenHayesInterfaceLinear": {ANY: (2.13, 5.01)},
    "AllenHayesInterfaceBilinear": {ANY: (1.7, 5.02)},
    "AllenHayesIntraslab": {ANY: (1.87, 4.75)},
    "StrasserInterface": {ANY: (2.236, 5.092)},
    "StrasserIntraslab": {ANY: (2.115, 4.785)},
    "ThingbaijamInterface": {ANY: (2.402, 5.249)},
    "ThingbaijamStrikeSlip": {ANY: (2.166, 4.992)},
    "ThingbaijamReverseFault": {ANY: (1.932, 5.079)},
    "ThingbaijamNormalFault": {ANY: (2.297, 4.721)},
    "PointMSR": {ANY: (-4, -4)},
    # PEER's tests define it as Mw less 4.
    "PeerMSR": {ANY: (2, 5)},
}


def test_every_relation_gives_its_areas_for_every_style():
    assert set(RELATIONS) == set(AREAS)
    for relation, by_style in AREAS.items():
        for rakes, expected in by_style.items():
            found = [rupture_area_km2(relation, np.array([6, 9]), rake) for rake in rakes]
            assert np.log10(found) == pytest.approx(np.tile(expected, (len(rakes), 1))), relation


def test_the_bilinear_relation_bends_above_mw_8_63():
    found = rupture_area_km2("AllenHayesInterfaceBilinear", np.array([8.63, 8.64]), 90)
    assert np.log10(found) == pytest.approx([-5.62 + 1.22 * 8.63, 2.23 + 0.31 * 8.64])

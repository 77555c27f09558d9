"""The defaults of the high frequencies, as docs/methods/scenarios.md states them."""

import pytest

from potres.simulation.settings import HighFrequencies
from potres.simulation.source import Fault


def fault(latitude=45.9, longitude=16, mw=5):
    return Fault(latitude, longitude, 9, mw, 67, 47, 79, 0, 0, 2.2)


def test_the_stress_rises_from_mw_4_to_mw_6_unless_it_is_given():
    found = [HighFrequencies().stress_for(fault(mw=mw)) for mw in (2.5, 4, 5, 6, 7.5)]
    assert found == pytest.approx([3.7, 3.7, 5.4, 8.0, 8.0], abs=0.05)
    assert HighFrequencies(stress_mpa=12).stress_for(fault()) == 12


def test_q_is_lower_in_the_southern_balkans_unless_it_is_given():
    for place in [(38.5, 18), (43.5, 22.5), (41.3, 19.8)]:
        assert HighFrequencies().q_factor_for(fault(*place)) == 0.49
    for place in [(38.4, 20), (43.6, 20), (41, 17.9), (41, 22.6)]:
        assert HighFrequencies().q_factor_for(fault(*place)) == 1
    assert HighFrequencies(q_factor=2.5).q_factor_for(fault(41.3, 19.8)) == 2.5


def test_the_manuals_example_spells_out_the_defaults():
    assert HighFrequencies() == HighFrequencies(kappa_s=0.04, q_exponent=0.6, seed=1)

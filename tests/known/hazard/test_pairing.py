import numpy as np
import pytest
from plain_hazard import CRUST, LEVELS, SITE, Box, SyntheticEquation, motion_of, vectors

from potres.errors import PotresError
from potres.hazard.equations.description import Scope
from potres.hazard.exceedance import Exceedance
from potres.hazard.pairing import _check_scope, paired_parts
from potres.hazard.source_model import SourceModel
from potres.hazard.zones import Zone


@pytest.mark.parametrize(
    ("longest_s", "beyond", "message"),
    [
        (0, (30.1, 0), "within 30 km only"),
        (0, (30, 0.1), "the PGA alone"),
        (4, (30, 4.1), "periods to 4 s"),
    ],
)
def test_an_equation_holds_up_to_its_distance_and_its_period(longest_s, beyond, message):
    scope = Scope("synthetic", "rupture", (), (4, 8), 20, longest_s, max_distance_km=30)
    _check_scope(scope, 30, longest_s)
    with pytest.raises(PotresError, match=message):
        _check_scope(scope, *beyond)


def test_only_sources_in_reach_are_paired_or_named_as_without_an_equation():
    far = (55, 56, 16, 17)
    boxes = {
        "a": Box(),
        "b": Box(far),
        "gas": Box(region="Induced"),
        "oil": Box(far, region="Mine"),
    }
    model = SourceModel([Zone(name, [box.source], None) for name, box in boxes.items()])
    exceedance = Exceedance(LEVELS, np.zeros(1), 3)
    run = (model, motion_of((1, SyntheticEquation())), vectors(SITE), {CRUST: 90}, exceedance)
    [part], [note] = paired_parts(*run, True)
    assert [id(each.source) for each in part.members] == [id(model.sources[0])]
    assert "region 'Induced', of the source(s) gas. They are left out" in note
    with pytest.raises(PotresError, match="no equation for the region 'Induced'"):
        paired_parts(*run, False)

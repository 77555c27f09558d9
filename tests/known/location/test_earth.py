"""The checks of a model, and which correction a pick takes."""

import pandas as pd
import pytest
from synthetic_location import warnings_in

from potres.errors import InputError
from potres.location import earth


@pytest.mark.parametrize(
    ("upper", "lower", "is_warned"),
    [(1.42, 2.2, False), (1.41, 1.7, True), (1.7, 2.21, True), (3, 1.7, False)],
)
def test_vp_vs_is_above_root_two_and_in_the_deepest_layer_at_most_2_2(upper, lower, is_warned):
    model = {"top_km": [0, 3, 30], "vp_km_s": [2 * upper, 6.5, 4 * lower], "vs_km_s": [2, 2.6, 4]}
    layers = earth.read_model(model, notes := [], None)
    assert (layers[2].tolist(), bool(warnings_in(notes))) == ([30, 4 * lower, 4], is_warned)


def test_the_first_layer_that_is_out_of_order_is_named(file):
    with pytest.raises(InputError, match="line 3"):
        earth.read_model(file("top_km,vp_km_s,vs_km_s\n0,6,3.5\n9,5,3.6\n30,8,4.6\n"), [], None)


def test_a_header_alone_is_no_corrections(file):
    assert earth.read_corrections(file("station,phase,correction_s\n"), [], None).empty


def test_a_pick_takes_the_correction_of_its_network_or_else_one_that_names_none():
    corrections = pd.DataFrame(
        {"station": ["A", "CR.A", "SL.B"], "phase": "Pg", "correction_s": [0.1, 0.2, 0.3]}
    )
    picks = pd.DataFrame(
        {"net": ["CR", "SL", "", "CR", "CR"], "sta": [*"AABBA"], "code": [1, 1, 1, 1, 5]}
    )
    assert earth.delays_of(picks, corrections, notes := []).tolist() == [0.2, 0.1, 0.3, 0, 0]
    assert notes == ["2 pick(s) have no station correction"]

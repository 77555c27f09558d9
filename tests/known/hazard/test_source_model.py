from dataclasses import replace

import numpy as np
from plain_hazard import SITE, Box, grid, north_of, vectors

from potres.hazard.source_model import SourceModel, notes_near
from potres.hazard.zones import Zone


def test_a_cut_keeps_the_magnitudes_from_its_own_up_in_every_branch():
    source = Box(magnitudes=(5, 5.5, 6), rates=(3, 2, 1)).source
    source = replace(source, branch_rates=np.array([[6, 5, 4]]))
    model = SourceModel([Zone("synthetic", [source], None)]).from_magnitude(5.5)
    [cut] = model.sources
    assert (cut.magnitudes.tolist(), cut.rates.tolist()) == ([5.5, 6], [2, 1])
    assert (cut.branch_rates.tolist(), model.weights.tolist()) == ([[5, 4]], [1])


def test_six_remarks_of_the_nodes_within_100_km_are_passed_on_with_the_warnings_first():
    places = np.array([north_of(SITE, km) for km in (100.2, 0, 99.8, 5)])
    nodes = grid(*places.T, note=["warning: far", "a; b; c", "c; d; e; f; warning: g", None])
    assert notes_near([nodes], vectors(SITE)) == [f"the rates: {each}" for each in "gabcde"]

"""Ruptures as windows on a grid of 8 by 20 cells."""

import numpy as np
import pytest

from potres.hazard.faults.placing import Ruptures
from potres.hazard.faults.windows import windows_of


def windows(in_cells, kinds, shares, of):
    ruptures = Ruptures(np.array(in_cells) / [8, 8, 20, 20], np.array(kinds))
    return windows_of(ruptures, np.array(shares), (8, 20), of)


@pytest.mark.parametrize(
    ("of", "expected"),
    [
        ("nodes", [[0, 8, 0, 20, 1], [2, 4, 5, 17, 0], [2, 4, 5, 17, 1], [8, 8, 20, 20, 0]]),
        # A rupture with no size still has one cell.
        ("cells", [[0, 7, 0, 19, 1], [2, 3, 5, 16, 0], [2, 3, 5, 16, 1], [7, 7, 19, 19, 0]]),
        ("middles", [[3, 3, 11, 11, 0], [3, 3, 11, 11, 1], [4, 4, 10, 10, 1], [8, 8, 20, 20, 0]]),
    ],
)
def test_ruptures_on_the_nodes_are_merged_sorted_and_share_their_kind(of, expected):
    inner, whole, corner = (2, 4, 5, 17), (0, 8, 0, 20), (8, 8, 20, 20)
    found = windows([inner, corner, inner, whole, inner], [0, 0, 0, 1, 1], [0.3, 0.7], of)
    assert found.spans.tolist() == expected
    shares = [0.2, 0.35, 0.35, 0.1] if of == "middles" else [0.35, 0.2, 0.35, 0.1]
    assert found.shares == pytest.approx(shares)


def test_edges_between_the_nodes_stay_where_they_are_on_average():
    edges = (1.3, 5.8, 4.55, 12.1)
    found = windows([edges] * 500, [0] * 500, [1.0], "nodes")
    assert found.shares @ found.spans[:, :4] == pytest.approx(edges, abs=0.006)
    # Rows and columns are rounded independently.
    both_up = (found.spans[:, 0] == 2) & (found.spans[:, 2] == 5)
    assert found.shares[both_up].sum() == pytest.approx(0.3 * 0.55, abs=0.01)


def test_rounding_keeps_a_size_of_whole_cells():
    found = windows([(1.3, 4.3, 4.55, 11.55)] * 50, [0] * 50, [1.0], "nodes")
    assert np.diff(found.spans)[:, [0, 2]].tolist() == [[3, 7]] * 4

"""First motions and weights, as the manual says that tables give them."""

import numpy as np
import pytest
from pytest import approx
from synthetic_location import columns_of, warnings_in

from potres.location import readings
from potres.tables.notes import is_warning


def columns(cells, **options):
    return columns_of("pick_input", {"station": "A", "phase": "P"} | cells, **options)


def test_a_polarity_is_a_sign_and_a_weight():
    cells = {"polarity": ["U", "d", "-0.4", "1", "0", "?", "C", "0.5"]}
    given = columns(cells | {"polarity_weight": [None, 1, None, 0.7, None, None, 0, 0.5]})
    found, blank = readings.first_motions(given), np.nan
    assert found["polarity"] == approx([1, -1, -1, 1, blank, blank, blank, 1], nan_ok=True)
    weights = [blank, blank, 0.4, 0.7, blank, blank, blank, 0.25]
    assert found["polarity_weight"] == approx(weights, nan_ok=True)
    assert not given.findings.bad_lines


def test_a_polarity_or_a_weight_beyond_one_is_refused():
    given = columns({"polarity": [-1, 1.1, "w", 1, 1], "polarity_weight": [1, 1, 1, 1.1, -0.1]})
    readings.first_motions(given)
    assert sorted(given.findings.bad_lines) == [2, 3, 4, 5]


@pytest.mark.parametrize(
    ("polarities", "is_warned"),
    [([1, 0], True), ([0.9, 0.1], True), ([1, 1], False), ([0, 0], False), ([1, 0, -0.5], False)],
)
def test_polarities_that_may_be_chances_of_up_are_warned_of(polarities, is_warned):
    readings.first_motions(given := columns({"polarity": polarities}))
    assert bool(warnings_in(given.findings.notes)) == is_warned


@pytest.mark.parametrize(
    ("cells", "weights", "warned"),
    [
        ({"weight": [0, 1, 2, 3, 4, 9]}, [1, 1, 1, 1, 0, 0], [False]),
        ({"weight": [0, 2]}, [1, 1], [False]),
        ({"weight": [0, 0]}, [1, 1], [False]),
        ({"weight": [0, 1]}, [0, 1], [False]),
        ({"weight": [0, 0, 1]}, [0, 0, 1], [True]),
        ({"weight": [1, 1]}, [1, 1], []),
        ({"weight": [0, 5]}, [0, 5], []),
        ({"weight": [0, -0.5, None]}, [0, 0.5, 1], []),
        ({"weight": [0, 2, 2], "weight_code": [0, 3, 4]}, [0, 2, 0], []),
        ({"weight": [0, 1], "residual_s": 0, "correction_s": 0}, [0, 1], []),
        ({"qual": [0, 4]}, [1, 1], [True]),
        ({"qual": [0, 4], "weight_code": [0, 1]}, [1, 1], []),
        ({"qual": [0, 3], "class": [4, 7], "sensor": [0, 4]}, [1, 1], []),
    ],
)
def test_weights_and_the_classes_of_hypo71(cells, weights, warned):
    given = columns(cells)
    earlier = len(given.findings.notes)
    assert readings.weights_of(given).tolist() == weights
    assert list(map(is_warning, given.findings.notes[earlier:])) == warned


def test_a_column_that_is_named_as_weights_is_never_read_as_classes():
    given = columns({"weight": [0, 4, 0]}, column_map={"weight": "weight"})
    rows = readings.weighted_rows(given.findings, readings.weights_of(given), "pick")
    assert (rows.tolist(), given.findings.notes[-1].row_count) == ([False, True, False], 2)


def test_the_words_of_bulletins_are_signs():
    assert [readings.SIGNS[word] for word in ("compression", "positive", "d", "-")] == [
        1,
        1,
        -1,
        -1,
    ]

"""A table of first motions: its rows, and the signs of angles in another convention."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from synthetic_location import columns_of

from potres.location import polarities


def rays(takeoff, km=np.nan, depth_km=np.nan, azimuth=100.0):
    return pd.DataFrame(
        {"takeoff_deg": takeoff, "distance_km": km, "depth_km": depth_km, "azimuth_deg": azimuth}
    )


@pytest.mark.parametrize(
    ("table", "is_upside_down"),
    [
        (rays([89.5] * 3, 14.9, 10), True),
        (rays([89.5] * 3, 15, 10), False),
        (rays([89.5] * 2, 5, 10), False),
        (rays([40, 40, 90], 5, 10), False),
        (rays([40, 40, 40, 120], 5, 10), True),
        # Spearman's coefficients are 1 - 6 Σd²/210: 0.54 and 0.49.
        (rays([30, 40, 10, 20, 50, 60], range(6)), True),
        (rays([40, 20, 30, 10, 50, 60], range(6)), False),
        (rays([10, 20, 30, 40, 50], range(5)), False),
        (rays([10, 10, 10, 40, 40, 40], range(6)), True),
        (rays([50] * 6, range(6)), False),
    ],
)
def test_near_rays_that_leave_downwards_or_angles_that_grow_with_distance(table, is_upside_down):
    assert polarities._is_upside_down(table) is is_upside_down


def test_two_rays_within_two_pi_may_be_in_radians():
    tables = [rays([1, 2], azimuth=-6.28), rays([1, 2], azimuth=6.29), rays([1], azimuth=2)]
    assert [bool(polarities._doubt(each, "down")) for each in tables] == [True, False, False]


@pytest.mark.parametrize(("given", "other"), [("down", "up"), ("up", "down")])
def test_the_remedy_is_the_other_vertical(given, other):
    assert f"--takeoff-from {other}." in polarities._doubt(rays([40] * 3, 5, 10), given)[1]


def test_distances_in_degrees_and_the_origins_depth():
    cells = {
        "distance_km": [7, None],
        "distance_deg": 2,
        "origin_depth_km": [None, 9],
        "depth_km": 4,
    }
    found = polarities._geometry(columns_of("mechanism_input", cells))
    assert [*found["distance_km"], *found["depth_km"]] == approx([7, 222.39, 4, 9])


def test_only_the_angles_of_rows_with_a_polarity_must_be_within_their_limits():
    given = columns_of("mechanism_input", {"takeoff_deg": [0, 180, -1, 181, 999], "polarity": 1})
    polarities._angles(given, "takeoff_deg", np.arange(5) < 4)
    assert sorted(given.findings.bad_lines) == [3, 4]


@pytest.mark.parametrize(
    ("takeoff_from", "angles"), [("down", [30, 40, 50]), ("up", [150, 140, 130])]
)
def test_the_rows_that_are_used_and_their_weights(takeoff_from, angles):
    rows = [
        (30, 1, "P", 0.5), (40, -0.6, "P", 0.5), (50, 1, "P", 1.5),
        (60, 1, "iS", 1), (None, 1, "P", 1), (70, 1, "P", 0), (30, 1, "P", 1), (80, None, "S", 1),
    ]  # fmt: skip
    cells = pd.DataFrame(rows, columns=["takeoff_deg", "polarity", "phase", "weight"])
    given = columns_of("mechanism_input", cells.assign(azimuth_deg=100))
    table, doubt = polarities.read_polarities(given, takeoff_from)
    assert (table.takeoff_deg.tolist(), table.polarity_weight.tolist()) == (angles, [0.5, 0.3, 1])
    counted = [
        (each.line, each.row_count) for each in given.findings.notes if each.kind == "left_out"
    ]
    assert (counted, doubt) == ([(4, 1), (5, 1), (6, 1), (7, 1)], None)


def test_the_doubt_of_a_table_is_its_cause_without_the_remedy():
    given = columns_of("mechanism_input", rays([1, 2], azimuth=3).assign(polarity=1))
    assert polarities.read_polarities(given, "down")[1] == "the angles may be in radians"

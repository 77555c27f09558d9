"""Magnitudes that were rounded in a known way."""

import numpy as np
import pytest
from builders_seismicity import synthetic_magnitudes

from potres.seismicity.rounding import Rounding, _heaped_share, _in_runs, _on_grid, rounding_of


def test_a_magnitude_is_on_a_grid_to_within_a_hundred_thousandth():
    sizes = 4.23 + np.array([0, 0.6, -0.9, 0.95e-5, -0.95e-5, 1.05e-5, -1.05e-5, 0.15])
    assert _on_grid(sizes, 0.3, 4.23).tolist() == [True] * 5 + [False] * 3
    assert _on_grid(np.array([4.2, 4.3]), 0.3).tolist() == [True, False]


def test_a_run_is_20_in_a_row():
    marks = np.repeat([True, False, True, False], [19, 1, 20, 2])
    assert np.flatnonzero(_in_runs(marks)).tolist() == list(range(20, 40))


@pytest.mark.parametrize(
    ("step", "origin"),
    [(1, 3), (0.5, 3), (0.4, 3.1), (0.3, 3), (0.25, 3), (0.2, 3.1), (0.5, 3.07), (0.1, 3.03)],
)
def test_a_grid_that_all_magnitudes_keep_is_found(step, origin):
    rounding = rounding_of(origin + step * np.repeat([1, 0, 2, 3], [8, 15, 4, 2]))
    assert (rounding.step, rounding.origin) == (step, origin)
    assert rounding.half_steps.tolist() == [step / 2] * 29


@pytest.mark.parametrize(
    ("on", "off", "step"), [(10, 0, 0.3), (9, 0, 0.1), (38, 2, 0.3), (37, 2, 0.1)]
)
def test_it_needs_ten_beside_the_commonest_value_and_95_percent_of_those(on, off, step):
    assert rounding_of(np.repeat([3.3, 3.6, 3.7], [50, on, off])).step == step


@pytest.mark.parametrize(("tenths", "step"), [(130, 0), (131, 0.1)])
def test_tenths_must_exceed_a_ninth_by_the_root_of_the_count(tenths, step):
    sizes = synthetic_magnitudes(900)
    sizes[:tenths] = np.resize([3.1, 3.2, 3.3, 3.7], tenths)
    rounding = rounding_of(sizes)
    assert (rounding.step, rounding.origin) == (step, 0)
    assert rounding.half_steps.tolist() == [step / 2] * tenths + [0] * (900 - tenths)


@pytest.mark.parametrize(("others", "step"), [(180, 0.5), (181, 0.1)])
def test_a_run_of_half_units_widens_the_bins_if_it_is_a_tenth_of_all(others, step):
    rounding = rounding_of(np.append(np.resize([4, 4.5], 20), np.resize([3.1, 3.2, 3.4], others)))
    assert rounding.step == step
    assert rounding.half_steps == pytest.approx([0.25] * 20 + [0.05] * others)


def test_a_run_of_one_value_is_not_rounding():
    rounding = rounding_of(np.append(np.full(30, 4.0), np.resize([3.1, 3.2, 3.4], 30)))
    assert rounding.half_steps == pytest.approx(0.05)


def heaped(extra, first=3.4):
    """Tenths with 110 events just below each half unit and 90 just above, so 100 are usual."""
    values = np.arange(34, 48) / 10
    counts = np.resize([110, 100, 90, 60, 170], 14)
    counts[1::5] += extra
    sizes = np.repeat(values, counts)
    return np.random.default_rng(1).permutation(sizes[sizes >= first])


def heaped_share(sizes):
    return _heaped_share(sizes, sizes % 0.5 == 0)


def test_heaps_on_half_units_count_from_five_standard_errors():
    # 5 √(419 + 300 / 2) is 119.3.
    assert heaped_share(heaped([50, 40, 29])) == 0
    assert heaped_share(heaped([50, 40, 30])) == pytest.approx(120 / 420)


def test_they_need_three_values_with_neighbours_on_both_sides():
    assert heaped_share(heaped(300)) == pytest.approx(0.75)
    assert heaped_share(heaped(300, first=3.5)) == 0
    assert heaped_share(np.maximum(heaped(300), 3.41)) == 0


def test_a_heaps_neighbours_are_the_tenths_on_either_side():
    # Each tenth begins 0.05 below its value and ends just short of 0.05 above.
    sizes = heaped(300)
    is_half = sizes % 0.5 == 0
    assert heaped_share(np.where(is_half, sizes, sizes - 0.05)) == pytest.approx(0.75)
    later = np.append(3.4, np.where(is_half, sizes, sizes + 0.049))
    assert heaped_share(later) == pytest.approx(899.5 / 1200)


def test_no_more_than_all_of_the_half_units_are_rounded():
    sizes = np.append(heaped(0), np.repeat([3.52, 4.02, 4.52], 200))
    assert heaped_share(sizes) == 1


def test_a_heaped_value_gets_the_mean_half_step_of_its_two_kinds():
    sizes = heaped(100)
    rounding = rounding_of(sizes)
    assert rounding.step == 0.5
    assert rounding.half_steps == pytest.approx(np.where(sizes % 0.5, 0.05, (0.25 + 0.05) / 2))


def test_no_magnitudes_have_no_grid():
    rounding = rounding_of(np.zeros(0))
    assert (rounding.step, rounding.origin, len(rounding.half_steps)) == (0, 0, 0)


@pytest.mark.parametrize(
    ("step", "width", "expected"),
    [(0, 0.13, 0.13), (0.1, 0.1, 0.1), (0.1, 0.3, 0.3), (0.1, 0.11, 0.2), (0.25, 0.6, 0.75)],
)
def test_a_bin_is_a_whole_number_of_steps(step, width, expected):
    assert Rounding(step, 0.0, np.zeros(0)).width_for(width) == expected


@pytest.mark.parametrize(
    ("step", "origin", "low", "value", "edge"),
    [
        (0.5, 4.07, 3.1, 3.57, 3.57),
        (0.3, 3.3, 4.2, 4.2, 4.2),
        (0.1, 3.03, 3.2, 3.23, 3.2),
        (0, 0, 3.14, 3.2, 3.14),
    ],
)
def test_bins_begin_on_a_grid_that_is_coarser_than_tenths(step, origin, low, value, edge):
    rounding = Rounding(step, origin, np.zeros(0))
    assert (rounding.first_value(low), rounding.first_edge(low)) == (value, edge)


def test_the_shift_reaches_from_a_bins_edge_to_the_smallest_magnitude_rounded_into_it():
    # The bin from 3.2 holds 3.23, which stands for those from 3.18.
    assert Rounding(0.1, 3.03, np.array([0.05, 0])).shifts(3.2) == pytest.approx([0.02, 0])

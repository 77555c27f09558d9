"""Each window against its published table or formula."""

from math import exp, sqrt

import numpy as np
import pytest

from potres.seismicity.decluster import mainshocks_by_windows
from potres.seismicity.windows import WINDOWS

SIZES = [0.3, 2.7, 5.8, 6.49, 6.5, 7.3]


def window(name, magnitudes):
    return np.column_stack(WINDOWS[name][0](np.array(magnitudes)))


def test_heraks_windows_are_those_of_table_2():
    """Herak et al. (2009): ML, km and days."""
    table = np.array(
        [[3, 10, 15], [3.4, 12.2, 22.1], [4.6, 22.4, 71], [6.2, 50.1, 335.6], [7, 75, 730]]
    )
    assert window("herak2009", table[:, 0]) == pytest.approx(table[:, 1:], abs=0.05)


def test_beyond_table_2_they_are_log_linear_down_to_10_km_and_10_days():
    # A step of 0.4 below M 3, and of 1 above M 7, by the ratios of the printed rows.
    expected = np.array([[10, 10], [10, 15 * 15 / 22.1], [75 * 75 / 45.3, 730 * 730 / 276.4]])
    assert window("herak2009", [1.2, 2.6, 8]) == pytest.approx(expected, rel=2e-3)


def gardner_knopoff(m):
    days = 10 ** (0.032 * m + 2.7389) if m >= 6.5 else 10 ** (0.5409 * m - 0.547)
    return 10 ** (0.1238 * m + 0.983), days


def gruenthal(m):
    days = 10 ** (2.8 + 0.024 * m) if m >= 6.5 else exp(-3.95 + sqrt(0.62 + 17.32 * m))
    return exp(1.77 + sqrt(0.037 + 1.02 * m)), days


def uhrhammer(m):
    return exp(-1.024 + 0.804 * m), exp(-2.87 + 1.235 * m)


@pytest.mark.parametrize(
    ("name", "formula"),
    [
        ("gardner-knopoff", gardner_knopoff),
        ("gruenthal", gruenthal),
        ("grunthal", gruenthal),
        ("uhrhammer", uhrhammer),
    ],
)
def test_the_other_windows_are_the_published_formulas(name, formula):
    """In the form that OpenQuake's catalogue toolkit gives them."""
    assert window(name, SIZES) == pytest.approx(np.array([formula(m) for m in SIZES]), rel=1e-12)


def test_a_negative_magnitude_gets_gruenthals_window_of_zero():
    assert window("gruenthal", [-0.7])[0] == pytest.approx(gruenthal(0))


@pytest.mark.parametrize("name", WINDOWS)
def test_foreshocks_get_a_fifth_of_the_time_by_herak_and_all_of_it_by_the_others(name):
    before_s = window(name, [5.8])[0, 1] * 86400 / (5 if name == "herak2009" else 1)
    for factor, owner in ((0.999, 1), (1.001, 0)):
        times, places = np.array([-factor * before_s, 0]), np.full(2, 45.0)
        assert mainshocks_by_windows(times, places, places, np.array([1, 5.8]), name)[0] == owner

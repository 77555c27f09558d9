"""The limits are those that the messages state."""

import numpy as np
import pytest

from potres.errors import PotresError
from potres.hazard.settings import check_limits, exceedance_of


@pytest.mark.parametrize(
    ("name", "inside", "outside", "message"),
    [
        ("depth_km", 0, -0.1, "0 to 700 km"),
        ("depth_km", 700, 700.1, "0 to 700 km"),
        ("min_magnitude", 0, -0.1, "between 0 and 10"),
        ("min_magnitude", 9.9, 10, "between 0 and 10"),
        ("reach_km", 1, 0.9, "1 to 2000 km"),
        ("reach_km", 2000, 2000.1, "1 to 2000 km"),
    ],
)
def test_each_limit(name, inside, outside, message):
    usual = {"depth_km": 10, "min_magnitude": None, "reach_km": None}
    check_limits(**usual | {name: inside})
    with pytest.raises(PotresError, match=message):
        check_limits(**usual | {name: outside})


@pytest.mark.parametrize(("period_s", "lowest", "count"), [(0.5, -4, 61), (0.51, -6, 85)])
def test_there_are_twelve_levels_to_a_decade_and_lower_ones_for_long_periods(
    period_s, lowest, count
):
    exceedance, _, shown = exceedance_of([475], None, [period_s, 0], None)
    np.testing.assert_allclose(exceedance.levels_g, np.logspace(lowest, 1, count), rtol=5e-3)
    np.testing.assert_allclose(shown, np.logspace(-4, 1, 61), rtol=5e-3)
    assert exceedance.truncation == np.inf


def test_the_users_values_are_sorted_and_the_levels_join_the_usual_ones():
    exceedance, years, shown = exceedance_of([475, 0.5, 475], [0.33, 0.07], [0.3, 0], 0.5)
    assert (years.tolist(), shown.tolist()) == ([0.5, 475], [0.07, 0.33])
    assert (exceedance.periods_s.tolist(), exceedance.truncation) == ([0, 0.3], 0.5)
    assert len(exceedance.levels_g) == 63


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([], None, [0], None), "must be above 0"),
        (([0], None, [0], None), "must be above 0"),
        (([475], [0], [0], None), "must be above 0"),
        (([475], None, [], None), "0 is the PGA"),
        (([475], None, [-0.1], None), "0 is the PGA"),
        (([475], None, [0], 0), "truncation must be above 0"),
    ],
)
def test_values_without_meaning_are_refused(arguments, message):
    with pytest.raises(PotresError, match=message):
        exceedance_of(*arguments)

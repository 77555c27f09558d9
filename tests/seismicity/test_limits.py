"""Windows and estimators at their edges."""

import numpy as np
import pandas as pd
import pytest

import potres


def shocks(days, magnitudes):
    times = 86400.0 * np.array(days)
    return pd.DataFrame(
        {"time_s": times, "latitude": 45.0, "longitude": 16.0, "magnitude": magnitudes}
    )


def test_gardner_and_knopoffs_window_flattens_above_6_5():
    # Their table gives 915 days for M 7.
    found = potres.decluster(shocks([0, 900, 940], [7, 3, 2]), "gardner-knopoff")
    assert found.is_mainshock.tolist() == [True, False, True]


def test_heraks_foreshock_window_is_a_fifth():
    # Table 2 gives 730 days after M 7.
    found = potres.decluster(shocks([-160, -140, 0], [2, 3, 7]))
    assert found.is_mainshock.tolist() == [True, False, True]


def test_aki_and_utsus_closed_form_up_to_the_end_of_observation():
    magnitudes = np.repeat([3.0, 3.1, 3.2, 3.5, 4.2], [20, 15, 10, 10, 5])
    events = shocks([*np.linspace(1, 3600, 60), 3800], [*magnitudes, 5.0])
    row = potres.estimate_recurrence(events, {3.0: 1970}, "aki-utsu", end_year=1980).iloc[0]
    assert row.b_value == pytest.approx(np.log10(np.e) / (magnitudes.mean() - 2.95), abs=1e-3)

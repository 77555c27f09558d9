"""The error of a radius by Herak et al. (2021), eq. A3, and the refit of the relations."""

import numpy as np
import pandas as pd
import pytest

from potres.magnitudes.isoseismals import leave_one_out, log_radius_sigma, refit_relations


@pytest.mark.parametrize(("isoseismal", "fair", "good"), [(4, 20, 50), (5, 20, 50), (6, 10, 25)])
def test_few_points_a_low_maximum_and_an_early_year_each_widen_the_error(isoseismal, fair, good):
    high = isoseismal + 2
    cases = {
        (good, high, 1950): 1,
        (good - 1, high, 1950): 1.2,
        (fair, high, 1950): 1.2,
        (fair - 1, high, 1950): 1.4,
        (good, high - 0.5, 1950): 1.2,
        (good, high, 1949): 1.4,
        (fair - 1, high - 0.5, 1949): 1.4 * 1.2 * 1.4,
        (np.nan, high, 1950): np.nan,
        (good, np.nan, 1950): np.nan,
        (good, high, np.nan): np.nan,
    }
    sigmas = log_radius_sigma(isoseismal, *np.array(list(cases)).T)
    np.testing.assert_allclose(sigmas, 0.1 * np.array(list(cases.values())))


def test_radii_without_errors_give_the_ordinary_line_and_its_leave_one_out_residuals():
    radii, magnitudes = np.array([12, 19, 33, 47, 90.0]), np.array([3.7, 4.3, 4.5, 5.1, 5.4])
    events = pd.DataFrame(
        {"id": list("abcde"), "magnitude": magnitudes, "magnitude_sigma": 0.2, "r5_km": radii}
        | {"r6_km": [np.nan, *radii[1:] / 2], "log_r5_sigma": 0.0, "log_r6_sigma": 0.0}
        | {"latitude": [45.1, 45.2, 45.5, 45.6, 47.5], "longitude": 16.0}
    )
    x = np.log10(radii)
    lines = [np.polyfit(np.delete(x, n), np.delete(magnitudes, n), 1) for n in range(5)]
    residuals = magnitudes - [np.polyval(line, own) for line, own in zip(lines, x, strict=True)]
    left_out = leave_one_out(events)
    assert left_out["isoseismal"].tolist() == [5] * 5 + [6] * 4
    assert left_out["residual"][:5].tolist() == residuals.round(6).tolist()

    fifth, sixth = refit_relations(events).to_dict("records")
    slope, intercept = np.polyfit(x, magnitudes, 1)
    expected = {
        "slope": slope, "intercept": intercept, "radius_min_km": 12, "radius_max_km": 90,
        "leave_one_out_scatter": np.linalg.norm(residuals) / 5**0.5, "event_count": 5,
        # The farthest event is 2° or 222 km from the median, and the region reaches 50 km more.
        "centre_latitude": 45.5, "centre_longitude": 16, "region_km": 272,
    }  # fmt: skip
    assert {name: fifth[name] for name in expected} == pytest.approx(expected, abs=1e-6)
    assert (sixth["isoseismal"], sixth["event_count"]) == (6, 4)

"""Estimated intensities, against the manual's definition solved by bisection."""

import numpy as np
import pandas as pd
import pytest
from helpers import values
from scipy.optimize import brentq

from potres.geodesy import KM_PER_DEGREE
from potres.intensity.by_equation.mw import decay_of, load_equations
from potres.study.site.estimates import estimated

EQUATIONS = load_equations(None)
DECAY = decay_of(EQUATIONS, "survey")
SURVEYS = EQUATIONS[EQUATIONS["kind"] == "survey"].set_index("region")
ITALY, ICELAND = {"latitude": 43, "longitude": 13}, {"latitude": 64, "longitude": -20}


def mw_of_usual_survey(size, region):
    """50 points that reach out to degree IV, the strongest of them 5 km from the epicentre."""
    reach = 1
    if DECAY.shaking(size, 1) > 4:
        reach = brentq(lambda km: DECAY.shaking(size, km) - 4, 1, 3000)
    terms = {
        "intercept": 1,
        "per_size": DECAY.reported(size),
        "per_log_reach": np.log10(10 + reach),
        "per_max_intensity": DECAY.shaking(size, 5) + DECAY.scatter,
        "per_fewness": 50**-0.5,
        "per_size_fewness": (size - 8.5) * 50**-0.5,
    }
    return sum(SURVEYS.at[region, name] * term for name, term in terms.items())


def size_of(mw, region):
    return brentq(lambda size: mw_of_usual_survey(size, region) - mw, 0, 15, xtol=1e-5)


def estimate(**columns):
    usual = {"mw": 6.0, "distance_km": 30.0, "depth_km": 9.0, "mw_sigma": 0.1} | ITALY
    return estimated(pd.DataFrame(usual | columns))


@pytest.mark.parametrize(("place", "region"), [(ITALY, "Italy"), (ICELAND, "elsewhere")])
def test_the_estimate_is_the_shaking_of_the_size_whose_usual_survey_has_that_mw(place, region):
    mw, away = [3.4, 3.6, 4.2, 5.4, 6.8, 8.3], np.array([150, 2, 11, 40, 25, 0])
    expected = DECAY.shaking(np.array([size_of(each, region) for each in mw]), away)
    found = estimate(mw=mw, distance_km=away, **place)
    assert found["strength"].tolist() == pytest.approx(expected, abs=0.006)
    assert expected[0] < 1
    assert (
        found["estimated_intensity"].tolist() == np.clip(found["strength"], 1, 12).round(1).tolist()
    )


def test_no_estimate_is_above_degree_xii():
    [row] = estimate(mw=[8.7], distance_km=0.0, latitude=51, longitude=7).itertuples()
    assert row.strength > row.estimated_intensity == 12


def test_the_scatter_joins_those_of_a_point_the_equation_and_the_magnitude():
    errors = np.array([0.3, 0, 0.17, 0.45, 0.8, 20])
    per_degree = (mw_of_usual_survey(9, "Italy") - mw_of_usual_survey(6, "Italy")) / 3
    expected = np.sqrt(DECAY.scatter**2 + (SURVEYS.sigma["Italy"] ** 2 + errors**2) / per_degree**2)
    found = estimate(mw_sigma=[np.nan, *errors[1:]])["estimated_intensity_sigma"]
    assert found.tolist() == pytest.approx(expected, abs=0.05, rel=0.002)
    assert found.tolist() == found.round(1).tolist()


@pytest.mark.parametrize(
    ("column", "inside", "outside", "note"),
    [
        ("depth_km", 40, 40.5, "deep"),
        ("distance_km", 200, 200.5, "too far"),
        ("mw", 3.1, 3.09, "Mw beyond the calibration"),
        ("mw", 8.7, 8.71, "Mw beyond the calibration"),
    ],
)
def test_the_manuals_limits_of_an_estimate(column, inside, outside, note):
    found = estimate(**{column: [inside, outside]})
    assert found.filter(like="estimated").notna().to_numpy().tolist() == [[True] * 2, [False] * 2]
    assert (found["note"] == note).tolist() == [False, True]


def test_long_ruptures_and_places_600_km_from_a_calibrated_region_are_marked():
    assert values(estimate(mw=[6.99, 7])["note"]) == [None, "long rupture"]
    # The northernmost centre of a region is at 53° N, 2° W.
    north = estimate(latitude=53 + np.array([599.5, 600.5]) / KM_PER_DEGREE, longitude=-2)
    assert values(north["note"]) == [None, "uncalibrated region"]


def test_a_deep_earthquake_is_ranked_by_the_distance_to_its_hypocentre():
    found = estimate(distance_km=[50.0, 130], depth_km=[120, 9])["strength"]
    assert found[0] == pytest.approx(found[1])

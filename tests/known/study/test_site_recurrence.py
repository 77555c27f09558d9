"""The counts of main shocks, by the rules of docs/guides/site.md."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import shapely
from helpers import values
from scipy.stats import chi2, poisson
from synthetic_study import PLACE, events_of, quake

from potres.geodesy import distance_km
from potres.study.site import recurrence

SETTINGS = {"regions": {"west": ["CRO"], "east": ["YU"]}, "completeness": {"start_years": [1990]}}
PERIODS = pd.DataFrame(
    [
        ("west", 1990, 1992, 5.5),
        ("west", 1993, 1996, 4.0),
        ("east", 1990, 1990, np.nan),
        ("east", 1991, 1994, 5.0),
        ("east", 1995, 1996, 3.5),
    ],
    columns=["region", "start_year", "end_year", "magnitude"],
)


def test_the_circle_has_the_radius_and_a_corner_every_two_degrees():
    circle = recurrence.circle_of(PLACE)
    longitude, latitude = shapely.get_coordinates(circle).T
    assert distance_km(latitude, longitude, 42.64, 18.11) == pytest.approx(100)
    sides = distance_km(latitude[1:], longitude[1:], latitude[:-1], longitude[:-1])
    assert sides == pytest.approx(np.radians(2) * 100, rel=2e-4)
    assert circle.is_valid


@pytest.mark.parametrize(
    ("western", "last_day", "expected"),
    [
        (9, "1996-12-28", [np.inf, 5.5, 5.5, 5, 5, 4, 4]),
        (10, "1996-12-28", [5.5, 5.5, 5.5, 4, 4, 4, 4]),
        (10, "1996-11-15", [5.5, 5.5, 5.5, 4, 4, 4]),
    ],
)
def test_a_year_must_be_whole_and_complete_in_each_region_with_a_tenth_of_the_shocks(
    monkeypatch, western, last_day, expected
):
    def periods(events, regions, starts):
        return PERIODS[PERIODS["region"].isin(regions)]

    monkeypatch.setattr(recurrence, "regional_completeness", periods)
    rows = [quake(f"1996-{month:02}-10", 5) for month in range(1, western + 1)]
    events = events_of(*rows, quake(last_day, 5, polygon="YU"))
    found = recurrence.complete_from(PLACE, events, SimpleNamespace(params=SETTINGS.get))
    assert found.to_dict() == dict(enumerate(expected, 1990))


def test_main_shocks_in_complete_years_give_a_rate_from_five_up_with_garwoods_interval():
    least = pd.Series([5.5, 5.5, 5, 5, 5, np.inf, 5], range(1990, 1997))
    counted = [(1990, 5.5), (1992, 5), (1993, 5.2), (1994, 5.6), (1994, 6.1), (1996, 5.5)]
    rows = [quake(f"{year}-03-{day}", mw, 99.9) for day, (year, mw) in enumerate(counted, 10)]
    rows += [quake("1991-05-01", 5.4), quake("1995-05-01", 7), quake("1993-05-01", 4.9)]
    rows += [quake("1993-06-01", 6, 100.1), quake("1993-07-01", 6, is_mainshock=False)]
    found = recurrence.observed(PLACE, events_of(*rows), least)
    assert found["magnitude"].tolist() == [4.5, 5, 5.5, 6, 6.5, 7, 7.5, 8]
    assert found["complete_years"].tolist() == [0, 4] + [6] * 6
    assert values(found["observed_count"]) == [None, 5, 4, 1, 0, 0, 0, 0]
    assert values(found["first_year"]) == [None, 1992] + [1990] * 6
    rates = found.filter(like="observed_rate")
    assert rates.count(axis=1).tolist() == [0, 3] + [0] * 6
    expected = [5, chi2.ppf(0.025, 10) / 2, chi2.ppf(0.975, 12) / 2]
    assert (4 * rates.loc[1]).tolist() == pytest.approx(expected)


def test_a_models_count_is_its_mean_rate_times_the_years_with_a_range_over_its_branches():
    counted = pd.DataFrame({"magnitude": [4.5, 5, 5.5], "complete_years": [0, 40, 1]})
    rates = np.array([[0.9, 0.2, 0.05], [1.3, 0.6, 0.25]])
    found = recurrence.recurrence_table(counted, {"europe": ([3, 1], rates)})
    assert found["rate_per_yr"].tolist() == pytest.approx([1, 0.3, 0.1])
    assert values(found["expected_count"]) == [None, pytest.approx(12), pytest.approx(0.1)]
    below = 0.75 * poisson.cdf(range(60), 8) + 0.25 * poisson.cdf(range(60), 24)
    ends = found.loc[1, ["expected_count_low", "expected_count_high"]].tolist()
    assert ends == [np.argmax(below >= 0.025), np.argmax(below >= 0.975)]

"""The manual's rule: the nearest surveyed point, or else the median of the web reports."""

import pandas as pd
import pytest
from helpers import values
from synthetic_study import PLACE, events_of, north_of, place_at, point, quake

from potres.study.site.felt import felt_at, paper_points

ZAGREB, OSIJEK = place_at(45.81, 15.98), place_at(45.55, 18.69)


def test_a_degree_goes_before_a_bare_report_and_a_survey_before_the_web():
    rows = [point("1667-04-06", *each) for each in [(7, 12), (9, 3.26), (8, 9), (5, 0, "web")]]
    rows += [point("1667-04-06", None, 1, report="felt")]
    rows += [point("2001-09-11", degree, km, "web") for km, degree in enumerate([6, 3.24, 3], 1)]
    rows += [point("2002-02-02", None, 1, "web", "not_felt"), point("1850-04-13", 3.2, 2)]
    dates = ["2002-02-02", "2001-09-11", "1667-04-06", "1850-04-13"]
    events = events_of(*(quake(date, 5.5, 20.37) for date in dates))
    felt = felt_at(PLACE, pd.DataFrame(rows), events)
    expected = {
        # The strongest first, and of equals the earlier.
        "date": ["1667-04-06", "1850-04-13", "2001-09-11", "2002-02-02"],
        "observed_intensity": [9, 3.2, 3.2, None],
        "min_intensity": [7, 3.2, 3, None],
        "max_intensity": [9, 3.2, 6, None],
        "point_count": [3, 1, 3, 1],
        "point_distance_km": [3.3, 2, 1, 1],
        "kind": ["survey", "survey", "web", "web"],
        "report": ["degree", "degree", "degree", "not_felt"],
        "distance_km": [20.4] * 4,
        "collection": ["AHEAD"] * 4,
    }
    assert {name: values(felt[name]) for name in expected} == expected


@pytest.mark.parametrize(
    ("place_km", "quake_km", "expected"), [(14.9, 149.5, [7]), (15.1, 10, []), (3, 150.5, [])]
)
def test_a_papers_point_counts_within_15_km_for_a_shock_within_150(place_km, quake_km, expected):
    """Bulajić et al. (2022) give Osijek degree VII on 24 November 1922."""
    events = events_of(quake("1922-11-24", 5, **north_of(quake_km, OSIJEK)))
    found = paper_points(place_at(**north_of(-place_km, OSIJEK)), events)
    assert list(found.get("intensity", [])) == expected


def test_a_papers_own_value_goes_to_the_largest_shock_of_its_day():
    """Herak et al. (2021) give Zagreb degree VII, and quote another's VI."""
    shocks = {"2020-03-22T06:01": 4.7, "2020-03-22T05:24": 5.3, "2020-12-29T11:19": 6.4}
    events = events_of(*(quake(*each, **north_of(8, ZAGREB)) for each in shocks.items()))
    found = paper_points(ZAGREB, events)[["event_id", "intensity"]]
    assert found.to_numpy().tolist() == [["synthetic:2020-03-22T05:24", 7]]

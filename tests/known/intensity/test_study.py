"""The limits and the bookkeeping of a study."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from synthetic_intensity import exact_points, spy

from potres.errors import PotresError
from potres.intensity import plot, study
from potres.intensity.known import read_events
from potres.intensity.study import analyse_intensities


@pytest.fixture(scope="module")
def two():
    """An event of four degrees and a felt report, and a larger one of five degrees."""
    small = exact_points(5, 5.5, event_id="a", report=["degree"] * 4 + ["felt"])
    small.loc[4, "intensity"] = np.nan
    return analyse_intensities(pd.concat([small, exact_points(5, event_id="b")]), bootstraps=50)


@pytest.mark.parametrize(
    ("bootstraps", "seed", "words"),
    [
        (49, 1, "bootstraps"),
        (100_001, 1, "bootstraps"),
        (50, -1, "seed"),
        (50, 0, "kind"),
        (100_000, 1, "kind"),
    ],
)
def test_the_limits_of_the_bootstrap_are_checked_before_the_kind(bootstraps, seed, words):
    with pytest.raises(PotresError, match=words):
        analyse_intensities([], bootstraps=bootstraps, seed=seed, kind="other")


def test_the_radius_method_needs_five_degrees_and_a_survey_gets_its_remark(two):
    assert two.events.radii_latitude.notna().tolist() == [False, True]
    assert sum("a survey's ellipse" in note for note in two.notes) == 1


def test_the_summary_of_several_events_and_of_one(two):
    small, large = two.events.mw
    expected = f"2 of 2 earthquakes sized; Mw {small:.2f} to {large:.2f}; 10 points"
    assert repr(two) == f"<IntensityStudy: {expected}>"
    one = replace(two, events=two.events[1:])
    assert repr(one).startswith(f"<IntensityStudy: Mw {large:.2f} ± ")


def test_a_figure_is_of_the_named_event_or_the_largest_or_the_only_one(two, monkeypatch):
    drawn = spy(monkeypatch, plot, "plot_event", lambda *_: 0)
    two.figure(), two.figure("a"), replace(two, events=two.events[:1]).plot("map.png")
    assert [call[0]["event_id"] for call in drawn] == ["b", "a", "a"]
    for name in (None, "c"):
        with pytest.raises(PotresError, match="No located event"):
            two.plot("map.png", name)


@pytest.mark.parametrize(("year", "factor"), [(None, 1), (1949, 1.4)])
def test_the_errors_of_the_radii_by_eq_a3_of_herak_et_al_2021(year, factor):
    counts = {"point_count4": 60, "point_count5": 30, "point_count6": 9, "max_intensity": 7}
    row = {"event_id": "a", "remarks": [], "r5_km": 40, "r6_km": 20, **counts}
    [found] = study._measured([row], read_events(()), year).itertuples()
    expected = [np.nan, 0.12 * factor, round(0.1 * 1.4 * 1.2 * factor, 3)]
    found = [found.log_r4_sigma, found.log_r5_sigma, found.log_r6_sigma]
    assert found == approx(expected, nan_ok=True)


def test_events_that_the_table_lacks_are_named_and_a_table_of_none_is_refused(monkeypatch):
    monkeypatch.setattr(study, "with_carried", lambda given, _: given)
    points = pd.DataFrame({"event_id": ["a", "b"], "known_magnitude": np.nan})
    study._known((), points, notes := [], None)
    study._known({"event_id": ["a"], "mw": [5]}, points, notes, None)
    assert notes == ["the table of events lacks b."]
    with pytest.raises(PotresError, match="such as 'a'"):
        study._known({"event_id": ["c"], "mw": [5]}, points, [], None)


def test_web_reports_get_no_remark_on_surveys():
    notes = analyse_intensities(exact_points(3), kind="web", year=2020).notes
    assert [note for note in notes if "ellipse" in note or "1950" in note] == []


def test_given_relations_are_of_one_variant(two):
    assert study._relations(two.relations, None).slope.tolist() == [1.938, 1.835]
    with pytest.raises(PotresError, match="one variant"):
        study._relations(two.relations.assign(variant=["printed", "own"]), None)

from types import SimpleNamespace

import pandas as pd
import pytest
from synthetic_study import PLACE, events_of, quake

from potres.downloads.http import DownloadError
from potres.errors import PotresWarning
from potres.study.site import study


def warnings_for(*rows):
    names = ["sources", "magnitude", "observed_count", "expected_count", "expected_count_high"]
    return study._count_warnings(
        PLACE, pd.DataFrame(rows, columns=names).assign(observed_rate_per_yr=1)
    )


@pytest.mark.parametrize(
    ("observed", "expected", "high", "count"),
    [(41, 20, 29, 1), (40, 20, 29, 0), (7, 2, 6, 1), (6, 2, 6, 0)],
)
def test_a_count_is_doubted_if_it_is_above_the_range_and_over_twice_the_models(
    observed, expected, high, count
):
    rows = [("europe", 5, observed, expected, high), ("eshm20", 5, 99, 1, 3)]
    assert len(warnings_for(*rows)) == count


def test_only_the_largest_doubted_magnitude_is_named():
    [note] = warnings_for(("europe", 4.5, 90, 20, 29), ("europe", 5, 30, 7, 12))
    assert "30 main shocks of Mw 5 or more within 100 km, where the model expects 7.0" in note


@pytest.mark.parametrize(
    ("models", "has_faults"), [(["europe"], False), (["europe", "eshm20"], True)]
)
def test_a_study_reaches_200_km_and_goes_on_without_the_public_points(
    monkeypatch, models, has_faults
):
    def refuse(*_):
        raise DownloadError("Cannot get synthetic.xml.\nTry again.")

    events = events_of(quake("2001-05-06T07:08", 5), quake("1999-01-02", 5))
    stored = SimpleNamespace(events=events, citations=None, title="synthetic")
    shaking = SimpleNamespace(models=models, values=None, curves=None, disaggregation=None)
    answers = {"stored_events": stored, "shaking_at": shaking, "earthquakes_near": events}
    answers |= {"_count_warnings": [], "paper_points": pd.DataFrame()}
    answers |= dict.fromkeys(["local_edition", "spectrum_table"]) | {"coverage_doubts": []}
    for name, answer in answers.items():
        monkeypatch.setattr(study, name, lambda *_, answer=answer: answer)
    monkeypatch.setattr(study, "find_place", lambda *given: given[3])
    monkeypatch.setattr(study, "_recurrence", lambda *given: given[2])
    monkeypatch.setattr(study, "works_to_cite", lambda *given: given[-1])
    monkeypatch.setattr(study, "points_near", refuse)
    with pytest.warns(PotresWarning, match=r"left out\. Cannot get synthetic\.xml\.$"):
        found = study.study_site("Synthetic")
    assert (found.place, found.last_date, found.references) == (200, "2001-05-06", has_faults)
    assert found.recurrence is study.SHIPPED

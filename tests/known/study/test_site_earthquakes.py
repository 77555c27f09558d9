import pandas as pd
from helpers import values
from synthetic_study import PLACE, events_of, quake

from potres.study.site import earthquakes
from potres.tables.notes import Note, warning

FELT = pd.DataFrame(
    {
        "event_id": [f"synthetic:200{n}-05-06" for n in (1, 2, 3)],
        "kind": ["web", "web", "survey"],
        "point_count": [2, 3, 1],
        "observed_intensity": [10, 9, 2.0],
    }
)


def test_an_observed_intensity_ranks_a_shock_unless_it_rests_on_under_three_web_reports():
    shocks = [(2001, 4.5, 20.37), (2002, 4.5, 60), (2003, 6, 5), (2004, 5.5, 10), (2005, 7, 101)]
    events = events_of(*(quake(f"{year}-05-06", mw, km) for year, mw, km in shocks))
    found = earthquakes.earthquakes_near(PLACE, events, FELT, [])
    assert found["year"].tolist() == [2002, 2004, 2001, 2003]
    assert values(found["observed_intensity"]) == [9, None, None, 2]
    assert found["distance_km"].tolist() == [60, 10, 20.4, 5]


def test_only_warnings_on_the_circle_are_passed_on(monkeypatch):
    said = [warning("the circle reaches beyond"), Note("the circle is small"), warning("another")]
    monkeypatch.setattr(earthquakes, "chosen", lambda rows, _, notes: notes.extend(said) or rows)
    earthquakes.earthquakes_near(PLACE, events_of(quake("2001-05-06", 5)), FELT, notes := [])
    assert notes == said[:1]

"""Which inputs are tables of rays, and which are picks to be located first."""

import pandas as pd
import pytest

from potres.location import first_motions, relocate
from potres.tables.options import TableOptions

RAYS = pd.DataFrame({"azimuth_deg": [100], "takeoff_deg": [40], "polarity": [1]})
PICKS = pd.DataFrame({"station": ["A"], "phase": ["P"], "polarity": [1], "onset": [5.0]})
LOCATED = relocate.Relocation(None, None, None, None, [])


@pytest.mark.parametrize(
    ("given", "others", "way"),
    [
        (RAYS, {}, "rays"),
        (RAYS.assign(station="A", phase="P"), {}, "rays"),
        (RAYS.drop(columns="takeoff_deg"), {}, "rays"),
        (RAYS, {"options": TableOptions(column_map={"polarity": "polarity"})}, "rays"),
        (
            RAYS.assign(onset=5),
            {"options": TableOptions(column_map={"onset": "time_s"})},
            "located",
        ),
        (RAYS, {"stations": "stations.csv"}, "located"),
        ([RAYS, RAYS], {}, "located"),
        (PICKS, {}, "located"),
        (LOCATED, {}, LOCATED),
        (LOCATED, {"model": "model.csv"}, "located"),
        (LOCATED, {"stations": "stations.csv"}, "located"),
    ],
)
def test_the_way_that_an_input_takes(monkeypatch, given, others, way):
    monkeypatch.setattr(first_motions, "_of_table", lambda *_: "rays")
    monkeypatch.setattr(first_motions, "_of_relocation", lambda located: located)
    monkeypatch.setattr(relocate, "locate", lambda *_, **__: "located")
    assert first_motions.fit_mechanisms(given, **others) == way


def test_a_mechanism_has_the_hypocentre_and_the_doubts_of_its_location():
    place = {"latitude": 45.3, "longitude": 16.4, "depth_km": [7, 9], "magnitude": 3.1}
    events = pd.DataFrame({"event_id": ["a", "b"], "note": [None, "why"]} | place)
    located = relocate.Relocation(events, RAYS.assign(event_id="b"), None, None, [])
    [row] = first_motions.fit_mechanisms(located).itertuples()
    assert (row.event_id, row.depth_km) == ("b", 9)
    assert row.note == "not estimable: fewer than 8 polarities; in the location, why"

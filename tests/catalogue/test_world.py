import pytest
from helpers import entry, unify_rows

import potres


@pytest.mark.parametrize(
    ("kind", "value", "mw", "sigma"),
    [("mb", 5.0, 5.28, 0.29), ("MS", 5.0, 5.42, 0.17), ("MS", 7.0, 7.01, 0.20)],
)
def test_scordiliss_relations(kind, value, mw, sigma):
    row = entry("A", latitude=-41, longitude=174, magnitude=value, magnitude_type=kind)
    event = unify_rows([row], "world").catalogue.iloc[0]
    assert (event.mw, event.mw_sigma) == (mw, sigma)


def test_converted_mb_meets_the_tensors_of_the_world(mirror):
    folder = mirror / "catalogues"
    files = [folder / "comcat-world-m3.5/15-16.csv", *folder.glob("gcmt-monthly/201[56]/*")]
    result = potres.unify(files, "world")
    events = result.catalogue[result.catalogue.mw_entry_id.str.startswith("GCMT")]
    entries = result.entries.query("source == 'ComCat'")[["entry_id", "event_id"]]
    strengths = result.strengths.query("strength_type == 'mb'")[["entry_id", "mw"]]
    pairs = strengths.merge(entries).merge(events, on="event_id")
    residuals = pairs.mw_x - pairs.mw_y
    assert len(pairs) > 30
    assert abs(residuals.mean()) < 0.15
    assert residuals.std() < 0.29

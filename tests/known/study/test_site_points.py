from types import SimpleNamespace

import pandas as pd
from synthetic_study import PLACE, events_of, point, quake

from potres.study.site import points

POINTS = pd.DataFrame([point("1979-04-15", 7, 14.9), point("1979-04-15", 8, 15.1)])


def test_a_projects_points_count_within_15_km(tmp_path):
    (tmp_path / "intensity").mkdir()
    POINTS.to_csv(tmp_path / "intensity" / "macroseismic_points.csv")
    found = points.points_near(PLACE, None, SimpleNamespace(outputs=tmp_path))
    assert found[["event_id", "intensity"]].to_numpy().tolist() == [["synthetic:1979-04-15", 7]]


def test_cached_points_take_the_id_of_their_earthquake_in_the_catalogue(monkeypatch):
    events = events_of(quake("1979-04-15", 7, event_id="ours"), quake("1979-05-24", 6.2))
    known = {f"known_{name}": events[name][0] for name in ("latitude", "longitude")}
    facts = {
        "year": 1979,
        "month": 4,
        "hour": 0,
        "time_s": events["time_s"][0],
        "known_magnitude": 7,
    }
    monkeypatch.setattr(points, "cached_points", lambda: POINTS.assign(**known, **facts))
    found = points.points_near(PLACE, events, None)
    assert found[["event_id", "intensity"]].to_numpy().tolist() == [["ours", 7]]


def test_the_public_points_are_fetched_once_and_their_size_is_said(tmp_path, monkeypatch):
    said, rows = [], [SimpleNamespace(size_bytes=size, sha256="synthetic") for size in (2e6, 5.2e6)]
    monkeypatch.setenv("POTRES_CACHE", str(tmp_path))
    monkeypatch.setattr(points.registered, "registered_files", lambda _: rows)
    monkeypatch.setattr(points.registered, "fetch_rows", lambda *_: None)
    monkeypatch.setattr(points, "_read", lambda _: POINTS)
    monkeypatch.setattr(points, "say", said.append)
    for _ in range(2):
        pd.testing.assert_frame_equal(points.cached_points(), POINTS)
    assert ["2 public files (7 MB)" in each for each in said] == [True]

from types import SimpleNamespace

import pandas as pd

from potres.study import rates


def test_rates_are_made_once_for_each_catalogue_and_its_settings(tmp_path, monkeypatch):
    def rate_model(edition, events):
        made.append(edition.params("rate_model"))
        return events[["mw"]], None

    made, events = [], pd.DataFrame({"mw": [5.0], "polygon": "CRO"})
    stored = SimpleNamespace(events=events, citations=None, title="synthetic")
    monkeypatch.setenv("POTRES_CACHE", str(tmp_path))
    monkeypatch.setattr(rates, "stored_events", lambda *_: stored)
    monkeypatch.setattr(rates, "is_papers_only", lambda _: False)
    monkeypatch.setattr(rates, "software_stamp", lambda: "synthetic")
    monkeypatch.setattr(rates, "find_project", lambda _: SimpleNamespace(params=lambda _: "own"))
    monkeypatch.setattr(rates, "SHIPPED", SimpleNamespace(params=lambda _: "shipped"))
    monkeypatch.setattr("potres.pipeline.seismicity.rate_model", rate_model)
    for release, mw in [(None, 5.0), (None, 5.0), ("release", 5.0), (None, 5.5)]:
        events["mw"] = mw
        nodes, title = rates.rate_model_of(release, None)
        assert (nodes["mw"].tolist(), title) == ([mw], "synthetic")
    assert made == ["own", "shipped", "own"]

"""How a name, a town and a file are told apart."""

from types import SimpleNamespace

import pytest

from potres.errors import PotresError
from potres.study import named
from potres.tables.remarks import collecting


def test_a_name_wins_over_a_file_unless_only_the_file_has_those_capitals(
    file, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    assert named.name_among("Europe-Faults") == "europe-faults"
    for name in ("europe", "ESHM20"):
        file("", name)
    given = ["europe", ["europe"], "ESHM20", "zones.xml", tmp_path / "europe", ["a.xml", "b.xml"]]
    assert list(map(named.name_among, given)) == ["europe", "europe", None, None, None, None]
    with pytest.raises(PotresError, match="europe is whole"):
        named.name_among(["zones.xml", "europe"])


def test_a_town_is_text_that_is_no_position_and_no_file(file, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(named, "town_site", str.upper)
    file("", "sites")
    for other in ("45.8,16", "sites.csv", "my/sites", "sites", None):
        assert named._with_towns(other) == other
    assert named._with_towns(["St. Gallen", "45.8,16"]) == ["ST. GALLEN", "45.8,16"]
    assert named._with_towns((45.8, 16)) == (45.8, 16)


def test_up_to_three_namesakes_of_a_town_are_named(monkeypatch):
    town, *rivals = (
        SimpleNamespace(name="X", country=c, latitude=45, longitude=16) for c in "ABCDE"
    )
    monkeypatch.setattr("potres.places.towns.find_town", lambda _: (town, rivals))
    with collecting() as notes:
        assert named.town_site("X").to_numpy().tolist() == [["X", 45, 16]]
    assert "taken as X, A, and not as X, B; X, C; X, D." in notes[0]


def test_each_name_gives_its_model(monkeypatch):
    whole = SimpleNamespace(notes=[])
    monkeypatch.setattr(named, "_eshm20", lambda _: SimpleNamespace(model=lambda: "areas"))
    monkeypatch.setattr("potres.study.rates.rate_model_of", lambda *_: (None, "synthetic"))
    monkeypatch.setattr("potres.hazard.europe.europe_model", lambda *_: whole)
    monkeypatch.setattr("potres.hazard.europe.fault_half", lambda _: "faults")
    found = [named.hazard_model(name) for name in ("eshm20", "europe", "europe-faults")]
    assert found == ["areas", whole, "faults"]


def test_a_projects_own_files_go_before_those_of_the_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(named, "find_root", lambda folder: folder)
    monkeypatch.setattr(named, "_files_in", lambda folder: folder)
    monkeypatch.setattr(named.registered, "registered_files", lambda _: ["synthetic"])
    monkeypatch.setattr(named.registered, "is_present", lambda *_: True)
    assert named._eshm20(tmp_path) == tmp_path / "data/downloads/hazard/eshm20"

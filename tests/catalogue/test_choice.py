"""Which entry is chosen, and which events are left out. Expected by CENEC's Annex 3."""

import numpy as np
import pytest
from batched_catalogue import unify_cases
from helpers import PLACES, at, entry, rulebook, unify_rows

import potres
from potres.catalogue.polygons import locate, offshore


def fates(result):
    return {row.source: (row.fate, row.reason) for row in result.entries.itertuples()}


def test_the_22_polygons_hold_their_countries():
    polygons = rulebook("cenec2009").polygons
    assert sorted(polygons) == sorted(PLACES)
    points = np.array(list(PLACES.values())).T
    numbers = locate(polygons, *points)
    assert [list(polygons)[number - 1] for number in numbers] == list(PLACES)
    assert not offshore(*points).any()


def test_priorities():
    cases = [
        (at("A"), "1981-06-01", "Ley ZAMG GRF", "ZAMG"),
        (at("A"), "1997-06-01", "ZAMG GRF", "GRF"),
        (at("SLO"), "1981-06-01", "HHM ZivS", "ZivS"),
        (at("SLO"), "1982-06-01", "HHM ZivS", "HHM"),
        (at("I"), "2001-07-31", "CPTI04 INGV", "CPTI04"),
        (at("I"), "2001-08-01", "CPTI04 INGV", "INGV"),
        (at("FEN"), "1988-06-01", "FEN FEN07 WG", "FEN07"),
        (at("PL"), "1482-06-01", "GLM Pag", "Pag"),
        (at("PL"), "1483-06-01", "GLM Pag", "GLM"),
        (at("D"), "1970-06-01", "Gru Ley", "Ley"),
        ({"latitude": 51, "longitude": 12}, "1970-06-01", "Gru Ley", "Gru"),
        ({"latitude": 50.2, "longitude": 13}, "1970-06-01", "CAS Gru", "Gru"),
        (at("CZ"), "1970-06-01", "CAS Gru", "CAS"),
        (at("D"), "1911-11-16", "Ley Kun86", "Kun86"),
        (at("CRO"), "1990-06-01", "hhm ISC", "hhm"),
    ]
    rows = [
        [entry(name, time, **place) for name in names.split()] for place, time, names, _ in cases
    ]
    for result, (*_, winner) in zip(unify_cases(rows, "cenec2009"), cases, strict=True):
        assert result.catalogue["source"].tolist() == [winner]
        assert set(result.entries["outranked_by"].dropna()) == set(result.catalogue["event_id"])


def test_the_mutual_border_case_keeps_one_entry():
    in_hungary, in_croatia = (
        {"latitude": 46.4, "longitude": 17.1},
        {"latitude": 46.1, "longitude": 16.8},
    )
    croatian, hungarian = entry("HHM", **in_hungary), entry("Zsi94", **in_croatia)
    both = unify_rows([croatian, hungarian], "cenec2009")
    assert len(both.catalogue) == 1
    assert "mutual border" in both.entries.query("fate == 'chosen'")["reason"].item()
    assert not both.entries["reason"].str.contains("not valid").any()
    assert unify_rows([croatian, entry("ZAMG", **in_croatia)], "cenec2009").catalogue.empty


def test_the_two_rulebooks_differ_in_period_area_and_sources():
    rows = [
        entry("HHM", "2005-01-01", "recent"),
        entry("HHM", "1990-01-01", "south", latitude=42.65, longitude=18.1),
        entry("HHM", "1991-01-01", "athens", latitude=38.0, longitude=23.7),
        entry("new", "1992-01-01", "unknown"),
        entry("HHM", "999-01-01", "early"),
        entry("HHM", "1993-01-01", "tokyo", latitude=35.7, longitude=139.7),
        entry("HHM", "1994-01-01", "small", magnitude=3.49, magnitude_type="Mw"),
        entry("HHM", "1995-01-01", "edge", magnitude=3.5, magnitude_type="Mw"),
    ]
    reasons = unify_rows(rows, "cenec2009").entries.set_index("source_id")["reason"].to_dict()
    assert reasons == {
        "recent": "outside the period",
        "early": "outside the period",
        "south": "outside the polygons",
        "athens": "outside the polygons",
        "tokyo": "outside the polygons",
        "unknown": "source not valid in this polygon and period",
        "small": "below the minimum Mw",
        "edge": "priority, rank 10",
    }
    europe = unify_rows(rows, min_mw=3)
    assert set(europe.catalogue["source_id"]) == set(reasons) - {"early", "tokyo"}
    assert "not in the rulebook, and ranked last: new" in europe.notes[-1]


def test_what_is_no_earthquake_is_listed_with_the_reason():
    cases = [
        ("quarry blast", "not tectonic"),
        ("Induced_or_triggered_event", "not tectonic"),
        ("fake", "fake event"),
        ("deleted", "deleted by its source"),
    ]
    rows = [entry("HHM", id=n, event_type=event_type) for n, (event_type, _) in enumerate(cases)]
    found = unify_rows(rows).entries.sort_values("line")[["fate", "reason"]].to_numpy().tolist()
    assert found == [["excluded", reason] for _, reason in cases]


def test_the_higher_source_decides_whether_an_event_is_tectonic():
    blast = {"event_type": "explosion"}
    assert unify_rows([entry("HHM", **blast), entry("EMSC")]).catalogue.empty
    assert fates(unify_rows([entry("HHM"), entry("EMSC", **blast)]))["HHM"][0] == "chosen"
    assert len(unify_rows([entry("HHM", event_type="deleted"), entry("EMSC")]).catalogue) == 1


def test_an_entry_without_a_strength_gives_way():
    result = unify_rows([entry("HHM", magnitude=""), entry("EMSC")])
    assert fates(result)["HHM"] == ("outranked", "no strength that converts to Mw")


def test_a_repeated_id_is_counted_once():
    result = unify_rows([entry("HHM"), entry("HHM")])
    assert result.entries["reason"].tolist() == ["priority, rank 10", "repeated id"]


def test_corrections_keep_the_reported_value_and_fail_once_idle(file):
    head = "source,source_id,column,value,reason\n"
    fixes = file(head + "HHM,1,latitude,46.1,A slip.\nB,1,same_as,HHM:1,Named so.\n", "fixes.csv")
    result = unify_rows([entry("HHM"), entry("B", "1990")], corrections=fixes)
    assert result.catalogue[["latitude", "entry_count"]].iloc[0].tolist() == [46.1, 2]
    assert "(was 45.9): A slip." in result.explain("HHM:1")
    with pytest.raises(potres.InputError, match=r"fixes\.csv, line 3: there is no entry B:1"):
        unify_rows([entry("HHM")], corrections=fixes)

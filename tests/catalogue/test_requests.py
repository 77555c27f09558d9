"""What a user may ask for: induced events, and a rank above the special studies."""

import obspy
import pandas as pd
import pytest
from helpers import entry, unify_rows, write_rows

import potres

GRONINGEN = {"latitude": 53.3, "longitude": 6.8}
ROWS = [
    entry("A", "2012-08-16T20:30:33", "typed", event_type="fluid extraction"),
    entry("A", "2013-08-16T20:30:33", "in the field", **GRONINGEN),
    entry("A", "2014-08-16T20:30:33", "both", event_type="induced", **GRONINGEN),
    entry("A", "2015-08-16T20:30:33", "blast", event_type="quarry blast"),
    entry("A", "2016-08-16T20:30:33", "natural"),
]
KEPT = {"typed": True, "in the field": True, "both": True, "natural": False}


def marks(catalogue):
    return dict(zip(catalogue["source_id"], catalogue["is_induced"], strict=True))


def test_induced_events_are_kept_and_marked_only_on_request(cli):
    said = cli("unify", write_rows("synthetic.csv", ROWS), "-o", "out.csv")
    assert "3 entries of induced earthquakes are left out; --keep-induced keeps them." in said
    assert marks(pd.read_csv("out.csv")) == {"natural": False}
    assert marks(unify_rows(ROWS, keep_induced=True).catalogue) == KEPT
    cli("unify", "synthetic.csv", "--keep-induced", "-o", "out.csv")
    assert marks(pd.read_csv("out.csv")) == KEPT
    cli("decluster", "out.csv", "-o", "declustered.csv")
    assert pd.read_csv("declustered.csv")["is_mainshock"].tolist() == [True] * 4


def test_the_mark_is_written_to_quakeml(cli):
    cli("unify", write_rows("synthetic.csv", ROWS), "--keep-induced", "-o", "out.xml")
    types = [event.event_type for event in obspy.read_events("out.xml")]
    assert types == ["induced or triggered event"] * 3 + ["earthquake"]


def test_the_statistics_keep_induced_events_on_request_too(cli):
    write_rows("synthetic.csv", ROWS)
    assert "--keep-induced keeps" in cli("decluster", "synthetic.csv", "-o", "a.csv")
    cli("decluster", "synthetic.csv", "--keep-induced", "-o", "b.csv")
    assert [pd.read_csv(name)["is_mainshock"].count() for name in ("a.csv", "b.csv")] == [2, 4]


def test_statistics_that_are_left_without_events_say_why(cli):
    write_rows("synthetic.csv", [ROWS[0], ROWS[2]])
    assert "--keep-induced keeps" in cli("recurrence", "synthetic.csv", "-o", "b.csv", exit_code=1)


def test_knmis_list_gives_its_earthquakes_on_request(mirror):
    path = mirror / "catalogues/knmi/all_induced.csv"
    catalogue = potres.unify(path, keep_induced=True, min_mw=-2).catalogue
    assert catalogue["is_induced"].all()
    assert len(catalogue) > 0.95 * len(path.read_text().splitlines())


@pytest.mark.parametrize(
    ("is_above", "winner", "reason"),
    [
        ("true", "NET", "NET is ranked above all other sources here"),
        ("false", "HHZ21", "HHZ21 is a special study, and those come before catalogues"),
    ],
)
def test_a_source_can_be_ranked_above_the_special_studies(file, is_above, winner, reason):
    file("source,kind\nNET,catalogue\n", "mine/sources.csv")
    file(
        f"polygon,source,rank,above_special_studies\nCRO,NET,20,{is_above}\n", "mine/priorities.csv"
    )
    rules = file("format_version: 1\nextends: europe\n", "mine/rulebook.yaml")
    result = potres.unify(pd.DataFrame([entry("NET"), entry("HHZ21")]), rules)
    assert result.catalogue["source"].item() == winner
    assert result.entries.query("fate == 'outranked'")["reason"].item() == reason
    assert ", rank " not in result.explain("NET:1")

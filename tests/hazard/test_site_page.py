"""The page of a place, from synthetic earthquakes and a synthetic source."""

import json
import re
import warnings
from base64 import b64decode
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, values
from lxml import html

import potres
from potres.downloads.http import DownloadError
from potres.hazard.equations.regions import ESHM20_TREE
from potres.hazard.read import read_sources
from potres.hazard.zones import Limits
from potres.project.shipped import SHIPPED
from potres.selection.stored import Stored
from potres.study.site import points, recurrence, shaking, study, wording
from potres.study.site.estimates import estimated
from potres.study.site.felt import felt_at
from potres.study.site.place import coverage_doubts, find_place
from potres.tables.frames import conform, validate

DUBROVNIK = (42.641, 18.109)
NAME = "<script>alert(1)</script> $x$ & Co"


def quake(date, mw, north_km=20, **more):
    time_s = np.datetime64(date, "s").astype(float)
    where = {"latitude": DUBROVNIK[0] + north_km / 111.195, "longitude": DUBROVNIK[1]}
    row = {"event_id": f"synthetic:{date}", "date": date, "year": int(date[:4]), "time_s": time_s}
    usual = {"polygon": "CRO", "is_mainshock": True, "is_complete": True, "is_unconfirmed": False}
    return row | where | usual | {"mw": mw, "nearest_town": NAME, "sources": "synthetic"} | more


@pytest.fixture(scope="module")
def events():
    """From 1985 to 2024, one main shock of Mw 4.6 a year, and one of 5.2 in four years."""
    days = {"01-10": 4.0, "03-10": 4.0, "05-10": 4.0, "07-10": 4.3, "12-30": 4.6}
    rows = [quake(f"{year}-{day}", mw) for year in range(1985, 2025) for day, mw in days.items()]
    rows += [quake(f"{year}-09-10", 5.2) for year in range(1985, 2025, 4)]
    rows += [
        quake("1667-04-06", 6.4, 2),
        quake("2001-09-11", 5.1, is_mainshock=False),
        quake("2002-02-02", 5.1, 300),
        quake("2003-02-02", 5.0, latitude=30.5, longitude=-30, polygon="ATL"),
        quake("2004-02-02", 5.0, latitude=70, longitude=49, polygon="RUS"),
    ]
    return conform("events", rows).sort_values("time_s", ignore_index=True)


def place_at(given=DUBROVNIK, vs30=None, radius_km=100, notes=None):
    return find_place(given, None, vs30, radius_km, [] if notes is None else notes)


def point(date, intensity, north_km, kind="survey", report="degree"):
    where = {"latitude": DUBROVNIK[0] + north_km / 111.195, "longitude": DUBROVNIK[1]}
    row = {"event_id": f"synthetic:{date}", "intensity": intensity, "kind": kind, "report": report}
    return row | where | {"file": "intensities/ahead-ingv/synthetic_dat.xml"}


def test_only_complete_main_shocks_within_the_radius_are_counted(events):
    place = place_at()
    counted = recurrence.observed(place, events, recurrence.complete_from(place, events, SHIPPED))
    rates = np.outer([0.1, 0.1], 10 ** (4.5 - recurrence.MAGNITUDES))
    table = recurrence.recurrence_table(counted, {"europe": ([0.5, 0.5], rates)})
    assert table["complete_years"].tolist()[:4] == [40] * 4
    assert table["observed_count"].tolist()[:4] == [50, 10, 0, 0]
    assert values(table["observed_rate_per_yr"])[:3] == [1.25, 0.25, None]
    # Tables of the Poisson distribution: the limits of a count of 10, and the range of a mean of 4.
    limits = table.loc[1, ["observed_rate_low_per_yr", "observed_rate_high_per_yr"]]
    assert (40 * limits).tolist() == pytest.approx([4.795, 18.39], abs=0.001)
    assert table.filter(like="expected").loc[0].tolist() == pytest.approx([4, 1, 8])
    assert "At Mw 4.5 and 5.0, more came" in wording.on_recurrence(table)
    assert "too few earthquakes here to give a rate" in wording.on_recurrence(table[2:])


def test_the_nearest_surveyed_degree_goes_before_web_reports(events):
    rows = [point("1667-04-06", 9, 3), point("1667-04-06", 7, 12), point("1667-04-06", 5, 0, "web")]
    rows += [point("1667-04-06", None, 1, report="felt")]
    rows += [point("2001-09-11", degree, km, "web") for km, degree in enumerate([6, 3.2, 3])]
    rows += [point("2002-02-02", None, 1, report="not_felt")]
    felt = felt_at(place_at(), pd.DataFrame(rows), events)
    assert values(felt["observed_intensity"]) == [9, 3.2, None]
    assert felt["point_count"].tolist() == [2, 3, 1]
    assert felt["distance_km"].tolist() == [2, 20, 300]


def test_no_intensity_is_estimated_where_the_equation_does_not_hold():
    rows = pd.DataFrame(
        {"mw": [6.3, 6.3, 7.4, 6.3, 2.5], "distance_km": [5, 100, 150, 250, 5]}
    ).assign(depth_km=[9, None, 94, 9, 9], latitude=42.3, longitude=13.4, mw_sigma=0.1)
    found = estimated(rows)
    # L'Aquila in 2009 gave VIII to IX in the town, and IV to V in Rome.
    assert found["estimated_intensity"][:2].tolist() == pytest.approx([8.5, 4.5], abs=1.2)
    assert found["estimated_intensity"][2:].isna().all()
    assert values(found["note"]) == [None, None, "deep", "too far", "Mw beyond the calibration"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["Dubrovnnik"], "Did you mean 'Dubrovnik'"),
        (["Tokyo"], "lies outside the catalogue"),
        (["-6.25,53.33"], "The latitude comes first: 53.33,-6.25 is 0 km from Dublin"),
        (["Osijek", "--vs30", "0.8"], "150 to 3000 m/s, not 0.8"),
        (["Osijek", "--vs30", "nan"], "must be a number"),
        (["Osijek", "--radius", "2000"], "10 to 500 km"),
        (["Osijek", "-o", "site.csv"], "end the name of site.csv in .html"),
    ],
)
def test_bad_input_is_refused(cli, events, monkeypatch, tmp_path, arguments, message):
    monkeypatch.setattr(study, "stored_events", lambda *_: Stored(events, pd.DataFrame()))
    assert message in cli("site", *arguments, exit_code=1)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("given", "doubt"),
    [("32.86,39.93", "from Ankara"), ("Tripoli", "There is also"), ("39.93,32.86", None)],
)
def test_a_place_that_may_not_be_the_one_meant_gets_a_warning(events, given, doubt):
    place = place_at(given, notes=(notes := []))
    notes += coverage_doubts(place, events)
    found = [note.level == "warning" and doubt in note for note in notes]
    assert found == ([True] if doubt else [])


@pytest.fixture(scope="module")
def studies(events, tmp_path_factory):
    """On soil among the sources; and beside them, where the public points cannot be had."""
    folder, models = tmp_path_factory.mktemp("site"), {}
    square = [[[17.5, 42.2], [18.7, 42.2], [18.7, 43.1], [17.5, 43.1], [17.5, 42.2]]]
    for name, rate in {"europe": 0.2, "eshm20": 0.04, "europe-faults": 0.36}.items():
        bins = {"magnitudes": [5.25, 5.75], "rates": [0.9 * rate, 0.1 * rate]}
        shape = {"type": "Polygon", "coordinates": square}
        zones = [{"type": "Feature", "properties": bins, "geometry": shape}]
        path = folder / f"{name}.geojson"
        path.write_text(json.dumps({"type": "FeatureCollection", "features": zones}))
        own = read_sources(path, Limits(None, 10, False), None)
        models[name] = replace(own, name=name, motion=ESHM20_TREE)

    def refuse(*_):
        raise DownloadError("Cannot get synthetic.xml.")

    stored = Stored(events, potres.load("citations", ROOT, edition="core"))
    with pytest.MonkeyPatch.context() as patch, warnings.catch_warnings(action="ignore"):
        patch.chdir(folder)
        patch.setattr(study, "stored_events", lambda *_: stored)
        patch.setattr(shaking, "hazard_model", lambda name, **_: models[name])
        patch.setattr(shaking, "fault_half", lambda _: models["europe-faults"])
        patch.setattr(study, "points_near", lambda *_: pd.DataFrame([point("1667-04-06", 8.5, 1)]))
        inside = potres.study_site("Dubrovnik", vs30=270, name=NAME)
        patch.setattr(study, "points_near", refuse)
        return inside, potres.study_site((42.6, 17.3), radius_km=10)


def test_the_page_is_whole_and_a_name_stays_text(studies, tmp_path):
    path, *tables = studies[0].write(tmp_path / "site.html")
    page = html.fromstring(path.read_text(encoding="utf-8"))
    assert page.findtext(".//h1") == NAME
    assert not page.xpath("//script | //link | //@href")
    assert "url(" not in page.findtext(".//style")
    images = page.xpath("//@src")
    assert len(images) == 6
    for image in images:
        drawing = b64decode(image.removeprefix("data:image/svg+xml;base64,"), validate=True)
        assert not re.search(rb'<script|href="(?!#|data:)', drawing)
    top = page.find(".//header").text_content()
    for words in ("not design values", "type C", "VIII–IX, on 1667-04-06", "may be too low"):
        assert words in top
    for words in ("differ widely: europe-faults gives", "Kotha"):
        assert words in page.text_content()
    assert "Abrahamson" not in page.text_content()
    schemas = ["hazard_values", "hazard_curves", "site_spectrum", "disaggregation"]
    schemas += ["site_earthquakes", "felt_intensities", "site_recurrence"]
    for schema, file in zip(schemas, tables, strict=True):
        assert len(validate(schema, conform(schema, pd.read_csv(file))))


def test_the_soil_counts_once_and_the_model_is_counted_in_the_circle(studies):
    first = studies[0].spectrum.iloc[0]
    assert first["rock_pga_g"] < first["sa_g"] / 1.1
    assert first["eurocode_type2_g"] == pytest.approx(1.5 * first["rock_pga_g"], rel=1e-4)
    assert studies[0].recurrence["expected_count"][0] == pytest.approx(40 * 0.2, rel=0.01)


def test_the_page_says_what_it_lacks(studies, cli, monkeypatch, tmp_path):
    monkeypatch.setattr(study, "study_site", lambda *_, **__: studies[1])
    assert "Earthquakes within 10 km: 0." in cli("site", "42.6,17.3")
    text = (tmp_path / "site_42.6_17.3.html").read_text(encoding="utf-8")
    for words in ("no earthquake within", "no evidence", "no second model", "Cannot get synthetic"):
        assert words in text
    assert not re.search(r"\bnan\b|&lt;NA", re.sub(r'"data:[^"]*"', "", text))


def test_a_failure_replaces_no_file(studies, tmp_path, monkeypatch):
    monkeypatch.setattr("potres.study.site.page.render", lambda *_: "new")
    for name in ("site.html", "site_hazard.csv"):
        (tmp_path / name).write_text("old")
    (tmp_path / "site_recurrence.csv").mkdir()
    with pytest.raises(potres.PotresError, match="is a folder"):
        studies[0].write(tmp_path / "site.html")
    assert sorted(each.read_text() for each in tmp_path.iterdir() if each.is_file()) == ["old"] * 2


def test_public_points_are_cached_and_find_their_earthquake(mirror, events, monkeypatch, capsys):
    first = points.points_near(place_at(), events, None)
    assert "gets the observed intensities once" in capsys.readouterr().err
    monkeypatch.setattr(points, "_fetched", None)
    pd.testing.assert_frame_equal(points.points_near(place_at(), events, None), first)
    felt = felt_at(place_at(), first, events)
    assert felt[["date", "observed_intensity", "collection"]].to_numpy().tolist() == [
        ["1667-04-06", 9, "AHEAD"]
    ]

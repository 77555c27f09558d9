"""Mw from every point."""

import re

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, write_rows
from synthetic_fields import EPICENTRE, synthetic_field

import potres
from potres.geodesy import Plane, distance_km
from potres.intensity.by_equation.calibration import cross_validate, fit_equations, thinned
from potres.intensity.by_equation.calibration import judged as judge
from potres.intensity.by_equation.mw import load_equations
from potres.intensity.earthquakes import earthquakes_in
from potres.intensity.known import read_events, with_carried
from potres.pipeline.intensity import calibration_events, linked, read_all

pytestmark = pytest.mark.xdist_group("intensity")
EVENT = (
    '<earthquake id="x" time="1895-04-14T20:17:00Z" lat="46.1" lon="14.5" depth="10" mag="5.9"/>'
)


def station_list(head, *stations):
    rows = (
        f'<station netid="INTENSITY" lat="{46 + n / 10}" lon="14.5" {more}/>'
        for n, more in enumerate(stations)
    )
    return f"<stationlist {head}>\n" + "\n".join(rows) + "\n</stationlist>"


def analysed(points, **options):
    return potres.analyse_intensities(points, bootstraps=50, **options).events.iloc[0]


def test_a_folder_of_shakemap_events(file, tmp_path):
    degrees = [f'intensity="{value}"' for value in ("8.5", "6.4", "3.9", "1.8", "1.0")]
    file(station_list('reference="DBMI15v4"', *degrees), "all/old/a_dat.xml")
    file(EVENT, "all/old/event.xml")
    cells = ['intensity="7.3" intensity_flag="1" source="EMSC" nresp="4"']
    cells += ['intensity="4.12" nresp="3"', 'intensity="3.3" intensity_flag="1" nresp="3"']
    file(station_list("", *cells), "all/new/current/felt_dat.xml.test")
    file(EVENT, "all/new/current/event.xml")
    motions = '<stationlist><station netid="IV" lat="46" lon="14"/></stationlist>'
    file(f'<!DOCTYPE earthquake SYSTEM "x.dtd">{motions}', "all/new/current/ESM_dat.xml")
    points = potres.read_intensities(tmp_path / "all")
    assert points[["event_id", "kind", "intensity", "report", "quality"]].astype(object).fillna(
        0
    ).to_numpy().tolist() == [
        ["new", "web", 7.3, "degree", "C"],
        ["new", "web", 4.12, "degree", 0],
        ["old", "survey", 8.5, "degree", 0],
        ["old", "survey", 6.5, "degree", "C"],
        ["old", "survey", 0, "felt", "C"],
        ["old", "survey", 1, "not_felt", 0],
    ]
    events = potres.analyse_intensities(tmp_path / "all").events.set_index("event_id")
    assert events.loc["old", ["year", "known_magnitude"]].tolist() == [1895, 5.9]
    assert events["mw"].notna().to_dict() == {"new": False, "old": True}


def test_entities_in_a_station_list_are_refused(file):
    text = '<!DOCTYPE a [<!ENTITY b "c">]>' + station_list("", 'intensity="5"')
    with pytest.raises(potres.InputError, match="entities"):
        potres.read_intensities(file(text, "a_dat.xml"))


def test_a_coast_on_one_side_does_not_pull_the_epicentre_inland():
    points = synthetic_field(3, count=400)[0]
    inland = points[points.latitude > EPICENTRE[0] + 0.25]
    event = analysed(inland)
    found, centroid = (
        distance_km(event[f"{way}latitude"], event[f"{way}longitude"], *EPICENTRE)
        for way in ("", "centroid_")
    )
    assert found < 0.6 * centroid


@pytest.mark.xfail(strict=True, reason="an earthquake 28 km offshore comes out 0.35 too low")
def test_a_coast_on_one_side_does_not_lower_mw():
    points = synthetic_field(3, count=400)[0]
    inland = points[points.latitude > EPICENTRE[0] + 0.25]
    assert analysed(inland).mw == pytest.approx(analysed(points).mw, abs=0.3)


def test_felt_raises_the_size_and_not_felt_lowers_it():
    near = synthetic_field(1, count=4)[0]
    ring = np.exp(2j * np.pi * np.arange(12) / 12)

    def with_ring(report, km):
        latitude, longitude = Plane(*EPICENTRE).unproject(km * ring.real, km * ring.imag)
        more = pd.DataFrame({"latitude": latitude, "longitude": longitude, "report": report})
        return analysed(pd.concat([near.assign(report="degree"), more]).assign(event_id="1")).mw

    assert with_ring("not_felt", 100) < analysed(near).mw < with_ring("felt", 500)


def test_a_flat_wide_field_about_vrancea_is_deep():
    random = np.random.default_rng(1)
    east, north = random.uniform(-400, 400, (2, 40))
    latitude, longitude = Plane(45.7, 26.6).unproject(east, north)
    intensity = 8.5 - 3 * np.log10(np.hypot(np.hypot(east, north), 130) / 130)
    points = pd.DataFrame({"latitude": latitude, "longitude": longitude, "intensity": intensity})
    event = analysed(points, kind="survey")
    assert (event.region, event.depth_km) == ("Vrancea", 130)


def test_a_region_without_calibration_is_named():
    points = synthetic_field(1, count=20)[0]
    abroad = analysed(points.assign(longitude=points.longitude + 90))
    assert "no survey calibration for this region" in abroad.note
    assert abroad.mw_sigma > analysed(points).mw_sigma


def test_users_calibrate_their_own_scale(cli, tmp_path):
    sizes = np.linspace(6, 9, 12)
    pd.concat(synthetic_field(n, 25, i0=i0)[0] for n, i0 in enumerate(sizes)).to_csv("points.csv")
    known = [{"event_id": f"synthetic{n}", "mw": 0.6 * i0 + 1.8} for n, i0 in enumerate(sizes)]
    common = ["intensity", "points.csv", "--bootstraps", 50]
    events = write_rows(tmp_path / "known.csv", known)
    assert "12 survey events" in cli(
        *common, "--events", events, "--calibrate-mw", "own.csv", "-o", "a.csv"
    )
    judged = pd.read_csv("own.validation.csv")
    assert np.sqrt(np.mean((judged.mw - judged.known_mw) ** 2)) < 0.2
    cli(*common, "--equations", "own.csv", "-o", "b.csv")
    assert pd.read_csv("a.csv").mw.tolist() == pd.read_csv("b.csv").mw.tolist()


def test_points_join_the_catalogue_by_time_place_and_size():
    catalogue = pd.read_parquet(ROOT / "data/derived/catalogue.parquet")
    row = {
        "year": 1880,
        "month": 11,
        "day": 9,
        "hour": 6,
        "time_s": -2813076000.0,
        "known_magnitude": 6.1,
    }
    events = pd.DataFrame([row] * 2).assign(
        event_id=["zagreb", "elsewhere"], known_latitude=[45.9, 40], known_longitude=16.1
    )
    points = linked(events[["event_id"]], events, catalogue)
    assert points.to_numpy().tolist() == [["zagreb", "HHZ21:1880-11-09"]]


@pytest.fixture(scope="module")
def events(mirror):
    reports, french, facts = read_all(mirror)
    return calibration_events(pd.concat([reports, french]), facts)


@pytest.fixture(scope="module")
def judged(events):
    table = cross_validate(events).eval("missed = mw - known_mw")
    return table[table.event_id.str.fullmatch(r"\d{8}_\d+(_\d+)?")].set_index("event_id")


def test_the_shipped_equations_are_the_fit(events):
    shipped = pd.read_csv(ROOT / "data/rules/intensity_equations.csv")
    pd.testing.assert_frame_equal(fit_equations(events), shipped, check_dtype=False, atol=0.05)


@pytest.mark.parametrize(("kind", "count"), [("survey", 166), ("web", 52)])
def test_every_event_is_sized_without_bias_and_with_honest_errors(judged, kind, count):
    rows = judged[judged.kind == kind]
    assert rows.mw.count() == count
    assert abs(rows.missed.mean()) <= 0.1
    # EPICA's Mw comes from the same points, and so shares the error that their fewness adds.
    independent = rows[rows.point_count >= 20] if kind == "survey" else rows
    assert 0.6 <= (independent.missed.abs() <= independent.mw_sigma).mean() <= 0.76
    assert (rows.missed.abs() <= rows.mw_sigma).mean() >= 0.6
    assert 0.6 <= rows.is_in_ellipse.mean() <= 0.76
    assert rows.error_km.median() <= rows.centroid_error_km.median()


def test_the_error_of_few_points_covers_instruments_that_the_fit_never_saw(events):
    equations = fit_equations(events[::2])
    rich = [each for each in events[1::2] if each.reports.places >= 40]
    # AHEAD's ids alone have three parts.
    rich = [each for each in rich if not re.fullmatch(r"\d+_\d+_\d+", each.event_id)]
    for count in (3, 10):
        few = (thinned(each, count, seed) for each in rich for seed in (1, 2))
        rows = pd.DataFrame(judge(each, equations) for each in few)
        assert 0.55 <= rows.eval("abs(mw - known_mw) <= mw_sigma").mean() <= 0.8


def test_few_real_events_lose_a_point(events):
    points = pd.concat(each.points for each in events)
    found = earthquakes_in(points, with_carried(read_events(()), points), load_equations(None))
    assert len(found) == len(events)
    assert np.mean([bool(len(each.strays) or each.misfit) for each in found.values()]) <= 0.05


def test_the_error_falls_with_the_number_of_places():
    points = synthetic_field(1, count=300)[0]
    sigmas = [analysed(points[:count]).mw_sigma for count in (3, 12, 300)]
    assert sigmas[0] > 1.4 * sigmas[1] > 1.8 * sigmas[2]
    assert analysed(pd.concat([points[:3]] * 9), keep_all=True).mw_sigma == sigmas[0]


def test_the_scatter_against_epica(judged):
    assert judged.query("kind == 'survey'").missed.std() <= 0.35


@pytest.mark.xfail(strict=True, reason="felt reports scatter by 0.31 in Mw, and lie 11 km off")
def test_felt_reports_give_mw_within_0_27_or_the_epicentre_within_9_km(judged):
    rows = judged.query("kind == 'web' and point_count >= 10")
    assert rows.missed.std() <= 0.27 or rows.error_km.median() <= 9


def test_petrinja_and_ljubljana(judged):
    assert judged.missed[["20201229_0000078", "18950414_2017_000"]].abs().max() <= 0.3

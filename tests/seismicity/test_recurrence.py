import json

import numpy as np
import pandas as pd
import pytest
from synthetic_catalogues import LOWEST, STARTS, YEAR_S, synthetic_catalogue

import potres
from potres.seismicity.completeness import completeness_of
from potres.seismicity.events import events_in
from potres.seismicity.recurrence import recurrence_of
from potres.seismicity.starts import read_completeness


def test_weichert_sums_over_empty_bins_too():
    counts = [6, 5, 4, 3, 2, 2, 0, 1, 0, 0, 1]
    events = pd.DataFrame(
        {"magnitude": np.repeat(4 + np.arange(11) / 10, counts), "time_s": YEAR_S}
    )
    fit = potres.estimate_recurrence(events, {4.0: 1970}, max_magnitude=8, end_year=1980).iloc[0]
    assert fit.b_value == pytest.approx(1.526, abs=0.0005)
    assert fit.rate_per_yr == pytest.approx(2.4)


def test_openquakes_synthetic_catalogue(mirror, cli, file):
    starts = file("magnitude,start_year\n3,1990\n4,1975\n5,1960\n6,1930\n7,1910\n")
    catalogue = mirror / "catalogues/synthetic/synthetic_test_cat1.csv"
    columns = ("--columns", "id,skip,decimal_year,longitude,latitude,magnitude,depth")
    cli("recurrence", catalogue, *columns, "--completeness", starts, "-o", "out.csv")
    fit = pd.read_csv("out.csv").iloc[0]
    assert (fit.b_value, fit.b_sigma) == pytest.approx((0.890, 0.015), abs=0.005)
    assert fit.rate_per_yr == pytest.approx(100.1, rel=0.01)


@pytest.fixture(scope="module")
def catalogues():
    return [events_in(synthetic_catalogue(seed)) for seed in range(100)]


@pytest.mark.parametrize("method", ["weichert", "aki-utsu"])
def test_the_errors_cover_the_truth_as_often_as_they_claim(catalogues, method):
    starts = read_completeness(STARTS)
    fits = pd.concat(
        recurrence_of(events, starts, method, max_magnitude=8).table for events in catalogues
    )
    for value, sigma, truth in (
        ("b_value", "b_sigma", 1),
        ("rate_per_yr", "rate_sigma", 30),
        ("a_value", "a_sigma", np.log10(30) + LOWEST),
    ):
        assert (abs(fits[value] - truth) < fits[sigma]).mean() == pytest.approx(0.68, abs=0.1)


def test_completeness_years_come_back(catalogues):
    tables = pd.concat(
        completeness_of(events, "cumulative-rate", 1, 3, None)[:2] for events in catalogues[:60]
    )
    truth = tables.magnitude.map(STARTS)
    for name, years in (("start_year", 5), ("change_point_year", 1), ("stepp_year", 20)):
        assert (tables[name] - truth).abs().median() < years
    covered = truth.between(tables.change_point_earliest, tables.change_point_latest)
    assert covered.mean() == pytest.approx(0.95, abs=0.04)
    # From 1980 the fullest bin is the lowest, so M 4 is complete by then at the latest.
    assert (tables.max_curvature_year[tables.magnitude == 4] < 1981).all()


def test_the_papers_levels_on_a_worked_example():
    """For Mc 6 the curve stops at N = 5. It is 9/100, 8/50, 7/35, 6/32 and 5/30.

    A1 is 0.2 and A2 0.167, so A0 is 0.183, which the third event first reaches.
    """
    years = np.array([1900, 1950, 1965, 1968, 1970, 1980, 1985, 1990, 1995, 2000])
    events = pd.DataFrame({"time_s": (years - 1970) * YEAR_S, "magnitude": [6.0] * 9 + [7.0]})
    table = potres.estimate_completeness(events, "herak2009", bin_width=1, years={7: 1700})
    assert table.start_year.tolist() == pytest.approx([1965, 1700], abs=0.01)
    assert table.basis.tolist() == ["herak2009", "given"]


def test_too_little_data_and_bad_settings():
    events = synthetic_catalogue(1)
    assert "fewer than 10" in potres.estimate_recurrence(events[-5:], STARTS).note[0]
    for settings in ({"max_magnitude": 4}, {"bin_width": -1}, {"end_year": 1970}):
        with pytest.raises(potres.PotresError):
            potres.estimate_recurrence(events, STARTS, **settings)


def test_a_map_gives_back_the_rate_and_leaves_empty_nodes_blank(cli, file, tmp_path):
    events = synthetic_catalogue(1, rate=100)
    time = pd.to_datetime(events.pop("time_s"), unit="s").dt.strftime("%Y-%m-%dT%H:%M:%S")
    events.assign(time=time).to_csv(tmp_path / "events.csv", index=False)
    starts = file("magnitude,start_year\n3,1980\n4,1940\n5,1850\n")
    arguments = ("--grid", "44.7,46.3,15,20", "--completeness", starts, "--plot", "map.png")
    cli("recurrence", "events.csv", *arguments, "-o", "map.geojson")
    features = json.loads((tmp_path / "map.geojson").read_bytes())["features"]
    nodes = pd.DataFrame(f["properties"] | {"x": f["geometry"]["coordinates"][0]} for f in features)
    inside = nodes[nodes.x < 17]
    area = 3 * 111.2 * 4 * 111.2 * np.cos(np.radians(45.5))
    assert inside.rate_per_10000km2.mean() == pytest.approx(
        100 * 10 ** (LOWEST - 3.5) * 1e4 / area, rel=0.06
    )
    assert inside.b_value.mean() == pytest.approx(1, abs=0.05)
    assert set(inside.completeness_magnitude) == {4}
    assert nodes[nodes.x > 19].b_value.isna().all()
    assert nodes[nodes.x > 19].note.str.contains("fewer than 50").all()


def test_incomplete_last_years_are_warned_of():
    events = synthetic_catalogue(1, rate=100)
    thinned = events[(events.time_s < 45 * YEAR_S) | (events.magnitude >= 4)]
    assert "--end-year" in potres.estimate_completeness(thinned).note[0]
    assert "--end-year" in potres.estimate_recurrence(thinned, STARTS).note[0]
    assert pd.isna(potres.estimate_recurrence(thinned, STARTS, end_year=2015).note[0])

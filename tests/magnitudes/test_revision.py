from math import pi, sqrt

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, values

import potres
from potres.magnitudes.seismograph import ground_amplitude_um

STUDY = ROOT / "data/sources/herak2021"
INPUTS = ["studied_events", "instruments", "amplitude_readings", "network_magnitudes"]
READINGS = "event_id,station,component,ground_amplitude_um,period_s,distance_km,peak_time_s\n"


@pytest.fixture(scope="module")
def zagreb():
    return potres.revise_magnitudes([STUDY / f"{name}.csv" for name in INPUTS])


def test_table_7_follows_from_the_raw_inputs(zagreb):
    table7 = [
        [6.1, None, 6.1, None],
        [4.9, 4.5, 4.7, 5.0],
        [5.3, 5.3, 5.3, 5.5],
        [5.1, 5.5, 5.3, 5.6],
    ]
    rounded = zagreb.events[["m_mr", "ml_cr", "ml_cec", "m_lh"]].round(1)
    assert [values(row) for row in rounded.to_numpy()] == table7
    assert zagreb.events["m_mr"].tolist() == [6.135, 4.888, 5.308, 5.082]


def test_ground_amplitudes_from_the_central_constants(zagreb):
    traced = zagreb.components.dropna(subset="instrument")
    expected = [4.22, 20.01, 25.59, 21.73, 8.36, 34.31]
    assert traced["ground_amplitude_um"].round(2).tolist() == expected
    assert (traced["ground_amplitude_min_um"] < expected).all()
    assert (traced["ground_amplitude_max_um"] > expected).all()
    assert traced["m_lh"].notna().tolist() == [False, True, True, False, False, True]


def test_the_magnification_at_long_and_at_resonant_periods():
    # A ratio of e^pi between swings is a damping of 1/sqrt(2).
    assert ground_amplitude_um(1, 5, 5, 100, np.exp(pi)) == pytest.approx(10 * sqrt(2))
    assert ground_amplitude_um(1, 1e-4, 5, 100, 5) == pytest.approx(10)


def test_ml_from_the_printed_amplitudes_of_table_6(file):
    rows = [(3.6, 770), (6, 650), (24.1, 770), (33.9, 605), (28.5, 650), (47, 770)]
    text = "".join(
        f"{n},S,EW,{amplitude},4,{distance},\n" for n, (amplitude, distance) in enumerate(rows)
    )
    events = potres.revise_magnitudes(file(READINGS + text)).events
    assert events["ml_cr"].tolist() == [4.506, 4.574, 5.332, 5.261, 5.251, 5.622]


def test_the_command_takes_radii(cli, file):
    path = file("year;R5 (km);R6 (km);max_intensity;point_count5\n1905;100;10;7;30\n2000;300;;;\n")
    assert "R5 outside the calibrated range" in cli("magnitude", path, "-o", "out.csv")
    events = pd.read_csv("out.csv")
    assert events["m_mr"][0] == pytest.approx((2 * 1.938 + 1.675 + 1.835 + 2.345) / 2, abs=1e-3)
    assert events["m_mr_sigma"].tolist() == [0.228, 0.28]
    assert values(events["log_r5_sigma"]) == [0.168, None]
    cli("magnitude", path, "--relation", "refit", "-o", "out.csv")
    assert pd.read_csv("out.csv")["m_m6"][0] == pytest.approx(1.593 + 2.713, abs=1e-3)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (READINGS + "1,S,NS,,4,500,\n", "line 2: give exactly one of"),
        (READINGS + "1,S,NS,-3,4,500,\n", "line 2: ground_amplitude_um is -3"),
        (READINGS + "1,S,NS,3,4,0,\n", "line 2: distance_km"),
        (READINGS + "1,S,NS,3,4,500,\n1,S,NS,5,4,500,\n", "line 3: a second reading"),
        (
            READINGS.replace("ground_amplitude_um", "trace_amplitude_mm") + "1,S,NS,3,4,500,\n",
            "constants",
        ),
        ("r5_km,r6_km\n0,1\n", "line 2: r5_km"),
        ("a,b\n1,2\n", "expected radii"),
    ],
)
def test_bad_input(cli, file, text, cause):
    assert cause in cli("magnitude", file(text), "-o", "out.csv", exit_code=1)


def station_row(file, *rows):
    header = "station,component,peak_to_peak_um,period_s,distance_km,record\n"
    return potres.revise_magnitudes(file(header + "\n".join(rows))).stations.iloc[0]


def test_equation_6_takes_half_of_the_range(file):
    row = station_row(file, "A,NS,200,5,1111.95,bulletin")
    assert row.ml_cr == pytest.approx(2 + 2.094 + 2.19, abs=0.006)


def readings(*amplitudes_um):
    columns = {"component": "NS", "period_s": 4, "distance_km": 111.195}
    stations = [f"S{n}" for n in range(len(amplitudes_um))]
    return pd.DataFrame({"station": stations, "ground_amplitude_um": amplitudes_um, **columns})


def test_a_station_in_another_unit_is_left_out_and_named():
    with pytest.warns(potres.PotresWarning, match="S3 left out"):
        [event] = potres.revise_magnitudes(readings(100, 100, 100, 100_000)).events.itertuples()
    # At one degree, eq. 6 is log A + 2.19.
    assert (event.ml_cr, event.station_count) == (4.19, 3)


@pytest.mark.parametrize(
    ("tables", "doubt"),
    [
        ([readings(100, 100_000)], "the stations disagree"),
        ([readings(1e8)], "no earthquake is so large"),
        ([{"r5_km": [20], "r6_km": [40]}], "R6 exceeds R5"),
        ([{"r5_km": [100], "r6_km": [5]}], "the two radii disagree"),
        ([{"r5_km": [40], "r6_km": [20]}, readings(1)], "radii and amplitudes disagree"),
    ],
)
def test_magnitudes_that_disagree_are_marked(tables, doubt):
    with pytest.warns(potres.PotresWarning, match=doubt):
        assert doubt in potres.revise_magnitudes(tables).events["note"].item()

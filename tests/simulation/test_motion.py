import math

import numpy as np
import obspy
import pandas as pd
import pytest

import potres
from potres.simulation import bands
from potres.simulation.scenario import read_station_table
from potres.simulation.source import Fault, liu_slip

TIMES = np.arange(0, 40, 0.01)


def stream(data):
    return obspy.Stream([obspy.Trace(data, {"delta": 0.01, "station": "A", "channel": "HNE"})])


def test_measures_of_a_sine():
    row = potres.measure_motion(stream(2 * np.cos(2 * np.pi * TIMES))).iloc[0]
    expected = (2 / 9.81, np.pi / (2 * 9.81) * 2 * 40, 36)
    assert (row.pga_g, row.arias_m_s, row.duration_s) == pytest.approx(expected, rel=0.002)
    packet = 2 * np.cos(2 * np.pi * TIMES) * np.sin(np.pi * TIMES / 40) ** 2
    assert potres.measure_motion(stream(packet)).pgv_cm_s[0] == pytest.approx(
        100 / np.pi, rel=0.002
    )
    resonance = potres.response_spectra(stream(np.sin(2 * np.pi * TIMES)), [1]).psa_g[0]
    assert resonance == pytest.approx(1 / (2 * 0.05) / 9.81, rel=0.002)


def test_the_score_is_symmetric():
    one = np.sin(7 * TIMES) * np.exp(-((TIMES - 20) ** 2) / 20)
    for pair in ((one, 2 * one), (2 * one, one)):
        scores = potres.score_waveforms(*map(stream, pair)).set_index("measure").score
        assert (scores.pgv_cm_s, scores.duration_s) == pytest.approx(
            (100 * math.erfc(2 / 3), 100), abs=0.1
        )


def test_the_spectrum_of_the_esm_record(mirror):
    name = str(mirror / "ground-motion/esm/TK.4409..HNE.D.20230206.102449.C.{}.ASC")
    periods, published = np.loadtxt(name.format("SA"), skiprows=64).T
    spectrum = potres.response_spectra(potres.read_waveforms(name.format("ACC")), periods)
    assert 981 * spectrum.sa_g.to_numpy() == pytest.approx(published, rel=0.02)


def test_the_pga_of_the_kogs_record(mirror, cli):
    folder = mirror / "ground-motion/zagreb2020"
    files = sorted(folder.glob("*.mseed"))
    assert "in counts" in cli("simulate", "measure", *files, "-o", "out.csv", exit_code=1)
    cli("simulate", "measure", *files, "--inventory", folder / "SL.KOGS.xml", "-o", "out.csv")
    published = pd.read_csv(
        mirror / "events/20200322_M5.1_Zagreb/Stations_USGS.csv", index_col=0
    ).loc["KOGS"]
    found = pd.read_csv("out.csv")
    assert found.pgv_cm_s.max() == pytest.approx(published.PGV_VALUE, rel=0.02)
    assert found.pga_g.max() == pytest.approx(published.PGA_VALUE, rel=0.02)


def test_the_fault_and_its_slip():
    fault = Fault(45, 16, 10, 6, 90, 30, 90, 8, 4, 2)
    patches, onsets = fault.patches(2, 2)
    # It strikes east, so it dips to the south.
    assert patches[0] == pytest.approx([-(0.75**0.5), -2, 10.5])
    assert onsets == pytest.approx(5**0.5 / 2)
    assert fault.rise_time_s == pytest.approx(0.4545, abs=0.001)
    # Liu's rate, integrated to its peak at 0.13.
    scale = np.pi / (1.4 * np.pi * 0.13 + 1.2 * 0.13 + 0.3 * np.pi * 0.87)
    assert liu_slip(np.array([-1, 0.13, 2])) == pytest.approx(
        [0, scale * 0.13 * (0.7 + 1.2 / np.pi), 1], abs=1e-4
    )


def test_merging_a_motion_with_itself_changes_nothing():
    velocity = np.exp(-((TIMES - 20) ** 2))
    acceleration = -2 * (TIMES - 20) * velocity
    assert bands.merged(velocity, acceleration, 0.01, 0.3) == pytest.approx(velocity, abs=1e-6)
    assert bands.differentiated(velocity, 0.01) == pytest.approx(acceleration, abs=1e-6)


def test_shakemaps_peaks_are_in_per_cent_of_g(file):
    peaks = {"HNE": (12, 0), "HNN": (50, 1), "HNZ": (40, 0)}
    components = "".join(
        f'<comp name="{name}"><acc value="{value}" flag="{flag}"/><vel value="3" flag="0"/></comp>'
        for name, (value, flag) in peaks.items()
    )
    text = f'<stationlist><station code="A" lat="45" lon="16">{components}</station></stationlist>'
    table = read_station_table(file(text, "synthetic_dat.xml"))
    assert table[["pga_g", "pgv_cm_s"]].iloc[0].tolist() == [0.12, 3]

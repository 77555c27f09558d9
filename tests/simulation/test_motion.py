import math

import numpy as np
import obspy
import pandas as pd
import pytest

import potres
from potres.simulation import bands, stochastic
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


def test_high_frequencies_have_the_omega_squared_spectrum_of_s_waves():
    fault, settings = Fault(0, 0, 10, 5, 0, 90, 0, 0, 0, 2), stochastic.HighFrequencies()
    profile = np.tile([6.0, 3.5, 2.7, 200], (len(stochastic.DEPTHS_KM), 1))

    def motion(seed, vs30=np.nan):
        random = np.random.default_rng(seed)
        return stochastic.high_frequency_motion(
            fault, np.array([40.0, 0]), profile, vs30, TIMES, settings, random
        )

    f, distance = np.fft.rfftfreq(len(TIMES), 0.01), np.hypot(40, 10)
    power = np.mean(
        [(abs(np.fft.rfft(motion(seed)) * 0.01) ** 2).sum(axis=0) for seed in range(30)], axis=0
    )
    corner = 2.1 * 0.8 * 3500 / np.pi / (10**16.55 / 5e6) ** (1 / 3)
    level = (
        2
        * 10**16.55
        / (4 * np.pi * 2700 * 3500**3 * 1000 * distance)
        * (2 * np.pi * f) ** 2
        / (1 + (f / corner) ** 2)
    )
    level *= np.exp(-np.pi * 0.04 * f - np.pi * f**0.4 * distance / 3.5 / 200)
    # The rms of the S radiation over the sphere is 0.63, and this ray is near its maximum.
    assert 0.6 < np.sqrt(np.mean(power[40:400] / level[40:400] ** 2)) < 0.85
    assert abs(motion(1)[:, distance / 6 - 1 > TIMES]).max() < 0.02 * abs(motion(1)).max()
    assert (motion(1) == motion(1)).all()
    assert motion(1, 300).std() > 1.3 * motion(1).std()


def test_merging_a_motion_with_itself_changes_nothing():
    velocity = np.exp(-((TIMES - 20) ** 2))
    acceleration = -2 * (TIMES - 20) * velocity
    assert bands.merged(velocity, acceleration, 0.01, 0.3) == pytest.approx(velocity, abs=1e-6)
    assert bands.differentiated(velocity, 0.01) == pytest.approx(acceleration, abs=1e-6)


def test_the_moho_reflects_beyond_the_critical_distance():
    """A source at 10 km in 30 km of crust is seen in the mirror from 50 km deep."""
    speeds = np.where(stochastic.DEPTHS_KM < 30, 3.5, 4.6)
    assert len(list(stochastic._rays(speeds, 1000, 3000, 20))) == 1
    _, reflected = stochastic._rays(speeds, 1000, 3000, 100)
    assert (reflected.lengths.sum(), reflected.share) == pytest.approx((np.hypot(100, 50), 1), 1e-3)


def test_shakemaps_peaks_are_in_per_cent_of_g(file):
    peaks = {"HNE": (12, 0), "HNN": (50, 1), "HNZ": (40, 0)}
    components = "".join(
        f'<comp name="{name}"><acc value="{value}" flag="{flag}"/><vel value="3" flag="0"/></comp>'
        for name, (value, flag) in peaks.items()
    )
    text = f'<stationlist><station code="A" lat="45" lon="16">{components}</station></stationlist>'
    table = read_station_table(file(text, "synthetic_dat.xml"))
    assert table[["pga_g", "pgv_cm_s"]].iloc[0].tolist() == [0.12, 3]

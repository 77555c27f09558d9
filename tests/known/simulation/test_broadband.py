"""The two bands joined. Wave packets, whose peaks and energies are known, stand in for both."""

import numpy as np
import pytest
from synthetic_simulation import packet, scenario_in

from potres.simulation import broadband
from potres.simulation.broadband import Broadband
from potres.simulation.model import EarthModel

SETTINGS = {"duration_s": 30, "max_frequency_hz": 1, "map_spacing_km": 20}
# North, east and up: the low band's velocity, and by draw the high band's acceleration.
LOW, HIGH = np.array([0.02, 0.08, 0.3]), np.outer([1, 2, 3, 5], [0.9, 1.6, 7])
ARIAS = np.pi / (2 * 9.81)


@pytest.fixture
def asked(monkeypatch):
    def motion(fault, place, profile, vs30, times, settings, noise):
        calls.append({"place": place, "profile": profile, "vs30": vs30, "noise": noise})
        return HIGH[: noise.shape[1], :, None] * packet(times, 6.25)

    calls = []
    monkeypatch.setattr(broadband, "high_frequency_motion", motion)
    return calls


def joined(scenario, count, size=1):
    """The low band is a bell with a sigma of 2 s."""
    times = np.arange(0, 30.1, scenario.mesh.time_step_s)
    return Broadband(scenario, times), [size * np.outer(LOW, packet(times, 0))] * count


def test_the_map_has_geometric_means_of_the_horizontal_peaks_and_sums_of_their_energy(
    tmp_path, asked
):
    scenario = scenario_in(tmp_path, **SETTINGS)
    both, lows = joined(scenario, len(scenario.nodes))
    row = both.shake_map(lows).iloc[-1]
    low_arias = ARIAS * (0.02**2 + 0.08**2) * np.sqrt(np.pi) / 4
    assert (row.pgv_cm_s, row.arias_m_s) == pytest.approx((4, low_arias), rel=0.003)
    assert row.broadband_pga_g == pytest.approx(1.2 * 30**0.25 / 9.81, rel=0.003)
    peaks = LOW[:2] + HIGH[:, :2] / (2 * np.pi * 6.25)
    assert row.broadband_pgv_cm_s == pytest.approx(100 * np.exp(np.log(peaks).mean()), rel=0.003)
    high_arias = ARIAS * (0.9**2 + 1.6**2) * (1 + 4 + 9 + 25) / 4 * np.sqrt(np.pi)
    assert row.broadband_arias_m_s == pytest.approx(low_arias + high_arias, rel=0.003)
    # The model's own 3450 m/s is harder than any surface is taken to be.
    assert (row.vs30, row.max_frequency_hz) == (760, 1)
    assert asked[0]["noise"] is asked[1]["noise"]
    np.testing.assert_allclose(
        [each["place"] for each in asked], scenario.places(scenario.nodes)[:, :2]
    )


def test_a_stations_waveforms_have_its_own_ground_and_noise(tmp_path, file, asked):
    file("station,lat,lon,vs30\nA,45.95,16,310\nB,45.9,16.1,\n", "stations.csv")
    high = {"high_frequencies": {"vs30": 900}}
    both, lows = joined(scenario_in(tmp_path, stations="stations.csv", **SETTINGS, **high), 2)
    stream, times = both.waveforms(lows), np.arange(1500) / 50
    assert [each.id for each in stream] == [f"SY.{s}..BX{c}" for s in "AB" for c in "NEZ"]
    assert stream[0].stats.sampling_rate == 50
    expected = np.outer(HIGH[0], packet(times, 6.25)) - np.outer(
        LOW, (times - 15) / 4 * packet(times, 0)
    )
    np.testing.assert_allclose([each.data for each in stream[:3]], expected, atol=1e-4)
    assert [each["vs30"] for each in asked] == [310, 900]
    assert not np.any(asked[0]["noise"] == asked[1]["noise"])


def test_the_path_has_the_mean_of_the_rock_at_the_source_and_at_the_site(tmp_path, file, asked):
    values = np.tile([[[[6, 3.4, 2.7, 70]]], [[[2, 0.6, 1.9, 12]]]], (1, 2, 2, 1))
    axes = np.array([[45.9, 45.95], [15, 17], [0, 50]])
    EarthModel("synthetic", *axes, values).write(tmp_path / "model.nc")
    file("station,lat,lon\nA,45.95,16\n", "stations.csv")
    scenario = scenario_in(tmp_path, stations="stations.csv", model="model.nc", duration_s=30)
    both, lows = joined(scenario, 1)
    both.waveforms(lows)
    assert asked[0]["profile"][40] == pytest.approx([4, 2, 2.3, 41])
    assert asked[0]["vs30"] == pytest.approx(600)

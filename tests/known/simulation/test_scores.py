"""Olsen and Mayhew's score, as in eq. 2 of Latečki et al. (2021), and the manual's checks."""

from math import erfc

import numpy as np
import pandas as pd
import pytest
from scipy.special import ndtri
from synthetic_simulation import TIMES, packet, trace

from potres.errors import PotresError
from potres.simulation import scores
from potres.simulation.scores import score_peaks, score_waveforms
from potres.tables.remarks import collecting

SHAKING = packet(TIMES, 2)


def score(ours, theirs):
    return round(100 * erfc(2 * abs(ours - theirs) / (ours + theirs)), 1)


def test_each_record_is_scored_against_its_own_station_and_component():
    simulated = [trace(n * SHAKING, channel=f"BX{name}") for n, name in enumerate("NE", 1)]
    found = score_waveforms(simulated, [trace(2.6 * SHAKING), trace(SHAKING, station="B")])
    assert found["component"].tolist() == ["E"] * 4
    assert dict(zip(found["measure"], found["score"], strict=True)) == {
        "arias_m_s": score(4, 2.6**2),
        "duration_s": 100,
        "pga_g": score(2, 2.6),
        "pgv_cm_s": score(2, 2.6),
    }
    peaks = found.set_index("measure").loc["pga_g", ["simulated", "recorded"]]
    assert (9.81 * peaks).tolist() == pytest.approx([2, 2.6], rel=0.005)
    assert "left out: .B..HNE" in found.attrs["notes"][0]


@pytest.mark.parametrize(("delta", "top_hz"), [(0.01, 10), (0.1, 4.5)])
def test_both_are_filtered_to_10_hz_or_to_what_the_coarser_holds(delta, top_hz):
    """Run both ways, a Butterworth filter halves a wave at its corner."""
    coarse = trace(packet(np.arange(0, 30, delta), 1), delta=delta)
    (fine, _), is_whole = scores._in_common(trace(packet(TIMES, top_hz)), coarse)
    assert is_whole
    assert abs(fine.data).max() == pytest.approx(0.5, abs=0.01)


@pytest.mark.parametrize(("share", "is_whole"), [(0.83, True), (0.77, False)])
def test_the_common_time_must_hold_four_fifths_of_the_energy(share, is_whole):
    # The energy is a bell with a sigma of √2 s.
    end = 1500 + round(100 * 2**0.5 * ndtri(share))
    assert scores._in_common(trace(SHAKING), trace(SHAKING[:end]))[1] == is_whole


def test_the_common_time_is_a_second_or_more():
    assert len(scores._in_common(trace(SHAKING), trace(SHAKING, starttime=28.99))[0][0]) == 101
    with pytest.raises(PotresError, match="not recorded at the time"):
        scores._in_common(trace(SHAKING), trace(SHAKING, starttime=29.1))


@pytest.mark.parametrize(
    ("times", "is_doubted"), [(6.9, False), (7.1, True), (1 / 6.9, False), (1 / 7.1, True)]
)
def test_peaks_are_of_the_larger_horizontal_and_doubted_if_seven_times_off(times, is_doubted):
    sizes = {"N": 0.981, "E": 0.3, "Z": 4}
    simulated = [
        trace(size * SHAKING, station=station, channel=f"BX{name}")
        for station in "ABC"
        for name, size in sizes.items()
    ]
    stations = pd.DataFrame({"station": list("ABC"), "pga_g": [0.1 * times, 0, np.nan]})
    with collecting() as notes:
        found = score_peaks(simulated, stations.assign(pgv_cm_s=[9, np.nan, np.nan]))
    assert found["station"].tolist() == ["A", "A", "B"]
    assert found["simulated"].tolist() == pytest.approx([0.1, 98.1 / (4 * np.pi), 0.1], rel=0.01)
    assert found["score"].tolist() == [
        score(1, times),
        score(found["simulated"][1], 9),
        score(1, 0),
    ]
    assert found["note"].notna().tolist() == [is_doubted, False, False]
    assert [f"pga_g is typically {times:.2g} times" in note for note in notes] == (
        [True] if is_doubted else []
    )


def test_two_zeros_agree_and_say_nothing_of_the_unit():
    rows = {"station": list("ABCD"), "simulated": [0, 0, 0, 0.02], "recorded": [0, 0.3, 0.3, 0.03]}
    with collecting() as notes:
        found = scores._scored(pd.DataFrame(rows).assign(component="E", measure="pga_g", note=None))
    assert found["score"].tolist() == [100, 0.5, 0.5, score(2, 3)]
    assert notes == []

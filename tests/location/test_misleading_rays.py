"""Polarities, planes and depths that could mislead a mechanism or a section."""

import numpy as np
import pandas as pd
import pytest
from helpers import METHOD_CASES

import potres
from potres.location.geometry import axes_of, normal_and_slip, rotation_deg
from potres.location.plot import figure_of

UPWARD, WEIGHTED = METHOD_CASES / "takeoff_from_up.csv", METHOD_CASES / "polarity_weights.csv"
PLANE = ["strike1_deg", "dip1_deg", "rake1_deg"]


def assert_allows_the_true_plane(table):
    (row,) = table.itertuples()
    axes = (axes_of(*normal_and_slip(*each)) for each in (table[PLANE].iloc[0], (40, 30, 90)))
    assert rotation_deg(*axes) < 2 * row.spread_deg < 40
    assert (row.misfit_count, row.polarity_count, row.style) == (0, 40, "reverse")


def test_takeoff_angles_from_the_upward_vertical(cli):
    assert "--takeoff-from up" in cli("mechanism", UPWARD, "-o", "out.csv")
    assert "upward vertical" in pd.read_csv("out.csv").note[0]
    cli("mechanism", UPWARD, "--takeoff-from", "up", "--strict", "-o", "out.csv")
    assert_allows_the_true_plane(pd.read_csv("out.csv"))
    with pytest.warns(potres.PotresWarning, match="takeoff_from='up'"):
        potres.fit_mechanisms(pd.read_csv(UPWARD).drop(columns="origin_depth_km"))


def test_weighted_polarities_in_a_file_and_a_frame_with_repeats():
    assert_allows_the_true_plane(table := potres.fit_mechanisms(WEIGHTED))
    assert table.attrs["notes"] == []
    twice = potres.fit_mechanisms(pd.concat([pd.read_csv(WEIGHTED)] * 2))
    pd.testing.assert_frame_equal(twice, table)
    assert [note.row_count for note in twice.attrs["notes"]] == [40]
    assert figure_of(table).axes


def test_picks_a_relocation_and_its_arrivals_give_one_mechanism():
    picks = pd.read_csv(METHOD_CASES / "picks_day1.csv")
    picks["polarity"] = np.repeat([1, 1, -1, -1, 1, 1, -1, -0.5], 2)
    located = potres.locate(picks, stations := METHOD_CASES / "stations.csv")
    table = potres.fit_mechanisms(picks, stations)
    pd.testing.assert_frame_equal(potres.fit_mechanisms(located), table)
    pd.testing.assert_frame_equal(potres.fit_mechanisms(located.arrivals)[PLANE], table[PLANE])
    assert (table.polarity_count[0], table.depth_km[0]) == (8, pytest.approx(9, abs=0.1))


def test_radians_and_zero_for_down_are_warned_of():
    with pytest.warns(potres.PotresWarning, match="radians"):
        potres.describe_mechanisms(*np.radians([190, 25, 142]))
    few = pd.read_csv(WEIGHTED)[:5]
    with pytest.warns(potres.PotresWarning, match="radians"):
        potres.fit_mechanisms(few.assign(**np.radians(few[["azimuth", "takeoff"]])))
    with pytest.warns(potres.PotresWarning, match="no polarity is negative"):
        potres.fit_mechanisms(few.assign(polarity=[1, 1, 1, 0, 0]))


@pytest.mark.parametrize("more", [{}, {"time": ["2001-01-02", "2000-01-01"], "mag": 3.0}])
def test_a_section_of_a_file_and_of_its_frame(file, more):
    given = {"Lat": ["0.05N", "0"], "Lon": [0.5, 0.2], "Depth": [7, 9], "fault": ["a", "b"]}
    frame = pd.DataFrame(given | more, index=[10, 20])
    section = potres.depth_section(frame, (0, 0, 0, 1))
    of_file = potres.depth_section(file(frame.to_csv(index=False)), (0, 0, 0, 1))
    names = ["along_km", "across_km", "depth_km"]
    assert section[names].to_numpy().tolist() == of_file.sort_values("line")[names].values.tolist()
    assert section.along_km.tolist() == pytest.approx([55.6, 22.24], abs=0.01)
    assert section.fault.to_dict() == {10: "a", 20: "b"}
    assert figure_of(section).axes[0].get_title() == "From 0, 0 to 0, 1"
    assert figure_of(frame) is None


def test_an_empty_section_is_warned_of():
    events = pd.DataFrame({"latitude": 0, "longitude": 0.5, "depth_km": [4.2, 7.7]})
    with pytest.warns(potres.PotresWarning, match="no event lies along"):
        potres.depth_section(events, (0, 0, 1, 0))

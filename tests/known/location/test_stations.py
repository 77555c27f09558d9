"""Which row of the stations a pick takes."""

import numpy as np
import pandas as pd
import pytest
from synthetic_location import warnings_in

from potres.location.stations import stations_for, with_positions


def placed(names, listed, time_s=50, **columns):
    """The rows of the list lie at 41°, 42° and so on, unless a latitude is given."""
    usual = {"latitude": 41.0 + np.arange(len(listed)), "longitude": 16.4, "elevation_m": 120.0}
    stations = pd.DataFrame({"station": listed} | usual | columns)
    picks = pd.DataFrame({"station": names, "time_s": time_s})
    return with_positions(picks, stations, notes := []), notes


@pytest.mark.parametrize(
    ("name", "listed", "latitude", "said"),
    [
        ("CR.A", ["SL.A", "A", "CR.A"], 43, 0),
        ("CR.A", ["SL.A", "A"], 42, 0),
        ("CR.A", ["SL.A", "CR.B"], 41, 1),
        ("A", ["SL.A", "A"], 42, 0),
        ("A", ["SL.A"], 41, 0),
    ],
)
def test_a_pick_takes_its_own_network_then_none_then_another(name, listed, latitude, said):
    table, notes = placed([name], listed)
    assert (table.latitude[0], table.is_ambiguous[0], len(notes)) == (latitude, False, said)


def test_a_pick_takes_the_epoch_that_holds_it_or_else_the_nearest():
    epochs = {"start_s": [100, 300], "end_s": [200, 400]}
    table, notes = placed(["A"] * 2, ["A", "SL.A"], [200, 300], **epochs)
    assert (table.latitude.tolist(), notes) == ([41, 42], [])
    table, _ = placed(["A"] * 4, ["A", "A"], [20, 249, 251, 900], **epochs)
    assert table.latitude.tolist() == [41, 41, 42, 42]
    assert "outside the epochs" in placed(["A"], ["A", "A"], 200.5, **epochs)[1][0]


@pytest.mark.parametrize(("km", "is_ambiguous"), [(0.29, False), (0.31, True)])
def test_positions_over_300_m_apart_are_several(km, is_ambiguous):
    table, _ = placed(["A"], ["A", "A"], latitude=[45, 45 + km / 111.195])
    assert (table.latitude[0], table.is_ambiguous[0]) == (45, is_ambiguous)


def test_fillers_and_heights_beyond_the_earths_are_blank():
    names, heights = [*"ABCDEF"], [-12000, 9000, -12001, 9001, -999, -9999]
    table, notes = placed(names, names, elevation_m=heights)
    assert table.elevation_m.dropna().tolist() == heights[:2]
    assert ": C, D, E, F." in warnings_in(notes)


def test_a_site_has_its_network_in_its_name_only_if_two_networks_share_its_code():
    table, _ = placed(["CR.A", "SL.A", "B", "CR.B"], ["A", "B"])
    assert table.site.tolist() == ["CR.A", "SL.A", "B", "B"]


def test_without_a_list_a_station_lies_at_the_median_of_its_reported_positions():
    reported = {"reported_latitude": [45, 45.1, 49], "reported_longitude": [16.2, 11, 16.3]}
    picks = pd.DataFrame({"station": "A", "network": None} | reported)
    [station] = stations_for(picks, None, [], None).itertuples()
    assert (station.latitude, station.longitude) == (45.1, 16.2)


def test_the_network_counts_before_the_epoch_and_an_open_epoch_is_no_better_than_a_fitting_one():
    epochs = {"start_s": [100, np.nan], "end_s": [200, np.nan]}
    assert placed(["CR.A"], ["CR.A", "A"], 900, **epochs)[0].latitude[0] == 41
    assert placed(["A"], ["A", "A"], 150, **epochs)[0].latitude[0] == 41

import re

import numpy as np
import pandas as pd
import pytest
from helpers import CASES
from synthetic_bulletins import MODEL, synthetic_bulletin

import potres
from potres.geodesy import distance_km
from potres.location.station_files import read_stations
from potres.location.stations import with_positions


def test_rejected_picks_are_left_out_and_counted():
    picks = potres.read_picks(CASES / "picks_rejected.xml", notes=(notes := []))
    assert (picks.time_s % 60).round(3).tolist() == [41.052, 42.969, 44.886, 46.803]
    assert "4 pick(s)" in notes[0]


def test_a_station_stands_where_it_stood_at_the_time_of_the_pick(file):
    stations = file(
        "station,latitude,longitude,start_time,end_time,owner\n"
        "AAA,46.25,16,1990-01-01,2005-01-01,x\nAAA,45.5,16,2005-01-01,,x\n"
    )
    picks = pd.DataFrame({"station": "AAA", "time_s": [9e8, 14e8]})
    epochs = read_stations(stations, notes := [])
    assert with_positions(picks, epochs, notes).latitude.tolist() == [46.25, 45.5]
    assert "owner" in notes[0]
    early, late = with_positions(
        picks, read_stations(CASES / "stations_epochs.xml", []), []
    ).latitude
    assert early == 46.25 != late


def test_teleseismic_picks_are_left_out_and_named():
    _, stations, picks = synthetic_bulletin(1, 2)
    far = pd.DataFrame({"station": ["FAR"], "latitude": [10.0], "longitude": [80.0]})
    late = picks[:1].assign(station="FAR", phase="P", time_s=picks.time_s.iloc[0] + 600)
    result = potres.locate(pd.concat([picks, late]), pd.concat([stations, far]), model=MODEL)
    assert "beyond 1000 km, 1 pick(s) left out: FAR" in result.notes


@pytest.mark.parametrize(
    ("row", "cause"), [("10,95,0", "dip"), ("10,x,0", "not a number"), ("10,,0", "dip")]
)
def test_a_bad_plane_is_named_by_file_and_line(cli, file, row, cause):
    path = file(f"strike,dip,rake\n0,45,90\n{row}\n")
    message = cli("mechanism", path, "-o", "out.csv", exit_code=1)
    assert "synthetic.csv, line 3" in message
    assert cause in message
    cli("mechanism", path, "--bad-rows", "bad.csv", "-o", "out.csv")
    assert len(pd.read_csv("out.csv")) == 1


CARDS = """\
ABC IPU0 770916234810.25       12.75ES 2
DEFGEP-1 7709162348 1150       14.00 S 4
                 10
ABC IP 0 770917000159.90       62.10IS 0
"""
HYPODD = "# 2015 3 1 2 32 35.0 45.8 16.0 12.0 4.2 0.0 0.0 0.1 7\nAAA 6.5 1.0 P\nAAA 11.0 0.5 S\n"


def test_hypo71s_phase_cards(file):
    picks = potres.read_picks(file(CARDS, "synthetic.pha"))
    start = pd.Timestamp("1977-09-16T23:48").timestamp()
    assert (picks.time_s - start).round(2).tolist() == [10.25, 12.75, 11.5, 839.9, 842.1]
    assert picks.event_id.nunique() == 2
    assert picks.polarity.dropna().tolist() == [1, -1]


def test_hypodds_phases(file):
    picks = potres.read_picks(file(HYPODD, "synthetic.pha"))
    assert (picks.time_s % 60).tolist() == [41.5, 46]
    assert picks[["event_id", "phase"]].to_numpy().tolist() == [["7", "P"], ["7", "S"]]


@pytest.mark.filterwarnings("ignore::potres.PotresWarning")
def test_friuli_1977_with_the_iscs_stations(mirror):
    bulletin, stations = mirror / "phases/ogs/ogs.hpl.test.dat", mirror / "stations/isc/isc_stalist"
    picks = potres.read_picks(bulletin)
    origins = re.findall(
        r"(?m)^ *(\d+) .{17} (\d\d)-(.{5})  (\d\d)-(.{5})", bulletin.read_text("latin-1")
    )
    theirs = pd.DataFrame(origins).set_index(0).astype(float)
    assert (picks.event_id.nunique(), len(theirs)) == (948, 799)
    is_held_out = picks.event_id.astype(int) % 3 == 0
    corrections = potres.locate(picks[~is_held_out], stations, fit_corrections=True).corrections
    result = potres.locate(picks, stations, corrections=corrections)
    counts = picks.groupby("event_id").station.nunique()
    ours = result.events.set_index("event_id").query("gap_deg < 180").join(theirs, how="inner")
    ours = ours[counts[ours.index] >= 4]
    away = distance_km(
        ours.latitude, ours.longitude, ours[1] + ours[2] / 60, ours[3] + ours[4] / 60
    )
    plain = potres.locate(picks[is_held_out], stations).arrivals.residual_s.abs().median()
    corrected = result.arrivals.query("event_id.astype('int') % 3 == 0").residual_s.abs().median()
    print(len(ours), np.median(away), plain, corrected)
    assert np.median(away) <= 3
    assert corrected < plain

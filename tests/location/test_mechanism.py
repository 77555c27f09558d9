import numpy as np
import pandas as pd
import pytest
from obspy.imaging.beachball import MomentTensor, aux_plane, mt2axes
from synthetic_bulletins import MODEL, synthetic_bulletin
from synthetic_location import radiation

import potres
from potres.geodesy import Plane
from potres.location.geometry import axes_of, normal_and_slip, rotation_deg

PLANES = np.random.default_rng(1).uniform([0, 15, -180], [360, 85, 180], (20, 3))


def turned_by(row, plane):
    found = (row.strike1_deg, row.dip1_deg, row.rake1_deg)
    return rotation_deg(*(axes_of(*normal_and_slip(*each)) for each in (found, plane)))


def test_planes_and_tensors_against_obspy():
    for plane, row in zip(PLANES, potres.describe_mechanisms(*PLANES.T).itertuples(), strict=True):
        assert (row.strike2_deg, row.dip2_deg, row.rake2_deg) == pytest.approx(
            aux_plane(*plane), abs=0.01
        )
        t, _, p = mt2axes(MomentTensor(row.mrr, row.mtt, row.mpp, row.mrt, row.mrp, row.mtp, 0))
        assert (
            row.p_trend_deg,
            row.p_plunge_deg,
            row.t_trend_deg,
            row.t_plunge_deg,
        ) == pytest.approx((p.strike, p.dip, t.strike, t.dip), abs=0.1)


def test_synthetic_polarities_give_back_the_mechanism():
    random, errors = np.random.default_rng(2), []
    for plane in PLANES[:8]:
        azimuth, takeoff = (
            random.uniform(0, 360, 100),
            np.degrees(np.arccos(random.uniform(-1, 1, 100))),
        )
        signs = np.sign(radiation(plane, azimuth, takeoff)) * np.where(np.arange(100) < 5, -1, 1)
        row = potres.fit_mechanisms(
            pd.DataFrame({"azimuth_deg": azimuth, "takeoff_deg": takeoff, "polarity": signs})
        ).iloc[0]
        errors.append((turned_by(row, plane), row.spread_deg))
    error, spread = np.transpose(errors)
    assert error.max() < 15
    assert 0.5 <= np.mean(error < spread) <= 0.95


def test_from_picks_by_the_command(cli, file, tmp_path):
    (_, event), stations, picks = (
        next((bulletin := synthetic_bulletin(1, 1, stations=120))[0].iterrows()),
        *bulletin[1:],
    )
    picks = picks[picks.phase == "Pg"].merge(stations)
    east, north = Plane(event.latitude, event.longitude).project(picks.latitude, picks.longitude)
    amplitude = radiation(
        (40, 70, 20),
        np.degrees(np.arctan2(east, north)),
        np.degrees(np.arctan2(np.hypot(east, north), -event.depth_km)),
    )
    picks = picks.assign(
        polarity=np.where(amplitude > 0, "U", "D"),
        time=pd.to_datetime(picks.pop("time_s"), unit="s").dt.round("ms"),
    )
    for name, table in (("picks", picks), ("stations", stations), ("model", MODEL)):
        table.to_csv(tmp_path / f"{name}.csv", index=False)
    cli(
        "mechanism",
        "picks.csv",
        "--stations",
        "stations.csv",
        "--model",
        "model.csv",
        "--plot",
        "a.png",
        "-o",
        "out.csv",
    )
    assert turned_by(pd.read_csv("out.csv").iloc[0], (40, 70, 20)) < 15
    few = file("azimuth,takeoff,polarity\n10,40,C\n")
    assert "fewer than 8 polarities" in cli("mechanism", few, "-o", "few.csv")

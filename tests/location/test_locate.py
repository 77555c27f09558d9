import numpy as np
import obspy
import pandas as pd
import pytest
from obspy.core import event as quake
from scipy.optimize import minimize_scalar
from synthetic_bulletins import MODEL, chord_km, closed_form, synthetic_bulletin

import potres
from potres.geodesy import distance_km
from potres.location.rays import PHASES, ray

INGV = "catalogues/gse2/gse2.0.ingv.test.dat"


def travel_time(phase, distance, depth):
    return ray(np.ascontiguousarray(MODEL, float), PHASES.index(phase), distance, depth, 0.0)[0]


def shifts(found, truth):
    return distance_km(found.latitude, found.longitude, truth.latitude, truth.longitude)


@pytest.mark.parametrize("distance", [0.0, 30.0, 120.0, 300.0])
def test_travel_times_in_closed_form(distance):
    for phase in ("Pg", "Pn", "Sg", "Sn"):
        assert travel_time(phase, distance, 12.0) == pytest.approx(closed_form(phase, distance, 12))
    first = closed_form("Pn" if distance > 200 else "Pg", distance, 12)
    assert travel_time("P", distance, 12.0) == pytest.approx(first)
    fermat = minimize_scalar(lambda x: chord_km(x, 45, 32) / 8 + chord_km(distance - x, 32, 0) / 6)
    assert travel_time("P", distance, 45.0) == pytest.approx(fermat.fun, abs=1e-4)


@pytest.mark.filterwarnings("ignore::potres.PotresWarning")
def test_hypocentres_come_back_despite_a_bad_pick_and_errors_cover_them():
    truth, stations, picks = synthetic_bulletin(1, 150, noise=0.1)
    bad = picks.groupby("event_id").sample(1, random_state=1).index
    picks.loc[bad, "time_s"] += np.resize([5, -8, 60], len(bad))
    result = potres.locate(picks, stations, model=MODEL)
    found = result.events
    assert shifts(found, truth).max() < 1
    assert (result.arrivals.weight[bad] == 0).all()
    scores = [
        (found.latitude - truth.latitude) * 111.2 / found.latitude_sigma_km,
        (found.depth_km - truth.depth_km) / found.depth_sigma_km,
    ]
    assert (np.abs(scores) < 1).mean(axis=1) == pytest.approx(0.68, abs=0.1)


def test_planted_delays_come_back():
    truth, stations, picks = synthetic_bulletin(2, 80, delay=0.25, stations=16)
    picks = picks[(picks.station != "S3") | (picks.event_id < "e0010")]
    result = potres.locate(picks, stations, model=MODEL, fit_corrections=True)
    assert "S3" not in set(result.corrections.station)
    both = result.corrections.merge(picks.drop_duplicates(["station", "phase"]))
    # A delay that all stations share cannot be told from the origin times.
    assert (both.correction_s - both.planted).std() < 0.08
    assert np.median(shifts(result.events, truth)) < 0.6


def test_a_wrong_model_is_refined():
    _, stations, picks = synthetic_bulletin(3, 30)
    start = MODEL.assign(vp_km_s=[5.75, 8], vs_km_s=[3.4, 4.6])
    model = potres.locate(picks, stations, model=start, refine_model=True).model
    assert (model.vp_km_s[0], model.vs_km_s[0]) == pytest.approx((6, 3.5), abs=0.04)


def test_the_command_goes_on_past_bad_input_and_feeds_a_catalogue(cli, file, tmp_path):
    truth, stations, picks = synthetic_bulletin(4, 3)
    picks = picks[(picks.event_id != "e0002") | (picks.station == "S1")].replace({"Sn": "Lg"})
    picks = picks.assign(magnitude=picks.event_id.map({"e0000": 4.5}), magnitude_type="Mw")
    picks["time"] = pd.to_datetime(picks.pop("time_s"), unit="s").dt.strftime("%FT%T.%f")
    for name, table in (("picks", picks), ("stations", stations[1:]), ("model", MODEL)):
        table.to_csv(tmp_path / f"{name}.csv", index=False)
    said = cli(
        "locate", "picks.csv", "--stations", "stations.csv", "--model", "model.csv", "-o", "out.csv"
    )
    for words in ("unknown station", "S0", "unknown phase", "Lg", "e0002 is not located", "2 of 3"):
        assert words in said
    assert potres.read("out.csv").entries.time_s.tolist() == pytest.approx(
        truth.origin_s[:2].tolist(), abs=0.15
    )
    routine = file(
        "time,latitude,longitude,mw\n"
        f"2020-09-13T12:26:41,{truth.latitude[0] + 0.1},{truth.longitude[0]},4.4\n"
    )
    cli("unify", routine, "out.csv", "-o", "catalogue.csv")
    assert pd.read_csv("catalogue.csv")[["source", "mw"]].to_numpy().tolist() == [
        ["relocated", 4.5]
    ]


@pytest.mark.parametrize("name", ["QUAKEML", "NORDIC"])
@pytest.mark.filterwarnings("ignore")
def test_bulletins_and_stationxml_that_obspy_writes(tmp_path, name):
    truth, stations, picks = synthetic_bulletin(5, 1, noise=0)
    event = quake.Event(
        origins=[quake.Origin(time=obspy.UTCDateTime(1.6e9), latitude=45, longitude=15, depth=0)]
    )
    event.picks = [
        quake.Pick(
            time=obspy.UTCDateTime(p.time_s),
            phase_hint=p.phase,
            polarity="negative",
            waveform_id=quake.WaveformStreamID("XX", p.station, "", "HHZ"),
        )
        for p in picks.itertuples()
    ]
    obspy.Catalog([event]).write(str(tmp_path / "bulletin"), name)
    sites = [obspy.core.inventory.Station(*row, 0) for row in stations.itertuples(index=False)]
    obspy.Inventory([obspy.core.inventory.Network("XX", sites)]).write(
        str(tmp_path / "stations.xml"), "STATIONXML"
    )
    result = potres.locate(tmp_path / "bulletin", tmp_path / "stations.xml", model=MODEL)
    assert shifts(result.events, truth)[0] < 0.1
    assert set(result.arrivals.polarity) == {-1}


def test_isf_onsets_after_midnight(file):
    lines = [
        "DATA_TYPE BULLETIN IMS1.0:short",
        "Event 7 Synthetic",
        "   Date       Time        Err   RMS Latitude Longitude",
        "2019/12/31 23:59:55.00               45.0000   16.0000",
        "",
        "Sta     Dist  EvAz Phase        Time      TRes",
        "AAA     1.00   0.0 Pn       00:00:12.500".ljust(99) + "_ci",
        "AAA     1.00   0.0 AML",
    ]
    (pick,) = potres.read_picks(file("\n".join(lines))).itertuples()
    assert (pick.event_id, pick.phase, pick.polarity) == ("7", "Pn", 1)
    assert pick.time_s == pd.Timestamp("2020-01-01T00:00:12.5").timestamp()
    assert (pick.reported_latitude, pick.reported_longitude) == pytest.approx((46, 16))


@pytest.mark.filterwarnings("ignore::potres.PotresWarning")
def test_the_ingv_bulletin(mirror):
    picks = potres.read_picks(mirror / INGV)
    found = potres.locate(picks).events.query("pick_count >= 8 and gap_deg < 180")
    theirs = potres.read(mirror / INGV).entries.set_index("source_id").loc[found.id]
    print(len(found), "events shift by", np.median(shifts(found, theirs)), "km")
    assert len(found) > 100
    assert np.median(shifts(found, theirs)) <= 3

    # Corrections from two thirds of the events, tried on the others.
    held = picks.event_id.astype(int) % 3 == 0
    stations = (
        picks.groupby("station")
        .median(numeric_only=True)
        .reset_index()
        .rename(columns=lambda name: name.removeprefix("reported_"))
    )
    corrections = potres.locate(picks[~held], stations, fit_corrections=True).corrections
    before, after = (
        potres.locate(picks[held], stations, corrections=c).arrivals for c in (None, corrections)
    )
    sizes = [each.residual_s[after.correction_s != 0].abs().median() for each in (before, after)]
    print("median residual of", (after.correction_s.abs() > 0).sum(), "held-out picks:", sizes)
    assert sizes[1] < sizes[0]

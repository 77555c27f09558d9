import numpy as np
import pandas as pd
import pytest
from synthetic_catalogues import YEAR_S, synthetic_sequences

import potres
from potres.seismicity.events import events_in
from potres.seismicity.poisson import poisson_tests_of


def brute_force(events):
    """Gardner and Knopoff's windows, with every pair tried by the haversine formula."""
    t, m = events.time_s.to_numpy() / 86400, events.magnitude.to_numpy()
    phi, lam = np.radians(events[["latitude", "longitude"]].to_numpy().T)
    free, main = np.ones(len(t), bool), np.zeros(len(t), bool)
    for i in np.lexsort((lam, phi, t, -m)):
        if free[i]:
            days = 10 ** (0.5409 * m[i] - 0.547 if m[i] < 6.5 else 0.032 * m[i] + 2.7389)
            j = np.flatnonzero(abs(t - t[i]) <= days)
            h = (
                np.sin((phi[j] - phi[i]) / 2) ** 2
                + np.cos(phi[i]) * np.cos(phi[j]) * np.sin((lam[j] - lam[i]) / 2) ** 2
            )
            free[j[2 * 6371 * np.arcsin(np.sqrt(h)) <= 10 ** (0.1238 * m[i] + 0.983)]] = False
            main[i] = True
    return main


@pytest.mark.parametrize("box", [(44, 47, 14, 18), (-3, 3, 177, 183), (88, 90, -180, 180)])
def test_the_index_finds_what_brute_force_finds(box):
    events = synthetic_sequences(1, 3000, box, years=10)
    events["longitude"] = (events.longitude + 180) % 360 - 180
    assert (potres.decluster(events, "gardner-knopoff").is_mainshock == brute_force(events)).all()


@pytest.mark.parametrize("name", ["comcat/adriatic.csv", "hmtk/Aegean_ExtendedCat1.csv"])
def test_real_catalogues_against_brute_force(mirror, name):
    events = potres.decluster(mirror / "catalogues" / name, "gardner-knopoff")
    is_earthquake = events.event_type.fillna("earthquake") == "earthquake"
    assert events.is_mainshock[~is_earthquake].isna().all()
    events = events[is_earthquake]
    assert (events.is_mainshock == brute_force(events)).all()


def test_ties_do_not_depend_on_the_order_of_rows():
    events = synthetic_sequences(2, 2000, (45, 46, 15, 16), years=3).round(
        {"latitude": 0, "longitude": 0}
    )
    events = events.assign(time_s=events.time_s.round(-6), id=events.index.astype(str))
    shuffled = potres.decluster(events.sample(frac=1, random_state=1))
    pd.testing.assert_frame_equal(potres.decluster(events), shuffled.sort_index())


def test_the_papers_window_for_ml_5():
    """Table 2: 27.4 km and 104.6 days, and a fifth of that before. The pairs are years apart."""
    days, km = np.array([(104, 27), (105, 27), (104, 28), (-20.8, 0), (-21, 0)]).T
    expected = [True] * 5 + [False, True, True, False, True]
    starts = 1000 * np.arange(5)
    events = pd.DataFrame(
        {
            "time_s": np.append(starts, starts + days) * 86400,
            "latitude": 45 + np.append(np.zeros(5), km) / 111.195,
            "longitude": 16,
            "magnitude": np.repeat([5, 3], 5),
        }
    )
    assert potres.decluster(events).is_mainshock.tolist() == expected
    # By Grünthal et al. (2009), eq. 2, ML 5 is Mw 4.70.
    converted = potres.decluster(events.assign(magnitude=np.repeat([4.7, 2], 5)), mw_to_ml=True)
    assert converted.is_mainshock.tolist() == expected


def test_partial_dates_stand_alone_and_no_row_is_lost(cli, file):
    rows = ["a,1900,7,1,45,16,6", "b,1900,7,3,45,16,4", "c,1900,7,,45,16,4", "d,1900,7,4,45,16,"]
    path = file("id,year,month,day,latitude,longitude,ml\n" + "\n".join(rows))
    assert "not estimable" in cli("decluster", path, "-o", "out.csv")
    result = pd.read_csv("out.csv").set_index("id").sort_index()
    assert result.is_mainshock[:3].tolist() == [True, False, True]
    assert result.cluster_id["a"] == result.cluster_id["b"] != result.cluster_id["c"]
    assert pd.isna(result.cluster_id["d"])
    assert "1 foreshocks and aftershocks left out" in cli("completeness", "out.csv", "-o", "c.csv")


def test_the_poisson_tests_keep_their_level_and_see_clusters():
    random = np.random.default_rng(3)
    samples = (
        pd.DataFrame({"time_s": random.uniform(0, 30 * YEAR_S, 200), "magnitude": 4})
        for _ in range(300)
    )
    p = np.array([poisson_tests_of(events_in(events), 4, 1970).p_value for events in samples])
    assert (p < 0.05).mean(axis=0) == pytest.approx(0.05, abs=0.035)
    assert (p < 0.5).mean(axis=0) == pytest.approx(0.5, abs=0.08)
    assert (potres.poisson_tests(synthetic_sequences(1, 400), 2.5, 1970).p_value < 0.001).all()

import numpy as np
import pandas as pd
import pytest
from synthetic_fields import EPICENTRE, KM, synthetic_field

import potres


def analysed(seeds, **shape):
    fields = [synthetic_field(seed, **shape) for seed in seeds]
    study = potres.analyse_intensities(pd.concat(f[0] for f in fields), bootstraps=200)
    return study.events, np.array(fields[0][1])


@pytest.mark.parametrize(
    "shape", [{}, {"ellipse": 1.5}, {"gap": True}, {"gap": True, "ellipse": 1.5}], ids=str
)
def test_radii_come_back_and_their_errors_cover_the_truth(shape):
    events, truth = analysed(range(50, 58), **shape)
    radii = events[["r5_km", "r6_km"]].to_numpy()
    assert (np.median(abs(radii / truth - 1), axis=0) < 0.1).all()
    sigma = events[["log_r5_sigma", "log_r6_sigma"]].to_numpy()
    assert (abs(np.log10(radii / truth)) < sigma).mean() >= 0.68


def test_the_errors_of_the_hypocentre_cover_the_truth():
    events, _ = analysed(range(60, 85))
    scores = [
        (events.latitude - EPICENTRE[0]) * KM / events.latitude_sigma_km,
        (events.longitude - EPICENTRE[1])
        * KM
        * np.cos(np.radians(45.9))
        / events.longitude_sigma_km,
        (events.depth_km - 10) / events.depth_sigma_km,
    ]
    assert 0.55 <= np.mean(np.abs(scores) < 1) <= 0.88


def test_an_isoline_near_the_epicentral_intensity_is_not_estimable():
    event = potres.analyse_intensities(synthetic_field(1, i0=5.5, noise=0.3)[0]).events.iloc[0]
    assert pd.isna(event.r6_km)
    assert "R6 not estimable" in event.note
    # Eq. 3 of the paper.
    assert event.m_mr == pytest.approx(1.938 * np.log10(event.r5_km) + 1.675, abs=0.002)


def test_the_order_of_rows_does_not_matter():
    points = synthetic_field(2)[0]
    one, other = (
        potres.analyse_intensities(p, bootstraps=100).events for p in (points, points[::-1])
    )
    pd.testing.assert_frame_equal(one, other)


def test_a_far_event_is_flagged_even_across_the_date_line():
    points = synthetic_field(3)[0]
    points["longitude"] = (points.longitude + 164 + 180) % 360 - 180
    event = potres.analyse_intensities(points, bootstraps=100).events.iloc[0]
    assert abs(event.longitude) == pytest.approx(180, abs=0.1)
    assert "outside the region" in event.note


def test_the_command_calibrates_and_its_result_enters_a_catalogue(cli, file, tmp_path):
    fields = [synthetic_field(n, i0=6.6 + 0.3 * n, noise=0.3) for n in range(6)]
    pd.concat(f[0] for f in fields).to_csv(tmp_path / "points.csv", index=False)
    known = [1.5 + 2 * np.log10(f[1][0]) for f in fields]
    rows = "".join(f"synthetic{n},190{n},5,6,{m:.2f}\n" for n, m in enumerate(known))
    events = file("event_id,year,month,day,mw\n" + rows)
    common = ("intensity", "points.csv", "--events", events, "--bootstraps", 100)
    cli(*common, "--calibrate", "own.csv", "-o", "first.csv")
    assert pd.read_csv("own.csv").set_index("isoseismal").slope[5] == pytest.approx(2, abs=0.25)
    cli(*common, "--relation", "own.csv", "-o", "events.csv")
    cli("unify", "events.csv", "-o", "catalogue.csv")
    assert pd.read_csv("catalogue.csv").mw.tolist() == pytest.approx(known, abs=0.12)


def test_the_command_draws_and_explains_too_few_points(cli, file, tmp_path):
    synthetic_field(4)[0].to_csv(tmp_path / "points.csv", index=False)
    cli("intensity", "points.csv", "--plot", "map.svg", "-o", "out.csv")
    assert "mathdefault" not in (tmp_path / "map.svg").read_text()
    few = file("lat,lon,intensity\n45,16,VI\n45.1,16,F\n")
    assert "fewer than 3 points" in cli("intensity", few, "-o", "few.csv", exit_code=1)


def test_degree_ii_is_felt_and_degree_i_is_not(file):
    points = potres.read_intensities(file("lat,lon,intensity\n45,16,II\n45.1,16,I\n45.2,16,F\n"))
    assert points.report.tolist() == ["degree", "not_felt", "felt"]

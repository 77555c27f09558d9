"""Misplaced points, several earthquakes under one id, and points that fit none."""

import numpy as np
import pandas as pd
import pytest
from helpers import METHOD_CASES
from synthetic_fields import SPOILS, good_points, spoiled, synthetic_field

import potres
from potres.geodesy import distance_km
from potres.tables.notes import is_warning

TWO = pd.read_csv(METHOD_CASES / "points_two_dates.csv").drop(columns="Date")
ONE = TWO[:70]
PLACE = ["latitude", "longitude"]


def analysed(points, **options):
    return potres.analyse_intensities(points, bootstraps=50, **options)


def warned(points, match):
    with pytest.warns(potres.PotresWarning, match=match):
        return analysed(points)


def test_a_swapped_point_is_named_and_left_out():
    study = warned(METHOD_CASES / "points_one_swapped.csv", "line 7 .*swapped.*keep_all=True")
    event = study.events.iloc[0]
    assert event.mw == pytest.approx(5.73, abs=0.02)
    assert event[PLACE].tolist() == pytest.approx([45.9, 15.9], abs=0.03)
    assert "(8 at 15.909 45.888)" in event.note
    assert (event.left_out_count, study.left_out.line.tolist()) == (1, [7])
    assert "69 points; 1 warning" in repr(study)
    assert "left out" in study.figure().axes[1].get_legend_handles_labels()[1]


def test_the_command_fails_on_it_if_strict_and_can_keep_it(cli):
    command = ("intensity", METHOD_CASES / "points_one_swapped.csv", "--bootstraps", 50)
    assert "--keep-all" in cli(*command, "--strict", "-o", "a.csv", exit_code=1)
    cli(*command, "--keep-all", "-o", "b.csv")
    assert pd.read_csv("b.csv").point_count.tolist() == [70]


@pytest.mark.parametrize(("count", "moved"), [(3, 1), (6, 1), (70, 25)])
def test_few_points_or_many_strays(count, moved):
    points = ONE[:count].copy()
    points.loc[: moved - 1, "latitude"] *= -1
    assert warned(points, "left out").left_out.line.tolist() == list(range(1, moved + 1))


def test_a_cluster_of_false_reports_needs_no_flag():
    points = pd.read_csv(METHOD_CASES / "points_suspect.csv").drop(columns="Suspect?")
    study = warned(points, "left out")
    assert (len(study.left_out), study.events.mw[0]) == (6, pytest.approx(5.73, abs=0.02))


@pytest.mark.parametrize("more", [0, 1])
def test_positions_alone_tell_earthquakes_apart(more):
    third = ONE.assign(longitude=ONE.longitude - 4)
    events = warned(pd.concat([TWO, *[third] * more]), "several earthquakes").events
    assert len(events) == 2 + more
    assert events.sort_values("longitude").mw[-2:].tolist() == pytest.approx([5.73, 5.3], abs=0.03)
    assert events.note.str.contains("positions alone").all()


@pytest.mark.parametrize(
    ("points", "cause"),
    [
        (ONE.assign(intensity=np.random.default_rng(1).permutation(ONE.intensity)), "not fall"),
        (pd.concat([ONE, ONE.assign(intensity=ONE.intensity - 1.5)]), "two different"),
    ],
)
def test_a_poor_fit_is_marked_and_has_wide_errors(points, cause):
    event = warned(points, cause).events.iloc[0]
    assert cause in event.note
    assert event.mw_sigma > 0.5
    assert event.ellipse_minor_km > 20


def test_the_shores_of_a_strait_are_one_earthquake():
    points = synthetic_field(1, 200, i0=9.5, noise=0.3)[0]
    study = analysed(points[abs(points.longitude - 16) > 0.9])
    assert (len(study.events), len(study.left_out)) == (1, 0)


def test_a_table_given_twice_counts_once():
    once, twice = (analysed(pd.concat([ONE[:4]] * n)).events for n in (1, 2))
    pd.testing.assert_frame_equal(once, twice)


def test_a_depth_at_the_limit_of_the_search_is_blank():
    event = analysed(synthetic_field(1, depth=90, noise=0.1)[0]).events.iloc[0]
    assert event[["depth_km", "depth_sigma_km"]].isna().all()
    assert "limit of the search" in event.note


def test_an_epicentre_far_from_the_known_one():
    known = pd.DataFrame({"event_id": [1], "latitude": [15.9], "longitude": [45.9]})
    with pytest.warns(potres.PotresWarning, match="far from the known"):
        analysed(ONE[:4], events=known)


@pytest.mark.filterwarnings("ignore::potres.PotresWarning")
def test_spoiled_rows_leave_the_result_or_are_warned_of():
    seeds = range(500, 512)

    def outcomes(frames):
        study = analysed(frames)
        events = study.events.set_index("event_id").loc[[str(n + 1) for n in range(len(frames))]]
        files = {note.file for note in study.notes if is_warning(note)}
        in_note = events.note.str.contains("left out|do not fit|positions alone", na=False)
        return events, in_note | ("<points " + events.index + ">").isin(files)

    clean, is_warned = outcomes([good_points(seed) for seed in seeds])
    assert is_warned.mean() <= 0.05
    found, is_warned = outcomes([spoiled(good_points(n), SPOILS[n % 6], n) for n in seeds])
    moved_km = distance_km(*clean[PLACE].T.to_numpy(), *found[PLACE].T.to_numpy())
    is_near = moved_km <= 2 * np.hypot(found.latitude_sigma_km, found.longitude_sigma_km)
    is_near &= abs(found.mw - clean.mw) <= 2 * found.mw_sigma
    assert (is_near | is_warned).mean() >= 0.95

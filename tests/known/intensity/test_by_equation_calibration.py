"""The calibration of the Mw equation, against NumPy's least squares and refits without an event."""

from dataclasses import astuple, replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from synthetic_intensity import (
    DECAY,
    HOME,
    ellipse,
    equations,
    exact_points,
    reported,
    reports,
    spiral,
    spy,
)

from potres.errors import PotresError
from potres.intensity.by_equation import calibration
from potres.intensity.by_equation.calibration import Known
from potres.intensity.by_equation.decay import Decay, fit_sizes, reports_of
from potres.intensity.by_equation.epicentre import Source
from potres.intensity.by_equation.mw import TERMS, Measure
from potres.intensity.screening import Screened
from potres.tables.remarks import collecting

SLOPES = np.array([1.3, 0.4, 0.2, 0.15, -0.7, -0.5])
REGIONS = ["Italy", "elsewhere", "Vrancea", "Italy"]


def sample(count=14, kind="survey"):
    """Events with their measures. Event n lies n + 1 half-axes from its fitted epicentre."""
    random, events, found = np.random.default_rng(1), [], []
    for n in range(count):
        terms, given = np.append(1, random.uniform(0, 3, 5)), reports([1], 2, 5, count=3 + 2 * n)
        size = terms @ SLOPES + random.normal(0.2, 0.3)
        events.append(Known(f"e{n}", given, kind, size, np.array([0, 2.0 * n + 2]), 10, None))
        source = Source(np.zeros(2), 4 * np.eye(2), 6, 0)
        found.append(Measure(given, kind, source, REGIONS[n % 4], terms))
    return events, found


def ridge_fit(events, found, penalties, start):
    """The coefficients and the misses of refits. Each penalty is a further row of the system."""
    design = np.array([[*m.terms, m.region == "Italy", m.region == "Vrancea"] for m in found])
    sizes = np.array([each.mw for each in events])
    root = np.sqrt([each.reports.count / (each.reports.count + 3) for each in events])
    prior = np.diag(np.sqrt([0, *penalties, 2, 0.1]))

    def solved(rows):
        left = np.vstack([(design * root[:, None])[rows], prior])
        return np.linalg.lstsq(left, np.append((sizes * root)[rows], prior @ [*start, 0, 0]))[0]

    rows = np.arange(len(events))
    return solved(rows), np.array([sizes[n] - design[n] @ solved(rows != n) for n in rows])


@pytest.mark.parametrize(
    ("kind", "start", "penalties"),
    [
        ("survey", None, [0.02] * 5),
        ("web", None, [0.02, 0.02, 1e9, 1e9, 1e9]),
        ("survey", SLOPES + 0.3, [1] * 5),
    ],
)
def test_the_regression_is_a_weighted_ridge_and_its_misses_are_those_of_refits(
    kind, start, penalties
):
    events, found = sample(kind=kind)
    names, coefficients, missed = calibration._regression(events, found, start)
    expected = ridge_fit(events, found, penalties, np.zeros(6) if start is None else start)
    assert names == ["Italy", "Vrancea"]
    assert (coefficients, missed) == tuple(approx(each, abs=1e-7) for each in expected)


def test_the_rows_of_the_regions():
    events, found = sample()
    rows = calibration._rows(events, found, DECAY, None).to_dict("list")
    coefficients, missed = ridge_fit(events, found, [0.02] * 5, np.zeros(6))
    sigma, sizes = np.quantile(abs(missed), 0.68), np.array([each.mw for each in events])
    groups = [sizes, sizes[[0, 3, 4, 7, 8, 11, 12]], sizes[[2, 6, 10]]]
    expected = {
        "event_count": [14, 7, 3],
        "intercept": coefficients[0] + [0, *coefficients[6:]],
        **{name: [coefficients[n]] * 3 for n, name in enumerate(TERMS) if n},
        "sigma": [np.hypot(sigma, 0.2), sigma, sigma],
        "region_scale": [1 + 0.68 * 13] * 3,
        "min_mw": [each.min() for each in groups],
        "max_mw": [each.max() for each in groups],
    }
    assert (rows["kind"], rows["region"]) == (["survey"] * 3, ["elsewhere", "Italy", "Vrancea"])
    for name, values in expected.items():
        assert rows[name] == np.round(values, 3).tolist(), name


@pytest.mark.parametrize(("placed", "scale"), [(8, 1 + 0.68 * 7), (7, np.nan)])
def test_the_scale_of_the_region_needs_eight_known_epicentres(placed, scale):
    events, found = sample()
    events[placed:] = [replace(each, place=np.full(2, np.nan)) for each in events[placed:]]
    rows = calibration._rows(events, found, DECAY, None)
    assert rows.region_scale[0] == approx(scale, nan_ok=True)


@pytest.mark.parametrize(
    ("usual", "misses", "left_out"),
    [
        (0.1, [1.24], []),
        (0.1, [1.25], []),
        (0.1, [-1.26], ["e0"]),
        (0.5, [1.99], []),
        (0.5, [2.01], ["e0"]),
        (0.1, [2, 5, 3, 4, 1.5], ["e1", "e3", "e2"]),
    ],
)
def test_an_outlier_misses_by_over_one_and_a_quarter_and_four_sigmas_and_few_are_dropped(
    monkeypatch, usual, misses, left_out
):
    def regression(events, found, start):
        assert [each.reports for each in events] == [each.reports for each in found]
        return None, None, np.array([each.mw for each in events])

    monkeypatch.setattr(calibration, "_regression", regression)
    events, found = sample(20)
    events = [replace(e, mw=m) for e, m in zip(events, [*misses, *[usual] * 19], strict=False)]
    with collecting() as notes:
        kept, _ = calibration._without_outliers(events, found, None)
    assert {each.event_id for each in events} - {each.event_id for each in kept} == set(left_out)
    assert [", ".join(left_out) in each for each in notes] == ([True] if left_out else [])


def test_the_usual_miss_is_that_of_a_fit_without_the_worst_event(monkeypatch):
    events, found = sample(9)
    events[4] = replace(events[4], mw=events[4].mw + 30)
    calls = spy(monkeypatch, calibration, "_regression")
    with collecting():
        calibration._without_outliers(events, found, SLOPES)
    assert [each.event_id for each in calls[1][0]] == [f"e{n}" for n in range(9) if n != 4]


KNOWN = pd.DataFrame(
    [
        ("a", 5.1, "Mw", np.nan),
        ("b", 5.2, "mb", np.nan),
        ("c", 5.3, "mb", 6.3),
        ("d", 5.4, None, np.nan),
        ("e", np.nan, None, np.nan),
    ],
    columns=["event_id", "magnitude", "magnitude_type", "mw"],
)


@pytest.mark.parametrize(
    ("untyped", "sizes", "said"),
    [
        (None, [5.1, 6.3, 5.4], ["leaves out b.", "for d."]),
        ("Mww", [5.1, 6.3, 5.4], ["leaves out b."]),
        ("ML", [5.1, 6.3], ["leaves out b, d."]),
    ],
)
def test_only_moment_magnitudes_calibrate(untyped, sizes, said):
    with collecting() as notes:
        assert calibration.moment_magnitudes(KNOWN, untyped).magnitude.tolist() == sizes
    assert all(words in note for words, note in zip(said, notes, strict=True))


def test_known_events_have_their_epicentres_on_the_plane_of_their_points():
    latitude, longitude = map(float, HOME.unproject(12, -5))
    known = KNOWN.assign(latitude=latitude, longitude=longitude, depth_km=11.0)
    earthquakes = {"a": Screened(exact_points(9), None), "c": Screened(exact_points(2), None)}
    [event] = calibration.known_events(earthquakes, known)
    assert (event.event_id, event.mw, event.depth_km, event.kind) == ("a", 5.1, 11, "survey")
    assert event.place == approx([12, -5])


def test_thinning_keeps_degrees_alone_and_the_epicentre_where_it_was():
    table = exact_points(12, report=["felt", "degree"] * 6)
    event = Known("a", reports_of(table, "web"), "web", 5, np.array([12.0, -5]), 10, table)
    few = calibration.thinned(event, 4)
    assert (few.reports.count, set(few.points.report), few.points.line.nunique()) == (
        4,
        {"degree"},
        4,
    )
    assert few.reports.plane.unproject(*few.place) == approx(event.reports.plane.unproject(12, -5))


@pytest.mark.parametrize(("places", "is_told"), [(40, True), (39.5, False)])
def test_the_error_of_one_place_comes_from_eight_events_of_forty_places(
    monkeypatch, places, is_told
):
    events, found = sample(8)
    events = [replace(e, reports=reports([1], 2, 5, places=50)) for e in events]
    events[0] = replace(events[0], reports=reports([1], 2, 5, places=places))

    def thinned(event, count):
        return replace(event, reports=(int(event.event_id[1:]), count))

    def measure(decay, few, kind, depth_km):
        # The size rises by a tenth for each number of the event, and the reach falls by 0.3.
        return SimpleNamespace(
            terms=found[few[0]].terms + np.array([0, few[0] / 10, -0.3, 0, 0, 0])
        )

    calls = spy(monkeypatch, calibration, "thinned", thinned)
    monkeypatch.setattr(calibration, "measure", measure)
    sigma = calibration._sigma_of_one(events, found, equations())
    # The means of k and of all n values differ with a variance of s² (1/k - 1/n).
    moves = [
        abs(0.04 * n - 0.06) / np.sqrt(1 / k - 1 / (50 if n else 40))
        for n in range(8)
        for k in (3, 6, 12)
    ]
    assert sigma == (round(np.quantile(moves, 0.68), 3) if is_told else None)
    assert [count for _, count in calls] == ([3, 6, 12] * 8 if is_told else [])


def located(count, points=8, depth_km=49.5, place=(3.0, -8.0)):
    east, north = spiral(points, 4, 200)
    return [
        Known("e", given, "survey", 5, np.array(place), depth_km, None)
        for size in np.linspace(5, 9, count)
        for given in [reports(east + 3, north - 8, reported(size, np.hypot(east, north)), 0, 0.7)]
    ]


@pytest.mark.parametrize("last", [{"points": 7}, {"depth_km": 50}, {"place": (np.nan, np.nan)}])
def test_a_decay_needs_fifteen_shallow_events_of_known_epicentre_and_eight_points(last):
    start = replace(DECAY, spreading=3)
    assert calibration._fit_decay(located(14) + located(1, **last), start) is start


def test_the_cost_of_a_decay_is_least_for_the_true_one_and_its_search_is_bounded(monkeypatch):
    def minimize(cost, first, bounds, **_):
        return SimpleNamespace(x=[2.346, 0.123, np.log(7.891), 2.567])

    calls = spy(monkeypatch, calibration, "minimize", minimize)
    start, events = Decay(2.8, 0.2, 9, 1.9, 0.7), located(15)
    assert calibration._fit_decay(events, start) == Decay(2.35, 0.12, 7.89, 2.57, 0.7)
    [(cost, first, limits, *_)] = [(*call[:2], call[3]) for call in calls]
    km = np.hypot(*spiral(8, 4, 200))[None]
    expected = sum(fit_sizes(start, each.reports, km)[1][0] for each in events) / 5.6**0.5
    assert cost(first) == approx(expected, rel=1e-4)
    assert cost([2.3, 0.4, np.log(6), 2.2]) == approx(0, abs=1e-3)
    # The spreading, the absorption, a plateau of 1 to 33 km, and a floor of I to IV.
    assert limits == [(1, 5), (0, 2), (0, 3.5), (1, 4)]


@pytest.fixture
def measured(monkeypatch):
    """Eight surveys without epicentres and seven sets of web reports, with fixed measures."""
    surveys, web = sample(8), sample(7, "web")
    by_reports = {id(each.reports): each for each in (*surveys[1], *web[1])}
    monkeypatch.setattr(calibration, "measure", lambda _, given, *more: by_reports[id(given)])
    monkeypatch.setattr(calibration, "_without_outliers", lambda *given: given[:2])
    return [replace(each, place=np.full(2, np.nan)) for each in (*surveys[0], *web[0])]


def test_what_eight_events_cannot_tell_is_taken_from_the_start(measured):
    start = equations({"kind": "web", "region_scale": 3}, {}, {"region": "x", "region_scale": 4})
    table = calibration.fit_equations(measured, start)
    names = [*vars(DECAY), "sigma_of_one", "region_scale"]
    assert (set(table.kind), table.event_count[0]) == ({"survey"}, 8)
    assert table.loc[0, names].tolist() == [*vars(DECAY).values(), 0.9, 1.5]
    plain = calibration.fit_equations(measured).loc[0, names].tolist()
    assert plain == [2.4, 0.3, 8, 2.5, 0.65, 0.8, 1]
    with pytest.raises(PotresError, match="needs 8 events"):
        calibration.fit_equations(measured[1:])


@pytest.mark.parametrize(("north_km", "is_inside"), [(14.94, True), (15.06, False), (np.nan, None)])
def test_an_event_is_judged_by_the_calibrated_ellipse(monkeypatch, north_km, is_inside):
    given = reports([1, 2], 4, 5, centroid=np.array([-5.0, -14]))
    source = Source(np.array([3.0, -8]), ellipse(10, 2, 0), 6, 0)
    found = Measure(given, "survey", source, "Italy", np.ones(6))
    monkeypatch.setattr(calibration, "measure", lambda *_: found)
    event = Known("a", given, "survey", 5.5, np.array([3, north_km - 8]), 10, None)
    row = calibration.judged(event, equations())
    assert (row["known_mw"], row["point_count"], row["is_in_ellipse"]) == (5.5, 2, is_inside)
    expected = np.round([north_km, np.hypot(8, north_km + 6)], 1)
    assert [row["error_km"], row["centroid_error_km"]] == approx(expected, nan_ok=True)


def test_each_event_is_judged_once_by_the_fit_to_the_other_four_folds(monkeypatch):
    events, judged = sample(10)[0], []

    def fit(others, start, least):
        return {"kind": ["survey"], "ids": {each.event_id for each in others}, "least": least}

    def judge(event, fitted):
        judged.append((event.event_id in fitted["ids"], len(fitted["ids"]), fitted["least"]))
        return {"event_id": event.event_id}

    monkeypatch.setattr(calibration, "fit_equations", fit)
    monkeypatch.setattr(calibration, "judged", judge)
    assert calibration.cross_validate(events).event_id.tolist() == [f"e{n}" for n in range(10)]
    # Of the least calibration, eight events, a fold leaves six.
    assert judged == [(False, 8, 6)] * 10


def test_the_search_for_a_decay_reaches_a_known_minimum_to_two_decimals(monkeypatch):
    def bowl(decay, *_):
        return None, [np.sum(np.log(np.divide(astuple(decay), astuple(DECAY)) + 1e-9) ** 2)]

    monkeypatch.setattr(calibration, "fit_sizes", bowl)
    monkeypatch.setattr(calibration, "_LEAST_FOR_DECAY", 1)
    found = calibration._fit_decay(located(1), Decay(2.5, 0.3, 7, 2.4, 0.7))
    assert astuple(found) == approx(astuple(DECAY), abs=0.011)

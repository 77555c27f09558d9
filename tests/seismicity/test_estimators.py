"""Recurrence with estimated completeness, the other estimators, and smoothing."""

import numpy as np
import pandas as pd
import pytest
from synthetic_catalogues import LOWEST, STARTS, YEAR_S, synthetic_catalogue, synthetic_history

import potres
from potres.geodesy import distance_km, grid_nodes
from potres.seismicity.estimators import maximum_magnitude
from potres.seismicity.events import events_in, events_of
from potres.seismicity.recurrence import recurrence_of
from potres.seismicity.smoothing import event_density


def fit(events, *arguments, **options):
    settings = {"end_year": 2020, "reference_magnitude": LOWEST} | options
    return potres.estimate_recurrence(events, *arguments, **settings).iloc[0]


def years(events):
    return 1970 + events["time_s"] / YEAR_S


def test_errors_with_estimated_completeness_cover_the_truth():
    """benchmarks/recurrence.py has each case on its own."""
    scores = []
    for seed in range(180):
        kind, count = ["sharp", "gradual", "drifting"][seed % 3], [100, 1000, 5000][seed // 3 % 3]
        events, rate = synthetic_history(seed, count, kind, sigma=0.25 * (seed % 2))
        fitted = recurrence_of(events_in(events, 2020), max_magnitude=9, reference_magnitude=LOWEST)
        row = fitted.table.iloc[0]
        b, ratio = row.b_value - 1, row.rate_per_yr / rate - 1
        scores.append([count, b, ratio, abs(b) < row.b_sigma, abs(ratio) * rate < row.rate_sigma])
    scores = pd.DataFrame(scores, columns=["count", "b", "rate", "b_covered", "rate_covered"])
    assert scores[["b_covered", "rate_covered"]].mean().between(0.6, 0.76).all()
    assert (scores.query("count >= 1000")[["b", "rate"]].mean().abs() <= [0.02, 0.05]).all()
    assert "completeness is estimated" in row.note


def test_magnitude_errors_lower_the_rate_by_tinti_and_mulargias_factor():
    events = synthetic_catalogue(1).assign(magnitude_sigma=0.3)
    corrected, plain = fit(events, STARTS), fit(events, STARTS, magnitude_errors=False)
    factor = np.exp(-((plain.b_value * np.log(10) * 0.3) ** 2) / 2)
    assert corrected.rate_per_yr / plain.rate_per_yr == pytest.approx(factor, rel=1e-3)


@pytest.mark.parametrize(
    ("first", "last", "word"), [(1995, 2001, "gap"), (2014, 2020, "last years")]
)
def test_gaps_and_thin_last_years_are_left_out_unasked(first, last, word):
    events = synthetic_catalogue(2, rate=100)
    thinned = events[
        ~years(events).between(first, last) | ((last == 2020) & (events.index % 5 == 0))
    ]
    row = fit(thinned)
    assert word in row.note
    assert row.rate_per_yr == pytest.approx(100, rel=0.05)


@pytest.mark.parametrize("method", ["kijko-smit", "b-positive"])
def test_other_estimators_give_back_b_and_the_rate(method):
    row = fit(synthetic_catalogue(3, rate=400, b=1.2), STARTS, method)
    assert (row.b_value, row.rate_per_yr) == pytest.approx((1.2, 400), rel=0.03)


def test_b_positive_is_blind_to_a_threshold_that_moves():
    events = synthetic_catalogue(4, rate=1500).query("time_s > 10 * @YEAR_S")
    seen = events[events.magnitude >= 3.3 + 0.3 * np.sin(years(events))]
    with pytest.warns(potres.PotresWarning):
        assert fit(seen, {3.0: 1980}, "b-positive").b_value == pytest.approx(1, abs=0.03)
        assert fit(seen, {3.0: 1980}, "aki-utsu").b_value < 0.8


def test_unbinned_magnitudes_meet_akis_closed_form():
    events = synthetic_catalogue(5).query("time_s > 10 * @YEAR_S")
    events = events.assign(magnitude=3 + np.random.default_rng(1).exponential(0.4, len(events)))
    row = fit(events, {3.0: 1980}, "aki-utsu", bin_width=0)
    assert row.b_value == pytest.approx(np.log10(np.e) / (events.magnitude.mean() - 3), rel=1e-3)


def test_the_maximum_of_a_flat_law_is_that_of_the_tank_problem():
    size, sigma = maximum_magnitude(6, 0.1, 4, 1e-6, 10)
    assert (size, sigma) == pytest.approx((4 + 2 * 11 / 10, np.hypot(0.1, 0.2)), abs=1e-3)
    assert np.isnan(maximum_magnitude(8, 0.1, 4, 1, 100)[0])


def test_a_fixed_kernel_is_frankels_gaussian():
    one = pd.DataFrame({"time_s": [0.0], "latitude": 45.0, "longitude": 16.0, "magnitude": 4.0})
    nodes = grid_nodes((44, 46, 14.5, 17.5), 5)
    density = event_density(nodes, events_of(one), np.array([30.0]), True) / nodes.area_km2
    away = distance_km(nodes.latitude, nodes.longitude, 45, 16)
    assert density == pytest.approx(np.exp(-((away / 30) ** 2)) / (np.pi * 900), abs=1e-7)


@pytest.mark.parametrize(("kernel", "plot"), [("fixed", []), ("adaptive", ["--plot", "map.png"])])
def test_smoothing_keeps_the_rate_and_leaves_no_blank(cli, kernel, plot):
    events = synthetic_catalogue(6)
    events.assign(epoch_ms=(1000 * events.pop("time_s")).round()).to_csv(
        "synthetic.csv", index=False
    )
    box = ["--grid", "41,50,10,22", "--reference-magnitude", LOWEST]
    cli("smooth", "synthetic.csv", *box, "--kernel", kernel, *plot, "-o", "out.csv")
    nodes = pd.read_csv("out.csv").eval("rate = rate_per_10000km2 * cell_area_km2 / 1e4")
    assert nodes.rate.min() > 0
    assert nodes.rate.sum() == pytest.approx(30, rel=0.08)
    assert nodes.query("44 < latitude < 47 and 14 < longitude < 18").rate.sum() > 23

"""The fitted relation, against a Poisson regression on counts made in the test."""

import json
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from builders_seismicity import (
    LN10,
    evenly,
    poisson_regression,
    synthetic_events,
    synthetic_magnitudes,
    warnings_in,
)

from potres.errors import PotresError
from potres.seismicity import recurrence
from potres.seismicity.estimators import Bins, maximum_magnitude
from potres.seismicity.exposure import Exposure
from potres.seismicity.recurrence import bin_edges, bins_of, recurrence_of
from potres.seismicity.residuals import Misfit

STARTS = {3.2: 1980.0, 3.8: 1950.0}
STEPS = 3.2 + 0.1 * np.arange(28)
COLUMNS = ["b_value", "b_sigma", "rate_per_yr", "rate_sigma", "a_value", "a_sigma"]


def table_of(starts):
    return pd.DataFrame({"magnitude": list(starts), "start_year": list(starts.values())})


def catalogue(**more):
    """Ten events a year from 1940 to 2010, between M 3.2 and 5."""
    sizes = synthetic_magnitudes(700, 3.2)
    events = synthetic_events(evenly(1940, 2010, 700), sizes, 2010, **more)
    return events.take(sizes < 5)


def counted(events, starts=STARTS):
    since = np.where(STEPS < 3.75, *starts.values())
    counts = [
        np.sum((events.magnitude >= low) & (events.magnitude < low + 0.1) & (events.year >= year))
        for low, year in zip(STEPS, since, strict=True)
    ]
    return np.array(counts, float), 2010 - since


def regression_row(events, starts=STARTS, widening=1.0):
    """The values of COLUMNS, with the rate from M 4.1."""
    b, b_sigma, log_rate, sigma = poisson_regression(STEPS, *counted(events, starts), 4.1)
    a, a_sigma = poisson_regression(STEPS, *counted(events, starts), 0)[2:]
    values = [b, b_sigma, 10**log_rate, 10**log_rate * LN10 * sigma, a, a_sigma]
    return np.array(values) * np.tile([1, widening], 3)


def fitted(events, starts=STARTS, method="weichert", **settings):
    settings = {"max_magnitude": 6, "reference_magnitude": 4.1} | settings
    return recurrence_of(events, starts and table_of(starts), method, **settings)


@pytest.mark.parametrize(
    ("maximum", "largest", "last"),
    [(4.0, 3.3, 3.8), (4.01, 3.3, 4), (4.0, 4 + 1e-9, 4), (3.2, 3.2, 3.2)],
)
def test_bins_end_below_the_maximum_unless_an_event_reaches_it(maximum, largest, last):
    assert bin_edges(3.2, maximum, largest, 0.2) == pytest.approx(np.arange(3.2, last + 0.1, 0.2))


@pytest.mark.parametrize(("maximum", "largest"), [(4.0, 4.01), (3.1, 3.0)])
def test_the_maximum_cannot_be_below_an_event_or_the_first_bin(maximum, largest):
    with pytest.raises(PotresError, match="maximum magnitude"):
        bin_edges(3.2, maximum, largest, 0.2)


def test_a_bin_counts_from_its_start_to_the_end_of_the_recording():
    years = [1949, 1950, 1979, 1980, 1990, 2000, 2001]
    events = synthetic_events(years, [4, 3.8 - 1e-9, 3.7, 3.2, 3.1, 3.5, 3.5])
    starts = pd.Series({3.2: 1980.0, 3.8 + 1e-9: 1950.0})
    bins, complete = bins_of(events, starts, 0.3, 4.3, Exposure(2000.0, np.array([[1960.0, 1963]])))
    assert (bins.counts.tolist(), bins.periods.tolist()) == ([1, 1, 1, 0], [20, 20, 47, 47])
    assert complete.year.tolist() == [1950, 1980, 2000]
    with pytest.raises(PotresError, match="after the end"):
        bins_of(events, pd.Series({3.2: 2001.0}), 0.3, 4.3, Exposure(2000.0))


def test_the_row_is_that_of_a_poisson_regression():
    fit, (counts, periods) = fitted(catalogue()), counted(catalogue())
    row = fit.table.iloc[0]
    assert row[COLUMNS].tolist() == pytest.approx(regression_row(catalogue()), abs=6e-7)
    others = ["event_count", "min_magnitude", "bin_width", "end_year", "completeness"]
    assert row[others].tolist() == [counts.sum(), 3.2, 0.1, 2010, "given"]
    assert (fit.notes, len(fit.complete.year)) == ([], counts.sum())
    shown = np.array([STEPS, counts / periods])[:, counts > 0]
    assert np.array(json.loads(fit.table.attrs["counts"])) == pytest.approx(shown, rel=1e-4)


@pytest.mark.parametrize(("year", "years"), [(1995, 60), (1943, 67)])
def test_mmax_takes_the_longest_period_or_the_time_since_the_largest_event(year, years):
    events = catalogue(sigma=1e-9)
    index = np.searchsorted(events.year, year)
    events.year[index], events.magnitude[index], events.sigma[index] = year, 5.13, 1e-3
    b, _, log_rate, _ = poisson_regression(STEPS, *counted(events), 3.2)
    expected = maximum_magnitude(5.13, 1e-3, 3.2, b, years * 10**log_rate)
    row = fitted(events).table.iloc[0]
    assert (row.mmax, row.mmax_sigma) == pytest.approx(expected, abs=2e-6)


def test_mmax_above_the_maximum_is_blank():
    fit = fitted(catalogue(), max_magnitude=5)
    assert fit.table.mmax.isna().all()
    assert fit.notes[-1].startswith("mmax is blank")


@pytest.mark.parametrize(("widenings", "factor"), [([0.4], 1), ([1.7, 2.5], 2.5)])
def test_the_worst_misfit_widens_every_error_and_none_narrows_them(monkeypatch, widenings, factor):
    monkeypatch.setattr(recurrence, "misfits", lambda *_: [Misfit("odd", w) for w in widenings])
    row = fitted(catalogue()).table.iloc[0]
    assert row[COLUMNS].tolist() == pytest.approx(
        regression_row(catalogue(), widening=factor), abs=1e-6
    )
    assert row.note == "warning: odd"


@pytest.mark.parametrize("low", [None, 3.2])
def test_estimated_periods_lose_15_percent_and_0_and_30_percent_add_to_the_errors(monkeypatch, low):
    def estimated_starts(events, width, first, maximum, is_low_known):
        assert (first, is_low_known) == (3.2, low is not None)
        return pd.Series(STARTS), Exposure(2010.0)

    monkeypatch.setattr(recurrence, "estimated_starts", estimated_starts)
    longest, expected, shortest = (
        regression_row(catalogue(), {3.2: 2010 - 30 * share, 3.8: 2010 - 60 * share})
        for share in (1, 0.85, 0.7)
    )
    moves = (longest - shortest)[::2] / 2
    moves[1] = expected[2] * np.log(longest[2] / shortest[2]) / 2
    expected[1::2] = np.sqrt(expected[1::2] ** 2 + moves**2)
    row = fitted(catalogue(), None, min_magnitude=low).table.iloc[0]
    assert row[COLUMNS].tolist() == pytest.approx(expected, abs=1e-6)
    assert (row.completeness, row.note) == ("estimated", "completeness is estimated")


def test_errors_lower_the_rate_and_the_figures_counts_by_tinti_and_mulargias_factor():
    fit, expected = fitted(catalogue(sigma=0.3)), regression_row(catalogue())
    factor = np.exp(-((expected[0] * LN10 * 0.3) ** 2) / 2)
    assert fit.table.rate_per_yr[0] == pytest.approx(expected[2] * factor, abs=1e-6)
    first_rate = json.loads(fit.table.attrs["counts"])[1][0]
    assert first_rate == pytest.approx(counted(catalogue())[0][0] / 30 * factor, rel=1e-4)
    assert fit.notes == ["the rate is corrected for magnitude errors"]


@pytest.mark.parametrize("width", [0.25, 0.3])
@pytest.mark.parametrize(("b", "used"), [(0.9, 0.9), (-0.5, 0), (7, 5)])
def test_a_bins_weight_is_the_mean_of_ten_or_more_events_near_it(width, b, used):
    """Those within 0.25 of its edge, or in it if it is wider; then smaller ones, then larger."""
    sizes = np.sort(np.append(synthetic_magnitudes(90, 3.8), [3.21, 3.3, 3.5, 4.1, 4.1]))
    sigmas = np.random.default_rng(1).uniform(0, 0.15, 95)
    bins = Bins(np.round(3.2 + width * np.arange(12), 2), np.ones(12), np.ones(12), width)
    expected = []
    for edge in bins.steps:
        low, high = (edge - 0.25, edge + 0.25) if width == 0.25 else (edge, round(edge + width, 2))
        near = np.flatnonzero((sizes >= low) & (sizes < high))
        if len(near) < 10:
            near = np.arange(max(10, np.sum(sizes < high)))[-10:]
        expected.append(np.mean(np.exp(-((used * LN10 * sigmas[near]) ** 2) / 2)))
    events = synthetic_events(2000, sizes[::-1], sigma=sigmas[::-1])
    found = recurrence._weighted(bins, events, lambda _: np.array([b, 0.1]))
    assert found.weights == pytest.approx(expected)


def test_the_weights_and_b_are_found_in_three_rounds():
    events, bins = synthetic_events(2000, np.full(12, 3.2), shift=0.05), Bins(STEPS[:1], 1, 1, 0.1)
    weight = 1
    for _ in range(3):
        weight = 10 ** (-0.05 * 4 * weight)
    found = recurrence._weighted(bins, events, lambda bins: 4 * np.atleast_1d(bins.weights))
    assert found.weights == pytest.approx([weight])


@pytest.mark.parametrize("method", ["aki-utsu", "kijko-smit", "b-positive"])
def test_the_other_methods_take_their_own_events(method):
    events = catalogue()
    events.magnitude[:] = np.floor(10 * events.magnitude) / 10 - 1e-9
    # An event in the first moment of a period belongs to it.
    events.year[np.searchsorted(events.year, 1980)] = 1980
    sizes, is_late = events.magnitude.round(1), events.year >= 1980
    rises = np.diff(sizes[is_late])
    excess = {
        "aki-utsu": sizes[is_late] - 3.2,
        "kijko-smit": np.append(
            sizes[is_late] - 3.2, sizes[(events.year > 1950) & ~is_late & (sizes > 3.75)] - 3.8
        ),
        "b-positive": rises[rises > 0.05] - 0.1,
    }[method].mean()
    b = np.log10(1 + 0.1 / excess) / 0.1 if method == "b-positive" else 1 / LN10 / (excess + 0.05)
    row = fitted(events, method=method).table.iloc[0]
    assert (row.b_value, row.method) == (pytest.approx(b, abs=1e-6), method)


def test_unbinned_magnitudes_meet_akis_estimate():
    events = catalogue()
    row = fitted(events, {3.2: 1940}, "aki-utsu", bin_width=0).table.iloc[0]
    assert row.b_value == pytest.approx(1 / LN10 / (events.magnitude.mean() - 3.2), abs=1e-3)
    assert row.bin_width == 0


@pytest.mark.parametrize(
    ("smallest", "shifts", "expected"),
    [(3.2 - 1e-9, 0.025, 3.175), (3.1, 0.05, 3.2), (3.2, [0.05, 0], 3.2)],
)
def test_the_default_reference_is_below_the_cut_of_a_wholly_rounded_catalogue(
    smallest, shifts, expected
):
    events = synthetic_events(2000, [smallest, 4], shift=shifts)
    assert recurrence._default_reference(events, 3.2) == expected


@pytest.mark.parametrize(("count", "is_noted"), [(11, True), (12, False)])
def test_ties_are_noted_from_a_tenth_of_the_waits(count, is_noted):
    notes = recurrence._tied_times(synthetic_events([0, *np.arange(count - 1) / 2], 4))
    assert [note[:3] for note in notes] == (["10%"] if is_noted else [])


@pytest.mark.parametrize(("method", "is_noted"), [("b-positive", True), ("weichert", False)])
def test_ties_matter_to_b_positive_alone(method, is_noted):
    events = catalogue()
    events.year[:] = np.floor(events.year) + 0.5
    assert (
        any("share their time" in note for note in fitted(events, method=method).notes) == is_noted
    )


@pytest.mark.parametrize(
    ("counts", "words"),
    [
        ([7, 3], None),
        ([6, 3], "fewer than 10 events"),
        ([10, 0], "one magnitude bin"),
        ([4, 6], "do not fall"),
    ],
)
def test_a_fit_needs_ten_events_in_two_bins_and_falling_counts(counts, words):
    events = synthetic_events(evenly(1980, 2010, sum(counts)), np.repeat([3.2, 3.31], counts), 2010)
    fit = fitted(events, {3.2: 1980}, max_magnitude=3.4)
    assert fit.table.b_value.isna().item() == bool(words)
    assert [words in each for each in warnings_in(fit.notes)] == ([True] if words else [])


@pytest.mark.parametrize(
    ("count", "starts", "has_remedy"),
    [(100, None, True), (99, None, False), (100, {3.2: 2009.9}, False)],
)
def test_100_events_without_an_estimated_period_get_a_remedy(
    monkeypatch, count, starts, has_remedy
):
    nothing = pd.Series(dtype=float), Exposure(2010.0)
    monkeypatch.setattr(recurrence, "estimated_starts", lambda *_: nothing)
    row = fitted(catalogue().take(np.arange(count)), starts).table.iloc[0]
    assert (row.event_count, "--bin-width" in row.note) == (0, has_remedy)


def test_a_gap_in_the_period_of_the_smallest_magnitude_is_warned_of():
    events = catalogue()
    for first, is_warned in ((1990, True), (1965, False)):
        kept = (events.year < first) | (events.year > first + 8)
        assert (
            any("gap" in each for each in warnings_in(fitted(events.take(kept)).notes)) == is_warned
        )


@pytest.mark.parametrize(("sigma", "limit"), [(0.2, 0.3), (0.01, 0.1)])
def test_best_guesses_are_warned_of_if_b_moves_by_1_5_errors_and_0_1(monkeypatch, sigma, limit):
    safer = SimpleNamespace(table=pd.DataFrame({"b_value": [0.9]}))
    monkeypatch.setattr(recurrence, "recurrence_of", lambda *_: safer)
    for move, count in ((0.99, 0), (1.01, 1), (-1.01, 1)):
        fit = pd.Series({"b_value": 0.9 + move * limit, "b_sigma": sigma})
        assert len(warnings_in(recurrence._against_safer_periods(None, fit))) == count


@pytest.mark.filterwarnings("ignore::potres.PotresWarning")
@pytest.mark.parametrize(("basis", "note"), [("given", None), ("stepp", "doubt")])
def test_the_public_function_bins_by_tenths_and_checks_only_best_guesses(monkeypatch, basis, note):
    monkeypatch.setattr(recurrence, "events_of", lambda *_: catalogue(sigma=0.3))
    monkeypatch.setattr(recurrence, "_against_safer_periods", lambda *_: ["doubt"])
    table = table_of(STARTS).assign(basis=basis)
    settings = {"max_magnitude": 6, "reference_magnitude": 4.1, "magnitude_errors": False}
    row = recurrence.estimate_recurrence(None, table, **settings).iloc[0]
    assert row[COLUMNS].tolist() == pytest.approx(regression_row(catalogue()), abs=1e-6)
    assert (None if pd.isna(row.note) else row.note) == note

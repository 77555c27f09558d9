"""Each method of completeness against its definition, worked out in plain loops."""

import json
from dataclasses import replace
from math import log, sqrt

import numpy as np
import pandas as pd
import pytest
from builders_seismicity import evenly, synthetic_events

from potres.errors import PotresError
from potres.seismicity import completeness
from potres.seismicity.completeness import change_point, completeness_of, given_years, thin_end
from potres.seismicity.exposure import Exposure
from potres.tables.notes import warning
from potres.tables.remarks import collecting

nan = np.nan


def synthetic_rises(seed):
    """A rate that rises in 1900 and in 1970, by more or less than can be seen."""
    random = np.random.default_rng(seed)
    parts = (1800, 1900, seed % 4 * 6), (1900, 1970, 5 + seed % 5 * 6), (1970, 2000, 5 + seed)
    return np.sort(np.concatenate([random.uniform(*part) for part in parts]))


def last_rise(years, start, end):
    """A rise at an event with ten more after it, that gains 7 in Poisson's log-likelihood.

    Its interval holds the times within 3.68 of the best (Siegmund 1988).
    """

    def log_likelihood(count, time):
        return count * log(count / time) - count if count else 0

    years = [year for year in years if start < year < end]
    gains, rates = {}, {}
    for before, year in enumerate(years[:-10]):
        early, late = (before, year - start), (len(years) - before, end - year)
        rates[year] = late[0] / late[1]
        if rates[year] > early[0] / early[1]:
            steady = log_likelihood(len(years), end - start)
            gains[year] = log_likelihood(*early) + log_likelihood(*late) - steady
    if max(gains.values(), default=0) < 7:
        return None
    best = max(gains, key=gains.get)
    likely = [year for year in gains if gains[year] >= gains[best] - 3.68]
    event_before = max(year for year in [start, *years] if year < likely[0])
    earliest = max(event_before, likely[0] - 3.68 / rates[likely[0]])
    return last_rise(years, best, end) or (best, earliest, likely[-1])


def test_the_change_point_is_the_last_significant_rise():
    rises = []
    for seed in range(60):
        years = np.concatenate([[1790, 1800], synthetic_rises(seed), [2000]])
        rises.append(last_rise(years, 1800, 2000))
        expected = rises[-1] or (1800, nan, nan)
        assert change_point(years, 1800, 2000) == pytest.approx(expected, nan_ok=True)
    assert 0 < rises.count(None) < 60


@pytest.mark.parametrize(("count", "start"), [(10, 1800), (11, 1990)])
def test_a_rise_needs_ten_events_after_it(count, start):
    assert change_point(np.linspace(1990, 1999, count), 1800, 2000)[0] == start


def test_a_fall_is_no_change_point():
    years = np.append(np.linspace(1800, 1820, 100), evenly(1820, 2000, 20))
    assert change_point(years, 1800, 2000)[0] == 1800


def test_stepps_period_is_the_longest_within_2_5_errors_of_every_shorter_one():
    """Periods grow in steps of 1/200 of the record."""
    for seed in range(0, 60, 4):
        years, bound, start = np.round(synthetic_rises(seed)), -np.inf, None
        for length in range(1, 201):
            count = np.sum(years >= 2000 - length)
            bound = max(bound, count / length - 2.5 * sqrt(count) / length)
            start = 2000 - length if count / length >= bound else start
        assert completeness._stepp(years, 1800, 2000) == pytest.approx(start)


@pytest.mark.parametrize(
    ("fullest", "each", "firsts"),
    [
        ([3.6, 3.1, 3.3, 3.1], 100, [nan, 300, 100, 100, 100, 0]),
        ([3.6, 3.1], 149, [nan, 149, 149, 149, 149, 0]),
        ([3.1], 99, [nan] * 6),
        # Of 40 windows, the last holds 150 events.
        ([3.6] * 39 + [3.1], 150, [nan, 5850, 5850, 5850, 5850, 0]),
    ],
)
def test_by_curvature_every_later_window_must_peak_0_2_lower(fullest, each, firsts):
    events = synthetic_events(np.arange(len(fullest) * each), np.repeat(fullest, each))
    steps = np.array([3.2, 3.3, 3.5, 3.6, 3.7, 3.8])
    np.testing.assert_equal(completeness._max_curvature(events, steps, 0.1), firsts)


@pytest.mark.parametrize(("silent", "is_thin"), [(1.2, False), (1.3, True)])
def test_an_end_is_thin_if_the_cumulative_rate_falls_by_half(silent, is_thin):
    """At ten events a year, N later events give the rate N / (N / 10 + silence).

    From M 3 the last has N = 10, and the first here 99. Their ratio is a half at 1.25 years.
    """
    years = 1990 + np.arange(100) / 10
    assert bool(thin_end(years, years[-1] + silent, 3)) == is_thin
    assert thin_end(years[:10], 2050.0, 3) is None


def test_a_given_year_holds_from_its_magnitude_up():
    steps = np.array([3.9, 4.3 - 1e-9, 5, 6.1])
    np.testing.assert_equal(given_years(steps, {6: 1700, 4.3: 1900}, 2000), [nan, 1900, 1900, 1700])
    with pytest.raises(PotresError, match="not before the end"):
        given_years(steps, {4: 2000}, 2000)


def test_the_table_of_a_worked_example():
    """From M 6 the rates are 9/100, 8/50, 7/35, 6/32 and 5/30, so A0 is 0.183."""
    years = [1900.0009, 1950, 1965.0016, 1968, 1970, 1980, 1985, 1990, 1995, 2000]
    events = synthetic_events(years, [6 - 1e-9] * 9 + [7])
    events.notes.extend(["harmless", warning("doubtful")])
    table = completeness_of(events, "herak2009", 1, 6, {8: 1700})
    assert table.magnitude.tolist() == [6, 7, 8]
    assert table.start_year.tolist() == [1965.001, 1965.001, 1700]
    assert table.basis.tolist() == ["herak2009", "smaller magnitude", "given"]
    assert table.event_count.tolist() == [8, 1, 0]
    assert set(table.note) == {"warning: doubtful"}
    # Ten events are just enough for the other methods, and show no rise.
    others = table[["stepp_year", "change_point_year"]].to_numpy(float, na_value=nan)
    np.testing.assert_equal(others, [[1900, 1900], [nan, nan], [nan, nan]])
    shown_years, sizes, rates, levels = json.loads(table.attrs["events"])
    assert (shown_years, sizes) == (years, [6] * 9 + [7])
    assert (rates, levels[1]) == ([0.09, 0.16, 0.2, 0.1875, 0.1667], 0.2)


def test_the_table_runs_to_the_end_of_observation_and_warns_if_that_is_thin():
    events = synthetic_events(evenly(1980, 2000, 200), [3.0] * 199 + [4], 2005)
    with collecting() as notes:
        table = completeness_of(events, "cumulative-rate", 1, 3, {4: 2003})
        completeness_of(replace(events, end_year=2000.0), "cumulative-rate", 1, 3, None)
    [note] = notes
    assert note.startswith("the rate falls by over half")
    assert "--end-year" in table.note[0]


def test_each_methods_years_stand_in_its_own_column():
    years = synthetic_rises(47)
    # A chance peak at the end misleads the unguarded method alone.
    years = np.append(years, np.linspace(1999.9, 2000, 12))
    table = completeness_of(synthetic_events(years, 3.0), "change-point", 0.1, None, None)
    row, rise = table.iloc[0], last_rise(years, years[0], 2000)
    found = row[["change_point_year", "change_point_earliest", "change_point_latest"]].tolist()
    assert found == pytest.approx(rise, abs=1e-3)
    assert (row.start_year, row.basis) == (row.change_point_year, "change-point")
    assert row.stepp_year == pytest.approx(completeness._stepp(years, years[0], 2000), abs=1e-3)


def test_the_papers_method_takes_a_chance_peak_that_the_default_passes_over():
    # 10 events a year, and 15 in the last year: 15 less two errors is below 10 less two of its.
    years = np.append(np.arange(1960, 1999, 0.1), np.linspace(1999, 2000, 16))
    row = completeness_of(synthetic_events(years, 3.0), "stepp", 0.1, 3, None).iloc[0]
    assert row.herak2009_year > 1998
    assert row.cumulative_rate_year < 1995


@pytest.mark.parametrize("years", [evenly(1990, 2000, 9), np.full(12, 2000.0)])
def test_nine_events_or_one_moment_give_no_start(years):
    with collecting() as notes:
        table = completeness_of(synthetic_events(years, 3.0), "stepp", 0.1, 3, None)
    assert table.loc[0, ["basis", "note"]].tolist() == [
        "not estimable",
        "too few events, or incomplete",
    ]
    assert table.change_point_year.isna().all()
    assert notes == ["not estimable: too few events. Give a start with --year."]


@pytest.mark.parametrize("low", [None, 3.0])
def test_the_safe_years_are_those_of_the_classes_with_their_margin(monkeypatch, low):
    def starts(events, *settings):
        assert settings == (0.2, 3.0, 4.3, low is not None)
        return pd.Series({3.2 + 1e-9: 1980.0, 3.6: 1900.0}), Exposure(2000.0)

    monkeypatch.setattr(completeness, "estimated_starts", starts)
    events = synthetic_events(evenly(1900, 2000, 5), [3, 3, 3, 3.1, 3.8])
    table = completeness_of(events, "safe", 0.2, low, None)
    np.testing.assert_equal(
        table.start_year.to_numpy(float, na_value=nan), [nan, 1983, 1983, 1915, 1915]
    )


@pytest.mark.parametrize(("count", "stride"), [(1499, 1), (1500, 2), (3000, 3)])
def test_the_figure_shows_under_1500_events_in_turn_and_the_300_largest(count, stride):
    events = synthetic_events(np.arange(count + 1), np.append(2.9, np.linspace(3, 6, count)))
    years = json.loads(completeness._shown_events(events, 3))[0]
    assert years == sorted({*range(1, count + 1, stride), *range(count - 299, count + 1)})

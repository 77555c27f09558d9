"""From a table to the events that are counted: units, limits, and what is left out."""

from datetime import UTC, datetime

import numpy as np
import pandas as pd
import pytest
from builders_seismicity import DAY_S, KM_PER_DEGREE, evenly, synthetic_events, warnings_in
from scipy.integrate import quad
from scipy.stats import norm

from potres.errors import PotresError
from potres.seismicity import events as module
from potres.seismicity.events import check_bin_width, events_in, events_of, magnitude_steps

YEAR_S = 365 * DAY_S


def table_of(years, magnitude=4.0, **more):
    seconds = np.round((np.array(years) - 1970) * 365.2425 * DAY_S) + 0.25
    frame = pd.DataFrame({"time_s": seconds, "magnitude": magnitude, "file": "a.csv"})
    return frame.assign(line=frame.index, source="a", **more)


def test_an_events_weight_undoes_what_errors_and_rounding_add_to_the_count():
    """The rate above 0 is 1 for true magnitudes, and this for those with errors, from -0.05."""
    seen = quad(lambda m: 2.1 * np.exp(-2.1 * m) * norm.sf(-0.05, m, 0.3), -5, 12)[0]
    events = synthetic_events(2000, [4], sigma=0.3, shift=0.05)
    assert events.true_share(2.1) == pytest.approx(1 / seen)
    assert events.without_errors().true_share(2.1) == pytest.approx(np.exp(-2.1 * 0.05))


def test_drawn_times_fill_their_unit_evenly():
    drawn = synthetic_events(np.full(4000, 1990.5), 4, span_yr=0.2).drawn_years()
    assert np.quantile(drawn, [0, 0.5, 1]) == pytest.approx([1990.4, 1990.5, 1990.6], abs=0.004)


def test_a_time_is_known_to_its_stated_unit_or_to_the_one_that_it_is_round_in():
    units = ["year", "month", "day", "hour", "minute", *["second"] * 5]
    times = 5 * DAY_S + np.array([7] * 6 + [120, 7200, 0, 1])
    found = events_in(pd.DataFrame({"time_s": np.sort(times), "mw": 4})).span_yr * YEAR_S
    assert found == pytest.approx([DAY_S, *[0] * 7, 60, 3600])
    found = module._spans_s(pd.DataFrame({"time_s": times, "time_precision": units}))
    assert found.tolist() == [YEAR_S, 30 * DAY_S, DAY_S, 3600, 60, 0, 60, 3600, DAY_S, 0]


def test_a_tables_main_shocks_come_in_order_of_time_and_magnitude():
    noon = datetime(2001, 7, 2, 12, tzinfo=UTC).timestamp()
    table = pd.DataFrame(
        {
            "time_s": [noon, noon, 0, 5, noon + YEAR_S],
            "mw": [5, 4, 6, 3, 3],
            "mw_sigma": [0.2, None, 0.4, 0.1, 0.1],
            "is_mainshock": [True, True, True, False, False],
        }
    )
    events = events_in(table)
    assert (events.year.tolist(), events.end_year) == ([1970, 2001.5, 2001.5], 2002.5)
    assert (events.magnitude.tolist(), events.sigma.tolist()) == ([6, 4, 5], [0.4, 0, 0.2])
    assert [len(events_in(table, end).year) for end in (2001.5, 2001.49)] == [3, 1]


@pytest.mark.parametrize(("unit", "end"), [("year", 1991), ("month", 1990.5)])
def test_a_last_event_without_a_month_ends_the_observation_with_its_year(unit, end):
    table = table_of([1980.5, 1990.5], time_precision=["second", unit])
    assert events_in(table).end_year == pytest.approx(end, abs=0.01)


@pytest.mark.parametrize(("count", "warnings"), [(20, 0), (19, 1)])
def test_missing_magnitudes_are_warned_of_above_5_percent(count, warnings):
    events = events_in(table_of(evenly(1980, 2000, count), [np.nan] + [4] * (count - 1)))
    assert (len(events.year), len(events.notes)) == (count - 1, 1)
    assert len(warnings_in(events.notes)) == warnings


def test_a_circle_keeps_the_events_within_its_radius():
    latitude = 45 + np.array([0, 0.4, 29.9, 30.1]) / KM_PER_DEGREE
    table = table_of(evenly(1980, 2000, 4), latitude=latitude, longitude=116.0)
    assert [len(events_in(table, circle=(45, 116, km)).year) for km in (0.5, 30)] == [2, 3]
    for circle, words in (
        ((45, 116), "A circle"),
        ((45, 116, 0), "A circle"),
        ((116, 45, 9), "A position"),
    ):
        with pytest.raises(PotresError, match=words):
            events_in(table, circle=circle)
    with pytest.raises(PotresError, match="A position"):
        events_in(table, circle=(45, 400, 9))


def without_strays(table, end_year=np.inf):
    events = module._arrays(table)
    keep = module._without_strays(table, events, np.ones(len(table), bool), end_year)
    return np.flatnonzero(~keep).tolist(), [note.level for note in events.notes]


def test_each_kind_of_stray_is_left_out_with_a_warning_but_one_small_magnitude_with_a_note():
    years, sizes = evenly(1980, 2000, 60), np.linspace(3, 5, 60)
    years[[3, 9]], sizes[[20, 30]] = (1099, 2015), (9.9, 0.4)
    assert without_strays(table_of(years, sizes)) == (
        [3, 9, 20, 30],
        ["warning", "note", "warning", "warning"],
    )
    assert without_strays(table_of(years, sizes), 2016)[0] == [3, 20, 30]
    assert without_strays(table_of(years, sizes), 2014)[0] == [3, 9, 20, 30]


@pytest.mark.parametrize(
    ("count", "small", "level"),
    [(60, 2, "note"), (60, 3, "warning"), (999, 4, "warning"), (1000, 4, "note")],
)
def test_small_magnitudes_are_warned_of_from_three_and_one_in_200(count, small, level):
    table = table_of(evenly(1980, 2000, count), np.where(np.arange(count) < small, 0.4, 4))
    assert without_strays(table) == (list(range(small)), [level])


@pytest.mark.parametrize(("hours", "strays"), [(23, []), (25, [2])])
def test_the_future_begins_a_day_from_now(hours, strays):
    times = datetime.now(UTC).timestamp() + np.array([-9e6, -5e6, 3600 * hours])
    assert without_strays(table_of([0, 0, 0]).assign(time_s=times))[0] == strays


@pytest.mark.parametrize(
    ("waits", "limit"),
    [
        ([0.1] * 20, 0.9),
        # The last 20 waits are the slower, with a mean of 0.2; then the last half, with 0.3.
        ([0.01] * 60 + [2.1] + [0.1] * 19, 1.8),
        ([0.01] * 40 + [8.1] + [0.1] * 39, 2.7),
        # A hundredth of the last half's 20 years.
        ([0.01] * 4000, 0.2),
    ],
)
def test_a_given_end_is_refused_after_a_silence_of_nine_usual_waits(waits, limit):
    events = synthetic_events(1950 + np.cumsum([0, *waits]), 4)
    last = events.year[-1]
    assert module._covered_end(events, last + 0.9998 * limit) == last + 0.9998 * limit
    assert module._covered_end(events, None) == last
    assert events.notes == []
    assert module._covered_end(events, last + 1.0002 * limit) == last
    assert len(warnings_in(events.notes)) == 1


def test_20_events_cannot_show_that_their_catalogue_has_ended():
    assert module._covered_end(synthetic_events(evenly(1950, 1960, 20), 4), 2000) == 2000


@pytest.mark.parametrize(("wait", "kept"), [(49, [0, 2]), (51, [0, 1, 2, 3])])
def test_origins_known_to_the_minute_are_counted_once_within_50_seconds(wait, kept):
    table = table_of([0] * 4).assign(time_s=60 + np.array([0, wait, 6e6, 6e6 + wait]))
    assert module._counted_once(table, module._arrays(table), np.arange(4)).tolist() == kept


@pytest.mark.parametrize(("unit", "files"), [("month", ["b.csv"]), ("day", [])])
def test_a_second_file_overlaps_within_the_unit_of_its_times(unit, files):
    table = table_of(np.sort([*range(1950, 1990), *np.arange(1955.05, 1980)]), time_precision=unit)
    table["file"] = np.where(np.diff(table.time_s, prepend=-1e12) < 30 * DAY_S, "b.csv", "a.csv")
    assert [note.file for note in module._overlaps(table, module._arrays(table))] == files


@pytest.mark.parametrize(
    ("marked", "unit", "levels"),
    [(21, "day", []), (20, "day", ["warning"]), (0, "month", ["note"])],
)
def test_clusters_are_sought_among_dated_events_unless_most_are_marked(marked, unit, levels):
    years = np.repeat([1980, 2000], 20) + np.arange(40) / 20_000
    table = table_of(
        years, time_precision=unit, is_mainshock=[True] * marked + [None] * (40 - marked)
    )
    found = module._clustering(table, module._arrays(table), np.arange(40))
    assert [note.level for note in found] == levels


@pytest.mark.parametrize(("undated", "is_spread"), [(20, True), (19, False)])
def test_events_are_spread_over_their_month_if_half_have_no_day(undated, is_spread):
    spans = np.where(np.arange(40) < undated, 30 / 365, 1 / 365)
    found = module._untied(synthetic_events(np.full(40, 1990.0), 4, 1990.01, span_yr=spans))
    assert (np.ptp(found.year) > 0.03) == is_spread
    assert np.all(np.diff([*found.year, 1990.01]) >= 0)


def test_any_catalogue_loses_its_strays_and_aftershocks_and_names_unplaced_events():
    frame = table_of(evenly(1980, 2000, 6), [4, 9.9, 5, 4, 4, 3])[["time_s", "magnitude"]]
    frame = frame.assign(
        latitude=45.0, longitude=[16, 16, 16, 16, None, 16], is_mainshock=frame.index != 3
    )
    events = events_of(frame, circle=(45, 16, 10))
    assert events.magnitude.tolist() == [4, 5, 3]
    assert any("have no position" in note for note in events.notes)
    assert not any("position" in note for note in events_of(frame).notes)


def test_a_bin_is_a_thousandth_to_two_units_wide():
    for width, wrong in ((0.001, 0.0009), (2, 2.1)):
        check_bin_width(width)
        with pytest.raises(PotresError, match="wide"):
            check_bin_width(wrong)


@pytest.mark.parametrize(
    ("low", "high", "width", "expected"),
    [
        (3.1, 3.4, 0.1, [3.1, 3.2, 3.3, 3.4]),
        (3.1, 3.47, 0.125, [3.1, 3.225, 3.35]),
        (-5, -7, 0.5, [-5]),
        (10, 10, 1, [10]),
    ],
)
def test_steps_run_from_the_lowest_to_the_highest_magnitude(low, high, width, expected):
    assert magnitude_steps(low, high, width).tolist() == expected


@pytest.mark.parametrize(("low", "high"), [(-5.1, 3), (10.1, 3), (3, 10.1)])
def test_magnitudes_lie_between_minus_5_and_10(low, high):
    with pytest.raises(PotresError, match="between"):
        magnitude_steps(low, high, 0.1)

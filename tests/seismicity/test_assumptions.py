"""Catalogues that break what the statistics assume. All are synthetic."""

import warnings

import numpy as np
import pandas as pd
import pytest
from helpers import METHOD_CASES as CASES
from synthetic_catalogues import LOWEST, SPOILS, spoiled, synthetic_sequences, synthetic_years

import potres
from potres.tables.notes import is_warning

pytestmark = pytest.mark.filterwarnings("ignore::potres.PotresWarning")
SINCE_1980, COMPLETE = CASES / "since_1980.csv", CASES / "complete_1980.csv"
BOX = (44.8, 46.2, 15, 17)


def warned(table):
    return " ".join(filter(is_warning, table.attrs["notes"]))


def fit(catalogue, completeness=COMPLETE, *arguments, **settings):
    table = potres.estimate_recurrence(catalogue, completeness, *arguments, **settings)
    return table.iloc[0], warned(table)


def test_tied_times_do_not_sort_the_magnitudes_for_b_positive():
    row, _ = fit(CASES / "bpos_dates.csv", None, "b-positive")
    assert row.b_value == pytest.approx(1.0, abs=0.05)
    assert "share their time" in row.note


def test_days_without_times_are_neither_repeats_nor_clusters():
    events = synthetic_years(1, 1500, years=(2018, 2020))
    events["time"] = events.time.dt.strftime("%Y-%m-%d 00:00:00")
    assert fit(events, {3: 2018})[1] == ""
    assert (potres.poisson_tests(events, 3, 2018).p_value > 0.01).all()


def test_years_without_dates_leave_no_gaps():
    events = synthetic_years(1, 2000)
    events["year"] = events.pop("time").dt.year
    row, warning = fit(events, None, reference_magnitude=3)
    assert row.rate_per_yr == pytest.approx(50, abs=2 * row.rate_sigma)
    assert warning == ""


def test_completeness_cannot_begin_before_the_catalogue():
    row, warning = fit(SINCE_1980, CASES / "complete_too_early.csv")
    assert (row.b_value, row.rate_per_yr) == pytest.approx((0.97, 20), rel=0.005)
    assert "the catalogue only in 1980" in warning


@pytest.mark.parametrize(
    ("settings", "words"),
    [({"end_year": 2026}, "ends in 2019.99"), ({"completeness": {2: 1980}}, "no event below M 3")],
)
def test_nor_can_it_reach_beyond_its_end_or_its_smallest_magnitude(settings, words):
    row, warning = fit(SINCE_1980, **settings)
    assert (row.b_value, row.rate_per_yr) == pytest.approx((0.97, 20), rel=0.005)
    assert words in warning
    assert words in row.note


def test_a_period_that_holds_too_few_events_is_named():
    early = synthetic_years(2, 60, years=(1940, 1980))
    _, warning = fit(pd.concat([early, synthetic_years(1)]), {3: 1980, 3.5: 1940})
    assert "not steady: 1940.0 to 1980.0" in warning


@pytest.mark.parametrize("method", ["weichert", "aki-utsu", "kijko-smit", "b-positive"])
def test_bins_grow_to_half_units(method):
    row, warning = fit(CASES / "half_units.csv", COMPLETE, method)
    assert row.b_value == pytest.approx(0.95, abs=0.005 if method == "weichert" else row.b_sigma)
    assert (row.bin_width, row.reference_magnitude, warning) == (0.5, 2.75, "")


@pytest.fixture(scope="module")
def unrounded():
    return synthetic_years(3, 12_000, low=2.7)


def rounded(events, step, rows):
    share = {"all": 1, "some": 0.6}.get(rows)
    which = events.index % 10 < 10 * share if share else events.index < len(events) / 3
    return events.assign(mw=events.mw.mask(which, (events.mw / step).round() * step).round(4))


@pytest.mark.parametrize(
    ("method", "step", "rows"),
    [
        ("weichert", 0.1, "all"),
        ("aki-utsu", 0.1, "some"),
        ("kijko-smit", 0.1, "early"),
        ("b-positive", 0.1, "all"),
        ("weichert", 0.2, "all"),
        ("weichert", 0.5, "some"),
        ("weichert", 0.5, "early"),
    ],
)
def test_rounded_magnitudes_give_the_rate_of_the_unrounded(unrounded, method, step, rows):
    row, warning = fit(rounded(unrounded, step, rows), COMPLETE, method, reference_magnitude=3.2)
    assert row.rate_per_yr == pytest.approx((unrounded.mw >= 3.2).sum() / 40, rel=0.03)
    aki = np.log10(np.e) / (unrounded.mw[unrounded.mw >= 3].mean() - 3)
    assert row.b_value == pytest.approx(aki, abs=2 * row.b_sigma)
    assert warning == ""


@pytest.mark.parametrize("make", [potres.map_seismicity, potres.smooth_seismicity])
def test_so_do_maps_and_their_source_models(unrounded, make, tmp_path):
    rates = []
    for events in (unrounded, rounded(unrounded, 0.1, "all")):
        potres.write_nrml(make(events, BOX, COMPLETE, spacing_km=40), path := tmp_path / "m.xml")
        laws = pd.read_xml(path, xpath=".//{*}multiMFD", parser="etree")
        rates.append((10 ** (laws.a_val - 3.5 * laws.b_val)).sum())
    assert rates[1] == pytest.approx(rates[0], rel=0.03)


def test_overlapping_files_count_each_earthquake_once(cli):
    files = SINCE_1980, CASES / "since_1980_other_agency.csv"
    output = cli("recurrence", *files, "--completeness", COMPLETE, "-o", "b.csv", verbose=False)
    assert "`potres unify`" in output
    assert pd.read_csv("b.csv").rate_per_yr[0] == pytest.approx(20, rel=0.005)


def test_aftershocks_are_warned_of_until_they_are_marked():
    events = synthetic_sequences(1, 1000)
    for given in (events, events[["time_s", "magnitude"]]):
        assert "potres.decluster" in fit(given, None)[1]
    assert "decluster" not in fit(potres.decluster(events), None)[1]


def test_a_year_in_the_future_is_left_out_and_its_line_named():
    row, warning = fit(CASES / "future_year.csv")
    assert row.rate_per_yr == pytest.approx(20, rel=0.005)
    assert "line 102" in warning


@pytest.mark.parametrize(
    "cell", [{"time": "2025-06-01 10:11:12"}, {"time": "1098-06-01 10:11:12"}, {"mw": 9.3}]
)
def test_other_strays_too(cell):
    events = pd.read_csv(SINCE_1980)
    events.loc[0, list(cell)] = list(cell.values())
    row, warning = fit(events)
    assert (row.b_value, row.rate_per_yr) == pytest.approx((0.97, 20), rel=0.005)
    assert "(row 1)" in warning


def test_zero_for_an_unknown_magnitude_is_not_the_fullest_bin():
    events = pd.read_csv(SINCE_1980)
    row, warning = fit(events.assign(mw=events.mw.mask(events.index % 3 == 0, 0)), None)
    assert row.b_value == pytest.approx(1, abs=2 * row.b_sigma)
    assert "far below" in warning


def test_mixed_scales_are_warned_of():
    events = synthetic_years(1).rename(columns={"mw": "magnitude"})
    events["magnitude_type"] = np.where(events.index % 3, "ML", "mb")
    assert "2 magnitude types" in fit(events)[1]


def test_a_relation_that_bends_is_marked_and_its_error_widened():
    events = synthetic_years(1, 2000)
    row, warning = fit(events[(events.mw > 3.4) | (events.index % 2 == 0)])
    assert "do not follow Gutenberg-Richter" in warning
    assert "do not follow" in row.note
    assert row.b_value == pytest.approx(1, abs=2 * row.b_sigma)


def test_mmax_is_never_above_the_maximum():
    events = synthetic_years(1).query("mw < 5")
    assert fit(events)[0].mmax == pytest.approx(5, abs=0.1)
    assert pd.isna(fit(events, max_magnitude=events.mw.max())[0].mmax)


@pytest.mark.parametrize(
    "table",
    [
        CASES / "complete_no_header.csv",
        CASES / "complete_year_mag.csv",
        "1980,3.0\n",
    ],
)
def test_completeness_in_other_layouts(file, table):
    row, warning = fit(SINCE_1980, file(table) if isinstance(table, str) else table)
    assert (row.event_count, warning) == (800, "")


def test_a_doubtful_completeness_table_gets_a_hint_that_works(cli, file):
    run = ("recurrence", SINCE_1980, "--completeness", file("M,a,b\n3,1980,2020\n"), "-o", "b.csv")
    assert "--map completeness::COLUMN=start_year" in cli(*run, exit_code=1)
    cli(*run, "--map", "completeness::a=start_year", "--strict")
    assert pd.read_csv("b.csv").event_count[0] == 800


def test_the_safe_periods_are_those_of_the_default_fit():
    periods = potres.estimate_completeness(SINCE_1980, "safe")
    assert fit(SINCE_1980, periods)[0].event_count == fit(SINCE_1980, None)[0].event_count


def test_a_source_model_with_blank_nodes_is_warned_of(tmp_path):
    nodes = potres.smooth_seismicity(SINCE_1980, BOX, COMPLETE, spacing_km=40)
    with warnings.catch_warnings(action="error"):
        potres.write_nrml(nodes, tmp_path / "whole.xml")
    nodes.loc[0, "b_value"] = np.nan
    with pytest.warns(potres.PotresWarning, match="1 blank node"):
        potres.write_nrml(nodes, tmp_path / "holed.xml")


def test_a_few_spoiled_rows_move_the_result_little_or_are_warned_of():
    """benchmarks/spoiled_recurrence.py has more runs, on other seeds."""
    safe, false_alarms = [], []
    for seed in range(20):
        events = synthetic_years(seed, 800, LOWEST).round({"mw": 1})
        settings = {"circle": (45.5, 16, 300), "reference_magnitude": 3.5}
        clean, alarm = fit(events, **settings)
        row, warning = fit(spoiled(events, SPOILS[seed % 5], (seed + 1) / 400, seed), **settings)
        is_within = abs(row.b_value - clean.b_value) <= 2 * row.b_sigma
        is_within &= abs(row.rate_per_yr - clean.rate_per_yr) <= 2 * row.rate_sigma
        safe.append(is_within or bool(warning))
        false_alarms.append(bool(alarm))
    assert np.mean(safe) >= 0.95
    assert np.mean(false_alarms) <= 0.05


def test_a_warning_on_the_rates_is_one_on_their_hazard_too(tmp_path):
    files = [CASES / f"since_1980{name}.csv" for name in ("", "_other_agency")]
    with pytest.warns(potres.PotresWarning):
        nodes = potres.smooth_seismicity(files, (44, 48, 14, 18), spacing_km=40)
    potres.write(nodes, path := tmp_path / "rates.csv")
    with pytest.warns(potres.PotresWarning) as caught:
        potres.compute_hazard(path, (45.8, 16), model="akkar2014")
    assert any("the rates: " in str(w.message) and "overlap" in str(w.message) for w in caught)


def by_year(events):
    return events.assign(year=events.time.dt.year).drop(columns="time")


@pytest.mark.parametrize(
    "files",
    [
        lambda own, other: [by_year(own), by_year(other)],
        lambda own, other: [own, other.assign(time=other.time + pd.Timedelta(hours=2))],
        lambda own, other: [own, other.nlargest(20, "mw")],
    ],
    ids=["years alone", "local time", "the largest alone"],
)
def test_files_that_share_events_without_close_times_are_warned_of(files):
    events, unrelated = synthetic_years(1, 2500), synthetic_years(2, 2500)
    again = events.assign(latitude=events.latitude + 0.03)
    assert "in another file too" in fit(files(events, again))[1]
    assert "in another file too" not in fit(files(events, unrelated))[1]


@pytest.mark.parametrize("form", ["%Y-01-01", "%Y-%m-01 00:00:00"])
def test_padded_dates_are_neither_gaps_nor_clusters(form):
    events = synthetic_years(1, 2000)
    events["time"] = events.time.dt.strftime(form)
    row, warning = fit(events, None, reference_magnitude=3)
    assert row.rate_per_yr == pytest.approx(50, abs=2 * row.rate_sigma)
    assert warning == ""
    declustered = potres.decluster(events)
    assert declustered.is_mainshock.all()
    assert "without a day" in warned(declustered)


def test_tenths_with_a_constant_added_are_still_rounded():
    events = synthetic_years(1, 3000)
    events["mw"] = events.mw.round(1)
    plain, _ = fit(events, {3.1: 1980}, reference_magnitude=4)
    moved = events.assign(mw=(events.mw + 0.03).round(2))
    row, _ = fit(moved, {3.1: 1980}, reference_magnitude=4.03)
    assert row.rate_per_yr == pytest.approx(plain.rate_per_yr, rel=0.002)


def test_completeness_by_dates_or_with_years_as_keys(file):
    expected = fit(SINCE_1980, {3: 1990.5, 4: 1980})[0].rate_per_yr
    for given in ({1990.5: 3, 1980: 4}, file("Mc,since\n3,1990-07-02\n4,1980-01-01\n")):
        assert fit(SINCE_1980, given)[0].rate_per_yr == pytest.approx(expected, rel=1e-3)


def test_a_frame_may_have_its_depths_in_metres():
    events = synthetic_years(1, 200)
    found = potres.decluster(events.assign(depth=12_000.0))
    assert found.cluster_id.equals(potres.decluster(events).cluster_id)
    assert (found.depth == 12_000).all()


def test_many_events_without_a_complete_period_get_a_remedy():
    events = synthetic_years(1, 6000)
    events["mw"] = ((events.mw * 3).round() / 3).round(1).clip(lower=3)
    assert "of 6,000 events" in fit(events, None)[1]


def test_a_table_without_a_figure_says_so():
    with pytest.raises(potres.PotresError, match="no figure"):
        potres.plot(potres.poisson_tests(SINCE_1980))

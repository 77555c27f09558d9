"""Each node of a map against a Poisson regression on the events of its circle."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from builders_seismicity import (
    KM_PER_DEGREE,
    LN10,
    evenly,
    haversine_km,
    poisson_regression,
    synthetic_events,
    synthetic_magnitudes,
    warnings_in,
)

from potres.errors import PotresError
from potres.seismicity import kernels, maps
from potres.seismicity.exposure import Exposure
from potres.seismicity.maps import map_seismicity
from potres.tables.notes import Note

pytestmark = pytest.mark.filterwarnings("ignore::potres.PotresWarning")
STARTS = {3.2: 1980, 3.8: 1950}
STEPS = np.round(3.2 + 0.1 * np.arange(38), 1)
POINT = (45.3, 45.3, 16.2, 16.2)
VALUES = ["radius_km", "event_count", "b_value", "b_sigma", "rate_per_10000km2", "rate_sigma"]


def catalogue(count=900, spread=0.35, **more):
    random = np.random.default_rng(1)
    places = random.normal((45.3, 16.2), (spread, 1.4 * spread), (count, 2)).T
    return synthetic_events(
        evenly(1940, 2010, count), synthetic_magnitudes(count, 3.2), 2010, *places, **more
    )


def circle(events, place, since, end=2010, reference=3.5, radii=range(30, 71, 5), least=50):
    """The values of VALUES for the first circle that holds enough complete events."""
    away = haversine_km(events.latitude, events.longitude, *place)
    bins = np.floor((events.magnitude - 3.2) * 10 + 1e-6).astype(int)
    for radius in radii:
        starts = since(events.take(away <= radius)) if callable(since) else since
        kept = (away <= radius) & (bins >= 0) & (events.year >= starts[bins]) & (events.year <= end)
        if kept.sum() >= least:
            counts = np.bincount(bins[kept], minlength=len(STEPS))
            b, b_sigma, log_rate, sigma = poisson_regression(STEPS, counts, end - starts, reference)
            rate = 10**log_rate * 1e4 / (np.pi * radius**2)
            return np.array([radius, kept.sum(), b, b_sigma, rate, rate * LN10 * sigma])
    return np.array([np.nan, kept.sum(), *[np.nan] * 4])


def values(nodes):
    return nodes[VALUES].to_numpy(float, na_value=np.nan)


def test_each_node_has_the_relation_of_the_first_circle_with_50_complete_events():
    events, since = catalogue(), np.where(STEPS < 3.75, 1980, 1950)
    nodes = map_seismicity(events, (44.3, 46, 15.3, 17.2), STARTS, spacing_km=45, max_magnitude=7)
    places = nodes[["latitude", "longitude"]].to_numpy()
    expected = np.array([circle(events, place, since) for place in places])
    assert {30, 35, 45} < set(expected[:, 0])
    np.testing.assert_allclose(values(nodes), expected, atol=6e-7)
    np.testing.assert_array_equal(values(nodes), values(nodes).round(6))
    is_blank = np.isnan(expected[:, 0])
    assert set(nodes.note[is_blank]) == {
        "not estimable: fewer than 50 complete events within 70 km"
    }
    assert nodes.note[~is_blank].isna().all()
    years = nodes[["completeness_year", "completeness_magnitude", "reference_year"]]
    assert years[~is_blank].drop_duplicates().to_numpy().tolist() == [[1980, 3.8, 1950]]
    assert years[is_blank].iloc[:, :2].isna().all(axis=None)


def test_nodes_are_11_km_apart_and_keep_their_order_in_a_large_map():
    events, since = catalogue(), np.where(STEPS < 3.75, 1980, 1950)
    nodes = map_seismicity(events, (45, 46, 15.5, 17), STARTS, max_magnitude=7)
    assert np.diff(nodes.latitude.unique()) * KM_PER_DEGREE == pytest.approx(11, abs=0.01)
    for row in (3, 70, 110):
        expected = circle(events, nodes.loc[row, ["latitude", "longitude"]].tolist(), since)
        np.testing.assert_allclose(values(nodes)[row], expected, atol=1e-6)


@pytest.mark.parametrize(("reference", "year"), [(3.1, None), (3.2, 1980), (3.8 - 1e-9, 1950)])
def test_the_year_of_completeness_is_that_of_the_reference_magnitude(reference, year):
    found = map_seismicity(catalogue(), POINT, STARTS, reference_magnitude=reference).iloc[0]
    assert (None if pd.isna(found.completeness_year) else found.completeness_year) == year


def test_rounding_and_the_errors_of_the_later_half_lower_the_rate():
    events = catalogue(spread=0.1, sigma=np.repeat([0.5, 0.3, 0.1], 300))
    sizes = np.floor(10 * events.magnitude) / 10 - 1e-9
    # Every seventh is not rounded, so the node takes the mean over its own complete events.
    is_rounded = np.arange(900) % 7 > 0
    sizes[~is_rounded] += 0.013
    events = replace(events, magnitude=sizes)
    events.year[np.searchsorted(events.year, 1980) :][:9] = 1980
    expected = circle(events, POINT[1:3], np.where(STEPS < 3.75, 1980, 1950))
    beta = expected[2] * LN10
    is_counted = haversine_km(events.latitude, events.longitude, *POINT[1:3]) <= 30
    is_counted &= events.year >= np.where(sizes < 3.75, 1980, 1950)
    expected[4:] *= np.exp(-beta * 0.05 * is_rounded[is_counted].mean())
    plain = map_seismicity(events, POINT, STARTS, max_magnitude=7, magnitude_errors=False)
    assert values(plain)[0] == pytest.approx(expected, abs=1e-6)
    expected[4:] *= np.average(np.exp(-((beta * np.array([0.3, 0.1])) ** 2) / 2), weights=[1, 2])
    corrected = map_seismicity(events, POINT, STARTS, max_magnitude=7)
    assert values(corrected)[0] == pytest.approx(expected, abs=1e-6)


def test_the_maximum_is_half_a_unit_above_the_largest_event_near_the_map():
    events = catalogue(200, 0.05)
    events.magnitude[:3], events.latitude[:3] = [6.3, 8, 8], [45.3, 47, 43.5]
    assert map_seismicity(events, POINT, STARTS).max_magnitude[0] == 6.8


@pytest.mark.parametrize(("method", "guard"), [("cumulative-rate", 2.0), ("herak2009", 0.0)])
def test_estimated_periods_are_the_circles_own_and_by_default_the_safe_ones_at_most(
    monkeypatch, method, guard
):
    safe = pd.Series({3.5: 1975.0, 3.8 + 1e-9: 1961.0, 4.4: 1900.0})
    events = catalogue()
    end = events.year[-40] if guard else 2010.0
    monkeypatch.setattr(maps, "estimated_starts", lambda *_: (safe, Exposure(end)))
    earliest = np.select([STEPS < 3.75, STEPS < 4.35], [1975, 1961], 1900) if guard else 0

    def since(own):
        own = own.take(own.year <= end)
        years = kernels.cumulative_rate_years(own.year, own.magnitude, end, STEPS, guard)
        return np.maximum(np.fmin.accumulate(years), earliest)

    settings = {"min_magnitude": 3.2, "max_magnitude": 7, "completeness_method": method}
    nodes = map_seismicity(events, (45.3, 45.3, 15.9, 16.5), spacing_km=6, **settings)
    expected = [circle(events, (45.3, longitude), since, end) for longitude in nodes.longitude]
    np.testing.assert_allclose(values(nodes), expected, atol=1e-6)
    assert nodes.note[0].startswith("completeness is estimated")


@pytest.mark.parametrize(
    ("counts", "words"),
    [
        ([6, 4, 0], None),
        ([6, 3, 0], "fewer than 10 complete events within 20 km"),
        ([10, 0, 0], "do not fall"),
        ([2, 3, 5], "do not fall"),
        # The best line through these misses their cumulative shares by 0.152: 1.6 / √N at N = 110.
        ([72, 0, 36], None),
        ([74, 0, 37], "do not follow Gutenberg-Richter here"),
    ],
)
def test_a_node_says_why_it_is_blank_or_doubtful(monkeypatch, counts, words):
    monkeypatch.setattr(maps, "_given_notes", lambda *_: [])
    sizes = np.repeat([3.2, 3.31, 3.41], counts)
    events = synthetic_events(evenly(1980, 2010, len(sizes)), sizes, 2010)
    settings = {"radii_km": (20, 20), "least_events": 10, "max_magnitude": 3.5}
    row = map_seismicity(events, POINT, {3.2: 1980}, **settings).iloc[0]
    assert words in row.note if words else pd.isna(row.note)
    assert pd.isna(row.b_value) == (words is not None and "follow" not in words)


def test_the_papers_method_takes_the_highest_rate_as_it_is():
    """The cumulative rate peaks at 7.5 in 1960, falls to 3.3, and ends at 7: A0 is 5.4.

    With one event a year before 1960, 1942 is the first year that reaches it, by 317 / 58.
    """
    parts = np.arange(1900, 1960), evenly(1960, 1970, 200), evenly(1970, 1998.5, 89)
    years = np.concatenate([*parts, np.linspace(2000 - 10 / 7, 2000, 11)])
    events = synthetic_events(years, synthetic_magnitudes(360, 3.2))
    settings = {"min_magnitude": 3.2, "reference_magnitude": 3.2}
    nodes = map_seismicity(events, POINT, completeness_method="herak2009", **settings)
    assert nodes.completeness_year[0] == 1942


def test_given_periods_are_checked_on_all_the_maps_events():
    events = catalogue()
    nodes = map_seismicity(
        events.take((events.year > 1975) | (events.magnitude > 4.7)), POINT, STARTS
    )
    assert "the rate is not steady" in nodes.note[0]


def test_incomplete_last_years_are_cut_off_by_default_but_gaps_are_warned_of():
    notes, gaps = [Note("odd", "left_out")], np.array([[1960.0, 1963]])
    assert maps._time_notes(Exposure(2000.0, notes=notes), True) == ["odd (left out)"]
    assert warnings_in(maps._time_notes(Exposure(2000.0, notes=notes), False)) == ["odd"]
    assert warnings_in(maps._time_notes(Exposure(2000.0, gaps, notes), True)) == ["odd"]


@pytest.mark.parametrize(("method", "is_warned"), [("cumulative-rate", False), ("herak2009", True)])
def test_the_papers_method_does_not_cut_them_off(monkeypatch, method, is_warned):
    monkeypatch.setattr(maps, "estimated_starts", lambda *_: (pd.Series(dtype=float), None))
    nodes = map_seismicity(replace(catalogue(), end_year=2015.0), POINT, completeness_method=method)
    assert "last years" in nodes.note[0]
    assert any("last years" in each for each in warnings_in(nodes.attrs["notes"])) == is_warned


@pytest.mark.parametrize(("misses", "notes", "warnings"), [(0, 0, 0), (1, 1, 0), (2, 1, 1)])
def test_misfits_are_warned_of_from_a_tenth_of_the_nodes_with_values(misses, notes, warnings):
    found = maps._node_notes(np.arange(50) >= 20, np.arange(50) < misses, "few")
    assert (len(found), len(warnings_in(found))) == (notes, warnings)


@pytest.mark.parametrize(
    "settings",
    [
        {"radii_km": (0, 30)},
        {"radii_km": (31, 30)},
        {"radii_km": (30, 1000.5)},
        {"radii_km": (30, 40, 50)},
        {"least_events": 9},
    ],
)
def test_radii_rise_from_above_0_to_1000_km_and_a_circle_needs_ten_events(settings):
    with pytest.raises(PotresError, match="two rising distances"):
        map_seismicity(catalogue(20), POINT, **settings)


def test_the_widest_radii_are_accepted():
    found = map_seismicity(catalogue(20), POINT, STARTS, radii_km=(0.5, 1000))
    assert "within 1000 km" in warnings_in(found.attrs["notes"])[-1]

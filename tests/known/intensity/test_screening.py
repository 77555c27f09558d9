"""Each rule of the screening, just inside and just outside its limit, on points without error."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import optimize, stats
from synthetic_intensity import DECAY, HOME, exact_points, points, reported, shaking, spiral, spy

from potres.geodesy import Plane, distance_km, unit_vectors
from potres.intensity import screening
from potres.intensity.screening import _Field, _Rough


def rough(size=7.5, east=0.0, north=0.0, plane=HOME):
    return _Rough(unit_vectors(*plane.unproject(east, north)), size)


def field(east, north, off=0, size=7.5, bound=0, intensity=None, plane=HOME):
    """Points that lie `off` degrees above the decay of a source at the origin."""
    east, north, bound = np.array(np.broadcast_arrays(east, north, bound), float)
    intensity = reported(size, np.hypot(east, north)) + off if intensity is None else intensity
    places = unit_vectors(*plane.unproject(east, north))
    return _Field(DECAY, 0, places, intensity + 0 * east, bound)


def fields(*sources):
    """For each count, size and distance east of the origin, the points of an earthquake."""
    return pd.concat([exact_points(*each, farthest_km=60) for each in sources], ignore_index=True)


def of_table(table):
    places = unit_vectors(table.latitude, table.longitude)
    return _Field(DECAY, 0, places, table.intensity.to_numpy(), np.zeros(len(table)))


def numbers(given, places):
    return np.argmax(places @ given.places.T, axis=1).tolist()


def apart(given):
    return np.linalg.norm(given.places[:, None] - given.places, axis=2)


def at(count, changes):
    return np.array([changes.get(n, 0.0) for n in range(count)])


def test_shaking_and_misfit_at_the_hypocentral_distance():
    deep, km = replace(field([30, -500], [40, 1200], intensity=5), depth_km=60), [50, 1300]
    assert deep.distance(rough().place) == approx(km)
    assert deep.shaking(rough()) == approx(shaking(7.5, np.hypot(km, 60)))
    assert deep.misfit(rough()) == approx(5 - reported(7.5, np.hypot(km, 60)))
    # Opposite points, and equal ones, may round to a cosine beyond 1.
    assert deep.distance(deep.places[0] * [[1.001], [-1.001]])[:, 0] == approx([0, 180 * 111.195])


def test_up_to_ten_points_try_their_stronger_half_and_felt_serves_for_want_of_degrees():
    few = field(*spiral(12), bound=[1, *[0] * 10, -1], intensity=np.append(9, [8, 7, 6] * 4)[:12])
    assert numbers(few, few.centres()) == [1, 2, 4, 5, 7, 8, 10]
    felt = field(*spiral(4), bound=[1, -1, 1, -1], intensity=3.5)
    assert numbers(felt, felt.centres()) == [0, 2]


@pytest.mark.parametrize(
    ("count", "ranks"), [(11, [1, 2, 3, 4]), (204, [1, 2, 3, 4, 5, 7, 10, 14, 18, 25])]
)
def test_more_points_try_the_three_strongest_and_those_among_strong_neighbours(count, ranks):
    # The ranks are twelve steps of a geometric series up to an eighth of the points.
    random = np.random.default_rng(1)
    given = field(
        *random.normal(0, 50, (2, count)), intensity=-np.sort(random.normal(-6, 1, count))
    )
    around = np.median(given.intensity[np.argsort(apart(given))[:, :5]], axis=1)
    best = np.argsort(2 * around + given.intensity)[::-1]
    assert numbers(given, given.centres()) == [0, 1, 2, *best[np.array(ranks) - 1]]


def test_of_many_equally_strong_points_three_are_tried():
    assert len(field(*spiral(12), intensity=6).centres()) == 3 + 4


@pytest.mark.parametrize(("count", "strong"), [(9, 5), (46, 15), (1230, 400)])
def test_peaks_are_the_eight_of_the_strongest_third_that_lie_farthest_from_stronger_ones(
    count, strong
):
    east, north = np.random.default_rng(2).normal(0, 50, (2, count + 1))
    east[[strong - 1, strong]] = 12000, -900
    given = field(east, north, bound=[0] * count + [1])
    between = apart(given.take(np.arange(strong)))
    lonely = [np.inf, *(between[n, :n].min() for n in range(1, strong))]
    assert numbers(given, given.peaks()) == np.argsort(lonely)[::-1][:8].tolist()


def test_a_points_cost_is_capped_at_two_and_a_half_degrees_and_grows_with_distance():
    given = field([30, -6, 90], [40, 8, 0], bound=[0, 0, 1], intensity=np.array([6.2, 7, 3.5]))
    sizes, km = np.linspace(3, 12, 19)[:, None], np.hypot([50, 10, 90], 20)
    misfit = given.intensity - reported(sizes, km)
    below = 3.5 - shaking(sizes[:, 0], km[2])
    misfit[:, 2] = np.where(below > 0, below, 0.3 * below)
    expected = (np.log(1 + misfit.clip(-2.5, 2.5) ** 2) + 0.2 * np.log(10 + km)) * [1, 1, 0.2]
    costs = replace(given, depth_km=20).costs(rough().place[None])
    assert costs == approx(expected, rel=1e-4)


def test_costs_are_of_160_points_from_the_first_to_the_last():
    given, centre = field(*spiral(319)), rough().place[None]
    np.testing.assert_allclose(
        given.costs(centre)[9], given.take(np.arange(0, 319, 2)).costs(centre)[9], rtol=1e-5
    )
    assert given.costs(centre).shape == (19, 160)


def test_the_rough_source_is_not_moved_by_a_strong_stray():
    table = fields((1, 10, 300), (20, 6.5, 0))
    source = of_table(table).source()
    assert (*source.place, source.size) == approx((*rough().place, 6.5))


def test_the_scatter_is_the_standard_deviation_of_normal_misfits():
    misfit = stats.norm(0, 0.8).ppf(np.linspace(0.001, 0.999, 999))
    assert screening._scatter(misfit) == approx(0.8, rel=0.005)
    assert screening._scatter(misfit[:0]) == 0


def strays(given, size=7.5, kind="web"):
    return np.flatnonzero(screening._strays(given, rough(size), kind)).tolist()


@pytest.mark.parametrize(
    ("others_km", "km", "there", "bound", "is_stray"),
    [
        (50, 300.5, -1.01, 1, True),
        (50, 300.5, -1.01, 0, True),
        (50, 300.5, -0.99, 1, False),
        (50, 299.5, -1.01, 1, False),
        (50, 900, -3, -1, False),
        (200, 601, -1.01, 1, True),
        (200, 599, -1.01, 1, False),
    ],
)
def test_a_report_where_nothing_is_felt_beyond_300_km_and_thrice_as_far_as_most(
    others_km, km, there, bound, is_stray
):
    size = optimize.brentq(lambda size: shaking(size, km) - there, 0, 12)
    given = field([km, 5, 9, 20, others_km, 2000], 0, size=size, bound=[bound, 0, 0, 0, 0, -1])
    assert strays(given, size) == ([0] if is_stray else [])


@pytest.mark.parametrize(
    ("count", "changes", "found"),
    [
        (8, {6: 3.51}, [6]),
        (8, {6: 3.49}, []),
        (8, {0: -3.51, 6: 4}, [0, 6]),
        (7, {6: 5}, []),
        (8, {0: -4, 5: 4, 6: 4}, []),  # Five others are too few to ask.
    ],
)
def test_among_eight_degrees_a_point_may_be_off_by_three_and_a_half(count, changes, found):
    given = field(*spiral(count + 1), at(count + 1, changes | {count: 9}), bound=[0] * count + [1])
    assert strays(given) == found


@pytest.mark.parametrize(("off", "found"), [(4.13, []), (4.16, [9])])
def test_or_by_four_times_the_scatter(off, found):
    # 4 × 1.48 × 0.7 is 4.144.
    assert strays(field(*spiral(10), np.append(np.resize([0.7, -0.7], 9), off))) == found


@pytest.mark.parametrize(
    ("stronger", "off", "kind", "found"),
    [(3, 2.51, "survey", [0]), (3, 2.49, "survey", []), (4, 2.51, "survey", []), (3, 3, "web", [])],
)
def test_one_of_a_surveys_four_strongest_may_be_only_two_and_a_half_too_high(
    stronger, off, kind, found
):
    # The gross error of the last point does not take one of the four places.
    km = [80, *np.linspace(1, 3, stronger), *np.linspace(60, 100, 7), 150]
    given = field(km, 0, at(len(km), {0: off, len(km) - 1: 9}))
    assert strays(given, kind=kind) == [*found, len(km) - 1]


@pytest.mark.parametrize(("local", "found"), [(1.11, []), (1.09, [0])])
def test_a_point_within_two_and_a_half_of_its_five_neighbours_stays(local, found):
    km = [80, 81, 82, 83, 84, 85, 86, *np.linspace(5, 50, 9)]
    off = np.array([3.6, *(local + np.array([-0.8, -0.4, 0, 0.4, 0.8, 0.9])), *[0] * 9])
    assert strays(field(km, 0, off)) == found


def slip(km, off=0, change=lambda north, east: (north, -east), plane=HOME):
    """Points at these distances are changed. 95% of the 21 others lie within 60 km."""
    km = np.array([*np.linspace(3, 60, 20), 200, *km])
    rows = np.arange(len(km)) > 20
    table = points(0, km, reported(7.5, km), plane)
    table.loc[rows, "intensity"] += off
    place = ["latitude", "longitude"]
    table.loc[rows, place] = np.transpose(change(*table.loc[rows, place].to_numpy().T))
    return screening._slip(of_table(table), rough(plane=plane), table, rows)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda north, east: (east, north), "swapped"),
        (lambda north, east: (north, -east), "of the longitude"),
        (lambda north, east: (-north, east), "of the latitude"),
        (lambda north, east: (-north, -east), "both"),
    ],
)
def test_the_slip_that_misplaced_a_point_is_named(change, words):
    assert words in slip([30], change=change)


def test_a_slip_must_bring_over_three_fifths_within_reach_and_two_degrees():
    assert all([slip([89.5]), slip([30], -1.99), slip([30, 40, 300])])
    assert not any([slip([90.5]), slip([30], -2.01), slip([30, 40, 50, 300, 300])])
    # Near Greenwich, the point is within reach as it stands.
    assert slip([30], plane=Plane(45.3, 0.2)) is None


def test_two_sources_of_size_9_within_400_km_may_be_one_rupture():
    cases = [(9, 399.5), (9, 400.5), (8.5, 100)]
    found = [screening._may_be_one_rupture(rough(10), rough(size, km)) for size, km in cases]
    assert found == [True, False, False]


def has_peak(excess=3, own=0, km=200, count=7):
    """The median of the five nearest is `excess` above the other source and `own` above its own."""
    level = reported(5, km) + excess
    size = optimize.brentq(lambda size: reported(size, 0) - (level - own), 0, 12)
    off = np.array([0, -0.3, 0.3, -0.6, 0.6, 0.9, 0.9])[:count]
    given = field(0, 0.001 * np.arange(count + 1), bound=[1] + [0] * count, intensity=level)
    given.intensity[1:] += off
    return screening._has_own_peak(given, rough(size), rough(5, km))


def test_a_peak_is_two_degrees_above_the_other_source_and_fits_its_own_better_by_one_and_a_half():
    assert all([has_peak(2.01), has_peak(own=1.49), has_peak(own=-1.49)])
    assert not any([has_peak(1.99), has_peak(own=1.51), has_peak(own=-1.51)])


def test_a_peak_needs_five_points_or_three_beyond_600_km():
    assert all([has_peak(count=5), has_peak(km=600.7, count=3)])
    assert not any([has_peak(km=599.7, count=4), has_peak(km=600.7, count=2)])


@pytest.mark.parametrize(
    ("west", "east", "off", "is_one"),
    [
        (70, 130, 0, True),
        (130, 70, 0, True),
        (199.7, 199.8, 0, True),
        (200.2, 200.3, 0, False),
        (100, 100, 0.99, True),
        (100, 100, -1.01, False),
    ],
)
def test_one_source_between_two_peaks_must_fit_each_within_a_degree(west, east, off, is_one):
    steps = 0.01 * np.arange(6)
    km = np.concatenate([-west - steps, east + steps, np.linspace(-9, 9, 20), [-west]])
    offs = np.append(off + np.array([-0.4, -0.2, 0, 0.2, 0.4, 0.5]), [0] * 26 + [9])
    given = field(km, 0, offs, size=8.5, bound=[0] * 32 + [1])
    assert screening._is_one_between(given, rough(6, -west), rough(6, east)) is is_one


def test_a_point_belongs_to_the_likelier_source_by_cauchys_law_and_its_distance():
    random = np.random.default_rng(3)
    east, north = random.normal(10, 15, (2, 1500))
    given = field(east, north, random.normal(0, 1.5, 1500))
    chances = []
    for size, km in ((7.5, 0), (5.5, 25)):
        away = distance_km(*HOME.unproject(east, north), *HOME.unproject(km, 0))
        likelihood = stats.cauchy(reported(size, away), 2**0.5).pdf(given.intensity)
        chances.append(likelihood / (10 + away))
    owners = screening._owners(given, [rough(), rough(5.5, 25)])
    assert owners.tolist() == np.argmax(chances, axis=0).tolist()


@pytest.mark.parametrize(
    ("tried", "kept"),
    [
        ([(7.5, 0), (4, 30), (7, 500)], [7.5, 7]),
        ([(4, 30), (7.5, 0), (7, 500), (5, 470)], [7.5, 7]),
        ([(7.5, 0), (4, 30), (4.5, -30)], [7.5]),
    ],
)
def test_sources_without_a_peak_of_their_own_are_dropped(tried, kept):
    given = of_table(fields((20, 7.5, 0), (12, 7, 500)))
    found = screening._with_own_peaks(given, [rough(*each) for each in tried])
    assert [each.size for each in found] == kept


@pytest.mark.parametrize(
    ("others", "second"),
    [
        ([(9, 7, 500)], 9),
        ([(3, 7, 900)], 3),
        ([(2, 7, 900)], 0),
    ],
)
def test_the_second_field_is_the_smallest(others, second):
    table = fields((20, 7.5, 0), *others).sort_values("intensity", ascending=False)
    found = screening._second_field(of_table(table), rough())
    rows = [] if found is None else sorted(table.index[found])
    assert rows == list(range(len(table) - second, len(table)))


@pytest.mark.parametrize(
    ("off", "bound", "tried"), [(1.26, 0, [2, 3, 4]), (1.24, 0, []), (3, 1, [])]
)
def test_three_degrees_over_one_and_a_quarter_start_a_search_for_up_to_four_sources(
    monkeypatch, off, bound, tried
):
    calls = spy(monkeypatch, screening, "_with_own_peaks", lambda _, sources: sources[:1])
    given = field(*spiral(12), at(12, {3: 2, 5: 2, 7: off}), bound=at(12, {7: bound}))
    assert screening._second_field(given, rough()) is None
    assert [len(sources) for _, sources in calls] == tried


@pytest.mark.parametrize(("count", "is_parted"), [(2, False), (3, True)])
def test_a_source_between_them_can_join_two_peaks_but_not_three(monkeypatch, count, is_parted):
    sources = [rough(), rough(7, 500), rough(7, -500)][:count]
    monkeypatch.setattr(screening, "_with_own_peaks", lambda *_: sources)
    monkeypatch.setattr(screening, "_is_one_between", lambda *_: True)
    given = of_table(fields((20, 7.5, 0), (9, 7, 500), (9, 7, -500)))
    assert (screening._second_field(given, rough()) is not None) == is_parted


def misfit(east, north, intensity, kind="survey"):
    table = points(np.append(east, 7), np.append(north, 7), np.append(intensity, 3.5))
    given = replace(of_table(table), bound=at(len(table), {len(east): 1}))
    return screening._misfit(given, rough(), table, kind) or ""


@pytest.mark.parametrize(("count", "scatter", "is_poor"), [(8, 1.51, 1), (8, 1.49, 0), (7, 3, 0)])
def test_eight_degrees_may_scatter_by_one_and_a_half(count, scatter, is_poor):
    east, north = spiral(count)
    intensity = reported(7.5, np.hypot(east, north)) + np.resize([1, -1], count) * scatter / 1.48
    assert ("scatter" in misfit(east, north, intensity)) == is_poor


@pytest.mark.parametrize(
    ("count", "std", "correlation", "is_poor"),
    [(20, 0.76, 0.27, 1), (20, 0.76, 0.31, 0), (20, 0.74, 0.27, 0), (19, 0.76, 0.27, 0)],
)
def test_twenty_varied_degrees_must_fall_with_distance(count, std, correlation, is_poor):
    east, north = spiral(count, 15, 60)
    expected = reported(7.5, np.hypot(east, north))
    trend, noise = stats.zscore(expected), np.resize([1.0, -1], count)
    noise = stats.zscore(noise - trend * (noise @ trend) / count)
    varied = correlation * trend + (1 - correlation**2) ** 0.5 * noise
    assert ("does not fall" in misfit(east, north, expected.mean() + std * varied)) == is_poor


@pytest.mark.parametrize(
    ("copies", "kind", "is_poor"),
    [
        ([2, 2, 2, 2], "survey", True),
        ([2, 2, 2, 2], "web", False),
        ([3, 3, 3], "survey", False),
        ([2] * 3 + [1] * 6, "survey", True),
        ([2] * 3 + [1] * 7, "survey", False),
    ],
)
def test_three_tenths_of_a_surveys_places_may_be_given_twice(copies, kind, is_poor):
    east, north = np.repeat(spiral(len(copies)), copies, axis=1)
    assert (
        "two different" in misfit(east, north, reported(7.5, np.hypot(east, north)), kind)
    ) == is_poor


def screened(table):
    return screening.screen(table, DECAY, "survey")


def counts(table):
    return [(len(each.points), len(each.strays)) for each in screened(table)]


def test_a_stray_is_told_among_three_felt_points_and_the_strongest_come_first():
    table = fields((2, 6, 0), (1, 3, 2000))
    [found] = screened(table[::-1])
    assert (found.points.index.tolist(), found.strays.index.tolist()) == ([0, 1], [2])
    assert counts(table.assign(report="felt")) == [(2, 1)]
    assert counts(table.assign(report="not_felt")) == [(3, 0)]
    [pair] = screened(table[1:])
    assert (len(pair.points), len(pair.strays), pair.scatter) == (2, 0, 0)


def test_the_scatter_is_that_of_the_degrees_that_are_kept():
    table = exact_points(24, report=["degree"] * 13 + ["not_felt"] * 11)
    table.loc[1:12, "intensity"] += np.resize([0.05, -0.05], 12)
    [found] = screened(table.assign(latitude=table.latitude.mask(table.index > 12, 60)))
    assert (found.scatter, found.misfit) == (approx(1.48 * 0.05, abs=1e-4), None)


@pytest.mark.parametrize(("count", "marked", "left_out"), [(12, 3, 3), (12, 4, 0), (3, 2, 0)])
def test_no_more_than_a_quarter_are_left_out(monkeypatch, count, marked, left_out):
    monkeypatch.setattr(screening, "_strays", lambda *_: np.arange(count) >= count - marked)
    [found] = screened(exact_points(count))
    assert (len(found.strays), found.misfit is None) == (left_out, left_out > 0)


def test_a_second_field_of_a_tenth_is_an_earthquake_and_a_smaller_one_is_left_out():
    assert counts(fields((3, 7, 1500), (27, 7.5, 0))) == [(27, 0), (3, 0)]
    assert counts(fields((3, 7, 1500), (28, 7.5, 0))) == [(28, 3)]
    three = fields((12, 7, -500), (20, 7.5, 0), (9, 8, 500))
    assert counts(three) == [(20, 0), (12, 0), (9, 0)]


def test_a_second_field_that_a_sign_would_mend_is_left_out():
    table = exact_points(30)
    table.loc[::3, "longitude"] *= -1
    [found] = screened(table)
    assert (len(found.strays), found.slip) == (10, "the other sign of the longitude")


def test_two_great_fields_within_400_km_stay_together(monkeypatch):
    monkeypatch.setattr(screening, "_strays", lambda *_: np.zeros(32, bool))
    monkeypatch.setattr(screening, "_is_one_between", lambda *_: False)
    [great] = screened(fields((20, 9.5, 0), (12, 9.5, 350)))
    assert "two peaks" in great.misfit

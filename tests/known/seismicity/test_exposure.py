"""Gaps and incomplete last years, in catalogues of evenly spaced events."""

import numpy as np
import pytest
from builders_seismicity import evenly, warnings_in

from potres.seismicity.exposure import Exposure, _gaps, _thin_from, exposure_of, remarks_on
from potres.tables.notes import Note, warning


def years_of(*waits):
    return 1900 + np.cumsum(np.concatenate([[0], *waits]))


def test_the_years_of_recording_leave_out_gaps_and_stop_at_the_end():
    exposure = Exposure(2010.0, np.array([[1950.0, 1957], [1980, 1983]]))
    found = exposure.within([1900, 1955, 1960, 1990, 1951], [2020, 1981, 1970, 2005, 1952])
    assert found == pytest.approx([100, 23, 10, 15, 0], abs=1e-8)
    assert found[-1] > 0
    assert (Exposure(2010.0).within(1900, 2020), len(Exposure(2010.0).gaps)) == (110, 0)


@pytest.mark.parametrize(
    ("before", "after", "usual"),
    [
        ([0.9] * 5 + [2.6] + [0.1] * 24, [0.1] * 30, 0.2),
        ([0.1] * 30, [0.1] * 24 + [5.1] + [0.9] * 5, 0.3),
        ([0.1] * 25, [0.1] * 25, 0.1),
        ([1e-5] * 30, [1e-5] * 30, 1e-3),
    ],
)
def test_a_gap_is_a_wait_that_chance_gives_once_in_e_to_the_9_catalogues(before, after, usual):
    """The usual wait is the mean of the 25 on the slower side, and 0.001 years at least."""
    limit = -usual * np.log(np.exp(-9) / (len(before) + len(after) + 1))
    assert _gaps(years_of(before, [0.998 * limit], after)).shape == (0, 2)
    [gap] = _gaps(years_of(before, [1.002 * limit], after))
    assert gap == pytest.approx(1900 + sum(before) + np.array([0, 1.002 * limit]))


@pytest.mark.parametrize(("before", "after"), [(24, 40), (40, 24), (10, 10)])
def test_it_needs_25_waits_on_each_side(before, after):
    assert _gaps(years_of([0.1] * before, [50], [0.1] * after)).shape == (0, 2)


def likeliest_fall(years, end):
    """Two Poisson rates against one, for every cut after the first 25 waits of the last half.

    The answer is the first cut within 1 of the best log-likelihood, if that gains more than 9.
    """

    def log_likelihood(count, time):
        return count * np.log(count / time) - count if count else 0

    first, *others = years[len(years) // 2 :]
    gains = {}
    for count, cut in list(enumerate(others, 1))[24:]:
        early, late = (count, cut - first), (len(others) - count, end - cut)
        if late[0] / late[1] <= 0.7 * early[0] / early[1] and cut - first >= 0.5:
            steady = log_likelihood(len(others), end - first)
            gains[cut] = log_likelihood(*early) + log_likelihood(*late) - steady
    best = max(gains.values(), default=0)
    return min(cut for cut in gains if gains[cut] >= best - 1) if best > 9 else None


def test_the_rate_falls_where_two_rates_are_likeliest():
    found = []
    for seed in range(60):
        random = np.random.default_rng(seed)
        years = years_of(random.exponential(0.1, 100 + seed), random.exponential(0.3, 4 + seed))
        found.append(_thin_from(years, Exposure(years[-1] + 0.2)))
        assert found[-1] == likeliest_fall(years, years[-1] + 0.2)
    assert 0 < found.count(None) < 60


@pytest.mark.parametrize("silence", np.arange(0.9, 1.15, 0.02))
def test_so_does_it_at_a_silent_end_about_as_long_as_the_limit(silence):
    years = years_of([0.1] * 120)
    end = years[-1] + silence
    assert _thin_from(years, Exposure(end)) == likeliest_fall(years, end)


@pytest.mark.parametrize(("count", "is_found"), [(98, False), (99, True)])
def test_the_last_half_must_hold_50_events(count, is_found):
    assert (_thin_from(evenly(1990, 2000, count), Exposure(2010.0)) is not None) == is_found


@pytest.mark.parametrize(("share", "is_found"), [(0.69, True), (0.71, False)])
def test_the_rate_must_fall_to_70_percent(share, is_found):
    years = years_of([0.01] * 3000, [0.01 / share] * 1000)
    assert (_thin_from(years, Exposure(years[-1] + 1e-3)) is not None) == is_found


@pytest.mark.parametrize(("length", "is_found"), [(0.49, False), (0.51, True)])
def test_the_end_of_a_burst_shorter_than_half_a_year_is_no_fall(length, is_found):
    years = np.linspace(2000 - 2 * length, 2000, 121)
    assert (_thin_from(years, Exposure(2005.0)) is not None) == is_found


def test_up_to_20_incomplete_last_years_are_left_out_and_more_are_warned_of():
    years = np.linspace(1980, 2000, 161)
    cut = exposure_of(years, 2020.0)
    assert (cut.end, warnings_in(cut.notes)) == (2000, [])
    assert cut.notes == ["the rate falls after 2000.0, so the last years may be incomplete"]
    kept = exposure_of(years, 2020.1)
    assert kept.end == 2020.1
    assert "falls after 2000, as if the magnitudes had changed" in warnings_in(kept.notes)[0]


def test_gaps_are_no_fall_of_the_rate_and_the_first_four_are_named():
    years = years_of(*[[0.1] * 30 + [3]] * 5, [0.1] * 30)
    exposure = exposure_of(years, 1933.1)
    assert (exposure.end, exposure.within(1900, 1933)) == pytest.approx((1933.1, 18))
    shown = "1903.0-1906.0, 1909.0-1912.0, 1915.0-1918.0, 1921.0-1924.0"
    assert exposure.notes == [f"the catalogue has 5 gap(s): {shown}"]


def test_a_gap_within_the_years_that_are_cut_off_is_not_listed():
    years = years_of([0.01] * 600, [0.05] * 30, [2], [0.05] * 30)
    exposure = exposure_of(years, years[-1])
    assert (exposure.end, len(exposure.gaps)) == (pytest.approx(1906, abs=0.03), 0)


def test_time_that_should_have_been_left_out_and_was_not_gets_a_warning():
    exposure = Exposure(2000.0, notes=[Note("a gap", "left_out"), warning("a change")])
    assert remarks_on(exposure, is_applied=True) == ["a gap (left out)", "a change"]
    gap, change = warnings_in(remarks_on(exposure, is_applied=False))
    assert gap.startswith("a gap. That time is not left out")
    assert change == "a change"

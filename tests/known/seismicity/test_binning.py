"""Where bins begin and how wide they are, for catalogues that were cut and rounded as stated."""

import numpy as np
import pytest
from builders_seismicity import synthetic_events, synthetic_magnitudes, warnings_in

from potres.seismicity.binning import binning_of, fullest_bin, lowest_complete_magnitude


def binned(magnitudes, width=0.1, low=None):
    return binning_of(synthetic_events(2000, magnitudes), width, low)


def unrounded(count, smallest):
    sizes = synthetic_magnitudes(count)
    return sizes - sizes.min() + smallest


def rounded(step, smallest, count=200):
    return smallest + step * np.floor(synthetic_magnitudes(count, 0) / step)


def test_the_fullest_bin_is_named_by_its_lower_edge():
    sizes = np.array([4.2, 4.25, 4.3, 4.3, 4.39, 4.4])
    assert [fullest_bin(sizes, width) for width in (0.1, 0.125, 0.5)] == [4.3, 4.25, 4]


@pytest.mark.parametrize(("count", "recent"), [(150, 100), (800, 200)])
def test_the_recent_events_are_the_last_quarter_or_the_last_100(count, recent):
    # The lower bin wins a tie, and loses with one event more or fewer.
    sizes = np.repeat([4.1, 3.2, 4.1], [count - recent, recent // 2, recent // 2])
    assert lowest_complete_magnitude(synthetic_events(2000, sizes), 0.1) == 3.2


@pytest.mark.parametrize(
    ("magnitudes", "low", "expected"),
    [
        # For b = 1, 20.6% of the events lie in the lowest tenth: 6.99 of 34, and 7.2 of 35.
        (unrounded(34, 3.33), 3.23, 3.23),
        (unrounded(35, 3.33), 3.23, 3.33),
        (unrounded(400, 3.219), 3.2, 3.2),
        (unrounded(400, 3.22), 3.2, 3.22),
        (rounded(0.1, 3.3), 3.21, 3.21),
        (rounded(0.1, 3.3), 3.2, 3.3),
    ],
)
def test_counting_begins_at_a_cut_below_which_seven_events_are_missing(magnitudes, low, expected):
    binning = binned(magnitudes, low=low)
    assert binning.low == pytest.approx(expected)
    assert len(warnings_in(binning.notes)) == (expected != low)


@pytest.mark.parametrize(
    ("magnitudes", "width", "expected"),
    [
        (unrounded(400, 3.22), 0.1, 3.22),
        (rounded(0.1, 3.2), 0.5, 3.2),
        (rounded(0.2, 3.2), 0.5, 3.2),
        (rounded(0.5, 3.5), 1, 3.5),
    ],
)
def test_by_default_a_cut_within_the_fullest_bin_is_followed_silently(magnitudes, width, expected):
    binning = binned(magnitudes, width)
    assert binning.low == pytest.approx(expected)
    assert warnings_in(binning.notes) == []


def test_unrounded_magnitudes_keep_their_bins():
    binning = binned(unrounded(100, 3.0), 0.13, 3.21)
    assert (binning.low, binning.width, binning.notes) == (3.21, 0.13, [])
    assert not binning.events.shift.any()


def test_half_units_widen_the_bins_and_shift_the_counted_events_by_a_quarter():
    binning = binned(np.append(2.9, rounded(0.5, 3.5) - 1e-9), 0.1, 3.5)
    assert (binning.low, binning.width) == (3.5, 0.5)
    assert binning.events.shift.tolist() == [0] + [0.25] * 200
    assert binning.notes[0].startswith("the magnitudes are rounded to 0.5,")
    assert binning.notes[1].startswith("bins are 0.5 wide")


def test_a_catalogue_that_is_partly_in_tenths_says_so():
    [note] = binned(np.append(rounded(0.1, 3.0), unrounded(50, 3.01)), 0.1, 3.0).notes
    assert note.startswith("some magnitudes are rounded to 0.1,")

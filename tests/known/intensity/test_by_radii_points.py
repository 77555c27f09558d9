"""Which points are near enough to be fitted, counted by hand."""

import numpy as np
import pytest

from potres.intensity.by_radii.points import Points


def near(intensity, drop=3, most=500, weight=1):
    """The numbers of the points that are taken. Point n lies n + 1 km from the centre."""
    km = np.arange(len(intensity)) + 1.0
    arrays = np.broadcast_arrays(70 + 0.6 * km, -90 + 0.8 * km, intensity, weight)
    points = Points(*np.array(arrays, float)[:, ::-1])
    taken = points.near(np.array([70, -90, 12]), drop, most)
    return (taken.distance_from(70, -90).round(6) - 1).tolist()


@pytest.mark.parametrize(
    ("first", "step", "drop", "count"),
    [
        (9, 1 / 16, 3, 53),  # Three degrees below the fifth point, which has 8.75.
        (5.5, 1 / 16, 3, 41),  # Down to III.
        (4, 1 / 32, 3, 53),  # A weak field keeps a degree and a half.
        (9, 1 / 16, 1, 30),  # Never fewer than 30.
    ],
)
def test_points_are_taken_out_to_a_fall_in_intensity(first, step, drop, count):
    assert near(first - step * np.arange(90), drop) == list(range(count))


@pytest.mark.parametrize(("weight", "count"), [(1, 41), (0.5, 39)])
def test_the_cut_is_by_the_weighted_mean_and_not_by_a_points_own_intensity(weight, count):
    intensity = [8] * 39 + [4.2, 6] + [4] * 9
    assert len(near(intensity, weight=[1] * 40 + [weight] + [1] * 9)) == count


def test_of_too_many_points_the_nearer_half_stays_and_the_others_are_thinned_evenly():
    assert near([6] * 35, most=9) == [0, 1, 2, 3, 4, 12, 19, 26, 34]
    assert near([6] * 35, most=35) == list(range(35))
    assert near([6, 5, 4]) == [0, 1, 2]

"""Robust lines and gross errors, by their definitions."""

from statistics import NormalDist, median

import numpy as np
import pytest

from potres.outliers import gross_errors, median_line


def test_the_line_is_that_of_the_repeated_medians():
    x, y = np.random.default_rng(2).uniform(1, 9, (2, 8))
    points = list(zip(x, y, strict=True))
    slope = median(median((b - d) / (a - c) for c, d in points if c != a) for a, b in points)
    assert median_line(x, y) == pytest.approx((slope, median(y - slope * x)))


def test_points_at_one_x_give_a_level_line():
    assert median_line(np.full(3, 2.0), np.array([1.0, 4.0, 9.0])) == (0, 4)


def test_of_many_points_the_line_follows_the_larger_part():
    x = np.arange(2000.0)
    assert median_line(x, np.where(x < 700, 50.0, 3 * x + 2)) == pytest.approx((3, 2))


def test_a_gross_error_is_five_robust_sigmas_from_the_median_and_beyond_the_least():
    # The median is 10 and the median deviation 2, which is the quartile of a normal scatter.
    limit = 5 * 2 / NormalDist().inv_cdf(0.75)
    residuals = 10 + np.array([-2, -2, -1, 0, 1, 2, 2, limit - 0.01, -limit - 0.01])
    assert np.flatnonzero(gross_errors(residuals, 0)).tolist() == [8]
    residuals[8] = -10
    assert (gross_errors(residuals, 19.9).sum(), gross_errors(residuals, 20).sum()) == (1, 0)


def test_fewer_than_eight_points_are_not_judged():
    residuals = np.array([99, 1, 2, 3, 1, 2, 3, 2.0])
    assert gross_errors(residuals, 0).tolist() == [True] + [False] * 7
    assert gross_errors(residuals[:7], 0).tolist() == [False] * 7

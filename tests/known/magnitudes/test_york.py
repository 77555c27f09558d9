"""York's regression, against published values and closed forms."""

import warnings

import numpy as np
import pytest
from scipy.optimize import minimize_scalar
from scipy.stats import chi2, linregress

from potres.errors import PotresError
from potres.magnitudes.york import york, york_of_all

X = np.array([0, 0.9, 1.8, 2.6, 3.3, 4.4, 5.2, 6.1, 6.5, 7.4])
Y = np.array([5.9, 5.4, 4.4, 4.6, 3.5, 3.7, 2.8, 2.8, 2.4, 1.5])
X_SIGMA = np.array([1000, 1000, 500, 800, 200, 80, 60, 20, 1.8, 1]) ** -0.5
Y_SIGMA = np.array([1, 1.8, 4, 8, 20, 20, 70, 70, 100, 500]) ** -0.5


def test_pearsons_points_give_the_line_of_least_chi_square_and_its_likelihood_errors():
    def weights(slope):
        return 1 / (Y_SIGMA**2 + (slope * X_SIGMA) ** 2)

    def chi_square(slope):
        offsets = Y - slope * X
        return weights(slope) @ (offsets - np.average(offsets, weights=weights(slope))) ** 2

    least, fit = minimize_scalar(chi_square, (-0.6, -0.4), tol=1e-12), york(X, Y, X_SIGMA, Y_SIGMA)
    assert (fit.slope, fit.mswd) == pytest.approx((least.x, least.fun / 8), rel=1e-7)
    assert (fit.slope, fit.intercept) == pytest.approx((-0.4805, 5.4799), abs=5e-5)
    # The errors are those of weighted least squares through each point's likeliest x.
    residuals = Y - fit.slope * X - fit.intercept
    likeliest = X + fit.slope * X_SIGMA**2 * weights(fit.slope) * residuals
    _, covariance = np.polyfit(likeliest, Y, 1, w=weights(fit.slope) ** 0.5, cov="unscaled")
    assert (fit.slope_sigma, fit.intercept_sigma) == pytest.approx(np.diag(covariance) ** 0.5)


def test_without_errors_in_x_it_is_ordinary_least_squares():
    fit, line = york_of_all(X, Y, 0, 0.3), linregress(X, Y)
    scatter = np.std(Y - line.slope * X - line.intercept, ddof=2)
    assert (
        fit.slope,
        fit.intercept,
        fit.r_squared,
        fit.scatter,
        fit.mswd,
        fit.count,
    ) == pytest.approx(
        (line.slope, line.intercept, line.rvalue**2, scatter, (scatter / 0.3) ** 2, 10)
    )


def test_three_level_points_are_explained_in_full():
    fit = york_of_all([1, 2, 4], [3, 3, 3], 0.1, 0.1)
    assert (fit.slope, fit.intercept, fit.r_squared) == pytest.approx((0, 3, 1))


@pytest.mark.parametrize(
    ("points", "cause"),
    [
        (([1, 2, 3], [1, 2], 1, 1), "of one length"),
        (([1, 2], [1, 2], 1, 1), "three or more"),
        ((1, 2, 1, 1), "three or more"),
        (([1, 2, 3], [1, 2, np.nan], 1, 1), "without blanks"),
        (([2, 2, 2], [1, 2, 4], [1, 2, 3], [1, 2, 3]), "different values of x"),
        (([1, 2, 3], [1, 2, 4], -0.1, 1), "positive errors"),
        (([1, 2, 3], [1, 2, 4], 1, 0), "positive errors"),
    ],
)
def test_points_that_cannot_give_a_line_are_refused(points, cause):
    with pytest.raises(PotresError, match=cause):
        york_of_all(*points)


@pytest.mark.parametrize(("sigmas", "count"), [(4.9, 12), (5.1, 11)])
def test_a_point_five_of_its_own_sigmas_from_the_line_is_left_out(sigmas, count):
    # With a slope of 2, errors of 0.2 in x and 0.3 in y make one of 0.5.
    x = np.arange(12.0)
    y, scale = 2 * x + 7, np.where(x == 4, 1, 1 + x / 5)
    y[4] += 0.5 * sigmas
    fit = york(x, y, 0.2 * scale, 0.3 * scale)
    assert fit.count == count
    assert [note[-9:] for note in fit.notes] == ([] if count == 12 else ["indices 4"])


def test_at_most_ten_points_that_are_left_out_are_named():
    x = np.arange(40.0)
    [note] = york(x, np.where(x < 11, 99, x), 0.1, 0.1).notes
    assert note.startswith("11 point(s)")
    assert note.endswith(" 7, 8, 9")


@pytest.mark.parametrize(("chance", "warns"), [(0.00101, False), (0.00099, True)])
def test_a_scatter_that_chance_gives_once_in_1000_is_a_warning(chance, warns):
    squares = np.polyfit(X, Y, 1, full=True)[1][0]
    with warnings.catch_warnings(action="ignore"):
        fit = york(X, Y, 0, (squares / chi2.isf(chance, 8)) ** 0.5)
    assert ["scatter 1.8 times" in note for note in fit.notes] == ([True] if warns else [])

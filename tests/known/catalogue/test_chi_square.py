"""Chi-square regression, against closed forms and the definition of its minimum."""

import numpy as np
import pytest
from scipy.stats import linregress

from potres.catalogue.chi_square import ChiSquareFit, chi_square_fit
from potres.errors import PotresError

_RANDOM = np.random.default_rng(4)
X, H = _RANDOM.uniform(3, 7, 15), _RANDOM.uniform(0.3, 1.5, 15)
Y = 0.5 + 0.6 * X + 0.04 * X**2 + 0.3 * H + _RANDOM.normal(0, 0.15, 15)


def test_without_errors_in_x_it_is_ordinary_least_squares():
    fit, line = chi_square_fit(X, Y, H, "linear", 0), linregress(X, Y)
    assert fit.coefficients == pytest.approx([line.intercept, line.slope, 0, 0])
    sigmas = np.sqrt(np.diag(fit.covariance))
    assert sigmas == pytest.approx([line.intercept_stderr, line.stderr, 0, 0])
    assert fit.y_sigma == pytest.approx(np.std(Y - line.intercept - line.slope * X, ddof=2))


def test_a_line_is_that_of_demings_regression():
    [[sxx, sxy], [_, syy]], delta = np.cov(X, Y), 1 / 0.7**2
    slope = (syy - delta * sxx + np.hypot(syy - delta * sxx, 2 * delta**0.5 * sxy)) / (2 * sxy)
    fit = chi_square_fit(X, Y, H, "linear", 0.7)
    assert fit.coefficients[:2] == pytest.approx([Y.mean() - slope * X.mean(), slope], rel=1e-6)


def test_an_offset_is_the_mean_difference():
    fit, scatter = chi_square_fit(X, Y, H, "offset", 0.7), np.std(Y - X, ddof=1)
    assert fit.coefficients == pytest.approx([np.mean(Y - X), 1, 0, 0])
    assert fit.sigma(X[:1], H[:1]) == pytest.approx(scatter * np.sqrt(1 + 1 / 15))


@pytest.mark.parametrize(("form", "fixed"), [("quadratic", 3), ("intensity", 2)])
def test_no_step_from_the_fit_lowers_the_sum_that_it_minimises(form, fixed):
    def chi_square(c):
        curve = np.polynomial.Polynomial(c[:3])
        return np.sum((Y - curve(X) - c[3] * H) ** 2 / (1 + (0.7 * curve.deriv()(X)) ** 2))

    fit = chi_square_fit(X, Y, H, form, 0.7)
    least, steps = chi_square(fit.coefficients), 1e-5 * np.delete(np.eye(4), fixed, 0)
    assert fit.coefficients[fixed] == 0
    assert all(chi_square(fit.coefficients + step) > least for step in [*steps, *-steps])
    assert fit.y_sigma**2 == pytest.approx(least / (15 - 3))


@pytest.mark.parametrize("curvature", [0.04, 0])
def test_the_prediction_error_and_its_equation_add_those_of_the_line_and_of_both_variables(
    curvature,
):
    root = np.random.default_rng(5).normal(0, 0.05, (4, 4))
    # No form has both a square and a depth term.
    root[3 if curvature else 2] = 0
    fit = ChiSquareFit(np.array([0.5, 0.6, curvature, 0.3]), root @ root.T, 0.2, 0.7)
    x, h = 4.3, 1.2
    slope = 0.6 + 2 * curvature * x
    variance = np.sum(([1, x, x * x, h] @ root) ** 2) + 0.2**2 + (slope * 0.7 * 0.2) ** 2
    at = np.array([x]), np.array([h])
    assert fit.predict(*at) == pytest.approx(0.5 + 0.6 * x + curvature * x * x + 0.3 * h)
    assert fit.sigma(*at) ** 2 == pytest.approx(variance)
    terms = {f"v{n}": x**n for n in range(5)} | {"v_h": h, "v_hh": h * h, "v_xh": x * h}
    equation = fit.error_equation()
    assert equation.keys() == terms.keys()
    assert sum(equation[name] * terms[name] for name in terms) == pytest.approx(variance)


def test_a_fit_needs_four_pairs_more_than_it_has_coefficients():
    assert chi_square_fit(X[:6], Y[:6], H[:6], "linear", 1).y_sigma > 0
    with pytest.raises(PotresError, match="5 pairs are too few"):
        chi_square_fit(X[:5], Y[:5], H[:5], "linear", 1)
    with pytest.raises(PotresError, match="too alike"):
        chi_square_fit(X, Y, np.ones(15), "intensity", 1)


def test_the_form_must_be_known_and_the_ratio_below_100():
    assert chi_square_fit(X, Y, H, "offset", 99.5).error_ratio == 99.5
    for form, ratio in (("cubic", 1), ("linear", -0.1), ("linear", 100)):
        with pytest.raises(PotresError, match="The form is one of"):
            chi_square_fit(X, Y, H, form, ratio)


def test_a_coefficient_above_1000_is_taken_for_a_fit_that_ran_away():
    noise = Y - Y.mean() - X + X.mean()
    assert chi_square_fit(X, X + noise + 999.5, H, "offset", 1).coefficients[0] == pytest.approx(
        999.5
    )
    with pytest.raises(PotresError, match="does not converge"):
        chi_square_fit(X, X + noise + 1000.5, H, "offset", 1)

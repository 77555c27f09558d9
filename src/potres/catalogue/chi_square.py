"""Chi-square regression with errors in both variables, as in Grünthal et al. (2009).

The fit minimises the sum of (y - f(x))² / (1 + (ratio f'(x))²), where `ratio` is the error of x
over that of y. The size of the errors follows from the residuals.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import NDArray

from potres.errors import PotresError

Numbers = NDArray[np.float64]
# The free coefficients of y = c0 + c1 x + c2 x² + c3 log10(h). An offset has c1 = 1.
FORMS = {"offset": [0], "linear": [0, 1], "quadratic": [0, 1, 2], "intensity": [0, 1, 3]}
_SPARE_PAIRS = 4


def _terms(x: Numbers, log_depth: Numbers) -> Numbers:
    return np.column_stack(np.broadcast_arrays(1.0, x, x**2, log_depth))


@dataclass(frozen=True)
class ChiSquareFit:
    coefficients: Numbers
    covariance: Numbers
    y_sigma: float
    error_ratio: float

    def predict(self, x: Numbers, log_depth: Numbers) -> Numbers:
        return _terms(x, log_depth) @ self.coefficients

    def sigma(self, x: Numbers, log_depth: Numbers) -> Numbers:
        """Half the width of the 68% prediction bounds."""
        terms = _terms(x, log_depth)
        slope = self.coefficients[1] + 2 * self.coefficients[2] * x
        of_line = np.einsum("ij,jk,ik->i", terms, self.covariance, terms)
        return np.sqrt(of_line + self.y_sigma**2 * (1 + (self.error_ratio * slope) ** 2))

    def error_equation(self) -> dict[str, float]:
        """`sigma` squared as the polynomial of a rulebook (Grünthal et al. 2009, Annex 4)."""
        c = self.covariance
        of_line = [c[0, 0], 2 * c[0, 1], c[1, 1] + 2 * c[0, 2], 2 * c[1, 2], c[2, 2]]
        slope = self.error_ratio * np.array([self.coefficients[1], 2 * self.coefficients[2]])
        of_data = self.y_sigma**2 * polynomial.polyadd([1], np.convolve(slope, slope))
        powers = np.add(of_line, np.pad(of_data, (0, 5 - len(of_data))))
        depth_terms = {"v_h": 2 * c[0, 3], "v_hh": c[3, 3], "v_xh": 2 * c[1, 3]}
        return {f"v{power}": value for power, value in enumerate(powers)} | depth_terms


def chi_square_fit(
    x: Numbers, y: Numbers, log_depth: Numbers, form: str, error_ratio: float
) -> ChiSquareFit:
    from scipy.optimize import least_squares

    if form not in FORMS or not 0 <= error_ratio < 100:
        raise PotresError(f"The form is one of {', '.join(FORMS)}, and the error ratio 0 to 100.")
    free, terms = FORMS[form], _terms(x, log_depth)
    if len(x) < len(free) + _SPARE_PAIRS or np.linalg.matrix_rank(terms[:, free]) < len(free):
        raise PotresError(
            f"{len(x)} pairs are too few or too alike for the form {form}, which needs "
            f"{len(free) + _SPARE_PAIRS} with a spread of values."
        )

    def coefficients(values: Numbers) -> Numbers:
        full = np.array([0.0, 1.0, 0.0, 0.0])
        full[free] = values
        return full

    def residuals(values: Numbers) -> Numbers:
        c = coefficients(values)
        return (y - terms @ c) / np.hypot(1, error_ratio * (c[1] + 2 * c[2] * x))

    start = np.linalg.lstsq(terms[:, free], y - x * (form == "offset"))[0]
    solution = least_squares(residuals, start, jac="3-point", xtol=1e-12, ftol=1e-14, gtol=1e-12)
    if not solution.success or np.abs(solution.x).max() > 1e3:
        raise PotresError("The regression does not converge. Try a simpler --form.")
    variance = np.sum(solution.fun**2) / (len(x) - len(free))
    covariance = np.zeros((4, 4))
    covariance[np.ix_(free, free)] = variance * np.linalg.inv(solution.jac.T @ solution.jac)
    return ChiSquareFit(coefficients(solution.x), covariance, float(np.sqrt(variance)), error_ratio)

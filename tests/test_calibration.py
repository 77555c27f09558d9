"""Chi-square regression, on synthetic pairs with a known relation."""

import numpy as np
import pandas as pd
import pytest
from helpers import entry, unify_rows, write_rows

import potres
from potres.catalogue.chi_square import chi_square_fit

TRUTHS = {
    "offset": [-0.2, 1, 0, 0],
    "linear": [0.65, 0.906, 0, 0],
    "quadratic": [0.53, 0.646, 0.0376, 0],
    "intensity": [-1.44, 0.787, 0, 1.19],
}


def synthetic_pairs(form, count, seed, ratio=1):
    random = np.random.default_rng(seed)
    x, log_depth = random.uniform(2, 8, count), random.uniform(0.7, 1.4, count)
    y = np.column_stack([np.ones(count), x, x**2, log_depth]) @ TRUTHS[form]
    return x + random.normal(0, 0.2 * ratio, count), y + random.normal(0, 0.2, count), log_depth


@pytest.mark.parametrize("form", TRUTHS)
def test_the_relation_comes_back_and_its_bounds_hold_68_per_cent(form):
    ratio = 5 / 3 if form == "intensity" else 1
    fit = chi_square_fit(*synthetic_pairs(form, 4000, 1, ratio), form, ratio)
    assert (np.abs(fit.coefficients - TRUTHS[form]) <= 3 * np.sqrt(np.diag(fit.covariance))).all()
    x, y, log_depth = synthetic_pairs(form, 4000, 2, ratio)
    inside = np.abs(y - fit.predict(x, log_depth)) < fit.sigma(x, log_depth)
    assert inside.mean() == pytest.approx(0.683, abs=0.025)


def test_a_line_with_equal_errors_is_the_principal_axis():
    x, y, log_depth = synthetic_pairs("linear", 50, 3)
    axis = np.linalg.eigh(np.cov(x, y))[1][:, 1]
    assert chi_square_fit(x, y, log_depth, "linear", 1).coefficients[1] == pytest.approx(
        axis[1] / axis[0]
    )


def test_too_few_pairs():
    with pytest.raises(potres.PotresError, match="too few"):
        chi_square_fit(*synthetic_pairs("linear", 5, 1), "linear", 1)


@pytest.mark.parametrize(("form", "label"), [("quadratic", "ML"), ("intensity", "I0")])
def test_a_rulebook_applies_the_result_as_it_was_fitted(cli, file, form, label):
    rows = []
    for n, (x, y, log_depth) in enumerate(zip(*synthetic_pairs(form, 40, 4), strict=True)):
        time = f"{1970 + n}-05-06T07:08:09"
        rows += [entry("Mine", time, n, other_strengths=f"{label}={x:.1f}", depth_km=10**log_depth)]
        rows += [entry("GCMT", time, n, magnitude=round(y, 2), magnitude_type="Mw")]
    file("format_version: 1\nextends: europe\n", "mine/rulebook.yaml")
    file("source,kind\nMine,catalogue\n", "mine/sources.csv")
    options = ["--from", f"Mine:{label}", "--form", form, "--name", "fit", "--plot", "fit.png"]
    cli("calibrate", write_rows("synthetic.csv", rows), *options, "-o", "mine/relations.csv")
    file(f"source,strength_type,rank,chain\nMine,{label},1,fit\n", "mine/hierarchies.csv")
    converted = potres.unify("synthetic.csv", "mine").strengths.query("conversion == 'fit'")
    pairs = potres.calibrate(unify_rows(rows), f"Mine:{label}", form=form).pairs
    assert len(pairs) == 40
    np.testing.assert_allclose(
        converted[["mw", "mw_sigma"]], pairs[["predicted", "sigma"]], atol=0.0051
    )
    assert pd.read_csv("mine/relations.csv")["valid_max"].item() == pairs["x"].max()
    assert "There are: GCMT:Mw" in cli(
        "calibrate", "synthetic.csv", "--from", "X:ML", "-o", "r.csv", exit_code=1
    )

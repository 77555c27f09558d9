import numpy as np
import pandas as pd
import pytest
from scipy.stats import poisson

from potres.hazard.result import Hazard

ROWS = pd.DataFrame({"latitude": np.repeat([45.0, 46, 47], 2), "period_s": [0, 1.0] * 3})
RATES = np.linspace(1.3, 0.2, 12).reshape(3, 2, 2)
VALUES = ROWS.assign(return_period_yr=475, sa_g=np.linspace(0.1, 0.6, 6))
RESULT = Hazard(
    VALUES, pd.DataFrame(), [], ROWS, np.array([0.1, 0.3]), {"rate_per_yr": RATES}, False
)


def test_a_curve_has_poissons_chance_of_one_exceedance_or_more_and_a_pga_at_period_0():
    curves = RESULT.curves
    assert curves["annual_probability"].tolist() == pytest.approx(poisson.sf(0, RATES.ravel()))
    np.testing.assert_array_equal(curves["pga_g"], [0.1, 0.3, np.nan, np.nan] * 3)


def test_the_summary_counts_sites_and_not_rows():
    assert repr(RESULT).startswith("<Hazard at 3 site(s): 0.1 to 0.6 g in 475 years")

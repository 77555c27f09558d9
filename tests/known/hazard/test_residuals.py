import numpy as np
import pandas as pd
import pytest
from plain_hazard import synthetic_records

from potres.hazard.equations.akkar import Akkar2014
from potres.hazard.equations.bchydro import BCHydro
from potres.hazard.residuals import ground_motion_residuals, is_within, lines_of

pytestmark = pytest.mark.filterwarnings("ignore::potres.PotresWarning")


def test_a_residual_is_log10_of_the_record_over_the_printed_eq_3():
    offsets = np.linspace(-0.31234, 0.27777, 9)
    records = synthetic_records(9)
    found = ground_motion_residuals(records=records.assign(pga_g=records["pga_g"] * 10**offsets))
    assert found.query("equation == 'eq3'")["residual"].tolist() == offsets.round(4).tolist()


def test_records_a_known_factor_above_the_medians_of_openquake_3_26():
    columns = {"magnitude": [5, 6.3], "distance_km": [10, (70**2 - 55**2) ** 0.5]}
    columns |= {"depth_km": [40, 55], "vs30": [800, 310], "xvf_km": [0, -30]}
    columns["pga_g"] = 10**0.31231 * np.exp([np.log(0.074109), -2.439234])
    found = ground_motion_residuals(pd.DataFrame(columns)).query("is_in_range")
    assert dict(found.groupby("equation")["depth_km"].max()) == {
        **dict.fromkeys(["akkar2014", "eq3", "eq4", "eq5", "eq6"], 40),
        "bchydro_slab": 55,
    }
    assert found["residual"].iloc[-2:].tolist() == [0.3123, 0.3123]


def test_eq_5_is_in_range_from_magnitude_3_to_6_8_and_to_30_km():
    columns = {"magnitude": [3, 6.8, 2.9, 6.9, 5], "distance_km": [30, 30, 30, 30, 30.1]}
    found = ground_motion_residuals(pd.DataFrame(columns).assign(soil="rock", pga_g=0.01))
    assert found.query("equation == 'eq5'")["is_in_range"].tolist() == [True] * 2 + [False] * 3


def test_an_equations_reach_is_in_its_own_kind_of_distance():
    records = pd.DataFrame(
        {"magnitude": 6, "distance_km": [200, 200.1, 240, 240.1], "depth_km": 180}
    )
    assert is_within(Akkar2014(), records).tolist() == [True, False, False, False]
    assert is_within(BCHydro(True), records).tolist() == [True, True, True, False]


@pytest.mark.parametrize(("factor", "is_gross"), [(9.5, False), (10.5, True)])
def test_among_records_that_agree_one_that_is_ten_times_off_is_named(factor, is_gross):
    pga = 0.02 * np.r_[np.linspace(0.99, 1.01, 8), factor]
    records = pd.DataFrame({"magnitude": 5, "distance_km": 30, "soil": "rock", "pga_g": pga})
    notes = ground_motion_residuals(records).attrs["notes"]
    assert ("1 record(s) lie far from all others" in "".join(notes)) == is_gross


def test_five_lines_of_three_files_are_named():
    records = pd.DataFrame({"file": [*"aaaaaabcd"], "line": range(1, 10)})
    assert lines_of(records) == "a, line 1, 2, 3, 4, 5 and 1 more; b, line 7; c, line 8"

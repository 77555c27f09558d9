import numpy as np
import pytest

from potres.hazard.ground_motion import log_pga_on_rock, paper_table, pga_of_intensity, site_term

PAPER = paper_table("ground_motion_equations").set_index("equation")


@pytest.mark.parametrize(
    ("intensity", "printed"),
    [(6, [0.042, 0.052]), (7, [0.081, 0.102]), (8, [0.159, 0.199]), (9, [0.309, 0.388])],
)
def test_table_2_of_bulajic_et_al(intensity, printed):
    found = pga_of_intensity(intensity, np.array([-1, 1]))
    assert found == pytest.approx(printed, abs=5e-4)


def test_their_eq_1_is_in_cm_s2():
    assert pga_of_intensity(7.5, 0) == pytest.approx(10 ** (-0.079 + 0.29 * 7.5) / 981)


def test_their_eq_3_takes_the_epicentre_and_their_eq_4_the_hypocentre():
    eq3 = -1.2864 + 0.3937 * 5.6 - 1.382 * np.log10(np.sqrt(23**2 + 19.5**2))
    eq4 = -0.8793 + 0.373 * 5.6 - 1.5096 * np.log10(np.sqrt(23**2 + 14**2 + 25.2**2))
    found = [log_pga_on_rock(PAPER.loc[name], 5.6, 23, 14) for name in ("eq3", "eq4")]
    assert found == pytest.approx([eq3, eq4])


def test_the_terms_of_soil_and_geology_add_up():
    eq3 = PAPER.loc["eq3"]
    assert site_term(eq3, "deep", "sediments") == pytest.approx(-0.082 - 0.1085)
    assert (site_term(eq3, "stiff", "rock"), site_term(eq3, "rock", "rock")) == (0.1764, 0)

import numpy as np
import pandas as pd
import pytest
import synthetic_nrml as nrml

from potres.errors import InputError, PotresError
from potres.hazard.equations.regions import ESHM20_TREE
from potres.hazard.models import equation_doubts, is_table, load_motion

# The printed eq. 3 of Bulajić et al. (2022).
EQ3 = {"equation": "synthetic", "distance": "epicentral", "c1": -1.2864, "c2": 0.3937, "c3": -1.382}
EQ3 |= {"r0_km": 19.5, "sigma": 0.2692, "min_magnitude": 3, "max_magnitude": 6.8}


def giving(pga_g, **changes):
    """An equation with this median for M 6, at 20 km from the epicentre and 10 km deep."""
    row = EQ3 | {"distance": "hypocentral"} | changes
    path = row["c3"] * np.log10(20**2 + 10**2 + 19.5**2) / 2
    return row | {"c1": np.log10(pga_g) - 6 * row["c2"] - path}


@pytest.mark.parametrize(
    ("sound", "doubtful", "words"),
    [
        (giving(0.01501), giving(0.01499), "gives 0.015 g"),
        (giving(0.599), giving(0.601), "gives 0.6 g"),
        (giving(0.1, c2=0.01), giving(0.1, c2=0), "does not rise"),
        (giving(0.1, c3=-0.01), giving(0.1, c3=0), "does not rise"),
        (giving(0.1, sigma=0.55), giving(0.1, sigma=0.56), "sigma is 0.56"),
    ],
)
def test_each_doubt_about_an_equation_begins_at_its_limit(sound, doubtful, words):
    assert equation_doubts(sound) == []
    [doubt] = equation_doubts(doubtful)
    assert words in doubt


def scope(model):
    [equation] = load_motion(model, None, None)[0].chosen
    return equation.scope


@pytest.mark.parametrize(
    ("changes", "reach_km"), [({}, 100), ({"c2": 0.39}, np.inf), ({"data_reach_km": 73}, 73)]
)
def test_the_records_of_the_papers_equations_reach_100_km_and_others_what_they_say(
    changes, reach_km
):
    assert scope(pd.DataFrame([EQ3 | changes])).data_reach_km == reach_km


def test_without_a_model_the_sources_own_is_taken_or_else_eq3():
    assert load_motion(None, None, ESHM20_TREE) == (ESHM20_TREE, [])
    assert (scope(None).name, scope("eq5").name) == ("eq3", "eq5")
    assert (scope("eq5").max_distance_km, scope(None).max_distance_km) == (30, np.inf)


def test_a_model_is_a_name_a_tree_of_equations_or_a_table_of_one_row(file):
    tree = file(nrml.tree(nrml.equations({"SadighEtAl1997": 1})), "synthetic.xml")
    table = pd.DataFrame([EQ3, EQ3 | {"equation": "other"}])
    models = (None, "eq4", tree, table, "absent.xml", file("a,b\n"))
    assert list(map(is_table, models)) == [False, False, False, True, True, True]
    assert scope(tree).name == "sadigh1997"
    assert scope(str(file(table[1:].to_csv(index=False)))).name == "other"
    with pytest.raises(PotresError, match="this one has 2"):
        scope(table)
    with pytest.raises(PotresError, match="there is no eq7"):
        scope("eq7")
    with pytest.raises(InputError, match="a tree of sources"):
        scope(file(nrml.tree(nrml.branch_set("sourceModel", {"a.xml": 1})), "synthetic.xml"))

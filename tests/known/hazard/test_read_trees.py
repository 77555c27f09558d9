import pytest
import synthetic_nrml as nrml

from potres.errors import InputError
from potres.hazard.read_trees import branch_sets, ground_motion_of, source_paths


def test_a_paths_weight_is_the_product_of_its_branches_where_they_apply(file):
    path = file(
        nrml.tree(
            nrml.branch_set("sourceModel", {"a.xml": 0.3, "none.xml": 0, "b.xml c.xml": 0.7}),
            nrml.branch_set("bGRRelative", {"-0.1": 0.2, "0.1": 0.8}, "c", applyToBranches="b2"),
        )
    )
    found = source_paths(branch_sets(path), path)
    assert [each.weight for each in found] == pytest.approx([0.3, 0.14, 0.56])
    assert [[file.stem for file in each.files] for each in found] == [["a"], ["b", "c"], ["b", "c"]]
    assert [[c.values for c in each.changes] for each in found] == [[], [(-0.1,)], [(0.1,)]]


def test_rounded_weights_of_equations_are_scaled_to_one_and_others_refused(file):
    def branches(last):
        names = {"SadighEtAl1997": 0.33, "AkkarEtAlRjb2014": last}
        path = file(nrml.tree(nrml.equations(names)))
        return ground_motion_of(branch_sets(path), path).branches[nrml.CRUST]

    found = {each.scope.name: weight for weight, each in branches(0.66)}
    assert found == pytest.approx({"sadigh1997": 1 / 3, "akkar2014": 2 / 3})
    with pytest.raises(InputError, match=r"add up to 0\.98"):
        branches(0.65)

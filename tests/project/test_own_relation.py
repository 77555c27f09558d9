"""Calibrating an agency's catalogue: by its name in a project, and from files."""

import numpy as np
import pandas as pd
import pytest
import yaml
from helpers import entry, replace_in, write_rows

import potres
from potres.pipeline import build
from potres.pipeline.dvc import Run
from potres.project.layout import Edition
from potres.project.own_rules import _with_rules

pytestmark = pytest.mark.filterwarnings("ignore::potres.PotresWarning")
ML = np.round(np.linspace(3.5, 5.9, 25), 1)
TIMES = [f"{1980 + n}-05-06T07:08:09" for n in range(len(ML))]
# Mw = 0.5 + 0.9 ML, and errors that cancel.
MW = 0.5 + 0.9 * ML + 0.01 * (-1) ** np.arange(len(ML))
HEADERS = {"Kada": "time", "Sjever": "latitude", "Istok": "longitude", "Jakost": "magnitude"}


def write_ml(path):
    rows = {"Kada": TIMES, "Sjever": 45.9, "Istok": 16.0, "Jakost": ML}
    path.parent.mkdir(exist_ok=True, parents=True)
    pd.DataFrame(rows).to_csv(path, index=False)
    described = {"file": path.name, "source": "NET", "magnitude_type": "ML", "map": HEADERS}
    (path.parent / "source.yaml").write_text(
        yaml.dump({"format_version": 1, "catalogues": [described]})
    )
    return path


def plain(magnitudes, label):
    rows = {"time": TIMES, "latitude": 45.9, "longitude": 16.0, "magnitude": magnitudes}
    return pd.DataFrame(rows).assign(magnitude_type=label)


def coefficients(path):
    return pd.read_csv(path)[["c0", "c1"]].to_numpy()


@pytest.fixture
def own(tmp_path, cli, monkeypatch):
    root = potres.init(tmp_path / "My agency")
    write_ml(root / "data/sources/national/synthetic.csv")
    plain(MW, "Mww").to_csv(root / "data/sources/synthetic_tensors.csv", index=False)
    monkeypatch.chdir(root)
    return root


def test_a_source_is_named_by_itself_its_folder_or_its_file_and_each_fit_replaces_the_last(
    own, cli
):
    params = (own / "params.yaml").read_text()
    cli("calibrate", "data/sources/national/synthetic.csv", "--form", "offset")
    cli("calibrate", "national", "--from", "ml", "--years", "1980,1999", "--polygon", "CRO")
    assert "data/rules/my_agency" in cli("calibrate", "--from", "net:ML")
    assert (own / "params.yaml").read_text() == params.replace("rules: europe", "rules: my_agency")
    rules = own / "data/rules/my_agency"
    np.testing.assert_allclose(coefficients(rules / "relations.csv"), [[0.5, 0.9]] * 2, atol=0.01)
    hierarchy = pd.read_csv(rules / "hierarchies.csv", dtype=str).fillna("")
    assert hierarchy[["source", "polygon", "start_year", "chain"]].to_numpy().tolist() == [
        ["NET", "CRO", "1980", "net_ml_cro_1980_1999"],
        ["NET", "", "", "net_ml"],
    ]
    said = cli(
        "unify", "data/sources/national/synthetic.csv", "--rules", "my_agency", "-o", "o.csv"
    )
    assert "as the source.yaml beside it says" in said
    np.testing.assert_allclose(pd.read_csv("o.csv")["mw"][:20], 0.5 + 0.9 * ML[:20], atol=0.011)


def test_with_an_output_or_an_error_the_project_stays_as_it_is(own, cli):
    cli("calibrate", "NET", "-o", "fit.csv")
    np.testing.assert_allclose(coefficients("fit.csv"), [[0.5, 0.9]], atol=0.01)
    assert "Did you mean 'NET'?" in cli("calibrate", "NETT", exit_code=1)
    assert "must end in Mw" in cli("calibrate", "NET", "--to", "HHM:ML", exit_code=1)
    assert "source.yaml" in cli("calibrate", "NET", "--timezone", "+01:00", exit_code=1)
    assert ".png" in cli("calibrate", "NET", "--plot", "fit.bmp", exit_code=1)
    (own / "data/sources/synthetic_tensors.csv").unlink()
    assert "--edition europe adds" in cli("calibrate", "NET", exit_code=1)
    assert not (own / "data/rules/my_agency").exists()


@pytest.mark.parametrize(
    "params",
    [
        "core: {min_mw: 3}",
        "core: {}",
        "core:\n  # Kept.\n  min_mw: 3\n",
        "core:\n  rules: 'europe'  # Kept.\nother:\n  rules: europe\n",
    ],
)
def test_the_rulebook_is_named_in_params_of_any_layout(params):
    before, after = yaml.safe_load(params), _with_rules(params, "core", "2024")
    assert yaml.safe_load(after) == before | {"core": before["core"] | {"rules": "2024"}}
    assert after.count("# Kept.") == params.count("# Kept.")


def test_a_file_may_stand_beside_a_database_and_one_name_spares_the_tensors(cli, tmp_path):
    plain(ML, "ML").to_csv("synthetic.csv", index=False)
    plain(MW, "Mww").to_csv("tensors.csv", index=False)
    potres.unify(["tensors.csv", "synthetic.csv"]).write("tensors.duckdb")
    described = write_ml(tmp_path / "national/synthetic.csv")
    for arguments in (
        ("tensors.csv", "synthetic.csv", "--source", "NET", "--from", "NET:ML"),
        ("synthetic.csv", "tensors.duckdb", "--from", "synthetic:ML"),
        (described, "tensors.duckdb", "--from", "NET:ML", "--to", "tensors"),
        ("tensors.csv", "tensors.duckdb", "--from", "synthetic:ML"),
        # The ML that the database has of the same earthquakes stays out of the fit.
        (described, "tensors.duckdb", "--from", "ML"),
    ):
        assert "from 25 events" in cli("calibrate", *arguments, "-o", "fit.csv")
        np.testing.assert_allclose(coefficients("fit.csv"), [[0.5, 0.9]], atol=0.01)
    both = ("calibrate", described, "synthetic.csv", "--from", "ML", "-o", "fit.csv")
    assert "Several sources have ML: NET, synthetic" in cli(*both, exit_code=1)


def test_one_name_for_several_files_spares_those_whose_format_names_their_source(file):
    header = (
        "time,latitude,longitude,depth,mag,magType,nst,gap,dmin,rms,net,id,updated,place,type\n"
    )
    comcat = file(f"{header}2001-02-03T04:05:06Z,45,16,9,5,mww,,,,,us,a1,,x,earthquake\n", "c.csv")
    ours, named = file("time,lat,lon,ML\n2001-02-03,45,16,4\n"), potres.ReadOptions(source="NET")
    assert set(potres.read([comcat, ours], named).entries["source"]) == {"ComCat", "NET"}
    assert set(potres.read([comcat, comcat], named).entries["source"]) == {"NET"}


def test_a_relation_that_is_not_used_is_pointed_out(cli, file):
    write_rows("synthetic.csv", [entry("NET", magnitude=4, magnitude_type="ML")])
    file("format_version: 1\nextends: europe\n", "mine/rulebook.yaml")
    file("source,kind\nNET,catalogue\nABSENT,catalogue\n", "mine/sources.csv")
    relations = "".join(f"{name},ML,Mw,polynomial,0.5,0.9\n" for name in ("a", "b", "c", "d"))
    file(f"relation,from_type,to_type,form,c0,c1\n{relations}", "mine/relations.csv")
    rows = "NET,,ML,1,a\nNET,GR,ML,1,b\nABSENT,,ML,1,c\n"
    file(f"source,polygon,strength_type,rank,chain\n{rows}", "mine/hierarchies.csv")
    said = cli("--strict", "unify", "synthetic.csv", "--rules", "mine", "-o", "o.csv", exit_code=1)
    first, second = (line for line in said.splitlines() if line.startswith("warning"))
    assert "relations.csv: the relation b converts nothing" in first
    assert "the relation d is not used, since no row of hierarchies.csv" in second
    assert second.endswith("(line 5)")


def test_the_core_editions_gate_does_not_stop_the_europe_edition(own, monkeypatch):
    asked = []

    def repro(run, pipeline, *_):
        asked.append(pipeline)
        if pipeline == "dvc.yaml":
            if asked[0] == "gate":
                Edition(own).unvalidated_database.parent.mkdir(exist_ok=True)
                Edition(own).unvalidated_database.touch()
            raise potres.PotresError("The build failed.")

    monkeypatch.setattr(Run, "repro", repro)
    monkeypatch.setattr(build, "run_dvc", lambda *_: 0)
    asked[:] = ["gate"]
    potres.build(edition="europe", notes=(notes := []))
    assert asked[1:] == ["dvc.yaml", "pipelines/europe/dvc.yaml"]
    assert "the core edition" in notes[-1]
    with pytest.raises(potres.ValidationError):
        potres.build()
    asked[:] = ["another cause"]
    with pytest.raises(potres.PotresError) as failure:
        potres.build(edition="europe")
    assert (type(failure.value), asked[1:]) == (potres.PotresError, ["dvc.yaml"])


def test_a_setting_that_is_no_truth_value_is_refused(own):
    replace_in(own / "params.yaml", "  min_mw: null", "  keep_induced: 'no'")
    with pytest.raises(potres.InputError, match="true or false"):
        Edition(own).params("core")

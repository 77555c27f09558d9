"""The DVC pipeline, run on copies of the checkout."""

import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from helpers import ROOT, replace_in, shell

import potres
from potres.pipeline.build import prepare
from potres.pipeline.dvc import run_dvc
from potres.project.layout import Edition


def outputs(root):
    files = [root / "dvc.lock", root / "datapackage.json", *(root / "data/derived").iterdir()]
    return {path.name: path.read_bytes() for path in files}


def test_the_committed_outputs_are_current_and_a_rebuild_gives_the_same_bytes(project, reads):
    with reads.recorded():
        potres.build(project, force=True)
    assert reads.undeclared("core") == {}
    rebuilt = outputs(project)
    assert [name for name, data in outputs(ROOT).items() if data != rebuilt[name]] == []
    assert run_dvc(project, "status", "-q") == 0
    validate = [sys.executable, "-m", "frictionless", "validate", "datapackage.json"]
    assert subprocess.run(validate, cwd=project, capture_output=True, check=False).returncode == 0


def test_an_edited_amplitude_reruns_what_depends_on_it_and_fails_the_checks(project, capfd):
    readings = project / "data/sources/herak2021/amplitude_readings.csv"
    replace_in(readings, "bulletin,,,7.4,", "bulletin,,,74,")
    with pytest.raises(potres.PotresError, match="build failed"):
        potres.build(project)
    log = "".join(capfd.readouterr())
    assert "Running stage 'calibration'" not in log
    assert "Running stage 'magnitudes'" in log
    assert "zagreb.1905.ml_cr is" in log
    before, after = (pd.read_csv(root / "data/derived/catalogue.csv") for root in (ROOT, project))
    assert after.loc[after["mw"] != before["mw"], "event_id"].tolist() == ["HHZ21:1905-12-17"]
    assert not (project / "datapackage.json").exists()
    with pytest.raises(potres.PotresError, match="not built and validated"):
        potres.sql("select 1", project)

    replace_in(readings, "bulletin,,,74,", "bulletin,,,7.4,")
    potres.build(project)
    assert outputs(project) == outputs(ROOT)


def test_each_stage_lists_the_code_that_it_runs():
    subprocess.run([sys.executable, ROOT / "tools/stage_code.py", "--check"], check=True)


def test_editing_the_wave_solver_leaves_the_catalogue_alone(project):
    prepare(Edition(project))
    replace_in(project / "src/potres/simulation/propagate.py", "import", "import ")
    assert run_dvc(project, "status", "-q") == 0
    replace_in(project / "src/potres/tables/times.py", "import", "import ")
    assert run_dvc(project, "status", "-q", "catalogue") != 0


def test_help_needs_no_heavy_import():
    code = "import sys, potres.cli; print({'numpy', 'duckdb', 'yaml', 'dvc'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_every_public_name_exists():
    assert all(getattr(potres, name) for name in potres.__all__)


def test_a_terminal_that_lacks_a_letter_gets_its_escape():
    said = shell("""PYTHONIOENCODING=cp1252 potres sql "select chr(268) || 'ret' as x" """, ROOT)
    assert "\\u010cret" in said


def test_make_runs_the_pipeline_once_in_a_fresh_clone_and_leaves_it_clean(project):
    shell("git init -q && git add -A && git commit -qm all", project)
    (project / ".venv").mkdir()
    (project / ".venv/bin").symlink_to(Path(sys.prefix, "bin"))
    (project / ".venv/installed").touch()
    first, second = (shell("make --no-print-directory", project) for _ in range(2))
    assert (first.count("Running stage"), second.count("Running stage")) == (5, 0)
    assert shell("git status --porcelain", project) == ""
    made, following = first.splitlines()[-2:]
    assert made.startswith("Made the core edition: 66 earthquakes, in data/derived.")
    assert ": .venv/bin/potres events --country AL" in following

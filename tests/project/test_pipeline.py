"""The DVC pipeline, run on copies of the checkout."""

import subprocess
import sys
from pathlib import Path

from helpers import ROOT, replace_in, shell

import potres
from potres.pipeline.build import prepare
from potres.pipeline.dvc import run_dvc
from potres.project.layout import Edition


def outputs(root):
    files = [root / "dvc.lock", root / "datapackage.json", *(root / "data/derived").iterdir()]
    return {path.name: path.read_bytes() for path in files}


def test_make_rebuilds_the_committed_bytes_once_in_a_fresh_clone_and_says_little(project, reads):
    shell("git init -q && git add -A && git commit -qm all", project)
    (project / ".venv").mkdir()
    (project / ".venv/bin").symlink_to(Path(sys.prefix, "bin"))
    (project / ".venv/installed").touch()
    with reads.recorded():
        first = shell("make --no-print-directory 2>&1", project)
    assert reads.undeclared("core") == {}
    rebuilt = outputs(project)
    assert [name for name, data in outputs(ROOT).items() if data != rebuilt[name]] == []
    assert shell("git status --porcelain", project) == ""
    validate = [sys.executable, "-m", "frictionless", "validate", "datapackage.json"]
    assert subprocess.run(validate, cwd=project, capture_output=True, check=False).returncode == 0

    second = shell("make --no-print-directory 2>&1", project)
    assert (first.count("/5] "), second.count("/5] ")) == (5, 0)
    assert len(first.splitlines()) <= 20
    assert not {"note:", "Running", "differ"} & set(first.split())
    made, following = first.splitlines()[-2:]
    assert made.startswith("Made the core edition: 66 earthquakes, in data/derived.")
    assert ": .venv/bin/potres events --country AL" in following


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

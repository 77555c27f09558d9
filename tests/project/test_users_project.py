"""Installed copies and users' own projects, tried as a new user would."""

import os
import re
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
from helpers import ROOT, code_blocks, environment_with, replace_in, shell

import potres
from potres.pipeline.build import prepare
from potres.project.layout import Edition
from potres.project.scaffold import refresh


def test_a_wheel_and_a_git_url_install_the_same_and_build_the_same_catalogue(project, tmp_path):
    shell("git init -q && git add -A && git commit -qm all && hatchling build -t wheel", project)
    from_wheel = environment_with(next((project / "dist").glob("*.whl")), tmp_path / "wheel")
    assert environment_with(f"git+file://{project}", tmp_path / "git") == from_wheel
    where = shell("python -c 'import potres; print(potres.__file__)'", tmp_path, tmp_path / "wheel")
    assert where.startswith(str(tmp_path / "wheel"))
    shell("potres init d && cd d && potres build && potres check", tmp_path, tmp_path / "wheel")
    # The database is not among them, since its citations have the project's own name.
    for name in ("catalogue.csv", "entries.parquet", "events.parquet"):
        assert (tmp_path / "d/data/derived" / name).read_bytes() == (
            ROOT / "data/derived" / name
        ).read_bytes()


def test_the_tutorial(tmp_path):
    script = ""
    for before, code in code_blocks("docs/guides/tutorial.md", r"\w+"):
        if name := re.search(r"`(\S+)`:$", before):
            code = f"mkdir -p {Path(name[1]).parent}\ncat > {name[1]} <<'END'\n{code}END\n"
        script += code
    assert "Left out" not in shell(script, tmp_path)
    archive = tmp_path / "agency/dist/agency-1.0.0.zip"
    entries = potres.load("entries", archive).query("source == 'AGENCY'")
    assert entries["fate"].tolist() == ["chosen", "excluded", "outranked", "chosen"]
    assert entries["reason"].iloc[0] == "priority, rank 1"
    assert entries["mw"].iloc[0] == round(4.1 - 0.03, 2)
    # The agency's hypocentre replaces the macroseismic one of 2020.
    changed = ["AGENCY:0001", "HHZ21:2020-03-22", "AGENCY:0004"]
    assert potres.diff(ROOT, archive)["event_id"].tolist() == changed

    source = tmp_path / "agency/data/sources/agency/synthetic_catalogue.csv"
    content = source.read_bytes()
    shell(f"rm -r .dvc/cache {source} && dvc pull", tmp_path / "agency")
    assert source.read_bytes() == content


def test_a_killed_build_leaves_nothing_that_looks_valid_and_the_next_recovers(project):
    # A file that is merely dropped in is a source, but its terms are not known.
    (project / "data/sources/synthetic.csv").write_text("time,lat,lon,mw\n2001-02-03,45,16,4\n")
    # DVC is the direct child, to be reaped here: it would take an unreaped one for still running.
    prepare(Edition(project))
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    with subprocess.Popen(
        [sys.executable, "-m", "dvc", "repro"],
        cwd=project,
        env=os.environ | {"PATH": path},
        stdout=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as build:
        next(line for line in build.stdout if "events from" in line)
        os.killpg(build.pid, signal.SIGKILL)
    assert not [*project.glob("datapackage.json"), *project.glob("data/derived/*.duckdb")]
    assert (project / "data/derived/NOT_VALIDATED.txt").exists()
    for use in (potres.check, potres.make_release, lambda root: potres.load("catalogue", root)):
        with pytest.raises(potres.PotresError, match="not built"):
            use(project)

    potres.build(project)
    assert not (project / "data/derived/NOT_VALIDATED.txt").exists()
    assert "synthetic" in set(potres.load("catalogue", project)["source"])
    release = potres.make_release(project)
    assert release.left_out == {"synthetic": "not known"}
    assert potres.diff(ROOT, release.path).empty


def test_an_upgrade_adds_what_is_missing_and_keeps_what_the_user_changed(tmp_path):
    root = potres.init(tmp_path / "d")
    replace_in(root / "data/rules/europe/rulebook.yaml", "end_year: null", "end_year: 2020")
    replace_in(root / "dvc.yaml", "stages:", "stages: # mine")
    (root / "data/registry.csv").unlink()
    (root / ".potres/software").write_text("an earlier one")
    with pytest.warns(potres.PotresWarning, match="dvc.yaml was edited"):
        refresh(root)
    assert (root / "data/registry.csv").exists()
    assert "2020" in (root / "data/rules/europe/rulebook.yaml").read_text()
    assert "# mine" in (root / "dvc.yaml").read_text()


def test_init_spares_a_folder_that_is_in_use(cli, file):
    file("mine", "d/params.yaml")
    assert "not empty" in cli("init", "d", exit_code=1)

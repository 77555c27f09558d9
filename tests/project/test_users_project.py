"""Users' own projects, tried as a new user would."""

import os
import signal
import subprocess
import sys
import sysconfig

import pandas as pd
import pytest
from helpers import ROOT, replace_in

import potres
from potres.pipeline.build import prepare
from potres.project.layout import Edition
from potres.project.scaffold import refresh


def test_a_failed_or_killed_build_leaves_nothing_that_looks_valid_and_the_next_recovers(project):
    readings = project / "data/sources/herak2021/amplitude_readings.csv"
    replace_in(readings, "bulletin,,,7.4,", "bulletin,,,74,")
    with pytest.raises(potres.PotresError, match=r"(?s)build failed.*zagreb\.1905\.ml_cr is"):
        potres.build(project)
    log = (project / "build/logs/core.log").read_text()
    assert "Running stage 'calibration'" not in log
    assert "Running stage 'magnitudes'" in log
    before, after = (pd.read_csv(root / "data/derived/catalogue.csv") for root in (ROOT, project))
    assert after.loc[after["mw"] != before["mw"], "event_id"].tolist() == ["HHZ21:1905-12-17"]
    assert not (project / "datapackage.json").exists()
    with pytest.raises(potres.PotresError, match="not built and validated"):
        potres.sql("select 1", project)

    replace_in(readings, "bulletin,,,74,", "bulletin,,,7.4,")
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
    for name in ("revised_magnitudes.parquet", "published_checks.csv"):
        ours, theirs = ((root / "data/derived" / name).read_bytes() for root in (project, ROOT))
        assert ours == theirs
    # The database from before the failed build is the one to compare with.
    assert potres.diff(new=project)["reason"].tolist() == ["a new entry of synthetic"]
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

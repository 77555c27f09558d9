import csv
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from dataclasses import replace
from functools import cache
from pathlib import Path

import pandas as pd

import potres
from potres.catalogue.rulebook import load_rulebook

ROOT = Path(__file__).parents[1]
CASES = ROOT / "tests" / "synthetic_cases"
METHOD_CASES = CASES / "methods"
ZAGREB = {"latitude": 45.9, "longitude": 16.0}
PLACES = {
    "A": (47.5, 14.5), "AOI": (64.5, -19.0), "BIH": (44.5, 17.8), "BL": (50.5, 4.8),
    "BY": (53.5, 28.0), "CH": (46.8, 8.0), "CRO": (45.9, 16.0), "CZ": (49.3, 16.5),
    "D": (48.5, 9.0), "F": (47.0, 2.0), "FEN": (62.0, 15.0), "H": (47.2, 19.5),
    "I": (45.3, 10.5), "MD": (47.2, 28.6), "NL": (52.2, 5.5), "PL": (52.0, 19.0),
    "RO": (45.7, 26.6), "SK": (48.8, 19.3), "SLO": (46.05, 14.6), "UA": (49.0, 32.0),
    "UK": (52.5, -1.5), "YU": (44.7, 20.6),
}  # fmt: skip

# The public catalogues whose terms allow passing them on.
OPEN_SOURCES = {"EPICA", "ESHM20", "ISC-GEM", "ISC-GEM-S", "ComCat", "ISIDe"}
WINDOWS = "europe, by its matching windows alone"


@cache
def rulebook(name):
    if name != WINDOWS:
        return load_rulebook(name)
    return replace(book := rulebook("europe"), settings=book.settings | {"join_twins": False})


def at(polygon):
    return dict(zip(("latitude", "longitude"), PLACES[polygon], strict=True))


def entry(source, time="1990-05-06T12:30:15", id="1", **values):
    """A synthetic entry near Zagreb, of Mw 5 unless it is given a strength."""
    given = {"magnitude", "intensity", "other_strengths"} & values.keys()
    strength = {} if given else {"magnitude": 5.0, "magnitude_type": "Mw"}
    return {"source": source, "id": id, "time": time, **ZAGREB, **strength, **values}


def write_rows(path, rows):
    with Path(path).open("w", newline="", encoding="utf-8") as stream:
        writer = csv.DictWriter(stream, list(dict.fromkeys(key for row in rows for key in row)))
        writer.writeheader()
        writer.writerows(rows)
    return path


def unify_rows(rows, rules="europe", **options):
    with tempfile.TemporaryDirectory() as folder:
        path = write_rows(Path(folder, "synthetic.csv"), rows)
        return potres.unify(path, rulebook(rules), **options)


def groups(result):
    """The entry ids of each earthquake."""
    return {frozenset(ids) for _, ids in result.entries.groupby("event_id")["entry_id"]}


def values(column):
    return [None if pd.isna(value) else value for value in column]


def copy_checkout(target):
    skipped = shutil.ignore_patterns(
        ".git",
        ".venv",
        "build",
        "dist",
        "tests",
        "*cache",
        "__pycache__",
        ".hypothesis",
        "tmp",
        "config.local",
    )

    def ignore(folder, names):
        downloaded = (
            {"downloads", "europe", "scenarios"} if Path(folder) == ROOT / "data" else set()
        )
        switch = {"params.yaml"} if Path(folder).parent.name == "pipelines" else set()
        return skipped(folder, names) | downloaded | switch

    return Path(shutil.copytree(ROOT, target, ignore=ignore))


def replace_in(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def shell(command, cwd, venv=sys.prefix):
    """Run commands as a user would, with the given environment's programs first."""
    identity = {
        f"GIT_{role}_{key}": value
        for role in ("AUTHOR", "COMMITTER")
        for key, value in (("NAME", "test"), ("EMAIL", "test@example.invalid"))
    }
    environment = os.environ | identity | {"PATH": f"{venv}/bin{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(
        ["bash", "-ec", command],
        cwd=cwd,
        env=environment,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def code_blocks(page, language):
    """Each fenced block of a page, with the line of text before it."""
    text = (ROOT / page).read_text(encoding="utf-8")
    return re.findall(rf"([^\n]*)\n\n```{language}\n(.*?)```", text, re.S)


def follow_page(page, folder, venv=sys.prefix, **variables):
    """Run a page's examples as a reader would, and require the output that the page shows."""
    settings = "".join(f"{name}={value} " for name, value in variables.items())
    shell(
        f"{settings}python {ROOT}/tools/run_manual.py {ROOT / page} --folder {folder}", ROOT, venv
    )


RELEASED = ROOT / "tests" / "released" / "0.1.0"


def released_project(target):
    """A project as release 0.1.0 made and built it."""
    shutil.unpack_archive(RELEASED / "project.tar.xz", target, filter="data")
    return target


def environment_with(requirement, folder):
    """A new environment that borrows the test's dependencies, so that nothing is downloaded."""
    shell(f"python -m venv --without-pip {folder}", folder.parent)
    packages = next(folder.glob("lib/python*/site-packages"))
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    options = "--quiet --no-index --no-deps --no-build-isolation --no-compile --ignore-installed"
    shell(f"python -m pip install {options} {requirement}", folder.parent, folder)
    return {
        path.relative_to(packages): path.read_bytes()
        for path in (packages / "potres").rglob("*")
        if path.is_file()
    }


def search(page, text):
    """The times of the events that a report's search lists first."""
    page.fill("#search", text)
    page.wait_for_selector("body[data-state=ready]")
    return page.locator("#events tbody td:first-child").all_inner_texts()


def exported(page):
    page.wait_for_selector("body[data-state=ready]")
    with page.expect_download() as download:
        page.click("#export")
    return Path(download.value.path()).read_bytes()

import hashlib
import io
import json
import zipfile
from importlib.util import find_spec
from pathlib import Path

import jsonschema
import obspy
import pandas as pd
import pytest
import yaml
from helpers import ROOT, code_blocks, copy_checkout, replace_in, shell

import potres

pytestmark = pytest.mark.xdist_group("archive")


@pytest.fixture(scope="module")
def committed(tmp_path_factory):
    root = copy_checkout(tmp_path_factory.mktemp("release") / "project")
    shell("git init -q && git add -A && git commit -qm all && git tag v1", root)
    return root


@pytest.fixture(scope="module")
def release(committed):
    return potres.make_release(committed)


@pytest.fixture(scope="module")
def unpacked(release, tmp_path_factory):
    zipfile.ZipFile(release.path).extractall(folder := tmp_path_factory.mktemp("unpacked"))
    return folder / f"potres-{potres.__version__}"


def test_a_release_from_another_clone_has_the_same_hash(committed, release, tmp_path):
    shell(f"git clone -q {committed} clone && cd clone && potres release -o ../again.zip", tmp_path)
    assert hashlib.sha256((tmp_path / "again.zip").read_bytes()).hexdigest() == release.sha256


def test_the_release_stands_alone(unpacked):
    shell("frictionless validate datapackage.json && sha256sum -c SHA256SUMS", unpacked)
    catalogue = (ROOT / "data/derived/catalogue.csv").read_bytes()
    assert (unpacked / "data/catalogue.csv").read_bytes() == catalogue
    assert len(obspy.read_events(unpacked / "catalogue.xml")) == catalogue.count(b"\n") - 1
    assert json.loads((unpacked / ".zenodo.json").read_bytes())["version"] == potres.__version__
    assert "| mw_sigma | number |" in (unpacked / "DICTIONARY.md").read_text()
    assert "CC BY-NC 4.0" in (unpacked / "LICENSES.md").read_text()


def test_the_citation_files_are_valid(unpacked):
    schemas = Path(find_spec("cffconvert").origin).parent / "schemas"
    for folder in (ROOT, unpacked):
        citation = yaml.safe_load((folder / "CITATION.cff").read_bytes())
        jsonschema.validate(citation, json.loads((schemas / "1.2.0/schema.json").read_bytes()))
        assert citation["version"] == potres.__version__


@pytest.mark.parametrize(
    "query",
    [query for _, query in code_blocks("docs/guides/queries.md", "sql")],
    ids=lambda q: q[7:30],
)
def test_each_worked_query_answers_alike_here_and_in_the_1x_client(unpacked, tmp_path, query):
    ours = potres.sql(query, ROOT)
    (tmp_path / "query.sql").write_text(query)
    assert shell("duckdb --version", tmp_path).startswith("v1.")
    shell(
        f"duckdb -readonly -csv -nullvalue '' {unpacked}/potres.duckdb < query.sql > out.csv",
        tmp_path,
    )
    theirs = pd.read_csv(tmp_path / "out.csv")
    assert len(ours) > 0
    assert (list(theirs), len(theirs)) == (list(ours), len(ours))
    assert theirs.iloc[:, -1].count() == ours.iloc[:, -1].count()


def test_dvc_get_needs_no_remote_and_a_source_archive_builds(committed, tmp_path):
    shell(f"git clone -q --bare {committed} bare.git", tmp_path)
    shell("dvc get --rev v1 bare.git data/derived/catalogue.csv", tmp_path)
    shell("mkdir source && git -C bare.git archive v1 | tar -x -C source", tmp_path)
    shell("rm data/derived/catalogue.csv && potres build", tmp_path / "source")
    expected = (ROOT / "data/derived/catalogue.csv").read_bytes()
    for path in ("catalogue.csv", "source/data/derived/catalogue.csv"):
        assert (tmp_path / path).read_bytes() == expected


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("README.md", "potres", "Potres", "Commit the changes first: README.md"),
        ("data/sources/grunthal2009/events.csv", "Basel", "Bazel", "Inputs have changed"),
        ("data/derived/catalogue.csv", "Basel", "Bazel", "not what the last build validated"),
    ],
)
def test_only_a_clean_and_validated_state_is_released(committed, tmp_path, name, old, new, message):
    shell(f"git clone -q {committed} clone", tmp_path)
    replace_in(tmp_path / "clone" / name, old, new)
    with pytest.raises(potres.PotresError, match=message):
        potres.make_release(tmp_path / "clone")
    assert not (tmp_path / "clone/dist").exists()


def test_a_release_equals_its_project(release, unpacked, committed):
    assert potres.diff(release.path, committed).empty
    assert potres.diff(unpacked, unpacked).empty


def test_the_events_and_a_readme_whose_examples_run_stand_on_top(release, unpacked):
    assert zipfile.ZipFile(release.path).namelist()[0].endswith("/events.csv")
    assert (unpacked / "events.csv").read_bytes() == (ROOT / "data/derived/events.csv").read_bytes()
    assert len(json.loads((unpacked / "events.geojson").read_bytes())["features"]) == 66
    assert "not the catalogue of Europe" in (unpacked / "README.md").read_text()
    [(_, code)] = code_blocks(unpacked / "README.md", "python")
    assert "1880-11-09" in shell(f"python - <<'END'\n{code}END", unpacked)
    [(_, command)] = code_blocks(unpacked / "README.md", "sh")
    assert "1738-06-11" in shell(command, unpacked)


def test_the_small_archive_has_the_same_events_and_little_else(release, unpacked, tmp_path):
    zipfile.ZipFile(release.events_path).extractall(tmp_path)
    [small] = tmp_path.iterdir()
    shell("sha256sum -c SHA256SUMS", small)
    for name in ("events.csv", "events.parquet", "events.geojson", "README.md", "map.png"):
        assert (small / name).read_bytes() == (unpacked / name).read_bytes()
    assert release.events_path.stat().st_size < release.path.stat().st_size / 10


def test_a_release_gives_its_events_by_path_by_address_and_unpacked(release, unpacked, serve):
    expected = potres.events(project=ROOT, edition="core", country="HR")
    address = serve(lambda _: (200, release.events_path.read_bytes()))
    pinned = f"{release.path}#sha256={release.sha256}"
    for where in (release.path, release.events_path, unpacked, unpacked.parent, address, pinned):
        found = potres.events(release=where, edition="core", country="HR")
        pd.testing.assert_frame_equal(found, expected)
    with pytest.warns(potres.PotresWarning, match="core edition"):
        potres.events(release=release.path)


def rezipped(path, change):
    """The archive with changed members, and with the zip's own checksums right."""
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(made := io.BytesIO(), "w") as new:
        for name in old.namelist():
            if (content := change(name.rpartition("/")[2], old.read(name))) is not None:
                new.writestr(name, content)
    return made.getvalue()


def flipped(content, at):
    return content[:at] + bytes([content[at] ^ 1]) + content[at + 1 :]


DAMAGE = {
    "cut short": lambda path: path.read_bytes()[:-100],
    "a changed bit": lambda path: flipped(path.read_bytes(), path.stat().st_size // 2),
    "a web page": lambda _: b"<html>Sign in</html>",
    "an edited table": lambda path: rezipped(path, lambda n, c: c.replace(b"Basel", b"Bazel")),
    "a lost file": lambda path: rezipped(path, lambda n, c: None if n == "map.png" else c),
    "no hashes": lambda path: rezipped(path, lambda n, c: None if n == "SHA256SUMS" else c),
    "emptied hashes": lambda path: rezipped(path, lambda n, c: b"" if n == "SHA256SUMS" else c),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_release_is_refused(release, serve, cli, tmp_path, damage):
    address = serve(lambda _: (200, DAMAGE[damage](release.events_path)))
    said = cli("events", "--release", address, "-o", "out.csv", exit_code=1)
    assert "damaged release" in said or "no SHA256SUMS" in said
    assert not (tmp_path / "out.csv").exists()


def test_an_archive_with_another_hash_than_the_pinned_one_is_refused(release):
    with pytest.raises(potres.InputError, match="its SHA-256 hash is"):
        potres.events(release=f"{release.events_path}#sha256={release.sha256}")

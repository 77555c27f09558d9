"""An agency's path from its own catalogue to a release, by the pages that describe it."""

import gzip
import json
import re
import zipfile
from base64 import b64decode

import pandas as pd
import pytest
from helpers import OPEN_SOURCES, ROOT, environment_with, follow_page, shell

import potres

pytestmark = pytest.mark.filterwarnings("ignore::potres.PotresWarning")


def true_mw(ml):
    """The relation by which both pages make their synthetic ML."""
    return 0.6 + 0.9 * ml


@pytest.fixture(scope="module")
def europe(mirror, tmp_path_factory):
    """The tutorial's project, after its last step."""
    folder = tmp_path_factory.mktemp("tutorial")
    follow_page("docs/guides/tutorial.md", folder, POTRES_CACHE=folder / "cache")
    return folder / "agency"


@pytest.mark.xdist_group("tutorial")
def test_the_tutorial(europe):
    archive = europe / "dist/agency-europe-0.1.0.zip"
    entries = potres.sql("from entries where source = 'AGENCY'", archive)
    assert len(entries) == 447
    converted = potres.sql("from catalogue where mw_entry_id like 'AGENCY:%'", archive)
    assert len(converted) > 150
    assert set(converted["conversion"]) == {"agency_ml"}
    assert (converted["mw"] - true_mw(converted["original_value"])).abs().max() < 0.1


@pytest.mark.xdist_group("tutorial")
def test_a_release_holds_what_may_be_passed_on_and_nothing_else(europe, tmp_path, serve):
    zipfile.ZipFile(europe / "dist/agency-europe-0.1.0.zip").extractall(tmp_path)
    [database] = tmp_path.glob("*/potres.duckdb")
    public = "select distinct source from entries where file like '%downloads%'"
    assert set(potres.sql(public, database)["source"]) == OPEN_SOURCES
    left_out = set(potres.sql(public, europe, edition="europe")["source"]) - OPEN_SOURCES
    events = potres.load("catalogue", database)
    assert len(events) >= 50_000
    released = potres.sql("select entry_id from entries where fate != 'excluded'", database)
    large = potres.sql(
        "select event_id, entry_id from catalogue join entries using (event_id) "
        "where catalogue.mw >= 5.5 and catalogue.year >= 1900",
        europe,
        edition="europe",
    )
    is_released = large["entry_id"].isin(released["entry_id"]).groupby(large["event_id"]).any()
    assert is_released.mean() >= 0.9
    dates = set(events.query("mw > 5.8")[["year", "month", "day"]].itertuples(index=False))
    assert {(1667, 4, 6), (1880, 11, 9), (1979, 4, 15)} <= dates
    assert {(2011, 10, 23), (2020, 12, 29), (2023, 2, 6)} <= dates

    theirs = "select entry_id from entries where file like '%downloads%' and source in {}"
    gone = set(potres.sql(theirs.format(tuple(left_out)), europe, edition="europe").entry_id)
    for path in database.parent.rglob("*.parquet"):
        for name, column in pd.read_parquet(path).select_dtypes("str").items():
            assert gone.isdisjoint(column.unique()), (path.name, name)
    assert set(potres.load("clusters", database)["event_id"]) <= set(events["event_id"])
    points = potres.load("macroseismic_points", database)
    assert points["file"].str.contains("ahead-ingv").all()
    assert points["event_id"].isin(events["event_id"]).all()
    assert "| before 1900 |" in (database.parent / "README.md").read_text()
    licences = (database.parent / "LICENSES.md").read_text()
    assert "under CC-BY-SA-3.0" in licences
    assert "| SHARE source zones |" in licences.partition("## Left out")[0]
    assert "| SHARE catalogue (SHEEC) |" in licences.partition("## Left out")[2]
    counts = [f"{len(table):,}" for table in (events, potres.events(project=europe))]
    assert all(count in (database.parent / "README.md").read_text() for count in counts)

    page = (database.parent / "report.html").read_text()
    packed = json.loads(re.search(r'type="application/json">(.*?)</script>', page)[1])
    for part in (packed["main"], packed["csv"], *packed["details"]):
        assert gone.isdisjoint(
            re.findall(r"[\w-]+:[\w.-]+", gzip.decompress(b64decode(part)).decode())
        )

    address = serve(lambda _: (200, (europe / "dist/agency-europe-0.1.0-events.zip").read_bytes()))
    albania = potres.events(country="AL", start=1950, min_mw=4.5, mainshocks=True, release=address)
    assert 0.8 < potres.estimate_recurrence(albania)["b_value"].item() < 1.3
    assert "(open Europe edition)" in potres.cite(albania)
    assert "SHEEC" not in potres.cite(albania)


def test_an_installed_copy_builds_mends_a_failed_gate_and_releases(project, tmp_path):
    shell("git init -q && git add -A && git commit -qm all && hatchling build -t wheel", project)
    wheel = tmp_path / "wheel"
    from_wheel = environment_with(next((project / "dist").glob("*.whl")), wheel)
    assert environment_with(f"git+file://{project}", tmp_path / "git") == from_wheel
    where = shell("python -c 'import potres; print(potres.__file__)'", tmp_path, wheel)
    assert where.startswith(str(wheel))

    follow_page("docs/guides/projects.md", tmp_path, wheel)
    root = tmp_path / "network"
    assert "<title>FAILED THE RELEASE GATE" in (root / "build/report.html").read_text()
    events = potres.load("catalogue", root / "dist/network-0.1.0.zip").query("source == 'NET'")
    assert len(events) > 200
    assert set(events["conversion"]) == {"net_ml"}
    assert (events["mw"] - true_mw(events["original_value"])).abs().max() < 0.05
    assert events["is_extrapolated"].tolist() == (events["original_value"] < 3.6).tolist()
    for name in ("catalogue", "entries", "events"):
        ours, shipped = (
            pd.read_csv(each / f"data/derived/{name}.csv", dtype=str) for each in (root, ROOT)
        )
        of_the_papers = ours[~ours["source"].str.startswith("NET")].reset_index(drop=True)
        # The synthetic earthquakes lie among the papers' own, and take some for aftershocks.
        kept = ours.columns.drop("is_mainshock", errors="ignore")
        pd.testing.assert_frame_equal(of_the_papers[kept], shipped[kept])
    # The shipped rulebook is left alone, so that an upgrade can renew it.
    for path in (ROOT / "data/rules/europe").iterdir():
        assert (root / path.relative_to(ROOT)).read_bytes() == path.read_bytes()

    source = root / "data/sources/network/synthetic_ml.csv"
    content = source.read_bytes()
    shell(f"rm -r .dvc/cache {source} && dvc pull", root)
    assert source.read_bytes() == content

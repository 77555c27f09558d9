"""An agency's path from its own catalogue to a release, by the pages that describe it."""

import pytest
from helpers import ROOT, follow_page, shell

import potres

pytestmark = pytest.mark.filterwarnings("ignore::potres.PotresWarning")


def true_mw(ml):
    """The relation by which both pages make their synthetic ML."""
    return 0.6 + 0.9 * ml


def test_the_tutorial(mirror, tmp_path):
    follow_page("docs/guides/tutorial.md", tmp_path, POTRES_CACHE=tmp_path / "cache")
    archive = tmp_path / "agency/dist/agency-0.1.0.zip"
    entries = potres.sql("from entries where source = 'AGENCY'", archive)
    assert len(entries) == 447
    converted = potres.sql("from catalogue where mw_entry_id like 'AGENCY:%'", archive)
    assert len(converted) > 150
    assert set(converted["conversion"]) == {"agency_ml"}
    assert (converted["mw"] - true_mw(converted["original_value"])).abs().max() < 0.1


def test_a_project_whose_gate_fails_is_looked_at_mended_and_released(tmp_path):
    follow_page("docs/guides/projects.md", tmp_path)
    root = tmp_path / "network"
    events = potres.load("catalogue", root / "dist/network-0.1.0.zip").query("source == 'NET'")
    assert len(events) > 200
    assert set(events["conversion"]) == {"net_ml"}
    assert (events["mw"] - true_mw(events["original_value"])).abs().max() < 0.05
    assert events["is_extrapolated"].tolist() == (events["original_value"] < 3.6).tolist()
    # The shipped rulebook is left alone, so that an upgrade can renew it.
    for path in (ROOT / "data/rules/europe").iterdir():
        assert (root / path.relative_to(ROOT)).read_bytes() == path.read_bytes()

    source = root / "data/sources/network/synthetic_ml.csv"
    content = source.read_bytes()
    shell(f"rm -r .dvc/cache {source} && dvc pull", root)
    assert source.read_bytes() == content

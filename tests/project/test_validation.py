"""Each layer passes the real tables, and fails on a fault that is planted for it."""

import json
import re
from dataclasses import replace

import pandas as pd
import pytest
from helpers import ROOT, entry, replace_in, write_rows

import potres
from potres.project import descriptor
from potres.project.layout import Edition
from potres.resources import SCHEMAS
from potres.tables.contracted import read_table
from potres.validation import package
from potres.validation.gate import run_gate
from potres.validation.layers import check_tables
from potres.validation.package import check_package
from potres.validation.presence import landmarks
from potres.validation.published import by_method, compare_published

pytestmark = pytest.mark.xdist_group("gate")


def resources(package, *names):
    return [each for each in package["resources"] if each["name"] in names]


def test_the_checkout_passes(project):
    assert len(potres.check(project)) == 4
    assert (project / "build/data_docs/core/index.html").is_file()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("CENEC:1356-10-18,1356,10", "CENEC:1356-10-18,1356,13", "constraint"),
        ("CENEC:1356-10-18,1356", "CENEC:1348-01-25,1356", "primary key"),
        ("CENEC:1356-10-18,1356", "nobody:1,1356", "foreign key"),
        ("Basel", "Bazel", "hash"),
    ],
)
def test_frictionless(project, old, new, message):
    replace_in(project / "data/derived/catalogue.csv", old, new)
    package = json.loads((project / "datapackage.json").read_bytes())
    package["resources"] = resources(package, "catalogue", "entries")
    with pytest.raises(potres.ValidationError, match=f"(?i){message}"):
        check_package(package, project)


@pytest.mark.parametrize(
    ("column", "value", "message"),
    [("latitude", 95.0, "at most 90"), ("calendar", "lunar", "one of"), ("time_s", None, "blank")],
)
def test_pandera(tmp_path, column, value, message):
    entries = potres.read(write_rows(tmp_path / "synthetic.csv", [entry("HHM")]))
    frame = entries.entries.copy()
    frame.loc[0, column] = value
    with pytest.raises(potres.ValidationError, match=f"{column}.*{message}"):
        potres.unify(replace(entries, entries=frame))


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        (
            lambda table: table.assign(mw=9.75),
            "the largest mw should be from 7 to 9.6, but is 9.75.\n  Look for a source",
        ),
        (lambda table: table.head(10), "the number of rows should be at least 50, but is 10."),
        (
            lambda table: table.assign(is_extrapolated=pd.array([None] * len(table), "boolean")),
            "the share of rows with a value of is_extrapolated should be more than 0, but is 0.",
        ),
    ],
)
def test_great_expectations(tmp_path, fault, words):
    names = ("catalogue", "entries", "revised_magnitudes", "published_checks")
    frames = {name: read_table(ROOT / f"data/derived/{name}.csv", name) for name in names}
    frames["catalogue"] = fault(frames["catalogue"])
    with pytest.raises(potres.ValidationError, match=re.escape(f"In the table catalogue, {words}")):
        run_gate(frames, ROOT / "data/expectations/core.yaml", tmp_path)


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("rules/cenec2009/relations.csv", "0.53,0.646", "0.63,0.646", "annex2.footnote is 3.91"),
        ("sources/herak2021/instruments.csv", "6,,,36", "6,,,36.1", "HOH.EW.amplitude drifted"),
        ("published/herak2021.csv", "1.938,0.0005", "1.938,0.05", "now agrees"),
        ("published/herak2021.csv", "zagreb.1905.m_mr,", "zagreb.1905.m_x,", "no computed value"),
    ],
)
def test_published_values(project, file, old, new, message):
    replace_in(project / "data" / file, old, new)
    with pytest.raises(potres.ValidationError, match=message):
        compare_published(Edition(project))


def test_the_published_values_are_counted_by_method():
    """Table 1 of Herak et al. (2009) has 22 earthquakes, each with seven derived angles."""
    checks = read_table(ROOT / "data/derived/published_checks.csv", "published_checks")
    counts = by_method(checks).set_index("Method")
    assert counts.loc["Second nodal plane and axes"].sum() == 22 * 7
    assert counts.to_numpy().sum() == len(checks)
    assert "Not stated" not in counts.index
    assert checks.query("check_id.str.contains('osijek.table4')")["method"].str.match("None").all()


def test_a_failed_expectation_names_rows_as_text_and_not_as_arrays(file):
    suite = file(
        """format_version: 1
tables:
  harmonisation:
    - expect_column_values_to_be_in_set: {column: meets_target, value_set: [true]}
    - expect_column_values_to_not_be_null: {column: scatter}
    - expect_column_values_to_be_between: {column: bias, max_value: 0.2}
    - expect_column_distinct_values_to_contain_set: {column: source, value_set: [A, C]}
""",
        "europe.yaml",
    )
    rows = {"source": ["A", "B"], "strength_type": "ML", "bias": [0, 0.25], "scatter": [None, 0.1]}
    frames = {"harmonisation": pd.DataFrame(rows).assign(meets_target=[True, False])}
    with pytest.raises(potres.ValidationError) as failure:
        run_gate(frames, suite, suite.parent / "docs")
    for words in (
        "meets_target should be true in every row, but 1 of 2 rows fail: B's ML (+0.25).",
        'potres sql --edition europe "from harmonisation where meets_target not in (true)"',
        "`potres calibrate SOURCE --from TYPE`",
        "scatter should be given in every row, but 1 of 2 rows fail: A's ML",
        "1 rows fail, with 0.25.",
        "no row has the source C.",
    ):
        assert words in str(failure.value)
    assert "np." not in str(failure.value)


def test_the_york_refit_is_reported_as_differing():
    checks = potres.sql("from published_checks where check_id like 'zagreb.eq_.slope'", ROOT)
    assert checks["status"].tolist() == ["differs", "differs"]


def test_one_quantity_has_one_type_everywhere():
    fields = [f for path in SCHEMAS.glob("*.json") for f in json.loads(path.read_bytes())["fields"]]
    table = pd.DataFrame(fields)
    types = table.groupby("name")["type"].nunique()
    # The rules count in whole years, and the statistics in decimal ones. An input's time is text
    # in any form, and that of `events` has always been a timestamp. An input's polarity may have a
    # weight in it.
    assert set(types.index[types > 1]) == {"start_year", "end_year", "time", "polarity"}
    assert table["description"].notna().all()


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([0, 1, 2], None),
        ([1, 2], "Synthetic 1905 is there 0 times"),
        ([0, 0, 1, 2], "Synthetic 1905 is there 2 times"),
        ([0, 2], "the area is empty in the 1910s"),
        ([0, 1], "South is empty in the 1900s"),
    ],
)
def test_the_gate_wants_each_landmark_once_and_no_empty_region_or_decade(file, rows, message):
    suite = file(
        "format_version: 1\ntables: {}\nlandmarks: {Synthetic 1905: ['1905-02-03', 45, 16, 6]}\n"
        "decades: {anywhere: [1900, 1919], each_region: [1900, 1909]}\n",
        "gate.yaml",
    )
    events = {"year": [1905, 1915, 1905], "polygon": ["N", "N", "S"], "mw": [6, 6, 5.9]}
    catalogue = pd.DataFrame(events).assign(month=2, day=3, latitude=45.5, longitude=16).iloc[rows]
    arguments = {"catalogue": catalogue}, suite, suite.parent / "docs", {"South": ["S"]}
    if message is None:
        assert run_gate(*arguments) == 6
    else:
        with pytest.raises(potres.ValidationError, match=message):
            run_gate(*arguments)


def test_foreign_keys_hold_between_large_tables_too(project, monkeypatch):
    monkeypatch.setattr(package, "_LARGE_BYTES", 20_000)
    described = json.loads((project / "datapackage.json").read_bytes())
    described["resources"] = resources(described, "catalogue", "entries", "strengths")
    package.check_package(described, project)
    replace_in(project / "data/derived/strengths.csv", "\nHHM:1905", "\nHHX:1905")
    with pytest.raises(potres.ValidationError, match=r"HHX:1905.* is not in entries\.csv"):
        package.check_package(described, project)


@pytest.mark.parametrize(
    ("facts", "finding"),
    [
        (["1905-02-03T04:07", 45, 16, 5.9, 6.1], "found"),
        (["1905-02-03T05", 45, 16, 5.9, 6.1], "found"),
        (["1905-02-03T04:08", 45, 16, 5.9, 6.1], "Synthetic is not at 04:08"),
        (["1905-02-03T06", 45, 16, 5.9, 6.1], "Synthetic is not at 06"),
        (["1905-02-04T04", 45, 16, 5.9, 6.1], "Synthetic is not at 04"),
        (["1905-02-03", 45, 16, 5.5, 5.9], "Synthetic has Mw 6, above 5.9"),
        (["1905-02-03", 45, 16, 6.1, 6.5], "Synthetic is there 0 times with Mw 6.1 or more"),
    ],
)
def test_a_landmark_has_a_range_of_mw_and_a_time_of_day(facts, finding):
    events = {"day": [3, 4], "hour": pd.array([4, None]), "minute": pd.array([5, None])}
    catalogue = pd.DataFrame(events).assign(year=1905, month=2, latitude=45, longitude=16, mw=6)
    assert landmarks(catalogue, {"Synthetic": facts}, "gate.yaml")["finding"].item() == finding


def test_a_fault_beyond_the_sample_of_a_large_table_is_still_caught(tmp_path):
    rows = "".join(f"synthetic-event-{n:09},{n},true\n" for n in range(70_000))
    (path := tmp_path / "clusters.csv").write_text(
        f"event_id,cluster_id,is_mainshock\n{rows}x,,true\n"
    )
    tables, edition = [descriptor.Table("clusters", "clusters", path)], Edition(ROOT)
    described = descriptor.describe(edition, tables, [], [], tmp_path)
    check_package(described, tmp_path, samples_large=True)
    with pytest.raises(potres.ValidationError, match="70002"):
        check_package(described, tmp_path)
    with pytest.raises(potres.InputError, match="line 70002: cluster_id is blank"):
        check_tables(Edition(tmp_path, "core"), described, tables, samples_large=True)

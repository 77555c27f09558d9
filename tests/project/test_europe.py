"""The Europe edition, built once from the mirror, in a project that release 0.1.0 made."""

import csv
import hashlib
import runpy
import shutil

import numpy as np
import pandas as pd
import pytest
from helpers import (
    OPEN_SOURCES,
    ROOT,
    code_blocks,
    environment_with,
    exported,
    released_project,
    rulebook,
    search,
    shell,
)
from playwright.sync_api import expect

import potres
from potres.database import run_folder
from potres.project.layout import Edition
from potres.project.results import open_result
from potres.release.diff import baseline

pytestmark = pytest.mark.xdist_group("europe")
# The counts are those that the files' own lines give.
ROWS = {
    "SHARE": 29709, "EPICA": 3553, "EMEC-fakes": 149, "CPTI15": 4584, "ISIDe": 6818 + 8443,
    "SED": 1274, "SI-Hex": 38027, "BGS": 10916, "KOERI": 18497, "NOA": 25056 + 20586,
    "Makropoulos": 7352, "ROMPLUS": 19230, "ISC-GEM": 18810 + 39160, "ISC-GEM-S": 7152 + 9834,
    "ComCat": 345869 + 18348 + 1085 + 23412 + 42116 + 11731 + 9337, "RCMT": 2436, "EMSC": 1871,
    "GCMT": 41078 + 35459, "ESHM20": 29115, "GHEC": 825, "EMEC": 1851, "AFAD": 11166, "GII": 3548,
}  # fmt: skip
# Two events are two if one publisher lists both. The limits are wider than the matcher's.
SUSPECTS = """
with events as (
    select catalogue.*, publishers from catalogue join (
        select event_id, list(replace(source, 'ISC-GEM-S', 'ISC-GEM')) as publishers
        from entries group by 1
    ) using (event_id)
    where mw >= 4
),
pairs as (
    select a.event_id, b.event_id as other_id, a.year, a.mw - b.mw as smaller_by,
        abs(a.time_s - b.time_s) as apart_s,
        111 * sqrt(pow(a.latitude - b.latitude, 2)
            + pow(cos(radians(a.latitude)) * (a.longitude - b.longitude), 2)) as apart_km,
        case
            when a.month is null or b.month is null then 200 * 86400
            when a.day is null or b.day is null then 20 * 86400
            when a.hour is null or b.hour is null then 36 * 3600
            when a.year < 1964 then 1800 else 300 end as reach_s
    from events as a join events as b on b.year between a.year - 1 and a.year + 1
    where a.mw >= 5.5 and (a.mw, a.event_id) > (b.mw, b.event_id)
        and not list_has_any(a.publishers, b.publishers)
)
select event_id, other_id from pairs
where (smaller_by < 1.5 and apart_km < 250 and apart_s < reach_s)
    or (smaller_by < 1 and apart_km < 600 and apart_s < 75)
    or (smaller_by < 0.25 and apart_km < 60 and apart_s < if(year < 1930, 15, 1) * 86400)
order by all
"""


@pytest.fixture(scope="module")
def europe(mirror, tmp_path_factory, reads):
    root = released_project(tmp_path_factory.mktemp("europe") / "project")
    with reads.recorded():
        shell("potres build --edition europe > ../printed.txt 2>&1", root)
    return root


@pytest.fixture(scope="module")
def database(europe):
    return europe / "data/europe/potres.duckdb"


@pytest.fixture
def query(database):
    return lambda text: potres.sql(text, database)


def test_each_stage_declares_what_it_reads(europe, reads):
    assert reads.undeclared("europe") == {}


def test_the_build_prints_little_and_logs_the_rest(europe):
    printed = (europe.parent / "printed.txt").read_text()
    assert len(printed.splitlines()) <= 40
    assert printed.count("/11] ") == 11
    assert "data/downloads/" not in printed
    log = (europe / "build/logs/europe.log").read_text()
    assert "note: data/downloads/" in log
    assert "Running stage" in log


def test_every_input_row_is_accounted_for(query):
    counts = query("select source, count(*) from entries where file like '%downloads%' group by 1")
    assert dict(counts.to_numpy()) == ROWS
    totals = query("""select (select count(*) from entries where fate = 'chosen'),
        (select count(*) from catalogue), (select sum(event_count)::int from coverage)""")
    assert totals.iloc[0].nunique() == 1


def test_no_large_event_stands_twice(query):
    assert query(SUSPECTS).to_numpy().tolist() == [
        # Two pairs share only a year, 560 and 250 km apart.
        ["EMEC:13550000-40efd170", "SHARE:14049"],
        ["EMEC:18630000-3de7ffa3", "EPICA:18631106-2653363c"],
        # Two early aftershocks of Alonnisos 1965, nine minutes apart.
        ["ESHM20:19650309-4fc24333", "AFAD:16590"],
        # The second is marked as unconfirmed.
        ["ISC-GEM:603801015", "AFAD:209487"],
    ]


def test_an_mw_far_from_a_measured_moment_says_why(query):
    far = query("""
        select mw_note from catalogue join entries using (event_id) join strengths using (entry_id)
        where evidence in ('moment tensor', 'seismic moment')
            and abs(strengths.mw - catalogue.mw) > 0.4
    """)
    assert len(far) and far["mw_note"].notna().all()


def test_tensors_that_disagree_have_a_wider_error(query):
    spans = query("""
        select catalogue.mw_sigma, max(strengths.mw) - min(strengths.mw) as span
        from catalogue join entries using (event_id) join strengths using (entry_id)
        where is_moment_tensor group by event_id, catalogue.mw_sigma having span > 0.15
    """)
    assert len(spans) > 200
    assert (spans["mw_sigma"] >= spans["span"] / 2 - 0.005).all()


def test_no_event_lacks_a_time_of_day_that_an_entry_has(query):
    assert query("""
        from catalogue join entries using (event_id)
        where catalogue.hour is null and entries.hour + coalesce(entries.minute, 0) > 0
    """).empty


def test_false_and_man_made_earthquakes(database, query):
    assert "No worldwide catalogue lists it" in potres.explain("SHARE:1961061129000", database)
    assert "induced, in the area Werra" in potres.explain("ISC-GEM:728117", database)
    unconfirmed = query("from catalogue join clusters using (event_id) where is_unconfirmed")
    assert unconfirmed.empty
    dates = query("select year, month, day from catalogue where is_unconfirmed").to_numpy().tolist()
    assert all(date in dates for date in ([1961, 6, 11], [1980, 11, 29], [2000, 12, 7]))


def test_the_aligned_compilations_meet_their_neighbours_on_unseen_days(database):
    tool = runpy.run_path(ROOT / "tools/align_compilations.py")
    fitted = tool["relations"](database)
    shipped = rulebook("europe").tables["relations"].query("relation in @fitted.relation")
    np.testing.assert_allclose(fitted["c1"], shipped["c1"], atol=0.03)
    with open_result(database) as connection:
        run_folder(connection, "pairs")
        for name, step in tool["STEPS"].items():
            unseen = tool["pairs"](connection, step).query("is_held_out")
            if not step.as_given:
                left, was = (unseen["reference"] - unseen[column] for column in ("mw", "strength"))
                print(f"{name}: {len(left)} pairs, from {was.mean():+.2f} to {left.mean():+.2f}")
                assert abs(left.mean()) <= max(0.1, 2 * left.sem()), name


def test_converted_magnitudes_are_unbiased_and_their_errors_cover_the_tensors(query):
    table = query("from harmonisation")
    enough = table.query("judged_count >= 30")
    assert {"ComCat", "ISIDe", "KOERI", "Makropoulos", "NOA"} <= set(enough["source"])
    assert enough["bias"].abs().max() <= 0.1
    assert 0.6 <= table["covered_count"].sum() / table["judged_count"].sum() <= 0.76
    assert not {"CPTI15", "SHARE"} & set(enough["source"])


def test_the_rulebook_holds_the_fits_to_the_events_that_are_not_judged(database):
    tool = runpy.run_path(ROOT / "tools/calibrate_europe.py")
    fitted, rules = tool["relations"](database), rulebook("europe")
    shipped = rules.tables["relations"].query("relation in @fitted.relation")
    lines = [
        each[["c0", "c1", "c2"]].astype(float).fillna(0) @ [1, 4.5, 4.5**2]
        for each in (fitted, shipped)
    ]
    np.testing.assert_allclose(*lines, atol=0.01)
    errors, tensor_error = tool["sigmas"](database)
    rows = rules.tables["hierarchies"].dropna(subset="measured_sigma")
    stated = rows.groupby(["source", "strength_type"])["measured_sigma"].first().to_dict()
    assert errors == pytest.approx(stated, abs=0.011)
    assert tensor_error == rules.settings["moment_tensor_sigma"]


def test_every_id_of_release_0_1_0_is_still_an_entry(mirror, europe, query):
    with (released_project(europe.parent / "old") / "data/registry.csv").open() as stream:
        files = {
            mirror / row["file"]: row["source"] for row in csv.DictReader(stream) if row["source"]
        }
    read = potres.read(files, [potres.ReadOptions(source=name) for name in files.values()]).entries
    read = read[~read["source_id"].str.contains("[#~]")]
    ids = sorted(read["source"] + ":" + read["source_id"])
    # The hash of the ids in the Europe edition as that release built it.
    assert hashlib.sha256("\n".join(ids).encode()).hexdigest().startswith("b9ec8fa724bf3818")
    assert set(ids) <= set(query("select entry_id from entries")["entry_id"])


def test_every_id_of_release_0_2_0_still_finds_its_earthquake(mirror, tmp_path, query):
    shutil.unpack_archive(ROOT / "tests/released/0.2.0/project.tar.xz", tmp_path, filter="data")
    files = pd.read_csv(tmp_path / "data/registry.csv").dropna(subset="source")
    options = [potres.ReadOptions(source=name) for name in files["source"]]
    old = potres.read([mirror / name for name in files["file"]], options).entries
    old.index = old["source"] + ":" + old["source_id"]
    # The hash of the ids in the Europe edition as that release built it.
    digest = hashlib.sha256("\n".join(sorted(old.index)).encode()).hexdigest()
    assert digest.startswith("a100efc883cb8432")
    now = query("select entry_id, time_s from entries").set_index("entry_id").loc[old.index]
    assert (now["time_s"] - old["time_s"]).abs().max() < 300


def test_the_marks_of_the_croatian_earthquakes(database, query):
    assert "very doubtful" in potres.explain("HHT09-text:1459", database)
    assert "2020 equally large" in potres.explain("HHZ21:1906-01-02", database)
    events = query("from catalogue where source = 'HHZ21'").set_index("year")
    assert events.loc[1880, ["is_extrapolated", "location_basis"]].tolist() == [
        True,
        "macroseismic",
    ]
    assert events.loc[2020, "location_entry_id"].startswith("ComCat")


def test_intensity_points_join_the_catalogue(query):
    ljubljana = "from macroseismic_points join catalogue using (event_id) where year = 1895"
    assert len(query(f"{ljubljana} and month = 4")) == 792
    assert query("select count(distinct dataset_id) from macroseismic_points").iloc[0, 0] > 230


def test_the_readme_shows_the_true_result(europe):
    command, _, result = code_blocks("README.md", "console")[0][1].partition("\n")
    assert shell(command.removeprefix("$ "), europe) == result


def test_the_readmes_first_lines_work_from_a_wheel_with_an_empty_cache(europe, project, tmp_path):
    shell("hatchling build -t wheel", project)
    environment_with(next((project / "dist").glob("*.whl")), tmp_path / "wheel")
    (empty := tmp_path / "empty").mkdir()
    code = code_blocks("README.md", "python")[0][1]
    assert len(code.strip().split("\n")) == 3
    script = f"export POTRES_CACHE={tmp_path}/cache\npython -W error::UserWarning - <<'END'\n{code}"
    said = shell(f"{script}END\npotres events -o ../all.csv", empty, tmp_path / "wheel")
    assert 0.8 < float(said.split()[0]) < 1.3
    assert "(full Europe edition)" in said
    assert "10.1007/s10950-013-9379-y" in said
    assert "Kandilli" not in said
    assert not list(empty.iterdir())
    assert (tmp_path / "all.csv").read_bytes() == (europe / "data/europe/events.csv").read_bytes()


def test_well_known_earthquakes_are_in_their_countries(europe):
    events = potres.events(project=europe, min_mw=5.8, mainshocks=True)
    largest = events.sort_values("mw").groupby(events["date"].str[:10]).last()
    known = {"1667-04-06": "HR", "1755-11-01": "PT", "1963-07-26": "MK", "1979-04-15": "ME"}
    known |= {"1356-10-18": "CH", "1977-03-04": "RO", "2019-11-26": "AL", "2023-02-06": "TR"}
    assert largest.loc[list(known), "country"].to_dict() == known
    assert largest.loc[["1755-11-01", "1963-07-26"], "is_offshore"].tolist() == [True, False]


def test_the_marks_of_the_events_agree_with_the_analyses(query):
    differing = "from events left join clusters c using (event_id) where events.is_mainshock"
    assert query(f"{differing} is distinct from c.is_mainshock").empty
    counts = query("""select (select sum(complete_count)::int from regional_completeness),
        (select count(*) from events where is_mainshock and is_complete and year < 2026)""")
    assert counts.iloc[0, 0] == pytest.approx(counts.iloc[0, 1], rel=0.002)


def test_the_report_finds_the_great_earthquakes_of_three_towns(europe, visit, tmp_path):
    potres.write_report(tmp_path / "report.html", europe, edition="europe")
    page = visit(tmp_path / "report.html")
    for town, day in (
        ("Lisbon", "1755-11-01"),
        ("Dubrovnik", "1667-04-06"),
        ("Skopje", "1963-07-26"),
    ):
        assert day in [time[:10] for time in search(page, town)[:3]]
    expect(page.locator("#terms")).to_contain_text("KOERI")
    search(page, "")
    page.select_option("#country", "AL")
    page.fill("#first-year", "1950")
    page.fill("#least-mw", "4.5")
    page.check("#mainshocks")
    shell(
        f"potres events --country AL --start 1950 --min-mw 4.5 --mainshocks -o {tmp_path}/a.csv",
        europe,
    )
    assert exported(page) == (tmp_path / "a.csv").read_bytes()


def test_the_readme_counts_both_editions(europe):
    closed = [name for name in ROWS if name not in OPEN_SOURCES]
    open_edition, _ = baseline(Edition(europe, "europe"), closed)
    for table in (open_edition.catalogue, potres.events(project=europe)):
        assert f"| {len(table):,} |" in (ROOT / "README.md").read_text()


def test_the_edition_goes_to_a_remote_and_comes_back(europe, tmp_path):
    shell(f"dvc remote add --local -d store {tmp_path} && dvc push", europe)
    shell("rm -r data/europe data/downloads .dvc/cache && dvc pull", europe)
    assert len(potres.load("catalogue", europe, edition="europe")) > 70000


@pytest.mark.filterwarnings("ignore::potres.PotresWarning")
def test_the_hazard_model_follows_the_project_and_meets_the_published_hazard(europe, mirror):
    checks = runpy.run_path(ROOT / "benchmarks/europe_hazard.py")
    model, references = potres.hazard_model(project=europe), mirror / "hazard/reference"
    built = pd.read_csv(europe / "data/europe/seismicity/rate_model.csv")
    for name in ("rate_per_10000km2", "deep_rate_per_10000km2"):
        assert np.allclose(model.nodes[0][name], built[name])
    ratios = checks["italy_ratios"](model, references, every=110)
    assert np.mean(np.abs(np.log(ratios)) <= np.log(1.5)) >= 0.8
    assert checks["tailfingen_ratios"](model, references).stack().between(1 / 1.5, 1.5).all()
    counts = checks["large_counts"](model, potres.events(project=europe))
    assert counts.eval("0 < came and low <= came <= high").all()


@pytest.mark.filterwarnings("ignore::potres.PotresWarning")
def test_the_page_of_dubrovnik_has_1667_and_both_halves_of_the_model(europe, tmp_path):
    potres.study_site("Dubrovnik", project=europe).write(tmp_path / "site.html")
    felt = pd.read_csv(tmp_path / "site_intensities.csv")
    assert felt.loc[felt["observed_intensity"].idxmax(), "date"] == "1667-04-06"
    values = pd.read_csv(tmp_path / "site_hazard.csv").query("return_period_yr == 475")
    pga = values.dropna(subset="pga_g").set_index("sources")["pga_g"]
    assert pga["eshm20"] < pga["europe"] < pga["europe-faults"]

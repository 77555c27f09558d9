"""The report, in Chromium."""

import shutil

import duckdb
import pytest
from helpers import ROOT, entry, write_rows
from playwright.sync_api import expect, sync_playwright

import potres

pytestmark = pytest.mark.xdist_group("browser")
QUIET = [
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
HOSTILE = '</script><img src=x onerror="window.ran=1"><a href="x">Čučerje</a>'


@pytest.fixture(scope="module")
def browser():
    if not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("needs chromium on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture(scope="module")
def core_report(tmp_path_factory):
    potres.write_report(path := tmp_path_factory.mktemp("report") / "core.html", ROOT)
    return path


@pytest.fixture
def visit(browser):
    context, problems = browser.new_context(offline=True), []

    def visit(path, width=1300, script=""):
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 900})
        page.add_init_script(script)
        page.on("pageerror", problems.append)
        page.on(
            "request",
            lambda r: r.url.startswith(("file:", "data:", "blob:")) or problems.append(r.url),
        )
        page.goto(path.as_uri())
        page.wait_for_selector("body[data-state=ready]", timeout=90_000)
        return page

    yield visit
    context.close()
    assert problems == []


def drawn(page, plot):
    return page.evaluate(f"byId('{plot}').data.find((trace) => trace.customdata).x.length")


def point_on_map(page, longitude, latitude):
    page.locator("#map").scroll_into_view_if_needed()
    return page.evaluate(
        """([x, y]) => {
            const { xaxis, yaxis } = byId("map")._fullLayout;
            const box = byId("map").getBoundingClientRect();
            return [box.x + xaxis._offset + xaxis.l2p(x), box.y + yaxis._offset + yaxis.l2p(y)];
        }""",
        [longitude, latitude],
    )


def test_filters_clicks_and_zoom(visit, core_report):
    page, catalogue = visit(core_report), potres.load("catalogue", ROOT)
    assert drawn(page, "map") == drawn(page, "timeline") == len(catalogue)
    basel = point_on_map(page, 7.6, 47.5)
    page.mouse.move(*basel)
    page.wait_for_selector("#map .hovertext")
    page.mouse.click(*basel)
    expect(page.locator("#details")).to_contain_text("CENEC:1356-10-18")
    page.click("#map [data-title='Zoom in']")
    page.wait_for_function("byId('map').data[1].x.length < 66")

    page.fill("#first-year", "1900")
    page.fill("#least-mw", "5")
    page.select_option("#source", "HHZ21")
    page.wait_for_selector("body[data-state=ready]")
    expect(page.locator("#count")).to_have_text("2 of 66 events")
    assert page.evaluate("byId('frequency').data[0].y") == [1, 2]
    page.fill("#search", "planina")
    page.wait_for_selector("body[data-state=ready]")
    page.click("#events tbody tr")
    expect(page.locator("#details")).to_contain_text("ML 5.64 → not used before 1908")
    expect(page.locator("#details .used")).to_have_text(
        "ML_mixed 5.295 → balkan_ml: Mw 5.27 ± 0.37"
    )


def test_the_papers_sections_at_phone_width_and_without_webgl(visit, core_report):
    no_webgl = """
        const context = HTMLCanvasElement.prototype.getContext;
        HTMLCanvasElement.prototype.getContext = function (kind) {
            return kind === "2d" ? context.call(this, kind) : null;
        };
    """
    page = visit(core_report, 360, no_webgl)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.locator("#map .point").count() == 66 + 1
    assert page.evaluate("[5, 6].map((n) => byId(`radius${n}`).data[0].x.length)") == [12, 10]
    assert page.evaluate("byId('revision').data[0].y") == [6.2, 5.48, 5.64, 5.5, 5.5]
    statuses = page.locator("#checks td:first-child").all_inner_texts()
    assert statuses == sorted(statuses, key=lambda text: text.partition(":")[0])
    assert {"differs: unexplained", "reproduced: circular"} <= set(statuses)
    assert statuses[0].startswith("differs")


def test_a_users_text_stays_text(visit, cli, tmp_path):
    rows = [
        entry(HOSTILE, place=HOSTILE, latitude=35, longitude=139, magnitude=2, magnitude_type="ML")
    ]
    cli("report", write_rows(tmp_path / "<b>synthetic.csv", rows), "-o", "out.html")
    page = visit(tmp_path / "out.html")
    page.mouse.move(*point_on_map(page, 139, 35))
    for where in ("#details", "#events", "#source", "#map .hovertext"):
        expect(page.locator(where)).to_contain_text(HOSTILE)
    expect(page.locator("h1")).to_have_text("<b>synthetic.csv")
    assert page.evaluate("window.ran") is None
    expect(page.locator("#checks")).to_be_hidden()


def test_a_unified_catalogue_brings_its_entries(visit, cli, tmp_path):
    cli("unify", write_rows("synthetic.csv", [entry("HHM"), entry("EMSC")]), "-o", "unified.csv")
    cli("report", "unified.csv")
    expect(visit(tmp_path / "report.html").locator(".entry.outranked")).to_contain_text("EMSC:1")


def test_a_click_shows_an_events_intensity_points(visit, tmp_path):
    database = shutil.copy(ROOT / "data/derived/potres.duckdb", tmp_path)
    with duckdb.connect(database) as connection:
        connection.execute("""create table macroseismic_points as from (values
            ('CENEC:1356-10-18', 47.5, 7.6, 9, 'degree'), ('CENEC:1356-10-18', 48, 7, null, 'felt')
        ) as synthetic (event_id, latitude, longitude, intensity, report)""")
    potres.write_report(tmp_path / "report.html", database)
    page = visit(tmp_path / "report.html")
    page.fill("#search", "1356-10-18")
    page.wait_for_selector("body[data-state=ready]")
    page.click("#events tbody tr")
    expect(page.locator("#details")).to_contain_text("Its 2 intensity points")
    page.wait_for_function("byId('map').data[2].text?.join() === 'Felt,Intensity 9.0'")

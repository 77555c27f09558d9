import gc
import os
import shutil
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest
from click.testing import CliRunner
from helpers import copy_checkout
from hypothesis import settings
from stage_reads import StageReads

from potres.cli import main

os.environ["POTRES_OFFLINE"] = "1"
os.environ["DVC_NO_ANALYTICS"] = "1"
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")
# As in the program: looking for garbage among so many modules takes much of the time.
gc.set_threshold(200_000)
# These files build projects or compile code. Begun last, one would leave a core idle at the end.
SLOWEST = ("test_guides", "test_solver", "test_update", "test_users_project", "test_released")


def pytest_collection_modifyitems(items):
    def place(item):
        names = (n for n, name in enumerate(SLOWEST) if item.path.name.startswith(name))
        return next(names, len(SLOWEST))

    items.sort(key=place)


@pytest.fixture(scope="session", autouse=True)
def own_cache(tmp_path_factory):
    """No test reads or fills the cache folder of whoever runs it."""
    os.environ["POTRES_CACHE"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture(scope="session")
def mirror():
    if not os.environ.get("POTRES_MIRROR"):
        pytest.skip("needs the public files: set POTRES_MIRROR")
    return Path(os.environ["POTRES_MIRROR"]).resolve()


@pytest.fixture
def file(tmp_path):
    def write(content, name="synthetic.csv", encoding="utf-8"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return write


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Run a command in the test's folder. An exception that is not a clean exit fails the test.

    It lists every remark, unless `verbose` is false.
    """
    monkeypatch.chdir(tmp_path)

    def run(*arguments, exit_code=0, verbose=True):
        arguments = ("--verbose", *arguments) if verbose else arguments
        result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
        assert result.exit_code == exit_code, result.output
        return result.output

    return run


@pytest.fixture
def project(tmp_path):
    """A built copy of the checkout, without git."""
    return copy_checkout(tmp_path / "project")


@pytest.fixture(scope="session")
def reads(tmp_path_factory):
    """Within `with reads.recorded():`, the files that each DVC stage opens are noted."""
    return StageReads(tmp_path_factory.mktemp("reads"))


@pytest.fixture
def serve():
    """Start a server on this machine that answers each query with a function."""
    servers = []

    def start(answer):
        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                status, body, *headers = answer(dict(parse_qsl(urlsplit(self.path).query)))
                self.send_response(status)
                for name, value in {"Content-Length": len(body), **dict(headers)}.items():
                    self.send_header(name, str(value))
                self.end_headers()
                self.wfile.write(body)

            def log_message(self, *_):
                pass

        servers.append(server := HTTPServer(("127.0.0.1", 0), Handler))
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        return f"http://127.0.0.1:{server.server_port}"

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()


QUIET = [
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="module")
def browser():
    if not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("needs chromium on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture
def visit(browser):
    context, problems = browser.new_context(offline=True), []

    def visit(path, width=1300, script="", address=""):
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 900})
        page.add_init_script(script)
        page.on("pageerror", problems.append)
        page.on(
            "request",
            lambda r: r.url.startswith(("file:", "data:", "blob:")) or problems.append(r.url),
        )
        page.goto(path.as_uri() + address)
        page.wait_for_selector("body[data-state=ready]", timeout=90_000)
        return page

    yield visit
    context.close()
    assert problems == []

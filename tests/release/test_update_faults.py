"""What `potres update` pins when services fail, fall silent or move.

The project is the one that release 0.2.0 built, in which SYNTHETIC has an event every ten days
from 2021 to June 2023, but none in 2022. Only the pins matter here, so nothing is rebuilt.
"""

import shutil
import socket
import warnings
from datetime import datetime, timedelta

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, write_rows
from synthetic_services import HEADER, row, service

import potres
from potres.downloads import http
from potres.downloads.periods import is_implausibly_quiet, seconds
from potres.downloads.pins import pinned_files, read_pin
from potres.project.layout import Edition
from potres.project.services import services
from potres.release import update

PINS = "data/updates/core"
NO_EVENTS = b'<q:quakeml xmlns:q="http://quakeml.org/xmlns/quakeml/1.2"/>'


def every(days, first, until):
    times = pd.date_range(f"{first}T01:02:03", until, freq=f"{days}D")
    return [row(f"e{time:%Y%m%d}", time.isoformat()) for time in times]


REGULAR = every(10, "2021-01-05", "2026-01-01")


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    root = tmp_path_factory.mktemp("released")
    shutil.unpack_archive(ROOT / "tests/released/0.2.0/project.tar.xz", root, filter="data")
    return root, potres.diff(root, root)


@pytest.fixture
def root(released, tmp_path, monkeypatch):
    root, nothing = shutil.copytree(released[0], tmp_path / "project"), released[1].copy()
    monkeypatch.setattr(http, "FIRST_WAIT_S", 0)
    monkeypatch.setattr(update, "prepare", lambda _: None)
    monkeypatch.setattr(update, "build", lambda *_, **__: None)
    monkeypatch.setattr(update, "diff", lambda *_: nothing)
    monkeypatch.setattr(update, "_copy_project", lambda *_: None)
    monkeypatch.setattr(
        update, "_adopt", lambda a, b: shutil.copytree(a.updates, b.updates, dirs_exist_ok=True)
    )
    return root


@pytest.fixture
def listing(root, serve):
    """Write services.csv. A service is an address, or a function that answers."""

    def write(settings=(), **answers):
        usual = {"edition": "core", "format": "text", "start_year": 2021, "publisher": "synthetic"}
        rows = [
            {"source": name, "url": serve(each) if callable(each) else each}
            | usual
            | dict(settings)
            for name, each in answers.items()
        ]
        write_rows(root / "data/services.csv", rows)

    return write


def pins(root, source):
    return {path.name: read_pin(path) for path in pinned_files(root / PINS / source)}


def pinned_days(root, source):
    files = [
        root / PINS / source / n for n, pin in pins(root, source).items() if pin["event_count"]
    ]
    times = potres.read(files).entries["time_s"]
    return {str(pd.Timestamp(time, unit="s").date()) for time in times}


def days(rows, first, until):
    return {each["time"][:10] for each in rows if first <= each["time"] < until}


def failing_in(year, reply, asked=None):
    def answer(query):
        if asked is not None:
            asked.append(query["starttime"][:4])
        return reply if query["starttime"][:4] == year else service(REGULAR)(query)

    return answer


@pytest.mark.parametrize(
    "reply",
    [
        (500, b""),
        (503, b""),
        (403, b"forbidden"),
        (404, b"<html>Not found</html>"),
        (200, b"<html><title>Maintenance | 1 moment | please | wait</title></html>"),
        (200, bytes(range(256))),
        (200, f"{HEADER}\nThe database is not available".encode()),
        (200, f"{HEADER}\na|2021-02-03T04:05:06|north|16|10|||||Mw|4||".encode()),
        (200, HEADER.encode(), ("Content-Length", 999)),
    ],
    ids=["500", "503", "403", "404", "page", "bytes", "excuse", "bad row", "cut"],
)
def test_a_service_that_is_down_does_not_stop_the_next(root, listing, reply):
    listing(DOWN=lambda _: reply, UP=service(REGULAR))
    notes = []
    with pytest.warns(potres.PotresWarning, match="DOWN is not updated") as caught:
        potres.update(root, end="2022", notes=notes)
    assert [str(each.message) for each in caught] == notes[-1:]
    assert pinned_days(root, "UP") == days(REGULAR, "2021", "2022")
    assert not pins(root, "DOWN")


def test_the_exit_code_tells_none_from_some_only_if_strict(root, listing, cli, monkeypatch):
    monkeypatch.chdir(root)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        listing(DOWN=f"http://127.0.0.1:{closed.getsockname()[1]}", UP=service(REGULAR))
        said = cli("update", "--end", "2022", "--source", "DOWN", exit_code=1)
        assert "no connection" in said
        assert "The project is unchanged" in said
        last = cli("update", "--end", "2022").splitlines()[-1]
        assert last.startswith("warning: DOWN is not updated")
        assert cli("update", "--end", "2023", "--strict", exit_code=1).count("DOWN") == 1
    assert pinned_days(root, "UP") == days(REGULAR, "2021", "2023")
    assert "warning" not in cli("update", "--end", "2023", "--strict", "--source", "UP")


@pytest.mark.parametrize("reply", [(500, b""), (204, b"")], ids=["error", "empty"])
def test_a_service_that_fails_half_way_goes_on_from_there(root, listing, reply):
    asked, state = [], {"year": "2023"}
    listing(HALF=lambda q: failing_in(state["year"], reply, asked)(q), UP=service(REGULAR))
    with pytest.warns(potres.PotresWarning, match="HALF"):
        potres.update(root, end="2025")
    assert not pins(root, "HALF")
    asked.clear()
    state["year"] = None
    potres.update(root, end="2025")
    assert set(asked) == {"2023", "2024"}
    assert pinned_days(root, "HALF") == days(REGULAR, "2021", "2025")
    assert not (root / ".potres-update").exists()


def test_what_waits_is_not_taken_for_the_reply_of_a_new_address(root, listing):
    listing(MOVED=failing_in("2022", (500, b"")))
    with pytest.raises(potres.PotresError, match="MOVED is not updated"):
        potres.update(root, end="2023")
    listing(MOVED=failing_in(None, None, asked := []))
    potres.update(root, end="2023")
    assert set(asked) == {"2021", "2022"}
    assert len({pin["service"] for pin in pins(root, "MOVED").values()}) == 1


def test_a_failure_at_an_old_address_names_the_shipped_one(root, serve):
    shipped = services(Edition(ROOT, "europe"))
    assert shipped["ISIDe"].url == "https://webservices.ingv.it"
    write_rows(
        root / "data/services.csv",
        [{"source": "NOA", "edition": "europe", "url": "http://127.0.0.1", "publisher": "x"}],
    )
    europe = Edition(root, "europe")
    said = update._failure(europe, services(europe)["NOA"], http.DownloadError("no reply"))
    assert said.endswith("no reply. This potres knows it at https://eida2.gein.noa.gr.")


@pytest.mark.parametrize(
    ("form", "reply"),
    [
        ("text", (204, b"")),
        ("text", (404, b"")),
        ("text", (200, b"")),
        ("text", (200, b"\xef\xbb\xbf\n")),
        ("text", (200, HEADER.encode())),
        ("xml", (200, NO_EVENTS)),
    ],
)
def test_a_service_that_has_begun_to_answer_nothing_is_refused(root, listing, form, reply):
    """One event in years gives no rate, and the 30 days before the last pin's end have none."""
    listing({"format": form}, SMALL=service([row("only", "2021-03-04T05:06:07")]))
    potres.update(root, end="2023")
    before = pins(root, "SMALL")
    listing({"format": form}, SMALL=lambda _: reply)
    with pytest.raises(potres.PotresError, match=r"no event since 2021-02-02.*edition has 1\."):
        potres.update(root, end="2024")
    assert pins(root, "SMALL") == before


def test_quiet_years_of_a_small_service_are_pinned(root, listing):
    rows = [row("a", "2021-03-04T05:06:07"), row("b", "2023-03-04T05:06:07")]
    listing(SMALL=service(rows, no_data=404))
    notes = []
    with warnings.catch_warnings():
        warnings.simplefilter("error", potres.PotresWarning)
        potres.update(root, end="2025", notes=notes)
        potres.update(root, end="2026")
    quiet = {pin["start"].year for pin in pins(root, "SMALL").values() if pin.get("empty")}
    assert quiet == {2022, 2024, 2025}
    assert sum("taken as a quiet time" in note for note in notes) == 2


@pytest.mark.parametrize(
    ("settings", "is_refused"),
    [
        ({}, True),
        ({"min_magnitude": 4}, True),
        ({"min_magnitude": 4.1}, False),
        ({"south_deg": 45.5}, False),
        ({"west_deg": 170, "east_deg": 20}, True),
        ({"west_deg": 170, "east_deg": 10}, False),
    ],
    ids=str,
)
def test_only_events_within_the_query_speak_against_an_empty_reply(
    root, listing, settings, is_refused
):
    shutil.rmtree(root / PINS / "SYNTHETIC")
    listing(settings, SYNTHETIC=lambda _: (204, b""), UP=service(REGULAR))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        potres.update(root, end="2023-08-01")
    assert any("although the edition has 4" in str(w.message) for w in caught) == is_refused
    assert bool(pins(root, "SYNTHETIC")) != is_refused


def test_a_reply_that_would_delete_nearly_everything_is_refused(root, listing):
    listing(BUSY=service(daily := every(1, "2021-01-01", "2022-01-01")))
    potres.update(root, end="2022")
    listing(BUSY=service(daily[-2:]))
    with pytest.raises(potres.PotresError, match=r"only 2 event.*edition has 31"):
        potres.update(root, end="2022")


def test_a_service_that_lags_leaves_no_hole(root, listing):
    listing(LATE=service(every(10, "2021-01-05", "2021-06-01")))
    potres.update(root, end="2022")
    listing(LATE=service(REGULAR))
    potres.update(root, end="2022-03-01")
    assert pinned_days(root, "LATE") == days(REGULAR, "2021", "2022-03")


def test_only_the_hole_of_0_2_0_and_the_overlap_are_asked_for_and_the_hole_once(root, listing):
    listing(SYNTHETIC=failing_in(None, None, asked := []))
    potres.update(root, end="2024")
    assert pinned_days(root, "SYNTHETIC") == days(REGULAR, "2021-12", "2024")
    # The last event that 0.2.0 pinned is of 24 June.
    new = {name[:8] for name, pin in pins(root, "SYNTHETIC").items() if pin["end"].year != 2022}
    assert new == {"20220101", "20230101", "20230525"}
    asked.clear()
    potres.update(root, end="2024")
    assert set(asked) == {"2023"}


def test_an_accepted_silence_is_remembered(root, listing):
    listing(SYNTHETIC=failing_in("2022", (204, b""), asked := []))
    with pytest.raises(potres.PotresError, match=r"usual rate.*accept_empty='SYNTHETIC'"):
        potres.update(root, end="2024")
    potres.update(root, end="2024", accept_empty="SYNTHETIC")
    assert pins(root, "SYNTHETIC")["20220101-20230101T000000.txt"]["empty"] == "accepted"
    asked.clear()
    potres.update(root, end="2025")
    assert set(asked) == {"2023", "2024"}
    with pytest.raises(potres.PotresError, match="no service named OTHER"):
        potres.update(root, accept_empty=["OTHER"])


def test_accepted_known_events_do_not_block_the_next_update(root, listing):
    shutil.rmtree(root / PINS / "SYNTHETIC")
    listing(SYNTHETIC=lambda _: (204, b""))
    potres.update(root, end="2023-06-24T02:00", overlap_days=5, accept_empty=["SYNTHETIC"])
    for end in ("2023-06-24T02:00", "2023-06-30"):
        potres.update(root, end=end, overlap_days=5)
    assert [pin["empty"] for pin in pins(root, "SYNTHETIC").values()] == ["accepted", "quiet"]


@pytest.mark.parametrize(
    ("ages_days", "silent_days", "is_implausible"),
    [
        (np.arange(0.5, 1000), 10, True),
        (np.arange(0.5, 1000), 3, False),
        (np.arange(15, 1000, 30), 365, True),
        (np.arange(15, 1000, 30), 60, False),
        (np.arange(45, 1000, 90), 365, False),
        (np.linspace(1, 40, 5000), 365, False),
        (np.arange(2000, 4000), 365, False),
    ],
    ids=["daily", "daily, short", "monthly", "monthly, short", "quarterly", "a swarm", "long ago"],
)
def test_a_silence_is_judged_by_the_usual_rate(ages_days, silent_days, is_implausible):
    start = datetime(2020, 1, 1)
    times_s = seconds(start) - 86400.0 * ages_days
    assert is_implausibly_quiet((start, start + timedelta(silent_days)), times_s) == is_implausible


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"magnitude_labels": "Mj"}, "'Mj' is not like Mj=ML"),
        ({"magnitude_labels": "Mj=ML, M=Mw"}, "is not like Mj=ML; M=Mw"),
        ({"magnitude_labels": "Mj=local"}, "'local' is not a known type"),
        ({"magnitude_labels": "Mj=ML; Mj=Mw"}, "gives 'Mj' two types"),
        ({"magnitude_type": "Richter"}, "'Richter' is not a known type"),
        ({"south_deg": 47, "north_deg": 42}, "south_deg must be less"),
    ],
)
def test_a_slip_in_a_row_is_named_with_its_line(tmp_path, settings, cause):
    usual = {"edition": "core", "url": "http://127.0.0.1", "publisher": "synthetic"}
    (tmp_path / "data").mkdir()
    rows = [usual | {"source": "A"}, usual | {"source": "B"} | settings]
    write_rows(tmp_path / "data/services.csv", rows)
    with pytest.raises(potres.InputError, match=rf"services\.csv, line 3: .*{cause}"):
        services(Edition(tmp_path))

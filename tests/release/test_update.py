"""`potres update`, against services on this machine."""

import json
from datetime import datetime, timedelta

import pandas as pd
import pytest
from helpers import ROOT, copy_checkout, replace_in, write_rows
from synthetic_services import row, service

import potres
from potres.downloads import http
from potres.pipeline.dvc import run_dvc
from potres.project.layout import Edition
from potres.project.services import services
from potres.project.sources import downloaded_studies, updated_studies
from potres.release import update
from potres.release.catch_up import CatchUp

OLD = [
    row("early", "2021-06-01T01:00:10"),
    row("revised", "2021-12-10T01:00:10"),
    row("deleted", "2021-12-15T01:00:10"),
    row("renamed", "2021-12-18T01:00:10"),
    row("last", "2021-12-20T01:00:10"),
]
NEW = [
    OLD[0],
    row("revised", "2021-12-10T01:00:12", magnitude=4.6),
    row("new_name", "2021-12-18T01:00:11", magnitude=4.2),
    OLD[4],
    row("blast", "2022-03-01T01:00:10", event_type="quarry blast"),
    row("new", "2023-03-01T01:00:10", magnitude=5.0),
]
_AS_SERVED = {
    "strength": "magnitude",
    "reported_type": "magnitude_type",
    "strength_sigma": "magnitude_sigma",
}


def state(root):
    kept = (
        p
        for p in root.rglob("*")
        if p.is_file() and not {".dvc", ".potres-update", "__pycache__"} & set(p.parts)
    )
    return {path: path.read_bytes() for path in kept}


def test_an_update_revises_deletes_adds_and_survives_failure(project, serve, cli, monkeypatch):
    monkeypatch.setattr(http, "FIRST_WAIT_S", 0)
    monkeypatch.chdir(project)
    asked, faults = [], ["2023"]

    def answer(query):
        asked.append(query["starttime"][:4])
        return (500, b"") if asked[-1] in faults else service(NEW, cap=2)(query)

    write_rows(project / "data/sources/OURS.csv", OLD)
    ours = {"source": "OURS", "edition": "core", "url": serve(answer), "publisher": "synthetic"}
    write_rows(project / "data/services.csv", [ours])
    potres.build(project)
    before = state(project)
    assert "failed 4 times" in cli("update", "--end", "2024", exit_code=1)
    assert state(project) == before

    asked.clear()
    faults.clear()
    with monkeypatch.context() as patch:
        patch.setattr(update, "build", lambda *_, **__: (_ for _ in ()).throw(KeyboardInterrupt))
        cli("update", "--end", "2024", exit_code=1)
    assert set(asked) == {"2023"}
    assert state(project) == before

    # What was fetched does not answer another question.
    asked.clear()
    write_rows(project / "data/services.csv", [ours | {"min_magnitude": 1}])
    assert "1 added, 1 removed, 2 changed" in cli("update", "--end", "2024")
    assert set(asked) > {"2023"}
    events = potres.sql("select source_id, mw from catalogue where source = 'OURS'", project)
    expected = {"early": 4.0, "revised": 4.6, "new_name": 4.2, "last": 4.0, "new": 5.0}
    assert dict(events.to_numpy()) == expected
    assert run_dvc(project, "status", "-q") == 0

    asked.clear()
    sources = json.loads((project / "datapackage.json").read_bytes())["sources"]
    assert "synthetic, FDSN event service" in sources[-1]["title"]

    # The stage that reads the pins gives the same bytes again, without the service.
    outputs = state(project / "data/derived")
    assert run_dvc(project, "repro", "--force", "--single-item", "catalogue") == 0
    del outputs[project / "data/derived/potres.duckdb"]
    assert state(project / "data/derived").items() >= outputs.items()
    assert not asked


def test_a_service_without_the_events_that_are_pinned_is_refused(project, serve):
    url = serve(lambda _: (404, b""))
    replace_in(project / "data/services.csv", "\nNOA,", f"\nHHZ21,core,{url},,,,,,,,x,,\nNOA,")
    with pytest.raises(potres.PotresError, match="has no event since"):
        potres.update(project, end="2021")


def test_one_service_is_built_with_its_own_labels_while_another_is_down(project, serve):
    rows = [
        row("labelled", "2022-03-01T01:00:10", magnitude=4.4, magnitude_type="Mx"),
        row("untyped", "2022-04-01T01:00:10", magnitude=4.7, magnitude_type=None),
        row("unknown", "2022-05-01T01:00:10", magnitude_type="Mq"),
    ]
    usual = {"edition": "core", "start_year": 2022, "publisher": "synthetic"}
    own = {"magnitude_type": "Mw", "magnitude_labels": "Mj=ML; Mx=Mw"}
    listed = [
        usual | {"source": "DOWN", "url": serve(lambda _: (200, b"<html>Sorry</html>"))},
        usual | {"source": "UP", "url": serve(service(rows)), **own},
    ]
    write_rows(project / "data/services.csv", listed)
    with pytest.warns(potres.PotresWarning, match="DOWN is not updated: .* not answer in QuakeML"):
        changes = potres.update(project, end="2023")
    added = changes.query("change == 'added'")[["event_id", "new_mw"]]
    assert dict(added.to_numpy()) == {"UP:labelled": 4.4, "UP:untyped": 4.7}
    assert "Mq=TYPE in the column magnitude_labels of data/services.csv" in "".join(
        changes.attrs["notes"]
    )
    assert not (project / "data/updates/core/DOWN").exists()
    assert not (project / ".potres-update").exists()


def replayed(entries):
    """Each of a source's earthquakes once, with its magnitude's own label, as a service has it."""
    fates = potres.unify(entries, min_mw=-9).entries.set_index("entry_id")
    first = entries.strengths.drop_duplicates("entry_no")
    first = first.rename(columns=_AS_SERVED)[["entry_no", *_AS_SERVED.values()]]
    table = entries.entries.merge(first, "left", on="entry_no").rename(columns={"source_id": "id"})
    table = table[
        (table["source"] + ":" + table["id"]).map(fates["fate"]).ne("outranked")
        & table["repeat_of"].isna()
    ]
    times = [datetime(1970, 1, 1) + timedelta(seconds=time) for time in table["time_s"]]
    table = table.assign(time=[time.isoformat() for time in times])
    table["event_type"] = table["event_type"].fillna("earthquake")
    return table.astype(object).where(table.notna(), None).to_dict("records")


def test_an_updated_edition_equals_one_from_the_full_files(mirror, serve, tmp_path):
    """The sources are read from 2021 on, where the two can differ."""
    cut_s, first_s = (pd.Timestamp(day).timestamp() for day in ("2022-01-01", "2021-01-01"))
    edition = Edition(tmp_path, "europe")
    listed = pd.read_csv(ROOT / "data/services.csv").set_index("source", drop=False)
    full, cut = {}, {}
    for study in downloaded_studies(ROOT / "data"):
        files = {
            mirror / path.relative_to(ROOT / "data/downloads"): options
            for path, options in study.catalogues.items()
        }
        if study.name == "GCMT":
            files = {path: options for path, options in files.items() if path.parent.name > "2020"}
        elif study.name not in (*listed.index, "KOERI", "ROMPLUS", "SED"):
            continue
        elif study.name == "ComCat":
            files = {p: o for p, o in files.items() if "m3.5" not in str(p) or p.name > "20"}
        full |= files
        if study.name not in listed.index:
            cut |= files
            continue
        entries = potres.read(files, list(files.values()))
        rows = [each for each in replayed(entries) if each["time_s"] > first_s]
        listed.loc[study.name, "url"] = serve(service(rows, cap=3000, text_has_type=True))
        for path, options in files.items():
            lines = path.read_bytes().splitlines(keepends=True)
            read = potres.read(path).entries
            late = set(read.loc[read["time_s"] >= cut_s, "line"])
            if len(late) < len(read):
                kept = (line for number, line in enumerate(lines, 1) if number not in late)
                (tmp_path / path.name).write_bytes(b"".join(kept))
                cut[tmp_path / path.name] = options
    edition.data.mkdir()
    listed.to_csv(edition.data / "services.csv", index=False)
    edition.outputs.mkdir()
    so_far = potres.unify(potres.read(cut, list(cut.values())))
    so_far.write(edition.database)
    for name, each in services(edition).items():
        # Some of the replayed files end years before 2026.
        plan = CatchUp(edition, each, datetime(2026, 6, 1), 30, accepts_empty=True)
        plan.fetch(edition.updates / name, [])
    for study in updated_studies(edition):
        cut |= study.catalogues

    ours, theirs = (potres.unify(potres.read(f, list(f.values()))).catalogue for f in (cut, full))
    ours, theirs = (
        table[table["time_s"] > first_s].reset_index(drop=True) for table in (ours, theirs)
    )
    assert (theirs["year"] > 2021).sum() > 3000
    # The full files list some earthquakes twice, under two ids: one row then lends the place.
    is_lent = (theirs["source"] == "ComCat") & theirs["place_entry_id"].str.startswith("ComCat")
    theirs.loc[is_lent & ours["place"].isna(), ["place", "place_entry_id"]] = None
    pd.testing.assert_frame_equal(*(table.drop(columns="entry_count") for table in (ours, theirs)))


def test_only_downloads_are_shared_with_the_staged_copy(tmp_path):
    root = copy_checkout(tmp_path / "downloads" / "project")
    (root / "data/downloads").mkdir()
    (root / "data/downloads/synthetic.csv").write_text("x")
    update._copy_project(Edition(root), staged := tmp_path / "staged")
    assert (staged / "data/downloads/synthetic.csv").samefile(root / "data/downloads/synthetic.csv")
    assert not (staged / "dvc.lock").samefile(root / "dvc.lock")

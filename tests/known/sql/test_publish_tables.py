"""The published tables take each value from the entry and the strength that the rules chose."""

import pytest
from helpers import entry, unify_rows, values
from tables_sql import check, entries_of, listed, place, row, run, views


def test_a_kept_event_gathers_its_doubts_and_takes_a_disagreement_above_its_error():
    stands = " No source has that other earthquake, so this one stands for it."
    cases = [
        ((0.3, "complete", None, False), row(spread=0.3)),
        ((0.31, "disagreement", None, False), row(spread=0.31)),
        (None, row(exclusion="why")),
        ((0.3, "complete", "A: x B: y", False), row(doubt="x"), row(doubt="y")),
        ((0.3, "complete", None, False), {}, row(doubt="y", repeat_of="1"), {}),
        ((0.3, "complete", f"B: y{stands}", False), {}, row(doubt="y", is_lone=True)),
        ((0.3, "complete", "B: y", True), {}, row(doubt="y", is_unconfirmed=True)),
        ((0.3, "complete", "Alone. Dropped.", True), row(is_alone=True, is_dropped=True)),
    ]
    rows = run(
        "publish/kept_events",
        cases=entries_of(
            cases, spread=float, exclusion=str, doubt=str, repeat_of=str, is_lone=False,
            is_unconfirmed=False, is_alone=False, is_dropped=False, polygon_no=1,
            is_macroseismic=False, intensity=float, strength_no=0, strength_type="", strength=5.0,
        ),
        **views("standings placed intensities reported_strengths"),
        **views(
            "corrected_entries entry_ids",
            "select *, chr(64 + place_no::integer) as entry_id from cases",
        ),
        events="""
            select cluster_no, entry_no as leading_no, entry_no as mw_entry_no, strength_no,
                exclusion, 0.3::double as sigma, 'complete' as sigma_basis
            from cases where place_no = 1
        """,
        borrowed="select *, entry_no as location_no from cases limit 0",
        lone_duplicates="from cases where is_lone",
        disagreements="select cluster_no, spread, '' as note from cases where spread is not null",
        unconfirmed="select cluster_no, 'Alone.' as doubt from cases where is_alone",
        dropped="select cluster_no, 'Dropped.' as doubt from cases where is_dropped",
    )  # fmt: skip
    check(cases, rows, "mw_sigma mw_sigma_basis doubt is_unconfirmed", by="cluster_no")


def test_what_became_of_an_entry_and_why():
    won, above, study = (
        row(source_no=1, wins=True),
        row(is_above_studies=True),
        row(is_special_study=True),
    )
    tie = ("outranked", "A has the same rank here, and won the tie")
    ranks = ("outranked", "A is preferred here: it has rank 10, and this source rank 20")
    own = row(source_no=2, is_judged=True)
    cases = [
        (("chosen", "priority, rank 10"), won | row(is_judged=True)),
        (("excluded", "why"), won | row(is_judged=True, exclusion="why")),
        (("excluded", "fake event"), won, own | row(event_class="fake", bar="fake event")),
        (("outranked", "no location"), won, own | row(bar="no location")),
        (("outranked", "no strength that converts to Mw"), own, won),
        (("outranked", "A is ranked above all other sources here"), won | above, own | study),
        (("outranked", "A is a special study, and those come before catalogues"), won | study, own),
        (("outranked", "its source has a better entry of this event"), won, own | row(source_no=1)),
        (tie, won, own),
        (tie, won | above, own | above),
        (ranks, won | study, own | study | row(rank=20)),
        (
            ("outranked", "A has a rank here, and this source has none"),
            won, own | row(rank=1000, basis="unlisted source"),
        ),
    ]  # fmt: skip
    entries = entries_of(
        cases, wins=False, is_judged=False, polygon_no=1, mw=5.0, exclusion=str, bar=str, rank=10,
        event_class="tectonic", basis="priority", is_above_studies=False, is_special_study=False,
    )  # fmt: skip
    judged = {each["entry_no"] for each in entries.to_pylist() if each["is_judged"]}
    rows = run(
        "publish/fates",
        standings=entries,
        events="select *, entry_no as leading_no from standings where wins",
        present_sources=listed("source_no source", (1, "a"), (1, "A"), (2, "B")),
    )
    check(cases, [each for each in rows if each["entry_no"] in judged], "fate reason")


def test_an_entry_is_told_its_shift_against_the_chosen_entry_and_its_twin():
    # Each case is the shift and the twin of its entries in turn. A pair is entries 1 and 2.
    cases = [
        ([(1, None, None), (2, -3600, None)], row(leads=True), row(shift_s=3600)),
        ([(1, 3600, None), (2, None, None)], {}, row(shift_s=3600, leads=True)),
        ([(1, None, None), (2, None, None), (3, None, None)], {}, row(shift_s=9), row(leads=True)),
        (
            [(1, None, "B, despite the x"), (2, None, "A, despite the x")],
            row(leads=True),
            row(slip="x"),
        ),
    ]
    pairs = "select entry_no - 1 as entry_no, entry_no as other_no, shift_s, slip from cases"
    rows = run(
        "publish/outcomes",
        cases=entries_of(
            cases, leads=False, shift_s=0, slip=str, reason="", polygon_no=1, correction=str,
            latitude=float, longitude=float, depth_km=float, event_type=str, doubt=str,
        ),
        fates="""
            select *, '' as fate, entry_no as mw,
                min(entry_no) filter (leads) over (partition by cluster_no) as leading_no
            from cases
        """,
        candidate_pairs=f"{pairs} where place_no = 2",
        twins=f"{pairs} where slip is not null",
        entry_ids="select entry_no, chr(64 + place_no::integer) as entry_id from cases",
        polygons=row(polygon_no=1, polygon="CRO"),
        changes="from cases limit 0",
    )  # fmt: skip
    check(
        cases, rows, lambda r: (place(r["mw"]), r["time_shift_s"], r["twin_of"]), by="mw", many=True
    )


@pytest.fixture(scope="module")
def unified(tmp_path_factory):
    corrections = tmp_path_factory.mktemp("corrections") / "corrections.csv"
    corrections.write_text("source,source_id,column,value,reason\nC,1,depth_km,4,A slip.\n")
    later = "1991-02-03T04:05:06"
    rows = [
        entry("macroseismic", magnitude=5.1, magnitude_type="Mm", intensity=7, latitude=45.5),
        entry("EMSC", other_strengths="mb=5.9; Mww=6.4", latitude=45.4, depth_km=9),
        entry(
            "C", later, other_strengths="Mw=4.2; mb=4.4", latitude=48.5, longitude=9, depth_km=40
        ),
        entry("C", "1992-02-03T04:05:06", "2", magnitude=3.1, magnitude_type="Mw"),
    ]
    return unify_rows(rows, corrections=corrections)


def test_the_catalogue_joins_each_event_to_its_own_entries_and_strengths(unified):
    names = (
        "event_id latitude depth_km polygon intensity mw original_type original_value mw_entry_id"
    )
    assert [values(event) for event in unified.catalogue[names.split()].to_numpy()] == [
        ["macroseismic:1", 45.4, 9, "CRO", 7, 6.4, "Mw", 6.4, "EMSC:1"],
        ["C:1", 48.5, 4, "D", None, 4.2, "Mw", 4.2, "C:1"],
    ]


def test_every_entry_is_accounted_for(unified):
    names = ["entry_id", "event_id", "fate", "outranked_by", "polygon", "depth_km"]
    assert [values(each) for each in unified.entries[names].to_numpy()] == [
        ["EMSC:1", "macroseismic:1", "outranked", "macroseismic:1", "CRO", 9],
        ["macroseismic:1", "macroseismic:1", "chosen", None, "CRO", None],
        ["C:1", "C:1", "chosen", None, "D", 4],
        ["C:2", "C:2", "excluded", None, "CRO", None],
    ]


def test_only_the_strengths_that_give_the_catalogue_its_mw_are_marked_as_used(unified):
    strengths = unified.strengths
    assert strengths["strength"].tolist() == [5.9, 6.4, 5.1, 7, 4.2, 4.4, 3.1]
    assert strengths["is_used"].tolist() == [False, True, False, False, True, False, False]
    assert strengths.query("strength_type == 'Mw'")["mw"].tolist() == [6.4, 4.2, 3.1]

"""The strengths by which sources are compared."""

from tables_sql import check, database, entries_of, place, row, run, views

USUAL = row(
    source="A", polygon="CRO", fate="outranked", reason="", year=1990, depth_km=float, time_s=0.0,
    strength_type="ML", strength=5.0, mw=5.0, mw_sigma=float, strength_sigma=float, evidence=str,
    rank=1, conversion="", is_moment_tensor=False, is_used=False, may_copy_tensors=bool,
    strength_no=0,
)  # fmt: skip
NAMED = "select *, cluster_no as event_id, entry_no as entry_id from cases"


def strengths(cases):
    inputs = views("entries strengths", NAMED)
    return run("pairs/event_strengths", cases=entries_of(cases, **USUAL), **inputs)


def test_a_source_gives_one_strength_of_a_type_and_one_that_may_be_a_tensors_is_circular():
    cases = [
        ((1, False), {}, {}),
        ((2, False), row(strength_no=1), {}),
        ((2, False), {}, row(is_used=True, strength_no=1)),
        ((1, False), row(polygon=None)),
        (None, row(reason="repeated id"), row(reason="not tectonic"), row(reason="fake event")),
        ((1, True), row(is_moment_tensor=True)),
        ((1, True), row(may_copy_tensors=True)),
        ((1, True), row(evidence="seismic moment")),
        ((1, False), row(evidence="mixed")),
    ]
    check(
        cases, strengths(cases), lambda r: (place(r["entry_id"]), r["is_circular"]), by="event_id"
    )


def test_an_edition_compares_only_the_events_of_its_area_or_its_catalogue():
    outside = row(polygon=None)
    cases = [("A", {}), ("A", outside | row(fate="chosen")), (None, outside)]
    database().execute("set variable within_area = true")
    try:
        check(cases, strengths(cases), "source", by="event_id")
    finally:
        database().execute("reset variable within_area")


def test_the_measured_mw_is_the_tensor_that_is_used_or_else_the_best():
    tensor = row(is_moment_tensor=True)
    cases = [
        (2, tensor, tensor | row(is_used=True, rank=2)),
        (2, tensor | row(rank=2), tensor, tensor),
        (None, {}, tensor | row(mw=None)),
    ]
    rows = run("pairs/measured", cases=entries_of(cases, **USUAL), event_strengths=NAMED)
    check(cases, rows, lambda each: place(each["entry_id"]), by="event_id")

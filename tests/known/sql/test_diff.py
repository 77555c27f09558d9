"""What changed between two editions, event by event."""

from tables_sql import columns, listed, north, row, run, table

EVENT = row(
    event_id=str, source="A", mw=5.0, mw_entry_id=str, original_type="ML", original_value=5.2,
    conversion="eq2", depth_km=float, time_s=0.0, latitude=45.0, longitude=16.0,
)  # fmt: skip


def edition(age, events):
    """Each event is a text of its entries, the chosen one first, and its unusual values."""
    catalogue, entries = [], []
    for text, values in events.items():
        chosen = text.split()[0]
        fate = "excluded" if values is None else "kept"
        entries += [(entry_id, chosen, fate, "why") for entry_id in text.split()]
        if values is not None:
            catalogue.append(row(event_id=chosen, mw_entry_id=chosen) | values)
    return {
        f"{age}_catalogue": table(EVENT, *catalogue),
        f"{age}_entries": listed("entry_id event_id fate reason", *entries),
    }


def changes(old, new, names="change event_id reason"):
    rows = run("diff/successors", "diff/changes", **edition("old", old), **edition("new", new))
    return columns(rows, names)


def test_why_an_event_was_added_or_removed():
    old = {"a": {}, "b": {}, "c": {}, "d": {}, "e": None, "f g": {}, "z": {}}
    new = {"b": None, "d c": {}, "e": {}, "f": {}, "g": {}, "h": {}, "z": {}}
    assert changes(old, new) == [
        ("removed", "a", "its entry is no longer there"),
        ("removed", "b", "now excluded: why"),
        ("removed", "c", "joined to d"),
        ("added", "e", "was excluded: why"),
        ("added", "g", "split from f"),
        ("added", "h", "a new entry of A"),
    ]


def test_an_event_is_carried_on_by_its_chosen_entry_or_else_by_one_that_is_now_chosen():
    old = {"b a": {}, "d e f": {}, "h j i": {}, "m": {}, "n": {}}
    new = {"a": {}, "x b": {}, "c e": {}, "f": {}, "i": {}, "j": {}, "y n m": {}}
    rows = run("diff/successors", **edition("old", old), **edition("new", new))
    assert sorted(columns(rows, "old_event_id event_id is_joined")) == [
        ("b", "x", False), ("d", "f", False), ("h", "i", False), ("m", "y", False),
        ("n", "y", True),
    ]  # fmt: skip


def test_why_an_event_changed_and_by_how_much():
    edits = {
        "a": (row(mw=5.126), "the relation changed: eq2"),
        "b": (row(mw_entry_id="x"), "Mw now from x"),
        "c": (row(original_type="MS"), "ML 5.2 became MS 5.2"),
        "d": (row(original_value=5.3), "ML 5.2 became ML 5.3"),
        "e": (row(conversion="eq4"), "now converted by eq4"),
        "f": (row(depth_km=7.0), "the depth changed"),
        "g": (row(latitude=north(12.34)), "it moved"),
        "h": (row(longitude=16.00001), "it moved"),
        "i": (row(time_s=1.0), "the time changed"),
    }
    old = {name: {} for name in edits} | {
        "j": row(time_s=2.0),
        "l": row(time_s=3.0, mw_entry_id="t"),
    }
    new = {name: values for name, (values, _) in edits.items()}
    new |= {"k j": row(time_s=2.0), "l": row(time_s=3.0)}
    reasons, mw_changes, moves = zip(*changes(old, new, "reason mw_change moved_km"), strict=True)
    assert reasons == (*(reason for _, reason in edits.values()), "k replaces j", "Mw now from l")
    assert (mw_changes[:2], moves[5:7]) == ((0.13, 0), (0, 12.3))

"""A correction changes one field of one entry, and keeps what was reported."""

from tables_sql import columns, listed, run


def test_corrections_reach_their_own_entry_and_field_alone():
    entries = listed(
        "entry_no source source_id latitude longitude depth_km event_type event_class doubt "
        "origin_of",
        (1, "A", "1", 45.9, 16.0, 7.0, "earthquake", "tectonic", None, None),
        (2, "A", "2", 44.1, 15.0, 8.0, "earthquake", "tectonic", "Old.", None),
        (3, "B", "1", 43.2, 14.0, 9.0, "earthquake", "tectonic", None, "7"),
    )  # fmt: skip
    corrections = listed(
        "line source source_id column value event_class reason",
        (0, "A", "1", "latitude", "46.1", None, "A slip."),
        (1, "A", "1", "depth_km", None, None, "Fixed."),
        (2, "A", "2", "event_type", "explosion", "non_tectonic", "Known."),
        (3, "A", "2", "doubt", "New.", None, "Late."),
        (4, "A", "2", "same_as", "B:1", None, "Named."),
    )
    rows = run(
        "correct/changes",
        "correct/corrected_entries",
        reported_entries=entries,
        corrections=corrections,
    )
    rows.sort(key=lambda each: each["entry_no"])
    names = "entry_id latitude longitude depth_km event_type event_class doubt leader_id"
    assert columns(rows, names) == [
        ("A:1", 46.1, 16, None, "earthquake", "tectonic", None, None),
        ("A:2", 44.1, 15, 8, "explosion", "non_tectonic", "New.", "B:1"),
        ("B:1", 43.2, 14, 9, "earthquake", "tectonic", None, "B:7"),
    ]
    assert (
        rows[0]["correction"]
        == "depth_km blank (was 7.0): Fixed. latitude 46.1 (was 45.9): A slip."
    )

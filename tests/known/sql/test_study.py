"""Revised earthquakes as the entries of a special study."""

from tables_sql import columns, listed, run


def test_a_revised_magnitude_is_named_by_its_evidence():
    studied = listed(
        "event_id year max_intensity other_strengths note reference",
        ("HHZ:a", 1880, 8, None, "", ""), ("HHZ:bb", 1905, None, "Mw=5", "", ""),
        ("HHZ:c:1", 2020, 7, None, "", ""),
    )  # fmt: skip
    revised = listed(
        "event_id ml_cec ml_cec_sigma m_mr ml_cr m_lh note",
        ("HHZ:a", 6.1, 0.2, 6.1, None, None, "beyond"), ("HHZ:bb", 4.7, 0.2, 4.9, 4.5, 5.1, None),
        ("HHZ:c:1", 5.5, 0.2, None, 5.5, None, None),
    )  # fmt: skip
    rows = run("study/revised_entries", studied_events=studied, revised_magnitudes=revised)
    names = "source id magnitude magnitude_type intensity_type other_strengths is_extrapolated"
    assert columns(rows, names) == [
        ("HHZ", "a", 6.1, "ML_macroseismic", "Imax", "Mm=6.1", True),
        ("HHZ", "bb", 4.7, "ML_mixed", None, "Mw=5; MLH=5.1; Mm=4.9", False),
        ("HHZ", "c:1", 5.5, "ML", "Imax", None, False),
    ]

"""Entries in the plain columns."""

from tables_sql import check, entries_of, row, run


def test_the_first_magnitude_and_intensity_have_columns_and_the_rest_a_list():
    def given(kind, strength, **values):
        return row(strength_type=kind, reported_type=kind, strength=strength, **values)

    moment = given("M0", 3.7e17)
    cases = [
        (
            (4.5, "ML", 7, "I0", "mb=4.4+-0.2@X,Y; Imax=8.0"),
            given("I0", 7.0), given("ML", 4.5), given("mb", 4.4, strength_sigma=0.2, agency="X;Y"),
            given("Imax", 8.0),
        ),
        ((None, None, 6, "Imax", None), given("Imax", 6.0)),
        # By Hanks and Kanamori (1979), 3.7e24 dyne cm is Mw 5.679.
        ((5.68, "Mw", None, None, "M0=3.7e+17; mb=5.1"), moment, given("mb", 5.1)),
        ((5.1, "mb", None, None, "M0=3.7e+17"), given("mb", 5.1), moment),
        (None, given("ML", 4.5, repeat_of="1")),
    ]  # fmt: skip
    rows = run(
        "read/plain_entries",
        cases=entries_of(
            cases, strength_type=str, reported_type=str, strength=float, strength_sigma=float,
            agency=str, repeat_of=str,
        ),
        reported_strengths="""
            select * replace (100 * cluster_no as entry_no), place_no - 1 as strength_no from cases
        """,
        reported_entries="""
            select distinct 100 * cluster_no as entry_no, '1' as source_id, repeat_of from cases
        """,
    )  # fmt: skip
    check(cases, rows, "magnitude magnitude_type intensity intensity_type other_strengths")

"""Which corrections are accepted."""

import pytest

from potres.catalogue.corrections import _problem, apply_corrections
from potres.database import connect
from potres.errors import InputError


@pytest.mark.parametrize(
    ("column", "value", "problem"),
    [
        ("latitude", "90", None),
        ("latitude", "-90", None),
        ("latitude", None, None),
        ("latitude", "90.1", "is not within -90 to 90"),
        ("latitude", "-90.1", "is not within -90 to 90"),
        ("latitude", "north", "is not a number"),
        ("event_type", "quarry blast", None),
        ("event_type", "thunder?", "is not in data/rules/event_types.csv"),
        ("event_type", None, "is not in data/rules/event_types.csv"),
        ("doubt", "One chronicle.", None),
        ("doubt", None, "must say what is doubted"),
        ("same_as", "A:1", None),
        ("same_as", None, "must name an entry"),
    ],
)
def test_a_value_must_suit_its_column(column, value, problem):
    assert _problem(column, value) == problem


def test_the_first_correction_that_names_no_entry_is_reported(file):
    rows = "A,1,latitude,46,Why.\nA,1,same_as,B:7,Why.\nA,2,latitude,46,Why.\n"
    path = file(f"source,source_id,column,value,reason\n{rows}")
    with connect(threads=1) as connection:
        connection.execute("""
            create table reported_entries as
            select 1 as entry_no, 'A' as source, '1' as source_id, 45.0 as latitude,
                16.0 as longitude, 7.0 as depth_km, '' as event_type, '' as event_class,
                '' as doubt, '' as origin_of
        """)
        with pytest.raises(InputError, match="line 3: there is no entry B:7"):
            apply_corrections(connection, [path])

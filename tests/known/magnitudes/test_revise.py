"""The tables that a revision takes."""

import pandas as pd
import pytest

from potres.errors import PotresError
from potres.magnitudes.revise import run_revision

# Herak et al. (2021), eq. 3.
RELATIONS = pd.DataFrame(
    {"variant": ["printed"], "isoseismal": 5, "slope": 1.938, "intercept": 1.675, "scatter": 0.28}
    | {"radius_min_km": 10, "radius_max_km": 102}
)
READINGS = "station,component,ground_amplitude_um,period_s,distance_km\n"
INSTRUMENTS = "instrument,free_period_s,magnification,damping_ratio\nW,10,200,5\n"


def test_without_ids_radii_are_an_event_to_a_row_and_readings_are_all_of_the_first(file):
    files = [
        file("r5_km\n10\n100\n", "radii.csv"),
        file(READINGS + "GTT,NS,50,4,111.195\nGtt,EW,150,4,111.195\n", "readings.csv"),
        file(INSTRUMENTS, "instruments.csv"),
        file("event_id,station,ml_cr,weight\nx,N,4.5,1\n", "network.csv"),
    ]
    with run_revision(files, RELATIONS, "printed", []) as connection:
        rows = connection.sql("select event_id, m_mr, ml_cr, station_count from revised_magnitudes")
        # At one degree, ML is log A + 2.19.
        assert rows.fetchall() == [
            ("1", 3.613, 4.19, 1),
            ("2", 5.551, None, 0),
            ("x", None, 4.5, 1),
        ]


@pytest.mark.parametrize(
    ("texts", "variant", "cause"),
    [
        (["r5_km\n10\n"], "mine", "one of printed, refit"),
        (["r5_km\n10\n", "r6_km\n10\n"], "printed", "a second table of isoseismal_radii"),
        ([INSTRUMENTS], "printed", "Give a file of amplitude readings"),
    ],
)
def test_tables_that_cannot_give_a_magnitude_are_refused(file, texts, variant, cause):
    files = [file(text, f"synthetic{n}.csv") for n, text in enumerate(texts)]
    with pytest.raises(PotresError, match=cause):
        run_revision(files, RELATIONS, variant, [])

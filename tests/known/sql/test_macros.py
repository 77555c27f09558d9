"""The formulas of macros.sql."""

from datetime import UTC, datetime
from math import acos, cos, degrees, radians, sin

import pytest
from tables_sql import database


def value(expression):
    return database().execute(f"select {expression}").fetchone()[0]


@pytest.mark.parametrize(
    "points",
    [(45.8, 16.0, 38.7, -9.1), (64.1, -21.9, 63.2, -18.3), (-17.5, 178.4, -21.1, -175.2),
     (71.0, 25.0, -33.9, 151.2)],
)  # fmt: skip
def test_distances_agree_with_the_spherical_law_of_cosines(points):
    lat1, lon1, lat2, lon2 = map(radians, points)
    angle = acos(sin(lat1) * sin(lat2) + cos(lat1) * cos(lat2) * cos(lon2 - lon1))
    assert value(f"distance_km{points}") == pytest.approx(111.195 * degrees(angle), rel=1e-10)


def test_the_antipode_is_180_degrees_away():
    assert value("distance_km(45.8, 16, -45.8, -164)") == pytest.approx(180 * 111.195)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_error_equation_is_a_polynomial_in_strength_and_log_depth(sign):
    # At x = 3 and h = 7 the terms are 1, x, x², x³, x⁴, h, h² and xh.
    terms, coefficients = [1, 3, 9, 27, 81, 7, 49, 21], [2, 5, 11, 13, 17, 19, 23, 29]
    expected = sum(term * factor for term, factor in zip(terms, coefficients, strict=True))
    assert value(f"error_variance{(3, 7, *(sign * c for c in coefficients))}") == expected


def test_a_moment_is_neither_a_magnitude_nor_an_intensity():
    kinds = {
        name: value(f"[is_magnitude('{name}'), is_intensity('{name}')]")
        for name in ("ML", "I0", "Imax", "M0")
    }
    assert kinds == {
        "ML": [True, False], "I0": [False, True], "Imax": [False, True], "M0": [False, False],
    }  # fmt: skip


@pytest.mark.parametrize(
    ("precision", "number", "seconds"),
    [("second", 0, 30), ("minute", 1, 75), ("hour", 2, 3600), ("day", 3, 86_400),
     ("month", 4, 2_678_400), ("year", 5, 31_622_400)],
)  # fmt: skip
def test_coarse_times_agree_within_the_longest_hour_day_month_or_year(precision, number, seconds):
    assert value(f"coarseness('{precision}')") == number
    assert value(f"time_tolerance_s({number})") == seconds


def test_every_other_whole_day_is_held_out():
    # 1 January 2000 is day 10,957 from 1970, and 31 December 1969 is day -1.
    start = datetime(2000, 1, 1, tzinfo=UTC).timestamp()
    times = [start - 1, start, start + 86399, start + 86400, start + 2 * 86400, -1, 0]
    found = [value(f"is_held_out({time_s})") for time_s in times]
    assert found == [False, True, True, False, True, True, False]


def test_a_month_is_written_as_yyyymm():
    assert value("month_no(2001, 8)") == 200108


def test_a_date_is_padded_if_a_day_was_written_and_dropped():
    arguments = ["null, '1601-03-01'", "1, '1601-03-01'", "null, null"]
    assert [value(f"has_padded_date({each})") for each in arguments] == [True, False, False]


@pytest.mark.parametrize(("name", "expected"), [("latitude", 4.5), ("depth", None), ("other", 7)])
def test_a_correction_gives_a_new_value_or_a_blank_and_leaves_other_fields(name, expected):
    fixes = "(values ('latitude', '4.5'), ('longitude', '9'), ('depth', null)) fixes(field, value)"
    assert value(f"corrected_number(field, value, '{name}', 7) from {fixes}") == expected

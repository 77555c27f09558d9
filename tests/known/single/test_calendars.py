"""Day counts against NumPy's Gregorian calendar, and a Julian one that is counted day by day."""

from datetime import date

import numpy as np
import pytest

from potres.calendars import (
    date_from_days,
    days_from_date,
    decimal_year_from_seconds,
    seconds_from_decimal_year,
)


def check_both_ways(days, dates, julian):
    flags = np.full(len(days), julian)
    np.testing.assert_array_equal(days_from_date(*dates, flags), days)
    np.testing.assert_array_equal(date_from_days(days, flags), dates)


def test_every_day_of_four_gregorian_centuries_and_some_long_before():
    days = np.r_[-135_200:11_100, -2_000_000:0:997]
    day, month, year = (days.astype("M8[D]").astype(f"M8[{unit}]") for unit in "DMY")
    dates = [year.astype(int) + 1970, (month - year).astype(int) + 1, (day - month).astype(int) + 1]
    check_both_ways(days, dates, julian=False)


def test_every_day_of_the_julian_years_before_the_reform():
    lengths = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
    dates = [
        (year, month, day + 1)
        for year in range(1495, 1583)
        for month, length in enumerate(lengths, 1)
        for day in range(length + (month == 2 and year % 4 == 0))
    ]
    # The Julian 5 October 1582 became the Gregorian 15 October.
    reform = (date(1582, 10, 15) - date(1970, 1, 1)).days
    days = np.arange(len(dates)) - dates.index((1582, 10, 5)) + reform
    check_both_ways(days, np.array(dates).T, julian=True)


@pytest.mark.parametrize(
    ("year", "first_day", "length"),
    [(2020, date(2020, 1, 1), 366), (1900, date(1900, 1, 1), 365), (1583, date(1583, 1, 1), 365),
     # Julian years, whose first day is given as a Gregorian date. 1582 lost ten days.
     (1582, date(1582, 1, 11), 355), (1581, date(1581, 1, 11), 365),
     (1500, date(1500, 1, 10), 366)],
)  # fmt: skip
def test_a_decimal_year_is_a_share_of_that_years_own_length(year, first_day, length):
    shares = np.array([0, 0.02, 0.3, 0.9999])
    time_s = ((first_day - date(1970, 1, 1)).days + shares * length) * 86400
    assert seconds_from_decimal_year(year + shares) == pytest.approx(time_s, abs=0.01)
    assert decimal_year_from_seconds(time_s) == pytest.approx(year + shares, abs=1e-9)

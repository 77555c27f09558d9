"""The quality that a reader assigns to a point, and the weight that it then has in both methods."""

import numpy as np
from pytest import approx

import potres
from potres.intensity.by_equation.decay import reports_of
from potres.intensity.by_radii.analysis import analyse

# The inverse variances of CalIPE's errors, which are 0.5, 0.58 and 0.71 degrees.
A, B, C = (0.5 / np.array([0.5, 0.58, 0.71])) ** 2


def assert_weights(points, expected):
    """The points are far apart, and the strongest come first."""
    reports = reports_of(points, "survey")
    assert reports.weight[np.argsort(-reports.intensity)] == approx(expected, abs=0.008)
    assert analyse(points, 50, 1).points.weight == approx(expected, abs=0.008)


def station_list(head, stations):
    rows = (
        f'<station netid="INTENSITY" lat="{45 + n}" lon="14.5" {more}/>'
        for n, more in enumerate(stations)
    )
    return f"<stationlist {head}>{''.join(rows)}</stationlist>"


def test_a_blank_quality_is_as_good_as_a_and_an_unknown_one_is_c(file):
    rows = [f"{45 + n},14.5,{8 - n},{each}\n" for n, each in enumerate(["A", "b", "C", "", "D"])]
    points = potres.read_intensities(file("lat,lon,intensity,quality\n" + "".join(rows)))
    assert_weights(points, [A, B, C, A, C])


def test_letter_codes_of_dbmi_are_half_degrees_of_quality_c(file):
    cells = [f'intensity="{each}"' for each in (8.6, 7.5, 6.4, 5.6, 5.1, 3.9, 2.9, 1.8)]
    points = potres.read_intensities(file(station_list('reference="DBMI15"', cells), "a_dat.xml"))
    assert points.intensity[:5].tolist() == [8.5, 7.5, 6.5, 5.5, 5]
    assert points[5:][["report", "quality"]].to_numpy().tolist() == [["felt", "C"]] * 2
    assert_weights(points[:5], [C, A, C, C, C])


def test_cells_that_emsc_flags_are_of_quality_c_and_other_flagged_ones_are_left_out(file):
    cells = [
        f'intensity="{8 - n}" source="{source}" intensity_flag="{flag}"'
        for n, (source, flag) in enumerate([("EMSC", 1), ("DYFI", 1), *[("EMSC", 0)] * 4])
    ]
    points = potres.read_intensities(file(station_list("", cells), "a_dat.xml"))
    assert_weights(points, [C, A, A, A, A])

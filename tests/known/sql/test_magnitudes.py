"""The formulas of Herak et al. (2021), and the checks that the manual's "Magnitudes" lists."""

from math import hypot, log10, sqrt

import numpy as np
from tables_sql import check, close, columns, entries_of, listed, pick, row, run, table

READING = row(
    station="S", component="NS", is_short_period=False, distance_km=7 * 111.195, period_s=4.0,
    station_correction=float, ground_amplitude_um=23.0, peak_time_s=float, record="seismogram",
    note=str,
)  # fmt: skip
MOTIONS = """
    select *, cluster_no as event_id, entry_no as line,
        0.8 * ground_amplitude_um as ground_amplitude_min_um,
        1.3 * ground_amplitude_um as ground_amplitude_max_um
    from cases
"""
NETWORK = row(event_id=0, station="N", ml_cr=4.5, m_lh=4.7, weight=3)


def mlh(velocity, degrees=7):
    """Herak et al. (2021), eq. 5."""
    return log10(velocity) + 1.66 * log10(degrees) + 3.3


def ml(amplitude, degrees=7):
    """Herak et al. (2021), eq. 6."""
    return log10(amplitude) + 2.094 * log10(degrees) + 2.19


def test_one_horizontal_component_gives_mlh_between_1_and_160_degrees_from_3_s():
    def alone(velocity, degrees=7, correction=0):
        return round(mlh(velocity, degrees) + 0.1 + correction, 6)

    distance = "MLH needs 1 to 160 degrees"
    at_3_s = "at 3 s, MLH takes the formula for longer periods"
    cases = [
        ((alone(23 / 4), None, True), {}),
        ((alone(23 / 4, correction=0.15), None, True), row(station_correction=0.15)),
        ((None, "vertical components give no magnitude", False), row(component="Z")),
        ((None, "a short-period instrument gives no magnitude", False), row(is_short_period=True)),
        ((None, distance, True), row(distance_km=111.195)),
        ((alone(23 / 4, 1.01), None, True), row(distance_km=1.01 * 111.195)),
        ((alone(23 / 4, 159.9), None, True), row(distance_km=159.9 * 111.195)),
        ((None, distance, True), row(distance_km=160.001 * 111.195)),
        ((alone(23 / 3), at_3_s, True), row(period_s=3.0)),
        ((None, "MLH below 3 s needs a table that is not available", True), row(period_s=2.9)),
    ]
    rows = run(
        "magnitudes/component_magnitudes",
        cases=entries_of(cases, **READING),
        ground_motions=MOTIONS,
    )
    check(cases, rows, "m_lh note is_usable")


def stations(cases):
    rows = run(
        "magnitudes/component_magnitudes",
        "magnitudes/station_magnitudes",
        cases=entries_of(cases, **READING),
        ground_motions=MOTIONS,
        network_magnitudes=NETWORK,
    )
    names = "ml_cr ml_cr_min ml_cr_max m_lh m_lh_min m_lh_max weight"
    assert pick(rows[0], names) == (4.5, 4.5, 4.5, 4.7, 4.7, 4.7, 3)
    return rows[1:]


def bounded(magnitude):
    """The magnitude, and those of 0.8 and 1.3 times its amplitude."""
    return tuple(round(magnitude + log10(factor), 6) for factor in (1, 0.8, 1.3))


def test_ml_is_that_of_the_mean_horizontal_amplitude():
    east = row(component="EW", ground_amplitude_um=30.1234567)
    vertical = row(component="Z", ground_amplitude_um=900.0)
    cases = [
        ((23, *bounded(ml(23)), 1), {}),
        ((26.561728, *bounded(ml(26.561728)), 2), {}, east, vertical),
        ((26.561728, *bounded(ml(26.561728)), 1), {}, east | row(record="bulletin")),
    ]
    check(
        cases,
        stations(cases),
        "ground_amplitude_um ml_cr ml_cr_min ml_cr_max weight",
        by="event_id",
    )


def test_mlh_is_that_of_the_vector_sum_within_one_period_or_else_of_the_larger_plus_0_1():
    north, east = (
        row(peak_time_s=100.0),
        row(component="EW", ground_amplitude_um=35.0, period_s=5.0),
    )
    summed, larger = bounded(mlh(hypot(23 / 4, 7))), bounded(mlh(7) + 0.1)
    cases = [
        (summed, north, east | row(peak_time_s=103.9)),
        (larger, north, east | row(peak_time_s=104.0)),
        (larger, north, east | row(peak_time_s=95.5)),
        (larger, north, east),
        (bounded(mlh(23 / 4) + 0.1), north, east | row(peak_time_s=100.0, period_s=2.0)),
    ]
    check(cases, stations(cases), "m_lh m_lh_min m_lh_max", by="event_id")


def test_the_radii_give_magnitudes_whose_mean_is_no_more_exact_than_they_are():
    # The lines for R5 and R6 are those of Herak et al. (2021), eqs. 3 and 4.
    relations = listed(
        "variant isoseismal slope intercept scatter radius_min_km radius_max_km",
        ("x", 4, 2.1, 0.7, 0.35, 15, 150), ("x", 5, 1.938, 1.675, 0.28, 10, 102),
        ("x", 6, 1.835, 2.345, 0.16, 4, 67),
    )  # fmt: skip
    radii = listed(
        "event_id r4_km r5_km r6_km", (1, 90, 61, 29), (2, None, 103, 3), (3, None, 10, None)
    )
    rows = run(
        "magnitudes/macroseismic_magnitudes", isoseismal_radii=radii, radius_relations=relations
    )
    one, two, three = sorted(rows, key=lambda each: each["event_id"])
    each = 2.1 * log10(90) + 0.7, 1.938 * log10(61) + 1.675, 1.835 * log10(29) + 2.345
    assert pick(one, "m_m4 m_m5 m_m6 m_mr") == close((*each, sum(each) / 3))
    assert pick(two, "m_m5_sigma m_m6_sigma m_mr_sigma") == close(
        (0.28, 0.16, hypot(0.28, 0.16) / sqrt(2))
    )
    notes = columns([one, two, three], "note")
    assert notes == [None, "R5 and R6 outside the calibrated range", None]


FELT = row(
    year=1900, r5_km=float, r6_km=float, log_r5_sigma=float, log_r6_sigma=float, m_m5=float,
    m_m5_sigma=float, m_m6=float, m_m6_sigma=float, m_mr=float, m_mr_sigma=float, note=str,
)  # fmt: skip


def revised(cases):
    """The first entry of a case holds what the radii gave. Any entry may be a station too."""
    return run(
        "magnitudes/revised_magnitudes",
        cases=entries_of(cases, **FELT, ml_cr=float, m_lh=float, weight=1),
        isoseismal_radii="select *, cluster_no as event_id from cases where place_no = 1",
        macroseismic_magnitudes="""
            select *, 'printed' as variant from isoseismal_radii
            union all select * replace (m_mr + 0.05 as m_mr), 'refit' from isoseismal_radii
        """,
        station_magnitudes="""
            select *, cluster_no as event_id, 'S' || place_no as station,
                ml_cr - 0.1 as ml_cr_min, ml_cr + 0.2 as ml_cr_max,
                m_lh - 0.3 as m_lh_min, m_lh + 0.4 as m_lh_max
            from cases
        """,
        ground_motions="from isoseismal_radii",
        network_magnitudes=table(row(event_id=int)),
        settings=row(variant="printed"),
    )


def mean_and_sigma(values, weights):
    """The stations' variance is pooled with 0.25², which has four degrees of freedom."""
    count, mean = len(values), np.average(values, weights=weights)
    squares = count * np.average((np.array(values) - mean) ** 2, weights=weights)
    return float(mean), sqrt((squares + 4 * 0.25**2) / (count - 1 + 4) / count)


def test_every_value_of_an_event_follows_from_its_radii_and_stations():
    felt = row(
        log_r5_sigma=0.16842, log_r6_sigma=0.23527, m_m5=5.13571, m_m5_sigma=0.28134, m_m6=5.02864,
        m_m6_sigma=0.16273, m_mr=5.08217, m_mr_sigma=0.23846,
    )  # fmt: skip
    local, surface, weights = [5.3321, 5.2012, 4.7585], [5.5494, 5.7513], [2, 1, 3]
    entries = [row(ml_cr=m, weight=w) for m, w in zip(local, weights, strict=True)]
    entries[0] |= felt | row(m_lh=surface[0])
    entries[1] |= row(m_lh=surface[1])
    [event] = revised([(None, *entries, row(ml_cr=5.0, m_lh=5.0, weight=0))])
    mean, sigma = mean_and_sigma(local, weights)
    long_mean, long_sigma = mean_and_sigma(surface, weights[:2])
    expected = felt | row(
        m_mr_refit=5.13217, ml_cr=mean, ml_cr_sigma=sigma, ml_cr_min=mean - 0.1,
        ml_cr_max=mean + 0.2, m_lh=long_mean, m_lh_sigma=long_sigma, m_lh_min=long_mean - 0.3,
        m_lh_max=long_mean + 0.4, ml_cec=(5.08217 + mean) / 2,
        ml_cec_sigma=hypot(0.23846, sigma) / 2, station_count=3,
    )  # fmt: skip
    assert {name: event[name] for name in expected} == {n: round(v, 3) for n, v in expected.items()}


def test_radii_or_one_station_alone_give_the_magnitude_and_its_error():
    cases = [
        ((5.1, 0.2, 0), row(m_mr=5.1, m_mr_sigma=0.2)),
        ((4.5, 0.25, 1), row(ml_cr=4.5)),
        ((None, None, 1), row(m_lh=4.5)),
    ]
    check(cases, revised(cases), "ml_cec ml_cec_sigma station_count", by="event_id")


def test_of_three_stations_or_more_one_over_a_unit_from_their_median_is_left_out():
    def measured(*magnitudes):
        return [row(ml_cr=each) for each in magnitudes]

    cases = [
        ((5.333, None), *measured(5.0, 5.0, 6.0)),
        ((5.0, "S3 left out, as far from the other stations"), *measured(5.0, 5.0, 3.99)),
        ((4.5, "the stations disagree"), *measured(3.0, 6.0)),
    ]
    check(cases, revised(cases), "ml_cr note", by="event_id")


def test_each_check_of_an_event_at_its_limit():
    cases = [
        (None, row(r5_km=20.0, r6_km=20.0, m_m5=5.0, m_m6=6.0, m_mr=5.5, ml_cr=4.5, m_lh=9.5)),
        ("R6 exceeds R5", row(r5_km=20.0, r6_km=20.1)),
        ("the two radii disagree", row(m_m5=5.0, m_m6=6.01)),
        ("radii and amplitudes disagree", row(m_mr=4.5, ml_cr=5.51)),
        (None, row(m_lh=5.0), row(m_lh=6.19)),
        ("the stations disagree", row(m_lh=5.0, ml_cr=5.0), row(m_lh=6.21, ml_cr=5.0)),
        ("no earthquake is so large", row(m_lh=9.51, ml_cr=9.0)),
    ]
    check(cases, [each for each in revised(cases) if each["note"]], "note", by="event_id")

"""Strengths to Mw. The expected values are CENEC's equations, written out."""

from math import hypot, log10, sqrt

import pandas as pd
import pytest
from batched_catalogue import unify_cases
from helpers import at, entry, unify_rows


def eq2(ml):
    return 0.0376 * ml**2 + 0.646 * ml + 0.53


def eq2_sigma(ml):
    return sqrt((0.97 * ml**4 - 12.4 * ml**3 + 58.4 * ml**2 - 120 * ml + 921) * 1e-4)


def eq3(ml):
    return 1.310 * ml - 1.44 if ml < 4.65 else ml


def convert(source, polygon, year, strengths, rules="cenec2009", **values):
    row = entry(source, f"{year}-06-01", other_strengths=strengths, **{**at(polygon), **values})
    return unify_rows([row], rules, min_mw=0)


def convert_all(cases, depths):
    """The event of each source, polygon, year and strengths, on a date of its own."""
    rows = [
        entry(source, f"{year}-{n % 12 + 1:02}-{n // 12 + 5:02}", other_strengths=strengths)
        | at(polygon)
        | {"depth_km": depth}
        for n, ((source, polygon, year, strengths, *_), depth) in enumerate(
            zip(cases, depths, strict=True)
        )
    ]
    results = unify_cases([[row] for row in rows], "cenec2009", min_mw=0)
    return [result.catalogue.iloc[0] for result in results]


H = log10(15)


def test_annex_5():
    cases = [
        ("IMO07", "AOI", 1995, "Mw=4", 0.612 * 4 + 2.63),
        ("IMO", "AOI", 1980, "ML=5", 2 / 3 * (17.5 + 1.3 * 5) - 10.7),
        ("LDG", "F", 1980, "ML=4.2", eq2(eq3(4.2))),
        ("LDG", "F", 1980, "ML=5.5", eq2(5.5)),
        ("INGV", "I", 2003, "Md=3.9; ML=4", 0.906 * 4 + 0.65),
        ("INGV", "I", 2003, "Md=3.9", 1.472 * 3.9 - 1.49),
        ("NEIC", "AOI", 1980, "mb=5; MS=6", 10.85 - sqrt(73.74 - 8.38 * 6)),
        ("NEIC", "AOI", 1980, "mb=5; MS=7.2", 8.17 - sqrt(42.04 - 6.42 * 5)),
        ("HHM", "CRO", 1950, "I0=8; Mm=5", eq2(5)),
        ("HHM", "CRO", 1907, "ML=6; Imax=7", eq2(0.72 * 7 + 1.28 * H - 1.13)),
        ("HHM", "CRO", 1908, "ML=6; Imax=7", eq2(6)),
        ("ZAMG", "A", 1990, "ML=6; I0=7", eq2(0.787 * 7 + 1.19 * H - 1.44)),
        ("ZAMG", "A", 1991, "ML=6; I0=7", eq2(6)),
        ("Hou", "NL", 1900, "I0=7", eq2(0.696 * 7 + 1.06 * H - 0.60)),
        ("FEN07", "FEN", 1900, "Md=4; I0=7", eq2(0.848 * 7 + 0.76 * H - 1.41)),
        ("FEN07", "FEN", 1900, "I0=7; mb=5; MS=4.4", 4.4),
        ("Ley", "D", 1900, "I0=7", eq2(0.810 * 7 + 0.49 * H - 0.85)),
        ("SisFrance", "F", 1900, "I0=5", eq2(eq3(0.44 * 5 + 1.48 * H + 0.48))),
        ("Zsi", "H", 1900, "I0=7", eq2(0.6 * 7 + 1.8 * H - 1)),
        ("Lab", "SK", 1900, "I0=7", 0.55 * 7 + 0.95),
        ("ECOS", "CH", 1900, "I0=7; Mw=5.4", 5.4),
        ("ECOS", "D", 1900, "Mw=5.4; ML=4; I0=7", eq2(0.810 * 7 + 0.49 * H - 0.85)),
        ("HL97", "A", 1900, "I0=7", eq2(0.787 * 7 + 1.19 * H - 1.44)),
        ("Cam94", "NL", 1992, "ML=5.9; M0=1e17", 2 / 3 * 24 - 10.7),
    ]
    found = [event["mw"] for event in convert_all(cases, [15] * len(cases))]
    assert found == pytest.approx([expected for *_, expected in cases], abs=0.00501)


def test_the_default_depth():
    cases = [
        ("Ley", "D", 5.5, "", 3.81, True),
        ("HHM", "CRO", 7.5, 7, 5.06, False),
        ("HHM", "CRO", 7.5, 0, 5.27, True),
        ("HHM", "CRO", 7.5, -1.5, 5.27, True),
    ]
    strengths = [(source, polygon, 1905, f"I0={degree}") for source, polygon, degree, *_ in cases]
    events = convert_all(strengths, [case[3] for case in cases])
    found = [(event["mw"], event["uses_default_depth"]) for event in events]
    assert found == [case[4:] for case in cases]


def test_errors_pass_along_the_chain():
    ml = 0.787 * 7 + 1.19 - 1.44
    own = sqrt((11.2 * 49 + 0.761 * 7 + 127 - 87.7 * 7 - 242 + 1611) * 1e-4)
    cases = [
        ("ZAMG", "A", 1900, "I0=7", hypot(eq2_sigma(ml), (0.0752 * ml + 0.646) * own), "complete"),
        ("HHM", "CRO", 1950, "ML=5+-0.4", hypot(eq2_sigma(5), 1.022 * 0.4), "complete"),
        ("INGV", "I", 2003, "ML=4", (0.0017 * 16 - 0.0139 * 4 + 0.1053) ** 0.5, "complete"),
        ("HHM", "CRO", 1950, "Mm=5", eq2_sigma(5), "partial"),
        ("NEIC", "AOI", 1950, "mb=5+-0.2", 0.2 * 3.21 / sqrt(42.04 - 32.1), "partial"),
    ]
    *events, without = convert_all([*cases, ("NEIC", "AOI", 1950, "mb=5")], [""] * 6)
    for event, (*_, sigma, basis) in zip(events, cases, strict=True):
        assert (event["mw_sigma"], event["mw_sigma_basis"]) == (round(sigma, 2), basis)
    assert pd.isna(without["mw_sigma"])


def test_outside_the_validity_range():
    strict = convert("NEIC", "AOI", 1950, "mb=6.2")
    assert strict.catalogue.empty
    assert "outside the validity range" in strict.strengths["steps"].item()
    assert convert("NEIC", "AOI", 1950, "mb=6.2", "europe").catalogue["is_extrapolated"].item()
    assert convert("NEIC", "AOI", 1950, "mb=6.8", "europe").catalogue.empty


def test_intensity_and_duration_are_not_used_offshore():
    result = convert("FEN07", "FEN", 1950, "I0=7; Md=4", latitude=65.2, longitude=8)
    assert result.strengths["steps"].tolist() == ["not used offshore"] * 2


def test_an_unknown_type_is_never_taken_for_mw():
    cases = ["Mxyz", "M", "", "mB"]
    rows = [entry("new", id=n, magnitude=5, magnitude_type=label) for n, label in enumerate(cases)]
    assert unify_rows(rows).entries["reason"].tolist() == ["no strength that converts to Mw"] * 4


def test_moments_in_either_unit_give_one_mw():
    rows = [
        entry("A", magnitude="", moment_nm=1e17),
        entry("B", "1991", magnitude="", moment_dyne_cm=1e24),
    ]
    assert unify_rows(rows).catalogue["mw"].tolist() == [5.27, 5.27]


@pytest.mark.parametrize(
    ("source", "label", "rules"), [("SMT", "Mw", "cenec2009"), ("new", "Mww", "europe")]
)
def test_a_moment_tensor_supersedes_the_strength_but_not_the_entry(source, label, rules):
    tensor = entry(source, latitude=45.8, magnitude=5.4, magnitude_type=label)
    event = unify_rows([entry("HHM"), tensor], rules).catalogue.iloc[0]
    assert event[["source", "latitude", "mw", "mw_entry_id"]].tolist() == [
        "HHM",
        45.9,
        5.4,
        f"{source}:1",
    ]


@pytest.mark.parametrize(
    ("place", "chain"),
    [((42, 13), "italy_ml"), ((38, 22), "greece_ml"), ((39, 33), "turkey_ml"), ((48.5, 9), "eq2")],
)
def test_an_unknown_source_takes_its_region_s_relation_and_is_told_so(place, chain):
    position = dict(zip(("latitude", "longitude"), place, strict=True))
    result = unify_rows([entry("OURS", magnitude=4.5, magnitude_type="ML", **position)])
    assert result.catalogue[["conversion", "uses_fallback"]].to_numpy().tolist() == [[chain, True]]
    assert f"OURS's ML by {chain} (1)" in " ".join(result.notes)
    assert "a fallback converts" in result.explain("OURS:1")


def test_a_source_with_its_own_relation_or_an_mw_needs_no_fallback():
    rows = [entry("HHM", magnitude=4.5, magnitude_type="ML"), entry("OURS", "1991")]
    result = unify_rows(rows)
    assert not result.catalogue["uses_fallback"].any()
    assert "fallback" not in " ".join(result.notes)

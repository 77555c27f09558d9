"""The calculation behind each explanation of a difference from a paper."""

import fnmatch
from itertools import product

import numpy as np
import pandas as pd
import pytest
import shapely
from helpers import ROOT

import potres
from potres.catalogue.convert import to_mw
from potres.catalogue.rulebook import load_rulebook
from potres.project.sources import EMEC_EXPORT
from potres.validation.emec import AGREEMENT, differences

DERIVED = ROOT / "data" / "derived"
CHECKS = pd.read_csv(DERIVED / "published_checks.csv", index_col="check_id")
PRINTED, COMPUTED = CHECKS["published"], CHECKS["computed"]
CALCULATIONS = {}


def shows(*patterns):
    def register(calculation):
        CALCULATIONS.update(dict.fromkeys(patterns, calculation))

    return register


@shows("osijek.factor.combined")
def _(name):
    # Eq. 3's terms for deep soil and for sediments.
    assert (round(10 ** (-0.0820 + 0.1085), 2), round(10 ** (-0.0820 - 0.1085), 4)) == (
        PRINTED[name],
        COMPUTED[name],
    )


@shows("cenec.eq[1347].sigma_m??")
def _(name):
    least = name.replace("max", "min")
    most = least.replace("min", "max")
    assert COMPUTED[least] > PRINTED[most] or COMPUTED[most] < PRINTED[least]
    if slope := {"eq4": 0.906, "eq7": 1.472}.get(name.split(".")[1]):
        assert round(COMPUTED[least] / np.hypot(1, slope), 2) == PRINTED[least]


@shows("nw_croatia.table2.7.0.years")
def _(name):
    assert round(730 / 365.25, 4) == COMPUTED[name]
    assert round(15 / 365.25, 4) == PRINTED["nw_croatia.table2.3.0.years"]


@shows("nw_croatia.table1.*.t_trend")
def _(name):
    trends, plunges = (
        np.radians([PRINTED[key], COMPUTED[key]]) for key in (name, name.replace("trend", "plunge"))
    )
    cosine = np.sin(plunges).prod() + np.cos(plunges).prod() * np.cos(trends[0] - trends[1])
    assert np.degrees(np.arccos(cosine)) < 1


@shows("nw_croatia.table1.*.rake2")
def _(name):
    negative = CHECKS.filter(like="rake2", axis=0).query("published < 0")
    assert len(negative) == 8
    assert name in negative.index
    assert [int(rake + 0.5) for rake in negative.computed] == negative.published.tolist()


@shows("zagreb.eqA3.max", "zagreb.table3.1990-09-03.sigma5")
def _(name):
    # Eq. A3's factors for few points, for an Imax near the isoseismal, and for an early date.
    factors = (1.4, 1.2, 1.4) if "eqA3" in name else (1.4, 1, 1)
    assert round(0.1 * np.prod(factors), 4) == COMPUTED[name]
    assert PRINTED.filter(like="table3").filter(like="sigma5").max() == PRINTED[name]


@shows("zagreb.table6.19*.amplitude")
def _(name):
    table = pd.read_csv(DERIVED / "component_magnitudes.csv")
    _, _, year, station, *component, _ = name.split(".")
    rows = table[
        table.event_id.str.contains(year)
        & (table.station == station[:3])
        & table.component.isin(component or ["NS", "EW"])
        & (table.instrument.str.contains("17000", na=False) == ("17t" in station))
    ]
    assert rows.ground_amplitude_min_um.mean() < PRINTED[name] < rows.ground_amplitude_max_um.mean()


@shows("zagreb.table6.2020.GTTG.NS.m_lh")
def _(name):
    # The amplitude is printed as 54.
    assert round(COMPUTED[name] + np.log10(54.5 / 54), 1) == PRINTED[name]
    assert round(COMPUTED[name] + 1.66 * np.log10(111.195 / 111.1), 4) == 5.7499


@shows("zagreb.vertical_ratio")
def _(name):
    small, large = (PRINTED[f"zagreb.table6.{year}.GTT.Z.amplitude"] for year in (1905, 1906))
    assert round(large / 4.5 / (small / 3.4), 1) == PRINTED[name]


@shows("zagreb.2020_minus_1906.m_lh")
def _(_):
    assert PRINTED["zagreb.2020.m_lh"] - PRINTED["zagreb.1906.m_lh"] == pytest.approx(0.1)


@shows("zagreb.text_distance.*")
def _(name):
    other = {"JEN": "HOH", "HOH": "JEN"}[name[-3:]]
    assert PRINTED[name] == PRINTED[f"zagreb.distance.{other}"]


@shows("zagreb.epicentre_circle")
def _(name):
    events = pd.read_csv(ROOT / "data/sources/herak2021/studied_events.csv")
    shifts = np.reshape(list(product((-0.005, 0.005), repeat=8)), (-1, 4, 2))
    km = (events[["latitude", "longitude"]].to_numpy() + shifts) * [111.195, 77.38]
    assert 2 * shapely.minimum_bounding_radius(shapely.multipoints(km)).min() < PRINTED[name]


@shows("zagreb.table7.1880.longitude_sigma")
def _(name):
    events = pd.read_csv(ROOT / "data/sources/herak2021/studied_events.csv", index_col="year")
    assert (events.longitude_sigma_km[1880], PRINTED[name]) == (5, 4)


@shows("scenarios.table1.upper_crust.bottom.density")
def _(name):
    # Brocher's eq. 1, at the upper end of what prints as 6.100 km/s.
    density = np.polyval([0.000106, -0.0043, 0.0671, -0.4721, 1.6612, 0], 6.1005)
    assert round(density, 3) == PRINTED[name]


@pytest.mark.parametrize("name", CHECKS.index[CHECKS["status"] == "differs"])
def test_a_difference_is_shown_by_a_calculation_or_called_unexplained(name):
    if CHECKS["kind"][name] == "unexplained":
        assert CHECKS["explanation"][name].startswith("Unexplained.")
    else:
        [pattern] = [each for each in CALCULATIONS if fnmatch.fnmatchcase(name, each)]
        CALCULATIONS[pattern](name)


def test_emec_gives_three_french_events_the_german_relation(mirror):
    rules = load_rulebook("cenec2009")
    apart = differences(mirror / EMEC_EXPORT, rules).query("abs(difference) > 0.1")
    assert apart[["source", "polygon"]].to_numpy().tolist() == [["GruRA", "F"]] * 3
    given = potres.read(mirror / EMEC_EXPORT)
    degrees = given.strengths.query("strength_type == 'I0'").merge(given.entries, on="entry_no")
    german = to_mw(rules, "eq12 + eq2", degrees.set_index("line").strength[apart.line])
    assert german == pytest.approx(apart.printed.to_numpy(), abs=AGREEMENT)

"""Which hazard runs a study makes, and how it joins them. A formula stands in for the hazard."""

from dataclasses import replace
from itertools import product
from types import SimpleNamespace

import pandas as pd
import pytest
import shapely
from synthetic_study import PLACE

from potres.study.site import shaking

PERIODS = [0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.5, 0.75, 1, 2, 4]


def sa_g(period, years, vs30):
    return years / 5 / vs30 / (1 + period)


def hazard(model, sites, periods, return_periods, vs30, quantiles, disaggregation=False):
    rows = pd.DataFrame(
        product(periods, return_periods), columns=["period_s", "return_period_yr"], dtype=float
    )
    rows = rows.assign(sources=model.name, sa_g=sa_g(rows.period_s, rows.return_period_yr, vs30))
    medians = ["median_magnitude", "median_distance_km", "radius99_km"]
    rows = rows.assign(**dict.fromkeys(medians, 6.0 if disaggregation else None))
    values = rows.assign(sa_p84_g=2 * rows.sa_g) if quantiles else rows
    return SimpleNamespace(values=values, curves=rows, disaggregation=rows, notes=[])


@pytest.fixture(autouse=True)
def models(monkeypatch):
    def model(name, **_):
        return SimpleNamespace(
            name=name, zones=[SimpleNamespace(shapes=[shapely.box(18, 42, 19, 43)])]
        )

    monkeypatch.setattr(shaking, "compute_hazard", hazard)
    monkeypatch.setattr(shaking, "hazard_model", model)
    monkeypatch.setattr(shaking, "fault_half", lambda _: model("europe-faults"))


def pairs(rows):
    return list(zip(rows["period_s"], rows["return_period_yr"], strict=True))


def test_the_periods_and_return_periods_are_those_of_the_manual():
    found = shaking.shaking_at(PLACE, None, None)
    by_model, years = dict(list(found.values.groupby("sources"))), [95, 475, 975, 2475]
    assert pairs(by_model["europe"]) == list(product(PERIODS, years))
    with_quantiles = found.values.dropna(subset="sa_p84_g")
    for rows in (by_model["eshm20"], by_model["europe-faults"], with_quantiles):
        assert pairs(rows) == list(product([0, 0.2, 1], years))
    for rows in (found.disaggregation, found.values.dropna(subset="median_magnitude")):
        assert pairs(rows) == list(product([0, 1], [475, 2475]))
    assert {name: model.name for name, model in found.models.items()} == {n: n for n in by_model}


def test_beyond_the_area_sources_there_are_no_halves():
    assert list(shaking.shaking_at(replace(PLACE, latitude=44), None, None).models) == ["europe"]


def test_eurocodes_shapes_are_scaled_by_the_pga_on_rock():
    place = replace(PLACE, vs30=270)
    table = shaking.spectrum_table(place, shaking.shaking_at(place, None, None))
    assert pairs(table) == [(period, years) for years in (475, 2475) for period in PERIODS]
    row, rock = table.iloc[-3], sa_g(0, 2475, 800)
    # On ground C at 1 s, S is 1.15 and 1.5, and TC is 0.6 and 0.25 s.
    expected = sa_g(1, 2475, 270), rock, rock * 1.15 * 2.5 * 0.6, rock * 1.5 * 2.5 * 0.25
    found = row.sa_g, row.rock_pga_g, row.eurocode_type1_g, row.eurocode_type2_g
    assert found == pytest.approx(expected, abs=1e-6)
    assert (row.ground_type, row.sa_g) == ("C", 0.916667)

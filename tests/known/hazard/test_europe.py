"""The rules are those under "The model europe" in the manual."""

from dataclasses import replace
from itertools import product
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import synthetic_nrml as nrml
from plain_hazard import Box, degrees, grid, km_between, rate_above, synthetic_eshm20, vectors

from potres.hazard.europe import europe_model, fault_half, split_at_faults

# The deep source's outline, with the degree about it, reaches north to 45.4°.
NODES = {
    "at the fault": (45.0, 15.5),
    "active": (45.8, 14.5),
    "craton": (46.2, 14.5),
    "outside, by the craton": (47.4, 14.5),
    "outside, by the active crust": (43.6, 14.5),
    "by the nest": (45.2, 16.55),
    "off the nest": (45.6, 16.55),
}


@pytest.fixture(scope="module")
def europe(tmp_path_factory):
    interface = nrml.fault("16.8 46.8 16.9 46.8", nrml.one_size(7.25, 0.001), region="Interface")
    files = synthetic_eshm20(tmp_path_factory.mktemp("synthetic_eshm20"), interface)
    deep = {"deep_rate_per_10000km2": [0.2, 0, 0, 0, 0, 0.2, 0.2], "deep_depth_km": 100}
    nodes = grid(*np.array(list(NODES.values())).T, **deep, note="warning: synthetic")
    return europe_model(files, nodes)


def cells_at(model, name, is_deep=False):
    """The sources of the rate model that have this cell, each with its rate in 10,000 km²."""
    for source in model.zones[-1].sources:
        middles = degrees(source.edges[:, 0].reshape(-1, 4, 3)).mean(axis=1)[:, ::-1]
        if (source.mean_depth_km > 40) == is_deep:
            for row in np.flatnonzero(np.isclose(middles, NODES[name]).all(axis=1)):
                yield source, 1e4 * source.density[4 * row] * source.branch_rates


def test_areas_are_in_their_half_faults_in_the_other_and_interfaces_in_both(europe):
    assert europe.weights == pytest.approx([0.2, 0.3, 0.5])
    active, _, _, interface, fault = (zone.sources[0] for zone in europe.zones[:-1])
    rates = np.array([1e4, 10**4.3, 0]) * (10**-4.5 - 10**-7)
    assert active.branch_rates.sum(axis=1) == pytest.approx(rates)
    assert active.rates.sum() == pytest.approx(rates @ [0.2, 0.3, 0.5])
    assert interface.branch_rates.ravel() == pytest.approx([0.001] * 3)
    assert fault.branch_rates.ravel() == pytest.approx([0, 0, 0.004])


@pytest.mark.parametrize(
    ("name", "region", "in_areas"),
    [
        ("active", "Shallow Default", 0),
        ("craton", "Craton", 0),
        ("outside, by the craton", "Craton", 1),
        ("outside, by the active crust", "Shallow Default", 1),
        ("by the nest", "Shallow Default", 0),
    ],
)
def test_a_cell_has_the_nearest_zones_region_and_stands_alone_outside(
    europe, name, region, in_areas
):
    [(source, rates)] = cells_at(europe, name)
    rate = rate_above(4.5, 0.5 if "nest" in name else 0.7, 0.9, 4.2, 6.8)
    assert rates.sum(axis=1) == pytest.approx(rate * np.array([in_areas, in_areas, 1]))
    assert source.region == region
    assert (source.depths_km.tolist(), source.depth_weights.tolist()) == ([7.5, 15], [0.5, 0.5])


def test_deep_cells_within_a_degree_of_vranceas_sources_get_its_equations(europe):
    found = [
        next(cells_at(europe, name, True))[0].region for name in ("by the nest", "off the nest")
    ]
    assert found == ["Non-Subduction Deep", "Subduction Inslab"]


def test_at_a_fault_the_crust_keeps_only_the_bins_below_its_smallest_and_the_deep_layer_all(europe):
    [(_, shallow)], [(_, deep)] = (cells_at(europe, "at the fault", each) for each in (False, True))
    small, large = rate_above([4.5, 6.5], 1, 0.9, 4.2, 6.8)
    assert (shallow[-1].sum(), deep[-1].sum()) == pytest.approx(
        (0.5 * (small - large), 0.2 * small)
    )


def test_a_cell_is_split_by_the_nearest_fault_within_20_km_of_each_of_nine_points():
    faults = {6.1: [(45.1, 16.2), (45.2, 16.25)], 6.6: [(45.3, 16.6)]}
    sources = [
        replace(Box(magnitudes=(low, 7.0)).source, plane=SimpleNamespace(points=vectors(*points)))
        for low, points in faults.items()
    ]
    south, west = np.array(list(product(np.arange(44.8, 45.6, 0.09), np.arange(15.8, 17, 0.13)))).T
    cells = pd.DataFrame({"south": south, "north": south + 0.09, "west": west, "east": west + 0.12})
    expected = {}
    for cell, up, across in product(cells.itertuples(), (1, 3, 5), (1, 3, 5)):
        place = (cell.south + 0.09 * up / 6, cell.west + 0.12 * across / 6)
        km, low = min((km_between(*place, *p), low) for low, own in faults.items() for p in own)
        key = (cell.Index, low if km < 20 else np.inf)
        expected[key] = expected.get(key, 0) + 0.7 / 9
    found = split_at_faults(cells.assign(is_deep=False, rate_per_10000km2=0.7), sources)
    assert dict(found.set_index("cut", append=True)["rate_per_10000km2"]) == pytest.approx(expected)


def test_the_half_with_faults_has_their_whole_rates_and_no_areas(europe):
    half = fault_half(europe)
    assert [zone.name for zone in half.zones] == ["f", "f", "the rate model"]
    assert [each.rates.sum() for each in half.sources[:2]] == pytest.approx([0.001, 0.004])
    assert half.weights.tolist() == [1]


@pytest.mark.parametrize(
    ("names", "levels"),
    [
        (["at the fault"], ["note"]),
        (["outside, by the craton"], ["warning"]),
        (["active", "craton"], []),
    ],
)
def test_the_rates_warnings_are_for_one_site_and_grave_only_outside_the_area(europe, names, levels):
    sites = pd.DataFrame([NODES[name] for name in names], columns=["latitude", "longitude"])
    notes = [doubt.note for doubt in europe.published.doubts_at(sites.assign(name=None))]
    assert [note.level for note in notes if note == "the rates: synthetic"] == levels

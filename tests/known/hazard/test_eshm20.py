"""The settings are those under "The model eshm20" in the manual."""

import numpy as np
import pandas as pd
import pytest
import shapely
from plain_hazard import Box, north_of, synthetic_eshm20

from potres.hazard.eshm20 import covered, reach_km
from potres.hazard.zones import Zone


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    return synthetic_eshm20(tmp_path_factory.mktemp("synthetic_eshm20"))


def sites(*places):
    return pd.DataFrame(places, columns=["latitude", "longitude"]).assign(name=None)


def test_each_region_counts_to_its_own_distance():
    expected = {"Volcanic": 50, "Shallow Default": 200, "Subduction Interface": 250, "Induced": 200}
    expected |= {"Subduction Inslab": 300, "Craton": 400, "Non-Subduction Deep": 500}
    assert {region: reach_km(region) for region in expected} == expected


def test_the_area_branches_share_all_the_weight_in_bins_of_0_1_cut_at_three_sigmas(files):
    model = files.model()
    assert (model.weights.tolist(), model.published.truncation) == (pytest.approx([0.4, 0.6]), 3)
    active = model.sources[0]
    assert active.magnitudes == pytest.approx(np.arange(4.55, 7, 0.1))
    expected = 10 ** np.array([4, 4.3]) * (10**-4.5 - 10**-7)
    assert active.branch_rates.sum(axis=1) == pytest.approx(expected)


def test_the_faults_come_from_their_own_file(files):
    [[fault]] = (zone.sources for zone in files.faults)
    assert (fault.magnitudes.tolist(), fault.rates.tolist()) == ([6.55], [0.004])


def test_the_covered_ground_closes_slivers_and_keeps_gaps():
    wests = (14, 15.015, 16.1)
    area = covered([Zone("a", [], [Box((45, 46, west, west + 1)).outline]) for west in wests])
    assert shapely.contains_xy(area, [14.5, 15.007, 16.06], 45.5).tolist() == [True, True, False]


def test_a_site_takes_the_settings_of_the_nearest_node_within_100_km(files):
    places = [(45.1, 16.4), north_of((45, 15.5), 99.8), north_of((45, 15.5), 100.2)]
    found = files.settings_at(sites(*places)).astype(float)
    np.testing.assert_array_equal(found, [[4, -50], [2, 150], [np.nan, np.nan]])


def test_a_site_is_at_the_margin_over_15_km_from_a_node_and_within_the_sources(files):
    places = sites(north_of((45, 15.5), 14.9), north_of((45, 15.5), 15.1), (46.5, 15), (45, 18))
    outside, margin = files.model().published.doubts_at(places)
    assert outside.rows.ravel().tolist() == [False, False, False, True]
    assert margin.rows.ravel().tolist() == [False, True, True, False]

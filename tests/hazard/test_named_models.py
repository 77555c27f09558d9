"""The models eshm20 and europe: on a synthetic ESHM20, and against the published figures."""

import configparser
from ast import literal_eval

import numpy as np
import pandas as pd
import pytest
import shapely
from plain_hazard import synthetic_eshm20

import potres
from potres.hazard import eshm20
from potres.hazard.counts import rates_within
from potres.hazard.europe import europe_model, fault_half
from potres.tables.frames import conform

pytestmark = pytest.mark.filterwarnings("ignore::potres.PotresWarning")
FAULT_RATE, GRID_RATE = 0.004, 0.2
# By OpenQuake 3.26's sources and equations: PGA, 0.2 s and 1 s at 475 and 2,475 years.
REFERENCE = {
    (45.81, 15.98): [0.271, 0.565, 0.637, 1.333, 0.117, 0.254],
    (45.555, 18.695): [0.080, 0.171, 0.200, 0.433, 0.047, 0.097],
    (44.43, 26.1): [0.339, 0.609, 0.814, 1.466, 0.264, 0.473],
    (41.01, 28.98): [0.239, 0.440, 0.602, 1.131, 0.146, 0.288],
    (48.3, 8.98213): [0.229, 0.514, 0.523, 1.206, 0.073, 0.193],
}


@pytest.fixture(scope="module")
def synthetic_files(tmp_path_factory):
    return synthetic_eshm20(tmp_path_factory.mktemp("synthetic_eshm20"))


@pytest.fixture(scope="module")
def synthetic_rates():
    latitude, longitude = np.meshgrid(np.arange(43.1, 48, 0.2), np.arange(12.125, 22, 0.25))
    nodes = pd.DataFrame({"latitude": latitude.ravel(), "longitude": longitude.ravel()})
    area = 0.2 * 0.25 * 111.195**2 * np.cos(np.radians(nodes["latitude"]))
    law = {"reference_magnitude": 4.5, "b_value": 1, "max_magnitude": 7.5}
    nodes = nodes.assign(cell_area_km2=area, rate_per_10000km2=GRID_RATE, **law)
    return conform("seismicity_map", nodes)


@pytest.fixture(scope="module")
def europe(synthetic_files, synthetic_rates):
    return europe_model(synthetic_files, synthetic_rates)


def of_grid(box, magnitude):
    """The closed form of the synthetic rates in a box of west, south, east and north."""
    west, south, east, north = np.radians(box.bounds)
    area = 6371**2 * (east - west) * (np.sin(north) - np.sin(south))
    return GRID_RATE * area / 1e4 * (10 ** (4.5 - magnitude) - 1e-3) / (1 - 1e-3)


def test_the_area_branches_share_all_the_weight_or_half_of_it(synthetic_files, europe):
    assert synthetic_files.model().weights.tolist() == pytest.approx([0.4, 0.6])
    assert europe.weights.tolist() == pytest.approx([0.2, 0.3, 0.5])
    found = rates_within(europe, shapely.box(14, 44.5, 17, 46), [5])[:2, 0]
    assert found.tolist() == pytest.approx(0.75 * (10 ** np.array([-1, -0.7])) * 0.99, rel=0.02)


def test_near_a_fault_its_earthquakes_replace_the_large_ones_of_the_rates(europe):
    near, far = shapely.box(15.25, 44.8, 15.75, 45.2), shapely.box(14.25, 45.4, 15, 45.8)
    strip = shapely.box(15, 44.6, 16, 45.4)
    small, large = rates_within(europe, near, [4.5, 6.5])[-1]
    assert small - large == pytest.approx(of_grid(near, 4.5) - of_grid(near, 6.5), rel=0.002)
    assert large == pytest.approx(FAULT_RATE * 5 / 6, rel=0.05)
    assert rates_within(europe, far, [6.5])[-1, 0] == pytest.approx(of_grid(far, 6.5), rel=0.002)
    # The ground within 20 km of a fault of 47 km is 3,140 km², of the strip's 6,990.
    left = rates_within(europe, strip, [6.5])[-1, 0] - FAULT_RATE
    assert left / of_grid(strip, 6.5) == pytest.approx(1 - 3140 / 6990, abs=0.06)


def test_outside_the_area_the_rates_stand_alone_and_the_result_says_so(europe):
    box = shapely.box(19, 44, 20, 45)
    assert rates_within(europe, box, [6])[:, 0] == pytest.approx(of_grid(box, 6), rel=0.002)
    values = potres.compute_hazard(europe, [(45, 20), (45, 15.5)], return_periods=[475]).values
    assert values["note"].str.contains("the rate model stands alone").tolist() == [True, False]
    assert values[["sources", "model"]].iloc[0].tolist() == ["europe", "eshm20"]


def test_the_mean_of_europe_is_that_of_its_halves(synthetic_files, europe):
    halves = [synthetic_files.model(), fault_half(europe)]
    settings = {"levels_g": [0.2], "quantiles": False, "max_distance_km": 60}
    whole, areas, faults = (
        potres.compute_hazard(each, (45.05, 15.5), **settings).curves["rate_per_yr"][0]
        for each in (europe, *halves)
    )
    assert whole == pytest.approx((areas + faults) / 2, rel=0.001)


def test_a_site_takes_the_settings_of_the_nearest_node(synthetic_files):
    sites = pd.DataFrame({"latitude": [45.1, 45.1, 47], "longitude": [15.6, 16.4, 15]})
    settings = synthetic_files.settings_at(sites)
    assert settings[:2].to_numpy().tolist() == [[2, 150], [4, -50]]
    assert settings.iloc[2].isna().all()
    named = potres.compute_hazard(synthetic_files.model(), sites[:1], periods=[0.2])
    files = [synthetic_files.folder / eshm20._TREE]
    own = {"model": "eshm20", "truncation": 3, "skip_unsupported": True, "periods": [0.2]}
    given = potres.compute_hazard(files, sites[:1].assign(attenuation_region=2), **own)
    assert named.values["sa_g"].tolist() == pytest.approx(given.values["sa_g"].tolist(), rel=0.01)


def test_what_cannot_go_with_a_name_is_refused(cli):
    rest = ("--site", "45,16", "-o", "a.csv")
    assert "without other sources" in cli("hazard", "europe", "own.xml", *rest, exit_code=1)
    assert "is for the model europe" in cli(
        "hazard", "eshm20", "--release", "a", *rest, exit_code=1
    )
    with pytest.raises(potres.PotresError, match="eshm20, europe-faults, not 'eshm2020'"):
        potres.hazard_model("eshm2020")


def test_eshm20_gives_the_reference_values(mirror):
    settings = {"periods": [0, 0.2, 1], "return_periods": [475, 2475], "quantiles": False}
    values = potres.compute_hazard("eshm20", list(REFERENCE), **settings).values
    expected = np.ravel(list(REFERENCE.values()))
    assert values["sa_g"].to_numpy() == pytest.approx(expected, rel=0.05)


def test_our_settings_are_those_of_eshm20s_job(mirror):
    job = configparser.ConfigParser()
    job.read(mirror / "hazard/eshm20/config_eshm20_v12e_main_region.ini")
    reaches = literal_eval(job["calculation"]["maximum_distance"])
    assert {region: eshm20.reach_km(region) for region in reaches} == reaches
    assert job["calculation"].getfloat("truncation_level") == eshm20.TRUNCATION
    assert job["erf"].getfloat("width_of_mfd_bin") == eshm20.MAGNITUDE_STEP

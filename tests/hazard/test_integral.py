import json
import re

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import potres
from potres.geodesy import Plane

SITE = (45.0, 16.0)
LEVELS = [0.01, 0.1, 0.4]


def ring(radius_km, east_km=0, centre=SITE):
    turn = np.linspace(0, 2 * np.pi, 181)
    corners = Plane(*centre).unproject(east_km + radius_km * np.sin(turn), radius_km * np.cos(turn))
    return np.column_stack(corners[::-1]).round(7).tolist()


@pytest.fixture
def zone(file):
    def write(*rings, **properties):
        feature = {
            "type": "Feature",
            "geometry": {"type": "Polygon", "coordinates": rings},
            "properties": properties,
        }
        return file(
            json.dumps({"type": "FeatureCollection", "features": [feature]}), "synthetic.geojson"
        )

    return write


def by_eq4(epicentral_km, depth_km, level):
    """The chance that M 6 exceeds a level on rock, from the printed equation."""
    mean = (
        -0.8793 + 0.3730 * 6 - 1.5096 * np.log10(np.sqrt(epicentral_km**2 + depth_km**2 + 25.2**2))
    )
    return norm.sf(np.log10(level), mean, 0.2764)


@pytest.mark.parametrize(("east_km", "centre"), [(60, SITE), (30, (-20, 179.9))])
def test_a_zone_with_a_hole_and_two_depths_against_a_sum_over_points(zone, east_km, centre):
    path = zone(
        ring(60, east_km, centre),
        ring(20, east_km, centre),
        magnitudes=[6],
        rates=[0.01],
        depth_km=[5, 25],
        depth_weights=[0.3, 0.7],
    )
    x, y = np.meshgrid(*[np.arange(-59.75, 60, 0.5)] * 2)
    distance = np.hypot(x + east_km, y)[(np.hypot(x, y) < 60) & (np.hypot(x, y) > 20)]
    expected = [
        0.01 * np.mean(0.3 * by_eq4(distance, 5, g) + 0.7 * by_eq4(distance, 25, g)) for g in LEVELS
    ]
    curves = potres.compute_hazard(path, centre, model="eq4", levels_g=LEVELS).curves
    assert curves.rate_per_yr.tolist() == pytest.approx(expected, rel=0.01)


def test_one_small_source_in_closed_form(zone):
    path = zone(ring(0.5, 45), magnitudes=[6], rates=[0.02])
    result = potres.compute_hazard(path, SITE, return_periods=[10, 100], disaggregation=True)
    # Half of the earthquakes exceed the median, and none is as frequent as once in 10 years.
    median = 10 ** (-1.2864 + 0.3937 * 6 - 1.3820 * np.log10(np.hypot(45, 19.5)))
    assert result.values.pga_g[1] == pytest.approx(median, rel=0.02)
    assert "not estimable" in result.values.note[0]
    shares = result.disaggregation.set_index(["magnitude", "distance_km", "epsilon"]).share
    assert shares[6, 40, 0] == pytest.approx(0.3413 / 0.5, abs=0.03)
    cut = potres.compute_hazard(path, SITE, truncation=1, levels_g=[median * 10**0.3])
    assert cut.curves.rate_per_yr[0] == 0


def test_gridded_rates_give_the_hazard_of_a_zone_of_that_rate(zone):
    step = 11 / 111.195
    latitude, longitude = np.meshgrid(
        45 + step * np.arange(-12, 13), 16 + step * 2**0.5 * np.arange(-12, 13)
    )
    nodes = pd.DataFrame({"latitude": latitude.ravel(), "longitude": longitude.ravel()})
    nodes = nodes.assign(
        cell_area_km2=121,
        reference_magnitude=3.5,
        rate_per_10000km2=1,
        b_value=0.93,
        max_magnitude=6.8,
    )
    same = zone(
        ring(120), a_value=np.log10(np.pi * 1.44) + 0.93 * 3.5, b_value=0.93, max_magnitude=6.8
    )
    one, other = (
        potres.compute_hazard(s, SITE, max_distance_km=100).values.pga_g for s in (nodes, same)
    )
    assert one.tolist() == pytest.approx(other.tolist(), rel=0.01)


def test_peer_set_1_case_10(mirror, zone):
    folder = mirror / "hazard/peer/Set1-Case10"
    text = (folder / "Area/source.xml").read_text()
    border = [[float(x), float(y)] for x, y in re.findall(r"(-12[\d.]+),([\d.]+),0", text)]
    path = zone(
        border,
        a_value=np.log10(0.0395) + 4.5,
        b_value=0.9,
        min_magnitude=5,
        max_magnitude=6.5,
        depth_km=5,
    )
    reference = pd.read_csv(folder / "result.csv", index_col=0)
    sites, expected = reference[["lat", "lon"]], reference.iloc[:, 2:]
    curves = potres.compute_hazard(
        path, sites, model="sadigh1997", levels_g=expected.columns.astype(float)
    ).curves
    error = abs(
        curves.annual_probability.to_numpy().reshape(4, -1) / expected[expected > 1e-6] - 1
    ).max(axis=1)
    assert (error < [0.02, 0.02, 0.02, 0.05]).all()


@pytest.mark.parametrize(
    ("site", "soil", "geology", "expected"),
    [
        ("45.5333,18.3833", "deep", "sediments", [0.0361, 0.0701, 0.0920, 0.1285]),
        ("45.555,18.695", "deep", "sediments", [0.0336, 0.0664, 0.0876, 0.1230]),
        ("45.555,18.695", "rock", "rock", [0.0522, 0.1030, 0.1358, 0.1908]),
    ],
)
def test_osijek_against_an_independent_program(mirror, cli, site, soil, geology, expected):
    zones = mirror / "hazard/share/ASModelVer6.1.zip"
    cli("hazard", zones, "--site", site, "--soil", soil, "--geology", geology, "-o", "out.csv")
    assert pd.read_csv("out.csv").pga_g.tolist() == pytest.approx(expected, rel=0.02)


def test_nrml_equals_geojson_and_another_kind_is_refused_by_name(cli, file, zone):
    corners = " ".join(f"{x} {y}" for x, y in ring(50)[:-1])
    nrml = file(
        f"""<nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml">
        <sourceModel><sourceGroup><areaSource id="1"><gml:posList>{corners}</gml:posList>
        <truncGutenbergRichterMFD aValue="3" bValue="1" minMag="4" maxMag="7"/>
        <hypoDepthDist><hypoDepth probability="1" depth="20"/></hypoDepthDist></areaSource>
        <kiteFaultSource id="2" name="North"/></sourceGroup></sourceModel></nrml>""",
        "synthetic.xml",
    )
    common = ("--site", "45,16", "--model", "eq4", "-o")
    assert "North is a kiteFaultSource" in cli("hazard", nrml, *common, "a.csv", exit_code=1)
    cli("hazard", nrml, "--skip-unsupported", *common, "a.csv")
    cli(
        "hazard",
        zone(ring(50), a_value=3, b_value=1, max_magnitude=7, depth_km=20),
        *common,
        "b.csv",
    )
    assert pd.read_csv("a.csv").pga_g.tolist() == pytest.approx(
        pd.read_csv("b.csv").pga_g.tolist(), rel=0.002
    )


@pytest.mark.parametrize(
    ("properties", "settings", "message"),
    [
        ({"max_magnitude": [6, 7], "max_magnitude_weights": [0.5, 0.2]}, {}, "add up to 1"),
        ({"b_value": None}, {}, "lacks 'b_value'"),
        ({"a_value": "many"}, {}, "the source 1"),
        ({}, {"model": "eq5"}, "within 30 km only"),
        ({}, {"soil": "mud"}, "rock, stiff, deep"),
        ({}, {"sites": (16, 45)}, "latitude first"),
    ],
)
def test_bad_input(zone, properties, settings, message):
    path = zone(ring(50), **{"a_value": 3, "b_value": 1, "max_magnitude": 7} | properties)
    with pytest.raises(potres.PotresError, match=message):
        potres.compute_hazard(path, **{"sites": SITE} | settings)


def test_a_cluster_gives_the_same_map(zone):
    from distributed import LocalCluster

    path = zone(ring(50), a_value=3, b_value=1, max_magnitude=7)
    # The map has over 250 nodes, which are two tiles.
    nodes = {"box": (44, 46, 15, 17), "spacing_km": 10}
    alone = potres.compute_hazard(path, **nodes)
    with LocalCluster(
        host="127.0.0.1",
        n_workers=1,
        threads_per_worker=1,
        dashboard_address=None,
        worker_dashboard_address="127.0.0.1:0",
    ) as cluster:
        spread = potres.compute_hazard(path, **nodes, scheduler=cluster.scheduler_address)
        assert "call" in cluster.scheduler.task_prefixes
    pd.testing.assert_frame_equal(alone.curves, spread.curves)

import json

import numpy as np
import pandas as pd
import pytest
from helpers import CASES
from lxml import etree
from synthetic_catalogues import synthetic_catalogue

import potres
from potres.hazard.equations.akkar import Akkar2014
from potres.hazard.equations.description import Rupture, Site


def pga(source, site, **options):
    result = potres.compute_hazard(source, [site], return_periods=[475], **options)
    return result.values.pga_g[0]


def test_a_source_across_180_degrees_is_like_any_other():
    assert pga(CASES / "dateline_source.xml", (-17, 179.9)) == pytest.approx(0.128, abs=5e-4)


def test_a_map_across_180_degrees(tmp_path):
    box = (-17.5, -16.5, 179.5, -179.5)
    settings = {"box": box, "spacing_km": 40, "return_periods": [475, 2475]}
    result = potres.compute_hazard(CASES / "dateline_source.xml", **settings)
    assert result.values.longitude.abs().between(179.5, 180).all()
    assert set(np.sign(result.values.longitude)) == {-1, 1}
    result.plot(tmp_path / "map.png")


@pytest.mark.parametrize("least", [None, 4.5])
def test_the_minimum_magnitude_only_cuts(least):
    found = pga(CASES / "nrml_split.xml", (45.8, 16), min_magnitude=least)
    assert found == pytest.approx(0.1715, abs=2e-4)


def test_what_is_not_modelled_is_refused_or_noted():
    with pytest.raises(potres.InputError, match="mutex"):
        pga(CASES / "nrml_mutex.xml", (45.8, 16))
    result = potres.compute_hazard(CASES / "subduction.xml", [(-17, 10)])
    assert "Subduction Interface" in "\n".join(result.notes)


def test_a_table_of_sites_may_hold_other_columns(cli, file):
    sites = file("Naziv;Širina;Dužina;Stanovnika\nZagreb;45,8;16;767131\n")
    output = cli("hazard", CASES / "nrml_split.xml", "--sites", sites, "-o", "out.csv")
    assert "Stanovnika" in output
    assert pd.read_csv("out.csv").latitude[0] == 45.8


def test_a_flatfiles_signed_peaks_are_two_records_in_g(file):
    text = "Mw;epi_dist;vs30_m_sec;U_pga;V_pga\n5;20;900;-98.0665;49.03325\n"
    assert potres.read_records(file(text)).pga_g.tolist() == pytest.approx([0.1, 0.05], rel=1e-3)


@pytest.mark.parametrize(
    ("vs30", "magnitude", "km", "rake", "pga_g"),
    [(800, 5.0, 10, 0, 0.074109), (270, 6.5, 5, 90, 0.50725), (1500, 7.5, 150, -90, 0.023464)],
)
def test_akkar_2014_as_openquake_has_it(vs30, magnitude, km, rake, pga_g):
    median, sigma = Akkar2014().predict(Rupture(magnitude, km, rake=rake), Site(vs30), 0)
    assert (np.exp(median), sigma) == pytest.approx((pga_g, 0.7312), rel=1e-3)


def zone(file, **more):
    ring = [[15, 45], [17, 45], [17, 46], [15, 46], [15, 45]]
    properties = {"a_value": 3, "b_value": 1, "max_magnitude": 6.5, **more}
    feature = {"geometry": {"type": "Polygon", "coordinates": [ring]}, "properties": properties}
    return file(json.dumps({"features": [feature]}), "synthetic.geojson")


def test_a_source_may_give_its_style_of_faulting(file):
    found = [pga(zone(file, rake=rake), (45.5, 16), model="akkar2014") for rake in (0, 90, -90)]
    assert np.log(np.divide(found[1:], found[0])) == pytest.approx([0.0937, -0.1091], abs=2e-3)


def test_hazard_from_far_away_is_noted_in_the_result(file):
    notes = potres.compute_hazard(zone(file), [(47.2, 16)]).values.note
    assert notes.str.contains("beyond 100 km").all()
    assert "beyond 100" not in str(potres.compute_hazard(zone(file), [(45.5, 16)]).values.note[0])


def test_rates_keep_their_sum_in_nrml_and_their_warnings_in_the_result(tmp_path):
    box = (45, 46, 15, 17)
    nodes = potres.smooth_seismicity(synthetic_catalogue(1, box=box), box, spacing_km=20)
    potres.write_nrml(nodes, tmp_path / "model.xml")
    direct = potres.compute_hazard(nodes, [(45.5, 16)], return_periods=[475]).values
    total = 0
    for law in etree.parse(tmp_path / "model.xml").iter("{*}multiMFD"):
        a, b, low, high = (
            float(law.findtext(f"{{*}}{k}")) for k in ("a_val", "b_val", "min_mag", "max_mag")
        )
        total += int(law.get("size")) * (10 ** (a - b * low) - 10 ** (a - b * high))
    expected = nodes.eval("rate_per_10000km2 * cell_area_km2 / 1e4 * 10 ** (b_value / 2)").sum()
    assert total == pytest.approx(expected, rel=1e-3)
    assert "completeness is estimated" in direct.note[0]

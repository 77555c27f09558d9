"""Earth models, against Table 1 of Latečki et al. (2021) and the rules of the manual."""

import numpy as np
import pandas as pd
import pytest
import shapely
from scipy.stats import norm

from potres.errors import PotresError
from potres.geodesy import KM_PER_DEGREE, Plane
from potres.simulation import geology
from potres.simulation.geology import build_model, layered_model, load_earth_model

CORNERS = pd.DataFrame({"latitude": [45, 45, 45.02, 45.02], "longitude": [16, 16.03] * 2})


def column_of(model, depths):
    return model.weights(np.array(depths)) @ model.columns(np.array([45.01]), np.array([16.01]))[0]


def test_brochers_polynomials_give_table_1():
    vp = np.array([1.7, 3.9, 3.6, 6.1, 7, 8])
    vs, density = (
        [0.430, 2.197, 1.943, 3.595, 3.998, 4.613],
        [1.755, 2.378, 2.334, 2.739, 2.968, 3.291],
    )
    assert geology.brocher_vs(vp) == pytest.approx(vs, abs=0.002)
    assert geology.brocher_density(vp) == pytest.approx(density, abs=0.002)


def test_layers_are_uniform_and_end_sharply():
    model = layered_model("synthetic", [0, 2.5], [[3, 1.6, 2.1, 30], [6, 3.4, 2.7, 70]])
    assert column_of(model, [0, 2.499, 2.5, 900])[:, 0].tolist() == [3, 3, 6, 6]
    assert model.values.shape == (2, 2, 4, 4)
    assert np.all(np.diff(model.depth) > 0)


def test_the_balkan_model_has_the_layers_of_the_paper():
    column = column_of(load_earth_model("balkan"), [10, 35, 50])
    np.testing.assert_allclose(column[:, :2], [[5.8, 3.45], [6.65, 3.85], [8, 4.613]])
    # Qs is 0.02 times vs in m/s.
    assert column[2, 2:] == pytest.approx([3.291, 92.26], abs=0.002)


def test_a_table_of_layers_is_cut_at_sea_level(file):
    path = file("top_km,vp_km_s,vs_km_s\n-2,3,1.5\n-0.5,4,2.2\n0.7,6,3.4\n")
    assert column_of(load_earth_model(path), [0, 0.6, 0.8])[:, 0] == pytest.approx([4, 4, 6])
    assert (
        column_of(load_earth_model(file("top_km,vp_km_s,vs_km_s\n0,3.1,2.5\n")), [3])[0, 0] == 3.1
    )
    for layer in ("0.5,6,3.4", "0,3,2.5"):
        with pytest.raises(PotresError, match="start at 0 km, and vp is well above vs"):
            load_earth_model(file(f"top_km,vp_km_s,vs_km_s\n{layer}\n"))


def test_vp_rises_evenly_through_each_layer():
    bases = {"pliocene_km": 0.8, "pannonian_km": 1.5, "miocene_km": 2.75, "pre_neogene_km": 3.5}
    model = build_model(CORNERS.assign(**bases, upper_crust_km=25, lower_crust_km=33))
    pliocene, transition = [1.7 + 0.733 * z / 0.8 for z in (0.2, 0.6)], 3.6 + 1.2 * 1.5 / 2
    expected = {
        0: 1.7,
        # Over the first 500 m, sediments rise from 1.7 km/s to their own speed.
        0.2: 1.7 + (pliocene[0] - 1.7) * 0.2 / 0.5,
        0.6: pliocene[1],
        1.25: 2.433 + 0.734 * 0.45 / 0.7,
        2: 3.167 + 0.733 * 0.5 / 1.25,
        2.75: 3.6,
        5: transition,
        12: 4.8 + 1.3 * 6.5 / 19.5,
        25: 7,
        32: 7,
        33: 8,
        60: 8,
    }
    vp, vs, density, qs = column_of(model, list(expected)).T
    assert vp == pytest.approx(list(expected.values()))
    assert (vs[-1], density[-1], qs[-1]) == pytest.approx((4.613, 3.291, 92.26), abs=0.01)
    # The nodes are 50 m apart in the first km, 125 m down to 6 km, and then 1 km.
    assert np.diff(model.depth) == pytest.approx([0.05] * 20 + [0.125] * 40 + [1] * 54)


def test_blank_horizons_have_the_depths_of_the_schema_and_rock_is_not_loose():
    found = column_of(build_model(CORNERS.assign(miocene_km=0.3)), [0.1, 0.3, 29, 30, 39, 40])[:, 0]
    miocene = 1.7 + (3.167 + 0.733 / 3 - 1.7) / 5
    assert found == pytest.approx([miocene, 3.6, 4.8 + 1.3 * 26.7 / 27.7, 7, 7, 8])


def test_a_step_is_smoothed_by_a_bell_that_is_3_km_wide_at_half_height():
    rows = np.repeat(np.arange(40), 2)
    places = {"latitude": 45 + rows * 0.5 / KM_PER_DEGREE, "longitude": [16, 16.01] * 40}
    model = build_model(pd.DataFrame(places).assign(miocene_km=np.where(rows < 20, 0, 1.5)))
    north_km = (model.latitude - 45) * KM_PER_DEGREE
    assert np.diff(north_km) == pytest.approx(0.5, abs=0.002)
    soft = norm.cdf(north_km, 9.75, 3 / np.sqrt(8 * np.log(2)))
    assert model.values[:, 0, 0, 0] == pytest.approx(3.6 - 1.9 * soft, abs=0.004)


def test_what_cannot_make_a_model_is_refused():
    horizons = CORNERS.assign(miocene_km=2.0)
    with pytest.raises(PotresError, match=r"cross at \[45.02, 16.0\]"):
        build_model(horizons.assign(pliocene_km=[1, 2, 2.1, 2.2]))
    with pytest.raises(PotresError, match="needs four points"):
        build_model(horizons[:3])
    with pytest.raises(PotresError, match="needs four points, and rules"):
        build_model(horizons, rules=pd.read_csv(geology.PAPER / "layer_rules.csv")[1:])
    # The corners are 2.2 by 2.4 km apart.
    assert build_model(horizons, spacing_km=2).values.shape[:2] == (2, 2)
    for spacing_km in (2.3, 0.0029):
        with pytest.raises(PotresError, match="2 by 2 to 600,000 nodes"):
            build_model(horizons, spacing_km=spacing_km)


def test_the_idealised_basin_deepens_from_3_km_off_medvednica_to_18_km(monkeypatch):
    monkeypatch.setattr(geology, "build_model", lambda horizons, title: horizons)
    horizons = load_earth_model("idealised-basin")
    box = horizons[["latitude", "longitude"]].agg(["min", "max"]).to_numpy().T.ravel()
    assert box == pytest.approx([45.505, 46.225, 15.7, 16.495], abs=0.007)
    assert np.diff(horizons["latitude"].unique()) * KM_PER_DEGREE == pytest.approx(0.5, abs=0.002)
    horizons, plane = horizons[::37], Plane(45.9, 16)
    ridge = shapely.linestrings(*plane.project([45.86, 45.96], [15.87, 16.08]))
    points = shapely.points(*plane.project(horizons["latitude"], horizons["longitude"]))
    depth = np.interp(shapely.distance(ridge, points), (3, 18), (0, 2.5))
    found = horizons[["pliocene_km", "pannonian_km", "miocene_km"]]
    np.testing.assert_allclose(found, np.outer(depth, [1 / 3, 2 / 3, 1]), atol=1e-3)

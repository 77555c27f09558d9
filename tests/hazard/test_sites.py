import numpy as np
import pandas as pd
import pytest
from helpers import METHOD_CASES

import potres

pytestmark = pytest.mark.filterwarnings("error::potres.PotresWarning")
ZONE = METHOD_CASES / "zone.xml"


def hazard(sites, sources=ZONE, **settings):
    return potres.compute_hazard(sources, sites, return_periods=[475], **settings)


def test_sites_have_their_names_and_their_own_ground(cli):
    path = METHOD_CASES / "sites_vs30.csv"
    others = ("--curves", "curves.csv", "--disaggregation", "parts.csv", "-o", "out.csv")
    cli("hazard", ZONE, "--sites", path, "--model", "akkar2014", "--strict", *others)
    found = pd.read_csv("out.csv").query("return_period_yr == 475").set_index("name").pga_g
    assert dict(found) == pytest.approx({"s1": 0.208, "s2": 0.160}, abs=5e-4)
    assert set(pd.read_csv("curves.csv").name) == set(pd.read_csv("parts.csv").name) == {"s1", "s2"}
    one, other = (hazard(sites, model="akkar2014").values for sites in (path, pd.read_csv(path)))
    pd.testing.assert_frame_equal(one, other)


def test_soil_and_geology_follow_the_terms_of_eq3(file):
    rows = ("A;;;", "B;Deep;sediments;", "C;B;;", "D;;;200", "E;;;800")
    text = "Naziv;Soil;Geology;Vs30 (m/s);Lat;Lon\n" + "".join(f"{r};45,8;16\n" for r in rows)
    values = hazard(file(text), soil="stiff").values
    assert values.name.tolist() == list("ABCDE")
    terms = np.log10(values.pga_g / hazard((45.8, 16)).values.pga_g[0])
    assert terms.tolist() == pytest.approx([0.1764, -0.1905, 0.1764, -0.082, 0], abs=0.002)


def test_many_speeds_are_rounded_without_harm():
    sites = pd.DataFrame({"lat": 45.8, "lon": 16, "vs30": np.linspace(300, 330, 60)})
    alone = hazard((45.8, 16), model="akkar2014", vs30=330).values.pga_g[0]
    assert hazard(sites, model="akkar2014").values.pga_g[59] == pytest.approx(alone, rel=0.005)


def test_ground_that_cannot_be_taken(file):
    with pytest.raises(potres.InputError, match="line 2: vs30 is in m/s"):
        hazard(file("lat,lon,vs30\n45.8,16,0.76\n"))
    with pytest.warns(potres.PotresWarning, match=r"unknown soil \(clay\).*line 3"):
        hazard(file("lat,lon,soil\n45.8,16,rock\n45.8,16,clay\n"))


@pytest.mark.parametrize(
    "text",
    [
        (METHOD_CASES / "sites_no_header.csv").read_text(),
        "45.8 16.0\n45.7 16.1\n",
    ],
)
def test_without_a_header_the_order_near_the_sources_is_taken_and_said(file, text):
    result = hazard(file(text))
    assert result.values.latitude.tolist() == [45.8, 45.7]
    assert "the columns are taken as" in "".join(result.notes)


def test_frames_without_known_headers():
    path = METHOD_CASES / "sites_no_header.csv"
    plain = pd.DataFrame({"north": [45.8, 45.7], "east": [16, 16.1]})
    expected = hazard(path).values
    for frame in (pd.read_csv(path), pd.read_csv(path, header=None), plain):
        pd.testing.assert_frame_equal(hazard(frame).values, expected)


def test_an_order_that_the_sources_do_not_settle(cli, file):
    corners = "15.5 45.3 16.5 45.3 16.5 46.2 15.5 46.2"
    zone = file(ZONE.read_text().replace(corners, "38 38 39 38 39 39 38 39"), "synthetic.xml")
    command = ("hazard", zone, "--sites", file("38.4,38.6\n"), "--strict", "-o", "out.csv")
    assert "give --columns sites::latitude,longitude" in cli(*command, exit_code=1)
    assert pd.read_csv("out.csv").latitude[0] == 38.6
    for names in ("sites::latitude,longitude", "latitude,longitude"):
        cli(*command, "--columns", names)
        assert pd.read_csv("out.csv").latitude[0] == 38.4


def test_each_table_takes_its_own_map(cli, file):
    sites = ("hazard", ZONE, "--site", "45.7,16", "--sites", file("P,Q\n45.8,16\n"))
    cli(*sites, "--map", "P=latitude", "--map", "Q=longitude", "-o", "plain.csv")
    header = "equation,distance,c1,c2,c3,r0_km,scatter,min_magnitude,max_magnitude"
    model = file(f"{header}\nmine,epicentral,-1.2864,0.3937,-1.382,19.5,0.2692,3,6.8\n", "eq.csv")
    maps = ("--map", "sites::P=latitude", "--map", "sites::Q=longitude")
    cli(*sites, *maps, "--model", model, "--map", "model::scatter=sigma", "-o", "own.csv")
    assert pd.read_csv("own.csv").latitude.unique().tolist() == [45.7, 45.8]
    plain, own = pd.read_csv("plain.csv"), pd.read_csv("own.csv")
    pd.testing.assert_frame_equal(plain.assign(model="mine"), own)


@pytest.mark.parametrize(
    ("header", "cell", "name"), [("Vs", 270, "vs30"), ("Bodenklasse", "C", "soil")]
)
def test_ground_under_an_unknown_header_is_asked_for(file, header, cell, name):
    path = file(f"lat,lon,{header}\n45.8,16,{cell}\n")
    with pytest.warns(potres.PotresWarning, match=f"'{header}': '{name}'"):
        hazard(path)
    for meaning, soil in ((name, "deep"), ("ignore", "rock")):
        options = potres.TableOptions(column_map={header: meaning})
        assert hazard(path, options=options).values.soil[0] == soil


def test_the_hint_for_columns_has_a_place_for_each(file):
    with pytest.raises(potres.InputError, match=r"\['NAME', 'NAME', 'NAME', 'NAME'\]\)}\)\.$"):
        hazard(file("Zagreb,45.8,16,300\n"))

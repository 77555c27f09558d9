"""Spectra, tectonic regions, faults in the integral, and logic trees."""

import numpy as np
import pandas as pd
import pytest
import synthetic_nrml as nrml
from scipy.stats import norm

import potres
from potres.hazard.equations.akkar import Akkar2014
from potres.hazard.equations.bchydro import BCHydro
from potres.hazard.equations.description import Rupture, Site
from potres.hazard.equations.regions import kind_of_region

pytestmark = pytest.mark.filterwarnings("ignore::potres.PotresWarning")
SITE, BOX = (45, 16), (44.5, 45.5, 15.3, 16.7)
# 0.1° of latitude.
TENTH_KM = 11.1195


@pytest.fixture
def sources(file):
    return lambda *parts, name="synthetic.xml": file(nrml.model(*parts), name)


def hazard(sources, site=SITE, **settings):
    return potres.compute_hazard(sources, site, **{"return_periods": [475]} | settings)


def rates(*arguments, **settings):
    return hazard(*arguments, levels_g=[0.05, 0.2], **settings).curves["rate_per_yr"].to_numpy()


def closed_form(equation, rupture, site, period, rate):
    """The motion at 475 years from one earthquake. The equations have tests of their own."""
    mean, sigma = equation.predict(rupture, site, period)
    return np.exp(norm.isf(1 / 475 / rate, mean, sigma))


def test_a_spectrum_and_what_each_row_names(sources):
    path = sources(nrml.point(45.1, 16, nrml.one_size(6, 0.02)))
    values = hazard(path, model="akkar2014", vs30=200, periods=[1, 0, 0.25]).values
    expected = [
        closed_form(Akkar2014(), Rupture(6, TENTH_KM), Site(200), period, 0.02)
        for period in (0, 0.25, 1)
    ]
    assert values["sa_g"].tolist() == pytest.approx(expected, rel=0.005)
    assert values["pga_g"].isna().tolist() == [False, True, True]
    named = values[["model", "sources", "soil", "vs30"]].drop_duplicates()
    assert named.to_numpy().tolist() == [["akkar2014", "synthetic.xml", "deep", 200]]
    assert values["geology"].isna().all()


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"periods": [0.2]}, "eq3 gives the PGA alone"),
        ({"periods": [475], "model": "akkar2014"}, "periods to 4 s"),
        ({"periods": [-1]}, "0 is the PGA"),
    ],
)
def test_a_period_that_the_equation_lacks(sources, settings, message):
    with pytest.raises(potres.PotresError, match=message):
        hazard(sources(nrml.area(BOX, nrml.law())), **settings)


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("Shallow Default", "crust"),
        ("Stable Continental Crust", "stable"),
        ("Non-Cratonic", "stable"),
        ("Shield", "craton"),
        ("Subduction IntraSlab", "slab"),
        ("Non-Subduction Deep", "deep"),
        ("Active Deep Crust", "deep"),
        ("Subduction Interface", "interface"),
        ("Induced", None),
    ],
)
def test_the_usual_names_of_regions(name, kind):
    assert kind_of_region(name) == kind


@pytest.mark.parametrize("xvf_km", [150, -60])
def test_a_deep_source_gets_the_equation_for_slabs(sources, file, xvf_km):
    path = sources(nrml.point(45.5, 16, nrml.one_size(7, 0.02), 120, "Subduction Inslab"))
    text = '[BCHydroESHM20SSlab]\nfaba_taper_model = "SFunc"\na = -100.0\nb = 100.0'
    tree = file(nrml.tree(nrml.equations({text: 1}, "Subduction Inslab")), "synthetic_tree.xml")
    site = pd.DataFrame({"lat": [45], "lon": [16], "xvf": [xvf_km], "region": [3]})
    rupture = Rupture(7, np.hypot(5 * TENTH_KM, 120), 120)
    expected = closed_form(BCHydro(True), rupture, Site(xvf_km=xvf_km), 0, 0.02)
    result = hazard(path, site, model=tree)
    assert result.values["pga_g"][0] == pytest.approx(expected, rel=0.005)
    assert not any("not used" in note or "volcanic arc" in note for note in result.notes)
    with pytest.warns(potres.PotresWarning, match="in front of a volcanic arc"):
        hazard(path, model=tree)


def test_a_crustal_model_leaves_deep_sources_to_their_own_equations(sources):
    path = sources(nrml.area(BOX, nrml.law(low=5.5, high=7.5), 120))
    with pytest.warns(potres.PotresWarning, match="bchydro_slab in place of eq3"):
        values = hazard(path).values
    assert values["model"][0] == "eq3 + bchydro_slab"
    assert values["pga_g"][0] == hazard(path, model="eshm20").values["pga_g"][0]


def test_a_source_without_an_equation_is_refused_if_it_is_in_reach(sources, file):
    crust = nrml.area(BOX, nrml.law())
    near, far = (
        sources(
            crust, nrml.area(box, nrml.law(), 3, "Induced", "gas"), name=f"synthetic{box[0]}.xml"
        )
        for box in (BOX, (53, 54, 6, 7))
    )
    with pytest.raises(potres.PotresError, match=r"no equation for the region 'Induced'.*gas"):
        hazard(near)
    skipped = hazard(near, skip_unsupported=True).values
    assert skipped["pga_g"][0] == hazard(far).values["pga_g"][0]
    assert "too low" in skipped["note"][0]
    tree = file(nrml.tree(nrml.equations({"AkkarEtAlRjb2014": 1})), "synthetic_tree.xml")
    for region in ("Subduction Inslab", "Stable Shallow Crust"):
        with pytest.raises(potres.PotresError, match=f"no equation for the region '{region}'"):
            hazard(sources(nrml.area(BOX, nrml.law(), region=region)), model=tree)


def test_a_model_without_vranceas_deep_earthquakes_is_pointed_out(sources):
    crust = nrml.area((43, 47, 24, 29), nrml.law())
    deep = nrml.area((45.4, 45.9, 26.2, 26.9), nrml.law(), 130, name="deep")
    assert "deep earthquakes of Vrancea" in hazard(sources(crust), (44.43, 26.1)).values["note"][0]
    assert "Vrancea" not in hazard(sources(crust, deep), (44.43, 26.1)).values["note"][0]


def test_ruptures_of_a_size_that_are_taken_as_points_are_pointed_out(sources):
    path = sources(nrml.area(BOX, nrml.law(), scaling="WC1994"))
    assert "point ruptures" in hazard(path, model="eshm20").values["note"][0]
    assert "point ruptures" not in hazard(path, model="akkar2014").values["note"][0]


@pytest.mark.parametrize(("dip", "latitude", "km"), [(90, 45.1, TENTH_KM), (45, 44.95, 0)])
def test_a_rupture_of_the_whole_fault_in_closed_form(sources, dip, latitude, km):
    """The second site is above the fault, which dips to the south."""
    path = sources(nrml.fault("15.85 45 16.15 45", nrml.one_size(7, 0.01), dip, 90))
    expected = closed_form(Akkar2014("joyner_boore"), Rupture(7, km, rake=90), Site(), 0, 0.01)
    found = hazard(path, (latitude, 16), model="akkar2014").values["pga_g"][0]
    assert found == pytest.approx(expected, rel=0.005)


def test_a_map_gives_what_its_nodes_give_as_sites(sources):
    path = sources(
        nrml.area(BOX, nrml.law(high=6)),
        nrml.area(BOX, nrml.law(), 90, "Subduction Inslab", "slab"),
        nrml.fault("15.7 44.9 16.3 45.1", nrml.law(3, 0.9, 6, 6.8), 50, -90),
    )
    settings = {"model": "eshm20", "periods": [0, 0.1, 0.3, 1], "truncation": 3}
    nodes = hazard(path, None, box=BOX, spacing_km=9, **settings).values
    assert len(nodes) > 400
    places = nodes[["latitude", "longitude"]].drop_duplicates()[::23]
    alone = hazard(path, places, quantiles=False, **settings).values
    both = alone.merge(nodes, on=["latitude", "longitude", "period_s"])
    assert both["sa_g_x"].tolist() == pytest.approx(both["sa_g_y"].tolist(), rel=1e-4)


def test_the_mean_and_the_quantiles_of_two_trees(sources, file):
    weights = {"synthetic0.xml": 0.7, "synthetic1.xml": 0.3}
    names = {"AkkarEtAlRjb2014": 0.6, "[KothaEtAl2020ESHM20]\nsigma_mu_epsilon = 1.0": 0.4}
    files = [
        sources(nrml.area(BOX, nrml.law(a, high=high)), name=name)
        for name, a, high in zip(weights, (3, 3.8), (6.5, 7), strict=True)
    ]
    paths = np.array(
        [
            rates(path, model=file(nrml.tree(nrml.equations({name: 1})), "one.xml"))
            for path in files
            for name in names
        ]
    )
    trees = [
        file(nrml.tree(nrml.branch_set("sourceModel", weights)), "sources.xml"),
        file(nrml.tree(nrml.equations(names)), "equations.xml"),
    ]
    result = hazard(trees, levels_g=[0.05, 0.2])
    curves, shares = result.curves, np.array([0.42, 0.28, 0.18, 0.12])
    assert curves["rate_per_yr"].tolist() == pytest.approx((shares @ paths).tolist(), rel=1e-4)
    for name, share in (("p05", 0.05), ("p50", 0.5), ("p84", 0.84), ("p95", 0.95)):
        expected = np.quantile(paths, share, axis=0, weights=shares, method="inverted_cdf")
        assert curves[f"rate_{name}_per_yr"].tolist() == pytest.approx(expected.tolist(), rel=1e-4)
    assert result.values.eval("sa_p05_g < sa_g < sa_p95_g").all()
    assert not any("overlap" in note for note in result.notes)
    assert hazard(trees, quantiles=False).values["sa_p50_g"].isna().all()


def test_a_large_tree_is_sampled_evenly(sources):
    """Three regions have 3,375 paths, all of them taken. With a faint fourth they are sampled."""
    regions = {nrml.CRUST: 10, "Subduction Inslab": 80, "Non-Subduction Deep": 130}
    parts = [nrml.area(BOX, nrml.law(), km, name, name[:3]) for name, km in regions.items()]
    faint = nrml.area(BOX, nrml.law(-5), 20, "Subduction Interface", "faint")
    columns = ["sa_p05_g", "sa_p16_g", "sa_p50_g", "sa_p84_g", "sa_p95_g"]
    whole, sample = (
        hazard(sources(*own), model="eshm20").values.loc[0, columns].tolist()
        for own in (parts, [*parts, faint])
    )
    assert sample == pytest.approx(whole, rel=0.02)


def test_branches_that_change_one_source(sources, file):
    def pair(name, **changes):
        other = nrml.area((44.5, 45.5, 16.7, 17.5), nrml.law(), name="other")
        return sources(nrml.area(BOX, nrml.law(**changes)), other, name=name)

    pair("synthetic.xml")
    tree = nrml.tree(
        nrml.branch_set("sourceModel", {"synthetic.xml": 1}),
        nrml.branch_set("abGRAbsolute", {"3 0.9": 0.5, "4 1.1": 0.5}, "c", applyToSources="a"),
        nrml.branch_set(
            "maxMagGRAbsolute", {"7": 1}, "d", applyToSources="a", applyToBranches="c1"
        ),
    )
    expected = rates(pair("one.xml", a=3, b=0.9)) + rates(pair("two.xml", a=4, b=1.1, high=7))
    assert rates(file(tree, "tree.xml")).tolist() == pytest.approx(
        (expected / 2).tolist(), rel=1e-9
    )


@pytest.mark.parametrize(
    ("sets", "message"),
    [
        ([("sourceModel", {"synthetic.xml": 0.5})], "add up to 0.5"),
        (
            [("sourceModel", {"synthetic.xml": 0.5, "absent.xml": 0.5})],
            "absent.xml, which is missing",
        ),
        (
            [("sourceModel", {"synthetic.xml": 1}), ("simpleFaultDipRelative", {"5": 1})],
            "DipRelative",
        ),
        ([("sourceModel", {"synthetic.xml": 1}), ("abGRAbsolute", {"4": 1})], "must hold 2"),
        ([("sourceModel", {"tree.xml": 1})], "no source model in NRML"),
        ([("gmpeModel", {"AkkarEtAlRjb2014": 1})], "applyToTectonicRegionType"),
    ],
)
def test_what_a_tree_cannot_mean_is_refused(sources, file, sets, message):
    sources(nrml.area(BOX, nrml.law()))
    tree = file(nrml.tree(*(nrml.branch_set(*each) for each in sets)), "tree.xml")
    with pytest.raises(potres.InputError, match=message):
        hazard(tree)


def test_an_openquake_job_gets_a_hint(file):
    with pytest.raises(potres.InputError, match="Give its tree of sources"):
        hazard(file("[general]\ncalculation_mode = classical\n", "job.ini"))


def test_an_unknown_equation_is_named(sources, file):
    tree = file(nrml.tree(nrml.equations({"BooreEtAl2014": 1})), "tree.xml")
    with pytest.raises(potres.InputError, match="BooreEtAl2014 is not modelled"):
        hazard(sources(nrml.area(BOX, nrml.law())), model=tree)


def test_the_disaggregation_parts_the_regions(sources):
    parts = [nrml.area(BOX, nrml.law()), nrml.area(BOX, nrml.law(3), 90, "Subduction Inslab", "s")]
    settings = {"model": "eshm20", "periods": [1]}
    result = hazard(sources(*parts), disaggregation=True, **settings)
    slab = hazard(sources(parts[1]), levels_g=result.values["sa_g"], **settings).curves
    shares = result.disaggregation.groupby("tectonic_region")["share"].sum()
    assert shares["Subduction Inslab"] == pytest.approx(475 * slab["rate_per_yr"][0], rel=0.01)
    assert shares.sum() == pytest.approx(1)


def test_the_command_with_a_town_and_a_spectrum(cli, sources):
    path = sources(nrml.area((45, 46, 18, 19.5), nrml.law()))
    options = ("--model", "eshm20", "--periods", "0,0.2,1", "--return-periods", 475)
    shown = cli("hazard", path, "--site", "Osijek", *options, "--plot", "a.png", "-o", "a.csv")
    values = pd.read_csv("a.csv")
    assert values[["name", "period_s"]].to_numpy().tolist() == [["Osijek", p] for p in (0, 0.2, 1)]
    assert "Sources: synthetic.xml. Model: eshm20." in shown
    both = hazard(path, ["Osijek", (45.5, 19)], model="eshm20").values
    assert both["sa_g"][0] == values["sa_g"][0] != both["sa_g"][1]
    assert potres.plot(values).axes[1].get_title() == "Uniform hazard spectrum"


def test_a_deep_layer_is_the_same_from_its_table_and_its_nrml(tmp_path):
    latitude, longitude = np.meshgrid(np.arange(44.6, 45.5, 0.2), np.arange(15.5, 16.6, 0.25))
    nodes = pd.DataFrame({"latitude": latitude.ravel(), "longitude": longitude.ravel()}).round(2)
    law = {"cell_area_km2": 437, "reference_magnitude": 4.5, "b_value": 1, "max_magnitude": 7.5}
    crust = nodes.assign(**law | {"max_magnitude": 6}, rate_per_10000km2=0.1)
    deep = nodes.assign(**law, rate_per_10000km2=0.9)
    layered = crust.assign(
        rate_per_10000km2=1.0,
        max_magnitude=7.5,
        shallow_max_magnitude=6,
        deep_rate_per_10000km2=0.9,
        deep_depth_km=100,
    )
    expected = rates(crust, model="eshm20") + rates(deep, model="eshm20", depth_km=100)
    assert rates(layered, model="eshm20").tolist() == pytest.approx(expected.tolist(), rel=1e-6)
    potres.write_nrml(layered, tmp_path / "synthetic.xml")
    found = rates(tmp_path / "synthetic.xml", model="eshm20")
    assert found.tolist() == pytest.approx(expected.tolist(), rel=0.02)

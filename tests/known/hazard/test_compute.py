from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from plain_hazard import CRUST, SITE, Box, SyntheticEquation, grid, motion_of, north_of
from scipy.optimize import brentq

from potres.errors import PotresError
from potres.hazard.compute import _for_only_table, compute_hazard
from potres.hazard.equations.regions import for_crust
from potres.hazard.source_model import Doubt, Published, SourceModel
from potres.hazard.zones import Zone
from potres.tables.notes import Note, is_warning, warning
from potres.tables.options import TableOptions

pytestmark = pytest.mark.filterwarnings("ignore::potres.PotresWarning")
EQUATION = SyntheticEquation()
TREE = motion_of((0.3, EQUATION), (0.7, SyntheticEquation(0.4)))
BOX = Box((45.2, 45.4, 16.1, 16.3))


def model(*boxes, motion=None, **more):
    zones = [Zone("synthetic", [box.source], np.array([box.outline])) for box in boxes or [BOX]]
    return SourceModel(zones, motion=motion or motion_of((1, EQUATION)), **more)


def named(motion=None, doubts=(), **more):
    """A published model that cuts the scatter at one sigma, and counts to 60 km."""
    settings = Published(1, lambda _: 60.0, lambda sites: sites[["xvf_km"]], lambda _: doubts)
    return model(motion=motion, published=settings, **more)


def test_by_default_a_site_gets_the_pga_on_rock_at_the_four_return_periods_of_osijek():
    def excess(level, years):
        return BOX.hazard(EQUATION, levels=[level]).sum() - 1 / years

    result = compute_hazard(model(), SITE)
    expected = [brentq(excess, 0.01, 3, args=years) for years in (95, 475, 975, 2475)]
    assert result.values["return_period_yr"].tolist() == [95, 475, 975, 2475]
    assert result.values["pga_g"].tolist() == pytest.approx(expected, rel=5e-3)
    assert result.disaggregation.empty
    assert not any(map(is_warning, result.notes))


def test_curves_have_the_levels_asked_for_and_only_the_magnitudes_from_the_minimum():
    settings = {"levels_g": [0.3, 10], "periods": [0.7], "vs30": 430, "min_magnitude": 6}
    result = compute_hazard(model(), SITE, **settings)
    expected = BOX.hazard(EQUATION, SITE, 430, 0.7, [0.3])[1, 0]
    assert result.curves["rate_per_yr"][0] == pytest.approx(expected, rel=2e-3)
    assert result.values["pga_g"].isna().all()
    assert "cm/s²" not in "".join(result.notes)
    assert "cm/s²" in "".join(compute_hazard(model(), SITE, levels_g=[10.1]).notes)


@pytest.mark.parametrize(
    ("sources", "given", "km"), [(model(), None, 300), (named(), None, 60), (named(), 90, 90)]
)
def test_earthquakes_count_to_300_km_or_the_models_own_or_the_given_distance(sources, given, km):
    sites = [north_of((45.4, 16.2), km + more) for more in (-0.3, 0.3)]
    curves = compute_hazard(sources, sites, max_distance_km=given, levels_g=[1e-4]).curves
    assert (curves["rate_per_yr"] > 0).tolist() == [True, False]


def test_only_a_named_model_cuts_the_scatter_unasked():
    # One sigma above the largest median.
    level = np.exp(EQUATION.mean(6.4, 0, 13, 35, 800, 0) + 0.61)
    for truncation, is_exceeded in ((None, False), (2, True)):
        curves = compute_hazard(named(), SITE, levels_g=[level], truncation=truncation).curves
        assert (curves["rate_per_yr"][0] > 0) == is_exceeded


def test_a_source_without_a_depth_is_10_km_deep():
    def pga(**depth):
        zone = {
            "geometry": BOX.outline.__geo_interface__,
            "properties": {"magnitudes": 6, "rates": 1},
        }
        return compute_hazard(zone, SITE, model="eq4", **depth).values["pga_g"][0]

    assert pga() == pga(depth_km=10) > pga(depth_km=11)


@pytest.mark.parametrize(
    ("count", "has_quantiles", "has_shares"),
    [(1, True, True), (20, True, False), (21, False, False)],
)
def test_up_to_20_sites_get_quantiles_and_one_may_get_shares(count, has_quantiles, has_shares):
    settings = {"disaggregation": None, "return_periods": [475], "max_distance_km": 2000}
    result = compute_hazard(model(motion=TREE), [SITE] * count, **settings)
    assert result.values["sa_p50_g"].notna().all() == has_quantiles
    assert (not result.disaggregation.empty) == has_shares


def test_a_map_has_nodes_5_km_apart_and_neither_quantiles_nor_shares():
    def values(north):
        box = (45.3, north, 16.2, 16.2)
        return compute_hazard(model(motion=TREE), box=box, disaggregation=None).values

    assert values(45.36)["latitude"].unique() == pytest.approx([45.3, 45.3 + 5 / 111.195])
    assert values(45.3)[["sa_p50_g", "median_magnitude"]].isna().all(axis=None)


def test_the_rows_of_a_named_models_map_leave_out_the_notes_that_all_share():
    own = Doubt(Note("own"), np.ones((1, 1, 1), bool))
    doubts = [Doubt(Note("shared")), Doubt(warning("grave")), own]
    box = (45.3, 45.3, 16.2, 16.2)
    assert compute_hazard(named(doubts=doubts), box=box).values["note"][0] == "own; grave"
    assert "shared" in compute_hazard(named(doubts=doubts), SITE).values["note"][0]
    assert "shared" in compute_hazard(model(notes=[Note("shared")]), box=box).values["note"][0]


def test_a_named_models_own_equations_are_stretched_with_a_note_and_others_with_a_warning():
    def level(sources, **settings):
        notes = compute_hazard(sources, SITE, **settings).notes
        return [note.level for note in notes if "of the hazard comes from magnitudes" in note]

    narrow = motion_of((1, SyntheticEquation(magnitudes=(4, 5))))
    assert (level(named(narrow)), level(model(motion=narrow))) == (["note"], ["warning"])


@pytest.mark.parametrize(("count", "is_everywhere"), [(100, False), (101, True)])
def test_of_over_100_sites_a_sampled_warning_stands_in_every_row(count, is_everywhere):
    sources = model(motion=motion_of((1, SyntheticEquation(data_reach_km=27))))
    values = compute_hazard(sources, [(45.8, 16.2)] + [SITE] * (count - 1)).values
    assert values["note"].str.contains("beyond 27 km").all() == is_everywhere


def test_the_rim_of_a_grid_matters_unless_other_sources_lie_beside_it():
    def is_warned(sources):
        sources = replace(sources, nodes=[grid([45.3], [16.2], cell_area_km2=100)])
        return "gridded rates end" in "".join(compute_hazard(sources, SITE).notes)

    two = model(BOX, Box((46, 47, 16, 17)))
    assert is_warned(model())
    assert not is_warned(two)
    assert is_warned(replace(named(), zones=two.zones))


def test_the_model_is_named_with_the_equations_that_stand_in():
    sources = model(BOX, replace(BOX, region="Volcanic"), motion=for_crust(EQUATION))
    assert CRUST in sources.motion.branches
    assert compute_hazard(sources, SITE).values["model"][0] == "synthetic + lanzano2019"


@pytest.mark.parametrize("places", [{}, {"sites": SITE, "box": (45, 46, 16, 17)}])
def test_a_run_has_sites_or_a_box(places):
    with pytest.raises(PotresError, match="Give either"):
        compute_hazard(model(), **places)


def test_the_plain_options_go_to_a_side_table_only_if_it_is_the_only_table():
    options = TableOptions(column_map={"P": "latitude", "Q": "name", "R": "b_value"})
    found = _for_only_table(options, {"sources": False, "sites": True, "model": False})
    assert found.tables["sites"].column_map == {"P": "latitude", "Q": "name"}
    for given in ({"sites": True, "model": True}, {"sources": True}, {"sites": False}):
        assert _for_only_table(options, given) is options
    assert _for_only_table(found, {"sites": True}) is found
    sites = pd.DataFrame({"P": [45.3], "lon": [16.2], "Q": ["a"]})
    gridded = named(nodes=[grid([45.3], [16.2])])
    assert compute_hazard(gridded, sites, options=options).values["latitude"][0] == 45.3

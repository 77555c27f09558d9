import json

import numpy as np
import pandas as pd
import pytest
from plain_hazard import Box

from potres.hazard.ground_motion import paper_table
from potres.hazard.osijek import _beside_official, study_osijek
from potres.resources import DATA

# The site that Bulajić et al. (2022) print, and the centre of the city.
SITES = [(45 + 32 / 60, 18 + 23 / 60), (45.555, 18.695)]


def test_the_official_ranges_are_those_that_the_paper_prints():
    """Deep soil has 0.15 to 0.18 g at 475 years, and intensity VIII is 0.159 to 0.199 g."""
    official = paper_table("official_hazard").query("city == 'Osijek'")
    soils, years = ["deep", "rock", "stiff", "deep"], [475, 475, 475, 500]
    values = pd.DataFrame({"soil": soils, "return_period_yr": years, "pga_g": 0.16})
    found = _beside_official(values, official, DATA)
    assert found[["pga_min_g", "pga_max_g", "soil_factor"]].to_numpy().tolist() == [
        [0.15, 0.18, 1.5],
        [0.1, 0.12, 1],
        [0.135, 0.162, 1.35],
        [0.159, 0.199, 1],
    ]
    assert found["is_within"].tolist() == [True, False, True, True]


@pytest.mark.filterwarnings("ignore::potres.PotresWarning")
def test_the_study_has_the_papers_sites_grounds_and_return_periods(file, tmp_path, monkeypatch):
    drawn, written = {}, {}
    monkeypatch.setattr("potres.hazard.osijek.write_frames", written.update)
    monkeypatch.setattr(
        "potres.hazard.result.Hazard.plot", lambda own, path: drawn.update({path.stem: own.values})
    )
    outline = Box((45.5, 45.6, 18.4, 18.6)).outline.__geo_interface__
    zone = {"geometry": outline, "properties": {"magnitudes": 6, "rates": 0.1}}
    tables = study_osijek(file(json.dumps(zone), "synthetic.geojson"), DATA, tmp_path)
    values, maps = tables["osijek_hazard"], tables["osijek_maps"]
    np.testing.assert_allclose(
        values[["latitude", "longitude"]].drop_duplicates(), SITES, atol=5e-5
    )
    assert set(values["return_period_yr"]) == {95, 475, 975, 2475, 50, 100, 200, 500, 1000, 10000}
    assert set(tables["osijek_disaggregation"]["soil"]) == {"deep"}
    assert {name: set(each["soil"]) for name, each in drawn.items()} == {
        "osijek_curves": {"deep"},
        "osijek_deep_sediments": {"deep"},
        "osijek_rock_intermediate": {"rock"},
    }
    assert {path.stem: set(each["soil"]) for path, each in written.items()} == {
        "osijek_deep_sediments": {"deep"},
        "osijek_rock_intermediate": {"rock"},
    }
    # The maps have nodes 2 km apart, and hold both sites with a margin of under 0.2°.
    assert np.diff(np.unique(maps["latitude"])) == pytest.approx(2 / 111.195, abs=2e-5)
    places = maps[["latitude", "longitude"]]
    margins = [*np.min(SITES, axis=0) - places.min(), *places.max() - np.max(SITES, axis=0)]
    assert 0 < min(margins) < max(margins) < 0.2

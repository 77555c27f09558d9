import numpy as np
import pytest
from lxml import etree
from plain_hazard import box_km2, grid

from potres.hazard.nrml import write_nrml


def test_a_cells_points_are_centred_on_it_and_together_have_its_rate_in_openquakes_law(tmp_path):
    nodes = grid([45.3, 45.5], [16.2, 16.2], deep_rate_per_10000km2=[0.2, 0], deep_depth_km=100)
    write_nrml(nodes, tmp_path / "synthetic.xml", depth_km=8)
    found = []
    for source in etree.parse(tmp_path / "synthetic.xml").iter("{*}multiPointSource"):
        a, b, high = (float(source.findtext(f".//{{*}}{k}")) for k in ("a_val", "b_val", "max_mag"))
        points = np.array(source.findtext(".//{*}posList").split(), float).reshape(-1, 2)
        rate = len(points) * (10 ** (a - b * 4.2) - 10 ** (a - b * high))
        depth = float(source.find(".//{*}hypoDepth").get("depth"))
        found.append([*points.mean(axis=0), depth, rate])
    south, north = (box_km2(each, each + 0.2, 0, 0.3) / 1e4 for each in (45.2, 45.4))
    expected = [
        [16.2, 45.3, 8, 0.5 * south],
        [16.2, 45.5, 8, 0.7 * north],
        [16.2, 45.3, 100, 0.2 * south],
    ]
    assert np.array(found) == pytest.approx(np.array(expected), rel=3e-5)

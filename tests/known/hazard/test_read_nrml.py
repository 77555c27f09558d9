"""What the numbers of NRML mean, as OpenQuake's manual defines them."""

import numpy as np
import pytest
import synthetic_nrml as nrml
from plain_hazard import degrees

from potres.hazard.read_nrml import Reading, nrml_zones
from potres.hazard.zones import Limits

BOX = (45.1, 45.6, 15.9, 16.7)
DEPTH = '<hypoDepthDist><hypoDepth probability="1" depth="10"/></hypoDepthDist>'


@pytest.fixture
def read(file):
    def sources(text, least=None):
        [zone] = nrml_zones(file(nrml.model(text)), Reading(Limits(least, 9, False), []))
        return zone.sources

    return sources


@pytest.mark.parametrize(("least", "low"), [(None, 4.6), (5.2, 5.2)])
def test_the_a_value_also_counts_the_earthquakes_above_the_maximum(read, least, low):
    [source] = read(nrml.area(BOX, nrml.law(3.4, 0.9, 4.6, 6.3)), least)
    edges = np.arange(low, 6.31, 0.05)
    np.testing.assert_allclose(source.rates, -np.diff(10 ** (3.4 - 0.9 * edges)))
    np.testing.assert_allclose(source.magnitudes, edges[:-1] + 0.025)


def test_an_incremental_minimum_is_the_middle_of_its_bin(read):
    rates = "<occurRates>0.3 0.1 0.02</occurRates>"
    law = f'<incrementalMFD minMag="4.7" binWidth="0.2">{rates}</incrementalMFD>'
    [source] = read(nrml.area(BOX, law))
    np.testing.assert_allclose(
        [source.magnitudes, source.rates], [[4.7, 4.9, 5.1], [0.3, 0.1, 0.02]]
    )


def test_each_depth_and_rake_has_its_own_probability_and_the_longitude_is_first(read):
    spread = (
        '<hypoDepthDist><hypoDepth probability="0.3" depth="5"/>'
        '<hypoDepth probability="0.7" depth="15"/></hypoDepthDist><nodalPlaneDist>'
        '<nodalPlane probability="0.6" strike="10" dip="50" rake="-90"/>'
        '<nodalPlane probability="0.4" strike="20" dip="30" rake="90"/></nodalPlaneDist>'
    )
    [source] = read(nrml.point(45.3, 16.2, nrml.one_size(6, 0.02)).replace(DEPTH, spread))
    assert (source.mean_depth_km, dict(source.rakes)) == (12, {-90: 0.6, 90: 0.4})
    assert degrees(source.cap[0]) == pytest.approx([16.2, 45.3])


def test_each_of_many_points_has_its_own_law(read):
    numbers = {"a_val": "3.4 2.1", "b_val": 0.9, "min_mag": 4.6, "max_mag": "6.3 7"}
    law = "".join(f"<{name}>{value}</{name}>" for name, value in numbers.items())
    sources = read(
        '<multiPointSource id="1"><gml:posList>16 45 17 46</gml:posList>'
        f'<multiMFD kind="truncGutenbergRichterMFD">{law}</multiMFD>{DEPTH}</multiPointSource>'
    )
    # A point is a square of a quarter of a km².
    found = [each.density[0] / 4 * each.rates.sum() for each in sources]
    expected = [10**a * (10 ** (-0.9 * 4.6) - 10 ** (-0.9 * m)) for a, m in ((3.4, 6.3), (2.1, 7))]
    assert found == pytest.approx(expected)


def test_a_fault_has_bins_of_0_1_and_its_own_rake_at_its_middle_depth(read):
    [source] = read(nrml.fault("16 45 16.3 45", nrml.law(3.4, 0.9, 6, 6.3), 60, -70))
    assert source.magnitudes.tolist() == [6.05, 6.15, 6.25]
    assert (source.rakes, source.mean_depth_km) == (((-70, 1),), 6)

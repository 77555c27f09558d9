"""What the numbers of a polygon mean."""

import numpy as np
import pytest
import shapefile
from plain_hazard import Box, rate_above

from potres.hazard.read import read_sources
from potres.hazard.zones import Limits

# The fields of SHARE's shapefile. SS, NF and TF are per cent of strike-slip, normal and thrust.
SHARE = {"A": 3.4, "B": 0.9, "SS": 15, "NF": 60, "TF": 25, "MINDEPTH": 3, "MAXDEPTH": 24}
SHARE |= {"HYPODEPTH1": 6, "HYPODEPTH2": 11, "HYPODEPTH3": 19}
SHARE |= {"WHDEPTH1": 0.2, "WHDEPTH2": 0.7, "WHDEPTH3": 0.1}
SHARE |= {"MAXMAG01": 6.1, "MAXMAG02": 6.3, "MAXMAG03": 6.5, "MAXMAG04": 6.7}
SHARE |= {"WMAXMAG01": 0.5, "WMAXMAG02": 0.25, "WMAXMAG03": 0.15, "WMAXMAG04": 0.1}


@pytest.fixture
def share_zone(tmp_path):
    def read(**changes):
        fields = SHARE | changes
        path = tmp_path / f"synthetic_share_{len(changes)}.shp"
        with shapefile.Writer(path) as writer:
            for name in fields:
                writer.field(name, "N", 12, 4)
            writer.poly([Box().outline.exterior.coords[::-1]])
            writer.record(*fields.values())
        [source] = read_sources(path, Limits(None, 9, False)).sources
        return source

    return read


def polygon(least=None, **properties):
    feature = {"geometry": Box().outline.__geo_interface__, "properties": properties}
    [source] = read_sources(feature, Limits(least, 9, False)).sources
    return source


def test_shares_normal_faults_have_a_rake_of_minus_90_and_its_thrusts_one_of_90(share_zone):
    """The signs are those of Aki and Richards."""
    assert dict(share_zone().rakes) == pytest.approx({0: 0.15, -90: 0.6, 90: 0.25})
    assert share_zone(SS=0, NF=0, TF=0).rakes == ((0, 1),)


def test_shares_depths_have_their_weights_or_lie_in_the_middle_of_the_range(share_zone):
    source = share_zone()
    np.testing.assert_allclose(
        [source.depths_km, source.depth_weights], [[6, 11, 19], [0.2, 0.7, 0.1]]
    )
    assert share_zone(WHDEPTH1=0, WHDEPTH2=0, WHDEPTH3=0).depths_km.tolist() == [13.5]


def test_shares_a_and_b_give_the_rate_from_magnitude_4_and_each_maximum_has_its_weight(share_zone):
    source, maxima = share_zone(), {6.1: 0.5, 6.3: 0.25, 6.5: 0.15, 6.7: 0.1}
    edges, rate = np.arange(4, 6.69, 0.05), 10 ** (3.4 - 0.9 * 4)
    expected = sum(w * rate_above(edges, rate, 0.9, 4, high) for high, w in maxima.items())
    np.testing.assert_allclose(source.rates[::-1].cumsum()[::-1], expected)


@pytest.mark.parametrize(("least", "low"), [(None, 4.6), (4, 4.6), (5.2, 5.2)])
def test_a_polygons_a_and_b_give_the_rate_from_its_own_minimum(least, low):
    source = polygon(least, a_value=3.4, b_value=0.9, min_magnitude=4.6, max_magnitude=6.3)
    rate = 10 ** (3.4 - 0.9 * 4.6)
    assert source.rates.sum() == pytest.approx(rate_above(low, rate, 0.9, 4.6, 6.3))
    assert (source.mean_depth_km, source.rakes) == (9, ((0, 1),))


def test_lists_keep_their_order_beside_their_weights():
    source = polygon(
        magnitudes=[6, 5],
        rates=[0.01, 0.2],
        rake=[270, 90],
        rake_weights=[0.8, 0.2],
        depth_km=[20, 5],
        depth_weights=[0.4, 0.6],
    )
    assert dict(zip(source.magnitudes, source.rates, strict=True)) == {6: 0.01, 5: 0.2}
    assert (dict(source.rakes), source.mean_depth_km) == ({-90: 0.8, 90: 0.2}, 11)

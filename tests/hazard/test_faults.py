"""Floating ruptures. Expected values are closed forms on a flat Earth, unless a test says not."""

import pickle

import numpy as np
import pytest
import shapely
from lxml import etree

from potres.geodesy import KM_PER_DEGREE, unit_vectors
from potres.geodesy import Plane as LocalPlane
from potres.hazard.faults.plane import floating
from potres.hazard.faults.read import plane_of
from potres.hazard.faults.rings import add_ring_shares
from potres.hazard.zones import Unsupported

EDGES = 200 * np.linspace(0, 1, 151) ** 2
MIDDLES = (EDGES[1:] + EDGES[:-1]) / 2
HERE = LocalPlane(0, 20)
DISTANCES = ["epicentral", "hypocentral", "joyner_boore", "rupture"]


def line(points, at=HERE):
    """From km east and north, and perhaps depth."""
    points = np.array(points, float)
    latitude, longitude = at.unproject(points[:, 0], points[:, 1])
    numbers = np.column_stack([longitude, latitude, points[:, 2:]]).ravel()
    return f"<LineString><posList>{' '.join(map(str, numbers))}</posList></LineString>"


def simple(trace=((0, 0), (0, 40)), dip=90, upper=0, lower=12, at=HERE):
    return (
        f"<simpleFaultGeometry>{line(trace, at)}<dip>{dip}</dip>"
        f"<upperSeismoDepth>{upper}</upperSeismoDepth>"
        f"<lowerSeismoDepth>{lower}</lowerSeismoDepth></simpleFaultGeometry>"
    )


def complex_(*edges):
    names = ["faultTopEdge", *["intermediateEdge"] * (len(edges) - 2), "faultBottomEdge"]
    parts = (f"<{name}>{line(edge)}</{name}>" for name, edge in zip(names, edges, strict=True))
    return f"<complexFaultGeometry>{''.join(parts)}</complexFaultGeometry>"


def fault(geometry, relation="PeerMSR", aspect=2, rake=0, more=""):
    kind = geometry[1 : geometry.index("Geometry")] + "Source"
    return plane_of(
        etree.fromstring(
            f"<{kind} xmlns='urn:nrml'>{geometry}<magScaleRel>{relation}</magScaleRel>"
            f"<ruptAspectRatio>{aspect}</ruptAspectRatio><rake>{rake}</rake>{more}</{kind}>"
        )
    )


def characteristic(surface):
    kind = "characteristicFaultSource"
    return plane_of(
        etree.fromstring(f"<{kind}><rake>0</rake><surface>{surface}</surface></{kind}>")
    )


def shares(plane, magnitudes, sites, distance, at=HERE, reach=200):
    """By site, magnitude and ring."""
    ruptures = floating(plane, np.atleast_1d(magnitudes))
    # One at a time, since a product of matrices may round by their size.
    sites = np.array([unit_vectors(*at.unproject(*site)) for site in sites])
    out, slots = np.zeros((len(sites), np.size(magnitudes), 150)), ruptures.magnitude_index
    add_ring_shares(ruptures, sites, distance, MIDDLES, reach, slots, np.ones(len(slots)), out)
    return out


def mean_km(plane, magnitude, sites, distance, at=HERE):
    return shares(plane, magnitude, sites, distance, at)[:, 0] @ MIDDLES


def of_area(km2):
    return 4 + np.log10(km2)


DIPPING = simple(dip=45, upper=2, lower=12)
DIPPING_COMPLEX = complex_([(2, 0, 2), (2, 40, 2)], [(12, 0, 12), (12, 40, 12)])
ACROSS = [(-2, 20), (1, 20), (7, 20), (14, 20), (40, 20), (7, 45), (-28, -40)]


@pytest.mark.parametrize("geometry", [DIPPING, DIPPING_COMPLEX], ids=["simple", "complex"])
@pytest.mark.parametrize(
    ("distance", "expected"),
    [
        ("joyner_boore", [4, 1, 0, 2, 28, 5, 50]),
        ("rupture", np.sqrt([20, 5, 24.5, 98, 928, 49.5, 2504])),
        ("epicentral", np.sqrt([81, 36, 0, 49, 1089, 625, 4825])),
        ("hypocentral", np.sqrt([130, 85, 49, 98, 1138, 674, 4874])),
    ],
)
def test_a_whole_fault_dips_to_the_right_of_its_trace(geometry, distance, expected):
    # A middle is rounded to a node, which is up to half a cell of 0.8 km away.
    slack = 0.4 if distance == "epicentral" else 0.02
    found = mean_km(fault(geometry), 8, ACROSS, distance)
    assert found == pytest.approx(expected, rel=0.01, abs=slack)


@pytest.mark.parametrize("gap", [2, 10, 30, 100, 150])
@pytest.mark.parametrize(
    ("area", "length"), [(2, 2), (50, 10), (200, 20), (360, 30), (456, 38), (900, 40)]
)
def test_length_follows_the_aspect_ratio_and_grows_once_the_width_is_full(gap, area, length):
    found = mean_km(fault(simple()), of_area(area), [(0, -gap), (0, 40 + gap)], "joyner_boore")
    assert found == pytest.approx(gap + (40 - length) / 2, rel=0.01)


def test_width_grows_once_the_length_is_full():
    plane = fault(simple(((0, 0), (0, 10)), lower=30))
    # 10 by 20 km, so its top is even between 0 and 10 km.
    assert mean_km(plane, of_area(200), [(0, 5)], "rupture") == pytest.approx(5, rel=0.01)


def test_the_share_of_ruptures_beneath_a_site():
    # 10 by 5 km on 40 by 20: a third of the positions each way lie under a site near the middle.
    plane = fault(simple(dip=30, lower=10))
    found = shares(plane, of_area(50), [(8.3, 20.3)], "joyner_boore")
    assert found[0, 0, 0] == pytest.approx(1 / 9, rel=0.1)


@pytest.mark.parametrize("geometry", [DIPPING, DIPPING_COMPLEX], ids=["simple", "complex"])
@pytest.mark.parametrize("distance", DISTANCES)
def test_each_magnitude_adds_up_to_one_and_sites_do_not_affect_each_other(geometry, distance):
    sites, magnitudes = [*ACROSS, (150, 0)], [4, 5.5, 6.3, 6.7, 7.5]
    together = shares(fault(geometry), magnitudes, sites, distance)
    assert together.sum(axis=2) == pytest.approx(1)
    for number in (2, 7):
        alone = shares(fault(geometry), magnitudes, [sites[number]], distance)
        assert np.array_equal(alone[0], together[number])


def test_ruptures_beyond_reach_are_left_out():
    # The near ends are even between 40 and 70 km.
    none, half, whole = (
        shares(fault(simple()), of_area(50), [(0, -40)], "joyner_boore", reach=reach).sum()
        for reach in (39, 55, 75)
    )
    assert (none, whole) == pytest.approx((0, 1))
    # The cut is sharp to half a cell, and a cell is up to an eighth of the site's distance.
    assert half == pytest.approx(0.5, abs=40 / 8 / 2 / 30)


def test_kinds_part_at_10_km_and_are_weighed_into_their_slots():
    # 8 km wide between 2 and 18 km: middles from 6 to 14 km.
    ruptures = floating(fault(simple(upper=2, lower=18)), np.array([of_area(128), 8]))
    assert ruptures.magnitude_index.tolist() == [0, 0, 1]
    assert ruptures.depth_km == pytest.approx([8, 12, 10])
    out, site = np.ones((1, 3, 150)), unit_vectors(*HERE.unproject([0], [20]))
    slots, weights = np.array([2, 0, 1]), np.array([2.0, 6.0, 0.0])
    add_ring_shares(ruptures, site, "hypocentral", MIDDLES, 200, slots, weights, out)
    assert (out[0] - 1).sum(axis=1) == pytest.approx([3, 0, 1])
    # The mean of sqrt(z² + y²), for y within 12 km and z from 10 to 14, and from 6 to 10.
    assert (out[0] - 1) @ MIDDLES == pytest.approx([3 * 13.79, 0, 10.44], rel=0.01)


def test_a_bent_trace_is_moved_along_its_mean_strike():
    plane = fault(simple(((0, 0), (-10, 20), (0, 40)), dip=45, lower=10))
    corners = np.array([(0, 0), (-10, 20), (0, 40), (10, 40), (0, 20), (10, 0)]) / KM_PER_DEGREE
    expected = shapely.Polygon(corners + np.array([20, 0]))
    assert plane.outline.symmetric_difference(expected).area < 0.01 * expected.area
    assert mean_km(plane, 8, [(-5, 20), (10, 20)], "joyner_boore") == pytest.approx(
        [0, 80**0.5], abs=0.05
    )


def test_a_trace_that_turns_back_has_a_valid_outline():
    outline = fault(simple(((0, 0), (0, 20), (3, 10), (3, 40)), dip=45)).outline
    assert outline.is_valid
    assert outline.contains(shapely.Point(20 + 8 / KM_PER_DEGREE, 15 / KM_PER_DEGREE))


def test_a_vertical_fault_is_a_line_with_its_points_on_it():
    plane = fault(simple(upper=2))
    assert plane.outline.geom_type == "LineString"
    assert plane.outline.bounds == pytest.approx((20, 0, 20, 40 / KM_PER_DEGREE), abs=1e-6)
    assert plane.points.mean(axis=0) == pytest.approx(unit_vectors(20 / KM_PER_DEGREE, 20), 1e-5)
    assert plane.middle_depth_km == pytest.approx(7)


def test_a_fault_across_180_degrees_is_like_any_other():
    there, trace = LocalPlane(-50, 179.9), ((-20, 0), (20, 10))
    plane = fault(simple(trace, dip=40, at=there))
    expected = mean_km(fault(simple(trace, dip=40)), 6, ACROSS, "rupture")
    assert mean_km(plane, 6, ACROSS, "rupture", there) == pytest.approx(expected, rel=0.002)
    assert plane.outline.bounds[2] - plane.outline.bounds[0] < 1


def test_an_intermediate_edge_bends_the_surface():
    plane = fault(complex_(*([(x, 0, z), (x, 100, z)] for x, z in [(0, 5), (40, 5), (40, 45)])))
    assert mean_km(plane, 9, [(20, 50), (52, 50)], "rupture") == pytest.approx([5, 13], rel=0.03)


def test_a_characteristic_source_breaks_whole_at_any_magnitude():
    corners = {"topLeft": (0, 2), "topRight": (40, 2), "bottomLeft": (0, 9), "bottomRight": (40, 9)}
    planar = "".join(
        f"<{name} lon='20' lat='{north / KM_PER_DEGREE}' depth='{depth}'/>"
        for name, (north, depth) in corners.items()
    )
    for surface in (DIPPING, DIPPING_COMPLEX, f"<planarSurface>{planar}</planarSurface>"):
        east = 0 if "planar" in surface else 2
        found = mean_km(characteristic(surface), 5, [(east, -10), (east, 50)], "rupture")
        assert found == pytest.approx(104**0.5, rel=0.005)
    with pytest.raises(Unsupported, match="several surfaces"):
        characteristic(DIPPING * 2)


@pytest.mark.parametrize("geometry", [DIPPING, DIPPING_COMPLEX], ids=["simple", "complex"])
def test_a_copy_for_a_worker_is_small_and_gives_the_same(geometry):
    ruptures, sites = floating(fault(geometry), np.array([6.0])), unit_vectors([0.1], [20.1])
    slots, results = ruptures.magnitude_index, []
    for _ in range(2):
        results.append(np.zeros((1, 1, 150)))
        add_ring_shares(ruptures, sites, "rupture", MIDDLES, 200, slots, slots + 1.0, results[-1])
        sent = pickle.dumps(ruptures)
        assert len(sent) < 2000
        ruptures = pickle.loads(sent)
    assert np.array_equal(*results)


@pytest.mark.parametrize("geometry", [DIPPING, DIPPING_COMPLEX], ids=["simple", "complex"])
def test_no_magnitudes_add_nothing(geometry):
    assert shares(fault(geometry), [], ACROSS, "rupture").shape == (len(ACROSS), 0, 150)


TOP = [(0, 0, 2), (0, 40, 2)]


@pytest.mark.parametrize(
    ("geometry", "cause"),
    [
        (simple(dip=0), "dip is 0"),
        (simple(dip=120), "dip is 120"),
        (simple(dip=0.01), "too flat"),
        (simple(dip="steep"), "dip holds something that is not a number"),
        (simple(dip=""), "dip must be one number"),
        (simple(upper=12, lower=2), "not below its upper"),
        (simple(lower=12000), "depths are in km"),
        (simple([(0, 0)]), "two or more points"),
        (simple([(0, 0), (0, 0)]), "two or more points"),
        (simple().replace("<posList>", "<posList>1 "), "must be a longitude and latitude"),
        (simple().replace("<posList>", "<posList>5e5 4e6 "), "in degrees"),
        (complex_(TOP, [(9, 40, 9), (9, 0, 9)]), "same way"),
        (complex_([(9, 0, 9), (9, 40, 9)], TOP), "bottom edge lies above"),
        (complex_(TOP, TOP), "same line"),
    ],
    ids=lambda value: "" if "<" in value else value,
)
def test_bad_geometry_is_refused_with_its_cause(geometry, cause):
    with pytest.raises(ValueError, match=cause):
        fault(geometry)


def test_what_is_missing_or_not_modelled_is_named():
    with pytest.raises(KeyError, match="dip"):
        fault(simple().replace("<dip>90</dip>", ""))
    with pytest.raises(ValueError, match="ruptAspectRatio is 0"):
        fault(simple(), aspect=0)
    with pytest.raises(Unsupported, match="scaling relation Mine"):
        fault(simple(), relation="Mine")
    with pytest.raises(Unsupported, match="hypoList"):
        fault(simple(), more="<hypoList/>")

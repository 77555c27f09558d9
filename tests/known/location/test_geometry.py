"""Planes, axes and tensors, against the formulas of Aki and Richards and SciPy's rotations."""

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.transform import Rotation
from synthetic_location import tensor

from potres.errors import PotresError
from potres.location import geometry
from potres.location.geometry import describe_mechanisms, normal_and_slip
from potres.tables.remarks import collecting

PLANES = np.random.default_rng(1).uniform([0, 5, -180], [360, 88, 180], (12, 3))


def frame(plane):
    """The P, T and B axes as a rotation."""
    p, _, t = np.linalg.eigh(tensor(*plane))[1].T
    return Rotation.from_matrix(np.column_stack([p, t, np.cross(p, t)]))


def test_a_thrust_that_strikes_east_has_its_hanging_wall_in_the_south_move_up_and_north():
    normal, slip = normal_and_slip(90, 30, 90)
    assert (*normal, *slip) == approx((-0.5, 0, -(0.75**0.5), 0.75**0.5, 0, -0.5))


@pytest.mark.parametrize("sign", [1, -1])
def test_a_plane_comes_back_from_its_vectors_whichever_way_the_normal_points(sign):
    normal, slip = normal_and_slip(*PLANES.T)
    assert np.transpose(geometry.plane_of(sign * normal, sign * slip)) == approx(PLANES)


def test_a_level_plane_whose_normal_is_rounded_up_has_no_dip():
    assert geometry.plane_of(np.array([0, 0, -1 - 1e-15]), np.array([1.0, 0, 0]))[1] == 0


def test_kagans_angle_is_the_least_rotation_under_the_symmetry_of_a_double_couple():
    axes, frames = geometry.axes_of(*normal_and_slip(*PLANES.T)), list(map(frame, PLANES))
    frames, symmetry = Rotation.concatenate(frames), Rotation.create_group("D2")
    for own, one in zip(axes, frames, strict=True):
        turns = np.min([(one.inv() * frames * each).magnitude() for each in symmetry], axis=0)
        assert geometry.rotation_deg(own, axes) == approx(np.degrees(turns), abs=1e-5)


def test_every_column_of_a_description_follows_from_the_moment_tensor():
    table = describe_mechanisms(*(PLANES + np.array([-360, 0, 0])).T)
    for plane, row in zip(PLANES, table.itertuples(), strict=True):
        m = tensor(*plane)
        assert [row.strike1_deg, row.dip1_deg, row.rake1_deg] == plane.round(2).tolist()
        assert tensor(row.strike2_deg, row.dip2_deg, row.rake2_deg) == approx(m, abs=3e-4)
        assert abs(row.strike2_deg - plane[0]) > 1
        # Aki and Richards, box 4.4, for up, south and east.
        harvard = np.round([m[2, 2], m[0, 0], m[1, 1], m[0, 2], -m[1, 2], -m[0, 1]], 4)
        assert [row.mrr, row.mtt, row.mpp, row.mrt, row.mrp, row.mtp] == harvard.tolist()
        p, _, t = (axis * np.sign(axis[2]) for axis in np.linalg.eigh(m)[1].T)
        angles = [(np.arctan2(e, n) % (2 * np.pi), np.arcsin(down)) for n, e, down in (p, t)]
        found = [(row.p_trend_deg, row.p_plunge_deg), (row.t_trend_deg, row.t_plunge_deg)]
        assert np.array(found) == approx(np.degrees(angles), abs=0.0051)


def test_rakes_are_given_from_above_minus_180_to_180():
    assert describe_mechanisms(20, 50, [270, -180, -200, 180, -179.5]).rake1_deg.tolist() == [
        -90,
        180,
        160,
        180,
        -179.5,
    ]


def test_the_limits_of_the_styles():
    # In dip slip the steeper axis plunges by 135° less the dip. In strike slip, B by the dip.
    dips, rakes = [75, 75.5, 85, 85.5, 60, 59.5, 45], [-90, -90, 90, 90, 0, 0, 90]
    table = describe_mechanisms(20, dips, rakes)
    styles = ["normal", "oblique", "reverse", "oblique", "strike-slip", "oblique", "reverse"]
    assert (table["style"].tolist(), table.t_plunge_deg[6]) == (styles, 90)


def test_a_dip_is_0_to_90_and_the_other_angles_are_within_a_turn():
    good = [(360, 0, -360), (-360, 90, 360)]
    bad = [(360.5, 40, 9), (9, -0.5, 9), (9, 90.5, 9), (9, 40, -360.5), (9, np.nan, 9)]
    assert geometry.is_plane(*np.transpose(good + bad)).tolist() == [True] * 2 + [False] * 5
    with pytest.raises(PotresError, match=r"Number 3 is 360\.5, 40, 9"):
        describe_mechanisms(*np.transpose(good + bad))


@pytest.mark.parametrize(
    ("plane", "is_warned"),
    [
        ((6.28, 1.57, -3), 1),
        ((0.3, 0.2, 0.1), 1),
        ((6.29, 1, 3), 0),
        ((1, 1.58, 1), 0),
        ((0, 0, 0), 0),
    ],
)
def test_angles_that_could_all_be_radians_are_warned_of(plane, is_warned):
    with collecting() as notes:
        planes = geometry._checked_planes(*plane)
    assert (len(notes), np.shape(planes)) == (is_warned, (3, 1))


def test_two_vertical_faults_differ_by_their_strikes():
    north, turned = (geometry.axes_of(*normal_and_slip(strike, 90, 0)) for strike in (0, 30))
    assert geometry.rotation_deg(north, turned) == approx(30)

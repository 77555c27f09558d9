"""Where ruptures lie. Each has its area and its shape, and is equally likely wherever it fits."""

import numpy as np
import pytest
from synthetic_faults import nodes

from potres.hazard.faults import placing


def unevenness(shares):
    """The farthest that the sorted values are from an even sample of 0 to 1."""
    return abs(np.sort(shares) - (np.arange(len(shares)) + 0.5) / len(shares)).max()


def overlaps(low, high, count):
    """By rupture, the part of each of so many cells that lies between its fractions."""
    return np.diff(np.clip(np.arange(count + 1), count * low[:, None], count * high[:, None]))


def vertical(depths, norths):
    return nodes([[(0, north, depth) for north in norths] for depth in depths])


def test_a_rupture_keeps_its_aspect_ratio_until_a_side_is_full():
    areas = np.array([75, 480, 900])
    wide = [[5 / 12, 15 / 50], [1, 40 / 50], [1, 1]]
    np.testing.assert_allclose(placing.even_extents(areas, 3, 12, 50), wide)
    deep = [[5 / 40, 15 / 16], [30 / 40, 1], [1, 1]]
    np.testing.assert_allclose(placing.even_extents(areas, 3, 40, 16), deep)


def test_the_middles_of_ruptures_are_shared_among_classes_of_5_km():
    # Between 3 and 23 km, the middles run from 4 to 22 km, from 9 to 17, and stay at 13.
    kinds = placing.even_kinds(np.array([[0.1, 0.7], [0.6, 0.9], [1, 1]]), 3, 23)
    assert kinds.magnitude_index.tolist() == [0] * 5 + [1] * 3 + [2]
    assert kinds.depth_km == pytest.approx([4.5, 7.5, 12.5, 17.5, 21, 9.5, 12.5, 16, 13])
    expected = [*np.array([1, 5, 5, 5, 2]) / 18, 1 / 8, 5 / 8, 2 / 8, 1]
    assert kinds.shares == pytest.approx(expected, abs=1e-6)


def test_a_middle_on_a_limit_is_of_the_shallower_class_and_a_sliver_is_dropped():
    whole = placing.even_kinds(np.array([[1.0, 1]]), 2, 18)
    assert 9.999 < whole.depth_km.item() < 10
    assert placing._depth_class(np.array([0.1, 9.9, 10, 10.1])).tolist() == [1, 2, 2, 3]
    # The middles run from 9.9998 to 14.0002 km.
    kinds = placing.even_kinds(np.array([[0.59996, 1]]), 7, 17)
    assert kinds.shares == pytest.approx([1], abs=1e-12)


def test_on_an_even_fault_each_kind_is_an_even_sample_of_its_positions():
    extents = np.array([[0.6, 0.3], [0.2, 0.45], [0.98, 0.97]])
    kinds = placing.even_kinds(extents, 3, 23)
    found = placing.even_ruptures(extents, kinds, (21, 43))
    classes = [(9, 10), (10, 15), (15, 17), (5, 10), (10, 15), (15, 20), (20, 21), (12.8, 13.2)]
    assert len(kinds.shares) == len(classes)
    for kind, (upper, lower) in enumerate(classes):
        top, bottom, start, end = found.bounds[found.kind == kind].T
        width, length = extents[kinds.magnitude_index[kind]]
        np.testing.assert_allclose([bottom - top, end - start], np.outer([width, length], top**0))
        down, along = (3 + 10 * (top + bottom) - upper) / (lower - upper), start / (1 - length)
        assert unevenness(down) < 2 / len(top)
        assert unevenness(along) < 1e-9
        assert abs(np.corrcoef(down, along)[0, 1]) < 0.06
        # Three ruptures for each position that the cells tell apart, and 64 at least.
        positions = ((lower - upper) / 20 * 21 + 1) * ((1 - length) * 43 + 1)
        assert len(top) == max(int(3 * positions), 64)


@pytest.fixture(scope="module")
def uneven():
    """A vertical fault whose cells all differ, and whose rows get longer with depth."""
    chance = np.random.default_rng(1)
    depths, norths = (np.append(0, chance.uniform(0.6, 1.8, n).cumsum()) for n in (9, 14))
    rows = np.outer(1 + depths / 40, norths)
    lengths = np.diff(rows)
    cells = np.diff(depths)[:, None] * (lengths[1:] + lengths[:-1]) / 2
    mesh = nodes(np.dstack([0 * rows, rows, 0 * rows + depths[:, None] + 2]))
    return mesh, depths + 2, lengths, cells


@pytest.mark.parametrize(("area", "aspect"), [(1.5, 2), (25, 1.7), (120, 0.4), (110, 6)])
def test_on_an_uneven_fault_a_rupture_has_its_area_and_its_length_along_its_top(
    uneven, area, aspect
):
    mesh, depths, lengths, cells = uneven
    kinds, found = placing.uneven_ruptures(mesh, np.array([area], float), aspect)
    top, bottom, start, end = found.bounds.T
    assert np.all((found.bounds >= 0) & (found.bounds <= 1))
    down, along = overlaps(top, bottom, 9), overlaps(start, end, 14)
    np.testing.assert_allclose(np.sum(down @ cells * along, axis=1), area, rtol=0.003)
    is_free = (bottom - top < 1) & (end - start < 1)
    own_lengths = np.sum(lengths[np.round(9 * top).astype(int)] * along, axis=1)
    np.testing.assert_allclose(own_lengths[is_free], np.sqrt(area * aspect), rtol=1e-5)
    # The two large ones fill the width or the length, and still float the other way.
    assert is_free.all() if area < 100 else not is_free.any()
    assert len(np.unique(found.bounds, axis=0)) > 5
    middles = np.interp(9 * (top + bottom) / 2, range(10), depths)
    classes = np.unique(np.ceil(middles / 5))
    members = [np.ceil(middles / 5) == each for each in classes]
    assert np.array_equal(classes[found.kind], np.ceil(middles / 5))
    assert kinds.depth_km == pytest.approx([middles[each].mean() for each in members])
    assert kinds.shares == pytest.approx(np.mean(members, axis=1))


def test_on_an_uneven_fault_the_first_row_and_column_count_as_one_position_each():
    # 3 by 6 km on 10 by 24 cells of 1 km: 7 + 1 positions down, and 18 + 1 along.
    _, found = placing.uneven_ruptures(vertical(range(11), range(25)), np.array([18.0]), 2)
    top, start = 10 * found.bounds[:, 0], 24 * found.bounds[:, 2]
    assert len(top) == pytest.approx(2 * 8 * 19, abs=3)
    assert (np.mean(top == 0), np.mean(start == 0)) == pytest.approx((1 / 8, 1 / 19), abs=0.006)
    assert unevenness(top[top > 0] / 7) < 0.01
    assert unevenness(start[start > 0] / 18) < 0.01
    assert abs(np.corrcoef(top, start)[0, 1]) < 0.03


def test_on_a_fault_that_deepens_along_its_strike_a_rupture_has_the_depth_of_its_middle():
    mesh = nodes([[(0, north, 1 + down + north / 2) for north in range(13)] for down in range(6)])
    kinds, found = placing.uneven_ruptures(mesh, np.array([7.0]), 2)
    middles = 1 + found.bounds @ [2.5, 2.5, 3, 3]
    assert kinds.depth_km == pytest.approx(
        [middles[np.ceil(middles / 5) == each].mean() for each in (1, 2)]
    )


def test_a_rupture_too_large_is_the_whole_fault_and_few_ruptures_are_repeated():
    areas = np.array([500, 40, np.inf])
    kinds, found = placing.uneven_ruptures(vertical(range(1, 8), range(10)), areas, 1.5)
    assert kinds.magnitude_index.tolist() == [0, 1, 2]
    assert kinds.shares.tolist() == [1, 1, 1]
    assert kinds.depth_km[[0, 2]] == pytest.approx(4)
    assert found.bounds[found.kind != 1].tolist() == [[0, 1, 0, 1]] * 128
    different, copies = np.unique(found.bounds[found.kind == 1], axis=0, return_counts=True)
    assert 64 <= copies.sum() < 64 + len(different)

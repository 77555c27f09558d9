"""Depth sections, on a profile that runs 100 km towards an azimuth of 37°."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from synthetic_location import HOME, warnings_in

from potres.errors import PotresError
from potres.location import section
from potres.tables.remarks import collecting

PROFILE = (45.3, 16.4, *map(float, HOME.unproject(60, 80)))


def events(along, left, **columns):
    along, left = np.array(along), np.array(left)
    latitude, longitude = HOME.unproject(0.6 * along - 0.8 * left, 0.8 * along + 0.6 * left)
    return pd.DataFrame({"latitude": latitude, "longitude": longitude} | columns)


def test_a_section_is_20_km_wide_and_keeps_the_labels_and_columns_of_a_frame():
    along, left = [0.1234, -0.1, 99.9, 100.1, 50, 50], [9.9, 0, -9.8764, 0, 10.1, -10.1]
    given = events(along, left, depth_m=7500, fault=[*"abcdef"]).set_axis(range(10, 16))
    found = section.depth_section(given, PROFILE)
    assert found[["along_km", "across_km", "depth_km", "fault"]].T.to_dict("list") == {
        10: [0.123, 9.9, 7.5, "a"],
        12: [99.9, -9.876, 7.5, "c"],
    }


def test_unconfirmed_events_and_those_without_a_depth_are_left_out():
    given = events(
        [10, 20, 30, 40], 0, depth_km=[6, 7, 8, None], is_unconfirmed=[None, "no", "yes", None]
    )
    assert section.depth_section(given, PROFILE).along_km.tolist() == approx([10, 20])


@pytest.mark.parametrize("default", [0, 5, 10, 15, 33, 35])
def test_a_default_depth_is_heaped_if_over_four_times_as_common_as_any_other(default):
    for depths, is_warned in (
        ([default] * 5, True),
        ([default] * 4, False),
        ([default] * 8 + [7.7] * 2, False),
        ([default] * 9 + [7.7] * 2, True),
    ):
        notes = section._depth_notes(pd.Series(depths), pd.Series([False] * len(depths)))
        assert bool(warnings_in(notes)) == is_warned


@pytest.mark.parametrize(("count", "is_warned"), [(10, False), (9, True)])
def test_a_fifth_of_the_depths_may_be_fixed(count, is_warned):
    given = events(
        [50] * count, 0, depth_km=np.arange(count) + 0.5, is_depth_fixed=np.arange(count) < 2
    )
    with collecting() as notes:
        section.section_of(given, PROFILE, 20)
    assert ("2 of the 9 depths" in warnings_in(notes), len(notes)) == (is_warned, is_warned)


@pytest.mark.parametrize(
    ("profile", "width_km"),
    [
        ((45, 16, 45), 9),
        ((45, 16, 45, 16), 9),
        ((45, 16, 46, 17), 0),
        ((45, 16, 91, 17), 9),
        ((45, 16, 46, 361), 9),
    ],
)
def test_a_profile_has_two_different_ends_and_a_width(profile, width_km):
    with pytest.raises(PotresError, match=r"A profile|A position"):
        section.depth_section([], profile, width_km)


def test_a_narrow_profile_may_lie_beyond_90_degrees_east():
    given = pd.DataFrame({"latitude": [35.5], "longitude": [139], "depth_km": [7]})
    assert section.depth_section(given, (35, 139, 36, 139), 0.5).along_km[0] == approx(
        55.597, abs=0.002
    )

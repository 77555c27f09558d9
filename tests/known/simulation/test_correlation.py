"""Spearman's coefficient is 1 - 6 Σd² / (n³ - n), for the differences d of the ranks."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import t

from potres.errors import PotresError
from potres.simulation.correlation import correlate_intensities

pytestmark = pytest.mark.filterwarnings("ignore::potres.PotresWarning")
# The shaking rises to the north, and is tiny, so that nothing added to it goes unseen.
MAP = pd.DataFrame(
    {
        "latitude": [45, 45, 46, 46],
        "longitude": [16, 17] * 2,
        "pgv_cm_s": [1e-20, 1e-20, 1e-18, 1e-18],
    }
).assign(label="synthetic")


def points(degrees):
    places = {"latitude": 45.1 + 0.1 * np.arange(len(degrees)), "longitude": 16.4}
    return pd.DataFrame(places).assign(intensity=degrees)


@pytest.mark.parametrize(
    ("degrees", "squares", "is_clear"),
    [([3, 4, 6, 5, 7], 2, True), ([4, 3, 6, 5, 7], 4, False), ([7, 6, 4, 5, 3], 38, False)],
)
def test_a_correlation_is_doubted_if_it_is_negative_or_may_be_chance(degrees, squares, is_clear):
    [row] = correlate_intensities(MAP, points(degrees)).itertuples()
    rho = 1 - 6 * squares / 120
    chance = 2 * t.sf(abs(rho) * np.sqrt(3 / (1 - rho**2)), 3)
    assert (row.spearman, row.p_value) == pytest.approx((rho, chance))
    assert (row.measure, row.point_count, row.label) == ("pgv_cm_s", 5, "synthetic")
    assert pd.isna(row.note) == is_clear


def test_points_off_the_map_and_repeated_ones_are_left_out(tmp_path):
    MAP.to_csv(tmp_path / "shake_map.csv", index=False)
    given = points([4, 4, 4, 5, 5])
    found = correlate_intensities(
        tmp_path, pd.concat([given, given[:2], given[:1].assign(longitude=17.2)])
    )
    assert found["point_count"].tolist() == [5]
    assert "1 point(s) off the map" in " ".join(found.attrs["notes"])


@pytest.mark.parametrize(
    ("nodes", "given", "message"),
    [
        (MAP, points([3, 4, 5, 6]), "fewer than 5 points"),
        (MAP, points([5] * 6), "all are alike"),
        (MAP, points([3, 4, 5, 6, 7]).assign(event_id=list("aaabb")), "several events"),
        (MAP.assign(label=list("aabb")), points([3, 4, 5, 6, 7]), "several scenarios"),
        (pd.concat([MAP, MAP]), points([3, 4, 5, 6, 7]), "several scenarios"),
        (MAP.drop(columns="pgv_cm_s"), points([3, 4, 5, 6, 7]), "pgv_cm_s"),
    ],
)
def test_what_gives_no_correlation_is_refused(nodes, given, message):
    with pytest.raises(PotresError, match=message):
        correlate_intensities(nodes, given)

"""Clusters against a search of every pair, and the rules for rows that take no part."""

import numpy as np
import pandas as pd
import pytest
from builders_seismicity import DAY_S, clusters_by_every_pair, warnings_in

from potres.errors import PotresError
from potres.seismicity.decluster import (
    _as_ml,
    _remarks,
    _time_order,
    decluster,
    mainshocks_by_windows,
    with_clusters,
)


def as_mw(ml):
    """Grünthal et al. (2009), eq. 2."""
    return 0.0376 * ml**2 + 0.646 * ml + 0.53


def test_mw_is_turned_back_into_ml_and_beyond_0_and_9_keeps_its_distance():
    ml = np.array([0.23, 2.71, 5.555, 8.9])
    # The rulebook gives Mw to two decimals.
    assert as_mw(_as_ml(as_mw(ml))) == pytest.approx(as_mw(ml), abs=0.005)
    assert _as_ml(as_mw(np.array([0, 9])) + np.array([-1, 1])) == pytest.approx([-1, 10], abs=0.005)


@pytest.mark.parametrize(("share", "is_mw"), [(None, False), (0.6, False), (0, True)])
def test_the_largest_and_then_the_earliest_events_claim_their_windows(share, is_mw):
    random = np.random.default_rng(1)
    days = np.sort(random.uniform(0, 500, 120))
    places = random.uniform((45, 16), (45.7, 17), (120, 2)).T.copy()
    ml = np.round(3 + random.exponential(0.6, 120), 1)
    # Herak et al. (2009), Table 2.
    windows = 10 * 7.5 ** ((ml - 3) / 4), 15 * (730 / 15) ** ((ml - 3) / 4)
    priority = sorted(range(120), key=lambda n: -ml[n])
    expected = clusters_by_every_pair(
        days, *places, *windows, 0.2 if share is None else share, priority
    )
    sizes = as_mw(ml) if is_mw else ml
    found = mainshocks_by_windows(days * DAY_S, *places, sizes, "herak2009", share, is_mw)
    assert found.tolist() == expected.tolist()


def test_rows_go_by_time_then_by_each_key_and_then_by_id():
    rows = np.random.default_rng(1).integers(0, (12, 2, 2), (60, 3)).astype(float)
    frame = pd.DataFrame({"id": [f"e{n * 7 % 60:02}" for n in range(60)]})
    expected = sorted(range(60), key=lambda n: (*rows[n], frame.id[n]))
    assert _time_order(frame, np.arange(60), *rows.T).tolist() == expected


def shocks(days, magnitudes, **more):
    frame = pd.DataFrame({"time_s": DAY_S * np.array(days), "magnitude": magnitudes})
    return frame.assign(**{"latitude": 45.0, "longitude": 16.0} | more)


def listed(column):
    return [None if pd.isna(each) else each for each in column]


def test_clusters_are_numbered_in_time_and_rows_that_cannot_take_part_are_blank():
    table = shocks(
        [900, 3, 1, 2, 4, 5, 6],
        [3, 5, 3, 3, np.nan, 3, 3],
        latitude=[45] * 5 + [np.nan, 45],
        time_precision=["day"] * 3 + ["month"] + ["day"] * 3,
        event_type=["earthquake"] * 6 + ["quarry blast"],
    )
    found = with_clusters(table)
    assert listed(found.cluster_id) == [3, 2, 2, 1, None, None, None]
    assert listed(found.is_mainshock) == [True, True, False, True, None, None, None]


def remarks(types, windows="uhrhammer", mw_to_ml=False, precision="day", sizes=4.0):
    frame = shocks(
        range(len(types)),
        sizes,
        magnitude_type=pd.Series(types, dtype="str"),
        time_precision=precision,
    )
    return [note for note in _remarks(frame, windows, mw_to_ml) if "magnitude types" not in note]


@pytest.mark.parametrize(
    ("types", "windows", "mw_to_ml", "levels"),
    [
        (["Mw"], "herak2009", False, ["note"]),
        (["ML"], "herak2009", False, []),
        (["Mw"], "uhrhammer", False, []),
        (["Mw", "ML"], "herak2009", True, []),
        (["Mw", "ML", "ML"], "herak2009", True, ["warning"]),
        ([None], "herak2009", True, []),
    ],
)
def test_a_scale_that_does_not_suit_the_windows_is_remarked_on(types, windows, mw_to_ml, levels):
    assert [note.level for note in remarks(types, windows, mw_to_ml)] == levels


@pytest.mark.parametrize(("undated", "level"), [(3, "note"), (4, "warning")])
def test_events_without_a_day_are_warned_of_if_they_are_over_half(undated, level):
    precision = ["year"] * undated + ["day"] * (6 - undated)
    unsized, note = remarks(["ML"] * 6, precision=precision, sizes=[np.nan] + [4] * 5)
    assert (unsized.row_count, note.row_count, note.level) == (1, undated, level)


@pytest.mark.filterwarnings("ignore::potres.PotresWarning")
def test_a_frame_keeps_its_rows_with_a_repeat_in_its_cluster_and_a_false_magnitude_blank():
    frame = shocks(np.array([900, 3, 3, 1, 2]) + 0.123, [3, 5, 5, 3, 9.7], id=list("abbcd"))
    found = decluster(frame, foreshock_share=1)
    assert listed(found.cluster_id) == [2, 1, 1, 1, None]
    assert found.is_mainshock[[0, 3]].tolist() == [True, False]
    assert found.is_mainshock[[1, 2]].sum() == 1
    assert "(row 5)" in warnings_in(found.attrs["notes"])[-1]
    assert listed(decluster(frame, foreshock_share=0).cluster_id) == [3, 2, 2, 1, None]


@pytest.mark.parametrize("share", [-0.1, 1.1])
def test_the_foreshock_share_lies_between_0_and_1(share):
    with pytest.raises(PotresError, match="between 0 and 1"):
        decluster(None, foreshock_share=share)

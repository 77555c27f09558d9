"""The rules are those under "Records" in the manual."""

import numpy as np
import pandas as pd
import pytest
from plain_hazard import km_between

from potres.errors import InputError, PotresError
from potres.hazard.records import _origin, read_records

pytestmark = pytest.mark.filterwarnings("ignore::potres.PotresWarning")
USUAL = {"magnitude": 5.0, "distance_km": 30.0, "pga_g": 0.02, "soil": "rock"}


def read(*, without=(), settings=None, **columns):
    usual = {name: each for name, each in USUAL.items() if name not in without}
    table = pd.DataFrame(usual | columns)
    return read_records(table.assign(station=table.index.astype(str)), **settings or {})


def remark(records, words):
    return [(note.line, note.row_count) for note in records.attrs["notes"] if words in note]


@pytest.mark.parametrize(
    ("header", "value"),
    [
        ("pga_cm_s2", -19.62),
        ("pga_m_s2", 0.1962),
        ("PGA (%g)", 2),
        ("U_pga", -19.62),
        ("PGA (g)", 0.02),
    ],
)
def test_each_unit_becomes_g(header, value):
    assert read(without=["pga_g"], **{header: [value]})["pga_g"].tolist() == pytest.approx([0.02])


def test_a_per_cent_sign_over_an_empty_column_changes_nothing():
    found = read(without=["pga_g"], pga_cm_s2=[19.62], **{"PGA (%g)": [np.nan]})
    assert (found["pga_g"][0], remark(found, "per cent")) == (pytest.approx(0.02), [])


def test_the_soil_is_the_given_one_or_by_vs30_or_by_ground_type_or_by_slope():
    found = read(
        soil=["Deep"] + [None] * 8,
        vs30=[900, 360, 360.1, 800, 800.1] + [None] * 4,
        ec8_code=["A"] * 5 + ["c*", "E", "D", None],
        vs30_from_slope=500,
    )
    by_speed, by_type = ["deep", "stiff", "stiff", "rock"], ["deep", "stiff", "deep"]
    assert found["soil"].tolist() == ["deep", *by_speed, *by_type, "stiff"]


@pytest.mark.parametrize(("name", "low", "high"), [("vs30", 50, 5000), ("depth_km", -15, 700)])
def test_a_value_beyond_its_limits_is_blank_and_only_a_positive_one_is_warned_of(name, low, high):
    found = read(**{name: [low, high, high + 0.1, low - 0.1, -999]})
    np.testing.assert_array_equal(found[name], [low, high, np.nan, np.nan, np.nan])
    assert remark(found, "is left blank") == [(3, 2 if low > 0 else 1)]


def test_a_vs30_from_slope_has_the_same_limits_and_fillers_of_0_pass_in_silence():
    found = read(soil=None, vs30_from_slope=[50, 5000, 49.9, 5000.1, 0, 0.7])
    assert found["soil"].tolist() == ["deep", "rock"]
    assert remark(found, "is left blank") == [(3, 3)]


def test_the_first_magnitude_above_minus_5_counts_and_a_lone_ml_is_noted():
    found = read(
        magnitude=[10, -4.9, -5, None, None],
        mw=[None, None, 4.2, None, None],
        emec_mw=[None, None, 4.3, 4.3, None],
        ml=[None, None, 4.4, 4.4, 4.4],
    )
    assert found["magnitude"].tolist() == [10, -4.9, 4.2, 4.3, 4.4]
    assert remark(found, "ML is taken") == [(5, 1)]
    with pytest.raises(InputError, match="above 10"):
        read(magnitude=[10.1])


def test_mw_replaces_a_magnitude_over_1_5_from_it_if_ml_is_nearer_to_mw():
    found = read(magnitude=[3.5, 3.25, 3, 3, 6.75], mw=5, ml=[5, 4.25, 4, 3.5, 5.5])
    assert found["magnitude"].tolist() == [3.5, 5, 3, 3, 5]
    assert [note.level for note in found.attrs["notes"] if "the Mw is taken" in note] == ["warning"]


def test_a_record_needs_a_distance_from_0_and_a_pga_above_0_and_up_to_5_g():
    found = read(
        pga_g=[0.02, 5, 0.001, 0, 0.02, 5.1, 0.02],
        distance_km=[0, 30, 30, 30, -0.1, 30, 30],
        magnitude=[5] * 6 + [None],
    )
    assert found["line"].tolist() == [1, 2, 3]
    assert remark(found, "without magnitude, distance") == [(4, 3)]
    assert remark(found, "above 5 g") == [(6, 1)]


def test_stations_get_the_events_distance_depth_and_magnitude_and_felt_reports_go():
    settings = {"event": (45.9, 16.1, 8, 5.4), "geology": "sediments"}
    kinds = ["seismic", "Macroseismic"]
    found = read(latitude=45.5, longitude=15.6, station_type=kinds, settings=settings)
    [row] = found[["distance_km", "depth_km", "magnitude", "geology"]].to_numpy().tolist()
    assert row == [pytest.approx(km_between(45.9, 16.1, 45.5, 15.6)), 8, 5.4, "sediments"]


def test_an_event_is_from_minus_15_to_700_km_deep_and_of_magnitude_minus_2_to_10():
    for event in ([45, 16, -15, -2], [45, 16, 700, 10], [45, 200, 5, 5]):
        assert _origin(event) == event
    for rest in ([-15.1, 5], [700.1, 5], [5, -2.1], [5, 10.1], [5], [5, 5, 5]):
        with pytest.raises(PotresError, match="An event is"):
            _origin([45, 16, *rest])
    with pytest.raises(PotresError, match="A position is"):
        _origin([95, 16, 5, 5])


def test_a_record_counts_once_over_all_files():
    table = pd.DataFrame(USUAL | {"pga_g": [0.01, 0.02, 0.03]})
    found = read_records(files=[table[:2], table[1:]])
    assert found[["pga_g", "line"]].to_numpy().tolist() == [[0.01, 1], [0.02, 2], [0.03, 2]]


@pytest.mark.parametrize("name", ["soil", "geology"])
def test_an_unknown_class_is_refused(name):
    with pytest.raises(InputError, match=f"{name} is one of"):
        read(**{name: ["mud"]})

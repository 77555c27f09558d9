"""A scenario file, against the defaults and the rules of docs/methods/scenarios.md."""

from datetime import UTC, datetime, timedelta, timezone

import numpy as np
import pytest
from synthetic_simulation import scenario_in

from potres.errors import InputError
from potres.geodesy import KM_PER_DEGREE, Plane, distance_km
from potres.simulation import scenario as module
from potres.simulation.geology import layered_model
from potres.simulation.scenario import read_station_table
from potres.simulation.source import Fault
from potres.tables.remarks import collecting

RANGES = {
    "latitude": (-85, 85),
    "longitude": (-180, 180),
    "depth_km": (0, 70),
    "mw": (0, 9),
    "strike": (0, 360),
    "dip": (0, 90),
    "rake": (-180, 180),
    "length_km": (0, 500),
    "width_km": (0, 200),
    "rupture_speed_km_s": (0.1, 8),
    "max_frequency_hz": (0.01, 10),
    "duration_s": (1, 1000),
    "map_spacing_km": (0.05, 100),
    "stress_mpa": (0.01, 100),
    "kappa_s": (0, 1),
    "q_exponent": (0, 1),
    "q_factor": (0.1, 10),
    "vs30": (50, 4000),
    "seed": (0, 4_294_967_296),
}


def test_each_number_is_taken_up_to_its_limits_and_refused_beyond_them(tmp_path):
    for name, (low, high) in RANGES.items():
        for value in (low, high):
            assert module._number(tmp_path, {name: value}, name) == value
        for value in (low - 0.005, high + 0.005, True, "5", None):
            with pytest.raises(InputError, match=f"{name} must be a number"):
                module._number(tmp_path, {name: value}, name)


def test_the_defaults(tmp_path):
    found = scenario_in(tmp_path)
    # Wells and Coppersmith's reverse fault of Mw 5.3, which the paper prints as 4.6 by 3.7 km.
    assert (found.fault.length_km, found.fault.width_km) == pytest.approx((4.51, 3.66), abs=0.005)
    assert found.fault.rupture_speed_km_s == 2.2
    assert (found.max_frequency_hz, found.duration_s, found.attenuation) == (0.25, 60, True)
    assert found.time == datetime(1970, 1, 1, tzinfo=UTC)
    assert np.diff(found.nodes["latitude"].unique()) * KM_PER_DEGREE == pytest.approx(2, abs=0.002)
    assert (found.label, found.notes) == ("synthetic; 1D Balkan model", [])


def test_a_point_at_a_local_time(tmp_path):
    time = datetime(2020, 3, 22, 6, 24, tzinfo=timezone(timedelta(hours=1)))
    found = scenario_in(tmp_path, {"point": True, "time": time, "depth_km": 0.1}, attenuation=False)
    assert (found.fault.length_km, found.fault.width_km, found.attenuation) == (0, 0, False)
    assert found.time.isoformat() == "2020-03-22T05:24:00+00:00"


@pytest.mark.parametrize(
    ("source", "settings", "message"),
    [
        ({"point": True, "depth_km": 0.09}, {}, "reaches the surface"),
        ({"depth_km": 1.2}, {}, "reaches the surface"),
        ({}, {"box": [45, 46, "15", 17]}, "box takes"),
        ({}, {"box": 45}, "box takes"),
    ],
)
def test_a_bad_scenario_is_refused(tmp_path, source, settings, message):
    with pytest.raises(InputError, match=message):
        scenario_in(tmp_path, source, **settings)


def test_a_rupture_file_gives_what_the_scenario_does_not(tmp_path, file):
    rupture = (
        "<nrml xmlns='urn:nrml'><singlePlaneRupture><magnitude>5.8</magnitude><rake>-80</rake>"
        "<hypocenter lat='45.8' lon='16.1' depth='12'/><planarSurface strike='130' dip='55'/>"
        "</singlePlaneRupture></nrml>"
    )
    path = file(rupture, "rupture.xml")
    found = module._fault(path, {"rupture": "rupture.xml", "point": True, "depth_km": 7})
    assert found == Fault(45.8, 16.1, 7, 5.8, 130, 55, -80, 0, 0, 2.2)


def test_the_stations_are_those_in_the_box_each_once(tmp_path, file):
    rows = "station,lat,lon\nA,45.95,16\nB,45.9,16.1\nNORTH,46.1,16\nEAST,45.9,16.3\n"
    file(rows, "one.csv")
    file("station,lat,lon\nA,45.87,16\n", "other.csv")
    found = scenario_in(tmp_path, stations=["one.csv", "other.csv"])
    assert found.stations["station"].tolist() == ["A", "B"]
    east = 0.1 * KM_PER_DEGREE * np.cos(np.radians(45.9))
    expected = [[0.05 * KM_PER_DEGREE, 0, 0], [0, east, 0]]
    np.testing.assert_allclose(found.places(found.stations), expected, atol=0.006)
    assert [note[:23] for note in found.notes] == [
        "1 station(s) whose code",
        "2 station(s) outside th",
    ]


@pytest.mark.parametrize(("header", "pga_g"), [("pga_g", 0.6), ("PGA (%g)", 0.006)])
def test_peaks_may_be_in_per_cent_and_a_zero_is_a_blank(file, header, pga_g):
    rows = "A,45,16,50,0.6,0,\nB,45,16,,0,0.4,seismic\nUTM:(33T),45,16,,1,1,Macroseismic\n"
    table = read_station_table(file(f"station,lat,lon,vs30,{header},pgv_cm_s,station_type\n{rows}"))
    expected = [[50, pga_g, np.nan], [np.nan, np.nan, 0.4]]
    np.testing.assert_allclose(table[["vs30", "pga_g", "pgv_cm_s"]], expected)


def test_per_cent_of_nothing_needs_no_remark(file):
    with collecting() as notes:
        read_station_table(file("station,lat,lon,PGA (%g)\nA,45,16,0\n"))
    assert not any("per cent" in note for note in notes)


@pytest.mark.parametrize(
    ("row", "message"),
    [("ZAGREB,45,16,", "1 to 5 letters"), ("A,45,,", "needs a position"), ("A,45,16,49.5", "50")],
)
def test_a_bad_station_is_refused(file, row, message):
    with pytest.raises(InputError, match=message):
        read_station_table(file(f"station,lat,lon,vs30\nB,45,16,300\n{row}\n"))


def mesh_for(fault, east, north, top_vs=1.0, frequency=0.4):
    model = layered_model("synthetic", [0, 1], [[4, top_vs, 2, 20], [6, 3.5, 2.7, 70]])
    corners = np.column_stack(Plane(45.9, 16).unproject(east, north))
    return module._mesh(model, fault, corners, frequency)


def test_the_mesh_holds_the_box_and_the_fault_with_2_km_to_spare():
    """Its bottom is 3 km below the fault, or 15% of the farthest distance if that is more."""
    # The outermost patches lie 9.5 km to the north and south, and 2.8 km above and below.
    fault = Fault(45.9, 16, 8, 6, 0, 90, 0, 20, 6, 2.2)
    near, far = mesh_for(fault, [3, 7], [4, 12]), mesh_for(fault, [-30, -5], [-40, 1])
    assert near.extent == pytest.approx((-11.5, 14, -2, 9, 10.8 + 3))
    assert far.extent == pytest.approx((-42, 11.5, -32, 2, 10.8 + 0.15 * 50))
    # Five cells to the shortest wave, and half as thick at the top.
    assert (near.spacing, near.top_spacing, near.growth) == pytest.approx((0.5, 0.25, 0.04))
    # Or thinner, so that two lie above the fault.
    shallow = Fault(45.9, 16, 3.1, 6, 0, 90, 0, 20, 6, 2.2)
    assert mesh_for(shallow, [3], [4]).top_spacing == pytest.approx(0.15)


def test_a_scenarios_mesh_reaches_all_four_sides_of_its_box(tmp_path):
    mesh = scenario_in(tmp_path, {"point": True}, box=[45.85, 46.0, 15.8, 16.2]).mesh
    east, north = mesh.plane.project(*np.meshgrid([45.85, 46], [15.8, 16, 16.2]))
    expected = north.min() - 2, north.max() + 2, east.min() - 2, east.max() + 2
    assert mesh.extent[:4] == pytest.approx(expected)


@pytest.mark.parametrize(("bottom", "growth"), [(4, 0.04), (8, 0.02), (15, 0.01), (40, 0)])
def test_cells_grow_as_fast_as_the_frequency_allows(bottom, growth):
    """From 0.175 km they may reach 0.35 km, which happens at a depth of 0.175 km / growth."""
    point = Fault(45.9, 16, bottom - 3.5, 4, 0, 90, 0, 0, 0, 2.2)
    mesh = mesh_for(point, [3], [4], top_vs=3.5, frequency=2)
    assert (mesh.growth, mesh.usable_frequency_hz) == pytest.approx((growth, 2))


def test_the_shaking_ends_after_the_rupture_the_s_wave_and_the_paths_duration(tmp_path):
    reach = np.hypot(distance_km(45.9, 16, 46, 16.2), 9)
    rupture_s = np.hypot(9.5, 2.8) / 2.2
    # At 3 km/s, and with Boore and Thompson's duration between 7 and 45 km.
    needed = rupture_s + reach / 3 + 2.4 + 6 * (reach - 7) / 38
    source = {"length_km": 20, "width_km": 6, "mw": 6}
    assert scenario_in(tmp_path, source, duration_s=float(needed) + 0.01).notes == []
    [note] = scenario_in(tmp_path, source, duration_s=float(needed) - 0.01).notes
    assert f"give a duration_s of {np.ceil(needed):.0f} or more" in note

"""Units, and the records that are refused."""

import numpy as np
import pytest
from obspy.core.inventory import (
    Channel,
    InstrumentSensitivity,
    Inventory,
    Network,
    Response,
    Station,
)
from synthetic_simulation import TIMES, packet, trace

from potres.errors import InputError, PotresError
from potres.simulation.waveforms import read_waveforms

pytestmark = pytest.mark.filterwarnings("ignore::potres.PotresWarning")
SHAKING = 0.7 * packet(TIMES, 2)


def inventory(response):
    channel = Channel("HNE", "", 45, 16, 0, 0, response=response)
    return Inventory([Network("XX", [Station("A", 45, 16, 0, [channel])])])


@pytest.mark.parametrize(
    ("unit", "per_metre"), [("M/S**2", 1), ("cm/s/s", 100), ("MM/S^2", 1e3), ("NM/S2", 1e9)]
)
def test_a_stated_unit_and_an_accelerometers_counts_become_metres(unit, per_metre):
    [stated] = read_waveforms(trace(per_metre * SHAKING, ascii={"unit": unit}))
    np.testing.assert_allclose(stated.data, SHAKING)
    response = Response(
        instrument_sensitivity=InstrumentSensitivity(4e5 / per_metre, 1, unit, "COUNTS")
    )
    counts = trace(np.round(4e5 * SHAKING + 900).astype(int), network="XX")
    [found] = read_waveforms(counts, inventory(response))
    np.testing.assert_allclose(found.data, SHAKING, atol=1e-5)
    assert not any("not in counts" in flaw for flaw in found.stats.raw_flaws)
    [twice] = read_waveforms(trace(SHAKING, network="XX"), inventory(response))
    assert any("not in counts" in flaw for flaw in twice.stats.raw_flaws)


def test_an_esm_file_has_64_lines_of_header_and_is_in_centimetres(file):
    head = ["EVENT_NAME: synthetic", "STATION_CODE: A", "STREAM: HNE", "SAMPLING_INTERVAL_S: 0.005"]
    head += ["DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS: 20200322_052403.5", *["USER: "] * 57]
    text = "\n".join([*head, "DATA_TYPE: ACCELERATION", "UNITS: cm/s^2", "12.5", "-30", "4"])
    [found] = read_waveforms(file(text, "synthetic.ASC"))
    assert found.data.tolist() == [0.125, -0.3, 0.04]
    assert (found.stats.delta, str(found.stats.starttime)) == (0.005, "2020-03-22T05:24:03.500000Z")
    for old, new in (("ACCELERATION", "VELOCITY"), ("cm/s^2", "g")):
        with pytest.raises(InputError, match="only those of acceleration"):
            read_waveforms(file(text.replace(old, new), "synthetic.ASC"))


def test_whole_numbers_and_peaks_above_5_g_are_counts():
    for data in ([0.5, -50], [0.0, 0], [1, 2.5]):
        assert read_waveforms(trace(data))[0].data.tolist() == data
    for data in ([0.5, -50.5], [1.0, 3], [0, 0]):
        with pytest.raises(InputError, match="in counts"):
            read_waveforms(trace(data))


VELOCITY, DISPLACEMENT = "remove_response(output='VEL')", "remove_response(output='DISP')"
SLOPE, SUM = "differentiate(method='gradient')", "integrate(method='cumtrapz')"


@pytest.mark.parametrize(
    ("stats", "is_acceleration"),
    [
        ({"processing": [VELOCITY]}, False),
        ({"processing": [VELOCITY, SLOPE]}, True),
        ({"processing": [DISPLACEMENT, SLOPE]}, False),
        ({"processing": [DISPLACEMENT, SLOPE, SLOPE]}, True),
        ({"processing": [VELOCITY, "remove_response(output='ACC')"]}, True),
        ({"processing": [SUM]}, False),
        ({"processing": [SUM, SLOPE]}, True),
        ({"processing": [SUM, SUM, SLOPE]}, False),
        ({"processing": [SLOPE], "sac": {"idep": 7}}, True),
        ({"ascii": {"unit": "CM/S"}}, False),
        ({"ascii": {"unit": "NM"}}, False),
        # SAC's codes: unknown, displacement, velocity, acceleration and volts.
        *(({"sac": {"idep": code}}, code in (5, 8)) for code in (5, 6, 7, 8, 50)),
    ],
)
def test_the_header_and_the_processing_tell_what_a_trace_is(stats, is_acceleration):
    if is_acceleration:
        assert len(read_waveforms(trace(SHAKING, **stats))) == 1
    else:
        with pytest.raises(InputError, match="not acceleration"):
            read_waveforms(trace(SHAKING, **stats))


def test_a_folder_stands_for_its_waveforms_and_an_array_for_nothing(tmp_path):
    trace(SHAKING).write(str(tmp_path / "waveforms.mseed"), "MSEED")
    [found] = read_waveforms([tmp_path, trace(SHAKING)])
    assert np.array_equal(found.data, SHAKING)
    for given, name in ((SHAKING, "ndarray"), (3, "int")):
        with pytest.raises(PotresError, match=f"not {name}"):
            read_waveforms(given)

import numpy as np
import pytest
from scipy.integrate import quad

from potres.simulation.source import Fault, fault_size_km, liu_slip

FAULT = Fault(45.9, 16, 11, 5.3, 67, 47, 79, 4.6, 3.7, 2.2)
# Wells and Coppersmith (1994), Table 2A, at Mw 6.5: log10 of the subsurface length and the width.
STRIKE_SLIP, REVERSE, NORMAL = (1.46, 0.995), (1.35, 1.055), (1.37, 1.135)


@pytest.mark.parametrize(
    ("rakes", "expected"),
    [
        ([0, 44, 45, -45, 136, -136, 180], STRIKE_SLIP),
        ([46, 90, 134], REVERSE),
        ([-46, -90, -134], NORMAL),
    ],
)
def test_the_size_is_wells_and_coppersmiths_for_the_style(rakes, expected):
    for rake in rakes:
        assert np.log10(fault_size_km(6.5, rake)) == pytest.approx(expected)


def test_the_slip_is_the_integral_of_the_rate_of_liu_and_others():
    def rate(t, first=0.13, second=0.87):
        if t < first:
            return 0.7 - 0.7 * np.cos(np.pi * t / first) + 0.6 * np.sin(0.5 * np.pi * t / first)
        tail = 0.3 * np.cos(np.pi * (t - first) / second)
        return 1 - 0.7 * np.cos(np.pi * t / first) + tail if t < 2 * first else 0.3 + tail

    # Their constant, which makes the whole slip 1.
    scale = np.pi / (1.4 * np.pi * 0.13 + 1.2 * 0.13 + 0.3 * np.pi * 0.87)
    shares = [0.03, 0.1, 0.17, 0.24, 0.3, 0.6, 0.9]
    expected = [scale * quad(rate, 0, end, points=[0.13, 0.26])[0] for end in shares]
    assert liu_slip(np.array(shares)) == pytest.approx(expected, abs=5e-6)
    assert liu_slip(np.array([-0.4, 0, 1, 1.7])).tolist() == [0, 0, 1, 1]


def test_the_moment_is_hanks_and_kanamoris_and_the_rise_time_somervilles():
    dyne_cm = 10 ** (1.5 * (5.3 + 10.7))
    assert FAULT.moment_nm == pytest.approx(dyne_cm / 1e7, rel=1e-12)
    assert FAULT.rise_time_s == pytest.approx(2.03e-9 * np.cbrt(dyne_cm), rel=1e-12)


def test_the_patches_tile_the_plane_and_break_outwards_from_its_middle():
    strike, dip = np.radians([67, 47])
    along = np.array([np.cos(strike), np.sin(strike), 0])
    up = np.array([np.sin(strike) * np.cos(dip), -np.cos(strike) * np.cos(dip), -np.sin(dip)])
    # The paper has 20 by 15.
    steps = [
        (x, y) for x in np.linspace(-2.3, 2.3, 41)[1::2] for y in np.linspace(-1.85, 1.85, 31)[1::2]
    ]
    patches, onsets = FAULT.patches()
    np.testing.assert_allclose(patches, steps @ np.array([along, up]) + [0, 0, 11], atol=1e-12)
    assert onsets == pytest.approx(np.hypot(*np.transpose(steps)) / 2.2)


def test_a_fault_without_length_is_one_patch_at_the_hypocentre():
    patches, onsets = Fault(45.9, 16, 11, 5.3, 67, 47, 79, 0, 0, 2.2).patches()
    assert (patches.tolist(), onsets.tolist()) == ([[0, 0, 11]], [0])


def test_a_thrust_that_strikes_north_squeezes_east_and_stretches_down():
    thrust = Fault(45.9, 16, 11, 5.3, 0, 45, 90, 0, 0, 2.2)
    np.testing.assert_allclose(thrust.tensor, np.diag([0, -1, 1]), atol=1e-12)

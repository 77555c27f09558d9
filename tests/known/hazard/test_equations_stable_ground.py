import pytest

from potres.hazard.equations.craton import Craton
from potres.hazard.equations.description import Rupture, Site


@pytest.mark.parametrize(
    ("vs30", "period_s", "mean", "raised", "sigma"),
    [
        (205, 0.2, -0.443307, 0.049658, 0.768783),
        (290, 0.4, -0.297980, 0.211629, 0.727644),
        (330, 0, -0.479291, 0.138280, 0.728011),
        (450, 0.3, -0.061325, 0.326874, 0.742310),
        (599, 1, -1.267907, -0.927600, 0.700030),
        (740, 0.3, -0.185852, 0.153373, 0.742310),
        (759.5, 0.1, 0.613596, 1.091603, 0.796266),
        (770, 0.3, -0.198562, 0.137806, 0.742310),
        (770, 0.4, -0.475068, -0.142976, 0.727644),
        (995, 0.5, -0.706203, -0.385584, 0.720926),
        (1350, 0.2, 0.063369, 0.470175, 0.725826),
        (1700, 0.75, -1.105794, -0.716780, 0.616861),
        (1999.5, 0.1, 0.272823, 0.959697, 0.770721),
        (2000.5, 2, -2.317797, -1.793457, 0.585037),
        (2600, 1, -1.507640, -1.286008, 0.608548),
        (2995, 0.5, -0.906110, -0.781109, 0.624479),
        (3000, 0.5, -0.906936, -0.781946, 0.624479),
    ],
)
def test_the_amplification_and_its_error_in_openquake_3_26(vs30, period_s, mean, raised, sigma):
    """`raised` is the mean with the amplification 1.3 standard deviations higher."""
    case = (Rupture(6.7, 8), Site(vs30), period_s)
    assert Craton().predict(*case) == pytest.approx((mean, sigma), abs=1e-6)
    assert Craton(site_epsilon=1.3).predict(*case)[0] == pytest.approx(raised, abs=1e-6)

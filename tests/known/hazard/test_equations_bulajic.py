import numpy as np
import pytest

from potres.errors import PotresError
from potres.hazard.equations.bulajic import Bulajic2022
from potres.hazard.equations.description import Rupture, Site

# The printed eq. 3 of Bulajić et al. (2022), without its term for sediments.
ROW = {"c1": -1.2864, "c2": 0.3937, "c3": -1.382, "r0_km": 19.5, "sigma": 0.2692}
ROW |= {"stiff": 0.1764, "intermediate": -0.1498, "sediments": np.nan}


def test_the_printed_equation_in_natural_logarithms():
    site = Site(soil="stiff", geology="intermediate")
    mean, sigma = Bulajic2022(ROW).predict(Rupture(5.6, 26), site, 0)
    pga = 10 ** (-1.2864 + 0.3937 * 5.6 + 0.1764 - 0.1498) / 32.5**1.382
    assert (np.exp(mean), np.exp(sigma)) == pytest.approx((pga, 10**0.2692))


def test_ground_without_a_term_is_refused():
    with pytest.raises(PotresError, match="no term for rock soil on sediments"):
        Bulajic2022(ROW).predict(Rupture(5.6, 26), Site(geology="sediments"), 0)

"""The settings of the high frequencies, and the defaults that benchmarks/attenuation.py fits."""

from dataclasses import dataclass

import numpy as np

from potres.simulation.source import Fault

# Around the earthquakes of the fit: Montenegro, Albania, North Macedonia and northern Greece.
_SOUTH_LATITUDES, _SOUTH_LONGITUDES, _SOUTH_Q_FACTOR = (38.5, 43.5), (18, 22.5), 0.49


def usual_stress_mpa(mw: float, at_mw5: float = 5.4, slope: float = 0.17) -> float:
    """The fitted stress. It is constant below Mw 4 and above Mw 6, where records are few."""
    return float(at_mw5 * 10 ** (slope * (np.clip(mw, 4, 6) - 5)))


@dataclass(frozen=True)
class HighFrequencies:
    """Kappa and the exponent of Q are usual values. `q_factor` scales Graves and Pitarka's Q.

    `vs30` is for the map, and for stations without their own.
    """

    stress_mpa: float | None = None
    kappa_s: float = 0.04
    q_exponent: float = 0.6
    seed: int = 1
    q_factor: float | None = None
    vs30: float | None = None

    def stress_for(self, fault: Fault) -> float:
        return self.stress_mpa or usual_stress_mpa(fault.mw)

    def q_factor_for(self, fault: Fault) -> float:
        (south, north), (west, east) = _SOUTH_LATITUDES, _SOUTH_LONGITUDES
        is_southern = south <= fault.latitude <= north and west <= fault.longitude <= east
        return self.q_factor or (_SOUTH_Q_FACTOR if is_southern else 1.0)

"""Point sources and finite faults."""

from dataclasses import dataclass

import numpy as np

from potres.geodesy import Numbers
from potres.location.geometry import moment_tensor, normal_and_slip

# Wells and Coppersmith (1994), Table 2A: a and b of the subsurface length, and of the width.
_SIZES = {
    "reverse": (-2.42, 0.58, -1.61, 0.41),
    "normal": (-1.88, 0.50, -1.14, 0.35),
    "strike-slip": (-2.57, 0.62, -0.76, 0.27),
}


def fault_size_km(mw: float, rake: float) -> tuple[float, float]:
    rising = np.sin(np.radians(rake))
    a, b, c, d = _SIZES[
        "strike-slip" if abs(rising) <= 0.5**0.5 else "reverse" if rising > 0 else "normal"
    ]
    return 10 ** (a + b * mw), 10 ** (c + d * mw)


def liu_slip(share: Numbers) -> Numbers:
    """The share of the slip at a share of the rise time (Liu et al. 2006)."""
    t, first, second = np.linspace(0, 1, 2001), 0.13, 0.87
    rise, fall = 0.7 * np.cos(np.pi * t / first), 0.3 * np.cos(np.pi * (t - first) / second)
    rate = np.select(
        [t < first, t < 2 * first],
        [0.7 - rise + 0.6 * np.sin(np.pi * t / first / 2), 1 - rise + fall],
        0.3 + fall,
    )
    slip = np.append(0, np.cumsum(rate[1:] + rate[:-1]))
    return np.interp(share, t, slip / slip[-1])


@dataclass(frozen=True)
class Fault:
    """Uniform slip on a rectangle about the hypocentre. A length of 0 is a point."""

    latitude: float
    longitude: float
    depth_km: float
    mw: float
    strike: float
    dip: float
    rake: float
    length_km: float
    width_km: float
    rupture_speed_km_s: float

    @property
    def moment_nm(self) -> float:
        return 10 ** (1.5 * self.mw + 9.05)

    @property
    def rise_time_s(self) -> float:
        """Somerville et al. (1999), whose moment is in dyne cm."""
        return 2.03e-9 * (self.moment_nm * 1e7) ** (1 / 3)

    @property
    def tensor(self) -> Numbers:
        """Of unit moment, to the north, east and down."""
        return moment_tensor(*normal_and_slip(self.strike, self.dip, self.rake))

    def patches(self, along: int = 20, down: int = 15) -> tuple[Numbers, Numbers]:
        """North, east and depth of each patch, and when it breaks.

        The default counts are those of Latečki et al. (2021).
        """
        if self.length_km == 0:
            along = down = 1
        _, (strikewards, upwards) = normal_and_slip(self.strike, self.dip, [0, 90])
        x, y = (
            size * ((np.arange(count) + 0.5) / count - 0.5)
            for size, count in ((self.length_km, along), (self.width_km, down))
        )
        offsets = (x[:, None, None] * strikewards + y[:, None] * upwards).reshape(-1, 3)
        return offsets + np.array([0, 0, self.depth_km]), np.linalg.norm(
            offsets, axis=1
        ) / self.rupture_speed_km_s

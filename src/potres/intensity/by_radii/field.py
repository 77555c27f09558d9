"""The anisotropic Kövesligethy-Jánosi field (Herak et al. 2021, eq. A1), and its isolines."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import least_squares
from scipy.spatial import KDTree

from potres.geodesy import Numbers
from potres.intensity.by_radii.hypocentre import DEPTHS_KM, Location
from potres.intensity.by_radii.points import MU, Points

SOIL_RADIUS_KM = 20.0
AZIMUTHS = np.linspace(0, 2 * np.pi, 72, endpoint=False)
_DISTANCES_KM = np.concatenate([[0], np.geomspace(0.3, 3000, 200)])
# The nine fitted values: I0, the log of the depth h, k, the absorption alpha along the long axis,
# its excess across that axis, the azimuth of the axis, the log of the distance at which the excess
# has faded, and the shift of the centre to the east and to the north.
_LOWER = np.array([1, np.log(DEPTHS_KM[0]), 2, 0, 0, -np.inf, np.log(20), -3, -3])
_UPPER = np.array([13, np.log(DEPTHS_KM[1]), 4, 0.03, 0.1, np.inf, np.log(1000), 3, 3])
_SCALES = np.array([1, 1, 1, 0.005, 0.02, 1, 2, 1, 1])


def _intensities(values: Numbers, distance: Numbers, azimuth: Numbers) -> Numbers:
    i0, log_h, k, alpha, excess, axis, log_reach = values[:7]
    h, fade = np.exp(log_h), np.maximum(1 - distance / np.exp(log_reach), 0)
    r = np.hypot(distance, h)
    local = alpha + excess * np.sin(azimuth - axis) ** 2 * fade
    return i0 + k * (-np.log10(r / h) - MU * local * (r - h))


def _slopes(values: Numbers, distance: Numbers, azimuth: Numbers) -> list[Numbers]:
    """The derivatives of the intensities by the first seven values."""
    _, log_h, k, alpha, excess, axis, log_reach = values[:7]
    h, reach = np.exp(log_h), np.exp(log_reach)
    r = np.hypot(distance, h)
    across, fade = np.sin(azimuth - axis) ** 2, np.maximum(1 - distance / reach, 0)
    local = alpha + excess * across * fade
    path = -k * MU * (r - h)
    decay = -np.log10(r / h) - MU * local * (r - h)
    return [
        np.ones_like(decay),
        k * MU * (1 - (h / r) ** 2 - local * h * (h / r - 1)),
        decay,
        path,
        path * across * fade,
        -path * excess * fade * np.sin(2 * (azimuth - axis)),
        path * excess * across * (fade > 0) * distance / reach,
    ]


@dataclass(frozen=True)
class Field:
    east: float
    north: float
    values: Numbers

    def polar(self, points: Points) -> tuple[Numbers, Numbers]:
        east, north = points.east - self.east, points.north - self.north
        return np.hypot(east, north), np.arctan2(east, north)

    def at(self, distance: Numbers, azimuth: Numbers) -> Numbers:
        return _intensities(self.values, distance, azimuth)

    def isolines(self, levels: Numbers) -> Numbers:
        """For each level, the distance at each of AZIMUTHS where the field first falls to it."""
        falling = np.minimum.accumulate(self.at(_DISTANCES_KM, AZIMUTHS[:, None]), axis=1)
        return np.array([np.interp(-levels, -ray, _DISTANCES_KM) for ray in falling]).T


def equal_area_radius(isolines: Numbers) -> Numbers:
    return np.sqrt(np.mean(isolines**2, axis=-1))


def _balanced(points: Points, distance: Numbers) -> Numbers:
    """Weights under which the many far points do not swamp the few near ones."""
    ring = np.log2(np.maximum(distance, 4) / 4).astype(int)
    weight = points.weight / np.sqrt(np.bincount(ring)[ring])
    return weight / weight.mean()


def fit_field(points: Points, location: Location, start: Field | None = None) -> Field:
    """Least squares from several azimuths of the long axis, or from an earlier fit.

    Points on one side of an elongated field bias an isotropic epicentre, so the wider the azimuthal
    gap, the farther the centre of the field may move from that epicentre.
    """
    east, north = location.centre[:2]
    play_km = np.interp(location.gap_deg, (90, 150), (0, 10))
    root_weight = np.sqrt(_balanced(points, points.distance_from(east, north)))
    guess = np.array(
        [min(points.intensity.max(), 12), np.log(8), 3, 0.003, 0, 0, np.log(150), 0, 0]
    )
    # A weak prior on ordinary values settles trade-offs, such as that between k and the depth.
    pull = np.diag(0.3 / _SCALES * [0, 1, 1, 0.3, 1, 0, 1, 1, 1])

    def field_of(values: Numbers) -> Field:
        return Field(east + play_km * values[7], north + play_km * values[8], values)

    def residuals(values: Numbers) -> Numbers:
        field = field_of(values)
        misfit = root_weight * (field.at(*field.polar(points)) - points.intensity)
        return np.concatenate([misfit, pull @ (values - guess)])

    def jacobian(values: Numbers) -> Numbers:
        polar = field_of(values).polar(points)
        here, slopes = _intensities(values, *polar), _slopes(values, *polar)
        moved = (field_of(values + step) for step in 1e-4 * np.eye(9)[7:])
        shifts = [(field.at(*field.polar(points)) - here) / 1e-4 for field in moved]
        return np.vstack([root_weight[:, None] * np.column_stack([*slopes, *shifts]), pull])

    starts = (
        [np.append(start.values[:7], [0, 0])]
        if start
        else [
            guess + np.array([0, 0, 0, 0, 0.005, axis, 0, 0, 0]) for axis in (0.4, 0.4 + np.pi / 2)
        ]
    )
    fits = [
        least_squares(
            residuals, each, jacobian, (_LOWER, _UPPER), x_scale=_SCALES, ftol=1e-5, max_nfev=60
        )
        for each in starts
    ]
    return field_of(min(fits, key=lambda fit: fit.cost).x)


def reduce_to_average_soil(points: Points, field: Field) -> Points:
    """Take from each point the mean residual of the points within 20 km, itself included."""
    residual = points.intensity - field.at(*field.polar(points))
    one, other = (
        KDTree(np.column_stack([points.east, points.north]))
        .query_pairs(SOIL_RADIUS_KM, output_type="ndarray")
        .T
    )

    def around(values: Numbers) -> Numbers:
        return (
            values
            + np.bincount(one, values[other], len(values))
            + np.bincount(other, values[one], len(values))
        )

    return replace(
        points,
        intensity=points.intensity - around(points.weight * residual) / around(points.weight),
    )

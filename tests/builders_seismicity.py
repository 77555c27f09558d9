"""Small synthetic catalogues, and plain computations to compare the seismicity code with."""

import numpy as np

from potres.seismicity.events import Events
from potres.tables.notes import is_warning

DAY_S = 86400.0
KM_PER_DEGREE = 111.195
RADIUS_KM = KM_PER_DEGREE * 180 / np.pi
LN10 = np.log(10)


def synthetic_events(year, magnitude, end=None, latitude=45.3, longitude=16.2, sigma=0.0, **more):
    """Single values stand for all events. Observation ends with the last, unless `end` is given."""
    names = ("year", "magnitude", "latitude", "longitude", "sigma", *more)
    values = np.broadcast_arrays(year, magnitude, latitude, longitude, sigma, *more.values())
    arrays = {name: np.array(each, float) for name, each in zip(names, values, strict=True)}
    return Events(**arrays, end_year=float(np.max(year) if end is None else end), notes=[])


def synthetic_magnitudes(count, low=3.0, b=1.0):
    """The quantiles of Gutenberg and Richter's law, with large and small ones evenly mixed."""
    ranks = np.argsort(np.argsort(np.arange(1, count + 1) * 0.6180339887 % 1))
    return low - np.log10((ranks + 0.5) / count) / b


def evenly(first, last, count):
    """The middles of `count` equal parts."""
    return first + (np.arange(count) + 0.5) * (last - first) / count


def warnings_in(notes):
    return [str(note) for note in notes if is_warning(note)]


def haversine_km(lat1, lon1, lat2, lon2):
    lat1, lon1, lat2, lon2 = map(np.radians, (lat1, lon1, lat2, lon2))
    h = (
        np.sin((lat2 - lat1) / 2) ** 2
        + np.cos(lat1) * np.cos(lat2) * np.sin((lon2 - lon1) / 2) ** 2
    )
    return 2 * RADIUS_KM * np.arcsin(np.sqrt(h))


def poisson_regression(steps, counts, periods, reference):
    """b, its error, log10 of the rate from `reference`, and its error, by Fisher's scoring.

    Each bin's count is a Poisson variable, which is the model that Weichert (1980) solves.
    """

    def log_means(b, log_rate):
        shares = 10 ** (-b * steps) / np.sum(10 ** (-b * steps))
        return np.log(periods * shares * 10 ** (log_rate + b * (reference - steps[0])))

    fit = np.array([1.0, np.log10(np.sum(counts / periods)) - (reference - steps[0])])
    for _ in range(100):
        means = np.exp(log_means(*fit))
        slopes = np.array([log_means(*fit + h) - log_means(*fit - h) for h in 1e-5 * np.eye(2)])
        slopes /= 2e-5
        covariance = np.linalg.inv(slopes * means @ slopes.T)
        move = covariance @ slopes @ (counts - means)
        fit += move / max(1, 2 * np.abs(move).max())
        if np.abs(move).max() < 1e-9:
            return np.column_stack([fit, np.sqrt(np.diag(covariance))]).ravel()
    raise AssertionError("The regression does not converge.")


def clusters_by_every_pair(time, latitude, longitude, radius_km, duration, share, priority):
    """Each free event in turn becomes a main shock, and claims the free events in its window."""
    owner = np.full(len(time), -1)
    for event in priority:
        if owner[event] < 0:
            wait = time - time[event]
            away = haversine_km(latitude, longitude, latitude[event], longitude[event])
            in_time = (-share * duration[event] <= wait) & (wait <= duration[event])
            owner[(owner < 0) & in_time & (away <= radius_km[event])] = event
    return owner

"""The picks of many events in the form that the search takes, and the joint fits.

These are the two stages of Herak et al. (2009): the model, and then the station corrections.
"""

import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd

from potres.calendars import Integers
from potres.geodesy import Numbers, Plane
from potres.location.search import grid_search, polish

Fit = tuple[Numbers, Numbers, Numbers, Numbers]
_MODEL_ROUNDS, _MODEL_EVENTS = 4, 300
# The first round's steps of a layer's top, vp and vs. Each round halves them.
_MODEL_STEPS = (2.0, 0.15, 0.1)
LEAST_READINGS = 11
SETTLED_S = 0.01
_MOST_ITERATIONS = 100
# A solution below this depth, or with a greater mean residual, is also sought beneath the crust.
_SURELY_CRUSTAL_KM, _CLOSE_FIT_S = 45, 0.25


@dataclass(frozen=True)
class Event:
    """An event's picks on a plane about an early station, with times since its onset there."""

    plane: Plane
    start_s: float
    picks: Numbers
    rows: Integers

    def corrected(self, delays: Numbers) -> Numbers:
        picks = self.picks.copy()
        picks[:, 3] -= delays[self.rows]
        return picks


def events_of(picks: pd.DataFrame) -> dict[str, Event]:
    """From usable picks in time order, with their stations' positions."""
    names = ["latitude", "longitude", "elevation_m", "time_s", "code"]
    columns, events = picks[names].fillna(0).to_numpy(float), {}
    for event_id, rows in picks.groupby("event_id", sort=False).indices.items():
        latitude, longitude, elevation, time, code = columns[rows].T
        # The plane is centred on the second pick's station, since the earliest may be a bad pick.
        near = min(1, len(rows) - 1)
        plane = Plane(latitude[near], longitude[near])
        table = [*plane.project(latitude, longitude), -elevation / 1000, time - time[near], code]
        events[event_id] = Event(plane, time[near], np.column_stack(table), rows)
    return events


def _mean_residual(fit: Fit) -> float:
    """No outlier counts for more than 3 s."""
    return float(np.minimum(np.abs(fit[1]), 3).mean())


def locate_all(model: Numbers, events: list[Event], delays: Numbers) -> list[Fit]:
    def locate(event: Event) -> Fit:
        picks = event.corrected(delays)
        reach = max(60.0, 2 * float(np.median(np.hypot(picks[:, 0], picks[:, 1]))))
        fit = polish(model, picks, grid_search(model, picks, reach, is_deep=False))
        if fit[0][2] < _SURELY_CRUSTAL_KM and _mean_residual(fit) < _CLOSE_FIT_S:
            return fit
        deep = polish(model, picks, grid_search(model, picks, reach, is_deep=True))
        # Deep earthquakes are rare, so one must fit clearly better.
        return deep if _mean_residual(deep) < 0.7 * _mean_residual(fit) else fit

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(locate, events))


def _adjust_all(model: Numbers, events: list[Event], delays: Numbers, fits: list[Fit]) -> list[Fit]:
    return [
        polish(model, event.corrected(delays), fit[0])
        for event, fit in zip(events, fits, strict=True)
    ]


def is_layered(model: Numbers) -> bool:
    return bool(
        model[0, 0] <= 0
        and np.all(np.diff(model, axis=0) > 0)
        and np.all(model[:, 1] > model[:, 2])
    )


def refined_model(model: Numbers, events: list[Event], delays: Numbers) -> Numbers:
    """Stage one. Each trial relocates the events, since speeds trade off against depths."""
    events = sorted(events, key=lambda event: -len(event.rows))[:_MODEL_EVENTS]

    def misfit(fits: list[Fit]) -> float:
        return sum(np.minimum(fit[1] ** 2, 1).sum() for fit in fits)

    for scale in 0.5 ** np.arange(_MODEL_ROUNDS):
        fits = locate_all(model, events, delays)
        for layer in range(len(model)):
            # The two speeds move together or against each other, so they share a grid.
            for moves in (product([0], *[range(-2, 3)] * 2), product(range(-2, 3), [0], [0])):
                start, least = model, misfit(fits)
                for move in moves:
                    trial = start.copy()
                    trial[layer] += scale * np.multiply(move, _MODEL_STEPS)
                    if is_layered(trial) and trial[0, 0] == start[0, 0]:
                        adjusted = _adjust_all(trial, events, delays, fits)
                        # A layer that few rays cross must not follow their noise.
                        if misfit(adjusted) < 0.995 * least:
                            model, fits, least = trial, adjusted, misfit(adjusted)
    return model.round(4)


def is_at_edge(start: Numbers, refined: Numbers) -> bool:
    """Whether a top or a speed went nearly as far as the rounds can take it."""
    farthest = 2 * np.multiply(_MODEL_STEPS, np.sum(0.5 ** np.arange(_MODEL_ROUNDS)))
    return bool(np.any(np.abs(refined - start) > 0.95 * farthest))


def fitted_delays(
    model: Numbers, events: list[Event], pairs: Integers, delays: Numbers
) -> tuple[Numbers, bool]:
    """Stage two, for picks numbered by station and phase: the delays, and whether they settled."""
    rows = np.concatenate([event.rows for event in events])
    count = pairs.max() + 1
    enough = np.bincount(pairs[rows], minlength=count) >= LEAST_READINGS
    fits = locate_all(model, events, delays)
    for _ in range(_MOST_ITERATIONS):
        residuals, weights = (np.concatenate([fit[part] for fit in fits]) for part in (1, 2))
        # A little weight for outliers, or a station with a large delay would never be corrected.
        weights = np.maximum(weights, 0.02 / np.maximum(np.abs(residuals), 1))
        sums = np.bincount(pairs[rows], weights * residuals, count)
        totals = np.bincount(pairs[rows], weights, count)
        change = np.divide(sums, totals, out=np.zeros(count), where=enough)
        delays = delays + change[pairs]
        fits = _adjust_all(model, events, delays, fits)
        if np.abs(change).max() <= SETTLED_S:
            return delays, True
    return delays, False

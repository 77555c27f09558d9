"""Since when a catalogue is complete, for each magnitude."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import pairwise

import numpy as np
import pandas as pd

from potres.errors import PotresError
from potres.formats.frames import Catalogue
from potres.geodesy import Numbers
from potres.seismicity import kernels
from potres.seismicity.events import ROUNDING, Events, check_bin_width, events_of, magnitude_steps
from potres.tables.frames import conform

METHODS = ("cumulative-rate", "herak2009", "stepp", "max-curvature", "change-point")
_LEAST_EVENTS = 10
_CURVATURE_EVENTS = 100
_CURVATURE_CORRECTION = 0.2
# Gains of log-likelihood: one that a steady rate seldom shows, and a 95% interval of a change
# point (Siegmund 1988).
_SIGNIFICANT, _INTERVAL = 7.0, 3.68


def _most_frequent(magnitudes: Numbers, width: float) -> float:
    bins, counts = np.unique(np.floor(magnitudes / width + ROUNDING), return_counts=True)
    return round(float(bins[np.argmax(counts)] * width), 6)


def lowest_complete_magnitude(events: Events, width: float) -> float:
    """The fullest bin of the last quarter of the events."""
    count = max(len(events.year) // 4, _CURVATURE_EVENTS)
    return _most_frequent(events.magnitude[-count:], width)


def change_point(years: Numbers, start: float, end: float) -> tuple[float, float, float]:
    """The last significant rise of a Poisson rate, and its 95% interval."""
    found = (start, np.nan, np.nan)
    while len(years := years[(years > found[0]) & (years < end)]) > _LEAST_EVENTS:
        times = years[:-_LEAST_EVENTS]
        before = np.arange(len(times))
        after = len(years) - before
        early, late = np.maximum(before, 1e-9) / (times - found[0]), after / (end - times)
        steady = len(years) / (end - found[0])
        gain = before * np.log(early / steady) + after * np.log(late / steady)
        gain[late <= early] = 0
        if gain.max() < _SIGNIFICANT:
            break
        likely = np.flatnonzero(gain >= gain.max() - _INTERVAL)
        earliest = times[likely[0] - 1] if likely[0] else found[0]
        # The rise may lie before the first event at the new rate, by a few waiting times.
        earliest = max(earliest, times[likely[0]] - _INTERVAL / late[likely[0]])
        found = (times[np.argmax(gain)], earliest, times[likely[-1]])
    return found


def _stepp(years: Numbers, start: float, end: float) -> float:
    """The longest period whose mean rate is not clearly below that of a shorter one.

    So far, Stepp's sigma = sqrt(rate / T) keeps to its line of slope -1/2.
    """
    periods = np.linspace(0, end - start, 201)[1:]
    counts = len(years) - np.searchsorted(years, end - periods - 1e-9)
    floor = np.maximum.accumulate((counts - 2.5 * np.sqrt(counts)) / periods)
    return float(end - periods[counts / periods >= floor][-1])


def _max_curvature(events: Events, steps: Numbers, width: float) -> Numbers:
    """From when the fullest bin, plus 0.2, of all later windows is at most each step."""
    windows = min(len(events.year) // _CURVATURE_EVENTS, 40)
    starts, highest = np.full(len(steps), np.nan), -np.inf
    for end, first in pairwise(np.linspace(len(events.year), 0, windows + 1).astype(int)):
        highest = max(highest, _most_frequent(events.magnitude[first:end], width))
        starts[steps >= highest + _CURVATURE_CORRECTION - ROUNDING] = events.year[first]
    return starts


def thin_end(years: Numbers, end: float, magnitude: float) -> str | None:
    """A warning if the rate collapses at the end, which drags A0 down and every start back."""
    rates = kernels.cumulative_rates(years, end, float(magnitude))
    if not len(rates):
        return None
    _, highest, lowest = kernels.rate_levels(rates, len(years), kernels.GUARD)
    if lowest > highest / 2:
        return None
    return (
        "the rate falls by over half towards the end, so the last years may be incomplete and "
        "the results wrong. Look at the figure of completeness, and give --end-year"
    )


def given_years(steps: Numbers, years: Mapping[float, float] | None, end: float) -> Numbers:
    """For each step, the year that the user gives for it or for a smaller magnitude."""
    given = np.full(len(steps), np.nan)
    for magnitude, year in sorted((years or {}).items()):
        if not year < end:
            raise PotresError(
                f"The year {year:g} for M {magnitude:g} is not before the end, {end:.1f}."
            )
        given[steps >= magnitude - ROUNDING] = year
    return given


def completeness_of(
    events: Events,
    method: str,
    bin_width: float,
    min_magnitude: float | None,
    years: Mapping[float, float] | None,
) -> pd.DataFrame:
    if method not in METHODS:
        raise PotresError(f"The method is one of {', '.join(METHODS)}, not {method!r}.")
    check_bin_width(bin_width)
    low = lowest_complete_magnitude(events, bin_width) if min_magnitude is None else min_magnitude
    steps = magnitude_steps(low, max([events.magnitude.max(), *(years or ())]), bin_width)
    span = events.year[0], events.end_year
    above = [events.year[events.magnitude >= step - ROUNDING] for step in steps]
    enough = [len(each) >= _LEAST_EVENTS and span[1] > span[0] for each in above]
    rises = np.array(
        [
            change_point(t, *span) if ok else [np.nan] * 3
            for t, ok in zip(above, enough, strict=True)
        ]
    )
    by_rate = partial(kernels.cumulative_rate_years, events.year, events.magnitude, span[1], steps)
    estimates = {
        "cumulative-rate": by_rate(kernels.GUARD),
        "herak2009": by_rate(0.0),
        "stepp": np.array(
            [_stepp(t, *span) if ok else np.nan for t, ok in zip(above, enough, strict=True)]
        ),
        "max-curvature": _max_curvature(events, steps, bin_width),
        "change-point": rises[:, 0].copy(),
    }
    own, given = estimates[method], given_years(steps, years, span[1])
    starts, warning = kernels.staircase(own, given), thin_end(above[0], span[1], low)
    table = pd.DataFrame(
        {
            "magnitude": steps,
            "start_year": starts,
            "basis": np.select(
                [np.isnan(starts), starts == own, starts == given],
                ["not estimable", method, "given"],
                "smaller magnitude",
            ),
            "event_count": [np.sum(t >= start) for t, start in zip(above, starts, strict=True)],
            **{f"{name.replace('-', '_')}_year": each for name, each in estimates.items()},
            "change_point_earliest": rises[:, 1],
            "change_point_latest": rises[:, 2],
            "note": [
                warning if np.isfinite(start) else "too few events, or incomplete"
                for start in starts
            ],
        }
    )
    # Downwards, so that the event that starts a period stays in it.
    dates = [name for name in table if "year" in name or "point" in name]
    table[dates] = np.floor(table[dates] * 1000) / 1000
    return conform("completeness", table)


def estimate_completeness(
    catalogue: Catalogue,
    method: str = "cumulative-rate",
    *,
    bin_width: float = 0.1,
    min_magnitude: float | None = None,
    years: Mapping[float, float] | None = None,
    end_year: float | None = None,
    circle: Sequence[float] | None = None,
) -> pd.DataFrame:
    """The staircase by `method`, with every method's own years beside it (schema `completeness`).

    `years` has a start by magnitude, for where the events are too few. `circle` is a latitude,
    a longitude and a radius in km. Rows whose `is_mainshock` is false are left out.
    """
    events = events_of(catalogue, end_year, circle)
    return completeness_of(events, method, bin_width, min_magnitude, years)

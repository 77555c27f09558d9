"""Since when a catalogue is complete, for each magnitude."""

import json
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import pairwise

import numpy as np
import pandas as pd

from potres.errors import PotresError
from potres.formats.frames import Catalogue
from potres.formats.options import CatalogueOptions
from potres.geodesy import Numbers
from potres.seismicity import kernels
from potres.seismicity.binning import binning_of, fullest_bin
from potres.seismicity.catalogues import note_text
from potres.seismicity.events import Events, check_bin_width, events_of, magnitude_steps
from potres.seismicity.histories import default_maximum, estimated_starts, with_margin
from potres.seismicity.rounding import ROUNDING
from potres.tables.frames import conform
from potres.tables.notes import is_warning, warning
from potres.tables.remarks import report, reporting

METHODS = ("cumulative-rate", "herak2009", "stepp", "max-curvature", "change-point", "safe")
_LEAST_EVENTS = 10
_CURVATURE_EVENTS = 100
_SHOWN_EVENTS = 1500
_CURVATURE_CORRECTION = 0.2
# Differences of log-likelihood: the gain that makes a rise of the rate significant, and the drop
# from the maximum that bounds the 95% interval of its time (Siegmund 1988).
_SIGNIFICANT, _INTERVAL = 7.0, 3.68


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

    Up to that length T, Stepp's sigma = sqrt(rate / T) follows its line of slope -1/2.
    """
    periods = np.linspace(0, end - start, 201)[1:]
    counts = len(years) - np.searchsorted(years, end - periods - 1e-9)
    floor = np.maximum.accumulate((counts - 2.5 * np.sqrt(counts)) / periods)
    return float(end - periods[counts / periods >= floor][-1])


def _max_curvature(events: Events, steps: Numbers, width: float) -> Numbers:
    """For each step, the year since which every window of events is complete for it.

    A window is complete from 0.2 above its fullest bin.
    """
    windows = min(len(events.year) // _CURVATURE_EVENTS, 40)
    starts, highest = np.full(len(steps), np.nan), -np.inf
    for end, first in pairwise(np.linspace(len(events.year), 0, windows + 1).astype(int)):
        highest = max(highest, fullest_bin(events.magnitude[first:end], width))
        starts[steps >= highest + _CURVATURE_CORRECTION - ROUNDING] = events.year[first]
    return starts


def _safe(events: Events, steps: Numbers, width: float, is_low_known: bool) -> Numbers:
    maximum = default_maximum(events.magnitude.max())
    found, exposure = estimated_starts(events, width, steps[0], maximum, is_low_known)
    years = np.append(np.nan, with_margin(found, exposure))
    return years[np.searchsorted(found.index, steps + ROUNDING)]


def thin_end(years: Numbers, end: float, magnitude: float) -> str | None:
    """A warning if the rate collapses at the end, which makes every start too early."""
    rates = kernels.cumulative_rates(years, end, float(magnitude))
    if not len(rates):
        return None
    _, highest, lowest = kernels.rate_levels(rates, len(years), kernels.GUARD)
    if lowest > highest / 2:
        return None
    return (
        "the rate falls by over half towards the end, so the last years may be incomplete and "
        "the results wrong. Look at the figure of completeness, and give --end-year."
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
    binning = binning_of(events, bin_width, min_magnitude)
    # The table begins at the magnitude that was asked for, even if no event is that small.
    low, bin_width = binning.low if min_magnitude is None else min_magnitude, binning.width
    steps = magnitude_steps(low, max([low, events.magnitude.max(), *(years or ())]), bin_width)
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
    own = estimates.get(method)
    own = _safe(events, steps, bin_width, min_magnitude is not None) if own is None else own
    given = given_years(steps, years, span[1])
    starts, thin = kernels.staircase(own, given), thin_end(above[0], span[1], low)
    doubts = [warning(thin)] if thin else []
    if np.isnan(starts).all():
        doubts.append(warning("not estimable: too few events. Give a start with --year."))
    report(doubts)
    note = note_text([*filter(is_warning, events.notes), *doubts])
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
                note if np.isfinite(start) else "too few events, or incomplete" for start in starts
            ],
        }
    )
    # Rounded down, so that the event that starts a period stays in it.
    dates = [name for name in table if "year" in name or "point" in name]
    table[dates] = np.floor(table[dates] * 1000) / 1000
    table = conform("completeness", table)
    table.attrs["events"] = _shown_events(events, low)
    return table


def _shown_events(events: Events, low: float) -> str:
    """For the figure: a sample of the events, the largest ones, and their cumulative rates."""
    shown = events.take(events.magnitude >= low - ROUNDING)
    rates = kernels.cumulative_rates(shown.year, events.end_year, float(low))
    levels = kernels.rate_levels(rates, len(shown.year), kernels.GUARD) if len(rates) else ()
    every = np.arange(0, len(shown.year), len(shown.year) // _SHOWN_EVENTS + 1)
    rows = np.union1d(every, np.argsort(shown.magnitude)[-_SHOWN_EVENTS // 5 :])
    parts = shown.year[rows], shown.magnitude[rows], rates[rows[rows < len(rates)]], levels
    return json.dumps([np.round(part, 4).tolist() for part in parts])


@reporting
def estimate_completeness(
    catalogue: Catalogue,
    method: str = "cumulative-rate",
    *,
    bin_width: float = 0.1,
    min_magnitude: float | None = None,
    years: Mapping[float, float] | None = None,
    end_year: float | None = None,
    circle: Sequence[float] | None = None,
    options: CatalogueOptions = None,
) -> pd.DataFrame:
    """The year from which each magnitude is complete, by `method` (schema `completeness`).

    The years that the other methods find are in further columns.

    It assumes independent events, each counted once, of one magnitude scale, and complete last
    years, and warns where they are not. Rows whose `is_mainshock` is false are left out.

    Args:
        catalogue: A path, a DataFrame, an ObsPy Catalog or one of our results; or a list of them.
        method: "cumulative-rate", "herak2009", "stepp", "max-curvature" or "change-point", which
            give a best guess; or "safe", the later years that `estimate_recurrence` uses.
        bin_width: The step between magnitudes. It is widened if they are rounded more coarsely.
        min_magnitude: The table's first magnitude. By default the fullest recent bin.
        years: Start years by magnitude, used where the events are too few for an estimate.
        end_year: When observation ends, as a decimal year. By default with the last event.
        circle: A latitude, a longitude and a radius in km, outside which events are left out.
        options: How to read the catalogue.
    """
    events = events_of(catalogue, end_year, circle, options)
    report(events.notes)
    return completeness_of(events, method, bin_width, min_magnitude, years)

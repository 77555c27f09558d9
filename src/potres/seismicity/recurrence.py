"""The Gutenberg-Richter relation of one area."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from potres.errors import PotresError
from potres.files import PathLike
from potres.formats.frames import Catalogue
from potres.geodesy import Numbers
from potres.seismicity import estimators, kernels
from potres.seismicity.completeness import lowest_complete_magnitude
from potres.seismicity.estimators import Bins
from potres.seismicity.events import (
    ROUNDING,
    Events,
    check_bin_width,
    events_of,
    magnitude_steps,
    true_share,
)
from potres.seismicity.exposure import Exposure, exposure_of, remarks_on
from potres.seismicity.histories import safe_starts
from potres.tables.contracted import as_table
from potres.tables.frames import conform

Completeness: TypeAlias = pd.DataFrame | Mapping[float, float] | PathLike
METHODS = ("weichert", "aki-utsu", "kijko-smit", "b-positive")
RISING = "not estimable: the counts do not fall with magnitude"
_LEAST_EVENTS = 10
# An estimated period loses this share at its start, where a fading record may still linger.
_MARGIN = 0.15
# Magnitudes that are not binned are counted in bins too fine to matter.
_FINE_BIN, _CLASS_BIN = 0.001, 0.1


def start_years(completeness: Completeness, min_magnitude: float | None) -> pd.Series:
    if isinstance(completeness, Mapping):
        completeness = pd.DataFrame(completeness.items(), columns=["magnitude", "start_year"])
    table = as_table(completeness, "completeness")
    starts = table.set_index("magnitude")["start_year"].dropna().sort_index()
    if min_magnitude is not None and starts.index.min() < min_magnitude:
        starts.loc[min_magnitude] = starts.loc[:min_magnitude].iloc[-1]
        return starts.sort_index().loc[min_magnitude:]
    return starts


def bin_edges(low: float, max_magnitude: float, largest: float, width: float) -> Numbers:
    """The bins that begin below the maximum; and the one at it, if an event is that large."""
    if largest > max_magnitude + ROUNDING:
        raise PotresError(
            f"The catalogue has an event of M {largest:g}, above the maximum magnitude "
            f"{max_magnitude:g}. Raise the maximum."
        )
    if not max_magnitude >= low:
        raise PotresError(f"The maximum magnitude must be above the smallest, {low:g}.")
    return magnitude_steps(low, max(max_magnitude - 10 * ROUNDING, largest), width)


def default_maximum(largest: float) -> float:
    return min(10, round(float(largest) + 0.5, 1))


def bins_of(
    events: Events, starts: pd.Series, width: float, max_magnitude: float, exposure: Exposure
) -> tuple[Bins, Events]:
    """The counts, and the events that are in them."""
    if starts.empty:
        return Bins(np.zeros(0), np.zeros(0), np.zeros(0), width), events.take([])
    if starts.max() >= events.end_year:
        raise PotresError(
            f"Completeness starts in {starts.max():g}, after the end in {events.end_year:.2f}."
        )
    steps = bin_edges(starts.index[0], max_magnitude, events.magnitude.max(), width)
    years = starts.to_numpy()[np.searchsorted(starts.index, steps + ROUNDING) - 1]
    step = np.searchsorted(steps, events.magnitude + ROUNDING) - 1
    kept = (step >= 0) & (events.year >= years[step]) & (events.year <= exposure.end)
    counts = np.bincount(step[kept], minlength=len(steps)).astype(float)
    return Bins(steps, counts, exposure.within(years, exposure.end), width), events.take(kept)


def _for_errors(bins: Bins, complete: Events) -> Bins:
    """With each bin's weight from the errors of the events nearest to it in size."""
    if not complete.sigma.any():
        return bins
    order = np.argsort(complete.magnitude, kind="stable")
    first, last = (
        np.searchsorted(complete.magnitude[order], bins.steps + shift) for shift in (-0.25, 0.25)
    )
    first = np.minimum(first, np.maximum(last - _LEAST_EVENTS, 0))
    last = np.minimum(np.maximum(last, first + _LEAST_EVENTS), len(order))
    for _ in range(2):
        beta = estimators.weichert(bins, 0.0)[0] * kernels.LN10
        sums = np.append(0, np.cumsum(true_share(beta, complete.sigma[order])))
        bins = replace(bins, weights=(sums[last] - sums[first]) / (last - first))
    return bins


def _fit(bins: Bins, complete: Events, starts: pd.Series, method: str, reference: float) -> Numbers:
    if bins.counts.sum() < _LEAST_EVENTS or np.count_nonzero(bins.counts) < 2:
        return np.full(4, np.nan)
    bins = _for_errors(bins, complete)
    binned = bins.steps[np.searchsorted(bins.steps, complete.magnitude + ROUNDING) - 1]
    if method == "kijko-smit":
        floor = starts.index.to_numpy()[np.argmax(starts.to_numpy() <= complete.year[:, None], 1)]
        return estimators.kijko_smit(bins, binned - floor, reference)
    if method == "b-positive":
        return estimators.b_positive(bins, binned, reference)
    return (estimators.weichert if method == "weichert" else estimators.aki_utsu)(bins, reference)


def with_margin(starts: pd.Series, exposure: Exposure, margin: float = _MARGIN) -> pd.Series:
    return starts + margin * (exposure.end - starts)


def estimated_starts(
    events: Events, width: float, min_magnitude: float | None, maximum: float
) -> tuple[pd.Series, Exposure]:
    """Without their margin."""
    width = max(width, _CLASS_BIN)
    low = lowest_complete_magnitude(events, width) if min_magnitude is None else min_magnitude
    years = events.year[events.magnitude >= low - ROUNDING]
    exposure = exposure_of(years, events.end_year)
    if len(years) < _LEAST_EVENTS or exposure.end <= years[0]:
        return pd.Series(dtype=float), exposure
    known = min_magnitude is not None
    return safe_starts(events, exposure, low, maximum, width, is_low_known=known), exposure


def _maximum(
    events: Events, starts: pd.Series, fit: Numbers, reference: float, end: float
) -> dict[str, float]:
    """The largest event stands for all the years since the longest period, or itself, began."""
    largest = int(np.argmax(events.magnitude))
    years = end - min(starts.min(), events.year[largest])
    count = years * 10 ** (fit[2] - fit[0] * (starts.index[0] - reference))
    size, sigma = estimators.maximum_magnitude(
        events.magnitude[largest], events.sigma[largest], starts.index[0], fit[0], count
    )
    return {"mmax": size, "mmax_sigma": sigma}


def _refusal(bins: Bins) -> str:
    if bins.counts.sum() < _LEAST_EVENTS:
        return f"not estimable: fewer than {_LEAST_EVENTS} events in the complete periods"
    if np.count_nonzero(bins.counts) < 2:
        return "not estimable: all events are in one magnitude bin"
    return RISING


@dataclass(frozen=True)
class Fitted:
    """A row of `recurrence`, and what it was fitted to."""

    table: pd.DataFrame
    bins: Bins
    complete: Events
    starts: pd.Series


def recurrence_of(
    events: Events,
    completeness: Completeness | None = None,
    method: str = "weichert",
    bin_width: float = 0.1,
    min_magnitude: float | None = None,
    max_magnitude: float | None = None,
    reference_magnitude: float | None = None,
) -> Fitted:
    if method not in METHODS:
        raise PotresError(f"The method is one of {', '.join(METHODS)}, not {method!r}.")
    check_bin_width(width := bin_width or _FINE_BIN)
    maximum = default_maximum(events.magnitude.max()) if max_magnitude is None else max_magnitude
    if completeness is None:
        bin_edges(events.magnitude.min(), maximum, events.magnitude.max(), width)
        found, exposure = estimated_starts(events, width, min_magnitude, maximum)
        trials = [with_margin(found, exposure, share * _MARGIN) for share in (1, 0, 2)]
        notes = ["completeness is estimated", *remarks_on(exposure, is_applied=True)]
    else:
        trials, exposure = [start_years(completeness, min_magnitude)], Exposure(events.end_year)
        counted = bins_of(events, trials[0].iloc[:1], width, maximum, exposure)[1]
        notes = remarks_on(exposure_of(counted.year, exposure.end), is_applied=False)
    trials = [each.iloc[:1] if method in ("aki-utsu", "b-positive") else each for each in trials]
    starts, counts = trials[0], [bins_of(events, t, width, maximum, exposure) for t in trials]
    reference = float(starts.index.min() if reference_magnitude is None else reference_magnitude)

    def fit_at(magnitude: float) -> Numbers:
        fit, *others = (_fit(*c, t, method, magnitude) for c, t in zip(counts, trials, strict=True))
        if others:
            # Half of what the result moves between bolder and safer periods adds to its errors.
            fit[1::2] = np.hypot(fit[1::2], np.nan_to_num(others[0] - others[1])[::2] / 2)
        return fit

    (bins, complete), fit = counts[0], fit_at(reference)
    row: dict[str, Any] = {"note": _refusal(bins)}
    if fit[0] > 0:
        notes += ["the rate is corrected for magnitude errors"] * bool(complete.sigma.any())
        row = dict(zip(("a_value", "a_sigma"), fit_at(0.0)[2:], strict=True)) | {
            "b_value": fit[0],
            "b_sigma": fit[1],
            "reference_magnitude": reference,
            "rate_per_yr": 10 ** fit[2],
            "rate_sigma": 10 ** fit[2] * fit[3] * kernels.LN10,
            **_maximum(events, starts, fit, reference, exposure.end),
            "note": "; ".join(notes) or None,
        }
    row |= {
        "method": method,
        "completeness": "estimated" if completeness is None else "given",
        "event_count": bins.counts.sum(),
        "min_magnitude": starts.index.min(),
        "max_magnitude": maximum,
        "bin_width": bin_width,
        "end_year": exposure.end,
    }
    return Fitted(conform("recurrence", [row]).round(6), bins, complete, starts)


def estimate_recurrence(
    catalogue: Catalogue,
    completeness: Completeness | None = None,
    method: str = "weichert",
    *,
    bin_width: float = 0.1,
    min_magnitude: float | None = None,
    max_magnitude: float | None = None,
    reference_magnitude: float | None = None,
    end_year: float | None = None,
    circle: Sequence[float] | None = None,
    magnitude_errors: bool = True,
) -> pd.DataFrame:
    """One row with b, a and the yearly rate, or a note on why not (schema `recurrence`).

    `completeness` has start years by magnitude, and is estimated if left out. The maximum
    magnitude is by default 0.5 above the largest event. A `bin_width` of 0 is for magnitudes that
    are not binned. `magnitude_errors` corrects the rate for those that the catalogue gives.
    """
    events = events_of(catalogue, end_year, circle)
    events = events if magnitude_errors else events.without_errors()
    return recurrence_of(
        events, completeness, method, bin_width, min_magnitude, max_magnitude, reference_magnitude
    ).table

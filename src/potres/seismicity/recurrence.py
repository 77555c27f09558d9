"""The Gutenberg-Richter relation of one area."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from potres.errors import PotresError
from potres.formats.frames import Catalogue
from potres.formats.options import CatalogueOptions
from potres.geodesy import Numbers
from potres.seismicity import estimators, kernels
from potres.seismicity.binning import Binning, binning_of
from potres.seismicity.catalogues import note_text
from potres.seismicity.estimators import Bins
from potres.seismicity.events import Events, check_bin_width, events_of, magnitude_steps
from potres.seismicity.exposure import Exposure, exposure_of, remarks_on
from potres.seismicity.histories import MARGIN, default_maximum, estimated_starts, with_margin
from potres.seismicity.residuals import misfits
from potres.seismicity.rounding import ROUNDING
from potres.seismicity.starts import (
    Completeness,
    covered_years,
    from_magnitude,
    read_completeness,
    start_years,
)
from potres.tables.frames import conform
from potres.tables.notes import Note, is_warning, warning
from potres.tables.remarks import report, reporting

METHODS = ("weichert", "aki-utsu", "kijko-smit", "b-positive")
RISING = "not estimable: the counts do not fall with magnitude"
_LEAST_EVENTS, _MANY_EVENTS = 10, 100
Estimate = Callable[[float], Numbers]
# Magnitudes that are not binned are counted in bins too fine to matter.
_FINE_BIN = 0.001
_BEST_GUESSES = ("cumulative-rate", "herak2009", "stepp", "max-curvature", "change-point")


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


def _bin_starts(starts: pd.Series, steps: Numbers) -> Numbers:
    return starts.to_numpy()[np.searchsorted(starts.index, steps + ROUNDING) - 1]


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
    years = _bin_starts(starts, steps)
    step = np.searchsorted(steps, events.magnitude + ROUNDING) - 1
    kept = (step >= 0) & (events.year >= years[step]) & (events.year <= exposure.end)
    counts = np.bincount(step[kept], minlength=len(steps)).astype(float)
    return Bins(steps, counts, exposure.within(years, exposure.end), width), events.take(kept)


def _weighted(bins: Bins, complete: Events, estimator: Callable[[Bins], Numbers]) -> Bins:
    """With each bin's weight from the errors and rounding of the events nearest to it in size."""
    if not (complete.sigma.any() or np.any(complete.shift)):
        return bins
    by_size = complete.take(np.argsort(complete.magnitude, kind="stable"))
    reach = (-0.25, 0.25) if bins.width <= 0.25 else (-ROUNDING, bins.width - ROUNDING)
    first, last = (np.searchsorted(by_size.magnitude, bins.steps + end) for end in reach)
    first = np.minimum(first, np.maximum(last - _LEAST_EVENTS, 0))
    last = np.minimum(np.maximum(last, first + _LEAST_EVENTS), len(by_size.year))
    for _ in range(3):
        beta = np.clip(np.nan_to_num(estimator(bins)[0]), 0, 5) * kernels.LN10
        sums = np.append(0, np.cumsum(by_size.true_share(beta)))
        bins = replace(bins, weights=np.maximum((sums[last] - sums[first]) / (last - first), 1e-9))
    return bins


def _fit(bins: Bins, complete: Events, starts: pd.Series, method: str) -> tuple[Bins, Estimate]:
    """The weighted bins, and the estimate for any reference magnitude."""
    if bins.counts.sum() < _LEAST_EVENTS or np.count_nonzero(bins.counts) < 2:
        return bins, lambda _: np.full(4, np.nan)
    binned = bins.steps[np.searchsorted(bins.steps, complete.magnitude + ROUNDING) - 1]

    def estimate(bins: Bins, reference: float = 0.0) -> Numbers:
        if method == "kijko-smit":
            earliest = np.minimum.accumulate(_bin_starts(starts, bins.steps))
            floor = bins.steps[np.searchsorted(-earliest, -complete.year)]
            return estimators.kijko_smit(bins, binned - floor, reference)
        if method == "b-positive":
            return estimators.b_positive(bins, complete.year, binned, reference)
        simple = estimators.weichert if method == "weichert" else estimators.aki_utsu
        return simple(bins, reference)

    weighted = _weighted(bins, complete, estimate)
    return weighted, lambda reference: estimate(weighted, reference)


def _maximum(
    events: Events, starts: pd.Series, fit: Numbers, reference: float, end: float
) -> dict[str, float]:
    """`mmax` and its error.

    The largest event is taken as the largest since the earliest start of completeness, or since
    its own year if that is earlier.
    """
    largest = int(np.argmax(events.magnitude))
    years = end - min(starts.min(), events.year[largest])
    count = years * 10 ** (fit[2] - fit[0] * (starts.index[0] - reference))
    size, sigma = estimators.maximum_magnitude(
        events.magnitude[largest], events.sigma[largest], starts.index[0], fit[0], count
    )
    return {"mmax": size, "mmax_sigma": sigma}


def _refusal(bins: Bins, events: Events, *, is_estimated: bool) -> str:
    if bins.counts.sum() < _LEAST_EVENTS:
        if is_estimated and len(events.year) >= _MANY_EVENTS:
            return (
                f"not estimable: of {len(events.year):,} events, fewer than {_LEAST_EVENTS} lie in "
                "periods that look complete. If the magnitudes crowd on a few values, try a larger "
                "--bin-width. Or give the periods with --completeness."
            )
        return f"not estimable: fewer than {_LEAST_EVENTS} events in the complete periods"
    if np.count_nonzero(bins.counts) < 2:
        return "not estimable: all events are in one magnitude bin"
    return RISING


@dataclass(frozen=True)
class Fitted:
    """A row of `recurrence`, what it was fitted to, and all remarks on it."""

    table: pd.DataFrame
    bins: Bins
    complete: Events
    starts: pd.Series
    notes: list[str]


def _periods(
    binning: Binning, given: pd.Series | None, maximum: float, is_low_known: bool
) -> tuple[list[pd.Series], Exposure, list[str]]:
    """The starts to fit with. Estimated ones also come with no margin, and with twice it."""
    events, width = binning.events, binning.width
    if given is None:
        bin_edges(events.magnitude.min(), maximum, events.magnitude.max(), width)
        found, exposure = estimated_starts(events, width, binning.low, maximum, is_low_known)
        trials = [with_margin(found, exposure, share * MARGIN) for share in (1, 0, 2)]
        return (
            trials,
            exposure,
            ["completeness is estimated", *remarks_on(exposure, is_applied=True)],
        )
    notes: list[str] = []
    starts = covered_years(events, from_magnitude(given, binning.low), notes)
    exposure = Exposure(events.end_year)
    counted = bins_of(events, starts.iloc[:1], width, maximum, exposure)[1]
    notes += remarks_on(exposure_of(counted.year, exposure.end), is_applied=False)
    return [starts], exposure, notes


def _default_reference(events: Events, low: float) -> float:
    """`low`; but 2.95 for a catalogue in tenths that begins at 3.0, so that all events count."""
    is_whole = np.ptp(events.shift) < ROUNDING and events.magnitude.min() >= low - ROUNDING
    return round(low - float(np.mean(events.shift)), 6) if is_whole else low


def _tied_times(complete: Events) -> list[str]:
    if (tied := np.mean(np.diff(complete.year) == 0)) < 0.1:
        return []
    cause = (
        f"{tied:.0%} of the events share their time with the one before, so b-positive takes them "
        "in random orders, and cannot allow for events that were missed within that time"
    )
    return [Note(cause)]


def recurrence_of(
    events: Events,
    completeness: pd.DataFrame | None = None,
    method: str = "weichert",
    bin_width: float = 0.1,
    min_magnitude: float | None = None,
    max_magnitude: float | None = None,
    reference_magnitude: float | None = None,
) -> Fitted:
    """`completeness` is as `read_completeness` gives it."""
    if method not in METHODS:
        raise PotresError(f"The method is one of {', '.join(METHODS)}, not {method!r}.")
    check_bin_width(bin_width or _FINE_BIN)
    maximum = default_maximum(events.magnitude.max()) if max_magnitude is None else max_magnitude
    given = None if completeness is None else start_years(completeness, min_magnitude)
    low = min_magnitude if given is None or given.empty else given.index[0]
    binning = binning_of(events, bin_width or _FINE_BIN, low)
    events, width = binning.events, binning.width
    trials, exposure, notes = _periods(binning, given, maximum, min_magnitude is not None)
    notes = [*filter(is_warning, [*events.notes, *binning.notes]), *notes]
    trials = [each.iloc[:1] if method in ("aki-utsu", "b-positive") else each for each in trials]
    starts, counts = trials[0], [bins_of(events, t, width, maximum, exposure) for t in trials]
    fits = [_fit(*count, trial, method) for count, trial in zip(counts, trials, strict=True)]
    bins, complete, low = fits[0][0], counts[0][1], float(starts.index.min())
    reference = (
        _default_reference(events, low) if reference_magnitude is None else reference_magnitude
    )

    def fit_at(magnitude: float, widening: float = 1.0) -> Numbers:
        fit, *others = (estimate(float(magnitude)) for _, estimate in fits)
        fit[1::2] *= widening
        if others:
            # Half the difference between the longer and the shorter periods adds to the errors.
            fit[1::2] = np.hypot(fit[1::2], np.nan_to_num(others[0] - others[1])[::2] / 2)
        return fit

    row: dict[str, Any] = {}
    asides: list[str] = []
    if fit_at(reference)[0] > 0:
        found = misfits(bins, complete, _bin_starts(starts, bins.steps), exposure)
        notes += [warning(each.cause) for each in found]
        widening = max([1.0, *(each.widening for each in found)])
        fit = fit_at(reference, widening)
        if complete.sigma.any():
            notes.append("the rate is corrected for magnitude errors")
        if method == "b-positive":
            notes += _tied_times(complete)
        row = dict(zip(("a_value", "a_sigma"), fit_at(0.0, widening)[2:], strict=True)) | {
            "b_value": fit[0],
            "b_sigma": fit[1],
            "reference_magnitude": reference,
            "rate_per_yr": 10 ** fit[2],
            "rate_sigma": 10 ** fit[2] * fit[3] * kernels.LN10,
        }
        if (bound := _maximum(events, starts, fit, reference, exposure.end))["mmax"] > maximum:
            asides.append(f"mmax is blank: the data do not bound it below the maximum, {maximum:g}")
        else:
            row |= bound
    else:
        refusal = _refusal(bins, events, is_estimated=given is None)
        notes = [warning(refusal), *filter(is_warning, notes)]
    row |= {
        "method": method,
        "completeness": "estimated" if completeness is None else "given",
        "event_count": bins.counts.sum(),
        "min_magnitude": low,
        "max_magnitude": maximum,
        "bin_width": bin_width if width == _FINE_BIN else width,
        "end_year": exposure.end,
        "note": note_text(notes),
    }
    table = conform("recurrence", [row]).round(6)
    table.attrs["counts"] = _shown_counts(bins)
    return Fitted(table, bins, complete, starts, [*events.notes, *binning.notes, *notes, *asides])


def _against_safer_periods(events: Events, fit: pd.Series, *settings: Any) -> list[str]:
    """A warning if periods that are best guesses give another b than the safe ones.

    Where reporting improves slowly they start too early, and no test of the residuals shows it.
    """
    safer = recurrence_of(events, None, *settings).table.iloc[0]
    if not abs(fit["b_value"] - safer["b_value"]) > max(1.5 * fit["b_sigma"], 0.1):
        return []
    cause = (
        f"these periods are best guesses, and safer ones give b = {safer['b_value']:.2f}. "
        "Omit --completeness to use those."
    )
    return [warning(cause)]


def _shown_counts(bins: Bins) -> str:
    """What the figure needs: true magnitudes' yearly rate in each bin that holds events."""
    filled = bins.counts > 0
    rates = (bins.counts * bins.weights / bins.periods)[filled]
    return json.dumps([bins.steps[filled].tolist(), [float(f"{rate:.5g}") for rate in rates]])


@reporting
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
    options: CatalogueOptions = None,
) -> pd.DataFrame:
    """One row with b, a and the yearly rate, or a note on why not (schema `recurrence`).

    It assumes independent events, each counted once, of one magnitude scale, at a steady rate in
    periods that the catalogue covers, and warns where they are not. The rate and a are those of
    unrounded magnitudes. A relation that does not fit gets a warning and wider errors.

    Args:
        catalogue: A path, a DataFrame, an ObsPy Catalog or one of our results; or a list of them.
        completeness: Start years by magnitude, as a mapping or a table. Estimated if left out.
        method: "weichert", "aki-utsu", "kijko-smit" or "b-positive".
        bin_width: 0 for magnitudes that are not binned. It is widened to suit coarser rounding.
        min_magnitude: The smallest to count, as written. By default the smallest complete one.
        max_magnitude: The largest possible. By default 0.5 above the largest event.
        reference_magnitude: From which the rate counts. By default the smallest counted; for a
            catalogue that is rounded and cut there, half a step lower, so that it counts them all.
        end_year: When observation ends, as a decimal year. By default with the last event.
        circle: A latitude, a longitude and a radius in km, outside which events are left out.
        magnitude_errors: Correct the rate for the errors that the catalogue gives.
        options: How to read the catalogue; its `tables` may have those of "completeness".
    """
    given = None if completeness is None else read_completeness(completeness, options)
    events = events_of(catalogue, end_year, circle, options)
    events = events if magnitude_errors else events.without_errors()
    settings = method, bin_width, min_magnitude, max_magnitude, reference_magnitude
    fitted = recurrence_of(events, given, *settings)
    report(fitted.notes)
    table = fitted.table
    if given is not None and given["basis"].isin(_BEST_GUESSES).any():
        report(doubts := _against_safer_periods(events, table.iloc[0], *settings))
        table["note"] = pd.Series([note_text([*table["note"].dropna(), *doubts])], dtype="str")
    return table

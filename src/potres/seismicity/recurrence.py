"""The Gutenberg-Richter relation of one area."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from potres.errors import PotresError
from potres.files import PathLike
from potres.formats.frames import Catalogue
from potres.geodesy import Numbers
from potres.seismicity import kernels
from potres.seismicity.completeness import completeness_of, thin_end
from potres.seismicity.events import ROUNDING, Events, events_of, magnitude_steps
from potres.tables.contracted import as_table
from potres.tables.frames import conform

Completeness: TypeAlias = pd.DataFrame | Mapping[float, float] | PathLike
METHODS = ("weichert", "aki-utsu")
RISING = "not estimable: the counts do not fall with magnitude"
_LEAST_EVENTS = 10


@dataclass(frozen=True)
class Bins:
    """Each bin's lower edge, its complete events, and the years that they were counted in."""

    steps: Numbers
    counts: Numbers
    periods: Numbers
    width: float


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


def bins_of(events: Events, starts: pd.Series, width: float, max_magnitude: float) -> Bins:
    if starts.empty:
        return Bins(np.zeros(0), np.zeros(0), np.zeros(0), width)
    if starts.max() >= events.end_year:
        raise PotresError(
            f"Completeness starts in {starts.max():g}, after the end in {events.end_year:.2f}."
        )
    steps = bin_edges(starts.index[0], max_magnitude, events.magnitude.max(), width)
    years = starts.to_numpy()[np.searchsorted(starts.index, steps + ROUNDING) - 1]
    counts = kernels.complete_counts(events.year, events.magnitude, steps, years)
    return Bins(steps, counts, events.end_year - years, width)


def _aki_utsu(bins: Bins, reference: float) -> Numbers:
    """With Shi and Bolt's error, on the part that is complete for the smallest magnitude."""
    total = bins.counts.sum()
    excess = bins.steps - bins.steps[0] + bins.width / 2
    mean = np.average(excess, weights=bins.counts)
    b = 1 / (kernels.LN10 * mean)
    b_sigma = (
        kernels.LN10 * b**2 * np.sqrt(bins.counts @ (excess - mean) ** 2 / (total * (total - 1)))
    )
    lever = reference - bins.steps[0]
    log_sigma = np.hypot(1 / (kernels.LN10 * np.sqrt(total)), lever * b_sigma)
    return np.array([b, b_sigma, np.log10(total / bins.periods[0]) - b * lever, log_sigma])


def _fit(bins: Bins, method: str, reference: float | None) -> dict[str, float | str]:
    if bins.counts.sum() < _LEAST_EVENTS:
        return {"note": f"not estimable: fewer than {_LEAST_EVENTS} events in the complete periods"}
    if np.count_nonzero(bins.counts) < 2:
        return {"note": "not estimable: all events are in one magnitude bin"}
    reference = bins.steps[0] if reference is None else float(reference)
    (b, b_sigma, a, a_sigma), (*_, log_rate, log_sigma) = (
        kernels.weichert(bins.steps, bins.counts, bins.periods, magnitude)
        if method == "weichert"
        else _aki_utsu(bins, magnitude)
        for magnitude in (0.0, reference)
    )
    if b <= 0:
        return {"note": RISING}
    return {
        "b_value": b,
        "b_sigma": b_sigma,
        "a_value": a,
        "a_sigma": a_sigma,
        "reference_magnitude": reference,
        "rate_per_yr": 10**log_rate,
        "rate_sigma": 10**log_rate * log_sigma * kernels.LN10,
    }


def recurrence_of(
    events: Events,
    completeness: Completeness | None,
    method: str,
    bin_width: float,
    min_magnitude: float | None,
    max_magnitude: float | None,
    reference_magnitude: float | None,
) -> tuple[pd.DataFrame, Bins]:
    if method not in METHODS:
        raise PotresError(f"The method is one of {', '.join(METHODS)}, not {method!r}.")
    if completeness is None:
        completeness = completeness_of(events, "cumulative-rate", bin_width, min_magnitude, None)
    starts = start_years(completeness, min_magnitude)
    maximum = default_maximum(events.magnitude.max()) if max_magnitude is None else max_magnitude
    bins = bins_of(events, starts if method == "weichert" else starts.iloc[:1], bin_width, maximum)
    row: dict[str, Any] = _fit(bins, method, reference_magnitude) | {
        "method": method,
        "event_count": bins.counts.sum(),
        "min_magnitude": starts.index.min(),
        "max_magnitude": maximum,
        "bin_width": bin_width,
        "end_year": events.end_year,
    }
    if "note" not in row:
        years = events.year[events.magnitude >= starts.index[0] - ROUNDING]
        row["note"] = thin_end(years, events.end_year, starts.index[0])
    return conform("recurrence", [row]).round(6), bins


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
) -> pd.DataFrame:
    """One row with b, a and the yearly rate, or a note on why not (schema `recurrence`).

    `completeness` has start years by magnitude, and is estimated if left out. The maximum
    magnitude is by default 0.5 above the largest event.
    """
    events = events_of(catalogue, end_year, circle)
    return recurrence_of(
        events, completeness, method, bin_width, min_magnitude, max_magnitude, reference_magnitude
    )[0]

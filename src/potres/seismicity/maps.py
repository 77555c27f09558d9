"""Completeness and recurrence at every node of a grid."""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
from numba import njit

from potres.calendars import Flags
from potres.errors import PotresError
from potres.formats.frames import Catalogue
from potres.geodesy import Numbers, chord, grid_nodes, unit_vectors
from potres.seismicity import kernels
from potres.seismicity.completeness import given_years, lowest_complete_magnitude
from potres.seismicity.events import ROUNDING, Events, check_bin_width, events_of, true_share
from potres.seismicity.exposure import exposure_of
from potres.seismicity.kernels import GUARD
from potres.seismicity.recurrence import (
    RISING,
    Completeness,
    bin_edges,
    default_maximum,
    estimated_starts,
    start_years,
)
from potres.tables.frames import conform

STANDARD_AREA_KM2 = 10_000
_RADIUS_STEP_KM = 5
_GUARDS = {"cumulative-rate": GUARD, "herak2009": 0.0}


@njit(cache=True, nogil=True)
def _fit_nodes(
    nodes: Numbers,
    events: Numbers,
    chords: Numbers,
    steps: Numbers,
    given: Numbers,
    estimate: bool,
    guard: float,
    earliest: Numbers,
    end: float,
    reference: float,
    least: int,
) -> Numbers:
    """For each node: which radius, the count, Weichert's four values, and the start years.

    `events` has the rows x, y, z, year and magnitude.
    """
    fits = np.full((len(nodes), 6 + len(steps)), np.nan)
    for node, (x, y, z) in enumerate(nodes):
        squared = (events[0] - x) ** 2 + (events[1] - y) ** 2 + (events[2] - z) ** 2
        near = np.flatnonzero(squared <= chords[-1] ** 2)
        for radius, reach in enumerate(chords):
            inside = near[squared[near] <= reach**2]
            years, sizes, starts = events[3][inside], events[4][inside], given
            if estimate:
                starts = kernels.staircase(
                    kernels.cumulative_rate_years(years, sizes, end, steps, guard), given
                )
                starts = np.maximum(starts, earliest)
            counts = kernels.complete_counts(years, sizes, steps, starts)
            fits[node, 1] = counts.sum()
            if counts.sum() >= least and np.count_nonzero(counts) > 1 and np.isfinite(starts[0]):
                fits[node, 0] = radius
                fits[node, 2:6] = kernels.weichert(steps, counts, end - starts, reference)
                fits[node, 6:] = starts
                break
    return fits


def map_seismicity(
    catalogue: Catalogue | Events,
    box: Sequence[float],
    completeness: Completeness | None = None,
    *,
    spacing_km: float = 11,
    radii_km: Sequence[float] = (30, 70),
    least_events: int = 50,
    bin_width: float = 0.1,
    min_magnitude: float | None = None,
    max_magnitude: float | None = None,
    reference_magnitude: float | None = None,
    reference_year: float = 1950,
    end_year: float | None = None,
    completeness_method: str = "cumulative-rate",
) -> pd.DataFrame:
    """One row for each node in a box of south, north, west and east (schema `seismicity_map`).

    A node's circle grows until it holds `least_events` in its complete periods, which are
    estimated for each circle unless `completeness` gives them. By `cumulative-rate` they begin no
    earlier than is safe for the whole map; `herak2009` is the paper's method as it stands.
    """
    events = catalogue if isinstance(catalogue, Events) else events_of(catalogue, end_year)
    if len(radii_km) != 2 or not 0 < radii_km[0] <= radii_km[1] <= 1000 or least_events < 10:
        raise PotresError(
            "The radii are two rising distances, and a circle needs 10 events or more."
        )
    check_bin_width(bin_width)
    if completeness_method not in _GUARDS:
        raise PotresError(f"A map's method of completeness is {' or '.join(_GUARDS)}.")
    nodes = grid_nodes(box, spacing_km)
    starts = None if completeness is None else start_years(completeness, min_magnitude)
    if starts is not None:
        if starts.empty:
            raise PotresError("not estimable: the completeness table has no start year.")
        min_magnitude = starts.index[0]
    low = lowest_complete_magnitude(events, bin_width) if min_magnitude is None else min_magnitude
    reference = 3.5 if reference_magnitude is None else float(reference_magnitude)
    radii = np.append(np.arange(radii_km[0], radii_km[1], _RADIUS_STEP_KM), radii_km[1])
    places, chords = unit_vectors(nodes.latitude, nodes.longitude), chord(radii)
    vectors = unit_vectors(events.latitude, events.longitude)

    def around(some: Numbers) -> Flags:
        lowest, highest = some.min(axis=0) - chords[-1], some.max(axis=0) + chords[-1]
        return np.all((vectors >= lowest) & (vectors <= highest), axis=1)

    # A great earthquake far from the map has no say in its maximum.
    near = around(places) & (events.magnitude >= low - ROUNDING)
    vectors = vectors[near]
    largest = events.magnitude[near].max(initial=low)
    maximum = default_maximum(largest) if max_magnitude is None else max_magnitude
    steps = bin_edges(low, maximum, largest, bin_width)
    given = given_years(steps, None if starts is None else starts.to_dict(), events.end_year)
    local, earliest, end = events.take(near), np.full(len(steps), -np.inf), events.end_year
    notes = list(exposure_of(local.year, end).notes)
    if starts is None:
        notes.insert(0, "completeness is estimated, and the errors do not include that")
    if starts is None and completeness_method == "cumulative-rate" and len(local.year):
        safe, exposure = estimated_starts(local, bin_width, low, maximum)
        if len(safe):
            classes = np.maximum(np.searchsorted(safe.index, steps + ROUNDING) - 1, 0)
            earliest, end = safe.to_numpy()[classes], exposure.end
    table = np.vstack([vectors.T, local.year, local.magnitude])
    vectors, table = vectors[local.year <= end], table[:, local.year <= end]
    guard = _GUARDS[completeness_method]
    settings = (chords, steps, given, starts is None, guard, earliest, end, reference, least_events)

    def fit(some: Numbers) -> Numbers:
        return _fit_nodes(some, np.ascontiguousarray(table[:, around(some)]), *settings)

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        fits = np.vstack(list(pool.map(fit, np.array_split(places, -(-len(places) // 50)))))
    fits[~(fits[:, 2] > 0), 2:] = np.nan
    blank, years = np.isnan(fits[:, 2]), fits[:, 6:]
    radius = np.where(blank, np.nan, radii[np.nan_to_num(fits[:, 0]).astype(int)])
    rate = 10 ** fits[:, 4] * STANDARD_AREA_KM2 / (np.pi * radius**2)
    if local.sigma.any() and not blank.all():
        # One factor for the map, by its median b-value and the errors of its later events.
        beta = np.nanmedian(fits[:, 2]) * kernels.LN10
        rate *= true_share(beta, local.sigma[len(local.sigma) // 2 :]).mean()
    complete = years <= reference_year
    step = np.searchsorted(steps, reference + ROUNDING) - 1
    too_few = f"not estimable: fewer than {least_events} complete events within {radii[-1]:g} km"
    columns = {
        "latitude": nodes.latitude,
        "longitude": nodes.longitude,
        "cell_area_km2": nodes.area_km2,
        "radius_km": radius,
        "event_count": fits[:, 1],
        "reference_magnitude": reference,
        "completeness_year": years[:, step] if step >= 0 else np.nan,
        "reference_year": reference_year,
        "completeness_magnitude": np.where(
            complete.any(axis=1), steps[complete.argmax(axis=1)], np.nan
        ),
        "rate_per_10000km2": rate,
        "rate_sigma": rate * fits[:, 5] * kernels.LN10,
        "b_value": fits[:, 2],
        "b_sigma": fits[:, 3],
        "max_magnitude": maximum,
        "note": pd.Series(np.where(fits[:, 1] < least_events, too_few, RISING)).where(
            blank, "; ".join(notes) or None
        ),
    }
    return conform("seismicity_map", columns).round(6)

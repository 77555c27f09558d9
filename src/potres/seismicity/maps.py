"""Completeness and recurrence at every node of a grid."""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pandas as pd
from numba import njit

from potres.calendars import Flags
from potres.errors import PotresError
from potres.formats.frames import Catalogue
from potres.formats.options import CatalogueOptions
from potres.geodesy import Numbers, chord, grid_nodes, unit_vectors
from potres.seismicity import kernels
from potres.seismicity.binning import binning_of
from potres.seismicity.catalogues import note_text
from potres.seismicity.completeness import given_years
from potres.seismicity.events import Events, check_bin_width, events_of, true_share
from potres.seismicity.exposure import Exposure, exposure_of, remarks_on
from potres.seismicity.histories import default_maximum, estimated_starts
from potres.seismicity.kernels import GUARD
from potres.seismicity.recurrence import RISING, bin_edges, recurrence_of
from potres.seismicity.residuals import NO_FIT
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

STANDARD_AREA_KM2 = 10_000
_RADIUS_STEP_KM = 5
# Misfits at a smaller share of the nodes may be chance, since neighbours share their events.
_MISFIT_SHARE = 0.1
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
    """For each node: which radius, the count, Weichert's four values, the mean shift of its
    rounded magnitudes, whether the relation misses the counts, and the start years.

    `events` has the rows x, y, z, year, magnitude and shift.
    """
    fits = np.full((len(nodes), 8 + len(steps)), np.nan)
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
                bins = np.searchsorted(steps, sizes + ROUNDING) - 1
                fits[node, 6] = events[5][inside][years >= starts[bins]].mean()
                expected = (end - starts) * 10 ** (-fits[node, 2] * (steps - steps[0]))
                fits[node, 7] = kernels.is_misfit(kernels.misfit(counts, expected), counts.sum())
                fits[node, 8:] = starts
                break
    return fits


def _given_notes(local: Events, starts: pd.Series, width: float, maximum: float) -> list[str]:
    """Given periods are checked on all the map's events, since a circle has too few."""
    if not len(local.year):
        return []
    table = pd.DataFrame({"magnitude": starts.index, "start_year": starts.to_numpy()})
    fitted = recurrence_of(replace(local, notes=[]), table, "weichert", width, None, maximum)
    return list(filter(is_warning, fitted.notes)) if fitted.table["b_value"].notna().item() else []


def _time_notes(exposure: Exposure, is_end_cut: bool) -> list[str]:
    """A map can leave out incomplete last years, but not gaps, so those get a warning."""
    if is_end_cut and not len(exposure.gaps):
        return remarks_on(exposure, is_applied=True)
    return [warning(note) for note in exposure.notes]


def _node_notes(blank: Flags, misses: Flags, too_few: str) -> list[str]:
    if blank.all():
        return [warning(f"every node is blank, most as {too_few}. Try larger --radii.")]
    if not (count := int(misses.sum())):
        return []
    cause = f"at {count} of {np.sum(~blank)} nodes {NO_FIT}. Their note says so."
    if count < _MISFIT_SHARE * np.sum(~blank):
        return [Note(cause)]
    return [warning(f"{cause} Try a larger --min-magnitude.")]


@reporting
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
    magnitude_errors: bool = True,
    options: CatalogueOptions = None,
) -> pd.DataFrame:
    """One row for each node of a grid, with the relation of its circle (schema `seismicity_map`).

    It assumes and checks what `estimate_recurrence` does, and assumes that the catalogue covers
    each whole circle. A node whose counts do not follow its relation says so in `note`.

    Args:
        catalogue: A path, a DataFrame, an ObsPy Catalog or one of our results; or a list of them.
        box: South, north, west and east.
        completeness: Start years by magnitude. Estimated for each circle if left out.
        spacing_km: Between nodes.
        radii_km: A circle grows from the first to the second, until it holds enough events.
        least_events: How many complete events are enough.
        bin_width: Of the magnitudes. It is widened if they are rounded more coarsely.
        min_magnitude: The smallest to count, as written. By default the fullest recent bin.
        max_magnitude: The largest possible. By default 0.5 above the largest event near the map.
        reference_magnitude: The unrounded magnitude from which the rate counts; 3.5 by default.
        reference_year: The year of `completeness_magnitude`.
        end_year: When observation ends, as a decimal year. By default with the last event.
        completeness_method: By "cumulative-rate", periods begin no earlier than is safe for the
            whole map. "herak2009" is the method of Herak et al. (2009), unchanged.
        magnitude_errors: Correct the rate for the errors that the catalogue gives.
        options: How to read the catalogue; its `tables` may have those of "completeness".
    """
    periods = None if completeness is None else read_completeness(completeness, options)
    events = catalogue
    if not isinstance(events, Events):
        events = events_of(catalogue, end_year, options=options, needs_positions=True)
    events = events if magnitude_errors else events.without_errors()
    if len(radii_km) != 2 or not 0 < radii_km[0] <= radii_km[1] <= 1000 or least_events < 10:
        raise PotresError(
            "The radii are two rising distances, and a circle needs 10 events or more."
        )
    check_bin_width(bin_width)
    if completeness_method not in _GUARDS:
        raise PotresError(f"A map's method of completeness is {' or '.join(_GUARDS)}.")
    nodes = grid_nodes(box, spacing_km)
    starts = None if periods is None else start_years(periods, min_magnitude)
    if starts is not None:
        if starts.empty:
            raise PotresError("not estimable: the completeness table has no start year.")
        min_magnitude = starts.index[0]
    binning = binning_of(events, bin_width, min_magnitude)
    events, low, bin_width = binning.events, binning.low, binning.width
    report([*events.notes, *binning.notes])
    notes = list(filter(is_warning, [*events.notes, *binning.notes]))
    if starts is not None:
        starts = covered_years(events, from_magnitude(starts, low), notes)
    reference = 3.5 if reference_magnitude is None else float(reference_magnitude)
    radii = np.append(np.arange(radii_km[0], radii_km[1], _RADIUS_STEP_KM), radii_km[1])
    places, chords = unit_vectors(nodes.latitude, nodes.longitude), chord(radii)
    vectors = unit_vectors(events.latitude, events.longitude)

    def around(some: Numbers) -> Flags:
        lowest, highest = some.min(axis=0) - chords[-1], some.max(axis=0) + chords[-1]
        return np.all((vectors >= lowest) & (vectors <= highest), axis=1)

    # Only events near the map count for its maximum magnitude.
    near = around(places) & (events.magnitude >= low - ROUNDING)
    vectors = vectors[near]
    largest = events.magnitude[near].max(initial=low)
    maximum = default_maximum(largest) if max_magnitude is None else max_magnitude
    steps = bin_edges(low, maximum, largest, bin_width)
    given = given_years(steps, None if starts is None else starts.to_dict(), events.end_year)
    local, earliest, end = events.take(near), np.full(len(steps), -np.inf), events.end_year
    if starts is None:
        notes.append("completeness is estimated, and the errors do not include that")
        is_cut = completeness_method == "cumulative-rate"
        notes += _time_notes(exposure_of(local.year, end), is_cut)
    else:
        notes += _given_notes(local, starts, bin_width, maximum)
    if starts is None and completeness_method == "cumulative-rate" and len(local.year):
        safe, exposure = estimated_starts(local, bin_width, low, maximum, True)
        if len(safe):
            classes = np.maximum(np.searchsorted(safe.index, steps + ROUNDING) - 1, 0)
            earliest, end = safe.to_numpy()[classes], exposure.end
    table = np.vstack([vectors.T, local.year, local.magnitude, local.shift])
    vectors, table = vectors[local.year <= end], table[:, local.year <= end]
    guard = _GUARDS[completeness_method]
    settings = (chords, steps, given, starts is None, guard, earliest, end, reference, least_events)

    def fit(some: Numbers) -> Numbers:
        return _fit_nodes(some, np.ascontiguousarray(table[:, around(some)]), *settings)

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        fits = np.vstack(list(pool.map(fit, np.array_split(places, -(-len(places) // 50)))))
    fits[~(fits[:, 2] > 0), 2:] = np.nan
    blank, years = np.isnan(fits[:, 2]), fits[:, 8:]
    radius = np.where(blank, np.nan, radii[np.nan_to_num(fits[:, 0]).astype(int)])
    rate = 10 ** fits[:, 4] * STANDARD_AREA_KM2 / (np.pi * radius**2)
    rate *= 10 ** (-fits[:, 2] * fits[:, 6])
    if local.sigma.any() and not blank.all():
        # One factor for the map, by its median b-value and the errors of its later events.
        beta = np.nanmedian(fits[:, 2]) * kernels.LN10
        rate *= true_share(beta, local.sigma[len(local.sigma) // 2 :]).mean()
    complete = years <= reference_year
    step = np.searchsorted(steps, reference + ROUNDING) - 1
    too_few = f"not estimable: fewer than {least_events} complete events within {radii[-1]:g} km"
    misses = fits[:, 7] == 1
    report([*notes, *_node_notes(blank, misses, too_few)])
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
        "note": pd.Series(np.where(fits[:, 1] < least_events, too_few, RISING))
        .where(blank, note_text(notes))
        .mask(misses, note_text([warning(f"{NO_FIT} here"), *notes])),
    }
    return conform("seismicity_map", columns).round(6)

"""Smoothed seismicity: each area's rate, spread over the map by kernels about its earthquakes."""

import os
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import pandas as pd
from numba import njit
from scipy.spatial import cKDTree

from potres.calendars import Integers
from potres.errors import PotresError
from potres.formats.frames import Catalogue
from potres.formats.options import CatalogueOptions
from potres.geodesy import EARTH_RADIUS_KM, Nodes, Numbers, grid_nodes, unit_vectors
from potres.seismicity.events import Events, events_of
from potres.seismicity.layers import deep_depths, layer_maximum
from potres.seismicity.maps import STANDARD_AREA_KM2
from potres.seismicity.recurrence import Fitted, recurrence_of
from potres.seismicity.starts import Completeness, read_completeness
from potres.tables.frames import conform
from potres.tables.remarks import report, reporting

KERNELS = ("adaptive", "fixed")
# An adaptive kernel is this wide at most, and is cut where it holds no more than a hundredth.
_WIDEST_KM, _ADAPTIVE_REACH = 200.0, 10.0
_FIXED_REACH = 3.0
# The share of the rate that is spread evenly, for earthquakes where none has been.
_BACKGROUND = 0.02
# A smaller deep share of a node's rate is only the tail of a distant kernel, and is ignored.
_LEAST_DEEP_SHARE = 0.01


@njit(cache=True, nogil=True, fastmath=True)
def _spread(
    nodes: Numbers, areas: Numbers, places: Numbers, widths: Numbers, sizes: Numbers, is_fixed: bool
) -> Numbers:
    """The events at each node. Nodes are in order of z, and all is in km from the centre."""
    total, weights, heights = np.zeros(len(nodes)), np.empty(len(nodes)), nodes[:, 2].copy()
    for event, (x, y, z) in enumerate(places):
        width = widths[event]
        reach = width * (_FIXED_REACH if is_fixed else _ADAPTIVE_REACH)
        first, last = np.searchsorted(heights, z - reach), np.searchsorted(heights, z + reach)
        for n in range(first, last):
            square = (nodes[n, 0] - x) ** 2 + (nodes[n, 1] - y) ** 2 + (nodes[n, 2] - z) ** 2
            share = square / width**2
            if square > reach**2:
                weights[n] = 0
            else:
                weights[n] = areas[n] * (np.exp(-share) if is_fixed else 1 / (1 + share) ** 2)
        # Both kernels have an integral of pi times the squared width, less what is cut off.
        whole = np.pi * width**2 * (1 - np.exp(-9.0) if is_fixed else 100 / 101)
        total[first:last] += weights[first:last] / whole * sizes[event]
    return total


def event_density(
    nodes: Nodes, events: Events, widths_km: Numbers, is_fixed: bool, weights: Any = 1.0
) -> Numbers:
    """How many of the events fall to each node. What is spread beyond the map is lost."""
    sizes = np.broadcast_to(weights, len(widths_km)).astype(float)
    order = np.argsort(nodes.latitude, kind="stable")
    vectors = EARTH_RADIUS_KM * unit_vectors(nodes.latitude, nodes.longitude)[order]
    areas = np.broadcast_to(nodes.area_km2, len(order))[order]
    places = EARTH_RADIUS_KM * unit_vectors(events.latitude, events.longitude)

    def part(rows: Integers) -> Numbers:
        return _spread(vectors, areas, places[rows], widths_km[rows], sizes[rows], is_fixed)

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        total = sum(pool.map(part, np.array_split(np.arange(len(places)), 8)))
    return np.asarray(total)[np.argsort(order)]


def _adaptive_widths(events: Events, neighbours: int, least_km: float) -> Numbers:
    """The distance to each event's nth neighbour, after Helmstetter et al. (2007)."""
    places = EARTH_RADIUS_KM * unit_vectors(events.latitude, events.longitude)
    return np.clip(cKDTree(places).query(places, [neighbours + 1])[0][:, 0], least_km, _WIDEST_KM)


def _deep_part(
    nodes: Nodes, events: Events, widths_km: Numbers, is_fixed: bool, maximum: float
) -> tuple[Numbers, dict[str, float]]:
    """At each node the deep events and the sum of their log depths; and each layer's maximum."""
    depths = deep_depths(events)
    is_deep = np.isfinite(depths)
    maxima = {
        "shallow_max_magnitude": layer_maximum(events.magnitude, ~is_deep, maximum),
        "deep_max_magnitude": layer_maximum(events.magnitude, is_deep, maximum),
    }
    if not is_deep.any():
        return np.zeros((2, len(nodes.latitude))), maxima
    deep = (nodes, events.take(is_deep), widths_km[is_deep], is_fixed)
    return np.array([event_density(*deep), event_density(*deep, np.log(depths[is_deep]))]), maxima


def _deep_columns(
    own: pd.DataFrame, deep: Numbers, area_km2: Numbers, rate: Numbers
) -> dict[str, Any]:
    deep_rate = STANDARD_AREA_KM2 * (1 - _BACKGROUND) * deep[0] / area_km2
    has_layer = deep_rate >= _LEAST_DEEP_SHARE * rate
    depth = np.exp(deep[1] / np.where(has_layer, deep[0], np.nan))
    return {
        "deep_rate_per_10000km2": np.where(has_layer, deep_rate.round(10), 0),
        "deep_depth_km": depth.round(1),
        "deep_max_magnitude": own["deep_max_magnitude"].where(has_layer),
        "shallow_max_magnitude": own["shallow_max_magnitude"],
    }


def smoothed(
    nodes: Nodes,
    fits: Mapping[str, Fitted],
    kernel: str,
    bandwidth_km: float,
    neighbours: int,
) -> pd.DataFrame:
    """A node takes b, the maximum and the note from the area that gives most of its rate."""
    area_km2 = np.broadcast_to(nodes.area_km2, len(nodes.latitude))
    # A kernel narrower than a cell would fall between the nodes.
    least_km = float(np.sqrt(area_km2.max())) * 0.75
    rows, rates, deep = [], [], np.zeros((2, len(area_km2)))
    for name, fit in fits.items():
        events = fit.complete.take(np.isfinite(fit.complete.latitude + fit.complete.longitude))
        if fit.table["b_value"].isna().item() or not len(events.year):
            continue
        widths = (
            np.full(len(events.year), max(bandwidth_km, least_km), float)
            if kernel == "fixed"
            else _adaptive_widths(events, neighbours, least_km)
        )
        spread = (nodes, events, widths, kernel == "fixed")
        rate_of_one = fit.table["rate_per_yr"].item() / len(events.year)
        counts, maxima = _deep_part(*spread, fit.table["max_magnitude"].item())
        rows.append(fit.table.assign(region=name or None, **maxima))
        rates.append(rate_of_one * event_density(*spread))
        deep += rate_of_one * counts
    if not np.any(rates):
        raise PotresError("No complete event has a position in or near the map.")
    table, total = pd.concat(rows, ignore_index=True), np.sum(rates, axis=0)
    vectors, reached = unit_vectors(nodes.latitude, nodes.longitude), np.flatnonzero(total > 0)
    nearest = reached[cKDTree(vectors[reached]).query(vectors)[1]]
    own = table.iloc[np.argmax(rates, axis=0)[nearest]].reset_index(drop=True)
    density = (1 - _BACKGROUND) * total / area_km2 + _BACKGROUND * total.sum() / area_km2.sum()
    rate = STANDARD_AREA_KM2 * density
    columns = {
        "latitude": nodes.latitude.round(6),
        "longitude": nodes.longitude.round(6),
        "cell_area_km2": area_km2.round(3),
        "rate_per_10000km2": rate.round(10),
        "rate_sigma": (rate * own["rate_sigma"] / own["rate_per_yr"]).round(10),
    }
    columns |= _deep_columns(own, deep, area_km2, rate)
    shared = ["reference_magnitude", "b_value", "b_sigma", "max_magnitude", "region", "note"]
    return conform("seismicity_map", own[shared].assign(**columns))


@reporting
def smooth_seismicity(
    catalogue: Catalogue,
    box: Sequence[float],
    completeness: Completeness | None = None,
    *,
    kernel: str = "adaptive",
    bandwidth_km: float = 50,
    neighbours: int = 3,
    spacing_km: float = 11,
    min_magnitude: float | None = None,
    max_magnitude: float | None = None,
    reference_magnitude: float = 4.5,
    end_year: float | None = None,
    magnitude_errors: bool = True,
    options: CatalogueOptions = None,
) -> pd.DataFrame:
    """Rates on a grid, without blanks (schema `seismicity_map`).

    One relation is fitted to the whole catalogue, as by `estimate_recurrence` and with its checks.
    Its b-value and completeness are assumed to hold everywhere. The part of the rate that comes
    from below 40 km is also given as a deep layer.

    Args:
        catalogue: A path, a DataFrame, an ObsPy Catalog or one of our results; or a list of them.
        box: South, north, west and east.
        completeness: Start years by magnitude, as a mapping or a table. Estimated if left out.
        kernel: "adaptive", a power law; or "fixed", Frankel's Gaussian.
        bandwidth_km: Of the fixed kernel.
        neighbours: An adaptive kernel is as wide as the distance to this neighbour.
        spacing_km: Between nodes.
        min_magnitude: The smallest to count, as written. By default the smallest complete one.
        max_magnitude: The largest possible. By default 0.5 above the largest event.
        reference_magnitude: The unrounded magnitude from which the rate counts.
        end_year: When observation ends, as a decimal year. By default with the last event.
        magnitude_errors: Correct the rate for the errors that the catalogue gives.
        options: How to read the catalogue; its `tables` may have those of "completeness".
    """
    if kernel not in KERNELS or not (0 < bandwidth_km <= 1000 and neighbours >= 1):
        raise PotresError("The kernel is adaptive or fixed, with 1 neighbour or up to 1000 km.")
    nodes = grid_nodes(box, spacing_km)
    limits = (min_magnitude, max_magnitude, reference_magnitude)
    given = None if completeness is None else read_completeness(completeness, options)
    events = events_of(catalogue, end_year, options=options, needs_positions=True)
    events = events if magnitude_errors else events.without_errors()
    fit = recurrence_of(events, given, "weichert", 0.1, *limits)
    if fit.table["b_value"].isna().item():
        raise PotresError(f"{fit.table['note'].item()}.")
    report(fit.notes)
    rates = smoothed(nodes, {"": fit}, kernel, bandwidth_km, neighbours)
    if max_magnitude is not None:
        layers = ["shallow_max_magnitude", "deep_max_magnitude"]
        rates[layers] = rates[layers].mask(rates[layers].notna(), max_magnitude)
    return rates

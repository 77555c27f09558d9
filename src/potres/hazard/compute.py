"""Hazard curves, and PGA at return periods, for sites or a map."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from potres.errors import PotresError
from potres.files import PathLike, as_paths
from potres.geodesy import Numbers, check_position, grid_nodes, unit_vectors
from potres.hazard.disaggregation import disaggregate, ruptures_around
from potres.hazard.ground_motion import AKKAR, Model, ModelName, load_model
from potres.hazard.integral import Exceedance, Integral, in_reach, ring_middles
from potres.hazard.read import SourceReader
from potres.hazard.tiles import rates_at
from potres.tables.frames import conform
from potres.tables.notes import Note

LEVELS_G = np.array([float(f"{level:.3g}") for level in np.geomspace(1e-4, 10, 61)])
_MUCH = 0.25
_PAPER_REACH_KM = 300.0


@dataclass(frozen=True)
class Hazard:
    """The result of `compute_hazard`. It is a research result, not a design value.

    values: the PGA by site and return period (schema `hazard_values`).
    disaggregation: if asked for, the shares of earthquakes in it (schema `disaggregation`).
    """

    values: pd.DataFrame
    disaggregation: pd.DataFrame
    notes: list[str]
    _sites: pd.DataFrame = field(repr=False)
    _levels: Numbers = field(repr=False)
    _rates: Numbers = field(repr=False)
    _is_map: bool = field(repr=False)

    @property
    def curves(self) -> pd.DataFrame:
        """The rate of exceedance by site and PGA (schema `hazard_curves`)."""
        table = self._sites.merge(pd.DataFrame({"pga_g": self._levels}), "cross")
        rates = self._rates.ravel()
        return conform(
            "hazard_curves", table.assign(rate_per_yr=rates, annual_probability=-np.expm1(-rates))
        )

    def plot(self, path: PathLike) -> None:
        """Draw the maps; or the curves, with the first site's disaggregation."""
        from potres.hazard.plot import plot_curves, plot_maps

        if self._is_map:
            plot_maps(self.values, Path(path))
        else:
            plot_curves(self.curves, self.disaggregation, Path(path))


def _pga_at(rates: Numbers, levels: Numbers, period: float) -> Numbers:
    """Eq. 12, by interpolation in logarithms. NaN off either end of a curve."""
    after = np.sum(rates >= 1 / period, axis=1)
    upper = np.clip(after, 1, len(levels) - 1)
    high, low = (np.log(rates[np.arange(len(rates)), n] + 1e-30) for n in (upper - 1, upper))
    share = np.clip((high + np.log(period)) / np.maximum(high - low, 1e-12), 0, 1)
    pga = levels[upper - 1] * (levels[upper] / levels[upper - 1]) ** share
    return np.where(after == upper, pga, np.nan)


def _positions(sites: ArrayLike | None, box: Sequence[float] | None, spacing_km: float) -> Numbers:
    if (sites is None) == (box is None):
        raise PotresError("Give either sites (--site, --sites) or the box of a map (--grid).")
    if box is not None:
        nodes = grid_nodes(box, spacing_km)
        return np.column_stack([nodes.latitude, nodes.longitude])
    positions = np.array(sites, float, ndmin=2)
    if positions.shape[1:] != (2,) or not len(positions):
        raise PotresError("A site is a latitude and a longitude.")
    check_position(*positions.T)
    return positions


def _exceedance(
    model: Model, max_distance_km: float | None, truncation: float | None
) -> Exceedance:
    reach = _PAPER_REACH_KM if max_distance_km is None else float(max_distance_km)
    if not 1 <= reach <= 2000 or not (truncation is None or truncation > 0):
        raise PotresError("The maximum distance is 1 to 2000 km, and the truncation above 0.")
    if reach > model.max_distance_km:
        raise PotresError(
            f"The equation {model.name} holds within {model.max_distance_km:g} km only. "
            "Take another, or lower --max-distance and leave out the hazard from beyond."
        )
    return Exceedance(model, reach, np.inf if truncation is None else truncation)


def _far_share(
    integral: Integral, model: Model, sites: Numbers, levels: Numbers, pga: Numbers
) -> float:
    """Of some sites, the largest share of the exceedances from beyond the model's data."""
    known = np.flatnonzero(np.isfinite(pga))
    is_far = ring_middles(integral.reach_km) > model.data_reach_km
    if not (len(known) and is_far.any()):
        return 0
    rows = known[:: -(-len(known) // 9)]
    far = replace(integral, tables=integral.tables * is_far[:, None])
    at = np.arange(len(rows)), np.searchsorted(levels, pga[rows]) - 1
    return float(np.max(far.rates(sites[rows])[at] / integral.rates(sites[rows])[at]))


def compute_hazard(
    sources: pd.DataFrame | PathLike | Iterable[PathLike] | SourceReader,
    sites: ArrayLike | None = None,
    *,
    box: Sequence[float] | None = None,
    spacing_km: float = 5,
    model: ModelName = "eq3",
    soil: str = "rock",
    geology: str = "rock",
    return_periods: Sequence[float] = (95, 475, 975, 2475),
    levels_g: Sequence[float] | None = None,
    disaggregation: bool = False,
    min_magnitude: float | None = None,
    max_distance_km: float | None = None,
    truncation: float | None = None,
    depth_km: float = 10,
    skip_unsupported: bool = False,
    scheduler: str | None = None,
    vs30: float | None = None,
) -> Hazard:
    """Hazard at pairs of latitude and longitude, or in a box of south, north, west and east.

    `sources` are files of area sources, or the result of `map_seismicity`. `levels_g` are those
    of the curves. `depth_km` is for sources that have none; `scheduler` is a Dask address.
    `vs30` is for the model akkar2014.
    """
    positions = _positions(sites, box, spacing_km)
    shown = LEVELS_G if levels_g is None else np.unique(levels_g)
    periods = np.unique(np.array(return_periods, float))
    if not (len(periods) and np.all(periods > 0) and np.all(shown > 0) and depth_km >= 0):
        raise PotresError("Return periods and levels must be above 0, and the depth 0 or more.")
    if not (min_magnitude is None or 0 <= min_magnitude < 10):
        raise PotresError("The minimum magnitude lies between 0 and 10.")
    exceedance = _exceedance(load_model(model, soil, geology, vs30), max_distance_km, truncation)
    reader = SourceReader(min_magnitude, depth_km, skip_unsupported)
    if isinstance(sources, SourceReader):
        reader = replace(sources, notes=list(sources.notes))
    elif isinstance(sources, pd.DataFrame):
        reader.add_nodes(sources)
    else:
        for path in as_paths(sources):
            reader.add_file(path)
    if not reader.sources:
        raise PotresError("The files hold no area source.")

    vectors, levels = unit_vectors(*positions.T), np.union1d(LEVELS_G, shown)
    near = in_reach(reader.sources, vectors, exceedance.reach_km)
    integral = Integral(near, exceedance.tables(near, levels), exceedance.reach_km)
    rates = rates_at(integral, vectors, scheduler)
    if not rates.any():
        raise PotresError(
            f"No source lies within {exceedance.reach_km:g} km of a site. Is the latitude first?"
        )
    reader.notes += reader.notes_near(vectors)
    if exceedance.model.note:
        reader.notes.append(Note(f"the equation: {exceedance.model.note}"))
    low, high = exceedance.model.magnitudes
    if any(source.magnitudes.min() < low or source.magnitudes.max() > high for source in near):
        reader.notes.append(Note(f"the equation is used beyond its range of M {low:g} to {high:g}"))

    places = pd.DataFrame(positions, columns=["latitude", "longitude"]).assign(
        soil=soil, geology=geology
    )
    pga = np.column_stack([_pga_at(rates, levels, period) for period in periods])
    values = places.merge(pd.DataFrame({"return_period_yr": periods}), "cross")
    values["pga_g"] = pga.ravel().round(6)
    if (far := _far_share(integral, exceedance.model, vectors, levels, pga[:, 0])) > _MUCH:
        reader.notes.append(
            Note(
                f"up to {far:.0%} of the hazard at {periods[0]:g} years comes from beyond "
                f"{exceedance.model.data_reach_km:g} km, where the equation has few data"
                + f" and runs high. See --model {AKKAR}"
                * (exceedance.model.name != AKKAR)
            )
        )
    values["note"] = "; ".join(reader.notes) or None
    values.loc[values["pga_g"].isna(), "note"] = (
        "not estimable: the PGA is below 0.0001 g or above 10 g"
    )
    tables, summaries = [], {}
    for site in range(len(places) if disaggregation else 0):
        ruptures = ruptures_around(near, vectors[site], exceedance)
        for row in site * len(periods) + np.flatnonzero(np.isfinite(pga[site])):
            shares, summaries[row] = disaggregate(ruptures, exceedance, pga.flat[row])
            tables.append(shares.assign(**values.loc[row]))
    return Hazard(
        conform("hazard_values", values.join(pd.DataFrame(summaries).T)),
        conform("disaggregation", pd.concat(tables, ignore_index=True) if tables else []),
        reader.notes,
        places,
        shown,
        rates[:, np.searchsorted(levels, shown)],
        box is not None,
    )

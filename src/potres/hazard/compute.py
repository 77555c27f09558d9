"""Hazard curves, and the motion at return periods, for sites or a map."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from potres.errors import PotresError
from potres.geodesy import Numbers, grid_nodes, unit_vectors
from potres.hazard import result_checks as checks
from potres.hazard.equations.regions import GroundMotion
from potres.hazard.ground import check_ground, check_rock, described, with_ground
from potres.hazard.integral import is_reached
from potres.hazard.models import is_table, load_motion
from potres.hazard.pairing import paired_parts
from potres.hazard.read import read_sources
from potres.hazard.read_polygons import SCHEMA as POLYGON_SCHEMA
from potres.hazard.result import Hazard
from potres.hazard.run import MOST_EXAMINED, Run
from potres.hazard.settings import LEVELS_G, check_limits, exceedance_of
from potres.hazard.site_rates import Curves
from potres.hazard.sites import has_table, read_sites
from potres.hazard.source_checks import source_warnings
from potres.hazard.source_model import Doubt, SourceModel, notes_near
from potres.hazard.zones import Limits
from potres.tables.frames import conform
from potres.tables.inputs import Input
from potres.tables.notes import Note, is_warning, warning
from potres.tables.options import TableOptions
from potres.tables.remarks import report, reporting
from potres.tables.schemas import fields

__all__ = ["Hazard", "compute_hazard"]
# Bulajić et al. (2022) count earthquakes to this distance.
_PAPER_REACH_KM = 300.0
_SCHEMA_OF_SIDE = {"sites": "sites", "model": "ground_motion_equations"}
# Up to this many sites get quantiles by default.
_FEW_SITES = 20


def _for_only_table(options: TableOptions, is_given: dict[str, bool]) -> TableOptions:
    """Where a side table is the only table, the plain options are for it."""
    tables = [name for name, given in is_given.items() if given]
    if len(tables) != 1 or tables[0] in ("sources", *options.tables):
        return options
    of_polygons = fields(POLYGON_SCHEMA).keys() - fields(_SCHEMA_OF_SIDE[tables[0]]).keys()
    own = {header: name for header, name in options.column_map.items() if name not in of_polygons}
    plain = replace(options, column_map=own, tables={})
    return replace(options, tables={**options.tables, tables[0]: plain})


def _reaches(sources: SourceModel, motion: GroundMotion, given: float | None) -> dict[str, float]:
    """How far the earthquakes of each region count."""
    if given is None and sources.published:
        return {name: sources.published.reach_km(name) for name in motion.branches}
    return dict.fromkeys(motion.branches, _PAPER_REACH_KM if given is None else float(given))


def _model_name(run: Run) -> str:
    supplied = (part.scope.name for part in run.parts if part.region in run.motion.supplied)
    return " + ".join(dict.fromkeys([run.motion.name, *supplied]))


def _source_doubts(
    sources: SourceModel, places: pd.DataFrame, vectors: Numbers, reach_km: Mapping[str, float]
) -> list[Doubt]:
    if sources.published:
        return [*sources.published.doubts_at(places), *map(Doubt, sources.notes)]
    report(flaws := source_warnings(sources.zones, vectors, max(reach_km.values())))
    notes = [*flaws, *sources.notes, *notes_near(sources.nodes, vectors)]
    return [*checks.missing_nests(sources.sources, places, vectors), *map(Doubt, notes)]


def _result_doubts(
    sources: SourceModel, places: pd.DataFrame, run: Run, curves: Curves, values: Numbers
) -> list[Doubt]:
    has_rim = sources.nodes and (sources.published or len(sources.nodes) >= len(sources.zones))
    at_rim = checks.near_rim(sources.nodes, run.sites) if has_rim else np.zeros(len(places), bool)
    reach, exceedance = max(part.reach_km for part in run.parts), run.exceedance
    levels, periods = exceedance.levels_g, exceedance.periods_s
    shares = run.strained_shares(curves, values)
    strains = checks.equation_doubts(shares, len(places) > MOST_EXAMINED, run.parts, run.motion)
    if sources.published and run.motion is sources.motion:
        # Its authors chose these equations for these sources, and widened the tree for that.
        strains = [replace(d, note=Note(d.note.cause)) for d in strains if is_warning(d.note)]
    return [
        *checks.site_doubts(places, curves.is_reached, curves.is_near, at_rim, reach),
        *checks.curve_doubts(curves.rates, curves.is_reached, levels, periods, run.years, values),
        *strains,
        # A named model says which of its sites lie off its grid of settings.
        *([] if sources.published else checks.arc_doubts(shares, run.parts, places)),
        *checks.part_doubts(run.parts, places),
    ]


@reporting
def compute_hazard(
    sources: Input,
    sites: Input = None,
    *,
    box: Sequence[float] | None = None,
    spacing_km: float = 5,
    model: Input = None,
    soil: str = "rock",
    geology: str = "rock",
    return_periods: Sequence[float] = (95, 475, 975, 2475),
    levels_g: Sequence[float] | None = None,
    disaggregation: bool | None = False,
    min_magnitude: float | None = None,
    max_distance_km: float | None = None,
    truncation: float | None = None,
    depth_km: float = 10,
    skip_unsupported: bool = False,
    scheduler: str | None = None,
    vs30: float | None = None,
    options: TableOptions | None = None,
    periods: Sequence[float] = (0,),
    quantiles: bool | None = None,
) -> Hazard:
    """The PGA and spectral accelerations at return periods, for sites or a map. Not design values.

    It assumes that the sources count each earthquake once, in yearly rates, that they lie all
    around each site, and that the equations hold for the earthquakes that matter there. A
    `PotresWarning`, and the `note` of the rows concerned, says where that seems not to be so.

    Args:
        sources: "europe" or "eshm20", or what `hazard_model` gives for them. Or shapefiles,
            GeoJSON, NRML or its logic tree, or gridded rates as a file or as the result of
            `smooth_seismicity` or `map_seismicity`. The rates of several add up.
        sites: Towns, pairs of latitude and longitude, or a file or frame of them, in which a site
            may have a `name`, and its own `vs30`, `soil` and `geology`.
        box: South, north, west and east of a map, in place of sites.
        spacing_km: The spacing of that map.
        model: For shallow crust "eq3" to "eq6", "akkar2014", "sadigh1997", or a table of one
            equation, such as the result of `fit_ground_motion`. For all regions "eshm20", or a
            logic tree in NRML. By default it is a named model's own, or else "eq3".
        soil: "rock", "stiff" or "deep", for sites without their own.
        geology: "rock", "intermediate" or "sediments", likewise.
        return_periods: In years.
        levels_g: The accelerations of the curves.
        disaggregation: Whether to find the shares of earthquakes. None does so for a single site.
        min_magnitude: Leave out smaller earthquakes. By default it is a source's own, or else 4.
        max_distance_km: Leave out farther earthquakes. By default a named model's own, or 300.
        truncation: Cut the scatter at so many sigmas. Only a named model does so by default.
        depth_km: For sources that have none.
        skip_unsupported: Leave out sources that cannot be computed, instead of refusing them.
        scheduler: The address of a Dask cluster.
        vs30: In m/s, for sites without their own. By default it follows `soil`.
        options: For reading the tables. The side tables are "sites" and "model". Where one of
            them is the only table, it also takes the plain options.
        periods: Of the spectral accelerations, in seconds. 0 is the PGA.
        quantiles: Whether to give those of a logic tree. None does so for up to 20 sites.
    """
    if (sites is None) == (box is None):
        raise PotresError("Give either sites (--site, --sites) or the box of a map (--grid).")
    check_limits(depth_km, min_magnitude, max_distance_km)
    if not isinstance(sources, SourceModel):
        sources = read_sources(sources, Limits(min_magnitude, depth_km, skip_unsupported), options)
    elif min_magnitude is not None:
        sources = sources.from_magnitude(min_magnitude)
    if truncation is None and sources.published:
        truncation = sources.published.truncation
    exceedance, years, shown = exceedance_of(return_periods, levels_g, periods, truncation)
    report(sources.file_notes)
    tables = {"sources": bool(sources.nodes), "sites": has_table(sites), "model": is_table(model)}
    tables["sources"] &= not sources.published
    options = _for_only_table(options or TableOptions(), tables)
    motion, notes = load_motion(model, options, sources.motion)
    check_ground(motion, soil, geology, vs30)
    reach_km = _reaches(sources, motion, max_distance_km)

    if box is None:
        near = partial(is_reached, sources.sources, max(reach_km.values()))
        places = read_sites(sites, options, near)
    else:
        nodes = grid_nodes(box, spacing_km)
        places = conform("sites", {"latitude": nodes.latitude, "longitude": nodes.longitude})
    places, ground_notes = with_ground(places, motion, soil, geology, vs30)
    if sources.published:
        places = places.fillna(sources.published.settings_at(places))
    vectors, grounds = unit_vectors(places["latitude"], places["longitude"]), described(places)
    doubts = _source_doubts(sources, places, vectors, reach_km)
    if not any(source.rates.any() for source in sources.sources):
        raise PotresError("No source has earthquakes between its minimum and maximum magnitude.")
    parts, left_out = paired_parts(sources, motion, vectors, reach_km, exceedance, skip_unsupported)
    check_rock(grounds, [part.scope for part in parts])

    run = Run(parts, motion, sources.weights, vectors, grounds, exceedance, years)
    is_few = box is None and len(places) <= _FEW_SITES
    quantiles = run.has_branches and (is_few if quantiles is None else quantiles)
    curves = run.curves(scheduler, quantiles)
    if not curves.is_reached.any():
        report(doubt.note for doubt in doubts)
        raise PotresError(
            f"No source lies within {max(reach_km.values()):g} km of a site. Is the latitude first "
            "in a site, and the longitude first in a polygon?"
        )
    motions = run.motions(curves.rates)
    doubts += [*map(Doubt, [*left_out, *notes, *ground_notes])]
    doubts = [*_result_doubts(sources, places, run, curves, motions), *doubts]
    if shown.max() > LEVELS_G[-1]:
        report([warning(f"the levels reach {shown.max():g} g. Give --levels in g, not cm/s²")])

    places = places.assign(model=_model_name(run), sources=sources.name)
    rows = places.merge(pd.DataFrame({"period_s": exceedance.periods_s}), "cross")
    values = rows.merge(pd.DataFrame({"return_period_yr": years}), "cross")
    values["sa_g"] = run.rounded(motions)
    values["pga_g"] = values["sa_g"].where(values["period_s"] == 0)
    in_rows = doubts
    if sources.published and box is not None:
        # On a million rows, the remarks that all share would be most of the table.
        in_rows = [each for each in doubts if each.rows is not True or is_warning(each.note)]
    values["note"] = checks.note_column(in_rows, motions.shape)
    rates, shares = {"rate_per_yr": curves.rates}, pd.DataFrame()
    if quantiles:
        for name, band in run.quantile_curves(curves).items():
            rates[f"rate_{name}_per_yr"] = band
            values[f"sa_{name}_g"] = run.rounded(run.motions(band))
    if disaggregation or (disaggregation is None and box is None and len(places) == 1):
        values, shares = run.disaggregated(values, motions)
    columns = np.searchsorted(exceedance.levels_g, shown)
    return Hazard(
        conform("hazard_values", values),
        conform("disaggregation", shares),
        [*(doubt.note for doubt in doubts), Note("this is a research result, not a design value")],
        rows,
        shown,
        {name: each[..., columns] for name, each in rates.items()},
        box is not None,
    )

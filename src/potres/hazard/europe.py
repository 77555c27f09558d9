"""The model `europe`: half ESHM20's area branches, and half its faults with our rate model.

Near a fault, the large earthquakes are the fault's and the small ones the rate model's, so none
counts twice. Outside ESHM20's area the rate model has all the weight.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import shapely
from scipy.spatial import cKDTree

from potres.geodesy import Numbers, chord, unit_vectors
from potres.hazard import eshm20
from potres.hazard.branches import in_branches
from potres.hazard.cells import cell_sources, cells_of
from potres.hazard.equations.regions import CRATON, CRUST, ESHM20_TREE
from potres.hazard.eshm20 import Eshm20, covered, of_kind
from potres.hazard.result_checks import at_sites
from potres.hazard.source_model import Doubt, Published, SourceModel, notes_near
from potres.hazard.sources import Source
from potres.hazard.zones import Zone
from potres.tables.notes import Note

# As in ESHM20: the weight of the half with faults, and the smallest magnitude.
FAULT_WEIGHT, MIN_MAGNITUDE = 0.5, 4.5
# The narrowest kernel of the rate model spreads a fault's earthquakes about this far from it.
NEAR_FAULT_KM = 20
# One depth in each of the two classes that Kotha et al. (2020) have above 20 km.
_CRUST_DEPTHS_KM = np.array([7.5, 15.0])
# A cell's share near faults is found at this many points in each direction.
_POINTS = 3
# Deep cells within this many degrees of ESHM20's sources under Vrancea get Vrancea's equations.
_VRANCEA_MARGIN = 1.0


def _with_regions(cells: pd.DataFrame, zones: list[Zone]) -> pd.DataFrame:
    """A shallow cell has the region of the zone that holds it, or else of the nearest."""
    crust, craton = of_kind(zones, CRUST), of_kind(zones, CRATON)
    places = unit_vectors(cells["latitude"], cells["longitude"])
    degrees = cells[["longitude", "latitude"]].to_numpy()
    (is_active, to_active), (is_craton, to_craton) = (
        (
            shapely.contains_xy(covered(own), degrees),
            cKDTree(np.vstack([zone.sources[0].edges[:, 0] for zone in own])).query(places)[0],
        )
        for own in (crust, craton)
    )
    is_craton |= ~is_active & (to_craton < to_active)
    regions = cells["region"].fillna(pd.Series(np.where(is_craton, "Craton", "Shallow Default")))
    nest = of_kind(zones, "deep")
    around = shapely.buffer(covered(nest), _VRANCEA_MARGIN)
    is_nest = shapely.contains_xy(around, degrees)
    is_deep = cells["region"].notna()
    return cells.assign(
        region=regions.mask(is_deep & is_nest, nest[0].sources[0].region), is_deep=is_deep
    )


def split_at_faults(cells: pd.DataFrame, faults: list[Source]) -> pd.DataFrame:
    """Each cell in parts, by the magnitude `cut` from which the nearest fault takes over."""
    planes = [(fault.plane.points, fault.magnitudes[0]) for fault in faults if fault.plane]
    least = np.concatenate([np.full(len(points), low) for points, low in planes] + [[np.inf]])
    across, up = (each.ravel() for each in np.meshgrid(*[(np.arange(_POINTS) + 0.5) / _POINTS] * 2))
    south, north, west, east = cells[["south", "north", "west", "east"]].to_numpy().T[..., None]
    places = unit_vectors(south + up * (north - south), west + across * (east - west))
    tree = cKDTree(np.vstack([points for points, _ in planes]))
    cuts = least[tree.query(places, distance_upper_bound=float(chord(NEAR_FAULT_KM)))[1]]
    cuts[cells["is_deep"].to_numpy()] = np.inf
    shares = {cut: np.mean(cuts == cut, axis=1) for cut in np.unique(cuts)}
    return pd.concat(
        cells.assign(cut=cut, rate_per_10000km2=share * cells["rate_per_10000km2"])[share > 0]
        for cut, share in shares.items()
    )


def _cell_sources(cells: pd.DataFrame, weights: Numbers) -> Iterator[Source]:
    """The last branch is the one with faults."""
    for (is_outside, is_deep, cut), own in cells.groupby(["is_outside", "is_deep", "cut"]):
        for source in cell_sources(own, MIN_MAGNITUDE, eshm20.MAGNITUDE_STEP):
            rates = np.tile(source.rates if is_outside else 0 * source.rates, (len(weights), 1))
            rates[-1] = np.where(source.magnitudes < cut - 1e-6, source.rates, 0)
            if not is_deep:
                source = replace(source, depths_km=_CRUST_DEPTHS_KM, depth_weights=np.full(2, 0.5))
            yield in_branches(source, rates, weights)


def _placed(zones: list[Zone], weights: Numbers, in_areas: bool, with_faults: bool) -> list[Zone]:
    """The zones in the area branches, in the last branch, or in both."""

    def placed(source: Source) -> Source:
        rates = np.zeros((len(weights), len(source.rates)))
        if in_areas:
            rates[:-1] = source.branch_rates
        if with_faults:
            rates[-1] = source.rates
        return in_branches(source, rates, weights)

    return [replace(zone, sources=list(map(placed, zone.sources))) for zone in zones]


def _doubts_at(files: Eshm20, nodes: pd.DataFrame, sites: pd.DataFrame) -> list[Doubt]:
    is_outside = files.is_outside(sites)
    outside = (
        "outside ESHM20's area, at {}, the rate model stands alone. It has no faults, so the "
        "hazard near one may be half of what it should be"
    )
    margin = (
        "ESHM20 gives no values for {}, which is at sea or outside its countries, and its sources "
        "there are coarse"
    )
    doubts = at_sites(outside, sites, is_outside)
    doubts += at_sites(margin, sites, files.is_at_margin(sites), is_warning=False)
    if len(sites) == 1:
        # Within ESHM20's area the rate model has half the weight, so its warnings become notes.
        remarks = notes_near([nodes], unit_vectors(sites["latitude"], sites["longitude"]))
        doubts += [Doubt(note if is_outside.all() else Note(note.cause)) for note in remarks]
    return doubts


def europe_model(files: Eshm20, nodes: pd.DataFrame) -> SourceModel:
    """From the nodes of the rate model."""
    zones, of_areas = files.branches
    weights = np.append((1 - FAULT_WEIGHT) * of_areas, FAULT_WEIGHT)
    interfaces = of_kind(zones, "interface")
    areas = [zone for zone in zones if not zone.sources[0].plane]
    faults = [zone for zone in files.faults if files.area.intersects(zone.shapes[0])]
    cells = _with_regions(cells_of(nodes, _CRUST_DEPTHS_KM.mean()), zones)
    cells = cells.assign(is_outside=files.is_outside(cells))
    cells = split_at_faults(cells, [zone.sources[0] for zone in faults + interfaces])
    return SourceModel(
        [
            *_placed(areas, weights, in_areas=True, with_faults=False),
            *_placed(interfaces, weights, in_areas=True, with_faults=True),
            *_placed(faults, weights, in_areas=False, with_faults=True),
            Zone("the rate model", list(_cell_sources(cells, weights)), np.array([])),
        ],
        [nodes],
        name="europe",
        weights=weights,
        motion=ESHM20_TREE,
        published=Published(
            eshm20.TRUNCATION, eshm20.reach_km, files.settings_at, partial(_doubts_at, files, nodes)
        ),
    )


def fault_half(model: SourceModel) -> SourceModel:
    """The last branch of `europe` alone."""
    zones = []
    for zone in model.zones:
        sources = [
            replace(source, rates=source.branch_rates[-1], branch_rates=None)
            for source in zone.sources
            if source.branch_rates is not None and source.branch_rates[-1].any()
        ]
        zones += [replace(zone, sources=sources)] if sources else []
    return replace(model, zones=zones, name="europe-faults", weights=np.ones(1))

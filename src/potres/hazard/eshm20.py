"""ESHM20 (Danciu et al. 2021) from its published files: area branches, faults and sites."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely
from scipy.spatial import cKDTree

from potres.calendars import Flags
from potres.geodesy import Numbers, chord, unit_vectors
from potres.hazard.branches import merged
from potres.hazard.equations.regions import CRATON, CRUST, ESHM20_TREE, kind_of_region
from potres.hazard.read import tree_zones
from potres.hazard.read_nrml import Reading, nrml_zones
from potres.hazard.read_trees import branch_sets, source_paths
from potres.hazard.result_checks import at_sites
from potres.hazard.source_model import Doubt, Published, SourceModel
from potres.hazard.zones import Limits, Zone
from potres.tables.notes import Note

_TREE = "source_model_logic_tree_eshm20_model_v12e.xml"
_FAULTS = "source_models/fsm_v09/fs_ver09e_model_aGR_SRA_MA_fMthr.xml"
_SITES = "eshm20_site_model_v06d.csv"
# The branches of faults and smoothed seismicity, most of whose files are not available.
_FAULT_BRANCH = "fs_"
# These are the settings of its file config_eshm20_v12e_main_region.ini.
MAGNITUDE_STEP, TRUNCATION, USUAL_REACH_KM = 0.1, 3.0, 200.0
_REACH_KM = {CRATON: 400.0, "interface": 250.0, "slab": 300.0, "deep": 500.0, "volcanic": 50.0}
# Its site model has nodes 0.1° apart, on land only. A site is on that grid within the first of
# these distances from a node, and takes the node's settings within the second.
_ON_GRID_KM, _NEAR_GRID_KM = 15, 100


def reach_km(region: str) -> float:
    return _REACH_KM.get(kind_of_region(region) or "", USUAL_REACH_KM)


def of_kind(zones: list[Zone], *kinds: str) -> list[Zone]:
    return [zone for zone in zones if kind_of_region(zone.sources[0].region) in kinds]


def covered(zones: list[Zone]) -> Any:
    """The ground that they cover, without the slivers between them."""
    shape = shapely.union_all(shapely.buffer([zone.shapes[0] for zone in zones], 0.01, quad_segs=1))
    shapely.prepare(shape)
    return shape


@dataclass(frozen=True)
class Eshm20:
    """Each file is read when it is first needed."""

    folder: Path

    def _reading(self) -> Reading:
        return Reading(Limits(None, 10, False, MAGNITUDE_STEP), [])

    @cached_property
    def branches(self) -> tuple[list[Zone], Numbers]:
        """The zones of the twelve area branches, and those branches' weights, scaled to 1."""
        tree = self.folder / _TREE
        paths = source_paths(branch_sets(tree), tree)
        paths = [path for path in paths if not path.names[0].startswith(_FAULT_BRANCH)]
        weights = np.array([path.weight for path in paths]) / sum(path.weight for path in paths)
        return merged(tree_zones(paths, tree, self._reading()), weights), weights

    @cached_property
    def faults(self) -> list[Zone]:
        return nrml_zones(self.folder / _FAULTS, self._reading())

    @cached_property
    def area(self) -> Any:
        return covered(of_kind(self.branches[0], CRUST, CRATON, "volcanic"))

    @cached_property
    def _nodes(self) -> tuple[pd.DataFrame, cKDTree]:
        nodes = pd.read_csv(self.folder / _SITES, usecols=["lat", "lon", "region", "xvf"])
        return nodes, cKDTree(unit_vectors(nodes["lat"], nodes["lon"]), balanced_tree=False)

    def _nearest(self, sites: pd.DataFrame, within_km: float) -> pd.DataFrame:
        """Blank for a site that has no node so near."""
        nodes, tree = self._nodes
        places = unit_vectors(sites["latitude"], sites["longitude"])
        rows = tree.query(places, distance_upper_bound=float(chord(within_km)))[1]
        return nodes.reindex(rows).set_axis(sites.index)

    def settings_at(self, sites: pd.DataFrame) -> pd.DataFrame:
        nodes = self._nearest(sites, _NEAR_GRID_KM)
        regions = nodes["region"].astype("Int64")
        return pd.DataFrame({"attenuation_region": regions, "xvf_km": nodes["xvf"]})

    def is_outside(self, places: pd.DataFrame) -> Flags:
        return ~shapely.contains_xy(self.area, places[["longitude", "latitude"]].to_numpy())

    def is_at_margin(self, sites: pd.DataFrame) -> Flags:
        """Within its sources, but off the land for which it gives values."""
        return self._nearest(sites, _ON_GRID_KM)["lat"].isna().to_numpy() & ~self.is_outside(sites)

    def _doubts_at(self, sites: pd.DataFrame) -> list[Doubt]:
        outside = (
            "ESHM20 has no sources at {}, outside its area, so the hazard there is too low. "
            "`potres hazard europe` covers more"
        )
        margin = (
            "ESHM20 gives no values for {}, which is at sea or outside its countries. "
            "Its sources there are coarse, and end nearby"
        )
        return [
            *at_sites(outside, sites, self.is_outside(sites)),
            *at_sites(margin, sites, self.is_at_margin(sites)),
        ]

    def model(self) -> SourceModel:
        zones, weights = self.branches
        published = Published(TRUNCATION, reach_km, self.settings_at, self._doubts_at)
        cause = "eshm20 is only ESHM20's area sources, so these are not its published values"
        return SourceModel(
            zones,
            notes=[Note(cause)],
            name="eshm20",
            weights=weights,
            motion=ESHM20_TREE,
            published=published,
        )

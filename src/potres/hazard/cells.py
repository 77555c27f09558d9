"""Gridded rates as sources: a cell for each node and layer."""

import numpy as np
import pandas as pd

from potres.geodesy import KM_PER_DEGREE, Numbers
from potres.hazard.sources import MAGNITUDE_STEP, Source, cell_edges, gutenberg_richter, weighted

DEEP_REGION = "Subduction Inslab"
# Cells of one b-value share a table. If there are over 30 values, they are binned in these steps.
_B_STEP, _MOST_B_VALUES = 0.05, 30
# Likewise, the depths of deep cells are rounded to steps of 10%.
_DEPTH_STEP = np.log(1.1)


def cell_corners(nodes: pd.DataFrame) -> tuple[Numbers, Numbers]:
    """The latitudes and longitudes of each cell, anticlockwise.

    A cell is as high as its grid's rows are apart, so that the cells tile. A lone row is square.
    """
    latitude, longitude, area = (
        nodes[name].to_numpy()[:, None] for name in ("latitude", "longitude", "cell_area_km2")
    )
    side, rows = np.sqrt(area), np.diff(np.unique(latitude))
    height = rows.min() * KM_PER_DEGREE if len(rows) else np.inf
    height = np.where((height < 1.9 * side) & (height > side / 3), height, side)
    north = np.array([-1, -1, 1, 1]) * height / 2 / KM_PER_DEGREE
    east = np.array([-1, 1, 1, -1]) * area / height / 2 / KM_PER_DEGREE
    return latitude + north, longitude + east / np.cos(np.radians(latitude))


def cells_of(nodes: pd.DataFrame, depth_km: float) -> pd.DataFrame:
    """The shallow cell of each node, at this depth; then the deep cells of those that have one."""
    latitude, longitude = cell_corners(nodes)
    cells = nodes[["latitude", "longitude", "cell_area_km2", "reference_magnitude", "b_value"]]
    cells = cells.assign(
        south=latitude[:, 0], north=latitude[:, 2], west=longitude[:, 0], east=longitude[:, 2]
    )
    deep_rate = nodes["deep_rate_per_10000km2"].fillna(0).clip(upper=nodes["rate_per_10000km2"])
    if (nodes["deep_depth_km"].isna() & (deep_rate > 0)).any():
        raise ValueError("a node with a deep rate has no deep_depth_km")
    shallow = cells.assign(
        rate_per_10000km2=nodes["rate_per_10000km2"] - deep_rate,
        max_magnitude=nodes["shallow_max_magnitude"].fillna(nodes["max_magnitude"]),
        depth_km=depth_km,
        region=None,
    )
    steps = np.log(nodes["deep_depth_km"].clip(lower=1) / 100) / _DEPTH_STEP
    deep = cells.assign(
        rate_per_10000km2=deep_rate,
        max_magnitude=nodes["deep_max_magnitude"].fillna(nodes["max_magnitude"]),
        depth_km=(100 * np.exp(steps.round() * _DEPTH_STEP)).round(1),
        region=DEEP_REGION,
    )
    return pd.concat([shallow, deep[deep_rate > 0]], ignore_index=True).astype({"region": "str"})


def _by_class_of_b(cells: pd.DataFrame) -> pd.DataFrame:
    """Each cell's density is shared between the two nearest classes."""
    if cells["b_value"].nunique() <= _MOST_B_VALUES:
        return cells.assign(b_value=cells["b_value"].clip(lower=_B_STEP))
    lower, share = np.divmod(np.maximum(cells["b_value"] / _B_STEP, 1), 1)
    both = pd.concat(
        cells.assign(b_value=step * _B_STEP, density=own * cells["density"])[own > 1e-9]
        for step, own in ((lower, 1 - share), (lower + 1, share))
    )
    return both.sort_index(kind="stable")


def cell_sources(cells: pd.DataFrame, low: float, step: float = MAGNITUDE_STEP) -> list[Source]:
    """One source for the cells that differ only in their rate."""
    b, start = cells["b_value"], cells["reference_magnitude"]
    # As in `cut_gutenberg_richter`.
    tail = 10 ** (-b * (cells["max_magnitude"] - start))
    tail = tail.where(tail < 1, 0)
    from_low = np.maximum(10 ** (-b * (low - start)) - tail, 0) / (1 - tail)
    cells = _by_class_of_b(cells.assign(density=cells["rate_per_10000km2"] / 1e4 * from_low))
    latitude = cells[["south", "south", "north", "north"]].to_numpy()
    edges = cell_edges(latitude, cells[["west", "east", "east", "west"]].to_numpy())
    density = cells["density"].to_numpy()
    keys = cells[["b_value", "max_magnitude", "depth_km"]].assign(region=cells["region"].fillna(""))
    return [
        Source(
            edges[rows].reshape(-1, 2, 3),
            np.repeat(density[rows], 4),
            *gutenberg_richter(1, slope, low, [high], step=step),
            *weighted(depth, None, "depth"),
            is_gridded=True,
            region=region or None,
        )
        for (slope, high, depth, region), rows in keys.groupby(list(keys)).indices.items()
    ]

"""Gridded rates as a source model for OpenQuake."""

import re
from pathlib import Path
from xml.sax.saxutils import escape

import numpy as np
import pandas as pd

from potres.errors import PotresError
from potres.files import PathLike, write_text
from potres.hazard.read import DEFAULT_MIN_MAGNITUDE
from potres.hazard.sources import cell_corners
from potres.tables.contracted import as_table

_MODEL = """<?xml version="1.0" encoding="utf-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml">
<!-- A research result of potres. Depth, mechanism and tectonic region are assumed. {notes} -->
<sourceModel name="Gridded rates">
<sourceGroup name="cells" tectonicRegion="Active Shallow Crust">
{sources}</sourceGroup>
</sourceModel>
</nrml>
"""
_SOURCE = (
    '<areaSource id="c{number}" name="cell {number}" tectonicRegion="Active Shallow Crust">'
    '<areaGeometry discretization="{step:.3g}"><gml:Polygon><gml:exterior><gml:LinearRing>'
    "<gml:posList>{corners}</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon>"
    "<upperSeismoDepth>0</upperSeismoDepth><lowerSeismoDepth>{bottom:g}</lowerSeismoDepth>"
    "</areaGeometry><magScaleRel>PointMSR</magScaleRel><ruptAspectRatio>1</ruptAspectRatio>"
    '<truncGutenbergRichterMFD aValue="{a:.5f}" bValue="{b:g}" minMag="{low:g}" maxMag="{high:g}"/>'
    '<nodalPlaneDist><nodalPlane probability="1" strike="0" dip="90" rake="0"/></nodalPlaneDist>'
    '<hypoDepthDist><hypoDepth probability="1" depth="{depth:g}"/></hypoDepthDist></areaSource>\n'
)
# OpenQuake cuts an area into points, which must be much closer than a cell is wide.
_POINTS_ACROSS = 4


def write_nrml(
    nodes: pd.DataFrame | PathLike,
    path: PathLike,
    *,
    min_magnitude: float = DEFAULT_MIN_MAGNITUDE,
    depth_km: float = 10,
) -> None:
    """Write the result of `smooth_seismicity` or `map_seismicity` as NRML 0.5 area sources.

    Each cell has point ruptures, strike-slip, at one depth: the model that `compute_hazard` takes.
    """
    table = as_table(nodes, "seismicity_map").dropna(subset=["rate_per_10000km2", "b_value"])
    table = table[(table["rate_per_10000km2"] > 0) & (table["max_magnitude"] > min_magnitude)]
    if table.empty or not depth_km > 0:
        raise PotresError("A source model needs a node with a rate, and a depth above 0.")
    b, high = table["b_value"].to_numpy(), table["max_magnitude"].to_numpy()
    rate = table["rate_per_10000km2"] * table["cell_area_km2"] / 1e4
    rate = rate.to_numpy() * 10 ** (b * (table["reference_magnitude"].to_numpy() - min_magnitude))
    # OpenQuake's a-value also counts the events above the maximum, which it then leaves out.
    a = np.log10(rate / (10 ** (-b * min_magnitude) - 10 ** (-b * high)))
    latitude, longitude = cell_corners(table)
    corners = np.stack([(longitude + 180) % 360 - 180, latitude], axis=-1).reshape(len(table), -1)
    sides = np.sqrt(table["cell_area_km2"].to_numpy())
    sources = (
        _SOURCE.format(
            number=n + 1,
            step=sides[n] / _POINTS_ACROSS,
            corners=" ".join(f"{value:.5f}" for value in corners[n]),
            a=a[n],
            b=b[n],
            low=min_magnitude,
            high=high[n],
            depth=depth_km,
            bottom=max(30, 2 * depth_km),
        )
        for n in range(len(table))
    )
    notes = escape(". ".join(table["note"].dropna().unique()))
    write_text(Path(path), _MODEL.format(notes=re.sub("-+", "-", notes), sources="".join(sources)))

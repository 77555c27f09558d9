"""Points of a table of horizons that do not belong with the others."""

import numpy as np
import pandas as pd
from scipy.spatial import cKDTree

from potres.geodesy import Plane
from potres.outliers import gross_errors
from potres.tables.archives import File
from potres.tables.findings import Findings
from potres.tables.remarks import report

_NEIGHBOURS = 8
# Nine tenths of the points lie within some distance of their middle. A point is left out if it is
# both this many times as far, and this many km farther.
_ASTRAY_TIMES, _ASTRAY_KM = 4, 20
# The deepest basins have about 15 km of sediments.
_DEEPEST_KM, _STEP_KM, _STEP_TIMES = 20, 2, 3


def screened_horizons(table: pd.DataFrame, path: File) -> pd.DataFrame:
    """Without points that lie far from the rest. Doubtful depths are named, and stay."""
    findings = Findings(path, table.index.to_numpy())
    places = table[["latitude", "longitude"]]
    points = np.column_stack(Plane(*places.median()).project(*places.to_numpy().T))
    away = np.hypot(*points.T)
    usual = np.quantile(away, 0.9, method="lower")
    is_astray = away > max(_ASTRAY_TIMES * usual, usual + _ASTRAY_KM)
    cause = "a point far from all others is left out. Check its position"
    findings.count(is_astray, cause, "left_out", "warning")
    findings = findings.for_rows(np.flatnonzero(~is_astray))
    depth, points = table["miocene_km"].to_numpy()[~is_astray], points[~is_astray]
    cause = f"the sediments are over {_DEEPEST_KM} km deep. Depths are in km"
    findings.count(depth > _DEEPEST_KM, cause, "caution", "warning")
    if len(depth) > _NEIGHBOURS:
        around = depth[cKDTree(points).query(points, _NEIGHBOURS + 1)[1][:, 1:]]
        step = depth - np.median(around, axis=1)
        # A step at a fault is no error. There the neighbours' depths differ widely too.
        is_alone = np.abs(step) > _STEP_TIMES * np.ptp(around, axis=1)
        cause = "the sediments' depth is far from that of all points around. Check it"
        findings.count(gross_errors(step, _STEP_KM) & is_alone, cause, "caution", "warning")
    report(findings.notes)
    return table[~is_astray]

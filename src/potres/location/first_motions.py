"""A double couple from first-motion polarities, by grid search."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from potres.errors import PotresError
from potres.geodesy import Numbers
from potres.location import geometry
from potres.tables.frames import conform, validate

LEAST_POLARITIES = 8
_STEP_DEG = 5
# The chance that a polarity is misread, and the amplitude below which its sign is in doubt.
_MISREAD, _NEAR_NODAL = 0.05, 0.1
_POOR_SPREAD_DEG = 45


@cache
def _trials() -> tuple[Numbers, Numbers]:
    """Tensors and axes, evenly spread: the steeper the dip, the more strikes."""
    planes = [
        (strike, dip)
        for dip in np.arange(_STEP_DEG / 2, 90, _STEP_DEG)
        for strike in np.linspace(
            0, 360, round(360 / _STEP_DEG * np.sin(np.radians(dip))), endpoint=False
        )
    ]
    strike, dip = np.transpose(planes)
    vectors = geometry.normal_and_slip(
        strike[:, None], dip[:, None], np.arange(-180, 180, _STEP_DEG)
    )
    return geometry.moment_tensor(*vectors).reshape(-1, 9), geometry.axes_of(*vectors).reshape(
        -1, 3, 3
    )


def _solution(table: pd.DataFrame) -> dict[str, Any]:
    azimuth, takeoff = np.radians(table[["azimuth_deg", "takeoff_deg"]].to_numpy().T)
    rays = np.column_stack(
        [np.sin(takeoff) * np.cos(azimuth), np.sin(takeoff) * np.sin(azimuth), np.cos(takeoff)]
    )
    signed = (rays[:, :, None] * rays[:, None, :]).reshape(-1, 9) * table[["polarity"]].to_numpy(
        float
    )
    tensors, axes = _trials()
    score = np.zeros(len(tensors))
    for some in np.array_split(signed, -(-len(signed) // 50)):
        agreement = np.tanh((some @ tensors.T).astype(np.float32) / _NEAR_NODAL)
        score += np.log1p((1 - 2 * _MISREAD) * agreement).sum(axis=0)
    weights = np.exp(score - score.max())
    # The mean of the solutions about the best one, since many fit equally well.
    near = geometry.rotation_deg(axes, axes[np.argmax(score)]) < _POOR_SPREAD_DEG
    p, _, t = np.linalg.eigh((weights[near] @ tensors[near]).reshape(3, 3))[1].T
    normal, slip = (t + p) / 2**0.5, (t - p) / 2**0.5
    spread = np.sqrt(
        np.average(
            geometry.rotation_deg(axes, geometry.axes_of(normal, slip)) ** 2, weights=weights
        )
    )
    return dict(geometry.describe_mechanisms(*geometry.plane_of(normal, slip)).iloc[0]) | {
        "spread_deg": round(spread, 1),
        "misfit_count": np.sum(signed @ geometry.moment_tensor(normal, slip).ravel() < 0),
        "note": "poorly constrained" if spread > _POOR_SPREAD_DEG else None,
    }


def fit_mechanisms(polarities: pd.DataFrame) -> pd.DataFrame:
    """One row for each `event_id` (schema `mechanisms`).

    It takes `azimuth_deg`, `takeoff_deg` (from straight down) and `polarity` (1 is up), as in the
    `arrivals` of `locate`. Rows that lack one, and S phases, are passed over.
    """
    table = conform("polarities", polarities)
    if "phase" in polarities:
        table = table[~polarities["phase"].astype("str").str.upper().str.startswith("S")]
    table = validate("polarities", table.dropna(subset=["azimuth_deg", "takeoff_deg", "polarity"]))
    if table.empty:
        raise PotresError("No P pick has a polarity, an azimuth and a take-off angle.")
    too_few = {"note": f"not estimable: fewer than {LEAST_POLARITIES} polarities"}
    rows = [
        (_solution(group) if len(group) >= LEAST_POLARITIES else too_few)
        | {"event_id": event_id, "polarity_count": len(group)}
        for event_id, group in table.groupby("event_id", dropna=False, sort=False)
    ]
    return conform("mechanisms", rows)

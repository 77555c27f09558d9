"""Simulations against records, peak values and intensities."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.interpolate import griddata
from scipy.special import erfc
from scipy.stats import spearmanr

from potres.errors import PotresError
from potres.simulation.measures import measure_motion
from potres.tables.frames import conform

_BAND_HZ = (0.01, 10.0)
_LEAST_POINTS = 5
_MAPPED = ["pgv_cm_s", "arias_m_s", "broadband_pga_g", "broadband_pgv_cm_s", "broadband_arias_m_s"]


def _scored(simulated: pd.DataFrame, recorded: pd.DataFrame) -> pd.DataFrame:
    """Eq. 2, with the absolute value that it lacks in print."""
    keys = ["station", "component"]
    ours = simulated.melt(keys, var_name="measure", value_name="simulated")
    table = ours.merge(recorded.melt(keys, var_name="measure", value_name="recorded")).dropna()
    misfit = (
        2
        * (table["simulated"] - table["recorded"]).abs()
        / (table["simulated"] + table["recorded"])
    )
    table["score"] = (100 * erfc(misfit.fillna(0))).round(1)
    return conform("fit_scores", table.sort_values([*keys, "measure"], ignore_index=True))


def _by_component(stream: Any) -> pd.DataFrame:
    table = measure_motion(stream)
    return table.assign(component=table.pop("channel").str[-1])


def score_waveforms(simulated: Any, recorded: Any) -> pd.DataFrame:
    """Olsen and Mayhew's scores for traces of one station and component (schema `fit_scores`).

    Both are cut to their common time, tapered, and filtered to 0.01-10 Hz, as in the paper.
    """
    pairs = [
        (ours.copy(), theirs.copy())
        for theirs in recorded
        for ours in simulated
        if (ours.stats.station, ours.stats.channel[-1:])
        == (theirs.stats.station, theirs.stats.channel[-1:])
    ]
    if not pairs:
        raise PotresError("No station and component is both simulated and recorded.")
    for pair in pairs:
        start, end = max(t.stats.starttime for t in pair), min(t.stats.endtime for t in pair)
        if end - start < 1:
            raise PotresError(f"{pair[1].id} is not recorded at the time of the simulation.")
        top = min(_BAND_HZ[1], *(0.45 * t.stats.sampling_rate for t in pair))
        for trace in pair:
            trace.trim(start, end).detrend("linear").taper(0.02)
            trace.filter("bandpass", freqmin=_BAND_HZ[0], freqmax=top, zerophase=True)
    ours, theirs = map(_by_component, zip(*pairs, strict=True))
    return _scored(ours.drop_duplicates(), theirs)


def score_peaks(simulated: Any, stations: pd.DataFrame) -> pd.DataFrame:
    """Against the stations' `pga_g` and `pgv_cm_s`, those of the larger horizontal component."""
    table = _by_component(simulated).query("component != 'Z'")
    names = ["station", "pga_g", "pgv_cm_s"]
    larger = table[names].groupby("station").max().reset_index()
    return _scored(larger.assign(component="larger"), stations[names].assign(component="larger"))


def correlate_intensities(shake_map: pd.DataFrame, points: pd.DataFrame) -> pd.DataFrame:
    """Spearman's correlation of a shake map's measures with the intensities that lie on it."""
    points, place = points.dropna(subset="intensity"), ["latitude", "longitude"]
    if "event_id" in points and points["event_id"].nunique() > 1:
        raise PotresError("The intensities are those of several events.")
    rows = []
    # A map of 0.1.0 has only the low frequencies.
    for name in shake_map.filter(_MAPPED).dropna(axis=1):
        values = griddata(shake_map[place], np.log10(shake_map[name] + 1e-30), points[place])
        observed = points["intensity"][np.isfinite(values)]
        if len(observed) < _LEAST_POINTS or observed.nunique() < 2:
            raise PotresError(
                f"not estimable: the map holds fewer than {_LEAST_POINTS} points, or all are alike."
            )
        result = spearmanr(values[np.isfinite(values)], observed)
        rows.append(
            {
                "measure": name,
                "spearman": result.statistic,
                "p_value": result.pvalue,
                "point_count": len(observed),
            }
        )
    return pd.DataFrame(rows).assign(label=shake_map["label"].iloc[0])

"""A fit as a hypocentre with its errors, and the verdict on it."""

from typing import Any

import numpy as np
import pandas as pd

from potres.geodesy import EARTH_RADIUS_KM, Numbers, azimuthal_gap_deg
from potres.location.bulletin import Event, Fit
from potres.location.naming import listed
from potres.location.screening import FARTHEST_KM
from potres.location.search import MAX_DEPTH_KM, least_depth
from potres.location.splitting import LEAST_PICKS, LEAST_STATIONS
from potres.tables.notes import Note, warning

_PICK_SIGMA_S = 0.1
_SIGMAS = ("longitude_sigma_km", "latitude_sigma_km", "depth_sigma_km", "time_sigma_s")
# The rms above which a fit is poor, and above which it is rejected. Each is seconds plus a share of
# the median travel time, since a model's error grows with the path.
_POOR_RMS, _UNFIT_RMS = (0.7, 0.02), (1.5, 0.05)
_POOR_OUTLIER_SHARE = 0.25
_EDGE_KM = 0.1

UNFIT = "no hypocentre fits the picks"
_POOR = "the picks fit poorly"
_AT_BOTTOM = f"the depth is at the bottom of the search, {MAX_DEPTH_KM:g} km"
_AT_TOP = "the depth is at the top of the search"
_ABOVE_TOP = f"{_AT_TOP}, and the picks ask for less"
_SHARED_ID = "one of several earthquakes under one id"
_CHECK = "Check their times and phases, the stations' positions, and the model."
_REMEDIES = {
    _POOR: _CHECK,
    _AT_BOTTOM: _CHECK,
    _ABOVE_TOP: "Check the stations' heights, or give a model that is slower near the surface or "
    "starts above sea level.",
}


def _rms_s(fit: Fit) -> float:
    _, residuals, weights, _ = fit
    return float(np.sqrt(weights @ residuals**2 / max(weights.sum(), 1e-9)))


def _is_beyond(limit: tuple[float, float], event: Event, fit: Fit) -> bool:
    if (rms_s := _rms_s(fit)) <= limit[0]:
        return False
    travel_s = np.median(event.picks[:, 3] - fit[0][3] - fit[1])
    return bool(rms_s > limit[0] + limit[1] * travel_s)


def is_fit(event: Event, fit: Fit) -> bool:
    """Whether enough picks agree on a hypocentre within reach of the stations."""
    used = event.picks[fit[2] > 0]
    return (
        len(used) >= LEAST_PICKS
        and len(set(map(tuple, used[:, :3].tolist()))) >= LEAST_STATIONS
        and np.hypot(*fit[0][:2]) <= FARTHEST_KM
        and not _is_beyond(_UNFIT_RMS, event, fit)
    )


def hypocentre_of(model: Numbers, event: Event, fit: Fit) -> dict[str, Any]:
    """A row of `hypocentres`, with `time_s` and a list of `doubts`."""
    (east, north, depth, origin), residuals, weights, slopes = fit
    # Four picks fit exactly, so one reading with an assumed error is added to the variance.
    variance = (weights @ residuals**2 + _PICK_SIGMA_S**2) / (max(weights.sum() - 4, 0) + 1)
    weighted = slopes.T * weights / variance
    # A wide prior, in km and s, keeps the errors finite where the picks do not constrain them.
    bounds = np.array([300, 300, max(30, depth), 60])
    covariance = np.linalg.inv(weighted @ slopes + np.diag(1 / bounds**2))
    sigmas = np.sqrt(covariance.diagonal()).round(3)
    doubts = []
    if _is_beyond(_POOR_RMS, event, fit) or np.mean(weights == 0) > _POOR_OUTLIER_SHARE:
        doubts.append(_POOR)
    if depth > MAX_DEPTH_KM - _EDGE_KM:
        doubts.append(_AT_BOTTOM)
        sigmas[2] = np.nan
    elif depth < least_depth(model, event.picks) + _EDGE_KM:
        wanted_step = covariance[2] @ weighted @ residuals
        doubts.append(_ABOVE_TOP if wanted_step < -3 * sigmas[2] else _AT_TOP)
        sigmas[2] = np.nan
    latitude, longitude = event.plane.unproject(east, north)
    used = event.picks[weights > 0]
    return {
        "time_s": event.start_s + origin,
        "latitude": float(latitude),
        "longitude": float(longitude),
        "depth_km": depth,
        **dict(zip(_SIGMAS, sigmas, strict=True)),
        "gap_deg": azimuthal_gap_deg(used[:, 0] - east, used[:, 1] - north),
        "rms_s": _rms_s(fit),
        "pick_count": len(weights),
        "outlier_count": len(weights) - len(used),
        "doubts": doubts,
    }


def takeoff_deg(fit: Fit) -> Numbers:
    hypocentre, _, _, slopes = fit
    at_source = np.hypot(slopes[:, 0], slopes[:, 1]) / (1 - hypocentre[2] / EARTH_RADIUS_KM)
    return np.degrees(np.arctan2(at_source, -slopes[:, 2]))


def row_notes(events: pd.DataFrame, picks: pd.DataFrame, notes: list[str]) -> list[str | None]:
    """The `note` of each hypocentre, from its doubts and its picks. Each doubt is a remark too."""
    for doubt in (*_REMEDIES, _AT_TOP):
        if names := list(events["id"][[doubt in each for each in events["doubts"]]]):
            cause = f"{len(names)} event(s) are marked, as {doubt}: {listed(names)}"
            if doubt in _REMEDIES:
                notes.append(warning(f"{cause}. {_REMEDIES[doubt]}", row_count=len(names)))
            else:
                notes.append(Note(cause, row_count=len(names)))
    is_shared = picks.groupby("given_id")["event_id"].transform("nunique") > 1
    marked = {doubt: set(names) for doubt, names in picks.groupby("doubt")["event_id"]}
    marked[_SHARED_ID] = set(picks["event_id"][is_shared])
    outliers = picks[picks["weight"] == 0].groupby("event_id")["site"].agg(listed).to_dict()
    texts = []
    for name, doubts in zip(events["id"], events["doubts"], strict=True):
        parts = [*doubts, *(doubt for doubt, names in marked.items() if name in names)]
        if name in outliers:
            parts.append(f"outliers at {outliers[name]}")
        texts.append("; ".join(parts) or None)
    return texts


def misfit_notes(picks: pd.DataFrame) -> list[str]:
    """Warnings of the events, stations and picks that do not fit, among those that were tried."""
    notes: list[str] = []
    is_unfit = picks["note"] == UNFIT
    if len(names := picks["event_id"][is_unfit].unique()):
        cause = f"{len(names)} event(s) are not located, as {UNFIT}: {listed(names)}. {_CHECK}"
        notes.append(warning(cause, "left_out", row_count=len(names)))
    picks = picks[~is_unfit]
    is_outlier = picks["weight"] == 0
    by_site = is_outlier.groupby(picks["site"])
    is_bad_site = (by_site.transform("mean") > 0.5) & (by_site.transform("sum") > 1)
    if is_bad_site.any():
        cause = f"most picks of these stations do not fit: {listed(picks['site'][is_bad_site])}"
        notes.append(warning(f"{cause}. Check their positions and clocks.", "left_out"))
    if len(others := picks[is_outlier & ~is_bad_site]):
        names = others["site"] + " " + others["phase"] + " of event " + others["event_id"]
        cause = f"{len(others)} pick(s) do not fit, and have no weight: {listed(names)}"
        remedy = "Check their times and phases."
        notes.append(warning(f"{cause}. {remedy}", "left_out", row_count=len(others)))
    return notes

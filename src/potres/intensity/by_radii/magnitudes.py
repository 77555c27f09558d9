"""Magnitudes from the radii of a study, and relations fitted to its known magnitudes."""

import numpy as np
import pandas as pd

from potres.database import connect, register, run_query
from potres.errors import PotresError
from potres.geodesy import distance_km
from potres.intensity import doubts
from potres.intensity.known import family
from potres.magnitudes import isoseismals
from potres.magnitudes.isoseismals import ALL_ISOSEISMALS
from potres.tables.frames import conform, from_arrow
from potres.tables.notes import warning
from potres.tables.remarks import report

# The rulebook `europe` knows this source as a special study.
SOURCE = "macroseismic"
_DEFAULT_MAGNITUDE_SIGMA = 0.25
_LEAST_CALIBRATION_EVENTS = 5


def with_magnitudes(measured: pd.DataFrame, relations: pd.DataFrame) -> pd.DataFrame:
    with connect(threads=1) as connection:
        register(
            connection,
            {
                "isoseismal_radii": conform("isoseismal_radii", measured),
                "radius_relations": relations,
            },
        )
        run_query(connection, "magnitudes/macroseismic_magnitudes")
        magnitudes = from_arrow(connection.sql("from macroseismic_magnitudes").to_arrow_table())
    events = measured.merge(magnitudes.round(3), "left", on="event_id", suffixes=("", "_range"))
    line = relations.iloc[0]
    away_km = distance_km(
        events["latitude"], events["longitude"], line["centre_latitude"], line["centre_longitude"]
    )
    abroad = (away_km > relations["region_km"].max()) & events["m_mr"].notna()
    region = pd.Series(
        "outside the region of the radius relation, whose m_mr may be off by 1 or more",
        events.index,
    )
    remarks = pd.concat([events["note"], events["note_range"], region.where(abroad)], axis=1)
    events["note"] = ["; ".join(row.dropna()) or None for _, row in remarks.iterrows()]
    label = line["magnitude_type"] if pd.notna(line["magnitude_type"]) else "Mm"
    events = events.assign(
        source=SOURCE,
        magnitude=events["m_mr"],
        magnitude_sigma=events["m_mr_sigma"],
        magnitude_type=pd.Series(label, events.index).where(events["m_mr"].notna()),
    )
    return conform("intensity_events", events)


def _of_one_type(
    known: pd.DataFrame, magnitude_type: str | None
) -> tuple[pd.DataFrame, str | None]:
    types = known["known_magnitude_type"]
    if magnitude_type is None:
        if types.nunique() != 1 and len(known):
            raise PotresError("The known magnitudes need one type: give --magnitude-type.")
        return known, next(iter(types.dropna()), None)
    is_other = types.notna() & (types != family(magnitude_type))
    if is_other.any():
        cause = (
            f"the calibration leaves out {doubts.listed(known.loc[is_other, 'event_id'])}, whose "
            f"magnitudes are not of the type {magnitude_type}. Convert them to use them."
        )
        report([warning(cause, "left_out")])
    return known[~is_other], magnitude_type


def _without_outliers(known: pd.DataFrame) -> pd.DataFrame:
    """Outliers are judged against a repeated-median line, which a few bad events cannot tilt."""
    outliers: set[str] = set()
    for degree in ALL_ISOSEISMALS:
        own = known.dropna(subset=f"r{degree}_km")
        if own[f"r{degree}_km"].nunique() >= _LEAST_CALIBRATION_EVENTS:
            x, y = np.log10(own[f"r{degree}_km"].to_numpy()), own["known_magnitude"].to_numpy()
            run = np.where(x[:, None] == x, np.nan, x[:, None] - x)
            intercepts = y - x * np.median(np.nanmedian((y[:, None] - y) / run, axis=1))
            missed = np.abs(intercepts - np.median(intercepts))
            limit = max(doubts.OUTLIER_MAGNITUDES, doubts.OUTLIER_SIGMAS * 1.48 * np.median(missed))
            outliers |= set(own.loc[missed > limit, "event_id"])
    if outliers:
        report([doubts.outlier_warning(sorted(outliers))])
    return known[~known["event_id"].isin(outliers)]


def fit_relations(
    measured: pd.DataFrame, magnitude_type: str | None
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Rows of `radius_relations` and of `radius_leave_one_out`."""
    known, label = _of_one_type(measured.dropna(subset="known_magnitude"), magnitude_type)
    known = _without_outliers(known)
    known = known.assign(
        id=known["event_id"],
        magnitude=known["known_magnitude"],
        magnitude_sigma=known["known_magnitude_sigma"].fillna(_DEFAULT_MAGNITUDE_SIGMA),
    )
    degrees = [n for n in ALL_ISOSEISMALS if known[f"r{n}_km"].count() >= _LEAST_CALIBRATION_EVENTS]
    if not degrees:
        raise PotresError(
            f"A calibration needs {_LEAST_CALIBRATION_EVENTS} events with a known magnitude "
            "(see --events) and an estimable radius of one isoseismal."
        )
    relations = isoseismals.refit_relations(known, degrees).assign(
        variant="own", magnitude_type=label
    )
    return relations, isoseismals.leave_one_out(known, degrees)

"""The catalogue's complete main shocks within the radius, beside what the models expect there."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import shapely
from scipy.special import gammaincinv

from potres.geodesy import Numbers, Plane
from potres.hazard.counts import count_range
from potres.project.layout import Edition
from potres.seismicity.events import events_in
from potres.seismicity.periods import regional_completeness
from potres.study.site.place import Place
from potres.tables.frames import conform

MAGNITUDES = np.arange(4.5, 8.1, 0.5)
# Fewer earthquakes fix their rate to no better than a factor of about three.
LEAST_COUNT = 5
# A region with less of the circle's main shocks does not limit its complete periods.
_LEAST_SHARE = 0.1
_TAIL = 0.025


def circle_of(place: Place) -> shapely.Polygon:
    angle, plane = np.linspace(0, 2 * np.pi, 180, False), Plane(place.latitude, place.longitude)
    north, east = plane.unproject(place.radius_km * np.cos(angle), place.radius_km * np.sin(angle))
    return shapely.Polygon(np.column_stack([east, north]))


def _main_shocks(place: Place, events: pd.DataFrame) -> pd.DataFrame:
    is_main = events["is_mainshock"].fillna(False).to_numpy(bool)
    return events[is_main & (place.distances_km(events) <= place.radius_km)]


def complete_from(place: Place, events: pd.DataFrame, edition: Edition) -> pd.Series:
    """By year, the Mw from which all regions of the circle are complete; infinite for none."""
    if events["is_complete"].isna().all():
        return pd.Series(dtype=float)
    around = _main_shocks(place, events)
    around = around if len(around) else events.iloc[[place.distances_km(events).argmin()]]
    shares = {
        name: around["polygon"].isin(codes).mean()
        for name, codes in edition.params("regions").items()
    }
    regions = {
        name: codes
        for name, codes in edition.params("regions").items()
        if shares[name] >= _LEAST_SHARE
    }
    if not regions:
        return pd.Series(dtype=float)
    periods = regional_completeness(events, regions, edition.params("completeness")["start_years"])
    # The last year is counted only if the catalogue covers nearly all of it.
    years = np.arange(int(periods["start_year"].min()), int(round(events_in(events).end_year, 1)))
    least = np.full((len(regions), len(years)), np.inf)
    for row in periods.dropna(subset="magnitude").itertuples():
        inside = (years >= row.start_year) & (years <= row.end_year)
        least[list(regions).index(row.region), inside] = row.magnitude
    return pd.Series(least.max(axis=0), years)


def observed(place: Place, events: pd.DataFrame, least_mw: pd.Series) -> pd.DataFrame:
    """For each of `MAGNITUDES`, the main shocks from it up in the years that are complete."""
    shocks, rows = _main_shocks(place, events), []
    for magnitude in MAGNITUDES:
        years = least_mw.index[least_mw <= magnitude + 1e-6]
        count = int((shocks["year"].isin(years) & (shocks["mw"] >= magnitude)).sum())
        row = {"magnitude": magnitude, "complete_years": len(years), "observed_count": count}
        if not len(years):
            row |= {"observed_count": None, "note": "no period is known to be complete"}
        elif count < LEAST_COUNT:
            row |= {"first_year": years.min(), "note": "too few for a rate"}
        else:
            row |= {
                "first_year": years.min(),
                "observed_rate_per_yr": count / len(years),
                # Garwood's exact interval.
                "observed_rate_low_per_yr": gammaincinv(count, _TAIL) / len(years),
                "observed_rate_high_per_yr": gammaincinv(count + 1, 1 - _TAIL) / len(years),
            }
        rows.append(row)
    return pd.DataFrame(rows)


def recurrence_table(
    counted: pd.DataFrame, models: Mapping[str, tuple[Numbers, Numbers]]
) -> pd.DataFrame:
    """`models` has the branches' weights, and their rates by branch and magnitude."""
    tables, years = [], counted["complete_years"].to_numpy(float)
    for name, (weights, rates) in models.items():
        weights = np.asarray(weights) / np.sum(weights)
        low, high = np.transpose([count_range(each, weights) for each in (rates * years).T])
        table = counted.assign(sources=name, rate_per_yr=weights @ rates)
        counts = {
            "expected_count": weights @ rates * years,
            "expected_count_low": low,
            "expected_count_high": high,
        }
        tables.append(table.join(pd.DataFrame(counts)[years > 0]))
    return conform("site_recurrence", pd.concat(tables, ignore_index=True))

"""The earthquakes around the place, those that shook it most first."""

import pandas as pd

from potres.selection.choose import chosen
from potres.selection.criteria import Criteria
from potres.study.site.estimates import estimated
from potres.study.site.place import Place
from potres.tables.frames import conform
from potres.tables.notes import is_warning

# A lone web report may be of another shock, or a slip.
LEAST_WEB_POINTS = 3


def earthquakes_near(
    place: Place, events: pd.DataFrame, felt: pd.DataFrame, notes: list[str]
) -> pd.DataFrame:
    """Those within the radius (schema `site_earthquakes`)."""
    remarks: list[str] = []
    circle = (place.latitude, place.longitude, place.radius_km)
    rows = chosen(events, Criteria(circle=circle), remarks)
    # Only warnings on the circle are kept. An empty circle is a result and no fault, and the other
    # remarks are on columns that the page explains.
    notes += [note for note in remarks if is_warning(note) and "circle" in note]
    rows["distance_km"] = place.distances_km(rows).round(1)
    rows = rows.join(estimated(rows))
    firm = felt[(felt["kind"] != "web") | (felt["point_count"] >= LEAST_WEB_POINTS)]
    rows["observed_intensity"] = rows["event_id"].map(
        firm.set_index("event_id")["observed_intensity"]
    )
    rank = rows["observed_intensity"].fillna(rows["strength"])
    order = rank.sort_values(ascending=False, kind="stable").index
    return conform("site_earthquakes", rows.loc[order].reset_index(drop=True))

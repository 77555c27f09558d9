"""Recognising the tables that potres wrote, whose columns are trusted and need no remark."""

from collections.abc import Iterable

from potres.tables.schemas import fields

_TABLES = (
    "plain_entries",
    "catalogue",
    "events",
    "entries",
    "hypocentres",
    "intensity_events",
    "revised_magnitudes",
)
# What declustering and the GeoJSON writer add to any of them.
_ADDED = ("geometry x", "geometry y")
_ADDED_TABLE = "clusters"
# Any catalogue may have these columns, so they do not show that potres wrote it.
_COMMON = {"source", "id", "event_id", "time", "date", "year", "month", "day", "hour", "minute"}
_COMMON |= {"second", "latitude", "longitude", "depth_km", "magnitude", "magnitude_type", "mw"}
_COMMON |= {
    "intensity",
    "place",
    "agency",
    "event_type",
    "strike",
    "dip",
    "rake",
    "country",
    "note",
}
_COMMON |= {"magnitude_sigma", "mw_sigma", "region"}
_LEAST_OWN = 4


def own_headers(headers: Iterable[str]) -> set[str]:
    """The columns of our outputs, if the table is one of them, with or without some columns."""
    telling = set(headers) - _COMMON
    if all(len(telling & fields(table).keys()) < _LEAST_OWN for table in _TABLES):
        return set()
    return {*_ADDED, *(name for table in (*_TABLES, _ADDED_TABLE) for name in fields(table))}

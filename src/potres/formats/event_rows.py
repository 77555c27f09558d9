"""A catalogue or a table of entries under one set of names, for the writers of event formats."""

from collections.abc import Iterator
from typing import Any

from potres.database import Connection, identifier
from potres.errors import PotresError
from potres.formats.vocabulary import KEPT_INDUCED

Row = dict[str, Any]
_DATE_PARTS = ("month", "day", "hour", "minute", "second")
# Each name with the columns that may hold it, the first that exists winning.
_COLUMNS = {
    "id": ("source_id", "id", "event_id"),
    "unique_id": ("event_id", "id"),
    "magnitude": ("magnitude",),
    "magnitude_sigma": ("magnitude_sigma",),
    "magnitude_type": ("magnitude_type",),
    **{
        name: (name,)
        for name in (
            *(
                "year",
                "month",
                "day",
                "hour",
                "minute",
                "second",
                "time_precision",
                "calendar",
                "time_s",
            ),
            *("latitude", "longitude", "depth_km", "source", "agency", "magnitude_agency", "place"),
            *(
                "intensity",
                "intensity_type",
                "other_strengths",
                "event_type",
                "origin_of",
                "location_basis",
                "doubt",
            ),
            *("is_unconfirmed", "location_sigma_km", "is_depth_fixed", "strike", "dip", "rake"),
        )
    },
}


def _date_part(name: str) -> str:
    """The table `events` has these parts only within its ISO 8601 `date`."""
    pattern = r"^-?\d+-(\d\d)(?:-(\d\d)(?:[T ](\d\d)(?::(\d\d)(?::([\d.]+))?)?)?)?"
    text = f"regexp_extract(date::varchar, '{pattern}', {_DATE_PARTS.index(name) + 1})"
    return f"try_cast({text} as {'double' if name == 'second' else 'bigint'})"


def event_select(connection: Connection, select: str) -> str:
    present = connection.sql(select).columns
    if not {"year", "latitude", "longitude"} <= set(present):
        raise PotresError("This format holds earthquakes, and this table has none. Use .csv.")
    values = {
        name: next((identifier(column) for column in columns if column in present), "null")
        for name, columns in _COLUMNS.items()
    }
    if "date" in present and "month" not in present:
        values |= {name: _date_part(name) for name in _DATE_PARTS}
    if "reported_magnitude_type" in present:
        values["magnitude_type"] = "coalesce(nullif(reported_magnitude_type, 'M0'), magnitude_type)"
    if "is_induced" in present and "event_type" not in present:
        values["event_type"] = f"if(is_induced::boolean, '{KEPT_INDUCED}', null)"
    if "mw" in present:
        # Write the event's Mw if it has one, and otherwise its other magnitude, as the methods do.
        own = {"magnitude": "mw", "magnitude_type": "'Mw'", "magnitude_sigma": "null"}
        own |= {"magnitude_sigma": "mw_sigma"} if "mw_sigma" in present else {}
        values |= {name: f"if(mw is null, {values[name]}, {own[name]})" for name in own}
    if "event_id" not in present and {"source", "id"} <= set(present):
        # Ids are unique only within a source.
        several = "min(source) over () != max(source) over ()"
        values["unique_id"] = f"if({several}, source || ':' || id, id::varchar)"
    return (
        f"select {', '.join(f'{v} as {identifier(n)}' for n, v in values.items())} from ({select})"
    )


def rows_of(connection: Connection, select: str) -> Iterator[Row]:
    for batch in connection.sql(select).to_arrow_reader(10_000):
        yield from batch.to_pylist()


def time_text(row: Row, *, padded: bool = False) -> str:
    """ISO 8601 as far as the time is known, or `padded` to the second with ones and zeros."""
    text = f"{row['year']:04}" if row["year"] >= 0 else f"{row['year']:05}"
    for separator, part in (
        ("-", "month"),
        ("-", "day"),
        ("T", "hour"),
        (":", "minute"),
        (":", "second"),
    ):
        value = row[part]
        if value is None and not padded:
            break
        value = int(separator == "-") if value is None else value
        text += separator + f"{value:09.6f}".rstrip("0").rstrip(".")
    return text

"""Writing xlsx, GeoJSON, hmtk CSV, FDSN text and ZMAP."""

import json
import math
import re
from pathlib import Path
from typing import Any

import numpy as np

from potres.calendars import decimal_year_from_seconds
from potres.database import Connection, literal
from potres.errors import PotresError
from potres.formats.event_rows import event_select, rows_of, time_text
from potres.formats.quakeml_writer import CONTROL_CHARACTERS
from potres.formats.vocabulary import quakeml_type

_SHEET_ROWS = 1_048_576
FDSN_HEADER = (
    "#EventID|Time|Latitude|Longitude|Depth/km|Author|Catalog|Contributor|ContributorID"
    "|MagType|Magnitude|MagAuthor|EventLocationName|EventType"
)


def write_xlsx(connection: Connection, select: str, path: Path) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    if connection.sql(f"select count(*) from ({select})").fetchall()[0][0] >= _SHEET_ROWS:
        raise PotresError(f"A sheet holds {_SHEET_ROWS:,} rows. Write .csv or .parquet instead.")
    book = Workbook(write_only=True)
    sheet = book.create_sheet("potres")
    sheet.freeze_panes = "A2"

    def cell(value: Any) -> Any:
        if value is None or isinstance(value, int | float):
            return value
        text = WriteOnlyCell(sheet, CONTROL_CHARACTERS.sub(" ", str(value)))
        # Otherwise a leading = would make it a formula.
        text.data_type = "s"
        return text

    sheet.append([cell(name) for name in connection.sql(select).columns])
    for row in rows_of(connection, select):
        sheet.append([cell(value) for value in row.values()])
    book.save(path)


def write_geojson(connection: Connection, select: str, path: Path) -> None:
    if not {"latitude", "longitude"} <= set(connection.sql(select).columns):
        raise PotresError(
            "GeoJSON needs latitude and longitude, and this table has none. Use .csv."
        )
    with path.open("w", encoding="utf-8", newline="\n") as stream:
        stream.write('{"type": "FeatureCollection", "features": [')
        for position, row in enumerate(rows_of(connection, select)):
            row = {
                k: None if isinstance(v, float) and not math.isfinite(v) else v
                for k, v in row.items()
            }
            point = [row["longitude"], row["latitude"]]
            geometry = None if None in point else {"type": "Point", "coordinates": point}
            feature = {"type": "Feature", "geometry": geometry, "properties": row}
            stream.write(
                ("," if position else "")
                + "\n"
                + json.dumps(feature, ensure_ascii=False, default=str)
            )
        stream.write("\n]}\n")


def _needs_padding(connection: Connection, events: str) -> bool:
    """Whether a time is only partly known. The file then gets a column with the precision."""
    return connection.sql(f"select count(*) > count(second) from ({events})").fetchall()[0][0]


def write_hmtk(connection: Connection, select: str, path: Path) -> None:
    events = event_select(connection, select)
    columns = """
        unique_id as eventID, source as Agency, year, coalesce(month, 1) as month,
        coalesce(day, 1) as day, coalesce(hour, 0) as hour, coalesce(minute, 0) as minute,
        coalesce(second, 0) as second, longitude, latitude, depth_km as depth, magnitude,
        magnitude_sigma as sigmaMagnitude, magnitude_type as magnitudeType, place as comment
    """
    columns += ", time_precision" if _needs_padding(connection, events) else ""
    connection.execute(
        f"copy (select {columns} from ({events})) to {literal(path)} (format csv, header)"
    )


def write_fdsn_text(connection: Connection, select: str, path: Path) -> None:
    events = event_select(connection, select)
    any_padded = _needs_padding(connection, events)
    with path.open("w", encoding="utf-8", newline="\n") as stream:
        stream.write(FDSN_HEADER + ("|TimePrecision\n" if any_padded else "\n"))
        for row in rows_of(connection, events):
            row["event_type"] = row["event_type"] and quakeml_type(row["event_type"])
            names = ["latitude", "longitude", "depth_km", "agency", "source", "source", "id"]
            names += ["magnitude_type", "magnitude", "magnitude_agency", "place", "event_type"]
            names += ["time_precision"] if any_padded else []
            cells = [row["unique_id"], time_text(row, padded=True), *(row[name] for name in names)]
            # The format has no quoting.
            texts = (
                "" if c is None else re.sub(r"[|\r\n]", " ", str(c)).replace('"', "'")
                for c in cells
            )
            stream.write("|".join(texts) + "\n")


def write_zmap(connection: Connection, select: str, path: Path) -> None:
    columns = (
        "longitude, latitude, time_s, month, day, magnitude, depth_km, hour, minute, second, year"
    )
    table = connection.sql(
        f"select {columns} from ({event_select(connection, select)})"
    ).to_arrow_table()
    *values, year = (np.array(column.to_pylist(), float) for column in table.columns)
    known = ~np.isnan(values[2])
    decimal = np.where(known, decimal_year_from_seconds(np.nan_to_num(values[2])), year)
    # A Julian date after the reform may fall in the next Gregorian year.
    values[2] = np.clip(decimal, year, year + 1 - 1e-10)
    with path.open("w", encoding="utf-8", newline="\n") as stream:
        for row in np.column_stack(values):
            stream.write("\t".join("NaN" if np.isnan(v) else f"{v:.14g}" for v in row) + "\n")

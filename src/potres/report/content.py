"""What the report shows, taken from a result's tables."""

import base64
import gzip
import json
import re
import tempfile
from pathlib import Path
from typing import Any

import pandas as pd

from potres.calendars import decimal_year_from_seconds
from potres.catalogue.caveats import caveats
from potres.catalogue.explain import time_text
from potres.database import Connection, run_query
from potres.formats.write import write
from potres.geodesy import unwrapped
from potres.pipeline.events import events_in
from potres.project.citations import is_papers_only
from potres.project.terms import is_open
from potres.report.places import places_near
from potres.resources import DATA
from potres.tables.frames import conform, fetch

# The details of this many events are packed together, and unpacked only on a click.
CHUNK = 1000
_EVENTS = "from catalogue order by time_s, event_id"
_DESCRIBED = ("country", "nearest_town", "town_distance_km", "is_mainshock", "sources")
_SECTIONS = {
    "revision": ("revision", "from revision"),
    "relations": ("radius_relations", "from radius_relations"),
    "calibration": ("herak2021_calibration_events", "from herak2021_calibration_events"),
    "checks": (
        "published_checks",
        "from published_checks order by status != 'differs', status, check_id",
    ),
    "rates": ("rate_model", "from rate_map"),
    "harmonisation": ("harmonisation", "from harmonisation where judged_count >= 30"),
}


def _packed(text: str) -> str:
    return base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode()


def _records(connection: Connection, query: str) -> list[dict[str, Any]]:
    return connection.sql(query).to_arrow_table().to_pylist()


def _tables(connection: Connection) -> set[str]:
    return {name for (name,) in connection.sql("show tables").fetchall()}


def _values(column: pd.Series) -> list[Any]:
    return column.astype(object).where(column.notna(), None).tolist()


def _csv_records(events: pd.DataFrame) -> list[str]:
    """The header and each row as `potres events` writes them, so that an export is the same."""
    with tempfile.TemporaryDirectory() as folder:
        write(events, path := Path(folder, "events.csv"))
        return re.findall(r'(?:"[^"]*"|[^"\n]+)*+\n', path.read_bytes().decode())


def citations_in(connection: Connection) -> pd.DataFrame:
    """The table `citations`, or an empty one for a result of `unify` or an early release."""
    has_them = "citations" in _tables(connection)
    return fetch(connection, "citations") if has_them else conform("citations", [])


def _cited(citations: pd.DataFrame) -> list[dict[str, Any]]:
    rows = citations.assign(is_open=citations["licence"].fillna("").map(is_open))
    columns = ["role", "study", "sources", "licence", "is_open", "citation"]
    return json.loads(rows[columns].to_json(orient="records"))


def event_count(connection: Connection) -> int:
    return connection.sql("select count(*) from catalogue").fetchall()[0][0]


def packed_content(connection: Connection) -> dict[str, Any]:
    """`main`, which the page unpacks at once; `details`, a list of chunks; and `csv`."""
    events = connection.sql(_EVENTS).to_arrow_table()
    described = events_in(connection).set_index("event_id", drop=False)
    described = described.loc[events["event_id"].to_pylist()].reset_index(drop=True)
    parts = ["year", "month", "day", "hour", "minute", "second"]
    columns = ["event_id", "year", "latitude", "longitude", "depth_km", "mw", "mw_sigma", "source"]
    columns += ["place", "original_type", "original_value", "conversion", "entry_count"]
    run_query(connection, "report/event_details")
    if "revised_magnitudes" in _tables(connection):
        run_query(connection, "report/revision")
    if "rate_model" in _tables(connection):
        run_query(connection, "report/rate_map")
    present = _tables(connection)
    main = {
        "events": events.select(columns).to_pydict()
        | {
            "map_longitude": unwrapped(events["longitude"].to_numpy()).round(5).tolist(),
            "time": [time_text(row) for row in events.select(parts).to_pylist()],
            "decimal_year": decimal_year_from_seconds(events["time_s"].to_numpy())
            .round(6)
            .tolist(),
            "is_doubted": described["doubt"].notna().astype(int).tolist(),
        }
        | {name: _values(described[name]) for name in _DESCRIBED},
        "places": places_near(described),
        "citations": _cited(citations := citations_in(connection)),
        "is_papers_only": is_papers_only(citations),
        "edition": None if citations.empty else "europe" if "coverage" in present else "core",
        "chunk": CHUNK,
        "fates": _records(
            connection, "select fate, count(*) as n from entries group by 1 order by 1"
        ),
        "borders": json.loads((DATA / "borders.geojson").read_bytes())["coordinates"],
        **{
            key: _records(connection, query)
            for key, (table, query) in _SECTIONS.items()
            if table in present
        },
    }
    points = {}
    if "macroseismic_points" in present:
        run_query(connection, "report/event_points")
        points = dict(connection.sql("from event_points").fetchall())
    details = [
        f"[{json.dumps(caveats(event))},{entries},{points.get(event['event_id'], '[]')}]"
        for event, (entries,) in zip(
            events.to_pylist(), connection.sql("from event_details").fetchall(), strict=True
        )
    ]
    chunks = (details[start : start + CHUNK] for start in range(0, len(details), CHUNK))
    return {
        "main": _packed(json.dumps(main, separators=(",", ":"))),
        "csv": _packed(json.dumps(_csv_records(described))),
        "details": [_packed(f"[{','.join(chunk)}]") for chunk in chunks],
    }

"""Querying an FDSN event service (fdsnws-event 1.x), and pinning what it gave."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

import yaml
from lxml import etree

from potres.downloads.http import DownloadError, get
from potres.downloads.pins import pin_path
from potres.errors import PotresError
from potres.files import PathLike, replacing, sha256, write_text
from potres.formats import quakeml_writer
from potres.formats.table_writers import FDSN_HEADER
from potres.tables.archives import MAX_FILE_BYTES
from potres.tables.safe_xml import SAFE_PARSING

PAGE_SIZE = 10_000
_FORMATS = {".xml": "xml", ".qml": "xml", ".quakeml": "xml", ".txt": "text", ".fdsn": "text"}
_NO_DATA, _BAD_REQUEST, _TOO_LARGE = 204, 400, 413
_BOX = ("minlatitude", "maxlatitude", "minlongitude", "maxlongitude")


@dataclass
class _Harvest:
    """The events of one query by id, so that pages and time windows may overlap."""

    url: str
    query: dict[str, Any]
    # None once the service turns out to lack `limit` and `offset`, which are optional.
    page_size: int | None
    header: str = FDSN_HEADER
    events: dict[str, str] = field(default_factory=dict)

    def _parse(self, body: bytes) -> dict[str, str]:
        if not body.strip():
            return {}
        if self.query["format"] == "text":
            lines = [
                line for line in body.decode("utf-8-sig", "replace").splitlines() if line.strip()
            ]
            if "|" not in lines[0]:
                raise DownloadError(f"{self.url} did not answer in FDSN text. Try an .xml output.")
            if lines[0].lstrip("# ").lower().startswith("eventid"):
                self.header = lines.pop(0)
            return {line.partition("|")[0].strip() or line: line for line in lines}
        try:
            root = etree.fromstring(body, etree.XMLParser(**SAFE_PARSING))
        except etree.XMLSyntaxError:
            root = None
        if root is None or not root.tag.endswith("quakeml") or root.getroottree().docinfo.doctype:
            raise DownloadError(f"{self.url} did not answer in QuakeML. Check the address.")
        texts = {
            e: etree.tostring(e, encoding="unicode", with_tail=False) for e in root.iter("{*}event")
        }
        return {event.get("publicID", text): text for event, text in texts.items()}

    def collect(self, start: datetime, end: datetime) -> None:
        period = {"starttime": start.isoformat(), "endtime": end.isoformat()}
        seen: set[str] = set()
        offset = 1
        while True:
            paging = {"limit": self.page_size, "offset": offset} if self.page_size else {}
            label = f"{len(self.events):,} events so far"
            reply = get(
                self.url, params=self.query | period | paging, limit=MAX_FILE_BYTES, label=label
            )
            if reply.status in (_BAD_REQUEST, _TOO_LARGE) and self.page_size:
                self.page_size = self.page_size // 4 or None
                continue
            if reply.status == _TOO_LARGE and end - start > timedelta(seconds=1):
                middle = start + timedelta(seconds=(end - start).total_seconds() // 2 or 1)
                self.collect(start, middle)
                return self.collect(middle, end)
            if reply.status not in (200, _NO_DATA):
                said = " ".join(reply.body[:400].decode(errors="replace").split())
                raise DownloadError(f"{self.url} answered HTTP {reply.status}: {said}")
            page = self._parse(reply.body)
            self.events |= page
            # A short page need not be the last: a service may cap it below the limit.
            if not page or not self.page_size:
                return None
            if seen.issuperset(page):
                # The same events again: the service ignores `offset`.
                self.page_size = None
            seen.update(page)
            offset += len(page)

    def text(self) -> str:
        body = "".join(f"{event}\n" for event in self.events.values())
        if self.query["format"] == "text":
            return f"{self.header}\n{body}"
        return quakeml_writer.HEAD + body + quakeml_writer.TAIL


def _instant(value: datetime | str) -> datetime:
    try:
        if isinstance(value, str):
            value = datetime.fromisoformat(f"{value}-01-01" if len(value) == 4 else value)
    except ValueError as error:
        raise PotresError(
            f"The time {value!r} is not like 2020-03-22 or 2020-03-22T05:24."
        ) from error
    return value.astimezone(UTC).replace(tzinfo=None) if value.tzinfo else value


def _query_url(service: str) -> str:
    url = service.rstrip("/").removesuffix("/query")
    return (
        f"{url}/query"
        if url.endswith("/event/1")
        else f"{url.removesuffix('/fdsnws')}/fdsnws/event/1/query"
    )


def fetch_events(
    service: str,
    output: PathLike,
    *,
    start: datetime | str,
    end: datetime | str,
    box: Sequence[float] | None = None,
    min_magnitude: float | None = None,
    page_size: int = PAGE_SIZE,
) -> int:
    """Write a service's events to a .xml (QuakeML) or .txt file, and return their number.

    `box` is south, north, west and east. OUTPUT.pin.yaml records the query and the file's hash.
    """
    output, first, last = Path(output), _instant(start), _instant(end)
    if output.suffix not in _FORMATS:
        raise PotresError(f"Name the output .xml for QuakeML or .txt for FDSN text, not {output}.")
    if first >= last or page_size < 1:
        raise PotresError("The start must be before the end, and the page size at least 1.")
    if box and not (len(box) == 4 and -90 <= box[0] < box[1] <= 90 and max(map(abs, box)) <= 180):
        raise PotresError("The box is SOUTH,NORTH,WEST,EAST in degrees.")
    query: dict[str, Any] = dict(zip(_BOX, map(float, box or ()), strict=False))
    query |= {} if min_magnitude is None else {"minmagnitude": float(min_magnitude)}
    query |= {"orderby": "time-asc", "format": _FORMATS[output.suffix]}
    harvest = _Harvest(_query_url(service), query, page_size)
    try:
        harvest.collect(first, last)
    except DownloadError as error:
        advice = "Nothing was written. Check the address and the connection, and try again."
        raise DownloadError(f"{error}\n{advice}") from error
    with replacing(output) as draft:
        draft.write_text(harvest.text(), encoding="utf-8", newline="\n")
        pin = {
            "format_version": 1,
            "service": harvest.url,
            "query": {"starttime": first.isoformat(), "endtime": last.isoformat(), **query},
            "retrieved": datetime.now(UTC).isoformat(timespec="seconds"),
            "event_count": len(harvest.events),
            "sha256": sha256(draft),
        }
        write_text(pin_path(output), yaml.safe_dump(pin, sort_keys=False))
    return len(harvest.events)

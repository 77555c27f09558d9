"""Getting every event of a period from a service that may cap, refuse or reorder its replies.

`offset` is never sent: services count it from 0 or from 1, or ignore it. What a reply leaves out
is asked for by time, until no reply brings anything new.
"""

from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from typing import Any

from potres.downloads.http import BusyError, DownloadError, get
from potres.downloads.replies import Event, quakeml_events, text_events
from potres.formats import quakeml_writer
from potres.formats.table_writers import FDSN_HEADER
from potres.tables.archives import MAX_FILE_BYTES
from potres.tables.notes import Note, warning

_NO_DATA, _NOT_FOUND = 204, 404
_REFUSALS = (400, 413, 414)
_SECOND = timedelta(seconds=1)
_INSTANT = timedelta(milliseconds=1)
# Rounding or a time zone cannot put an event further than this outside the period asked for.
_SLACK = timedelta(days=1)
Period = tuple[datetime, datetime]


class _RefusedError(DownloadError):
    """The query is wrong, or asks for too much. The status does not say which."""


def _halves(start: datetime, end: datetime) -> list[Period]:
    middle = start + timedelta(seconds=(end - start).total_seconds() // 2 or 1)
    return [(start, middle), (middle, end)]


@dataclass
class Harvest:
    """The events of one query by id, so that periods may overlap."""

    url: str
    query: dict[str, Any]
    # None once the service turns out to refuse `limit`, which is optional.
    page_size: int | None
    header: str = FDSN_HEADER
    events: dict[str, Event] = field(default_factory=dict)
    statuses: set[int] = field(default_factory=set)
    remark: str | None = None
    # The most events in one reply so far. A reply with fewer was not cut by the service's limit.
    fullest: int = 0
    # Periods as long as one that was refused are halved without asking.
    refused_span: timedelta = timedelta.max

    def _ask(self, start: datetime, end: datetime) -> dict[str, Event]:
        query = self.query | {"starttime": start.isoformat(), "endtime": end.isoformat()}
        query |= {"limit": self.page_size} if self.page_size else {}
        label = f"{len(self.events):,} events so far"
        try:
            reply = get(self.url, params=query, limit=MAX_FILE_BYTES, label=label)
        except BusyError as error:
            raise _RefusedError(str(error)) from error
        self.statuses.add(reply.status)
        if reply.status not in (200, _NO_DATA, _NOT_FOUND):
            said = " ".join(reply.body[:400].decode(errors="replace").split())
            kind = _RefusedError if reply.status in _REFUSALS else DownloadError
            raise kind(f"{self.url} answered HTTP {reply.status}: {said}")
        if reply.status != 200 or not reply.body.strip():
            return {}
        if self.query["format"] != "text":
            return quakeml_events(reply.body, self.url)
        header, events = text_events(reply.body, self.url)
        self.header = header or self.header
        return events

    def _after_refusal(self, start: datetime, end: datetime) -> list[Period]:
        """The periods to ask for instead: the two halves, or the same one without `limit`.

        A service that refuses even a period of one second objects to the query itself, and not to
        the number of events.
        """
        try:
            self._ask(start, start + _SECOND)
        except _RefusedError:
            if not self.page_size:
                raise
            self.page_size = None
            return [(start, end)]
        if end - start <= _SECOND:
            raise DownloadError(f"{self.url} refuses the events of {start.isoformat()}.")
        self.refused_span = min(self.refused_span, end - start)
        return _halves(start, end)

    def _doubt_empty(self, start: datetime, end: datetime) -> None:
        """Fail if the service gives nothing for a period in which it has just given an event."""
        times = (event.time for event in self.events.values())
        given = next((time for time in times if time and start <= time <= end), None)
        if given is None:
            return
        # Ask again with a margin, since the service may only treat the ends of a period
        # differently.
        wider = self._ask(start - 2 * _SECOND, end + 2 * _SECOND)
        new = (event.time for name, event in wider.items() if name not in self.events)
        if not wider or any(time and start < time < end for time in new):
            raise DownloadError(f"{self.url} stopped giving events after {given.isoformat()}.")

    def _unanswered(self, start: datetime, end: datetime) -> list[Period]:
        """Ask for a period, and return the parts of it in which the reply may lack events."""
        if end - start >= self.refused_span:
            return _halves(start, end)
        try:
            page = self._ask(start, end)
        except _RefusedError:
            return self._after_refusal(start, end)
        has_news = bool(page.keys() - self.events.keys())
        self.events |= page
        self.fullest = max(self.fullest, len(page))
        times = [event.time for event in page.values()]
        dated = [time for time in times if time is not None and start <= time <= end]
        if not page:
            self._doubt_empty(start, end)
            return []
        if all(time and max(start - time, time - end) > _SLACK for time in times):
            raise DownloadError(f"{self.url} gives events of another period than was asked for.")
        if len(dated) < len(times) or dated not in (sorted(dated), sorted(dated, reverse=True)):
            # An unsorted reply does not show where it was cut. If it may be cut, ask for its
            # halves.
            return (
                _halves(start, end) if len(page) == self.fullest and end - start > _SECOND else []
            )
        # The first and last second are asked for again, as they may hold more than one event.
        first, last = (time.replace(microsecond=0) for time in (min(dated), max(dated)))
        again = _SECOND if has_news and len(page) > 1 else timedelta(0)
        parts = [(start, first + again - _INSTANT), (last + _SECOND - again, end)]
        return [part for part in parts if part[0] <= part[1] and part != (start, end)]

    def collect(self, start: datetime, end: datetime) -> None:
        waiting = [(start, end)]
        while waiting:
            waiting += reversed(self._unanswered(*waiting.pop()))

    def find_event_types(self, start: datetime, end: datetime) -> None:
        """Add event types to text that has none, by asking again for the earthquakes alone.

        Blasts would otherwise be taken for earthquakes.
        """
        if self.query["format"] != "text" or "eventtype" in self.header.lower() or not self.events:
            return
        only = replace(self, query=self.query | {"eventtype": "earthquake"}, events={})
        try:
            only.collect(start, end)
        except _RefusedError:
            only.events = {}
        if not 0 < len(only.events) < len(self.events):
            self.remark = "its text has no event types, so blasts may pass for earthquakes"
            return
        self.header += "|EventType"
        for name, event in self.events.items():
            kind = "earthquake" if name in only.events else "other event"
            self.events[name] = replace(event, text=f"{event.text}|{kind}")

    @property
    def is_not_found(self) -> bool:
        return self.statuses == {_NOT_FOUND}

    def notes(self) -> list[str]:
        if self.is_not_found:
            return [warning(f"{self.url} answered HTTP 404: no events, or a wrong address.")]
        return [Note(f"{self.url}: {self.remark}. An .xml output has them.")] if self.remark else []

    def text(self) -> str:
        """In order of time, whatever the order of the replies."""
        ordered = sorted(self.events.values(), key=lambda e: (e.time or datetime.min, e.text))
        body = "".join(f"{event.text}\n" for event in ordered)
        if self.query["format"] == "text":
            return f"{self.header}\n{body}"
        return quakeml_writer.HEAD + body + quakeml_writer.TAIL

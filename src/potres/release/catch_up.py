"""Asking one service for every period that an edition lacks, and checking its replies."""

from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from potres.downloads.fdsn import ask, query_url, write_pinned
from potres.downloads.harvest import Period
from potres.downloads.http import DownloadError
from potres.downloads.periods import by_year, is_implausibly_quiet, midnight, seconds, uncovered
from potres.downloads.pins import SELECTION_KEYS, pin_path, pinned_files, read_pin
from potres.errors import InputError
from potres.files import sha256
from potres.formats.read import read
from potres.formats.vocabulary import INTENSITY_TYPES, MOMENT_TYPE
from potres.project.layout import Edition
from potres.project.query import sql
from potres.project.services import Service
from potres.tables.notes import Note

# Why an empty reply was believed, as its pin's `empty` says. Pins of release 0.2.0 lack it.
_QUIET, _ACCEPTED = "quiet", "accepted"
_LEAST_SHARE = 0.1
_NO_MAGNITUDES = (*INTENSITY_TYPES, MOMENT_TYPE)
# The schema of services allows no quote in a source's name.
_ENTRIES = """
with magnitudes as (
    select entry_id, arg_min(strength, strength_no) as magnitude
    from strengths where strength_type not in {others} group by entry_id
)
select file, time_s, latitude, longitude, magnitude,
    reason not in ('repeated id', 'deleted by its source', 'rejected by its source', 'fake event')
        as is_listed
from entries left join magnitudes using (entry_id)
where source = '{source}'
"""


def _time(time_s: float) -> datetime:
    return datetime(1970, 1, 1) + timedelta(seconds=float(time_s))


def _selected_times(rows: pd.DataFrame, service: Service) -> NDArray[np.float64]:
    """The times of the rows that the service's box and magnitude limit take in."""
    wanted = rows["is_listed"]
    if service.box:
        south, north, west, east = service.box
        span = east - west if west <= east else east - west + 360
        wanted = wanted & rows["latitude"].between(south, north)
        wanted = wanted & ((rows["longitude"] - west) % 360 <= span)
    if service.min_magnitude is not None:
        wanted = wanted & (rows["magnitude"] >= service.min_magnitude)
    return rows.loc[wanted.fillna(False), "time_s"].to_numpy(float)


def _pinned_times(path: Path, service: Service) -> NDArray[np.float64]:
    """The times of the selected events in a pinned reply, which is read as a build reads it."""
    found = read(path, service.read_options(read_pin(path)))
    sizes = found.strengths[~found.strengths["strength_type"].isin(_NO_MAGNITUDES)]
    first = sizes.groupby("entry_no")["strength"].first()
    rows = found.entries.assign(
        magnitude=found.entries["entry_no"].map(first),
        is_listed=found.entries["event_class"].isin(("tectonic", "non_tectonic")),
    )
    return _selected_times(rows, service)


def _period(pin: dict[str, Any]) -> Period:
    return pin["start"], pin["end"]


def _during(period: Period) -> str:
    return f"since {period[0]:%Y-%m-%d} and before {period[1]:%Y-%m-%d %H:%M}"


class CatchUp:
    """The periods for which a service is to be asked, and the events that it is known to have."""

    def __init__(
        self,
        edition: Edition,
        service: Service,
        end: datetime,
        overlap_days: float,
        *,
        accepts_empty: bool = False,
    ) -> None:
        self.service, self.accepts_empty = service, accepts_empty
        pins = {path: read_pin(path) for path in pinned_files(edition.updates / service.source)}
        rows = sql(_ENTRIES.format(others=_NO_MAGNITUDES, source=service.source), edition.database)
        # Pins that came with a `git pull` are not in the edition until it is built again.
        built = {edition.root / file for file in rows["file"].unique()}
        unbuilt = (path for path, pin in pins.items() if pin["event_count"] and path not in built)
        self.known_s = np.concatenate(
            [_selected_times(rows, service), *(_pinned_times(path, service) for path in unbuilt)]
        )
        self.accepted = [_period(pin) for pin in pins.values() if pin.get("empty") == _ACCEPTED]
        overlap = timedelta(overlap_days)
        if pins:
            spans = self._after_pins(list(pins.values()), end, overlap)
        elif len(rows):
            spans = [(midnight(_time(rows["time_s"].max()) - overlap), end)]
        elif service.start_year is not None:
            spans = [(datetime(service.start_year, 1, 1), end)]
        else:
            cause = f"the edition has no entry of {service.source}, so give its start_year."
            raise InputError(edition.data / "services.csv", cause, service.line)
        self.periods = [year for span in spans for year in by_year(*span)]

    def _after_pins(
        self, pins: list[dict[str, Any]], end: datetime, overlap: timedelta
    ) -> list[Period]:
        """The periods to ask for: any gaps between the pins, and all since the last known event.

        A service may lag or stop without saying so, so the time after its last known event is asked
        for again. The query also reaches back over known events, which shows up a service that
        answers with nothing.
        """
        first, last = min(pin["start"] for pin in pins), max(pin["end"] for pin in pins)
        latest = _time(self.known_s.max(initial=seconds(first)))
        heard = max([latest, *(until for _, until in self.accepted)])
        start = midnight(min(last - overlap, max(first, heard - overlap)))
        sound = [_period(pin) for pin in pins if pin["event_count"] or pin.get("empty")]
        holes = [(midnight(a), b) for a, b in uncovered((first, last), sound)]
        # Taking the uncovered parts twice merges the periods that touch or overlap.
        whole = (min(midnight(first), start), end)
        return list(uncovered(whole, uncovered(whole, [*holes, (start, end)])))

    def _known_count(self, period: Period) -> int:
        parts = (map(seconds, part) for part in uncovered(period, self.accepted))
        return sum(int(((self.known_s >= a) & (self.known_s < b)).sum()) for a, b in parts)

    def _refusal(self, what: str) -> DownloadError:
        return DownloadError(
            f"{self.service.url} {what}. Check its row in data/services.csv. "
            f"If the reply is right, add --accept-empty {self.service.source}"
        )

    def _is_waiting(self, path: Path) -> bool:
        """Whether an earlier attempt left this reply. An empty one is always asked for again."""
        if not (path.is_file() and pin_path(path).is_file()):
            return False
        pin = read_pin(path)
        asked = {k: v for k, v in pin["query"].items() if k in (*SELECTION_KEYS, "format")}
        wanted = (query_url(self.service.url), self.service.query, sha256(path))
        return bool(pin["event_count"]) and (pin["service"], asked, pin["sha256"]) == wanted

    def _judge_events(self, period: Period, path: Path) -> NDArray[np.float64]:
        """The times of the reply's events. A reply that is too short or unreadable is refused."""
        count, known = read_pin(path)["event_count"], self._known_count(period)
        # Such a reply would have the build delete nearly all that the edition has.
        if count < _LEAST_SHARE * known and not self.accepts_empty:
            few = f"has only {count:,} event(s) {_during(period)}"
            raise self._refusal(f"{few}, although the edition has {known:,}")
        try:
            return _pinned_times(path, self.service)
        except InputError as error:
            # Fail this service alone, since an unreadable reply would stop the build for all.
            cause = InputError(error.path, error.cause.partition(" Mend the file")[0], error.line)
            raise DownloadError(f"its reply cannot be read: {cause}") from error

    def _judge_empty(self, period: Period, notes: list[str]) -> str:
        """Why an empty reply is believed, as its pin will say. An implausible one is refused."""
        nothing = f"has no event {_during(period)}"
        open_parts = list(uncovered(period, self.accepted))
        if self.accepts_empty or not open_parts:
            notes.append(Note(f"{self.service.source} {nothing}, which you have accepted."))
            return _ACCEPTED
        if known := self._known_count(period):
            raise self._refusal(f"{nothing}, although the edition has {known:,}")
        if any(is_implausibly_quiet(part, self.known_s) for part in open_parts):
            raise self._refusal(f"{nothing}, which its usual rate makes very unlikely")
        notes.append(Note(f"{self.service.source} {nothing}, which is taken as a quiet time."))
        return _QUIET

    def fetch(self, folder: Path, notes: list[str]) -> list[Path]:
        """Pin a reply for each period in `folder`, or raise at the first that is not sound."""
        service, paths, not_found = self.service, [], 0
        remarks: list[str] = []
        suffix = ".txt" if service.format == "text" else ".xml"
        for period in self.periods:
            start, end = period
            paths.append(path := folder / f"{start:%Y%m%d}-{end:%Y%m%dT%H%M%S}{suffix}")
            if not self._is_waiting(path):
                harvest = ask(service.url, service.query, start, end)
                empty = None if harvest.events else self._judge_empty(period, remarks)
                write_pinned(harvest, path, start, end, empty)
                if empty:
                    not_found += harvest.is_not_found
                    continue
                remarks += harvest.notes()
            try:
                self.known_s = np.append(self.known_s, self._judge_events(period, path))
            except DownloadError:
                # The file stays to be looked at, but without its pin it is asked for again.
                pin_path(path).unlink()
                raise
        if paths and not_found == len(paths) and not self.accepts_empty:
            raise self._refusal("answers HTTP 404 to everything")
        notes += dict.fromkeys(remarks)
        count = sum(read_pin(path)["event_count"] for path in paths)
        since = f" since {self.periods[0][0]:%Y-%m-%d}" if paths else ""
        notes.append(f"{service.source}: {count:,} events{since}")
        return paths

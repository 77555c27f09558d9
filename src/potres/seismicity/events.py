"""A catalogue in any of its forms, as the checked arrays that the statistics need."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from potres.calendars import SECONDS_PER_DAY, Flags, Integers, decimal_year_from_seconds
from potres.errors import PotresError
from potres.formats.earthquakes import own_earthquakes
from potres.formats.frames import Catalogue, as_frame, column
from potres.formats.options import CatalogueOptions
from potres.geodesy import Numbers, check_position, distance_km
from potres.seismicity import independence, strays
from potres.seismicity.catalogues import (
    misplaced,
    mixed_scales,
    note_on,
    read_entries,
    without_padding,
)
from potres.seismicity.rounding import ROUNDING
from potres.tables.notes import Level, Note, warning
from potres.tables.remarks import report

_SPANS_S = {"year": 31_536_000, "month": 2_592_000, "day": 86_400, "hour": 3600, "minute": 60}
# A silence of this many mean intervals between events means that the catalogue has ended.
_SILENT_WAITS = 9


@dataclass(frozen=True)
class Events:
    """Main shocks in time order. `end_year` is when the observation ends.

    `span_yr` is the unit to which each time is known. `shift` is how far rounding moves the lower
    edge of an event's bin: 0.05 for tenths, since the bin from 4.5 holds those from 4.45.
    """

    year: Numbers
    magnitude: Numbers
    latitude: Numbers
    longitude: Numbers
    end_year: float
    notes: list[str]
    sigma: Numbers
    span_yr: Numbers | float = 0.0
    shift: Numbers | float = 0.0
    depth_km: Numbers | float = np.nan

    def take(self, rows: Any) -> "Events":
        arrays = {name: each for name, each in vars(self).items() if isinstance(each, np.ndarray)}
        return replace(self, **{name: each[rows] for name, each in arrays.items()})

    def without_errors(self) -> "Events":
        return replace(self, sigma=0 * self.sigma)

    def drawn_years(self) -> Numbers:
        """Each time drawn at random within what is known of it, so that none are tied."""
        return (
            self.year + np.random.default_rng(0).uniform(-0.5, 0.5, len(self.year)) * self.span_yr
        )

    def true_share(self, beta: float) -> Numbers:
        """Each event's weight, which undoes the rise of the rate from errors and rounding."""
        return true_share(beta, self.sigma) * np.exp(-beta * self.shift)


def true_share(beta: float, sigmas: Numbers) -> Numbers:
    """The weight of an event with an uncertain magnitude (Tinti and Mulargia 1985).

    Small events are commoner, so errors move more events above a magnitude than below it.
    """
    return np.exp(-0.5 * (beta * sigmas) ** 2)


def _spans_s(frame: pd.DataFrame) -> Numbers:
    """The unit to which each time is known. Exactly midnight mostly means only the day."""
    time_s = column(frame, "time_s")
    units = [_SPANS_S[name] for name in ("day", "hour", "minute")]
    spans = np.select([time_s % unit == 0 for unit in units], units, 0)
    if "time_precision" not in frame:
        return spans
    return np.fmax(spans, frame["time_precision"].map(_SPANS_S).to_numpy(float))


def _arrays(frame: pd.DataFrame) -> Events:
    """Every row, in the frame's order."""

    def optional(name: str) -> Numbers:
        return column(frame, name) if name in frame else np.full(len(frame), np.nan)

    return Events(
        year=decimal_year_from_seconds(column(frame, "time_s")),
        magnitude=column(frame, "magnitude", "mw"),
        latitude=optional("latitude"),
        longitude=optional("longitude"),
        end_year=np.nan,
        notes=[],
        sigma=np.nan_to_num(optional("magnitude_sigma" if "magnitude" in frame else "mw_sigma")),
        span_yr=_spans_s(frame) / _SPANS_S["year"],
        depth_km=optional("depth_km"),
    )


def _sized(events: Events) -> Flags:
    keep = np.isfinite(events.magnitude)
    if not keep.any():
        raise PotresError("The catalogue has no event with a time and a magnitude.")
    if count := int(np.sum(~keep)):
        cause = f"{count} event(s) without a magnitude left out"
        # Intensities or moments in their place may hide a good part of the rate.
        if count > 0.05 * len(keep):
            cause += ", so the rate may be too low. `potres unify` converts other strengths to Mw."
            events.notes.append(warning(cause, "left_out", row_count=count))
        else:
            events.notes.append(Note(cause, "left_out", row_count=count))
    return keep


def _last_year(events: Events) -> float:
    last = np.argmax(events.year)
    only_year = np.broadcast_to(events.span_yr, len(events.year))[last] >= 1
    return float(np.ceil(events.year[last]) if only_year else events.year[last])


def _selected(
    events: Events, keep: Flags, end_year: float, circle: Sequence[float] | None
) -> Integers:
    """The rows to count, in time order."""
    keep = keep & (events.year <= end_year)
    if circle is not None:
        if len(circle) != 3 or not circle[2] > 0:
            raise PotresError("A circle is a latitude, a longitude and a radius in km.")
        check_position(circle[0], circle[1])
        keep &= distance_km(events.latitude, events.longitude, circle[0], circle[1]) <= circle[2]
    if not keep.any():
        # They say which events were left out, and why.
        report(events.notes)
        raise PotresError("not estimable: no event lies in the area and before the end year.")
    rows = np.flatnonzero(keep)
    return rows[np.lexsort((events.magnitude[rows], events.year[rows]))]


def events_in(
    table: pd.DataFrame, end_year: float | None = None, circle: Sequence[float] | None = None
) -> Events:
    """The events of one of the project's own tables, which is checked and has `time_s`."""
    events = _arrays(table)
    keep = _sized(events)
    end_year = _last_year(events.take(keep)) if end_year is None else end_year
    keep &= own_earthquakes(table, events.notes)
    return replace(events, end_year=end_year).take(_selected(events, keep, end_year, circle))


def _without_strays(frame: pd.DataFrame, events: Events, keep: Flags, end_year: float) -> Flags:
    keep = keep.copy()

    def leave_out(rows: Integers, cause: str, least_for_warning: int = 1) -> None:
        if len(rows):
            level: Level = "warning" if len(rows) >= least_for_warning else "note"
            events.notes.append(note_on(frame.iloc[rows], cause, "left_out", level))
            keep[rows] = False

    rows = np.flatnonzero(keep)
    wrong = rows[strays.large_magnitudes(events.magnitude[rows])]
    leave_out(wrong, "event(s) with a magnitude far above all others left out. Check them.")
    rows = np.flatnonzero(keep)
    wrong = rows[strays.small_magnitudes(events.magnitude[rows])]
    cause = "event(s) with a magnitude far below all others left out. Check them."
    leave_out(wrong, cause, max(3, len(rows) // 200))
    if len(rows := np.flatnonzero(keep)):
        [now] = decimal_year_from_seconds(np.array([time.time() + SECONDS_PER_DAY]))
        wrong = rows[strays.late_years(events.year[rows], events.magnitude[rows], now)]
        # Late events before the end that the user gives are kept, as sparse last years.
        wrong = wrong[events.year[wrong] > min(end_year, now)] if end_year < np.inf else wrong
        cause = "event(s) in the future or long after all others left out. Check their years."
        leave_out(wrong, cause)
        rows = np.flatnonzero(keep)
        wrong = rows[strays.early_years(events.year[rows], events.magnitude[rows])]
        leave_out(wrong, "small event(s) long before all others left out. Check their years.")
    return keep


def _covered_end(events: Events, given: float | None) -> float:
    """The given end, unless the catalogue falls silent long before it."""
    last, years = _last_year(events), np.unique(events.year)
    if given is None:
        return last
    if len(years) > 20:
        backs = (20, len(years) // 2)
        wait = max((years[-1] - years[-1 - back]) / back for back in backs)
        if given - last > max(_SILENT_WAITS * wait, 0.01 * (last - years[len(years) // 2])):
            cause = (
                f"the catalogue ends in {last:.2f}, so observation ends there and not in {given:g}"
            )
            events.notes.append(warning(f"{cause}. Check --end-year."))
            return last
    return float(given)


def _counted_once(frame: pd.DataFrame, events: Events, rows: Integers) -> Integers:
    own = events.take(rows)
    is_twin = independence.twins(
        column(frame, "time_s")[rows],
        np.round(np.asarray(own.span_yr) * _SPANS_S["year"]),
        own.latitude,
        own.longitude,
        own.magnitude,
        frame.groupby(["source", "file"]).ngroup().to_numpy()[rows],
    )
    if is_twin.any():
        cause = (
            "event(s) that repeat another's time and place left out, as if catalogues overlap. "
            "Join them with `potres unify`."
        )
        events.notes.append(note_on(frame.iloc[rows[is_twin]], cause, "left_out"))
    return rows[~is_twin]


def _overlaps(frame: pd.DataFrame, events: Events) -> list[str]:
    row = independence.overlapping_file(
        column(frame, "time_s"),
        np.asarray(events.span_yr) * _SPANS_S["year"],
        events.latitude,
        events.longitude,
        events.magnitude,
        pd.factorize(frame["file"])[0],
    )
    if row is None:
        return []
    cause = (
        "many of its events seem to be in another file too, and count twice. Join the files with "
        "`potres unify`."
    )
    return [Note(cause, file=frame["file"].iloc[row], level="warning")]


def _clustering(frame: pd.DataFrame, events: Events, rows: Integers) -> list[str]:
    if "is_mainshock" in frame and frame["is_mainshock"].iloc[rows].notna().mean() > 0.5:
        return []
    rows = rows[np.asarray(events.span_yr)[rows] < 0.01]
    own = events.take(rows)
    time_s = column(frame, "time_s")[rows]
    if share := independence.dependent_share(time_s, own.latitude, own.longitude, own.magnitude):
        cause = f"about {share:.0%} of the events look like foreshocks or aftershocks"
        return [warning(f"{cause}, and count as main shocks. Run `potres decluster` first.")]
    return [Note("every event is taken as a main shock. See `potres decluster`.")]


def _untied(events: Events) -> Events:
    """Spread undated events over their year or month. At its middle they would leave gaps."""
    if np.mean(np.asarray(events.span_yr) > 0.05) < 0.5:
        return events
    events.notes.append(Note("most events have no day, and are spread over their year or month"))
    years = np.minimum(events.drawn_years(), events.end_year)
    return replace(events, year=years).take(np.argsort(years, kind="stable"))


def events_of(
    catalogue: Catalogue,
    end_year: float | None = None,
    circle: Sequence[float] | None = None,
    options: CatalogueOptions = None,
    *,
    needs_positions: bool = False,
    needs_independence: bool = True,
) -> Events:
    """The events of any catalogue, without outliers and repeats. `notes` says what is doubtful."""
    needs_positions = needs_positions or circle is not None
    frame = as_frame(read_entries(catalogue, options, needs_positions=needs_positions))
    frame = without_padding(frame)
    events = _arrays(frame)
    keep = _without_strays(frame, events, _sized(events), np.inf if end_year is None else end_year)
    if not keep.any():
        raise PotresError("No magnitude of the catalogue is that of an earthquake.")
    end_year = _covered_end(events.take(keep), end_year)
    keep &= own_earthquakes(frame, events.notes)
    if needs_positions:
        events.notes.extend(misplaced(frame[keep]))
    rows = _counted_once(frame, events, _selected(events, keep, end_year, circle))
    events.notes.extend(_overlaps(frame.iloc[rows], events.take(rows)))
    events.notes.extend(mixed_scales(frame.iloc[rows]))
    if needs_independence:
        events.notes.extend(_clustering(frame, events, rows))
    return _untied(replace(events, end_year=end_year).take(rows))


def check_bin_width(width: float) -> None:
    if not 0.001 <= width <= 2:
        raise PotresError(f"A magnitude bin is 0.001 to 2 wide, not {width:g}.")


def magnitude_steps(low: float, high: float, width: float) -> Numbers:
    check_bin_width(width)
    if not (-5 <= low <= 10 and high <= 10):
        raise PotresError("Magnitudes lie between -5 and 10.")
    return np.round(low + width * np.arange(max(0, (high - low) / width + ROUNDING) // 1 + 1), 6)

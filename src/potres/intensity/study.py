"""Many earthquakes: their hypocentres and radii, a relation for them, and their magnitudes."""

import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits
from tqdm import tqdm

from potres.errors import InputError, PotresError, did_you_mean
from potres.files import PathLike
from potres.intensity import doubts
from potres.intensity.by_equation.mw import KINDS, load_equations
from potres.intensity.by_radii.analysis import LEAST_POINTS, Analysis, analyse
from potres.intensity.by_radii.magnitudes import fit_relations, with_magnitudes
from potres.intensity.earthquakes import earthquakes_in
from potres.intensity.event_row import event_row
from potres.intensity.known import read_events, with_carried
from potres.intensity.read import read_points
from potres.intensity.screening import Screened
from potres.magnitudes import isoseismals
from potres.magnitudes.isoseismals import ALL_ISOSEISMALS
from potres.magnitudes.revise import VARIANTS, shipped_relations
from potres.tables.contracted import as_table
from potres.tables.frames import conform
from potres.tables.inputs import Input, as_file
from potres.tables.notes import Note, is_warning
from potres.tables.options import TableOptions
from potres.tables.remarks import reporting

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Herak et al. (2021), eq. A3, asks only whether an event is older than 1950.
_MODERN_YEAR = 2000
_SURVEY_REGION = (
    "a survey's ellipse is that of the macroseismic epicentre. Near Mw 6, the instrumental one "
    "lies about 10 km away."
)
_GIVEN_BEFOREHAND = ("magnitude", "latitude", "longitude", "depth")


@dataclass(frozen=True, repr=False)
class IntensityStudy:
    """The result of `analyse_intensities`.

    Args:
        events: One row for each earthquake (schema `intensity_events`). With times, it is a
            catalogue.
        relations: The radius relations that gave its magnitudes (schema `radius_relations`).
        leave_one_out: After `calibrated`, the fit without each event (schema
            `radius_leave_one_out`).
        notes: The remarks on the input and on the results.
    """

    events: pd.DataFrame
    relations: pd.DataFrame
    leave_one_out: pd.DataFrame
    notes: list[str]
    _measured: pd.DataFrame
    _analyses: dict[str, Analysis]
    _earthquakes: dict[str, Screened] = field(default_factory=dict)
    _known: pd.DataFrame = field(default_factory=pd.DataFrame)

    def __repr__(self) -> str:
        sized = self.events.dropna(subset="mw")
        parts = [f"{len(sized)} of {len(self.events)} earthquakes sized"]
        if len(sized) == len(self.events) == 1:
            event = sized.iloc[0]
            parts = [
                f"Mw {event.mw:.2f} ± {event.mw_sigma:.2f} at {event.latitude}, {event.longitude}"
            ]
        elif len(sized):
            parts.append(f"Mw {sized['mw'].min():.2f} to {sized['mw'].max():.2f}")
        counts = {
            "point": sum(len(each.points) for each in self._earthquakes.values()),
            "warning": sum(map(is_warning, self.notes)),
        }
        parts += [f"{n} {name}{'s' if n > 1 else ''}" for name, n in counts.items() if n]
        return f"<IntensityStudy: {'; '.join(parts)}>"

    def to_frame(self) -> pd.DataFrame:
        """The events."""
        return self.events

    @property
    def left_out(self) -> pd.DataFrame:
        """The points that did not fit their earthquake (schema `intensity_points`)."""
        parts = [each.strays.assign(event_id=name) for name, each in self._earthquakes.items()]
        return pd.concat(parts).sort_index().reset_index(drop=True)

    @reporting
    def fit_equations(self, magnitude_type: str | None = None) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Intensity equations for the events of known Mw, and those events as sized without them.

        The schemas are `intensity_equations` and `intensity_validation`. Events with another type
        of magnitude, or one that is far from what their points give, are left out and named.

        Args:
            magnitude_type: The type of the known magnitudes that state none.
        """
        from potres.intensity.by_equation import calibration

        events = calibration.known_events(self._earthquakes, self._known, magnitude_type)
        start = load_equations(None)
        return calibration.fit_equations(events, start), calibration.cross_validate(events, start)

    @reporting
    def calibrated(self, magnitude_type: str | None = None) -> "IntensityStudy":
        """The same study with radius relations fitted to its events of known magnitude.

        Args:
            magnitude_type: The type to fit, and that of the magnitudes that state none.
        """
        relations, leave_one_out = fit_relations(self._measured, magnitude_type)
        events = with_magnitudes(self._measured, relations)
        notes = list(self.notes)
        return replace(
            self, events=events, relations=relations, leave_one_out=leave_one_out, notes=notes
        )

    def figure(self, event_id: str | None = None) -> "Figure":
        """One event's map and attenuation plot.

        Args:
            event_id: The event to draw; otherwise the one of the largest Mw.
        """
        if event_id is None and self.events["mw"].notna().any():
            event_id = self.events.loc[self.events["mw"].idxmax(), "event_id"]
        return self._draw(event_id, None)

    def plot(self, path: PathLike, event_id: str | None = None) -> None:
        """Save one event's map and attenuation plot.

        Args:
            path: The file, ending in .png, .svg or .pdf.
            event_id: The event to draw. A single event needs none.
        """
        self._draw(event_id, Path(path))

    def _draw(self, event_id: str | None, path: Path | None) -> "Figure":
        from potres.intensity.plot import plot_event

        located = self.events.dropna(subset="latitude").set_index("event_id", drop=False)
        if event_id is None and len(located) == 1:
            event_id = located.index[0]
        if event_id is None or event_id not in located.index:
            raise PotresError(
                f"No located event {event_id!r}.{did_you_mean(str(event_id), located.index)}"
            )
        earthquake, analysis = self._earthquakes[event_id], self._analyses.get(event_id)
        return plot_event(located.loc[event_id], earthquake, analysis, path)


_shipped_relations = cache(shipped_relations)


def _relations(relation: Input, options: TableOptions | None) -> pd.DataFrame:
    if isinstance(relation, str) and relation in VARIANTS:
        return _shipped_relations().query("variant == @relation").reset_index(drop=True)
    file = as_file(relation, "relation")
    table = as_table(file, "radius_relations", options=options, side="relation")
    if table["variant"].nunique() != 1:
        raise InputError(file, "expected the relations of one variant.")
    return table


def _known(
    events: Input, points: pd.DataFrame, notes: list[str], options: TableOptions | None
) -> pd.DataFrame:
    given, ids = read_events(events, notes, options), pd.Series(points["event_id"].unique())
    absent = ids[~ids.isin(given["event_id"])] if len(given) else ids[:0]
    if len(absent) == len(ids) and points["known_magnitude"].isna().all():
        raise PotresError(f"No id of the events is among those of the points, such as {ids[0]!r}.")
    if len(absent):
        notes.append(Note(f"the table of events lacks {doubts.listed(absent)}."))
    return with_carried(given, points)


def _measured(rows: list[dict[str, Any]], known: pd.DataFrame, year: int | None) -> pd.DataFrame:
    """The events' rows with what was known of them, and with the errors of their radii."""
    facts = known.drop(columns="mw").rename(
        columns=lambda name: f"known_{name}" if name.startswith(_GIVEN_BEFOREHAND) else name
    )
    measured = pd.DataFrame(rows).drop(columns="remarks").merge(facts, "left", on="event_id")
    measured = measured.reindex(
        columns=measured.columns.union(
            ["latitude", "longitude", *(f"r{n}_km" for n in ALL_ISOSEISMALS)]
        )
    )
    measured["year"] = measured["year"].fillna(year if year is not None else pd.NA)
    for n in ALL_ISOSEISMALS:
        inputs = (
            measured[f"point_count{n}"],
            measured["max_intensity"],
            measured["year"].fillna(_MODERN_YEAR),
        )
        sigma = isoseismals.log_radius_sigma(n, *inputs).round(3)
        measured[f"log_r{n}_sigma"] = np.where(measured[f"r{n}_km"].isna(), np.nan, sigma)
    return measured


@reporting
def analyse_intensities(
    points: Input,
    events: Input = (),
    *,
    relation: Input = "printed",
    year: int | None = None,
    bootstraps: int = 2000,
    seed: int = 1,
    kind: str | None = None,
    equations: Input | None = None,
    keep_all: bool = False,
    options: TableOptions | None = None,
) -> IntensityStudy:
    """Mw, hypocentres, isoseismal radii and their magnitudes from intensity points.

    It assumes that an event's points are of one earthquake, in their right places, each given
    once, and on a scale of twelve degrees. Points that do not fit are left out and named, a second
    earthquake is parted from the first, and an event that still fits poorly gets wide errors.

    Args:
        points: Files or frames, as `read_intensities` takes them.
        events: Files or frames with times, hypocentres and known magnitudes by event id.
        relation: "printed", "refit", or a file or frame of radius relations.
        year: The year of events that have none.
        bootstraps: The number of samples for the errors of the radius method.
        seed: The seed of those samples.
        kind: "survey" or "web", if not as the points' values tell.
        equations: A file or frame of intensity equations, in place of the shipped ones.
        keep_all: Use every point, and take each event id as one earthquake.
        options: How to read the points. The side tables are "events", "equations" and "relation".
    """
    if not 50 <= bootstraps <= 100_000 or seed < 0:
        raise PotresError("The number of bootstraps is 50 to 100,000, and the seed 0 or more.")
    if kind not in (None, *KINDS):
        raise PotresError(f"The kind is survey or web, not {kind!r}.")
    notes: list[str] = []
    table, warned = read_points(points, options or TableOptions(), notes, kind)
    relations, equations = _relations(relation, options), load_equations(equations, options)
    known = _known(events, table, notes, options)
    earthquakes = earthquakes_in(table, known, equations, keep_all=keep_all)
    facts = known.set_index("event_id").reindex(list(earthquakes))
    facts["year"] = facts["year"].fillna(year if year is not None else pd.NA)
    given, analyses = facts.to_dict("index"), {}

    def row_of(event_id: str) -> dict[str, Any]:
        earthquake = earthquakes[event_id]
        if (
            len(usable := earthquake.points[earthquake.points["report"] == "degree"])
            >= LEAST_POINTS
        ):
            analyses[event_id] = analyse(usable, bootstraps, seed)
        read_doubts = doubts.of_reading(earthquake, warned)
        row = event_row(earthquake, analyses.get(event_id), equations, given[event_id], read_doubts)
        return {"event_id": event_id, **row}

    # The matrices are small, so the cores do better with an event each.
    with threadpool_limits(1), ThreadPoolExecutor(min(4, os.cpu_count() or 1)) as pool:
        done = pool.map(row_of, earthquakes)
        rows = list(tqdm(done, total=len(earthquakes), unit="event", leave=False, disable=None))
    measured = _measured(rows, known, year)
    notes += doubts.of_study(earthquakes, {row["event_id"]: row["remarks"] for row in rows})
    if measured["year"].isna().any():
        notes.append(Note("events without a year are taken as later than 1950. See --year."))
    if "kind" in measured and (measured["kind"] == "survey").any():
        notes.append(Note(_SURVEY_REGION))
    return IntensityStudy(
        with_magnitudes(measured, relations),
        relations,
        conform("radius_leave_one_out", []),
        notes,
        measured,
        analyses,
        earthquakes,
        known,
    )

"""The remarks on a study: in full in each event's note, and one for each kind of trouble."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping

import pandas as pd

from potres.intensity.by_equation.mw import NO_DEGREE
from potres.intensity.read import Warnings
from potres.intensity.screening import Screened
from potres.tables.notes import Note, as_note, first_sentence, warning

FAR_FROM_KNOWN = "the epicentre lies far from the known one"
# A calibration leaves out an event that it misses by more than both of these.
OUTLIER_MAGNITUDES, OUTLIER_SIGMAS = 1.25, 4
_MOST_NAMED = 5
# The remarks that are warnings, with their remedies.
_REMEDIES = {
    FAR_FROM_KNOWN: "Check the ids, and the order and signs of the coordinates.",
    NO_DEGREE: "Check the column of intensities.",
}
# Remarks that differ from event to event, by how they begin, and what a study says of them.
_KINDS = {
    r"(R\d|radii) not estimable": "some radii are not estimable",
    r"taken as \S+ km deep": "the source is taken as deep",
    "not estimable": "there are too few points for an Mw",
}


def listed(names: Iterable[str]) -> str:
    names = list(names)
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + more


def outlier_warning(event_ids: Iterable[str]) -> Note:
    cause = (
        f"the calibration leaves out {listed(event_ids)}, whose known magnitude is far from what "
        "the points give. Check the magnitude and the id."
    )
    return warning(cause, "left_out")


def _described(strays: pd.DataFrame) -> list[str]:
    return [
        f"({'felt' if point.report == 'felt' else f'{point.intensity:.3g}'} "
        f"at {point.latitude:g} {point.longitude:g})"
        for point in strays.itertuples()
    ]


def of_reading(earthquake: Screened, warned: Warnings) -> list[str]:
    """The reader's warnings on an event, without their remedies, for its note."""
    read_as = earthquake.points["event_id"].iloc[0]
    causes = (as_note(note).cause for note, event_ids in warned if read_as in event_ids)
    return list(dict.fromkeys(map(first_sentence, causes)))


def of_points(earthquake: Screened) -> list[str]:
    """For an event's note."""
    remarks = []
    if earthquake.is_split:
        remarks.append("told from another earthquake under its id by the positions alone")
    if len(strays := earthquake.strays):
        slip = f", which would fit with {earthquake.slip}" if earthquake.slip else ""
        remarks.append(f"left out as misplaced or far off: {listed(_described(strays))}{slip}")
    if earthquake.misfit:
        remarks.append(f"the points do not fit one earthquake: {earthquake.misfit}")
    return remarks


def _stray_warning(earthquakes: Mapping[str, Screened]) -> list[Note]:
    if not (parts := [each.strays for each in earthquakes.values() if len(each.strays)]):
        return []
    strays = pd.concat(parts).sort_index()
    is_one_file, named = strays["file"].nunique() == 1, []
    for point, text in zip(strays.itertuples(), _described(strays), strict=True):
        where = f"{'row' if point.file.startswith('<') else 'line'} {point.line} {text}"
        named.append(where if is_one_file else f"{point.file} {where}")
    slips = sorted({each.slip for each in earthquakes.values() if each.slip})
    slip = f" Some would fit with {' or '.join(slips)}." if slips else ""
    cause = (
        f"points that do not fit the others are left out: {listed(named)}.{slip} "
        "Check their positions and degrees. If they are right, give --keep-all."
    )
    file = strays["file"].iloc[0] if is_one_file else None
    return [warning(cause, "left_out", file, row_count=len(strays))]


def of_study(earthquakes: Mapping[str, Screened], remarks: Mapping[str, list[str]]) -> list[Note]:
    """`remarks` are those of the methods, by event id."""
    notes = _stray_warning(earthquakes)
    if split := [name for name, each in earthquakes.items() if each.is_split]:
        cause = (
            "the points of one event show several earthquakes, which are told apart by the "
            f"positions alone: {listed(split)}. Name the column that tells them apart with "
            "--map COLUMN=event_id. If they are one, give --keep-all."
        )
        notes.append(warning(cause))
    if poor := [f"{name} ({each.misfit})" for name, each in earthquakes.items() if each.misfit]:
        cause = (
            f"the points do not fit one earthquake, so the errors are widened: {listed(poor)}. "
            "Check the columns, and give each earthquake its own event id."
        )
        notes.append(warning(cause))
    return notes + _by_kind(remarks)


def _by_kind(remarks: Mapping[str, list[str]]) -> list[Note]:
    kinds: dict[str, dict[str, None]] = defaultdict(dict)
    for event_id, texts in remarks.items():
        for text in texts:
            kind = next((kind for start, kind in _KINDS.items() if re.match(start, text)), text)
            kinds[kind][event_id] = None
    notes = []
    for kind, names in kinds.items():
        if len(remarks) == 1:
            events = ""
        elif len(names) == 1 or kind in _REMEDIES:
            events = f" ({listed(names)})"
        else:
            events = f" ({len(names)} of {len(remarks)} events)"
        cause = f"{kind}{events}."
        if kind in _REMEDIES:
            notes.append(warning(f"{cause} {_REMEDIES[kind]}"))
        else:
            has_more = kind in _KINDS.values() or 1 < len(names) < len(remarks)
            notes.append(Note(f"{cause} See the column `note`." if has_more else cause))
    return notes

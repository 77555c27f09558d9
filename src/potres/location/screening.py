"""Which picks a location can use, and why it cannot use the others."""

import numpy as np
import pandas as pd
from pandas.api.typing import SeriesGroupBy

from potres.geodesy import Numbers, distance_km
from potres.location.naming import listed
from potres.location.rays import PHASES
from potres.location.splitting import LEAST_PICKS, LEAST_STATIONS, split_events
from potres.location.stations import with_positions
from potres.tables.notes import Note, warning

_CODES = {name.upper(): code for code, name in enumerate(PHASES)}
_CODES |= {"P*": _CODES["PB"], "S*": _CODES["SB"], "P1": _CODES["P"], "S1": _CODES["S"]}
# The rays to farther stations turn deeper in the mantle than a model of the crust describes.
FARTHEST_KM = 1000
# Only waves through the core cross the surface faster than this.
_FASTEST_KM_S = 25
_LONGEST_TRAVEL_S = 1800
_SAME_ONSET_S = 0.05
_TOO_FEW = f"fewer than {LEAST_PICKS} usable picks, or {LEAST_STATIONS} stations"


def phase_codes(phases: pd.Series) -> pd.Series:
    # Bulletins may put the kind of onset, impulsive or emergent, before the phase.
    return phases.str.upper().str.replace(r"^[IE] ?", "", regex=True).map(_CODES).astype(float)


def _leave_out(
    table: pd.DataFrame,
    marks: pd.Series,
    reason: str,
    shown: str,
    notes: list[str],
    remedy: str = "",
) -> None:
    """With a `remedy`, it is a warning."""
    if (marks := marks & table["note"].isna()).any():
        table.loc[marks, "note"] = reason
        names = listed(table.loc[marks, shown].fillna("(blank)"))
        cause = f"{reason}, {marks.sum()} pick(s) left out: {names}"
        notes.append(
            warning(f"{cause}. {remedy}", "left_out") if remedy else Note(cause, "left_out")
        )


def _away_km(table: pd.DataFrame) -> tuple[Numbers, Numbers]:
    """Each pick's distance from an early station of its `bout`, and its delay after that onset."""
    names = ["latitude", "longitude", "time_s"]
    usable = table[table["note"].isna()]
    first = usable.groupby("bout")[names].first()

    def from_first() -> tuple[Numbers, Numbers]:
        own, other = table[names].to_numpy().T, first.reindex(table["bout"]).to_numpy().T
        return distance_km(*own[:2], *other[:2]), own[2] - other[2]

    # The first station may be misplaced, so of the first five that with most others near is taken.
    wide = usable["bout"].isin(table["bout"][from_first()[0] > FARTHEST_KM])
    earliest = usable[wide].drop_duplicates(["bout", "site"]).groupby("bout").head(5)
    places = earliest[names].to_numpy()
    for name, rows in earliest.groupby("bout").indices.items():
        latitude, longitude, _ = places[rows].T
        apart_km = distance_km(latitude[:, None], longitude[:, None], latitude, longitude)
        first.loc[name] = places[rows[np.argmax((apart_km <= FARTHEST_KM).sum(axis=1))]]
    return from_first()


def _leave_out_far(table: pd.DataFrame, notes: list[str]) -> None:
    # Earthquakes that share an id may lie in different regions, so each `bout` of picks without
    # a long pause is judged alone.
    is_new = table.groupby("event_id")["time_s"].diff() > _LONGEST_TRAVEL_S
    bouts = table.groupby(["event_id", is_new.groupby(table["event_id"]).cumsum()]).ngroup()
    away_km, after_s = _away_km(table.assign(bout=bouts))
    is_far = pd.Series(away_km > FARTHEST_KM, table.index)
    reason = f"beyond {FARTHEST_KM} km"
    remedy = "No wave gets there so soon: check the signs and the order of their coordinates."
    _leave_out(
        table, is_far & (away_km > _FASTEST_KM_S * after_s), reason, "station", notes, remedy
    )
    _leave_out(table, is_far, reason, "station", notes)


def _usable_sites(table: pd.DataFrame, marks: pd.Series | bool = True) -> SeriesGroupBy:
    return table["site"].where(table["note"].isna() & marks).groupby(table["event_id"])


def _settle_ambiguous(table: pd.DataFrame, notes: list[str]) -> None:
    remedy = "Give picks and stations a column network, or list each station once."
    is_ambiguous = table["is_ambiguous"]
    if is_ambiguous.any():
        can_spare = _usable_sites(table, ~is_ambiguous).transform("nunique") > LEAST_STATIONS
        reason = "station with several positions"
        _leave_out(table, is_ambiguous & can_spare, reason, "station", notes, remedy)
    if (kept := is_ambiguous & table["note"].isna()).any():
        cause = "stations with several positions at once are put at the first"
        notes.append(warning(f"{cause}: {listed(table['station'][kept])}. {remedy}"))


def _settle_events(table: pd.DataFrame, notes: list[str]) -> None:
    usable = table[table["note"].isna()]
    ids = split_events(usable, set(table["event_id"].unique()), notes)
    is_stray = ids.isna().reindex(table.index, fill_value=False)
    if is_stray.any():
        shown = table.assign(pick=table["station"] + " of event " + table["event_id"])
        reason = "far in time from the event's other picks"
        _leave_out(shown, is_stray, reason, "pick", notes, "Check their dates and clocks.")
        table["note"] = shown["note"]
    table["event_id"] = ids.reindex(table.index).fillna(table["event_id"])


def _leave_out_small_events(table: pd.DataFrame, notes: list[str]) -> None:
    sites = _usable_sites(table)
    few = (sites.transform("count") < LEAST_PICKS) | (sites.transform("nunique") < LEAST_STATIONS)
    table.loc[few & table["note"].isna(), "note"] = f"too few picks: {_TOO_FEW}"
    names, why = table.loc[few, "event_id"].unique(), f"too few picks ({_TOO_FEW})"
    if len(names) == 1:
        notes.append(Note(f"event {names[0]} is not located: {why}", "left_out"))
    elif len(names):
        cause = f"{len(names)} events are not located: {why}: {listed(names)}"
        notes.append(Note(cause, "left_out", row_count=len(names)))


def screened(picks: pd.DataFrame, stations: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """In time order, with positions, phase codes, and a note on each pick that cannot be used."""
    table = with_positions(picks, stations, notes).sort_values(["time_s", "station", "phase"])
    table["code"] = phase_codes(table["phase"])
    table["given_id"] = table["event_id"]
    table["note"] = pd.Series(dtype="str")
    remedy = "Add their positions to the stations."
    _leave_out(table, table["latitude"].isna(), "unknown station", "station", notes, remedy)
    _leave_out(table, table["code"].isna(), "unknown phase", "phase", notes)
    since_s = table.groupby(["event_id", "site", "code"])["time_s"].diff()
    _leave_out(table, since_s < _SAME_ONSET_S, "repeated pick", "station", notes)
    _settle_ambiguous(table, notes)
    _leave_out_far(table, notes)
    _settle_events(table, notes)
    _leave_out_small_events(table, notes)
    return table

"""Finding where the station of each pick stood at its time."""

import numpy as np
import pandas as pd

from potres.errors import PotresError
from potres.geodesy import distance_km
from potres.location.naming import listed, split_codes
from potres.location.station_files import PLACE, read_stations
from potres.tables.inputs import Input
from potres.tables.notes import Note, warning
from potres.tables.options import TableOptions
from potres.tables.schemas import fields

# Lists round a position differently, and a station's sensors may stand this far apart.
_SAME_PLACE_KM = 0.3
_HEIGHT_FILLERS = (-999, -9999)


def stations_for(
    picks: pd.DataFrame, given: Input, notes: list[str], options: TableOptions | None
) -> pd.DataFrame:
    """The given stations, or else those that the bulletin's distances and azimuths imply."""
    if given is not None:
        return read_stations(given, notes, options)
    by_station = picks.groupby(["station", "network"], dropna=False)
    table = by_station[["reported_latitude", "reported_longitude"]].median().dropna()
    if table.empty:
        raise PotresError("The picks do not tell where the stations are: give --stations.")
    notes.append(
        warning(
            "the stations' positions are derived from the bulletin's own epicentres, distances and "
            "azimuths, so they are rough, and not independent of it. Give the true ones with "
            "--stations."
        )
    )
    table = table.set_axis(PLACE[:2], axis=1).reset_index()
    return table.assign(doubt="the stations' positions are derived from the bulletin")


def _candidates(picks: pd.DataFrame, stations: pd.DataFrame) -> pd.DataFrame:
    """For each pick, the rows of its code that agree best in network, then epoch, then name."""
    epochs = stations.reindex(columns=["station", *PLACE, "doubt", "start_s", "end_s"])
    both = (
        picks[["station", "net", "sta", "time_s"]]
        .reset_index(names="pick")
        .merge(epochs.join(split_codes(stations)), on="sta", suffixes=("", "_listed"))
    )
    is_open = (both["net"] == "") | (both["net_listed"] == "")
    both["strangeness"] = np.select([both["net"] == both["net_listed"], is_open], [0, 1], 2)
    # A pick without a network matches all rows equally, whether or not they name one.
    both.loc[both["net"] == "", "strangeness"] = 1
    outside_s = np.fmax(both["start_s"] - both["time_s"], both["time_s"] - both["end_s"])
    both["outside_s"] = outside_s.clip(0).fillna(0)
    both["is_renamed"] = both["station"] != both["station_listed"]
    for name in ("strangeness", "outside_s", "is_renamed"):
        both = both[both[name] == both.groupby("pick")[name].transform("min")]
    return both


def _without_impossible_heights(found: pd.DataFrame, notes: list[str]) -> pd.Series:
    limits, heights = fields("stations")["elevation_m"]["constraints"], found["elevation_m"]
    is_wrong = (heights < limits["minimum"]) | (heights > limits["maximum"])
    is_wrong |= heights.isin(_HEIGHT_FILLERS)
    if is_wrong.any():
        cause = "stations whose heights are fillers or not in metres are put at sea level"
        notes.append(warning(f"{cause}: {listed(found['station'][is_wrong])}. Mend the heights."))
    return heights.mask(is_wrong)


def with_positions(picks: pd.DataFrame, stations: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """The picks with their stations' positions: of the epoch that holds each, or the nearest.

    `site` is one name for each station, however its picks write it. `is_ambiguous` marks the picks
    whose station has several positions, of which they get the first. `doubt` is what to say of an
    event that rests on the pick.
    """
    picks = picks.reset_index(drop=True)
    picks = picks.join(split_codes(picks))
    both = _candidates(picks, stations)
    found = both.drop_duplicates("pick").set_index("pick")
    others = both[both.duplicated("pick")]
    first = found.loc[others["pick"]]
    apart_km = distance_km(*others[PLACE[:2]].to_numpy().T, *first[PLACE[:2]].to_numpy().T)
    for marks, what in (
        (found["outside_s"] > 0, "picks outside the epochs of their station take the nearest"),
        (found["strangeness"] == 2, "stations listed only under another network are used"),
    ):
        if marks.any():
            notes.append(Note(f"{what}: {listed(found['station'][marks])}"))
    found["elevation_m"] = _without_impossible_heights(found, notes)

    table = picks.join(found[[*PLACE, "doubt"]])
    table["is_ambiguous"] = table.index.isin(others["pick"][apart_km > _SAME_PLACE_KM])
    networks = table["net"].replace("", None).groupby(table["sta"]).transform("nunique")
    in_full = (table["net"] + "." + table["sta"]).str.removeprefix(".")
    table["site"] = table.groupby("sta")["station"].transform("first").mask(networks > 1, in_full)
    table["doubt"] = table["doubt"].astype("str")
    table.loc[table["is_ambiguous"], "doubt"] = "a station has several positions"
    return table

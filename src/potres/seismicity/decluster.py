"""Declustering by windows."""

import numpy as np
import pandas as pd

from potres.calendars import SECONDS_PER_DAY, Integers
from potres.errors import PotresError
from potres.formats.earthquakes import FALSE_MARKS, own_earthquakes
from potres.formats.frames import Catalogue, as_frame, column
from potres.formats.options import CatalogueOptions
from potres.geodesy import EARTH_RADIUS_KM, Numbers
from potres.seismicity.catalogues import (
    misplaced,
    mixed_scales,
    note_on,
    read_entries,
    without_padding,
)
from potres.seismicity.strays import large_magnitudes
from potres.seismicity.sweep import mainshock_of
from potres.seismicity.windows import WINDOWS
from potres.tables.notes import Note, warning
from potres.tables.remarks import report, reporting

_SMALLEST_CELL = np.radians(0.25)
_UNDATED = ["year", "month"]


def _as_ml(mw: Numbers) -> Numbers:
    """The inverse of Grünthal et al. (2009), eq. 2. Beyond its range, ML - Mw stays constant."""
    from potres.catalogue.convert import to_mw
    from potres.catalogue.rulebook import load_rulebook

    ml = np.arange(0, 9, 0.01)
    curve = to_mw(load_rulebook("cenec2009"), "eq2", ml)
    known = np.isfinite(curve)
    return mw + np.interp(mw, curve[known], (ml - curve)[known])


def _time_order(frame: pd.DataFrame, rows: Integers, time: Numbers, *keys: Numbers) -> Integers:
    """The rows by time. Only those that tie are sorted by the other keys, and then by id."""
    rows = rows[np.argsort(time[rows])]
    same = np.diff(time[rows]) == 0
    tied = np.append(same, False) | np.append(False, same)
    if same.any():
        some = rows[tied]
        ids = [
            frame[name].iloc[some].astype(str).fillna("").to_numpy(str)
            for name in ("event_id", "id", "source")
            if name in frame
        ]
        rows[tied] = some[np.lexsort((*ids, *(key[some] for key in (*keys[::-1], time))))]
    return rows


def mainshocks_by_windows(
    time_s: Numbers,
    latitude: Numbers,
    longitude: Numbers,
    magnitude: Numbers,
    windows: str = "herak2009",
    foreshock_share: float | None = None,
    mw_to_ml: bool = False,
) -> Integers:
    """For events in time order, the position of each one's main shock."""
    window, share = WINDOWS[windows]
    # Few magnitudes are distinct, so their ranks sort by radix, and their windows are shared.
    rank, sizes = pd.factorize(-magnitude, sort=True)
    radius_km, days = window(_as_ml(-sizes) if mw_to_ml else -sizes)
    radius = (radius_km / EARTH_RADIUS_KM)[rank]
    return mainshock_of(
        time_s,
        np.radians(latitude),
        np.radians(longitude),
        radius,
        (days * SECONDS_PER_DAY)[rank],
        share if foreshock_share is None else float(foreshock_share),
        np.argsort(rank.astype(np.min_scalar_type(len(sizes))), kind="stable"),
        float(np.clip(3 * radius.mean(), _SMALLEST_CELL, 1)),
    )


def with_clusters(
    table: pd.DataFrame,
    windows: str = "herak2009",
    *,
    foreshock_share: float | None = None,
    mw_to_ml: bool = False,
) -> pd.DataFrame:
    """`decluster` for a table that is read and checked already, and so has `time_s`."""
    time, magnitude = column(table, "time_s"), column(table, "magnitude", "mw")
    latitude, longitude = column(table, "latitude"), column(table, "longitude")
    usable = np.isfinite(time + magnitude + latitude + longitude)
    usable &= own_earthquakes(table, [], FALSE_MARKS)
    if not usable.any():
        raise PotresError("The catalogue has no event with a time, a position and a magnitude.")
    order = _time_order(table, np.flatnonzero(usable), time, latitude, longitude, magnitude)
    dated = order
    if "time_precision" in table:
        dated = order[~table["time_precision"].isin(_UNDATED).to_numpy()[order]]

    owner = np.arange(len(table))
    if len(dated):
        arrays = time[dated], latitude[dated], longitude[dated], magnitude[dated]
        owner[dated] = dated[mainshocks_by_windows(*arrays, windows, foreshock_share, mw_to_ml)]
    is_mainshock = owner == np.arange(len(table))
    number = np.zeros(len(table), np.int64)
    number[order] = np.cumsum(is_mainshock[order])
    return table.assign(
        cluster_id=pd.arrays.IntegerArray(number[owner], ~usable),
        is_mainshock=is_mainshock
        if usable.all()
        else pd.arrays.BooleanArray(is_mainshock, ~usable),
    )


def _remarks(frame: pd.DataFrame, windows: str, mw_to_ml: bool) -> list[str]:
    notes: list[str] = []
    frame = frame[own_earthquakes(frame, notes, FALSE_MARKS)]
    # Windows are too rough for the difference between scales to matter much.
    notes += mixed_scales(frame, "note") + misplaced(frame)
    types = frame["magnitude_type"].dropna()
    if windows == "herak2009" and not mw_to_ml and (types == "Mw").any():
        notes.append(Note("these windows are in ML, and Mw is taken as ML. See --mw-to-ml."))
    if mw_to_ml and len(types) and (types == "Mw").mean() < 0.5:
        notes.append(warning("most magnitudes are not Mw, but are converted. Omit --mw-to-ml."))
    if count := int(frame["magnitude"].isna().sum()):
        notes.append(Note(f"{count} event(s) without a magnitude stay blank", row_count=count))
    if count := int(frame["time_precision"].isin(_UNDATED).sum()):
        cause = f"{count} event(s) without a day stand alone, as main shocks"
        notes.append(
            Note(cause, row_count=count, level="warning" if count > len(frame) / 2 else "note")
        )
    return notes


def _on_own_rows(frame: pd.DataFrame, entries: pd.DataFrame, found: pd.DataFrame) -> pd.DataFrame:
    """The caller's frame with the result. A repeat of a row joins that row's cluster."""
    is_repeat = entries["repeat_of"].notna()
    ids = entries["source_id"].mask(is_repeat, entries["repeat_of"])
    keys = pd.MultiIndex.from_arrays([entries["source"], ids])
    own = found.set_index(["source", "id"])[["cluster_id", "is_mainshock"]].reindex(keys)
    own = own.astype({"is_mainshock": "boolean"})
    own.loc[is_repeat.to_numpy() & own["cluster_id"].notna(), "is_mainshock"] = False
    own = own.set_axis(entries["line"].to_numpy(int) - 1).reindex(range(len(frame)))
    flags = own["is_mainshock"]
    return frame.assign(
        cluster_id=own["cluster_id"].array,
        is_mainshock=flags.array if flags.hasnans else flags.to_numpy(bool),
    )


@reporting
def decluster(
    catalogue: Catalogue,
    windows: str = "herak2009",
    *,
    foreshock_share: float | None = None,
    mw_to_ml: bool = False,
    options: CatalogueOptions = None,
) -> pd.DataFrame:
    """The catalogue with `cluster_id` and `is_mainshock`, blank where an event cannot be placed.

    They are blank too for blasts, deleted or unconfirmed events, rival origins, and magnitudes
    that cannot be true. A DataFrame keeps its rows, order, index and columns. The windows assume
    times known to the day, true positions, and magnitudes of one scale.

    Args:
        catalogue: A path, a DataFrame, an ObsPy Catalog or one of our results; or a list of them.
        windows: "herak2009", "gardner-knopoff", "gruenthal" or "uhrhammer".
        foreshock_share: The time before a main shock, as a share of that after it.
        mw_to_ml: The magnitudes are Mw, and are converted before they size the windows.
        options: How to read the catalogue.
    """
    if windows not in WINDOWS:
        raise PotresError(f"The windows are one of {', '.join(WINDOWS)}, not {windows!r}.")
    if foreshock_share is not None and not 0 <= foreshock_share <= 1:
        raise PotresError("The foreshock share lies between 0 and 1.")
    entries = read_entries(catalogue, options, needs_positions=True)
    frame = without_padding(as_read := as_frame(entries))
    report(_remarks(frame, windows, mw_to_ml))
    # The window of a false M 9.9 would swallow the catalogue.
    sizes = frame["magnitude"]
    is_stray = frame.index.isin(sizes.dropna().index[large_magnitudes(sizes.dropna().to_numpy())])
    if is_stray.any():
        cause = "event(s) with a magnitude far above all others stay blank. Check them."
        report([note_on(frame[is_stray], cause, "left_out")])
    found = with_clusters(
        frame.assign(magnitude=sizes.mask(is_stray)),
        windows,
        foreshock_share=foreshock_share,
        mw_to_ml=mw_to_ml,
    ).assign(**as_read[["magnitude", "time_s", "time_precision"]])
    if isinstance(catalogue, pd.DataFrame):
        return _on_own_rows(catalogue, entries.entries, found)
    return found

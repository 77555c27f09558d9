"""The story of one event: its entries, why one won, and each step to Mw."""

import re
from itertools import islice
from pathlib import Path
from typing import Any

from potres.catalogue.caveats import caveats
from potres.database import Connection
from potres.errors import PotresError

Row = dict[str, Any]
_TEXT_SUFFIXES = {".csv", ".tsv", ".txt", ".dat", ".isf", ".ndk", ".zmap"}
_STANDINGS = {
    "special study": "special study, and those come before catalogues",
    "priority": "its source has rank {} here, and no usable entry ranks before it",
    "mutual border case": "the entries lie across a border, where its source has rank {}",
    "unlisted source": "its source has no rank here, but no ranked source has a usable entry",
}


def _rows(connection: Connection, sql: str, *parameters: Any) -> list[Row]:
    cursor = connection.execute(sql, list(parameters))
    names = [column[0] for column in cursor.description]
    return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]


def time_text(row: Row) -> str:
    text = str(row["year"])
    for separator, part in (("-", "month"), ("-", "day"), (" ", "hour"), (":", "minute")):
        if row[part] is None:
            return text + (" h" if part == "minute" else "")
        text += f"{separator}{row[part]:02}"
    if row["second"] is not None:
        text += f":{'0' if row['second'] < 10 else ''}{row['second']:g}"
    return text


def _find(connection: Connection, event: str) -> str:
    """The event that an event id, an entry id, a source's own id or a date names."""
    conditions: list[tuple[str, list[Any]]] = [("entry_id = ?", [event])]
    if date := re.fullmatch(r"(-?\d{1,4})(?:-(\d\d?))?(?:-(\d\d?))?", event):
        given = [
            (part, int(v))
            for part, v in zip(("year", "month", "day"), date.groups(), strict=True)
            if v
        ]
        conditions.append((" and ".join(f"{part} = ?" for part, _ in given), [v for _, v in given]))
    conditions.insert(2 if date and date[2] else 1, ("source_id = ?", [event]))
    for condition, parameters in conditions:
        found = _rows(
            connection,
            f"""select * from entries
            where entry_id in (select event_id from entries where {condition})
            order by fate, mw desc nulls last, entry_id""",
            *parameters,
        )
        if len(found) == 1:
            return found[0]["entry_id"]
        if found:
            listed = "".join(
                f"\n  {row['entry_id']}  {time_text(row)}  {row['fate']}"
                + (f"  Mw {row['mw']:.2f}" if row["mw"] is not None else "")
                for row in found[:20]
            )
            raise PotresError(f"{event} names {len(found)} events. Give one of the ids:{listed}")
    raise PotresError(f"No event {event!r}. Give an event_id, an entry_id or a date (1906-01-02).")


def _place(row: Row) -> str:
    if row["latitude"] is None or row["longitude"] is None:
        return f"{time_text(row)}  no location"
    depth = "" if row["depth_km"] is None else f", {row['depth_km']:g} km deep"
    calendar = " (Julian)" if row["calendar"] == "julian" else ""
    polygon = f"polygon {row['polygon']}" if row["polygon"] else "no polygon"
    return (
        f"{time_text(row)}{calendar}  {row['latitude']:g}, {row['longitude']:g}{depth}  {polygon}"
    )


def _source_line(path: Path, line: int) -> str:
    if path.suffix.lower() not in _TEXT_SUFFIXES or not path.is_file():
        return ""
    with path.open(encoding="utf-8", errors="replace") as stream:
        text = next(islice(stream, line - 1, None), "").strip()
    return f": {text[:160]}" if text.isprintable() or "\t" in text else ""


def _in_words(reason: str) -> str:
    basis, _, rank = reason.partition(", rank ")
    return _STANDINGS[basis].format(rank) if basis in _STANDINGS and rank.isdigit() else reason


def _entry_lines(entry: Row, strengths: list[Row], root: Path) -> list[str]:
    lines = [
        f"{entry['entry_id']}  {entry['fate']}: {_in_words(entry['reason'])}",
        f"  {_place(entry)}",
    ]
    quoted = _source_line(root / entry["file"], entry["line"])
    lines.append(f"  {entry['file']}, line {entry['line']}{quoted}")
    if entry["reported_time"]:
        lines.append(f"  time as reported: {entry['reported_time']}")
    if shift := entry["time_shift_s"]:
        size = f"{shift / 86400:+g} days" if abs(shift) > 86400 else f"{shift / 3600:+g} h"
        lines.append(f"  matched after a shift of {size}")
    if entry.get("twin_of"):
        lines.append(f"  joined as a twin to {entry['twin_of']}")
    if entry.get("doubt"):
        lines.append(f"  doubt: {entry['doubt']}")
    if entry["correction"]:
        lines.append(f"  corrected: {entry['correction']}")
    for strength in strengths:
        sigma = f" ± {strength['strength_sigma']:g}" if strength["strength_sigma"] else ""
        rank = "" if strength["rank"] is None else f" (rank {strength['rank']})"
        used = "  <- gives the Mw" if strength["is_used"] else ""
        label = strength["reported_type"] or strength["strength_type"]
        lines.append(
            f"  {label} {strength['strength']:g}{sigma}{rank} -> {strength['steps']}{used}"
        )
    return lines


def _peers(connection: Connection, event: Row) -> list[str]:
    """Events that the study finds equally large can differ in Mw by how that was reached."""
    return [
        f"  The study finds the earthquake of {peer['year']} equally large (ML {peer['ml_cec']:g})."
        f" Its Mw is {peer['mw']:.2f}, from {peer['original_type']}. A converted Mw errs by about "
        "0.3, so the two do not differ."
        for peer in _rows(
            connection,
            """select revised.year, ml_cec, mw, original_type
            from revised_magnitudes as revised join catalogue using (event_id)
            where event_id != $1 and abs(ml_cec - $2) < 0.05
                and abs(mw - (select mw from catalogue where event_id = $1)) < 0.3
            order by 1""",
            event["event_id"],
            event["ml_cec"],
        )
    ]


def _revision_lines(connection: Connection, entry_ids: list[str]) -> list[str]:
    """For an event of the Zagreb study: the readings and radii behind its ML."""
    if not _rows(connection, "from duckdb_tables() where table_name = 'revised_magnitudes'"):
        return []
    lines = []
    for event in _rows(connection, "from revised_magnitudes where event_id in ?", entry_ids):
        lines += ["", f"Revised ML {event['ml_cec']:g}, the mean of what follows"]
        if event["note"]:
            lines.append(f"  {event['note']}")
        if event["m_mr"] is not None:
            parts = [
                f"R{n} {event[f'r{n}_km']:g} km gives {event[f'm_m{n}']:g}"
                for n in (5, 6)
                if event[f"r{n}_km"]
            ]
            lines.append(f"  MmR {event['m_mr']:g}: {', '.join(parts)}")
        if event["ml_cr"] is not None:
            lines.append(f"  ML,CR {event['ml_cr']:g}, weighted over the stations")
        for station in _rows(
            connection,
            """select
                s.station, s.ml_cr, s.weight,
                string_agg(printf('%s %.1f µm (amplitude_readings.csv, line %d)', c.component,
                    c.ground_amplitude_um, c.line), ', ' order by c.line) as readings
            from station_magnitudes as s
            left join component_magnitudes as c
                on s.event_id = c.event_id and s.station = c.station and c.m_lh is not null
            where s.event_id = ? and s.ml_cr is not null group by all order by 1""",
            event["event_id"],
        ):
            readings = station["readings"] or "as the network reports it"
            lines.append(
                f"    {station['station']} {station['ml_cr']:.2f}, "
                f"weight {station['weight']:g}: {readings}"
            )
        lines += _peers(connection, event)
    return lines


def _headline(connection: Connection, event_id: str, leader: Row) -> list[str]:
    for event in _rows(connection, "from catalogue where event_id = ?", event_id):
        sigma = "" if event["mw_sigma"] is None else f" ± {event['mw_sigma']:.2f}"
        origin = f"{event['original_type']} {event['original_value']:g}, {event['conversion']}"
        size = f"Mw {event['mw']:.2f}{sigma} from {origin}"
        return [f"{event_id}  {_place(event)}", size, *caveats(event)]
    return [f"{event_id}  {_place(leader)}", f"Not in the catalogue: {leader['reason']}"]


def explain_in(connection: Connection, event: str, root: Path) -> str:
    """Explain an event from the tables of `unify`. Source files are looked for under `root`."""
    event_id = _find(connection, event)
    entries = _rows(
        connection,
        "from entries where event_id = $1 order by entry_id != $1, fate desc, reason, entry_id",
        event_id,
    )
    ids = [entry["entry_id"] for entry in entries]
    strengths = _rows(
        connection, "from strengths where entry_id in ? order by rank, strength_no", ids
    )
    lines = _headline(connection, event_id, entries[0])
    for entry in entries:
        own = [strength for strength in strengths if strength["entry_id"] == entry["entry_id"]]
        lines += ["", *_entry_lines(entry, own, root)]
    lines += _revision_lines(connection, ids)
    doubtful = _rows(
        connection, "from doubtful_pairs where entry_id in $1 or other_entry_id in $1", ids
    )
    if doubtful:
        lines += ["", "Kept apart, though doubtful"]
        lines += [f"  {p['entry_id']} and {p['other_entry_id']}: {p['reason']}" for p in doubtful]
    return "\n".join(lines)

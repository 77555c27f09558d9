"""EMEC's list of fake events. Some of its rows only move an event, or only doubt it."""

import re

import pyarrow as pa

from potres.tables.grid import Grid, trimmed

SIGNATURE = ("Date", "Previous source", "Source of change")


def verdict(comment: str) -> str:
    """The event type for a row's comment. A row without one is a plain fake."""
    if re.search(r"\bprob|doubtful", comment, re.I):
        return "doubtful"
    moves = re.search(r"location error|other location", comment, re.I)
    return "mislocated" if moves and "duplicate" not in comment.lower() else "fake"


def duplicated_date(comment: str) -> str:
    """The date of the earthquake that the row duplicates, unless that one is a fake too."""
    found = re.search(r"duplicate to (\d+(-\d+){0,2})", comment)
    return found[1] if found and "no earthquake" not in comment else ""


def as_plain_table(grid: Grid) -> Grid:
    dates, earlier, authors, positions, comments = (
        column.fill_null("").to_pylist() for column in grid.columns[:5]
    )
    comments = [" ".join(comment.split()) for comment in comments]
    columns = {
        "time": dates,
        "latitude": [position.partition(",")[0] for position in positions],
        "longitude": [position.partition(",")[2] for position in positions],
        "agency": authors,
        "event_type": [verdict(comment) for comment in comments],
        "duplicate_of": [duplicated_date(comment) for comment in comments],
        "doubt": [
            f"{author} finds the entry of {source} {verdict(why)}{f' ({why})' if why else ''}."
            for source, author, why in zip(earlier, authors, comments, strict=True)
        ],
    }
    cells = [trimmed(pa.array(column, pa.string())) for column in columns.values()]
    return Grid(list(columns), cells, grid.lines, grid.header_line)

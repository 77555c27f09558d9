"""Local time: zones that a cell, a header or the user names."""

import re
from collections.abc import Callable
from datetime import datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np
from numpy.typing import NDArray

from potres.errors import PotresError

# Hours east of UTC, for the names that have one meaning.
OFFSETS_H = {
    **dict.fromkeys(("UT", "WET"), 0.0),
    **dict.fromkeys(("WEST", "CET", "MEZ"), 1.0),
    **dict.fromkeys(("CEST", "MESZ", "EET", "SAST"), 2.0),
    **dict.fromkeys(("EEST", "MSK", "TRT"), 3.0),
    **dict.fromkeys(("JST", "KST", "WIT"), 9.0),
    **{"IRST": 3.5, "PKT": 5.0, "NPT": 5.75, "WIB": 7.0, "WITA": 8.0, "AWST": 8.0, "PHT": 8.0},
    **{"AEST": 10.0, "AEDT": 11.0, "NZST": 12.0, "NZDT": 13.0},
    **{"HST": -10.0, "AKST": -9.0, "AKDT": -8.0, "PDT": -7.0, "MDT": -6.0, "EDT": -4.0},
}
_AMBIGUOUS = ("IST", "CST", "CDT", "BST", "AST", "PST", "EST", "MST")
HEADER_WORDS = {
    *(name.lower() for name in (*OFFSETS_H, *_AMBIGUOUS) if name != "UT"),
    *("local", "locale", "lokal", "lokalno", "ortszeit", "yerel", "lt", "tsi"),
    *("lokale", "lokalzeit", "lokalna", "localtime", "localdate"),
}
_FORMS = "A zone is an IANA name, such as Europe/Zagreb, or an offset, such as +09:00."
_STEP_S = 900


def advice(hint: Callable[[str, str], str]) -> str:
    return f"Which zone is it? Give {hint('--timezone', 'ZONE')}. {_FORMS}"


def offset_minutes(text: str) -> float:
    sign, hours, minutes = re.findall(r"([-+])(\d\d?):?(\d\d)?$", text)[0]
    if int(hours) > 14 or int(minutes or 0) > 59:
        raise ValueError("is not an offset from UTC")
    return (int(hours) * 60 + int(minutes or 0)) * (-1 if sign == "-" else 1)


def _zone(name: str) -> tzinfo:
    try:
        if re.fullmatch(r"(?i)(utc|gmt)?[-+]\d\d?(:?\d\d)?", name):
            return timezone(timedelta(minutes=offset_minutes(name)))
        # A name such as CET is a zone with summer time, where the database has it.
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        if name.upper() in OFFSETS_H:
            return timezone(timedelta(hours=OFFSETS_H[name.upper()]))
        raise PotresError(f"There is no time zone {name!r}. {_FORMS}") from None


def local_offsets_s(name: str, local_s: NDArray[np.float64]) -> NDArray[np.float64]:
    """The zone's offset at each local time, given as seconds since 1970, in two columns.

    The columns differ in the hour that is repeated or skipped when summer time ends or begins.
    """
    zone, epoch = _zone(name), datetime(1970, 1, 1)
    steps, positions = np.unique(local_s.clip(-6e10, 2e11) // _STEP_S, return_inverse=True)
    clocks = (epoch + timedelta(seconds=step * _STEP_S) for step in steps)
    offsets = [[zone.utcoffset(clock.replace(fold=fold)) for fold in (0, 1)] for clock in clocks]
    return (np.array(offsets, "m8[s]").astype(float)).reshape(-1, 2)[positions]

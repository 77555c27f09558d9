"""Pins: the YAML file beside a service's reply, with the query, its time and the reply's hash."""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

from potres.errors import InputError
from potres.files import read_yaml, sha256

BOX_KEYS = ("minlatitude", "maxlatitude", "minlongitude", "maxlongitude")
SELECTION_KEYS = (*BOX_KEYS, "minmagnitude")
PIN_KEYS = ("service", "query", "retrieved", "event_count", "empty", "sha256")


def selection(box: Sequence[float] | None, min_magnitude: float | None) -> dict[str, Any]:
    """The part of a query that says which events of its period are wanted."""
    edges = dict(zip(BOX_KEYS, map(float, box or ()), strict=False))
    return edges | ({} if min_magnitude is None else {"minmagnitude": float(min_magnitude)})


def pin_path(path: Path) -> Path:
    return path.with_name(f"{path.name}.pin.yaml")


def check_pin(path: Path) -> None:
    pin = pin_path(path)
    if pin.is_file() and read_yaml(pin, PIN_KEYS).get("sha256") != sha256(path):
        cause = f"changed since it was fetched. Fetch it again, or delete {pin.name} to keep it."
        raise InputError(path, cause)


def read_pin(path: Path) -> dict[str, Any]:
    """The pin of the file at `path`, with its period as `start` and `end`."""
    pin = read_yaml(pin_path(path), PIN_KEYS)
    try:
        times = (pin["query"]["starttime"], pin["query"]["endtime"], pin["retrieved"])
        start, end, retrieved = (datetime.fromisoformat(str(time)) for time in times)
    except (KeyError, TypeError, ValueError) as error:
        raise InputError(pin_path(path), "it lacks its period or its time of retrieval.") from error
    return pin | {"start": start, "end": end, "retrieved": retrieved}


def pinned_files(folder: Path) -> list[Path]:
    return [
        pin.with_name(pin.name.removesuffix(".pin.yaml"))
        for pin in sorted(folder.glob("*.pin.yaml"))
    ]

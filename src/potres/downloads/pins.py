"""The record beside a file from an FDSN service: what was asked, when, and its hash."""

from pathlib import Path

from potres.errors import InputError
from potres.files import read_yaml, sha256

BOX_KEYS = ("minlatitude", "maxlatitude", "minlongitude", "maxlongitude")
PIN_KEYS = ("service", "query", "retrieved", "event_count", "sha256")


def pin_path(path: Path) -> Path:
    return path.with_name(f"{path.name}.pin.yaml")


def check_pin(path: Path) -> None:
    pin = pin_path(path)
    if pin.is_file() and read_yaml(pin, PIN_KEYS).get("sha256") != sha256(path):
        cause = f"changed since it was fetched. Fetch it again, or delete {pin.name} to keep it."
        raise InputError(path, cause)

"""The folders of a project, and of its editions."""

import json
import shutil
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from potres.errors import CoreEditionWarning, InputError, PotresError, warn
from potres.files import PathLike, read_yaml, refuse_unknown_keys, sha256, write_text
from potres.resources import ROOT

EDITIONS = ("core", "europe")
_KEYS = {
    "package": ("name", "title", "version", "authors", "cleared"),
    "magnitudes": ("relation",),
    **dict.fromkeys(EDITIONS, ("rules", "min_mw", "keep_induced")),
    "completeness": ("start_years",),
    "regions": (),
    "mechanisms": ("profile", "profile_width_km"),
    "seismicity": ("catalogue_box", "map_box", "zagreb_circle", "bin_width"),
    "rate_model": ("box", "spacing_km", "reference_magnitude", "neighbours"),
    "hazard": ("zagreb_site", "record_countries"),
}
_WHOLE = ("completeness", "mechanisms", "seismicity", "rate_model", "hazard")
_WARNING = "NOT_VALIDATED.txt"


@dataclass(frozen=True)
class Edition:
    """One edition of the project at `root`."""

    root: Path
    name: str = "core"

    @property
    def data(self) -> Path:
        return self.root / "data"

    @property
    def derived(self) -> Path:
        """The core edition's outputs, on which the other editions build."""
        return self.data / "derived"

    @property
    def outputs(self) -> Path:
        return self.derived if self.name == "core" else self.data / self.name

    @property
    def updates(self) -> Path:
        return self.data / "updates" / self.name

    @property
    def database(self) -> Path:
        return self.outputs / "potres.duckdb"

    @property
    def unvalidated_database(self) -> Path:
        """The tables of a build that failed the release gate, for finding out why."""
        return self.root / "build" / "not_validated" / f"{self.name}.duckdb"

    @property
    def previous_database(self) -> Path:
        """The database as it was before the catalogue was last built again."""
        return self.root / "build" / "previous" / f"{self.name}.duckdb"

    @property
    def log(self) -> Path:
        return self.root / "build" / "logs" / f"{self.name}.log"

    @property
    def descriptor(self) -> Path:
        return (self.root if self.name == "core" else self.outputs) / "datapackage.json"

    @property
    def corrections(self) -> list[Path]:
        names = dict.fromkeys(("core", self.name))
        return [self.data / "rules" / "corrections" / f"{name}.csv" for name in names]

    @property
    def pipeline(self) -> Path:
        """The edition's dvc.yaml, relative to the root."""
        return Path("dvc.yaml") if self.name == "core" else Path("pipelines", self.name, "dvc.yaml")

    @property
    def build_command(self) -> str:
        return "potres build" + ("" if self.name == "core" else f" --edition {self.name}")

    def params(self, section: str) -> dict[str, Any]:
        path = self.root / "params.yaml"
        params = read_yaml(path, _KEYS).get(section)
        if params is None and section in (*_WHOLE, "regions"):
            # An older project lacks these until `potres build` adds them.
            params = read_yaml(ROOT / "params.yaml")[section]
        if not isinstance(params, dict):
            raise InputError(path, f"the section {section!r} is missing.")
        refuse_unknown_keys(path, params, _KEYS[section] or params)
        if section in _WHOLE and (absent := set(_KEYS[section]) - params.keys()):
            raise InputError(path, f"the section {section!r} lacks {', '.join(sorted(absent))}.")
        if not isinstance(params.get("min_mw"), int | float | None):
            raise InputError(path, "min_mw must be a number, or null.")
        if not isinstance(params.get("keep_induced", False), bool):
            raise InputError(path, "keep_induced is true or false.")
        return params

    def rules(self, name: PathLike) -> PathLike:
        """The project's own copy of a rulebook, if it has one."""
        for path in (self.data / "rules" / name, self.root / name):
            if (path / "rulebook.yaml").is_file():
                return path
        return name

    def unseal(self) -> None:
        """Withdraw what vouches for the outputs, before any of them changes."""
        self.descriptor.unlink(missing_ok=True)
        self.unvalidated_database.unlink(missing_ok=True)
        if self.database.exists():
            self.previous_database.parent.mkdir(parents=True, exist_ok=True)
            shutil.move(self.database, self.previous_database)
        warning = "The last build did not finish, or failed validation. Do not use these files."
        write_text(self.outputs / _WARNING, f"{warning}\nRun `{self.build_command}`.\n")

    def seal(self, package: dict[str, Any]) -> None:
        write_text(self.descriptor, json.dumps(package, indent=1, ensure_ascii=False) + "\n")
        (self.outputs / _WARNING).unlink(missing_ok=True)

    @property
    def has_failed_gate(self) -> bool:
        return self.unvalidated_database.is_file() and not self.descriptor.is_file()

    def require_validated(self, only: Collection[Path] | None = None) -> None:
        """Refuse outputs, or `only` some, that the last build did not finish and validate.

        The descriptor is written last, with the hash of each output, so it serves as the seal.
        """
        advice = f"Run `{self.build_command}`."
        if self.has_failed_gate:
            raise PotresError(
                f"The {self.name} edition is not built and validated: it failed the release gate. "
                f"`{self.build_command}` says why, and `potres sql --edition {self.name}` shows "
                "its tables."
            )
        if not (self.descriptor.is_file() and self.database.is_file()):
            raise PotresError(f"The {self.name} edition is not built and validated. {advice}")
        resources = json.loads(self.descriptor.read_bytes())["resources"]
        hashes = {self.descriptor.parent / each["path"]: each["hash"] for each in resources}
        for path in only or [path for path in hashes if path.parent == self.outputs]:
            if not (path.is_file() and hashes.get(path) == f"sha256:{sha256(path)}"):
                raise PotresError(f"{path} is not what the last build validated. {advice}")


def find_root(start: PathLike = ".") -> Path | None:
    start = Path(start).resolve()
    for folder in (start, *start.parents):
        if (folder / "params.yaml").is_file() and (folder / "data" / "rules").is_dir():
            return folder
    return None


def check_edition_name(name: str) -> str:
    if name not in EDITIONS:
        raise PotresError(f"The edition is one of {', '.join(EDITIONS)}, not {name!r}.")
    return name


def asked_edition(name: str | None) -> str:
    """Where none was asked for it is the core edition, and the user is told."""
    if name is None:
        warn(CoreEditionWarning())
    return check_edition_name("core" if name is None else name)


def find_edition(name: str | None = "core", start: PathLike = ".") -> Edition:
    root = find_root(start)
    if root is None:
        raise PotresError(
            "This is not a potres project. Go to one, or make one: potres init DIR\n"
            "The earthquakes of Europe need no project: potres events"
        )
    return Edition(root, asked_edition(name))

"""The Europe edition as potres ships it, and whether a project would build the same."""

import hashlib
from pathlib import Path

from potres import resources
from potres.files import sha256
from potres.project.layout import Edition
from potres.project.sources import Study
from potres.project.upgrade import files_under

SHIPPED = Edition(resources.ROOT, "europe")
_INPUTS = ("sources", "rules", "updates", "registry.csv")
_SETTINGS = ("europe", "magnitudes", "regions", "completeness")


def inputs_of(edition: Edition) -> str:
    """A hash of all that a project decides of its Europe catalogue."""
    paths = (path for name in _INPUTS for path in files_under(edition.data / name))
    files = {path.relative_to(edition.data).as_posix(): sha256(path) for path in paths}
    return hashlib.sha256(repr([files, *map(edition.params, _SETTINGS)]).encode()).hexdigest()


def has_shipped_inputs(root: Path) -> bool:
    return inputs_of(Edition(root, SHIPPED.name)) == inputs_of(SHIPPED)


def own_studies(edition: Edition, sources: list[Study]) -> list[Study]:
    """Those of the sources that the user added to data/sources."""
    folder = edition.data / "sources"
    return [
        study
        for study in sources
        if any(path.is_relative_to(folder) for path in study.catalogues)
        and not (SHIPPED.data / "sources" / study.name).is_dir()
    ]

"""The studies under data/sources: their citations, terms, tables and catalogue files."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from potres.downloads.pins import pinned_files, read_pin
from potres.errors import InputError
from potres.files import read_yaml, refuse_unknown_keys
from potres.formats.options import ReadOptions, SourceOptions
from potres.project.layout import Edition
from potres.project.references import Reference, known_references, plain_reference
from potres.project.services import Service, services
from potres.resources import SCHEMAS
from potres.tables.contracted import read_table

# Registered files, other than catalogues, that several stages name.
SHARE_ZONES = "hazard/share/ASModelVer6.1.zip"
EMEC_EXPORT = "catalogues/emec2012/west/EMEC.csv"
# The project SHARE made both a catalogue and source zones, which have different terms.
TITLES = {"SHARE": "SHARE catalogue (SHEEC)", "SHARE-zones": "SHARE source zones"}
_HEAD = "source.yaml"
_KEYS = ("citation", "doi", "licence", "terms", "catalogues", "tables")
_OPTIONS = (
    "source",
    "map",
    "columns",
    "date_order",
    "timezone",
    "magnitude_labels",
    "magnitude_type",
    "event_type",
    "keep_induced",
    "encoding",
    "sheet",
)
_NOT_CATALOGUES = {".md", ".pdf", ".yaml", ".dvc"}


@dataclass(frozen=True)
class Study:
    """A folder of data/sources. `licence` is None where the terms are not known."""

    name: str
    citation: str | None = None
    doi: str | None = None
    licence: str | None = None
    terms: str | None = None
    catalogues: dict[Path, ReadOptions] = field(default_factory=dict)
    tables: dict[Path, str] = field(default_factory=dict)
    # What a reader is shown, where the name alone could be mistaken.
    title: str | None = None
    works: tuple[Reference, ...] = ()

    @property
    def label(self) -> str:
        return self.title or self.name

    @property
    def references(self) -> tuple[Reference, ...]:
        """The works to cite. A `citation` that is a known work's text is that work."""
        known = tuple(each for each in known_references(self.name) if each.text == self.citation)
        text = self.citation or f"{self.name} (its source.yaml gives no citation)"
        return self.works or known or (plain_reference(self.name, text, self.doi),)


def _catalogue(head: Path, item: Any) -> tuple[Path, ReadOptions]:
    if not isinstance(item, dict) or not isinstance(item.get("file"), str):
        raise InputError(head, "each item of catalogues needs a line 'file: NAME'.")
    refuse_unknown_keys(head, item, ("file", *_OPTIONS))
    column_map, columns = item.get("map", {}), item.get("columns")
    labels = item.get("magnitude_labels", {})
    if not (
        isinstance(column_map, dict)
        and isinstance(labels, dict)
        and isinstance(columns, list | None)
    ):
        raise InputError(
            head, "map and magnitude_labels take lines 'theirs: ours', and columns a list."
        )
    if not isinstance(keep_induced := item.get("keep_induced", False), bool):
        raise InputError(head, "keep_induced is true or false.")
    return head.parent / item["file"], SourceOptions(
        keep_induced=keep_induced,
        column_map={str(header): str(name) for header, name in column_map.items()},
        magnitude_labels={str(label): str(kind) for label, kind in labels.items()},
        columns=columns and [str(name) for name in columns],
        **{
            key: str(value)
            for key, value in item.items()
            if key not in ("file", "map", "columns", "magnitude_labels", "keep_induced")
        },  # type: ignore[arg-type]
    )


def _data_files(folder: Path) -> list[Path]:
    return [
        path
        for path in sorted(folder.iterdir())
        if path.is_file()
        and not path.name.startswith((".", "~$", "LICENSE", "README"))
        and path.suffix.lower() not in _NOT_CATALOGUES
    ]


def _study(folder: Path) -> Study:
    head = folder / _HEAD
    content = read_yaml(head, _KEYS) if head.exists() else {}
    listed, declared = content.pop("catalogues", None) or [], content.pop("tables", None) or {}
    if not isinstance(listed, list) or not isinstance(declared, dict):
        raise InputError(head, "catalogues takes a list, and tables takes lines 'file: schema'.")
    for file, name in declared.items():
        if not (SCHEMAS / f"{name}.json").is_file():
            raise InputError(head, f"{file}: there is no schema {name!r}.")
    tables = {folder / file: name for file, name in declared.items()}
    catalogues = dict(_catalogue(head, item) for item in listed)
    # A file that was merely dropped into the folder is a catalogue too, and is not passed over.
    dropped = {p: SourceOptions() for p in _data_files(folder) if p not in tables | catalogues}
    described: dict[str, Any] = {
        key: str(value) for key, value in content.items() if value is not None
    }
    if "licence" in described:
        # "CC BY 4.0" is how people write the SPDX id.
        described["licence"] = re.sub(
            r"(?i)^cc[\w .-]+$", lambda m: m[0].upper().replace(" ", "-"), described["licence"]
        )
    return Study(folder.name, **described, catalogues=catalogues | dropped, tables=tables)


def _evidence(rows: pd.DataFrame) -> str:
    return " ".join(rows["evidence"].dropna().unique())


def _downloaded(folder: Path, source: str, rows: pd.DataFrame) -> Study:
    """A source's files may be passed on only if they all have one licence."""
    licences = rows["licence"].fillna("").unique()
    copies = rows["url"].item() if len(rows) == 1 else f"{len(rows)} files of the registry"
    origin = f"A third-party copy, not compared with the publisher's download: {copies}"
    return Study(
        source,
        citation="; ".join(rows["publisher"].unique()),
        licence=(licences[0] or None) if len(licences) == 1 else None,
        terms=f"{_evidence(rows)} {origin}".strip(),
        catalogues={folder / file: ReadOptions(source=source) for file in rows["file"]},
        title=TITLES.get(source),
        works=known_references(source),
    )


def updated_studies(edition: Edition) -> list[Study]:
    """What `potres update` has pinned, under the terms of its service."""
    found, listed = [], services(edition)
    for folder in sorted(edition.updates.glob("*/")):
        # Pins outlive their service's row.
        service = listed.get(folder.name) or Service(folder.name, "", publisher=folder.name)
        pins = {path: read_pin(path) for path in pinned_files(folder)}
        catalogues: dict[Path, ReadOptions] = {
            path: service.read_options(pin) for path, pin in pins.items() if pin["event_count"]
        }
        if catalogues:
            last = max(pin["retrieved"] for pin in pins.values())
            name = f"{folder.name}-service"
            citation = f"{service.publisher}, FDSN event service, to {last:%Y-%m-%d}"
            study = Study(
                name,
                citation=citation,
                licence=service.licence,
                terms=service.evidence,
                catalogues=catalogues,
                works=(*known_references(folder.name), plain_reference(name, citation)),
            )
            found.append(study)
    return found


def downloaded_studies(data: Path, downloads: Path | None = None) -> list[Study]:
    """The registered catalogues of the Europe edition, as files of the project's `downloads`."""
    folder = downloads or data / "downloads"
    registry = read_table(data / "registry.csv", "registry").dropna(subset="source")
    return [_downloaded(folder, str(name), rows) for name, rows in registry.groupby("source")]


def edition_studies(edition: Edition, downloads: Path | None = None) -> list[Study]:
    core = [*studies(edition.data / "sources"), *updated_studies(Edition(edition.root))]
    if edition.name == "core":
        return core
    return [*core, *downloaded_studies(edition.data, downloads), *updated_studies(edition)]


def studies(folder: Path) -> list[Study]:
    """Every folder, and every loose file, as a study."""
    folders = [p for p in sorted(folder.iterdir()) if p.is_dir() and not p.name.startswith(".")]
    loose = [Study(path.stem, catalogues={path: SourceOptions()}) for path in _data_files(folder)]
    return [*map(_study, folders), *loose]


def named_files(sources: list[Study], name: str) -> list[Path]:
    """The catalogues that a name stands for: a source's, a folder's of data/sources, or a path."""
    return [
        path
        for study in sources
        for path, options in study.catalogues.items()
        if name.lower() in (study.name.lower(), (options.source or path.stem).lower())
        or Path(name).resolve() in (path.resolve(), path.resolve().parent)
    ]


def described_options(file: Path) -> ReadOptions | None:
    """How a source.yaml beside the file says to read it, if there is one that says."""
    if not (file.parent / _HEAD).is_file():
        return None
    options = _study(file.parent).catalogues.get(file)
    return None if options == SourceOptions() else options

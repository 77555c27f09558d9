"""Building just the table `events` of the Europe edition, without a project or DVC."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import pandas as pd

from potres.catalogue.unify import connection_of
from potres.downloads import registered
from potres.downloads.http import DownloadError
from potres.errors import ValidationError
from potres.files import read_yaml, write_hashes
from potres.formats.write import write_frames
from potres.memory import release_memory
from potres.pipeline.catalogue import unify_sources
from potres.pipeline.events import events_table, giving_entries
from potres.project.citations import citations_table
from potres.project.layout import Edition
from potres.project.metadata import package_of
from potres.project.sources import downloaded_studies, edition_studies
from potres.seismicity.decluster import with_clusters
from potres.seismicity.periods import regional_completeness
from potres.selection.releases import CITATIONS, EVENTS
from potres.tables.frames import fetch
from potres.validation import presence


def _size(rows: Sequence[Any]) -> str:
    return f"{len(rows)} files ({sum(row.size_bytes for row in rows) / 1e6:.0f} MB)"


def fetching_plan(missing: Sequence[Any]) -> str:
    mirrored = [row for row in missing if registered.mirror_copy(row)]
    remote = [row for row in missing if not registered.mirror_copy(row)]
    hosts = ", ".join(sorted({urlsplit(row.url).hostname or row.url for row in remote}))
    steps = [f"Downloading {_size(remote)} from {hosts}."] if remote else []
    steps += [f"Copying {_size(mirrored)} from POTRES_MIRROR."] if mirrored else []
    return " ".join(steps) or "Its files are downloaded already."


def _fetch(edition: Edition, downloads: Path, say: Callable[[str], None]) -> None:
    names = [study.name for study in downloaded_studies(edition.data)]
    rows = registered.registered_files(names, edition.data / "registry.csv")
    say(f"potres builds its Europe catalogue once, from public files, in {downloads.parent}.")
    say(
        f"[1/3] {fetching_plan([row for row in rows if not registered.is_present(row, downloads)])}"
    )
    try:
        registered.fetch_rows(rows, downloads, edition.data / "registry.csv")
    except DownloadError as error:
        raise DownloadError(f"{error}\nA release needs none of these files.") from error


def _require_landmarks(edition: Edition, catalogue: pd.DataFrame) -> None:
    """Check some well-known earthquakes, in case other library versions give another result.

    The whole release gate is not needed, since the same inputs have passed it.
    """
    suite = edition.data / "expectations" / f"{edition.name}.yaml"
    findings = presence.landmarks(catalogue, read_yaml(suite)["landmarks"], suite)["finding"]
    if len(wrong := findings[findings != presence.FOUND]):
        raise ValidationError("\n  ".join(["The catalogue came out wrong:", *wrong]))


def build_events(edition: Edition, folder: Path, say: Callable[[str], None]) -> None:
    """Write `events` and `citations` with their hashes, as a release has them."""
    _fetch(edition, downloads := registered.cached_downloads(), say)
    say("[2/3] Joining their entries into earthquakes, and converting to Mw (about 20 s).")
    studies = edition_studies(edition, downloads)
    with connection_of(unify_sources(edition, studies, edition.corrections)) as connection:
        catalogue, entries = fetch(connection, "catalogue"), giving_entries(connection)
    release_memory()
    _require_landmarks(edition, catalogue)
    say("[3/3] Finding main shocks, complete periods, countries and towns.")
    completeness = regional_completeness(
        with_clusters(catalogue, mw_to_ml=True),
        edition.params("regions"),
        edition.params("completeness")["start_years"],
    )
    tables = {
        folder / EVENTS: events_table(catalogue, entries, completeness),
        folder / CITATIONS: citations_table(package_of(edition), studies, entries),
    }
    write_frames(tables)
    write_hashes(folder)
    say(f"{len(catalogue):,} earthquakes are ready. Later calls take about a second.")

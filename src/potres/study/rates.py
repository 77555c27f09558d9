"""The rate model of a catalogue, made once and kept in the cache folder."""

import hashlib
from contextlib import suppress

import pandas as pd

from potres.errors import PotresError
from potres.files import PathLike, cache_folder, replacing
from potres.project.citations import is_papers_only
from potres.project.layout import Edition
from potres.project.scaffold import software_stamp
from potres.project.shipped import SHIPPED
from potres.selection.cache import say
from potres.selection.origin import find_project, stored_events
from potres.tables.remarks import collecting

_SETTINGS = ("rate_model", "regions")


def _key(events: pd.DataFrame, edition: Edition) -> str:
    rows = pd.util.hash_pandas_object(events.select_dtypes(exclude="str").join(events["polygon"]))
    makings = repr((software_stamp(), *map(edition.params, _SETTINGS))).encode()
    return hashlib.sha256(makings + rows.to_numpy().tobytes()).hexdigest()[:16]


def rate_model_of(release: PathLike | None, project: PathLike | None) -> tuple[pd.DataFrame, str]:
    """The nodes, and the title of the catalogue. In a built project they are its `rate_model`."""
    # Remarks are dropped: a first build's concern our own sources, and a fit's are in its nodes.
    with collecting():
        stored = stored_events(release, project, None)
        if is_papers_only(stored.citations):
            raise PotresError(
                "The model europe needs the Europe edition, and this is the core one."
            )
        edition = (None if release else find_project(project)) or SHIPPED
        path = cache_folder() / f"rates-{_key(stored.events, edition)}.parquet"
        with suppress(OSError, ValueError):
            return pd.read_parquet(path), stored.title
        from potres.pipeline.seismicity import rate_model

        say("Smoothing the catalogue into rates, once (about 10 s).")
        try:
            nodes = rate_model(edition, stored.events)[0]
        except PotresError as error:
            raise PotresError(f"{stored.title} is too small to give rates. {error}") from None
    nodes.attrs = {}
    with suppress(OSError, PotresError), replacing(path) as draft:
        nodes.to_parquet(draft)
    return nodes, stored.title

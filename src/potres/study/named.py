"""The source models that have a name."""

import inspect
import re
from collections.abc import Callable
from functools import cache, wraps
from pathlib import Path
from typing import Any, ParamSpec

import pandas as pd

from potres.downloads import registered
from potres.errors import PotresError, did_you_mean
from potres.files import PathLike
from potres.hazard import compute
from potres.hazard.eshm20 import Eshm20
from potres.hazard.result import Hazard
from potres.hazard.source_model import SourceModel
from potres.project.layout import find_root
from potres.tables.inputs import Input
from potres.tables.notes import Note, warning
from potres.tables.remarks import report

Arguments = ParamSpec("Arguments")
NAMES = ("europe", "eshm20", "europe-faults")
_FOLDER = "hazard/eshm20"
_NEEDED = (f"{_FOLDER}/source_model*", f"{_FOLDER}/*site_model*")
# Cached, so that a process reads the files once.
_files_in = cache(Eshm20)


def _eshm20(project: PathLike | None) -> Eshm20:
    """From a project's downloads if they are there, and else from the cache folder."""
    rows, root = registered.registered_files(_NEEDED), find_root(Path(project or "."))
    own = [root / "data" / "downloads"] if root else []
    for folder in (*own, registered.cached_downloads()):
        if not (missing := [row for row in rows if not registered.is_present(row, folder)]):
            break
    else:
        from potres.selection.cache import say
        from potres.selection.first_build import fetching_plan

        say(f"potres gets the files of ESHM20 once, into {folder}. {fetching_plan(missing)}")
        registered.fetch_rows(rows, folder)
    return _files_in(folder / _FOLDER)


def hazard_model(
    name: str = "europe", *, release: PathLike | None = None, project: PathLike | None = None
) -> SourceModel:
    """A named source model, for `compute_hazard`. The first call downloads its files.

    Args:
        name: "eshm20" is the area sources of the European Seismic Hazard Model of 2020.
            "europe-faults" is its faults with the rates of our catalogue. "europe" weighs the two.
        release: The path or address of a release, whose catalogue gives the rates.
        project: A project's folder, likewise. By default it is the one around the current folder.
    """
    if name not in NAMES:
        hint = did_you_mean(str(name), NAMES)
        raise PotresError(f"The named models are {', '.join(NAMES)}, not {name!r}.{hint}")
    files = _eshm20(project)
    if name == "eshm20":
        return files.model()
    from potres.hazard.europe import europe_model, fault_half
    from potres.study.rates import rate_model_of

    nodes, title = rate_model_of(release, project)
    model = europe_model(files, nodes)
    model.notes.append(Note(f"its rates are those of {title}"))
    return model if name == "europe" else fault_half(model)


def town_site(text: str) -> pd.DataFrame:
    """A town as a table of one site."""
    from potres.places.towns import find_town

    town, rivals = find_town(text)
    if rivals:
        others = "; ".join(f"{each.name}, {each.country}" for each in rivals[:3])
        cause = f"{text} is taken as {town.name}, {town.country}, and not as {others}"
        report([warning(f"{cause}. Add the country, or give a position.")])
    return pd.DataFrame(
        [{"name": town.name, "latitude": town.latitude, "longitude": town.longitude}]
    )


def _is_town(given: Any) -> bool:
    return isinstance(given, str) and not (
        re.search(r"[\d/\\]|\.\w", given) or Path(given).exists()
    )


def _with_towns(sites: Input) -> Input:
    if isinstance(sites, list | tuple) and any(map(_is_town, sites)):
        return list(map(_with_towns, sites))
    return town_site(sites) if _is_town(sites) else sites


def name_among(sources: Any) -> str | None:
    """The named model among the sources, if any. A name wins over a file of the same name."""
    items = list(sources) if isinstance(sources, list | tuple) else [sources]
    texts = (each for each in items if isinstance(each, str))
    names = [
        each.lower()
        for each in texts
        if each in NAMES or (each.lower() in NAMES and not Path(each).exists())
    ]
    if names and len(items) > 1:
        raise PotresError(f"The model {names[0]} is whole. Give it without other sources.")
    return names[0] if names else None


def _taking_names(
    function: Callable[Arguments, Hazard],
) -> Callable[Arguments, Hazard]:
    """The subject `hazard` knows nothing of downloads and towns, so names are resolved here."""
    signature = inspect.signature(function)

    @wraps(function)
    def public(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Hazard:
        call = signature.bind(*args, **kwargs)
        call.arguments["sites"] = _with_towns(call.arguments.get("sites"))
        if name := name_among(call.arguments["sources"]):
            call.arguments["sources"] = hazard_model(name)
        return function(*call.args, **call.kwargs)

    return public


compute_hazard = _taking_names(compute.compute_hazard)

"""`potres.cite`."""

import json

import pandas as pd

from potres.errors import InputError, PotresError
from potres.files import PathLike
from potres.project.citations import citations_table, needed, references_in
from potres.project.metadata import package_of
from potres.project.shipped import SHIPPED
from potres.project.sources import edition_studies
from potres.selection.events import CITATIONS
from potres.selection.origin import local_edition, stored_events
from potres.selection.stored import Stored
from potres.tables.frames import conform
from potres.tables.remarks import collecting

_HEADINGS = {
    "edition": "The catalogue",
    "catalogue": "Its sources",
    "analysis": "The inputs of its other tables",
    "method": "The methods of unification and of declustering",
    "places": "Countries and towns",
}


def _rows_of(selection: pd.DataFrame | PathLike) -> pd.DataFrame:
    """`event_id`, and `mw` if it is there. Every format that we write keeps the ids, but ZMAP."""
    from potres.formats.read import read

    if isinstance(selection, pd.DataFrame):
        if "event_id" not in selection:
            raise PotresError("A selection needs the column event_id, as `potres.events` gives it.")
        return selection.filter(["event_id", "mw"])
    rows = read(selection).to_frame()
    ids = rows["id"].where(rows["id"].str.contains(":"), rows["source"] + ":" + rows["id"])
    return pd.DataFrame({"event_id": ids, "mw": rows["magnitude"]})


def _looked_up(selection: pd.DataFrame | PathLike, stored: Stored) -> pd.DataFrame:
    """The selection's rows in the stored table. Their Mw must agree, since editions share ids."""
    rows = _rows_of(selection).merge(stored.events, "left", "event_id", suffixes=("_given", ""))
    is_other = rows["mw"].isna() | ((rows.get("mw_given", rows["mw"]) - rows["mw"]).abs() > 0.005)
    if len(others := rows.loc[is_other, "event_id"]):
        cause = (
            f"{len(others):,} of its events, such as {others.iloc[0]}, are not those of "
            f"{stored.title}. Name the release or the edition that it came from."
        )
        raise InputError("The table" if isinstance(selection, pd.DataFrame) else selection, cause)
    return rows


def _citations(
    selection: pd.DataFrame | PathLike | None,
    release: PathLike | None,
    project: PathLike | None,
    edition: str | None,
) -> pd.DataFrame:
    is_placed = (release, project, edition) != (None, None, None)
    if isinstance(selection, pd.DataFrame) and CITATIONS in selection.attrs and not is_placed:
        citations = conform("citations", json.loads(selection.attrs[CITATIONS]))
        return needed(citations, selection) if "sources" in selection else citations
    if selection is None and release is None and local_edition(project, edition) is None:
        # The whole edition's sources are known without building it.
        return citations_table(package_of(SHIPPED), edition_studies(SHIPPED))
    stored = stored_events(release, project, edition)
    if selection is None:
        return stored.citations
    return needed(stored.citations, _looked_up(selection, stored))


def as_text(citations: pd.DataFrame) -> str:
    order = citations["role"].map(list(_HEADINGS).index)
    rows = citations.iloc[order.argsort(kind="stable")]
    # A paper whose method is used stands under that heading, and not as a source too.
    methods = rows.loc[rows["role"] == "method", "reference_id"]
    rows = rows[(rows["role"] == "method") | ~rows["reference_id"].isin(methods)]
    return "\n\n".join(
        "\n".join([f"{_HEADINGS[role]}:", *(f"- {work}" for work in references_in(group))])
        for role, group in rows.groupby("role", sort=False)
    )


def as_bibtex(citations: pd.DataFrame) -> str:
    return "\n\n".join(work.bibtex() for work in references_in(citations))


def cite(
    selection: pd.DataFrame | PathLike | None = None,
    *,
    bibtex: bool = False,
    release: PathLike | None = None,
    project: PathLike | None = None,
    edition: str | None = None,
) -> str:
    """What to cite: the catalogue, the sources that gave the events' values, and the methods.

    Args:
        selection: Rows that `events` gave, or a file of them. None is the whole edition.
        bibtex: Give BibTeX entries, and not a list to read.
        release: The path or address of the release that the events came from.
        project: A project's folder. By default it is the one around the current folder, if any.
        edition: "europe", which is the default, or "core".
    """
    # No remark of the reader or of a first build bears on what to cite.
    with collecting():
        citations = _citations(selection, release, project, edition)
    return as_bibtex(citations) if bibtex else as_text(citations)

"""Calibrating one of a project's sources by its name, and having the project use the relation."""

from collections.abc import Sequence
from contextlib import chdir
from dataclasses import replace
from pathlib import Path

from potres.catalogue.calibrate import Calibration, fit_relation, relation_name, source_and_type
from potres.catalogue.rulebook import load_rulebook
from potres.catalogue.unify import connection_of
from potres.database import Connection, run_folder
from potres.errors import PotresError, did_you_mean
from potres.files import PathLike
from potres.pipeline import fetch
from potres.pipeline.catalogue import unify_sources
from potres.progress import steps
from potres.project.layout import Edition, find_edition
from potres.project.own_rules import adopt_relation, rules_name
from potres.project.scaffold import refresh
from potres.project.sources import edition_studies, named_files
from potres.tables.notes import Note, as_note, warning
from potres.tables.remarks import report, reporting

# Fewer extrapolated events than this share of a source's are worth a note, and more a warning.
_MANY_EXTRAPOLATED = 0.2


def _source_in(connection: Connection, name: str, files: list[str]) -> tuple[str, list[str]]:
    """The source of that name, or else the one that those files hold; and its own files."""
    rows = connection.sql("select source, list(distinct file) from entries group by 1 order by 1")
    held: dict[str, list[str]] = dict(rows.fetchall())
    found = [source for source in held if source.lower() == name.lower()]
    found = found[:1] or [source for source in held if set(held[source]) & set(files)]
    if len(found) > 1:
        raise PotresError(f"{name} holds the sources {', '.join(found)}. Name one of them.")
    if not found:
        hint = did_you_mean(name, held) or f" Its sources are: {', '.join(held)}."
        raise PotresError(f"{name} is no file, and the project has no source of that name.{hint}")
    return found[0], held[found[0]]


def _only_type(connection: Connection, source: str) -> str:
    rows = connection.execute(
        """select distinct strength_type from event_strengths
        where source = ? and strength_type not in ('Mw', 'M0') order by 1""",
        [source],
    ).fetchall()
    if len(types := [name for (name,) in rows]) != 1:
        has = ", ".join(types) or "only Mw"
        raise PotresError(f"{source} has {has}. Say which type to convert, with --from.")
    return str(types[0])


def _remarks(connection: Connection, edition: Edition, source: str, fit: Calibration) -> list[Note]:
    row, notes = fit.relation.iloc[0], []
    [(total, beyond)] = connection.execute(
        """select count(*), count(*) filter (strength not between ? and ?)
        from event_strengths where source = ? and strength_type = ?""",
        [row["valid_min"], row["valid_max"], source, row["from_type"]],
    ).fetchall()
    if beyond:
        cause = (
            f"{beyond:,} of the {total:,} {row['from_type']} of {source} lie outside the fitted "
            f"range, {row['valid_min']:g} to {row['valid_max']:g}. Their Mw is extrapolated, and "
            "marked is_extrapolated."
        )
        notes.append(warning(cause) if beyond > _MANY_EXTRAPOLATED * total else Note(cause))
    rules = load_rulebook(edition.rules(rules_name(edition))).tables
    kinds = rules["sources"].set_index(rules["sources"]["source"].str.lower())["kind"]
    is_ranked = (rules["priorities"]["source"].str.lower() == source.lower()).any()
    if not is_ranked and kinds.get(source.lower()) != "special_study":
        cause = f"{source} has no row in priorities.csv, so every ranked source wins over it."
        notes.append(Note(cause))
    return notes


@reporting
def calibrate_source(
    source: str,
    given: str | None = None,
    wanted: str | None = None,
    *,
    project: PathLike = ".",
    edition: str | None = None,
    adopt: bool = True,
    form: str | None = None,
    polygons: Sequence[str] = (),
    error_ratio: float | None = None,
    hold_out: bool = False,
    name: str | None = None,
    years: Sequence[int] | None = None,
    keep_outliers: bool = False,
) -> Calibration:
    """Fit a relation for one of a project's sources, and put it into the project's rulebook.

    The sources are read as a build reads them, so none is needed first. A project that uses a
    shipped rulebook gets one of its own, which extends it. The next build uses the relation.

    Args:
        source: The source's name, or its folder or file in data/sources.
        given: The type of strength to convert, such as "ML". It may be left out if there is one.
        wanted: A source whose Mw to fit to, or None for moment tensors.
        project: The project's folder, or one within it.
        edition: Whose sources to compare with: "core" or "europe", which downloads its public
            files if need be. By default it is "europe" if the project has those files.
        adopt: Put the relation into the rulebook. If false, the rulebook is left as it is.
        form: "linear", "quadratic", "offset" (slope 1) or "intensity" (with depth).
        polygons: Fit and use the relation only in these polygons of the rulebook.
        error_ratio: The error of `given` over that of `wanted`: 1, or 5/3 for intensities.
        hold_out: Keep the events of odd days since 1970 out of the fit, to judge it on them.
        name: The relation's name.
        years: Fit and use the relation only from the first to the last of these years.
        keep_outliers: Fit every pair, however far from the relation.
    """
    root = find_edition("core", project).root
    has_downloads = (root / "data" / "downloads" / "catalogues").is_dir()
    chosen = find_edition(edition or ("europe" if has_downloads else "core"), root).name
    if adopt and source_and_type(wanted or "")[1] != "Mw":
        raise PotresError(f"A project's relation must end in Mw, and {wanted} is another type.")
    source = str(Path(source).resolve()) if Path(source).exists() else source
    refresh(root)
    # As in the stages, so that remarks name their files relative to the project.
    with chdir(root), steps(2) as shown:
        here = Edition(Path(), chosen)
        shown.begin(f"Getting the sources of the {chosen} edition")
        if chosen != "core":
            fetch.run(here)
        sources = edition_studies(here)
        files = [path.as_posix() for path in named_files(sources, source)]
        shown.begin("Finding the earthquakes that they share")
        unified = unify_sources(here, sources, here.corrections)
        shown.end()
        with connection_of(unified) as connection:
            found, files = _source_in(connection, source, files)
            report(note for note in map(as_note, unified.notes) if note.file in files)
            run_folder(connection, "pairs")
            label = f"{found}:{given or _only_type(connection, found)}"
            words = (label, *polygons, *map(str, years or ()))
            try:
                fit = fit_relation(
                    connection,
                    label,
                    wanted,
                    form=form,
                    polygons=polygons,
                    error_ratio=error_ratio,
                    hold_out=hold_out,
                    name=name or relation_name(" ".join(words)),
                    years=years,
                    keep_outliers=keep_outliers,
                )
            except PotresError as error:
                if chosen != "core":
                    raise
                hint = "--edition europe adds the public catalogues, with their moment tensors."
                raise PotresError(f"{error} {hint}") from None
            fit.notes.extend(_remarks(connection, here, found, fit))
        if not adopt:
            return fit
        relation = fit.relation.iloc[0].dropna().to_dict()
        folder = adopt_relation(here, found, relation, polygons, years).resolve()
    return replace(fit, rulebook=folder, edition=chosen)

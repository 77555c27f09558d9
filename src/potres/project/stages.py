"""What each DVC stage does. Paths are relative to the project, where DVC runs the stages."""

from collections.abc import Callable
from pathlib import Path

from potres.catalogue.rulebook import DEFAULT_RULEBOOK
from potres.catalogue.unify import connection_of, unify
from potres.database import connect, register, run_folder
from potres.downloads.pins import check_pin
from potres.files import write_text
from potres.formats.options import ReadOptions
from potres.formats.read import read
from potres.formats.write import write_contracted, write_database, write_queries
from potres.magnitudes.isoseismals import leave_one_out
from potres.magnitudes.revise import radius_relations, run_revision
from potres.project import analyses, descriptor
from potres.project.layout import Edition
from potres.project.metadata import citation_file, package_of
from potres.project.sources import Study, downloaded_studies, edition_studies
from potres.tables.contracted import read_table
from potres.tables.schemas import select_contracted

_ZAGREB = Path("sources", "herak2021")
# From Žumberak, along Medvednica, to Koprivnica.
_PROFILE = (45.7, 15.3, 46.25, 17.0)


def calibration(edition: Edition) -> str:
    events = edition.data / _ZAGREB / "calibration_events.csv"
    tables = {
        "radius_relations": radius_relations(
            edition.data / "rules" / "radius_relations.csv", events
        ),
        "radius_leave_one_out": leave_one_out(read_table(events, "calibration_events")),
    }
    with connect() as connection:
        register(connection, tables)
        write_contracted(connection, descriptor.CALIBRATION_TABLES, edition.derived)
    return "Refitted the radius relations."


def magnitudes(edition: Edition) -> str:
    names = ("studied_events", "instruments", "amplitude_readings", "network_magnitudes")
    files = [edition.data / _ZAGREB / f"{name}.csv" for name in names]
    relations = read_table(edition.derived / "radius_relations.csv", "radius_relations")
    variant = edition.params("magnitudes").get("relation", "printed")
    with run_revision(files, relations, variant, []) as connection:
        register(connection, {"studied_events": read_table(files[0], "studied_events")})
        run_folder(connection, "study")
        write_contracted(connection, descriptor.MAGNITUDE_TABLES, edition.derived)
        entries = select_contracted("paper_events", "revised_entries")
        write_queries(connection, {edition.derived / "revised_entries.csv": entries})
    return f"Revised the magnitudes, with the {variant} radius relations."


def mechanisms(edition: Edition) -> str:
    from potres.location.beachballs import plot_mechanisms
    from potres.location.mechanisms import mechanisms_of
    from potres.location.section import depth_section, plot_section

    table, _ = mechanisms_of(edition.data / "sources" / "herak2009" / "fault_planes.csv")
    plot_mechanisms(table, edition.derived / "mechanisms.png")
    plot_section(depth_section(table, _PROFILE, 60), _PROFILE, edition.derived / "section.png")
    with connect() as connection:
        register(connection, {"mechanisms": table})
        write_contracted(connection, ["mechanisms"], edition.derived)
    return f"Derived the planes and axes of {len(table)} solutions."


def fetch(edition: Edition) -> str:
    from potres.downloads.registered import fetch

    downloads = edition.data / "downloads"
    wanted = [path for study in downloaded_studies(edition.data) for path in study.catalogues]
    names = [path.relative_to(downloads).as_posix() for path in wanted]
    registry = edition.data / "registry.csv"
    # A project that keeps the registry of release 0.1.0 goes without the check against EMEC.
    names += {analyses.EMEC_EXPORT}.intersection(read_table(registry, "registry")["file"])
    files = fetch([*names, *analyses.DOWNLOADS], downloads, registry=registry)
    return f"{len(files)} files are in {downloads}."


def write_catalogue(
    edition: Edition, sources: list[Study], corrections: list[Path], folder: Path
) -> str:
    """Unify the sources with the revised entries, and write the edition's own tables."""
    files = {edition.derived / "revised_entries.csv": ReadOptions()}
    contracted = list(files)
    for study in sources:
        files |= study.catalogues
        contracted += study.tables
    for path in files:
        check_pin(path)
    params = edition.params(edition.name)
    result = unify(
        read(files, list(files.values())),
        edition.rules(str(params.get("rules", DEFAULT_RULEBOOK))),
        min_mw=params.get("min_mw"),
        corrections=corrections,
    )
    connection = connection_of(result)
    write_contracted(connection, descriptor.CATALOGUE_TABLES, folder)
    if edition.name != "core":
        for queries in ("pairs", "edition"):
            run_folder(connection, queries)
        write_contracted(connection, descriptor.SUMMARY_TABLES, folder)
    # A contracted table has columns of its own, which need no remark.
    quiet = tuple(f"{path}: columns not used" for path in contracted)
    notes = [f"note: {note}" for note in result.notes if not note.startswith(quiet)]
    return "\n".join([*notes, result.summary()])


def catalogue(edition: Edition) -> str:
    return write_catalogue(edition, edition_studies(edition), edition.corrections, edition.outputs)


def publish(edition: Edition) -> str:
    """Validate, and only then write the database and, last, the descriptor."""
    from potres.validation.layers import check_tables
    from potres.validation.published import compare_published, summarise

    checks = compare_published(edition)
    with connect() as connection:
        register(connection, {"published_checks": checks})
        write_contracted(connection, ["published_checks"], edition.outputs)

    tables = descriptor.all_tables(edition)
    # A descriptor may only point downwards; the core edition's covers the rest.
    base = edition.descriptor.parent
    described = [table for table in tables if table.path.is_relative_to(base)]
    files = [path for table in described if (path := table.path.with_suffix(".parquet")).exists()]
    package = descriptor.describe(edition, described, files, edition_studies(edition), base)
    frames, report = check_tables(edition, package, tables)

    with connect() as connection:
        register(connection, frames)
        write_database(connection, {t.name: (t.schema, t.name) for t in tables}, edition.database)
    if edition.name == "core":
        write_text(
            edition.root / "CITATION.cff",
            citation_file(package_of(edition), edition_studies(edition)),
        )
    edition.seal(package)
    return "\n".join([*report, summarise(checks)])


STAGES: dict[str, Callable[[Edition], str]] = {
    stage.__name__: stage
    for stage in (
        calibration,
        magnitudes,
        mechanisms,
        fetch,
        catalogue,
        analyses.intensity,
        analyses.hazard,
        analyses.seismicity,
        publish,
    )
}

"""The stage that revises the Zagreb magnitudes."""

from potres.database import register, run_folder
from potres.formats.write import write_contracted, write_queries
from potres.magnitudes.revise import run_revision
from potres.project import descriptor
from potres.project.layout import Edition
from potres.tables.contracted import read_table
from potres.tables.schemas import select_contracted


def run(edition: Edition) -> str:
    names = ("studied_events", "instruments", "amplitude_readings", "network_magnitudes")
    files = [edition.data / "sources" / "herak2021" / f"{name}.csv" for name in names]
    relations = read_table(edition.derived / "radius_relations.csv", "radius_relations")
    variant = edition.params("magnitudes").get("relation", "printed")
    with run_revision(files, relations, variant, []) as connection:
        register(connection, {"studied_events": read_table(files[0], "studied_events")})
        run_folder(connection, "study")
        write_contracted(connection, descriptor.MAGNITUDE_TABLES, edition.derived)
        entries = select_contracted("paper_events", "revised_entries")
        write_queries(connection, {edition.derived / "revised_entries.csv": entries})
    return f"Revised the magnitudes, with the {variant} radius relations."

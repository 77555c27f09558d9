"""The stage that refits the radius relations."""

from potres.database import connect, register
from potres.formats.write import write_contracted
from potres.magnitudes.isoseismals import leave_one_out
from potres.magnitudes.revise import radius_relations
from potres.project import descriptor
from potres.project.layout import Edition
from potres.tables.contracted import read_table


def run(edition: Edition) -> str:
    events = edition.data / "sources" / "herak2021" / "calibration_events.csv"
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

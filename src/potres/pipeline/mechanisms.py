"""The stage that derives the planes and axes of the published solutions."""

from potres.database import connect, register
from potres.formats.write import write_contracted
from potres.location.beachballs import plot_mechanisms
from potres.location.mechanisms import mechanisms_of
from potres.location.section import depth_section, plot_section
from potres.project.layout import Edition

# From Žumberak, along Medvednica, to Koprivnica.
_PROFILE = (45.7, 15.3, 46.25, 17.0)


def run(edition: Edition) -> str:
    table, _ = mechanisms_of(edition.data / "sources" / "herak2009" / "fault_planes.csv")
    plot_mechanisms(table, edition.derived / "mechanisms.png")
    plot_section(depth_section(table, _PROFILE, 60), _PROFILE, edition.derived / "section.png")
    with connect() as connection:
        register(connection, {"mechanisms": table})
        write_contracted(connection, ["mechanisms"], edition.derived)
    return f"Derived the planes and axes of {len(table)} solutions."

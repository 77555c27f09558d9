"""The stage that gets the Europe edition's files."""

from potres.downloads.registered import fetch
from potres.project.layout import Edition
from potres.project.sources import EMEC_EXPORT, SHARE_ZONES, downloaded_studies
from potres.tables.contracted import read_table

# What the analyses read, as patterns of the registry.
_DOWNLOADS = (
    "events/*/stationlist.json",
    "events/*/earthquake_information.csv",
    "events/*Roermond/Stations_USGS.csv",
    "events/2020*/Stations_*.csv",
    "ground-motion/esm/*flatfile*",
    SHARE_ZONES,
    "intensities/calipe/*FR*",
)
_SINCE_0_1_0 = (
    rf"{EMEC_EXPORT}|intensities/ahead-ingv/.*|intensities/emsc-felt/.*(event.xml|INTENSITY.*)"
)


def run(edition: Edition) -> str:
    downloads = edition.data / "downloads"
    wanted = [path for study in downloaded_studies(edition.data) for path in study.catalogues]
    names = [path.relative_to(downloads).as_posix() for path in wanted]
    registry = edition.data / "registry.csv"
    # A project that keeps the registry of release 0.1.0 goes without these.
    listed = read_table(registry, "registry")["file"]
    names += list(listed[listed.str.fullmatch(_SINCE_0_1_0)])
    files = fetch([*names, *_DOWNLOADS], downloads, registry=registry)
    return f"{len(files)} files are in {downloads}."

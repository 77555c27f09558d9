"""The stage for the hazard of Osijek and Zagreb."""

import pandas as pd

from potres.hazard.compute import compute_hazard
from potres.hazard.nrml import write_nrml
from potres.hazard.osijek import study_osijek
from potres.hazard.records import read_records
from potres.hazard.residuals import ground_motion_residuals
from potres.pipeline.analysis_tables import relative, write_analysis
from potres.project.layout import Edition
from potres.project.sources import SHARE_ZONES
from potres.tables.remarks import collecting


def _residuals(edition: Edition) -> pd.DataFrame:
    downloads, params = edition.data / "downloads", edition.params("hazard")
    esm = read_records(sorted(downloads.glob("ground-motion/esm/*flatfile*")))
    records = [esm[esm["country"].isin(params["record_countries"])]]
    for folder in sorted(downloads.glob("events/2020*")):
        facts = pd.read_csv(folder / "earthquake_information.csv", index_col=0).iloc[:, 0]
        event = [
            float(facts.filter(regex=f"^{name}").iloc[0]) for name in ("Lat", "Lon", "Depth", "Mw")
        ]
        stations = read_records(
            [folder / f"Stations_{name}.csv" for name in ("ESM", "USGS")], event=event
        )
        records.append(stations.drop_duplicates("station"))
    return ground_motion_residuals(relative(edition, pd.concat(records)))


def run(edition: Edition) -> str:
    zones, folder = edition.data / "downloads" / SHARE_ZONES, edition.outputs / "hazard"
    rates = edition.outputs / "seismicity" / "rate_model.csv"
    site = edition.params("hazard")["zagreb_site"]
    # The inputs are fixed, so remarks are not shown. Those on a value are in its column `note`.
    with collecting():
        tables = study_osijek(zones, edition.data, folder)
        tables["residuals"] = _residuals(edition)
        zagreb = compute_hazard(rates, site, model="akkar2014", disaggregation=True)
        tables["zagreb_hazard"] = zagreb.values
        write_nrml(rates, folder / "rate_model.xml")
    write_analysis(edition, "hazard", tables)
    return "Computed the hazard of Osijek and Zagreb: research results, not design values."

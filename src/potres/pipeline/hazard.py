"""The stage for the hazard of Osijek and Zagreb."""

import pandas as pd

from potres.hazard.compute import compute_hazard
from potres.hazard.nrml import write_nrml
from potres.hazard.osijek import study_osijek
from potres.hazard.records import read_records
from potres.hazard.regression import ground_motion_residuals
from potres.pipeline.analysis_tables import relative, write_analysis
from potres.project.layout import Edition
from potres.project.sources import SHARE_ZONES


def run(edition: Edition) -> str:
    downloads, params = edition.data / "downloads", edition.params("hazard")
    tables = study_osijek(downloads / SHARE_ZONES, edition.data, edition.outputs / "hazard")
    rates = edition.outputs / "seismicity" / "rate_model.csv"
    tables["zagreb_hazard"] = compute_hazard(
        rates, params["zagreb_site"], model="akkar2014", disaggregation=True
    ).values
    write_nrml(rates, edition.outputs / "hazard" / "rate_model.xml")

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
    tables["residuals"] = ground_motion_residuals(relative(edition, pd.concat(records)))
    write_analysis(edition, "hazard", tables)
    return "Computed the hazard of Osijek and Zagreb: research results, not design values."

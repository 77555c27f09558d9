"""What to cite for a study: only the works that bear on its place."""

import csv

import pandas as pd

from potres.hazard.equations.regions import CRATON, CRUST, kind_of_region
from potres.project.citations import needed, references_in
from potres.project.references import Reference, known_references, plain_reference
from potres.resources import DATA

_COLLECTIONS = {
    "EMSC": "European-Mediterranean Seismological Centre: felt reports, as in INGV's ShakeMap-EU",
    "CalIPE": "Provost, L.: the French intensity points among the examples of CalIPE",
    "ShakeMap": "GEM Foundation: Global Earthquake Impact Database, with station lists of USGS "
    "ShakeMap (CC BY-NC-SA 4.0)",
}
# By the kind of tectonic region.
_EQUATIONS = {
    CRUST: ("kotha2020", "weatherill2020"),
    CRATON: ("weatherill2020craton",),
    **dict.fromkeys(("interface", "slab", "deep"), ("abrahamson2016",)),
    "volcanic": ("lanzano2019",),
}
# A region's equations are cited only if it gives at least this share of the hazard.
_LEAST_SHARE = 0.005


def _by_id(ids: list[str]) -> list[Reference]:
    with (DATA / "references.csv").open(encoding="utf-8", newline="") as stream:
        names = {row["reference_id"]: row["cited_for"] for row in csv.DictReader(stream)}
    return [
        work
        for key in dict.fromkeys(ids)
        for work in known_references(names.get(key, "").split("; ")[0])
        if work.reference_id == key
    ]


def _hazard_works(disaggregation: pd.DataFrame, has_faults: bool) -> list[Reference]:
    keys = ["tectonic_region", "period_s", "return_period_yr"]
    shares = disaggregation.groupby(keys)["share"].sum()
    regions = shares[shares >= _LEAST_SHARE].index.get_level_values(0)
    kinds = set(map(kind_of_region, regions))
    equations = [key for kind, ids in _EQUATIONS.items() if kind in kinds for key in ids]
    faults = ["basili2024"] if has_faults else []
    return _by_id(["danciu2021", *faults, *equations, "bulajic2022"])


def works_to_cite(
    citations: pd.DataFrame,
    events: pd.DataFrame,
    felt: pd.DataFrame,
    disaggregation: pd.DataFrame,
    has_faults: bool,
) -> dict[str, list[Reference]]:
    """By heading. `events` are those that the study lists."""
    rows = needed(citations, events)
    intensities = [
        work
        for name in sorted(felt["collection"].unique())
        for work in (
            [plain_reference(f"{name}-felt", _COLLECTIONS[name])]
            if name in _COLLECTIONS
            else known_references(name)
        )
    ]
    groups = {
        "The catalogue": references_in(rows[rows["role"] == "edition"]),
        "The hazard model and the method": _hazard_works(disaggregation, has_faults),
        "Observed intensities": intensities,
        "The catalogue's methods": references_in(rows[rows["role"] == "method"]),
        "The catalogue's sources here": references_in(rows[rows["role"] == "catalogue"]),
        "Countries and towns": references_in(rows[rows["role"] == "places"]),
    }
    seen: set[str] = set()
    for heading, works in groups.items():
        groups[heading] = [work for work in works if work.reference_id not in seen]
        seen |= {work.reference_id for work in works}
    return {heading: works for heading, works in groups.items() if works}

"""The Osijek study: its sites and maps, and the comparison with the official maps."""

from pathlib import Path

import pandas as pd

from potres.formats.write import write_frames
from potres.hazard.compute import compute_hazard
from potres.hazard.ground_motion import paper_table, pga_of_intensity
from potres.hazard.read import read_sources
from potres.hazard.zones import Limits

# The site that Bulajić et al. (2022) print, 24 km west of the city, and the city's centre.
SITES = {"printed": (45.5333, 18.3833), "centre": (45.555, 18.695)}
# The paper gives no corners for its maps. These hold both sites.
_BOX = (45.45, 45.68, 18.3, 18.85)
_MAPPED = (("deep", "sediments"), ("rock", "intermediate"))
_COMPARED = (*_MAPPED, ("rock", "rock"), ("stiff", "rock"))
_PERIODS = (95, 475, 975, 2475)
_GROUND_TYPES = {"rock": "A", "stiff": "B", "deep": "C"}


def _beside_official(values: pd.DataFrame, official: pd.DataFrame, data: Path) -> pd.DataFrame:
    table = values.merge(official, on="return_period_yr")
    factors = paper_table("soil_factors", data).set_index("ground_type")["type2_factor"]
    # The maps in intensity are for average soil, and take no factor.
    factor = table["soil"].map(_GROUND_TYPES).map(factors).where(table["intensity_min"].isna(), 1)
    low, high = (
        (factor * table[f"pga_{end}_g"])
        .fillna(pga_of_intensity(table[f"intensity_{end}"], sigmas, data))
        .round(3)
        for end, sigmas in (("min", -1), ("max", 1))
    )
    return table.assign(
        pga_min_g=low,
        pga_max_g=high,
        soil_factor=factor,
        is_within=table["pga_g"].between(low, high),
    )


def study_osijek(zones: Path, data: Path, folder: Path) -> dict[str, pd.DataFrame]:
    """The tables. Figures and GeoJSON go to the folder."""
    model = paper_table("ground_motion_equations", data).query("equation == 'eq3'")
    official = paper_table("official_hazard", data).query(
        "city == 'Osijek' and return_period_yr > 0"
    )
    sources = read_sources(zones, Limits(None, 10, skip_unsupported=False))
    periods = [*_PERIODS, *official["return_period_yr"]]
    sites = [
        compute_hazard(
            sources,
            list(SITES.values()),
            model=model,
            soil=soil,
            geology=geology,
            return_periods=periods,
            disaggregation=soil == "deep",
        )
        for soil, geology in _COMPARED
    ]
    sites[0].plot(folder / "osijek_curves.png")
    maps = []
    for soil, geology in _MAPPED:
        maps.append(
            compute_hazard(sources, box=_BOX, spacing_km=2, model=model, soil=soil, geology=geology)
        )
        maps[-1].plot(folder / f"osijek_{soil}_{geology}.png")
        write_frames({folder / f"osijek_{soil}_{geology}.geojson": maps[-1].values})
    values = pd.concat([each.values for each in sites], ignore_index=True)
    return {
        "osijek_hazard": values,
        "osijek_curves": pd.concat([each.curves for each in sites], ignore_index=True),
        "osijek_disaggregation": sites[0].disaggregation.query("return_period_yr == 475"),
        "osijek_maps": pd.concat([each.values for each in maps], ignore_index=True),
        "osijek_official": _beside_official(values, official, data),
    }

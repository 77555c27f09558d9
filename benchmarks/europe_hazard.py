"""The model `europe` beside published hazard, and beside the large earthquakes since 1900.

Usage: europe_hazard.py FOLDER_OF_REFERENCES, which `potres fetch hazard/reference` fills. Run it in
a built project, or outside one for the shipped catalogue. Nothing here was used to fit the model.
"""

import sys
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import shapely

import potres
from potres.hazard.counts import count_range, rates_within

MODELS = ("europe", "eshm20", "europe-faults")
TAILFINGEN = (48.3, 8.98213)
# The middle lines of two corridors, as longitudes and latitudes. Each reaches 0.5° to either side.
ANATOLIAN = "26.3 40.5, 27.5 40.8, 29.5 40.75, 31.5 40.7, 33.5 41, 35.2 41.05, 37 40.55, 41 39.3"
APENNINES = "10 44.4, 12.6 43.3, 13.7 42.1, 15.2 41, 16.1 39.8, 16.2 38.8, 15.6 38.1"
AREAS = {
    "North Anatolian Fault": shapely.from_wkt(f"LINESTRING ({ANATOLIAN})").buffer(0.5),
    "Apennines": shapely.from_wkt(f"LINESTRING ({APENNINES})").buffer(0.5),
    "Vrancea": shapely.box(26, 45, 27.3, 46.2),
}


def italy_ratios(model, folder, every=1):
    """Our PGA at 475 years over the map's, which is in tenths of g."""
    nodes = pd.read_csv(folder / "italy-ntc08" / "spettri2008.csv", skiprows=1)[::every]
    ours = potres.compute_hazard(model, nodes[["LAT", "LON"]], return_periods=[475]).values
    return ours["pga_g"].to_numpy() / (nodes["T475ag"].to_numpy() / 10)


def tailfingen_ratios(model, folder):
    """By period and return period. The published curves give the chance in 50 years."""
    files = {
        0 if path.stem.startswith("pga") else float(path.stem[3:7].replace("_", ".")): path
        for path in (folder / "eshm20-tailfingen").glob("*.csv")
    }
    ours = potres.compute_hazard(
        model, TAILFINGEN, periods=list(files), return_periods=[475, 2475], quantiles=False
    ).values.set_index(["period_s", "return_period_yr"])["sa_g"]

    def published(period, years):
        level, chance = pd.read_csv(files[period]).to_numpy().T
        kept = (chance > 0) & (chance < 1)
        waits = -50 / np.log1p(-chance[kept])
        return np.exp(np.interp(np.log(years), np.log(waits), np.log(level[kept])))

    return (ours / [published(*key) for key in ours.index]).unstack()


def large_counts(model, events):
    """Main shocks of Mw 7 or more since 1900: the observed and the expected numbers."""
    years, rows = events["year"].max() + 1 - 1900, {}
    large = events.query("year >= 1900 and mw >= 7 and is_mainshock == True")
    for name, area in AREAS.items():
        expected = years * rates_within(model, area, [7])[:, 0]
        came = shapely.contains_xy(area, large["longitude"], large["latitude"]).sum()
        rows[name] = (came, model.weights @ expected, *count_range(expected, model.weights))
    return pd.DataFrame(rows, ["came", "expected", "low", "high"]).T


if __name__ == "__main__":
    warnings.simplefilter("ignore", potres.PotresWarning)
    references, catalogue = Path(sys.argv[1]), potres.events()
    for each in map(potres.hazard_model, MODELS):
        ratios = italy_ratios(each, references)
        within = np.mean(np.abs(np.log(ratios)) <= np.log(1.5))
        low, median, high = np.quantile(ratios, [0.05, 0.5, 0.95])
        print(f"\n{each.name}\nItaly: {within:.1%} of {len(ratios):,} nodes within 1.5 times;")
        print(f"the ratio is {median:.2f} at the median, and 90% lie from {low:.2f} to {high:.2f}")
        ratios = tailfingen_ratios(each, references)
        summary = pd.DataFrame({"PGA": ratios.loc[0], "least": ratios.min(), "most": ratios.max()})
        print("Tailfingen:", summary.round(2), sep="\n")
        print(large_counts(each, catalogue).round(1))

"""Test the Europe rate model, fitted to the end of 2006, on the main shocks of 2007-2025.

Usage: forecast.py PYTHON_WITH_PYCSEP BUILT_PROJECT. The tests are pyCSEP's, on the cells of 0.25
degrees that SHARE's area sources cover. Earthquakes count from Mw 4.95, the lowest value that
rounds to 5.0, so that rounding does not change which of them count.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
import shapefile
import shapely
from measure import run
from scipy.interpolate import RegularGridInterpolator

from potres.pipeline.seismicity import rate_model
from potres.project.layout import Edition
from potres.project.sources import SHARE_ZONES
from potres.seismicity.decluster import with_clusters

STEP, YEARS, LOWEST = 0.25, 19, 4.95
PEER = """
import sys, numpy as np
from csep.core import catalogs, forecasts, poisson_evaluations as tests, regions
given = np.load(sys.argv[1])
region = regions.CartesianGrid2D.from_origins(given["origins"], dh=0.25, magnitudes=np.array([5.0]))
rows = [(str(n), 0, y, x, 10, 5.5) for n, (y, x) in enumerate(given["events"])]
seen = catalogs.CSEPCatalog(data=rows, region=region).filter_spatial(region)
models = {
    name: forecasts.GriddedForecast(
        data=given[name][:, None], region=region, magnitudes=region.magnitudes, name=name)
    for name in ("uniform", "share", "potres")
}
print(seen.event_count, "main shocks")
for name, model in models.items():
    number = tests.number_test(model, seen).quantile
    spatial = tests.spatial_test(model, seen, num_simulations=300, seed=1).quantile
    line = f"{name}: expects {model.event_count:.0f}; N-test {number[0]:.2g}, {number[1]:.2g}; "
    line += f"S-test {spatial:.2g}"
    if name != "potres":
        gain = tests.paired_t_test(models["potres"], model, seen)
        line += f"; potres gains {gain.observed_statistic:.2f} "
        line += str(np.round(gain.test_distribution, 2))
    print(line)
"""

python, edition = sys.argv[1], Edition(Path(sys.argv[2]), "europe")
catalogue = pd.read_parquet(edition.outputs / "catalogue.parquet")
start = time.perf_counter()
everything = with_clusters(catalogue, mw_to_ml=True)
rate_model(edition, everything)
print(f"The whole model: {time.perf_counter() - start:.1f} s")
# The years to 2006 are declustered on their own, so that no later event affects the fit.
past = with_clusters(catalogue[catalogue["year"] <= 2006], mw_to_ml=True)
nodes, _ = rate_model(edition, past, 2007)
future = everything.query("is_mainshock == True and mw >= @LOWEST and 2007 <= year <= 2025")

west, south = (
    each.ravel() for each in np.meshgrid(np.arange(-34, 49, STEP), np.arange(31, 74, STEP))
)
x, y = west + STEP / 2, south + STEP / 2
area = (111.195 * STEP) ** 2 * np.cos(np.radians(y))
share = np.zeros(len(x))
with shapefile.Reader(
    str(edition.data / "downloads" / SHARE_ZONES), encodingErrors="replace"
) as zones:
    for zone in zones.iterShapeRecords():
        inside = shapely.contains_xy(shapely.geometry.shape(zone.shape), x, y)
        if inside.any():
            rate = 10 ** (zone.record["A"] - LOWEST * zone.record["B"])
            share[inside] += YEARS * rate * area[inside] / area[inside].sum()
above = nodes["rate_per_10000km2"] * 10 ** (
    nodes["b_value"] * (nodes["reference_magnitude"] - LOWEST)
)
grid = nodes.assign(above=above).pivot(index="latitude", columns="longitude", values="above")
ours = RegularGridInterpolator((grid.index, grid.columns), grid.to_numpy())((y, x))
ours, kept = YEARS * ours * area / 1e4, share > 0
with tempfile.TemporaryDirectory() as scratch:
    np.savez(
        path := Path(scratch, "case.npz"),
        origins=np.column_stack([west, south])[kept],
        events=future[["latitude", "longitude"]].to_numpy(),
        potres=ours[kept],
        share=share[kept],
        uniform=(area * ours[kept].sum() / area[kept].sum())[kept],
    )
    print(run("-c", PEER, path, python=python).output)

"""The stochastic high frequencies beside recorded peaks, out to 160 km. Nothing is fitted.

Usage: attenuation.py MIRROR. The earthquakes are those of intensities/emsc-felt, in the Balkan
model, with a Vs30 of 550 m/s and one oblique plane, since neither is known for most.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from potres import InputError
from potres.geodesy import Plane
from potres.intensity.read import read_events
from potres.simulation import bands, stochastic
from potres.simulation.geology import load_earth_model
from potres.simulation.scenario import read_station_table
from potres.simulation.source import Fault, fault_size_km

TIMES, LEAST_MAGNITUDE = np.arange(0, 90, 0.02), 4.4
model, random, rows = load_earth_model("balkan", Path()), np.random.default_rng(1), []
columns = model.columns(np.array([45.8]), np.array([16.0]))[0]
profile = stochastic.with_crustal_q(model.weights(stochastic.DEPTHS_KM) @ columns)
for folder in sorted(Path(sys.argv[1], "intensities/emsc-felt").iterdir()):
    [event] = read_events(folder / "event.xml").itertuples()
    tables = []
    for path in sorted(folder.glob("*S*M_dat.xml"), reverse=True) * (
        event.magnitude >= LEAST_MAGNITUDE
    ):
        try:
            tables.append(read_station_table(path))
        except InputError as error:
            print(error)
    if not tables:
        continue
    size = fault_size_km(event.magnitude, 135)
    fault = Fault(0, 0, max(event.depth_km, 8), event.magnitude, 130, 60, 135, *size, 2.8)
    for site in pd.concat(tables).dropna(subset="pga_g").drop_duplicates("station").itertuples():
        east, north = Plane(event.latitude, event.longitude).project(site.latitude, site.longitude)
        if (km := float(np.hypot(east, north))) <= 160:
            motion = stochastic.high_frequency_motion(
                fault,
                np.array([north, east]),
                profile,
                550,
                TIMES,
                stochastic.HighFrequencies(),
                random,
            )[:2]
            velocity = bands.merged(0 * motion, motion, TIMES[1], 0.05)
            ratios = (
                site.pga_g * 9.81 / abs(motion).max(),
                site.pgv_cm_s / 100 / abs(velocity).max(),
            )
            rows.append(
                [folder.name, "within 50 km" if km <= 50 else "50-160 km", *np.log10(ratios)]
            )
table = pd.DataFrame(rows, columns=["event", "distance", "pga", "pgv"])
print(f"log10 of recorded over simulated, {table['event'].nunique()} earthquakes")
for part in (table, table[table["event"] == "20201229_0000078"]):
    print(part.groupby("distance")[["pga", "pgv"]].agg(["count", "median", "std"]).round(2))

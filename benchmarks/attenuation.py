"""Compare the stochastic high frequencies with recorded peaks, out to 160 km.

Usage: attenuation.py MIRROR [--fit]. It uses the 1D Balkan model. An unknown fault plane is taken
as oblique, and an unknown Vs30 as 550 m/s. --fit repeats the fit of the default stress and of the
Q factor for the southern Balkans, to the flatfile's earthquakes before November 2019. As a check,
it also fits a Q factor north of 44° N. Nothing is fitted to Zagreb 2020 or Petrinja.
"""

import sys
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from potres import InputError
from potres.geodesy import Plane
from potres.intensity.known import read_events
from potres.simulation.bands import merged
from potres.simulation.geology import load_earth_model
from potres.simulation.rays import DEPTHS_KM
from potres.simulation.scenario import read_rupture, read_station_table
from potres.simulation.settings import HighFrequencies, usual_stress_mpa
from potres.simulation.source import Fault, fault_size_km
from potres.simulation.stochastic import high_frequency_motion, white_noise

MIRROR, TIMES, LEAST_MAGNITUDE = Path(sys.argv[1]), np.arange(0, 90, 0.02), 4.4
FITTED, FITTED_UNTIL = "flatfile, fitted", "2019-11"
CROATIA = {
    "Zagreb 2020": ("20200322_M5.1_Zagreb", "Heraketal2021", {"mw": 5.3}),
    "Petrinja 2020": ("20201229_M6.3_Petrijna", "GCMT", {}),
}
model = load_earth_model("balkan")
PROFILE = model.weights(DEPTHS_KM) @ model.columns(np.array([45.8]), np.array([16.0]))[0]


def fault_of(latitude, longitude, depth_km, mw, strike=130, dip=60, rake=135):
    length, width = fault_size_km(mw, rake)
    depth_km = max(depth_km, 8, width / 2 + 1)
    return Fault(latitude, longitude, depth_km, mw, strike, dip, rake, length, width, 2.8)


def stations_of(paths):
    tables = [pd.DataFrame(columns=["station", "latitude", "longitude", "pga_g"], dtype=float)]
    for path in paths:
        # A list without a usable station is refused.
        with suppress(InputError):
            tables.append(read_station_table(path))
    return pd.concat(tables).dropna(subset="pga_g").drop_duplicates("station")


def earthquakes():
    """For each earthquake: the name of its set, its fault, and its stations."""
    flat = pd.read_csv(MIRROR / "ground-motion/esm/demo_flatfile.csv", low_memory=False)
    for _, rows in flat[flat["late_triggered_event_01"] != 1].groupby("esm_event_id"):
        event = rows.iloc[0]
        rake = {"TF": 90, "NF": -90, "SS": 180}.get(event.fm_type_code, 135)
        sites = {
            "latitude": rows["st_latitude"],
            "longitude": rows["st_longitude"],
            "vs30": rows["vs30_m_s"].fillna(rows["vs30_m_s_wa"]),
            "pga_g": rows[["u_pga", "v_pga"]].abs().max(axis=1) / 981,
            "pgv_cm_s": rows[["u_pgv", "v_pgv"]].abs().max(axis=1),
        }
        yield (
            FITTED if event.event_time < FITTED_UNTIL else "flatfile, later",
            fault_of(*event[["ev_latitude", "ev_longitude", "ev_depth_km", "mw"]], rake=rake),
            pd.DataFrame(sites),
        )
    for folder in sorted((MIRROR / "intensities/emsc-felt").iterdir()):
        [event] = read_events(folder / "event.xml").itertuples()
        if event.magnitude >= LEAST_MAGNITUDE:
            fault = fault_of(event.latitude, event.longitude, event.depth_km, event.magnitude)
            yield "ShakeMap", fault, stations_of(sorted(folder.glob("*S*M_dat.xml"), reverse=True))
    for name, (folder, author, own) in CROATIA.items():
        folder = MIRROR / "events" / folder
        fault = fault_of(**read_rupture(folder / f"earthquake_rupture_model_{author}.xml") | own)
        yield name, fault, stations_of(sorted(folder.glob("Stations_*.csv"), reverse=True))


def residuals(cases, settings_for):
    rows = []
    for number, (name, fault, sites) in enumerate(cases):
        places = Plane(fault.latitude, fault.longitude).project(sites.latitude, sites.longitude)
        for site, east, north in zip(sites.itertuples(), *places, strict=True):
            if (km := np.hypot(east, north)) > 160:
                continue
            vs30, noise = np.nan_to_num(site.vs30, nan=550), white_noise([len(rows)], 1, TIMES)
            motion = high_frequency_motion(
                fault, np.array([north, east]), PROFILE, vs30, TIMES, settings_for(fault.mw), noise
            )[0, :2]
            velocity = merged(0 * motion, motion, TIMES[1], 0.05)
            pga, pgv = 9.81 * site.pga_g / abs(motion).max(), site.pgv_cm_s / abs(velocity).max()
            band = "0-50 km" if km <= 50 else "50-160 km"
            rows.append([name, number, fault.mw, band, np.log10(pga), np.log10(pgv / 100)])
    return pd.DataFrame(rows, columns=["set", "event", "mw", "distance", "pga", "pgv"])


def misfit(parameters, cases):
    """One median for each class of distance and size, so that small events do not dominate."""
    at_mw5, slope, q_factor = parameters
    table = residuals(
        cases, lambda mw: HighFrequencies(usual_stress_mpa(mw, at_mw5, slope), q_factor=q_factor)
    )
    classes = table.groupby(["distance", pd.cut(table["mw"], [0, 4.5, 5, 5.5, 9])])
    return classes[["pga", "pgv"]].median().to_numpy().ravel()


def is_small_and_northern(fault):
    """The limit of Mw 6 keeps Petrinja's main shock out of the fit."""
    return fault.latitude > 44 and fault.mw < 6


def northern_misfit(parameters, cases):
    table = residuals(cases, lambda _: HighFrequencies(q_factor=parameters[0]))
    return table.query("distance == '50-160 km'")[["pga", "pgv"]].median()


cases = list(earthquakes())
if "--fit" in sys.argv:
    fitted = [each for each in cases if each[0] == FITTED]
    fit = least_squares(misfit, [5, 0.2, 1], args=[fitted], diff_step=0.1, xtol=0.01, ftol=0.01)
    print("stress at Mw 5: {:.1f} MPa, slope {:.2f}, Q factor {:.2f}".format(*fit.x))
    north = [each for each in cases if each[0] == "ShakeMap" and is_small_and_northern(each[1])]
    fit = least_squares(northern_misfit, [0.7], args=[north], diff_step=0.1, xtol=0.01)
    print(f"Q factor of {len(north)} northern earthquakes: {fit.x[0]:.2f}")
    sys.exit()
table = residuals(cases, lambda _: HighFrequencies())
# Petrinja and a few others are in two sets, so the sets are not pooled.
print("log10 of recorded over simulated")
print(table.groupby("set")["event"].nunique().to_string())
print(table.groupby(["set", "distance"])[["pga", "pgv"]].agg(["count", "median", "std"]).round(2))

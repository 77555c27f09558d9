"""A synthetic place, with earthquakes and intensity points north of it."""

from dataclasses import replace

import numpy as np

from potres.geodesy import KM_PER_DEGREE
from potres.study.site.place import Place
from potres.tables.frames import conform

PLACE = Place("Synthetic", "nowhere", 42.64, 18.11, 100, 800, False, False)


def north_of(km, place=PLACE):
    return {"latitude": place.latitude + km / KM_PER_DEGREE, "longitude": place.longitude}


def place_at(latitude, longitude, **changes):
    return replace(PLACE, latitude=latitude, longitude=longitude, **changes)


def quake(date, mw, north_km=20, **more):
    time_s = np.datetime64(date, "s").astype(float)
    row = {"event_id": f"synthetic:{date}", "date": date, "year": int(date[:4]), "time_s": time_s}
    usual = {"polygon": "CRO", "is_mainshock": True, "is_complete": True, "is_unconfirmed": False}
    return row | north_of(north_km) | usual | {"mw": mw, "sources": "synthetic"} | more


def events_of(*rows):
    return conform("events", list(rows))


def point(date, intensity, north_km, kind="survey", report="degree"):
    row = {"event_id": f"synthetic:{date}", "intensity": intensity, "kind": kind, "report": report}
    return row | north_of(north_km) | {"file": "intensities/ahead-ingv/synthetic_dat.xml"}

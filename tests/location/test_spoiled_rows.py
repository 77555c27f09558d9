"""A few spoiled rows leave a location where it was, or are warned of."""

import numpy as np
import pandas as pd
import pytest
from synthetic_bulletins import MODEL, chord_km

import potres
from potres.geodesy import KM_PER_DEGREE, Plane, distance_km
from potres.tables.notes import is_warning

pytestmark = pytest.mark.filterwarnings("ignore::potres.PotresWarning")
YEAR_S = 365 * 86400
# Among them are places where a swap or a lost sign moves a station by little.
CENTRES = [(45.8, 16), (-33.4, -70.6), (38.5, 39.2), (43.1, -0.6), (-0.4, -78.5), (-17, 179.9)]


def synthetic_network(random):
    """Twenty stations in hills, and the picks of three events among them."""
    plane = Plane(*CENTRES[random.integers(len(CENTRES))])
    latitude, longitude = plane.unproject(*random.uniform(-50, 50, (2, 20)))
    heights = random.uniform(50, 1500, 20).round()
    names = [f"S{n}" for n in range(20)]
    noise_s, picks = random.uniform(0.03, 0.2), []
    for number in range(3):
        away = distance_km(latitude, longitude, *plane.unproject(*random.uniform(-25, 25, 2)))
        path = chord_km(away, random.uniform(3, 20), -heights / 1000)
        for phase, speed in (("Pg", 6), ("Sg", 3.5)):
            times = 1.6e9 + 3600 * number + path / speed + random.normal(0, noise_s, 20)
            columns = {"event_id": f"e{number}", "station": names, "phase": phase, "time_s": times}
            picks.append(pd.DataFrame(columns))
    places = {"latitude": latitude, "longitude": longitude, "elevation_m": heights}
    return pd.concat(picks, ignore_index=True), pd.DataFrame({"station": names} | places)


def spoiled(kind, picks, stations, random):
    """One station of the 20, or up to 6 picks of the 120."""
    picks, stations = picks.copy(), stations.copy()
    rows = random.choice(len(picks), random.integers(1, 7), replace=False)
    row, place = random.integers(len(stations)), ["latitude", "longitude"]
    if kind == "swapped":
        stations.loc[row, place] = stations.loc[row, place[::-1]].to_numpy()
    elif kind == "sign":
        stations.loc[row, random.choice(place)] *= -1
    elif kind == "year":
        picks.loc[rows, "time_s"] += random.choice([-10, -1, 1], len(rows)) * YEAR_S
    elif kind == "repeats":
        picks = pd.concat([picks, picks.loc[rows]])
    else:
        stations.loc[row, "elevation_m"] *= random.choice([0.001, 1 / 0.3048, 100])
    return picks, stations


def is_warned(result):
    return any(map(is_warning, result.notes))


def is_within_two_sigma(found, clean):
    if list(found.id) != list(clean.id):
        return False
    east = (found.longitude - clean.longitude + 180) % 360 - 180
    shifts = {
        "latitude_sigma_km": (found.latitude - clean.latitude) * KM_PER_DEGREE,
        "longitude_sigma_km": east * KM_PER_DEGREE * np.cos(np.radians(clean.latitude)),
        "depth_sigma_km": found.depth_km - clean.depth_km,
    }
    # A depth without an error is marked as such.
    return not any((shift.abs() > 2 * found[name]).any() for name, shift in shifts.items())


def shares(seed, count):
    """Of clean inputs that are warned of, and of spoiled ones that are right, warned or refused."""
    random, warned, safe = np.random.default_rng(seed), [], []
    for kind in np.resize(["swapped", "sign", "year", "repeats", "unit"], count):
        picks, stations = synthetic_network(random)
        clean = potres.locate(picks, stations, model=MODEL)
        warned.append(is_warned(clean))
        try:
            found = potres.locate(*spoiled(kind, picks, stations, random), model=MODEL)
            safe.append(is_warned(found) or is_within_two_sigma(found.events, clean.events))
        except potres.InputError as error:
            safe.append("latitude" in error.cause and error.line is not None)
    return np.mean(warned), np.mean(safe)


def test_spoiled_rows_are_harmless_or_warned_of_and_clean_ones_are_not():
    warned, safe = shares(seed=7, count=10)
    assert warned <= 0.05
    assert safe >= 0.95

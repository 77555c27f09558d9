"""A synthetic equation and synthetic sources, with their hazard summed point by point."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import shapely
import synthetic_nrml as nrml
from scipy.special import ndtr

from potres.geodesy import unit_vectors
from potres.hazard import eshm20
from potres.hazard.equations.description import Equation, Scope
from potres.hazard.equations.regions import GroundMotion
from potres.hazard.parts import parts_of
from potres.hazard.sources import Source, outline_edges
from potres.tables.frames import conform

RADIUS_KM = 111.195 * 180 / np.pi
CRUST = "Active Shallow Crust"
SITE = (45.3, 16.2)
LEVELS = np.array([0.02, 0.11, 0.37])


def km_between(latitude, longitude, other_latitude, other_longitude):
    """By the haversine formula."""
    a, b, c, d = map(np.radians, (latitude, longitude, other_latitude, other_longitude))
    half = np.sin((c - a) / 2) ** 2 + np.cos(a) * np.cos(c) * np.sin((d - b) / 2) ** 2
    return 2 * RADIUS_KM * np.arcsin(np.sqrt(half))


def azimuth(latitude, longitude, other_latitude, other_longitude):
    """In radians from north, by the navigator's formula."""
    a, b, c, d = map(np.radians, (latitude, longitude, other_latitude, other_longitude))
    north = np.cos(a) * np.sin(c) - np.sin(a) * np.cos(c) * np.cos(d - b)
    return np.arctan2(np.sin(d - b) * np.cos(c), north)


def moved(place, km, heading):
    """The place so far along a great circle, by the spherical law of cosines."""
    start, arc = np.radians(place[0]), km / RADIUS_KM
    sine = np.sin(start) * np.cos(arc) + np.cos(start) * np.sin(arc) * np.cos(heading)
    east = np.sin(heading) * np.sin(arc) * np.cos(start)
    turn = np.arctan2(east, np.cos(arc) - np.sin(start) * sine)
    return np.degrees(np.arcsin(sine)), place[1] + np.degrees(turn)


def north_of(place, km):
    return place[0] + km / 111.195, place[1]


def degrees(vectors):
    """Longitude and latitude, along the last axis."""
    x, y, z = np.moveaxis(vectors, -1, 0)
    return np.degrees(np.stack([np.arctan2(y, x), np.arcsin(z)], axis=-1))


def vectors(*places):
    return unit_vectors(*np.array(places).T)


def box_km2(south, north, west, east):
    sines = np.sin(np.radians([south, north]))
    return RADIUS_KM**2 * np.radians(east - west) * (sines[1] - sines[0])


def mesh(south, north, west, east, count=60):
    """The latitudes and longitudes of points that fill a box, and the share of each in its area."""
    steps = (np.arange(count) + 0.5) / count
    latitude, longitude = np.meshgrid(south + steps * (north - south), west + steps * (east - west))
    weights = np.cos(np.radians(latitude)).ravel()
    return latitude.ravel(), longitude.ravel(), weights / weights.sum()


def ring_edges_km(reach_km):
    """150 rings, whose radii grow as the square of their number."""
    return np.array([reach_km * (number / 150) ** 2 for number in range(151)])


@dataclass(frozen=True)
class SyntheticEquation(Equation):
    """Every argument changes its motion."""

    shift: float = 0.0
    distance: str = "epicentral"
    data_reach_km: float = 1000.0
    magnitudes: tuple = (4.0, 8.0)

    @property
    def scope(self):
        return Scope("synthetic", self.distance, ("vs30",), self.magnitudes, self.data_reach_km, 4)

    def mean(self, magnitude, km, depth_km, rake, vs30, period_s):
        source = -4.1 + self.shift + 0.8 * magnitude + 0.004 * depth_km + 0.002 * rake
        return source - 0.9 * np.log(km + 17) - 0.4 * np.log(vs30 / 760) - 0.3 * period_s

    def predict(self, rupture, site, period_s):
        own = (rupture.magnitude, rupture.distance_km, rupture.depth_km, rupture.rake)
        return self.mean(*own, site.vs30, period_s), np.array(0.61)

    def typical(self, depth_km, rake):
        return depth_km, rake


@dataclass(frozen=True)
class Box:
    """A source that is even between two parallels and two meridians."""

    sides: tuple = (45.1, 45.6, 15.9, 16.7)
    magnitudes: tuple = (5.1, 6.4)
    rates: tuple = (0.07, 0.004)
    depth_km: float = 13.0
    rake: float = 35.0
    region: str | None = None

    @property
    def outline(self):
        south, north, west, east = self.sides
        return shapely.box(west, south, east, north)

    @property
    def source(self):
        sizes = map(np.array, (self.magnitudes, self.rates, [self.depth_km], [1.0]))
        return Source(*outline_edges(self.outline), *sizes, ((self.rake, 1.0),), region=self.region)

    def hazard(self, equation, site=SITE, vs30=800, period_s=0, levels=LEVELS, km=(0, 300)):
        """By magnitude and level, the yearly exceedances from within a range of distance."""
        latitude, longitude, shares = mesh(*self.sides)
        away = km_between(*site, latitude, longitude)
        shares = shares * ((km[0] <= away) & (away <= km[1]))
        rows = []
        for magnitude, rate in zip(self.magnitudes, self.rates, strict=True):
            mean = equation.mean(magnitude, away, self.depth_km, self.rake, vs30, period_s)
            rows.append(rate * ndtr((mean - np.log(levels)[:, None]) / 0.61) @ shares)
        return np.array(rows)


def motion_of(*branches):
    return GroundMotion("synthetic", {CRUST: branches}, is_users_tree=True)


def parts_with(sources, *branches, reach_km=300.0):
    return parts_of({CRUST: sources}, motion_of(*branches), {CRUST: reach_km})


def grounds(*speeds):
    return pd.DataFrame({"vs30": np.array(speeds, float)})


def grid(latitudes, longitudes, **columns):
    """Synthetic gridded rates. Without an area, a cell is 0.2° high and 0.3° wide."""
    area = box_km2(np.subtract(latitudes, 0.1), np.add(latitudes, 0.1), 0, 0.3)
    usual = {"cell_area_km2": area, "reference_magnitude": 4.2, "rate_per_10000km2": 0.7}
    usual |= {"b_value": 0.9, "max_magnitude": 6.8}
    places = {"latitude": latitudes, "longitude": longitudes}
    return conform("seismicity_map", pd.DataFrame(places | usual | columns))


def rate_above(magnitude, rate, b, start, high):
    """Of a Gutenberg-Richter law that has `rate` between `start` and `high`."""
    beyond = 10 ** (-b * high)
    return (
        rate
        * np.maximum(10 ** (-b * np.asarray(magnitude)) - beyond, 0)
        / (10 ** (-b * start) - beyond)
    )


def synthetic_records(count, noise=0.0, seed=1):
    """Records that follow Bulajić et al. (2022), eq. 3, with every column of `read_records`."""
    random = np.random.default_rng(seed)
    magnitude, km = random.uniform(3, 6.8, count), 10 ** random.uniform(0, 2.3, count)
    soil = np.resize(["rock", "stiff", "deep"], count)
    geology = np.resize(np.repeat(["rock", "intermediate", "sediments"], 3), count)
    terms = {"rock": 0, "stiff": 0.1764, "deep": -0.082}
    terms |= {"intermediate": -0.1498, "sediments": -0.1085}
    log = -1.2864 + 0.3937 * magnitude - 1.382 * np.log10(np.hypot(km, 19.5))
    log += [terms[one] + terms[other] for one, other in zip(soil, geology, strict=True)]
    columns = {"magnitude": magnitude, "distance_km": km, "soil": soil, "geology": geology}
    columns |= {"depth_km": random.uniform(2, 25, count), "vs30": np.nan, "xvf_km": np.nan}
    columns |= {"pga_g": 10 ** (log + random.normal(0, noise, count))}
    return pd.DataFrame(columns).assign(file="synthetic.csv", line=np.arange(count) + 2)


def synthetic_eshm20(folder, *others):
    """Two area branches, and one of faults whose file is missing, as in ESHM20."""
    others = [
        nrml.area((46, 47, 14, 17), nrml.law(2), region="Craton"),
        nrml.area((44.2, 44.4, 16.4, 16.7), nrml.law(2), 130, "Non-Subduction Deep"),
        *others,
    ]
    active = (44, 46, 14, 17)
    branches = nrml.branch_set("sourceModel", {"low.xml": 0.2, "high.xml": 0.3, "none.xml": 0.5})
    texts = {
        "low.xml": nrml.model(nrml.area(active, nrml.law(4, high=7)), *others),
        "high.xml": nrml.model(nrml.area(active, nrml.law(4.3, high=7)), *others),
        eshm20._TREE: nrml.tree(branches.replace('"b2"', '"fs_1"')),
        eshm20._FAULTS: nrml.model(nrml.fault("15.2 45 15.8 45", nrml.one_size(6.55, 0.004))),
        eshm20._SITES: "lat,lon,region,xvf\n45,15.5,2,150\n45,16.5,4,-50\n",
    }
    for name, text in texts.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return eshm20.Eshm20(folder)

"""Earth models by the rules of Latečki et al. (2021), from layers or from horizons."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.polynomial.polynomial import polyval
from scipy.interpolate import NearestNDInterpolator
from scipy.ndimage import gaussian_filter

from potres.errors import PotresError
from potres.files import PathLike
from potres.geodesy import Numbers, Plane, grid_nodes
from potres.resources import DATA
from potres.simulation.horizon_checks import screened_horizons
from potres.simulation.model import EarthModel, is_netcdf, read_model
from potres.tables.contracted import as_table, read_table
from potres.tables.inputs import Input, as_file
from potres.tables.options import TableOptions
from potres.tables.remarks import reporting

PAPER = DATA / "sources" / "latecki2021"
_LAYERS = (
    "pliocene",
    "pannonian",
    "miocene",
    "pre_neogene",
    "transition",
    "upper_crust",
    "lower_crust",
    "mantle",
)
_DEPTHS_KM = np.concatenate([np.arange(0, 1, 0.05), np.arange(1, 6, 0.125), np.arange(6, 60.1, 1)])
_LOOSE_KM, _TRANSITION_KM, _SMOOTHING_KM = 0.5, 2.0, 3.0
_Q_PER_KM_S = 20
# The area is the paper's. The line of the Medvednica ridge and the depth of the basin are assumed.
_PAPER_BOX = (45.505, 46.225, 15.700, 16.495)
_RIDGE, _RIDGE_HALF_WIDTH_KM = ((45.86, 15.87), (45.96, 16.08)), 3.0
_BASIN_DEPTH_KM, _BASIN_FLANK_KM = 2.5, 15.0


def brocher_vs(vp: Any) -> Any:
    return polyval(vp, [0.7858, -1.2344, 0.7949, -0.1238, 0.0064])


def brocher_density(vp: Any) -> Any:
    return polyval(vp, [0, 1.6612, -0.4721, 0.0671, -0.0043, 0.000106])


def layered_model(title: str, tops_km: Any, properties: Any) -> EarthModel:
    """`properties` has vp, vs, density and Qs for each layer."""
    depth = np.column_stack([tops_km, np.append(tops_km[1:], 1000) - 1e-6]).ravel()
    column = np.repeat(properties, 2, axis=0)
    values = np.broadcast_to(column, (2, 2, *column.shape)).astype(float)
    return EarthModel(title, np.array([-90.0, 90]), np.array([-360.0, 360]), depth, values)


def _from_layers(path: Path, title: str, options: TableOptions | None = None) -> EarthModel:
    layers = as_table(path, "velocity_model", options=options, side="model").sort_values("top_km")
    # There is no topography, so the model begins at sea level.
    layers = layers.assign(top_km=layers["top_km"].clip(0)).drop_duplicates("top_km", keep="last")
    top, vp, vs = layers[["top_km", "vp_km_s", "vs_km_s"]].to_numpy().T
    if not (len(top) and top[0] == 0 and np.all(vp > 1.2 * vs)):
        raise PotresError(f"{path}: the layers start at 0 km, and vp is well above vs.")
    return layered_model(
        title, top, np.column_stack([vp, vs, brocher_density(vp), _Q_PER_KM_S * vs])
    )


def _bases(horizons: pd.DataFrame) -> Numbers:
    """The base of each layer but the mantle."""
    table = horizons.fillna({"pliocene_km": 0, "upper_crust_km": 30, "lower_crust_km": 40})
    table = table.fillna(
        {"pannonian_km": table["pliocene_km"], "pre_neogene_km": table["miocene_km"]}
    )
    table["transition_km"] = table["pre_neogene_km"] + _TRANSITION_KM
    bases = table[[f"{layer}_km" for layer in _LAYERS[:-1]]].to_numpy()
    if (crossed := (np.diff(bases) < 0).any(axis=1)).any():
        place = table.loc[crossed, ["latitude", "longitude"]].iloc[0].tolist()
        raise PotresError(f"The horizons cross at {place}: each is a depth in km, not a thickness.")
    return bases


@reporting
def build_model(
    horizons: Input,
    title: str = "own model",
    *,
    rules: Input = None,
    spacing_km: float = 0.5,
    options: TableOptions | None = None,
) -> EarthModel:
    """A 3D model from the depths of horizons.

    It assumes depths in km below the surface, at points that cover one area. A point far from the
    rest is left out, and it or a depth unlike all around it gets a warning.

    Args:
        horizons: A file or frame of points with the bases of the layers (schema `horizons`).
        title: The name that stands on every result of the model.
        rules: A file or frame of the layers' speeds (schema `layer_rules`); by default the paper's.
        spacing_km: Of the model's nodes.
        options: For reading the horizons, and the side table "rules".
    """
    path = as_file(horizons, "horizons")
    table = screened_horizons(as_table(path, "horizons", options=options), path)
    if rules is None:
        speeds = read_table(PAPER / "layer_rules.csv", "layer_rules").set_index("layer")
    else:
        speeds = as_table(rules, "layer_rules", options=options, side="rules").set_index("layer")
    if len(speeds) != len(_LAYERS) or len(table) < 4:
        raise PotresError(f"A model needs four points, and rules for {', '.join(_LAYERS)}.")
    places = table[["latitude", "longitude"]]
    nodes = grid_nodes(places.agg(["min", "max"]).to_numpy().T.ravel().tolist(), spacing_km)
    latitude, longitude = np.unique(nodes.latitude), np.unique(nodes.longitude)
    if min(len(latitude), len(longitude)) < 2 or len(nodes.latitude) > 600_000:
        raise PotresError("The spacing must give 2 by 2 to 600,000 nodes over the horizons.")
    plane = Plane(*places.mean())
    nearest = NearestNDInterpolator(
        np.column_stack(plane.project(*places.to_numpy().T)), _bases(table)
    )
    bases = nearest(*plane.project(nodes.latitude, nodes.longitude)).T.reshape(
        -1, len(latitude), len(longitude), 1
    )

    vp = np.zeros((len(latitude), len(longitude), len(_DEPTHS_KM)))
    for layer, top, base in zip(_LAYERS, [0, *bases], [*bases, 1e3], strict=True):
        high, low = speeds.loc[layer, ["vp_top_km_s", "vp_bottom_km_s"]]
        vp = np.where(
            top <= _DEPTHS_KM,
            high + (low - high) * (_DEPTHS_KM - top) / np.maximum(base - top, 1e-9),
            vp,
        )
    # Sediments of any age are loose near the surface, where their speed rises faster.
    loose = speeds["vp_top_km_s"].min()
    vp = np.where(
        bases[2] > _DEPTHS_KM, loose + (vp - loose) * np.minimum(_DEPTHS_KM / _LOOSE_KM, 1), vp
    )
    # A Gaussian is 2.355 standard deviations wide at half its height.
    vp = gaussian_filter(vp, _SMOOTHING_KM / 2.355 / spacing_km, mode="nearest", axes=(0, 1))
    vs = brocher_vs(vp)
    values = np.stack([vp, vs, brocher_density(vp), _Q_PER_KM_S * vs], -1)
    return EarthModel(title, latitude, longitude, _DEPTHS_KM, values)


def _idealised_basin() -> EarthModel:
    nodes, plane = grid_nodes(_PAPER_BOX, 0.5), Plane(*_RIDGE[0])
    east, north = plane.project(nodes.latitude, nodes.longitude)
    place, end = east + 1j * north, complex(*plane.project(*_RIDGE[1]))
    from_ridge = np.abs(place - np.clip((place / end).real, 0, 1) * end) - _RIDGE_HALF_WIDTH_KM
    depth = _BASIN_DEPTH_KM * np.clip(from_ridge / _BASIN_FLANK_KM, 0, 1)
    horizons = {
        "latitude": nodes.latitude,
        "longitude": nodes.longitude,
        "pliocene_km": depth / 3,
        "pannonian_km": 2 * depth / 3,
        "miocene_km": depth,
    }
    return build_model(pd.DataFrame(horizons), "idealised basin, not the real sediments")


def load_earth_model(
    name: PathLike, folder: Path = Path(), options: TableOptions | None = None
) -> EarthModel:
    """One of the shipped models, a NetCDF file, or a table of layers."""
    if name == "idealised-basin":
        return _idealised_basin()
    if name == "balkan":
        return _from_layers(PAPER / "balkan_model.csv", "1D Balkan model")
    if not (path := folder / name).is_file():
        raise PotresError(
            f"The model is balkan, idealised-basin or a file, but there is no {path}."
        )
    if is_netcdf(path):
        return read_model(path)
    return _from_layers(path, f"1D model {path.name}", options)

"""A 3D earth model on a grid of latitude, longitude and depth, and its NetCDF file."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from scipy.interpolate import RegularGridInterpolator
from scipy.io import netcdf_file

from potres.errors import InputError
from potres.files import PathLike, replacing
from potres.geodesy import Numbers
from potres.tables.notes import tally

FORMAT_VERSION = 1
_AXES = {"latitude": "degrees_north", "longitude": "degrees_east", "depth": "km"}
_PROPERTIES = {"vp": "km/s", "vs": "km/s", "density": "g/cm3", "qs": "1"}
QP_OVER_QS = 2


@dataclass(frozen=True, repr=False)
class EarthModel:
    """A model that is linear between its nodes, and goes on unchanged beyond them.

    Args:
        title: The name that stands on every result.
        latitude: The nodes' latitudes, rising.
        longitude: Their longitudes.
        depth: Their depths in km.
        values: By those three, vp and vs (km/s), density (g/cm³) and Qs along the last axis.
        notes: The remarks on building it.
    """

    title: str
    latitude: Numbers
    longitude: Numbers
    depth: Numbers
    values: Numbers
    notes: list[str] = field(default_factory=list)

    def __repr__(self) -> str:
        size, vs = " x ".join(map(str, self.values.shape[:3])), self.values[..., 1]
        speeds = f"vs {vs.min():.2f} to {vs.max():.2f} km/s"
        return f"<EarthModel {self.title!r}: {size} nodes, {speeds}; {tally(self.notes)}>"

    def columns(self, latitude: Numbers, longitude: Numbers) -> Numbers:
        """At each place, the properties at the model's own depths."""
        axes = (self.latitude, self.longitude)
        inside = [
            np.clip(x, axis[0], axis[-1])
            for x, axis in zip((latitude, longitude), axes, strict=True)
        ]
        return RegularGridInterpolator(axes, self.values)(np.stack(inside, -1))

    def weights(self, depths_km: Numbers) -> Numbers:
        """The weights that interpolate linearly from the model's depths to these."""
        return np.stack(
            [np.interp(depths_km, self.depth, one) for one in np.eye(len(self.depth))], -1
        )

    def write(self, path: PathLike) -> None:
        """Save it for a scenario's `model`.

        Args:
            path: The NetCDF file to write.
        """
        with replacing(path) as draft, netcdf_file(draft, "w", version=2) as file:
            file.title, file.format_version = self.title.encode(), FORMAT_VERSION
            for name, units in _AXES.items():
                file.createDimension(name, len(getattr(self, name)))
                axis = file.createVariable(name, "d", (name,))
                axis[:], axis.units = getattr(self, name), units
            for number, (name, units) in enumerate(_PROPERTIES.items()):
                variable = file.createVariable(name, "f", tuple(_AXES))
                variable[:], variable.units = self.values[..., number], units


def is_netcdf(path: Path) -> bool:
    """True for NetCDF-4 too, so that `read_model` can say that it takes only NetCDF-3."""
    with path.open("rb") as stream:
        return stream.read(4).startswith((b"CDF", b"\x89HDF"))


def read_model(path: Path) -> EarthModel:
    try:
        with netcdf_file(path, mmap=False) as file:
            if getattr(file, "format_version", 1) > FORMAT_VERSION:
                raise InputError(
                    path, f"format version {file.format_version} needs a newer potres."
                )
            title = getattr(file, "title", path.name.encode()).decode(errors="replace")
            latitude, longitude, depth = (file.variables[name][:].astype(float) for name in _AXES)
            variables = [file.variables[name] for name in _PROPERTIES]
            values = np.stack(
                [
                    each[:].transpose([each.dimensions.index(n) for n in _AXES])
                    for each in variables
                ],
                -1,
            ).astype(float)
    except (TypeError, ValueError, KeyError, IndexError) as error:
        names = ", ".join([*_AXES, *_PROPERTIES])
        raise InputError(path, f"not a NetCDF-3 file with {names}: {error}") from None
    if not all(
        len(axis) > 1 and np.all(np.diff(axis) > 0) for axis in (latitude, longitude, depth)
    ):
        raise InputError(path, "each axis needs two or more rising values.")
    vp, vs, density, qs = np.moveaxis(values, -1, 0)
    if not np.all(
        (vs > 0) & (vp > 1.2 * vs) & (vp < 15) & (density > 0) & (density < 10) & (qs >= 2)
    ):
        raise InputError(path, "expected solid rock in km/s and g/cm3, with Qs of 2 or more.")
    return EarthModel(title, latitude, longitude, depth, values)

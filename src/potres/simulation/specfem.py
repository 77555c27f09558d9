"""A scenario's model, source and stations in the formats of SPECFEM3D Cartesian.

Its x is east, y north and z up, in metres from the epicentre.
"""

from pathlib import Path

import numpy as np

from potres.errors import PotresError
from potres.files import replacing, write_text
from potres.location.geometry import harvard
from potres.simulation.model import QP_OVER_QS
from potres.simulation.scenario import Scenario

_DYNE_CM_PER_NM = 1e7
_MOST_POINTS = 1e8
_README = """{label}
Set MODEL = tomo, TOMOGRAPHY_PATH to this folder, and SUPPRESS_UTM_PROJECTION = .true.:
"latitude" and "longitude" are metres north and east of {fault.latitude}, {fault.longitude}.
The mesh and Par_file are yours to make. Convolve the result with Liu's function of
{fault.rise_time_s:.2f} s.
"""


def _cmt_solutions(scenario: Scenario) -> str:
    fault, time = scenario.fault, scenario.time
    patches, onsets = fault.patches()
    tensor = harvard(fault.tensor * fault.moment_nm * _DYNE_CM_PER_NM / len(patches))
    head = f"PDE {time.year} {time:%m %d %H %M %S}.{time.microsecond // 10000:02}"
    head += f" {fault.latitude} {fault.longitude}"
    half_s = fault.length_km / len(patches) ** 0.5 / fault.rupture_speed_km_s
    lines = []
    for number, ((north, east, depth), onset) in enumerate(zip(patches, onsets, strict=True), 1):
        # SPECFEM wants one source without a shift.
        values = {
            "time shift": onset - onsets.min(),
            "half duration": half_s,
            "latitude": 1000 * north,
            "longitude": 1000 * east,
            "depth": depth,
        }
        lines += [
            f"{head} {fault.depth_km} {fault.mw} {fault.mw} potres",
            f"event name:     {number:06}",
        ]
        lines += [f"{name + ':':15}{value:12.4f}" for name, value in values.items()]
        lines += [f"{name.capitalize()}:{value:19.6e}" for name, value in tensor.items()]
    return "\n".join(lines) + "\n"


def _write_tomography(scenario: Scenario, spacing_km: float, path: Path) -> None:
    mesh, model = scenario.mesh, scenario.mesh.model
    spacings = np.array([spacing_km, spacing_km, spacing_km / 5])
    spans = np.array([mesh.y[[0, -1]], mesh.x[[0, -1]], [-mesh.depth_at(mesh.levels)[-1], 0]])
    x, y, z = axes = [
        step * np.arange(np.floor(ends[0] / step), np.ceil(ends[-1] / step) + 1)
        for ends, step in zip(spans, spacings, strict=True)
    ]
    if len(x) * len(y) * len(z) > _MOST_POINTS:
        raise PotresError("The model would have over 100 million points. Widen its spacing.")
    east, north = (each.ravel() for each in np.meshgrid(x, y))
    columns = model.columns(*mesh.plane.unproject(east, north))
    limits = 1000 * np.column_stack([columns.min(axis=(0, 1)), columns.max(axis=(0, 1))])[:3]
    head = [
        [1000 * axis[end] for end in (0, -1) for axis in axes],
        1000 * spacings,
        map(len, axes),
        limits.ravel(),
    ]
    with replacing(path) as draft, draft.open("w") as file:
        file.writelines(" ".join(f"{value:.8g}" for value in line) + "\n" for line in head)
        for height, weights in zip(z, model.weights(-z), strict=True):
            values = weights @ columns
            rows = 1000 * np.column_stack([east, north, np.full(len(east), height), values[:, :3]])
            np.savetxt(
                file, np.column_stack([rows, QP_OVER_QS * values[:, 3], values[:, 3]]), "%.1f"
            )


def write_specfem(scenario: Scenario, folder: Path, spacing_km: float) -> None:
    if not spacing_km >= 0.01:
        raise PotresError("The spacing is 0.01 km or more.")
    _write_tomography(scenario, spacing_km, folder / "tomography_model.xyz")
    write_text(folder / "CMTSOLUTION", _cmt_solutions(scenario))
    sites = zip(
        scenario.stations["station"], 1000 * scenario.places(scenario.stations), strict=True
    )
    write_text(
        folder / "STATIONS",
        "".join(f"{name} SY {at[0]:.1f} {at[1]:.1f} 0.0 0.0\n" for name, at in sites),
    )
    write_text(folder / "README.txt", _README.format(label=scenario.label, fault=scenario.fault))

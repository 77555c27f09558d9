"""One earthquake catalogue in Mw, in which every number can be traced and rebuilt.

The names in `__all__` are the public interface. They are imported on first use.
"""

from importlib import import_module
from typing import Any

from potres.version import __version__

_HOMES = {
    "Entries": "formats.entries",
    "InputError": "errors",
    "PotresError": "errors",
    "ReadOptions": "formats.options",
    "RevisedMagnitudes": "magnitudes.revise",
    "Release": "release.archive",
    "Unified": "catalogue.unify",
    "ValidationError": "errors",
    "YorkFit": "magnitudes.york",
    "Calibration": "catalogue.calibrate",
    "calibrate": "project.calibrate",
    "fetch": "downloads.registered",
    "fetch_events": "downloads.fdsn",
    "IntensityStudy": "intensity.study",
    "analyse_intensities": "intensity.study",
    "read_intensities": "intensity.read",
    "decluster": "seismicity.decluster",
    "poisson_tests": "seismicity.poisson",
    "estimate_completeness": "seismicity.completeness",
    "estimate_recurrence": "seismicity.recurrence",
    "map_seismicity": "seismicity.maps",
    "Hazard": "hazard.compute",
    "compute_hazard": "hazard.compute",
    "read_records": "hazard.records",
    "fit_ground_motion": "hazard.regression",
    "ground_motion_residuals": "hazard.regression",
    "Relocation": "location.relocate",
    "locate": "location.relocate",
    "read_picks": "location.read",
    "depth_section": "location.section",
    "describe_mechanisms": "location.geometry",
    "fit_mechanisms": "location.first_motions",
    "EarthModel": "simulation.model",
    "Shaking": "simulation.run",
    "simulate": "simulation.run",
    "build_model": "simulation.geology",
    "read_waveforms": "simulation.waveforms",
    "measure_motion": "simulation.measures",
    "response_spectra": "simulation.measures",
    "score_waveforms": "simulation.scores",
    "correlate_intensities": "simulation.scores",
    "build": "pipeline.build",
    "check": "validation.layers",
    "diff": "release.diff",
    "init": "project.scaffold",
    "load": "project.query",
    "make_release": "release.archive",
    "write_report": "report.page",
    "explain": "project.query",
    "read": "formats.read",
    "revise_magnitudes": "magnitudes.revise",
    "sql": "project.query",
    "unify": "catalogue.unify",
    "write": "formats.write",
    "york": "magnitudes.york",
}
__all__ = ["__version__", *_HOMES]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'potres' has no attribute {name!r}")
    return getattr(import_module(f"potres.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
